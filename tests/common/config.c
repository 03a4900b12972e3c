/* Config files as people save and type them, and what they are told of their mistakes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/utf8.h"
#include "common/util.h"
#include "tests/support/test.h"

struct settings {
	bool light;
	int port, mode, pin, speed;
	int64_t wait;
	struct size size;
	const char *text, *command;
};

static const struct choice modes[] = {
	{ "open", 0 }, { "on", 1 }, { "off", 2 }, { "shut", 2 }, { 0 }
};

static const struct setting table[] = {
	{ SETTING("Light", LENIENT_BOOL, struct settings, light) },
	{ SETTING("Port", INT, struct settings, port), .min = 1, .max = 999, .preset = "80" },
	{ SETTING("Mode", LENIENT_CHOICE, struct settings, mode), .choices = modes },
	{ SETTING("pin_D7", INT, struct settings, pin), .max = 99 },
	{ SETTING("WaitTime", LENIENT_SECONDS, struct settings, wait), .min = 1, .max = 60,
	  .preset = "4" },
	{ SETTING("Speed", LENIENT_INT, struct settings, speed), .max = 10, .preset = "7" },
	{ SETTING("Exec", COMMAND, struct settings, command) },
	{ SETTING("Size", SIZE, struct settings, size) },
	{ SETTING("Text", STRING, struct settings, text) },
	{ .key = "Hello", .type = SETTING_LIST },
	{ .key = "KeyMatrix_*", .type = SETTING_UNUSED },
	{ 0 },
};

static const char clean[] = "[panel]\nLight=yes\nPort=39\nMode=on\nWaitTime=1.5\nSize=16x2\n"
			    "Text=\"café; #1\"\n";

static void assert_like_clean(const void *bytes, size_t length)
{
	struct settings settings = { 0 };
	struct error err = { "" };

	test_log_start();

	struct config *config = config_parse("test.conf", bytes, length, &err);

	assert_string_equal(err.text, "");
	assert_int_equal(config_read(config, "panel", table, &settings, &err), 0);
	assert_true(settings.light);
	assert_int_equal(settings.port, 39);
	assert_int_equal(settings.mode, 1);
	assert_int_equal(settings.wait, 1500 * MILLISECOND);
	assert_int_equal(settings.size.cols, 16);
	assert_int_equal(settings.size.rows, 2);
	assert_string_equal(settings.text, "café; #1");
	if (config_was_latin1(config))
		assert_contains(test_log(), "test.conf:7: Text: the file is not UTF-8");
	else
		assert_string_equal(test_log(), "");
	config_release(config);
}

TEST(every_encoding_and_line_end_reads_alike)
{
	static const char *const line_ends[] = { "\n", "\r\n", "\r" };

	for (unsigned form = 0; form < 3 * 2 * 2 * 3; form++) {
		const unsigned unit = 1U << form % 3;
		const bool big_endian = form / 3 % 2;
		const bool marked = unit > 1 && form / 6 % 2;
		char *text = xasprintf("%s%s", marked ? "\ufeff" : "", clean);
		uint8_t bytes[1024];
		size_t used = 0;

		for (const char *at = text; *at;) {
			const char *end = *at == '\n' ? line_ends[form / 12] : "";
			uint32_t ch = utf8_next(&at);

			do {
				ch = *end ? (uint8_t)*end++ : ch;
				for (unsigned i = 0; i < unit; i++)
					bytes[used++] =
						(uint8_t)(ch >>
							  8 * (big_endian ? unit - 1 - i : i));
			} while (*end);
		}
		assert_like_clean(bytes, used);
		free(text);
	}
}

TEST(loose_typing_reads_alike)
{
	static const char *const files[] = {
		clean,
		"\ufeff# a comment that ends in \\\n[ PANEL ] ; a=b\n  light = ON\n\tPORT\t=\t0x27 # hex\n"
		"mode = True;x\nwaittime='1.5'\nsize = 16 X 2\ntext = 'café; #1' # why",
		"[panel]\nLight\u00a0=\u00a0true\nPort=\"039\"\n[other]\nPort=no\n[panel]\nMode=yes\n"
		"WaitTime=1.50\nSize=16×2\nText=“café; #1”\nKeyMatrix_1_2=Up\n\x1a",
	};
	char *long_comment = xasprintf("#%5000s\n%s", "x", clean);

	for (size_t i = 0; i < COUNT_OF(files); i++)
		assert_like_clean(files[i], strlen(files[i]));
	assert_like_clean(long_comment, strlen(long_comment));
	free(long_comment);
}

TEST(backslashes_mean_the_same_with_any_iniparser)
{
	struct config *config =
		test_config("[server]\n[a:b]\nA=\"x\\\"y\\\\z\\n\"\nB=C:\\dir\\\nC='Tis\nD=\" \"\n"
			    "E=\"\"\nF=\nG=it's \"so\"\nH='\\n'\n");

	assert_string_equal(config_get(config, "a:b", "A"), "x\"y\\z\n");
	assert_string_equal(config_get(config, "a:b", "B"), "C:\\dir\\");
	assert_string_equal(config_get(config, "a:b", "C"), "'Tis");
	assert_string_equal(config_get(config, "a:b", "D"), " ");
	assert_string_equal(config_get(config, "a:b", "E"), "");
	assert_string_equal(config_get(config, "a:b", "G"), "it's \"so\"");
	assert_string_equal(config_get(config, "a:b", "H"), "\\n");
	config_release(config);
}

/* Reads a command in double quotes, from a file that has those other sections. */
static void check_command(const char *written, const char *sections, const char *command,
			  const char *warning)
{
	char *text = xasprintf("[panel]\nExec=\"%s\"\n%s", written, sections);
	struct config *config = test_config(text);
	struct settings settings;
	struct error err;

	test_log_start();
	assert_int_equal(config_read(config, "panel", table, &settings, &err), 0);
	assert_string_equal(settings.command, command);
	if (warning)
		assert_contains(test_log(), warning);
	else
		assert_string_equal(test_log(), "");
	config_release(config);
	free(text);
}

