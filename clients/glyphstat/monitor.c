#include "clients/glyphstat/monitor.h"

#include <stdlib.h>
#include <string.h>

#include "clients/glyphstat/screen_state.h"
#include "clients/glyphstat/templates.h"
#include "clients/lib/job.h"
#include "clients/lib/screen.h"
#include "common/alloc.h"
#include "common/clock.h"
#include "common/log.h"
#include "common/util.h"

/* The latest result of an exec screen's command. */
struct exec_state {
	const struct command *command;
	struct job *job;
	int64_t due;
	struct lines output;
	char *failure;
};

struct screen_entry {
	struct monitor *monitor;
	const char *id;
	int place; /* in the settings' list of screens; past its end if it is not there */
	struct screen_state state;
	struct screen *screen;	   /* NULL until it has had cause to appear on this connection */
	struct exec_state *result; /* NULL but for an exec screen */
	int64_t drawn_at;	   /* a time of day */
};

struct monitor {
	const struct settings *settings;
	struct connection *connection;
	char *host; /* which the connection borrows for longer than the settings last */
	struct sampler *sampler;
	struct templates *templates;
	struct event *timer;
	struct screen_entry entries[MAX_CHOSEN];
	struct screen_entry *end; /* past the last that is in use */
};

static int64_t time_of_day(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec * SECOND + now.tv_nsec;
}

static void draw(struct screen_entry *entry, int64_t now)
{
	struct monitor *monitor = entry->monitor;
	const struct exec_state *result = entry->result;

	entry->drawn_at = time_of_day();

	struct layout_input input = { .machine = &monitor->sampler->machine,
				      .style = &monitor->settings->style,
				      .time = (time_t)(entry->drawn_at / SECOND) };

	if (result)
		input.exec = (struct exec_output){ result->command->title, result->failure,
						   &result->output };
	sampler_refresh(monitor->sampler, entry->state.type->sources, now);
	screen_state_draw(&entry->state, input, screen_begin(entry->screen), now);
	screen_commit(entry->screen);
	screen_set_duration(entry->screen, screen_state_duration(&entry->state));
}

static unsigned int background_of(struct monitor *monitor)
{
	unsigned int sources = 0;

	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++)
		sources |= screen_state_sources(&entry->state);
	return sources;
}

/* How long until the first beat of the time of day that is at least `wait` away. */
static int64_t until_beat(int64_t wait, int64_t beat)
{
	wait = max_i64(wait, 0);
	return wait + beat - (time_of_day() + wait) % beat;
}

/* Wakes on a beat, so that clocks tick on time and all work shares a wake-up. */
static void schedule(struct monitor *monitor)
{
	const int64_t interval = monitor->settings->sampling.interval;
	const int64_t duration = monitor->settings->duration;
	/* With beats a whole page apart, a wake-up that is slightly late would skip a page. */
	const int64_t page = duration ? max_i64(duration, SCREEN_FRAME) : NEVER;
	const int64_t beat = min_i64(page / 2, SECOND);
	int64_t due = sampler_due(monitor->sampler, background_of(monitor));
	const int64_t sample_due = templates_sample_due(monitor->templates);
	int64_t wait = sample_due == NEVER ? NEVER : until_beat(sample_due - clock_now(), interval);

	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++) {
		due = min_i64(due, screen_state_page_end(&entry->state));
		due = min_i64(due, screen_state_alert_end(&entry->state));
		if (entry->state.on_show)
			wait = until_beat(0, interval);
	}
	if (due != NEVER)
		wait = min_i64(wait, until_beat(due - clock_now(), beat));
	if (wait == NEVER) {
		evtimer_del(monitor->timer);
		return;
	}

	const struct timeval timeout = clock_timeval(wait);

	event_base_update_cache_time(event_get_base(monitor->timer));
	evtimer_add(monitor->timer, &timeout);
}

static void on_command_done(void *owner)
{
	struct screen_entry *entry = owner;
	struct exec_state *result = entry->result;
	const char *failure = job_failure(result->job);

	if (failure && !result->failure)
		log_warning("the command of [%s] failed: %s", entry->id, failure);
	free(result->failure);
	result->failure = failure ? xstrdup(failure) : NULL;
	result->output = *job_output(result->job);
	if (entry->screen && connection_server(entry->monitor->connection)) {
		draw(entry, clock_now());
		schedule(entry->monitor); /* it may have more pages now */
	}
}

