/* The program glyphstat before a mock server. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/util.h"
#include "tests/clients/mock.h"
#include "tests/support/test.h"

static void start(struct process *process, const char *text)
{
	test_write("root/proc/loadavg", "");
	process_start(process, "glyphstat", "-s", test_path("socket"), "--root", test_path("root"),
		      "-c", test_write("glyphstat.conf", text), NULL);
}

TEST(it_waits_for_the_server_and_sends_only_changes)
{
	struct process glyphstat;
	struct mock mock;

	test_write("root/proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 500 kB\n");
	start(&glyphstat, "[glyphstat]\nScreens=memory\nInterval=0.1\n");
	peer_await(&glyphstat.output, "waiting for it");
	mock_listen(&mock);
	mock_greet(&mock, MOCK_LCDD);
	peer_await(&mock.client,
		   "widget_set \"memory\" row0 1 1 \"Mem  \267\267\267\267\267\267\267 50%\"");
	peer_await(&mock.client, "screen_set \"memory\" -priority \"info\"");

	rename(test_write("next", "MemTotal: 1000 kB\nMemAvailable: 499 kB\n"),
	       test_path("root/proc/meminfo"));
	peer_send(&mock.client, "listen memory\n");
	mock_expect(&mock, "widget_set \"memory\" row1 1 2 \"    501K of 1.0M\"");
	assert_int_equal(process_end(&glyphstat, SIGTERM), 0);
	assert_null(peer_line(&mock.client));
	mock_close(&mock);
}

TEST(a_full_bar_stops_one_dot_short_for_lcdd)
{
	static const char *const cases[][2] = {
		{ MOCK_GLYPHD, "widget_set \"memory\" mark0 6 1 35" },
		{ MOCK_LCDD, "widget_set \"memory\" mark0 6 1 34" }
	};
	struct process glyphstat;
	struct mock mock;

	test_write("root/proc/meminfo", "MemTotal: 1000 kB\n");
	mock_listen(&mock);
	start(&glyphstat, "[glyphstat]\nScreens=memory\n");
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		if (i > 0)
			peer_close(&mock.client);
		mock_greet(&mock, cases[i][0]);
		peer_await(&mock.client, "hbar");
		mock_expect(&mock, cases[i][1]);
	}
	assert_int_equal(process_end(&glyphstat, SIGTERM), 0);
	mock_close(&mock);
}

TEST(a_screen_without_its_sensor_is_left_out)
{
	struct process glyphstat;
	struct mock mock;

	mock_listen(&mock);
	start(&glyphstat, "[glyphstat]\nScreens=battery about cpu\n");
	mock_greet(&mock, MOCK_LCDD);
	assert_string_equal(peer_await(&mock.client, "screen_add"), "screen_add \"about\"");
	peer_await(&mock.client, "-priority \"info\"");
	mock_expect(&mock, "screen_add \"cpu\"");
	assert_int_equal(process_end(&glyphstat, SIGTERM), 0);
	mock_close(&mock);
}

TEST(a_mistyped_sensor_or_root_is_named)
{
	struct process glyphstat;

	start(&glyphstat, "[temperature]\nSensor=nvne\n");
	assert_contains(peer_line(&glyphstat.output), "\"nvne\" gives no temperature");
	peer_await(&glyphstat.output, "cannot reach");
	assert_int_equal(process_end(&glyphstat, SIGTERM), 0);

	process_start(&glyphstat, "glyphstat", "--check", "--root", test_path("rot"), NULL);
	assert_contains(process_output(&glyphstat), "rot: No such file");
	assert_int_equal(process_end(&glyphstat, 0), 2);
}

TEST(pages_turn_between_updates)
{
	struct process glyphstat;
	struct mock mock;

	mock_listen(&mock);
	start(&glyphstat,
	      "[glyphstat]\nScreens=exec\nInterval=60\nDuration=0.125\n"
	      "[alerts]\nTemperature=0\nDisk=0\nUnderVoltage=no\n[exec]\nCommand=seq 4\n");
	mock_greet(&mock, MOCK_GLYPHD);
	peer_send(&mock.client, "listen exec\n");
	for (int round = 0; round < 2; round++) {
		peer_await(&mock.client, "row0 1 1 \"1\"");
		peer_await(&mock.client, "row0 1 1 \"3\"");
	}
	assert_int_equal(process_end(&glyphstat, SIGTERM), 0);
	mock_close(&mock);
}

TEST(a_commands_output_stays_text)
{
	struct process glyphstat;
	struct mock mock;

	mock_listen(&mock);
	start(&glyphstat, "[glyphstat]\nScreens=exec\n[exec]\nCommand=printf '\\042 Ж\\nbye\\n'\n");
	mock_greet(&mock, MOCK_GLYPHD);
	peer_await(&mock.client, "widget_set \"exec\" row0 1 1 \"\\\" Ж\"");
	mock_expect(&mock, "widget_set \"exec\" row1 1 2 \"bye\"");
	assert_int_equal(process_end(&glyphstat, SIGTERM), 0);
	mock_close(&mock);
}

TEST(lcdd_can_tell_of_a_screen_in_any_script)
{
	struct process glyphstat;
	struct mock mock;

	mock_listen(&mock);
	start(&glyphstat,
	      "[glyphstat]\nScreens=screen\n[screen.üж]\nRow={v}\n[value.v]\nCommand=echo read\n");
	mock_greet(&mock, MOCK_LCDD);

	const char *id = strchr(peer_await(&mock.client, "screen_add"), '"') + 1;

	peer_send(&mock.client, "listen %.*s\n", (int)strcspn(id, "\""), id);
	peer_await(&mock.client, "row0 1 1 \"read\"");
	assert_int_equal(process_end(&glyphstat, SIGTERM), 0);
	mock_close(&mock);
}

TEST(it_ends_with_its_terminal)
{
	const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
	struct process glyphstat;
	struct mock mock;

	assert_int_equal(unlockpt(master), 0);
	mock_listen(&mock);
	process_start(&glyphstat, "/bin/sh", "-c",
		      "exec $TEST_EMULATOR \"$0\" -s \"$1\" -c /dev/null about >\"$2\"",
		      TOP_BUILDDIR "/glyphstat", mock.path, ptsname(master), NULL);
	mock_greet(&mock, MOCK_GLYPHD);
	kill(glyphstat.pid, SIGHUP);
	peer_await(&glyphstat.output, "reloaded");
	close(master);
	assert_int_equal(process_end(&glyphstat, SIGHUP), 0);
	mock_close(&mock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_waits_for_the_server_and_sends_only_changes),
		cmocka_unit_test(a_full_bar_stops_one_dot_short_for_lcdd),
		cmocka_unit_test(a_screen_without_its_sensor_is_left_out),
		cmocka_unit_test(a_mistyped_sensor_or_root_is_named),
		cmocka_unit_test(pages_turn_between_updates),
		cmocka_unit_test(a_commands_output_stays_text),
		cmocka_unit_test(lcdd_can_tell_of_a_screen_in_any_script),
		cmocka_unit_test(it_ends_with_its_terminal),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
