/* The real daemon's command line: --check, --test-pattern, and starts that fail. */
#include <signal.h>
#include <stdlib.h>

#include "common/alloc.h"
#include "tests/daemon/instance.h"

static struct instance glyphd;
static struct process brief;

TEST(check_and_start_name_what_is_wrong)
{
	assert_contains(
		instance_run("[server]\nDriver=hd44780\n[hd44780]\nConnectionType=i2c\nSize=16 X 2",
			     "--check", 0),
		"HD44780 16x2 on PCF8574");
	assert_contains(instance_run("[server]\nDriver=imon", "--check", 1),
			"brief.conf:2: Driver: no driver \"imon\"");
	assert_contains(instance_run("[server]\nDriver=imon\nReportToSyslog=yes", "-f", 1),
			"glyphd has hd44780, ssd1306");
	assert_contains(instance_run("[server]\nUser=no-such-user", "--check", 1),
			":2: User: cannot run as");
	assert_contains(instance_run("[server]\nForeground=no", NULL, 1), "no panel is configured");
	assert_contains(instance_run("", "-x", 2), "unknown option -x");
	assert_string_equal(instance_run("", "--version", 0), PACKAGE_STRING "\n");

	instance_start(&glyphd, "");

	char *config = xasprintf("[server]\nPort=%d\nDriver=charlcd\nForeground=no\n", glyphd.port);

	assert_contains(instance_run(config, NULL, 1), "is LCDd or another glyphd running?");
	free(config);
	instance_stop(&glyphd);
}

TEST(the_shipped_config_is_valid_and_draws_no_warning)
{
	char *config = test_read(TOP_SRCDIR "/conf/glyphd.conf");
	const char *output = instance_run(config, "--check", 0);

	assert_contains(output, "no panel is configured: set Driver=");
	assert_lacks(output, "warning");
	free(config);
}

TEST(the_test_pattern_shows_what_it_describes)
{
	process_start(&brief, "glyphd", "--test-pattern", "-uroot", "-c",
		      test_write("brief.conf", "[server]\nDriver=text\n[text]\nSize=8x2"), NULL);
	assert_string_equal(peer_await(&brief.output, "1ABCDEF1"), "    |1ABCDEF1|");
	peer_await(&brief.output, "CharMap");
	assert_string_equal(peer_await(&brief.output, "1ABCDEF1"), "|1ABCDEF1|");
	assert_string_equal(peer_line(&brief.output), "|2abcdef2|");
	assert_int_equal(process_end(&brief, SIGINT), 0);
}

TEST(the_test_pattern_ends_with_a_report)
{
	process_start(
		&brief, "glyphd", "--test-pattern", "-uroot", "-c",
		test_write("brief.conf", "[server]\nDriver=ssd1306\n[ssd1306]\nDevice=/absent"),
		NULL);
	peer_await(&brief.output, "will keep trying");
	assert_int_equal(kill(brief.pid, SIGINT), 0);
	assert_contains(peer_await(&brief.output, "board:"), "Linux");
	assert_contains(peer_line(&brief.output), "panel:   ssd1306 128x64 OLED");
	assert_contains(peer_line(&brief.output), "result:  /absent does not exist");
	assert_int_equal(process_end(&brief, 0), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(check_and_start_name_what_is_wrong),
		cmocka_unit_test(the_shipped_config_is_valid_and_draws_no_warning),
		cmocka_unit_test(the_test_pattern_shows_what_it_describes),
		cmocka_unit_test(the_test_pattern_ends_with_a_report),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
