/* glyphstat's --values, --preview and --check. */
#include <stdlib.h>

#include "common/util.h"
#include "tests/clients/live.h"
#include "tests/clients/scratch.h"
#include "tests/support/test.h"

TEST(values_lists_every_name_with_what_it_holds)
{
	test_write("root/proc/loadavg", "0.52 1.05 2.00 1/99 7\n");
	test_write("root/proc/meminfo", "MemTotal: 2048 kB\nMemAvailable: 1024 kB\n");
	test_write("tank", "{\"level\":0.5,\"a\\u001b\":[\"x\\u001b[2J\",null]}");

	const char *output =
		live_run_once("[value.tank]\nCommand=cat $T/tank\nScale=100\n"
			      "[value.s]\nStream=\"echo hi; exec sleep 60\"\n"
			      "[value.bad]\nCommand=false\n[clock]\nDateFormat=today\n",
			      "--values", 0);

	assert_contains(output, "tank.level              50\n"
				"tank.a .0               x\n"
				"tank.a .1               --\n"
				"s                       hi\n"
				"bad                     --\n");
	assert_contains(output, "\nload                    0.52\nload.5                  1.05\n");
	assert_contains(output, "\nmemory                  50\nmemory.used             1.0M\n");
	assert_contains(output, "\nhost                    testpi\n");
	assert_contains(output, "\nbattery                 --\n");
	assert_contains(output, "\ndate                    today\n");
}

TEST(a_text_that_may_be_misread_is_remarked_on)
{
	test_write("cut", "{\"level\": 4");
	test_write("old", "Caf\xe9");

	const char *output = live_run_once(
		"[value.a]\nCommand=cat $T/cut\n[value.b]\nCommand=cat $T/old\n", "--values", 0);

	assert_contains(output, "[value.a]: the text begins as JSON does, but is not valid JSON\n");
	assert_contains(output, "[value.b]: the text is not UTF-8, and is read as Latin-1\n");
	assert_contains(output, "  Café\n");
}

TEST(a_preview_has_every_page_of_every_screen)
{
	assert_string_equal(
		live_run_once("[glyphstat]\nScreens=screen exec\n[exec]\nCommand=echo ran\n"
			      "[screen.a]\nRow={v:bar}\nRow=too long\nWhen=v\nBelow=5\n"
			      "[value.v]\nCommand=echo 50\n",
			      "--preview=4x1", 0),
		"screen.a, page 1 of 2 (hidden now, by When)\n┌────┐\n│██··│\n└────┘\n"
		"screen.a, page 2 of 2 (hidden now, by When)\n┌────┐\n│too»│\n└────┘\n"
		"exec\n┌────┐\n│ran │\n└────┘\n");
	assert_contains(
		live_run_once(OWN_ONLY "[screen.a]\nRow=東京ガé{fill}!\n", "--preview=7x1", 0),
		"│??ｶﾞé !│\n");
	assert_contains(live_run_once("", "--preview=16", 2), "expected one such as 16x2");
}

TEST(a_preview_says_why_a_member_is_missing)
{
	test_write("tank", "{\"level\":5,\"name\":null}");

	const char *output = live_run_once(
		OWN_ONLY "[screen.a]\nRow={t.levle}{t.level}{t.name}{p.x}{bad.x}\n"
			 "[value.t]\nCommand=cat $T/tank\n[value.p]\nCommand=echo plain\n"
			 "[value.bad]\nCommand=false\n",
		"--preview=16x1", 0);

	assert_contains(output, "{t.levle}: there is no such member now; the nearest is t.level\n");
	assert_contains(output, "{t.name}: that member is null now\n");
	assert_contains(output, "{p.x}: [value.p] has no members now\n");
	assert_lacks(output, "{t.level}");
	assert_lacks(output, "{bad.x}");
}

TEST(a_row_that_a_comment_cuts_short_draws_a_warning)
{
	const char *output = live_run_once(
		"[screen.a]\nRow=Tank #1\nRow={cpu}; {load}\nRow=x # meant\nRow=\"#2\"\n",
		"--check", 0);

	assert_contains(output, ":2: Row: \"#1\" is a comment; to show it, put the row in");
	assert_contains(output, ":3: Row: \"; {load}\" is a comment");
	assert_int_equal(count_of(output, "is a comment"), 2);
}

TEST(check_finds_mistakes_and_runs_nothing)
{
	static const char *const cases[][2] = {
		{ "[screen.a]\nRow=x\nRow={adress}",
		  ":3: Row: {adress}: there is no value called \"adress\"; did you mean address?" },
		{ "[value.a]\nScale=2",
		  ":2: Scale: [value.a] needs a File, a Command or a Stream" },
		{ "[value.a]\nFile=/a\nStream=b", ":3: Stream: [value.a] has a File already" },
		{ "[value.a]\nFile=/a\nInterval=0", ":3: Interval: expected at least 0.1 seconds" },
		{ "[glyphstat]\nScreens=shed\n[screen.shed]\nRow=x", "did you mean screen.shed?" },
		{ "[glyphstat]\nScreens=screen.x", "needs a section [screen.x]" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_contains(live_run_once(cases[i][0], "--check", 1), cases[i][1]);
	assert_contains(
		live_run_once("[screen.a]\nRow={v}\n[value.v]\nCommand=touch $T/ran", "--check", 0),
		"screen battery\nscreen screen.a\n");
	assert_false(exists("ran"));
	assert_contains(live_run_once("[glyphstat]\nScreens=cpu\n[screen.a]\nRow=x", "--check", 0),
			"not shown, as Screens lacks it: screen.a\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(values_lists_every_name_with_what_it_holds),
		cmocka_unit_test(a_text_that_may_be_misread_is_remarked_on),
		cmocka_unit_test(a_preview_has_every_page_of_every_screen),
		cmocka_unit_test(a_preview_says_why_a_member_is_missing),
		cmocka_unit_test(a_row_that_a_comment_cuts_short_draws_a_warning),
		cmocka_unit_test(check_finds_mistakes_and_runs_nothing),
	};

	/* For the commands in the config files. */
	setenv("T", test_path(""), 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
