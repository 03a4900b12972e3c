#include "daemon/test_pattern.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "common/util.h"
#include "daemon/protocol/lines.h"
#include "daemon/render/render.h"

static void ignore_reply(void *context, const char *line, size_t length)
{
	(void)context;
	(void)line;
	(void)length;
}

static __attribute__((format(printf, 2, 3))) void send_line(struct session *session,
							    const char *format, ...)
{
	char line[2 * FRAME_MAX_COLS];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	lines_feed(session, line, strlen(line) + 1);
}

static void add_rulers(struct session *session, struct size size)
{
	char ruler[FRAME_MAX_COLS + 1] = "";

	for (int row = 1; row <= size.rows; row++) {
		for (int col = 0; col < size.cols; col++)
			ruler[col] = (char)((row % 2 ? 'A' : 'a') + (col + 25) % 26);
		ruler[0] = ruler[size.cols - 1] = (char)('0' + row % 10);
		send_line(session, "widget_add size %d string", row);
		send_line(session, "widget_set size %d 1 %d %s", row, row, ruler);
	}
}

/* Each of these has a different code, or none, in each of the three ROMs. */
static void add_rom_sample(struct session *session, struct size size)
{
	send_line(session, "widget_add rom signs string");
	send_line(session, "widget_set rom signs 1 %d \\\\~█→", min_int(2, size.rows));
	send_line(session, "widget_add rom letters string");
	send_line(session, "widget_set rom letters 1 1 °µäöüΩЖЯ");
}

static void add_ramp(struct session *session, struct size size)
{
	send_line(session, "screen_set ramp -backlight blink");
	for (int col = 1; col <= size.cols; col++) {
		send_line(session, "widget_add ramp %d vbar", col);
		send_line(session, "widget_set ramp %d %d %d %d", col, col, size.rows,
			  (col * size.rows * CELL_HEIGHT + size.cols - 1) / size.cols);
	}
}

static const struct {
	const char *id;
	void (*add)(struct session *session, struct size size);
	const char *advice;
} pages[] = {
	{ "size", add_rulers,
	  "Each row begins and ends with its number. If rows are cut, missing or out of order, Size is\n"
	  "wrong. If the glass is blank or all blocks, turn the contrast, and then check the wiring.\n"
	  "Wrong letters mean swapped or loose data lines." },
	{ "rom", add_rom_sample,
	  "If other signs show here, the panel has another ROM: try CharMap=a00, a02 and cyrillic." },
	{ "ramp", add_ramp,
	  "The backlight is lit, with a short blink every two seconds. If it is the other way round,\n"
	  "change BacklightInvert." },
};

static void print_page(struct model *model, const char *advice, FILE *out)
{
	struct frame *frame = frame_new(model->env.size.cols, model->env.size.rows);
	char text[FRAME_ROW_TEXT_SIZE];

	model_advance(model);
	render(model, frame);
	for (int row = 0; row < frame->rows; row++)
		fprintf(out, "    |%s|\n", frame_row_text(frame, row, text));
	fprintf(out, "%s\n\n", advice);
	free(frame);
}

void test_pattern_start(struct session *session, struct shared_state *shared, FILE *out)
{
	struct model *model = shared->model;

	shared->health->testing = true;
	model->env.settings.auto_rotate = true;
	model->env.settings.heartbeat = FORCED_OFF;
	model->env.settings.backlight = LEFT_OPEN;
	model->env.settings.backlight_timeout = 0;
	model->env.settings.night_from = model->env.settings.night_until = 0;
	session_start(session, shared, (struct line_writer){ ignore_reply, NULL }, "pattern");
	send_line(session, "hello");
	send_line(session, "client_set -charset utf-8");
	fputs("The panel should show these pages in turn. Ctrl-C ends the test with a report.\n\n",
	      out);
	for (size_t i = 0; i < COUNT_OF(pages); i++) {
		send_line(session, "screen_add %s", pages[i].id);
		send_line(session, "screen_set %s -priority foreground", pages[i].id);
		pages[i].add(session, model->env.size);
		schedule_prefer(&model->schedule,
				index_find(&session->client.screens, pages[i].id));
		print_page(model, pages[i].advice, out);
	}
	schedule_step(&model->schedule, true);
}
