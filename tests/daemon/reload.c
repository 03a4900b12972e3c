/* The real daemon on SIGHUP: what a reload changes, and what it refuses. */
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/alloc.h"
#include "tests/daemon/instance.h"

static struct instance glyphd;
static struct peer other;

TEST(a_reload_keeps_clients_and_a_broken_file_changes_nothing)
{
	instance_start(&glyphd, "");
	peer_send(&glyphd.peer, "screen_add s\nwidget_add s w string\nwidget_set s w 1 1 kept\n");
	peer_await(&glyphd.process.output, "|kept                |");
	instance_reload(&glyphd, "[text]\nSize=6x1", "|kept  |");
	instance_reload(&glyphd, "Backlight=off\n[text]\nSize=huge",
			"the old settings stay in force");
	instance_reload(&glyphd, "Backlight=off\nDriver=absent", "the old settings stay in force");
	peer_send(&glyphd.peer, "status\n");
	assert_string_equal(peer_await(&glyphd.peer, "| size"), "| size 6x1");
	assert_string_equal(peer_await(&glyphd.peer, "| backlight"), "| backlight on");

	glyphd.port = peer_free_port();
	instance_reload(&glyphd, "Backlight=off", "reloaded");
	peer_connect(&other, glyphd.port);
	peer_send(&other, "status\n");
	assert_string_equal(peer_await(&other, "| backlight"), "| backlight off");
	peer_await_panel(&glyphd.peer, "kept", true);
	peer_close(&other);
	instance_stop(&glyphd);
}

TEST(the_start_passes_over_what_a_reload_refuses)
{
	instance_start(&glyphd, "Driver=lirc\nDriver=text\nTitleSpeed=20\n[text]\nSize=huge");
	peer_await(&glyphd.process.output, ":4: TitleSpeed: \"20\" is not valid");
	peer_await(&glyphd.process.output, ":6: Size: \"huge\" is not valid");
	assert_contains(peer_await(&glyphd.process.output, "starting without it"), ":2: Driver: ");
	peer_send(&glyphd.peer, "show shown\n");
	peer_await(&glyphd.process.output, "|shown               |");
	instance_reload(&glyphd, "TitleSpeed=20", "from 0 to 10; the old settings stay in force");
	instance_reload(&glyphd, "Driver=lirc\nDriver=text", "the old settings stay in force");
	instance_reload(&glyphd, "[text]\nSize=huge",
			"such as 16x2; the old settings stay in force");
	instance_stop(&glyphd);

	assert_contains(instance_run("[server]\nDriver=lirc\nDriver=text", "--check", 1), "lirc");
	assert_contains(instance_run("[server]\nDriver=lirc\nDriver=linux_input", "-f", 1), "lirc");
}

TEST(a_failed_reload_leaves_the_old_socket_alone)
{
	const char *path = test_path("first");
	char *before = xasprintf("Socket=%s", path);
	char *after = xasprintf("Socket=%s\nDriver=absent", test_path("second"));
	const char *kept = test_path("link");

	instance_start(&glyphd, before);
	/* A socket that was made anew would not answer under this name. */
	assert_int_equal(link(path, kept), 0);
	instance_reload(&glyphd, after, "the old settings stay in force");
	peer_connect_to(&other, kept, 0);
	instance_ping(&other);
	assert_int_equal(access(test_path("second"), F_OK), -1);
	peer_close(&other);
	instance_stop(&glyphd);
	free(before);
	free(after);
}

TEST(a_reload_does_not_trade_a_device_for_one_that_is_denied)
{
	const int device = instance_open_terminal();
	const char *path = ptsname(device);
	char *config = xasprintf("User=nobody\nDriver=charlcd\n[charlcd]\nDevice=%s", path);
	char *added = xasprintf("Driver=other\n[other]\nFile=charlcd\nSize=8x2\nDevice=%s", path);
	char *changed = xasprintf("%s\nSize=8x2", config);

	assert_int_equal(chmod(test_path(""), 0711), 0);
	instance_start(&glyphd, config);
	assert_int_equal(chmod(glyphd.config_path, 0644), 0);
	assert_int_equal(chmod(path, 0), 0);
	instance_reload(&glyphd, changed, "[charlcd] can change only with a restart");
	instance_reload(&glyphd, added, "[other] can be added only with a restart");
	peer_send(&glyphd.peer, "status\n");
	assert_lacks(peer_await(&glyphd.peer, "| size"), "8x2");
	process_end(&glyphd.process, SIGKILL);
	peer_close(&glyphd.peer);
	close(device);
	free(config);
	free(changed);
	free(added);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_reload_keeps_clients_and_a_broken_file_changes_nothing),
		cmocka_unit_test(the_start_passes_over_what_a_reload_refuses),
		cmocka_unit_test(a_failed_reload_leaves_the_old_socket_alone),
		cmocka_unit_test(a_reload_does_not_trade_a_device_for_one_that_is_denied),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
