driver_tests = tests/drivers/character tests/drivers/i2c tests/drivers/gpio tests/drivers/detect \
	tests/drivers/linux_input tests/drivers/ssd1306 tests/drivers/charlcd tests/drivers/manual
driver_tests += tests/drivers/serial
if GPIOD
driver_tests += tests/drivers/gpio_keys
endif
check_PROGRAMS += $(driver_tests)
TESTS += $(driver_tests)

tests_drivers_character_LDADD = $(test_libs) $(driver_libs)
tests_drivers_i2c_LDADD = $(fakedev_libs)
tests_drivers_serial_LDADD = $(fakedev_libs)
tests_drivers_gpio_LDADD = $(fakedev_libs)
tests_drivers_detect_LDADD = tests/libhd44780.a $(fakedev_libs)
tests_drivers_gpio_keys_LDADD = $(fakedev_libs)
tests_drivers_linux_input_LDADD = $(fakedev_libs)
tests_drivers_ssd1306_SOURCES = tests/drivers/ssd1306.c \
	tests/drivers/oled_model.c tests/drivers/oled_model.h
tests_drivers_ssd1306_LDADD = $(fakedev_libs)
tests_drivers_charlcd_SOURCES = tests/drivers/charlcd.c \
	tests/drivers/charlcd_model.c tests/drivers/charlcd_model.h
tests_drivers_charlcd_LDADD = $(fakedev_libs)
tests_drivers_manual_LDADD = $(fakedev_libs)
