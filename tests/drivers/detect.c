/* What `glyphd --detect` finds, that it is a config, and that nothing is written to get it. */
#include "drivers/io/detect.h"

#include <errno.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/util.h"
#include "drivers/registry.h"
#include "tests/fakedev/fake_host.h"
#include "tests/fakedev/fakedev.h"
#include "tests/hd44780/fixture.h"
#include "tests/support/test.h"

#define CASE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

enum { IOCON = 5, KEEP_POINTER = 0x20 }; /* as glyphd leaves an MCP23008 */

static struct fakedev_i2c_chip chips[128];
static struct fakedev_i2c *bus;
static uint8_t byte_read;
static char *report;
static struct config *config;

static uint8_t answer(struct fakedev_i2c_chip *chip, int64_t now)
{
	(void)now;
	assert_int_not_equal(chip->address, 0x3e);
	return byte_read;
}

static struct fakedev_i2c_chip *attach(struct fakedev_i2c *to, int address)
{
	chips[address] = (struct fakedev_i2c_chip){ .address = address, .read = answer };
	fakedev_i2c_attach(to, &chips[address]);
	return &chips[address];
}

static void forget_report(void)
{
	free(report);
	config_release(config);
	report = NULL;
	config = NULL;
}

static int set_up(void **state)
{
	(void)state;
	fakedev_start();
	byte_read = 0xf7;
	bus = fakedev_add_i2c(1, 400000);
	return 0;
}

static int tear_down(void **state)
{
	(void)state;
	forget_report();
	return fakedev_stop();
}

static void assert_a_driver_takes_the_report(void)
{
	const struct driver_ops *ops = strstr(report, "[ssd1306]")   ? &ssd1306_driver
				       : strstr(report, "[charlcd]") ? &charlcd_driver
								     : &hd44780_driver;
	struct fake_host host;

	test_log_start();
	if (fake_host_create(&host, ops, report) < 0)
		fail_msg("%s", host.err.text);
	fake_host_destroy(&host);
	assert_string_equal(test_log(), "");
}

static int detect(void)
{
	size_t size;

	forget_report();

	FILE *out = open_memstream(&report, &size);
	const int panels = detect_report(out);

	fclose(out);
	config = test_config(report);
	assert_a_driver_takes_the_report();
	for (size_t address = 0; address < COUNT_OF(bus->writes_to); address++)
		assert_int_equal(bus->writes_to[address], 0);
	return panels;
}

TEST(a_backpack_is_listed_and_configured)
{
	fakedev_i2c_publish_clock(bus);
	fakedev_add_file("/sys/class/i2c-dev/i2c-1/name", "bcm2835\n", 8);
	fakedev_add_i2c(10, 100000);
	fakedev_add_i2c(2, 100000);
	attach(bus, 0x27);
	assert_int_equal(detect(), 1);
	assert_contains(report, "#   /dev/i2c-1 \"bcm2835\" at 400 kHz\n"
				"#     0x27: answers as a PCF8574 backpack, or a rarer chip\n"
				"#   /dev/i2c-2\n#     no panel answers\n#   /dev/i2c-10\n");
	assert_string_equal(config_get(config, "server", "Driver"), "hd44780");
	assert_string_equal(config_get(config, "hd44780", "ConnectionType"), "i2c");
	assert_string_equal(config_get(config, "hd44780", "Device"), "/dev/i2c-1");
	assert_string_equal(config_get(config, "hd44780", "Port"), "0x27");
}

TEST(each_kind_of_chip_gets_its_section_on_an_smbus_adapter_too)
{
	static const struct {
		int address;
		uint8_t reads;
		bool sure;
		const char *driver, *port, *line;
	} kinds[] = {
		{ 0x3f, 0xf7, true, "hd44780", "0x3f", "ConnectionType=i2c" },
		{ 0x24, 0xf7, false, "hd44780", "0x24", "ConnectionType=i2c" },
		{ 0x20, 0xff, false, "hd44780", "0x20", "ConnectionType=i2c" },
		{ 0x38, 0x18, false, "hd44780", "0x38", "ConnectionType=i2c" },
		{ 0x62, 0x11, false, "hd44780", "0x3e", "ConnectionType=aip31068" },
		{ 0x3d, 0x46, true, "ssd1306", "0x3d", "Model=ssd1306" },
		{ 0x3c, 0x08, true, "ssd1306", "0x3c", "Model=sh1106" },
		{ 0x3c, 0xf7, false, "ssd1306", "0x3c", "Model=ssd1306" },
	};

	bus->functions = I2C_FUNC_SMBUS_BYTE;
	for (size_t i = 0; i < COUNT_OF(kinds); i++) {
		struct fakedev_i2c_chip *chip = attach(bus, kinds[i].address);

		byte_read = kinds[i].reads;
		assert_int_equal(detect(), 1);
		assert_int_equal(config_get(config, "server", "Driver") != NULL, kinds[i].sure);
		assert_contains(report, kinds[i].driver);
		assert_string_equal(config_get(config, kinds[i].driver, "Port"), kinds[i].port);
		assert_contains(report, kinds[i].line);
		chip->unplugged = true;
	}
}

