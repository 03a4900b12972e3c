/* The keys that give a panel's geometry, checked against what its controllers can show. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "drivers/hd44780/settings.h"

enum module { AMC0802B, AMC1602A, AMC2004C, AGM2004A, AC_404A };

const struct choice module_names[] = {
	{ "AMC0802B", AMC0802B },
	{ "AMC1602A", AMC1602A },
	{ "AMC2004C", AMC2004C },
	{ "AGM2004A", AGM2004A },
	{ "AC-404A", AC_404A },
	{ "AC404A", AC_404A },
	{ NULL, 0 },
};

static const struct size module_sizes[] = {
	[AMC0802B] = { 8, 2 },	[AMC1602A] = { 16, 2 }, [AMC2004C] = { 20, 4 },
	[AGM2004A] = { 20, 4 }, [AC_404A] = { 40, 4 },
};

static const struct analog_chip {
	struct size largest[2];
	int line_address; /* with more than two rows */
} analog_chips[] = {
	[MODEL_US2066] = { { { 20, 4 } }, 0x20 },
	[MODEL_ST7032] = { { { 16, 2 } }, 0 },
	[MODEL_ST7036] = { { { 20, 2 }, { 16, 3 } }, 0x10 },
};

static int apply_module(struct lcd_settings *settings, struct error *err)
{
	struct geometry *geometry = &settings->geometry;
	const struct size size = module_sizes[settings->module];

	if (lcd_settings_given(settings, "Size") &&
	    (size.cols != geometry->size.cols || size.rows != geometry->size.rows))
		return lcd_settings_fail(
			settings, "Size", err, "Module=%s is %dx%d; remove one of the two keys",
			choice_name(module_names, settings->module), size.cols, size.rows);
	geometry->size = size;
	return 0;
}

static int read_vspan(struct lcd_settings *settings, struct error *err)
{
	struct geometry *geometry = &settings->geometry;
	const char *rest = settings->vspan;
	int total = 0;

	for (geometry->controllers = 0; *rest; rest += strspn(rest, ", \t")) {
		char *end;
		const long rows = strtol(rest, &end, 10);

		if (rows < 1 || rows > MAX_ROWS || geometry->controllers == MAX_CONTROLLERS)
			return lcd_settings_fail(
				settings, "vspan", err,
				"\"%.60s\" is not valid; expected the rows of one or two controllers, such as 2,2",
				settings->vspan);
		geometry->rows_of[geometry->controllers++] = (int)rows;
		total += (int)rows;
		rest = end;
	}
	if (total != geometry->size.rows)
		return lcd_settings_fail(settings, "vspan", err,
					 "adds up to %d rows, but the panel has %d", total,
					 geometry->size.rows);
	return 0;
}

static int fit_analog_chip(struct lcd_settings *settings, struct error *err)
{
	const struct analog_chip *chip = &analog_chips[settings->model];
	struct geometry *geometry = &settings->geometry;
	const struct size size = geometry->size;
	const struct size *largest = chip->largest;
	char other[32] = "";

	geometry->line_address = size.rows > 2 ? chip->line_address : 0;
	geometry->split_row &= lcd_settings_given(settings, "SplitRow");
	for (int i = 0; i < 2; i++) {
		if (size.cols <= largest[i].cols && size.rows <= largest[i].rows)
			return 0;
	}
	if (largest[1].rows)
		snprintf(other, sizeof(other), " or %dx%d", largest[1].cols, largest[1].rows);
	return lcd_settings_fail(settings, "Size", err,
				 "%dx%d is too much for the %s, which shows up to %dx%d%s",
				 size.cols, size.rows, lcd_settings_chip(settings), largest[0].cols,
				 largest[0].rows, other);
}

int lcd_settings_read_geometry(struct lcd_settings *settings, struct error *err)
{
	struct geometry *geometry = &settings->geometry;

	if (settings->model == MODEL_EXTENDED)
		geometry->line_address = settings->line_address;
	if (settings->module != NOT_GIVEN && apply_module(settings, err) < 0)
		return -1;
	if (settings->model >= MODEL_US2066 && fit_analog_chip(settings, err) < 0)
		return -1;

	const int cols = geometry->size.cols;
	const int rows = geometry->size.rows;

	geometry->controllers =
		rows == MAX_ROWS && !geometry_fits_one_controller(cols, rows) ? 2 : 1;
	geometry->rows_of[0] = geometry->rows_of[1] = rows / geometry->controllers;
	if (settings->vspan && *settings->vspan && read_vspan(settings, err) < 0)
		return -1;

	for (int i = 0; i < geometry->controllers; i++) {
		const int span = geometry->rows_of[i];
		const int step = settings->line_address;

		if (!geometry_fits_one_controller(cols, span))
			return lcd_settings_fail(
				settings, "Size", err,
				"%dx%d is too much for one controller, which shows up to 40x2 or 20x4; vspan shares rows between two",
				cols, span);
		if (settings->model == MODEL_EXTENDED && span > 1 &&
		    (step < cols || (span - 1) * step + cols > DDRAM_ADDRESSES))
			return lcd_settings_fail(
				settings, "LineAddress", err,
				"%d rows of %d cells cannot lie 0x%02x apart; a KS0073 has 0x20",
				span, cols, step);
	}
	return 0;
}
