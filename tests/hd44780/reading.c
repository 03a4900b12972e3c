/* When a panel is read: never with R/W grounded, nor before an update, nor while that fails. */
#include "tests/hd44780/fixture.h"

static struct fixture f;
static struct sim_chip *const chip = &f.board.module.chips[0];

/* Whether the driver has a fault put right by the end of its next idle check. */
static bool mends_while_idle(void)
{
	const uint64_t before = f.host.counters[COUNTER_FAULTS];

	chip->low_nibble_next = true;
	fixture_run(&f, 2 * SECOND);
	return f.host.counters[COUNTER_FAULTS] == before + 1 && !chip->low_nibble_next;
}

static unsigned reads;
static void (*write_pins)(struct fakedev_i2c_chip *, uint8_t, int64_t);

static void count_reads(struct fakedev_i2c_chip *expander, uint8_t pins, int64_t now)
{
	enum { RW_AND_E = 0x06 };

	reads += (pins & RW_AND_E) == RW_AND_E;
	write_pins(expander, pins, now);
}

static void start_counting_reads(const struct board_config *config, const char *keys)
{
	fixture_wire(&f, config, module_20x4);
	write_pins = f.board.i2c.write;
	f.board.i2c.write = count_reads;
	reads = 0;
	fixture_load(&f, keys);
	fixture_draw_text(&f, "first");
}

TEST(a_grounded_rw_is_found_out_at_the_start_whatever_the_config_says)
{
	start_counting_reads(&on_pcf8574_write_only, "i2c_line_RW=0x02");
	assert_int_not_equal(reads, 0);
	assert_contains(test_log(), "R/W seems to be grounded");
	reads = chip->clears = 0;
	fixture_draw_text(&f, "second");
	fixture_run(&f, 60 * SECOND);
	assert_string_equal(fixture_glass(&f), "second");
	assert_int_equal(reads + chip->clears + f.host.counters[COUNTER_FAULTS], 0);
	fixture_expect_clean_timing(&f);
	fixture_stop(&f);
}

TEST(the_pin_of_a_second_enable_is_never_taken_for_rw)
{
	fixture_start(&f, &on_pcf8574_two_enables, module_40x4, "i2c_line_RW=0x02");
	assert_contains(test_log(), "R/W is taken to be grounded");
	fixture_draw_text(&f, "1\n2\n3\n4");
	fixture_run(&f, 5 * SECOND);
	assert_string_equal(fixture_glass(&f), "1\n2\n3\n4");
	assert_lacks(test_log(), "read back");
	fixture_expect_clean_timing(&f);
	fixture_stop(&f);
}

TEST(readback_no_forbids_it)
{
	start_counting_reads(&on_pcf8574, "ReadBack=no");
	assert_false(mends_while_idle());
	fixture_run(&f, 10 * SECOND);
	assert_string_equal(fixture_glass(&f), "first");
	assert_int_equal(reads, 0);
	fixture_stop(&f);
}

TEST(reading_that_fails_after_a_repair_is_turned_off_until_it_works_again)
{
	start_counting_reads(&on_pcf8574, "");
	f.board.wiring.rw = SIM_NONE;
	fixture_draw_text(&f, "second");
	fixture_run(&f, 600 * SECOND);
	assert_string_equal(fixture_glass(&f), "second");
	assert_int_equal(f.host.counters[COUNTER_FAULTS], 1);
	assert_contains(test_log(), "reading is off");
	/* The tries have grown rare. */
	assert_in_range(reads, 1, 40);

	f.board.wiring.rw = 1;
	fixture_run(&f, 600 * SECOND);
	assert_contains(test_log(), "reads back again");
	assert_true(mends_while_idle());
	fixture_stop(&f);
}

TEST(noise_during_the_start_does_not_leave_reading_off)
{
	fixture_start(&f, &on_pcf8574, module_20x4, "");
	fixture_lose_a_pulse_after(&f, 8);
	fixture_draw_text(&f, "first");
	assert_string_equal(fixture_glass(&f), "first");
	assert_true(mends_while_idle());
	fixture_stop(&f);
}

TEST(an_update_comes_before_any_read)
{
	start_counting_reads(&on_pcf8574, "");
	fixture_run(&f, SECOND);
	reads = 0;
	f.i2c->messages = 0;
	fixture_draw_text(&f, "second");
	assert_int_equal(f.i2c->messages, 1);
	assert_int_equal(reads, 0);
	fixture_run(&f, 0);
	assert_int_equal(reads, 2);
	fixture_stop(&f);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_grounded_rw_is_found_out_at_the_start_whatever_the_config_says),
		cmocka_unit_test(the_pin_of_a_second_enable_is_never_taken_for_rw),
		cmocka_unit_test(readback_no_forbids_it),
		cmocka_unit_test(
			reading_that_fails_after_a_repair_is_turned_off_until_it_works_again),
		cmocka_unit_test(noise_during_the_start_does_not_leave_reading_off),
		cmocka_unit_test(an_update_comes_before_any_read),
	};

	log_configure(LEVEL_INFO, false);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
