#include "daemon/protocol/session.h"

#include <stdio.h>
#include <string.h>

#include "common/log.h"

enum { REASON_SIZE = 84 };

void session_start(struct session *session, struct shared_state *shared, struct line_writer writer,
		   const char *address)
{
	*session = (struct session){ .shared = shared };
	model_join(shared->model, &session->client, writer, address);
}

void session_end(struct session *session)
{
	model_leave(session->shared->model, &session->client);
}

void session_succeed(struct session *session)
{
	static const char line[] = "success\n";
	const struct line_writer *writer = &session->client.writer;

	if (!session->client.is_quiet)
		writer->write(writer->context, line, sizeof(line) - 1);
}

/* Clients copy a reason into small buffers, and search every line for "success" and "key ". */
void session_refuse(struct session *session, const struct error *err)
{
	char reason[REASON_SIZE];

	snprintf(reason, sizeof(reason), "%.*s", REASON_SIZE - 1, err->text);
	for (char *at = reason; *at; at++)
		if ((unsigned char)*at < ' ' || (unsigned char)*at > '~')
			*at = '?';
	for (char *at; (at = strstr(reason, "success")) || (at = strstr(reason, "key "));)
		at[1] = '*';
	log_info("client %ju: %s", (uintmax_t)session->client.number, reason);
	client_tell(&session->client, "huh? %s", reason);
}
