/* Commands that make, change and delete screens. */
#include <limits.h>
#include <string.h>

#include "common/clock.h"
#include "common/util.h"
#include "daemon/model/keys.h"
#include "daemon/protocol/argument.h"

static int cmd_screen_add(struct request *request)
{
	const char *id = request->args[0];

	if (index_find(&request->client->screens, id))
		return error_set(request->err, "screen \"%.40s\" already exists", id);
	return schedule_add_screen(&request->model->schedule, request->client, id, request->err)
		       ? 0
		       : -1;
}

static int cmd_screen_del(struct request *request)
{
	struct screen *screen = argument_screen(request, request->args[0]);

	if (!screen)
		return -1;
	schedule_delete_screen(&request->model->schedule, screen);
	return 0;
}

enum screen_option {
	OPTION_NAME,
	OPTION_WIDTH,
	OPTION_HEIGHT,
	OPTION_PRIORITY,
	OPTION_DURATION,
	OPTION_TIMEOUT,
	OPTION_HEARTBEAT,
	OPTION_BACKLIGHT,
	OPTION_CURSOR,
	OPTION_CURSOR_X,
	OPTION_CURSOR_Y,
	OPTION_ROTATE,
};

static const struct choice options[] = {
	{ "name", OPTION_NAME },
	{ "wid", OPTION_WIDTH },
	{ "hgt", OPTION_HEIGHT },
	{ "priority", OPTION_PRIORITY },
	{ "duration", OPTION_DURATION },
	{ "timeout", OPTION_TIMEOUT },
	{ "heartbeat", OPTION_HEARTBEAT },
	{ "backlight", OPTION_BACKLIGHT },
	{ "cursor", OPTION_CURSOR },
	{ "cursor_x", OPTION_CURSOR_X },
	{ "cursor_y", OPTION_CURSOR_Y },
	{ "rotate", OPTION_ROTATE },
	{ 0 },
};

/* Libraries send 0 or less for what their user has left unset, so that changes nothing. */
static int set_amount(const struct request *request, struct screen *screen,
		      enum screen_option option, const char *word)
{
	const struct settings *settings = &request->model->env.settings;
	int amount;

	if (argument_number(request, choice_name(options, (int)option), word, INT_MAX, &amount) < 0)
		return -1;
	if (amount > 0 && option == OPTION_HEIGHT)
		screen_set_height(screen, min_int(amount, ARGUMENT_HUGE));
	if (amount > 0 && option == OPTION_DURATION)
		screen->duration = settings_frames(settings, amount);
	if (amount > 0 && option == OPTION_TIMEOUT)
		schedule_set_timeout(&request->model->schedule, screen,
				     settings_frames(settings, amount));
	return 0;
}

static int set_cursor_place(const struct request *request, const char *name, const char *word,
			    int last, int *place)
{
	int value;

	if (argument_number(request, name, word, ARGUMENT_HUGE, &value) < 0)
		return -1;
	if (value < 1 || value > last)
		return error_set(request->err, "%s must be from 1 to %d", name, last);
	*place = value - 1;
	return 0;
}

static int set_option(const struct request *request, struct screen *screen,
		      enum screen_option option, const char *word)
{
	static const struct choice heartbeats[] = {
		{ "on", FORCED_ON },	{ "heart", FORCED_ON }, { "off", FORCED_OFF },
		{ "none", FORCED_OFF }, { "open", LEFT_OPEN },	{ 0 },
	};
	static const struct choice cursors[] = {
		{ "off", CURSOR_OFF },
		{ "on", CURSOR_UNDERLINE },
		{ "under", CURSOR_UNDERLINE },
		{ "block", CURSOR_BLOCK },
		{ 0 },
	};
	const struct size size = request->model->env.size;
	enum priority priority;
	int value;

	switch (option) {
	case OPTION_NAME:
		return 0;
	case OPTION_PRIORITY:
		if (argument_priority(request, word, &priority) < 0)
			return -1;
		schedule_set_priority(&request->model->schedule, screen, priority);
		return 0;
	case OPTION_HEARTBEAT:
		/* lcdjava sends values that no server has known, and gives up at an error. */
		if (parse_choice(word, heartbeats, &value))
			screen->heartbeat = (enum on_off_open)value;
		return 0;
	case OPTION_BACKLIGHT:
		return light_mode_set(&screen->light, word, request->err);
	case OPTION_CURSOR:
		if (argument_choice(request, "cursor", word, cursors, &value) < 0)
			return -1;
		screen->cursor.style = (enum cursor_style)value;
		return 0;
	case OPTION_CURSOR_X:
		return set_cursor_place(request, "cursor_x", word, size.cols, &screen->cursor.col);
	case OPTION_CURSOR_Y:
		return set_cursor_place(request, "cursor_y", word,
					max_int(size.rows, screen->height), &screen->cursor.row);
	case OPTION_ROTATE:
		if (argument_choice(request, "rotate", word, argument_on_off, &value) < 0)
			return -1;
		screen->takes_turns = value;
		return 0;
	default:
		return set_amount(request, screen, option, word);
	}
}

/* Each option is answered on its own. */
static int cmd_screen_set(struct request *request)
{
	struct screen *screen = argument_screen(request, request->args[0]);

	for (int i = 1; screen && i < request->count; i++) {
		const char *word = request->args[i];
		int option;
		int result;

		if (!parse_choice(word + (*word == '-'), options, &option))
			result = error_set(request->err, "unknown option \"%.24s\"", word);
		else if (++i == request->count)
			result = error_set(request->err, "%s needs a value", word);
		else
			result = set_option(request, screen, (enum screen_option)option,
					    request->args[i]);
		if (result < 0)
			session_refuse(request->session, request->err);
		else
			session_succeed(request->session);
	}
	return screen ? 0 : -1;
}

static int cmd_key_add(struct request *request)
{
	struct screen *screen = argument_screen(request, request->args[0]);

	return screen ? keys_add_to_screen(screen, request->args + 1, request->count - 1,
					   request->err)
		      : -1;
}

static int cmd_key_del(struct request *request)
{
	struct screen *screen = argument_screen(request, request->args[0]);

	for (int i = 1; screen && i < request->count; i++)
		keys_remove_from_screen(screen, request->args[i]);
	return screen ? 0 : -1;
}

const struct command screen_commands[] = {
	{ "screen_add", cmd_screen_add, 1, 1, "SCREEN", 0 },
	{ "screen_set", cmd_screen_set, 2, ANY_NUMBER, "SCREEN -OPTION VALUE...", REPLIES_ITSELF },
	{ "screen_del", cmd_screen_del, 1, 1, "SCREEN", 0 },
	{ "key_add", cmd_key_add, 2, ANY_NUMBER, "SCREEN KEY...", 0 },
	{ "key_del", cmd_key_del, 2, ANY_NUMBER, "SCREEN KEY...", 0 },
	{ 0 },
};
