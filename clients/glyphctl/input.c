#include "clients/glyphctl/input.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/util.h"

void input_take_tail(struct input *input, const char *bytes, size_t length)
{
	lines_feed(&input->lines, bytes, length);
}

void input_draw_tail(const struct input *input, struct pane pane)
{
	if (input->title && (pane.rows > 1 || input->lines.count == 0)) {
		pane_scroll(pane, 0, input->title);
		pane = pane_below(pane, 1);
	}

	const int first = max_int(0, input->lines.count - pane.rows);

	for (int row = 0; row < pane.rows; row++)
		pane_scroll(pane, row, lines_get(&input->lines, first + row));
}

static bool is_digit(char ch)
{
	return isdigit((unsigned char)ch);
}

/* Takes a number off *text, which is at a digit. Programs write a decimal point or a comma. */
static double take_number(const char **text)
{
	const char *at = *text;
	double value = 0;
	double scale = 1;

	for (; is_digit(*at); at++)
		value = value * 10 + (*at - '0');
	if ((*at == '.' || *at == ',') && is_digit(at[1])) {
		for (at++; is_digit(*at); at++) {
			value = value * 10 + (*at - '0');
			scale *= 10;
		}
	}
	*text = at;
	return value / scale;
}

static void set_fraction(struct input *input, double part, double whole)
{
	/* The slack keeps 29 of 100 from being rounded down to 28.9%. */
	input->fraction = part >= whole ? FULL : (int)(part * FULL / whole + 1e-6);
}

/* Returns the caption, or NULL if the line has no percent sign after a number. */
static const char *read_percentage(struct input *input, const char *line)
{
	for (const char *at = line; *at;) {
		const bool leads = at == line;

		if (!is_digit(*at)) {
			at++;
			continue;
		}

		const double percent = take_number(&at);

		at += *at == ' ' && at[1] == '%';
		/* Not an escape in a URL, such as the one in page_2024%20copy. */
		if (*at == '%' &&
		    !(isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]))) {
			set_fraction(input, percent, 100);
			return leads ? at + 1 : "";
		}
	}
	return NULL;
}

/* Returns the caption, which is the whole line unless that starts with "42", "3/7" or "[3/7]". */
static const char *read_count(struct input *input, const char *line)
{
	const char *at = line + (*line == '[');
	bool in_brackets = at != line;
	double whole = 100;

	if (!is_digit(*at))
		return line;

	const double part = take_number(&at);

	if (*at == '/' && is_digit(at[1])) {
		at++;
		whole = take_number(&at);
		if (in_brackets && *at == ']') {
			in_brackets = false;
			at++;
		}
		at += *at == ':';
	}
	if (in_brackets || (*at && *at != ' ') || part > whole)
		return line;
	set_fraction(input, part, whole);
	return at;
}

/* Returns the caption, or NULL unless the line starts with "3/7 " or has a percentage. */
static const char *read_ratio(struct input *input, const char *line)
{
	const size_t length = strcspn(line, " ");

	if (line[length] && memchr(line, '/', length)) {
		const char *caption = read_count(input, line);

		if (caption != line)
			return caption;
	}
	return read_percentage(input, line);
}

static void take_progress_line(struct input *input, const char *line)
{
	const char *caption = read_ratio(input, line);

	if (!caption)
		caption = read_count(input, line);
	caption += strspn(caption, " ");
	if (*caption)
		snprintf(input->caption, sizeof(input->caption), "%s", caption);
}

static const char *current_line(const struct input *input)
{
	const char *line = lines_get(&input->lines, 0);

	return line + strspn(line, " ");
}

void input_take_progress(struct input *input, const char *bytes, size_t length)
{
	for (size_t i = 0; i < length; i++) {
		if (bytes[i] != '\n' && bytes[i] != '\r') {
			lines_feed(&input->lines, &bytes[i], 1);
			continue;
		}
		take_progress_line(input, current_line(input));
		input->lines = (struct lines){ 0 };
	}
	/* rsync and curl put the CR first, so their latest line is never finished. */
	read_ratio(input, current_line(input));
}

void input_draw_progress(const struct input *input, struct pane pane)
{
	/* Rounded down, so that 100% means done. */
	const char *percent = TEXT("%3d%%", input->fraction / 10);
	const char *title = input->title ? input->title : "";
	const char *caption = input->caption;

	if (pane.rows == 1) {
		pane_gauge(pane, 0, FITTING(pane.cols / 2, title, ""), input->fraction, percent);
		return;
	}
	pane_gauge(pane, 1, "", input->fraction, percent);
	if (*title && pane.rows > 2) {
		pane_scroll(pane, 0, title);
		pane_scroll(pane, 2, caption);
	} else {
		pane_scroll(pane, 0,
			    TEXT("%s%s%s", title, *title && *caption ? ": " : "", caption));
	}
}
