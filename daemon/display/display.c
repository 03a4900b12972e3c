#include "daemon/display/display.h"

#include <errno.h>
#include <event2/event.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/display/worker.h"
#include "drivers/registry.h"

#define FAREWELL_TIME (2 * SECOND)

struct worker_set {
	struct worker *workers[STATUS_MAX_DRIVERS];
	int count;
};

struct display {
	struct worker_set active;
	/* Stopped, but perhaps still holding a device: no new worker starts before they go. */
	struct worker_set stopping;
	struct health health;
	struct frame *shown; /* NULL if the next frame is news, whatever it holds */
	int notice_pipe[2];
	struct event *notices;
	struct event *on_health; /* borrowed, or NULL */
	display_key_handler *on_key;
	void *context;
};

static bool has_worker(const struct worker_set *set, const struct worker *worker)
{
	for (int i = 0; i < set->count; i++)
		if (set->workers[i] == worker)
			return true;
	return false;
}

static const struct panel *first_panel(const struct worker_set *set)
{
	static const struct panel usual = { .size = { 20, 4 } };

	for (int i = 0; i < set->count; i++)
		if (worker_plan(set->workers[i])->ops->draw)
			return worker_panel(set->workers[i]);
	return &usual;
}

static void reap_stopped(struct display *display, int64_t deadline)
{
	struct worker_set *stopping = &display->stopping;

	for (int i = stopping->count - 1; i >= 0; i--) {
		if (worker_await_end(stopping->workers[i], deadline)) {
			worker_free(stopping->workers[i]);
			stopping->workers[i] = stopping->workers[--stopping->count];
		}
	}
}

static void post_to_all(struct display *display)
{
	for (int i = 0; display->shown && i < display->active.count; i++) {
		worker_post(display->active.workers[i], display->shown);
		if (display->stopping.count == 0)
			worker_start(display->active.workers[i]);
	}
}

static void on_notices(evutil_socket_t fd, short what, void *argument)
{
	struct display *display = argument;
	struct notice notice;

	(void)what;
	if (read(fd, &notice, sizeof(notice)) != sizeof(notice))
		return;
	if (notice.kind == NOTICE_KEY)
		display->on_key(display->context, notice.key);
	if (notice.kind == NOTICE_HEALTH && display->on_health)
		event_active(display->on_health, 0, 0);
	/* A flood of keys can crowd the notice of a worker's end out of the pipe. */
	if (notice.kind != NOTICE_KEY || display->stopping.count > 0) {
		reap_stopped(display, 0);
		post_to_all(display);
	}
}

struct display *display_new(struct event_base *loop, display_key_handler *on_key, void *context,
			    struct error *err)
{
	struct display *display = xcalloc(1, sizeof(*display));

	if (pipe2(display->notice_pipe, O_CLOEXEC | O_NONBLOCK) < 0) {
		error_format(err, "cannot make a pipe: %s", strerror(errno));
		free(display);
		return NULL;
	}
	pthread_mutex_init(&display->health.lock, NULL);
	display->on_key = on_key;
	display->context = context;
	display->notices = xcheck(event_new(loop, display->notice_pipe[0], EV_READ | EV_PERSIST,
					    on_notices, display));
	event_add(display->notices, NULL);
	return display;
}

void display_on_health(struct display *display, struct event *event)
{
	display->on_health = event;
}

static void replace_workers(struct display *display, const struct worker_set *next)
{
	const struct worker_set old = display->active;

	pthread_mutex_lock(&display->health.lock);
	display->health.driver_count = next->count;
	for (int i = 0; i < next->count; i++)
		display->health.drivers[i] = worker_state(next->workers[i]);
	pthread_mutex_unlock(&display->health.lock);

	display->active = *next;
	for (int i = 0; i < old.count; i++) {
		if (has_worker(next, old.workers[i]))
			continue;
		worker_stop(old.workers[i]);
		/* There is room: no worker starts while any stops, so at most one set runs. */
		if (worker_await_end(old.workers[i], 0))
			worker_free(old.workers[i]);
		else
			display->stopping.workers[display->stopping.count++] = old.workers[i];
	}
	free(display->shown);
	display->shown = NULL;
}

void display_free(struct display *display)
{
	replace_workers(display, &(struct worker_set){ 0 });
	reap_stopped(display, clock_now() + FAREWELL_TIME);
	event_free(display->notices);
	if (display->stopping.count > 0) {
		log_warning("%s: still busy, and left as it is",
			    worker_plan(display->stopping.workers[0])->section);
		return;
	}
	close(display->notice_pipe[0]);
	close(display->notice_pipe[1]);
	pthread_mutex_destroy(&display->health.lock);
	free(display);
}

