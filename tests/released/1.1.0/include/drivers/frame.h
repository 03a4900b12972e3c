/* frame.h: one picture, as a grid of cells. This is all that a driver ever sees of a screen. */
#ifndef GLYPHD_FRAME_H
#define GLYPHD_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CELL_WIDTH = 5, CELL_HEIGHT = 8, FRAME_MAX_COLS = 128, FRAME_MAX_ROWS = 32 };

enum cell_flag {
	CELL_BITMAP = 1 << 0,	/* dots is the true picture, and ch only the nearest character */
	CELL_ORNAMENT = 1 << 1, /* carries no information, so is the first to do without a glyph */
	CELL_UNICODE = 1 << 2,	/* ch is no ROM code, although the driver asked for CHARSET_RAW */
};

/* Has no padding, and dots is zero without CELL_BITMAP, so cells compare with memcmp(). */
struct cell {
	uint32_t ch; /* Unicode; can be a control character, which must not reach a terminal */
	uint32_t flags;
	uint8_t dots[CELL_HEIGHT]; /* top row first; bit 4 is the leftmost dot */
};

enum cursor_style { CURSOR_OFF, CURSOR_UNDERLINE, CURSOR_BLOCK };

struct cursor {
	enum cursor_style style;
	int col, row; /* from 0; inside the frame unless the style is CURSOR_OFF */
};

struct frame {
	int cols, rows;
	bool backlight;
	struct cursor cursor;
	uint32_t output;     /* general-purpose outputs, a bit each */
	struct cell cells[]; /* row by row */
};

static inline const struct cell *frame_cell(const struct frame *frame, int col, int row)
{
	return &frame->cells[row * frame->cols + col];
}

static inline void frame_put(struct frame *frame, int col, int row, struct cell cell)
{
	frame->cells[row * frame->cols + col] = cell;
}

/* Blank and lit. Never NULL; release with free(). */
struct frame *frame_new(int cols, int rows);
/* Blanks the cells and hides the cursor. */
void frame_clear(struct frame *frame);
/* Keeps the size of `to`, by cropping or by padding with blanks. */
void frame_copy(struct frame *to, const struct frame *from);
bool frame_equal(const struct frame *a, const struct frame *b);

enum { FRAME_ROW_TEXT_SIZE = 4 * FRAME_MAX_COLS + 1 };

/* One row as UTF-8, with a blank for each control character. Returns out. */
const char *frame_row_text(const struct frame *frame, int row, char out[FRAME_ROW_TEXT_SIZE]);

#endif
