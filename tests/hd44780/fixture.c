#include "tests/hd44780/fixture.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/utf8.h"
#include "drivers/font/font.h"
#include "drivers/font/rom.h"

#define WIRING(...) (&(const struct sim_wiring){ __VA_ARGS__ })
#define BACKPACK "ConnectionType=i2c\nDevice=/dev/i2c-1\nBacklight=yes\n"
#define GPIO4                                                                       \
	"ConnectionType=gpiod\ngpiochip=/dev/gpiochip0\nBacklight=yes\npin_BL=17\n" \
	"pin_RS=7\npin_EN=8\npin_EN2=22\npin_D4=25\npin_D5=24\npin_D6=23\npin_D7=GPIO18\n"
#define GPIO8 GPIO4 "pin_D0=5\npin_D1=6\npin_D2=12\npin_D3=13\n"
#define GPIO_PINS \
	SIM_GPIO, .rs = 7, .e1 = 8, .e2 = 22, .light = 17, .data = { 18, 23, 24, 25, 13, 12, 6, 5 }
#define COMMON_PINS SIM_PCF8574, 0x27, .rs = 0, .e1 = 2, .light = 3, .data = { 7, 6, 5, 4 }
#define LCDPROC_PINS                                                                       \
	0x20, .rs = 4, .rw = 5, .e1 = 6, .e2 = SIM_NONE, .light = 7, .lit_when_low = true, \
	      .data = { 3, 2, 1, 0 }

const struct board_config on_pcf8574 = {
	"PCF8574", &sim_common_backpack,
	BACKPACK "Port=0x27\nBacklightInvert=yes\ni2c_line_RS=0x01\ni2c_line_RW=0x02\n"
		 "i2c_line_EN=0x04\ni2c_line_BL=0x08\ni2c_line_D4=0x10\ni2c_line_D5=0x20\n"
		 "i2c_line_D6=0x40\ni2c_line_D7=0x80\n"
};
const struct board_config on_pcf8574_write_only = {
	"PCF8574, R/W grounded", WIRING(COMMON_PINS, .rw = SIM_NONE, .e2 = SIM_NONE),
	BACKPACK "Port=0x27\nWiring=common\ni2c_line_RW=0\n"
};
const struct board_config on_pcf8574_two_enables = {
	"PCF8574, two enables", WIRING(COMMON_PINS, .rw = SIM_NONE, .e2 = 1),
	BACKPACK "Port=0x27\nWiring=common\ni2c_line_RW=0\ni2c_line_EN2=0x02\n"
};
const struct board_config on_mjkdz = { "mjkdz",
				       WIRING(SIM_PCF8574, 0x20, .rs = 6, .rw = 5, .e1 = 4,
					      .e2 = SIM_NONE, .light = 7, .lit_when_low = true,
					      .data = { 3, 2, 1, 0 }),
				       BACKPACK "Port=0x20\nWiring=mjkdz\n" };
const struct board_config on_lcdproc_pins = { "LCDd's default pins",
					      WIRING(SIM_PCF8574, LCDPROC_PINS),
					      BACKPACK "Port=0x20\ni2c_line_RS=0x10\n" };
const struct board_config on_pca9554 = { "PCA9554", WIRING(SIM_PCA9554, LCDPROC_PINS),
					 BACKPACK "Port=0xa0\n" };
const struct board_config on_mcp23008 = { "MCP23008",
					  WIRING(SIM_MCP23008, 0x20, .rs = 1, .rw = SIM_NONE,
						 .e1 = 2, .e2 = SIM_NONE, .light = 7,
						 .data = { 6, 5, 4, 3 }),
					  "ConnectionType=mcp23008\n" };
const struct board_config on_piplate = { "Adafruit plate",
					 WIRING(SIM_MCP23017, 0x20, .rs = 15, .rw = 14, .e1 = 13,
						.e2 = SIM_NONE, .data = { 9, 10, 11, 12 }),
					 "ConnectionType=piplate\n" };
const struct board_config on_piplate_clone = {
	"clone of the plate",
	WIRING(SIM_MCP23017, 0x20, .rs = 15, .rw = 14, .e1 = 13, .e2 = SIM_NONE, .light = 5,
	       .lit_when_low = true, .data = { 9, 10, 11, 12 }),
	"ConnectionType=piplate\n"
};
const struct board_config on_grove = { "Grove", WIRING(SIM_AIP31068, 0x3e, .light_address = 0x62),
				       "ConnectionType=aip31068\nBacklight=yes\n" };