#define DROPPED ":2: Exec: a single backslash in quotes is dropped"

TEST(a_backslash_is_kept_for_the_command_except_for_lcdproc)
{
	static const char written[] = "'\\d+\\.\\n' \\\" \\\\";
	static const char *const ours[] = { "", "[glyphexec]\n[lcdexec]", "# [server]\n[servers]",
					    "[MainMenu]\n[Server]" };
	static const char *const theirs[] = { "[lcdexec]\n[MainMenu]\n[glyphstat]", " [ LCDexec ]",
					      "[lcdproc]" };

	for (size_t i = 0; i < COUNT_OF(ours); i++)
		check_command(written, ours[i], "'\\d+\\.\\n' \" \\", NULL);
	for (size_t i = 0; i < COUNT_OF(theirs); i++)
		check_command(written, theirs[i], "'d+.\n' \" \\", DROPPED);
}

TEST(a_command_for_the_first_release_keeps_its_meaning_or_draws_a_warning)
{
	check_command("cut -d\\' \\' -f1", "", "cut -d' ' -f1", DROPPED);
	check_command("awk '{print \\$1}'", "", "awk '{print $1}'", DROPPED);
	check_command("echo \\`date\\`", "", "echo `date`", DROPPED);
	check_command("echo \\\\$5", "", "echo \\$5", NULL);
	check_command("echo 'a'\\necho b", "", "echo 'a'\\necho b",
		      ":2: Exec: outside its own quotes, the shell reads \\n as a plain n");
	check_command("printf \\\"it's\\n\\\" '\\t' \\\\\\\\n", "",
		      "printf \"it's\\n\" '\\t' \\\\n", NULL);
}

TEST(a_word_boundary_that_becomes_a_backspace_draws_a_warning)
{
	check_command("printf 'x\\t\\n'", "[lcdexec]", "printf 'x\t\n'", NULL);
	check_command("grep '\\bx'", "[lcdexec]", "grep '\bx'", DROPPED);
}

