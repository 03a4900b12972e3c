#include "clients/lib/screen.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/util.h"

#define USUAL_DURATION (4 * SECOND)

struct row {
	char *text; /* NULL until the row has a widget */
	bool scrolls;
};

/* What the server has been told. */
struct screen {
	struct connection *connection;
	struct server_info server;
	char *id;
	const char *priority;
	int frames;
	struct row rows[PAGE_MAX_ROWS];
	struct mark marks[PAGE_MAX_MARKS]; /* with the values of bars in dots */
	int mark_count;
};

static struct page page;

/* Text for LCDd is recoded, so only an id in ASCII comes back in `listen` as it was given. */
static char *ascii_id(const char *name)
{
	char *id = xcalloc(3 * strlen(name) + 1, 1);

	for (char *end = id; *name; name++) {
		if ((unsigned char)*name < 0x80)
			*end++ = *name;
		else
			end += snprintf(end, 4, "%%%02x", (unsigned char)*name);
	}
	return id;
}

struct screen *screen_new(struct connection *connection, const char *id)
{
	struct screen *screen = xcalloc(1, sizeof(*screen));

	screen->connection = connection;
	screen->server = *connection_server(connection);
	screen->id = screen->server.is_glyphd ? xstrdup(id) : ascii_id(id);
	screen->priority = "hidden";
	connection_send(connection, "screen_add %s\n", screen->id);
	connection_send(connection, "screen_set %s -priority hidden -name %s -heartbeat off\n",
			screen->id, id);
	return screen;
}

void screen_free(struct screen *screen)
{
	if (!screen)
		return;
	for (int row = 0; row < PAGE_MAX_ROWS; row++)
		free(screen->rows[row].text);
	free(screen->id);
	free(screen);
}

void screen_delete(struct screen *screen)
{
	if (screen)
		connection_send(screen->connection, "screen_del %s\n", screen->id);
	screen_free(screen);
}

bool screen_has_id(const struct screen *screen, const char *id)
{
	return screen && strcmp(screen->id, id) == 0;
}

struct pane screen_begin(const struct screen *screen)
{
	const struct server_info *now = connection_server(screen->connection);
	const struct server_info *server = now ? now : &screen->server;

	return page_start(&page, server->cols, server->rows);
}

static void delete_marks(struct screen *screen, int keep)
{
	while (screen->mark_count > keep)
		connection_send(screen->connection, "widget_del %s mark%d\n", screen->id,
				--screen->mark_count);
}

static void send_row(struct screen *screen, int index)
{
	struct connection *connection = screen->connection;
	struct row *row = &screen->rows[index];
	char still[PAGE_TEXT_SIZE];
	const bool scrolls = page.scrolling[index][0] != '\0';
	const char *text = scrolls ? page.scrolling[index] : page_row(&page, index, still);

	if (row->text && row->scrolls == scrolls && strcmp(row->text, text) == 0)
		return;
	if (!row->text || row->scrolls != scrolls) {
		/* Later widgets cover earlier ones, so the marks must be added again. */
		delete_marks(screen, 0);
		if (row->text)
			connection_send(connection, "widget_del %s row%d\n", screen->id, index);
		connection_send(connection, "widget_add %s row%d %s\n", screen->id, index,
				scrolls ? "scroller" : "string");
	}
	connection_send(connection, "widget_set %s row%d 1 %d", screen->id, index, index + 1);
	if (scrolls)
		connection_send(connection, " %d %d h %d", page.cols, index + 1,
				(int)(SCREEN_SCROLL_STEP / SCREEN_FRAME));
	connection_send(connection, " %s\n", text);
	free(row->text);
	*row = (struct row){ .text = xstrdup(text), .scrolls = scrolls };
}

/* Anything more than nothing gets a dot. */
static int to_dots(const struct screen *screen, const struct mark *bar)
{
	const int cell =
		bar->type == MARK_HBAR ? screen->server.cell_width : screen->server.cell_height;
	const int full = bar->cells * cell;
	const int dots = max_int(bar->value > 0, (bar->value * full + FULL / 2) / FULL);

	/* LCDd's text driver draws a full bar one cell too long, over the 1 of 100%. */
	return bar->type == MARK_HBAR && !screen->server.is_glyphd ? min_int(dots, full - 1) : dots;
}

static void send_mark(struct screen *screen, int index)
{
	static const char *const types[] = {
		[MARK_HBAR] = "hbar",
		[MARK_VBAR] = "vbar",
		[MARK_DIGIT] = "num",
	};
	struct mark *sent = &screen->marks[index];
	struct mark mark = page.marks[index];

	if (mark.type != MARK_DIGIT)
		mark.value = to_dots(screen, &mark);
	if (index < screen->mark_count && sent->type != mark.type)
		delete_marks(screen, index);
	if (index == screen->mark_count)
		connection_send(screen->connection, "widget_add %s mark%d %s\n", screen->id,
				screen->mark_count++, types[mark.type]);
	else if (sent->col == mark.col && sent->row == mark.row && sent->value == mark.value)
		return;
	connection_send(screen->connection, "widget_set %s mark%d %d", screen->id, index,
			mark.col + 1);
	if (mark.type != MARK_DIGIT)
		connection_send(screen->connection, " %d", mark.row + 1);
	connection_send(screen->connection, " %d\n", mark.value);
	*sent = mark;
}

/* A scroller keeps the width that it was given, and a row beyond the panel would linger. */
static void follow_size(struct screen *screen)
{
	const struct server_info *now = connection_server(screen->connection);

	if (!now || (now->cols == screen->server.cols && now->rows == screen->server.rows))
		return;
	screen->server = *now;
	for (int row = 0; row < PAGE_MAX_ROWS && screen->rows[row].text; row++) {
		connection_send(screen->connection, "widget_del %s row%d\n", screen->id, row);
		free(screen->rows[row].text);
		screen->rows[row].text = NULL;
	}
}

void screen_commit(struct screen *screen)
{
	follow_size(screen);
	for (int row = 0; row < page.rows; row++)
		send_row(screen, row);
	delete_marks(screen, page.mark_count);
	for (int i = 0; i < page.mark_count; i++)
		send_mark(screen, i);
}

int64_t screen_scroll_time(const struct page *drawn)
{
	int hidden = 0;

	for (int row = 0; row < drawn->rows; row++)
		hidden = max_int(hidden, page_width(drawn->scrolling[row]) - drawn->cols);
	return hidden * SCREEN_SCROLL_STEP;
}

void screen_set_priority(struct screen *screen, const char *priority)
{
	if (strcmp(screen->priority, priority) != 0)
		connection_send(screen->connection, "screen_set %s -priority %s\n", screen->id,
				priority);
	screen->priority = priority;
}

const char *screen_priority(const struct screen *screen)
{
	return screen->priority;
}

void screen_set_duration(struct screen *screen, int64_t duration)
{
	/* The protocol has no way back to the server's own duration, once another has been set. */
	if (duration == 0 && screen->frames == 0)
		return;

	const int frames = max_int(1, (int)((duration ? duration : USUAL_DURATION) / SCREEN_FRAME));

	if (screen->frames != frames)
		connection_send(screen->connection, "screen_set %s -duration %d\n", screen->id,
				frames);
	screen->frames = frames;
}
