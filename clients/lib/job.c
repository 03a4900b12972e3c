#include "clients/lib/job.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/lib/thread.h"
#include "common/alloc.h"
#include "common/clock.h"

enum { PIPE_BYTES = 64 << 10 };

struct job {
	void (*done)(void *owner);
	void *owner;
	pid_t pid; /* 0 unless it is running */
	struct event *child_ended, *deadline, *readable;
	struct lines output;
	char failure[24];
};

static void close_pipe(struct job *job)
{
	if (!job->readable)
		return;

	const int fd = event_get_fd(job->readable);

	event_free(job->readable);
	close(fd);
	job->readable = NULL;
}

/* What a command leaves in the background may still write. That is read, and not kept. */
static void on_readable(evutil_socket_t fd, short what, void *arg)
{
	struct job *job = arg;
	char bytes[PIPE_BYTES];
	const ssize_t length = read(fd, bytes, sizeof(bytes));

	(void)what;
	if (length == 0)
		close_pipe(job);
	else if (length > 0 && job->pid)
		lines_feed(&job->output, bytes, (size_t)length);
}

static void on_child_ended(evutil_socket_t number, short what, void *arg)
{
	struct job *job = arg;
	int status;

	(void)number;
	if (!job->pid || waitpid(job->pid, &status, WNOHANG) != job->pid)
		return;
	if (job->readable)
		on_readable(event_get_fd(job->readable), what, job);
	job->pid = 0;
	evtimer_del(job->deadline);
	if (WIFEXITED(status) && WEXITSTATUS(status) != 0)
		snprintf(job->failure, sizeof(job->failure), "exit %d", WEXITSTATUS(status));
	else if (WIFSIGNALED(status) && !job->failure[0])
		snprintf(job->failure, sizeof(job->failure), "killed");
	job->done(job->owner);
}

static void on_deadline(evutil_socket_t fd, short what, void *arg)
{
	struct job *job = arg;

	(void)fd, (void)what;
	snprintf(job->failure, sizeof(job->failure), "timeout");
	job_kill(job);
}

struct job *job_new(struct event_base *base, void (*done)(void *owner), void *owner)
{
	struct job *job = xcalloc(1, sizeof(*job));

	job->done = done;
	job->owner = owner;
	job->deadline = xcheck(evtimer_new(base, on_deadline, job));
	job->child_ended = xcheck(evsignal_new(base, SIGCHLD, on_child_ended, job));
	evsignal_add(job->child_ended, NULL);
	return job;
}

void job_free(struct job *job)
{
	if (!job)
		return;
	close_pipe(job);
	event_free(job->child_ended);
	event_free(job->deadline);
	free(job);
}

static size_t count_of(char *const *list)
{
	size_t count = 0;

	while (list && list[count])
		count++;
	return count;
}

/* Our own environment with the variables set. Only the array is to be freed. */
static char **environment_with(char *const *variables)
{
	const size_t added = count_of(variables);
	char **list = xcalloc(added + count_of(environ) + 1, sizeof(*list));
	size_t count = 0;

	for (; count < added; count++)
		list[count] = variables[count];
	for (char **old = environ; old && *old; old++) {
		size_t i = 0;

		while (i < added && strncmp(*old, list[i], strcspn(list[i], "=") + 1) != 0)
			i++;
		if (i == added)
			list[count++] = *old;
	}
	return list;
}

/* Returns 0 or an errno value. */
static int spawn(pid_t *pid, const struct job_request *request, int output)
{
	char *const argv[] = { (char *)request->shell, (char *)"-c", (char *)request->command,
			       NULL };
	char **environment = environment_with(request->variables);
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t ignored_here;

	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_adddup2(&files, request->output ? *request->output : output,
					 STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&files, output, STDERR_FILENO);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	sigemptyset(&ignored_here);
	sigaddset(&ignored_here, SIGPIPE);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigdefault(&attributes, &ignored_here);
	/* In a session of its own, one signal reaches all of it, and it has no terminal. */
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);

	const int status =
		posix_spawnp(pid, request->shell, &files, &attributes, argv, environment);

	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	free(environment);
	return status;
}

static int fail_to_start(struct job *job, const char *shell, int cause, struct error *err)
{
	job->pid = 0;
	snprintf(job->failure, sizeof(job->failure), "not run");
	error_format(err, "cannot run %s: %s", shell, strerror(cause));
	lines_feed(&job->output, err->text, strlen(err->text));
	return -1;
}

int job_start(struct job *job, const struct job_request *request, struct error *err)
{
	const struct timeval timeout = clock_timeval(request->timeout);
	int ends[2];

	close_pipe(job);
	job->output = (struct lines){ .keep_first = request->keep_first };
	job->failure[0] = '\0';
	if (pipe2(ends, O_CLOEXEC) < 0)
		return fail_to_start(job, request->shell, errno, err);

	const int status = spawn(&job->pid, request, ends[1]);

	close(ends[1]);
	if (status != 0) {
		close(ends[0]);
		return fail_to_start(job, request->shell, status, err);
	}
	evutil_make_socket_nonblocking(ends[0]);
	job->readable = xcheck(event_new(event_get_base(job->deadline), ends[0],
					 EV_READ | EV_PERSIST, on_readable, job));
	event_add(job->readable, NULL);
	if (request->timeout)
		evtimer_add(job->deadline, &timeout);
	return 0;
}

void job_kill(struct job *job)
{
	if (!job->pid)
		return;
	/* Under qemu-user, posix_spawn() may return before the child has its own group. */
	kill(job->pid, SIGKILL);
	kill(-job->pid, SIGKILL);
}

static void *reap(void *arg)
{
	const pid_t pid = *(pid_t *)arg;

	free(arg);
	waitpid(pid, NULL, 0);
	return NULL;
}

/* On a busy machine a command is slow to die, and one that is stuck in the kernel may never. */
void job_end(struct job *job)
{
	if (job && job->pid) {
		pid_t *pid = xcalloc(1, sizeof(*pid));

		*pid = job->pid;
		job_kill(job);
		if (thread_detach(reap, pid) != 0)
			free(pid);
	}
	job_free(job);
}

bool job_running(const struct job *job)
{
	return job->pid != 0;
}

const struct lines *job_output(const struct job *job)
{
	return &job->output;
}

const char *job_failure(const struct job *job)
{
	return job->failure[0] ? job->failure : NULL;
}
