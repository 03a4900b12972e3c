#include "daemon/model/schedule.h"

#include "common/clock.h"
#include "common/util.h"
#include "daemon/model/scroll.h"

void schedule_init(struct schedule *schedule, const struct environment *env, struct light *light)
{
	*schedule = (struct schedule){ .env = env, .light = light };
	for (int priority = 0; priority < PRIORITIES; priority++)
		TAILQ_INIT(&schedule->rotations[priority].screens);
}

static void pass_turn(struct rotation *rotation, bool forward)
{
	struct screen *next = forward ? TAILQ_NEXT(rotation->turn, of_priority)
				      : TAILQ_PREV(rotation->turn, screen_list, of_priority);

	if (forward && rotation->interrupted)
		next = rotation->interrupted;
	rotation->interrupted = NULL;
	if (!next)
		next = forward ? TAILQ_FIRST(&rotation->screens)
			       : TAILQ_LAST(&rotation->screens, screen_list);
	rotation->turn = next;
}

void schedule_set_priority(struct schedule *schedule, struct screen *screen, enum priority priority)
{
	struct rotation *from = &schedule->rotations[screen->priority];
	struct rotation *to = &schedule->rotations[priority];

	if (from == to)
		return;
	if (screen->priority != PRIORITY_HIDDEN) {
		if (from->interrupted == screen)
			from->interrupted = NULL;
		if (from->turn == screen)
			pass_turn(from, true);
		TAILQ_REMOVE(&from->screens, screen, of_priority);
		if (from->turn == screen)
			from->turn = NULL;
	}
	screen->priority = priority;
	if (screen == schedule->showing)
		schedule->lowered = to < from && to->turn;
	if (priority != PRIORITY_HIDDEN) {
		/* The screen that it had interrupted comes next, so that none loses its turn. */
		if (screen == schedule->showing && schedule->lowered)
			TAILQ_INSERT_BEFORE(to->turn, screen, of_priority);
		else
			TAILQ_INSERT_TAIL(&to->screens, screen, of_priority);
		if (!to->turn || screen == schedule->showing)
			to->turn = screen;
		/* A new alert does not wait for one that takes turns, as AutoRotate may be off. */
		else if (priority == PRIORITY_ALERT && to->turn->takes_turns)
			schedule_prefer(schedule, screen);
	}
	if (priority == PRIORITY_ALERT)
		light_wake(schedule->light, schedule->env->now);
}

void schedule_set_timeout(struct schedule *schedule, struct screen *screen, int64_t timeout)
{
	/* While a screen shows, its timeout counts from when it came up. */
	if (timeout != NEVER && screen == schedule->showing)
		timeout += schedule->env->now - schedule->since;
	screen->timeout = timeout;
}

void schedule_prefer(struct schedule *schedule, struct screen *screen)
{
	struct rotation *rotation = &schedule->rotations[screen->priority];

	if (screen->priority == PRIORITY_HIDDEN || screen == rotation->turn)
		return;
	if (!rotation->interrupted || rotation->interrupted == screen)
		rotation->interrupted = rotation->turn;
	rotation->turn = screen;
}

static struct rotation *highest_rotation(struct schedule *schedule)
{
	int priority = PRIORITIES - 1;

	while (priority > PRIORITY_HIDDEN && !schedule->rotations[priority].turn)
		priority--;
	return &schedule->rotations[priority];
}

void schedule_step(struct schedule *schedule, bool forward)
{
	pass_turn(highest_rotation(schedule), forward);
}

static void take_down(struct schedule *schedule)
{
	struct screen *screen = schedule->showing;

	if (!screen)
		return;
	if (screen->timeout != NEVER)
		screen->timeout -= schedule->env->now - schedule->since;
	if (schedule->lowered && schedule->rotations[screen->priority].turn == screen)
		pass_turn(&schedule->rotations[screen->priority], true);
	scroll_advance(screen, schedule->env);
	schedule->lowered = false;
	schedule->showing = NULL;
	client_tell(screen->client, "ignore %s", screen->id);
}

struct screen *schedule_add_screen(struct schedule *schedule, struct client *client, const char *id,
				   struct error *err)
{
	struct screen *screen = screen_new(client, id, err);

	if (!screen)
		return NULL;
	if (!client->is_builtin)
		screen->ready_at =
			schedule->env->now + settings_frames(&schedule->env->settings, 1);
	schedule_set_priority(schedule, screen, PRIORITY_INFO);
	return screen;
}

void schedule_delete_screen(struct schedule *schedule, struct screen *screen)
{
	if (screen == schedule->showing)
		take_down(schedule);
	schedule_set_priority(schedule, screen, PRIORITY_HIDDEN);
	screen_free(screen);
}

static int64_t expiry(const struct schedule *schedule)
{
	const struct screen *screen = schedule->showing;

	return screen && screen->timeout != NEVER ? schedule->since + screen->timeout : NEVER;
}

static bool takes_turns(const struct screen *screen)
{
	return screen->takes_turns || screen->priority == PRIORITY_INFO ||
	       screen->priority == PRIORITY_FOREGROUND;
}

static int64_t end_of_turn(const struct schedule *schedule, const struct rotation *rotation)
{
	const struct screen *screen = schedule->showing;

	if (!screen || screen != rotation->turn || !schedule->env->settings.auto_rotate ||
	    !(takes_turns(screen) || schedule->lowered) ||
	    TAILQ_FIRST(&rotation->screens) == TAILQ_LAST(&rotation->screens, screen_list))
		return NEVER;
	return schedule->since + screen_duration(screen, schedule->env);
}

/* A client gets one frame to fill or to hide a new screen, before it displaces another client's. */
static bool is_unready(const struct schedule *schedule, const struct screen *screen)
{
	const struct screen *showing = schedule->showing;

	return showing && !showing->client->is_builtin && showing->priority != PRIORITY_HIDDEN &&
	       screen->widgets.by_id.count == 0 && schedule->env->now < screen->ready_at;
}

static void bring_up(struct schedule *schedule, struct screen *screen)
{
	/* Alerts that only take turns are no news, and must not keep the light on all night. */
	const bool is_news = !screen->takes_turns || !screen->has_come_up;

	take_down(schedule);
	screen->has_come_up = true;
	schedule->showing = screen;
	schedule->since = schedule->env->now;
	scroll_begin_turn(screen, schedule->env);
	if (screen->priority == PRIORITY_ALERT && is_news)
		light_wake(schedule->light, schedule->env->now);
	client_tell(screen->client, "listen %s", screen->id);
}

int64_t schedule_advance(struct schedule *schedule)
{
	if (expiry(schedule) <= schedule->env->now)
		schedule_delete_screen(schedule, schedule->showing);

	struct rotation *rotation = highest_rotation(schedule);

	if (end_of_turn(schedule, rotation) <= schedule->env->now)
		pass_turn(rotation, true);

	struct screen *next = rotation->turn;
	const bool waits = next != schedule->showing && is_unready(schedule, next);

	if (next != schedule->showing && !waits)
		bring_up(schedule, next);
	scroll_advance(schedule->showing, schedule->env);
	return min_i64(expiry(schedule), waits ? next->ready_at : end_of_turn(schedule, rotation));
}
