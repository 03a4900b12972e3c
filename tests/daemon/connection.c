/* Connections over loopback, in a loop of the test's own: slow, deaf and vanished clients. */
#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/limits.h"
#include "daemon/loop.h"
#include "daemon/net/connection.h"
#include "daemon/net/socket_state.h"
#include "tests/support/test.h"

#define PATIENCE (30 * SECOND)

static struct settings settings;
static struct health health = { .lock = PTHREAD_MUTEX_INITIALIZER };
static struct shared_state shared;
static struct connection_pool pool;

static void ignore(evutil_socket_t fd, short what, void *argument)
{
	(void)fd, (void)what, (void)argument;
}

static int set_up(void **state)
{
	struct error err;

	(void)state;
	assert_int_equal(settings_read(&settings, test_config(""), &err), 0);
	shared = (struct shared_state){ .health = &health };
	shared.model = model_new(&settings, (struct size){ 128, 32 }, (struct encoding){ 0 }, 0);
	pool = (struct connection_pool){ .loop = loop_new(),
					 .shared = &shared,
					 .silence_limit = 100 * MILLISECOND };
	pool.on_change = evtimer_new(pool.loop, ignore, NULL);
	test_log_start();
	return 0;
}

static int tear_down(void **state)
{
	(void)state;
	connection_close_all(&pool);
	assert_int_equal(pool.backlog_bytes, 0);
	event_free(pool.on_change);
	event_base_free(pool.loop);
	model_free(shared.model);
	config_release(settings.config);
	return 0;
}

static void run_for(int64_t time)
{
	const struct timeval delay = clock_timeval(time);

	event_base_loopexit(pool.loop, &delay);
	event_base_dispatch(pool.loop);
}

/* The client's end comes first. */
static void make_pair(int family, int fds[2])
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t length = sizeof(address);
	const int small = 8192;

	if (family == AF_UNIX) {
		assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, fds), 0);
	} else {
		const int listening = socket(AF_INET, SOCK_STREAM, 0);

		assert_int_equal(bind(listening, (struct sockaddr *)&address, length), 0);
		assert_int_equal(listen(listening, 1), 0);
		assert_int_equal(getsockname(listening, (struct sockaddr *)&address, &length), 0);
		fds[0] = socket(AF_INET, SOCK_STREAM, 0);
		assert_int_equal(connect(fds[0], (struct sockaddr *)&address, length), 0);
		fds[1] = accept(listening, NULL, NULL);
		close(listening);
	}
	setsockopt(fds[1], SOL_SOCKET, SO_SNDBUF, &small, sizeof(small));
	fcntl(fds[1], F_SETFL, O_NONBLOCK);
}

static int connect_client(int family, bool remote)
{
	int fds[2];

	make_pair(family, fds);
	connection_open(&pool, fds[1], "test", remote);
	return fds[0];
}

static void send_times(int fd, const char *line, size_t times)
{
	char *text = xcalloc(times + 1, strlen(line));

	for (char *end = text; times > 0; times--)
		end = stpcpy(end, line);
	assert_int_equal(write(fd, text, strlen(text)), strlen(text));
	free(text);
}

/* Appends what has come, up to `most` bytes. Returns false at the end. */
static bool receive(int fd, FILE *into, size_t most)
{
	static char bytes[65536];
	const ssize_t got = recv(fd, bytes, most, MSG_DONTWAIT);

	if (got > 0)
		fwrite(bytes, 1, (size_t)got, into);
	return got != 0;
}

static int count(const char *text, const char *line)
{
	int found = 0;

	for (; *text; text += strcspn(text, "\n") + 1)
		found += strncmp(text, line, strlen(line)) == 0;
	return found;
}

/* Receives all the rest and closes both. */
static void finish(int fd, FILE *into)
{
	const int64_t deadline = clock_now() + PATIENCE;

	shutdown(fd, SHUT_WR);
	while (receive(fd, into, 65536)) {
		assert_true(clock_now() < deadline);
		event_base_loop(pool.loop, EVLOOP_NONBLOCK | EVLOOP_ONCE);
	}
	fclose(into);
	close(fd);
}

TEST(a_slow_but_steady_reader_loses_nothing)
{
	enum { ASKED = 400, CLIENTS = 2 };
	const int fds[CLIENTS] = { connect_client(AF_INET, false), connect_client(AF_UNIX, false) };
	char *texts[CLIENTS];
	size_t lengths[CLIENTS];
	FILE *replies[CLIENTS];

	for (int i = 0; i < CLIENTS; i++) {
		replies[i] = open_memstream(&texts[i], &lengths[i]);
		send_times(fds[i], "dump\n", ASKED);
	}
	/* For longer than a client may read nothing, and too little to make room in any buffer. */
	for (int step = 0; step < 40; step++) {
		run_for(50 * MILLISECOND);
		for (int i = 0; i < CLIENTS; i++)
			receive(fds[i], replies[i], 10);
	}
	assert_true(shared.commands < CLIENTS * (uint64_t)ASKED);
	for (int step = 0; step < 1000; step++) {
		event_base_loop(pool.loop, EVLOOP_NONBLOCK | EVLOOP_ONCE);
		for (int i = 0; i < CLIENTS; i++)
			receive(fds[i], replies[i], 65536);
	}
	for (int i = 0; i < CLIENTS; i++) {
		finish(fds[i], replies[i]);
		assert_int_equal(count(texts[i], "success"), ASKED);
		free(texts[i]);
	}
}

