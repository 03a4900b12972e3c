#include "clients/glyphmqtt/broker.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphmqtt/backoff.h"
#include "clients/glyphmqtt/topics.h"
#include "clients/lib/lookup.h"
#include "common/alloc.h"
#include "common/log.h"
#include "common/utf8.h"

/* A link that ends sooner counts as a failure, or two panels of one name would fight flat out. */
#define STEADY_TIME (10 * SECOND)

struct broker {
	const struct mqtt_settings *settings;
	const struct broker_handlers *handlers;
	void *owner;

	struct event *retry;
	int64_t backoff;
	struct lookup *lookup;
	struct addrinfo *addresses;
	const struct addrinfo *address; /* the one being tried */
	struct tls *tls;
	bool old_protocol;
	struct mqtt_session *session;
	int64_t ready_at; /* NEVER while the link is down */
	int brief_links;  /* in a row */
	bool outage_logged, refusal_logged;
};

static void try_address(struct broker *b);

static void retry_in(struct broker *b, int64_t delay)
{
	const struct timeval timeout = clock_timeval(delay);

	evtimer_add(b->retry, &timeout);
}

/* One line tells of an outage. A refusal gets its own even so, as somebody has to act on it. */
static void log_outage(struct broker *b, bool refused, const char *text)
{
	if (refused && !b->refusal_logged)
		log_error("%s; trying again", text);
	else if (!b->outage_logged)
		log_notice("%s; waiting for it", text);
	b->outage_logged = true;
	b->refusal_logged |= refused;
}

static void fail(struct broker *b, bool refused, const char *cause)
{
	const bool was_ready = b->ready_at != NEVER;
	const bool was_brief = was_ready && clock_now() - b->ready_at < STEADY_TIME;

	if (was_ready)
		b->brief_links = was_brief ? b->brief_links + 1 : 0;
	if (was_ready && !was_brief)
		b->backoff = 0;

	/* Not every broker says why it drops us. */
	char *why = xasprintf("%s the broker at %s: %s%s", was_ready ? "lost" : "cannot reach",
			      b->settings->broker.text, cause,
			      was_brief && b->brief_links > 1 && strstr(cause, "it closed")
				      ? " (again so soon: has another panel the same Name?)"
				      : "");

	/* Certificates are slow to read, so that is repeated only when they may have changed. */
	if (was_ready || refused) {
		tls_free(b->tls);
		b->tls = NULL;
	}
	b->ready_at = NEVER;
	b->old_protocol = false;
	retry_in(b, backoff_next(&b->backoff));
	if (b->handlers->lost)
		b->handlers->lost(b->owner, why);
	else
		log_outage(b, refused, why);
	free(why);
}

static void on_accepted(void *owner)
{
	struct broker *b = owner;

	log_notice("connected to the broker at %s as %s%s", b->settings->broker.text,
		   b->settings->name, b->old_protocol ? ", with MQTT 3.1.1" : "");
	b->ready_at = clock_now();
	b->outage_logged = b->refusal_logged = false;
	b->handlers->ready(b->owner);
}

static void on_message(void *owner, const struct mqtt_message *message)
{
	const struct broker *b = owner;

	if (b->handlers->message)
		b->handlers->message(b->owner, message);
}

static void on_settled(void *owner, bool any_refused)
{
	const struct broker *b = owner;

	if (b->handlers->settled)
		b->handlers->settled(b->owner, any_refused);
}

static void on_ended(void *owner, enum session_end end, const char *why)
{
	struct broker *b = owner;

	mqtt_session_free(b->session);
	b->session = NULL;
	if (end == SESSION_TOO_NEW) {
		b->old_protocol = true;
		try_address(b);
	} else if (end == SESSION_BROKEN && b->ready_at == NEVER && b->address->ai_next) {
		b->address = b->address->ai_next;
		try_address(b);
	} else {
		fail(b, end == SESSION_REFUSED, why);
	}
}

