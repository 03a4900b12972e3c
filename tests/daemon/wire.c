/* Lines, words, replies and limits. */
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/util.h"
#include "daemon/limits.h"
#include "tests/daemon/fixture.h"

static void open_with_string(void)
{
	fixture_open(20, 1, "");
	fixture_do("screen_add s\nwidget_add s w string");
}

TEST(greets_as_lcdd_does_each_time)
{
	static const char greeting[] =
		"connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2 cellwid 5 cellhgt 8\n";

	fixture_open(16, 2, "");
	fixture_connect(1);
	assert_string_equal(fixture_received(), "");
	assert_string_equal(fixture_send("screen_add s"), "huh? send hello first\n");
	assert_string_equal(fixture_send("hello"), greeting);
	fixture_do("screen_add s");
	assert_string_equal(fixture_send("hello"), greeting);
	assert_contains(fixture_send("screen_add s"), "already exists");
}

TEST(any_of_three_bytes_ends_a_command)
{
	static const char bytes[] = "noop\rnoop\0noop\r\n\n \t\nno";

	fixture_open(16, 2, "");
	assert_string_equal(fixture_feed(bytes, sizeof(bytes) - 1),
			    "noop complete\nnoop complete\nnoop complete\n");
	assert_string_equal(fixture_feed("op", 2), "");
	assert_string_equal(fixture_feed("\n", 1), "noop complete\n");
	assert_string_equal(fixture_send("bye\nnoop"), "");
}

TEST(quotes_and_escapes)
{
	static const char *const cases[][2] = {
		{ "{say \"hi\"}", "say \"hi\"" }, { "\"a \\\"b\\\" {c}\"", "a \"b\" {c}" },
		{ "one\\ word\\!", "one word!" }, { "'x'", "'x'" },
		{ "ab\"c d\"", "abc d" },	  { "{a{b}", "a{b" },
		{ "a\\tb\\nc\\\\", "a b c\\" },	  { "\"\"", "" },
	};

	open_with_string();
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		fixture_do("widget_set\ts  w {1} \"1\"%s ", cases[i][0]);
		assert_panel(cases[i][1]);
	}
}

TEST(numbers_as_scripts_print_them)
{
	static const char *const threes[] = { "3", "03", "+3", "3.9", "3,9", "\" 3\"", "0.3e1" };

	open_with_string();
	for (size_t i = 0; i < COUNT_OF(threes); i++) {
		fixture_do("widget_set s w %s 1 x", threes[i]);
		assert_panel("  x");
	}
	fixture_do("widget_set s w 99999999999999999999999 1 x");
	assert_panel("");
}

TEST(a_refusal_names_its_cause_and_changes_nothing)
{
	static const char *const cases[][2] = {
		{ "frobnicate", "unknown command \"frobnicate\"; try help" },
		{ "screen_add", "usage: screen_add SCREEN" },
		{ "screen_del nope", "unknown screen \"nope\"" },
		{ "widget_set s nope 1 1 x", "unknown widget \"nope\"" },
		{ "widget_set s w 2 1", "string takes X Y TEXT" },
		{ "widget_set s w 2 1 two words", "string takes X Y TEXT" },
		{ "widget_set s w 2 one x", "Y must be a number, not \"one\"" },
		{ "widget_set s w 2 . x", "Y must be a number, not \".\"" },
		{ "widget_set s w -1 1 x", "X must not be negative" },
		{ "widget_set s w 2 1 \"open", "the closing \" is missing" },
		{ "widget_set s w 2 1 x\\", "the line ends in a backslash" },
		{ "widget_add s x blob", "unknown widget type \"blob\"" },
		{ "widget_add s x string -in w", "widget \"w\" is not a frame" },
		{ "widget_add s x string -on w", "only -in FRAME may follow the type" },
		{ "screen_set s -duration", "-duration needs a value" },
		{ "screen_set s -cursor_x 21", "cursor_x must be from 1 to 20" },
		{ "screen_set s -priority 0",
		  "priority must be hidden, background, info, foreground, alert or input" },
		{ "backlight dim", "backlight must be on, off, toggle, blink, flash or open" },
		{ "output lots", "output must be on, off or a number" },
		{ "client_set -name n -colour red", "unknown option \"-colour\"" },
		{ "menu_add_item {} a action",
		  "a menu needs a title: send client_set -name first" },
	};

	open_with_string();
	fixture_do("widget_set s w 1 1 kept");

	const size_t stored = fixture_model()->quota.used;

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		char *wanted = xasprintf("huh? %s\n", cases[i][1]);

		assert_string_equal(fixture_send("%s", cases[i][0]), wanted);
		assert_panel("kept");
		assert_int_equal(fixture_model()->quota.used, stored);
		free(wanted);
	}
}

TEST(a_refusal_is_safe_for_clients_that_search_it)
{
	fixture_open(16, 2, "");
	assert_string_equal(fixture_send("screen_del \"success key \\n\xc3\xa4\x1b\""),
			    "huh? unknown screen \"s*ccess k*y ????\"\n");
	assert_true(strlen(fixture_send("%0500d", 0)) < 90);
}

