/* glyphexec's config file and parameters, and the program itself before a mock server. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include "clients/glyphexec/menu.h"
#include "clients/glyphexec/notice.h"
#include "clients/lib/program.h"
#include "common/util.h"
#include "tests/clients/mock.h"
#include "tests/support/test.h"

#define ONE_ENTRY "[MainMenu]\nEntry=A\n[A]\n"
#define ONE_PARAMETER ONE_ENTRY "Exec=x\nParameter=P\n[P]\n"

static struct menu menu;
static struct config *config;
static struct error err;

static int read_menu(const char *text)
{
	menu_release(&menu);
	config_release(config);
	config = test_config(text);
	return menu_read(&menu, config, &err);
}

TEST(a_file_for_lcdexec_keeps_its_meaning)
{
	test_log_start();
	assert_int_equal(
		read_menu(
			"[lcdexec]\nAddress=pi\nPort=7\nForeground=false\nPidFile=/x\n"
			"[MainMenu]\nEntry=Sub\nEntry=Loud\n"
			"[Sub]\nDisplayName=\"A menu\"\nEntry=Quiet\n"
			"[Quiet]\nExec=\"a; b # c\"\n[Loud]\nDisplayName=\nExec=d\nFeedback= yes\n"),
		0);
	assert_lacks(test_log(), "unknown");
	assert_string_equal(menu.endpoint.host, "pi");
	assert_int_equal(menu.count, 3);
	assert_string_equal(menu.items[0].label, "A menu");
	assert_string_equal(menu.items[1].command, "a; b # c");
	assert_int_equal(menu.items[1].parent, 0);
	assert_false(menu.items[1].feedback);
	assert_true(menu.items[2].feedback);
	assert_string_equal(menu.items[2].label, "Loud");
}

TEST(a_file_for_lcdexec_gets_the_users_shell_if_it_is_one)
{
	const char *zsh = test_write("zsh", "");
	const char *nologin = test_write("nologin", "");
	const char *const cases[][3] = {
		{ zsh, "[lcdexec]\nPort=7", zsh },
		{ zsh, "[lcdexec]\nShell=", zsh },
		{ zsh, "[lcdexec]\nShell=/bin/dash", "/bin/dash" },
		{ zsh, "[glyphexec]\nPort=7", "/bin/sh" },
		{ nologin, "[lcdexec]\nPort=7", "/bin/sh" },
		{ test_path("missing"), "[lcdexec]\nPort=7", "/bin/sh" },
		{ "", "[lcdexec]\nPort=7", "/bin/sh" },
	};

	assert_int_equal(chmod(zsh, 0700) | chmod(nologin, 0700), 0);
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		setenv("SHELL", cases[i][0], 1);
		assert_int_equal(read_menu(TEXT("%s\n" ONE_ENTRY "Exec=x", cases[i][1])), 0);
		assert_string_equal(menu.shell, cases[i][2]);
	}
}

TEST(the_start_passes_over_bad_logging_and_feedback_but_not_a_bad_confirm)
{
	assert_int_equal(read_menu("[lcdexec]\nReportLevel=9\n" ONE_ENTRY "Exec=x\nFeedback=maybe"),
			 -1);
	menu_release(&menu);
	config_make_lenient(config);
	test_log_start();
	assert_int_equal(menu_read(&menu, config, &err), 0);
	assert_int_equal(menu.report_level, 5);
	assert_contains(test_log(), ":7: Feedback: \"maybe\" is not valid");

	assert_int_equal(read_menu(ONE_ENTRY "Exec=x\nConfirm=maybe"), -1);
	menu_release(&menu);
	config_make_lenient(config);
	assert_int_equal(menu_read(&menu, config, &err), -1);
}

TEST(the_example_file_asks_before_a_reboot)
{
	char *text = test_read(TOP_SRCDIR "/conf/glyphexec.conf");

	test_log_start();
	assert_int_equal(read_menu(text), 0);
	assert_string_equal(test_log(), "");
	assert_string_equal(menu.items[4].label, "Reboot");
	assert_true(menu.items[4].confirm && menu.items[4].feedback);
	free(text);
}

TEST(a_mistake_is_named_with_its_line)
{
	static const char *const cases[][2] = {
		{ "", "[MainMenu] Entry: the menu needs at least one" },
		{ "[MainMenu]\nEntry=B", ":2: Entry: there is no section [B]" },
		{ ONE_ENTRY "DisplayName=x", "needs either Exec" },
		{ ONE_ENTRY "Exec=x\nEntry=A", "needs either Exec" },
		{ ONE_ENTRY "Exec=", ":4: Exec: the command is empty" },
		{ ONE_ENTRY "Entry=B\n[B]\nEntry=a", ":6: Entry: the menu [a] contains itself" },
		{ ONE_ENTRY "Entry=mainmenu", "contains itself" },
		{ ONE_ENTRY "Exec=x\nParameter=a=b", "cannot name a variable" },
		{ ONE_PARAMETER "Value=1", "Type: a parameter needs one" },
		{ ONE_PARAMETER "Type=ring", "a ring needs one for each choice" },
		{ ONE_PARAMETER "Type=slider\nMaxValue=9\nValue=10",
		  ":9: Value: \"10\" is not valid" },
		{ ONE_PARAMETER "Type=numeric\nMinValue=2000", "is more than MaxValue" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_int_equal(read_menu(cases[i][0]), -1);
		assert_contains(err.text, cases[i][1]);
	}
}

static void check_nest(int depth, const char *entries, const char *complaint)
{
	char text[1024] = "[MainMenu]\n";

	for (int i = 0; i < depth; i++)
		sprintf(text + strlen(text), "Entry=%d\n%s%s\n[%d]\n", i, entries,
			*entries ? TEXT("%d", i) : "", i);
	sprintf(text + strlen(text), "Exec=x\n");
	assert_int_equal(read_menu(text), -1);
	assert_contains(err.text, complaint);
}

TEST(menus_are_bounded)
{
	check_nest(14, "", "nest more than 12 deep");
	check_nest(10, "Entry=", "more than 300 items");
}

TEST(entered_values_are_checked_and_made_plain)
{
	static const struct {
		const char *keys, *entered;
		int status;
		const char *text;
	} cases[] = {
		{ "Type=Slider\nMinValue=-5", "-3", 0, "-3" },
		{ "Type=Slider\nMinValue=-5", "x", -1, "0" },
		{ "Type=Slider\nMinValue=-5\nMaxValue=-2", "0", -1, "-2" },
		{ "Type=Numeric\nMinValue=2\nMaxValue=9", "10", -1, "2" },
		{ "Type=Ring\nString=a\nString=b c", "1", 0, "b c" },
		{ "Type=Ring\nString=a\nString=b c", "2", -1, "a" },
		{ "Type=Checkbox\nOnText=--force", "on", 0, "--force" },
		{ "Type=Ring\nString=\nString=-v", "0", 0, "" },
		{ "Type=Ring\nString=\nString=-v", "1", 0, "-v" },
		{ "Type=Checkbox\nOnText=--force\nOffText=", "off", 0, "" },
		{ "Type=Checkbox\nOnText= # nothing", "on", 0, "" },
		{ "Type=Checkbox\nValue=yes", "gray", -1, "on" },
		{ "Type=Checkbox\nAllowGray=yes", "gray", 0, "gray" },
		{ "Type=Alpha\nValue=a", "aB", 0, "aB" },
		{ "Type=Alpha", "A;B", -1, "" },
		{ "Type=Alpha\nMinLength=2", "A", -1, "" },
		{ "Type=Alpha\nAllowedChars=äö\nMaxLength=2", "\344\366", 0, "äö" },
		{ "Type=IP", "010.000.002.100", 0, "10.0.2.100" },
		{ "Type=IP", " 10.  0.  2.  1", 0, "10.0.2.1" },
		{ "Type=IP", "10.0.2.256", -1, "0.0.0.0" },
		{ "Type=IP\nv6=yes", "2001:0db8:0000:0000:0000:0000:0000:0001", 0, "2001:db8::1" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_int_equal(read_menu(TEXT(ONE_PARAMETER "%s", cases[i].keys)), 0);
		assert_int_equal(parameter_set(menu.items[1].parameter, cases[i].entered, &err),
				 cases[i].status);
		assert_string_equal(parameter_text(menu.items[1].parameter), cases[i].text);
	}
}

static void start(struct process *process, struct mock *mock, const char *text)
{
	mock_listen(mock);
	process_start(process, "glyphexec", "-s", mock->path, "-c", test_write("menu.conf", text),
		      NULL);
	mock_greet(mock, MOCK_GLYPHD);
	mock_expect(mock, "client_set -name \"Commands\"");
}

static void stop(struct process *process, struct mock *mock)
{
	assert_int_equal(process_end(process, SIGTERM), 0);
	mock_close(mock);
}

TEST(a_value_stays_text_and_outlives_the_server)
{
	struct process glyphexec;
	struct mock mock;

	start(&glyphexec, &mock,
	      ONE_ENTRY
	      "Exec=echo \"<$P>\"\nParameter=P\n[P]\nType=alpha\nAllowedChars=\"$(id); \"");
	peer_send(&mock.client, "menuevent update 1 $(id); id\nmenuevent update 1 ls\n");
	peer_await(&mock.client, "menu_set_item \"\" 1 -value \"$(id); id\"");
	peer_close(&mock.client);

	mock_greet(&mock, MOCK_GLYPHD);
	assert_contains(peer_await(&mock.client, "menu_add_item \"0\" 1"), "-value \"$(id); id\"");
	peer_send(&mock.client, "menuevent select 0.run\n");
	peer_await(&mock.client, "row1 1 2 \"<$(id); id>\"");
	stop(&glyphexec, &mock);
}

TEST(only_the_confirmation_runs_the_command)
{
	struct process glyphexec;
	struct mock mock;

	start(&glyphexec, &mock,
	      "[MainMenu]\nEntry=A\nEntry=B\n[A]\nExec=exit 1\nConfirm=yes\n[B]\nExec=exit 2\n");
	mock_expect(&mock, "menu_add_item \"\" \"0.ask\" menu -text \"A\"");
	mock_expect(
		&mock,
		"menu_add_item \"0.ask\" \"0.cancel\" action -text \"Cancel\" -menu_result \"close\"");
	mock_expect(
		&mock,
		"menu_add_item \"0.ask\" \"0.run\" action -text \"Confirm\" -menu_result \"quit\"");
	peer_send(&mock.client,
		  "menuevent enter 0.ask\nmenuevent select 0.cancel\nmenuevent select\n"
		  "menuevent select 2.run\nmenuevent update 0 x\nmenuevent select 1.run\n");
	assert_contains(peer_await(&glyphexec.output, "running"), "[B]");
	peer_send(&mock.client, "menuevent select 0.run\n");
	peer_await(&glyphexec.output, "[A] failed: exit 1");
	stop(&glyphexec, &mock);
}

TEST(a_failure_shows_its_last_words_and_keys_leaf_back)
{
	struct process glyphexec;
	struct mock mock;

	start(&glyphexec, &mock, ONE_ENTRY "Exec=\"seq 5; exit 3\"\nFeedback=no");
	peer_send(&mock.client, "menuevent select 0.run\n");
	peer_await(&mock.client, "row0 1 1 \"A         exit 3\"");
	peer_await(&mock.client, "row1 1 2 \"5\"");
	mock_expect(&mock, "screen_set \"result\" -priority \"alert\"");
	peer_send(&mock.client, "listen result\nkey Up result\nkey Enter result\n");
	mock_expect(&mock, "widget_set \"result\" row1 1 2 \"4\"");
	mock_expect(&mock, "screen_set \"result\" -priority \"hidden\"");
	stop(&glyphexec, &mock);
}

TEST(a_failure_is_not_lost_to_the_next_command)
{
	struct process glyphexec;
	struct mock mock;

	start(&glyphexec, &mock,
	      "[glyphexec]\nFeedback=no\n[MainMenu]\nEntry=A\nEntry=B\n[A]\nExec=exit 1\n[B]\nExec=exit 2\n");
	peer_send(&mock.client, "menuevent select 0.run\n");
	peer_await(&mock.client, "-priority \"alert\"");
	peer_send(&mock.client, "menuevent select 1.run\n");
	peer_await(&glyphexec.output, "[B] failed");
	/* It is drawn again for the new size, and is still the first one. */
	peer_send(&mock.client, "event size 8x2\nlisten result\nkey Enter result\n");
	assert_contains(peer_await(&mock.client, "row1 1 2"), "exit 1");
	assert_contains(peer_await(&mock.client, "row1 1 2"), "exit 2");
	peer_send(&mock.client, "key Enter result\n");
	mock_expect(&mock, "screen_set \"result\" -priority \"hidden\"");
	stop(&glyphexec, &mock);
}

