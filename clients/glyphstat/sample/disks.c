/*
 * statvfs() on a network mount whose server is gone does not return. So each call is a query with
 * a thread of its own, and a mount is not asked again while its query is out.
 */
#include <errno.h>
#include <limits.h>
#include <mntent.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "clients/glyphstat/sample/sources.h"
#include "clients/lib/thread.h"
#include "common/alloc.h"
#include "common/clock.h"
#include "common/log.h"

#define PATIENCE (100 * MILLISECOND)

struct disk_query {
	struct disk_query *next;
	int (*stat_filesystem)(const char *path, struct statvfs *out);
	char path[MOUNT_PATH_SIZE];
	int64_t started_at;
	struct statvfs answer;	  /* all zeros if the call failed */
	int cause;		  /* its errno, or 0 */
	char real_path[PATH_MAX]; /* as the table of mounts would have it */
	bool answered;		  /* under the lock, as is... */
	bool abandoned;		  /* ...this, which leaves the query for its thread to free */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t an_answer;

/* A board without a battery clock sets its time of day long after boot. */
static void init_condition(void)
{
	pthread_condattr_t attributes;

	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&an_answer, &attributes);
	pthread_condattr_destroy(&attributes);
}

static void *run_query(void *arg)
{
	struct disk_query *query = arg;
	struct statvfs answer;
	const int status = query->stat_filesystem(query->path, &answer);
	const int cause = status == 0 ? 0 : errno;

	if (!realpath(query->path, query->real_path))
		memcpy(query->real_path, query->path, sizeof(query->path));
	pthread_mutex_lock(&lock);
	if (status == 0)
		query->answer = answer;
	query->cause = cause;
	query->answered = true;
	if (query->abandoned)
		free(query);
	pthread_cond_broadcast(&an_answer);
	pthread_mutex_unlock(&lock);
	return NULL;
}

/* The query that is out for this path, or else a new one. Needs the lock. */
static struct disk_query *query_for(struct sampler *sampler, const char *path)
{
	struct disk_query *query;

	for (query = sampler->queries; query; query = query->next) {
		if (strcmp(query->path, path) == 0)
			return query;
	}
	query = xcalloc(1, sizeof(*query));
	query->stat_filesystem = sampler->calls.stat_filesystem;
	snprintf(query->path, sizeof(query->path), "%s", path);
	query->started_at = sampler->now;
	query->next = sampler->queries;
	sampler->queries = query;

	const int cause = thread_detach(run_query, query);

	if (cause != 0) {
		query->cause = cause;
		query->answered = true;
	}
	return query;
}

/* Gives the queries that have just started a moment to answer. Needs the lock. */
static void await_queries(const struct sampler *sampler)
{
	const struct timespec deadline = clock_timespec(clock_now() + PATIENCE);

	for (const struct disk_query *query = sampler->queries; query; query = query->next) {
		while (!query->answered && query->started_at == sampler->now) {
			if (pthread_cond_timedwait(&an_answer, &lock, &deadline) != 0)
				return;
		}
	}
}

/* Needs the lock. */
static void free_answered_queries(struct sampler *sampler)
{
	for (struct disk_query **link = &sampler->queries; *link;) {
		struct disk_query *query = *link;

		if (query->answered) {
			*link = query->next;
			free(query);
		} else {
			link = &query->next;
		}
	}
}

void disks_abandon(struct sampler *sampler)
{
	pthread_mutex_lock(&lock);
	free_answered_queries(sampler);
	for (struct disk_query *query = sampler->queries; query; query = query->next)
		query->abandoned = true;
	sampler->queries = NULL;
	pthread_mutex_unlock(&lock);
}

static bool is_one_of(const char *word, const char *const *words)
{
	while (*words && strcmp(*words, word) != 0)
		words++;
	return *words;
}

/* Whether this is a place where people keep files, and which can fill up. */
static bool is_storage(const struct mntent *mount)
{
	static const char *const never[] = { "autofs", "squashfs", "erofs",  "iso9660",
					     "udf",    "cramfs",   "rootfs", NULL };
	static const char *const deviceless[] = { "zfs",	   "9p", "virtiofs", "vboxsf",
						  "fuse.mergerfs", NULL };

	if (is_one_of(mount->mnt_type, never) || strlen(mount->mnt_dir) >= MOUNT_PATH_SIZE)
		return false;
	/* Being read-only says little by itself: systemd's sandbox makes every mount so. */
	if (strncmp(mount->mnt_fsname, "/dev/loop", 9) == 0 && hasmntopt(mount, MNTOPT_RO))
		return false;
	return strcmp(mount->mnt_dir, "/") == 0 || strpbrk(mount->mnt_fsname, "/:") ||
	       is_one_of(mount->mnt_type, deviceless);
}

struct mounts {
	struct {
		char *device, *path;
	} list[MAX_DISKS];
	int count;
};

