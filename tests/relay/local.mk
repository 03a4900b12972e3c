relay_tests = tests/relay/commands tests/relay/daemons
check_PROGRAMS += $(relay_tests)
TESTS += $(relay_tests)

tests_relay_commands_LDADD = $(daemon_test_libs)
tests_relay_daemons_LDADD = $(daemon_test_libs)
