#include "drivers/hd44780/settings.h"

#include <stdio.h>
#include <string.h>

enum { DAY = 24 * 60 * 60 };

const struct choice wiring_names[] = {
	{ "common", BOARD_COMMON },	{ "ywrobot", BOARD_COMMON },
	{ "lcm1602", BOARD_LCM1602 },	{ "mjkdz", BOARD_MJKDZ },
	{ "lcdproc", BOARD_LCDPROC },	{ "lcdxio", BOARD_LCDPROC },
	{ "adafruit", BOARD_ADAFRUIT }, { "widehk", BOARD_WIDEHK },
	{ "jeelabs", BOARD_JEELABS },	{ "elecfreaks", BOARD_ELECFREAKS },
	{ "mlt", BOARD_MLT },		{ NULL, 0 },
};

static const struct choice models[] = {
	{ "standard", MODEL_STANDARD },
	{ "default", MODEL_STANDARD },
	{ "ks0073", MODEL_EXTENDED },
	{ "extended", MODEL_EXTENDED },
	{ "hd66710", MODEL_EXTENDED },
	{ "winstar_oled", MODEL_WS0010 },
	{ "weh00xxyya", MODEL_WS0010 },
	{ "pt6314_vfd", MODEL_PT6314 },
	{ "us2066", MODEL_US2066 },
	{ "ssd1311", MODEL_US2066 },
	{ "st7032", MODEL_ST7032 },
	{ "st7036", MODEL_ST7036 },
	{ NULL, 0 },
};

static const struct choice supplies[] = { { "3.3", SUPPLY_3V3 }, { "5", SUPPLY_5V }, { NULL, 0 } };

static const struct choice segment_orders[] = {
	{ "alternate", SEGMENTS_ALTERNATE },
	{ "sequential", SEGMENTS_SEQUENTIAL },
	{ NULL, 0 },
};

static const struct choice colors[] = {
	{ "white", LIGHT_RED | LIGHT_GREEN | LIGHT_BLUE },
	{ "red", LIGHT_RED },
	{ "green", LIGHT_GREEN },
	{ "blue", LIGHT_BLUE },
	{ "yellow", LIGHT_RED | LIGHT_GREEN },
	{ "cyan", LIGHT_GREEN | LIGHT_BLUE },
	{ "magenta", LIGHT_RED | LIGHT_BLUE },
	{ NULL, 0 },
};

#define OWN(key, type, field) SETTING(key, type, struct lcd_settings, field)
#define MASK(name, signal) OWN("i2c_line_" name, INT, masks[signal]), .max = 0xff
#define PIN(name, signal) OWN("pin_" name, STRING, pins[signal])