/* A device that is mounted twice is listed once, by its shortest path. */
static void add_mount(struct mounts *mounts, const char *device, const char *path)
{
	for (int i = 0; i < mounts->count; i++) {
		char **known = &mounts->list[i].path;

		if (strcmp(mounts->list[i].device, device) != 0 && strcmp(*known, path) != 0)
			continue;
		if (strlen(path) < strlen(*known)) {
			free(*known);
			*known = xstrdup(path);
		}
		return;
	}
	if (mounts->count < MAX_DISKS) {
		mounts->list[mounts->count].device = xstrdup(device);
		mounts->list[mounts->count++].path = xstrdup(path);
	}
}

static void find_mounts(const struct sampler *sampler, struct mounts *mounts)
{
	for (const char *const *path = sampler->settings->mounts; *path; path++)
		add_mount(mounts, *path, *path);

	FILE *file = mounts->count ? NULL : file_open(sampler, "proc/self/mounts");
	char line[2 * PATH_MAX];
	struct mntent mount;

	if (!file)
		return;
	while (getmntent_r(file, &mount, line, sizeof(line))) {
		if (is_storage(&mount))
			add_mount(mounts, mount.mnt_fsname, mount.mnt_dir);
	}
	fclose(file);
}

static void take_answer(struct disk *disk, const struct statvfs *fs)
{
	const uint64_t used = excess(fs->f_blocks, fs->f_bfree);
	const uint64_t usable = used + fs->f_bavail;

	disk->size = (uint64_t)fs->f_blocks * fs->f_frsize;
	disk->used = used * fs->f_frsize;
	disk->available = (uint64_t)fs->f_bavail * fs->f_frsize;
	disk->percent = usable ? (int)((used * 100 + usable - 1) / usable) : 0;
}

static enum disk_fault fault_of(const struct sampler *sampler, const struct disk_query *query)
{
	const bool chosen = sampler->settings->mounts[0];

	if (!query->answered)
		return DISK_STALLED;
	if (query->cause)
		return chosen && query->cause == ENOENT ? DISK_UNMOUNTED : DISK_UNREADABLE;
	return !chosen || mount_point_in_use(sampler, query->real_path) ? DISK_FINE
									: DISK_UNMOUNTED;
}

/* Returns what there is to log about it, to be freed, or NULL. */
static char *add_disk(const struct sampler *sampler, const struct disk_query *query,
		      struct disks *disks)
{
	const bool chosen = sampler->settings->mounts[0];
	const char *path = query->path;
	const struct disk *before = disk_at(&sampler->machine.disks, path);
	struct disk *disk = &disks->list[disks->count];

	*disk = (struct disk){ .fault = fault_of(sampler, query) };
	memcpy(disk->path, path, sizeof(disk->path));
	switch (disk->fault) {
	case DISK_STALLED:
		disks->count++;
		if (query->started_at != sampler->now)
			return xasprintf("the filesystem at %s does not answer", path);
		/* It may only be slow, so it keeps its figures for one more round. */
		if (before)
			*disk = *before;
		return NULL;
	case DISK_UNMOUNTED:
		disks->count++;
		return xasprintf("nothing is mounted at %s", path);
	case DISK_UNREADABLE:
		/* Such as a container's, which is no news on the panel unless it was asked for. */
		disks->count += chosen;
		return xasprintf("cannot read the filesystem at %s: %s", path,
				 strerror(query->cause));
	case DISK_FINE:
		break;
	}
	take_answer(disk, &query->answer);
	if (disk->size > 0)
		disks->count++;
	else if (chosen)
		return xasprintf("there is no filesystem with any space at %s", path);
	return NULL;
}

/* Logs those that are new since the round before, and keeps them all for the next. */
static void log_complaints(struct sampler *sampler, char *complaints[MAX_DISKS])
{
	char **before = sampler->disk_complaints;

	for (int i = 0; i < MAX_DISKS; i++) {
		bool is_new = complaints[i];

		for (int j = 0; is_new && j < MAX_DISKS; j++)
			is_new = !before[j] || strcmp(before[j], complaints[i]) != 0;
		if (is_new)
			log_warning("%s", complaints[i]);
	}
	for (int i = 0; i < MAX_DISKS; i++) {
		free(before[i]);
		before[i] = complaints[i];
	}
}

bool disks_sample(struct sampler *sampler)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	const struct disk_query *queries[MAX_DISKS];
	char *complaints[MAX_DISKS] = { 0 };
	struct mounts mounts = { 0 };
	struct disks disks = { 0 };

	pthread_once(&once, init_condition);
	find_mounts(sampler, &mounts);

	const int count = mounts.count;

	pthread_mutex_lock(&lock);
	for (int i = 0; i < count; i++) {
		queries[i] = query_for(sampler, mounts.list[i].path);
		free(mounts.list[i].device);
		free(mounts.list[i].path);
	}
	await_queries(sampler);
	for (int i = 0; i < count; i++)
		complaints[i] = add_disk(sampler, queries[i], &disks);
	free_answered_queries(sampler);
	pthread_mutex_unlock(&lock);
	sampler->machine.disks = disks;
	log_complaints(sampler, complaints);
	return true;
}
