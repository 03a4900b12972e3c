/* A real glyphd that relays to the real LCDd, to another glyphd, and to peers that misbehave. */
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <linux/input.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/address.h"
#include "common/alloc.h"
#include "common/util.h"
#include "tests/daemon/instance.h"

#define LCDD "/usr/sbin/LCDd"

static const char greeting[] =
	"connect LCDproc 0.5.9 protocol 0.3 lcd wid 16 hgt 2 cellwid 5 cellhgt 8";

static struct instance near;
static glob_t lcdd_modules;

static void start_relay(int port, const char *more)
{
	char *config = xasprintf("Driver=relay\n[relay]\n%s\nPort=%d\nSize=16x2", more, port);

	instance_start(&near, config);
	free(config);
}

static void await_log(const char *part)
{
	peer_await(&near.process.output, part);
}

static void need_lcdd(void)
{
	if (access(LCDD, X_OK) != 0 || lcdd_modules.gl_pathc == 0)
		skip();
}

/* It prints its panel, and reads key events from the pipe `keys`. */
static void start_lcdd(struct process *lcdd, int port)
{
	char *module = xstrdup(lcdd_modules.gl_pathv[0]);
	char *config = xasprintf("[server]\nDriverPath=%s/\nDriver=text\nDriver=linux_input\n"
				 "Bind=127.0.0.1\nPort=%d\nUser=root\nForeground=yes\n"
				 "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\n"
				 "[text]\nSize=16x2\n[linux_input]\nDevice=%s\n",
				 dirname(module), port, test_path("keys"));

	process_start(lcdd, "/usr/bin/stdbuf", "-oL", LCDD, "-c", test_write("LCDd.conf", config),
		      NULL);
	free(config);
	free(module);
}

TEST(lcdd_shows_the_picture_and_sends_its_keys_through_a_stall_and_a_restart)
{
	const struct input_event press = { .type = EV_KEY, .code = KEY_UP, .value = 1 };
	const int port = peer_free_port();
	struct process lcdd;

	need_lcdd();
	assert_int_equal(mkfifo(test_path("keys"), 0600), 0);

	const int keys = open(test_path("keys"), O_RDWR | O_CLOEXEC);

	start_relay(port, "");
	await_log("is LCDd running there?");
	start_lcdd(&lcdd, port);
	await_log("keeps the key Escape");
	peer_send(&near.peer, "client_add_key Up\nscreen_add s\nwidget_add s t string\n"
			      "widget_set s t 1 1 \"\\\" bye {ż} \\\\ █\"\n"
			      "widget_add s b hbar\nwidget_set s b 3 2 18\n");
	/* The last cell is where LCDd's heart would be. */
	peer_await(&lcdd.output, "|\" bye {z} \\ #   |");
	assert_contains(peer_line(&lcdd.output), "|  ---");
	assert_int_equal(write(keys, &press, sizeof(press)), sizeof(press));
	peer_await(&near.peer, "key Up");

	kill(lcdd.pid, SIGSTOP);
	peer_send(&near.peer, "widget_set s t 1 1 stalled\n");
	instance_ping(&near.peer);
	await_log("does not answer");
	kill(lcdd.pid, SIGCONT);
	peer_await(&lcdd.output, "|stalled ");

	process_end(&lcdd, SIGKILL);
	start_lcdd(&lcdd, port);
	peer_await(&lcdd.output, "|stalled ");
	instance_stop(&near);
	process_end(&lcdd, SIGKILL);
	close(keys);
}

TEST(another_glyphd_shows_any_text_between_its_own_screens_and_alerts)
{
	struct instance far;

	instance_start(&far, "Driver=text\n[text]\nSize=20x4");
	peer_send(&far.peer, "show -id own -for 0 Own\n");
	start_relay(far.port, "Server=localhost");
	await_log("set Size=20x4");
	peer_send(&near.peer, "show \"żółć Жук €\"\n");
	peer_await_panel(&far.peer, "żółć Жук €", true);
	peer_send(&far.peer, "show Alert\n");
	peer_await_panel(&far.peer, "Alert", true);
	peer_send(&far.peer, "hide\n");
	peer_await_panel(&far.peer, "żółć Жук €", true);
	instance_stop(&near);
	peer_await_panel(&far.peer, "Own", true);
	instance_stop(&far);
}

TEST(another_glyphd_that_is_reloaded_with_the_right_size_shows_the_whole_picture)
{
	struct instance far;

	instance_start(&far, "Driver=text\n[text]\nSize=8x1");
	start_relay(far.port, "");
	peer_send(&near.peer, "screen_add s\nwidget_add s a string\nwidget_set s a 1 1 first\n"
			      "widget_add s b string\nwidget_set s b 11 2 corner\n");
	peer_await_panel(&far.peer, "first", true);
	instance_configure(&far, "Driver=text\n[text]\nSize=16x2");
	kill(far.process.pid, SIGHUP);
	peer_await_panel(&far.peer, "corner", true);
	instance_stop(&near);
	instance_stop(&far);
}

TEST(another_glyphd_sends_its_keys_back)
{
	const int web_port = peer_free_port();
	char *config = xasprintf("Driver=web\n[web]\nKeys=yes\nPort=%d", web_port);
	struct instance far;
	struct peer browser;

	instance_start(&far, config);
	start_relay(far.port, "");
	peer_send(&near.peer, "client_add_key -exclusively Escape\nshow Ready\n");
	peer_await_panel(&far.peer, "Ready", true);
	peer_connect(&browser, web_port);
	peer_send(&browser,
		  "POST /key HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: 6\r\n\r\nEscape");
	peer_await(&near.peer, "key Escape");
	peer_close(&browser);
	instance_stop(&near);
	instance_stop(&far);
	free(config);
}