const struct setting lcd_settings_table[] = {
	{ OWN("ConnectionType", STRING, connection_type) },
	{ OWN("Module", CHOICE, module), .choices = module_names },
	{ OWN("Size", SIZE, geometry.size), .preset = "20x4" },
	{ OWN("vspan", STRING, vspan) },
	{ OWN("SplitRow", LENIENT_BOOL, geometry.split_row), .preset = "yes" },
	{ OWN("CharMap", LENIENT_CHOICE, charmap), .choices = charmap_names },
	{ OWN("Lastline", LENIENT_BOOL, last_line), .preset = "yes" },
	{ OWN("Model", CHOICE, model), .choices = models, .preset = "standard" },
	{ OWN("ExtendedMode", BOOL, extended_mode), .preset = "no" },
	{ OWN("LineAddress", INT, line_address), .min = 1, .max = 0x40, .preset = "0x20" },
	{ OWN("FontBank", LENIENT_INT, font_bank), .max = 3, .preset = "0" },
	{ OWN("Contrast", LENIENT_INT, contrast), .max = 1000 },
	{ OWN("Supply", CHOICE, supply), .choices = supplies, .preset = "3.3" },
	{ OWN("SegmentPins", CHOICE, segment_pins), .choices = segment_orders,
	  .preset = "alternate" },
	{ OWN("DelayMult", LENIENT_INT, delay_mult), .max = 100, .preset = "1" },
	{ OWN("RefreshDisplay", LENIENT_SECONDS, refresh), .max = DAY, .preset = "10" },
	{ OWN("ReadBack", BOOL, read_back), .preset = "yes" },
	{ OWN("KeepAliveDisplay", LENIENT_SECONDS, keep_alive), .max = DAY, .preset = "0" },

	{ .key = "Backlight", .type = SETTING_LIST },
	{ OWN("BacklightInvert", BOOL, light_invert) },
	{ OWN("BacklightColor", LENIENT_CHOICE, light_color), .choices = colors,
	  .preset = "white" },
	{ OWN("BacklightPort", INT, light_port), .min = 0x08, .max = 0x77 },
	{ OWN("BacklightDevice", STRING, light_device) },
	{ OWN("BacklightCmdOn", STRING, light_on_text), .preset = "0" },
	{ OWN("BacklightCmdOff", STRING, light_off_text), .preset = "0" },
	{ OWN("Brightness", LENIENT_INT, brightness), .max = 1000, .preset = "800" },
	{ OWN("OffBrightness", LENIENT_INT, off_brightness), .max = 1000, .preset = "0" },

	{ OWN("Device", STRING, device) },
	{ OWN("Speed", STRING, speed), .preset = "0" },
	{ OWN("Port", INT, port), .max = 0xffff },
	{ OWN("Wiring", CHOICE, wiring), .choices = wiring_names },
	{ MASK("RS", SIGNAL_RS) },
	{ MASK("RW", SIGNAL_RW) },
	{ MASK("EN", SIGNAL_EN) },
	{ MASK("EN2", SIGNAL_EN2) },
	{ MASK("BL", SIGNAL_BL) },
	{ MASK("D4", SIGNAL_D4) },
	{ MASK("D5", SIGNAL_D4 + 1) },
	{ MASK("D6", SIGNAL_D4 + 2) },
	{ MASK("D7", SIGNAL_D7) },
	{ OWN("i2c_batch", BOOL, batch), .preset = "yes" },

	{ OWN("gpiochip", STRING, gpiochip) },
	{ PIN("RS", SIGNAL_RS) },
	{ PIN("RW", SIGNAL_RW) },
	{ PIN("EN", SIGNAL_EN) },
	{ PIN("EN2", SIGNAL_EN2) },
	{ PIN("BL", SIGNAL_BL) },
	{ PIN("D0", SIGNAL_D0) },
	{ PIN("D1", SIGNAL_D0 + 1) },
	{ PIN("D2", SIGNAL_D0 + 2) },
	{ PIN("D3", SIGNAL_D0 + 3) },
	{ PIN("D4", SIGNAL_D4) },
	{ PIN("D5", SIGNAL_D4 + 1) },
	{ PIN("D6", SIGNAL_D4 + 2) },
	{ PIN("D7", SIGNAL_D7) },
	{ OWN("BusyFlag", BOOL, busy_flag), .preset = "no" },

	{ OWN("Keypad", BOOL, keypad), .preset = "no" },
	{ OWN("KeyDirect_1", STRING, key_names[0]), .preset = "Enter" },
	{ OWN("KeyDirect_2", STRING, key_names[1]), .preset = "Up" },
	{ OWN("KeyDirect_3", STRING, key_names[2]), .preset = "Down" },
	{ OWN("KeyDirect_4", STRING, key_names[3]), .preset = "Left" },
	{ OWN("KeyDirect_5", STRING, key_names[4]), .preset = "Escape" },
	{ .key = "KeyMatrix_*", .type = SETTING_LIST },

	{ .key = "DelayBus", .type = SETTING_UNUSED },
	{ .key = "OutputPort", .type = SETTING_UNUSED },
	{ .key = NULL },
};

static const char *key_at(size_t offset)
{
	const struct setting *setting = lcd_settings_table;

	while (setting->key && setting->offset != offset)
		setting++;
	return setting->key;
}

const char *lcd_settings_mask_key(enum lcd_signal signal)
{
	return key_at(offsetof(struct lcd_settings, masks) + signal * sizeof(int));
}

const char *lcd_settings_pin_key(enum lcd_signal signal)
{
	return key_at(offsetof(struct lcd_settings, pins) + signal * sizeof(const char *));
}

const char *lcd_signal_name(enum lcd_signal signal)
{
	return lcd_settings_pin_key(signal) + strlen("pin_");
}

bool lcd_settings_given(const struct lcd_settings *settings, const char *key)
{
	return config_get(settings->config, settings->section, key) != NULL;
}

int lcd_settings_clash(const struct lcd_settings *settings, const char *key, const char *other_key,
		       const char *pin, struct error *err)
{
	const bool swap = !lcd_settings_given(settings, key);
	const char *other = swap ? key : other_key;

	return lcd_settings_fail(settings, swap ? other_key : key, err,
				 "%.40s is also %s%s; each signal needs a pin of its own", pin,
				 lcd_settings_given(settings, other) ? "" : "the default of ",
				 other);
}

const char *lcd_settings_chip(const struct lcd_settings *settings)
{
	static const char *const names[] = {
		[MODEL_US2066] = "US2066", [MODEL_ST7032] = "ST7032", [MODEL_ST7036] = "ST7036"
	};

	return settings->model >= MODEL_US2066 ? names[settings->model] : "HD44780";
}

