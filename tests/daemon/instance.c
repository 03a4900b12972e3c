#include "tests/daemon/instance.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"

void instance_configure(struct instance *glyphd, const char *server)
{
	/* Root stays root, as nobody could not read the test's folder. */
	char *text =
		xasprintf("[server]\n%s\n[server]\n%sPort=%d\nUser=root\nHeartbeat=off\n", server,
			  strstr(server, "Driver=") ? "" : "Driver=text\n", glyphd->port);

	glyphd->config_path = test_write("glyphd.conf", text);
	free(text);
}

void instance_start_after(struct instance *glyphd, const char *prelude, const char *server)
{
	char *script = xasprintf(
		"unset RUNTIME_DIRECTORY\n%s\nexec $TEST_EMULATOR \"$0\" -c \"$1\"", prelude);

	glyphd->port = peer_free_port();
	instance_configure(glyphd, server);
	process_start(&glyphd->process, "/bin/sh", "-c", script, TOP_BUILDDIR "/glyphd",
		      glyphd->config_path, NULL);
	free(script);
	peer_connect(&glyphd->peer, glyphd->port);
	peer_send(&glyphd->peer, "hello\n");
	peer_await(&glyphd->peer, "connect");
}

void instance_start(struct instance *glyphd, const char *server)
{
	instance_start_after(glyphd, "", server);
}

void instance_reload(struct instance *glyphd, const char *server, const char *logged)
{
	instance_configure(glyphd, server);
	kill(glyphd->process.pid, SIGHUP);
	peer_await(&glyphd->process.output, logged);
}

void instance_stop(struct instance *glyphd)
{
	kill(glyphd->process.pid, SIGTERM);

	char *output = xstrdup(process_output(&glyphd->process));
	const int status = process_end(&glyphd->process, 0);

	peer_close(&glyphd->peer);
	if (status != 0)
		fail_msg("glyphd ended with %d, and said:\n%s", status, output);
	free(output);
}

void instance_ping(struct peer *peer)
{
	peer_send(peer, "noop\n");
	peer_await(peer, "noop complete");
}

const char *instance_run(const char *config, const char *flag, int status)
{
	static struct process brief;
	static char output[sizeof(brief.output.buffer)];

	process_start(&brief, "glyphd", "-c", test_write("brief.conf", config), flag, NULL);
	snprintf(output, sizeof(output), "%s", process_output(&brief));
	assert_int_equal(process_end(&brief, 0), status);
	return output;
}

int instance_open_terminal(void)
{
	const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);

	assert_true(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
	return master;
}
