#include "drivers/serial/stream.h"

#include <ctype.h>

#include "common/util.h"

#define IDENTIFY_TIME (50 * MILLISECOND)
#define NOISE_TIME (250 * MILLISECOND)
/* At 24 writes a day, an EEPROM lasts 11 years. */
#define SAVE_INTERVAL (3600 * SECOND)

enum {
	LONGEST_ARGUMENTS = 1 + CELL_HEIGHT,
	MOST_KEYS_AT_ONCE = 10, /* more than fingers make while a frame is sent */
};

static struct stream_lcd *stream_of(struct serial_lcd *lcd)
{
	return (struct stream_lcd *)lcd;
}

static const struct stream_commands *commands_of(struct serial_lcd *lcd)
{
	return &stream_of(lcd)->commands;
}

static void flush(struct serial_lcd *lcd)
{
	struct stream_lcd *stream = stream_of(lcd);

	if (!lcd->failed)
		lcd->failed =
			serial_write(lcd->port, stream->pending, stream->length, &lcd->fault) < 0;
	stream->length = 0;
}

static void add_byte(struct serial_lcd *lcd, int byte)
{
	struct stream_lcd *stream = stream_of(lcd);

	if (stream->length == sizeof(stream->pending))
		flush(lcd);
	stream->pending[stream->length++] = (uint8_t)byte;
}

static void add(struct serial_lcd *lcd, struct command command)
{
	for (size_t i = 0; i < command.count; i++)
		add_byte(lcd, command.bytes[i]);
}

/* A model that lacks a command prints its argument, and so moves on. */
static void add_setting(struct serial_lcd *lcd, struct command command, int argument)
{
	if (!command.count)
		return;
	add(lcd, command);
	add_byte(lcd, argument);
	lcd->place = NOWHERE;
}

static void move(struct serial_lcd *lcd, int col, int row)
{
	const struct stream_commands *commands = commands_of(lcd);

	lcd->place = row * lcd->size.cols + col;
	add(lcd, lcd->place == 0 ? commands->home : commands->move);
	if (lcd->place == 0)
		return;
	add_byte(lcd, commands->origin + col);
	add_byte(lcd, commands->origin + row);
}

static void load_glyph(void *context, unsigned slot, const uint8_t dots[CELL_HEIGHT])
{
	add_setting(context, commands_of(context)->glyph, (int)slot);
	for (int row = 0; row < CELL_HEIGHT; row++)
		add_byte(context, dots[row]);
}

static void write_codes(void *context, int col, int row, const uint8_t *codes, int count)
{
	struct serial_lcd *lcd = context;
	const struct stream_commands *commands = commands_of(lcd);

	if (lcd->place != row * lcd->size.cols + col)
		move(lcd, col, row);
	for (const uint8_t *code = codes; code < codes + count; code++) {
		if (*code < GLYPH_SLOTS) {
			add_byte(lcd, commands->first_glyph + *code);
			continue;
		}
		if (*code < ' ' || (unsigned)(*code - commands->first_glyph) < GLYPH_SLOTS)
			add(lcd, commands->literal);
		add_byte(lcd, *code);
	}
	lcd->place = col + count < lcd->size.cols ? lcd->place + count : NOWHERE;
}

/* A clone may be printing its greeting just now, so this asks twice and wants one answer twice. */
static bool identifies_itself(struct serial_lcd *lcd)
{
	uint8_t answers[3];
	size_t total = 0;

	add(lcd, commands_of(lcd)->identify);
	add(lcd, commands_of(lcd)->identify);
	flush(lcd);

	const int64_t end = clock_now() + IDENTIFY_TIME;

	while (!lcd->failed && total < sizeof(answers) && clock_now() < end) {
		const ssize_t count = serial_read(lcd->port, &answers[total],
						  sizeof(answers) - total, end, &lcd->fault);

		lcd->failed = count < 0;
		total += lcd->failed ? 0 : (size_t)count;
	}
	return total == 2 && answers[0] == answers[1];
}

/* Each start may find another panel on the port, but a loose plug must not wear one out. */
static void save_modes(struct stream_lcd *stream)
{
	if (!stream->needs_saving || clock_now() < stream->save_at)
		return;
	add(&stream->lcd, stream->commands.saved_modes);
	flush(&stream->lcd);
	if (stream->lcd.failed)
		return;
	stream->needs_saving = false;
	stream->save_at = clock_now() + SAVE_INTERVAL;
}

