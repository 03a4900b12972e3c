#include "drivers/relay/layout.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/utf8.h"
#include "common/util.h"
#include "drivers/font/digits.h"
#include "drivers/font/font.h"

enum { ALL_DOTS = (1 << CELL_WIDTH) - 1 };

/* Some serial panels take the three bytes above this one for the start of a command. */
enum { LAST_SAFE_BYTE = 0xfc };

/* How many of a panel's custom glyphs LCDd has left for icons, beside the frame's shapes. */
enum spare_glyphs { SPARE_NONE, SPARE_ONE, SPARE_ALL };

static const struct icon {
	const char *name;
	uint32_t ch;
	enum spare_glyphs needs;
	bool wide; /* most of LCDd's drivers spell it in two cells, such as >> */
} icons[] = {
	{ "BLOCK_FILLED", U'█', SPARE_NONE, false },
	{ "HEART_OPEN", U'♡', SPARE_ONE, false },
	{ "HEART_FILLED", U'♥', SPARE_ONE, false },
	{ "ARROW_UP", U'↑', SPARE_ALL, false },
	{ "ARROW_DOWN", U'↓', SPARE_ALL, false },
	{ "ARROW_LEFT", U'←', SPARE_NONE, false },
	{ "ARROW_RIGHT", U'→', SPARE_NONE, false },
	{ "CHECKBOX_OFF", U'☐', SPARE_ALL, false },
	{ "CHECKBOX_ON", U'☑', SPARE_ALL, false },
	{ "CHECKBOX_GRAY", U'▣', SPARE_ALL, false },
	{ "SELECTOR_AT_LEFT", U'▸', SPARE_ALL, false },
	{ "SELECTOR_AT_RIGHT", U'◂', SPARE_ALL, false },
	{ "ELLIPSIS", U'…', SPARE_ALL, false },
	{ "STOP", U'■', SPARE_ALL, true },
	{ "PAUSE", U'‖', SPARE_ALL, true },
	{ "PLAY", U'▶', SPARE_ALL, true },
	{ "PLAYR", U'◀', SPARE_ALL, true },
	{ "FF", U'»', SPARE_ALL, true },
	{ "FR", U'«', SPARE_ALL, true },
	{ "NEXT", U'⏭', SPARE_ALL, true },
	{ "PREV", U'⏮', SPARE_ALL, true },
	{ "REC", U'●', SPARE_ALL, true },
};

struct work {
	const struct remote_panel *panel;
	struct frame *rest; /* what no piece shows yet */
	struct layout *layout;
	int piece_count;
	enum spare_glyphs spare;
};

/* Blanks the cells of the piece, which reach right from col and up from bottom. */
static void place(struct work *work, int col, int row, struct piece piece, int bottom,
		  struct size size)
{
	if (work->piece_count == LAYOUT_MAX_PIECES)
		return;
	work->piece_count++;
	if (piece.type == PIECE_HBAR)
		work->spare = SPARE_ONE;
	if (piece.type == PIECE_VBAR || piece.type == PIECE_NUM)
		work->spare = SPARE_NONE;
	work->layout->pieces[row * work->rest->cols + col] = piece;
	for (int y = bottom; y > bottom - size.rows; y--)
		for (int x = col; x < col + size.cols; x++)
			frame_put(work->rest, x, y, (struct cell){ .ch = ' ' });
}

static bool is_digit_at(const struct frame *frame, int col, int digit)
{
	const int width = digit_width(digit);

	if (col + width > frame->cols)
		return false;
	for (int i = 0; i < width * frame->rows; i++) {
		const struct cell *cell = frame_cell(frame, col + i % width, i / width);
		const struct cell wanted = digit_cell(digit, frame->rows, i % width, i / width);

		if (cell->ch != wanted.ch || (cell->flags & wanted.flags) != wanted.flags ||
		    memcmp(cell->dots, wanted.dots, CELL_HEIGHT) != 0)
			return false;
	}
	return true;
}

/* A digit that has been placed is blank in the rest, and so is not found twice. */
static void place_digits(struct work *work)
{
	const struct frame *rest = work->rest;

	for (int col = 0; col < rest->cols; col++)
		for (int digit = 0; digit <= DIGIT_COLON; digit++)
			if (is_digit_at(rest, col, digit))
				place(work, col, 0,
				      (struct piece){ .type = PIECE_NUM, .value = digit },
				      rest->rows - 1,
				      (struct size){ digit_width(digit), rest->rows });
}

/* How many dots of a bar end in this cell, or 0 if it is no partly filled end of one. */
static int bar_end(const struct cell *cell, enum piece_type type)
{
	const bool across = type == PIECE_HBAR;

	for (int n = 1; cell->flags & CELL_BITMAP && n < (across ? CELL_WIDTH : CELL_HEIGHT); n++) {
		uint8_t dots[CELL_HEIGHT] = { 0 };

		if (across)
			memset(dots, (ALL_DOTS << (CELL_WIDTH - n)) & ALL_DOTS, CELL_HEIGHT);
		else
			memset(dots + CELL_HEIGHT - n, ALL_DOTS, (size_t)n);
		if (memcmp(dots, cell->dots, CELL_HEIGHT) == 0)
			return n;
	}
	return 0;
}

static int count_bars(const struct frame *frame, enum piece_type type)
{
	int count = 0;

	for (int i = 0; i < frame->cols * frame->rows; i++)
		count += bar_end(&frame->cells[i], type) > 0;
	return count;
}