TEST(a_list_without_room_comes_in_parts)
{
	const int fd = connect_client(AF_UNIX, false);
	char *text;
	size_t length;
	FILE *replies = open_memstream(&text, &length);

	dprintf(fd, "hello\nshow -id m text\n");
	for (int n = 0; n < 100; n++)
		dprintf(fd, "screen_add %d\n", n);
	/* As if other clients had left all that they may unread. */
	pool.backlog_bytes += LIMIT_TOTAL_REPLIES_MIB << 20;
	dprintf(fd, "dump\nlist");
	finish(fd, replies);
	pool.backlog_bytes -= LIMIT_TOTAL_REPLIES_MIB << 20;
	assert_contains(text, "huh? too many unread replies in all\n| message \"m\"");
	assert_int_equal(count(text, "| message "), 1);
	assert_int_equal(count(text, "| client "), 1);
	assert_int_equal(count(text, "| screen "), 100);
	assert_contains(text, "| screen \"99\" info waiting\nsuccess\n");
	free(text);
}

TEST(a_client_whose_commands_wait_still_gets_its_events)
{
	const int slow = connect_client(AF_UNIX, false);
	const int other = connect_client(AF_UNIX, false);
	const struct client *client = TAILQ_FIRST(&shared.model->clients);
	char *text;
	size_t length;
	FILE *replies = open_memstream(&text, &length);

	dprintf(slow, "watch light\n");
	send_times(slow, "dump\n", 400);
	while (pool.backlog_bytes < LIMIT_CLIENT_REPLIES_MIB << 20)
		event_base_loop(pool.loop, EVLOOP_ONCE);
	for (int turn = 0; turn < 20; turn++)
		event_base_loop(pool.loop, EVLOOP_NONBLOCK | EVLOOP_ONCE);
	dprintf(other, "light off\nwatch\n");
	while (shared.watch.light)
		event_base_loop(pool.loop, EVLOOP_ONCE);

	/* They too have a bound. */
	for (int i = 0; i < 100000; i++)
		client_tell(client, "key Up");
	assert_true(pool.backlog_bytes < (LIMIT_CLIENT_REPLIES_MIB << 20) + (64 << 10));
	finish(slow, replies);
	assert_int_equal(count(text, "event light off"), 1);
	close(other);
	free(text);
}

/*
 * From here on the client's socket drops every packet for its TTL, so its side acknowledges
 * nothing. A socket filter would do that too, but some kernels allow one on TCP only to root.
 */
static void cut_power(int fd)
{
	const int highest = 255;

	assert_int_equal(setsockopt(fd, IPPROTO_IP, IP_MINTTL, &highest, sizeof(highest)), 0);
}

/* The kernel doubles its pause with each probe, so a slow start makes this many times slower. */
static void await_clients(int left)
{
	for (const int64_t deadline = clock_now() + 10 * PATIENCE; pool.count > left;) {
		assert_true(clock_now() < deadline);
		run_for(20 * MILLISECOND);
	}
}

TEST(a_machine_that_has_gone_is_dropped_and_a_deaf_client_stays)
{
	/* qemu-user passes on only the first word of TCP_INFO. */
	if (getenv("TEST_EMULATOR"))
		skip();

	const int deaf = connect_client(AF_INET, true);
	const int quiet = connect_client(AF_INET, true);
	const int deaf_and_gone = connect_client(AF_INET, true);
	const int gone = connect_client(AF_INET, true);
	const struct client *client;

	send_times(deaf, "dump\n", 100);
	send_times(deaf_and_gone, "dump\n", 100);
	while (shared.commands < 200)
		run_for(MILLISECOND);
	cut_power(deaf_and_gone);
	dprintf(gone, "hello\n");
	cut_power(gone);
	await_clients(2);
	assert_contains(test_log(), "dropped test, which no longer answers");
	assert_int_equal(pool.count, 2);
	TAILQ_FOREACH (client, &shared.model->clients, link)
		assert_in_range(client->number, 1, 2);
	assert_true(pool.backlog_bytes > 0);
	close(deaf);
	close(quiet);
	close(deaf_and_gone);
	close(gone);
}

/* Without sock_diag, as under qemu-user, only the sender's side of a socket can be seen. */
static bool kernel_shows_readers(void)
{
	int fds[2];

	make_pair(AF_INET, fds);

	const bool exact = socket_unread(fds[1]).exact;

	close(fds[0]);
	close(fds[1]);
	return exact;
}

TEST(a_client_that_reads_nothing_is_soon_served_again)
{
	const int fds[] = { connect_client(AF_INET, false), connect_client(AF_UNIX, false) };
	const int64_t deadline = clock_now() + PATIENCE / 2;

	if (!kernel_shows_readers())
		skip();
	send_times(fds[0], "dump\n", 400);
	send_times(fds[1], "dump\n", 400);
	while (shared.commands < 800) {
		assert_true(clock_now() < deadline);
		run_for(20 * MILLISECOND);
	}
	close(fds[0]);
	close(fds[1]);
}

int main(void)
{
#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
	const struct CMUnitTest tests[] = {
		CASE(a_slow_but_steady_reader_loses_nothing),
		CASE(a_client_that_reads_nothing_is_soon_served_again),
		CASE(a_list_without_room_comes_in_parts),
		CASE(a_client_whose_commands_wait_still_gets_its_events),
		CASE(a_machine_that_has_gone_is_dropped_and_a_deaf_client_stays),
	};

	signal(SIGPIPE, SIG_IGN);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
