#include "drivers/relay/link.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/address.h"
#include "common/util.h"

/* With the daemon's pause between tries, a host that comes back is found within 2 s. */
#define CONNECT_TIME SECOND
/* Less than the daemon waits for a driver when it stops. */
#define ANSWER_TIME (1500 * MILLISECOND)

/* Ends each batch. Counting replies would not do, as some commands get several. */
static const char end_command[] = "noop\n";
static const char end_reply[] = "noop complete";

struct answer {
	link_reader *reader; /* NULL if only the usual replies are expected */
	void *context;
	bool complete;
};

static bool await(int fd, short events, int64_t deadline)
{
	struct pollfd wanted = { .fd = fd, .events = events };
	const int64_t left = deadline - clock_now();

	return left > 0 && poll(&wanted, 1, (int)(left / MILLISECOND) + 1) > 0;
}

static void set_option(int fd, int level, int name, int value)
{
	(void)setsockopt(fd, level, name, &value, sizeof(value));
}

/* Returns a socket, or a negated errno. */
static int connect_to(const struct addrinfo *address)
{
	const int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int failure = ETIMEDOUT;
	socklen_t size = sizeof(failure);

	if (fd < 0)
		return -errno;
	if (connect(fd, address->ai_addr, address->ai_addrlen) < 0 && errno != EINPROGRESS)
		failure = errno;
	else if (await(fd, POLLOUT, clock_now() + CONNECT_TIME))
		(void)getsockopt(fd, SOL_SOCKET, SO_ERROR, &failure, &size);
	if (failure) {
		close(fd);
		return -failure;
	}
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	/* A host that loses power closes nothing, and a still picture sends nothing. */
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, 1);
	return fd;
}

int link_open(struct link *link, const char *server, int port, struct error *err)
{
	struct addrinfo *addresses;
	const int failure = address_lookup(server, port, 0, &addresses);
	int fd = -EHOSTUNREACH;

	if (failure)
		return error_set(err, "cannot find the host: %s", gai_strerror(failure));
	for (const struct addrinfo *a = addresses; a && fd < 0; a = a->ai_next)
		fd = connect_to(a);
	freeaddrinfo(addresses);
	if (fd < 0)
		return error_set(err, "cannot connect: %s; is LCDd running there?", strerror(-fd));
	*link = (struct link){ .host = link->host, .fd = fd, .batch_limit = LINK_PACKET_SIZE };
	link->host->watch(link->host, fd);
	return 0;
}

void link_close(struct link *link)
{
	if (link->fd < 0)
		return;
	link->host->unwatch(link->host, link->fd);
	close(link->fd);
	link->fd = -1;
}

static bool begins(const char *line, const char *start)
{
	return strncmp(line, start, strlen(start)) == 0;
}

static bool is_routine(const char *line)
{
	static const char *const starts[] = { "success", "listen ", "ignore ", "menuevent ",
					      "bye" };

	for (size_t i = 0; i < COUNT_OF(starts); i++)
		if (begins(line, starts[i]))
			return true;
	return !*line;
}

static int take_line(struct link *link, char *line, struct answer *answer, struct error *err)
{
	/* The line may be quoted in an error, or name a key to a client. */
	for (char *c = line; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = '?';
	if (strcmp(line, end_reply) == 0)
		answer->complete = true;
	else if (begins(line, "key "))
		link->host->key(link->host, line + strlen("key "));
	else if (answer->reader)
		answer->reader(answer->context, line);
	else if (begins(line, "huh?"))
		snprintf(link->refusal, sizeof(link->refusal), "%.90s", line);
	else if (!is_routine(line))
		return error_set(err, "sent \"%.40s\", which is not LCDproc's protocol", line);
	return 0;
}

static int receive(struct link *link, struct answer *answer, struct error *err)
{
	const ssize_t got = recv(link->fd, link->input + link->input_length,
				 sizeof(link->input) - link->input_length, 0);
	char *line = link->input;

	if (got < 0 && errno == EAGAIN)
		return 0;
	if (got < 0)
		return error_set(err, "lost the connection: %s", strerror(errno));
	if (got == 0)
		return error_set(err, "closed the connection");
	/* LCDd holds back its next reply until this one is acknowledged. */
	set_option(link->fd, IPPROTO_TCP, TCP_QUICKACK, 1);
	link->input_length += (size_t)got;
	for (char *end; (end = memchr(line, '\n', link->input_length)); line = end + 1) {
		*end = '\0';
		link->input_length -= (size_t)(end + 1 - line);
		if (take_line(link, line, answer, err) < 0)
			return -1;
	}
	if (link->input_length == sizeof(link->input))
		return error_set(err, "sent an endless line, which is not LCDproc's protocol");
	memmove(link->input, line, link->input_length);
	return 0;
}

int link_receive(struct link *link, struct error *err)
{
	return receive(link, &(struct answer){ 0 }, err);
}

static int exchange(struct link *link, struct answer *answer, struct error *err)
{
	const int64_t deadline = clock_now() + ANSWER_TIME;
	const size_t length = link->batch_length + strlen(end_command);

	memcpy(link->batch + link->batch_length, end_command, sizeof(end_command));
	link->batch_length = 0;
	for (size_t sent = 0; !answer->complete;) {
		if (!await(link->fd, sent < length ? POLLOUT : POLLIN, deadline))
			return error_set(err, "does not answer");
		if (sent < length) {
			const ssize_t n =
				send(link->fd, link->batch + sent, length - sent, MSG_NOSIGNAL);

			if (n < 0)
				return error_set(err, "lost the connection: %s", strerror(errno));
			sent += (size_t)n;
		} else if (receive(link, answer, err) < 0) {
			return -1;
		}
	}
	link->host->count(link->host, COUNTER_BUS_BYTES, length);
	return 0;
}

static void send_batch(struct link *link)
{
	if (!link->failed && link->batch_length > 0)
		link->failed = exchange(link, &(struct answer){ 0 }, &link->fault) < 0;
	link->batch_length = 0;
}

void link_command(struct link *link, const char *format, ...)
{
	char line[LINK_LINE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	if (link->batch_length + strlen(line) + 1 + sizeof(end_command) > link->batch_limit)
		send_batch(link);
	link->batch_length += (size_t)sprintf(link->batch + link->batch_length, "%s\n", line);
}

int link_flush(struct link *link, struct error *err)
{
	send_batch(link);
	return link->failed ? error_set(err, "%s", link->fault.text) : 0;
}

int link_ask(struct link *link, const char *command, link_reader *reader, void *context,
	     struct error *err)
{
	link_command(link, "%s", command);
	return exchange(link, &(struct answer){ .reader = reader, .context = context }, err);
}
