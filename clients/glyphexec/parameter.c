#include "clients/glyphexec/parameter.h"

#include <arpa/inet.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/text/text.h"
#include "common/utf8.h"
#include "common/util.h"

#define KEY(name, kind, field) SETTING(name, kind, struct parameter, field)

enum checkbox_state { CHECKBOX_OFF, CHECKBOX_ON, CHECKBOX_GRAY };

static const struct choice ticks[] = {
	{ "off", CHECKBOX_OFF },
	{ "on", CHECKBOX_ON },
	{ "gray", CHECKBOX_GRAY },
	{ 0 },
};

static const struct choice types[] = {
	{ "slider", PARAMETER_SLIDER },
	{ "numeric", PARAMETER_NUMERIC },
	{ "ring", PARAMETER_RING },
	{ "checkbox", PARAMETER_CHECKBOX },
	{ "alpha", PARAMETER_ALPHA },
	{ "ip", PARAMETER_IP },
	{ 0 },
};

static const struct setting keys[] = {
	{ KEY("DisplayName", STRING, label) },
	{ KEY("Type", CHOICE, type), .choices = types },
	{ "Value", .type = SETTING_LIST },
	{ KEY("MinValue", INT, min), .min = -INT_MAX, .max = INT_MAX, .preset = "0" },
	{ KEY("MaxValue", INT, max), .min = -INT_MAX, .max = INT_MAX, .preset = "1000" },
	{ KEY("StepSize", INT, step), .min = 1, .max = INT_MAX, .preset = "1" },
	{ KEY("MinText", STRING, min_text) },
	{ KEY("MaxText", STRING, max_text) },
	{ "String", .type = SETTING_LIST },
	{ KEY("AllowGray", BOOL, allow_gray) },
	{ KEY("OffText", STRING, choices[CHECKBOX_OFF]), .preset = "off" },
	{ KEY("OnText", STRING, choices[CHECKBOX_ON]), .preset = "on" },
	{ KEY("GrayText", STRING, choices[CHECKBOX_GRAY]), .preset = "gray" },
	{ KEY("MinLength", INT, min_length), .max = PARAMETER_MAX_LENGTH },
	{ KEY("MaxLength", INT, max_length), .min = 1, .max = PARAMETER_MAX_LENGTH,
	  .preset = "100" },
	{ KEY("AllowedChars", STRING, allowed), .preset = "ABCDEFGHIJKLMNOPQRSTUVWXYZ" },
	{ KEY("V6", BOOL, v6) },
	{ 0 },
};

/* Each of these returns the value in its plain form, to be freed; or NULL and what was expected. */

static char *accept_number(int min, int max, const char *text, struct error *err)
{
	int number;

	if (parse_int(text, min, max, &number))
		return xasprintf("%d", number);
	error_format(err, "a whole number from %d to %d", min, max);
	return NULL;
}

static char *accept_tick(const struct parameter *parameter, const char *text, struct error *err)
{
	int tick;
	bool truth;

	if (parse_bool(text, &truth))
		return xstrdup(truth ? "on" : "off");
	if (parse_choice(text, ticks, &tick) && parameter->allow_gray)
		return xstrdup(choice_name(ticks, tick));
	error_format(err, "%s", parameter->allow_gray ? "on, off or gray" : "on or off");
	return NULL;
}

static bool is_among(uint32_t ch, const char *text)
{
	while (*text) {
		if (utf8_next(&text) == ch)
			return true;
	}
	return false;
}

/* The first value need not be a valid one, and what is left of it may come back. */
static char *accept_text(const struct parameter *parameter, const char *text, struct error *err)
{
	char *decoded = xcalloc(TEXT_DECODED_SIZE(strlen(text)), 1);
	size_t length;

	text_decode(decoded, text, (struct encoding){ .charset = CHARSET_LATIN1 }, &length);

	bool valid = length <= (size_t)parameter->max_length &&
		     (!parameter->value || length >= (size_t)parameter->min_length);

	for (const char *next = decoded; valid && parameter->value && *next;) {
		const uint32_t ch = utf8_next(&next);

		valid = is_among(ch, parameter->allowed) || is_among(ch, parameter->value);
	}
	if (valid)
		return decoded;
	free(decoded);
	error_format(err, "%d to %d of the characters %.80s", parameter->min_length,
		     parameter->max_length, parameter->allowed);
	return NULL;
}

