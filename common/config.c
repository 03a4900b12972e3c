/* Loading a config file and looking things up in it. setting.c reads it through tables. */
#include "common/config.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/alloc.h"
#include "common/ini.h"
#include "common/log.h"
#include "common/recode.h"
#include "common/utf8.h"

struct config {
	char *name;
	struct ini ini;
	int owners;
	bool any_latin1;
	bool lenient;
};

static struct ini_detail *detail_of(const struct config *config, const struct config_entry *entry)
{
	return &config->ini.details[entry - config->ini.entries];
}

static bool is_ascii(const char *text)
{
	return utf8_length(text) == strlen(text);
}

struct config *config_parse(const char *name, const void *bytes, size_t length, struct error *err)
{
	if (length > CONFIG_MAX_BYTES) {
		error_format(err, "%s: larger than the limit of 1 MiB", name);
		return NULL;
	}

	bool any_latin1;
	char *text = recode_file(bytes, length, &any_latin1);

	if (!text) {
		error_format(err, "%s: not a text file: it holds NUL characters", name);
		return NULL;
	}

	struct config *config = xcalloc(1, sizeof(*config));

	config->name = xstrdup(name);
	config->owners = 1;
	config->any_latin1 = any_latin1;

	const int result = ini_parse(&config->ini, name, text, err);

	free(text);
	if (result < 0) {
		config_release(config);
		return NULL;
	}
	for (const struct config_entry *e = NULL; (e = config_next(config, NULL, NULL, e));) {
		if (!*e->section)
			log_warning("%s:%d: %s: ignored, as it stands before any [section]", name,
				    e->line, e->key);
		else if (any_latin1 && !is_ascii(e->value))
			config_warn_entry(
				config, e,
				"the file is not UTF-8, so this was read as Latin-1: \"%.60s\"; save the file as UTF-8",
				e->value);
	}
	return config;
}

struct config *config_load(const char *path, struct error *err)
{
	FILE *file = fopen(path, "rbe");
	struct config *config = NULL;

	if (!file) {
		error_format(err, "cannot read %s: %s", path, strerror(errno));
		return NULL;
	}

	char *bytes = xcheck(malloc(CONFIG_MAX_BYTES + 1));
	const size_t length = fread(bytes, 1, CONFIG_MAX_BYTES + 1, file);

	if (ferror(file))
		error_format(err, "cannot read %s: %s", path, strerror(errno));
	else
		config = config_parse(path, bytes, length, err);
	free(bytes);
	fclose(file);
	return config;
}

struct config *config_retain(struct config *config)
{
	config->owners++;
	return config;
}

void config_release(struct config *config)
{
	if (!config || --config->owners > 0)
		return;
	ini_free(&config->ini);
	free(config->name);
	free(config);
}

void config_make_lenient(struct config *config)
{
	config->lenient = true;
}

bool config_is_lenient(const struct config *config)
{
	return config->lenient;
}

const struct config_entry *config_next_row(const struct config *config, const char *section,
					   const char *key, const struct config_entry *after)
{
	const struct ini *ini = &config->ini;

	for (size_t i = after ? (size_t)(after - ini->entries) + 1 : 0; i < ini->count; i++) {
		const struct config_entry *entry = &ini->entries[i];

		if ((!section || strcasecmp(entry->section, section) == 0) &&
		    (!key || strcasecmp(entry->key, key) == 0))
			return entry;
	}
	return NULL;
}

const struct config_entry *config_next(const struct config *config, const char *section,
				       const char *key, const struct config_entry *after)
{
	do
		after = config_next_row(config, section, key, after);
	while (after && detail_of(config, after)->no_value);
	return after;
}

const char *config_get(const struct config *config, const char *section, const char *key)
{
	const struct config_entry *entry = config_next(config, section, key, NULL);

	return entry ? entry->value : NULL;
}

bool config_was_latin1(const struct config *config)
{
	return config->any_latin1;
}

