/* glyphstat's settings and alerts, and the program itself before a mock server. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/glyphstat/screen_state.h"
#include "clients/lib/picture.h"
#include "common/util.h"
#include "tests/clients/machines.h"
#include "tests/clients/mock.h"
#include "tests/support/test.h"

static struct settings settings;
static struct config *config;
static struct error err;
static struct page page;

static int read_settings(const char *text)
{
	settings_free(&settings);
	config_release(config);
	config = test_config(text);
	return settings_read(&settings, config, &err);
}

static const char *screen_names(void)
{
	static char names[1024];
	char *end = names;

	for (const struct chosen_screen *c = settings.screens;
	     c < settings.screens + settings.screen_count; c++)
		end = stpcpy(stpcpy(end, " "), chosen_screen_name(c));
	return names + 1;
}

TEST(screens_are_chosen_by_name_or_by_lcdprocs_letter)
{
	assert_int_equal(read_settings(""), 0);
	assert_string_equal(screen_names(),
			    "overview cpu memory disks network temperature wifi battery");
	assert_int_equal(read_settings("[glyphstat]\nScreens=C P G L M S D I B T O U K N A"), 0);
	assert_string_equal(screen_names(), "cpu cores history load memory processes disks network "
					    "battery clock uptime bigclock miniclock about");
	assert_int_equal(read_settings("[exec.a]\nCommand=a\n[exec.B]\nCommand=b\n"
				       "[glyphstat]\nScreens=Exec.b, SMP-CPU\nScreens=exec\n"),
			 0);
	assert_string_equal(screen_names(), "exec.b cores exec.a");
}

TEST(lcdprocs_file_chooses_the_screens)
{
	test_log_start();
	assert_int_equal(read_settings("[lcdproc]\nServer=pi\nPort=7\ndelay=2\nReportLevel=2"), 0);
	assert_string_equal(settings.endpoint.host, "pi");
	assert_int_equal(settings.endpoint.port, 7);
	assert_string_equal(screen_names(), "cpu memory load clock about");
	assert_int_equal(
		read_settings("[MiniClock]\nActive=True\n[Disk]\nActive=yes\nOnTime=1\n"
			      "[SMP-CPU]\nActive=1\n[CPU]\nActive=false\n[About]\nActive=no\n"
			      "[Load]\nLowLoad=0.05\n[alerts]\nDisk=50\n[exec]\nCommand=a"),
		0);
	assert_string_equal(screen_names(), "memory load clock cores disks miniclock exec");
	assert_int_equal(settings.alerts.thresholds[ALERT_DISK], 50);
	assert_lacks(test_log(), "did you mean");
	assert_lacks(test_log(), "unknown");
	assert_lacks(test_log(), "no section");

	assert_int_equal(read_settings("[CPU]\nActive=maybe\n[Iface]\nunit=furlong"), 0);
	assert_contains(test_log(), ":2: Active: \"maybe\" is neither true nor false");
	assert_contains(test_log(), ":4: unit: \"furlong\" is not byte, bit or packet");
	assert_contains(screen_names(), "cpu");

	assert_int_equal(read_settings("[glyphstat]\nScreens=host\n[CPU]\nActive=true"), 0);
	assert_string_equal(screen_names(), "host");
	assert_contains(test_log(), "no section [cpu]");
}

static const char *drawn(layout_function *layout, const struct machine *machine, int turn)
{
	struct layout_input input = { machine, &settings.style, .time = 1000000000, .turn = turn };

	layout(&input, page_start(&page, 16, 2));
	return picture_of(&page);
}

TEST(a_disk_without_figures_says_why)
{
	struct machine *machine = machine_typical();
	struct layout_input input = { .machine = machine, .style = &settings.style };

	machine->disks.list[0] = (struct disk){ "/mnt/usb", .fault = DISK_UNMOUNTED };
	machine->disks.list[1] = (struct disk){ "/mnt/private", .fault = DISK_UNREADABLE };
	assert_string_equal(drawn(layout_disks, machine, 0),
			    "/mnt/usb       ?\nNot mounted     \n");
	layout_disks(&input, page_start(&page, 16, 4));
	assert_contains(picture_of(&page), "usb    unmounted\nprivat     error\n");
}

TEST(the_clocks_follow_a_change_of_time_zone)
{
	assert_int_equal(read_settings(""), 0);
	setenv("TZ", "UTC0", 1);
	assert_contains(drawn(layout_mini_clock, machine_typical(), 0), "01:46");
	setenv("TZ", "IST-5:30", 1);
	assert_contains(drawn(layout_mini_clock, machine_typical(), 0), "07:16");
}

TEST(lcdprocs_file_gives_the_formats)
{
	setenv("TZ", "UTC0", 1);
	assert_int_equal(
		read_settings("[TimeDate]\nActive=no\nTimeFormat=%S\n[OldTime]\nActive=yes\n"
			      "TimeFormat=\"%I.%M %p\"\nDateFormat=%d/%m/%y\n"
			      "[MiniClock]\nTimeFormat=%Hh%M"),
		0);
	assert_string_equal(drawn(layout_clock, machine_typical(), 0),
			    "    01.46 AM    \n    09/09/01    \n");
	assert_contains(drawn(layout_mini_clock, machine_typical(), 0), " 01h46 ");
}

TEST(lcdprocs_file_gives_the_interfaces)
{
	assert_int_equal(read_settings("[Iface]\nActive=true\nInterface0=wlan0\nAlias0=Büro-Süd-ä\n"
				       "Interface1=ppp0\nInterface2=eth0\nunit=bit\ntransfer=TRUE"),
			 0);
	test_write("net/proc/net/dev", "lo: 1\neth0: 1\neth1: 1\nwlan0: 1\n");
	settings.sampling.root = test_path("net");

	struct sampler *sampler = sampler_new(&settings.sampling);

	test_log_start();
	sampler_refresh(sampler, SOURCE_NETWORK, SECOND);
	sampler_refresh(sampler, SOURCE_NETWORK, 9 * SECOND);
	assert_string_equal(test_log(), "there is no network interface ppp0\n");
	assert_int_equal(sampler->machine.network.count, 2);
	assert_contains(drawn(layout_network, &sampler->machine, 0), "Bür…-ä ↓   0 b/s");
	assert_contains(drawn(layout_network, &sampler->machine, 1), "eth0 ");
	sampler_free(sampler);
}

TEST(a_mistake_is_named_with_its_line)
{
	static const char *const cases[][2] = {
		{ "[glyphstat]\nScreens=cpu disc",
		  ":2: Screens: there is no screen called \"disc\"" },
		{ "[glyphstat]\nScreens=exec.x", "needs a section [exec.x]" },
		{ "[glyphstat]\nInterval=0", ":2: Interval: expected 0.1 to 60" },
		{ "[alerts]\nDisk=101", ":2: Disk: " },
		{ "[exec]\nTitle=x", "Command: a command is needed" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_int_equal(read_settings(cases[i][0]), -1);
		assert_contains(err.text, cases[i][1]);
	}
}

TEST(every_line_of_the_example_file_is_valid)
{
	char *text = test_read(TOP_SRCDIR "/conf/glyphstat.conf");

	for (char *at = text; (at = strstr(at, "\n#")); at++)
		at[1] = at[2] == ' ' ? '#' : ' ';
	test_log_start();
	assert_int_equal(read_settings(text), 0);
	assert_string_equal(test_log(), "");
	assert_contains(screen_names(), "battery exec.users");
	free(text);
}

/* The priority of a screen that is the only one. */
static const char *priority_at(struct screen_state *screen, const struct machine *machine,
			       int seconds)
{
	screen_state_update(&screen, 1, machine, seconds * SECOND);
	return screen_state_priority(screen);
}

