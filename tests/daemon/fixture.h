/* fixture.h: the daemon without sockets, threads or a clock: commands in, replies and frames out.
 */
#ifndef GLYPHD_FIXTURE_H
#define GLYPHD_FIXTURE_H

#include "daemon/protocol/session.h"
#include "tests/support/test.h"

enum { FIXTURE_CLIENTS = 40 };

#define FRAMES(count) ((count) * (SECOND / 8))

/* Replaces the last fixture. `server` is a config from just after [server] on; Heartbeat is off. */
void fixture_open(int cols, int rows, const char *server);
/* A reload that changes only the size. */
void fixture_resize(int cols, int rows);
struct model *fixture_model(void);

/* Has the calls below speak for this client, which connects and says hello if it is new. */
void fixture_client(int number);
/* Like fixture_client(), without the hello. */
void fixture_connect(int number);
void fixture_hang_up(void);

/* Each returns all that the client has been told since the last of them, until the next. */
const char *fixture_feed(const char *bytes, size_t length);
const char *fixture_send(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* The screen shows its own id. `options` are those of screen_set. */
const char *fixture_add_screen(const char *id, const char *options);
const char *fixture_press(const char *names);
const char *fixture_received(void);
/* Like fixture_send(), but fails the test at a refusal. */
#define fixture_do(...) assert_lacks(fixture_send(__VA_ARGS__), "huh?")

/* Renders only when the daemon would, so a wrong timer shows. Returns how often that was. */
int fixture_wait(int64_t duration);

const struct frame *fixture_frame(void);
/* The rows without their final blanks, joined by |. */
const char *fixture_panel(void);
#define assert_panel(rows) assert_string_equal(fixture_panel(), rows)
/* The panel now and after each of so many steps, joined by /. */
const char *fixture_sequence(int steps, int64_t step);

#endif
