#include "drivers/font/font.h"

#include <string.h>

#include "common/utf8.h"
#include "common/util.h"
#include "drivers/font/glyphs.h"
#include "drivers/font/lookalike.h"
#include "drivers/font/rom.h"
#include "tests/support/test.h"

enum { LONGEST_CHAIN = 6 };

static const char *const alphabets[] = {
	"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩΆΈΉΊΌΎΏΪΫαβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ",
	"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯҐЄІЇабвгдеёжзийклмнопрстуфхцчшщъыьэюяґєії",
};

/* What the daemon and its clients draw with. */
static const char symbols[] = "█▀▄▐═▁▂▃▅▆▇▏▎▍▌▋▊▉♡♥↑↓←→☐☑▣▸◂…■‖▶◀»«⏭⏮●•·◆°✓✗⚠€";

/* The first of ch and its look-alikes that is ASCII, or 0. */
static uint32_t in_ascii(uint32_t ch)
{
	while (ch > '~')
		ch = font_lookalike(ch);
	return ch;
}

static void expect_covered(uint32_t ch)
{
	static const uint8_t blank[CELL_HEIGHT];
	const uint8_t *dots = font_glyph(ch);

	if (!dots || memcmp(dots, blank, sizeof(blank)) == 0)
		fail_msg("U+%04X is not drawn", ch);
	if (in_ascii(ch) <= ' ' || (in_ascii(ch) == '?' && ch != '?' && ch != U'¿'))
		fail_msg("U+%04X has no look-alike in ASCII", ch);
}

static void expect_all_covered(const char *text)
{
	while (*text)
		expect_covered(utf8_next(&text));
}

/* No two characters of text have the same dots. */
static void expect_distinct(const char *text)
{
	while (*text) {
		const uint32_t ch = utf8_next(&text);

		for (const char *rest = text; *rest;) {
			const uint32_t other = utf8_next(&rest);

			if (memcmp(font_glyph(ch), font_glyph(other), CELL_HEIGHT) == 0)
				fail_msg("U+%04X and U+%04X are drawn the same", ch, other);
		}
	}
}

static void expect_ascii(const char *text, const char *wanted)
{
	while (*text)
		assert_int_equal(in_ascii(utf8_next(&text)), *wanted++);
	assert_string_equal(wanted, "");
}

TEST(latin_is_covered_up_to_extended_a)
{
	for (uint32_t ch = '!'; ch <= U'ſ'; ch++) {
		if (!utf8_is_control(ch) && ch != 0xa0 && ch != 0xad)
			expect_covered(ch);
	}
}

TEST(greek_cyrillic_and_symbols_are_covered)
{
	for (size_t i = 0; i < COUNT_OF(alphabets); i++)
		expect_all_covered(alphabets[i]);
	expect_all_covered(symbols);
}

TEST(all_that_a_rom_holds_is_drawn)
{
	for (enum rom rom = ROM_A00; rom <= ROM_CRYSTALFONTZ; rom++) {
		for (int code = 0; code <= 0xff; code++) {
			const uint32_t ch = rom_character(rom, (uint8_t)code);

			if (ch && !font_glyph(ch))
				fail_msg("U+%04X is not drawn", ch);
		}
	}
}

TEST(letters_of_one_script_can_be_told_apart)
{
	char latin[1024] = "";
	char *end = latin;

	/* Icelandic Ð and Croatian Đ are one shape. */
	for (uint32_t ch = '!'; ch <= U'ſ'; ch++) {
		if ((ch <= '~' || ch >= U'À') && ch != U'Đ')
			end += utf8_encode(end, ch);
	}
	expect_distinct(latin);
	for (size_t i = 0; i < COUNT_OF(alphabets); i++)
		expect_distinct(alphabets[i]);
	expect_distinct("♡♥↑↓←→☐☑▣▸◂…■‖▶◀»«⏭⏮●•·◆°✓✗⚠█");
}

TEST(the_table_is_in_order_and_five_dots_wide)
{
	for (size_t i = 0; i < font_entry_count; i++) {
		assert_ptr_equal(font_glyph(font_entries[i].ch), font_entries[i].dots);
		for (int y = 0; y < CELL_HEIGHT; y++)
			assert_in_range(font_entries[i].dots[y], 0, (1 << CELL_WIDTH) - 1);
	}
}

