/* What each widget draws, and how it moves. */
#include "common/util.h"
#include "tests/daemon/fixture.h"

static void open_with(int cols, int rows, const char *type, const char *values)
{
	fixture_open(cols, rows, "");
	fixture_do("screen_add s\nwidget_add s w %s\nwidget_set s w %s", type, values);
}

TEST(still_pictures)
{
	static const struct {
		const char *type, *values, *panel;
	} cases[] = {
		{ "string", "8 2 clipped", "|       cli" },
		{ "string", "11 1 beyond", "|" },
		{ "string", "0 1 parked", "|" },
		{ "string", "1 3 below", "|" },
		{ "string", "1 1 \xc5\xbco\xcc\x81\xc5\x82\xc4\x87\xe2\x80\x8b!", "żółć!|" },
		{ "string", "1 1 21\xb0", "21°|" },
		{ "title", "Hi", "██ Hi ████|" },
		{ "title", "{}", "██  ██████|" },
		{ "hbar", "2 2 13", "| ██▋" },
		{ "hbar", "9 1 2147483647", "        ██|" },
		{ "hbar", "1 1 -5", "|" },
		{ "vbar", "2 2 11", " ▃| █" },
		{ "vbar", "1 3 2147483647", "█|█" },
		{ "pbar", "1 1 10 500", "█████|" },
		{ "pbar", "1 1 10 250 a: !", "a:█▊     !|" },
		{ "pbar", "1 1 4 9999", "████|" },
		{ "pbar", "1 1 3 500 long er", "lon|" },
		{ "icon", "2 1 play", " ▶|" },
		{ "num", "2 3", " ═)| ═)" },
		{ "num", "2 10", " ·| ·" },
		{ "num", "2 11", "|" },
		{ "label", "1 1 9 left äb", "äb|" },
		{ "label", "1 1 9 center äb", "   äb|" },
		{ "label", "1 1 9 right äb", "       äb|" },
		{ "scroller", "2 1 4 1 h 0 abcdef", " abc|" },
		{ "scroller", "1 1 3 1 m 1 abc", "abc|" },
		{ "scroller", "1 1 3 2147483647 v 1 abcde", "abc|de" },
		{ "scroller", "5 1 1 1 v 1 abcde", "|" },
		{ "scroller", "1 2 3 1 v 1 abcde", "|abc" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		open_with(10, 2, cases[i].type, cases[i].values);
		assert_panel(cases[i].panel);
		assert_int_equal(fixture_wait(60 * SECOND), 0);
	}
}

TEST(bars_are_exact_to_the_dot)
{
	open_with(2, 1, "hbar", "1 1 2");
	fixture_do("widget_add s v vbar\nwidget_set s v 2 1 3");
	assert_memory_equal(fixture_frame()->cells[0].dots, "\x18\x18\x18\x18\x18\x18\x18\x18",
			    CELL_HEIGHT);
	assert_memory_equal(fixture_frame()->cells[1].dots, "\0\0\0\0\0\x1f\x1f\x1f", CELL_HEIGHT);
}

TEST(big_digits_on_four_rows)
{
	fixture_open(40, 4, "");
	fixture_do("screen_add s");
	for (int digit = 0; digit <= 10; digit++)
		fixture_do("widget_add s %d num\nwidget_set s %d %d %d", digit, digit,
			   1 + 3 * digit, digit);
	assert_panel("▐▀▌▝▌ ▝▀▌▝▀▌▐ ▌▐▀▘▐▀▘▝▀▌▐▀▌▐▀▌|"
		     "▐ ▌ ▌ ▗▄▌ ▄▌▐▄▌▐▄▖▐▄▖  ▌▐▄▌▐▄▌·|"
		     "▐ ▌ ▌ ▐    ▌  ▌  ▌▐ ▌  ▌▐ ▌  ▌·|"
		     "▝▀▘ ▘ ▝▀▘▝▀▘  ▘▝▀▘▝▀▘  ▘▝▀▘▝▀▘");
	open_with(4, 1, "num", "1 7");
	assert_panel(" 7");
}

TEST(later_widgets_cover_earlier_ones)
{
	open_with(10, 1, "string", "1 1 abcdefgh");
	fixture_do("widget_add s top label\nwidget_set s top 3 1 3 left X\nwidget_add s w hbar");
	assert_panel("abX  fgh");
	fixture_do("widget_del s top");
	assert_panel("abcdefgh");
}

TEST(scrollers_move)
{
	static const struct {
		const char *values, *film;
	} cases[] = {
		{ "1 1 3 1 h 1 abcde", "abc/abc/bcd/cde/cde/bcd/abc/abc/bcd" },
		{ "1 1 3 1 h 2 abcde", "abc/abc/abc/abc/bcd/bcd/cde/cde/cde" },
		{ "1 1 4 1 m 1 äbcde", "äbcd/bcde/cde/de/e  ä/  äb/ äbc/äbcd/bcde" },
		{ "1 1 4 1 m -2 abcde", "abcd/cde/e  a/ abc/bcde/de/  ab/abcd/cde" },
		{ "1 1 4 1 m -100 abcde", "abcd/e  a/bcde/  ab/cde/ abc/de/abcd/e  a" },
		{ "1 1 2 1 h -2 abcde", "ab/ab/cd/de/de/bc/ab/ab/cd" },
		{ "1 1 2 1 v 1 aabbc", "aa/aa/bb/c/c/bb/aa/aa/bb" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		open_with(10, 1, "scroller", cases[i].values);
		assert_string_equal(fixture_sequence(8, FRAMES(1)), cases[i].film);
	}
}

TEST(a_scroller_keeps_its_place_unless_its_text_is_replaced)
{
	open_with(4, 1, "scroller", "1 1 4 1 m 1 {abcdefgh 9}");
	fixture_wait(FRAMES(3));
	fixture_do("widget_set s w 1 1 4 1 m 1 {abcdefgh 9}");
	assert_panel("defg");
	fixture_do("widget_set s w 1 1 4 1 m 1 {abcdefgh 10}");
	assert_string_equal(fixture_sequence(1, FRAMES(1)), "defg/efgh");
	fixture_do("widget_set s w 1 1 4 1 m 1 {Another song}");
	assert_string_equal(fixture_sequence(2, FRAMES(1)), "Anot/noth/othe");
	fixture_do("show x");
	fixture_wait(10 * SECOND);
	assert_panel("othe");
}

TEST(a_long_title_bounces_at_title_speed)
{
	open_with(10, 1, "title", "abcdef");
	fixture_wait(FRAMES(10));
	assert_string_equal(fixture_sequence(3, FRAMES(1)),
			    "██ abcd ██/██ bcde ██/██ cdef ██/██ cdef ██");
	fixture_open(10, 1, "TitleSpeed=0");
	fixture_do("screen_add s\nwidget_add s w title\nwidget_set s w abcdef");
	assert_int_equal(fixture_wait(60 * SECOND), 0);
}

TEST(a_label_scrolls_when_it_must)
{
	open_with(10, 1, "label", "2 1 3 right abcd");
	assert_string_equal(fixture_sequence(3, FRAMES(6)), " abc/ abc/ bcd/ bcd");
}

TEST(frame_interval_sets_the_pace)
{
	fixture_open(2, 1, "FrameInterval=500000");
	fixture_do("screen_add s\nwidget_add s w scroller\nwidget_set s w 1 1 2 1 m 1 abcd");
	assert_string_equal(fixture_sequence(3, SECOND / 4), "ab/ab/bc/bc");
}

TEST(what_cannot_be_seen_needs_no_timer)
{
	open_with(10, 1, "scroller", "1 2 3 2 m 1 abcdefgh");
	assert_int_equal(fixture_wait(60 * SECOND), 0);
}

TEST(frames_scroll_both_ways_and_clip)
{
	open_with(6, 2, "frame", "2 2 4 2 3 3 v 1");
	fixture_do("widget_add s a string -in w\nwidget_set s a 1 1 first");
	fixture_do("widget_add s b icon -in w\nwidget_set s b 2 3 REC");
	assert_string_equal(fixture_sequence(3, FRAMES(1)), "| fir/|/|  ●/| fir");
	fixture_do("widget_set s w 2 1 4 1 5 1 h 1");
	assert_string_equal(fixture_sequence(2, FRAMES(1)), " fir|/ irs|/ rst|");
}

TEST(frames_nest_and_go_with_their_contents)
{
	open_with(8, 2, "frame", "2 1 8 2 7 2 v 0");
	fixture_do("widget_add s inner frame -in w\nwidget_set s inner 2 2 4 2 3 1 v 0");
	fixture_do("widget_add s v vbar -in inner\nwidget_set s v 1 1 99");
	fixture_do("widget_add s r scroller -in inner\nwidget_set s r 2 1 9 1 h 0 abc");
	assert_panel("|  █ab");
	fixture_do("widget_del s w");
	assert_contains(fixture_send("widget_del s v"), "unknown widget");
}

TEST(a_tall_screen_scrolls_within_its_duration)
{
	open_with(4, 2, "string", "1 3 end");
	fixture_do("screen_set s -hgt 4 -duration 8");
	assert_string_equal(fixture_sequence(3, FRAMES(2)), "|/|end/end|/|");
}

TEST(a_graph_keeps_its_history)
{
	open_with(3, 2, "graph", "1 1 3 2 16 4");
	fixture_do("widget_set s w 1 1 3 2 16 99\nwidget_set s w 1 1 3 2 16 0");
	assert_panel(" █|▄█");
	fixture_do("widget_set s w 1 1 3 1 0 50");
	assert_panel("█ ▅|");
	fixture_do("widget_set s w 1 1 3 1 0 1");
	assert_panel(" █▁|");
}

TEST(a_client_has_glyphs_of_its_own)
{
	open_with(2, 1, "icon", "1 1 STOP");
	fixture_do("glyph_define bell ..#.. .###. 14 0x0e 31 0 4\nwidget_set s w 1 1 bell");
	assert_memory_equal(fixture_frame()->cells[0].dots, "\x04\x0e\x0e\x0e\x1f\0\x04\0",
			    CELL_HEIGHT);
	assert_contains(fixture_send("glyph_define bell 1 1 32 1 1 1 1 1"),
			"row 3 must be 0 to 31");
	fixture_do("glyph_define bell 1 2 3 4 5 6 7 8");
	assert_memory_equal(fixture_frame()->cells[0].dots, "\1\2\3\4\5\6\7\10", CELL_HEIGHT);
	fixture_client(1);
	assert_contains(fixture_send("screen_add s\nwidget_add s w icon\nwidget_set s w 1 1 bell"),
			"unknown icon \"bell\"");
}

TEST(a_client_can_fix_its_charset)
{
	open_with(4, 1, "string", "1 1 x");
	fixture_do("client_set -charset latin1\nwidget_set s w 1 1 \xc3\xa4");
	assert_panel("Ã¤");
	fixture_do("client_set -charset koi8-r\nwidget_set s w 1 1 \xf6");
	assert_panel("Ж");
	fixture_do("client_set -charset iso-8859-2\nwidget_set s w 1 1 \xbf\xf3\xb3\xe6");
	assert_panel("żółć");
	fixture_do("client_set -charset auto\nwidget_set s w 1 1 \xc3\xa4");
	assert_panel("ä");
}

static bool is_unicode_at(int col, int row)
{
	return frame_cell(fixture_frame(), col, row)->flags & CELL_UNICODE;
}

TEST(text_in_a_declared_charset_is_told_from_rom_codes)
{
	open_with(8, 2, "string", "1 1 x");
	fixture_model()->env.encoding.charset = CHARSET_RAW;
	fixture_do("widget_set s w 1 1 \xdf");
	assert_false(is_unicode_at(0, 0));
	fixture_do("client_set -charset utf-8\nwidget_set s w 1 1 °");
	assert_true(is_unicode_at(0, 0));
	fixture_do("show °");
	assert_true(is_unicode_at(0, 0));
	fixture_do("client_set -charset auto\nshow \xdf");
	assert_false(is_unicode_at(0, 0));
	fixture_do("client_set -name n\nmenu_add_item \"\" a action \xdf\nmenu_goto a");
	assert_false(is_unicode_at(1, 1));
	fixture_do("client_set -charset utf-8\nmenu_set_item \"\" a -text °");
	assert_true(is_unicode_at(1, 1));
}

TEST(the_cursor_and_the_heartbeat)
{
	fixture_open(4, 2, "Heartbeat=open");
	fixture_do("screen_add s\nscreen_set s -cursor block -cursor_x 3 -cursor_y 2");
	assert_int_equal(fixture_frame()->cursor.style, CURSOR_BLOCK);
	assert_int_equal(fixture_frame()->cursor.col, 2);
	assert_int_equal(fixture_frame()->cursor.row, 1);
	assert_string_equal(fixture_sequence(2, FRAMES(6)), "   ♥|/   ♡|/   ♥|");
	fixture_do("screen_set s -heartbeat off");
	assert_panel("|");
	fixture_open(4, 1, "Heartbeat=on");
	fixture_do("screen_add s\nscreen_set s -heartbeat off");
	assert_panel("   ♥");
}

TEST(the_heartbeat_gives_way_to_digits_bars_and_the_end_of_a_scroller)
{
	static const struct {
		const char *type, *values;
		bool beats;
	} cases[] = {
		{ "num", "6 8", false },
		{ "num", "6 1", false },
		{ "num", "5 8", true },
		{ "hbar", "1 1 36", false },
		{ "hbar", "1 1 35", true },
		{ "vbar", "8 2 9", false },
		{ "vbar", "8 2 8", true },
		{ "pbar", "1 1 8 1000", false },
		{ "graph", "1 1 8 2 0 5", false },
		{ "scroller", "1 1 8 1 h 1 abcdefghi", false },
		{ "scroller", "1 1 8 1 m 1 abcdefghi", true },
		{ "title", "abcdefghi", true },
		{ "string", "1 1 abcdefgh", true },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		fixture_open(8, 2, "Heartbeat=on");
		fixture_do("screen_add s\nwidget_add s w %s\nwidget_set s w %s", cases[i].type,
			   cases[i].values);
		assert_int_equal(frame_cell(fixture_frame(), 7, 0)->ch == U'♥', cases[i].beats);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(still_pictures),
		cmocka_unit_test(bars_are_exact_to_the_dot),
		cmocka_unit_test(big_digits_on_four_rows),
		cmocka_unit_test(later_widgets_cover_earlier_ones),
		cmocka_unit_test(scrollers_move),
		cmocka_unit_test(a_scroller_keeps_its_place_unless_its_text_is_replaced),
		cmocka_unit_test(a_long_title_bounces_at_title_speed),
		cmocka_unit_test(a_label_scrolls_when_it_must),
		cmocka_unit_test(frame_interval_sets_the_pace),
		cmocka_unit_test(what_cannot_be_seen_needs_no_timer),
		cmocka_unit_test(frames_scroll_both_ways_and_clip),
		cmocka_unit_test(frames_nest_and_go_with_their_contents),
		cmocka_unit_test(a_tall_screen_scrolls_within_its_duration),
		cmocka_unit_test(a_graph_keeps_its_history),
		cmocka_unit_test(a_client_has_glyphs_of_its_own),
		cmocka_unit_test(a_client_can_fix_its_charset),
		cmocka_unit_test(text_in_a_declared_charset_is_told_from_rom_codes),
		cmocka_unit_test(the_cursor_and_the_heartbeat),
		cmocka_unit_test(the_heartbeat_gives_way_to_digits_bars_and_the_end_of_a_scroller),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
