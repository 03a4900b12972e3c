#include "clients/glyphmqtt/session.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/log.h"

#define ANSWER_TIME (5 * SECOND)
enum { PACKETS_A_TURN = 64, CHECKS_A_KEEP_ALIVE = 4, FIRST_REFUSAL = MQTT_RC_UNSPECIFIED };

/* A subscription or a retained message, until the broker has answered it. */
struct request {
	int id;
	char *topic;
	char *next_text; /* the newest that waits to be retained there, or NULL */
	LIST_ENTRY(request) link;
};

struct mqtt_session {
	struct mosquitto *mosq;
	struct tls *tls;
	bool old_protocol;
	int keep_alive;
	const struct session_handlers *handlers;
	void *owner;

	struct event *readable, *writable;
	struct event *timer; /* the end of our patience, and once accepted the keep-alive */
	bool accepted, got_message, any_refused;
	LIST_HEAD(, request) requests;

	enum session_end end;
	struct error why; /* empty while it lives */
};

/* Keeps the first cause, and leaves the rest to on_timer(), as the library may be calling us. */
static void end(struct mqtt_session *s, enum session_end kind, const char *why)
{
	if (*s->why.text)
		return;
	s->end = kind;
	error_format(&s->why, "%s", why);
	/* The socket is closed, or soon will be. */
	if (s->readable) {
		event_del(s->readable);
		event_del(s->writable);
	}
	event_active(s->timer, EV_TIMEOUT, 0);
}

static const char *describe(const struct mqtt_session *s, int result)
{
	const bool in_tls = result == MOSQ_ERR_TLS || (result == MOSQ_ERR_ERRNO && errno == EPROTO);

	if (result == MOSQ_ERR_KEEPALIVE)
		return "it has stopped answering";
	if (s->accepted && (in_tls || result == MOSQ_ERR_CONN_LOST))
		return "it closed the connection";
	if (in_tls)
		return "the port is closed, or does not speak TLS";
	if (result == MOSQ_ERR_CONN_LOST || (result == MOSQ_ERR_ERRNO && errno == ECONNRESET))
		return s->tls || s->accepted ? "it closed the connection"
					     : "it closed the connection; does it need mqtts://?";
	return mosquitto_strerror(result);
}

static void end_with_result(struct mqtt_session *s, int result)
{
	const char *refusal = s->tls && !s->accepted ? tls_refusal(s->tls) : NULL;
	/* libmosquitto 2.0.21 cannot read the refusal that an MQTT 3.1.1 broker sends. */
	const bool too_new =
		result == MOSQ_ERR_MALFORMED_PACKET && !s->accepted && !s->old_protocol;

	if (refusal && !too_new)
		end(s, SESSION_REFUSED, refusal);
	else
		end(s, too_new ? SESSION_TOO_NEW : SESSION_BROKEN, describe(s, result));
}

/* To follow every call into the library, any of which may queue a packet or close the socket. */
static void follow(struct mqtt_session *s, int result)
{
	if (result != MOSQ_ERR_SUCCESS)
		end_with_result(s, result);
	else if (mosquitto_socket(s->mosq) < 0)
		end_with_result(s, MOSQ_ERR_CONN_LOST);
	if (*s->why.text)
		return;
	/* Some versions want to write all through a handshake, because CONNECT is queued. */
	if (!tls_awaits_answer(s->mosq) && mosquitto_want_write(s->mosq))
		event_add(s->writable, NULL);
}

/* In a TLS handshake, libmosquitto 2.0.11 takes a dead socket for a slow one, and would spin. */
static void check_alive(struct mqtt_session *s)
{
	struct pollfd socket = { .fd = mosquitto_socket(s->mosq), .events = POLLRDHUP };
	char byte;

	if (s->tls && !s->accepted && poll(&socket, 1, 0) == 1 &&
	    recv(socket.fd, &byte, 1, MSG_PEEK | MSG_DONTWAIT) <= 0)
		end_with_result(s, MOSQ_ERR_TLS);
}

static void on_socket(evutil_socket_t fd, short what, void *arg)
{
	struct mqtt_session *s = arg;

	(void)fd;
	if (what & EV_WRITE)
		follow(s, mosquitto_loop_write(s->mosq, 1));
	/* Only a read carries a handshake on. In a flood, several spare the loop its turns. */
	for (int i = 0; i < PACKETS_A_TURN && !*s->why.text; i++) {
		s->got_message = false;
		follow(s, mosquitto_loop_read(s->mosq, 1));
		if (!s->got_message)
			break;
	}
	check_alive(s);
}

