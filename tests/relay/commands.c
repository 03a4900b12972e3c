/* The commands that a frame becomes, and what a far glyphd then renders. No sockets. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"
#include "common/util.h"
#include "daemon/render/shapes.h"
#include "drivers/relay/remote_screen.h"
#include "tests/daemon/fixture.h"

static struct {
	struct remote_screen *screen;
	struct frame *frame;
	struct canvas canvas;
	bool to_glyphd;
	char sent[8192];
} relay;

/* Takes the place of the link's own. */
void link_command(struct link *link, const char *format, ...)
{
	char line[LINK_LINE_SIZE];
	const size_t used = strlen(relay.sent);
	va_list arguments;

	(void)link;
	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	if (relay.to_glyphd)
		fixture_do("%s", line);
	else
		snprintf(relay.sent + used, sizeof(relay.sent) - used, "%s\n", line);
}

static int finish(void **state)
{
	(void)state;
	remote_screen_free(relay.screen);
	free(relay.frame);
	memset(&relay, 0, sizeof(relay));
	return 0;
}

/* The commands for the frame as it stands, which is then blanked. */
static const char *update(void)
{
	*relay.sent = '\0';
	remote_screen_update(relay.screen, relay.frame);
	if (relay.to_glyphd) {
		const struct frame *far = fixture_frame();

		fixture_wait(FRAMES(1));
		for (int i = 0; i < far->cols * far->rows; i++) {
			const struct cell *cell =
				frame_cell(relay.frame, i % far->cols, i / far->cols);

			assert_memory_equal(far->cells[i].dots, cell->dots, CELL_HEIGHT);
			if (!(cell->flags & CELL_BITMAP))
				assert_int_equal(far->cells[i].ch, cell->ch);
		}
	}
	frame_clear(relay.frame);
	return relay.sent;
}

static void begin_with(int cols, int rows, struct remote_panel panel)
{
	static struct findings findings;

	finish(NULL);
	fixture_open(panel.is_glyphd ? panel.size.cols : cols,
		     panel.is_glyphd ? panel.size.rows : rows, "");
	relay.to_glyphd = panel.is_glyphd;
	relay.frame = frame_new(cols, rows);
	relay.canvas = canvas_of_frame(fixture_model(), relay.frame, &findings);
	relay.screen = remote_screen_new(NULL, &panel, "foreground");
	update();
}

static void begin(int cols, int rows, bool is_glyphd)
{
	begin_with(cols, rows, (struct remote_panel){ { cols, rows }, { 5, 8 }, is_glyphd, false });
}

static void put_text(int row, const char *text)
{
	for (int col = 0; *text; col++)
		frame_put(relay.frame, col, row, (struct cell){ .ch = utf8_next(&text) });
}

TEST(only_what_changed_is_sent)
{
	begin(16, 2, false);
	put_text(0, "load");
	shapes_hbar(&relay.canvas, 2, 1, 13);
	assert_string_equal(update(), "widget_set s r0 1 1 \"load\"\n"
				      "widget_add s 18 hbar\nwidget_set s 18 3 2 13\n");
	put_text(0, "load");
	shapes_hbar(&relay.canvas, 2, 1, 27);
	assert_string_equal(update(), "widget_set s 18 3 2 27\n");
	put_text(0, "load");
	assert_string_equal(update(), "widget_del s 18\n");
	put_text(0, "load");
	assert_string_equal(update(), "");
}

TEST(text_for_lcdd_is_latin1_without_a_command_byte)
{
	begin(16, 1, false);
	put_text(0, "\"\\\n\r\033ż°þÿ語«");
	assert_string_equal(update(), "widget_set s r0 1 1 \"\\\"\\\\   z\xb0py?\xab\"\n");
	begin_with(16, 1, (struct remote_panel){ { 16, 1 }, { 5, 8 }, .ascii_only = true });
	put_text(0, "é°«");
	assert_string_equal(update(), "widget_set s r0 1 1 \"eo<\"\n");
}

TEST(big_digits_become_lcdds_own)
{
	for (int rows = 2; rows <= 4; rows++) {
		for (int digit = 0; digit <= DIGIT_COLON; digit++) {
			char expected[64];

			begin(8, rows, false);
			shapes_digit(&relay.canvas, 4, digit);
			snprintf(expected, sizeof(expected),
				 "widget_add s 4 num\nwidget_set s 4 5 %d\n", digit);
			assert_string_equal(update(), expected);
		}
	}
}

TEST(lcdd_gets_one_kind_of_shape_and_the_icons_that_fit_beside_it)
{
	begin(8, 2, false);
	put_text(0, "♥↑■ ■x");
	assert_contains(update(), "widget_set s r0 1 1 \"    #x\"\n");
	assert_contains(relay.sent, " 2 1 ARROW_UP\n");
	assert_contains(relay.sent, " 3 1 STOP\n");

	begin(8, 2, false);
	put_text(0, "♥↑");
	shapes_hbar(&relay.canvas, 0, 1, 3);
	assert_contains(update(), "\" ^\"");
	assert_contains(relay.sent, "HEART_FILLED");

	put_text(0, "♥↑");
	shapes_hbar(&relay.canvas, 0, 1, 9);
	shapes_vbar(&relay.canvas, 6, 1, 3);
	shapes_vbar(&relay.canvas, 7, 1, 11);
	assert_contains(update(), "\"*^\"");
	assert_contains(relay.sent, "widget_add s 15 vbar\nwidget_set s 15 8 2 11\n");
	assert_contains(relay.sent, " 2 2 BLOCK_FILLED\n");
	assert_lacks(relay.sent, "hbar");
}

