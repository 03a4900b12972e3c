/* The thread between the daemon and a driver, whose every call the test decides. */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/display/worker.h"
#include "tests/support/process.h"
#include "tests/support/test.h"

/* The driver says each call on one pipe, and waits on another for whether it is to succeed. */
static struct {
	struct driver_host *host;
	int calls[2], verdicts[2], button[2], notices[2];
	struct peer heard;
	struct health health;
	struct worker *worker;
	bool tend_asked;
} fake = { .health.lock = PTHREAD_MUTEX_INITIALIZER };

static void *fake_create(const struct config *config, const char *section, struct driver_host *host,
			 struct panel *panel, struct error *err)
{
	(void)config;
	(void)section;
	(void)err;
	panel->size = (struct size){ 3, 1 };
	fake.host = host;
	return &fake;
}

static int fake_open(void *driver, struct error *err)
{
	(void)driver;
	(void)err;
	fake.host->watch(fake.host, fake.button[0]);
	dprintf(fake.calls[1], "open\n");
	return 0;
}

static int fake_draw(void *driver, const struct frame *frame, struct error *err)
{
	char text[FRAME_ROW_TEXT_SIZE];
	char verdict = 'n';

	(void)driver;
	dprintf(fake.calls[1], "draw %s\n", frame_row_text(frame, 0, text));
	if (read(fake.verdicts[0], &verdict, 1) != 1 || verdict == 'n' || verdict == 'd')
		return error_set(err, verdict == 'd' ? "denied" : "unplugged");
	if (verdict == 'f') {
		fake.host->count(fake.host, COUNTER_FAULTS, 3);
		fake.tend_asked = true;
		fake.host->tend_by(fake.host, clock_now() + MILLISECOND);
	}
	return 0;
}

static int fake_tend(void *driver, int64_t now, int64_t *due, struct error *err)
{
	char name[2] = "";

	(void)driver;
	(void)now;
	(void)err;
	*due = NEVER;
	if (fake.tend_asked)
		fake.host->key(fake.host, "tended");
	fake.tend_asked = false;
	if (read(fake.button[0], name, 1) == 1)
		fake.host->key(fake.host, name);
	return 0;
}

static void fake_destroy(void *driver)
{
	(void)driver;
	dprintf(fake.calls[1], "destroy\n");
}

static void post(const char *text)
{
	struct frame *frame = test_frame(8, 2, text);

	worker_post(fake.worker, frame);
	free(frame);
}

static void expect_call(const char *call)
{
	assert_string_equal(peer_line(&fake.heard), call);
}

static void decide(char verdict)
{
	assert_int_equal(write(fake.verdicts[1], &verdict, 1), 1);
}

static struct notice next_notice(void)
{
	struct pollfd readable = { .fd = fake.notices[0], .events = POLLIN };
	struct notice notice;

	assert_int_equal(poll(&readable, 1, 30000), 1);
	assert_int_equal(read(fake.notices[0], &notice, sizeof(notice)), sizeof(notice));
	return notice;
}

/* Leaves the driver inside its first draw(). */
static int start(void **state)
{
	static const struct driver_ops ops = {
		DRIVER_ABI, "fake",    NULL,	  fake_create,
		fake_open,  fake_draw, fake_tend, fake_destroy,
	};
	struct error err;

	(void)state;
	if (pipe(fake.calls) < 0 || pipe(fake.verdicts) < 0 || pipe(fake.notices) < 0 ||
	    pipe2(fake.button, O_NONBLOCK) < 0)
		return -1;

	const struct worker_plan plan = { &ops,	     test_config(""), "fake",
					  { 20, 4 }, &fake.health,    fake.notices[1] };

	test_log_start();
	fake.heard = (struct peer){ .fd = fake.calls[0] };
	fake.worker = xcheck(worker_new(&plan, &err));
	config_release(plan.config);
	post("first");
	worker_start(fake.worker);
	expect_call("open");
	expect_call("draw fir");
	return 0;
}