const struct board_config on_grove_v5 = { "Grove 5",
					  WIRING(SIM_AIP31068, 0x3e, .light_address = 0x30),
					  "ConnectionType=aip31068\nBacklight=yes\n" };
const struct board_config on_gpio4 = { "GPIO, 4 bits", WIRING(GPIO_PINS, .rw = SIM_NONE), GPIO4 };
const struct board_config on_gpio8 = { "GPIO, 8 bits",
				       WIRING(GPIO_PINS, .rw = 27, .eight_bits = true),
				       GPIO8 "pin_RW=27\n" };
const struct board_config on_gpio4_busy_flag = { "GPIO, 4 bits, busy flag",
						 WIRING(GPIO_PINS, .rw = 27),
						 GPIO4 "pin_RW=27\nBusyFlag=yes\n" };
const struct board_config on_gpio8_busy_flag = { "GPIO, 8 bits, busy flag",
						 WIRING(GPIO_PINS, .rw = 27, .eight_bits = true),
						 GPIO8 "pin_RW=27\nBusyFlag=yes\n" };

const struct board_config *const every_board_config[] = {
	&on_pcf8574,
	&on_pcf8574_write_only,
	&on_mjkdz,
	&on_lcdproc_pins,
	&on_pca9554,
	&on_mcp23008,
	&on_piplate,
	&on_piplate_clone,
	&on_grove,
	&on_grove_v5,
#ifdef HAVE_GPIOD
	&on_gpio4,
	&on_gpio8,
	&on_gpio4_busy_flag,
	&on_gpio8_busy_flag,
#endif
	NULL,
};

const struct sim_module_type module_16x2 = { .cols = 16, .rows = 2 };
const struct sim_module_type module_20x4 = { .cols = 20, .rows = 4 };
const struct sim_module_type module_40x4 = { .cols = 40, .rows = 4, .controllers = 2 };

void fixture_wire(struct fixture *fixture, const struct board_config *config,
		  struct sim_module_type type)
{
	struct sim_board *board = &fixture->board;

	fakedev_start();
	test_log_start();
	fixture->config = config;
	fixture->module = &board->module;
	fixture->i2c = fakedev_add_i2c(1, 100000);
	fixture->gpio = fakedev_add_gpio(0, "pinctrl-bcm2711");
	sim_board_init(board, *config->wiring, type);
	if (board->wiring.kind == SIM_GPIO)
		fixture->gpio->device = &board->gpio;
	else
		fakedev_i2c_attach(fixture->i2c, &board->i2c);
	if (board->wiring.light_address)
		fakedev_i2c_attach(fixture->i2c, &board->light_i2c);
}

static void expect_success(const struct fixture *fixture, int result)
{
	if (result < 0)
		fail_msg("%s: %s", fixture->config->name, fixture->host.err.text);
}

void fixture_load(struct fixture *fixture, const char *keys)
{
	const struct sim_module_type *type = &fixture->module->type;
	char *text = xasprintf("[hd44780]\n%s\n%sSize=%dx%d\n", keys, fixture->config->keys,
			       type->cols, type->rows);

	expect_success(fixture, fake_host_create(&fixture->host, &hd44780_driver, text));
	free(text);
	expect_success(fixture, fake_host_open(&fixture->host));
}

void fixture_start(struct fixture *fixture, const struct board_config *config,
		   struct sim_module_type type, const char *keys)
{
	fixture_wire(fixture, config, type);
	fixture_load(fixture, keys);
}

void fixture_stop(struct fixture *fixture)
{
	fake_host_destroy(&fixture->host);
	assert_int_equal(fakedev_stop(), 0);
}

void fixture_draw(struct fixture *fixture, const struct frame *frame)
{
	expect_success(fixture, fake_host_draw(&fixture->host, frame));
}

void fixture_draw_text(struct fixture *fixture, const char *text)
{
	expect_success(fixture, fake_host_draw_text(&fixture->host, text));
}

void fixture_draw_lit(struct fixture *fixture, bool lit)
{
	const struct sim_module_type *type = &fixture->module->type;
	struct frame *frame = test_frame(type->cols, type->rows, "a\nb");

	frame->backlight = lit;
	fixture_draw(fixture, frame);
	free(frame);
}

void fixture_run(struct fixture *fixture, int64_t duration)
{
	expect_success(fixture, fake_host_run(&fixture->host, duration));
}

