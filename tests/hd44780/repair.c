/* That a repair pass or a start undoes any fault, and that a pass does not show. */
#include <stdlib.h>
#include <string.h>

#include "common/util.h"
#include "tests/hd44780/fixture.h"

enum fault {
	LOST_PULSE,
	LOST_NIBBLE,
	STRAY_INSTRUCTIONS,
	DAMAGED_RAM,
	MODULE_POWER_CUT,
	BOARD_POWER_CUT,
	FAULT_KINDS,
};

static struct fixture f;

static uint8_t random_byte(uint64_t *seed)
{
	return (uint8_t)test_random(seed, 256);
}

static void inflict(enum fault fault, uint64_t *seed)
{
	struct sim_chip *chip =
		&f.module->chips[test_random(seed, (uint32_t)f.module->type.controllers)];

	switch (fault) {
	case LOST_PULSE:
		f.module->pulses_to_lose = 1;
		break;
	case LOST_NIBBLE:
		chip->eight_bits = false;
		chip->low_nibble_next = true;
		chip->high_nibble = random_byte(seed) % 16;
		break;
	case STRAY_INSTRUCTIONS:
		/* The shift makes the small ones, which set the modes, as likely as addresses. */
		for (int i = 0; i < 6; i++)
			sim_chip_write(chip, false,
				       (uint8_t)(random_byte(seed) >> test_random(seed, 6)),
				       clock_now() - SECOND);
		break;
	case DAMAGED_RAM:
		for (int i = 0; i < 40; i++) {
			chip->cgram[random_byte(seed) % 64] = random_byte(seed);
			chip->ddram[random_byte(seed) % 128] = random_byte(seed);
		}
		break;
	case MODULE_POWER_CUT:
		sim_module_power_up(f.module, f.module->pins, clock_now());
		break;
	default:
		sim_board_power_up(&f.board, clock_now());
	}
}

/* As the daemon does: a failure is followed by open() and the same frame. */
static void draw_and_run(const struct frame *frame, int64_t duration)
{
	const int64_t end = clock_now() + duration;

	if (fake_host_draw(&f.host, frame) == 0 && fake_host_run(&f.host, end - clock_now()) == 0)
		return;
	/* Only a busy flag lets the driver see that a controller is confused. */
	assert_contains(f.host.err.text, "busy flag");
	assert_int_equal(fake_host_open(&f.host), 0);
	fixture_draw(&f, frame);
	fixture_run(&f, end - clock_now());
}

static void survive_faults(const struct board_config *config, struct sim_module_type type,
			   const char *keys, int rounds)
{
	uint64_t seed = 5;

	fixture_start(&f, config, type, keys);
	for (int round = 0; round < rounds; round++) {
		struct frame *before = random_frame(&f, &seed, 8);
		struct frame *after = random_frame(&f, &seed, 8);
		const struct frame *last = test_random(&seed, 2) ? after : before;

		draw_and_run(before, test_random(&seed, 9000) * MILLISECOND);
		inflict((enum fault)(round % FAULT_KINDS), &seed);
		/* A pulse is lost when there is one to lose, so this frame must have some. */
		if (round % FAULT_KINDS == LOST_PULSE)
			last = after;
		draw_and_run(last, 10 * SECOND);
		fixture_expect(&f, last);
		assert_true(sim_board_lit(&f.board));
		free(before);
		free(after);
	}
	fixture_stop(&f);
}

TEST(any_fault_is_repaired_within_ten_seconds)
{
	for (const struct board_config *const *config = every_board_config; *config; config++)
		survive_faults(*config, module_16x2, "", 4 * FAULT_KINDS);
	survive_faults(&on_pcf8574_write_only, module_20x4, "", 40 * FAULT_KINDS);
	survive_faults(&on_pcf8574_two_enables, module_40x4, "", 10 * FAULT_KINDS);
	survive_faults(&on_pcf8574, (struct sim_module_type){ .cols = 8, .rows = 1 }, "",
		       10 * FAULT_KINDS);
}

TEST(so_it_is_on_the_relatives)
{
	const struct sim_module_type ws0010 = { .cols = 16, .rows = 2, .variant = SIM_WS0010 };
	const struct sim_module_type ks0073 = { .cols = 20, .rows = 4, .variant = SIM_KS0073 };

	survive_faults(&on_pcf8574, ws0010, "Model=winstar_oled", 20 * FAULT_KINDS);
	survive_faults(&on_pcf8574, ks0073, "Model=ks0073", 20 * FAULT_KINDS);
#ifdef HAVE_GPIOD
	survive_faults(&on_gpio8, ws0010, "Model=winstar_oled", 10 * FAULT_KINDS);
	survive_faults(&on_gpio8, ks0073, "Model=ks0073", 10 * FAULT_KINDS);
#endif
}

TEST(a_glyph_damaged_out_of_sight_is_not_trusted_after_a_pass)
{
	fixture_start(&f, &on_pcf8574, module_16x2, "");
	fixture_draw_text(&f, "Łódź");
	fixture_draw_text(&f, "Lodz");
	memset(f.module->chips[0].cgram, 0, sizeof(f.module->chips[0].cgram));
	fixture_run(&f, 10 * SECOND);
	fixture_draw_text(&f, "Łódź");
	assert_string_equal(fixture_glass(&f), "Łódź");
	fixture_stop(&f);
}

TEST(a_pass_waits_for_a_clear_that_the_last_frame_may_have_caused)
{
	fixture_start(&f, &on_pcf8574, module_16x2, "");
	fixture_draw_text(&f, "");
	clock_sleep_until(clock_now() + 10 * SECOND);
	fixture_draw_text(&f, "last");
	sim_chip_write(&f.module->chips[0], false, 0x01, clock_now());
	fixture_run(&f, SECOND);
	assert_string_equal(fixture_glass(&f), "last");
	fixture_expect_clean_timing(&f);
	fixture_stop(&f);
}

