#include "clients/glyphmqtt/discovery.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphmqtt/backoff.h"
#include "clients/glyphmqtt/json_build.h"
#include "clients/glyphmqtt/topics.h"
#include "common/alloc.h"
#include "common/log.h"

#define SHORTEST_WAIT (SECOND / 10)
#define LONGEST_WAIT (2 * SECOND)
/* Another discovery prefix does not move this, though its user may. */
#define USUAL_BIRTH_TOPIC "homeassistant/status"
#define KEYS_COMPONENT "buttons"

enum { ID_SIZE = 3 * NAME_MAX_BYTES + 1 };

struct discovery {
	const struct mqtt_settings *settings;
	struct broker *broker;
	void (*announced)(void *owner);
	void *owner;
	char *config_topic, *birth_topic;
	struct event *timer;
	bool had_keys; /* in the config that the broker has retained */
};

/* Home Assistant takes only letters, digits, - and _. In hex, two names stay two. */
static const char *name_as_id(const char *name, char id[ID_SIZE])
{
	char *end = id;

	for (const unsigned char *at = (const unsigned char *)name; *at; at++)
		end += sprintf(end, isalnum(*at) || *at == '-' || *at == '_' ? "%c" : "_%02x", *at);
	return id;
}

char *discovery_topic(const struct mqtt_settings *settings)
{
	char id[ID_SIZE];

	return xasprintf("%s/device/glyphd/%s/config", settings->discovery_prefix,
			 name_as_id(settings->name, id));
}

static struct json_object *add_list(struct json_object *object, const char *key)
{
	struct json_object *list = xcheck(json_object_new_array());

	json_object_object_add(object, key, list);
	return list;
}

static struct json_object *add_condition(struct json_object *list, const char *topic)
{
	struct json_object *condition = xcheck(json_object_new_object());

	json_add_text(condition, "topic", topic);
	json_object_array_add(list, condition);
	return condition;
}

/* One that needs the daemon is unavailable without it, while the diagnostic goes on to say why. */
static struct json_object *add_entity(struct json_object *config,
				      const struct mqtt_settings *settings, const char *key,
				      const char *platform, const char *name, bool needs_daemon)
{
	struct json_object *entity = json_child(json_child(config, "components"), key);
	char id[ID_SIZE];

	json_add_text(entity, "platform", platform);
	json_add_text(entity, "name", name);
	json_add_text(entity, "unique_id",
		      TEXT("glyphd_%s_%s", name_as_id(settings->name, id), key));

	struct json_object *conditions = add_list(entity, "availability");

	add_condition(conditions, OWN_TOPIC(settings, "availability"));
	if (needs_daemon) {
		json_add_text(add_condition(conditions, OWN_TOPIC(settings, "status")),
			      "value_template",
			      "{{ 'online' if value_json.daemon == 'up' else 'offline' }}");
		json_add_text(entity, "availability_mode", "all");
	}
	return entity;
}

static void add_entities(struct json_object *config, const struct mqtt_settings *settings)
{
	struct json_object *entity;

	entity = add_entity(config, settings, "message", "notify", "Message", true);
	json_add_text(entity, "command_topic", OWN_TOPIC(settings, "show"));

	entity = add_entity(config, settings, "backlight", "light", "Backlight", true);
	json_add_text(entity, "command_topic", OWN_TOPIC(settings, "light/set"));
	json_add_text(entity, "state_topic", OWN_TOPIC(settings, "light"));

	entity = add_entity(config, settings, "problem", "binary_sensor", "Problem", false);
	json_add_text(entity, "device_class", "problem");
	json_add_text(entity, "entity_category", "diagnostic");
	json_add_text(entity, "state_topic", OWN_TOPIC(settings, "status"));
	json_add_text(entity, "value_template", "{{ 'OFF' if value_json.healthy else 'ON' }}");
	/* Not the counters, or every status would be a row in Home Assistant's database. */
	json_add_text(entity, "json_attributes_topic", OWN_TOPIC(settings, "status"));
	json_add_text(entity, "json_attributes_template",
		      "{{ {'reason': value_json.problem} | tojson }}");

	if (settings->keys.count == 0)
		return;
	entity = add_entity(config, settings, KEYS_COMPONENT, "event", "Buttons", true);
	json_add_text(entity, "device_class", "button");
	json_add_text(entity, "state_topic", OWN_TOPIC(settings, "key"));

	struct json_object *types = add_list(entity, "event_types");

	for (int i = 0; i < settings->keys.count; i++)
		json_object_array_add(types,
				      xcheck(json_object_new_string(settings->keys.list[i])));
}

