serial_tests = tests/serial/panels tests/serial/stream tests/serial/packet tests/serial/detect
check_PROGRAMS += $(serial_tests)
TESTS += $(serial_tests)

serial_model_sources = tests/serial/model.c tests/serial/model.h tests/serial/model_cfa634.c \
	tests/serial/model_cfa_packet.c tests/serial/model_orbital.c
serial_fixture_sources = tests/serial/fixture.c tests/serial/fixture.h $(serial_model_sources)

tests_serial_panels_SOURCES = tests/serial/panels.c $(serial_fixture_sources)
tests_serial_panels_LDADD = $(fakedev_libs)
tests_serial_stream_SOURCES = tests/serial/stream.c $(serial_fixture_sources)
tests_serial_stream_LDADD = $(fakedev_libs)
tests_serial_packet_SOURCES = tests/serial/packet.c $(serial_fixture_sources)
tests_serial_packet_LDADD = $(fakedev_libs)
tests_serial_detect_LDADD = $(fakedev_libs)
