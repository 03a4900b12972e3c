/* Commands about the client as a whole: its greeting, name, keys and outputs. */
#include <stdlib.h>
#include <string.h>

#include "daemon/model/keys.h"
#include "daemon/protocol/argument.h"

static int cmd_hello(struct request *request)
{
	/* Clients parse this to the letter, so the name and the versions are LCDd's. */
	client_tell(request->client,
		    "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
		    request->model->env.size.cols, request->model->env.size.rows, CELL_WIDTH,
		    CELL_HEIGHT);
	request->session->greeted = true;
	return 0;
}

static int cmd_bye(struct request *request)
{
	request->session->over = true;
	return 0;
}

static int cmd_noop(struct request *request)
{
	client_tell(request->client, "noop complete");
	return 0;
}

static int cmd_client_set(struct request *request)
{
	enum { AUTO = -1 };
	static const struct choice charsets[] = {
		{ "auto", AUTO },
		{ "utf-8", CHARSET_UTF8 },
		{ "utf8", CHARSET_UTF8 },
		{ "latin1", CHARSET_LATIN1 },
		{ "latin-1", CHARSET_LATIN1 },
		{ "iso-8859-1", CHARSET_LATIN1 },
		{ "iso-8859-2", CHARSET_ISO8859_2 },
		{ "latin2", CHARSET_ISO8859_2 },
		{ "koi8-r", CHARSET_KOI8_R },
		{ "cp1251", CHARSET_CP1251 },
		{ "windows-1251", CHARSET_CP1251 },
		{ "iso-8859-5", CHARSET_ISO8859_5 },
		{ 0 },
	};
	struct client *client = request->client;
	int charset = client->has_encoding ? (int)client->encoding.charset : AUTO;
	int quiet = client->is_quiet;
	const char *name = NULL;

	for (int i = 0; i < request->count; i += 2) {
		const char *option = request->args[i] + (*request->args[i] == '-');
		const bool is_name = strcmp(option, "name") == 0;
		const bool is_quiet = strcmp(option, "quiet") == 0;

		if (!is_name && !is_quiet && strcmp(option, "charset") != 0)
			return error_set(request->err, "unknown option \"%.24s\"",
					 request->args[i]);
		if (i + 1 == request->count)
			return error_set(request->err, "-%s needs a value", option);
		if (is_name)
			name = request->args[i + 1];
		else if (argument_choice(request, option, request->args[i + 1],
					 is_quiet ? argument_on_off : charsets,
					 is_quiet ? &quiet : &charset) < 0)
			return -1;
	}
	if (name) {
		char *copy = quota_strdup(&client->quota, name, request->err);

		if (!copy)
			return -1;
		quota_free(client->name);
		client->name = copy;
	}
	client->is_quiet = quiet;
	client->has_encoding = charset != AUTO;
	if (client->has_encoding)
		client->encoding = (struct encoding){ (enum charset)charset, true };
	return 0;
}

static bool is_key_option(const char *word)
{
	return strcmp(word, "-shared") == 0 || strcmp(word, "-exclusively") == 0;
}

static int cmd_client_add_key(struct request *request)
{
	const char *first = request->args[0];
	const bool exclusive = strcmp(first, "-exclusively") == 0;
	const bool misspelt = *first == '-' && first[1] && !is_key_option(first);

	/* As in LCDd, the keys are then shared. */
	if (misspelt) {
		error_format(request->err, "unknown option \"%.24s\"", first);
		session_refuse(request->session, request->err);
	}
	/* Some clients put the option last, where it has never had any effect. */
	for (int i = misspelt; i < request->count; i++)
		if (!is_key_option(request->args[i]) &&
		    keys_reserve(&request->model->keys, request->client, request->args[i],
				 exclusive, request->err) < 0)
			session_refuse(request->session, request->err);
	return 0;
}

static int cmd_client_del_key(struct request *request)
{
	for (int i = 0; i < request->count; i++)
		keys_release(&request->model->keys, request->client, request->args[i]);
	return 0;
}

static int cmd_backlight(struct request *request)
{
	return light_mode_set(&request->client->light, request->args[0], request->err);
}

static int cmd_output(struct request *request)
{
	static const struct choice words[] = { { "on", -1 }, { "off", 0 }, { 0 } };
	const char *word = request->args[0];
	int all;
	char *end;
	const long long bits = strtoll(word, &end, 0);

	if (parse_choice(word, words, &all))
		request->model->output = (uint32_t)all;
	else if (end > word && !*end)
		request->model->output = (uint32_t)bits;
	else
		return error_set(request->err, "output must be on, off or a number");
	return 0;
}

const struct command client_commands[] = {
	{ "hello", cmd_hello, 0, ANY_NUMBER, "", NEEDS_NO_HELLO | REPLIES_ITSELF },
	{ "bye", cmd_bye, 0, ANY_NUMBER, "", NEEDS_NO_HELLO | REPLIES_ITSELF },
	{ "noop", cmd_noop, 0, ANY_NUMBER, "", NEEDS_NO_HELLO | REPLIES_ITSELF },
	{ "client_set", cmd_client_set, 2, ANY_NUMBER,
	  "[-name NAME] [-charset CHARSET] [-quiet on|off]", 0 },
	{ "client_add_key", cmd_client_add_key, 1, ANY_NUMBER, "[-shared|-exclusively] KEY...", 0 },
	{ "client_del_key", cmd_client_del_key, 1, ANY_NUMBER, "KEY...", 0 },
	{ "backlight", cmd_backlight, 1, 1, "on|off|toggle|blink|flash|open", 0 },
	{ "output", cmd_output, 1, 1, "on|off|NUMBER", 0 },
	{ 0 },
};
