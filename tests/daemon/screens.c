/* Which screen shows: priorities, turns and timeouts. */
#include "tests/daemon/fixture.h"

TEST(screens_of_one_priority_take_turns)
{
	fixture_open(4, 1, "WaitTime=2");
	fixture_add_screen("a", "");
	assert_int_equal(fixture_wait(SECOND), 0);
	fixture_add_screen("b", "-duration 8");
	fixture_add_screen("low", "-priority background");
	assert_string_equal(fixture_sequence(4, SECOND), "a/b/a/a/b");
	assert_string_equal(fixture_received(),
			    "ignore a\nlisten b\nignore b\nlisten a\nignore a\nlisten b\n");
}

TEST(a_higher_priority_takes_over_at_once)
{
	static const char *const rising[] = { "200", "100", "64", "alert", "input" };

	fixture_open(8, 1, "");
	for (int i = 0; i < 5; i++) {
		fixture_add_screen(rising[i], "-priority hidden");
		fixture_do("screen_set %s -priority %s", rising[i], rising[i]);
		assert_panel(rising[i]);
	}
	assert_string_equal(fixture_send("screen_set input -priority hidden"),
			    "success\nignore input\nlisten alert\n");
	fixture_add_screen("second", "-priority alert");
	assert_int_equal(fixture_wait(60 * SECOND), 0);
	assert_panel("alert");
}

TEST(an_alert_that_rotates_hides_no_other)
{
	fixture_open(8, 1, "WaitTime=2");
	fixture_add_screen("a", "-rotate on -priority alert");
	assert_int_equal(fixture_wait(60 * SECOND), 0);
	fixture_add_screen("b", "-rotate on -priority alert");
	assert_string_equal(fixture_sequence(2, 2 * SECOND), "b/a/b");
	fixture_add_screen("stays", "-priority alert");
	assert_string_equal(fixture_sequence(1, 60 * SECOND), "stays/stays");
	fixture_do("screen_del stays\nscreen_set a -rotate off");
	assert_string_equal(fixture_sequence(2, 2 * SECOND), "b/a/a");
	assert_contains(fixture_send("screen_set a -rotate often"), "huh? ");
}

TEST(a_batch_causes_no_needless_switch)
{
	fixture_open(8, 1, "");
	fixture_add_screen("a", "");
	assert_lacks(fixture_add_screen("b", "-priority alert -priority hidden"), "ignore");
}

TEST(an_empty_new_screen_waits_a_frame_for_its_priority)
{
	fixture_open(8, 1, "");
	fixture_add_screen("clock", "-priority background");
	assert_string_equal(fixture_send("screen_add b"), "success\n");
	fixture_do("screen_set b -priority hidden");
	assert_string_equal(fixture_sequence(1, SECOND), "clock/clock");
	fixture_add_screen("c", "");
	fixture_do("screen_set c -priority background\nscreen_add d");
	assert_string_equal(fixture_sequence(1, FRAMES(1)), "c/");
	fixture_do("screen_del d");
	assert_panel("clock");
}

TEST(a_timeout_counts_only_while_the_screen_shows)
{
	fixture_open(8, 1, "");
	fixture_add_screen("base", "");
	fixture_add_screen("brief", "-priority foreground -timeout 16");
	fixture_wait(SECOND);
	fixture_add_screen("over", "-priority alert -timeout 80");
	fixture_wait(10 * SECOND);
	assert_string_equal(fixture_sequence(2, SECOND / 2), "brief/brief/base");
	assert_contains(fixture_send("screen_del brief"), "unknown screen");
}

TEST(screens_leave_with_their_client)
{
	fixture_open(8, 1, "");
	fixture_add_screen("stays", "");
	fixture_client(1);
	fixture_add_screen("goes", "-priority foreground");
	fixture_hang_up();
	fixture_client(0);
	assert_string_equal(fixture_received(), "ignore stays\nlisten stays\n");
	assert_panel("stays");
}

TEST(a_lowered_screen_finishes_its_turn)
{
	fixture_open(8, 1, "WaitTime=2");
	fixture_add_screen("a", "");
	fixture_add_screen("b", "");
	fixture_wait(2 * SECOND);
	fixture_add_screen("news", "-priority foreground");
	fixture_wait(SECOND);
	assert_string_equal(fixture_send("screen_set news -priority info"), "success\n");
	assert_string_equal(fixture_sequence(3, SECOND), "news/b/b/a");
}

TEST(a_lowered_screen_gives_way_to_one_above_it)
{
	fixture_open(8, 1, "WaitTime=2");
	fixture_add_screen("first", "-priority background");
	fixture_add_screen("a", "");
	fixture_do("screen_set a -priority background");
	assert_string_equal(fixture_sequence(4, SECOND), "a/a/first/first/first");
	fixture_do("screen_set a -priority info");
	fixture_add_screen("b", "");
	fixture_do("screen_set a -priority background");
	assert_panel("b");
	fixture_do("screen_del b");
	assert_panel("first");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(screens_of_one_priority_take_turns),
		cmocka_unit_test(a_higher_priority_takes_over_at_once),
		cmocka_unit_test(an_alert_that_rotates_hides_no_other),
		cmocka_unit_test(a_batch_causes_no_needless_switch),
		cmocka_unit_test(an_empty_new_screen_waits_a_frame_for_its_priority),
		cmocka_unit_test(a_timeout_counts_only_while_the_screen_shows),
		cmocka_unit_test(screens_leave_with_their_client),
		cmocka_unit_test(a_lowered_screen_finishes_its_turn),
		cmocka_unit_test(a_lowered_screen_gives_way_to_one_above_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
