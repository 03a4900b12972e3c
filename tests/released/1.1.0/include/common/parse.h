/* parse.h: one word to one value. Each takes the whole word or fails and leaves *value alone. */
#ifndef GLYPHD_PARSE_H
#define GLYPHD_PARSE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A row of a table that ends with a NULL name. Rows with one value are synonyms. */
struct choice {
	const char *name;
	int value;
};

/* Decimal, or hexadecimal after 0x. A leading zero does not mean octal. */
bool parse_int(const char *word, int min, int max, int *value);
/* Seconds, with an optional fraction, from 0 to a year; the result is in nanoseconds. */
bool parse_seconds(const char *word, int64_t *value);
/* yes, on, true, y, 1 and their opposites, in any case. */
bool parse_bool(const char *word, bool *value);
/* Ignores case. */
bool parse_choice(const char *word, const struct choice *choices, int *value);

/* The first name that value has, or NULL. */
const char *choice_name(const struct choice *choices, int value);
/* Writes "a, b or c" for an error message, without synonyms, and returns out. */
const char *choice_list(const struct choice *choices, char *out, size_t size);

#endif