TEST(a_threshold_raises_its_screen_for_a_while)
{
	struct machine *machine = machine_typical();
	struct screen_state screen = { .settings = &settings, .type = catalog_find("temperature") };

	assert_int_equal(read_settings(""), 0);
	assert_string_equal(priority_at(&screen, machine, 1), "hidden");
	screen.chosen = true;
	screen_state_set_on_show(&screen, true, SECOND);
	machine->temperature.now = 79999;
	assert_string_equal(priority_at(&screen, machine, 2), "info");
	machine->temperature.now = 80000;
	assert_string_equal(priority_at(&screen, machine, 3), "alert");
	assert_string_equal(priority_at(&screen, machine, 12), "alert");
	assert_string_equal(priority_at(&screen, machine, 13), "info");
	assert_string_equal(priority_at(&screen, machine, 62), "info");
	assert_string_equal(priority_at(&screen, machine, 63), "alert");
	machine->temperature.present = false;
	assert_string_equal(priority_at(&screen, machine, 64), "hidden");
}

TEST(an_alerts_time_counts_only_while_it_shows)
{
	struct machine *machine = machine_typical();
	struct screen_state screen = { .settings = &settings, .type = catalog_find("power") };

	assert_int_equal(read_settings(""), 0);
	machine->power.low = true;
	assert_string_equal(priority_at(&screen, machine, 1), "alert");
	machine->power.low = false;
	assert_string_equal(priority_at(&screen, machine, 500), "alert");
	screen_state_set_on_show(&screen, true, 500 * SECOND);
	screen_state_set_on_show(&screen, false, 504 * SECOND);
	assert_int_equal(screen_state_alert_end(&screen), NEVER);
	screen_state_set_on_show(&screen, true, 600 * SECOND);
	assert_string_equal(priority_at(&screen, machine, 605), "alert");
	assert_string_equal(priority_at(&screen, machine, 606), "hidden");
}