TEST(a_covered_notice_gives_way_to_the_menu_alone)
{
	struct process glyphexec;
	struct mock mock;

	start(&glyphexec, &mock,
	      "[MainMenu]\nEntry=A\nEntry=B\nEntry=C\n[A]\nExec=\"seq 2; exit 1\"\nFeedback=no\n"
	      "[B]\nExec=exit 2\nFeedback=no\n[C]\nExec=true\n");
	peer_send(&mock.client, "menuevent select 0.run\n");
	peer_await(&mock.client, "-priority \"alert\"");
	peer_send(&mock.client, "listen result\nignore result\nmenuevent select 1.run\n");
	peer_await(&glyphexec.output, "[B] failed");
	peer_send(&mock.client, "listen result\nkey Up result\n");
	mock_expect(&mock, "widget_set \"result\" row1 1 2 \"1\"");
	peer_send(&mock.client, "ignore result\nmenuevent select 2.run\n");
	peer_await(&mock.client, "row1 1 2 \"exit 2\"");
	stop(&glyphexec, &mock);
}

static int find_timer(const struct event_base *base, const struct event *event, void *found)
{
	(void)base;
	if (event_get_fd(event) < 0 && evtimer_pending(event, NULL))
		*(const struct event **)found = event;
	return 0;
}

