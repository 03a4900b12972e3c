/* The examples of docs/protocol.md, against the real daemon. */
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "tests/daemon/instance.h"

static struct instance glyphd;
static struct process brief;

/* Ports, counters and the like differ from run to run. */
static void blur_numbers(char *text)
{
	char *out = text;

	for (const char *in = text; *in; in++)
		if (*in < '0' || *in > '9')
			*out++ = *in;
		else if (out == text || out[-1] != '#')
			*out++ = '#';
	*out = '\0';
}

static void trim_lines(char *text)
{
	char *out = text;

	for (const char *in = text; *in; *out++ = *in++)
		while (*in == '\n' && out > text && out[-1] == ' ')
			out--;
	*out = '\0';
}

static void run_example(char *example)
{
	static const char usual[] = "nc -N localhost 13666";
	char *call = strstr(example, usual);

	assert_non_null(call);
	*call = '\0';

	char *wanted = call + strlen(usual);
	const char *filter = strsep(&wanted, "\n");
	char *script = xasprintf("%s nc -N 127.0.0.1 %d%s", example, glyphd.port, filter);

	process_start(&brief, "/bin/sh", "-c", script, NULL);

	char *got = xstrdup(process_output(&brief));

	trim_lines(got);
	if (strstr(example, "status") || strstr(example, "list") || strstr(example, "info")) {
		blur_numbers(got);
		blur_numbers(wanted);
	}
	assert_string_equal(got, wanted);
	assert_int_equal(process_end(&brief, 0), 0);
	free(got);
	free(script);
}

TEST(the_manuals_examples_do_what_it_says)
{
	static const char opening[] = "```console\n$ ";
	char *manual = test_read(TOP_SRCDIR "/docs/protocol.md");
	int examples = 0;

	for (char *at = manual; (at = strstr(at, opening)); examples++) {
		char *example = at + strlen(opening);

		at = strstr(example, "```\n");
		assert_non_null(at);
		*at++ = '\0';
		instance_start(&glyphd, "[text]\nSize=16x2");
		peer_send(&glyphd.peer, "bye\n");
		assert_null(peer_line(&glyphd.peer));
		peer_await(&glyphd.process.output, "+-");
		run_example(example);
		instance_stop(&glyphd);
	}
	assert_true(examples >= 8);
	free(manual);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_manuals_examples_do_what_it_says),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