TEST(the_likeliest_of_several_wins_and_other_chips_are_not_read)
{
	attach(bus, 0x3a);
	attach(bus, 0x50);
	attach(bus, 0x27)->claimed = true;
	attach(fakedev_add_i2c(3, 100000), 0x3f);
	attach(fakedev_add_i2c(4, 100000), 0x21);
	assert_int_equal(detect(), 3);
	assert_contains(report, "0x27: in use by a kernel driver");
	assert_string_equal(config_get(config, "hd44780", "Device"), "/dev/i2c-3");
	assert_string_equal(config_get(config, "hd44780", "Port"), "0x3f");
}

TEST(an_mcp_is_known_by_its_registers_and_never_taken_for_a_backpack)
{
	for (int i = 0; i < 8; i++) {
		const bool plate = i & 1;
		struct sim_wiring wiring = sim_common_backpack;
		struct sim_board board;

		wiring.kind = plate ? SIM_MCP23017 : SIM_MCP23008;
		wiring.address = i & 2 ? 0x27 : 0x20;
		if (i & 4)
			bus->functions = I2C_FUNC_SMBUS_BYTE;
		sim_board_init(&board, wiring, (struct sim_module_type){ .cols = 16, .rows = 2 });
		board.pointer = i;
		fakedev_i2c_attach(bus, &board.i2c);
		assert_int_equal(detect(), 1);
		assert_null(config_get(config, "server", "Driver"));
		assert_string_equal(config_get(config, "hd44780", "ConnectionType"),
				    plate ? "piplate" : "mcp23008");
		bus->chips[wiring.address] = NULL;
	}
}

/* Starts the config of the report, with `line` in place of its own. Returns the error, or "". */
static const char *start_with(const char *line)
{
	static struct fake_host host;
	char *text = xasprintf("[hd44780]\n%s\n%s", line, report);

	assert_int_equal(fake_host_create(&host, &hd44780_driver, text), 0);
	assert_int_equal(fake_host_open(&host), 0);

	const bool works = fake_host_draw_text(&host, "x") == 0;

	fake_host_destroy(&host);
	free(text);
	return works ? "" : host.err.text;
}

TEST(a_chip_that_reads_like_a_backpack_is_given_the_line_that_drives_it)
{
	static const struct {
		const struct board_config *like;
		int address;
		const char *name, *line;
	} others[] = { { &on_pca9554, 0x27, "a PCA9554", "Port=0xa7" },
		       { &on_pca9554, 0x3f, "a PCA9554", "Port=0xbf" },
		       { &on_mcp23008, 0x27, "an MCP23008", "ConnectionType=mcp23008" } };

	for (size_t i = 0; i < COUNT_OF(others); i++) {
		struct sim_wiring wiring = *others[i].like->wiring;
		struct sim_board board;
		char advice[64];

		wiring.address = others[i].address;
		sim_board_init(&board, wiring, module_20x4);
		board.registers[0][IOCON] = KEEP_POINTER;
		fakedev_i2c_attach(bus, &board.i2c);
		assert_int_equal(detect(), 1);
		snprintf(advice, sizeof(advice), "%s for %s", others[i].line, others[i].name);
		assert_contains(report, advice);
		assert_contains(start_with(""), others[i].name);
		assert_string_equal(start_with(others[i].line), "");
		assert_int_equal(sim_module_cell(&board.module, 0, 0).code, 'x');
		bus->chips[wiring.address] = NULL;
		bus->writes_to[wiring.address] = 0;
	}
}

TEST(a_grove_is_sure_once_its_controller_and_either_light_answer)
{
	for (int version_5 = 0; version_5 < 2; version_5++) {
		struct fakedev_i2c_chip *light = attach(bus, version_5 ? 0x30 : 0x62);

		assert_int_equal(detect(), 1);
		assert_null(config_get(config, "server", "Driver"));

		attach(bus, 0x3e);
		light->read = version_5 ? NULL : answer;
		assert_int_equal(detect(), 2);
		assert_string_equal(config_get(config, "server", "Driver"), "hd44780");
		assert_string_equal(config_get(config, "hd44780", "Port"), "0x3e");
		assert_string_equal(config_get(config, "hd44780", "Backlight"), "yes");
		assert_string_equal(config_get(config, "hd44780", "BacklightPort"),
				    version_5 ? "0x30" : "0x62");
		light->unplugged = true;
		assert_int_equal(detect(), 1);
		assert_null(config_get(config, "server", "Driver"));
		chips[0x3e].unplugged = true;
	}
}