static void run_command(struct screen_entry *entry, int64_t now)
{
	struct exec_state *result = entry->result;
	struct error err;

	if (!result || now < result->due || job_running(result->job))
		return;

	const struct job_request request = command_request(result->command);

	result->due = now + result->command->interval - SAMPLER_SLACK;
	if (job_start(result->job, &request, &err) < 0)
		on_command_done(entry);
}

static bool is_stale(const struct screen_entry *entry, int64_t now)
{
	const int64_t interval = entry->monitor->settings->sampling.interval;

	return now >= screen_state_page_end(&entry->state) ||
	       (entry->state.on_show && time_of_day() / interval != entry->drawn_at / interval);
}

static void present(struct screen_entry *entry, int64_t now)
{
	const char *priority = screen_state_priority(&entry->state);

	if (!entry->screen && strcmp(priority, "hidden") == 0)
		return;
	if (!entry->screen)
		entry->screen = screen_new(entry->monitor->connection, entry->id);
	if (entry->state.on_show)
		run_command(entry, now);
	/* A screen that is about to appear is drawn first. */
	if (is_stale(entry, now) || strcmp(priority, screen_priority(entry->screen)) != 0)
		draw(entry, now);
	screen_set_priority(entry->screen, priority);
}

static void update(struct monitor *monitor)
{
	const int64_t now = clock_now();
	const bool connected = connection_server(monitor->connection);
	struct screen_state *states[MAX_CHOSEN];
	int count = 0;

	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++) {
		states[count++] = &entry->state;
		if (!connected)
			screen_state_set_on_show(&entry->state, false, now);
	}
	sampler_refresh(monitor->sampler, background_of(monitor), now);
	screen_state_update(states, count, &monitor->sampler->machine, now);
	for (int i = 0; connected && i < count; i++) {
		templates_add_before(monitor->templates, monitor->entries[i].place);
		present(&monitor->entries[i], now);
	}
	if (connected)
		templates_add_before(monitor->templates, monitor->settings->screen_count);
	templates_sample(monitor->templates, (time_t)(time_of_day() / SECOND), now);
	schedule(monitor);
}

static void on_timer(evutil_socket_t fd, short what, void *arg)
{
	(void)fd, (void)what;
	update(arg);
}

static void on_ready(void *owner)
{
	struct monitor *monitor = owner;

	connection_send(monitor->connection, "client_set -name glyphstat\n");
	/* A reply to each update would double the wake-ups. */
	if (connection_server(monitor->connection)->is_glyphd)
		connection_send(monitor->connection, "client_set -quiet on\n");
	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++) {
		screen_free(entry->screen);
		entry->screen = NULL;
		screen_state_set_on_show(&entry->state, false, clock_now());
		run_command(entry, clock_now());
	}
	templates_forget(monitor->templates);
	update(monitor);
}

static void on_resized(void *owner)
{
	struct monitor *monitor = owner;

	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++) {
		if (entry->screen)
			draw(entry, clock_now());
	}
	templates_resized(monitor->templates);
	schedule(monitor);
}

static void on_event(void *owner, const char *type, char *id)
{
	struct monitor *monitor = owner;
	const bool listen = strcmp(type, "listen") == 0;

	if (!listen && strcmp(type, "ignore") != 0)
		return;
	if (templates_event(monitor->templates, type, id))
		update(monitor);
	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++) {
		if (!screen_has_id(entry->screen, id))
			continue;
		screen_state_set_on_show(&entry->state, listen, clock_now());
		entry->drawn_at = 0;
		/* A screen of several pages is left at the one that it will come back with. */
		if (listen)
			update(monitor);
		else if (entry->state.pages > 1)
			draw(entry, clock_now());
	}
}

