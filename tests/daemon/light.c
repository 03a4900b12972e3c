/* The backlight: who decides it, its effects, its timeout and the night. */
#include <stdlib.h>

#include "tests/daemon/fixture.h"

TEST(config_beats_client_beats_screen)
{
	fixture_open(8, 1, "");
	fixture_add_screen("a", "-backlight off");
	assert_false(fixture_frame()->backlight);
	fixture_do("backlight on");
	assert_true(fixture_frame()->backlight);
	fixture_do("backlight toggle");
	assert_false(fixture_frame()->backlight);
	fixture_do("light on");
	assert_true(fixture_frame()->backlight);
	fixture_do("light auto");
	assert_false(fixture_frame()->backlight);
	fixture_open(8, 1, "Backlight=off");
	fixture_add_screen("a", "-backlight on");
	fixture_do("backlight on");
	assert_false(fixture_frame()->backlight);
	assert_contains(fixture_send("light on"), "the server's Backlight setting keeps it off");
}

TEST(light_off_gives_way_to_a_key_for_a_while)
{
	fixture_open(8, 1, "");
	fixture_do("light off");
	assert_false(fixture_frame()->backlight);
	fixture_press("F9");
	assert_true(fixture_frame()->backlight);
	fixture_wait(30 * SECOND);
	assert_false(fixture_frame()->backlight);
}

static int dark_frames_in(int frames)
{
	int dark = 0;

	for (int i = 0; i < frames; i++, fixture_wait(FRAMES(1)))
		dark += !fixture_frame()->backlight;
	return dark;
}

TEST(the_backlight_blinks_and_flashes)
{
	fixture_open(8, 1, "");
	fixture_add_screen("a", "-backlight blink");
	assert_int_equal(dark_frames_in(14), 0);
	assert_int_equal(dark_frames_in(2), 2);
	fixture_do("backlight flash");
	assert_int_equal(dark_frames_in(8), 1);
}

TEST(the_backlight_times_out_until_a_key_or_an_alert)
{
	fixture_open(8, 1, "BacklightTimeout=10");
	fixture_add_screen("a", "");
	assert_int_equal(dark_frames_in(100), 20);
	fixture_do("widget_set a w 1 1 news");
	assert_false(fixture_frame()->backlight);
	fixture_press("F9");
	assert_int_equal(dark_frames_in(100), 20);
	fixture_do("show Fire");
	assert_int_equal(dark_frames_in(100), 20);
}

TEST(night_is_dark_but_for_half_a_minute_after_a_key)
{
	fixture_open(8, 1, "NightHours=22:30-7");

	const struct settings *settings = &fixture_model()->env.settings;

	assert_false(settings_is_night(settings, 22 * 60 + 29));
	assert_true(settings_is_night(settings, 22 * 60 + 30));
	assert_true(settings_is_night(settings, 7 * 60 - 1));
	assert_false(settings_is_night(settings, 7 * 60));
	fixture_model()->light.night = true;
	fixture_press("F9");
	assert_int_equal(dark_frames_in(8 * 31), 8);
}

TEST(night_follows_a_new_time_zone_within_a_minute)
{
	const time_t noon_utc = 12 * 3600 + 15;

	fixture_open(8, 1, "NightHours=22-7");

	struct model *model = fixture_model();

	setenv("TZ", "UTC0", 1);
	assert_int_equal(light_follow_night(&model->light, &model->env, noon_utc),
			 model->env.now + 45 * SECOND);
	assert_false(model->light.night);
	setenv("TZ", "NZST-12", 1);
	light_follow_night(&model->light, &model->env, noon_utc + 45);
	assert_true(model->light.night);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(config_beats_client_beats_screen),
		cmocka_unit_test(light_off_gives_way_to_a_key_for_a_while),
		cmocka_unit_test(the_backlight_blinks_and_flashes),
		cmocka_unit_test(the_backlight_times_out_until_a_key_or_an_alert),
		cmocka_unit_test(night_is_dark_but_for_half_a_minute_after_a_key),
		cmocka_unit_test(night_follows_a_new_time_zone_within_a_minute),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
