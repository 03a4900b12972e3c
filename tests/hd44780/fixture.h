/* fixture.h: the hd44780 driver on the fake kernel, with a model at the far end of its bus. */
#ifndef GLYPHD_HD44780_FIXTURE_H
#define GLYPHD_HD44780_FIXTURE_H

#include "drivers/registry.h"
#include "tests/fakedev/fake_host.h"
#include "tests/hd44780/model/board.h"
#include "tests/support/test.h"

/* A way to connect a module, and the keys that describe it, apart from Size. */
struct board_config {
	const char *name;
	const struct sim_wiring *wiring;
	const char *keys;
};

extern const struct board_config on_pcf8574, on_pcf8574_write_only, on_pcf8574_two_enables,
	on_mjkdz, on_lcdproc_pins, on_pca9554, on_mcp23008, on_piplate, on_piplate_clone, on_grove,
	on_grove_v5, on_gpio4, on_gpio8, on_gpio4_busy_flag, on_gpio8_busy_flag;
/* Those that suit any module with one controller, then NULL. */
extern const struct board_config *const every_board_config[];

enum { FIXTURE_TEXT_SIZE = 2 * 80 * 4 + 8 + 1 };

struct fixture {
	const struct board_config *config;
	struct sim_board board;
	struct sim_module *module;
	struct fakedev_i2c *i2c; /* /dev/i2c-1, at 100 kHz */
	struct fakedev_gpio *gpio;
	struct fake_host host;
	int writes_until_loss;
	char glass[FIXTURE_TEXT_SIZE];
};

extern const struct sim_module_type module_16x2, module_20x4, module_40x4;

/* Builds the hardware, which a test may then change. */
void fixture_wire(struct fixture *fixture, const struct board_config *config,
		  struct sim_module_type type);
/* Creates and opens the driver. The given keys come first, so they win. */
void fixture_load(struct fixture *fixture, const char *keys);
/* Both of the above. */
void fixture_start(struct fixture *fixture, const struct board_config *config,
		   struct sim_module_type type, const char *keys);
void fixture_stop(struct fixture *fixture);

/* Fail the test, in the driver's words, if the driver fails. */
void fixture_draw(struct fixture *fixture, const struct frame *frame);
void fixture_draw_text(struct fixture *fixture, const char *text);
/* Draws an "a" above a "b". */
void fixture_draw_lit(struct fixture *fixture, bool lit);
void fixture_run(struct fixture *fixture, int64_t duration);
/* Has the module miss one pulse of E once it has taken so many more writes. Uses its observer. */
void fixture_lose_a_pulse_after(struct fixture *fixture, int writes);

/*
 * The glass, read through ROM A00, without blanks at the ends of rows or empty rows at the end. A
 * glyph that is a letter of the font reads as that letter, and any other as ◇.
 */
const char *fixture_glass(struct fixture *fixture);
/* Whether a cell of the glass is this cell exactly, which is a bitmap or a letter of ROM A00. */
bool fixture_cell_is(struct sim_cell shown, const struct cell *cell);
/* Whether that goes for every cell, and for the cursor. */
bool fixture_shows(const struct fixture *fixture, const struct frame *frame);
void fixture_expect(struct fixture *fixture, const struct frame *frame);
void fixture_expect_clean_timing(const struct fixture *fixture);

/* The same picture for the same number, and a different one for each number below 1000. */
struct cell picture_cell(unsigned number);
/* Letters, and up to `pictures` different pictures. Release with free(). */
struct frame *random_frame(const struct fixture *fixture, uint64_t *seed, unsigned pictures);

#endif
