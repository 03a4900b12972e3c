#include "clients/glyphmqtt/settings.h"

#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/utsname.h>

#include "common/alloc.h"

#define SECTION "glyphmqtt"

struct fields {
	struct endpoint endpoint;
	const char *broker, *name, *discovery_prefix;
	int keep_alive;
	bool discovery;
	int64_t status_interval;
};

static const struct setting keys[] = {
	{ SETTING("Broker", STRING, struct fields, broker), .preset = "mqtt://localhost" },
	{ SETTING("Name", STRING, struct fields, name) },
	{ "Group", .type = SETTING_LIST },
	{ "Keys", .type = SETTING_LIST },
	{ SETTING("Server", STRING, struct fields, endpoint.host) },
	{ SETTING("Port", INT, struct fields, endpoint.port), .min = 1, .max = UINT16_MAX },
	{ SETTING("Discovery", BOOL, struct fields, discovery), .preset = "yes" },
	{ SETTING("DiscoveryPrefix", STRING, struct fields, discovery_prefix),
	  .preset = "homeassistant" },
	{ SETTING("KeepAlive", LENIENT_INT, struct fields, keep_alive), .min = 5, .max = 3600,
	  .preset = "15" },
	{ SETTING("StatusInterval", LENIENT_SECONDS, struct fields, status_interval), .min = 1,
	  .max = 86400, .preset = "60" },
	/* login_read() takes these. */
	{ "Username", .type = SETTING_LIST },
	{ "Password", .type = SETTING_LIST },
	{ "PasswordFile", .type = SETTING_LIST },
	{ "CaFile", .type = SETTING_LIST },
	{ "CertFile", .type = SETTING_LIST },
	{ "KeyFile", .type = SETTING_LIST },
	{ 0 },
};

static const struct setting value_keys[] = {
	{ SETTING("Topic", STRING, struct topic_source, topic) },
	{ 0 },
};

static bool is_mqtt_text(const char *text)
{
	return *text && mosquitto_validate_utf8(text, (int)strlen(text)) == MOSQ_ERR_SUCCESS;
}

/* A name becomes one level of a topic. */
static int check_name(const char *name, struct error *err)
{
	if (strlen(name) > NAME_MAX_BYTES)
		return error_set(err, "\"%.20s...\" is longer than %d bytes", name, NAME_MAX_BYTES);
	if (!is_mqtt_text(name) || strpbrk(name, "/+#"))
		return error_set(err, "\"%s\" is not valid; expected a name without /, + or #",
				 name);
	return 0;
}

static int check_panel_name(const char *name, struct error *err)
{
	if (strcmp(name, "all") == 0 || strcmp(name, "group") == 0)
		return error_set(err, "glyphd/%s/ is for many panels, so choose another name",
				 name);
	return check_name(name, err);
}

static int check_key(const char *name, struct error *err)
{
	if (strlen(name) > NAME_MAX_BYTES || !is_mqtt_text(name) || *name == '-')
		return error_set(err, "\"%.20s\" is not the name of a key", name);
	return 0;
}

static int add_name(struct names *names, const char *name, struct error *err)
{
	for (int i = 0; i < names->count; i++) {
		if (strcmp(names->list[i], name) == 0)
			return 0;
	}
	if (names->count == NAMES_MAX)
		return error_set(err, "at most %d can be given", NAMES_MAX);
	names->list[names->count++] = xstrdup(name);
	return 0;
}

static char *trim(char *text)
{
	for (size_t length = strlen(text); length > 0 && strchr(" \t", text[length - 1]);)
		text[--length] = '\0';
	return text + strspn(text, " \t");
}

static int read_names(struct names *names, const struct config *config, const char *key,
		      const char *separators, int (*check)(const char *, struct error *),
		      struct error *err)
{
	for (const struct config_entry *entry = NULL;
	     (entry = config_next(config, SECTION, key, entry));) {
		char *copy = xstrdup(entry->value);
		bool valid = true;

		for (char *rest = copy; valid && rest;) {
			const char *name = trim(strsep(&rest, separators));

			valid = !*name ||
				(check(name, err) == 0 && add_name(names, name, err) == 0);
		}
		free(copy);
		if (!valid)
			return config_fail_entry(config, entry, err, "%s", err->text);
	}
	return 0;
}

