/* scratch.h: the files through which a test feeds glyphstat's values, and watches its commands. */
#ifndef GLYPHD_TEST_SCRATCH_H
#define GLYPHD_TEST_SCRATCH_H

#include "clients/lib/page.h"

#define OWN_ONLY "[glyphstat]\nScreens=screen\n"
/* The value `seen` changes with the file of that name, so waiting for it lets the loop go round. */
#define SEEN TEXT("[value.seen]\nFile=%s\nInterval=3600\n", test_path("seen"))

/* Two parts of a config file. Valid until the next call. */
const char *joined(const char *first, const char *second);
int count_of(const char *text, const char *part);

/* Each name is one for test_path(). */
void replace(const char *name, const char *text);
bool exists(const char *name);
int lines_in(const char *name);
void await_lines(const char *name, int count);

#endif
