/* The big digits, dot for dot, at every height. */
#include "drivers/font/digits.h"

#include <string.h>

#include "common/util.h"
#include "tests/support/test.h"

enum { DIGIT_DOTS = 3 * CELL_WIDTH };

static bool is_lit(int digit, int rows, int x, int y)
{
	const struct cell cell = digit_cell(digit, rows, x / CELL_WIDTH, y / CELL_HEIGHT);

	return cell.dots[y % CELL_HEIGHT] >> (CELL_WIDTH - 1 - x % CELL_WIDTH) & 1;
}

/* The lit dots lie from left to right and from top to bottom, inclusive. */
struct bounds {
	int left, right, top, bottom;
};

static struct bounds bounds_of(int digit, int rows)
{
	struct bounds bounds = { DIGIT_DOTS, 0, rows * CELL_HEIGHT, 0 };

	for (int y = 0; y < rows * CELL_HEIGHT; y++)
		for (int x = 0; x < DIGIT_DOTS; x++)
			if (is_lit(digit, rows, x, y))
				bounds = (struct bounds){ min_int(bounds.left, x),
							  max_int(bounds.right, x),
							  min_int(bounds.top, y), y };
	return bounds;
}

TEST(any_two_neighbours_stand_apart)
{
	for (int rows = 2; rows <= FRAME_MAX_ROWS; rows++)
		for (int first = 0; first < 10; first++)
			for (int second = 0; second < 10; second++)
				assert_true(DIGIT_DOTS - 1 - bounds_of(first, rows).right +
						    bounds_of(second, rows).left >=
					    2);
}

TEST(all_but_the_one_fill_the_same_box)
{
	for (int rows = 2; rows <= FRAME_MAX_ROWS; rows++) {
		const struct bounds eight = bounds_of(8, rows);

		assert_true(eight.bottom - eight.top >= (rows - 1) * CELL_HEIGHT);
		for (int digit = 0; digit < 10; digit++) {
			const struct bounds bounds = bounds_of(digit, rows);

			assert_int_equal(bounds.top, eight.top);
			assert_int_equal(bounds.bottom, eight.bottom);
			assert_true(digit == 1 ||
				    (bounds.left == eight.left && bounds.right == eight.right));
		}
	}
}

/* Clears the dots that can be reached from this one, though not across a corner. */
static void erase_stroke(bool lit[][DIGIT_DOTS], int height, int x, int y)
{
	if (x < 0 || x >= DIGIT_DOTS || y < 0 || y >= height || !lit[y][x])
		return;
	lit[y][x] = false;
	for (int step = -1; step <= 1; step += 2) {
		erase_stroke(lit, height, x + step, y);
		erase_stroke(lit, height, x, y + step);
	}
}

TEST(each_digit_is_in_one_piece)
{
	enum { ROWS = 8 };
	bool lit[ROWS * CELL_HEIGHT][DIGIT_DOTS];

	for (int rows = 2; rows <= ROWS; rows++) {
		const int height = rows * CELL_HEIGHT;

		for (int digit = 0; digit < 10; digit++) {
			int pieces = 0;

			for (int i = 0; i < DIGIT_DOTS * height; i++)
				lit[i / DIGIT_DOTS][i % DIGIT_DOTS] =
					is_lit(digit, rows, i % DIGIT_DOTS, i / DIGIT_DOTS);
			for (int i = 0; i < DIGIT_DOTS * height; i++) {
				pieces += lit[i / DIGIT_DOTS][i % DIGIT_DOTS];
				erase_stroke(lit, height, i % DIGIT_DOTS, i / DIGIT_DOTS);
			}
			if (pieces != 1)
				fail_msg("%d on %d rows is in %d pieces", digit, rows, pieces);
		}
	}
}

TEST(no_two_digits_are_alike)
{
	for (int rows = 2; rows <= 8; rows++) {
		for (int pair = 0; pair < 100; pair++) {
			int differing = 0;

			for (int i = 0; i < DIGIT_DOTS * rows * CELL_HEIGHT; i++)
				differing +=
					is_lit(pair / 10, rows, i % DIGIT_DOTS, i / DIGIT_DOTS) !=
					is_lit(pair % 10, rows, i % DIGIT_DOTS, i / DIGIT_DOTS);
			assert_true(pair / 10 == pair % 10 || differing >= 8);
		}
	}
}

TEST(all_together_need_eight_glyphs_at_most)
{
	for (int rows = 1; rows <= FRAME_MAX_ROWS; rows++) {
		struct cell glyphs[8];
		size_t count = 0;

		for (int i = 0; i < (10 * 3 + 1) * rows; i++) {
			const struct cell cell =
				digit_cell(i / rows / 3, rows, i / rows % 3, i % rows);
			size_t known = 0;

			while (known < count &&
			       memcmp(glyphs[known].dots, cell.dots, CELL_HEIGHT) != 0)
				known++;
			if (known < count || !(cell.flags & CELL_BITMAP))
				continue;
			assert_true(count < COUNT_OF(glyphs));
			glyphs[count++] = cell;
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_two_neighbours_stand_apart),
		cmocka_unit_test(all_but_the_one_fill_the_same_box),
		cmocka_unit_test(each_digit_is_in_one_piece),
		cmocka_unit_test(no_two_digits_are_alike),
		cmocka_unit_test(all_together_need_eight_glyphs_at_most),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