struct json_object *discovery_config(const struct mqtt_settings *settings)
{
	struct json_object *config = xcheck(json_object_new_object());
	struct json_object *device = json_child(config, "device");
	struct json_object *origin = json_child(config, "origin");
	char id[ID_SIZE];

	json_object_array_add(
		add_list(device, "identifiers"),
		xcheck(json_object_new_string(TEXT("glyphd_%s", name_as_id(settings->name, id)))));
	json_add_text(device, "name", settings->name);
	json_add_text(device, "manufacturer", PACKAGE_NAME);
	json_add_text(device, "model", "Character display");
	json_add_text(device, "sw_version", PACKAGE_VERSION);
	json_add_text(origin, "name", "glyphmqtt");
	json_add_text(origin, "sw_version", PACKAGE_VERSION);
	add_entities(config, settings);
	return config;
}

static void on_timer(evutil_socket_t fd, short what, void *arg)
{
	struct discovery *d = arg;
	struct json_object *config = discovery_config(d->settings);

	(void)fd, (void)what;
	/* Home Assistant drops an entity when it comes with nothing but its platform. */
	if (d->had_keys && d->settings->keys.count == 0) {
		struct json_object *components = json_child(config, "components");

		json_add_text(json_child(components, KEYS_COMPONENT), "platform", "event");
		broker_publish(d->broker, d->config_topic, json_text(config), true);
		json_object_object_del(components, KEYS_COMPONENT);
	}
	d->had_keys = false;
	broker_publish(d->broker, d->config_topic, json_text(config), true);
	json_object_put(config);
	d->announced(d->owner);
}

static void announce_soon(struct discovery *d)
{
	const struct timeval wait = clock_timeval(backoff_random(SHORTEST_WAIT, LONGEST_WAIT));

	if (d->settings->discovery && !evtimer_pending(d->timer, NULL))
		evtimer_add(d->timer, &wait);
}

void discovery_ready(struct discovery *discovery)
{
	broker_subscribe(discovery->broker, discovery->config_topic, MARK_REPLAYS);
	if (!discovery->settings->discovery)
		return;
	broker_subscribe(discovery->broker, discovery->birth_topic, MARK_REPLAYS);
	if (strcmp(discovery->birth_topic, USUAL_BIRTH_TOPIC) != 0)
		broker_subscribe(discovery->broker, USUAL_BIRTH_TOPIC, MARK_REPLAYS);
	announce_soon(discovery);
}

void discovery_message(struct discovery *discovery, const struct mqtt_message *message)
{
	static const char keys[] = "\"" KEYS_COMPONENT "\":";

	if ((strcmp(message->topic, discovery->birth_topic) == 0 ||
	     strcmp(message->topic, USUAL_BIRTH_TOPIC) == 0) &&
	    mqtt_message_is(message, "online"))
		announce_soon(discovery);
	if (!message->is_retained || strcmp(message->topic, discovery->config_topic) != 0)
		return;
	discovery->had_keys = memmem(message->payload, message->length, keys, strlen(keys));
	if (!discovery->settings->discovery) {
		log_notice("Discovery is off, so the panel is removed from Home Assistant");
		broker_publish(discovery->broker, discovery->config_topic, "", true);
	}
}

struct discovery *discovery_new(struct event_base *base, const struct mqtt_settings *settings,
				struct broker *broker, void (*announced)(void *owner), void *owner)
{
	struct discovery *d = xcalloc(1, sizeof(*d));

	d->settings = settings;
	d->broker = broker;
	d->announced = announced;
	d->owner = owner;
	d->config_topic = discovery_topic(settings);
	d->birth_topic = xasprintf("%s/status", settings->discovery_prefix);
	d->timer = xcheck(evtimer_new(base, on_timer, d));
	return d;
}

void discovery_free(struct discovery *discovery)
{
	event_free(discovery->timer);
	free(discovery->birth_topic);
	free(discovery->config_topic);
	free(discovery);
}
