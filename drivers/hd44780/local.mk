libdrivers_a_SOURCES += \
	drivers/hd44780/analog.c drivers/hd44780/analog.h \
	drivers/hd44780/bus/aip31068.c \
	drivers/hd44780/bus/bus.c drivers/hd44780/bus/bus.h \
	drivers/hd44780/bus/expander.c drivers/hd44780/bus/expander.h \
	drivers/hd44780/bus/gpio_bus.c \
	drivers/hd44780/bus/identify.c drivers/hd44780/bus/identify.h \
	drivers/hd44780/bus/mcp230xx.c \
	drivers/hd44780/bus/pca9554.c \
	drivers/hd44780/bus/pcf8574.c \
	drivers/hd44780/bus/pifacecad.c \
	drivers/hd44780/bus/pins.c drivers/hd44780/bus/pins.h \
	drivers/hd44780/bus/serial_adapter.c \
	drivers/hd44780/bus/spi_bus.c \
	drivers/hd44780/bus/wiring.c drivers/hd44780/bus/wiring.h \
	drivers/hd44780/controller.c drivers/hd44780/controller.h \
	drivers/hd44780/geometry.c drivers/hd44780/geometry.h \
	drivers/hd44780/hd44780.c \
	drivers/hd44780/keypad.c drivers/hd44780/keypad.h \
	drivers/hd44780/readback.c drivers/hd44780/readback.h \
	drivers/hd44780/script.c drivers/hd44780/script.h \
	drivers/hd44780/self_test.c drivers/hd44780/self_test.h \
	drivers/hd44780/settings.c drivers/hd44780/settings.h \
	drivers/hd44780/settings_geometry.c drivers/hd44780/settings_light.c \
	drivers/hd44780/setup.c drivers/hd44780/setup.h

if LIBUSB
libdrivers_a_SOURCES += drivers/hd44780/bus/lcd2usb.c
else
libdrivers_a_SOURCES += drivers/hd44780/bus/lcd2usb_none.c
endif