static void set_timer(struct mqtt_session *s, int64_t delay)
{
	const struct timeval timeout = clock_timeval(delay);

	if (!*s->why.text)
		evtimer_add(s->timer, &timeout);
}

static void on_timer(evutil_socket_t fd, short what, void *arg)
{
	struct mqtt_session *s = arg;

	(void)fd, (void)what;
	if (*s->why.text) {
		const struct error why = s->why;

		s->handlers->ended(s->owner, s->end, why.text);
	} else if (s->accepted) {
		set_timer(s, s->keep_alive * SECOND / CHECKS_A_KEEP_ALIVE);
		follow(s, mosquitto_loop_misc(s->mosq));
	} else {
		end(s, SESSION_BROKEN, "it does not answer");
	}
}

static void on_connack(struct mosquitto *mosq, void *arg, int reason, int flags,
		       const mosquitto_property *properties)
{
	struct mqtt_session *s = arg;
	struct error why;
	uint16_t keep_alive = 0;

	(void)mosq, (void)flags;
	if (reason != 0) {
		const bool too_new = reason == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
				     reason == CONNACK_REFUSED_PROTOCOL_VERSION;

		error_format(&why, "it refuses the login: %s",
			     reason >= FIRST_REFUSAL ? mosquitto_reason_string(reason)
						     : mosquitto_connack_string(reason));
		end(s, too_new && !s->old_protocol ? SESSION_TOO_NEW : SESSION_REFUSED, why.text);
		return;
	}
	mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &keep_alive, false);
	if (keep_alive > 0 && keep_alive < s->keep_alive)
		s->keep_alive = keep_alive;
	s->accepted = true;
	set_timer(s, s->keep_alive * SECOND / CHECKS_A_KEEP_ALIVE);
	s->handlers->accepted(s->owner);
}

/* The reason is the broker's if it sent one, and otherwise a result of the library. */
static void on_disconnect(struct mosquitto *mosq, void *arg, int reason)
{
	struct mqtt_session *s = arg;

	(void)mosq;
	if (reason == MQTT_RC_SESSION_TAKEN_OVER)
		end(s, SESSION_BROKEN, "another panel has connected with the same Name");
	else if (reason >= FIRST_REFUSAL)
		end(s, SESSION_BROKEN, mosquitto_reason_string(reason));
	else if (reason != MOSQ_ERR_SUCCESS)
		end_with_result(s, reason);
}

static void on_message(struct mosquitto *mosq, void *arg, const struct mosquitto_message *message)
{
	struct mqtt_session *s = arg;

	(void)mosq;
	s->got_message = true;
	s->handlers->message(s->owner, &(struct mqtt_message){
					       .topic = message->topic,
					       .payload = message->payload ? message->payload : "",
					       .length = (size_t)message->payloadlen,
					       .is_retained = message->retain,
				       });
}

static void add_request(struct mqtt_session *s, int id, const char *topic)
{
	struct request *request = xcalloc(1, sizeof(*request));

	request->id = id;
	request->topic = xstrdup(topic);
	LIST_INSERT_HEAD(&s->requests, request, link);
}

static void free_request(struct request *request)
{
	free(request->next_text);
	free(request->topic);
	free(request);
}

/* Returns the packet's id. */
static int send_text(struct mqtt_session *s, const char *topic, const char *text, bool retain)
{
	int id = 0;

	follow(s, mosquitto_publish(s->mosq, &id, topic, (int)strlen(text), text, retain ? 1 : 0,
				    retain));
	return id;
}

static void take_answer(struct mqtt_session *s, int id, int reason, const char *what)
{
	struct request *request = LIST_FIRST(&s->requests);

	while (request && request->id != id)
		request = LIST_NEXT(request, link);
	if (!request)
		return;
	/* Once, as the status would be refused again every minute. */
	if (reason >= FIRST_REFUSAL && !s->any_refused)
		log_warning("the broker does not let us %s %s: %s", what, request->topic,
			    mosquitto_reason_string(reason));
	s->any_refused |= reason >= FIRST_REFUSAL;
	if (request->next_text) {
		request->id = send_text(s, request->topic, request->next_text, true);
		free(request->next_text);
		request->next_text = NULL;
		return;
	}
	LIST_REMOVE(request, link);
	free_request(request);
	if (LIST_EMPTY(&s->requests))
		s->handlers->settled(s->owner, s->any_refused);
}

static void on_suback(struct mosquitto *mosq, void *arg, int id, int count, const int *reasons)
{
	(void)mosq;
	take_answer(arg, id, count > 0 ? reasons[0] : FIRST_REFUSAL, "subscribe to");
}

static void on_puback(struct mosquitto *mosq, void *arg, int id, int reason,
		      const mosquitto_property *properties)
{
	(void)mosq, (void)properties;
	take_answer(arg, id, reason, "publish to");
}

