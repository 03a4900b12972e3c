/*
 * iniparser keeps only the last of a repeated key, forgets line numbers, chokes on some comments,
 * and treats backslashes differently in 4.1 and 4.2. So it is given a copy of the file in which
 * each key is its entry's index, comment lines are gone, and no backslash is left.
 */
#include "common/ini.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>

#ifdef HAVE_INIPARSER_INIPARSER_H
#include <iniparser/iniparser.h>
#else
#include <iniparser.h>
#endif

#include "common/alloc.h"
#include "common/util.h"

/* iniparser's lines hold 1022 bytes. */
enum { VALUE_MAX = 1000, SECTION_MAX = 200 };

/* These travel through iniparser as the bytes from MASK_BASE up, which UTF-8 never uses. */
static const char masked[] = "\\\"'\n\r";
enum { MASK_BASE = 0xf8 };

static void put_masked(FILE *out, char ch)
{
	const char *found = strchr(masked, ch);

	fputc(found ? MASK_BASE + (int)(found - masked) : ch, out);
}

static char *unmask(const char *value)
{
	char *plain = xstrdup(value);

	for (char *at = plain; *at; at++)
		if ((uint8_t)*at >= MASK_BASE)
			*at = masked[(uint8_t)*at - MASK_BASE];
	return plain;
}

/* Text pasted from a web page brings no-break spaces along. */
static size_t blank_length(const char *at)
{
	if (*at && strchr(" \t\f\v", *at))
		return 1;
	return strncmp(at, "\u00a0", 2) == 0 ? 2 : 0;
}

static char *trim(char *text)
{
	char *end;

	while (blank_length(text))
		text += blank_length(text);
	for (char *at = end = text; *at;) {
		if (blank_length(at))
			at += blank_length(at);
		else
			end = ++at;
	}
	*end = '\0';
	return text;
}

static bool is_comment_or_empty(const char *text)
{
	return strchr("#;", *text) != NULL;
}

static bool names_section(const char *line, const char *name)
{
	const size_t length = strlen(name);

	if (*line != '[')
		return false;
	line += 1 + strspn(line + 1, " \t");
	return strncasecmp(line, name, length) == 0 &&
	       line[length + strspn(line + length, " \t")] == ']';
}

static bool has_section(const char *text, const char *name)
{
	char *copy = xstrdup(text);
	bool found = false;

	for (char *rest = copy; rest && !found;)
		found = names_section(trim(strsep(&rest, "\n")), name);
	free(copy);
	return found;
}

/*
 * A file shows whose it is by the first of these sections that it has. Those of menus lead, as
 * their other sections have any name that the user likes, such as [Server].
 */
static bool is_for_lcdproc(const char *text)
{
	static const struct {
		const char *section;
		bool for_lcdproc;
	} signs[] = {
		{ "glyphexec", false }, { "lcdexec", true },	{ "MainMenu", false },
		{ "glyphstat", false }, { "glyphmqtt", false }, { "lcdproc", true },
		{ "server", true },
	};

	for (size_t i = 0; i < COUNT_OF(signs); i++)
		if (has_section(text, signs[i].section))
			return signs[i].for_lcdproc;
	return false;
}

/* Word processors turn the straight quotes into the other pairs. */
static const struct quotes {
	const char *open, *close;
} quote_pairs[] = { { "\"", "\"" }, { "“", "”" }, { "'", "'" }, { 0 } };

/* Returns the last byte that it has used: the backslash itself, or the one after it. */
static char *copy_backslash(struct ini *ini, FILE *out, char *at, const struct quotes *quotes)
{
	static const char letters[] = "abfnrtv";
	const char *letter = strchr(letters, at[1]);
	const bool needed =
		strchr("\"\\", at[1]) || strncmp(at + 1, quotes->close, strlen(quotes->close)) == 0;
	/* Habits from the shell, such as awk '{print \$1}', which files for 1.0.0 rely on. */
	const bool dropped = needed || ini->for_lcdproc || strchr("'$`", at[1]);

	at += dropped;
	/* Who writes \n or \t means that character; \b is likelier meant for grep. */
	if (dropped && !needed && !strchr("nt", *at))
		ini->details[ini->count].lost_backslash = true;
	if (ini->for_lcdproc && letter)
		put_masked(out, "\a\b\f\n\r\t\v"[letter - letters]);
	else
		put_masked(out, *at);
	return at;
}

static int copy_quoted(struct ini *ini, FILE *out, char *value, const struct quotes *quotes,
		       struct error *err)
{
	const size_t close_length = strlen(quotes->close);

	fputc('"', out);
	for (value += strlen(quotes->open); strncmp(value, quotes->close, close_length) != 0;
	     value++) {
		if (*value == '\0')
			return error_set(err, "the closing %s is missing", quotes->close);
		if (*value == '\\' && value[1] && *quotes->open != '\'')
			value = copy_backslash(ini, out, value, quotes);
		else
			put_masked(out, *value);
	}
	fputc('"', out);
	value = trim(value + close_length);
	if (!is_comment_or_empty(value))
		return error_set(err, "text follows the closing quote: %.40s", value);
	return 0;
}

