#include "daemon/net/connection.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/util.h"
#include "daemon/limits.h"
#include "daemon/loop.h"
#include "daemon/net/backlog.h"
#include "daemon/net/socket_state.h"
#include "daemon/protocol/lines.h"

/* How long a client may leave its replies unread, while it is waited for. */
#define READER_PATIENCE SECOND
#define LINGER_PATIENCE (5 * SECOND)
#define UNSEEN_READER_PATIENCE (30 * SECOND) /* where its reading shows only now and then */
#define READER_CHECK_TIME (SECOND / 4)

enum {
	TURN_BYTES = 16 * 1024, /* read from one client before the others have their turn */
	SHORT_INPUT_BYTES = 256,
	SHORT_REPLY_BYTES = 1024, /* is kept even when all clients' replies are at their limit */
	LEAST_BACKLOG_BYTES = 512,
	EVENT_BYTES = 32 * 1024, /* beyond its share, for a client that is still reading */
	/* The rest of the total is for the reply with which each client crosses its share. */
	SHARED_BACKLOG_BYTES = (LIMIT_TOTAL_REPLIES_MIB - 1) << 20,
	SHARES = SHARED_BACKLOG_BYTES / (LIMIT_CLIENT_REPLIES_MIB << 20),
};

_Static_assert((int)TURN_BYTES <= (int)LIMIT_LINE_BYTES, "held input fits a line's buffer");

enum write_state {
	WRITE_IDLE,
	WRITE_DUE,     /* a flush will come in this pass of the loop */
	WRITE_BLOCKED, /* waiting for the client to read */
	WRITE_BROKEN,  /* it has closed, though what it sent before that still counts */
};

struct connection {
	struct connection_pool *pool;
	struct session session;
	bool lingering; /* the session has ended, and only replies remain */
	int fd;
	struct event *readable, *writable, *timer;
	struct event *silence_check; /* for a client on another machine */
	struct backlog output;
	enum write_state write_state;
	bool in_turn;	   /* its own commands are being run */
	bool paused;	   /* its commands wait until it has read some replies */
	int64_t written;   /* bytes, since it connected */
	int64_t read_mark; /* changes when it reads */
	int64_t last_read;
	char *held; /* input that the session has not used yet */
	size_t held_length;
	LIST_ENTRY(connection) link;
};

static void end_session(struct connection *connection)
{
	log_info("client %" PRIu64 " left", connection->session.client.number);
	session_end(&connection->session);
	connection->lingering = true;
	event_active(connection->pool->on_change, 0, 0);
}

static void free_parts(struct connection *connection)
{
	struct event *const events[] = { connection->readable, connection->writable,
					 connection->timer, connection->silence_check };

	for (size_t i = 0; i < COUNT_OF(events); i++)
		if (events[i])
			event_free(events[i]);
	backlog_clear(&connection->output);
	free(connection->held);
	free(connection);
}

static void close_connection(struct connection *connection)
{
	const int fd = connection->fd;

	if (!connection->lingering)
		end_session(connection);
	LIST_REMOVE(connection, link);
	connection->pool->count--;
	free_parts(connection);
	close(fd);
}

static void flush(struct connection *connection)
{
	if (connection->write_state == WRITE_BROKEN)
		return;

	const ssize_t written = backlog_write(&connection->output, connection->fd);

	connection->written += max_i64(written, 0);
	if (written < 0) {
		backlog_clear(&connection->output);
		connection->write_state = WRITE_BROKEN;
	} else if (connection->output.length > 0) {
		event_add(connection->writable, NULL);
		connection->write_state = WRITE_BLOCKED;
	} else {
		connection->write_state = WRITE_IDLE;
	}
}

/* A client may have a share of what the others leave, so there is always some left. */
static int64_t share_left(const struct connection *connection)
{
	const int64_t own = (int64_t)connection->output.length;
	const int64_t others = (int64_t)connection->pool->backlog_bytes - own;

	return max_i64((SHARED_BACKLOG_BYTES - others) / SHARES, LEAST_BACKLOG_BYTES) - own;
}

static size_t backlog_room(void *context)
{
	return (size_t)max_i64(share_left(context), 0);
}

