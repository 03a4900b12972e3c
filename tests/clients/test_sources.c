/* The files, commands and streams that glyphstat's values come from. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "common/util.h"
#include "tests/clients/live.h"
#include "tests/clients/scratch.h"
#include "tests/support/test.h"

/* Open for reading too, so that neither side waits for the other. */
static int make_fifo(const char *name)
{
	unlink(test_path(name));
	assert_int_equal(mkfifo(test_path(name), 0600), 0);
	return open(test_path(name), O_RDWR | O_CLOEXEC);
}

TEST(a_file_is_followed_through_writes_renames_and_absence)
{
	live_start(joined(OWN_ONLY "[screen.a]\nRow=<{seen}>", SEEN));
	peer_await(&live.glyphstat.output, "seen: No such file or directory");
	live_expect("<-->");
	replace("seen", "made\n");
	live_expect("<made>");
	test_write("seen", "written\n");
	live_expect("<written>");
	replace("seen", "renamed");
	live_expect("<renamed>");
	replace("seen", "again");
	live_expect("<again>");
	unlink(test_path("seen"));
	live_expect("<-->");
	assert_int_equal(count_of(live_stop(), "warning"), 0);
}

TEST(a_wildcard_finds_a_probe_that_comes_later)
{
	live_start(OWN_ONLY
		   "[screen.a]\nRow={t:.1}°C\n"
		   "[value.t]\nFile=/sys/late/28-*/temperature\nScale=0.001\nInterval=0.1");
	peer_await(&live.glyphstat.output, "28-*/temperature: No such file or directory");
	live_expect("--°C");
	test_write("root/sys/late/28-02/temperature", "-1250\n");
	live_expect("-1.2°C");
	test_write("root/sys/late/28-01/temperature", "21437\n");
	live_expect("21.4°C");
	assert_lacks(live_stop(), "warning");
}

TEST(a_file_expires_by_its_age)
{
	const struct timespec old[] = { { .tv_sec = time(NULL) - 100 },
					{ .tv_sec = time(NULL) - 100 } };
	const char *path = test_write("aged", "7");

	utimensat(AT_FDCWD, path, old, 0);
	assert_contains(live_run_once(TEXT("[value.fresh]\nFile=%s\nExpire=1000\n"
					   "[value.stale]\nFile=%s\nExpire=50\n",
					   path, path),
				      "--values", 0),
			"fresh                   7\nstale                   --\n");
}

TEST(a_command_that_fails_keeps_its_value_only_until_it_expires)
{
	test_write("answer", "{\"level\": 42}");
	live_start(OWN_ONLY "[screen.a]\nRow=a={a.level} b={b.level}\n"
			    "[value.a]\nCommand=\"echo >>$T/runs; cat $T/answer\"\nInterval=0.1\n"
			    "[value.b]\nCommand=cat $T/answer\nInterval=0.1\nExpire=3600\n");
	live_expect("a=42 b=42");
	unlink(test_path("answer"));
	await_lines("runs", lines_in("runs") + 4);
	live_expect("a=-- b=42");
	replace("answer", "{\"level\": 43}");
	live_expect("a=43 b=43");

	const char *log = live_stop();

	assert_int_equal(count_of(log, "[value.a]: the command failed (exit 1): cat: "), 1);
}

TEST(a_stream_gives_lines_members_and_indented_json)
{
	const int fifo = make_fifo("lines");

	live_start(OWN_ONLY "[screen.a]\nRow=<{s.x}><{s.y}>\nRow={s:.12s}\n"
			    "[value.s]\nStream=cat $T/lines\nScale=10\n");
	dprintf(fifo, "plain\r\n");
	live_expect("plain");
	dprintf(fifo, "x=1\ny: two\n");
	live_expect("<10><two>");
	dprintf(fifo, "x=3\nx=unfinished");
	live_expect("<30><two>");
	dprintf(fifo, "\n{\n  \"x\": 4,\n\n  \"z\": {\n  }\n}\n");
	live_expect("<40><-->");
	dprintf(fifo, "%070000d\nx=5\n", 1);
	live_expect("<50><-->");
	assert_int_equal(count_of(live_stop(), "warning"), 1);
	close(fifo);
}

