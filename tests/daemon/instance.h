/* instance.h: the real glyphd, on a loopback port of its own. */
#ifndef GLYPHD_INSTANCE_H
#define GLYPHD_INSTANCE_H

#include "tests/support/process.h"
#include "tests/support/test.h"

struct instance {
	struct process process;
	struct peer peer; /* has said hello */
	int port;
	const char *config_path;
};

/* `server` is a config from just after [server] on. The driver is text, unless it names one. */
void instance_configure(struct instance *glyphd, const char *server);
void instance_start(struct instance *glyphd, const char *server);
/* `prelude` is run first, by a shell that then becomes the daemon. */
void instance_start_after(struct instance *glyphd, const char *prelude, const char *server);
/* Has it read that config, and waits for a line of its output that holds `logged`. */
void instance_reload(struct instance *glyphd, const char *server, const char *logged);
/* Fails the test unless the daemon ends cleanly. */
void instance_stop(struct instance *glyphd);

/* Fails the test unless the peer is being served. */
void instance_ping(struct peer *peer);

/* Runs glyphd to its end on a whole config, and returns what it said. `flag` may be NULL. */
const char *instance_run(const char *config, const char *flag, int status);
/* The master of a new pseudo-terminal, to stand in for a device or a window. */
int instance_open_terminal(void);

#endif
