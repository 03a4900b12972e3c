/* glyphstat.conf and lcdproc.conf, as glyphstat reads them. */
#include <stdlib.h>
#include <string.h>

#include "clients/glyphstat/settings.h"
#include "clients/lib/picture.h"
#include "common/util.h"
#include "tests/clients/machines.h"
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

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(screens_are_chosen_by_name_or_by_lcdprocs_letter),
		cmocka_unit_test(lcdprocs_file_chooses_the_screens),
		cmocka_unit_test(lcdprocs_file_gives_the_formats),
		cmocka_unit_test(lcdprocs_file_gives_the_interfaces),
		cmocka_unit_test(a_mistake_is_named_with_its_line),
		cmocka_unit_test(every_line_of_the_example_file_is_valid),
	};
	const int failures = cmocka_run_group_tests(tests, NULL, NULL);

	settings_free(&settings);
	config_release(config);
	return failures;
}