TEST(a_monitors_bus_is_left_alone_and_does_not_hide_that_i2c_is_off)
{
	struct fakedev_i2c *display_port = fakedev_add_i2c(13, 100000);

	attach(bus, 0x3a);
	fakedev_add_file("/sys/class/drm/card1-HDMI-A-1", "", 0);
	fakedev_add_file("/sys/devices/platform/soc/i2c-1", "", 0);
	fakedev_add_link("/sys/class/drm/card1-HDMI-A-1/ddc", "/sys/devices/platform/soc/i2c-1");
	fakedev_add_file("/sys/class/drm/card1-DP-1", "", 0);
	fakedev_add_file("/sys/class/drm/card1-DP-1/i2c-13", "", 0);
	assert_int_equal(detect(), 0);
	assert_int_equal(bus->messages + display_port->messages, 0);
	assert_contains(report, "/dev/i2c-1\n#     skipped, as it leads to a monitor");
	assert_contains(report, "turn I2C on");

	attach(fakedev_add_i2c(11, 100000), 0x27);
	assert_int_equal(detect(), 1);
	assert_lacks(report, "turn I2C on");
}

TEST(a_useless_bus_says_why_and_yields_no_panel)
{
	for (int address = 0; address < (int)COUNT_OF(chips); address++)
		attach(bus, address);
	assert_int_equal(detect(), 0);
	assert_contains(report, "every address answers");

	const int64_t start = clock_now();

	bus->stuck = true;
	assert_int_equal(detect(), 0);
	assert_contains(report, "/dev/i2c-1 is stuck");
	assert_int_equal(clock_now() - start, SECOND); /* one time-out, not one for each address */

	bus->node.open_errno = EACCES;
	assert_int_equal(detect(), 0);
	assert_contains(report, "permission denied: add glyphd's user");

	fakedev_unplug(&bus->node);
	assert_int_equal(detect(), 0);
	assert_contains(report, "none: turn I2C on");
}

TEST(gpio_chips_are_listed_but_no_pin_is_touched_or_enabled)
{
	const struct fakedev_gpio *chip = fakedev_add_gpio(0, "pinctrl-bcm2711");

	assert_int_equal(detect(), 0);
	assert_int_equal(chip->calls, 0);
	assert_null(config_get(config, "server", "Driver"));
#ifdef HAVE_GPIOD
	assert_contains(report,
			"/dev/gpiochip0: pinctrl-bcm2711, 54 lines, the Raspberry Pi's header");
	assert_null(config_get(config, "hd44780", "gpiochip"));
#else
	assert_contains(report, "built without GPIO");
#endif
}

TEST(a_device_name_cannot_leave_its_comment)
{
	fakedev_add_input(3, "Remote\x1b[2J\nDriver=text\\");
	assert_int_equal(detect(), 0);
	assert_contains(report, "#   /dev/input/event3 \"Remote\\x1b[2J\\x0aDriver=text\\");
	assert_null(config_next(config, NULL, "Driver", NULL));
}

TEST(the_kernels_own_panel_comes_first)
{
	attach(bus, 0x27);
	fakedev_add_file("/dev/lcd", "", 0);
	assert_int_equal(detect(), 2);
	assert_string_equal(config_get(config, "server", "Driver"), "charlcd");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_backpack_is_listed_and_configured),
		CASE(each_kind_of_chip_gets_its_section_on_an_smbus_adapter_too),
		CASE(the_likeliest_of_several_wins_and_other_chips_are_not_read),
		CASE(an_mcp_is_known_by_its_registers_and_never_taken_for_a_backpack),
		CASE(a_chip_that_reads_like_a_backpack_is_given_the_line_that_drives_it),
		CASE(a_grove_is_sure_once_its_controller_and_either_light_answer),
		CASE(a_monitors_bus_is_left_alone_and_does_not_hide_that_i2c_is_off),
		CASE(a_useless_bus_says_why_and_yields_no_panel),
		CASE(gpio_chips_are_listed_but_no_pin_is_touched_or_enabled),
		CASE(a_device_name_cannot_leave_its_comment),
		CASE(the_kernels_own_panel_comes_first),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
