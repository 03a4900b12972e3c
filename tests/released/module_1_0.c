/*
 * A loadable driver that knows only the headers of release 1.0.0. It prints what the daemon gives
 * it, for driver.c to judge. With Input=yes it reads standard input: `?` prints the status, and
 * any other character is pressed as a key.
 */
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "1.0.0/include/drivers/driver.h"

struct module {
	struct driver_host *host;
	const char *section;
	struct size size;
	bool input, counted;
	int bus_bytes, repairs;
};

typedef void function(void);

/* The module loads only if the daemon still exports each of these. */
function *const imports[] = {
	(function *)charset_character,
	(function *)choice_list,
	(function *)choice_name,
	(function *)clock_now,
	(function *)clock_sleep_until,
	(function *)config_blame,
	(function *)config_blame_entry,
	(function *)config_get,
	(function *)config_load,
	(function *)config_next,
	(function *)config_parse,
	(function *)config_read,
	(function *)config_release,
	(function *)config_retain,
	(function *)config_same_section,
	(function *)config_was_latin1,
	(function *)error_format,
	(function *)frame_clear,
	(function *)frame_copy,
	(function *)frame_equal,
	(function *)frame_new,
	(function *)frame_row_text,
	(function *)log_at,
	(function *)parse_bool,
	(function *)parse_choice,
	(function *)parse_int,
	(function *)parse_seconds,
};

static const struct setting settings[] = {
	{ SETTING("Size", SIZE, struct module, size) },
	{ SETTING("Input", BOOL, struct module, input), .preset = "no" },
	{ SETTING("BusBytes", INT, struct module, bus_bytes), .max = 9999 },
	{ SETTING("Repairs", INT, struct module, repairs), .max = 99, .preset = "7" },
	{ .key = "File", .type = SETTING_UNUSED },
	{ 0 },
};

static void *create(const struct config *config, const char *section, struct driver_host *host,
		    struct panel *panel, struct error *err)
{
	struct module options = { .host = host, .size = panel->size };

	if (config_read(config, section, settings, &options, err) < 0)
		return NULL;
	options.section = config_next(config, section, NULL, NULL)->section;
	panel->size = options.size;
	panel->encoding = (struct encoding){ CHARSET_KOI8_R, .fixed = false };
	snprintf(panel->description, sizeof(panel->description), "module of 1.0.0");

	struct module *module = malloc(sizeof(*module));

	if (module)
		*module = options;
	else
		error_format(err, "out of memory");
	return module;
}

static int open_module(void *driver, struct error *err)
{
	struct module *module = driver;

	if (!module->host->loop)
		return error_set(err, "the host has no event loop");
	if (module->input)
		module->host->watch(module->host, STDIN_FILENO);
	return 0;
}

/* Each line is built under the stream's lock, as two drivers' threads print. */
static void begin_line(const struct module *module)
{
	flockfile(stdout);
	printf("%s:", module->section);
}

static void end_line(void)
{
	putchar('\n');
	fflush(stdout);
	funlockfile(stdout);
}

static void print_cell(const struct cell *cell)
{
	if (!(cell->flags & CELL_BITMAP)) {
		printf(cell->ch < 0x80 ? "%c" : "<U+%04X>", (unsigned)cell->ch);
		return;
	}
	for (int row = 0; row < CELL_HEIGHT; row++)
		printf("%c%d", row ? ',' : '<', cell->dots[row]);
	putchar('>');
}

static int draw(void *driver, const struct frame *frame, struct error *err)
{
	static const char *const styles[] = {
		[CURSOR_OFF] = "off", [CURSOR_UNDERLINE] = "underline", [CURSOR_BLOCK] = "block"
	};
	struct module *module = driver;
	const struct cursor *cursor = &frame->cursor;

	if (frame->cols != module->size.cols || frame->rows != module->size.rows ||
	    cursor->style > CURSOR_BLOCK)
		return error_set(err, "the frame is not laid out as in 1.0.0");
	if (!module->counted) {
		module->host->count(module->host, COUNTER_BUS_BYTES, (uint64_t)module->bus_bytes);
		module->host->count(module->host, COUNTER_REPAIRS, (uint64_t)module->repairs);
		module->counted = true;
	}
	begin_line(module);
	printf(" %dx%d light=%d output=%" PRIu32 " cursor=%s@%d,%d |", frame->cols, frame->rows,
	       frame->backlight, frame->output, styles[cursor->style], cursor->col, cursor->row);
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++)
			print_cell(frame_cell(frame, col, row));
		putchar('|');
	}
	end_line();
	return 0;
}

static void print_status(const struct module *module)
{
	/* The spare bytes show whether the daemon writes past the struct's old end. */
	struct {
		struct daemon_status status;
		char spare[4096];
	} buffer;
	char untouched[sizeof(buffer.spare)];

	memset(&buffer, 'x', sizeof(buffer));
	memset(untouched, 'x', sizeof(untouched));
	module->host->status(module->host, &buffer.status);
	begin_line(module);
	printf(" status overrun=%d clients=%d drivers=%d",
	       memcmp(buffer.spare, untouched, sizeof(untouched)) != 0, buffer.status.clients,
	       buffer.status.driver_count);
	for (int i = 0; i < buffer.status.driver_count && i < STATUS_MAX_DRIVERS; i++) {
		const struct driver_status *one = &buffer.status.drivers[i];

		printf(" [%.32s display=%d up=%d frames=%s errors=%s bytes=%" PRIu64
		       " repairs=%" PRIu64 "]",
		       one->name, one->is_display, one->up,
		       one->counters[COUNTER_FRAMES] ? "some" : "0",
		       one->counters[COUNTER_ERRORS] ? "some" : "0",
		       one->counters[COUNTER_BUS_BYTES], one->counters[COUNTER_REPAIRS]);
	}
	end_line();
}

static int tend(void *driver, int64_t now, int64_t *due, struct error *err)
{
	struct module *module = driver;
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	char name[2] = "";

	(void)now;
	(void)err;
	*due = NEVER;
	if (!module->input || poll(&input, 1, 0) != 1)
		return 0;
	if (read(STDIN_FILENO, name, 1) != 1)
		module->host->unwatch(module->host, STDIN_FILENO);
	else if (name[0] == '?')
		print_status(module);
	else
		module->host->key(module->host, name);
	return 0;
}

const struct driver_ops glyphd_driver = {
	.abi = DRIVER_ABI,
	.name = "module",
	.settings = settings,
	.create = create,
	.open = open_module,
	.draw = draw,
	.tend = tend,
	.destroy = free,
};