TEST(an_id_cannot_pose_as_a_second_line)
{
	fixture_open(16, 2, "");
	assert_string_equal(fixture_send("screen_add a\\nkey\\rX"), "success\nlisten a key X\n");
}

TEST(screen_set_answers_each_option)
{
	open_with_string();
	assert_string_equal(
		fixture_send("screen_set s name N -duration 0 -wid 0 -hgt 0 heartbeat slash"),
		"success\nsuccess\nsuccess\nsuccess\nsuccess\n");
	assert_string_equal(fixture_send("screen_set s -cursor x -backlight off"),
			    "huh? cursor must be off, on or block\nsuccess\n");
	assert_false(fixture_frame()->backlight);
}

TEST(outputs_reach_the_frame)
{
	fixture_open(16, 2, "");
	fixture_do("output 0x0f");
	assert_int_equal(fixture_frame()->output, 15);
	fixture_do("output on");
	assert_int_equal(fixture_frame()->output, UINT32_MAX);
}

TEST(a_web_request_ends_the_session)
{
	fixture_open(16, 1, "ServerScreen=blank");
	fixture_connect(1);
	assert_string_equal(fixture_send("POST / HTTP/1.1\r\nHost: x\r\n\r\nshow intruder\n"), "");
	fixture_connect(2);
	assert_string_equal(
		fixture_send("POST /%0*d HTTP/1.1\r\n\r\nshow intruder\n", 2 * LIMIT_LINE_BYTES, 0),
		"");
	assert_panel("");
}

TEST(a_long_line_is_refused_once)
{
	const int fits = LIMIT_LINE_BYTES - (int)strlen("widget_set s w 1 1 ");
	char *piece = xasprintf("%0*d", LIMIT_LINE_BYTES + 1, 0);

	open_with_string();
	fixture_do("widget_set s w 1 1 %0*d", fits, 0);
	assert_string_equal(fixture_send("widget_set s w 1 1 %0*d", fits + 1, 0),
			    "huh? line too long: the limit is 16 KiB\n");
	assert_contains(fixture_feed(piece, strlen(piece)), "line too long");
	assert_string_equal(fixture_feed(piece, strlen(piece)), "");
	assert_string_equal(fixture_send("noop\nnoop"), "noop complete\n");
	free(piece);
}

