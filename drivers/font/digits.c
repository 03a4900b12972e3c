#include "drivers/font/digits.h"

#include <string.h>

enum { DIGIT_COLS = 3 };

/* A list of these ends with a name of 0. */
struct tile {
	char name;
	uint32_t nearest; /* for where only text can be shown */
	uint8_t dots[CELL_HEIGHT];
};

/* clang-format off */

/*
 * On two rows a digit leaves its third cell empty. Were it wider, the hole in a 0 would be larger
 * than the gap beside it, and the eye would join the strokes of neighbours.
 */
static const struct tile short_tiles[] = {
	{ 'F', U'┏', { 0x0f, 0x1f, 0x1c, 0x1c, 0x1c, 0x1c, 0x1c, 0x1c } },
	{ 'G', U'┓', { 0x1e, 0x1f, 0x07, 0x07, 0x07, 0x07, 0x07, 0x07 } },
	{ 'L', U'┗', { 0x1c, 0x1c, 0x1c, 0x1c, 0x1c, 0x1c, 0x1f, 0x0f } },
	{ 'J', U'┛', { 0x07, 0x07, 0x07, 0x07, 0x07, 0x07, 0x1f, 0x1e } },
	{ '(', U'(', { 0x0f, 0x1f, 0x1c, 0x1c, 0x1c, 0x1c, 0x1f, 0x0f } },
	{ ')', U')', { 0x1e, 0x1f, 0x07, 0x07, 0x07, 0x07, 0x1f, 0x1e } },
	{ '=', U'═', { 0x1f, 0x1f, 0x00, 0x00, 0x00, 0x00, 0x1f, 0x1f } },
	{ '|', U'┃', { 0x07, 0x07, 0x07, 0x07, 0x07, 0x07, 0x07, 0x07 } },
	{ 0 },
};

static const char *const short_rows[] = {
	"FG " " G " "=) " "=) " "LJ " "(= " "(= " "FG " "() " "() ",
	"LJ " " | " "(= " "=) " " | " "=) " "() " " | " "() " " | ",
};

/* The corners are square: eight glyphs can round them or join the middle bar, but not both. */
static const struct tile tall_tiles[] = {
	{ '[', U'▐', { 0x0f, 0x0f, 0x0f, 0x0f, 0x0f, 0x0f, 0x0f, 0x0f } },
	{ ']', U'▌', { 0x1e, 0x1e, 0x1e, 0x1e, 0x1e, 0x1e, 0x1e, 0x1e } },
	{ '<', U'▝', { 0x0f, 0x0f, 0x0f, 0x0f, 0x00, 0x00, 0x00, 0x00 } },
	{ '>', U'▘', { 0x1e, 0x1e, 0x1e, 0x1e, 0x00, 0x00, 0x00, 0x00 } },
	{ ',', U'▗', { 0x00, 0x00, 0x00, 0x00, 0x0f, 0x0f, 0x0f, 0x0f } },
	{ '.', U'▖', { 0x00, 0x00, 0x00, 0x00, 0x1e, 0x1e, 0x1e, 0x1e } },
	{ '^', U'▀', { 0x1f, 0x1f, 0x1f, 0x1f, 0x00, 0x00, 0x00, 0x00 } },
	{ '_', U'▄', { 0x00, 0x00, 0x00, 0x00, 0x1f, 0x1f, 0x1f, 0x1f } },
	{ 0 },
};

/*
 * The bottom bar is at the top of the last row. That puts the middle bar half way: at the top of
 * the WAIST row if the rows are odd in number, and else at the bottom of ABOVE_WAIST.
 */
enum tall_row { TOP, UPPER, ABOVE_WAIST, WAIST, LOWER, BOTTOM };

static const char *const tall_rows[] = {
	[TOP]         = "[^]" "<] " "<^]" "<^]" "[ ]" "[^>" "[^>" "<^]" "[^]" "[^]",
	[UPPER]       = "[ ]" " ] " "  ]" "  ]" "[ ]" "[  " "[  " "  ]" "[ ]" "[ ]",
	[ABOVE_WAIST] = "[ ]" " ] " ",_]" " _]" "[_]" "[_." "[_." "  ]" "[_]" "[_]",
	[WAIST]       = "[ ]" " ] " "[^>" " ^]" "<^]" "<^]" "[^]" "  ]" "[^]" "<^]",
	[LOWER]       = "[ ]" " ] " "[  " "  ]" "  ]" "  ]" "[ ]" "  ]" "[ ]" "  ]",
	[BOTTOM]      = "<^>" " > " "<^>" "<^>" "  >" "<^>" "<^>" "  >" "<^>" "<^>",
};

/* clang-format on */

static enum tall_row tall_row_at(int rows, int row)
{
	const int middle = rows / 2;

	if (row == 0 || row == rows - 1)
		return row == 0 ? TOP : BOTTOM;
	if (row == middle)
		return rows % 2 ? WAIST : LOWER;
	if (row == middle - 1 && rows % 2 == 0)
		return ABOVE_WAIST;
	return row < middle ? UPPER : LOWER;
}

static struct cell tile_cell(const struct tile *tiles, char name)
{
	while (tiles->name && tiles->name != name)
		tiles++;
	if (!tiles->name)
		return (struct cell){ .ch = ' ' };

	struct cell cell = { .ch = tiles->nearest, .flags = CELL_BITMAP };

	memcpy(cell.dots, tiles->dots, CELL_HEIGHT);
	return cell;
}

int digit_width(int digit)
{
	return digit == DIGIT_COLON ? 1 : DIGIT_COLS;
}

struct cell digit_cell(int digit, int rows, int col, int row)
{
	if (rows == 1)
		return (struct cell){ .ch = col == digit_width(digit) / 2
						    ? (uint32_t) "0123456789:"[digit]
						    : ' ' };
	if (digit == DIGIT_COLON && (row == rows / 2 - 1 || row == rows / 2))
		return (struct cell){ .ch = U'·', .flags = CELL_UNICODE };
	if (digit == DIGIT_COLON)
		return (struct cell){ .ch = ' ' };
	if (rows == 2)
		return tile_cell(short_tiles, short_rows[row][digit * DIGIT_COLS + col]);
	return tile_cell(tall_tiles, tall_rows[tall_row_at(rows, row)][digit * DIGIT_COLS + col]);
}
