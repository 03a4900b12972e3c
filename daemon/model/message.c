#include "daemon/model/message.h"

#include <stdio.h>

#include "common/clock.h"
#include "common/utf8.h"
#include "common/util.h"
#include "daemon/limits.h"

#define USUAL_TIME (10 * SECOND)
#define ROW_TIME (3 * SECOND / 2)
#define LONGEST_READING (LIMIT_MESSAGE_LINES * ROW_TIME)

/* Raises *change to how much the row's words differ from those that it had. */
static int set_line(struct screen *screen, const struct environment *env, int row, const char *text,
		    enum wording_change *change, struct error *err)
{
	const struct widget_shape shape = { .x = 1, .y = row + 1, .width = env->size.cols };
	char id[16];

	snprintf(id, sizeof(id), "%d", row);

	struct widget *widget = index_find(&screen->widgets.by_id, id);

	if (!widget)
		widget = widget_add(&screen->widgets, NULL, id, WIDGET_LABEL, err);
	if (!widget)
		return -1;

	struct wording before = widget->wording;
	const enum wording_change own = wording_compare(&before, text);

	*change = own > *change ? own : *change;
	return widget_set(widget, env, &shape, text, (int)utf8_length(text), err);
}

/* How long the message has to stand at each of its positions, for each line to show its end. */
static int64_t position_time(const struct screen *screen, const struct environment *env, int last)
{
	const struct widget *line;
	int64_t time = last > 0 ? ROW_TIME : 0;

	TAILQ_FOREACH (line, &screen->widgets.top, sibling) {
		const struct motion motion = widget_motion(line, env);
		const int row = line->shape.y - 1;
		const int positions = min_int(row, last) - max_int(row - env->size.rows + 1, 0) + 1;

		if (motion.travel > 0)
			time = max_i64(time,
				       (motion.travel + 2 * motion.rest) * motion.tick / positions);
	}
	return time;
}

/* Sets the pace and the turn. Returns how long it takes until all of the text has been seen. */
static int64_t set_pace(struct screen *screen, const struct environment *env)
{
	const int64_t frame = settings_frames(&env->settings, 1);
	const int last = max_int(screen->height - env->size.rows, 0);
	const int64_t each =
		min_i64(position_time(screen, env, last), LONGEST_READING / (last + 1));

	screen->row_frames = (int)((each + frame - 1) / frame);

	const int64_t whole = (last + 1) * settings_frames(&env->settings, screen->row_frames);
	const int64_t reading = max_i64(whole, last > 0 ? screen->height * ROW_TIME : 0);

	screen->duration = last > 0 || reading > env->settings.wait_time ? reading : 0;
	return reading;
}

int message_show(struct schedule *schedule, struct client *owner, const struct message *message,
		 struct error *err)
{
	const struct environment *env = schedule->env;
	struct screen *screen = index_find(&owner->screens, message->id);

	if (!screen && owner->screens.count >= LIMIT_MESSAGES)
		return error_set(err, "too many messages: the limit is %d", LIMIT_MESSAGES);

	const bool is_new = !screen;
	const bool stays = message->timeout == NEVER;
	enum wording_change change = WORDING_SAME;

	if (is_new && !(screen = schedule_add_screen(schedule, owner, message->id, err)))
		return -1;
	for (int row = 0; row < message->line_count; row++) {
		if (set_line(screen, env, row, message->lines[row], &change, err) < 0) {
			schedule_delete_screen(schedule, screen);
			return -1;
		}
	}
	while (screen->widgets.by_id.count > message->line_count)
		widget_delete(TAILQ_LAST(&screen->widgets.top, widget_list));

	screen->heartbeat = FORCED_OFF;
	screen->has_rom_codes = message->has_rom_codes;
	screen->takes_turns = stays;
	screen->stays_until_read = message->timeout == 0;
	screen_set_height(screen, message->line_count);
	if (!stays && change == WORDING_NEW)
		screen->progress = (struct progress){ 0 };

	const int64_t reading = set_pace(screen, env);
	const bool is_update =
		stays && change == WORDING_SAME && screen->priority == message->priority;

	schedule_set_priority(schedule, screen, message->priority);
	schedule_set_timeout(schedule, screen,
			     message->timeout ? message->timeout : max_i64(USUAL_TIME, reading));
	/* One that a script keeps up to date must not hog the rotation. */
	if (is_new || (message->priority >= PRIORITY_ALERT && !is_update))
		schedule_prefer(schedule, screen);
	if (message->priority == PRIORITY_ALERT)
		light_wake(schedule->light, env->now);
	return 0;
}

void message_fit_all(struct schedule *schedule, const struct client *owner)
{
	const struct environment *env = schedule->env;
	struct screen *screen;
	struct widget *line;

	TAILQ_FOREACH (screen, &owner->screen_list, of_client) {
		const int64_t duration = screen->duration;
		const int row_frames = screen->row_frames;

		TAILQ_FOREACH (line, &screen->widgets.top, sibling) {
			if (line->shape.width != env->size.cols)
				line->progress = (struct progress){ 0 };
			line->shape.width = env->size.cols;
		}

		const int64_t reading = set_pace(screen, env);

		if (screen->duration == duration && screen->row_frames == row_frames)
			continue;
		screen->progress = (struct progress){ 0 };
		if (screen->stays_until_read)
			schedule_set_timeout(schedule, screen, max_i64(USUAL_TIME, reading));
	}
}
