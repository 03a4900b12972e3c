#include "drivers/io/detect_i2c.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/util.h"
#include "drivers/io/i2c_chip.h"

/* A read can hang the controllers that speak I2C themselves, so this one only gets its address. */
enum { NATIVE_ADDRESS = 0x3e, OLED_IS_OFF = 0x40 };

struct guess {
	int first, last; /* addresses */
	const char *what;
	const char *driver;
	const char *settings;
	enum i2c_chip reads_like; /* CHIP_UNKNOWN for anything */
	uint8_t oled_status;	  /* if not 0, what it must read */
	bool is_light;		  /* of a panel at NATIVE_ADDRESS, without which it is not sure */
	bool sure;
};

#define BACKPACK "hd44780", "ConnectionType=i2c\n" DETECT_SIZE_LINES
#define BACKPACK_OR(others)                                                                        \
	"hd44780", "# Reading cannot rule out a rarer chip. If glyphd names one when it starts,\n" \
		   "# change a line: " others ".\nConnectionType=i2c\n" DETECT_SIZE_LINES
#define OLED(model)                                                                       \
	"ssd1306", "# Most 1.3 inch panels are sh1106, and most 0.91 inch ones 128x32.\n" \
		   "Model=" model "\nPixels=128x64\n"
#define GROVE(light) \
	"hd44780", "ConnectionType=aip31068\nBacklight=yes\nBacklightPort=" light "\nSize=16x2\n"

/*
 * Likeliest first. An expander may as well switch relays as drive a panel, so one is sure only at
 * an address that backpacks ship with.
 */
static const struct guess guesses[] = {
	{ 0x27, 0x27, "a PCF8574 backpack, or a rarer chip",
	  BACKPACK_OR("Port=0xa7 for a PCA9554, ConnectionType=mcp23008 for an MCP23008"),
	  CHIP_STEADY, .sure = true },
	{ 0x3f, 0x3f, "a PCF8574A backpack, or a rarer chip",
	  BACKPACK_OR("Port=0xbf for a PCA9554"), CHIP_STEADY, .sure = true },
	{ 0x3c, 0x3d, "an SSD1306 OLED", OLED("ssd1306"), CHIP_STEADY, 0x03, .sure = true },
	{ 0x3c, 0x3d, "an SSD1306 OLED", OLED("ssd1306"), CHIP_STEADY, 0x06, .sure = true },
	{ 0x3c, 0x3d, "an SH1106 OLED", OLED("sh1106"), CHIP_STEADY, 0x08, .sure = true },
	{ 0x62, 0x62, "the light of a Grove RGB panel", GROVE("0x62"), .is_light = true },
	{ 0x30, 0x30, "the light of a Grove RGB panel, version 5", GROVE("0x30"),
	  .is_light = true },
	{ 0x20, 0x27, "an Adafruit plate, as it reads like an MCP23017", "hd44780",
	  "ConnectionType=piplate\nKeypad=yes\nSize=16x2\n", .reads_like = CHIP_MCP23017 },
	{ 0x20, 0x27, "a backpack, as it reads like an MCP23008", "hd44780",
	  "ConnectionType=mcp23008\nWiring=adafruit\n" DETECT_SIZE_LINES,
	  .reads_like = CHIP_MCP23008 },
	{ 0x3c, 0x3d, "an SSD1306 or SH1106 OLED", OLED("ssd1306"), .sure = false },
	{ 0x20, 0x27, "a PCF8574 backpack, or another expander", BACKPACK, .sure = false },
	{ NATIVE_ADDRESS, NATIVE_ADDRESS, "a module that speaks I2C itself", "hd44780",
	  "# For an ST7032 say st7032, and for a PCF8574A backpack say i2c.\n"
	  "ConnectionType=aip31068\nSize=16x2\n",
	  .sure = false },
	{ 0x38, 0x3f, "a PCF8574A backpack, or a sensor", BACKPACK, .sure = false },
};

struct answer {
	const struct guess *guess; /* NULL if a kernel driver has the address */
	int address;
	bool sure;
};

struct scan {
	FILE *out;
	struct i2c_findings findings;
	const struct guess *best;
};

static const struct guess *best_guess(int address, enum i2c_chip chip, uint8_t byte)
{
	for (const struct guess *guess = guesses; guess < guesses + COUNT_OF(guesses); guess++) {
		if (address >= guess->first && address <= guess->last &&
		    (guess->reads_like == CHIP_UNKNOWN || guess->reads_like == chip) &&
		    (!guess->oled_status || guess->oled_status == (byte & ~OLED_IS_OFF)))
			return guess;
	}
	return NULL;
}

