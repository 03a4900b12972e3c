/* clock.h: monotonic time. Every time and duration in the project is int64_t nanoseconds. */
#ifndef GLYPHD_CLOCK_H
#define GLYPHD_CLOCK_H

#include <stdint.h>
#include <sys/time.h>
#include <time.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define NEVER INT64_MAX

/* A test that defines these two itself runs the code under it on simulated time. */
int64_t clock_now(void);
void clock_sleep_until(int64_t deadline);

static inline struct timespec clock_timespec(int64_t time)
{
	return (struct timespec){ .tv_sec = (time_t)(time / SECOND),
				  .tv_nsec = (long)(time % SECOND) };
}

/* Rounds up, so that a timer never fires before its time. */
static inline struct timeval clock_timeval(int64_t duration)
{
	const int64_t micros = duration > 0 ? (duration + MICROSECOND - 1) / MICROSECOND : 0;

	return (struct timeval){ .tv_sec = (time_t)(micros / 1000000),
				 .tv_usec = (suseconds_t)(micros % 1000000) };
}

#endif