/* The timer that is running, or NULL. */
static struct event *timer_of(struct event_base *base)
{
	struct event *timer = NULL;

	event_base_foreach_event(base, find_timer, &timer);
	return timer;
}

TEST(a_notices_time_runs_only_while_it_shows)
{
	static const struct connection_handlers handlers = { 0 };
	struct event_base *base = program_loop_new();
	struct mock mock;

	mock_listen(&mock);

	struct connection *connection =
		connection_new(base, (struct endpoint){ .host = mock.path }, &handlers, NULL);
	struct notice *notice = notice_new(base, connection);

	event_base_loop(base, EVLOOP_ONCE);
	mock.client = (struct peer){ .fd = accept(mock.listener, NULL, NULL) };
	peer_send(&mock.client, "connect wid 16 hgt 2\nnoop complete\n");
	while (!connection_server(connection))
		event_base_loop(base, EVLOOP_ONCE);
	notice_attach(notice);
	notice_show(notice, &(struct outcome){ "A", "exit 1", .ended = true, .failed = true });
	assert_null(timer_of(base));
	notice_set_on_show(notice, true);
	assert_non_null(timer_of(base));
	notice_set_on_show(notice, false);
	assert_null(timer_of(base));
	notice_set_on_show(notice, true);
	event_active(timer_of(base), EV_TIMEOUT, 0);
	event_base_loop(base, EVLOOP_NONBLOCK);
	peer_await(&mock.client, "client_add_key -shared Up Down Enter");
	peer_await(&mock.client, "-priority \"hidden\"");

	notice_free(notice);
	connection_free(connection);
	event_base_free(base);
	mock_close(&mock);
}

