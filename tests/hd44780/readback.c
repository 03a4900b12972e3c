/* How soon reading the address counter back has a fault mended, and that it invents none. */
#include <stdlib.h>

#include "common/util.h"
#include "tests/hd44780/fixture.h"

#define PROMPTLY (250 * MILLISECOND)

static struct fixture f;
static struct sim_chip *const chip = &f.board.module.chips[0];

static const struct board_config *const readable[] = {
	&on_pcf8574,
	&on_mjkdz,
#ifdef HAVE_GPIOD
	&on_gpio4_busy_flag,
#endif
};

static uint64_t faults(void)
{
	return f.host.counters[COUNTER_FAULTS];
}

static void start_with_text(const struct board_config *config, const char *keys)
{
	fixture_start(&f, config, module_20x4, keys);
	fixture_draw_text(&f, "Łódź");
	fixture_run(&f, SECOND / 2);
}

TEST(a_spoilt_update_is_right_within_a_quarter_of_a_second)
{
	uint64_t seed = 11;

	for (size_t i = 0; i < COUNT_OF(readable); i++) {
		start_with_text(readable[i], "");
		for (int round = 0; round < 120; round++) {
			struct frame *before = random_frame(&f, &seed, 8);
			struct frame *frame = random_frame(&f, &seed, 8);

			/* So the next check is as far off as it can be. */
			fixture_draw(&f, before);
			fixture_run(&f, 0);
			fixture_lose_a_pulse_after(&f, 1 + round % 60);
			fixture_draw(&f, frame);

			const int64_t spoilt = clock_now();

			fixture_run(&f, 100 * MILLISECOND);
			fixture_expect(&f, frame);
			assert_in_range(clock_now() - spoilt, 0, PROMPTLY);
			assert_int_equal(faults(), round + 1);
			f.module->observer = NULL;
			fixture_run(&f, PROMPTLY);
			free(before);
			free(frame);
		}
		assert_lacks(test_log(), "reading is off");
		fixture_stop(&f);
	}
}

/* Out of step, a wrong counter can read as the right one with its nibbles swapped. */
TEST(hardly_a_small_update_has_to_wait_for_the_next_check)
{
	enum { ROUNDS = 1000 };
	uint64_t seed = 14;
	int late = 0;

	start_with_text(&on_pcf8574, "");

	struct frame *frame = random_frame(&f, &seed, 0);

	frame->cursor.style = CURSOR_OFF;
	fixture_draw(&f, frame);
	for (int round = 0; round < ROUNDS; round++) {
		for (int change = 0; change <= round % 5; change++)
			frame->cells[test_random(&seed, 80)].ch = '0' + test_random(&seed, 40);
		f.module->pulses_to_lose = round % 2;
		fixture_lose_a_pulse_after(&f, round % 2 ? 0 : 1 + round % 3);
		fixture_draw(&f, frame);
		fixture_run(&f, PROMPTLY);
		if (fixture_shows(&f, frame))
			continue;
		late++;
		fixture_run(&f, 2 * SECOND - PROMPTLY);
		fixture_expect(&f, frame);
	}
	assert_in_range(late, 0, ROUNDS / 100);
	fixture_stop(&f);
	free(frame);
}

TEST(a_whole_lost_byte_shows_in_the_counter)
{
	start_with_text(&on_pcf8574, "");
	fixture_draw_text(&f, "Łódź a");
	f.module->pulses_to_lose = 2;
	fixture_draw_text(&f, "Łódź abc");
	assert_string_equal(fixture_glass(&f), "Łódź ac");
	fixture_run(&f, PROMPTLY);
	assert_string_equal(fixture_glass(&f), "Łódź abc");
	fixture_stop(&f);
}

static void idle_faults(const struct board_config *config, struct sim_module_type type,
			const char *keys)
{
	uint64_t seed = 12;

	fixture_start(&f, config, type, keys);
	for (int round = 0; round < 45; round++) {
		struct frame *frame = random_frame(&f, &seed, 8);
		struct sim_chip *victim = &f.module->chips[round % f.module->type.controllers];

		/* A reset leaves the counter at 0, which is all that an 8-bit bus could see of it.
		 */
		if (config->wiring->eight_bits)
			frame->cursor.style = CURSOR_OFF;
		fixture_draw(&f, frame);
		fixture_run(&f, PROMPTLY + test_random(&seed, 4000) * MILLISECOND);

		const int64_t began = clock_now();

		if (round % 3 == 0 || config->wiring->eight_bits)
			sim_chip_power_up(victim, began);
		else if (round % 3 == 1)
			victim->eight_bits = true;
		else
			victim->low_nibble_next = true;
		while (faults() == (uint64_t)round || !fixture_shows(&f, frame)) {
			fixture_run(&f, 10 * MILLISECOND);
			assert_in_range(clock_now() - began, 0, 2 * SECOND);
		}
		fixture_run(&f, 2 * SECOND);
		assert_int_equal(faults(), round + 1);
		free(frame);
	}
	fixture_stop(&f);
}

TEST(a_fault_while_idle_is_right_within_two_seconds)
{
	for (size_t i = 0; i < COUNT_OF(readable); i++)
		idle_faults(readable[i], module_20x4, "");
#ifdef HAVE_GPIOD
	idle_faults(&on_gpio4_busy_flag, module_40x4, "");
	idle_faults(&on_gpio8_busy_flag, module_20x4, "");
#endif
}