bool config_same_section(const struct config *a, const struct config *b, const char *section)
{
	const struct config_entry *in_a = NULL;
	const struct config_entry *in_b = NULL;

	do {
		in_a = config_next(a, section, NULL, in_a);
		in_b = config_next(b, section, NULL, in_b);
	} while (in_a && in_b && strcasecmp(in_a->key, in_b->key) == 0 &&
		 strcmp(in_a->value, in_b->value) == 0 && !detail_of(a, in_a)->replaced &&
		 !detail_of(b, in_b)->replaced);
	return !in_a && !in_b;
}

void config_blame_entry(const struct config *config, const struct config_entry *entry,
			struct error *err)
{
	error_format(err, "%s:%d: %s: %s", config->name, entry->line, entry->key, err->text);
}

void config_blame(const struct config *config, const char *section, const char *key,
		  struct error *err)
{
	const struct config_entry *entry = config_next(config, section, key, NULL);

	if (entry)
		config_blame_entry(config, entry, err);
	else
		error_format(err, "%s: [%s] %s: %s", config->name, section, key, err->text);
}

void config_warn(const struct config *config, const char *section, const char *key, const char *fmt,
		 ...)
{
	struct error warning;
	va_list args;

	va_start(args, fmt);
	vsnprintf(warning.text, sizeof(warning.text), fmt, args);
	va_end(args);
	config_blame(config, section, key, &warning);
	log_warning("%s", warning.text);
}

void config_warn_entry(const struct config *config, const struct config_entry *entry,
		       const char *fmt, ...)
{
	struct error warning;
	va_list args;

	va_start(args, fmt);
	vsnprintf(warning.text, sizeof(warning.text), fmt, args);
	va_end(args);
	config_blame_entry(config, entry, &warning);
	log_warning("%s", warning.text);
}

int config_fall_back(const struct config *config, const char *section, const char *key,
		     const char *instead, struct error *err, const char *fmt, ...)
{
	const struct config_entry *entry = config_next(config, section, key, NULL);
	struct error mistake;
	va_list args;

	va_start(args, fmt);
	vsnprintf(mistake.text, sizeof(mistake.text), fmt, args);
	va_end(args);
	if (!config->lenient)
		return config_fail(config, section, key, err, "%s", mistake.text);
	if (entry)
		detail_of(config, entry)->replaced = true;
	config_warn(config, section, key, "%s; using %s", mistake.text, instead);
	return 0;
}

const char *config_comment(const struct config *config, const struct config_entry *entry)
{
	return detail_of(config, entry)->comment;
}

/* The first \n or \t outside the shell's quotes, or NULL. 1.0.0 made control characters of them. */
static const char *find_bare_escape(const char *command)
{
	char quote = '\0';

	for (const char *at = command; *at; at++) {
		if (*at == '\\' && !quote && (at[1] == 'n' || at[1] == 't'))
			return at;
		if (*at == '\\' && quote != '\'' && at[1])
			at++;
		else if (*at == quote)
			quote = '\0';
		else if (!quote && strchr("'\"", *at))
			quote = *at;
	}
	return NULL;
}

void config_check_command(const struct config *config, const struct config_entry *entry)
{
	const struct ini_detail *detail = detail_of(config, entry);
	const char *escape = find_bare_escape(entry->value);

	if (detail->comment)
		config_warn_entry(
			config, entry,
			"\"%.60s\" is a comment, and will not be run; if it is part of the command, put the command in double quotes",
			detail->comment);
	if (detail->lost_backslash)
		config_warn_entry(
			config, entry,
			"a single backslash in quotes is dropped, which leaves: %.120s; write \\\\ to keep it",
			entry->value);
	if (escape)
		config_warn_entry(
			config, entry,
			"outside its own quotes, the shell reads %.2s as a plain %c; part commands with ; and words with a blank",
			escape, escape[1]);
}
