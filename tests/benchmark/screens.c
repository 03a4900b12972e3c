/* glyphstat's [screen.*] sections: how soon a new song shows, and what a still screen costs. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/util.h"
#include "tests/benchmark/bench_daemon.h"
#include "tests/benchmark/parts.h"
#include "tests/benchmark/table.h"
#include "tests/clients/mpd.h"
#include "tests/support/test.h"

enum { SONGS = 16, START_SECONDS = 2, SECONDS = 60 };

/* No interval ends during the run, so every wake-up is beyond the file's own. */
#define VALUES                                                        \
	"[value.file]\nFile=/proc/sys/kernel/ostype\nInterval=3600\n" \
	"[value.command]\nCommand=echo command\nInterval=3600\n"      \
	"[value.stream]\nStream=\"echo stream; exec sleep 3600\"\n"
#define ROWS_OF_ALL "Row={file}\nRow={command}\nRow={stream}\n"

static const struct {
	const char *name, *screens;
} still_files[] = {
	{ "One screen", "[screen.a]\n" ROWS_OF_ALL },
	{ "Three in turn, and one hidden",
	  "[screen.a]\n" ROWS_OF_ALL "[screen.b]\n" ROWS_OF_ALL "[screen.c]\n" ROWS_OF_ALL
	  "[screen.d]\nRow=x\nWhen=stream\nIs=other\n" },
	{ "One screen of two pages", "[screen.a]\n" ROWS_OF_ALL "Row=\n" ROWS_OF_ALL },
};

struct run {
	struct bench_daemon *daemon;
	struct process glyphstat;
	int64_t started_at;
};

static void start_run(struct run *run, const char *root, const char *config)
{
	char port[16];

	run->daemon = bench_daemon_start(GLYPHD, &on_backpack);
	bench_daemon_command(&run->daemon->client, "screen_del main\n");
	snprintf(port, sizeof(port), "%d", run->daemon->port);
	process_start(&run->glyphstat, "glyphstat", "-s", "127.0.0.1", "-p", port, "--root", root,
		      "-c", config, NULL);
	run->started_at = clock_now();
}

/* Returns when the glass came to have this first row. */
static int64_t await_row(const struct run *run, const char *text)
{
	struct picture picture = { 0 };

	snprintf(picture.rows[0], sizeof(picture.rows[0]), "%-*.*s", COLS, COLS, text);
	return bench_daemon_await(run->daemon, &picture);
}

static void measure_songs(void)
{
	char names[SONGS][16];
	double times[SONGS - 1];
	char row[32];
	struct mpd mpd;
	struct run run;

	table_begin("From MPD's `next` to the glass, ms", "Fastest", "Median", "Slowest");
	if (!mpd_is_installed()) {
		table_row("mpd or mpc is not installed", NAN, NAN, NAN, NO_TARGET);
		return;
	}
	for (int i = 0; i < SONGS; i++) {
		snprintf(names[i], sizeof(names[i]), "%02d.wav", i);
		mpd_add_song(names[i], "Band", names[i], 60);
	}
	mpd_prepare(&mpd);
	mpd_start(&mpd);
	mpd_command(&mpd, "add /");
	mpd_command(&mpd, "play");
	start_run(&run, "", TOP_SRCDIR "/conf/examples/glyphstat/mpd.conf");
	await_row(&run, "Band - 00.wav");
	for (int i = 1; i < SONGS; i++) {
		/* So that the changes fall all over the second in which the time is asked for. */
		clock_sleep_until(clock_now() + 270 * MILLISECOND);

		const int64_t start = clock_now();

		mpd_command(&mpd, "next");
		snprintf(row, sizeof(row), "Band - %02d.wav", i);
		times[i - 1] = (double)(await_row(&run, row) - start) / MILLISECOND;
	}
	process_end(&run.glyphstat, SIGTERM);
	bench_daemon_stop(run.daemon);
	mpd_stop(&mpd);

	const double middle = median(times, COUNT_OF(times));

	table_row("A new song", times[0], middle, times[COUNT_OF(times) - 1], AT_MOST(500));
}

/* As on a Raspberry Pi, each of the three alerts has something to watch. */
static const char *make_root(void)
{
	test_write("pi/sys/class/thermal/thermal_zone0/type", "cpu-thermal\n");
	test_write("pi/sys/class/thermal/thermal_zone0/temp", "45000\n");
	test_write("pi/sys/class/hwmon/hwmon0/name", "rpi_volt\n");
	test_write("pi/sys/class/hwmon/hwmon0/in0_lcrit_alarm", "0\n");
	if (symlink("/proc", test_path("pi/proc")) < 0)
		fatal("cannot link to /proc");
	return test_path("pi");
}

static void start_still_run(struct run *run, const char *root, size_t file, bool alerts)
{
	char *name = xasprintf("still-%zu-%d.conf", file, alerts);
	/* A full disk on this machine is still watched, but raises nothing. */
	char *config = xasprintf("[glyphstat]\nScreens=screen\n[alerts]\n%s\n" VALUES "%s",
				 alerts ? "Disk=100" : "Temperature=0\nDisk=0\nUnderVoltage=no",
				 still_files[file].screens);

	start_run(run, root, test_write(name, config));
	await_row(run, "Linux");
	free(config);
	free(name);
}

/* Only the kernel's final account of the switches has the threads that have ended. */
static long finish_still_run(struct run *run, int seconds)
{
	struct rusage usage;
	int status;

	clock_sleep_until(run->started_at + seconds * SECOND);
	await_row(run, "Linux");
	kill(run->glyphstat.pid, SIGTERM);
	if (wait4(run->glyphstat.pid, &status, 0, &usage) < 0 || status != 0)
		fatal("glyphstat failed");
	close(run->glyphstat.input);
	peer_close(&run->glyphstat.output);
	bench_daemon_stop(run->daemon);
	return usage.ru_nvcsw;
}

/* Each file runs without the alerts and with them. A short run gives the cost of starting. */
static void measure_still_screens(void)
{
	enum { RUNS = 2 * COUNT_OF(still_files) };
	const char *root = make_root();
	struct run *runs = xcalloc(RUNS, sizeof(*runs));
	long at_start[RUNS];
	double rates[RUNS];

	table_begin("Own screens at rest, wake-ups a second", "Screens", "Alerts", "Both");
	for (size_t i = 0; i < RUNS; i++)
		start_still_run(&runs[i], root, i / 2, i % 2);
	for (size_t i = 0; i < RUNS; i++)
		at_start[i] = finish_still_run(&runs[i], START_SECONDS);
	for (size_t i = 0; i < RUNS; i++)
		start_still_run(&runs[i], root, i / 2, i % 2);
	for (size_t i = 0; i < RUNS; i++) {
		const long all = finish_still_run(&runs[i], START_SECONDS + SECONDS);

		rates[i] = (double)max_i64(all - at_start[i], 0) / SECONDS;
	}
	for (size_t i = 0; i < RUNS; i += 2)
		table_row(still_files[i / 2].name, rates[i], rates[i + 1] - rates[i], rates[i + 1],
			  AT_MOST(1));
	free(runs);
}

void measure_screens(void)
{
	measure_songs();
	measure_still_screens();
}