/* Who has the panel in each second, by initial, where a raised screen is shown at once. */
static void check_turns(const char *text, const char *expected)
{
	struct screen_state screens[] = { { &settings, .type = catalog_find("disks") },
					  { &settings, .type = catalog_find("temperature") },
					  { &settings, .type = catalog_find("power") } };
	struct screen_state *const states[] = { &screens[0], &screens[1], &screens[2] };
	char turns[64] = "";

	assert_int_equal(read_settings(text), 0);
	for (int second = 0; expected[second]; second++) {
		screen_state_update(states, COUNT_OF(states), machine_extreme(), second * SECOND);
		turns[second] = '.';
		for (size_t i = 0; i < COUNT_OF(screens); i++) {
			const bool raised = strcmp(screen_state_priority(states[i]), "alert") == 0;

			if (raised != screens[i].on_show)
				screen_state_set_on_show(states[i], raised, second * SECOND);
			if (raised) {
				assert_int_equal(turns[second], '.');
				turns[second] = *screens[i].type->name;
			}
		}
	}
	assert_string_equal(turns, expected);
}

TEST(alerts_take_turns)
{
	check_turns("[alerts]\nDuration=2\nRepeat=9", "ddttpp...ddttpp...dd");
	check_turns("[alerts]\nDuration=2\nRepeat=0", "ddttppddttppdd");
	check_turns("[alerts]\nDuration=2\nRepeat=0\nDisk=0\nTemperature=0", "pppppp");
}

TEST(each_alert_can_be_turned_off)
{
	static const char *const names[] = { "temperature", "disks", "power" };

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		struct screen_state on = { .settings = &settings,
					   .type = catalog_find(names[i]),
					   .chosen = true };
		struct screen_state off = on;

		assert_int_equal(read_settings(""), 0);
		assert_string_equal(priority_at(&on, machine_extreme(), 1), "alert");
		assert_int_equal(screen_state_sources(&on), on.type->watched);
		assert_int_equal(read_settings("[alerts]\nTemperature=0\nDisk=0\nUnderVoltage=no"),
				 0);
		assert_string_equal(priority_at(&off, machine_extreme(), 1), "info");
		assert_int_equal(screen_state_sources(&off), 0);
	}
}