/* A paused client has filled its share, though it may well be reading. */
static bool has_room_for_event(const struct connection *connection)
{
	if (connection->paused && connection->pool->backlog_bytes < LIMIT_TOTAL_REPLIES_MIB << 20)
		return share_left(connection) + EVENT_BYTES > 0;
	return share_left(connection) > 0;
}

static bool has_memory_for(const struct connection *connection, size_t length)
{
	/* The parts of a list are cut to the room that there is. */
	return length <= SHORT_REPLY_BYTES ||
	       connection->pool->backlog_bytes + length <= LIMIT_TOTAL_REPLIES_MIB << 20;
}

static void write_line(void *context, const char *line, size_t length)
{
	struct connection *connection = context;
	struct session *session = &connection->session;
	const bool must_keep = connection->in_turn && (!session->deaf || session->list.unfinished);

	if (connection->write_state == WRITE_BROKEN ||
	    (!must_keep && !has_room_for_event(connection)))
		return;
	if (!has_memory_for(connection, length) ||
	    !backlog_add(&connection->output, line, length)) {
		/* A long reply, unlike an event, is waited for. */
		if (must_keep && *line == '|')
			session_refuse(session,
				       &(struct error){ "too many unread replies in all" });
		return;
	}
	if (connection->write_state != WRITE_BLOCKED && !backlog_room(connection))
		flush(connection);
	if (must_keep && !session->deaf && !backlog_room(connection))
		session->yielding = true;
	if (connection->write_state == WRITE_IDLE) {
		connection->write_state = WRITE_DUE;
		event_active(connection->writable, EV_WRITE, 0);
	}
}

static void await_reader(struct connection *connection)
{
	connection->last_read = clock_now();
	event_del(connection->readable);
	loop_set_timer(connection->timer, connection->last_read + READER_CHECK_TIME);
}

/* The socket becomes writable only after many bytes, so a slow reader has to be looked for. */
static bool is_still_reading(struct connection *connection, int64_t patience)
{
	const struct unread unread = socket_unread(connection->fd);
	const int64_t now = clock_now();

	if (connection->read_mark != connection->written - unread.bytes)
		connection->last_read = now;
	connection->read_mark = connection->written - unread.bytes;
	if (now - connection->last_read >= (unread.exact ? patience : UNSEEN_READER_PATIENCE))
		return false;
	loop_set_timer(connection->timer, now + READER_CHECK_TIME);
	return true;
}

/* Arranges the next turn of a session that is yielding. */
static void pace(struct connection *connection)
{
	connection->paused = !connection->session.deaf && !backlog_room(connection);
	if (connection->paused) {
		await_reader(connection);
	} else {
		event_add(connection->readable, NULL);
		loop_set_timer(connection->timer, 0);
	}
}

static void on_writable(evutil_socket_t fd, short what, void *argument)
{
	struct connection *connection = argument;

	(void)fd;
	(void)what;
	flush(connection);
	connection->session.deaf = false;
	if (connection->lingering && connection->write_state != WRITE_BLOCKED)
		close_connection(connection);
	else if (connection->paused)
		pace(connection);
}

static void linger(struct connection *connection)
{
	end_session(connection);
	await_reader(connection);
	if (connection->write_state != WRITE_BLOCKED)
		close_connection(connection);
}

/* In one of two sizes, so that whatever clients send, a freed buffer fits the next. */
static bool hold(struct connection *connection, const char *bytes, size_t length)
{
	const size_t size = length <= SHORT_INPUT_BYTES ? SHORT_INPUT_BYTES : LIMIT_LINE_BYTES;

	free(connection->held);
	connection->held = length && length <= size ? malloc(size) : NULL;
	connection->held_length = connection->held ? length : 0;
	if (connection->held)
		memcpy(connection->held, bytes, length);
	return connection->held_length == length;
}

