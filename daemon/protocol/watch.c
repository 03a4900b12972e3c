#include "daemon/protocol/watch.h"

#include "daemon/protocol/argument.h"

enum topic { TOPIC_SIZE = 1 << 0, TOPIC_LIGHT = 1 << 1, TOPIC_HEALTH = 1 << 2 };

static void tell(const struct client *client, const struct watch *watch, unsigned topics)
{
	if (topics & TOPIC_SIZE)
		client_tell(client, "event size %dx%d", watch->size.cols, watch->size.rows);
	if (topics & TOPIC_LIGHT)
		client_tell(client, "event light %s", watch->light ? "on" : "off");
	if (topics & TOPIC_HEALTH)
		client_tell(client, "event health %s", watch->health ? "up" : "down");
}

void watch_report(struct watch *watch, const struct model *model, struct health *health)
{
	const struct watch now = { model->env.size, model_light_is_on(model),
				   health_is_good(health) };
	const struct client *client;
	unsigned changed = 0;

	if (now.size.cols != watch->size.cols || now.size.rows != watch->size.rows)
		changed |= TOPIC_SIZE;
	if (now.light != watch->light)
		changed |= TOPIC_LIGHT;
	if (now.health != watch->health)
		changed |= TOPIC_HEALTH;
	if (!changed)
		return;
	*watch = now;
	TAILQ_FOREACH (client, &model->clients, link)
		tell(client, watch, changed & client->watched);
}

static int cmd_watch(struct request *request)
{
	static const struct choice topics[] = {
		{ "size", TOPIC_SIZE }, { "light", TOPIC_LIGHT }, { "health", TOPIC_HEALTH }, { 0 }
	};
	struct shared_state *shared = request->session->shared;
	unsigned watched = 0;

	for (int i = 0; i < request->count; i++) {
		int topic;

		if (argument_choice(request, "a topic", request->args[i], topics, &topic) < 0)
			return -1;
		watched |= (unsigned)topic;
	}
	session_succeed(request->session);
	request->client->watched = 0;
	model_advance(request->model);
	watch_report(&shared->watch, request->model, shared->health);
	request->client->watched = watched;
	tell(request->client, &shared->watch, watched);
	return 0;
}

const struct command watch_commands[] = {
	{ "watch", cmd_watch, 0, ANY_NUMBER, "[size] [light] [health]",
	  NEEDS_NO_HELLO | REPLIES_ITSELF },
	{ 0 },
};
