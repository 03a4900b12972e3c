/* notice.h: the screen that briefly tells how a command is doing, and what it printed. */
#ifndef GLYPHD_NOTICE_H
#define GLYPHD_NOTICE_H

#include "clients/lib/connection.h"
#include "clients/lib/lines.h"
#include "clients/lib/page.h"

struct outcome {
	const char *label; /* the same pointer means the same command */
	char state[24];	   /* a word or two */
	struct lines output;
	bool ended;
	bool failed; /* so the end of the output is what matters */
};

/* Draws the output from line `first` on. Returns how many of its lines a page holds. */
int notice_draw(const struct outcome *outcome, int first, struct pane pane);

struct notice;

struct notice *notice_new(struct event_base *base, struct connection *connection);
void notice_free(struct notice *notice);

/* Call each time that the connection has become ready. */
void notice_attach(struct notice *notice);
/* Call when the server says `listen` or `ignore`. Only time on show counts. */
void notice_set_on_show(struct notice *notice, bool on_show);
/* Call when the panel has a new size. */
void notice_redraw(struct notice *notice);
/*
 * Copies the outcome, but borrows its label. It is shown later if the link is down, or if the end
 * of another command has time left and was not left for the menu.
 */
void notice_show(struct notice *notice, const struct outcome *outcome);
/* Up and Down leaf through the output, and Enter closes the notice. */
void notice_press(struct notice *notice, const char *key);

#endif
