/* The web driver's connections: the stream of events, and the limits on visitors. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/util.h"
#include "tests/views/web_fixture.h"

static const char *next_event(int fd)
{
	return web_receive(fd, "}\n\n\r\n");
}

/* Leaves the head of the reply and the first event in `received`. */
static int open_stream(void)
{
	const int fd = web_dial();

	dprintf(fd, "GET /events HTTP/1.1\r\n" OWN_HOST "\r\n");
	next_event(fd);
	return fd;
}

TEST(events_carry_the_picture_and_the_health)
{
	struct frame *frame = test_frame(4, 2, "\"\\\ré");

	assert_int_equal(web_start("Size=4x2\nTheme=white-on-blue\n"), 0);
	fake_host_draw_text(&web.host, "old");

	const int fd = open_stream();

	assert_contains(web.received, "Content-Type: text/event-stream\r\n");
	assert_contains(web.received,
			"data: {\"theme\":\"blue\",\"keys\":false,\"cols\":4,\"rows\":2,");
	assert_contains(web.received, "\"text\":[\"old \",\"    \"]");
	assert_contains(
		web.received,
		"\"clients\":3,\"drivers\":[{\"name\":\"hd44780\",\"up\":false,"
		"\"frames\":7,\"errors\":2,\"busBytes\":5000000000,\"repairs\":1,\"faults\":4},");

	frame_put(frame, 0, 1,
		  (struct cell){ '#', CELL_BITMAP | CELL_ORNAMENT, { 0, 1, 2, 4, 8, 16, 21, 31 } });
	frame->backlight = false;
	frame->cursor = (struct cursor){ CURSOR_BLOCK, 3, 1 };
	fake_host_draw(&web.host, frame);
	assert_contains(next_event(fd), "\"text\":[\"\\\"\\\\ é\",\"    \"]");
	assert_contains(web.received, ",\"01248glv000000000000000000000000\"]");
	assert_contains(web.received,
			"\"backlight\":false,\"cursor\":{\"style\":\"block\",\"col\":3,\"row\":1}");
	close(fd);
	free(frame);
}

/* clock_now() is simulated here, and libevent's timers are not. */
static int64_t real_milliseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

TEST(events_come_at_most_30_a_second_and_end_with_the_newest)
{
	char text[32];
	int events = 0;
	int frames = 0;

	assert_int_equal(web_start(""), 0);

	const int fd = open_stream();
	const int64_t began = real_milliseconds();

	while (++frames <= 2000) {
		snprintf(text, sizeof(text), "frame %d ", frames);
		fake_host_draw_text(&web.host, text);
		web_turn_loop();
	}
	do {
		for (const char *at = next_event(fd); (at = strstr(at, "data: {")); at++)
			events++;
	} while (!strstr(web.received, text));
	assert_in_range(events, 1, 2 + (real_milliseconds() - began) * 30 / 1000);
	close(fd);
}

TEST(the_last_picture_arrives_before_the_end)
{
	assert_int_equal(web_start(""), 0);

	const int fd = open_stream();

	fake_host_draw_text(&web.host, "busy");
	fake_host_draw_text(&web.host, "goodbye");
	fake_host_destroy(&web.host);
	assert_contains(web_receive(fd, NULL), "goodbye");
	close(fd);
}

TEST(viewers_are_limited_and_a_place_is_given_back)
{
	assert_int_equal(web_start("MaxViewers=2\n"), 0);

	const int first = open_stream();
	const int second = open_stream();

	assert_int_equal(web_status_of("GET /events", OWN_HOST, ""), 503);
	assert_contains(web.received, "MaxViewers");
	assert_contains(web_ask("GET /metrics", OWN_HOST, ""), "\nglyphd_web_viewers 2\n");
	shutdown(first, SHUT_WR);
	web_receive(first, NULL);
	close(first);
	close(open_stream());
	close(second);
}

TEST(a_slow_viewer_skips_frames_and_holds_up_nobody)
{
	enum { FRAMES = 40 };
	char text[32];
	int events = 0;

	assert_int_equal(web_start("Size=128x32\n"), 0);

	const int slow = open_stream();
	const int quick = open_stream();

	for (int i = 1; i <= FRAMES; i++) {
		snprintf(text, sizeof(text), "frame %d ", i);
		fake_host_draw_text(&web.host, text);
		assert_contains(next_event(quick), text);
	}
	do {
		for (const char *at = next_event(slow); (at = strstr(at, "data: {")); at++)
			events++;
	} while (!strstr(web.received, text));
	assert_in_range(events, 1, FRAMES / 2);
	close(slow);
	close(quick);
}

TEST(a_viewer_that_talks_is_not_listened_to)
{
	static const char chatter[4096];
	size_t sent = 0;

	assert_int_equal(web_start(""), 0);

	const int fd = open_stream();

	setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){ 4096 }, sizeof(int));
	for (int i = 0; i < 4096; i++) {
		sent += (size_t)max_i64(0, send(fd, chatter, sizeof(chatter), MSG_DONTWAIT));
		web_turn_loop();
	}
	assert_in_range(sent, 1, 1 << 20);
	close(fd);
}

TEST(silent_connections_make_way)
{
	int silent[2 * HTTP_SERVER_MAX_CALLERS];

	assert_int_equal(web_start(""), 0);

	const int viewer = open_stream();

	for (size_t i = 0; i < COUNT_OF(silent); i++)
		silent[i] = web_dial();
	assert_int_equal(web_status_of("GET /", OWN_HOST, ""), 200);
	for (size_t i = 0; i < COUNT_OF(silent); i++) {
		if (i <= HTTP_SERVER_MAX_CALLERS)
			assert_string_equal(web_receive(silent[i], NULL), "");
		else
			assert_int_equal(recv(silent[i], web.received, 1, MSG_DONTWAIT), -1);
		close(silent[i]);
	}
	fake_host_draw_text(&web.host, "still here");
	assert_contains(next_event(viewer), "still here");
	close(viewer);
}

TEST(running_out_of_descriptors_is_no_busy_loop)
{
	struct rlimit limit;

	assert_int_equal(web_start(""), 0);
	getrlimit(RLIMIT_NOFILE, &limit);

	const int fd = web_dial();

	setrlimit(RLIMIT_NOFILE, &(struct rlimit){ (rlim_t)fd + 1, limit.rlim_max });
	test_log_start();
	event_base_loop(web.loop, EVLOOP_ONCE);
	web_turn_loop();
	setrlimit(RLIMIT_NOFILE, &limit);
	assert_string_equal(test_log(), "web: cannot accept a visitor: Too many open files\n");
	close(fd);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(events_carry_the_picture_and_the_health),
		CASE(events_come_at_most_30_a_second_and_end_with_the_newest),
		CASE(the_last_picture_arrives_before_the_end),
		CASE(viewers_are_limited_and_a_place_is_given_back),
		CASE(a_slow_viewer_skips_frames_and_holds_up_nobody),
		CASE(a_viewer_that_talks_is_not_listened_to),
		CASE(silent_connections_make_way),
		CASE(running_out_of_descriptors_is_no_busy_loop),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