TEST(an_empty_value_counts_as_absent)
{
	struct config *config = test_config("[panel]\nPort=\nSpeed=\"\"\nSize= # none\nText=\n"
					    "Mode=\nMode=off\nHello=\nHello=b\nExec=\"\"\n");
	struct settings settings = { .text = "kept", .size = { 20, 4 } };
	struct error err;

	test_log_start();
	assert_int_equal(config_read(config, "panel", table, &settings, &err), 0);
	assert_int_equal(settings.port, 80);
	assert_int_equal(settings.speed, 7);
	assert_int_equal(settings.size.cols, 20);
	assert_int_equal(settings.mode, 2);
	assert_string_equal(settings.text, "kept");
	assert_string_equal(settings.command, "");
	assert_null(config_get(config, "panel", "Port"));
	assert_string_equal(config_next(config, "panel", "Hello", NULL)->value, "b");
	assert_string_equal(config_next_row(config, "panel", "Hello", NULL)->value, "");
	assert_string_equal(test_log(), "");
	config_release(config);
}

TEST(a_lenient_config_replaces_bad_looks_and_timing_only)
{
	static const struct {
		const char *line, *warning;
		int speed, seconds;
	} cases[] = {
		{ "Speed=20",
		  "test.conf:2: Speed: \"20\" is not valid; expected a whole number from 0 to 10; using 10\n",
		  10, 4 },
		{ "Speed=-3", "; using 0\n", 0, 4 },
		{ "Speed=99999999999999999999", "; using 10\n", 10, 4 },
		{ "Speed=2.8", "; using 3\n", 3, 4 },
		{ "Speed=fast", "; using 7\n", 7, 4 },
		{ "Speed=nan", "; using 7\n", 7, 4 },
		{ "WaitTime=0", "; using 1\n", 7, 1 },
		{ "WaitTime=9 s", "; using 4\n", 7, 4 },
		{ "Mode=ajar", "expected open, on or off; using the default\n", 7, 4 },
		{ "Port=1000", NULL, 0, 0 },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		char *text = xasprintf("[panel]\n%s\n", cases[i].line);
		struct config *config = test_config(text);
		struct settings settings = { .mode = 1 };
		struct error err;

		assert_int_equal(config_read(config, "panel", table, &settings, &err), -1);
		config_make_lenient(config);
		test_log_start();
		assert_int_equal(config_read(config, "panel", table, &settings, &err),
				 cases[i].warning ? 0 : -1);
		if (cases[i].warning) {
			assert_contains(test_log(), cases[i].warning);
			assert_int_equal(settings.speed, cases[i].speed);
			assert_int_equal(settings.wait, cases[i].seconds * SECOND);
			assert_int_equal(settings.mode, 1);
			assert_false(config_same_section(config, config, "panel"));
		}
		config_release(config);
		free(text);
	}
}

TEST(a_repeated_key_is_a_list_and_the_first_wins)
{
	struct config *config = test_config("[panel]\nHello=a\nPort=1\n\nhello=b\nPort=2\n");
	const struct config_entry *entry = config_next(config, "panel", "Hello", NULL);
	struct settings settings = { 0 };
	struct error err;

	assert_string_equal(entry->value, "a");
	entry = config_next(config, "panel", "Hello", entry);
	assert_string_equal(entry->value, "b");
	assert_int_equal(entry->line, 5);
	assert_null(config_next(config, "panel", "Hello", entry));

	test_log_start();
	assert_int_equal(config_read(config, "panel", table, &settings, &err), 0);
	assert_int_equal(settings.port, 1);
	assert_string_equal(test_log(), "test.conf:6: Port: ignored, as line 3 sets it first\n");
	config_release(config);
}

