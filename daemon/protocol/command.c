#include "daemon/protocol/command.h"

#include <string.h>

#include "common/log.h"
#include "daemon/protocol/words.h"

/* The busiest come first. */
const struct command *const command_tables[] = {
	widget_commands,  screen_commands,  client_commands, menu_commands,
	message_commands, inspect_commands, watch_commands,  NULL,
};

static const struct command *find_command(const char *name)
{
	for (const struct command *const *table = command_tables; *table; table++)
		for (const struct command *command = *table; command->name; command++)
			if (strcmp(command->name, name) == 0)
				return command;
	return NULL;
}

static int dispatch(struct request *request, const char *name)
{
	const struct command *command = find_command(name);

	if (!command)
		return error_set(request->err, "unknown command \"%.32s\"; try help", name);
	if (!request->session->greeted && !(command->flags & NEEDS_NO_HELLO))
		return error_set(request->err, "send hello first");
	if (request->count < command->min_args || request->count > command->max_args)
		return error_set(request->err, "usage: %s%s%s", name, *command->usage ? " " : "",
				 command->usage);
	if (command->run(request) < 0)
		return -1;
	if (!(command->flags & REPLIES_ITSELF))
		session_succeed(request->session);
	return 0;
}

void command_run(struct session *session, char *line)
{
	char *words[WORDS_MAX];
	struct error err;

	log_debug("client %ju sent: %s", (uintmax_t)session->client.number, line);

	const int count = words_split(line, words, &err);
	struct request request = {
		.session = session,
		.client = &session->client,
		.model = session->shared->model,
		.args = words + 1,
		.count = count - 1,
		.err = &err,
	};

	if (count == 0)
		return;
	session->shared->commands++;
	if (count < 0 || dispatch(&request, words[0]) < 0)
		session_refuse(session, &err);
}
