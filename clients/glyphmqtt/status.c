#include "clients/glyphmqtt/status.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphmqtt/json_build.h"
#include "common/alloc.h"

/* Whatever answers on the daemon's port, the status stays small. */
enum { MAX_MEMBERS = 64 };

struct json_object *status_new(const char *problem)
{
	struct json_object *status = xcheck(json_object_new_object());

	json_object_object_add(status, "healthy", json_object_new_boolean(!problem));
	json_add_text(status, "problem", problem);
	json_add_text(status, "daemon", problem ? "down" : "up");
	return status;
}

static void add_value(struct json_object *object, const char *key, const char *text)
{
	if (json_object_object_length(object) == MAX_MEMBERS)
		return;
	if (*text && !text[strspn(text, "0123456789")])
		json_object_object_add(object, key,
				       json_object_new_uint64(strtoull(text, NULL, 10)));
	else
		json_add_text(object, key, text);
}

static void add_driver_value(struct json_object *status, const char *driver, const char *key,
			     const char *text)
{
	struct json_object *drivers = json_child(status, "drivers");
	const bool is_down = strcmp(key, "state") == 0 && strcmp(text, "up") != 0;

	if (json_object_object_length(drivers) < MAX_MEMBERS)
		add_value(json_child(drivers, driver), key, text);
	/* The line with the reason comes after the state, if there is one. */
	if (is_down || strcmp(key, "error") == 0) {
		char *problem = xasprintf("%s: %s", driver, text);

		json_add_text(status, "problem", problem);
		free(problem);
	}
}

void status_add_line(struct json_object *status, char *line)
{
	char *key = strsep(&line, " ");
	char *dot = strrchr(key, '.');

	/* The light has a topic of its own, which a copy here would lag behind. */
	if (!line || strcmp(key, "drivers") == 0 || strcmp(key, "backlight") == 0)
		return;
	if (dot) {
		*dot = '\0';
		add_driver_value(status, key, dot + 1, line);
	} else if (strcmp(key, "healthy") == 0) {
		json_object_object_add(status, key, json_object_new_boolean(!strcmp(line, "yes")));
	} else {
		add_value(status, key, line);
	}
}
