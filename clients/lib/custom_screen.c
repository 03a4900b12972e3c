#include "clients/lib/custom_screen.h"

#include <stdlib.h>
#include <string.h>

#include "clients/lib/screen.h"
#include "common/alloc.h"
#include "common/utf8.h"
#include "common/util.h"

#define PAGE_TIME (3 * SECOND)
#define LONGEST_SCROLL (30 * SECOND)
#define REDRAW_GAP (40 * MILLISECOND)

struct custom_screen {
	const struct custom_layout *layout;
	struct connection *connection;
	struct event *timer;
	struct screen *remote; /* NULL until the connection has been ready */
	bool on_show, rotates;
	int page;
	int64_t page_start;
	int64_t changed_at, due; /* when a change was last drawn, and when the timer fires */
	bool has_change;
};

static bool is_connected(const struct custom_screen *screen)
{
	return screen->remote && connection_server(screen->connection);
}

static void wake_at(struct custom_screen *screen, int64_t due)
{
	screen->due = due;
	if (due == NEVER) {
		evtimer_del(screen->timer);
		return;
	}

	const struct timeval timeout = clock_timeval(due - clock_now());

	event_base_update_cache_time(event_get_base(screen->timer));
	evtimer_add(screen->timer, &timeout);
}

/* Draws a page without sending it. Returns how long its rows take to scroll to their ends. */
static int64_t draw(const struct custom_screen *screen, int page, int64_t now)
{
	const struct pane pane = screen_begin(screen->remote);
	int steps = 0;

	template_draw(screen->layout->rows, screen->layout->row_count, page, pane, now);
	for (int row = 0; row < pane.rows; row++)
		steps = max_int(steps, (int)utf8_length(pane.page->scrolling[row]) - pane.cols);
	/* The server rests at each end. */
	return steps ? min_i64(steps * SCREEN_SCROLL_STEP + 3 * SECOND, LONGEST_SCROLL) : 0;
}

static int64_t page_time(const struct custom_screen *screen, int page, int64_t now)
{
	const int64_t duration = screen->layout->duration;

	return max_i64(duration ? max_i64(duration, SCREEN_FRAME) : PAGE_TIME,
		       draw(screen, page, now));
}

/* Sends the page that is due, and returns when the next one is. */
static int64_t send_page(struct custom_screen *screen, int64_t now)
{
	const int pages = template_pages(screen->layout->row_count, screen_begin(screen->remote));
	const bool turning = screen->on_show && pages > 1;
	int64_t round = 0;

	if (turning && now >= screen->page_start + page_time(screen, screen->page, now)) {
		screen->page = (screen->page + 1) % pages;
		screen->page_start = now;
	}
	for (int page = 0; page < pages; page++)
		round += page_time(screen, page, now);

	const int64_t page_end = screen->page_start + page_time(screen, screen->page, now);
	const bool usual = pages == 1 && !screen->layout->duration && round == PAGE_TIME;

	draw(screen, screen->page, now);
	screen_commit(screen->remote);
	screen_set_duration(screen->remote, usual ? 0 : round);
	return turning ? page_end : NEVER;
}

static int64_t expiry_of(struct reference reference, int64_t now)
{
	return reference.value ? value_expiry(reference.value, now) : NEVER;
}

static int64_t first_expiry(const struct custom_layout *layout, int64_t now)
{
	int64_t first = NEVER;

	for (int row = 0; row < layout->row_count; row++) {
		for (int i = 0; i < layout->rows[row].count; i++) {
			const struct piece *piece = &layout->rows[row].pieces[i];

			first = min_i64(first, expiry_of(piece->reference, now));
			first = min_i64(first, expiry_of(piece->low.reference, now));
			first = min_i64(first, expiry_of(piece->high.reference, now));
		}
	}
	return first;
}

/* Of its alerts and its backgrounds, a server shows only the first. LCDd knows no other way. */
static void ask_for_turns(struct custom_screen *screen)
{
	const struct custom_layout *layout = screen->layout;

	if (screen->rotates || !connection_server(screen->connection)->is_glyphd ||
	    (strcmp(layout->priority, "alert") != 0 && strcmp(layout->priority, "background") != 0))
		return;
	connection_send(screen->connection, "screen_set %s -rotate on\n", layout->section);
	screen->rotates = true;
}

/* A screen is kept true while it awaits its turn, so that it never comes up with an old text. */
static void update(struct custom_screen *screen)
{
	const struct custom_layout *layout = screen->layout;
	const int64_t now = clock_now();
	int64_t due = NEVER;

	if (screen->has_change)
		screen->changed_at = now;
	screen->has_change = false;
	if (is_connected(screen)) {
		const bool holds = condition_holds(&layout->condition, now);

		due = expiry_of(layout->condition.subject, now);
		if (holds)
			due = min_i64(min_i64(due, send_page(screen, now)),
				      first_expiry(layout, now));
		ask_for_turns(screen);
		screen_set_priority(screen->remote, holds ? layout->priority : "hidden");
	}
	wake_at(screen, due);
}

static void start_over(struct custom_screen *screen)
{
	screen->page = 0;
	screen->page_start = clock_now();
	update(screen);
}

static void on_timer(evutil_socket_t fd, short what, void *arg)
{
	(void)fd, (void)what;
	update(arg);
}

struct custom_screen *custom_screen_new(struct event_base *base, struct connection *connection,
					const struct custom_layout *layout)
{
	struct custom_screen *screen = xcalloc(1, sizeof(*screen));

	screen->layout = layout;
	screen->connection = connection;
	screen->timer = xcheck(evtimer_new(base, on_timer, screen));
	screen->due = NEVER;
	return screen;
}

void custom_screen_free(struct custom_screen *screen)
{
	if (!screen)
		return;
	screen_delete(screen->remote);
	event_free(screen->timer);
	free(screen);
}

void custom_screen_ready(struct custom_screen *screen)
{
	screen_free(screen->remote);
	screen->remote = screen_new(screen->connection, screen->layout->section);
	screen->on_show = screen->rotates = false;
	start_over(screen);
}

void custom_screen_resized(struct custom_screen *screen)
{
	start_over(screen);
}

bool custom_screen_event(struct custom_screen *screen, const char *kind, const char *id)
{
	const bool listen = strcmp(kind, "listen") == 0;

	if ((!listen && strcmp(kind, "ignore") != 0) || !screen_has_id(screen->remote, id))
		return false;
	screen->on_show = listen;
	start_over(screen);
	return true;
}

void custom_screen_changed(struct custom_screen *screen, const struct value *value)
{
	const struct custom_layout *layout = screen->layout;

	if (screen->has_change ||
	    (value != layout->condition.subject.value && !custom_shows(layout, value)))
		return;
	screen->has_change = true;
	wake_at(screen, min_i64(screen->due, screen->changed_at + REDRAW_GAP));
}

bool custom_screen_needs(const struct custom_screen *screen, const struct value *value)
{
	if (!is_connected(screen))
		return false;
	return value == screen->layout->condition.subject.value ||
	       (screen->on_show && custom_shows(screen->layout, value));
}