TEST(a_silent_streams_value_expires_and_takes_its_screen_along)
{
	const int fifo = make_fifo("lines");

	live_start(OWN_ONLY "[screen.a]\nRow=usual\n"
			    "[screen.b]\nRow=ring {s}\nWhen=s\nPriority=alert\n"
			    "[value.s]\nStream=cat $T/lines\nExpire=1\n");
	live_expect("usual");
	dprintf(fifo, "door\n");
	live_expect("ring door");
	live_expect("usual");
	live_stop();
	close(fifo);
}

TEST(a_stream_is_restarted_ever_later_and_logged_once)
{
	double times[3];

	live_start(OWN_ONLY "[screen.a]\nRow=<{s}>\n[value.s]\n"
			    "Stream=\"date +%s.%N >>$T/starts; echo up; echo oops >&2; exit 3\"\n");
	await_lines("starts", 3);
	live_expect("<-->");

	const char *log = live_stop();
	char *text = test_read(test_path("starts"));
	char *at = text;

	assert_int_equal(count_of(log, "warning"), 1);
	assert_contains(log, "[value.s]: the stream ended (exit 3): oops");
	for (size_t i = 0; i < COUNT_OF(times); i++)
		times[i] = strtod(at, &at);
	assert_true(times[1] - times[0] >= 0.5 && times[2] - times[1] >= 1);
	free(text);
}

TEST(sources_that_hang_or_flood_hold_up_nothing)
{
	static const char *const faults[] = {
		"[value.a]: no answer within 0.2 s",
		"[value.b]: no answer within 0.2 s",
		"[value.c]: the command prints more than 64 KiB",
		"it is larger than 64 KiB",
		"[value.e]: a line of more than 64 KiB is left out",
		"[value.f]: the stream prints faster than it is read",
	};
	const int fifo = make_fifo("stuck");
	char config[2048];
	char log[8192];
	char *end = log;

	test_write("seen", "before");
	snprintf(config, sizeof(config),
		 OWN_ONLY
		 "[screen.a]\nRow={seen}\nRow={a}{b}{c}{d}{e}{f}{g}\n%s"
		 "[value.a]\nFile=%s\nTimeout=0.2\nInterval=0.1\n"
		 "[value.b]\nCommand=\"echo >>$T/hangs; sleep 60\"\nTimeout=0.2\nInterval=0.1\n"
		 "[value.c]\nCommand=yes\nInterval=0.3\n"
		 "[value.d]\nFile=/dev/zero\nInterval=0.1\n"
		 "[value.e]\nStream=cat /dev/zero\n"
		 "[value.f]\nStream=yes\n"
		 "[value.g]\nCommand=sleep 60\nTimeout=0\n",
		 SEEN, test_path("stuck"));
	live_start(config);
	live_expect("before");
	await_lines("hangs", 4);
	replace("seen", "after");
	live_expect("after");
	live_expect("----------y--");
	for (size_t i = 0; i < COUNT_OF(faults); i++)
		end = stpcpy(end, peer_await(&live.glyphstat.output, "warning"));
	for (size_t i = 0; i < COUNT_OF(faults); i++)
		assert_contains(log, faults[i]);
	assert_lacks(live_stop(), "warning");
	close(fifo);
}

TEST(a_slow_file_is_waited_for_by_nothing_else)
{
	const int fifo = make_fifo("probe");

	test_write("seen", "1");
	live_start(joined(TEXT(OWN_ONLY "[screen.a]\nRow={seen} {p} {clock}\n"
					"[value.p]\nFile=%s\nInterval=3600\n"
					"[value.clock]\nCommand=\"sleep 0.7; echo late\"\n",
			       test_path("probe")),
			  SEEN));
	live_expect("1 -- late");
	replace("seen", "2");
	live_expect("2 -- late");
	dprintf(fifo, "21\n");
	close(fifo);
	live_expect("2 21 late");
	assert_int_equal(count_of(live_stop(), "[value.p] takes"), 1);
}

