views_tests = tests/views/keyboard tests/views/console tests/views/web
check_PROGRAMS += $(views_tests)
TESTS += $(views_tests) tests/views/tmux.sh
tests_views_keyboard_LDADD = $(fakedev_libs)
tests_views_console_LDADD = $(fakedev_libs)
tests_views_web_LDADD = $(fakedev_libs)
EXTRA_DIST += tests/views/tmux.sh tests/views/browser.sh tests/views/browser.py
