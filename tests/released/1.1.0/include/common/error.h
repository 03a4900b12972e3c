/* error.h: the code that knows a cause words it; the caller logs it or replies with it, once. */
#ifndef GLYPHD_ERROR_H
#define GLYPHD_ERROR_H

struct error {
	char text[512];
};

/* Formats into err, whose old text may be an argument. Leaves errno as it was. */
void error_format(struct error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Inline, so that compilers and analysers see that error_set() never yields success. */
static inline int error_result(void)
{
	return -1;
}

/* Formats into err and yields -1, so that failing is one statement. */
#define error_set(err, ...) (error_format(err, __VA_ARGS__), error_result())

#endif
