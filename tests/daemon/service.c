/* The real daemon as a service: its start, its health, systemd's protocols, and its end. */
#include <netinet/in.h>
#include <pwd.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/alloc.h"
#include "tests/daemon/instance.h"

static struct instance glyphd;
static struct process brief;
static struct peer other;

TEST(says_hello_and_goodbye)
{
	instance_start(&glyphd, "Hello=Morning\nGoodBye=Night");
	peer_await(&glyphd.process.output, "|Morning");
	kill(glyphd.process.pid, SIGTERM);
	peer_await(&glyphd.process.output, "|Night");
	assert_int_equal(process_end(&glyphd.process, 0), 0);
	peer_close(&glyphd.peer);
}

TEST(ends_when_its_terminal_does)
{
	const int master = instance_open_terminal();
	char *prelude = xasprintf("exec >%s", ptsname(master));

	instance_start_after(&glyphd, prelude, "");
	instance_reload(&glyphd, "", "reloaded");
	close(master);
	assert_int_equal(process_end(&glyphd.process, SIGHUP), 0);
	peer_close(&glyphd.peer);
	free(prelude);
}

TEST(ends_when_its_only_reader_does)
{
	instance_start(&glyphd, "");
	peer_close(&glyphd.process.output);
	peer_send(&glyphd.peer, "show unread\n");
	assert_int_equal(process_end(&glyphd.process, 0), 0);
	peer_close(&glyphd.peer);
}

TEST(an_absent_panel_delays_nobody_and_shows_in_the_status)
{
	char *config = xasprintf(
		"Driver=second\nDriver=charlcd\n[second]\nFile=text.so\n[charlcd]\nDevice=%s",
		test_path("lcd"));

	instance_start(&glyphd, config);
	peer_send(&glyphd.peer, "show mirrored\nstatus\n");
	assert_string_equal(peer_await(&glyphd.peer, "| healthy"), "| healthy no");
	assert_contains(peer_await(&glyphd.peer, "| charlcd.error"), test_path("lcd"));
	peer_await(&glyphd.process.output, "|mirrored");
	instance_stop(&glyphd);
	free(config);
}

static struct ucred owner_of(const char *socket_path)
{
	struct ucred owner = { 0 };
	socklen_t size = sizeof(owner);

	peer_connect_to(&other, socket_path, 0);
	instance_ping(&other);
	assert_int_equal(getsockopt(other.fd, SOL_SOCKET, SO_PEERCRED, &owner, &size), 0);
	return owner;
}

TEST(goes_into_the_background_and_gives_up_root)
{
	const char *path = test_path("socket");
	char *config = xasprintf(
		"[server]\nForeground=no\nBind=none\nSocket=%s\nDriver=charlcd\n[charlcd]\nDevice=/dev/null\n",
		path);

	instance_run(config, NULL, 0);

	const pid_t pid = owner_of(path).pid;
	const struct passwd *nobody = getpwnam("nobody");
	char *folder = xasprintf("/proc/%d/task", pid);
	struct stat st;
	const int found = stat(folder, &st);

	kill(pid, SIGTERM);
	assert_null(peer_line(&other));
	peer_close(&other);
	assert_int_equal(found, 0);
	assert_int_equal(st.st_uid, geteuid() == 0 && nobody ? nobody->pw_uid : geteuid());
	free(folder);
	free(config);
}

static void await_notice(int fd, const char *part)
{
	for (char message[256] = ""; !strstr(message, part);) {
		const ssize_t length = recv(fd, message, sizeof(message) - 1, 0);

		assert_true(length > 0);
		message[length] = '\0';
	}
}

TEST(keeps_the_service_manager_informed)
{
	const struct timeval patience = { .tv_sec = 30 };
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", test_path("notify"));
	assert_int_equal(bind(fd, (struct sockaddr *)&address, sizeof(address)), 0);
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));

	char *prelude =
		xasprintf("export NOTIFY_SOCKET='%s' WATCHDOG_USEC=400000", address.sun_path);

	instance_start_after(&glyphd, prelude, "");
	await_notice(fd, "READY=1");
	await_notice(fd, "WATCHDOG=1");
	await_notice(fd, "WATCHDOG=1");
	kill(glyphd.process.pid, SIGHUP);
	await_notice(fd, "RELOADING=1\nMONOTONIC_USEC=");
	await_notice(fd, "READY=1");
	instance_stop(&glyphd);
	await_notice(fd, "STOPPING=1");
	close(fd);
	free(prelude);
}

TEST(takes_its_socket_from_the_service_manager)
{
	const int port = peer_free_port();
	const struct sockaddr_in address = { .sin_family = AF_INET,
					     .sin_port = htons((uint16_t)port),
					     .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	const int fd = socket(AF_INET, SOCK_STREAM, 0);
	char *script = xasprintf(
		"LISTEN_PID=$$ LISTEN_FDS=1 exec $TEST_EMULATOR \"$0\" -c /dev/null -u root 3<&%d",
		fd);

	assert_int_equal(bind(fd, (const struct sockaddr *)&address, sizeof(address)), 0);
	assert_int_equal(listen(fd, 1), 0);
	peer_connect(&other, port);
	peer_send(&other, "show early\n");
	process_start(&brief, "/bin/sh", "-c", script, TOP_BUILDDIR "/glyphd", NULL);
	close(fd);
	peer_await(&brief.output, "|early");
	peer_close(&other);
	assert_int_equal(process_end(&brief, SIGTERM), 0);
	free(script);
}

TEST(a_watching_client_hears_of_a_panel_that_appears)
{
	char *config =
		xasprintf("Driver=charlcd\n[charlcd]\nSize=8x2\nDevice=%s", test_path("late"));
	const int device = instance_open_terminal();

	instance_start(&glyphd, config);
	peer_send(&glyphd.peer, "watch health\n");
	assert_string_equal(peer_await(&glyphd.peer, "event"), "event health down");
	/* Once the greeting has gone, nothing else wakes the daemon. */
	peer_send(&glyphd.peer, "show -for 0 still\n");
	peer_await(&glyphd.peer, "success");
	assert_int_equal(symlink(ptsname(device), test_path("late")), 0);
	assert_string_equal(peer_line(&glyphd.peer), "event health up");
	instance_stop(&glyphd);
	close(device);
	free(config);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(says_hello_and_goodbye),
		cmocka_unit_test(ends_when_its_terminal_does),
		cmocka_unit_test(ends_when_its_only_reader_does),
		cmocka_unit_test(an_absent_panel_delays_nobody_and_shows_in_the_status),
		cmocka_unit_test(goes_into_the_background_and_gives_up_root),
		cmocka_unit_test(keeps_the_service_manager_informed),
		cmocka_unit_test(takes_its_socket_from_the_service_manager),
		cmocka_unit_test(a_watching_client_hears_of_a_panel_that_appears),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
