/* The text and terminal drivers, on a pipe and on a pseudo-terminal. tmux.sh has job control. */
#include <event2/event.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "drivers/registry.h"
#include "tests/fakedev/fake_host.h"
#include "tests/support/test.h"

static struct fake_host host;
static struct event_base *loop;
static int user_end, driver_end;

static int set_up(void **state)
{
	(void)state;
	loop = event_base_new();
	unsetenv("NO_COLOR");
	return setenv("LC_ALL", "C.UTF-8", 1) | setenv("TERM", "xterm", 1);
}

static int tear_down(void **state)
{
	(void)state;
	fake_host_destroy(&host);
	event_base_free(loop);
	close(user_end);
	close(driver_end);
	return 0;
}

static void use_pipe(void)
{
	int ends[2];

	assert_int_equal(pipe(ends), 0);
	user_end = ends[0];
	driver_end = ends[1];
	fcntl(user_end, F_SETFL, O_NONBLOCK);
}

static void resize(unsigned short cols, unsigned short rows)
{
	const struct winsize size = { .ws_col = cols, .ws_row = rows };

	assert_int_equal(ioctl(user_end, TIOCSWINSZ, &size), 0);
}

static void use_terminal(void)
{
	user_end = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	assert_int_equal(unlockpt(user_end), 0);
	driver_end = open(ptsname(user_end), O_RDWR | O_NOCTTY);
	resize(80, 24);
}

/* Standard output is swapped only for the moment, because cmocka reports on it. */
static void start(const struct driver_ops *ops, const char *config, const char *text)
{
	const int report = dup(STDOUT_FILENO);

	assert_int_equal(fake_host_create(&host, ops, config), 0);
	host.calls.loop = loop;
	fflush(stdout);
	dup2(driver_end, STDOUT_FILENO);

	const bool failed = fake_host_open(&host) < 0 || fake_host_draw_text(&host, text) < 0;

	dup2(report, STDOUT_FILENO);
	close(report);
	assert_false(failed);
	assert_int_equal(fake_host_run(&host, 0), 0);
}

/* What has been written since the last call. */
static const char *output(void)
{
	static char bytes[1 << 17];
	size_t used = 0;

	for (ssize_t got; (got = read(user_end, bytes + used, sizeof(bytes) - 1 - used)) > 0;)
		used += (size_t)got;
	bytes[used] = '\0';
	return bytes;
}

static void type(const char *bytes)
{
	assert_true(dprintf(user_end, "%s", bytes) > 0);
	assert_int_equal(poll(&(struct pollfd){ .fd = driver_end, .events = POLLIN }, 1, 30000), 1);
	assert_int_equal(fake_host_run(&host, SECOND), 0);
}

TEST(text_prints_each_changed_frame)
{
	use_pipe();
	start(&text_driver, "[text]\nSize=6x2\n", "Grüße\n日");
	assert_string_equal(output(), "+------+\n|Grüße |\n|日     |\n+------+\n");
	fake_host_draw_text(&host, "Grüße\n日");
	assert_string_equal(output(), "");
	fake_host_draw_text(&host, "\033[2J\n\a\r\302\233x");
	assert_string_equal(output(), "+------+\n| [2J  |\n|   x  |\n+------+\n");
}

TEST(a_stalled_reader_holds_up_nothing_and_gets_the_newest_frame)
{
	char text[32];

	use_pipe();
	fcntl(driver_end, F_SETPIPE_SZ, 4096);
	start(&text_driver, "[text]\nSize=40x4\n", "");
	for (int i = 0; i <= 1000; i++) {
		snprintf(text, sizeof(text), "frame %d", i);
		assert_int_equal(fake_host_draw_text(&host, text), 0);
	}
	assert_contains(output(), "frame 1 ");
	event_base_loop(loop, EVLOOP_NONBLOCK);

	const char *rest = output();

	assert_contains(rest, "frame 1000 ");
	assert_lacks(rest, "frame 999 ");
	assert_false(fcntl(driver_end, F_GETFL) & O_NONBLOCK);
}

TEST(a_reader_that_has_gone_is_an_error)
{
	use_pipe();
	start(&text_driver, "", "one");
	close(user_end);
	user_end = -1;
	assert_int_equal(fake_host_draw_text(&host, "two"), -1);
	assert_string_equal(host.err.text, "cannot write to standard output: Broken pipe");
}

TEST(terminal_prints_plain_frames_into_a_pipe)
{
	use_pipe();
	start(&terminal_driver, "[terminal]\nSize=4x1\n", "hi");
	assert_string_equal(output(), "+----+\n|hi  |\n+----+\n");
}

TEST(terminal_prints_plain_frames_on_a_dumb_terminal)
{
	setenv("TERM", "dumb", 1);
	use_terminal();
	start(&terminal_driver, "[terminal]\nSize=4x1\n", "hi");
	assert_string_equal(output(), "+----+\r\n|hi  |\r\n+----+\r\n");
}