TEST(an_unusual_shell_is_named_in_the_log)
{
	struct process glyphexec;
	struct mock mock;

	setenv("SHELL", "/bin/cat", 1);
	start(&glyphexec, &mock, "[lcdexec]\nFeedback=no\n" ONE_ENTRY "Exec=x");
	peer_await(&glyphexec.output, "commands run with /bin/cat");
	stop(&glyphexec, &mock);
}

TEST(a_running_command_is_not_started_again)
{
	struct process glyphexec;
	struct mock mock;

	start(&glyphexec, &mock, ONE_ENTRY "Exec=\"while echo; do sleep 0.1; done\"");
	peer_send(&mock.client, "menuevent select 0.run\nmenuevent select 0.run\n");
	peer_await(&mock.client, "\"running\"");
	peer_await(&mock.client, "\"busy\"");
	stop(&glyphexec, &mock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_file_for_lcdexec_keeps_its_meaning),
		cmocka_unit_test(a_file_for_lcdexec_gets_the_users_shell_if_it_is_one),
		cmocka_unit_test(
			the_start_passes_over_bad_logging_and_feedback_but_not_a_bad_confirm),
		cmocka_unit_test(the_example_file_asks_before_a_reboot),
		cmocka_unit_test(a_mistake_is_named_with_its_line),
		cmocka_unit_test(menus_are_bounded),
		cmocka_unit_test(entered_values_are_checked_and_made_plain),
		cmocka_unit_test(a_value_stays_text_and_outlives_the_server),
		cmocka_unit_test(only_the_confirmation_runs_the_command),
		cmocka_unit_test(a_failure_shows_its_last_words_and_keys_leaf_back),
		cmocka_unit_test(a_failure_is_not_lost_to_the_next_command),
		cmocka_unit_test(a_covered_notice_gives_way_to_the_menu_alone),
		cmocka_unit_test(a_notices_time_runs_only_while_it_shows),
		cmocka_unit_test(an_unusual_shell_is_named_in_the_log),
		cmocka_unit_test(a_running_command_is_not_started_again),
	};
	const int failures = cmocka_run_group_tests(tests, NULL, NULL);

	menu_release(&menu);
	config_release(config);
	return failures;
}
