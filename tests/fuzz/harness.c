#include "tests/fuzz/harness.h"

#include <string.h>

#include "common/alloc.h"
#include "common/utf8.h"
#include "common/util.h"
#include "daemon/model/keypress.h"
#include "daemon/protocol/lines.h"
#include "daemon/render/render.h"
#include "tests/fuzz/fuzz.h"

static const struct size sizes[] = { { 20, 4 }, { 16, 2 }, { 8, 2 },  { 8, 1 },
				     { 40, 4 }, { 1, 1 },  { 21, 8 }, { 3, 3 } };

static struct {
	struct settings settings;
	struct health health;
	struct shared_state shared;
	struct session sessions[2];
	struct session *sender;
	struct frame *frame, *other;
	int64_t due;
	size_t stored_at_first;
} harness = { .health.lock = PTHREAD_MUTEX_INITIALIZER };

static bool starts(const char *line, size_t length, const char *with)
{
	return length >= strlen(with) && memcmp(line, with, strlen(with)) == 0;
}

static void check_reply(void *context, const char *line, size_t length)
{
	static const char *const kinds[] = { "success\n",  "noop complete\n", "connect ", "glyphd ",
					     "huh? ",	   "listen ",	      "ignore ",  "key ",
					     "menuevent ", "event ",	      "| " };
	size_t kind = 0;

	(void)context;
	while (kind < COUNT_OF(kinds) && !starts(line, length, kinds[kind]))
		kind++;
	REQUIRE(kind < COUNT_OF(kinds) && line[length - 1] == '\n');
	REQUIRE(!memchr(line, '\0', length) && !memchr(line, '\r', length));
	REQUIRE(*line == '|' ? !memchr(line, '\x1b', length)
			     : memchr(line, '\n', length) == line + length - 1);
	if (starts(line, length, "huh? "))
		REQUIRE(length < 90 && !memmem(line, length, "success", 7) &&
			!memmem(line, length, "key ", 4));
}

static void settle(void)
{
	struct model *model = harness.shared.model;
	const struct frame *frame = harness.frame;

	harness.due = model_advance(model);
	harness.due = min_i64(harness.due, render(model, harness.frame));
	watch_report(&harness.shared.watch, model, &harness.health);
	REQUIRE(harness.due > model->env.now);
	REQUIRE(frame->cursor.style == CURSOR_OFF ||
		(frame->cursor.col >= 0 && frame->cursor.col < frame->cols &&
		 frame->cursor.row >= 0 && frame->cursor.row < frame->rows));
	for (int i = 0; i < frame->cols * frame->rows; i++)
		REQUIRE(model->env.encoding.charset == CHARSET_RAW ||
			!utf8_is_control(frame->cells[i].ch));
}

static void join(void)
{
	static const char greeting[] = "hello\nclient_set -name n";

	session_start(harness.sender, &harness.shared, (struct line_writer){ check_reply, NULL },
		      "harness");
	harness_send(greeting, strlen(greeting));
}

static void resize(struct size size)
{
	free(harness.frame);
	free(harness.other);
	harness.frame = frame_new(size.cols, size.rows);
	harness.other = frame_new(size.cols, size.rows);
}

void harness_open(uint8_t variant)
{
	static const char *const texts[] = {
		"",
		"[menu]\nMenuKey=Escape\nEnterKey=Enter\nDownKey=Down\nPermissiveGoto=yes",
		"[menu]\nMenuKey=Escape\nEnterKey=Enter\nDownKey=Down\nUpKey=Up",
		"[server]\nServerScreen=on\nBacklightTimeout=3\nHello=hi\nFrameInterval=10000000",
	};
	static struct settings settings[COUNT_OF(texts)];
	const size_t which = (variant >> 3) % COUNT_OF(texts);
	const struct encoding encoding = { variant >> 5 == 7 ? CHARSET_RAW : CHARSET_LATIN1,
					   false };
	struct error err;

	if (!settings[which].config)
		REQUIRE(settings_read(&settings[which],
				      xcheck(config_parse("harness", texts[which],
							  strlen(texts[which]), &err)),
				      &err) == 0);
	harness.settings = settings[which];
	harness.shared.health = &harness.health;
	harness.shared.model =
		model_new(&harness.settings, sizes[variant % COUNT_OF(sizes)], encoding, SECOND);
	harness.stored_at_first = harness.shared.model->quota.used;
	resize(harness.shared.model->env.size);
	for (int i = 1; i >= 0; i--) {
		harness.sender = &harness.sessions[i];
		join();
	}
}

void harness_close(void)
{
	session_end(&harness.sessions[0]);
	session_end(&harness.sessions[1]);
	settle();
	REQUIRE(harness.shared.model->quota.used == harness.stored_at_first);
	model_free(harness.shared.model);
}

void harness_send(const char *line, size_t length)
{
	char *bytes = memcpy(xcalloc(length + 1, 1), line, length);

	for (size_t used = 0; used <= length && !harness.sender->over;)
		used += lines_feed(harness.sender, bytes + used, length + 1 - used);
	free(bytes);
	settle();
}

/* Up to the time that rendering named, the picture must hold still. */
static void pause_for(int64_t duration)
{
	struct model *model = harness.shared.model;
	const int64_t end = model->env.now + duration;

	model->env.now = min_i64(end, harness.due - 1);
	model_advance(model);
	render(model, harness.other);
	REQUIRE(frame_equal(harness.frame, harness.other));
	model->env.now = end;
}

void harness_act(uint8_t action)
{
	static const char *const keys[] = { "Escape", "Enter", "Up", "Down",
					    "Left",   "Right", "A",  "Enter" };
	static const int64_t pauses[] = { MILLISECOND, SECOND / 8, SECOND, 11 * SECOND,
					  1000 * SECOND };
	struct model *model = harness.shared.model;
	const size_t step = action % (COUNT_OF(keys) + COUNT_OF(pauses) + 3);
	const size_t rest = step - COUNT_OF(keys) - COUNT_OF(pauses);

	if (step < COUNT_OF(keys)) {
		keypress_route(model, keys[step]);
	} else if (step - COUNT_OF(keys) < COUNT_OF(pauses)) {
		pause_for(pauses[step - COUNT_OF(keys)]);
	} else if (rest == 0) {
		harness.sender = &harness.sessions[harness.sender == harness.sessions];
	} else if (rest == 1) {
		session_end(harness.sender);
		join();
	} else {
		model_configure(model, &harness.settings, sizes[(action >> 4) % COUNT_OF(sizes)],
				model->env.encoding);
		resize(model->env.size);
	}
	settle();
}
