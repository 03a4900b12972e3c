/* settings.h: the [hd44780] section. Each bus checks the keys that are its own. */
#ifndef GLYPHD_HD44780_SETTINGS_H
#define GLYPHD_HD44780_SETTINGS_H

#include "drivers/character/charmap.h"
#include "drivers/driver.h"
#include "drivers/hd44780/geometry.h"

enum { NOT_GIVEN = -1 };

/* In key_names, KeyDirect_N comes first, and then KeyMatrix_X_Y column by column. */
enum { DIRECT_KEYS = 5, MATRIX_COLS = 4, MATRIX_ROWS = 8 };
#define KEY_IN_MATRIX(x, y) (DIRECT_KEYS + ((x)-1) * MATRIX_ROWS + (y)-1)

enum lcd_model {
	MODEL_STANDARD,
	MODEL_EXTENDED,
	MODEL_WS0010,
	MODEL_PT6314,
	/* From here on, those of analog.h. */
	MODEL_US2066,
	MODEL_ST7032,
	MODEL_ST7036,
};

enum lcd_supply { SUPPLY_3V3, SUPPLY_5V };
enum segment_pins { SEGMENTS_ALTERNATE, SEGMENTS_SEQUENTIAL };

enum lcd_signal {
	SIGNAL_RS,
	SIGNAL_RW,
	SIGNAL_EN,
	SIGNAL_EN2,
	SIGNAL_BL,
	SIGNAL_D0,
	SIGNAL_D4 = SIGNAL_D0 + 4,
	SIGNAL_D7 = SIGNAL_D0 + 7,
	SIGNAL_COUNT,
};

enum board {
	BOARD_COMMON,
	BOARD_LCM1602,
	BOARD_MJKDZ,
	BOARD_LCDPROC,
	BOARD_ADAFRUIT,
	BOARD_WIDEHK,
	BOARD_JEELABS,
	BOARD_ELECFREAKS,
	BOARD_MLT,
	BOARD_PIPLATE,
};

/* The ways to switch the light, which can be combined. */
enum light_switch { LIGHT_EXTERNAL = 1 << 0, LIGHT_INTERNAL = 1 << 1, LIGHT_COMMANDS = 1 << 2 };

enum light_color { LIGHT_RED = 1 << 0, LIGHT_GREEN = 1 << 1, LIGHT_BLUE = 1 << 2 };

/* A number that has no default is NOT_GIVEN, and such a string is NULL. */
struct lcd_settings {
	const struct config *config;
	const char *section;

	int module;
	const char *vspan;
	struct geometry geometry;

	int model; /* enum lcd_model */
	bool extended_mode;
	int line_address, font_bank;
	int supply, segment_pins; /* enum lcd_supply, enum segment_pins */
	int contrast;
	int charmap;
	bool last_line;
	int delay_mult;
	int64_t refresh, keep_alive;
	bool read_back;
	int64_t power_up_time; /* of the model, until it listens */

	int light_switches; /* enum light_switch */
	int light_color;    /* enum light_color */
	int brightness, off_brightness;
	const char *light_device;
	const char *light_on_text, *light_off_text;
	uint32_t light_on_commands, light_off_commands;

	const char *connection_type;
	const char *device, *speed;
	int port, light_port;
	int wiring;
	int masks[SIGNAL_COUNT];
	bool light_invert;
	bool batch;
	const char *gpiochip;
	const char *pins[SIGNAL_COUNT];
	bool busy_flag;

	bool keypad;
	const char *key_names[DIRECT_KEYS + MATRIX_COLS * MATRIX_ROWS];
};

extern const struct setting lcd_settings_table[];
/* The values of Module and of Wiring. */
extern const struct choice module_names[], wiring_names[];

int lcd_settings_read(struct lcd_settings *settings, const struct config *config,
		      const char *section, struct error *err);
/* Its last two steps, which need the model. */
int lcd_settings_read_geometry(struct lcd_settings *settings, struct error *err);
int lcd_settings_read_light(struct lcd_settings *settings, struct error *err);

bool lcd_settings_given(const struct lcd_settings *settings, const char *key);
/* The controller's name, for people. */
const char *lcd_settings_chip(const struct lcd_settings *settings);
/* From CharMap, or else the ROM that the model usually has. */
struct charmap lcd_settings_charmap(const struct lcd_settings *settings);
/* Whether the light has a pin or a chip of its own; `usually` if the file does not say. */
bool lcd_settings_external_light(const struct lcd_settings *settings, bool usually);
/* Such as "RS". */
const char *lcd_signal_name(enum lcd_signal signal);
/* The keys that fill masks[signal] and pins[signal]. */
const char *lcd_settings_mask_key(enum lcd_signal signal);
const char *lcd_settings_pin_key(enum lcd_signal signal);

/* Like error_set(), for a mistake in one key. */
#define lcd_settings_fail(settings, key, err, ...) \
	config_fail((settings)->config, (settings)->section, key, err, __VA_ARGS__)
/* Names both keys. Returns -1. */
int lcd_settings_clash(const struct lcd_settings *settings, const char *key, const char *other_key,
		       const char *pin, struct error *err);
#define lcd_settings_warn(settings, key, ...) \
	config_warn((settings)->config, (settings)->section, key, __VA_ARGS__)

#endif
