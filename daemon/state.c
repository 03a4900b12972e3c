#include "daemon/state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/text/text.h"
#include "common/utf8.h"
#include "daemon/limits.h"
#include "daemon/model/message.h"
#include "daemon/protocol/argument.h"
#include "daemon/protocol/words.h"

#define HEADER "glyphd-state "
#define FORMAT_VERSION "1"

static const struct choice lights[] = {
	{ "auto", LEFT_OPEN }, { "on", FORCED_ON }, { "off", FORCED_OFF }, { 0 }
};
static const struct choice codings[] = { { "text", false }, { "rom", true }, { 0 } };

static void write_word(FILE *out, const char *word)
{
	static const char special[] = "\\\"\n\r";

	fputs(" \"", out);
	for (; *word; word++) {
		const char *found = strchr(special, *word);

		if (found)
			fputc('\\', out);
		fputc(found ? "\\\"nr"[found - special] : *word, out);
	}
	fputc('"', out);
}

char *state_format(const struct model *model)
{
	char *text = NULL;
	size_t length;
	FILE *out = xcheck(open_memstream(&text, &length));
	const struct screen *screen;
	const struct widget *line;

	fprintf(out, HEADER FORMAT_VERSION "\nlight %s\n",
		choice_name(lights, (int)model->light.override));
	TAILQ_FOREACH (screen, &model->messages.screen_list, of_client) {
		if (screen->timeout != NEVER)
			continue;
		fprintf(out, "message %s %s", argument_priority_name(screen->priority),
			choice_name(codings, screen->has_rom_codes));
		write_word(out, screen->id);
		TAILQ_FOREACH (line, &screen->widgets.top, sibling)
			write_word(out, line->text);
		fputc('\n', out);
	}
	fputs("end\n", out);
	fclose(out);
	return xcheck(text);
}

/* ROM codes include control characters, which only a panel that takes ROM codes may be given. */
static char *panel_text(const struct model *model, const char *line, bool has_rom_codes)
{
	size_t cells;

	if (has_rom_codes && model->env.encoding.charset == CHARSET_RAW)
		return xstrdup(line);

	char *text = xcalloc(TEXT_DECODED_SIZE(strlen(line)), 1);

	text_decode(text, line, (struct encoding){ CHARSET_UTF8, true }, &cells);
	return text;
}

static int restore_message(struct model *model, char **words, int count, struct error *err)
{
	enum { PRIORITY = 1, CODING, ID, ROWS };
	char *lines[LIMIT_MESSAGE_LINES];
	struct message message = {
		.timeout = NEVER,
		.lines = (const char *const *)lines,
		.line_count = count - ROWS,
	};
	int has_rom_codes;

	if (message.line_count < 1 || message.line_count > LIMIT_MESSAGE_LINES ||
	    !parse_choice(words[CODING], codings, &has_rom_codes))
		return error_set(err, "a message is malformed");
	if (argument_priority(&(struct request){ .err = err }, words[PRIORITY], &message.priority) <
	    0)
		return -1;
	for (int i = ROWS; i < count; i++)
		if (!utf8_valid(words[i]))
			return error_set(err, "a row is not UTF-8");
	message.id = words[ID];
	message.has_rom_codes = has_rom_codes;
	for (int i = 0; i < message.line_count; i++)
		lines[i] = panel_text(model, words[ROWS + i], has_rom_codes);

	const int result = message_show(&model->schedule, &model->messages, &message, err);

	for (int i = 0; i < message.line_count; i++)
		free(lines[i]);
	return result;
}

static int restore_lines(struct model *model, char *text, int *light, struct error *err)
{
	const char *header = strsep(&text, "\n");
	char *words[WORDS_MAX];

	if (strncmp(header, HEADER, strlen(HEADER)) != 0)
		return error_set(err, "it is no state file");
	if (strcmp(header + strlen(HEADER), FORMAT_VERSION) != 0)
		return error_set(err, "its version is not " FORMAT_VERSION);
	for (int number = 2; text && *text; number++) {
		if (strcmp(text, "end\n") == 0)
			return 0;

		const int count = words_split(strsep(&text, "\n"), words, err);

		if (count == 2 && strcmp(words[0], "light") == 0 &&
		    parse_choice(words[1], lights, light))
			continue;
		if (count < 1 || strcmp(words[0], "message") != 0)
			return error_set(err, "line %d is damaged", number);
		if (restore_message(model, words, count, err) < 0)
			return error_set(err, "line %d: %s", number, err->text);
	}
	return error_set(err, "its end is missing");
}

int state_restore(struct model *model, char *text, struct error *err)
{
	struct screen_list *messages = &model->messages.screen_list;
	int light = LEFT_OPEN;

	if (restore_lines(model, text, &light, err) == 0) {
		struct screen *screen;

		/* An old alert is no reason to light a panel that was dark. */
		TAILQ_FOREACH (screen, messages, of_client)
			screen->has_come_up = true;
		light_override(&model->light, (enum on_off_open)light, model->env.now);
		return 0;
	}
	while (!TAILQ_EMPTY(messages))
		schedule_delete_screen(&model->schedule, TAILQ_FIRST(messages));
	return -1;
}