TEST(each_count_has_a_limit)
{
	static const struct {
		const char *before, *after;
		int limit;
		const char *refusal;
	} cases[] = {
		{ "screen_add ", "", LIMIT_SCREENS - 1, "too many screens: the limit is 256" },
		{ "widget_add s ", " hbar", LIMIT_WIDGETS - 1,
		  "too many widgets: the limit is 1024" },
		{ "client_add_key ", "", LIMIT_KEYS, "too many keys: the limit is 256" },
		{ "key_add s ", "", LIMIT_KEYS, "too many keys: the limit is 256" },
		{ "glyph_define ", " 0 0 0 0 0 0 0", LIMIT_GLYPHS,
		  "too many glyphs: the limit is 256" },
		{ "menu_add_item {} ", " action", LIMIT_MENU_ITEMS,
		  "too many menu items: the limit is 1024" },
		{ "show -id ", " text", LIMIT_MESSAGES, "too many messages: the limit is 32" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		open_with_string();
		fixture_do("client_set -name n");
		for (int n = 0; n < cases[i].limit; n++)
			fixture_do("%s%d%s", cases[i].before, n, cases[i].after);
		assert_contains(fixture_send("%smore%s", cases[i].before, cases[i].after),
				cases[i].refusal);
	}
}

TEST(frames_and_menus_nest_16_deep)
{
	open_with_string();
	fixture_do("client_set -name n\nwidget_add s 1 frame\nmenu_add_item {} 1 menu");
	for (int depth = 2; depth <= LIMIT_DEPTH; depth++)
		fixture_do("widget_add s %d frame -in %d\nmenu_add_item %d %d menu", depth,
			   depth - 1, depth - 1, depth);
	fixture_do("widget_add s leaf string -in 16\nmenu_add_item 16 leaf action");
	assert_contains(fixture_send("widget_add s 17 frame -in 16"),
			"frames nest too deep: the limit is 16");
	assert_contains(fixture_send("menu_add_item 16 17 menu"),
			"menus nest too deep: the limit is 16");
}

/* Returns the refusal. */
static const char *store_until_refused(void)
{
	const char *reply = fixture_send("screen_add s\nscreen_set s -priority hidden");

	for (int n = 0; !strstr(reply, "huh?"); n++)
		reply = fixture_send("widget_add s %d string\nwidget_set s %d 1 1 %016000d", n, n,
				     0);
	return reply;
}

TEST(a_client_can_store_as_many_widgets_as_ever)
{
	fixture_open(16, 2, "");
	for (int n = 0; n < 5700; n++) {
		if (n % LIMIT_WIDGETS == 0)
			fixture_do("screen_add %d\nscreen_set %d -priority hidden",
				   n / LIMIT_WIDGETS, n / LIMIT_WIDGETS);
		fixture_do("widget_add %d %04d string\nwidget_set %d %04d 1 1 x", n / LIMIT_WIDGETS,
			   n, n / LIMIT_WIDGETS, n);
	}
	/* The total counts what that really takes. */
	assert_true(fixture_model()->quota.used > (size_t)LIMIT_CLIENT_MIB << 20);
}

TEST(stored_text_has_limits_and_is_given_back)
{
	fixture_open(16, 2, "");

	const size_t at_first = fixture_model()->quota.used;
	/* With 32 bits, the total has no room left for the overhead of the last full client. */
	const int full = LIMIT_TOTAL_MIB - (sizeof(void *) == 4);

	for (int client = 0; client < full; client++) {
		fixture_client(client);
		assert_contains(store_until_refused(),
				"too much stored text: the limit is 1 MiB a client");
	}
	fixture_client(full);
	assert_contains(store_until_refused(), "the limit is 32 MiB in all");
	for (int client = 0; client <= full; client++) {
		fixture_client(client);
		fixture_hang_up();
	}
	assert_int_equal(fixture_model()->quota.used, at_first);
}

TEST(watch_reports_the_state_and_then_each_change)
{
	fixture_open(20, 4, "BacklightTimeout=5");
	fixture_connect(1);
	assert_string_equal(fixture_send("watch size light health"),
			    "success\nevent size 20x4\nevent light on\nevent health up\n");
	assert_string_equal(fixture_send("watch light weather"),
			    "huh? a topic must be size, light or health\n");
	fixture_resize(20, 4);
	assert_string_equal(fixture_received(), "");
	fixture_resize(16, 2);
	fixture_wait(5 * SECOND);
	assert_string_equal(fixture_received(), "event size 16x2\nevent light off\n");
	assert_string_equal(fixture_send("light on"), "success\nevent light on\n");
	assert_string_equal(fixture_send("watch\nlight off"), "success\nsuccess\n");
	fixture_client(0);
	assert_string_equal(fixture_received(), "");
}

TEST(blinking_is_no_change_of_the_light)
{
	fixture_open(20, 4, "");
	fixture_do("screen_add s\nbacklight flash\nwatch light");
	assert_true(fixture_wait(3 * SECOND) >= 6);
	assert_string_equal(fixture_received(), "");
	assert_string_equal(fixture_send("backlight off"), "success\nevent light off\n");
}

TEST(a_quiet_client_hears_only_refusals_and_events)
{
	fixture_open(8, 1, "");
	fixture_add_screen("a", "");
	assert_string_equal(fixture_send("client_set -quiet on\nwidget_set a w 1 1 new"), "");
	assert_panel("new");
	assert_contains(fixture_send("client_set -quiet maybe"), "huh? ");
	assert_string_equal(fixture_send("screen_set a -priority hidden"), "ignore a\n");
	assert_string_equal(fixture_send("client_set -quiet off"), "success\n");
}

TEST(listings_are_current_safe_and_have_an_end)
{
	fixture_open(4, 2, "");
	fixture_do("client_set -name {a\"\x1b}");
	assert_string_equal(fixture_send("show é\x1b[\ndump"),
			    "success\n| é [ \n|     \nsuccess\n");
	fixture_add_screen("s", "");
	assert_string_equal(fixture_send("list"), "| message \"default\" alert showing\n"
						  "| client 1 \"a'\\x1b\" desk\n"
						  "| screen \"s\" info waiting\nsuccess\n");
	assert_contains(fixture_send("status"), "| size 4x2\n| clients 1\n| screens 2\n");
	assert_contains(fixture_send("help"), "|   widget_del SCREEN WIDGET\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(greets_as_lcdd_does_each_time),
		cmocka_unit_test(any_of_three_bytes_ends_a_command),
		cmocka_unit_test(quotes_and_escapes),
		cmocka_unit_test(numbers_as_scripts_print_them),
		cmocka_unit_test(a_refusal_names_its_cause_and_changes_nothing),
		cmocka_unit_test(a_refusal_is_safe_for_clients_that_search_it),
		cmocka_unit_test(an_id_cannot_pose_as_a_second_line),
		cmocka_unit_test(screen_set_answers_each_option),
		cmocka_unit_test(outputs_reach_the_frame),
		cmocka_unit_test(a_web_request_ends_the_session),
		cmocka_unit_test(a_long_line_is_refused_once),
		cmocka_unit_test(each_count_has_a_limit),
		cmocka_unit_test(frames_and_menus_nest_16_deep),
		cmocka_unit_test(a_client_can_store_as_many_widgets_as_ever),
		cmocka_unit_test(stored_text_has_limits_and_is_given_back),
		cmocka_unit_test(watch_reports_the_state_and_then_each_change),
		cmocka_unit_test(blinking_is_no_change_of_the_light),
		cmocka_unit_test(a_quiet_client_hears_only_refusals_and_events),
		cmocka_unit_test(listings_are_current_safe_and_have_an_end),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
