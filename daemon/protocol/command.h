/* command.h: the table of commands, and what their handlers are given. */
#ifndef GLYPHD_COMMAND_H
#define GLYPHD_COMMAND_H

#include "daemon/protocol/session.h"

struct request {
	struct session *session;
	struct client *client;
	struct model *model;
	char **args; /* after the command's name */
	int count;
	struct error *err;
};

enum command_flag {
	NEEDS_NO_HELLO = 1 << 0,
	REPLIES_ITSELF = 1 << 1, /* unless it fails */
};

enum { ANY_NUMBER = 1 << 16 };

/* A row of a table that ends with a NULL name. A handler that fails has changed nothing. */
struct command {
	const char *name;
	int (*run)(struct request *request);
	int min_args, max_args;
	const char *usage;
	unsigned flags;
};

extern const struct command widget_commands[], screen_commands[], client_commands[],
	menu_commands[], message_commands[], inspect_commands[], watch_commands[];

/* Those tables, and then NULL. */
extern const struct command *const command_tables[];

/* Overwrites the line. */
void command_run(struct session *session, char *line);

/* Sends the next part of an unfinished `list`, and has the session yield. */
void command_continue_list(struct session *session);

#endif