TEST(only_what_is_on_show_or_watched_is_read)
{
	live_start("[glyphstat]\nScreens=screen.first screen.second screen.alarm\n"
		   "[screen.first]\nRow=first\n[screen.second]\nRow={waiting}\n"
		   "[screen.alarm]\nRow=<{shown}>\nWhen=watched\nAbove=5\nPriority=alert\n"
		   "[screen.unlisted]\nRow=x\nWhen=waiting\n"
		   "[value.waiting]\nStream=touch $T/waiting\n"
		   "[value.shown]\nCommand=\"echo >>$T/shown; echo here\"\nInterval=0.1\n"
		   "[value.watched]\nCommand=\"echo >>$T/watched; cat $T/level\"\nInterval=0.1\n");
	live_expect("first");
	await_lines("watched", 3);
	assert_false(exists("waiting") || exists("shown"));
	replace("level", "6");
	live_expect("<here>");
	replace("level", "5");
	live_expect_gone("<here>");
	await_lines("watched", lines_in("watched") + 3);

	const int runs = lines_in("shown");

	await_lines("watched", lines_in("watched") + 3);
	assert_int_equal(lines_in("shown"), runs);
	live_stop();
}

static int unread_in(int fd)
{
	int count;

	assert_int_equal(ioctl(fd, FIONREAD, &count), 0);
	return count;
}

/* The command fills its pipe and leaves the rest in the FIFO, unless glyphstat reads on. */
TEST(a_stream_that_is_not_needed_waits_and_loses_nothing)
{
	const int fifo = make_fifo("lines");

	assert_true(fcntl(fifo, F_SETPIPE_SZ, 1 << 20) > 0);
	test_write("seen", "0");
	live_start(joined(
		OWN_ONLY
		"[screen.a]\nRow={s.a} {s.b}\n"
		"[screen.b]\nRow=over {seen}\nWhen=seen\nAbove=0\nPriority=alert\n"
		"[value.s]\nStream=\"echo >>$T/dds; exec dd bs=4096 status=none <$T/lines\"\n",
		SEEN));
	dprintf(fifo, "a=first\n");
	live_expect("first --");
	replace("seen", "1");
	live_expect("over 1");
	replace("seen", "2");
	live_expect("over 2");
	for (int i = 0; i < 400; i++)
		dprintf(fifo, "c=%01000d\n", i);
	dprintf(fifo, "b=last\n");
	replace("seen", "3");
	live_expect("over 3");
	assert_true(unread_in(fifo) > 0);
	replace("seen", "0");
	live_expect("first last");
	assert_int_equal(lines_in("dds"), 1);
	live_stop();
	close(fifo);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		WITH_DAEMON(a_file_is_followed_through_writes_renames_and_absence),
		WITH_DAEMON(a_wildcard_finds_a_probe_that_comes_later),
		cmocka_unit_test(a_file_expires_by_its_age),
		WITH_DAEMON(a_command_that_fails_keeps_its_value_only_until_it_expires),
		WITH_DAEMON(a_stream_gives_lines_members_and_indented_json),
		WITH_DAEMON(a_silent_streams_value_expires_and_takes_its_screen_along),
		WITH_DAEMON(a_stream_is_restarted_ever_later_and_logged_once),
		WITH_DAEMON(sources_that_hang_or_flood_hold_up_nothing),
		WITH_DAEMON(a_slow_file_is_waited_for_by_nothing_else),
		WITH_DAEMON(only_what_is_on_show_or_watched_is_read),
		WITH_DAEMON(a_stream_that_is_not_needed_waits_and_loses_nothing),
	};

	/* For the commands in the config files. */
	setenv("T", test_path(""), 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