struct charmap lcd_settings_charmap(const struct lcd_settings *settings)
{
	static const enum charmap_id ws0010_banks[] = { CHARMAP_A00, CHARMAP_WESTERN,
							CHARMAP_CYRILLIC, CHARMAP_WESTERN };
	struct charmap charmap = { .id = CHARMAP_A00,
				   .glyph_width = CELL_WIDTH,
				   .no_last_line = !settings->last_line };

	if (settings->charmap != NOT_GIVEN)
		charmap.id = (enum charmap_id)settings->charmap;
	else if (settings->model == MODEL_WS0010)
		charmap.id = ws0010_banks[settings->font_bank];
	else if (settings->model == MODEL_EXTENDED)
		charmap.id = CHARMAP_KS0073;
	else if (settings->model == MODEL_US2066 && settings->font_bank == 0)
		charmap.id = CHARMAP_CRYSTALFONTZ;
	else if (settings->model >= MODEL_US2066)
		charmap.id = CHARMAP_WESTERN;
	return charmap;
}

/* LCDd's defaults are those of a telephone's keypad. */
static void read_key_matrix(struct lcd_settings *settings)
{
	static const char *const usual[MATRIX_COLS][MATRIX_ROWS] = {
		{ "1", "4", "7", "*" },
		{ "2", "5", "8", "0" },
		{ "3", "6", "9", "#" },
		{ "A", "B", "C", "D" },
	};

	for (int x = 1; x <= MATRIX_COLS; x++) {
		for (int y = 1; y <= MATRIX_ROWS; y++) {
			char key[40];

			snprintf(key, sizeof(key), "KeyMatrix_%d_%d", x, y);

			const char *name = config_get(settings->config, settings->section, key);

			name = name ? name : usual[x - 1][y - 1];
			settings->key_names[KEY_IN_MATRIX(x, y)] = name ? name : "";
		}
	}
}

/* A module that speaks I2C itself has its chip for a ConnectionType. */
static int read_model(struct lcd_settings *settings, struct error *err)
{
	int implied;

	if (settings->connection_type &&
	    parse_choice(settings->connection_type, models, &implied) && implied >= MODEL_US2066) {
		if (settings->model != MODEL_STANDARD && settings->model != implied)
			return lcd_settings_fail(
				settings, "Model", err,
				"ConnectionType=%s names another chip; remove this key",
				settings->connection_type);
		settings->model = implied;
	}
	if (settings->extended_mode && settings->model >= MODEL_WS0010)
		return lcd_settings_fail(settings, "ExtendedMode", err, "Model=%s has no such mode",
					 choice_name(models, settings->model));
	if (settings->extended_mode)
		settings->model = MODEL_EXTENDED;
	if (settings->model == MODEL_US2066 && settings->font_bank > 2) {
		settings->font_bank = 0;
		if (config_fall_back(settings->config, settings->section, "FontBank", "0", err,
				     "a US2066 has 0, 1 and 2, for its ROMs A, B and C") < 0)
			return -1;
	}
	settings->power_up_time = (settings->model == MODEL_WS0010 ? 500 : 50) * MILLISECOND;
	return 0;
}

/* LCDd's example file has a parallel and a serial port here, which stay in when people edit it. */
static void forget_example_ports(struct lcd_settings *settings)
{
	if (settings->port == 0x378)
		settings->port = NOT_GIVEN;
	if (settings->device && strcmp(settings->device, "/dev/ttyS0") == 0)
		settings->device = NULL;
}

int lcd_settings_read(struct lcd_settings *settings, const struct config *config,
		      const char *section, struct error *err)
{
	*settings = (struct lcd_settings){ .config = config,
					   .section = section,
					   .module = NOT_GIVEN,
					   .charmap = NOT_GIVEN,
					   .contrast = NOT_GIVEN,
					   .port = NOT_GIVEN,
					   .light_port = NOT_GIVEN,
					   .wiring = NOT_GIVEN };
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		settings->masks[signal] = NOT_GIVEN;
	if (config_read(config, section, lcd_settings_table, settings, err) < 0)
		return -1;

	forget_example_ports(settings);
	/* LCDd takes 0 to mean no waits, which only a slow port could afford. */
	if (settings->delay_mult == 0)
		settings->delay_mult = 1;
	/* A repair pass rewrites the corner cell too, which is all that a keep-alive does. */
	if (settings->keep_alive &&
	    (!settings->refresh || settings->keep_alive < settings->refresh))
		settings->refresh = settings->keep_alive;
	read_key_matrix(settings);
	if (read_model(settings, err) < 0 || lcd_settings_read_geometry(settings, err) < 0)
		return -1;
	return lcd_settings_read_light(settings, err);
}
