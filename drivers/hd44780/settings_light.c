/* The keys that say how the light is switched, checked against what the model can do. */
#include <stdlib.h>

#include "drivers/hd44780/settings.h"

static const struct choice light_switches[] = {
	{ "no", 0 },
	{ "none", 0 },
	{ "yes", LIGHT_EXTERNAL },
	{ "external", LIGHT_EXTERNAL },
	{ "internal", LIGHT_INTERNAL },
	{ "internalCmds", LIGHT_COMMANDS },
	{ NULL, 0 },
};

bool lcd_settings_external_light(const struct lcd_settings *settings, bool usually)
{
	return lcd_settings_given(settings, "Backlight") ? settings->light_switches & LIGHT_EXTERNAL
							 : usually;
}

static int read_commands(const struct lcd_settings *settings, const char *key, const char *text,
			 uint32_t *commands, struct error *err)
{
	char *end;
	const unsigned long long value = strtoull(text, &end, 0);

	if (*end || value == 0 || value > UINT32_MAX)
		return lcd_settings_fail(
			settings, key, err,
			"Backlight=internalCmds needs one to four instructions here, as one number such as 0x0c17");
	*commands = (uint32_t)value;
	return 0;
}

int lcd_settings_read_light(struct lcd_settings *settings, struct error *err)
{
	const struct config *config = settings->config;
	const struct config_entry *entry = NULL;
	char names[80];

	while ((entry = config_next(config, settings->section, "Backlight", entry))) {
		bool external;
		int way;

		if (parse_bool(entry->value, &external))
			way = external ? LIGHT_EXTERNAL : 0;
		else if (!parse_choice(entry->value, light_switches, &way))
			return config_fail_entry(
				config, entry, err, "\"%.60s\" is not valid; expected %s",
				entry->value, choice_list(light_switches, names, sizeof(names)));
		if (way == LIGHT_INTERNAL &&
		    (settings->model < MODEL_WS0010 || settings->model > MODEL_US2066))
			return config_fail_entry(
				config, entry, err,
				"internal needs Model=winstar_oled, pt6314_vfd or us2066");
		settings->light_switches |= way;
	}
	/* An OLED has no light but its own. */
	if (settings->model == MODEL_US2066 && lcd_settings_external_light(settings, true))
		settings->light_switches =
			(settings->light_switches & LIGHT_COMMANDS) | LIGHT_INTERNAL;
	if (!(settings->light_switches & LIGHT_COMMANDS))
		return 0;
	if (read_commands(settings, "BacklightCmdOn", settings->light_on_text,
			  &settings->light_on_commands, err) < 0)
		return -1;
	return read_commands(settings, "BacklightCmdOff", settings->light_off_text,
			     &settings->light_off_commands, err);
}
