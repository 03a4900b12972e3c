/* web_fixture.h: the web driver on loopback. The test turns the driver's loop while it waits. */
#ifndef GLYPHD_WEB_FIXTURE_H
#define GLYPHD_WEB_FIXTURE_H

#include "drivers/views/web/http_server.h"
#include "tests/fakedev/fake_host.h"
#include "tests/support/test.h"

#define OWN_HOST "Host: localhost:8080\r\n"
#define CASE(name) cmocka_unit_test_setup_teardown(name, web_set_up, web_tear_down)

extern struct web_fixture {
	struct fake_host host;
	struct event_base *loop;
	int port;
	char received[1 << 20]; /* by the last call that read */
} web;

int web_set_up(void **state);
int web_tear_down(void **state);

/* Creates and opens the driver, with these lines in its section. */
int web_start(const char *keys);
void web_turn_loop(void);

int web_dial(void);
/* Reads until the text ends in `end`, or if that is NULL, until the server closes. */
const char *web_receive(int fd, const char *end);
/* Each makes one request, such as "GET /", on a connection of its own. */
const char *web_ask(const char *request, const char *headers, const char *body);
long web_status_of(const char *request, const char *headers, const char *body);

#endif
