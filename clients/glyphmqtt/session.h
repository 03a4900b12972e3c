/*
 * session.h: one MQTT connection to one address, with libmosquitto driven by the event loop. It
 * never blocks, and it is not used again once it has ended.
 */
#ifndef GLYPHD_MQTT_SESSION_H
#define GLYPHD_MQTT_SESSION_H

#include <event2/event.h>

#include "clients/glyphmqtt/tls.h"

/* An MQTT 5 broker keeps any larger packet to itself. */
enum { SESSION_MAX_PACKET = 64 << 10 };

struct mqtt_message {
	const char *topic;
	const char *payload; /* any bytes, and never NULL */
	size_t length;
	bool is_retained;
};

/* Which messages of a subscription have is_retained. */
enum retained_mark {
	MARK_REPLAYS,	   /* those that the broker had kept, and sends because we subscribe */
	MARK_ALL_RETAINED, /* with MQTT 5, also those that are published as retained from now on */
};

/* Whether the payload is just this text. */
bool mqtt_message_is(const struct mqtt_message *message, const char *text);

enum session_end {
	SESSION_BROKEN,	 /* nothing answers, or no longer */
	SESSION_REFUSED, /* a login or a certificate */
	SESSION_TOO_NEW, /* the broker does not speak MQTT 5 */
};

struct session_handlers {
	void (*accepted)(void *owner);
	void (*message)(void *owner, const struct mqtt_message *message);
	/* The broker has answered every retained message so far. */
	void (*settled)(void *owner, bool any_refused);
	/* The last call, and the only one that may free the session. */
	void (*ended)(void *owner, enum session_end end, const char *why);
};

struct session_plan {
	const char *address; /* in numbers */
	int port;
	int keep_alive;
	bool old_protocol; /* MQTT 3.1.1 */
	const char *client_id;
	const char *username, *password; /* these and the rest may be NULL */
	const char *will_topic, *will;
	struct tls *tls;
};

struct mqtt_session;

/* Borrows the handlers and the plan's tls. No handler is called before this returns. */
struct mqtt_session *mqtt_session_new(struct event_base *base, const struct session_plan *plan,
				      const struct session_handlers *handlers, void *owner);
/* Tells the broker that the end is meant, so that it drops the will. */
void mqtt_session_leave(struct mqtt_session *session);
/* Accepts NULL. */
void mqtt_session_free(struct mqtt_session *session);

/* For a session that has been accepted. A refusal by the broker is logged. */
void mqtt_session_subscribe(struct mqtt_session *session, const char *filter,
			    enum retained_mark mark);
/* A retained text waits while its topic has a request unanswered, and a newer one replaces it. */
void mqtt_session_publish(struct mqtt_session *session, const char *topic, const char *text,
			  bool retain);

#endif