static void take_turn(struct connection *connection)
{
	struct session *session = &connection->session;
	char bytes[LIMIT_LINE_BYTES + TURN_BYTES];
	size_t length = connection->held_length;
	bool at_end = false;

	if (length)
		memcpy(bytes, connection->held, length);
	if (!session->yielding) {
		const ssize_t got = read(connection->fd, bytes + length, TURN_BYTES);

		if (got < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		at_end = got <= 0;
		/* The end of input also ends a command. */
		if (at_end)
			bytes[length++] = '\n';
		else
			length += (size_t)got;
	}
	if (connection->write_state == WRITE_IDLE)
		connection->write_state = WRITE_DUE;
	connection->pool->shared->model->env.now = clock_now();

	connection->in_turn = true;

	const size_t used = lines_feed(session, bytes, length);

	connection->in_turn = false;
	if (connection->write_state == WRITE_DUE)
		flush(connection);
	event_active(connection->pool->on_change, 0, 0);
	/* After the rest of a list, the end of input is read again. */
	if ((at_end && !session->list.unfinished) || session->over ||
	    !hold(connection, bytes + used, length - used))
		linger(connection);
	else if (session->yielding)
		pace(connection);
}

static void on_readable_or_timer(evutil_socket_t fd, short what, void *argument)
{
	struct connection *connection = argument;

	(void)fd;
	(void)what;
	if (connection->lingering) {
		if (!is_still_reading(connection, LINGER_PATIENCE))
			close_connection(connection);
	} else if (connection->paused) {
		connection->session.deaf = !is_still_reading(connection, READER_PATIENCE);
		if (connection->session.deaf)
			pace(connection);
	} else {
		take_turn(connection);
	}
}

static void on_silence_check(evutil_socket_t fd, short what, void *argument)
{
	static const struct linger discard = { .l_onoff = 1 };
	struct connection *connection = argument;
	const int64_t limit = connection->pool->silence_limit;

	(void)fd;
	(void)what;
	if (socket_silence(connection->fd) < limit) {
		loop_set_timer(connection->silence_check, clock_now() + limit / 6);
		return;
	}
	log_notice("dropped %s, which no longer answers", connection->session.client.address);
	setsockopt(connection->fd, SOL_SOCKET, SO_LINGER, &discard, sizeof(discard));
	close_connection(connection);
}

void connection_refuse(int fd, const char *address, const char *reason)
{
	log_warning("refused %s: %s", address, reason);
	dprintf(fd, "huh? %s\n", reason);
	close(fd);
}

static struct connection *make_parts(struct event_base *loop, int fd)
{
	struct connection *c = calloc(1, sizeof(*c));

	if (!c)
		return NULL;
	c->fd = fd;
	c->readable = event_new(loop, fd, EV_READ | EV_PERSIST, on_readable_or_timer, c);
	c->writable = event_new(loop, fd, EV_WRITE, on_writable, c);
	c->timer = evtimer_new(loop, on_readable_or_timer, c);
	c->silence_check = evtimer_new(loop, on_silence_check, c);
	if (c->readable && c->writable && c->timer && c->silence_check &&
	    event_add(c->readable, NULL) == 0)
		return c;
	free_parts(c);
	return NULL;
}

void connection_open(struct connection_pool *pool, int fd, const char *address, bool remote)
{
	struct connection *connection =
		pool->count < LIMIT_CLIENTS ? make_parts(pool->loop, fd) : NULL;
	struct error err = { "the server is out of memory" };

	if (!connection) {
		if (pool->count == LIMIT_CLIENTS)
			error_format(&err, "too many clients: the limit is %d", LIMIT_CLIENTS);
		connection_refuse(fd, address, err.text);
		return;
	}
	connection->pool = pool;
	connection->output.total = &pool->backlog_bytes;
	LIST_INSERT_HEAD(&pool->connections, connection, link);
	pool->count++;
	session_start(&connection->session, pool->shared,
		      (struct line_writer){ write_line, connection }, address);
	connection->session.room = backlog_room;
	if (remote) {
		/* A machine that loses power must not leave its screens up for ever. */
		socket_start_probing(fd);
		loop_set_timer(connection->silence_check, clock_now() + pool->silence_limit);
	}
	log_info("client %" PRIu64 " connected from %s", connection->session.client.number,
		 address);
	event_active(pool->on_change, 0, 0);
}

void connection_close_all(struct connection_pool *pool)
{
	for (struct connection *next, *at = LIST_FIRST(&pool->connections); at; at = next) {
		next = LIST_NEXT(at, link);
		close_connection(at);
	}
}
