/* lines.h: a client's bytes to lines, each of which is run as a command. */
#ifndef GLYPHD_LINES_H
#define GLYPHD_LINES_H

#include "daemon/protocol/session.h"

/*
 * Runs the whole lines in bytes, which it overwrites, and returns how many bytes it has used. The
 * rest is to be offered again: with more if it is half a line, or soon if the session is yielding.
 * Half a line is never longer than LIMIT_LINE_BYTES.
 */
size_t lines_feed(struct session *session, char *bytes, size_t length);

#endif