static void finish(void)
{
	worker_stop(fake.worker);
	expect_call("destroy");
	assert_true(worker_await_end(fake.worker, clock_now() + 30 * SECOND));
}

static int release(void **state)
{
	(void)state;
	worker_free(fake.worker);
	return 0;
}

TEST(the_newest_frame_wins_and_the_sender_never_waits)
{
	for (int i = 0; i < 1000; i++)
		post("old");
	post("new");
	decide('y');
	expect_call("draw new");
	decide('y');
	finish();
	assert_int_equal(worker_state(fake.worker)->counters[COUNTER_FRAMES], 2);
	assert_string_equal(test_log(), "");
}

TEST(a_lost_panel_gets_the_current_picture_and_two_log_lines)
{
	decide('n');
	expect_call("open");
	expect_call("draw fir");
	post("now");
	decide('n');
	expect_call("open");
	expect_call("draw now");
	decide('y');
	assert_int_equal(next_notice().kind, NOTICE_HEALTH);
	finish();
	assert_string_equal(test_log(), "fake: unplugged; will keep trying\nfake: working again\n");
	assert_int_equal(worker_state(fake.worker)->counters[COUNTER_ERRORS], 2);
}

TEST(a_new_reason_for_being_down_is_logged)
{
	decide('n');
	for (const char *verdict = "dy"; *verdict; verdict++) {
		expect_call("open");
		expect_call("draw fir");
		decide(*verdict);
	}
	assert_int_equal(next_notice().kind, NOTICE_HEALTH);
	finish();
	assert_string_equal(test_log(), "fake: unplugged; will keep trying\n"
					"fake: denied; will keep trying\nfake: working again\n");
}

TEST(a_draw_can_ask_for_tend_and_count_a_fault)
{
	struct daemon_status status;

	decide('y');
	assert_int_equal(next_notice().kind, NOTICE_HEALTH);
	post("two");
	expect_call("draw two");
	decide('f');
	assert_string_equal(next_notice().key, "tended");
	finish();

	fake.health.drivers[0] = worker_state(fake.worker);
	fake.health.driver_count = 1;
	fake.host->status(fake.host, &status);
	assert_int_equal(status.drivers[0].counters[COUNTER_FRAMES], 2);
	assert_int_equal(fake.host->counter(fake.host, "fake", COUNTER_FAULTS), 3);
	assert_int_equal(fake.host->counter(fake.host, "other", COUNTER_FAULTS), 0);
	fake.health.driver_count = 0;
}

TEST(a_watched_descriptor_brings_keys)
{
	decide('y');
	assert_int_equal(next_notice().kind, NOTICE_HEALTH);
	assert_int_equal(write(fake.button[1], "AB", 2), 2);
	assert_string_equal(next_notice().key, "A");
	assert_string_equal(next_notice().key, "B");
	finish();
}

TEST(the_last_frame_is_drawn_and_a_stuck_driver_is_not_awaited)
{
	post("bye");
	worker_stop(fake.worker);
	assert_false(worker_await_end(fake.worker, clock_now()));
	decide('y');
	expect_call("draw bye");
	decide('y');
	finish();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup_teardown(the_newest_frame_wins_and_the_sender_never_waits,
						start, release),
		cmocka_unit_test_setup_teardown(
			a_lost_panel_gets_the_current_picture_and_two_log_lines, start, release),
		cmocka_unit_test_setup_teardown(a_new_reason_for_being_down_is_logged, start,
						release),
		cmocka_unit_test_setup_teardown(a_draw_can_ask_for_tend_and_count_a_fault, start,
						release),
		cmocka_unit_test_setup_teardown(a_watched_descriptor_brings_keys, start, release),
		cmocka_unit_test_setup_teardown(
			the_last_frame_is_drawn_and_a_stuck_driver_is_not_awaited, start, release),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
