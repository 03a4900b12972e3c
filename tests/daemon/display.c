/* The drivers together, on a loop that runs only when the test lets it. */
#include <event2/event.h>
#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/display/display.h"
#include "tests/support/test.h"

enum { MORE_THAN_A_PIPE_OF_KEYS = 2000, PATIENCE_SECONDS = 30 };

static void stop_at_down(void *loop, const char *name)
{
	if (strcmp(name, "Down") == 0)
		event_base_loopbreak(loop);
}

/* Makes a named pipe the only driver's keyboard, and returns it. */
static int configure(struct display *display, const char *keyboard)
{
	char *text = xasprintf("[server]\nDriver=linux_input\n[linux_input]\nDevice=%s", keyboard);
	struct config *config = test_config(text);
	struct frame *frame = test_frame(20, 4, "");
	struct settings settings = { 0 };
	struct error err;

	assert_int_equal(mkfifo(keyboard, 0600), 0);

	const int fd = open(keyboard, O_RDWR | O_CLOEXEC);

	assert_int_equal(settings_read(&settings, config, &err), 0);
	assert_int_equal(display_configure(display, &settings, &err), 0);
	display_show(display, frame);
	free(frame);
	config_release(config);
	free(text);
	return fd;
}

static void press(int fd, uint16_t code)
{
	const struct input_event event = { .type = EV_KEY, .code = code, .value = 1 };

	assert_int_equal(write(fd, &event, sizeof(event)), sizeof(event));
}

static void await_empty(int fd)
{
	int unread;

	while (ioctl(fd, FIONREAD, &unread) == 0 && unread > 0)
		poll(NULL, 0, 1);
}

TEST(a_new_driver_starts_though_the_old_one_ended_in_a_flood_of_keys)
{
	struct event_base *loop = xcheck(event_base_new());
	struct error err;
	struct display *display = xcheck(display_new(loop, stop_at_down, loop, &err));

	alarm(PATIENCE_SECONDS);

	const int old = configure(display, test_path("old"));

	/* Takes the notice that the driver is up, so that only keys fill the pipe. */
	event_base_loop(loop, EVLOOP_ONCE);
	for (int i = 0; i < MORE_THAN_A_PIPE_OF_KEYS; i++)
		press(old, KEY_UP);
	await_empty(old);

	const int keyboard = configure(display, test_path("new"));

	/* Time for the old worker to end while the pipe is full; the test passes without it too. */
	poll(NULL, 0, 100);
	event_base_loop(loop, EVLOOP_NONBLOCK);
	press(keyboard, KEY_DOWN);
	event_base_dispatch(loop);
	assert_true(event_base_got_break(loop));
	display_free(display);
	event_base_free(loop);
	close(keyboard);
	close(old);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_new_driver_starts_though_the_old_one_ended_in_a_flood_of_keys),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
