/* sampling.h: a new sampler for each test, on a made-up /proc and /sys of its own. */
#ifndef GLYPHD_TEST_SAMPLING_H
#define GLYPHD_TEST_SAMPLING_H

#include "clients/glyphstat/sample/sources.h"

#define KIB UINT64_C(1024)

extern struct sampler_settings settings;
extern struct sampler *sampler;
extern const struct machine *machine;

int sampling_set_up(void **state);
int sampling_tear_down(void **state);
#define SAMPLER_TEST(name) \
	cmocka_unit_test_setup_teardown(name, sampling_set_up, sampling_tear_down)

/* Writes a file such as "proc/stat" under the sampler's root, and returns its path. */
const char *put(const char *name, const char *text);
/* Moves the sampler's clock on, and refreshes those sources. */
void sample_after(int seconds, unsigned int sources);

#endif