static bool set_mode(struct serial_lcd *lcd, int nth)
{
	struct stream_lcd *stream = stream_of(lcd);
	const struct stream_commands *commands = &stream->commands;

	if (nth > 0)
		return false;
	if (!stream->original && stream->questions_left > 0) {
		stream->questions_left--;
		stream->original = identifies_itself(lcd);
	}
	add(lcd, commands->modes);
	if (stream->original)
		add(lcd, commands->saved_modes);
	else
		save_modes(stream);
	add_setting(lcd, commands->contrast,
		    serial_lcd_scale(lcd->contrast, commands->highest_contrast));
	return true;
}

static void set_light(struct serial_lcd *lcd, bool lit)
{
	const struct stream_commands *commands = commands_of(lcd);
	int level = serial_lcd_level(lcd, lit);

	/* A clone would save a second level, so the nearer of lit and dark has to do. */
	if (!lit && commands->clone_saves_light && !stream_of(lcd)->original)
		level = 2 * level >= lcd->brightness ? lcd->brightness : 0;

	const bool on = commands->light.count ? level > 0 : lit;

	add(lcd, commands->light_switch[on]);
	if (on || !commands->light_switch[on].count)
		add_setting(lcd, commands->light,
			    commands->darkest +
				    (commands->brightest - commands->darkest) * level / FULL_LEVEL);
}

static void set_cursor(struct serial_lcd *lcd, enum cursor_style style)
{
	add(lcd, commands_of(lcd)->cursor[style]);
}

static void set_output(struct serial_lcd *lcd, int nth, bool on)
{
	if (lcd->output_count == 1)
		add(lcd, commands_of(lcd)->output[on]);
	else
		add_setting(lcd, commands_of(lcd)->output[on], nth + 1);
}

static void start(struct serial_lcd *lcd)
{
	struct stream_lcd *stream = stream_of(lcd);

	/* These complete any command that the panel has half of. */
	for (int i = 0; i < LONGEST_ARGUMENTS; i++)
		add_byte(lcd, ' ');
	/* Only here, before the glass is cleared: with the wrong Type, these leave litter. */
	for (int nth = 0; nth < lcd->output_count; nth++)
		set_output(lcd, nth, lcd->outputs >> nth & 1);
	add_byte(lcd, ' ');
	add(lcd, stream->commands.start);
	stream->original = !stream->commands.identify.count;
	/* Now, and in the first repair pass, as a panel that is still starting says nothing. */
	stream->questions_left = 2;
	stream->needs_saving = true;
}

/* A press is a bare capital, and a release a small letter. Anything else means noise. */
static void receive(struct serial_lcd *lcd, const uint8_t *bytes, size_t count)
{
	struct stream_lcd *stream = stream_of(lcd);
	const int64_t now = clock_now();
	bool noise = count > MOST_KEYS_AT_ONCE;

	for (size_t i = 0; i < count; i++)
		noise |= bytes[i] > 'z' || !isalpha(bytes[i]);
	if (noise)
		stream->noisy_until = now + NOISE_TIME;
	for (size_t i = 0; i < count && now >= stream->noisy_until; i++) {
		const int key = bytes[i] - 'A';

		if (key >= STREAM_KEYS)
			continue;
		if (stream->log_keys)
			log_notice("%s: that key is KeyMap_%c", lcd->section, bytes[i]);
		if (stream->keys[key])
			lcd->host->key(lcd->host, stream->keys[key]);
	}
}

int stream_init(struct stream_lcd *stream, struct serial_lcd_plan plan, const struct config *config,
		const char *section, struct driver_host *host, struct panel *panel,
		struct error *err)
{
	static const struct serial_protocol protocol = {
		.edits = { load_glyph, write_codes },
		.start = start,
		.set_mode = set_mode,
		.set_light = set_light,
		.set_cursor = set_cursor,
		.set_output = set_output,
		.move = move,
		.flush = flush,
		.receive = receive,
	};

	stream->lcd.protocol = &protocol;
	stream->lcd.repair_codes = max_int(stream->lcd.baud / 1000, 4); /* for 10 ms */
	plan.max_gap = (int)stream->commands.move.count + 2;
	return serial_lcd_init(&stream->lcd, &plan, config, section, host, panel, err);
}
