/* input.h: what `tail` and `progress` make of standard input, and how they draw it. */
#ifndef GLYPHD_CTL_INPUT_H
#define GLYPHD_CTL_INPUT_H

#include "clients/lib/lines.h"
#include "clients/lib/page.h"

/* Starts as all zeros, but for the title. */
struct input {
	const char *title; /* or NULL */
	struct lines lines;
	int fraction;
	char caption[LINE_SIZE];
};

void input_take_tail(struct input *input, const char *bytes, size_t length);
void input_draw_tail(const struct input *input, struct pane pane);

/*
 * A line ends with LF or CR. It is the first of these that fits: "3/7", "[3/7]" or "42%", with a
 * caption after it or not; any text with "42%" in it; "42", with a caption or not; a caption alone.
 */
void input_take_progress(struct input *input, const char *bytes, size_t length);
void input_draw_progress(const struct input *input, struct pane pane);

#endif