TEST(dots_run_from_the_top_left)
{
	assert_memory_equal(font_glyph('F'), "\x1f\x10\x10\x1e\x10\x10\x10\x00", CELL_HEIGHT);
	assert_memory_equal(font_glyph(U'é'), "\x02\x04\x0e\x11\x1f\x10\x0e\x00", CELL_HEIGHT);
	for (uint32_t ch = '!'; ch <= '~'; ch++)
		assert_int_equal(font_glyph(ch)[CELL_HEIGHT - 1], 0);
}

TEST(blocks_are_the_bars_that_they_name)
{
	static const uint32_t columns[] = U" ▏▍▋▊█";

	for (int y = 0; y < CELL_HEIGHT; y++) {
		for (uint32_t ch = U'▁'; ch <= U'█'; ch++)
			assert_int_equal(font_glyph(ch)[y], y >= (int)(U'█' - ch) ? 0x1f : 0);
		for (int width = 0; width <= CELL_WIDTH; width++)
			assert_int_equal(font_glyph(columns[width])[y], 0x1f & ~(0x1f >> width));
	}
}

TEST(lookalikes_keep_what_they_can)
{
	expect_ascii("şŁóđąćęńśźżčřžğıİệǖ", "sLodacenszzcrzgiIeu");
	expect_ascii("“”‘’–…€←→↑↓█▶◀☐☑", "\"\"''-.E<>^v#><NY");
	assert_int_equal(font_lookalike(U'ệ'), U'ẹ');
	assert_int_equal(font_lookalike(U'ж'), U'Ж');
	assert_int_equal(font_lookalike(U'▇'), U'█');
	assert_int_equal(font_lookalike(U'漢'), 0);
	assert_int_equal(font_lookalike('a'), 0);
}

TEST(lookalikes_come_to_an_end)
{
	for (uint32_t first = 0; first < 0x3000; first++) {
		int steps = 0;

		for (uint32_t ch = first; ch; ch = font_lookalike(ch)) {
			if (++steps > LONGEST_CHAIN)
				fail_msg("the look-alikes of U+%04X go round", first);
		}
		if (lookalike_twin(first)) {
			assert_non_null(font_glyph(first));
			assert_int_equal(lookalike_twin(lookalike_twin(first)), 0);
		}
	}
}

TEST(an_ascii_lookalike_leads_to_a_code_in_every_rom)
{
	for (enum rom rom = ROM_A00; rom <= ROM_CRYSTALFONTZ; rom++) {
		for (size_t i = 0; i < font_entry_count; i++) {
			uint32_t ch = font_entries[i].ch;

			if (!in_ascii(ch))
				continue;
			while (ch && rom_code(rom, ch) < 0)
				ch = font_lookalike(ch);
			assert_int_not_equal(ch, 0);
		}
	}
}

TEST(a_cell_always_has_dots)
{
	const struct cell bitmap = { 'x', CELL_BITMAP, { 1, 2, 3 } };

	assert_ptr_equal(font_cell_dots(&bitmap), bitmap.dots);
	assert_ptr_equal(font_cell_dots(&(struct cell){ .ch = U'ж' }), font_glyph(U'ж'));
	assert_ptr_equal(font_cell_dots(&(struct cell){ .ch = U'ế' }), font_glyph(U'ê'));
	assert_ptr_equal(font_cell_dots(&(struct cell){ .ch = U'漢' }), font_glyph('?'));
	assert_ptr_equal(font_cell_dots(&(struct cell){ .ch = 0 }), font_glyph(' '));
	assert_ptr_equal(font_cell_dots(&(struct cell){ .ch = 0x1b }), font_glyph(' '));
	assert_null(font_glyph(U'漢'));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(latin_is_covered_up_to_extended_a),
		cmocka_unit_test(greek_cyrillic_and_symbols_are_covered),
		cmocka_unit_test(all_that_a_rom_holds_is_drawn),
		cmocka_unit_test(letters_of_one_script_can_be_told_apart),
		cmocka_unit_test(the_table_is_in_order_and_five_dots_wide),
		cmocka_unit_test(dots_run_from_the_top_left),
		cmocka_unit_test(blocks_are_the_bars_that_they_name),
		cmocka_unit_test(lookalikes_keep_what_they_can),
		cmocka_unit_test(lookalikes_come_to_an_end),
		cmocka_unit_test(an_ascii_lookalike_leads_to_a_code_in_every_rom),
		cmocka_unit_test(a_cell_always_has_dots),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
