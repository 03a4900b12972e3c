/* glyphstat's [screen.*] sections at work before the real glyphd, and its built-in values. */
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/wait.h>

#include "clients/glyphstat/value/built_in.h"
#include "tests/clients/live.h"
#include "tests/clients/machines.h"
#include "tests/clients/scratch.h"
#include "tests/support/test.h"

TEST(an_alert_of_ones_own_hides_no_other)
{
	test_write("seen", "0");
	test_write("hot", "45000");
	live_start(joined(OWN_ONLY "[screen.a]\nRow=first\nPriority=alert\n"
				   "[screen.b]\nRow=second\nWhen=seen\nIs=1\nPriority=alert\n"
				   "[alerts]\nDisk=0\nDuration=1\n[temperature]",
			  TEXT("Sensor=%s\n%s", test_path("hot"), SEEN)));
	live_expect("first");
	replace("seen", "1");
	live_expect("second");
	replace("hot", "91000");
	live_expect("91");
	live_expect("first");
	live_stop();
}

static const char *built_in_values(const struct machine *machine)
{
	static const struct style style = { .time_format = "now", .date_format = "%Y" };
	static char texts[PAGE_TEXT_SIZE];
	const struct layout_input input = { machine, &style, .time = 1000000000 };
	char *end = texts;

	for (const char *const *name = built_in_names(); *name; name++) {
		struct value value = { .name = *name, .scale = 1 };

		built_in_set(&value, &input, 0);
		end = stpcpy(end, TEXT("%s=%s ", *name,
				       value_read((struct reference){ .value = &value }, 0).text));
		value_clear(&value);
	}
	return texts;
}

TEST(the_built_in_values_are_the_machines_figures)
{
	assert_string_equal(
		built_in_values(machine_typical()),
		"cpu=34 load=1.52 load.5=0.98 load.15=0.61 memory=41 memory.used=1.5G "
		"memory.total=3.7G swap=7 disk=39 disk.free=34G disk.total=58G "
		"network.in=1.5MB/s network.out=12KB/s host=raspberrypi address=192.168.1.23 "
		"kernel=6.6.31+rpt-rpi-v8 uptime=3d 4h temperature=48.3 fan=2400 "
		"frequency=1500 wifi=78 battery=72 battery.state=discharging "
		"time=now date=2001 ");
	assert_contains(built_in_values(machine_bare()),
			" temperature= fan= frequency= wifi= battery= battery.state= ");
}

TEST(a_built_in_value_can_raise_a_screen)
{
	test_write("root/proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 580 kB\n");
	live_start("[glyphstat]\nInterval=0.1\nScreens=screen\n[screen.a]\nRow={host} {memory}%\n"
		   "[screen.b]\nRow=Full: {memory}%\nWhen=memory\nAbove=90\nPriority=alert\n");
	live_expect("testpi 42%");
	replace("root/proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 50 kB\n");
	live_expect("Full: 95%");
	replace("root/proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 500 kB\n");
	live_expect("testpi 50%");
	live_stop();
}

TEST(pages_turn_rows_scroll_and_both_follow_the_daemon)
{
	live_start(OWN_ONLY "Duration=0.25\n[screen.a]\nRow=one{fill}1\nRow=two\nRow=three\n");
	live_expect("one            1");
	live_expect("three");
	live_expect("one");
	live_resize("20x4");
	live_expect("one                1");
	live_restart_daemon();
	live_expect("one            1");
	/* The page waits for its row to scroll, which takes longer than its Duration. */
	live_reload(OWN_ONLY "[screen.a]\nDuration=0.25\nRow=0123456789abcdefg!\nRow=\nRow=next\n");
	live_expect("23456789abcdefg!");
	live_stop();
}

TEST(screens_come_in_the_order_of_the_list)
{
	live_start("[glyphstat]\nScreens=screen.b about screen.a\n"
		   "[screen.a]\nRow=aaa\n[screen.b]\nRow=bbb\n");
	live_expect("bbb");
	live_reload("[glyphstat]\nScreens=about screen.a\n[screen.a]\nRow=aaa\n");
	live_expect("version");
	live_stop();
}

TEST(a_reload_keeps_the_old_screens_if_the_file_is_broken)
{
#define ONCE "[value.s]\nStream=\"test -e $T/pid || echo kept; echo $$ >>$T/pid; exec sleep 60\"\n"
	live_start(OWN_ONLY "[screen.a]\nRow=old {s}\n" ONCE);
	live_expect("old kept");
	await_lines("pid", 1);
	live_reload(OWN_ONLY "[screen.a]\nRow=bad {ss}\n" ONCE);
	assert_contains(peer_await(&live.glyphstat.output, "keeping the old settings"),
			"glyphstat.conf:4: Row: {ss}: there is no value called \"ss\"");
	live_expect("old kept");

	char *pids = test_read(test_path("pid"));
	const pid_t first = (pid_t)strtol(pids, NULL, 10);
	/* Its parent then learns of its end only after we have, as if it were slow to die. */
	const bool traced = ptrace(PTRACE_SEIZE, first, NULL, NULL) == 0;

	free(pids);
	live_reload(OWN_ONLY "[screen.a]\nRow=new {s}\n" ONCE);
	live_expect("new kept");
	await_lines("pid", 2);
	if (traced)
		assert_int_equal(waitpid(first, NULL, 0), first);
	/* The reload has ended the first, and does not leave it a zombie. */
	for (int attempt = 0; kill(first, 0) == 0; attempt++) {
		assert_true(attempt < 3000);
		poll(NULL, 0, 10);
	}
	live_stop();
}

TEST(a_values_text_stays_text_on_the_panel_and_in_the_log)
{
	test_write("seen", "\"\nbye\n{a}\\");
	live_start(joined(OWN_ONLY "[screen.a]\nRow={seen}\nRow={a}\n[value.a]\n"
				   "Command=\"printf 'no %%s\\302\\233x\\n' >&2; false\"\n",
			  SEEN));
	live_expect("\" bye {a}\\");
	assert_contains(peer_await(&live.glyphstat.output, "[value.a]"), "no %s\\xc2\\x9bx");
	live_stop();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_DAEMON(an_alert_of_ones_own_hides_no_other),
		cmocka_unit_test(the_built_in_values_are_the_machines_figures),
		WITH_DAEMON(a_built_in_value_can_raise_a_screen),
		WITH_DAEMON(pages_turn_rows_scroll_and_both_follow_the_daemon),
		WITH_DAEMON(screens_come_in_the_order_of_the_list),
		WITH_DAEMON(a_reload_keeps_the_old_screens_if_the_file_is_broken),
		WITH_DAEMON(a_values_text_stays_text_on_the_panel_and_in_the_log),
	};

	/* For the commands in the config files. */
	setenv("T", test_path(""), 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
