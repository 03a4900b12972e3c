/* When glyphstat raises an alert and turns a page, with the time as an argument. */
#include <string.h>

#include "clients/glyphstat/screen_state.h"
#include "clients/lib/picture.h"
#include "common/util.h"
#include "tests/clients/machines.h"
#include "tests/support/test.h"

static struct settings settings;
static struct page page;

static void use_settings(const char *text)
{
	struct config *config = test_config(text);
	struct error err;

	settings_free(&settings);
	assert_int_equal(settings_read(&settings, config, &err), 0);
	config_release(config);
}

/* The priority of a screen that is the only one. */
static const char *priority_at(struct screen_state *screen, const struct machine *machine,
			       int seconds)
{
	screen_state_update(&screen, 1, machine, seconds * SECOND);
	return screen_state_priority(screen);
}

TEST(a_threshold_raises_its_screen_for_a_while)
{
	struct machine *machine = machine_typical();
	struct screen_state screen = { .settings = &settings, .type = catalog_find("temperature") };

	use_settings("");
	assert_string_equal(priority_at(&screen, machine, 1), "hidden");
	screen.chosen = true;
	screen_state_set_on_show(&screen, true, SECOND);
	machine->temperature.now = 79999;
	assert_string_equal(priority_at(&screen, machine, 2), "info");
	machine->temperature.now = 80000;
	assert_string_equal(priority_at(&screen, machine, 3), "alert");
	assert_string_equal(priority_at(&screen, machine, 12), "alert");
	assert_string_equal(priority_at(&screen, machine, 13), "info");
	assert_string_equal(priority_at(&screen, machine, 62), "info");
	assert_string_equal(priority_at(&screen, machine, 63), "alert");
	machine->temperature.present = false;
	assert_string_equal(priority_at(&screen, machine, 64), "hidden");
}

TEST(an_alerts_time_counts_only_while_it_shows)
{
	struct machine *machine = machine_typical();
	struct screen_state screen = { .settings = &settings, .type = catalog_find("power") };

	use_settings("");
	machine->power.low = true;
	assert_string_equal(priority_at(&screen, machine, 1), "alert");
	machine->power.low = false;
	assert_string_equal(priority_at(&screen, machine, 500), "alert");
	screen_state_set_on_show(&screen, true, 500 * SECOND);
	screen_state_set_on_show(&screen, false, 504 * SECOND);
	assert_int_equal(screen_state_alert_end(&screen), NEVER);
	screen_state_set_on_show(&screen, true, 600 * SECOND);
	assert_string_equal(priority_at(&screen, machine, 605), "alert");
	assert_string_equal(priority_at(&screen, machine, 606), "hidden");
}

/* Who has the panel in each second, by initial, where a raised screen is shown at once. */
static void check_turns(const char *text, const char *expected)
{
	struct screen_state screens[] = { { &settings, .type = catalog_find("disks") },
					  { &settings, .type = catalog_find("temperature") },
					  { &settings, .type = catalog_find("power") } };
	struct screen_state *const states[] = { &screens[0], &screens[1], &screens[2] };
	char turns[64] = "";

	use_settings(text);
	for (int second = 0; expected[second]; second++) {
		screen_state_update(states, COUNT_OF(states), machine_extreme(), second * SECOND);
		turns[second] = '.';
		for (size_t i = 0; i < COUNT_OF(screens); i++) {
			const bool raised = strcmp(screen_state_priority(states[i]), "alert") == 0;

			if (raised != screens[i].on_show)
				screen_state_set_on_show(states[i], raised, second * SECOND);
			if (raised) {
				assert_int_equal(turns[second], '.');
				turns[second] = *screens[i].type->name;
			}
		}
	}
	assert_string_equal(turns, expected);
}

TEST(alerts_take_turns)
{
	check_turns("[alerts]\nDuration=2\nRepeat=9", "ddttpp...ddttpp...dd");
	check_turns("[alerts]\nDuration=2\nRepeat=0", "ddttppddttppdd");
	check_turns("[alerts]\nDuration=2\nRepeat=0\nDisk=0\nTemperature=0", "pppppp");
}

TEST(each_alert_can_be_turned_off)
{
	static const char *const names[] = { "temperature", "disks", "power" };

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		struct screen_state on = { .settings = &settings,
					   .type = catalog_find(names[i]),
					   .chosen = true };
		struct screen_state off = on;

		use_settings("");
		assert_string_equal(priority_at(&on, machine_extreme(), 1), "alert");
		assert_int_equal(screen_state_sources(&on), on.type->watched);
		use_settings("[alerts]\nTemperature=0\nDisk=0\nUnderVoltage=no");
		assert_string_equal(priority_at(&off, machine_extreme(), 1), "info");
		assert_int_equal(screen_state_sources(&off), 0);
	}
}

TEST(pages_take_turns_while_the_screen_is_on_show)
{
	const struct layout_input input = { .machine = machine_typical(),
					    .style = &settings.style };
	struct screen_state screen = { .settings = &settings, .type = catalog_find("disks") };

	use_settings("");
	screen_state_set_on_show(&screen, true, 100 * SECOND);
	screen_state_draw(&screen, input, page_start(&page, 16, 2), 106 * SECOND);
	assert_contains(picture_of(&page), "media");
	assert_int_equal(screen_state_duration(&screen), 9 * SECOND);
	assert_int_equal(screen_state_page_end(&screen), 109 * SECOND);
	screen_state_set_on_show(&screen, false, 107 * SECOND);
	assert_int_equal(screen_state_page_end(&screen), NEVER);
	screen_state_draw(&screen, input, page_start(&page, 16, 2), 107 * SECOND);
	assert_contains(picture_of(&page), "Disk");
}

TEST(a_page_stays_until_its_rows_have_scrolled_to_their_ends)
{
	static const char text[] = "1\n2\nsixteen cells... and thirty-two more than fit in\n4\n5\n";
	static struct lines output;
	const struct layout_input input = { .style = &settings.style, .exec.output = &output };
	struct screen_state screen = { .settings = &settings, .type = catalog_find("exec") };

	use_settings("");
	lines_feed(&output, text, strlen(text));
	for (int round = 0; round < 3; round++) {
		screen_state_set_on_show(&screen, true, 0);
		screen_state_draw(&screen, input, page_start(&page, 16, 2), 0);
		assert_int_equal(*picture_of(&page), "1s5"[round]);
		assert_int_equal(screen_state_page_end(&screen), 14 * SECOND);
		assert_int_equal(screen_state_duration(&screen), 14 * SECOND);
		screen_state_set_on_show(&screen, false, 14 * SECOND);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_threshold_raises_its_screen_for_a_while),
		cmocka_unit_test(an_alerts_time_counts_only_while_it_shows),
		cmocka_unit_test(alerts_take_turns),
		cmocka_unit_test(each_alert_can_be_turned_off),
		cmocka_unit_test(pages_take_turns_while_the_screen_is_on_show),
		cmocka_unit_test(a_page_stays_until_its_rows_have_scrolled_to_their_ends),
	};
	const int failures = cmocka_run_group_tests(tests, NULL, NULL);

	settings_free(&settings);
	return failures;
}
