/*
 * screen.h: one screen on the server, kept equal to a page by sending only what differs. It uses
 * the widgets that LCDd and glyphd have in common.
 */
#ifndef GLYPHD_CLIENT_SCREEN_H
#define GLYPHD_CLIENT_SCREEN_H

#include "clients/lib/connection.h"
#include "clients/lib/page.h"
#include "common/clock.h"

/* The protocol counts time in frames. */
#define SCREEN_FRAME (SECOND / 8)
#define SCREEN_SCROLL_STEP (3 * SCREEN_FRAME)

struct screen;

/* Adds a hidden screen to the server, which must be ready. Copies id. */
struct screen *screen_new(struct connection *connection, const char *id);
/* Tells the server nothing: a screen goes with its connection. Accepts NULL. */
void screen_free(struct screen *screen);
/* Takes it off the server too. Accepts NULL. */
void screen_delete(struct screen *screen);
/* Whether the server means this screen by the id in an event. Accepts NULL. */
bool screen_has_id(const struct screen *screen, const char *id);

/* A blank page of the panel's present size, to be drawn on and sent. All screens share it. */
struct pane screen_begin(const struct screen *screen);
void screen_commit(struct screen *screen);
/* How long the longest row of the page takes to scroll to its end; 0 if none scrolls. */
int64_t screen_scroll_time(const struct page *drawn);

/* The priority is one of the protocol's names, and is borrowed. */
void screen_set_priority(struct screen *screen, const char *priority);
const char *screen_priority(const struct screen *screen);
/* How long the screen stays in each round; 0 for the usual time. */
void screen_set_duration(struct screen *screen, int64_t duration);

#endif
