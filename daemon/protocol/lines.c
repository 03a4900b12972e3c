#include "daemon/protocol/lines.h"

#include <string.h>

#include "common/log.h"
#include "common/util.h"
#include "daemon/limits.h"
#include "daemon/protocol/command.h"

/* A web page can make a browser send a request here, with commands in its body. */
static bool is_from_browser(const char *bytes, size_t length)
{
	static const char *const openings[] = {
		"GET ",	  "POST ",    "PUT ",	"HEAD ", "DELETE ",  "OPTIONS ",
		"PATCH ", "CONNECT ", "TRACE ", "PRI ",	 "\x16\x03", /* TLS */
	};

	for (size_t i = 0; i < COUNT_OF(openings); i++)
		if (length >= strlen(openings[i]) &&
		    memcmp(bytes, openings[i], strlen(openings[i])) == 0)
			return true;
	return false;
}

static void take_line(struct session *session, char *line, size_t length)
{
	if (!session->spoken && is_from_browser(line, length)) {
		log_warning("dropped a web request from %s", session->client.address);
		session->over = true;
	} else if (length > LIMIT_LINE_BYTES) {
		struct error err;

		error_format(&err, "line too long: the limit is %d KiB", LIMIT_LINE_BYTES / 1024);
		session_refuse(session, &err);
	} else {
		line[length] = '\0';
		command_run(session, line);
	}
	session->spoken = true;
}

size_t lines_feed(struct session *session, char *bytes, size_t length)
{
	size_t used = 0;

	session->yielding = false;
	if (session->list.unfinished)
		command_continue_list(session);
	while (used < length && !session->over && !session->yielding) {
		size_t end = used;

		while (end < length && bytes[end] != '\n' && bytes[end] != '\r' &&
		       bytes[end] != '\0')
			end++;

		const bool whole = end < length;

		if (!whole && !session->skipping && end - used <= LIMIT_LINE_BYTES)
			break;
		if (!session->skipping && end > used)
			take_line(session, bytes + used, end - used);
		session->skipping = !whole;
		used = end + whole;
	}
	return used;
}
