/* glyphctl's reading of its input, its reports, and its exit codes before a mock server. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/glyphctl/input.h"
#include "clients/glyphctl/report.h"
#include "clients/lib/picture.h"
#include "clients/lib/program.h"
#include "common/util.h"
#include "tests/clients/mock.h"
#include "tests/support/test.h"

static struct page page;

TEST(progress_is_read_as_programs_write_it)
{
	static const struct {
		const char *text;
		int fraction;
		const char *caption;
	} cases[] = {
		{ "42\n", 420, "" },
		{ "29\r\n", 290, "" },
		{ " 42.5 %\n", 425, "" },
		{ "42,5% Copying\n", 425, "Copying" },
		{ "3/8 photo 7.jpg\n", 375, "photo 7.jpg" },
		{ "1/10 sale 50% off\n", 100, "sale 50% off" },
		{ "4/10: 50% off\n", 400, "50% off" },
		{ "[5/10] 70% x\n", 500, "70% x" },
		{ "[5/10]\n", 500, "" },
		{ "[42] pid\n", 0, "[42] pid" },
		{ "[5/10 x] y\n", 0, "[5/10 x] y" },
		{ "[ 70%] Linking\n", 700, "" },
		{ "4/10:30\n", 0, "4/10:30" },
		{ " 1/10 sale 50% o", 100, "" },
		{ "10\nGET page_2024%20copy\n", 100, "GET page_2024%20copy" },
		{ "12/5/2026 30%\n", 300, "" },
		{ "32 100% 0.00kB/s\n", FULL, "" },
		{ "0/0\n", FULL, "" },
		{ "150%\n", FULL, "" },
		{ "\r  1,238,099  45%  1.2MB/s  0:00:03\r", 450, "" },
		{ "\033[32m7%\033[0m\n", 70, "" },
		{ "10 Unpacking\n20\n", 200, "Unpacking" },
		{ "10\n2048 files\n", 100, "2048 files" },
		{ "10\n-5\n", 100, "-5" },
		{ "10\n2nd pass\n", 100, "2nd pass" },
		{ "10\n9", 100, "" },
		{ "\r 10%\r 45% 1.2M", 450, "" },
		{ "Writing:  9%\b\b\b10%", 100, "" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct input input = { 0 };

		input_take_progress(&input, cases[i].text, strlen(cases[i].text));
		assert_int_equal(input.fraction, cases[i].fraction);
		assert_string_equal(input.caption, cases[i].caption);
	}
}

TEST(progress_fits_each_panel)
{
	const struct input input = { .title = "Backup", .fraction = 500, .caption = "home" };

	input_draw_progress(&input, page_start(&page, 8, 1));
	assert_string_equal(picture_of(&page), "██·· 50%\n");
	input_draw_progress(&input, page_start(&page, 16, 2));
	assert_string_equal(picture_of(&page), "Backup: home    \n██████······ 50%\n");
	input_draw_progress(&input, page_start(&page, 8, 4));
	assert_string_equal(picture_of(&page), "Backup  \n██·· 50%\nhome    \n        \n");
}

TEST(tail_keeps_the_last_lines_under_its_title)
{
	static const char text[] = "one\ntwo\nthree and more\n";
	struct input input = { .title = "Log" };

	input_take_tail(&input, text, strlen(text));
	input_draw_tail(&input, page_start(&page, 8, 3));
	assert_string_equal(picture_of(&page), "Log     \ntwo     \nthree a»\n");
}

static void check_report(report_printer *print, const char *const *lines, const char *expected)
{
	struct reply reply = { .lines = (char **)lines };
	char *text;
	size_t length;
	FILE *out = open_memstream(&text, &length);

	while (lines[reply.count])
		reply.count++;
	print(out, &reply);
	fclose(out);
	assert_string_equal(text, expected);
	free(text);
}

#define LINES(...) ((const char *const[]){ __VA_ARGS__, NULL })

TEST(foreign_text_is_escaped)
{
	check_report(report_text, LINES("é\033[2J", "\xff"), "é\\x1b[2J\n\\xff\n");
	check_report(report_dump_json, LINES("é\"\\\033", "\xff"),
		     "{\"rows\":[\"é\\\"\\\\\\u001b\",\"\uFFFD\"]}\n");
}

TEST(list_and_status_as_json)
{
	check_report(report_list_json,
		     LINES("client 1 \"a b\\\" ::1", "screen \"s\" info showing",
			   "client 2 \"\" local", "message \"m\" alert waiting"),
		     "{\"clients\":[{\"number\":1,\"name\":\"a b\\\\\",\"address\":\"::1\","
		     "\"screens\":[{\"id\":\"s\",\"priority\":\"info\",\"showing\":true}]},"
		     "{\"number\":2,\"name\":\"\",\"address\":\"local\",\"screens\":[]}],"
		     "\"messages\":[{\"id\":\"m\",\"priority\":\"alert\",\"showing\":false}]}\n");
	check_report(report_status_json,
		     LINES("version 2", "size 20x4", "clients 0", "healthy no", "a.error 5",
			   "a.frames 12", "b.error", "b.description v1.2 x"),
		     "{\"version\":\"2\",\"size\":\"20x4\",\"clients\":0,\"healthy\":false,"
		     "\"drivers\":{\"a\":{\"error\":\"5\",\"frames\":12},"
		     "\"b\":{\"error\":\"\",\"description\":\"v1.2 x\"}}}\n");
	check_report(report_status_json,
		     LINES("clients 1", "front door.description a. b", "front door.state up",
			   "front door.2 v1.0.description c", "front door.2 v1.0.frames 3"),
		     "{\"clients\":1,\"drivers\":{"
		     "\"front door\":{\"description\":\"a. b\",\"state\":\"up\"},"
		     "\"front door.2 v1.0\":{\"description\":\"c\",\"frames\":3}}}\n");
}

static void check_end(struct process *process, int status, const char *part)
{
	assert_contains(process_output(process), part);
	assert_int_equal(process_end(process, 0), status);
}

TEST(mistakes_are_caught_before_connecting)
{
	static const char *const cases[][4] = {
		{ "a command is needed" },
		{ "there is no command \"shw\"", "shw" },
		{ "show takes LINE...", "show" },
		{ "expected seconds", "show", "--for=soon", "x" },
		{ "there is no option -5", "show", "-5 C" },
		{ "there is no option --json=1", "dump", "--json=1" },
		{ "the server is empty", "dump", "-s", "" },
		{ "expected on, off or auto", "backlight", "dim" },
		{ "hide does not take --json", "hide", "--json" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct process glyphctl;

		process_start(&glyphctl, "glyphctl", "-s", test_path("socket"), cases[i][1],
			      cases[i][2], cases[i][3], NULL);
		check_end(&glyphctl, EXIT_USAGE, cases[i][0]);
	}
}

TEST(the_exit_code_tells_what_went_wrong)
{
	struct process glyphctl;
	struct mock mock;

	process_start(&glyphctl, "glyphctl", "-s", test_path("socket"), "status", NULL);
	check_end(&glyphctl, EXIT_UNREACHABLE, "cannot reach the server at /");

	mock_listen(&mock);
	process_start(&glyphctl, "glyphctl", "-s", mock.path, "status", NULL);
	mock_greet(&mock, MOCK_LCDD);
	check_end(&glyphctl, EXIT_REFUSED, "is not glyphd");
	peer_close(&mock.client);

	process_start(&glyphctl, "glyphctl", "-s", mock.path, "status", NULL);
	mock_accept(&mock);
	peer_send(&mock.client, "SSH-2.0\n");
	check_end(&glyphctl, EXIT_UNREACHABLE, "neither glyphd nor LCDd");
	peer_close(&mock.client);

	process_start(&glyphctl, "glyphctl", "-s", mock.path, "status", NULL);
	mock_greet(&mock, MOCK_GLYPHD);
	peer_await(&mock.client, "noop");
	peer_send(&mock.client, "success\n| healthy no\nsuccess\nnoop complete\n");
	check_end(&glyphctl, EXIT_UNHEALTHY, "healthy no\n");
	mock_close(&mock);
}

TEST(a_pipe_is_drained_while_the_server_is_away)
{
	struct process glyphctl;

	process_start(&glyphctl, "glyphctl", "-s", test_path("socket"), "tail", NULL);
	peer_await(&glyphctl.output, "waiting for it");
	for (int i = 0; i < 200; i++)
		assert_int_equal(dprintf(glyphctl.input, "%0999d\n", i), 1000);
	check_end(&glyphctl, EXIT_UNREACHABLE, "cannot reach");
}

TEST(the_last_picture_has_no_blank_rows_to_scroll_to)
{
	struct process glyphctl;
	struct mock mock;

	mock_listen(&mock);
	process_start(&glyphctl, "glyphctl", "-s", mock.path, "tail", NULL);
	mock_greet(&mock, MOCK_GLYPHD);
	dprintf(glyphctl.input, "one\n");
	close(glyphctl.input);
	glyphctl.input = -1;
	assert_string_equal(peer_await(&mock.client, "show"),
			    "show -id \"tail\" -priority \"foreground\" -- \"one\"");
	process_end(&glyphctl, SIGTERM);
	mock_close(&mock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(progress_is_read_as_programs_write_it),
		cmocka_unit_test(progress_fits_each_panel),
		cmocka_unit_test(tail_keeps_the_last_lines_under_its_title),
		cmocka_unit_test(foreign_text_is_escaped),
		cmocka_unit_test(list_and_status_as_json),
		cmocka_unit_test(mistakes_are_caught_before_connecting),
		cmocka_unit_test(the_exit_code_tells_what_went_wrong),
		cmocka_unit_test(a_pipe_is_drained_while_the_server_is_away),
		cmocka_unit_test(the_last_picture_has_no_blank_rows_to_scroll_to),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