TEST(mistakes_name_file_line_key_and_valid_values)
{
	static const char *const cases[][2] = {
		{ "Port=12abc",
		  "Port: \"12abc\" is not valid; expected a whole number from 1 to 999" },
		{ "Port=4294967297", "Port: \"4294967297\" is not valid" },
		{ "Light=full", "Light: \"full\" is not valid; expected yes or no" },
		{ "Mode=ajar", "Mode: \"ajar\" is not valid; expected open, on or off" },
		{ "Size=16", "Size: \"16\" is not valid; expected columns x rows" },
		{ "Size=0x2", "Size: \"0x2\" is not valid" },
		{ "WaitTime=0.5",
		  "WaitTime: \"0.5\" is not valid; expected seconds, from 1 to 60" },
		{ "Text=\"open", "Text: the closing \" is missing" },
		{ "Text=\"a\" b", "Text: text follows the closing quote: b" },
		{ "Size 16x2", "expected Key=value" },
		{ "[other", "the section name lacks its closing ]" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		char *text = xasprintf("[panel]\n# note\n%s\n", cases[i][0]);
		char *wanted = xasprintf("test.conf:3: %s", cases[i][1]);
		struct settings settings;
		struct error err;
		struct config *config = config_parse("test.conf", text, strlen(text), &err);

		assert_true(!config || config_read(config, "panel", table, &settings, &err) < 0);
		assert_contains(err.text, wanted);
		config_release(config);
		free(wanted);
		free(text);
	}
}

TEST(what_is_not_understood_gets_advice)
{
	static const char *const cases[][2] = {
		{ "[panel]\nD7=18",
		  "test.conf:2: D7: unknown key in [panel]; did you mean pin_D7?" },
		{ "[panel]\nExec=sync; poweroff",
		  "test.conf:2: Exec: \"; poweroff\" is a comment, and will not be run" },
		{ "[panel]\nExec=echo ${#PATH}", "\"#PATH}\" is a comment" },
		{ "[panel]\nText=\xcf\xf0\xe8",
		  "test.conf:2: Text: the file is not UTF-8, so this was read as Latin-1: \"Ïðè\"" },
		{ "[panel]\nPrto=18", "did you mean Port?" },
		{ "[panle]\nPort=18",
		  "test.conf:2: Port: stands in [panle]; did you mean [panel]?" },
		{ "Port=18\n[panel]",
		  "test.conf:1: Port: ignored, as it stands before any [section]" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct settings settings;
		struct error err;

		test_log_start();

		struct config *config = test_config(cases[i][0]);

		assert_int_equal(config_read(config, "panel", table, &settings, &err), 0);
		assert_int_equal(settings.port, 80);
		assert_contains(test_log(), cases[i][1]);
		config_release(config);
	}
}

TEST(what_is_no_config_file_is_refused)
{
	char *huge = xasprintf("%*s", CONFIG_MAX_BYTES + 1, "");
	struct error err;

	assert_null(config_load(test_write("huge.conf", huge), &err));
	assert_contains(err.text, "limit of 1 MiB");
	assert_null(config_load(test_path("."), &err));
	assert_contains(err.text, "directory");
	assert_null(config_load(test_path("absent.conf"), &err));
	assert_contains(err.text, "absent.conf: No such file");
	assert_null(config_parse("elf", "\177ELF\0\0", 6, &err));
	assert_contains(err.text, "not a text file");
	free(huge);
}

TEST(sections_compare_by_content)
{
	struct config *a = test_config("[x]\nA=1\n[y]\nB=1\n[z]\nC=1\n");
	struct config *b = test_config("[y]\nB=2\n\n[X]\na = 1\n[z]\nC=1\nC=1\n");

	assert_true(config_same_section(a, b, "x"));
	assert_false(config_same_section(a, b, "y"));
	assert_false(config_same_section(a, b, "z"));
	config_release(a);
	config_release(b);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_encoding_and_line_end_reads_alike),
		cmocka_unit_test(loose_typing_reads_alike),
		cmocka_unit_test(backslashes_mean_the_same_with_any_iniparser),
		cmocka_unit_test(a_backslash_is_kept_for_the_command_except_for_lcdproc),
		cmocka_unit_test(
			a_command_for_the_first_release_keeps_its_meaning_or_draws_a_warning),
		cmocka_unit_test(a_word_boundary_that_becomes_a_backspace_draws_a_warning),
		cmocka_unit_test(an_empty_value_counts_as_absent),
		cmocka_unit_test(a_lenient_config_replaces_bad_looks_and_timing_only),
		cmocka_unit_test(a_repeated_key_is_a_list_and_the_first_wins),
		cmocka_unit_test(mistakes_name_file_line_key_and_valid_values),
		cmocka_unit_test(what_is_not_understood_gets_advice),
		cmocka_unit_test(what_is_no_config_file_is_refused),
		cmocka_unit_test(sections_compare_by_content),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