/* As in LCDd, File= lets a section have any name, so that one driver can serve twice. */
static const struct driver_ops *find_ops(const struct settings *settings, const char *section,
					 struct error *err)
{
	const struct config *config = settings->config;
	const struct config_entry *source = config_next(config, section, "File", NULL);
	char *name = xstrdup(source ? source->value : section);
	char *extension = strrchr(name, '.');

	if (extension && strcmp(extension, ".so") == 0)
		*extension = '\0';

	const struct driver_ops *ops = registry_find(name, settings->driver_path, err);

	free(name);
	for (const struct config_entry *e = NULL;
	     !source && (e = config_next(config, "server", "Driver", e));)
		source = e->value == section ? e : NULL;
	if (!ops && source)
		config_blame_entry(config, source, err);
	return ops;
}

static struct worker *find_unchanged(const struct worker_set *set, const struct worker_plan *plan)
{
	for (int i = 0; i < set->count; i++) {
		const struct worker_plan *old = worker_plan(set->workers[i]);

		if (old->ops == plan->ops && strcasecmp(old->section, plan->section) == 0 &&
		    old->size.cols == plan->size.cols && old->size.rows == plan->size.rows &&
		    config_same_section(old->config, plan->config, plan->section))
			return set->workers[i];
	}
	return NULL;
}

static bool has_section(const struct worker_set *set, const char *section)
{
	for (int i = 0; i < set->count; i++)
		if (strcasecmp(worker_plan(set->workers[i])->section, section) == 0)
			return true;
	return false;
}

/* Without root, a device that is let go may never be had again, and a new one never at all. */
static int check_newcomers(const struct worker_set *active, const struct worker_set *next,
			   struct error *err)
{
	for (int i = 0; active->count > 0 && i < next->count; i++) {
		const char *section = worker_plan(next->workers[i])->section;

		if (!has_worker(active, next->workers[i]) &&
		    worker_check_access(next->workers[i], err) < 0)
			return error_set(err, "[%s] can %s only with a restart: %s", section,
					 has_section(active, section) ? "change" : "be added",
					 err->text);
	}
	return 0;
}

static bool has_display(const struct worker_set *set)
{
	for (int i = 0; i < set->count; i++)
		if (worker_plan(set->workers[i])->ops->draw)
			return true;
	return false;
}

int display_configure(struct display *display, const struct settings *settings, struct error *err)
{
	struct worker_set next = { 0 };
	struct error lacking[STATUS_MAX_DRIVERS];
	int lacking_count = 0;

	for (int i = 0; i < settings->driver_count; i++) {
		const struct worker_plan plan = {
			.ops = find_ops(settings, settings->drivers[i], err),
			.config = settings->config,
			.section = settings->drivers[i],
			.size = first_panel(&next)->size,
			.health = &display->health,
			.notice_fd = display->notice_pipe[1],
		};

		if (!plan.ops && config_is_lenient(settings->config)) {
			lacking[lacking_count++] = *err;
			continue;
		}

		struct worker *worker = find_unchanged(&display->active, &plan);

		if (!worker && plan.ops)
			worker = worker_new(&plan, err);
		if (!worker)
			goto free_new_workers;
		next.workers[next.count++] = worker;
	}
	if (lacking_count > 0 && !has_display(&next)) {
		*err = lacking[0];
		goto free_new_workers;
	}
	if (check_newcomers(&display->active, &next, err) < 0)
		goto free_new_workers;
	for (int i = 0; i < lacking_count; i++)
		log_warning("%s; starting without it", lacking[i].text);
	replace_workers(display, &next);
	return 0;

free_new_workers:
	for (int i = 0; i < next.count; i++)
		if (!has_worker(&display->active, next.workers[i]))
			worker_free(next.workers[i]);
	return -1;
}

void display_acquire(struct display *display)
{
	for (int i = 0; i < display->active.count; i++)
		worker_acquire(display->active.workers[i]);
}

void display_show(struct display *display, const struct frame *frame)
{
	if (display->shown && frame_equal(display->shown, frame))
		return;
	if (!display->shown)
		display->shown = frame_new(frame->cols, frame->rows);
	frame_copy(display->shown, frame);
	post_to_all(display);
}

const struct panel *display_panel(const struct display *display)
{
	return first_panel(&display->active);
}

struct health *display_health(struct display *display)
{
	return &display->health;
}
