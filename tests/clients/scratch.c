#include "tests/clients/scratch.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/test.h"

const char *joined(const char *first, const char *second)
{
	static char text[4 * PAGE_TEXT_SIZE];

	snprintf(text, sizeof(text), "%s\n%s", first, second);
	return text;
}

void replace(const char *name, const char *text)
{
	assert_int_equal(rename(test_write("new", text), test_path(name)), 0);
}

int count_of(const char *text, const char *part)
{
	int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}

bool exists(const char *name)
{
	return access(test_path(name), F_OK) == 0;
}

int lines_in(const char *name)
{
	char *text = exists(name) ? test_read(test_path(name)) : NULL;
	const int count = text ? count_of(text, "\n") : 0;

	free(text);
	return count;
}

void await_lines(const char *name, int count)
{
	for (int attempt = 0; lines_in(name) < count; attempt++) {
		assert_true(attempt < 3000);
		poll(NULL, 0, 10);
	}
}
