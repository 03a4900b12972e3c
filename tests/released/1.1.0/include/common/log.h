/*
 * log.h: one line a message, to stderr or syslog, from any thread. Control characters and broken
 * UTF-8 are escaped, and each call site above debug level is rate-limited, so foreign text is safe
 * to log.
 */
#ifndef GLYPHD_LOG_H
#define GLYPHD_LOG_H

#include <stdbool.h>

/* The numbers are those of ReportLevel. */
enum log_level {
	LEVEL_CRITICAL,
	LEVEL_ERROR,
	LEVEL_WARNING,
	LEVEL_NOTICE,
	LEVEL_INFO,
	LEVEL_DEBUG,
};

typedef void log_sink(enum log_level level, const char *line);

/* Until this is called, notices and worse go to stderr. */
void log_configure(enum log_level most_verbose, bool to_syslog);
/* Diverts finished lines to sink, or back if that is NULL, and resets the rate limits. */
void log_divert(log_sink *sink);

void log_at(enum log_level level, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define log_error(...) log_at(LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_at(LEVEL_WARNING, __VA_ARGS__)
#define log_notice(...) log_at(LEVEL_NOTICE, __VA_ARGS__)
#define log_info(...) log_at(LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_at(LEVEL_DEBUG, __VA_ARGS__)

#endif