TEST(only_characters_of_one_column_reach_the_terminal)
{
	use_terminal();
	start(&terminal_driver, "", "a\033]0;x\a\302\233b\né日\u0301\u200fz");

	const char *shown = output();

	assert_contains(shown, "a ]0;x  b");
	assert_contains(shown, "é???z");
}

TEST(another_locale_gets_ascii)
{
	setenv("LC_ALL", "de_DE.ISO-8859-1", 1);
	use_terminal();
	start(&terminal_driver, "", "café █");

	const char *shown = output();

	assert_contains(shown, "cafe");
	assert_contains(shown, "+----------------------+");
	for (; *shown; shown++)
		assert_true((unsigned char)*shown < 0x80);
}

TEST(backlight_and_cursor_show)
{
	struct frame *frame = test_frame(20, 4, "abc");

	use_terminal();
	start(&terminal_driver, "", "abc");
	assert_contains(output(), "\033[48;5;148m abc");
	frame->backlight = false;
	frame->cursor = (struct cursor){ .style = CURSOR_BLOCK, .col = 1 };
	fake_host_draw(&host, frame);
	assert_contains(output(), "\033[48;5;101m a\033[7mb\033[27mc");
	frame->cursor.style = CURSOR_UNDERLINE;
	fake_host_draw(&host, frame);
	assert_contains(output(), " a\033[4mb\033[24mc");
	free(frame);
}

TEST(no_color_is_obeyed)
{
	setenv("NO_COLOR", "1", 1);
	use_terminal();
	start(&terminal_driver, "[terminal]\nSize=2x1\n", "hi");

	const char *shown = output();

	assert_contains(shown, "╭────╮");
	assert_lacks(shown, ";5;");
}

TEST(the_keys_of_lcdds_curses_driver_load)
{
	test_log_start();
	use_terminal();
	start(&terminal_driver,
	      "[terminal]\nForeground=blue\nBackground=cyan\nBacklight=red\nSize=8x2\n"
	      "TopLeftX=7\nTopLeftY=7\nUseACS=no\nDrawBorder=no\n",
	      "hi");
	assert_contains(output(), "\033[m       \033[m\033[34m\033[41mhi      \033[m");
	assert_string_equal(test_log(), "");
}

TEST(a_smaller_window_crops_the_panel)
{
	use_terminal();
	start(&terminal_driver, "", "0123456789abcdefghij\nsecond\nthird");
	assert_contains(output(), "\033[1;16r");
	resize(10, 4);
	raise(SIGWINCH);
	fake_host_run(&host, 0);

	const char *shown = output();

	assert_contains(shown, "\033[1;2r");
	assert_contains(shown, "0123456789\033[m\r");
	assert_contains(shown, "second");
	assert_lacks(shown, "third");
}

TEST(keys_are_read_and_nothing_is_polled)
{
	use_terminal();
	start(&terminal_driver, "", "");
	type("\033[B\rq\033");
	assert_string_equal(fake_host_keys(&host), "Down Enter q Escape");
	assert_true(host.due == NEVER);
}

TEST(the_terminal_is_left_as_it_was_found)
{
	struct termios before = { 0 };
	struct termios after = { 0 };

	use_terminal();
	tcgetattr(driver_end, &before);
	start(&terminal_driver, "", "goodbye");
	tcgetattr(driver_end, &after);
	assert_int_equal(after.c_lflag & (ECHO | ICANON | ISIG), ISIG);
	output();

	fake_host_destroy(&host);
	tcgetattr(driver_end, &after);
	assert_memory_equal(&before, &after, sizeof(before));

	const char *shown = output();

	assert_contains(shown, "\033[r");
	assert_contains(shown, "\033[?25h");
	assert_contains(shown, "goodbye");
}

TEST(a_hung_up_terminal_is_an_error_and_no_busy_loop)
{
	use_terminal();
	start(&terminal_driver, "", "one");
	close(user_end);
	user_end = -1;
	assert_int_equal(fake_host_run(&host, SECOND), 0);
	assert_int_equal(fake_host_draw_text(&host, "two"), -1);
	assert_contains(host.err.text, "cannot write to standard output");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(text_prints_each_changed_frame),
		CASE(a_stalled_reader_holds_up_nothing_and_gets_the_newest_frame),
		CASE(a_reader_that_has_gone_is_an_error),
		CASE(terminal_prints_plain_frames_into_a_pipe),
		CASE(terminal_prints_plain_frames_on_a_dumb_terminal),
		CASE(only_characters_of_one_column_reach_the_terminal),
		CASE(another_locale_gets_ascii),
		CASE(backlight_and_cursor_show),
		CASE(no_color_is_obeyed),
		CASE(the_keys_of_lcdds_curses_driver_load),
		CASE(a_smaller_window_crops_the_panel),
		CASE(keys_are_read_and_nothing_is_polled),
		CASE(the_terminal_is_left_as_it_was_found),
		CASE(a_hung_up_terminal_is_an_error_and_no_busy_loop),
	};
	sigset_t blocked;

	sigemptyset(&blocked);
	sigaddset(&blocked, SIGWINCH);
	sigaddset(&blocked, SIGPIPE);
	sigprocmask(SIG_BLOCK, &blocked, NULL);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
