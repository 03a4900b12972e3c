/* Today's glyphd runs drivers that are built against the headers of each release. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "tests/support/process.h"
#include "tests/support/test.h"

static struct process glyphd;
static struct peer client;

/* The module of 1.0.0 twice, at two sizes, and a source of keys whose device is absent. */
static int start(void **state)
{
	const int port = peer_free_port();
	char *config = xasprintf(
		"[server]\nDriver=first\nDriver=second\nDriver=linux_input\nDriverPath=%s\n"
		"Bind=127.0.0.1\nPort=%d\nUser=root\nHeartbeat=off\n"
		"[first]\nFile=module_1_0\nSize=6x2\nInput=yes\nBusBytes=1234\n"
		"[second]\nFile=module_1_0\nSize=3x1\nBusBytes=56\nRepairs=8\n"
		"[linux_input]\nDevice=%s\n",
		TOP_BUILDDIR "/tests/released", port, test_path("absent"));

	(void)state;
	process_start(&glyphd, "glyphd", "-c", test_write("glyphd.conf", config), NULL);
	free(config);
	peer_connect(&client, port);
	peer_send(&client, "hello\nscreen_add s\nwidget_add s text string\n"
			   "widget_set s text 1 1 Hi\n");
	assert_contains(peer_line(&client), " wid 6 hgt 2 ");
	peer_await(&client, "listen s");
	return 0;
}

static int stop(void **state)
{
	(void)state;
	peer_close(&client);
	return process_end(&glyphd, SIGTERM);
}

/* Waits for a line from the module, and logs those that come before it in case it never does. */
static void await_line(const char *wanted)
{
	for (const char *line; (line = peer_line(&glyphd.output));) {
		if (strcmp(line, wanted) == 0)
			return;
		print_message("%s\n", line);
		assert_lacks(line, "not laid out");
	}
	fail_msg("glyphd ended before the module printed: %s", wanted);
}

static void type(char character)
{
	assert_int_equal(write(glyphd.input, &character, 1), 1);
}

TEST(draws_every_field_of_a_frame)
{
	/* 0xf6 is a Cyrillic letter in KOI8-R, the charset that the module asks for. */
	peer_send(&client, "widget_set s text 1 1 H\xf6\n"
			   "glyph_define steps 1 2 4 8 16 17 30 31\n"
			   "widget_add s icon icon\nwidget_set s icon 6 2 steps\n"
			   "screen_set s -cursor under -cursor_x 4 -cursor_y 2\noutput 165\n");
	await_line("first: 6x2 light=1 output=165 cursor=underline@3,1 "
		   "|H<U+0416>    |     <1,2,4,8,16,17,30,31>|");
	peer_send(&client, "widget_del s icon\nbacklight off\noutput 2\n"
			   "screen_set s -cursor block -cursor_x 3 -cursor_y 1\n");
	await_line("second: 3x1 light=0 output=2 cursor=block@2,0 |H<U+0416> |");
}

TEST(describes_its_panel)
{
	peer_send(&client, "info\n");
	assert_contains(peer_await(&client, "glyphd "), " module of 1.0.0");
}

TEST(sends_a_key_to_a_client)
{
	peer_send(&client, "client_add_key K\nnoop\n");
	peer_await(&client, "noop complete");
	type('K');
	assert_string_equal(peer_line(&client), "key K");
}

TEST(reads_the_status_of_every_driver)
{
	static const char wanted[] =
		"first: status overrun=0 clients=1 drivers=3"
		" [first display=1 up=1 frames=some errors=0 bytes=1234 repairs=7]"
		" [second display=1 up=1 frames=some errors=0 bytes=56 repairs=8]"
		" [linux_input display=0 up=0 frames=0 errors=some bytes=0 repairs=0]";
	const char *line = "";

	/* The other drivers start on threads of their own, and may not have got that far yet. */
	for (int attempt = 0; attempt < 1000 && strcmp(line, wanted) != 0; attempt++) {
		poll(NULL, 0, attempt ? 10 : 0);
		type('?');
		line = peer_await(&glyphd.output, "first: status");
	}
	assert_string_equal(line, wanted);
}

/* Level is too high, which a lenient key forgives. The option may be NULL. */
static void start_1_1(const char *charset, const char *option)
{
	const int port = peer_free_port();
	char *config = xasprintf("[server]\nDriver=module_1_1\nDriverPath=%s\nBind=127.0.0.1\n"
				 "Port=%d\nUser=root\nHeartbeat=off\n"
				 "[module_1_1]\nLevel=12\nCharset=%s\n",
				 TOP_BUILDDIR "/tests/released", port, charset);

	process_start(&glyphd, "glyphd", "-c", test_write("glyphd.conf", config), option, NULL);
	free(config);
	if (!option)
		peer_connect(&client, port);
}

TEST(a_module_of_1_1_is_tended_when_it_asks_and_counts_faults)
{
	start_1_1("latin2", NULL);
	await_line("tended with 9 faults");
	peer_send(&client, "show \xa3\nstatus\n");
	assert_string_equal(peer_await(&client, ".faults"), "| module_1_1.faults 9");
	await_line("drew U+0141 unicode=0");
	await_line("tended with 9 faults");
}

TEST(a_module_of_1_1_tells_text_from_rom_codes)
{
	start_1_1("raw", NULL);
	peer_send(&client, "show \xe4\n");
	await_line("drew U+00E4 unicode=0");
	peer_send(&client, "hello\nclient_set -charset latin1\nshow \xe4\n");
	await_line("drew U+00E4 unicode=1");
}

TEST(a_module_of_1_1_reports_on_its_panel)
{
	start_1_1("latin2", "--test-pattern");
	await_line("tended with 9 faults");
	assert_int_equal(kill(glyphd.pid, SIGINT), 0);
	await_line("adapter: its adapter");
	await_line("wiring:  its wiring");
	assert_int_equal(process_end(&glyphd, 0), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(draws_every_field_of_a_frame, start, stop),
		cmocka_unit_test_setup_teardown(describes_its_panel, start, stop),
		cmocka_unit_test_setup_teardown(sends_a_key_to_a_client, start, stop),
		cmocka_unit_test_setup_teardown(reads_the_status_of_every_driver, start, stop),
		cmocka_unit_test_teardown(a_module_of_1_1_is_tended_when_it_asks_and_counts_faults,
					  stop),
		cmocka_unit_test_teardown(a_module_of_1_1_tells_text_from_rom_codes, stop),
		cmocka_unit_test(a_module_of_1_1_reports_on_its_panel),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