/* Only the blocking connect takes properties. It keeps them first, and stops if it has no host. */
static void limit_packets(struct mosquitto *mosq)
{
	mosquitto_property *properties = NULL;

	mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
				     SESSION_MAX_PACKET);
	mosquitto_connect_bind_v5(mosq, NULL, 0, 0, NULL, xcheck(properties));
	mosquitto_property_free_all(&properties);
}

static int start(struct mqtt_session *s, const struct session_plan *plan)
{
	struct mosquitto *mosq = s->mosq;

	mosquitto_connect_v5_callback_set(mosq, on_connack);
	mosquitto_disconnect_callback_set(mosq, on_disconnect);
	mosquitto_message_callback_set(mosq, on_message);
	mosquitto_subscribe_callback_set(mosq, on_suback);
	mosquitto_publish_v5_callback_set(mosq, on_puback);
	mosquitto_int_option(mosq, MOSQ_OPT_TCP_NODELAY, true);
	if (!plan->old_protocol) {
		mosquitto_int_option(mosq, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
		limit_packets(mosq);
	}

	int result = mosquitto_username_pw_set(mosq, plan->username, plan->password);

	if (!result && plan->will_topic)
		result = mosquitto_will_set(mosq, plan->will_topic, (int)strlen(plan->will),
					    plan->will, 1, true);
	if (!result && plan->tls)
		result = tls_attach(plan->tls, mosq);
	return result ? result
		      : mosquitto_connect_async(mosq, plan->address, plan->port, plan->keep_alive);
}

struct mqtt_session *mqtt_session_new(struct event_base *base, const struct session_plan *plan,
				      const struct session_handlers *handlers, void *owner)
{
	struct mqtt_session *s = xcalloc(1, sizeof(*s));

	s->mosq = xcheck(mosquitto_new(plan->client_id, true, s));
	s->tls = plan->tls;
	s->old_protocol = plan->old_protocol;
	s->keep_alive = plan->keep_alive;
	s->handlers = handlers;
	s->owner = owner;
	s->timer = xcheck(evtimer_new(base, on_timer, s));
	set_timer(s, ANSWER_TIME);

	const int result = start(s, plan);
	const int fd = mosquitto_socket(s->mosq);

	if (result != MOSQ_ERR_SUCCESS || fd < 0) {
		follow(s, result);
		return s;
	}
	s->readable = xcheck(event_new(base, fd, EV_READ | EV_PERSIST, on_socket, s));
	s->writable = xcheck(event_new(base, fd, EV_WRITE, on_socket, s));
	event_add(s->readable, NULL);
	follow(s, result);
	return s;
}

void mqtt_session_leave(struct mqtt_session *session)
{
	const struct request *request;

	/* If our last words are stuck in a queue, the will has to speak for us. */
	LIST_FOREACH (request, &session->requests, link) {
		if (request->next_text)
			return;
	}
	if (!*session->why.text && !mosquitto_want_write(session->mosq))
		mosquitto_disconnect(session->mosq);
}

void mqtt_session_free(struct mqtt_session *session)
{
	if (!session)
		return;
	if (session->readable) {
		event_free(session->readable);
		event_free(session->writable);
	}
	event_free(session->timer);
	mosquitto_destroy(session->mosq);
	for (struct request *next, *request = LIST_FIRST(&session->requests); request;
	     request = next) {
		next = LIST_NEXT(request, link);
		free_request(request);
	}
	free(session);
}

/* At QoS 0, since the broker keeps nothing for us between connections anyway. */
void mqtt_session_subscribe(struct mqtt_session *session, const char *filter,
			    enum retained_mark mark)
{
	const int options = mark == MARK_ALL_RETAINED ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0;
	int id = 0;

	follow(session, mosquitto_subscribe_v5(session->mosq, &id, filter, 0,
					       session->old_protocol ? 0 : options, NULL));
	add_request(session, id, filter);
}

void mqtt_session_publish(struct mqtt_session *session, const char *topic, const char *text,
			  bool retain)
{
	struct request *request;

	/* The library would queue without limit while the broker's answers lag behind a flood. */
	LIST_FOREACH (request, &session->requests, link) {
		if (retain && strcmp(request->topic, topic) == 0) {
			free(request->next_text);
			request->next_text = xstrdup(text);
			return;
		}
	}

	const int id = send_text(session, topic, text, retain);

	if (retain)
		add_request(session, id, topic);
}

bool mqtt_message_is(const struct mqtt_message *message, const char *text)
{
	return message->length == strlen(text) && !memcmp(message->payload, text, message->length);
}
