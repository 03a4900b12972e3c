/*
 * driver.h: the whole contract between glyphd and a display or a source of keys.
 *
 * Each driver has a thread of its own, so it may block on its hardware. Its calls never overlap.
 * A call that fails words the cause and the remedy in err and returns -1. The daemon logs each
 * new cause once, and tries open() and draw() again every so often until both succeed. Drivers
 * neither log their failures nor retry.
 */
#ifndef GLYPHD_DRIVER_H
#define GLYPHD_DRIVER_H

#include <stdint.h>

#include "../common/clock.h"
#include "../common/config.h"
#include "../common/error.h"
#include "../common/log.h"
#include "../common/text/charset.h"
#include "frame.h"

/* Rises whenever a module built against an older header would stop working. */
enum { DRIVER_ABI = 1 };

struct event_base;

/* What create() tells the daemon. It arrives filled in with what suits most drivers. */
struct panel {
	struct size size;	  /* that of the first display, or 20x4 for the first itself */
	struct encoding encoding; /* how clients' text is read, if this is the first display */
	char description[96];	  /* ASCII, for `info` and `status`; arrives as the driver's name */
};

enum driver_counter {
	COUNTER_FRAMES, /* the daemon counts frames and errors itself */
	COUNTER_ERRORS,
	COUNTER_BUS_BYTES,
	COUNTER_REPAIRS,		/* finished self-repair passes */
	COUNTER_KINDS,			/* how many struct driver_status holds, which cannot grow */
	COUNTER_FAULTS = COUNTER_KINDS, /* times that the panel was found to be in a wrong state */
	ALL_COUNTER_KINDS,
};

/* The lines of the report that ends `glyphd --test-pattern`. */
enum report_line {
	REPORT_ADAPTER,
	REPORT_CLOCK,
	REPORT_CHIP,
	REPORT_WIRING,
	REPORT_RESULT, /* of the driver's own tests */
	REPORT_LINES,
};

enum { STATUS_MAX_DRIVERS = 8 };

/* How the daemon is doing, for a driver that reports on it. */
struct daemon_status {
	int clients;
	int driver_count;
	struct driver_status {
		char name[32]; /* of its section */
		bool is_display;
		bool up;
		uint64_t counters[COUNTER_KINDS];
	} drivers[STATUS_MAX_DRIVERS];
};

/* What the daemon does for a driver. Usable from open() on, inside the driver's own calls. */
struct driver_host {
	/* Reports one press, by a name such as "Up". */
	void (*key)(struct driver_host *host, const char *name);
	void (*count)(struct driver_host *host, enum driver_counter counter, uint64_t amount);
	/* Has tend() called whenever fd is readable. Unwatch a descriptor before closing it. */
	void (*watch)(struct driver_host *host, int fd);
	void (*unwatch)(struct driver_host *host, int fd);
	/* When a driver goes up or down, every display is given the current frame again. */
	void (*status)(struct driver_host *host, struct daemon_status *status);
	/* The libevent loop of the driver's thread, for a driver that is a server. */
	struct event_base *loop;

	/* Release 1.0.0 lacks the members from here on. */

	/* For draw(), to have tend() called by that time. */
	void (*tend_by)(struct driver_host *host, int64_t due);
	/* Any counter of the driver that has this name in the status, or 0 if there is none. */
	uint64_t (*counter)(struct driver_host *host, const char *name,
			    enum driver_counter counter);
	/* NULL except under --test-pattern, when a driver may also take time to test its panel. */
	void (*report)(struct driver_host *host, enum report_line line, const char *text);
};

struct driver_ops {
	uint32_t abi; /* DRIVER_ABI */
	const char *name;
	/* The keys of its section, as given to config_read(). */
	const struct setting *settings;

	/*
	 * Reads the config and touches no device, so that `glyphd --check` can call it. Returns the
	 * `driver` of the other calls, or NULL. The host and the config outlive the driver.
	 */
	void *(*create)(const struct config *config, const char *section, struct driver_host *host,
			struct panel *panel, struct error *err);
	/*
	 * Acquires whatever descriptors the driver does not hold yet, without waiting on a bus. The
	 * first call comes on the main thread, before the daemon gives up root, so keep them while
	 * they work. Leaves errno at EACCES if a device is denied. May be NULL.
	 */
	int (*open)(void *driver, struct error *err);
	/*
	 * Shows a frame of the driver's own size. After open(), nothing is known of the hardware's
	 * state: set it up and send everything. NULL for a driver that only has keys.
	 */
	int (*draw)(void *driver, const struct frame *frame, struct error *err);
	/*
	 * Does a short piece of background work: reads keys, or repairs part of the picture. Runs
	 * once the driver is up, when a watched descriptor is readable, and at the time it left in
	 * *due, which arrives as NEVER. A waiting frame is drawn first. May be NULL.
	 */
	int (*tend)(void *driver, int64_t now, int64_t *due, struct error *err);
	/* Leaves the last frame on the glass. May follow create() directly. */
	void (*destroy)(void *driver);
};

/* The one symbol that a loadable driver exports. */
extern const struct driver_ops glyphd_driver;

#endif
