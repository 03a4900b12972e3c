client_tests = \
	tests/clients/test_custom \
	tests/clients/test_disks \
	tests/clients/test_glyphctl \
	tests/clients/test_glyphexec \
	tests/clients/test_glyphstat \
	tests/clients/test_layout \
	tests/clients/test_library \
	tests/clients/test_recipes \
	tests/clients/test_sample \
	tests/clients/test_screen_state \
	tests/clients/test_sensors \
	tests/clients/test_settings \
	tests/clients/test_snapshot \
	tests/clients/test_sources \
	tests/clients/test_template \
	tests/clients/test_with_glyphd
check_PROGRAMS += $(client_tests)
TESTS += $(client_tests)
EXTRA_DIST += \
	tests/clients/frames/bare.txt \
	tests/clients/frames/extreme.txt \
	tests/clients/frames/typical.txt
CLEANFILES += tests/clients/*.frames

check_LIBRARIES += tests/clients/libfixtures.a
tests_clients_libfixtures_a_SOURCES = \
	tests/clients/live.c tests/clients/live.h \
	tests/clients/machines.c tests/clients/machines.h \
	tests/clients/mock.c tests/clients/mock.h \
	tests/clients/mpd.c tests/clients/mpd.h \
	tests/clients/sampling.c tests/clients/sampling.h \
	tests/clients/scratch.c tests/clients/scratch.h
client_test_libs = tests/clients/libfixtures.a $(test_libs) \
	libglyphctl.a libglyphexec.a libglyphstat.a libclient.a $(driver_libs) $(JSON_LIBS)

tests_clients_test_custom_LDADD = $(client_test_libs)
tests_clients_test_disks_LDADD = $(client_test_libs)
tests_clients_test_glyphctl_LDADD = $(client_test_libs)
tests_clients_test_glyphexec_LDADD = $(client_test_libs)
tests_clients_test_glyphstat_LDADD = $(client_test_libs)
tests_clients_test_layout_LDADD = $(client_test_libs)
tests_clients_test_library_LDADD = $(client_test_libs)
tests_clients_test_recipes_LDADD = $(client_test_libs)
tests_clients_test_sample_LDADD = $(client_test_libs)
tests_clients_test_screen_state_LDADD = $(client_test_libs)
tests_clients_test_sensors_LDADD = $(client_test_libs)
tests_clients_test_settings_LDADD = $(client_test_libs)
tests_clients_test_snapshot_LDADD = $(client_test_libs)
tests_clients_test_sources_LDADD = $(client_test_libs)
tests_clients_test_template_LDADD = $(client_test_libs)
tests_clients_test_with_glyphd_LDADD = $(client_test_libs)
