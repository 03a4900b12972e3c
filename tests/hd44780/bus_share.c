/* How much of the I2C bus the repair passes and the checks take. */
#include <stdlib.h>

#include "common/util.h"
#include "tests/hd44780/fixture.h"

static struct fixture f;

/* In hundredths of a percent of a 100 kHz bus, with that many glyphs in each controller. */
static size_t idle_share(const struct board_config *config, struct sim_module_type type,
			 unsigned glyphs)
{
	struct frame *frame = frame_new(type.cols, type.rows);

	fixture_start(&f, config, type, "");
	for (unsigned i = 0; i < glyphs; i++) {
		frame->cells[i] = picture_cell(i);
		frame_put(frame, (int)i, type.rows - 1, picture_cell(i));
	}
	fixture_draw(&f, frame);
	f.i2c->bytes = 0;
	fixture_run(&f, 90 * SECOND + SECOND / 2);
	assert_int_equal(f.host.counters[COUNTER_REPAIRS], 10);

	const size_t share = f.i2c->bytes * 9 / (90 * 100000 / 10000);

	fixture_stop(&f);
	free(frame);
	return share;
}

TEST(an_idle_panel_takes_under_one_percent_of_the_bus)
{
	const struct board_config *configs[] = { &on_pcf8574, &on_pca9554, &on_mcp23008,
						 &on_piplate, &on_grove };

	for (size_t i = 0; i < COUNT_OF(configs); i++)
		assert_in_range(idle_share(configs[i], module_20x4, 8), 1, 74);
	assert_in_range(idle_share(&on_pcf8574_two_enables, module_40x4, 4), 1, 99);
	/* Its 160 cells and 128 rows of dots alone are 1.04% of the bus in 10 s. */
	assert_in_range(idle_share(&on_pcf8574_two_enables, module_40x4, 8), 104, 125);
}

/* Each costs a wake-up, as a transfer sleeps: in 9 s, five checks and three pieces. Where it reads
 * back, a check is three messages, and one more check follows the pass. */
TEST(an_idle_panel_takes_few_messages)
{
	for (int reads = 0; reads < 2; reads++) {
		fixture_start(&f, reads ? &on_pcf8574 : &on_pcf8574_write_only, module_20x4, "");
		fixture_draw_text(&f, "");
		fixture_run(&f, 9 * SECOND + SECOND / 2);
		f.i2c->messages = 0;
		fixture_run(&f, 90 * SECOND);
		assert_int_equal(f.i2c->messages, 10 * ((reads ? 6 * 3 : 5) + 3));
		fixture_stop(&f);
	}
}

/* On the wire, in clocks. */
static size_t bus_time(void)
{
	return 9 * f.i2c->bytes + 2 * f.i2c->messages;
}

/* A cursor at 0 makes the dearest check: the counter is moved, read, and moved back. */
TEST(checks_take_under_two_percent_of_the_bus_at_any_rate_of_frames)
{
	static const int gaps_ms[] = { 0, 7, 33, 99, 101, 250 };

	for (size_t i = 0; i < 2 * COUNT_OF(gaps_ms); i++) {
		struct frame *frame = frame_new(20, 4);
		size_t spent = 0;

		fixture_start(&f, &on_pcf8574, module_20x4,
			      i % 2 ? "RefreshDisplay=100\ni2c_batch=no" : "RefreshDisplay=100");
		fixture_draw_text(&f, "Łódź");
		fixture_run(&f, SECOND / 2);
		frame->cursor.style = CURSOR_UNDERLINE;
		for (const int64_t end = clock_now() + 5 * SECOND; clock_now() < end;) {
			frame->cells[79].ch ^= 1;
			fixture_draw(&f, frame);
			spent -= bus_time();
			fixture_run(&f, gaps_ms[i / 2] * MILLISECOND);
			spent += bus_time();
		}
		assert_in_range(spent, 1, 5 * 100000 / 50 - 1);
		fixture_stop(&f);
		free(frame);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_idle_panel_takes_under_one_percent_of_the_bus),
		cmocka_unit_test(an_idle_panel_takes_few_messages),
		cmocka_unit_test(checks_take_under_two_percent_of_the_bus_at_any_rate_of_frames),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
