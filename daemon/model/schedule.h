/* schedule.h: which screen shows. The highest priority present does, and its screens take turns. */
#ifndef GLYPHD_SCHEDULE_H
#define GLYPHD_SCHEDULE_H

#include "daemon/model/screen.h"

struct schedule {
	const struct environment *env;
	struct light *light; /* which an alert wakes */
	struct rotation {
		struct screen_list screens;
		struct screen *turn;	    /* NULL if there are none */
		struct screen *interrupted; /* by schedule_prefer(), and so the next; or NULL */
	} rotations[PRIORITIES];	    /* hidden screens are in none */
	struct screen *showing; /* as clients were last told; NULL for a moment after a delete */
	int64_t since;
	bool lowered; /* it is finishing a turn that began at a higher priority */
};

void schedule_init(struct schedule *schedule, const struct environment *env, struct light *light);

/* The id must be new. The screen starts at PRIORITY_INFO. NULL if a limit refuses it. */
struct screen *schedule_add_screen(struct schedule *schedule, struct client *client, const char *id,
				   struct error *err);
void schedule_delete_screen(struct schedule *schedule, struct screen *screen);

/* These take effect at the next schedule_advance(), so that a batch causes one switch at most. */
void schedule_set_priority(struct schedule *schedule, struct screen *screen,
			   enum priority priority);
void schedule_set_timeout(struct schedule *schedule, struct screen *screen, int64_t timeout);
/* Gives the screen the turn among those of its priority. The one that had it comes next. */
void schedule_prefer(struct schedule *schedule, struct screen *screen);
/* Passes the turn to the next or the previous screen. */
void schedule_step(struct schedule *schedule, bool forward);

/* Expires, rotates and switches, and tells the clients. Returns when it next has work, or NEVER. */
int64_t schedule_advance(struct schedule *schedule);

#endif
