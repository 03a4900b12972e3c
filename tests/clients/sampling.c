#include "tests/clients/sampling.h"

#include "clients/lib/page.h"
#include "tests/support/test.h"

struct sampler_settings settings;
struct sampler *sampler;
const struct machine *machine;

static int64_t now;
static int root_number;

int sampling_set_up(void **state)
{
	(void)state;
	settings = (struct sampler_settings){ .root = test_path(TEXT("%d", ++root_number)),
					      .interval = SECOND };
	sampler = sampler_new(&settings);
	machine = &sampler->machine;
	now = 0;
	return 0;
}

int sampling_tear_down(void **state)
{
	(void)state;
	sampler_free(sampler);
	return 0;
}

const char *put(const char *name, const char *text)
{
	return test_write(TEXT("%d/%s", root_number, name), text);
}

void sample_after(int seconds, unsigned int sources)
{
	now += seconds * SECOND;
	sampler_refresh(sampler, sources, now);
}
