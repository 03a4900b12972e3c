/* The messages of `show`: their time, their turns and their layout. */
#include "tests/daemon/fixture.h"

TEST(a_message_outlives_its_sender_for_ten_seconds)
{
	fixture_open(8, 2, "");
	fixture_add_screen("a", "-priority foreground");
	fixture_connect(1);
	assert_string_equal(fixture_send("show -5 \"degrees\""), "success\n");
	fixture_hang_up();
	assert_string_equal(fixture_sequence(2, 5 * SECOND), "-5|degrees/-5|degrees/a|");
}

TEST(a_message_can_stay_and_be_replaced)
{
	fixture_open(8, 2, "WaitTime=1");
	fixture_add_screen("a", "");
	fixture_do("show -id m -for 0 one\\ntwo");
	assert_string_equal(fixture_sequence(1, SECOND), "one|two/a|");
	fixture_do("show -id m -for 0 -- -id");
	assert_string_equal(fixture_sequence(1, SECOND), "a|/-id|");
	fixture_do("hide m");
	assert_panel("a|");
	assert_string_equal(fixture_send("hide m"), "huh? unknown message \"m\"\n");
	assert_contains(fixture_send("show -for soon x"), "-for must be seconds");
	assert_contains(fixture_send("show -for 1"), "there is no text to show");
}

TEST(a_replaced_alert_has_its_whole_time_again)
{
	fixture_open(4, 1, "ServerScreen=blank");
	fixture_do("show -for 1.5 one");
	fixture_wait(SECOND);
	fixture_do("show -for 1.5 two");
	assert_string_equal(fixture_sequence(2, SECOND), "two/two/");
}

TEST(long_and_tall_messages_scroll)
{
	fixture_open(3, 1, "");
	fixture_do("show abcd");
	assert_string_equal(fixture_sequence(1, FRAMES(10)), "abc/bcd");
	fixture_do("hide\nshow a b c");
	assert_string_equal(fixture_sequence(2, FRAMES(12)), "a/b/c");
}

TEST(a_message_stays_until_its_end_has_been_seen)
{
	fixture_open(4, 1, "");
	fixture_add_screen("a", "");
	fixture_do("show -for 0 %040dend", 0);
	fixture_wait(2 * FRAMES(43));
	assert_panel("0end");
	fixture_do("show 1 2 3 4 5 6 7 8 9");
	assert_string_equal(fixture_sequence(1, 12 * SECOND), "1/9");
}

TEST(alert_messages_that_stay_take_turns_and_let_the_light_go_out)
{
	fixture_open(8, 1, "WaitTime=1\nBacklightTimeout=5");
	fixture_do("show -id a -for 0 -priority alert hot\nshow -id b -for 0 -priority alert wet");
	assert_string_equal(fixture_sequence(3, SECOND), "wet/hot/wet/hot");
	fixture_wait(5 * SECOND);
	assert_false(fixture_frame()->backlight);
}

TEST(messages_follow_a_new_size)
{
	fixture_open(8, 2, "ServerScreen=blank");
	fixture_do("show -for 0 abcdefg second");
	fixture_resize(6, 2);
	assert_string_equal(fixture_sequence(1, FRAMES(10)), "abcdef|second/bcdefg|second");
	fixture_do("show -for 0 abcdefghij second");
	fixture_resize(10, 1);
	assert_string_equal(fixture_sequence(1, FRAMES(12)), "abcdefghij/second");
	fixture_resize(10, 2);
	assert_int_equal(fixture_wait(60 * SECOND), 0);
	assert_string_equal(fixture_received(), "");
}

TEST(a_message_gets_the_time_that_a_smaller_panel_needs)
{
	for (int long_turns = 0; long_turns <= 1; long_turns++) {
		fixture_open(60, 1, long_turns ? "WaitTime=60" : "");
		fixture_do("show %050dend", 0);
		fixture_wait(9 * SECOND);
		fixture_resize(4, 1);
		fixture_wait(2 * FRAMES(53));
		assert_panel("0end");
	}
}

TEST(a_tall_message_with_new_words_starts_at_its_top)
{
	fixture_open(4, 1, "");
	fixture_do("show a b1 c");
	fixture_wait(FRAMES(12));
	fixture_do("show a b2 c");
	assert_panel("b2");
	fixture_do("show x y z");
	assert_string_equal(fixture_sequence(2, FRAMES(12)), "x/y/z");
}

TEST(an_alert_that_is_kept_up_to_date_hides_no_other)
{
	fixture_open(8, 1, "WaitTime=2");
	fixture_do("show -id heat -for 0 -priority alert {85 C}\nshow Doorbell");
	fixture_do("show -id heat -for 0 -priority alert {86 C}");
	assert_panel("Doorbell");
	fixture_do("show -id heat -for 0 -priority alert Fire");
	assert_panel("Fire");
	fixture_do("show -id door -for 0 Open\nshow -id door -for 0 -priority alert Open");
	assert_panel("Open");
}

TEST(the_screen_that_a_message_interrupts_comes_next)
{
	fixture_open(4, 1, "WaitTime=1");
	fixture_add_screen("a", "");
	fixture_add_screen("b", "");
	fixture_add_screen("c", "");
	fixture_wait(SECOND);
	fixture_do("show -for 1 -priority info m");
	assert_string_equal(fixture_sequence(3, SECOND), "m/b/c/a");

	fixture_press("Right");
	fixture_model()->env.settings.auto_rotate = false;
	fixture_do("show -for 0 m");
	fixture_do("hide");
	assert_panel("b");
	fixture_do("show -for 0 m");
	fixture_do("screen_del b\nhide");
	assert_panel("a");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_message_outlives_its_sender_for_ten_seconds),
		cmocka_unit_test(a_message_can_stay_and_be_replaced),
		cmocka_unit_test(a_replaced_alert_has_its_whole_time_again),
		cmocka_unit_test(long_and_tall_messages_scroll),
		cmocka_unit_test(a_message_stays_until_its_end_has_been_seen),
		cmocka_unit_test(alert_messages_that_stay_take_turns_and_let_the_light_go_out),
		cmocka_unit_test(messages_follow_a_new_size),
		cmocka_unit_test(a_message_gets_the_time_that_a_smaller_panel_needs),
		cmocka_unit_test(a_tall_message_with_new_words_starts_at_its_top),
		cmocka_unit_test(an_alert_that_is_kept_up_to_date_hides_no_other),
		cmocka_unit_test(the_screen_that_a_message_interrupts_comes_next),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
