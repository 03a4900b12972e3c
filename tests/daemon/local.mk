check_LIBRARIES += tests/daemon/libfixture.a
tests_daemon_libfixture_a_SOURCES = \
	tests/daemon/fixture.c tests/daemon/fixture.h \
	tests/daemon/instance.c tests/daemon/instance.h
daemon_test_libs = tests/daemon/libfixture.a $(test_libs) $(daemon_libs)

daemon_tests = \
	tests/daemon/builtin tests/daemon/connection tests/daemon/display tests/daemon/flags \
	tests/daemon/keys tests/daemon/light tests/daemon/manual tests/daemon/memory \
	tests/daemon/menus tests/daemon/messages tests/daemon/reload tests/daemon/screens \
	tests/daemon/scrolling tests/daemon/service tests/daemon/settings tests/daemon/sockets \
	tests/daemon/state tests/daemon/widgets tests/daemon/wire tests/daemon/worker
check_PROGRAMS += $(daemon_tests)
TESTS += $(daemon_tests) tests/daemon/loadable.sh
EXTRA_DIST += tests/daemon/loadable.sh

tests_daemon_builtin_LDADD = $(daemon_test_libs)
tests_daemon_connection_LDADD = $(daemon_test_libs)
tests_daemon_display_LDADD = $(daemon_test_libs)
tests_daemon_flags_LDADD = $(daemon_test_libs)
tests_daemon_keys_LDADD = $(daemon_test_libs)
tests_daemon_light_LDADD = $(daemon_test_libs)
tests_daemon_manual_LDADD = $(daemon_test_libs)
tests_daemon_memory_LDADD = $(daemon_test_libs)
tests_daemon_menus_LDADD = $(daemon_test_libs)
tests_daemon_messages_LDADD = $(daemon_test_libs)
tests_daemon_reload_LDADD = $(daemon_test_libs)
tests_daemon_screens_LDADD = $(daemon_test_libs)
tests_daemon_scrolling_LDADD = $(daemon_test_libs)
tests_daemon_service_LDADD = $(daemon_test_libs)
tests_daemon_settings_LDADD = $(daemon_test_libs)
tests_daemon_sockets_LDADD = $(daemon_test_libs)
tests_daemon_state_LDADD = $(daemon_test_libs)
tests_daemon_widgets_LDADD = $(daemon_test_libs)
tests_daemon_wire_LDADD = $(daemon_test_libs)
tests_daemon_worker_LDADD = $(daemon_test_libs)