/* A panel pads each part of an address, and many commands would take 010 for octal. */
static void drop_padding(char *address)
{
	char *out = address;

	for (const char *in = address; *in; in++) {
		const bool leads = out == address || out[-1] == '.';

		if (*in != ' ' && !(leads && *in == '0' && in[1] >= '0' && in[1] <= '9'))
			*out++ = *in;
	}
	*out = '\0';
}

static char *accept_address(const struct parameter *parameter, const char *text, struct error *err)
{
	const int family = parameter->v6 ? AF_INET6 : AF_INET;
	char *bare = xstrdup(text);
	char plain[INET6_ADDRSTRLEN];
	struct in6_addr address;

	drop_padding(bare);

	const bool valid = inet_pton(family, bare, &address) == 1 &&
			   inet_ntop(family, &address, plain, sizeof(plain));

	free(bare);
	if (valid)
		return xstrdup(plain);
	error_format(err, "an IPv%d address", parameter->v6 ? 6 : 4);
	return NULL;
}

static char *accept_value(const struct parameter *parameter, const char *text, struct error *err)
{
	switch (parameter->type) {
	case PARAMETER_RING:
		return accept_number(0, parameter->choice_count - 1, text, err);
	case PARAMETER_CHECKBOX:
		return accept_tick(parameter, text, err);
	case PARAMETER_ALPHA:
		return accept_text(parameter, text, err);
	case PARAMETER_IP:
		return accept_address(parameter, text, err);
	default:
		return accept_number(parameter->min, parameter->max, text, err);
	}
}

int parameter_set(struct parameter *parameter, const char *value, struct error *err)
{
	char *accepted = accept_value(parameter, value, err);

	if (!accepted)
		return error_set(err, "\"%.60s\" is not valid; expected %s", value, err->text);
	free(parameter->value);
	parameter->value = accepted;
	return 0;
}

const char *parameter_text(const struct parameter *parameter)
{
	int index;

	if (parameter->type == PARAMETER_RING && parse_int(parameter->value, 0, INT_MAX, &index))
		return parameter->choices[index];
	if (parameter->type == PARAMETER_CHECKBOX && parse_choice(parameter->value, ticks, &index))
		return parameter->choices[index];
	return parameter->value;
}

static int read_choices(struct parameter *parameter, const struct config *config, struct error *err)
{
	for (const struct config_entry *entry = NULL;
	     (entry = config_next_row(config, parameter->name, "String", entry));) {
		if (parameter->choice_count == PARAMETER_MAX_CHOICES)
			return config_fail_entry(config, entry, err, "a ring has at most %d",
						 PARAMETER_MAX_CHOICES);
		if (strchr(entry->value, '\t'))
			return config_fail_entry(config, entry, err, "a choice cannot hold a tab");
		parameter->choices[parameter->choice_count++] = entry->value;
	}
	if (parameter->choice_count == 0)
		return config_fail(config, parameter->name, "String", err,
				   "a ring needs one for each choice");
	return 0;
}

static int read_value(struct parameter *parameter, const struct config *config, struct error *err)
{
	const char *given = config_get(config, parameter->name, "Value");
	char zero[16];

	snprintf(zero, sizeof(zero), "%d", clamp_int(0, parameter->min, parameter->max));

	const char *const presets[] = {
		[PARAMETER_SLIDER] = zero, [PARAMETER_NUMERIC] = zero,
		[PARAMETER_RING] = "0",	   [PARAMETER_CHECKBOX] = "off",
		[PARAMETER_ALPHA] = "",	   [PARAMETER_IP] = parameter->v6 ? "::" : "0.0.0.0",
	};

	if (parameter_set(parameter, given && *given ? given : presets[parameter->type], err) < 0)
		return config_fail(config, parameter->name, "Value", err, "%s", err->text);
	return 0;
}

