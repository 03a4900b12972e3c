/* The messages and the light that outlive the daemon. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/util.h"
#include "daemon/state_file.h"
#include "tests/daemon/fixture.h"
#include "tests/daemon/instance.h"

/* Files of this version are about, so this text must stay as it is, and stay readable. */
static const char version_1[] = "glyphd-state 1\n"
				"light off\n"
				"message info text \"door\" \"Door \\\"A\\\"\" \"öffnet\"\n"
				"message background text \"a\\nb\" \"\\\\\" \"\"\n"
				"end\n";

static struct state_file file;

static void start_with(int cols, int rows, const char *path)
{
	char *config = xasprintf("ServerScreen=blank\nStateFile=%s", path);

	state_file_close(&file, fixture_model());
	fixture_open(cols, rows, config);
	state_file_open(&file, fixture_model());
	fixture_do("noop");
	free(config);
}

static void restart(int cols, int rows)
{
	start_with(cols, rows, test_path("state"));
}

static void start_on(const char *text, size_t length)
{
	state_file_close(&file, fixture_model());

	FILE *out = fopen(test_path("state"), "w");

	assert_int_equal(fwrite(text, 1, length, out), length);
	fclose(out);
	restart(10, 2);
}

static void start_afresh(void)
{
	state_file_close(&file, fixture_model());
	unlink(test_path("state"));
	restart(10, 2);
}

static int64_t update(void)
{
	return state_file_update(&file, fixture_model());
}

static void assert_file(const char *name, const char *wanted)
{
	char *text = test_read(test_path(name));

	assert_string_equal(text, wanted);
	free(text);
}

static void assert_one_warning(const char *part)
{
	assert_contains(test_log(), part);
	assert_string_equal(strchr(test_log(), '\n'), "\n");
}

TEST(version_1_is_written_and_read)
{
	start_afresh();
	fixture_do("show -id door -for 0 {Door \"A\"} \xf6"
		   "ffnet\nshow -id brief soon gone\n"
		   "show -id a\\nb -for 0 -priority background \\\\ {}\nlight off");
	update();
	assert_file("state", version_1);
	start_on(version_1, strlen(version_1));
	assert_string_equal(test_log(), "");
	assert_string_equal(fixture_sequence(1, 60 * SECOND),
			    "Door \"A\"|öffnet/Door \"A\"|öffnet");
	assert_false(fixture_frame()->backlight);
	fixture_do("hide door");
	assert_panel("\\|");
	fixture_do("hide a\\nb\nlight auto");
	restart(10, 2);
	assert_panel("|");
	assert_true(fixture_frame()->backlight);
}

TEST(it_is_written_at_most_once_a_second_and_only_for_a_change)
{
	struct stat first;
	struct stat later;

	start_afresh();
	fixture_do("show brief");
	update();
	assert_int_equal(access(test_path("state"), F_OK), -1);
	fixture_wait(SECOND);
	fixture_do("light on");
	assert_int_equal(update(), NEVER);
	fixture_wait(SECOND / 4);
	fixture_do("light off");
	assert_int_equal(update(), fixture_model()->env.now + 3 * SECOND / 4);
	assert_file("state", "glyphd-state 1\nlight on\nend\n");
	assert_int_equal(link(test_path("state"), test_path("reader")), 0);
	fixture_wait(3 * SECOND / 4);
	assert_int_equal(update(), NEVER);
	assert_file("state", "glyphd-state 1\nlight off\nend\n");
	/* The file was replaced whole, and not rewritten under a reader. */
	assert_file("reader", "glyphd-state 1\nlight on\nend\n");

	assert_int_equal(stat(test_path("state"), &first), 0);
	fixture_wait(SECOND);
	fixture_do("light off");
	update();
	assert_int_equal(stat(test_path("state"), &later), 0);
	assert_int_equal(first.st_ino, later.st_ino);
}

TEST(a_message_is_laid_out_for_the_size_after_the_restart)
{
	start_afresh();
	fixture_do("show -for 0 abcdefg second");
	restart(6, 2);
	assert_string_equal(fixture_sequence(1, FRAMES(10)), "abcdef|second/bcdefg|second");
	restart(8, 1);
	assert_string_equal(fixture_sequence(1, FRAMES(12)), "abcdefg/second");
}

TEST(rom_codes_stay_such_only_for_a_panel_that_takes_them)
{
	start_afresh();
	fixture_model()->env.encoding.charset = CHARSET_RAW;
	fixture_do("show -for 0 \x1b\xdf");
	restart(4, 1);
	assert_int_equal(fixture_frame()->cells[0].ch, ' ');
	state_file_close(&file, fixture_model());
	fixture_do("hide");
	fixture_model()->env.encoding.charset = CHARSET_RAW;
	state_file_open(&file, fixture_model());
	fixture_do("noop");
	assert_int_equal(fixture_frame()->cells[0].ch, 0x1b);
	assert_int_equal(fixture_frame()->cells[1].flags, 0);
}

TEST(a_file_cut_anywhere_costs_one_warning)
{
	for (size_t length = 0; length < strlen(version_1); length++) {
		start_on(version_1, length);
		assert_one_warning("cannot restore messages");
		assert_panel("|");
		assert_true(fixture_frame()->backlight);
		restart(10, 2);
		assert_string_equal(test_log(), "");
	}
}

