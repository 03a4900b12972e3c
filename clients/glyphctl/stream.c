/*
 * The commands that follow standard input. They read on while glyphd is away, because the program
 * that writes to them must neither block nor die of SIGPIPE for want of a panel.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/glyphctl/exchange.h"
#include "clients/glyphctl/input.h"
#include "clients/lib/screen.h"
#include "common/alloc.h"
#include "common/clock.h"
#include "common/log.h"
#include "common/parse.h"

/* No liquid crystal could follow more. */
#define DRAW_INTERVAL (50 * MILLISECOND)
enum { READ_BYTES = 64 << 10 };

struct stream_type {
	const char *name;
	void (*take)(struct input *input, const char *bytes, size_t length);
	void (*draw)(const struct input *input, struct pane pane);
};

struct stream {
	const struct stream_type *type;
	const char *id, *seconds, *priority, *last_priority;
	struct exchange exchange;
	struct input input;
	struct screen *screen;
	struct event *readable, *redraw;
	bool has_input, ended;
};

/* A message is text alone, so a bar becomes whole blocks. */
static void flatten_bars(struct page *page)
{
	for (const struct mark *bar = page->marks; bar < page->marks + page->mark_count; bar++) {
		for (int i = 0; i < bar->value * bar->cells / FULL; i++)
			page->text[bar->row][bar->col + i] = U'█';
	}
}

static const char *text_of_row(const struct page *page, int row, char out[PAGE_TEXT_SIZE])
{
	return page->scrolling[row][0] ? page->scrolling[row] : page_row(page, row, out);
}

/* A screen goes with its connection, so the last picture is left behind as a message. */
static void leave_message(struct stream *stream, struct page *page)
{
	char still[PAGE_TEXT_SIZE];
	int rows = page->rows;

	flatten_bars(page);
	/* On a panel that shrinks later, the message would scroll on to its blank rows. */
	while (rows > 1 && !*text_of_row(page, rows - 1, still))
		rows--;
	exchange_begin_show(&stream->exchange, stream->id, stream->seconds, stream->last_priority);
	for (int row = 0; row < rows; row++)
		connection_send(stream->exchange.connection, " %s", text_of_row(page, row, still));
	connection_send(stream->exchange.connection, "\n");
}

static void draw(struct stream *stream)
{
	if (!stream->screen || !connection_server(stream->exchange.connection) ||
	    (!stream->has_input && (stream->ended || !stream->input.title)))
		return;

	const struct pane pane = screen_begin(stream->screen);

	stream->type->draw(&stream->input, pane);
	if (stream->ended) {
		leave_message(stream, pane.page);
	} else {
		screen_commit(stream->screen);
		screen_set_priority(stream->screen, stream->priority);
	}
}

static void on_redraw(evutil_socket_t fd, short what, void *arg)
{
	(void)fd, (void)what;
	draw(arg);
}

static void on_resized(void *owner)
{
	draw(owner);
}

static void on_ready(void *owner)
{
	struct stream *stream = owner;

	/* What an earlier run has left behind, if anything, would take turns with this one. */
	connection_send(stream->exchange.connection, "hide %s\n", stream->id);
	stream->exchange.excused++;
	screen_free(stream->screen);
	stream->screen = screen_new(stream->exchange.connection, stream->id);
	draw(stream);
}

static void end_input(struct stream *stream)
{
	event_del(stream->readable);
	evtimer_del(stream->redraw);
	stream->type->take(&stream->input, "\n", 1);
	stream->ended = true;
	draw(stream);
	exchange_finish(&stream->exchange);
}

static int fail_to_read(void)
{
	log_error("cannot read standard input: %s", strerror(errno));
	return EXIT_FAILURE;
}

static void on_readable(evutil_socket_t fd, short what, void *arg)
{
	const struct timeval delay = clock_timeval(DRAW_INTERVAL);
	struct stream *stream = arg;
	char bytes[READ_BYTES];
	const ssize_t length = read(fd, bytes, sizeof(bytes));

	(void)what;
	if (length > 0) {
		stream->has_input = true;
		stream->type->take(&stream->input, bytes, (size_t)length);
		if (!evtimer_pending(stream->redraw, NULL))
			evtimer_add(stream->redraw, &delay);
	} else if (length == 0) {
		end_input(stream);
	} else if (errno != EINTR && errno != EAGAIN) {
		exchange_abort(&stream->exchange, fail_to_read());
	}
}

static int follow(const struct options *options, const struct stream_type *type)
{
	struct stream stream = { .type = type,
				 .id = options->id ? options->id : type->name,
				 .seconds = options->seconds,
				 .priority = options->priority ? options->priority : "foreground",
				 .input.title = options->words[0] };
	int64_t duration;

	/* A picture that is left for good takes turns with other screens, as after `show`. */
	if (options->seconds && parse_seconds(options->seconds, &duration) && duration == 0)
		stream.last_priority = options->priority;
	else
		stream.last_priority = stream.priority;
	/* If it is closed, the next file that is opened would be taken for it. */
	if (fcntl(STDIN_FILENO, F_GETFD) < 0)
		return fail_to_read();
	exchange_open(&stream.exchange, options->endpoint, on_ready, &stream);
	stream.exchange.resized = on_resized;
	stream.redraw = xcheck(evtimer_new(stream.exchange.base, on_redraw, &stream));
	stream.readable = xcheck(event_new(stream.exchange.base, STDIN_FILENO, EV_READ | EV_PERSIST,
					   on_readable, &stream));
	event_add(stream.readable, NULL);

	const int status = exchange_run(&stream.exchange);

	event_free(stream.readable);
	event_free(stream.redraw);
	screen_free(stream.screen);
	exchange_close(&stream.exchange);
	return status;
}

int stream_tail(const struct options *options)
{
	static const struct stream_type tail = { "tail", input_take_tail, input_draw_tail };

	return follow(options, &tail);
}

int stream_progress(const struct options *options)
{
	static const struct stream_type progress = { "progress", input_take_progress,
						     input_draw_progress };

	return follow(options, &progress);
}