TEST(pages_take_turns_while_the_screen_is_on_show)
{
	const struct layout_input input = { .machine = machine_typical(),
					    .style = &settings.style };
	struct screen_state screen = { .settings = &settings, .type = catalog_find("disks") };

	assert_int_equal(read_settings(""), 0);
	screen_state_set_on_show(&screen, true, 100 * SECOND);
	screen_state_draw(&screen, input, page_start(&page, 16, 2), 106 * SECOND);
	assert_contains(picture_of(&page), "media");
	assert_int_equal(screen_state_duration(&screen), 9 * SECOND);
	assert_int_equal(screen_state_page_end(&screen), 109 * SECOND);
	screen_state_set_on_show(&screen, false, 107 * SECOND);
	assert_int_equal(screen_state_page_end(&screen), NEVER);
	screen_state_draw(&screen, input, page_start(&page, 16, 2), 107 * SECOND);
	assert_contains(picture_of(&page), "Disk");
}

TEST(a_page_stays_until_its_rows_have_scrolled_to_their_ends)
{
	static const char text[] = "1\n2\nsixteen cells... and thirty-two more than fit in\n4\n5\n";
	static struct lines output;
	const struct layout_input input = { .style = &settings.style, .exec.output = &output };
	struct screen_state screen = { .settings = &settings, .type = catalog_find("exec") };

	assert_int_equal(read_settings(""), 0);
	lines_feed(&output, text, strlen(text));
	for (int round = 0; round < 3; round++) {
		screen_state_set_on_show(&screen, true, 0);
		screen_state_draw(&screen, input, page_start(&page, 16, 2), 0);
		assert_int_equal(*picture_of(&page), "1s5"[round]);
		assert_int_equal(screen_state_page_end(&screen), 14 * SECOND);
		assert_int_equal(screen_state_duration(&screen), 14 * SECOND);
		screen_state_set_on_show(&screen, false, 14 * SECOND);
	}
}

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
		cmocka_unit_test(screens_are_chosen_by_name_or_by_lcdprocs_letter),
		cmocka_unit_test(lcdprocs_file_chooses_the_screens),
		cmocka_unit_test(a_disk_without_figures_says_why),
		cmocka_unit_test(the_clocks_follow_a_change_of_time_zone),
		cmocka_unit_test(lcdprocs_file_gives_the_formats),
		cmocka_unit_test(lcdprocs_file_gives_the_interfaces),
		cmocka_unit_test(a_mistake_is_named_with_its_line),
		cmocka_unit_test(every_line_of_the_example_file_is_valid),
		cmocka_unit_test(a_threshold_raises_its_screen_for_a_while),
		cmocka_unit_test(an_alerts_time_counts_only_while_it_shows),
		cmocka_unit_test(alerts_take_turns),
		cmocka_unit_test(each_alert_can_be_turned_off),
		cmocka_unit_test(pages_take_turns_while_the_screen_is_on_show),
		cmocka_unit_test(a_page_stays_until_its_rows_have_scrolled_to_their_ends),
		cmocka_unit_test(it_waits_for_the_server_and_sends_only_changes),
		cmocka_unit_test(a_full_bar_stops_one_dot_short_for_lcdd),
		cmocka_unit_test(a_screen_without_its_sensor_is_left_out),
		cmocka_unit_test(a_mistyped_sensor_or_root_is_named),
		cmocka_unit_test(pages_turn_between_updates),
		cmocka_unit_test(a_commands_output_stays_text),
		cmocka_unit_test(lcdd_can_tell_of_a_screen_in_any_script),
		cmocka_unit_test(it_ends_with_its_terminal),
	};
	const int failures = cmocka_run_group_tests(tests, NULL, NULL);

	settings_free(&settings);
	config_release(config);
	return failures;
}