static int read_identity(struct mqtt_settings *settings, const struct config *config,
			 const struct fields *fields, const struct mqtt_arguments *arguments,
			 struct error *err)
{
	struct utsname system = { 0 };

	if (url_parse(&settings->broker, arguments->broker ? arguments->broker : fields->broker,
		      err) < 0)
		return arguments->broker
			       ? error_set(err, "--broker: %s", err->text)
			       : config_fail(config, SECTION, "Broker", err, "%s", err->text);

	uname(&system);
	settings->name = xstrdup(arguments->name ? arguments->name
				 : fields->name	 ? fields->name
						 : system.nodename);
	if (check_panel_name(settings->name, err) < 0)
		return arguments->name ? error_set(err, "--name: %s", err->text)
				       : config_fail(config, SECTION, "Name", err, "%s", err->text);
	return 0;
}

static int read_screens(struct custom *custom, const struct config *config, struct error *err)
{
	static const struct value_schema schema = { value_keys, sizeof(struct topic_source), NULL };

	if (custom_read(custom, config, &schema, err) < 0)
		return -1;
	for (int i = 0; i < custom->values.count; i++) {
		const struct value *value = &custom->values.list[i];
		const char *topic = topic_of(value);

		if (!topic)
			return config_fail(config, value->section, "Topic", err,
					   "a topic is needed");
		if (!is_mqtt_text(topic) || mosquitto_sub_topic_check(topic) != MOSQ_ERR_SUCCESS)
			return config_fail(config, value->section, "Topic", err,
					   "\"%.60s\" is no topic; + must be a whole level, and # "
					   "the whole last one",
					   topic);
		/* Without quotes, the # of "sensors/#" begins a comment. */
		if (topic[strlen(topic) - 1] == '/')
			config_warn(config, value->section, "Topic",
				    "\"%.60s\" ends with a slash; a topic with # needs quotes",
				    topic);
	}
	return 0;
}

static void warn_of_other_sections(const struct config *config)
{
	for (const struct config_entry *entry = NULL;
	     (entry = config_next(config, NULL, NULL, entry));) {
		if (strcasecmp(entry->section, SECTION) != 0 &&
		    !custom_has_section(entry->section) &&
		    entry == config_next(config, entry->section, NULL, NULL))
			config_warn_entry(config, entry, "glyphmqtt has no section [%s]",
					  entry->section);
	}
}

int mqtt_settings_read(struct mqtt_settings *settings, const struct config *config,
		       const struct mqtt_arguments *arguments, struct error *err)
{
	struct fields fields = { 0 };

	*settings = (struct mqtt_settings){ 0 };
	warn_of_other_sections(config);
	if (config_read(config, SECTION, keys, &fields, err) < 0)
		return -1;
	if (!is_mqtt_text(fields.discovery_prefix) || strpbrk(fields.discovery_prefix, "+#") ||
	    fields.discovery_prefix[strlen(fields.discovery_prefix) - 1] == '/')
		return config_fail(config, SECTION, "DiscoveryPrefix", err,
				   "expected a topic without + or # that does not end with /");
	settings->endpoint = fields.endpoint;
	settings->keep_alive = fields.keep_alive;
	settings->discovery = fields.discovery;
	settings->discovery_prefix = fields.discovery_prefix;
	settings->status_interval = fields.status_interval;

	if (read_identity(settings, config, &fields, arguments, err) < 0 ||
	    read_names(&settings->groups, config, "Group", ",", check_name, err) < 0 ||
	    read_names(&settings->keys, config, "Keys", ", \t", check_key, err) < 0 ||
	    login_read(&settings->login, config, SECTION, arguments->config_path,
		       settings->broker.tls, err) < 0)
		return -1;
	return read_screens(&settings->custom, config, err);
}

static void free_names(struct names *names)
{
	while (names->count > 0)
		free(names->list[--names->count]);
}

void mqtt_settings_free(struct mqtt_settings *settings)
{
	custom_free(&settings->custom);
	login_free(&settings->login);
	free_names(&settings->keys);
	free_names(&settings->groups);
	free(settings->name);
}
