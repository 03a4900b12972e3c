#include "tests/views/web_fixture.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "drivers/registry.h"
#include "tests/support/process.h"

enum { PATIENCE_MS = 30000 };

struct web_fixture web;

static void report_status(struct driver_host *calls, struct daemon_status *status)
{
	(void)calls;
	*status = (struct daemon_status){
		.clients = 3,
		.driver_count = 2,
		.drivers = { { "hd44780", true, false, { 7, 2, UINT64_C(5000000000), 1 } },
			     { "odd\"name\\", false, true, { 0 } } },
	};
}

int web_set_up(void **state)
{
	(void)state;
	signal(SIGPIPE, SIG_IGN);
	web.loop = event_base_new();
	web.port = peer_free_port();
	test_log_start();
	return 0;
}

int web_tear_down(void **state)
{
	(void)state;
	fake_host_destroy(&web.host);
	event_base_free(web.loop);
	return 0;
}

int web_start(const char *keys)
{
	char *config = xasprintf("[web]\nPort=%d\n%s", web.port, keys);
	const int created = fake_host_create(&web.host, &web_driver, config);

	free(config);
	web.host.calls.loop = web.loop;
	web.host.calls.status = report_status;
	web.host.counters[COUNTER_FAULTS] = 4;
	return created < 0 ? -1 : fake_host_open(&web.host);
}

void web_turn_loop(void)
{
	event_base_loop(web.loop, EVLOOP_NONBLOCK);
}

int web_dial(void)
{
	struct peer peer;

	peer_connect(&peer, web.port);
	return peer.fd;
}

const char *web_receive(int fd, const char *end)
{
	size_t used = 0;

	for (int waited = 0; waited < PATIENCE_MS;) {
		web.received[used] = '\0';
		if (end && used >= strlen(end) &&
		    strcmp(web.received + used - strlen(end), end) == 0)
			return web.received;
		web_turn_loop();
		if (poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 1) == 0) {
			waited++;
			continue;
		}

		const ssize_t got = read(fd, web.received + used, sizeof(web.received) - 1 - used);

		if (got <= 0 && !end)
			return web.received;
		assert_true(got > 0);
		used += (size_t)got;
	}
	fail_msg("no end to \"%.200s\"", web.received);
	return web.received;
}

const char *web_ask(const char *request, const char *headers, const char *body)
{
	const int fd = web_dial();

	dprintf(fd, "%s HTTP/1.1\r\n%sContent-Length: %zu\r\n\r\n%s", request, headers,
		strlen(body), body);
	web_receive(fd, NULL);
	close(fd);
	return web.received;
}

long web_status_of(const char *request, const char *headers, const char *body)
{
	return strtol(web_ask(request, headers, body) + strlen("HTTP/1.1 "), NULL, 10);
}
