/*
 * config.h: an INI file in LCDd.conf's dialect, read through tables of settings.
 *
 * Names of sections and keys ignore case. A repeated key is a list; where one value is wanted, the
 * first wins. A key with nothing after its = counts as absent; "" is an empty text. Every string
 * handed out is UTF-8, and is valid for as long as the config is.
 */
#ifndef GLYPHD_CONFIG_H
#define GLYPHD_CONFIG_H

#include <stdbool.h>
#include <stddef.h>

#include "error.h"
#include "parse.h"

enum { CONFIG_MAX_BYTES = 1 << 20 };

struct config;

/* One `key=value` line. */
struct config_entry {
	const char *section;
	const char *key; /* as it was typed */
	const char *value;
	int line;
};

struct size {
	int cols, rows;
};

/* Each is named with the type of the field that it fills. */
enum setting_type {
	SETTING_BOOL,	 /* bool */
	SETTING_INT,	 /* int, from min to max */
	SETTING_SECONDS, /* int64_t nanoseconds, from min to max seconds */
	SETTING_CHOICE,	 /* int or an enum, one of choices */
	SETTING_SIZE,	 /* struct size, written 16x2 */
	SETTING_STRING,	 /* const char * */
	SETTING_LIST,	 /* none: the key may repeat, and is walked with config_next() */
	SETTING_UNUSED,	 /* none: LCDd knows the key, and it has no effect here */
	SETTING_COMMAND, /* const char *, with a warning if the file's syntax has changed it */

	/*
	 * For keys that only affect looks or timing. In a lenient config, a bad value draws a
	 * warning, and gives way to the nearest valid number or else to the default.
	 */
	SETTING_LENIENT = 0x100,
	SETTING_LENIENT_BOOL = SETTING_LENIENT | SETTING_BOOL,
	SETTING_LENIENT_INT = SETTING_LENIENT | SETTING_INT,
	SETTING_LENIENT_SECONDS = SETTING_LENIENT | SETTING_SECONDS,
	SETTING_LENIENT_CHOICE = SETTING_LENIENT | SETTING_CHOICE,
	SETTING_LENIENT_SIZE = SETTING_LENIENT | SETTING_SIZE,
};

/* A row of a table that ends with a NULL key. */
struct setting {
	const char *key; /* a final * matches any ending, for LIST and UNUSED */
	enum setting_type type;
	size_t offset;
	const char *preset; /* parsed when the key is absent; if NULL, the field is left alone */
	int min, max;
	const struct choice *choices;
};

/* Starts a row: { SETTING("Port", INT, struct options, port), .max = 65535, .preset = "80" } */
#define SETTING(name, kind, owner, field) \
	.key = (name), .type = SETTING_##kind, .offset = offsetof(owner, field)

/* Both return NULL on failure. Messages call the second one's bytes `name`. */
struct config *config_load(const char *path, struct error *err);
struct config *config_parse(const char *name, const void *bytes, size_t length, struct error *err);
/* Adds an owner. Each owner calls config_release(), which accepts NULL. */
struct config *config_retain(struct config *config);
void config_release(struct config *config);

/* A config is strict until this is called, which a program does when it starts to run. */
void config_make_lenient(struct config *config);
bool config_is_lenient(const struct config *config);

/* Fills the fields of out from one section, and warns of keys that the table lacks. */
int config_read(const struct config *config, const char *section, const struct setting *table,
		void *out, struct error *err);

/* The entry that follows `after`, or the first if that is NULL. A NULL section or key is any. */
const struct config_entry *config_next(const struct config *config, const char *section,
				       const char *key, const struct config_entry *after);
/* The same with the lines that have no value, for a list of rows in which those are blank rows. */
const struct config_entry *config_next_row(const struct config *config, const char *section,
					   const char *key, const struct config_entry *after);
/* The key's first value, or NULL. */
const char *config_get(const struct config *config, const char *section, const char *key);
/* Whether the file had bytes that are not UTF-8, which were taken for Latin-1. */
bool config_was_latin1(const struct config *config);
/* Whether the section has the same keys and values in both, and none had to be replaced. */
bool config_same_section(const struct config *a, const struct config *b, const char *section);

/* Puts "FILE:LINE: KEY: " before the text of err, or "FILE: [SECTION] KEY: " for an absent key. */
void config_blame(const struct config *config, const char *section, const char *key,
		  struct error *err);
void config_blame_entry(const struct config *config, const struct config_entry *entry,
			struct error *err);

/* Logs a warning that begins in the same way. */
void config_warn(const struct config *config, const char *section, const char *key, const char *fmt,
		 ...) __attribute__((format(printf, 4, 5)));
void config_warn_entry(const struct config *config, const struct config_entry *entry,
		       const char *fmt, ...) __attribute__((format(printf, 3, 4)));

/* Like error_set(), for a mistake in the given key or entry. */
#define config_fail(config, section, key, err, ...) \
	(error_format(err, __VA_ARGS__), config_blame(config, section, key, err), error_result())
#define config_fail_entry(config, entry, err, ...) \
	(error_format(err, __VA_ARGS__), config_blame_entry(config, entry, err), error_result())

/*
 * For a mistake in a key that only affects looks or timing, found outside the table. Fails like
 * config_fail() if the config is strict. Otherwise it warns, saying that `instead` is used, and
 * returns 0; the caller then uses that.
 */
int config_fall_back(const struct config *config, const char *section, const char *key,
		     const char *instead, struct error *err, const char *fmt, ...)
	__attribute__((format(printf, 6, 7)));

/* The comment that ends an unquoted value, from its # or ; on. NULL if there is none. */
const char *config_comment(const struct config *config, const struct config_entry *entry);
/* Warns if a comment or LCDproc's reading of backslashes has taken something from the command. */
void config_check_command(const struct config *config, const struct config_entry *entry);

#endif
