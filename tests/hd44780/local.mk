# The models use neither cmocka nor a clock, so other stand-ins for the kernel can link them too.
model_sources = \
	tests/hd44780/model/adapter.c tests/hd44780/model/adapter.h \
	tests/hd44780/model/analog.c \
	tests/hd44780/model/board.c tests/hd44780/model/board.h \
	tests/hd44780/model/chip.c tests/hd44780/model/chip.h \
	tests/hd44780/model/expanders.c \
	tests/hd44780/model/grove.c \
	tests/hd44780/model/module.c tests/hd44780/model/module.h

check_LIBRARIES += tests/libhd44780.a
tests_libhd44780_a_SOURCES = $(model_sources) tests/hd44780/fixture.c tests/hd44780/fixture.h \
	tests/hd44780/adapter_fixture.c tests/hd44780/adapter_fixture.h
hd44780_libs = tests/libhd44780.a $(fakedev_libs)

hd44780_tests = tests/hd44780/buses tests/hd44780/detect tests/hd44780/glyphs \
	tests/hd44780/relatives tests/hd44780/repair tests/hd44780/settings tests/hd44780/strictness
hd44780_tests += tests/hd44780/adapters tests/hd44780/analog tests/hd44780/serial tests/hd44780/spi
hd44780_tests += tests/hd44780/boards tests/hd44780/readback tests/hd44780/self_test
hd44780_tests += tests/hd44780/bus_share tests/hd44780/reading tests/hd44780/replug
if LIBUSB
hd44780_tests += tests/hd44780/lcd2usb
endif
if GPIOD
hd44780_tests += tests/hd44780/gpio
endif
check_PROGRAMS += $(hd44780_tests)
TESTS += $(hd44780_tests)

tests_hd44780_adapters_LDADD = $(hd44780_libs)
tests_hd44780_analog_LDADD = $(hd44780_libs)
tests_hd44780_boards_LDADD = $(hd44780_libs)
tests_hd44780_bus_share_LDADD = $(hd44780_libs)
tests_hd44780_buses_LDADD = $(hd44780_libs)
tests_hd44780_detect_LDADD = $(hd44780_libs)
tests_hd44780_glyphs_LDADD = $(hd44780_libs)
tests_hd44780_gpio_LDADD = $(hd44780_libs)
tests_hd44780_lcd2usb_LDADD = $(hd44780_libs)
tests_hd44780_readback_LDADD = $(hd44780_libs)
tests_hd44780_reading_LDADD = $(hd44780_libs)
tests_hd44780_relatives_LDADD = $(hd44780_libs)
tests_hd44780_repair_LDADD = $(hd44780_libs)
tests_hd44780_replug_LDADD = $(hd44780_libs)
tests_hd44780_self_test_LDADD = $(hd44780_libs)
tests_hd44780_serial_LDADD = $(hd44780_libs)
tests_hd44780_settings_LDADD = $(hd44780_libs)
tests_hd44780_spi_LDADD = $(hd44780_libs)
tests_hd44780_strictness_LDADD = $(hd44780_libs)
