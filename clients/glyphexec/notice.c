#include "clients/glyphexec/notice.h"

#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "clients/lib/screen.h"
#include "common/alloc.h"
#include "common/clock.h"
#include "common/util.h"

#define PAGE_TIME (4 * SECOND)
#define LONG_PAGE_TIME (15 * SECOND)
/* Further pages are for those who ask with a key. */
enum { PAGES_UNASKED = 3 };

struct entry {
	STAILQ_ENTRY(entry) link;
	struct outcome outcome;
};

struct notice {
	struct connection *connection;
	struct screen *screen; /* NULL until the server first answers */
	struct event *timer;
	STAILQ_HEAD(, entry) entries; /* at most one for each command; the first is on the screen */
	bool on_show;
	bool seen;	 /* the first entry has been on show */
	int first, room; /* of the lines on show */
	int turns_left;
	int64_t time_left, since; /* for this page, and when that was right */
};

int notice_draw(const struct outcome *outcome, int first, struct pane pane)
{
	const bool has_output = outcome->output.count > 0;

	if (pane.rows > 1 && !has_output) {
		pane_scroll(pane, 0, outcome->label);
		pane_scroll(pane, 1, outcome->state);
		return 1;
	}
	if (pane.rows > 1 || !has_output || outcome->failed) {
		pane_pair(pane, 0, outcome->label, outcome->state);
		pane = pane_below(pane, 1);
	}
	for (int row = 0; row < pane.rows; row++)
		pane_scroll(pane, row, lines_get(&outcome->output, first + row));
	return max_int(pane.rows, 1);
}

static void set_timer(struct notice *notice, int64_t time_left)
{
	const struct timeval timeout = clock_timeval(max_i64(time_left, 0));

	notice->time_left = time_left;
	notice->since = clock_now();
	notice->seen |= notice->on_show;
	if (notice->on_show)
		evtimer_add(notice->timer, &timeout);
	else
		evtimer_del(notice->timer);
}

static void show_from(struct notice *notice, int first)
{
	const struct outcome *outcome = &STAILQ_FIRST(&notice->entries)->outcome;

	if (!connection_server(notice->connection))
		return;
	notice->room = notice_draw(outcome, 0, screen_begin(notice->screen));
	notice->first = clamp_int(first, 0, outcome->output.count - notice->room);

	const struct pane pane = screen_begin(notice->screen);

	notice_draw(outcome, notice->first, pane);
	screen_commit(notice->screen);
	screen_set_priority(notice->screen, "alert");

	const int64_t time = PAGE_TIME + screen_scroll_time(pane.page);

	/* A line always gets to its end, but more of such length would hold the panel too long. */
	if (time > LONG_PAGE_TIME)
		notice->turns_left = min_int(notice->turns_left, 0);
	set_timer(notice, notice->turns_left < 0 ? max_i64(time, LONG_PAGE_TIME) : time);
}

static void show_first_entry(struct notice *notice)
{
	const struct entry *entry = STAILQ_FIRST(&notice->entries);

	notice->seen = false;
	notice->turns_left = PAGES_UNASKED - 1;
	evtimer_del(notice->timer);
	if (entry)
		show_from(notice, entry->outcome.failed ? LINES_MAX : 0);
	else
		screen_set_priority(notice->screen, "hidden");
}

static void drop_first_entry(struct notice *notice)
{
	struct entry *entry = STAILQ_FIRST(&notice->entries);

	STAILQ_REMOVE_HEAD(&notice->entries, link);
	free(entry);
}

static void on_timer(evutil_socket_t fd, short what, void *arg)
{
	struct notice *notice = arg;
	const int next = notice->first + notice->room;

	(void)fd, (void)what;
	if (!connection_server(notice->connection))
		return;
	if (notice->turns_left-- > 0 &&
	    next < STAILQ_FIRST(&notice->entries)->outcome.output.count) {
		show_from(notice, next);
	} else {
		drop_first_entry(notice);
		show_first_entry(notice);
	}
}

struct notice *notice_new(struct event_base *base, struct connection *connection)
{
	struct notice *notice = xcalloc(1, sizeof(*notice));

	notice->connection = connection;
	STAILQ_INIT(&notice->entries);
	notice->timer = xcheck(evtimer_new(base, on_timer, notice));
	return notice;
}

void notice_free(struct notice *notice)
{
	while (!STAILQ_EMPTY(&notice->entries))
		drop_first_entry(notice);
	screen_free(notice->screen);
	event_free(notice->timer);
	free(notice);
}

void notice_attach(struct notice *notice)
{
	screen_free(notice->screen);
	notice->screen = screen_new(notice->connection, "result");
	notice->on_show = false;
	/* A screen's keys keep no other client from reserving them, but LCDd 0.5.9 has none. */
	if (connection_server(notice->connection)->is_glyphd)
		connection_send(notice->connection, "key_add result Up Down Enter\n");
	else
		connection_send(notice->connection, "client_add_key -shared Up Down Enter\n");
	show_first_entry(notice);
}

void notice_set_on_show(struct notice *notice, bool on_show)
{
	const int64_t spent = notice->on_show ? clock_now() - notice->since : 0;

	notice->on_show = on_show;
	if (!STAILQ_EMPTY(&notice->entries))
		set_timer(notice, notice->time_left - spent);
}

void notice_redraw(struct notice *notice)
{
	if (!STAILQ_EMPTY(&notice->entries))
		show_first_entry(notice);
}

/* Only the menu starts a command, so a notice that was seen before that has been left for it. */
static bool gives_way(const struct notice *notice, const struct outcome *next)
{
	return !STAILQ_FIRST(&notice->entries)->outcome.ended ||
	       (!next->ended && notice->seen && !notice->on_show);
}

void notice_show(struct notice *notice, const struct outcome *outcome)
{
	struct entry *first = STAILQ_FIRST(&notice->entries);
	struct entry *entry = first;

	while (entry && entry->outcome.label != outcome->label)
		entry = STAILQ_NEXT(entry, link);
	if (!entry) {
		entry = xcalloc(1, sizeof(*entry));
		STAILQ_INSERT_TAIL(&notice->entries, entry, link);
	}
	entry->outcome = *outcome;
	if (first && first != entry) {
		if (!gives_way(notice, outcome))
			return;
		drop_first_entry(notice);
	}
	show_first_entry(notice);
}

void notice_press(struct notice *notice, const char *key)
{
	const int pages = (strcmp(key, "Down") == 0) - (strcmp(key, "Up") == 0);

	if (STAILQ_EMPTY(&notice->entries))
		return;
	if (pages == 0) {
		drop_first_entry(notice);
		show_first_entry(notice);
		return;
	}
	notice->turns_left = -1;
	show_from(notice, notice->first + pages * notice->room);
}
