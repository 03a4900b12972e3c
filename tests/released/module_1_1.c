/* A loadable driver that uses what the headers of release 1.1.0 added, for driver.c to judge. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "1.1.0/include/drivers/driver.h"

struct module {
	struct driver_host *host;
	int level, charset;
	bool drawn;
};

typedef void function(void);

/* The module loads only if the daemon still exports each of these. */
function *const imports[] = {
	(function *)config_check_command, (function *)config_comment,
	(function *)config_fall_back,	  (function *)config_is_lenient,
	(function *)config_make_lenient,  (function *)config_next_row,
	(function *)config_warn,	  (function *)config_warn_entry,
};

static const struct choice charsets[] = { { "latin2", CHARSET_ISO8859_2 },
					  { "raw", CHARSET_RAW },
					  { 0 } };

static const struct setting settings[] = {
	{ SETTING("Level", LENIENT_INT, struct module, level), .max = 9 },
	{ SETTING("Charset", LENIENT_CHOICE, struct module, charset), .choices = charsets },
	{ 0 },
};

static void *create(const struct config *config, const char *section, struct driver_host *host,
		    struct panel *panel, struct error *err)
{
	struct module options = { .host = host };

	if (config_read(config, section, settings, &options, err) < 0)
		return NULL;
	panel->encoding = (struct encoding){ (enum charset)options.charset, .fixed = true };

	struct module *module = malloc(sizeof(*module));

	if (module)
		*module = options;
	else
		error_format(err, "out of memory");
	return module;
}

static int draw(void *driver, const struct frame *frame, struct error *err)
{
	struct module *module = driver;
	struct driver_host *host = module->host;
	const struct cell *cell = frame_cell(frame, 0, 0);

	(void)err;
	printf("drew U+%04" PRIX32 " unicode=%d\n", cell->ch, (cell->flags & CELL_UNICODE) != 0);
	fflush(stdout);
	if (!module->drawn)
		host->count(host, COUNTER_FAULTS, (uint64_t)module->level);
	if (host->report) {
		host->report(host, REPORT_ADAPTER, "its adapter");
		host->report(host, REPORT_WIRING, "its wiring");
	}
	module->drawn = true;
	host->tend_by(host, clock_now());
	return 0;
}

static int tend(void *driver, int64_t now, int64_t *due, struct error *err)
{
	const struct module *module = driver;

	(void)now;
	(void)err;
	*due = NEVER;
	printf("tended with %" PRIu64 " faults\n",
	       module->host->counter(module->host, "module_1_1", COUNTER_FAULTS));
	fflush(stdout);
	return 0;
}

const struct driver_ops glyphd_driver = {
	.abi = DRIVER_ABI,
	.name = "module_1_1",
	.settings = settings,
	.create = create,
	.draw = draw,
	.tend = tend,
	.destroy = free,
};
