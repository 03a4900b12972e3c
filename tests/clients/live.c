#include "tests/clients/live.h"

#include <signal.h>
#include <stdio.h>

#include "clients/lib/page.h"
#include "tests/support/test.h"

struct live live;

static const char *write_daemon_config(const char *size)
{
	return test_write("glyphd.conf",
			  TEXT("[server]\nDriver=text\nBind=127.0.0.1\nPort=%d\nAutoRotate=off\n"
			       "Heartbeat=off\nUser=root\n[text]\nSize=%s\n",
			       live.port, size));
}

static void start_daemon(void)
{
	process_start(&live.glyphd, "glyphd", "-f", "-c", write_daemon_config("16x2"), NULL);
	peer_connect(&live.panel, live.port);
}

int live_set_up(void **state)
{
	(void)state;
	live.port = peer_free_port();
	start_daemon();
	return 0;
}

int live_tear_down(void **state)
{
	(void)state;
	/* After a failure, this ends the commands that it started. */
	if (live.glyphstat.pid)
		process_end(&live.glyphstat, SIGTERM);
	live.glyphstat.pid = 0;
	peer_close(&live.panel);
	process_end(&live.glyphd, SIGKILL);
	return 0;
}

void live_resize(const char *size)
{
	write_daemon_config(size);
	kill(live.glyphd.pid, SIGHUP);
}

void live_restart_daemon(void)
{
	peer_close(&live.panel);
	process_end(&live.glyphd, SIGKILL);
	start_daemon();
}

void live_start_once(const char *config, const char *option)
{
	test_write("root/proc/sys/kernel/hostname", "testpi\n");
	process_start(&live.glyphstat, "glyphstat", "-s", "127.0.0.1", "-p",
		      TEXT("%d", live.port ? live.port : peer_free_port()), "--root",
		      test_path("root"), "-c", test_write("glyphstat.conf", config), option, NULL);
}

const char *live_finish_once(int status)
{
	static char output[sizeof(live.glyphstat.output.buffer)];

	snprintf(output, sizeof(output), "%s", process_output(&live.glyphstat));

	const int ended = process_end(&live.glyphstat, 0);

	live.glyphstat.pid = 0;
	if (ended != status)
		fail_msg("glyphstat ended with %d, and said: %s", ended, output);
	return output;
}

const char *live_run_once(const char *config, const char *option, int status)
{
	live_start_once(config, option);
	return live_finish_once(status);
}

void live_start(const char *config)
{
	live_start_once(config, NULL);
}

void live_reload(const char *config)
{
	test_write("glyphstat.conf", config);
	kill(live.glyphstat.pid, SIGHUP);
}

const char *live_stop(void)
{
	kill(live.glyphstat.pid, SIGTERM);

	const char *log = live_finish_once(0);

	assert_lacks(log, "refused a command");
	return log;
}

void live_expect(const char *text)
{
	peer_await_panel(&live.panel, text, true);
}

void live_expect_gone(const char *text)
{
	peer_await_panel(&live.panel, text, false);
}
