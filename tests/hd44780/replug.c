/* An I2C panel that is unplugged or stuck: that it is noticed, and comes back. */
#include <stdlib.h>
#include <string.h>

#include "common/util.h"
#include "tests/hd44780/fixture.h"

static struct fixture f;

static void replug_while_idle(const struct board_config *config, struct sim_module_type type,
			      const char *keys)
{
	fixture_start(&f, config, type, keys);
	fixture_draw_text(&f, "Łódź");
	for (int64_t idle = 0; idle < 4 * SECOND; idle += 350 * MILLISECOND) {
		fixture_run(&f, idle);
		sim_board_power_up(&f.board, clock_now());

		const int64_t plugged = clock_now();

		while (strcmp(fixture_glass(&f), "Łódź") != 0) {
			fixture_run(&f, 20 * MILLISECOND);
			assert_in_range(clock_now() - plugged, 0, 2 * SECOND);
		}
		assert_true(sim_board_lit(&f.board));
	}
	fixture_stop(&f);
}

TEST(an_expander_replugged_while_idle_is_right_within_two_seconds)
{
	const struct board_config *configs[] = { &on_pcf8574, &on_mjkdz, &on_pca9554, &on_mcp23008,
						 &on_piplate };
	const struct board_config unconfigured = { "unconfigured", &sim_common_backpack,
						   "ConnectionType=i2c\n" };
	const struct sim_module_type ws0010 = { .cols = 20, .rows = 4, .variant = SIM_WS0010 };

	for (size_t i = 0; i < COUNT_OF(configs); i++)
		replug_while_idle(configs[i], module_20x4, "");
	replug_while_idle(&on_pcf8574_two_enables, module_40x4, "");
	replug_while_idle(&unconfigured, module_20x4, "");
	replug_while_idle(&unconfigured, ws0010, "Model=winstar_oled");
}

TEST(unplugging_is_noticed_under_a_still_picture)
{
	for (const struct board_config *const *config = every_board_config; *config; config++) {
		if ((*config)->wiring->kind == SIM_GPIO)
			continue;
		fixture_start(&f, *config, module_16x2, "");
		fixture_draw_text(&f, "");
		f.board.i2c.unplugged = true;
		assert_int_equal(fake_host_run(&f.host, 2 * SECOND), -1);
		fixture_stop(&f);
	}
}

TEST(a_panel_pulled_out_at_any_byte_fails_and_comes_back)
{
	uint64_t seed = 8;

	for (const struct board_config *const *config = every_board_config; *config; config++) {
		if ((*config)->wiring->kind == SIM_GPIO)
			continue;
		fixture_start(&f, *config, module_20x4, "");
		for (int round = 0; round < 30; round++) {
			struct frame *frame = random_frame(&f, &seed, 8);

			f.board.i2c.unplug_after = 1 + test_random(&seed, 70);
			assert_int_equal(fake_host_draw(&f.host, frame), -1);
			assert_contains(f.host.err.text, "no answer");
			assert_int_equal(fake_host_open(&f.host), 0);
			assert_int_equal(fake_host_draw(&f.host, frame), -1);

			f.board.i2c.unplugged = false;
			if (round % 2)
				sim_board_power_up(&f.board, clock_now());

			const int64_t plugged = clock_now();

			assert_int_equal(fake_host_open(&f.host), 0);
			fixture_draw(&f, frame);
			fixture_expect(&f, frame);
			assert_in_range(clock_now() - plugged, 0, 250 * MILLISECOND);
			free(frame);
		}
		assert_string_equal(test_log(), "");
		fixture_stop(&f);
	}
}

TEST(a_stuck_bus_is_reported_from_a_frame_and_from_idling)
{
	fixture_start(&f, &on_pcf8574, module_16x2, "");
	fixture_draw_text(&f, "");
	f.i2c->stuck = true;
	assert_int_equal(fake_host_run(&f.host, 3 * SECOND), -1);
	assert_contains(f.host.err.text, "stuck");
	assert_int_equal(fake_host_open(&f.host), 0);
	assert_int_equal(fake_host_draw_text(&f.host, "x"), -1);
	assert_contains(f.host.err.text, "stuck");
	fixture_stop(&f);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_expander_replugged_while_idle_is_right_within_two_seconds),
		cmocka_unit_test(unplugging_is_noticed_under_a_still_picture),
		cmocka_unit_test(a_panel_pulled_out_at_any_byte_fails_and_comes_back),
		cmocka_unit_test(a_stuck_bus_is_reported_from_a_frame_and_from_idling),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