static void count_down_to_loss(const struct sim_module *module, void *context)
{
	struct fixture *fixture = context;

	(void)module;
	if (--fixture->writes_until_loss == 0)
		fixture->module->pulses_to_lose = 1;
}

void fixture_lose_a_pulse_after(struct fixture *fixture, int writes)
{
	fixture->writes_until_loss = writes;
	fixture->module->observer = count_down_to_loss;
	fixture->module->context = fixture;
}

static uint32_t character_of(struct sim_cell cell)
{
	if (cell.code != SIM_GLYPH)
		return cell.code == SIM_BLANK ? ' ' : rom_character(ROM_A00, (uint8_t)cell.code);
	for (uint32_t ch = ' '; ch < 0x2600; ch++) {
		if (font_glyph(ch) && memcmp(font_glyph(ch), cell.dots, CELL_HEIGHT) == 0)
			return ch;
	}
	return U'◇';
}

const char *fixture_glass(struct fixture *fixture)
{
	const struct sim_module *module = fixture->module;
	char *glass = fixture->glass;
	size_t length = 0;

	for (int row = 0; row < module->type.rows; row++) {
		for (int col = 0; col < module->type.cols; col++) {
			const uint32_t ch = character_of(sim_module_cell(module, col, row));

			length += utf8_encode(&glass[length], ch ? ch : UTF8_REPLACEMENT);
		}
		while (length > 0 && glass[length - 1] == ' ')
			length--;
		glass[length++] = '\n';
	}
	while (length > 0 && glass[length - 1] == '\n')
		length--;
	glass[length] = '\0';
	return glass;
}

bool fixture_cell_is(struct sim_cell shown, const struct cell *cell)
{
	if (cell->flags & CELL_BITMAP)
		return shown.code == SIM_GLYPH && memcmp(shown.dots, cell->dots, CELL_HEIGHT) == 0;
	return shown.code >= 0 && rom_character(ROM_A00, (uint8_t)shown.code) == cell->ch;
}

bool fixture_shows(const struct fixture *fixture, const struct frame *frame)
{
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			const struct sim_cell shown = sim_module_cell(fixture->module, col, row);
			const bool here = col == frame->cursor.col && row == frame->cursor.row;
			const enum cursor_style style = here ? frame->cursor.style : CURSOR_OFF;

			if (!fixture_cell_is(shown, frame_cell(frame, col, row)) ||
			    shown.underline != (style == CURSOR_UNDERLINE) ||
			    shown.blink != (style == CURSOR_BLOCK))
				return false;
		}
	}
	return true;
}

void fixture_expect(struct fixture *fixture, const struct frame *frame)
{
	if (!fixture_shows(fixture, frame))
		fail_msg("%s, %dx%d: the glass or its cursor is wrong:\n%s", fixture->config->name,
			 frame->cols, frame->rows, fixture_glass(fixture));
}

void fixture_expect_clean_timing(const struct fixture *fixture)
{
	const char *breach = sim_module_breach(fixture->module);

	if (breach)
		fail_msg("%s: breach of timing: %s", fixture->config->name, breach);
	assert_int_equal(fixture->module->chips[0].stray_writes, 0);
	assert_int_equal(fixture->module->chips[1].stray_writes, 0);
}

struct cell picture_cell(unsigned number)
{
	struct cell cell = { .ch = '#', .flags = CELL_BITMAP };

	for (unsigned row = 0; row < CELL_HEIGHT; row++)
		cell.dots[row] = (uint8_t)((row % 2 ? number / 32 + number : number) + row) % 32;
	return cell;
}

struct frame *random_frame(const struct fixture *fixture, uint64_t *seed, unsigned pictures)
{
	const struct sim_module_type *type = &fixture->module->type;
	struct frame *frame = frame_new(type->cols, type->rows);
	const unsigned first = test_random(seed, 12);

	for (int i = 0; i < frame->cols * frame->rows; i++) {
		if (pictures && test_random(seed, 3) == 0)
			frame->cells[i] = picture_cell(first + test_random(seed, pictures));
		else
			frame->cells[i].ch = 'a' + test_random(seed, 26);
	}
	frame->cursor = (struct cursor){ (enum cursor_style)test_random(seed, 3),
					 (int)test_random(seed, (uint32_t)frame->cols),
					 (int)test_random(seed, (uint32_t)frame->rows) };
	return frame;
}