TEST(a_relay_to_its_own_daemon_says_so)
{
	instance_start(&near, "");

	char *config = xasprintf("Driver=relay\n[relay]\nPort=%d", near.port);

	instance_configure(&near, config);
	kill(near.process.pid, SIGHUP);
	await_log("is this glyphd itself");
	peer_send(&near.peer, "show Hello\n");
	peer_await_panel(&near.peer, "Hello", true);
	instance_stop(&near);
	free(config);
}

/* Starts a relay to a socket of the test's own, and reads its first batch. */
static void play_far_daemon(struct peer *far)
{
	const int port = peer_free_port();
	const int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
	struct address address;

	address_parse("127.0.0.1", port, &address);
	assert_int_equal(bind(listener, &address.any, address.length), 0);
	assert_int_equal(listen(listener, 1), 0);
	start_relay(port, "Keys=F1\nPriority=info");
	*far = (struct peer){ .fd = accept4(listener, NULL, NULL, SOCK_CLOEXEC) };
	close(listener);
	peer_await(far, "noop");
}

/* Leaves the first picture unanswered. */
static void accept_relay(struct peer *far)
{
	play_far_daemon(far);
	peer_send(far, "%s\nnoop complete\n", greeting);
	peer_await(far, "noop");
	peer_send(far, "huh? Invalid command\nnoop complete\n");
	assert_string_equal(peer_line(far), "client_add_key -shared \"F1\"");
	peer_await(far, "noop");
	peer_send(far, "success\nnoop complete\n");
	peer_await(far, "-heartbeat off -priority info");
	peer_await(far, "noop");
}

TEST(frames_do_not_queue_up_behind_a_slow_daemon)
{
	struct peer far;

	accept_relay(&far);
	for (int i = 0; i < 20; i++) {
		peer_send(&near.peer, "show frame%d\n", i);
		instance_ping(&near.peer);
	}
	peer_await_panel(&near.peer, "frame19", true);
	instance_ping(&near.peer);
	peer_send(&far, "noop complete\n");
	assert_contains(peer_await(&far, "frame"), "frame19");
	peer_close(&far);
	instance_stop(&near);
}

TEST(garbage_and_refusals_are_named_and_hold_up_nobody)
{
	static const struct {
		int width;
		const char *answer, *error;
	} cases[] = {
		{ 0, "\033[2J\xff\n", "sent \"?[2J?\", which is not LCDproc's protocol" },
		{ 2000, "", "sent an endless line" },
		{ 0, "huh? no room\nnoop complete\n", "refused the picture: huh? no room" },
	};
	struct peer far;

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		accept_relay(&far);
		peer_send(&far, "%*s", cases[i].width, cases[i].answer);
		await_log(cases[i].error);
		instance_ping(&near.peer);
		peer_close(&far);
		instance_stop(&near);
	}
	play_far_daemon(&far);
	peer_send(&far, "connect wid 0 hgt 2\nnoop complete\n");
	await_log("does not greet as LCDd does");
	peer_close(&far);
	instance_stop(&near);
}

static void assert_refused(const char *lines, const char *reason)
{
	char *config = xasprintf("[server]\nDriver=x\n[x]\n%s\n", lines);
	struct process check;

	process_start(&check, "glyphd", "--check", "-c", test_write("check.conf", config), NULL);

	const char *said = process_output(&check);

	assert_contains(said, reason);
	assert_lacks(said, "undefined symbol");
	assert_int_not_equal(process_end(&check, 0), 0);
	free(config);
}

TEST(bad_settings_are_refused)
{
	assert_refused("File=relay\nKeys=Up a{b", "Keys: a name is at most");
	assert_refused("File=relay\nServer=\"\"", "Server: is empty");
}

TEST(the_error_for_a_lacking_driver_points_to_the_relay)
{
	assert_refused("File=imon", "use Driver=relay");
	assert_refused("File=hd44780\nConnectionType=winamp", "use Driver=relay");
	assert_refused("File=hd44780", "use Driver=relay");
	need_lcdd();
	for (size_t i = 0; i < lcdd_modules.gl_pathc; i++) {
		char *line = xasprintf("File=%s", lcdd_modules.gl_pathv[i]);

		assert_refused(line, "use Driver=relay");
		free(line);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			lcdd_shows_the_picture_and_sends_its_keys_through_a_stall_and_a_restart),
		cmocka_unit_test(another_glyphd_shows_any_text_between_its_own_screens_and_alerts),
		cmocka_unit_test(
			another_glyphd_that_is_reloaded_with_the_right_size_shows_the_whole_picture),
		cmocka_unit_test(another_glyphd_sends_its_keys_back),
		cmocka_unit_test(a_relay_to_its_own_daemon_says_so),
		cmocka_unit_test(frames_do_not_queue_up_behind_a_slow_daemon),
		cmocka_unit_test(garbage_and_refusals_are_named_and_hold_up_nobody),
		cmocka_unit_test(bad_settings_are_refused),
		cmocka_unit_test(the_error_for_a_lacking_driver_points_to_the_relay),
	};

	(void)glob("/usr/lib/*/lcdproc/i*.so", 0, NULL, &lcdd_modules);

	const int failures = cmocka_run_group_tests(tests, NULL, NULL);

	globfree(&lcdd_modules);
	return failures;
}