static bool is_block(const struct frame *frame, int col, int row)
{
	return col >= 0 && row < frame->rows && frame_cell(frame, col, row)->ch == U'█';
}

static int scale(int dots, int from, int to)
{
	return (dots * to + from / 2) / from;
}

/* A bar is its end and the solid blocks that lead up to it. */
static void place_bar(struct work *work, int col, int row, enum piece_type type)
{
	const struct size cell = work->panel->cell;
	const int end = bar_end(frame_cell(work->rest, col, row), type);
	struct piece piece = { .type = type };
	int whole = 0;

	if (end && type == PIECE_HBAR) {
		while (is_block(work->rest, col - whole - 1, row))
			whole++;
		piece.value = whole * cell.cols + scale(end, CELL_WIDTH, cell.cols);
		place(work, col - whole, row, piece, row, (struct size){ whole + 1, 1 });
	} else if (end) {
		while (is_block(work->rest, col, row + whole + 1))
			whole++;
		piece.value = whole * cell.rows + scale(end, CELL_HEIGHT, cell.rows);
		place(work, col, row + whole, piece, row + whole, (struct size){ 1, whole + 1 });
	}
}

static void place_bars(struct work *work, enum piece_type type)
{
	for (int row = 0; row < work->rest->rows; row++)
		for (int col = 0; col < work->rest->cols; col++)
			place_bar(work, col, row, type);
}

/* LCDd's drivers have custom glyphs for one kind of shape at a time, and drop the others. */
static void place_shapes(struct work *work)
{
	const struct frame *rest = work->rest;

	if (rest->rows > 1 && rest->rows == work->panel->size.rows)
		place_digits(work);
	if (work->panel->is_glyphd) {
		place_bars(work, PIECE_HBAR);
		place_bars(work, PIECE_VBAR);
	} else if (work->piece_count == 0) {
		const bool upright = count_bars(rest, PIECE_VBAR) > count_bars(rest, PIECE_HBAR);

		place_bars(work, upright ? PIECE_VBAR : PIECE_HBAR);
	}
}

static const char *icon_name(const struct work *work, uint32_t ch, bool has_room)
{
	for (const struct icon *icon = icons; icon < icons + COUNT_OF(icons); icon++)
		if (icon->ch == ch && icon->needs <= work->spare && (has_room || !icon->wide))
			return icon->name;
	return NULL;
}

/* Turns a cell into an icon, or into a character that LCDd can be sent. */
static void simplify(struct work *work, int col, int row)
{
	const uint32_t last = work->panel->ascii_only ? '~' : LAST_SAFE_BYTE;
	const struct cell *cell = frame_cell(work->rest, col, row);
	const bool has_room = col + 1 < work->rest->cols && cell[1].ch == ' ';
	uint32_t ch = cell->ch;
	/* Without a bitmap, » and « are quotation marks. */
	const char *icon = cell->flags & CELL_BITMAP ? icon_name(work, ch, has_room) : NULL;

	for (; ch > last; ch = font_lookalike(ch))
		if (!icon && ch > UINT8_MAX)
			icon = icon_name(work, ch, has_room);
	frame_put(work->rest, col, row, (struct cell){ .ch = ch ? ch : '?' });
	if (icon)
		place(work, col, row, (struct piece){ .type = PIECE_ICON, .icon = icon }, row,
		      (struct size){ 1, 1 });
}

static void place_cell(struct work *work, int col, int row)
{
	const struct cell *cell = frame_cell(work->rest, col, row);
	struct piece glyph = { .type = PIECE_GLYPH };

	if (utf8_is_control(cell->ch))
		frame_put(work->rest, col, row, (struct cell){ .ch = ' ' });
	if (!work->panel->is_glyphd) {
		simplify(work, col, row);
	} else if (cell->flags & CELL_BITMAP) {
		/* Its character stays beneath, and shows if the far daemon runs out of glyphs. */
		memcpy(glyph.dots, cell->dots, CELL_HEIGHT);
		place(work, col, row, glyph, row, (struct size){ 0, 0 });
	}
}

static void write_row(const struct work *work, int row)
{
	char *out = work->layout->rows[row];
	int cols = work->rest->cols;

	while (cols > 0 && frame_cell(work->rest, cols - 1, row)->ch == ' ')
		cols--;
	for (int col = 0; col < cols; col++) {
		const uint32_t ch = frame_cell(work->rest, col, row)->ch;

		if (ch == '"' || ch == '\\')
			*out++ = '\\';
		if (work->panel->is_glyphd)
			out += utf8_encode(out, ch);
		else
			*out++ = (char)ch;
	}
}

struct layout *layout_new(const struct frame *frame, const struct remote_panel *panel)
{
	const struct size whole = { frame->cols, frame->rows };
	/* A glyphd crops the picture itself, and a reload may change its size without a word. */
	const struct size room = panel->is_glyphd ? whole : panel->size;
	const struct size size = { min_int(whole.cols, room.cols), min_int(whole.rows, room.rows) };
	const size_t cells = (size_t)size.cols * (size_t)size.rows;
	struct work work = {
		.panel = panel,
		.spare = SPARE_ALL,
		.rest = frame_new(size.cols, size.rows),
		.layout = xcalloc(1, sizeof(struct layout) + cells * sizeof(struct piece)),
	};

	work.layout->size = size;
	frame_copy(work.rest, frame);
	place_shapes(&work);
	for (int row = 0; row < size.rows; row++) {
		for (int col = 0; col < size.cols; col++)
			place_cell(&work, col, row);
		write_row(&work, row);
	}
	free(work.rest);
	return work.layout;
}