TEST(a_reset_just_before_a_check_is_waited_out)
{
	start_with_text(&on_pcf8574, "");
	sim_chip_power_up(chip, clock_now());
	fixture_draw_text(&f, "again");
	fixture_run(&f, PROMPTLY);
	assert_string_equal(fixture_glass(&f), "again");
	assert_lacks(test_log(), "reading is off");
	fixture_stop(&f);
}

/* Some clones count on past the end of a line, or go back to its start. */
static void wrap_as_a_clone(const struct sim_module *module, void *written)
{
	(void)module;
	if (chip->ddram_writes != *(unsigned *)written && chip->address % 0x40 == 0)
		chip->address ^= 0x40;
	*(unsigned *)written = chip->ddram_writes;
}

TEST(a_healthy_panel_has_no_fault_wherever_an_update_ends)
{
	const struct {
		struct sim_module_type type;
		const char *keys;
	} panels[] = { { module_20x4, "" },
		       { { .cols = 40, .rows = 2 }, "" },
		       { { .cols = 16, .rows = 1, .split = true }, "" },
		       { { .cols = 40, .rows = 1 }, "" },
		       { { .cols = 20, .rows = 4, .variant = SIM_KS0073 }, "Model=ks0073" },
		       { { .cols = 20, .rows = 4, .variant = SIM_WS0010 }, "Model=winstar_oled" } };

	for (size_t i = 0; i < COUNT_OF(panels) * COUNT_OF(readable); i++) {
		const struct sim_module_type type = panels[i % COUNT_OF(panels)].type;
		struct frame *frame = frame_new(type.cols, type.rows);
		unsigned written = 0;

		fixture_start(&f, readable[i / COUNT_OF(panels)], type,
			      panels[i % COUNT_OF(panels)].keys);
		f.module->observer = wrap_as_a_clone;
		f.module->context = &written;
		for (int cell = 0; cell < 2 * type.cols * type.rows; cell++) {
			const int col = cell / 2 % type.cols;
			const int row = cell / 2 / type.cols;

			frame_put(frame, col, row, (struct cell){ .ch = cell % 2 ? 'x' : 'y' });
			frame->cursor =
				(struct cursor){ cell % 2 ? CURSOR_BLOCK : CURSOR_OFF, col, row };
			fixture_draw(&f, frame);
			fixture_run(&f, 2 * SECOND);
			fixture_expect(&f, frame);
		}
		assert_int_equal(faults(), 0);
		assert_lacks(test_log(), "does not read back");
		fixture_expect_clean_timing(&f);
		fixture_stop(&f);
		free(frame);
	}
}

static void count_eight_bit_writes(const struct sim_module *module, void *count)
{
	*(unsigned *)count += module->chips[0].eight_bits;
}

TEST(a_pass_mends_what_the_counter_cannot_show_and_keeps_to_four_bits)
{
	for (int forbidden = 0; forbidden < 2; forbidden++) {
		unsigned switched = 0;

		start_with_text(&on_pcf8574, forbidden ? "ReadBack=no" : "");
		f.module->observer = count_eight_bit_writes;
		f.module->context = &switched;
		chip->shift = 3;
		chip->display_on = false;
		chip->ddram[1] = '#';
		fixture_run(&f, 10 * SECOND);
		assert_string_equal(fixture_glass(&f), "Łódź");
		assert_int_equal(switched > 0, forbidden);
		fixture_stop(&f);
	}
}

/* The pulses are lost at random moments, so some fall into a check or a repair. */
TEST(the_glass_is_right_nineteen_twentieths_of_the_time_under_noise)
{
	enum { LOOKS = 20000, LOOKS_A_TICK = 25, LOOKS_A_FAULT = 200 };
	uint64_t seed = 13;
	struct frame *frame;
	int wrong = 0;

	fixture_start(&f, &on_pcf8574, module_20x4, "");
	frame = random_frame(&f, &seed, 0);
	frame->cursor.style = CURSOR_OFF;

	const int64_t began = clock_now();

	for (int look = 0; look < LOOKS; look++) {
		const int64_t due = began + look * (10 * MILLISECOND);

		if (test_random(&seed, LOOKS_A_FAULT) == 0)
			f.module->pulses_to_lose = 1;
		if (look % LOOKS_A_TICK == 0) {
			for (int col = 0; col < 8; col++)
				frame->cells[col].ch = '0' + test_random(&seed, 10);
			fixture_draw(&f, frame);
		}
		/* A look that a repair has overrun counts against it. */
		if (clock_now() > due + 10 * MILLISECOND) {
			wrong++;
			continue;
		}
		fixture_run(&f, max_i64(due + 10 * MILLISECOND - clock_now(), 0));
		wrong += !fixture_shows(&f, frame);
	}
	assert_in_range(faults(), 70, 130);
	assert_in_range(wrong, 1, LOOKS / 20);
	fixture_stop(&f);
	free(frame);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_spoilt_update_is_right_within_a_quarter_of_a_second),
		cmocka_unit_test(hardly_a_small_update_has_to_wait_for_the_next_check),
		cmocka_unit_test(a_whole_lost_byte_shows_in_the_counter),
		cmocka_unit_test(a_fault_while_idle_is_right_within_two_seconds),
		cmocka_unit_test(a_reset_just_before_a_check_is_waited_out),
		cmocka_unit_test(a_healthy_panel_has_no_fault_wherever_an_update_ends),
		cmocka_unit_test(a_pass_mends_what_the_counter_cannot_show_and_keeps_to_four_bits),
		cmocka_unit_test(the_glass_is_right_nineteen_twentieths_of_the_time_under_noise),
	};

	log_configure(LEVEL_INFO, false);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
