/* The server's own screens. */
#include <stdlib.h>

#include "daemon/render/render.h"
#include "tests/daemon/fixture.h"

static void open_with_host(int cols, int rows, const char *config)
{
	fixture_open(cols, rows, config);
	fixture_model()->host = (struct host_identity){ "pi", "192.0.2.7" };
}

TEST(the_idle_screen_follows_the_greeting_and_yields_to_any_screen)
{
	open_with_host(12, 2, "");
	assert_contains(fixture_panel(), "glyphd");
	fixture_wait(2 * SECOND);
	assert_panel("     pi| 192.0.2.7");
	fixture_add_screen("low", "-priority background");
	assert_int_equal(fixture_wait(60 * SECOND), 0);
	assert_panel("low|");
	fixture_do("screen_del low");
	assert_panel("     pi| 192.0.2.7");
}

TEST(the_server_screen_can_rotate_or_be_blank)
{
	open_with_host(9, 1, "ServerScreen=yes");
	fixture_add_screen("a", "");
	fixture_wait(4 * SECOND);
	assert_string_equal(fixture_sequence(2, 4 * SECOND), "a/192.0.2.7/a");
	open_with_host(9, 1, "ServerScreen=blank");
	assert_string_equal(fixture_sequence(1, 4 * SECOND), "/");
}

TEST(hello_and_goodbye_come_from_the_config)
{
	struct frame *last = test_frame(8, 2, "old");
	char row[FRAME_ROW_TEXT_SIZE];

	open_with_host(
		8, 2,
		"Hello=\" Grüß\"\nHello=Gott\nHello=extra\nGoodBye=\"\"\nGoodByeBacklight=no");
	assert_string_equal(fixture_sequence(1, 60 * SECOND), " Grüß|Gott/ Grüß|Gott");
	fixture_add_screen("a", "");
	fixture_do("screen_del a");
	assert_contains(fixture_panel(), "pi");
	render_goodbye(fixture_model(), last);
	assert_string_equal(frame_row_text(last, 0, row), "        ");
	assert_false(last->backlight);
	free(last);
}

TEST(a_hello_in_an_old_charset_follows_the_charmap)
{
	fixture_open(8, 2, "Hello=\xf6\xd5\xcb\nHello=Жук");
	fixture_model()->env.encoding.charset = CHARSET_KOI8_R;
	fixture_do("noop");
	assert_panel("Жук|Жук");
	fixture_open(8, 1, "Hello=21°C");
	fixture_model()->env.encoding.charset = CHARSET_KOI8_R;
	fixture_do("noop");
	assert_panel("21°C");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_idle_screen_follows_the_greeting_and_yields_to_any_screen),
		cmocka_unit_test(the_server_screen_can_rotate_or_be_blank),
		cmocka_unit_test(hello_and_goodbye_come_from_the_config),
		cmocka_unit_test(a_hello_in_an_old_charset_follows_the_charmap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
