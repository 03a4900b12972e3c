#include "clients/lib/lookup.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/lib/thread.h"
#include "common/address.h"
#include "common/alloc.h"

struct lookup {
	char *host;
	int port;
	lookup_done *done;
	void *owner;
	struct event *answered;
	int pipe[2]; /* the thread wakes the loop through it */

	/* Under the lock, while there is a thread. */
	bool has_thread;
	bool abandoned; /* so the thread frees it */
	struct addrinfo *addresses;
	int status, cause; /* of getaddrinfo(), and its errno */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void destroy(struct lookup *lookup)
{
	if (lookup->addresses)
		freeaddrinfo(lookup->addresses);
	if (lookup->pipe[0] >= 0)
		close(lookup->pipe[0]);
	if (lookup->pipe[1] >= 0)
		close(lookup->pipe[1]);
	free(lookup->host);
	free(lookup);
}

static void *run_thread(void *arg)
{
	struct lookup *lookup = arg;
	struct addrinfo *addresses = NULL;
	const int status = address_lookup(lookup->host, lookup->port, 0, &addresses);
	const int cause = errno;

	pthread_mutex_lock(&lock);
	lookup->addresses = addresses;
	lookup->status = status;
	lookup->cause = cause;
	lookup->has_thread = false;
	close(lookup->pipe[1]);
	lookup->pipe[1] = -1;
	if (lookup->abandoned)
		destroy(lookup);
	pthread_mutex_unlock(&lock);
	return NULL;
}

/* Returns 0 or an errno value. */
static int start_thread(struct lookup *lookup)
{
	if (pipe2(lookup->pipe, O_CLOEXEC) < 0)
		return errno;
	lookup->has_thread = true;

	const int cause = thread_detach(run_thread, lookup);

	if (cause)
		lookup->has_thread = false;
	return cause;
}

static void on_answered(evutil_socket_t fd, short what, void *arg)
{
	struct lookup *lookup = arg;

	(void)fd, (void)what;
	pthread_mutex_lock(&lock);

	struct addrinfo *addresses = lookup->addresses;
	const char *why = lookup->status == EAI_SYSTEM ? strerror(lookup->cause)
						       : gai_strerror(lookup->status);

	lookup->addresses = NULL;
	pthread_mutex_unlock(&lock);
	lookup->done(lookup->owner, addresses, addresses ? NULL : why);
}

struct lookup *lookup_start(struct event_base *base, const char *host, int port, lookup_done *done,
			    void *owner)
{
	struct lookup *lookup = xcalloc(1, sizeof(*lookup));

	*lookup = (struct lookup){ .host = xstrdup(host),
				   .port = port,
				   .done = done,
				   .owner = owner,
				   .pipe = { -1, -1 } };

	const bool is_name = address_lookup(host, port, AI_NUMERICHOST, &lookup->addresses) != 0;
	const int cause = is_name ? start_thread(lookup) : 0;

	lookup->answered = xcheck(event_new(base, lookup->pipe[0], EV_READ, on_answered, lookup));
	if (cause) {
		lookup->status = EAI_SYSTEM;
		lookup->cause = cause;
	}
	if (is_name && !cause)
		event_add(lookup->answered, NULL);
	else
		event_active(lookup->answered, EV_READ, 0);
	return lookup;
}

void lookup_free(struct lookup *lookup)
{
	if (!lookup)
		return;
	event_free(lookup->answered);
	pthread_mutex_lock(&lock);
	if (lookup->has_thread)
		lookup->abandoned = true;
	else
		destroy(lookup);
	pthread_mutex_unlock(&lock);
}
