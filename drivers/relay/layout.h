/*
 * layout.h: a frame as the widgets that would draw it on the far daemon. Bars, big digits and icons
 * are recognised in the cells, so that the far driver draws them in its own way. The rest is text.
 */
#ifndef GLYPHD_RELAY_LAYOUT_H
#define GLYPHD_RELAY_LAYOUT_H

#include "drivers/driver.h"

/* With one string for each row, this is as many widgets as glyphd allows a screen. */
enum { LAYOUT_MAX_PIECES = 1024 - FRAME_MAX_ROWS };

/* What the far daemon can show. */
struct remote_panel {
	struct size size;
	struct size cell; /* in dots */
	bool is_glyphd;
	bool ascii_only; /* if not, an LCDd is sent Latin-1 */
};

enum piece_type { PIECE_NONE, PIECE_HBAR, PIECE_VBAR, PIECE_NUM, PIECE_ICON, PIECE_GLYPH };

/* A widget other than text. */
struct piece {
	enum piece_type type;
	int value;		   /* a bar's length in the far panel's dots, or a digit */
	const char *icon;	   /* static */
	uint8_t dots[CELL_HEIGHT]; /* of a glyph */
};

struct layout {
	struct size size; /* the part of the frame that is sent */
	/* Each row has its blanks trimmed from the end, and is escaped to stand between quotes. */
	char rows[FRAME_MAX_ROWS][FRAME_ROW_TEXT_SIZE];
	struct piece pieces[]; /* row by row, each at the cell where it starts */
};

/* Never NULL; release with free(). */
struct layout *layout_new(const struct frame *frame, const struct remote_panel *panel);

#endif
