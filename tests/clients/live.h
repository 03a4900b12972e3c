/* live.h: the real glyphstat before the real glyphd, whose panel is 16x2 at first. */
#ifndef GLYPHD_TEST_LIVE_H
#define GLYPHD_TEST_LIVE_H

#include "tests/support/process.h"

struct live {
	struct process glyphd, glyphstat;
	struct peer panel;
	int port;
};

extern struct live live;

/* For cmocka: they start and stop the daemon, whose screens do not take turns by themselves. */
int live_set_up(void **state);
int live_tear_down(void **state);
#define WITH_DAEMON(test) cmocka_unit_test_setup_teardown(test, live_set_up, live_tear_down)

void live_resize(const char *size);
void live_restart_daemon(void);

/* Its config file is test_path("glyphstat.conf"), and its proc and sys are in test_path("root"). */
void live_start(const char *config);
void live_reload(const char *config);
/* Returns what it has logged that has not been read. Valid until the next call. */
const char *live_stop(void);

/* Each waits for a row of the panel to hold the text, or for none to. */
void live_expect(const char *text);
void live_expect_gone(const char *text);

/* Starts glyphstat for an option such as --values, which needs no daemon. */
void live_start_once(const char *config, const char *option);
/* Waits for its end, and returns all that it printed. Valid until the next call. */
const char *live_finish_once(int status);
/* Both in one. */
const char *live_run_once(const char *config, const char *option, int status);

#endif