TEST(a_file_that_cannot_be_used_is_kept_aside)
{
	static const char *const cases[][2] = {
		{ "glyphd-state 2\nlight off\nend\n", "its version is not 1" },
		{ "[server]\n", "it is no state file" },
		{ "glyphd-state 1\nlight dim\nend\n", "line 2 is damaged" },
		{ "glyphd-state 1\nmessage info text id\nend\n", "line 2: a message is malformed" },
		{ "glyphd-state 1\nmessage top text id x\nend\n", "line 2: priority must be" },
		{ "glyphd-state 1\nmessage info text id \xff\nend\n", "a row is not UTF-8" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		start_on(cases[i][0], strlen(cases[i][0]));
		assert_one_warning(cases[i][1]);
		fixture_do("show -for 0 anew");
		restart(10, 1);
		assert_panel("anew");
		assert_file("state.bad", cases[i][0]);
	}
	start_on(version_1, sizeof(version_1));
	assert_one_warning("it is not text");
}

TEST(a_place_that_cannot_be_written_costs_one_warning)
{
	start_with(10, 1, test_path("absent/state"));
	for (int i = 0; i < 3; i++, fixture_wait(SECOND)) {
		fixture_do("show -for 0 %d", i);
		assert_int_equal(update(), NEVER);
	}
	assert_one_warning("absent/state: No such file or directory");
	assert_int_equal(mkdir(test_path("absent"), 0700), 0);
	start_with(10, 1, test_path("absent/state"));
	assert_panel("2");
	start_with(10, 1, test_path("absent"));
	assert_one_warning("is no plain file");
}

TEST(an_old_alert_does_not_light_a_dark_panel)
{
	start_afresh();
	fixture_do("show -for 0 -priority alert Flood\nlight off");
	restart(10, 1);
	assert_panel("Flood");
	assert_false(fixture_frame()->backlight);
	fixture_do("show -id new -for 0 -priority alert Fire");
	assert_true(fixture_frame()->backlight);
}

TEST(a_fixed_backlight_beats_a_saved_one)
{
	char *config = xasprintf("Backlight=on\nStateFile=%s", test_write("fixed", version_1));

	state_file_close(&file, fixture_model());
	fixture_open(10, 2, config);
	state_file_open(&file, fixture_model());
	fixture_do("noop");
	assert_contains(fixture_panel(), "Door");
	assert_true(fixture_frame()->backlight);
	state_file_close(&file, fixture_model());
	free(config);
}

TEST(the_real_daemon_comes_back_from_kill_9_and_from_a_stop)
{
	static struct instance glyphd;
	char *prelude = xasprintf("export RUNTIME_DIRECTORY=%s:/absent", test_path("run"));

	assert_int_equal(mkdir(test_path("run"), 0700), 0);
	instance_start_after(&glyphd, prelude, "");
	peer_send(&glyphd.peer, "show -for 0 {Door open}\nlight off\n");
	/* The file is written before the picture is drawn. */
	peer_await(&glyphd.process.output, "|Door open");
	process_end(&glyphd.process, SIGKILL);
	peer_close(&glyphd.peer);

	instance_start_after(&glyphd, prelude, "");
	peer_await_panel(&glyphd.peer, "Door open", true);
	peer_send(&glyphd.peer, "status\n");
	assert_string_equal(peer_await(&glyphd.peer, "| backlight"), "| backlight off");
	peer_send(&glyphd.peer, "show -for 0 first\n");
	peer_await(&glyphd.process.output, "|first");
	peer_send(&glyphd.peer, "show -for 0 second\n");
	peer_await(&glyphd.process.output, "|second");
	instance_stop(&glyphd);

	instance_start_after(&glyphd, prelude, "");
	peer_await_panel(&glyphd.peer, "second", true);
	instance_stop(&glyphd);

	instance_start_after(&glyphd, prelude, "StateFile=none");
	peer_send(&glyphd.peer, "list\n");
	assert_contains(peer_line(&glyphd.peer), "| client");
	instance_stop(&glyphd);
	free(prelude);
}

TEST(a_row_beyond_all_limits_costs_one_warning)
{
	char *text = xasprintf("glyphd-state 1\nmessage info text id %0*d\nend\n", 4 << 20, 0);

	start_on(text, strlen(text));
	assert_one_warning("line 2: too much stored text");
	free(text);
}

TEST(a_carriage_return_is_quoted_as_in_the_protocol)
{
	start_afresh();
	fixture_do("show -id a\\rb -for 0 x");
	restart(10, 1);
	assert_file("state",
		    "glyphd-state 1\nlight auto\nmessage info text \"a\\rb\" \"x\"\nend\n");
	fixture_do("hide a\\rb");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(version_1_is_written_and_read),
		cmocka_unit_test(it_is_written_at_most_once_a_second_and_only_for_a_change),
		cmocka_unit_test(a_message_is_laid_out_for_the_size_after_the_restart),
		cmocka_unit_test(rom_codes_stay_such_only_for_a_panel_that_takes_them),
		cmocka_unit_test(a_file_cut_anywhere_costs_one_warning),
		cmocka_unit_test(a_file_that_cannot_be_used_is_kept_aside),
		cmocka_unit_test(a_place_that_cannot_be_written_costs_one_warning),
		cmocka_unit_test(an_old_alert_does_not_light_a_dark_panel),
		cmocka_unit_test(a_fixed_backlight_beats_a_saved_one),
		cmocka_unit_test(the_real_daemon_comes_back_from_kill_9_and_from_a_stop),
		cmocka_unit_test(a_row_beyond_all_limits_costs_one_warning),
		cmocka_unit_test(a_carriage_return_is_quoted_as_in_the_protocol),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
