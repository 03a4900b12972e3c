#include "tests/daemon/fixture.h"

#include <event2/buffer.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/util.h"
#include "daemon/model/keypress.h"
#include "daemon/protocol/lines.h"
#include "daemon/render/render.h"

struct fake_client {
	struct session session;
	struct evbuffer *input, *output; /* NULL until it connects */
};

static struct {
	struct settings settings;
	struct health health;
	struct shared_state shared;
	struct frame *frame;
	struct fake_client clients[FIXTURE_CLIENTS];
	struct fake_client *client;
	int64_t due;
	char *received;
} fixture = { .health.lock = PTHREAD_MUTEX_INITIALIZER };

static void settle(void)
{
	fixture.due = model_advance(fixture_model());
	fixture.due = min_i64(fixture.due, render(fixture_model(), fixture.frame));
	watch_report(&fixture.shared.watch, fixture_model(), &fixture.health);
	assert_true(fixture.due > fixture_model()->env.now);
}

static void close_fixture(void)
{
	for (fixture.client = fixture.clients; fixture.client < fixture.clients + FIXTURE_CLIENTS;
	     fixture.client++)
		if (fixture.client->input)
			fixture_hang_up();
	model_free(fixture_model());
	config_release(fixture.settings.config);
	free(fixture.frame);
}

void fixture_open(int cols, int rows, const char *server)
{
	char *text = xasprintf("[server]\n%s\n[server]\n%s\n", server,
			       strstr(server, "Heartbeat") ? "" : "Heartbeat=off");
	struct error err;

	if (fixture_model())
		close_fixture();
	test_log_start();
	fixture.settings = (struct settings){ 0 };
	if (settings_read(&fixture.settings, test_config(text), &err) < 0)
		fail_msg("%s", err.text);
	free(text);
	fixture.shared = (struct shared_state){
		.model = model_new(&fixture.settings, (struct size){ cols, rows },
				   (struct encoding){ CHARSET_LATIN1, false }, 1000 * SECOND),
		.health = &fixture.health,
	};
	fixture.frame = frame_new(cols, rows);
	fixture_client(0);
}

void fixture_resize(int cols, int rows)
{
	free(fixture.frame);
	fixture.frame = frame_new(cols, rows);
	model_configure(fixture_model(), &fixture.settings, (struct size){ cols, rows },
			fixture_model()->env.encoding);
	settle();
}

struct model *fixture_model(void)
{
	return fixture.shared.model;
}

static void collect(void *context, const char *line, size_t length)
{
	evbuffer_add(context, line, length);
}

void fixture_connect(int number)
{
	struct fake_client *client = fixture.client = &fixture.clients[number];

	if (client->input)
		return;
	client->input = xcheck(evbuffer_new());
	client->output = xcheck(evbuffer_new());
	session_start(&client->session, &fixture.shared,
		      (struct line_writer){ collect, client->output }, "desk");
}

void fixture_client(int number)
{
	fixture_connect(number);
	if (!fixture.client->session.greeted)
		fixture_do("hello");
}

void fixture_hang_up(void)
{
	session_end(&fixture.client->session);
	evbuffer_free(fixture.client->input);
	evbuffer_free(fixture.client->output);
	fixture.client->input = NULL;
	settle();
}

const char *fixture_received(void)
{
	const size_t length = evbuffer_get_length(fixture.client->output);

	free(fixture.received);
	fixture.received = xcalloc(length + 1, 1);
	evbuffer_remove(fixture.client->output, fixture.received, length);
	return fixture.received;
}

const char *fixture_feed(const char *bytes, size_t length)
{
	struct fake_client *client = fixture.client;

	evbuffer_add(client->input, bytes, length);
	do {
		evbuffer_drain(client->input, lines_feed(&client->session,
							 (char *)evbuffer_pullup(client->input, -1),
							 evbuffer_get_length(client->input)));
		settle();
	} while (client->session.yielding);
	return fixture_received();
}

const char *fixture_send(const char *format, ...)
{
	char *lines;
	va_list args;

	va_start(args, format);
	const int length = vasprintf(&lines, format, args);
	va_end(args);
	assert_true(length >= 0);

	const char *received = fixture_feed(lines, (size_t)length + 1);

	free(lines);
	return received;
}

const char *fixture_add_screen(const char *id, const char *options)
{
	return fixture_send(
		"screen_add %s\nwidget_add %s w string\nwidget_set %s w 1 1 %s\nscreen_set %s -name n %s",
		id, id, id, id, id, options);
}

const char *fixture_press(const char *names)
{
	char *copy = xstrdup(names);

	for (char *rest = copy; rest;) {
		keypress_route(fixture_model(), strsep(&rest, " "));
		settle();
	}
	free(copy);
	return fixture.client->input ? fixture_received() : "";
}

int fixture_wait(int64_t duration)
{
	struct model *model = fixture_model();
	const int64_t end = model->env.now + duration;
	int renders = 0;

	for (; fixture.due <= end; renders++) {
		model->env.now = fixture.due;
		settle();
	}
	model->env.now = end;
	return renders;
}

const struct frame *fixture_frame(void)
{
	return fixture.frame;
}

const char *fixture_panel(void)
{
	static char rows[FRAME_MAX_ROWS * FRAME_ROW_TEXT_SIZE];
	char *end = rows;

	for (int row = 0; row < fixture.frame->rows; row++) {
		char text[FRAME_ROW_TEXT_SIZE];

		end += sprintf(end, "%s%s", row ? "|" : "",
			       frame_row_text(fixture.frame, row, text));
		while (end > rows && end[-1] == ' ')
			*--end = '\0';
	}
	return rows;
}

const char *fixture_sequence(int steps, int64_t step)
{
	static char film[4096];
	size_t used = 0;

	for (int i = 0; i <= steps; i++) {
		fixture_wait(i ? step : 0);
		used += (size_t)snprintf(film + used, sizeof(film) - used, "%s%s", i ? "/" : "",
					 fixture_panel());
		assert_true(used < sizeof(film));
	}
	return film;
}
