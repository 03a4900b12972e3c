/* session.h: where one client stands in the protocol, and its replies. Knows nothing of sockets. */
#ifndef GLYPHD_SESSION_H
#define GLYPHD_SESSION_H

#include "daemon/protocol/watch.h"

/* What all sessions work on. */
struct shared_state {
	struct model *model;
	struct health *health;
	uint64_t commands;
	struct watch watch;
};

/* Where a `list` goes on that was too long to hand over at once. */
struct list_position {
	bool unfinished;
	uint64_t client; /* its number, or 0 for the messages */
	int lines;	 /* of that client's, which have been sent */
	size_t bytes;	 /* sent in all */
};

struct session {
	struct client client;
	struct shared_state *shared;
	bool spoken;   /* it has sent a line */
	bool greeted;  /* it has sent hello */
	bool skipping; /* the rest of a line that was too long */
	bool yielding; /* it has had a costly reply, and lets the others have a turn */
	bool over;     /* nothing more is read from it */
	bool deaf;     /* it does not read, so its replies may be dropped */
	/* How much more the writer would like to take for now. NULL for any amount. */
	size_t (*room)(void *context);
	struct list_position list;
};

void session_start(struct session *session, struct shared_state *shared, struct line_writer writer,
		   const char *address);
void session_end(struct session *session);

void session_succeed(struct session *session);
void session_refuse(struct session *session, const struct error *err);

#endif
