/* Who gets a key, and what the server does with the rest. */
#include "tests/daemon/fixture.h"

TEST(the_server_keys_step_and_hold)
{
	fixture_open(8, 2, "");
	fixture_add_screen("a", "");
	fixture_add_screen("b", "");
	fixture_add_screen("c", "");
	assert_string_equal(fixture_press("Left"), "ignore a\nlisten c\n");
	assert_string_equal(fixture_press("Right Enter"), "ignore c\nlisten a\n");
	assert_string_equal(fixture_sequence(1, 60 * SECOND), "a|    Hold/a|");
	fixture_press("Enter");
	assert_panel("b|  Rotate");
	fixture_open(8, 1, "AutoRotate=off\nNextScreenKey=n");
	fixture_add_screen("a", "");
	fixture_add_screen("b", "");
	assert_int_equal(fixture_wait(60 * SECOND), 0);
	assert_string_equal(fixture_press("Right N"), "ignore a\nlisten b\n");
}

TEST(a_key_goes_to_whoever_reserved_it)
{
	fixture_open(8, 1, "");
	fixture_add_screen("a", "");
	fixture_do("client_add_key Up Right\nkey_add a F1");
	fixture_client(1);
	assert_string_equal(fixture_send("client_add_key -exclusively Up F2"),
			    "huh? cannot reserve \"Up\": another client has it\nsuccess\n");
	fixture_do("client_add_key -shared Up");
	assert_string_equal(fixture_press("Up F1 F2 Right"), "key F2\n");
	fixture_client(0);
	assert_string_equal(fixture_received(), "key Up\nkey F1 a\nkey Right\n");
	assert_contains(fixture_send("client_add_key F2"), "another client has it");
	fixture_do("client_del_key Up\nkey_del a F1");
	assert_string_equal(fixture_press("Up F1"), "");
	fixture_client(1);
	fixture_hang_up();
	fixture_client(0);
	fixture_do("client_add_key -exclusively F2 Up Escape");
	assert_string_equal(fixture_press("Escape"), "key Escape\n");
}

TEST(a_misspelt_option_still_reserves_the_keys_as_shared)
{
	fixture_open(8, 1, "");
	fixture_add_screen("a", "");
	assert_string_equal(fixture_send("client_add_key -exclusive Up"),
			    "huh? unknown option \"-exclusive\"\nsuccess\n");
	assert_string_equal(fixture_press("Up -exclusive"), "key Up\n");
	fixture_client(1);
	fixture_do("client_add_key Up");
}

TEST(a_configured_menu_holds_its_keys)
{
	fixture_open(8, 1, "[menu]\nMenuKey=M\nEnterKey=E\nDownKey=D");
	assert_contains(fixture_send("client_add_key M"), "the menu has it");
	assert_contains(fixture_send("client_add_key -exclusively D"), "the menu has it");
	fixture_do("client_add_key D");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_server_keys_step_and_hold),
		cmocka_unit_test(a_key_goes_to_whoever_reserved_it),
		cmocka_unit_test(a_misspelt_option_still_reserves_the_keys_as_shared),
		cmocka_unit_test(a_configured_menu_holds_its_keys),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