static void forbid_any_change(const struct sim_module *module, void *frame)
{
	(void)module;
	fixture_expect(&f, frame);
}

static void watch_a_healthy_panel(const struct board_config *config, struct sim_module_type type,
				  const char *keys)
{
	uint64_t seed = 6;

	fixture_start(&f, config, type, keys);

	struct frame *frame = random_frame(&f, &seed, 8);

	frame->cursor.style = CURSOR_OFF;
	fixture_draw(&f, frame);
	f.board.light_changes = 0;
	f.module->observer = forbid_any_change;
	f.module->context = frame;
	fixture_run(&f, 20 * SECOND);
	assert_int_equal(f.host.counters[COUNTER_REPAIRS], 2);
	assert_int_equal(f.board.light_changes, 0);
	fixture_expect_clean_timing(&f);
	fixture_stop(&f);
	free(frame);
}

TEST(no_single_write_of_a_repair_changes_a_healthy_panel)
{
	for (const struct board_config *const *config = every_board_config; *config; config++)
		watch_a_healthy_panel(*config, module_20x4, "");
	watch_a_healthy_panel(&on_pcf8574_two_enables, module_40x4, "");
	watch_a_healthy_panel(&on_pcf8574, (struct sim_module_type){ .cols = 8, .rows = 1 }, "");
	watch_a_healthy_panel(
		&on_pcf8574,
		(struct sim_module_type){ .cols = 16, .rows = 2, .variant = SIM_WS0010 },
		"Model=winstar_oled");
	watch_a_healthy_panel(
		&on_pcf8574,
		(struct sim_module_type){ .cols = 20, .rows = 4, .variant = SIM_KS0073 },
		"Model=ks0073");
}

TEST(refreshdisplay_sets_the_pace_and_0_means_silence)
{
	static const struct {
		const char *keys;
		unsigned passes;
	} cases[] = { { "RefreshDisplay=2", 11 },
		      { "RefreshDisplay=0\nKeepAliveDisplay=5", 4 },
		      { "RefreshDisplay=0", 0 } };

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		fixture_start(&f, &on_pcf8574, module_16x2, cases[i].keys);
		fixture_draw_text(&f, "");
		f.i2c->bytes = 0;
		fixture_run(&f, 20 * SECOND);
		assert_int_equal(f.host.counters[COUNTER_REPAIRS], cases[i].passes);
		assert_int_equal(f.i2c->bytes == 0, cases[i].passes == 0);
		fixture_stop(&f);
	}
}

TEST(a_pass_gives_way_to_frames_and_still_repairs)
{
	uint64_t seed = 7;

	fixture_start(&f, &on_pcf8574, module_20x4, "");

	struct frame *frame = random_frame(&f, &seed, 8);

	fixture_draw(&f, frame);
	inflict(DAMAGED_RAM, &seed);
	clock_sleep_until(clock_now() + 10 * SECOND);
	for (int piece = 0; f.host.counters[COUNTER_REPAIRS] == 0; piece++) {
		const int64_t began = clock_now();

		assert_in_range(piece, 0, 8);
		assert_int_equal(
			hd44780_driver.tend(f.host.driver, began, &f.host.due, &f.host.err), 0);
		assert_in_range(clock_now() - began, 0, 19 * MILLISECOND);
		frame->cells[test_random(&seed, 80)] = (struct cell){ .ch = 'X' };
		fixture_draw(&f, frame);
	}
	fixture_expect(&f, frame);
	fixture_expect_clean_timing(&f);
	fixture_stop(&f);
	free(frame);
}

static void start_from_every_state(const struct board_config *config, enum sim_variant variant,
				   const char *keys)
{
	uint64_t seed = 9;

	fixture_start(&f, config,
		      (struct sim_module_type){ .cols = 16, .rows = 2, .variant = variant }, keys);
	for (uint8_t state = 0; state < 18; state++) {
		struct sim_chip *chip = &f.module->chips[0];
		struct frame *frame = random_frame(&f, &seed, 8);

		inflict(STRAY_INSTRUCTIONS, &seed);
		chip->eight_bits = state == 17;
		chip->low_nibble_next = state < 16;
		chip->high_nibble = state % 16;
		assert_int_equal(fake_host_open(&f.host), 0);
		fixture_draw(&f, frame);
		fixture_expect(&f, frame);
		fixture_expect_clean_timing(&f);
		free(frame);
	}
	fixture_stop(&f);
}

TEST(a_start_works_from_every_nibble_state)
{
	for (const struct board_config *const *config = every_board_config; *config; config++) {
		start_from_every_state(*config, SIM_HD44780, "");
		if ((*config)->wiring->kind == SIM_AIP31068)
			continue;
		start_from_every_state(*config, SIM_WS0010, "Model=winstar_oled");
		start_from_every_state(*config, SIM_KS0073, "Model=ks0073");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_fault_is_repaired_within_ten_seconds),
		cmocka_unit_test(so_it_is_on_the_relatives),
		cmocka_unit_test(a_glyph_damaged_out_of_sight_is_not_trusted_after_a_pass),
		cmocka_unit_test(a_pass_waits_for_a_clear_that_the_last_frame_may_have_caused),
		cmocka_unit_test(no_single_write_of_a_repair_changes_a_healthy_panel),
		cmocka_unit_test(refreshdisplay_sets_the_pace_and_0_means_silence),
		cmocka_unit_test(a_pass_gives_way_to_frames_and_still_repairs),
		cmocka_unit_test(a_start_works_from_every_nibble_state),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
