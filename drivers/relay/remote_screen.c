#include "drivers/relay/remote_screen.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"

/* As many as glyphd allows a client. */
enum { MAX_GLYPHS = 256 };

/* The screen is `s`. Its widgets are `rN` for the text of row N, and `N` for the piece at cell N.
 */
struct remote_screen {
	struct link *link;
	struct remote_panel panel;
	struct layout *shown; /* NULL before the first frame */
	bool backlight;
	struct cursor cursor;
	uint32_t output;
	int glyph_count;
	uint8_t glyphs[MAX_GLYPHS][CELL_HEIGHT];
};

struct remote_screen *remote_screen_new(struct link *link, const struct remote_panel *panel,
					const char *priority)
{
	struct remote_screen *screen = xcalloc(1, sizeof(*screen));

	screen->link = link;
	screen->panel = *panel;
	link_command(link, "client_set -name glyphd");
	if (panel->is_glyphd)
		link_command(link, "client_set -charset utf-8");
	link_command(link, "screen_add s");
	link_command(link, "screen_set s -name glyphd -heartbeat off -priority %s", priority);
	return screen;
}

void remote_screen_free(struct remote_screen *screen)
{
	if (screen)
		free(screen->shown);
	free(screen);
}

/* Defines the glyph if it is new. Returns -1 if there is no room for it. */
static int glyph_number(struct remote_screen *screen, const uint8_t dots[CELL_HEIGHT])
{
	for (int i = 0; i < screen->glyph_count; i++)
		if (memcmp(screen->glyphs[i], dots, CELL_HEIGHT) == 0)
			return i;
	if (screen->glyph_count == MAX_GLYPHS)
		return -1;
	memcpy(screen->glyphs[screen->glyph_count], dots, CELL_HEIGHT);
	link_command(screen->link, "glyph_define g%d %d %d %d %d %d %d %d %d", screen->glyph_count,
		     dots[0], dots[1], dots[2], dots[3], dots[4], dots[5], dots[6], dots[7]);
	return screen->glyph_count++;
}

/* Gives each glyph its number as its value, and drops those that get none. */
static void number_glyphs(struct remote_screen *screen, struct layout *layout)
{
	struct piece *end = layout->pieces + (ptrdiff_t)layout->size.cols * layout->size.rows;
	bool full = false;

	for (struct piece *piece = layout->pieces; piece < end; piece++)
		full |= piece->type == PIECE_GLYPH && glyph_number(screen, piece->dots) < 0;
	/* Starting again forgets the glyphs of earlier frames. */
	if (full)
		screen->glyph_count = 0;
	for (struct piece *piece = layout->pieces; piece < end; piece++) {
		if (piece->type == PIECE_GLYPH)
			piece->value = glyph_number(screen, piece->dots);
		if (piece->value < 0)
			piece->type = PIECE_NONE;
	}
}

static void set_piece(struct link *link, int id, int cols, const struct piece *piece)
{
	const int x = id % cols + 1;
	const int y = id / cols + 1;

	if (piece->type == PIECE_NUM)
		link_command(link, "widget_set s %d %d %d", id, x, piece->value);
	else if (piece->type == PIECE_ICON)
		link_command(link, "widget_set s %d %d %d %s", id, x, y, piece->icon);
	else
		link_command(link, "widget_set s %d %d %d %s%d", id, x, y,
			     piece->type == PIECE_GLYPH ? "g" : "", piece->value);
}

static void update_pieces(const struct remote_screen *screen, const struct layout *layout)
{
	static const char *const types[] = {
		[PIECE_HBAR] = "hbar", [PIECE_VBAR] = "vbar",  [PIECE_NUM] = "num",
		[PIECE_ICON] = "icon", [PIECE_GLYPH] = "icon",
	};
	static const struct piece none;
	const struct layout *shown = screen->shown;
	const int cells = layout->size.cols * layout->size.rows;

	/* Deleting comes first, to stay within the limit on widgets. */
	for (int id = 0; shown && id < cells; id++)
		if (shown->pieces[id].type != PIECE_NONE &&
		    shown->pieces[id].type != layout->pieces[id].type)
			link_command(screen->link, "widget_del s %d", id);
	for (int id = 0; id < cells; id++) {
		const struct piece *old = shown ? &shown->pieces[id] : &none;
		const struct piece *piece = &layout->pieces[id];

		if (piece->type == PIECE_NONE)
			continue;
		if (piece->type != old->type)
			link_command(screen->link, "widget_add s %d %s", id, types[piece->type]);
		if (piece->type != old->type || piece->value != old->value ||
		    piece->icon != old->icon)
			set_piece(screen->link, id, layout->size.cols, piece);
	}
}

static void update_rows(const struct remote_screen *screen, const struct layout *layout)
{
	for (int row = 0; row < layout->size.rows; row++) {
		if (!screen->shown)
			link_command(screen->link, "widget_add s r%d string", row);
		if (strcmp(layout->rows[row], screen->shown ? screen->shown->rows[row] : "") != 0)
			link_command(screen->link, "widget_set s r%d 1 %d \"%s\"", row, row + 1,
				     layout->rows[row]);
	}
}

static void update_cursor(struct remote_screen *screen, struct cursor cursor)
{
	const struct size size = screen->panel.size;

	/* Unlike a widget, a cursor beyond the far panel is refused. */
	if (cursor.style == CURSOR_OFF || cursor.col >= size.cols || cursor.row >= size.rows)
		cursor = (struct cursor){ .style = CURSOR_OFF };
	if (memcmp(&cursor, &screen->cursor, sizeof(cursor)) == 0)
		return;
	screen->cursor = cursor;
	if (cursor.style == CURSOR_OFF)
		link_command(screen->link, "screen_set s -cursor off");
	else
		link_command(screen->link, "screen_set s -cursor %s -cursor_x %d -cursor_y %d",
			     cursor.style == CURSOR_BLOCK ? "block" : "under", cursor.col + 1,
			     cursor.row + 1);
}

void remote_screen_update(struct remote_screen *screen, const struct frame *frame)
{
	struct layout *layout = layout_new(frame, &screen->panel);

	number_glyphs(screen, layout);
	update_rows(screen, layout);
	update_pieces(screen, layout);
	update_cursor(screen, frame->cursor);
	if (!screen->shown || frame->backlight != screen->backlight)
		link_command(screen->link, "screen_set s -backlight %s",
			     frame->backlight ? "on" : "off");
	if (!screen->shown || frame->output != screen->output) {
		if (frame->output == UINT32_MAX)
			link_command(screen->link, "output on");
		else
			link_command(screen->link, "output %d", (int)frame->output);
	}
	screen->backlight = frame->backlight;
	screen->output = frame->output;
	free(screen->shown);
	screen->shown = layout;
}