/* After OnText=--force, a bare OffText= must give the command nothing, and not the word "off". */
static void keep_empty_texts(struct parameter *parameter, const struct config *config)
{
	const struct {
		const char *key, **text;
	} texts[] = {
		{ "MinText", &parameter->min_text },
		{ "MaxText", &parameter->max_text },
		{ "OffText", &parameter->choices[CHECKBOX_OFF] },
		{ "OnText", &parameter->choices[CHECKBOX_ON] },
		{ "GrayText", &parameter->choices[CHECKBOX_GRAY] },
	};

	for (size_t i = 0; i < COUNT_OF(texts); i++) {
		const struct config_entry *entry =
			config_next_row(config, parameter->name, texts[i].key, NULL);

		if (entry)
			*texts[i].text = entry->value;
	}
}

int parameter_read(struct parameter *parameter, const struct config *config, const char *name,
		   struct error *err)
{
	char names[64];

	*parameter = (struct parameter){ .name = name, .label = name };
	if (config_read(config, name, keys, parameter, err) < 0)
		return -1;
	keep_empty_texts(parameter, config);
	if (!*parameter->label)
		parameter->label = name;
	if (!config_get(config, name, "Type"))
		return config_fail(config, name, "Type", err, "a parameter needs one: %s",
				   choice_list(types, names, sizeof(names)));
	if (parameter->min > parameter->max)
		return config_fail(config, name, "MinValue", err, "is more than MaxValue, %d",
				   parameter->max);
	if (parameter->min_length > parameter->max_length)
		return config_fail(config, name, "MinLength", err, "is more than MaxLength, %d",
				   parameter->max_length);
	if (parameter->type == PARAMETER_RING && read_choices(parameter, config, err) < 0)
		return -1;
	return read_value(parameter, config, err);
}

void parameter_release(struct parameter *parameter)
{
	free(parameter->value);
}

static void send_ends(const struct parameter *parameter, struct connection *connection)
{
	if (parameter->min_text)
		connection_send(connection, " -mintext %s", parameter->min_text);
	else
		connection_send(connection, " -mintext %d", parameter->min);
	if (parameter->max_text)
		connection_send(connection, " -maxtext %s", parameter->max_text);
	else
		connection_send(connection, " -maxtext %d", parameter->max);
}

static void send_choices(const struct parameter *parameter, struct connection *connection)
{
	char *joined = xstrdup(parameter->choices[0]);

	for (int i = 1; i < parameter->choice_count; i++) {
		char *longer = xasprintf("%s\t%s", joined, parameter->choices[i]);

		free(joined);
		joined = longer;
	}
	connection_send(connection, " -strings %s", joined);
	free(joined);
}

void parameter_send(const struct parameter *parameter, struct connection *connection)
{
	connection_send(connection, " %s -text %s", choice_name(types, (int)parameter->type),
			parameter->label);
	switch (parameter->type) {
	case PARAMETER_SLIDER:
		send_ends(parameter, connection);
		connection_send(connection, " -stepsize %d", parameter->step);
		/* fall through */
	case PARAMETER_NUMERIC:
		connection_send(connection, " -minvalue %d -maxvalue %d", parameter->min,
				parameter->max);
		break;
	case PARAMETER_RING:
		send_choices(parameter, connection);
		break;
	case PARAMETER_CHECKBOX:
		connection_send(connection, " -allow_gray %s",
				parameter->allow_gray ? "true" : "false");
		break;
	case PARAMETER_ALPHA:
		connection_send(
			connection,
			" -minlength %d -maxlength %d -allow_caps false -allow_noncaps false"
			" -allow_numbers false -allowed_extra %s",
			parameter->min_length, parameter->max_length, parameter->allowed);
		break;
	case PARAMETER_IP:
		connection_send(connection, " -v6 %s", parameter->v6 ? "true" : "false");
		break;
	}
	/* Last, because the server measures it against the limits. */
	connection_send(connection, " -value %s\n", parameter->value);
}