TEST(another_size_of_panel_crops_and_another_size_of_cell_scales)
{
	begin_with(20, 4, (struct remote_panel){ .size = { 4, 2 }, .cell = { 6, 8 } });
	put_text(0, "abcdefgh");
	put_text(2, "hidden");
	shapes_hbar(&relay.canvas, 0, 1, 13);
	relay.frame->cursor = (struct cursor){ CURSOR_BLOCK, 4, 0 };
	assert_string_equal(update(), "widget_set s r0 1 1 \"abcd\"\n"
				      "widget_add s 4 hbar\nwidget_set s 4 1 2 16\n");
}

TEST(a_smaller_glyphd_shows_the_top_left_of_the_picture)
{
	begin_with(20, 4, (struct remote_panel){ { 8, 2 }, { 5, 8 }, .is_glyphd = true });
	put_text(0, "abcdefghijklmnopqrst");
	put_text(2, "hidden");
	shapes_hbar(&relay.canvas, 5, 1, 48);
	shapes_vbar(&relay.canvas, 1, 3, 27);
	relay.frame->cursor = (struct cursor){ CURSOR_BLOCK, 8, 0 };
	update();
	assert_int_equal(fixture_frame()->cursor.style, CURSOR_OFF);
}

TEST(the_cursor_the_light_and_the_outputs_come_through)
{
	const struct cursor cursors[] = { { CURSOR_BLOCK, 3, 1 },
					  { CURSOR_UNDERLINE, 0, 0 },
					  { 0 } };
	const uint32_t outputs[] = { 0x80000001, UINT32_MAX, 0 };

	begin(16, 2, true);
	for (size_t i = 0; i < COUNT_OF(cursors); i++) {
		relay.frame->cursor = cursors[i];
		relay.frame->output = outputs[i];
		relay.frame->backlight = i % 2;
		update();
		assert_memory_equal(&fixture_frame()->cursor, &cursors[i], sizeof(*cursors));
		assert_int_equal(fixture_frame()->output, outputs[i]);
		assert_int_equal(fixture_frame()->backlight, i % 2);
	}
}

/* These use far more than 256 glyphs in all. */
TEST(a_far_glyphd_renders_every_dot_of_random_pictures)
{
	static const uint32_t letters[] = U" a\"\\{}'żЖ語█♥■»";
	uint64_t seed = 1;

	for (int rows = 1; rows <= 4; rows++) {
		begin(20, rows, true);
		for (int step = 0; step < 3000; step++) {
			const int x = (int)test_random(&seed, 20);
			const int y = (int)test_random(&seed, (uint32_t)rows);
			const int value = (int)test_random(&seed, 44);
			struct cell cell = {
				.ch = letters[(size_t)value % (COUNT_OF(letters) - 1)]
			};

			if (value % 2)
				cell = (struct cell){ U'◆',
						      CELL_BITMAP,
						      { (uint8_t)x, (uint8_t)(value / 2), 31 } };
			canvas_put(&relay.canvas, (x * 7 + value) % 20, y, cell);
			if (step % 5 == 0)
				shapes_digit(&relay.canvas, x, value % 11);
			else if (step % 5 < 3)
				(step % 2 ? shapes_hbar : shapes_vbar)(&relay.canvas, x, y, value);
			if (step % 7 == 0)
				update();
		}
	}
}

TEST(the_largest_picture_stays_within_a_far_glyphds_limits)
{
	begin(FRAME_MAX_COLS, FRAME_MAX_ROWS, true);
	for (int i = 0; i < FRAME_MAX_COLS * FRAME_MAX_ROWS; i++)
		relay.frame->cells[i] = (struct cell){
			'x', CELL_BITMAP, { (uint8_t)(i % 32), (uint8_t)(i / 32 % 9), 1 }
		};
	remote_screen_update(relay.screen, relay.frame);
	assert_memory_equal(fixture_frame()->cells[255].dots, relay.frame->cells[255].dots,
			    CELL_HEIGHT);
	assert_int_equal(fixture_frame()->cells[256].ch, 'x');
	assert_int_equal(frame_cell(fixture_frame(), 0, FRAME_MAX_ROWS - 1)->ch, 'x');
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_what_changed_is_sent),
		cmocka_unit_test(text_for_lcdd_is_latin1_without_a_command_byte),
		cmocka_unit_test(big_digits_become_lcdds_own),
		cmocka_unit_test(lcdd_gets_one_kind_of_shape_and_the_icons_that_fit_beside_it),
		cmocka_unit_test(another_size_of_panel_crops_and_another_size_of_cell_scales),
		cmocka_unit_test(a_smaller_glyphd_shows_the_top_left_of_the_picture),
		cmocka_unit_test(the_cursor_the_light_and_the_outputs_come_through),
		cmocka_unit_test(a_far_glyphd_renders_every_dot_of_random_pictures),
		cmocka_unit_test(the_largest_picture_stays_within_a_far_glyphds_limits),
	};

	return cmocka_run_group_tests(tests, NULL, finish);
}