/* Returns whether a chip answers, or -1 if the bus is of no use. */
static int ask(struct i2c *i2c, bool has_native, struct answer *answer, struct error *err)
{
	const struct guess *guess = best_guess(answer->address, CHIP_UNKNOWN, 0);
	enum i2c_chip chip;
	uint8_t byte;

	if (i2c_set_address(i2c, answer->address, err) < 0)
		return 1;
	answer->guess = guess;
	if (answer->address == NATIVE_ADDRESS)
		return has_native;
	answer->sure = guess->is_light && has_native;
	if (i2c_read(i2c, &byte, err) < 0)
		return i2c_unanswered(i2c) ? answer->sure && i2c_acknowledges(i2c) : -1;
	if (!guess->is_light && i2c_chip_by_reading(i2c, &chip, &byte, err) == 0) {
		answer->guess = best_guess(answer->address, chip, byte);
		answer->sure = answer->guess->sure;
	}
	return 1;
}

/* Returns how many addresses answered, or -1. */
static int ask_bus(struct i2c *i2c, struct answer *answers, struct error *err)
{
	bool has_native = false;
	int count = 0;
	int silent = 0;

	for (int address = I2C_FIRST_ADDRESS; address <= I2C_LAST_ADDRESS; address++) {
		const struct guess *guess = best_guess(address, CHIP_UNKNOWN, 0);

		if (!guess)
			continue;
		if (guess->is_light && !has_native)
			has_native = i2c_set_address(i2c, NATIVE_ADDRESS, err) == 0 &&
				     i2c_acknowledges(i2c);
		answers[count] = (struct answer){ .address = address };

		const int answered = ask(i2c, has_native, &answers[count], err);

		if (answered < 0)
			return -1;
		count += answered;
		silent += !answered && address != NATIVE_ADDRESS;
	}
	if (silent == 0)
		return error_set(err,
				 "every address answers: SDA is held low, or this is a video port");
	return count;
}

static void note_answer(struct scan *scan, const char *path, const struct answer *answer)
{
	struct i2c_findings *findings = &scan->findings;
	const struct guess *guess = answer->guess;

	if (!guess) {
		fprintf(scan->out, "#     0x%02x: in use by a kernel driver\n", answer->address);
		return;
	}
	fprintf(scan->out, "#     0x%02x: %s %s\n", answer->address,
		answer->sure ? "answers as" : "may be", guess->what);
	findings->panels++;
	if (scan->best && (findings->sure == answer->sure ? scan->best <= guess : findings->sure))
		return;
	scan->best = guess;
	findings->sure = answer->sure;
	free(findings->config);
	findings->config = xasprintf(
		"%sDriver=%s\n\n[%s]\nDevice=%s\nPort=0x%02x\n%s",
		answer->sure ? "[server]\n"
			     : "# This is a guess. If it is your panel, take the # off Driver.\n"
			       "[server]\n#",
		guess->driver, guess->driver, path,
		guess->is_light ? NATIVE_ADDRESS : answer->address, guess->settings);
}

static void scan_bus(struct scan *scan, const char *path)
{
	/* No kernel driver claims the general call address, and it is never put on the bus. */
	struct i2c *i2c = i2c_new(path, 0, NULL);
	struct answer answers[I2C_LAST_ADDRESS];
	struct error err;
	const int count = i2c_open(i2c, &err) < 0 ? -1 : ask_bus(i2c, answers, &err);

	if (i2c_clock_hz(i2c))
		fprintf(scan->out, " at %d kHz", i2c_clock_hz(i2c) / 1000);
	fputc('\n', scan->out);
	if (count <= 0)
		fprintf(scan->out, "#     %s\n", count < 0 ? err.text : "no panel answers");
	for (int i = 0; i < count; i++)
		note_answer(scan, path, &answers[i]);
	i2c_free(i2c);
}

/* A connector links to its DDC bus, or on DisplayPort has the bus in its own folder. */
static bool leads_to_monitor(const char *path)
{
	static const struct device_kind connectors = { .folder = "/sys/class/drm",
						       .prefix = "card" };
	char **folders = device_list(&connectors);
	char target[PATH_MAX];
	bool found = false;

	for (char **folder = folders; *folder && !found; folder++) {
		char *link = xasprintf("%s/ddc", *folder);
		char *own = xasprintf("%s/%s", *folder, basename(path));

		found = (realpath(link, target) && strcmp(basename(target), basename(path)) == 0) ||
			access(own, F_OK) == 0;
		free(own);
		free(link);
	}
	device_list_free(folders);
	return found;
}

struct i2c_findings detect_i2c(FILE *out)
{
	struct scan scan = { .out = out };
	char **paths = device_list(&i2c_buses);
	char name[DEVICE_NAME_SIZE];
	int scanned = 0;

	for (char **path = paths; *path; path++) {
		fprintf(out, "#   %s", *path);
		if (*device_name(&i2c_buses, *path, name))
			fprintf(out, " \"%s\"", name);
		/* HDCP answers there at 0x3a. */
		if (leads_to_monitor(*path)) {
			fputs("\n#     skipped, as it leads to a monitor\n", out);
			continue;
		}
		scan_bus(&scan, *path);
		scanned++;
	}
	if (scanned == 0)
		fprintf(out, "#   none%s: %s\n", *paths ? " for a panel" : "", I2C_HOW_TO_ENABLE);
	device_list_free(paths);
	return scan.findings;
}