/* For the entry that is about to be added. */
static int copy_value(struct ini *ini, FILE *out, char *value, struct error *err)
{
	const char *comment = strpbrk(value, "#;");

	if (strlen(value) > VALUE_MAX)
		return error_set(err, "the value is longer than %d bytes", VALUE_MAX);
	for (const struct quotes *quotes = quote_pairs; quotes->open; quotes++) {
		const bool apostrophe = *value == '\'' && !strchr(value + 1, '\'');

		if (strncmp(value, quotes->open, strlen(quotes->open)) == 0 && !apostrophe)
			return copy_quoted(ini, out, value, quotes, err);
	}
	ini->details[ini->count].comment = comment ? xstrdup(comment) : NULL;
	ini->details[ini->count].no_value = is_comment_or_empty(value);
	for (; *value; value++)
		put_masked(out, *value);
	return 0;
}

static int copy_section(FILE *out, char *line, struct error *err)
{
	char *close = strchr(line, ']');

	if (!close)
		return error_set(err, "the section name lacks its closing ]");
	*close = '\0';

	const char *name = trim(line + 1);

	if (*name == '\0' || strlen(name) > SECTION_MAX)
		return error_set(err, "a section name has 1 to %d bytes", SECTION_MAX);
	if (!is_comment_or_empty(trim(close + 1)))
		return error_set(err, "text follows [%s]; a key needs a line of its own", name);
	fprintf(out, "[%s]\n", name);
	return 0;
}

static int copy_line(struct ini *ini, FILE *out, char *line, int number, struct error *err)
{
	char *equals = strchr(line, '=');

	if (is_comment_or_empty(line))
		return 0;
	if (*line == '[')
		return copy_section(out, line, err);
	if (!equals || equals == line)
		return error_set(err, "expected Key=value, [section] or a # comment, not: %.40s",
				 line);
	if (ini->count == INI_MAX_ENTRIES)
		return error_set(err, "more than %d keys", INI_MAX_ENTRIES);
	*equals = '\0';

	const char *key = trim(line);

	ini->details = xreallocarray(ini->details, ini->count + 1, sizeof(*ini->details));
	ini->details[ini->count] = (struct ini_detail){ 0 };
	fprintf(out, "%zu=", ini->count);
	if (copy_value(ini, out, trim(equals + 1), err) < 0)
		return error_set(err, "%.60s: %s", key, err->text);
	fputc('\n', out);
	ini->entries = xreallocarray(ini->entries, ini->count + 1, sizeof(*ini->entries));
	ini->entries[ini->count++] = (struct config_entry){ .key = xstrdup(key), .line = number };
	return 0;
}

static dictionary *load(FILE *copy, const char *name)
{
	if (fflush(copy) != 0 || fseek(copy, 0, SEEK_SET) != 0)
		return NULL;
#ifdef HAVE_INIPARSER_LOAD_FILE
	return iniparser_load_file(copy, name);
#else
	char path[32];

	(void)name;
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(copy));
	return iniparser_load(path);
#endif
}

static int collect(struct ini *ini, const dictionary *parsed)
{
	size_t found = 0;

	for (size_t i = 0; i < (size_t)parsed->size && found < ini->count; i++) {
		/* A key is "section:index". A section has a slot too, with no value. */
		if (!parsed->key[i] || !parsed->val[i])
			continue;

		char *section = xstrdup(parsed->key[i]);
		char *colon = strrchr(section, ':');

		if (colon)
			*colon = '\0';
		ini->entries[found].section = section;
		ini->entries[found++].value = unmask(parsed->val[i]);
	}
	return found == ini->count ? 0 : -1;
}

int ini_parse(struct ini *ini, const char *name, char *text, struct error *err)
{
	FILE *copy = fdopen(memfd_create("config", MFD_CLOEXEC), "w+");
	int result = 0;

	*ini = (struct ini){ .for_lcdproc = is_for_lcdproc(text) };
	if (!copy)
		return error_set(err, "%s: no memory file to parse it in: %s", name,
				 strerror(errno));
	for (int number = 1; text && result == 0; number++)
		if (copy_line(ini, copy, trim(strsep(&text, "\n")), number, err) < 0)
			result = error_set(err, "%s:%d: %s", name, number, err->text);
	if (result == 0) {
		dictionary *parsed = load(copy, name);

		if (!parsed || collect(ini, parsed) < 0)
			result = error_set(err, "%s: iniparser cannot read it (is /proc mounted?)",
					   name);
		iniparser_freedict(parsed);
	}
	fclose(copy);
	return result;
}

void ini_free(struct ini *ini)
{
	for (size_t i = 0; i < ini->count; i++) {
		free((char *)ini->entries[i].section);
		free((char *)ini->entries[i].key);
		free((char *)ini->entries[i].value);
		free(ini->details[i].comment);
	}
	free(ini->entries);
	free(ini->details);
}