static void add_entry(struct monitor *monitor, struct chosen_screen chosen, int place)
{
	struct screen_entry *entry = monitor->end++;
	const struct screen_type *type = chosen.type;

	*entry = (struct screen_entry){
		.monitor = monitor,
		.id = chosen_screen_name(&chosen),
		.place = place,
		.state = { .settings = monitor->settings,
			   .type = type,
			   .chosen = place < monitor->settings->screen_count },
	};
	if (chosen.command) {
		entry->result = xcalloc(1, sizeof(*entry->result));
		entry->result->command = chosen.command;
		entry->result->job =
			job_new(event_get_base(monitor->timer), on_command_done, entry);
	}
	sampler_refresh(monitor->sampler, type->watched, clock_now());
	if (chosen.by_name && type->is_present && !type->is_present(&monitor->sampler->machine))
		log_notice("the %s screen is left out until this machine has a reading for it",
			   type->name);
}

static void check_sensor(struct monitor *monitor)
{
	const char *sensor = monitor->settings->sampling.sensor;

	if (!sensor || !*sensor)
		return;
	sampler_refresh(monitor->sampler, SOURCE_TEMPERATURE, clock_now());
	if (!monitor->sampler->machine.temperature.present)
		log_warning("the sensor \"%s\" gives no temperature; waiting for it", sensor);
}

static bool has_type(struct monitor *monitor, const struct screen_type *type)
{
	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++) {
		if (entry->state.type == type)
			return true;
	}
	return false;
}

static void open_connection(struct monitor *monitor, struct endpoint endpoint)
{
	static const struct connection_handlers handlers = { .ready = on_ready,
							     .event = on_event,
							     .resized = on_resized };

	monitor->host = xstrdup(endpoint.host);
	monitor->connection = connection_new(event_get_base(monitor->timer),
					     (struct endpoint){ monitor->host, endpoint.port },
					     &handlers, monitor);
}

static void close_connection(struct monitor *monitor)
{
	connection_free(monitor->connection);
	free(monitor->host);
}

static void add_screens(struct monitor *monitor)
{
	const struct settings *settings = monitor->settings;

	monitor->end = monitor->entries;
	monitor->templates = templates_new(event_get_base(monitor->timer), monitor->connection,
					   settings, monitor->sampler);
	for (int i = 0; i < settings->screen_count; i++) {
		if (settings->screens[i].type)
			add_entry(monitor, settings->screens[i], i);
	}
	for (const struct screen_type *type = catalog; type->name; type++) {
		if (settings->alerts.thresholds[type->alert] && !has_type(monitor, type))
			add_entry(monitor, (struct chosen_screen){ .type = type },
				  settings->screen_count);
	}
	check_sensor(monitor);
	if (connection_server(monitor->connection))
		on_ready(monitor);
	else
		update(monitor);
}

static void remove_screens(struct monitor *monitor)
{
	templates_free(monitor->templates);
	for (struct screen_entry *entry = monitor->entries; entry < monitor->end; entry++) {
		screen_delete(entry->screen);
		if (entry->result) {
			job_end(entry->result->job);
			free(entry->result->failure);
			free(entry->result);
		}
	}
}

struct monitor *monitor_new(struct event_base *base, const struct settings *settings)
{
	struct monitor *monitor = xcalloc(1, sizeof(*monitor));

	monitor->settings = settings;
	monitor->sampler = sampler_new(&settings->sampling);
	monitor->timer = xcheck(evtimer_new(base, on_timer, monitor));
	open_connection(monitor, settings->endpoint);
	add_screens(monitor);
	return monitor;
}

void monitor_reload(struct monitor *monitor, const struct settings *settings)
{
	struct sampler *sampler = sampler_new(&settings->sampling);

	remove_screens(monitor);
	if (strcmp(monitor->host, settings->endpoint.host) != 0 ||
	    monitor->settings->endpoint.port != settings->endpoint.port) {
		close_connection(monitor);
		open_connection(monitor, settings->endpoint);
	}
	/* The graphs go on. */
	sampler->machine.cpu = monitor->sampler->machine.cpu;
	sampler->machine.load = monitor->sampler->machine.load;
	sampler_free(monitor->sampler);
	monitor->sampler = sampler;
	monitor->settings = settings;
	add_screens(monitor);
}

void monitor_free(struct monitor *monitor)
{
	remove_screens(monitor);
	close_connection(monitor);
	event_free(monitor->timer);
	sampler_free(monitor->sampler);
	free(monitor);
}