static void start_session(struct broker *b, const char *password)
{
	static const struct session_handlers handlers = { on_accepted, on_message, on_settled,
							  on_ended };
	const struct mqtt_settings *settings = b->settings;
	char address[NI_MAXHOST] = "";
	char client_id[TOPIC_SIZE];

	getnameinfo(b->address->ai_addr, b->address->ai_addrlen, address, sizeof(address), NULL, 0,
		    NI_NUMERICHOST);
	snprintf(client_id, sizeof(client_id), "glyphd-%s", settings->name);

	const struct session_plan plan = {
		.address = address,
		.port = settings->broker.port,
		.keep_alive = settings->keep_alive,
		.old_protocol = b->old_protocol,
		.client_id = client_id,
		.username = settings->login.username,
		.password = *password ? password : NULL,
		.will_topic = b->handlers->will ? OWN_TOPIC(settings, "availability") : NULL,
		.will = b->handlers->will,
		.tls = b->tls,
	};

	b->session = mqtt_session_new(event_get_base(b->retry), &plan, &handlers, b);
}

/* Makes *tls if it is needed and missing. */
static int read_login(const struct mqtt_settings *settings, char password[PASSWORD_SIZE],
		      struct tls **tls, struct error *err)
{
	if (login_password(&settings->login, password, err) < 0)
		return -1;
	if (settings->broker.tls && !*tls)
		*tls = tls_new(settings->broker.host, &settings->login, err);
	return settings->broker.tls && !*tls ? -1 : 0;
}

static void try_address(struct broker *b)
{
	char password[PASSWORD_SIZE];
	struct error err;

	if (read_login(b->settings, password, &b->tls, &err) < 0)
		fail(b, true, err.text);
	else
		start_session(b, password);
	explicit_bzero(password, sizeof(password));
}

static void on_resolved(void *owner, struct addrinfo *addresses, const char *why)
{
	struct broker *b = owner;

	lookup_free(b->lookup);
	b->lookup = NULL;
	if (b->addresses)
		freeaddrinfo(b->addresses);
	b->address = b->addresses = addresses;
	if (addresses)
		try_address(b);
	else
		fail(b, false, why);
}

static void on_retry(evutil_socket_t fd, short what, void *arg)
{
	struct broker *b = arg;
	const struct url *url = &b->settings->broker;

	(void)fd, (void)what;
	b->lookup = lookup_start(event_get_base(b->retry), url->host, url->port, on_resolved, b);
}

static void remark_on_password(const struct url *url, const char *password)
{
	const bool is_local = !strcmp(url->host, "localhost") || !strcmp(url->host, "::1") ||
			      !strncmp(url->host, "127.", 4);

	if (!url->tls && !is_local)
		log_warning("the password crosses the network unencrypted; mqtts:// would hide it");
	if (strchr(" \t", password[0]) || strchr(" \t", password[strlen(password) - 1]))
		log_warning("the password's line begins or ends with a blank, which is sent too");
	if (!utf8_valid(password))
		log_warning("the password's file is not UTF-8; its bytes are sent as they are");
}

int broker_check(const struct mqtt_settings *settings, struct error *err)
{
	char password[PASSWORD_SIZE];
	struct tls *tls = NULL;
	const int status = read_login(settings, password, &tls, err);

	if (status == 0 && *password)
		remark_on_password(&settings->broker, password);
	explicit_bzero(password, sizeof(password));
	tls_free(tls);
	return status;
}

struct broker *broker_new(struct event_base *base, const struct mqtt_settings *settings,
			  const struct broker_handlers *handlers, void *owner)
{
	struct broker *b = xcalloc(1, sizeof(*b));

	mosquitto_lib_init();
	b->settings = settings;
	b->handlers = handlers;
	b->owner = owner;
	b->ready_at = NEVER;
	b->retry = xcheck(evtimer_new(base, on_retry, b));
	retry_in(b, 0);
	return b;
}

void broker_free(struct broker *broker)
{
	if (broker->handlers->will)
		broker_publish(broker, OWN_TOPIC(broker->settings, "availability"),
			       broker->handlers->will, true);
	if (broker->ready_at != NEVER)
		mqtt_session_leave(broker->session);
	mqtt_session_free(broker->session);
	tls_free(broker->tls);
	lookup_free(broker->lookup);
	if (broker->addresses)
		freeaddrinfo(broker->addresses);
	event_free(broker->retry);
	free(broker);
	mosquitto_lib_cleanup();
}

bool broker_has_mqtt_5(const struct broker *broker)
{
	return !broker->old_protocol;
}

void broker_subscribe(struct broker *broker, const char *filter, enum retained_mark mark)
{
	if (broker->ready_at != NEVER)
		mqtt_session_subscribe(broker->session, filter, mark);
}

void broker_publish(struct broker *broker, const char *topic, const char *text, bool retain)
{
	if (broker->ready_at != NEVER)
		mqtt_session_publish(broker->session, topic, text, retain);
}
