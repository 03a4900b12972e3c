/* The sampler of filesystems, with mounts that are missing, locked or hung. */
#include <errno.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/lib/page.h"
#include "common/util.h"
#include "tests/clients/sampling.h"
#include "tests/support/test.h"

static sem_t server_is_back;
static atomic_int questions_to_server;

static int stat_filesystem(const char *path, struct statvfs *out)
{
	if (strcmp(path, "/nas") == 0 && questions_to_server++ == 0)
		sem_wait(&server_is_back);
	if (strcmp(path, "/locked") == 0 || strcmp(path, "/typo") == 0) {
		errno = path[1] == 'l' ? EACCES : ENOENT;
		return -1;
	}
	*out = (struct statvfs){ .f_frsize = 4096 };
	if (strcmp(path, "/empty") != 0) {
		out->f_blocks = 10000000;
		out->f_bfree = 6000000;
		out->f_bavail = 5500000;
	}
	return 0;
}

/* On a busy machine, a thread that is not stuck can still be late. */
static void sample_until_answered(int index)
{
	for (int round = 0; round < 30000; round++) {
		sample_after(10, SOURCE_DISKS);

		int stalled = 0;

		for (int i = 0; i < machine->disks.count; i++)
			stalled += i != index && machine->disks.list[i].fault == DISK_STALLED;
		if (stalled == 0)
			return;
		usleep(1000);
	}
	fail_msg("a filesystem has not answered");
}

TEST(disks_agree_with_df)
{
	sampler->calls.stat_filesystem = stat_filesystem;
	put("proc/self/mounts",
	    TEXT("/dev/a /var/bound ext4 rw 0 0\n/dev/a / ext4 ro 0 0\n"
		 "proc /proc proc rw 0 0\n/dev/b /empty vfat rw 0 0\n"
		 "/dev/loop0 /snap squashfs ro 0 0\n/dev/loop1 /image ext4 ro 0 0\n"
		 "/dev/c /%0190d/My\\040Photos ext4 rw 0 0\n",
		 0));
	sample_until_answered(-1);

	const struct disk *disks = machine->disks.list;

	assert_int_equal(machine->disks.count, 2);
	assert_string_equal(disks[0].path, "/");
	assert_int_equal(disks[0].size, 40000000 * KIB);
	assert_int_equal(disks[0].available, 22000000 * KIB);
	assert_int_equal(disks[0].percent, 43);
	assert_string_equal(disks[1].path, TEXT("/%0190d/My Photos", 0));
}

TEST(a_chosen_mount_that_is_missing_is_reported_once)
{
	sampler->calls.stat_filesystem = stat_filesystem;
	settings.mounts[0] = "/";
	settings.mounts[1] = "/empty";
	test_log_start();
	sample_until_answered(-1);
	assert_contains(test_log(), "at /empty\n");
	test_log_start();
	sample_until_answered(-1);
	assert_lacks(test_log(), "any space");
}

/* Past the round in which a late thread leaves a disk its former figures. */
static void sample_until_fault(int index, enum disk_fault fault)
{
	for (int round = 0; round == 0 || machine->disks.list[index].fault != fault; round++) {
		assert_in_range(round, 0, 1000);
		sample_until_answered(-1);
	}
}

TEST(a_folder_with_nothing_mounted_has_no_figures)
{
	char *usb = realpath(test_write("usb", ""), NULL);

	assert_int_equal(symlink(usb, test_path("link")), 0);
	sampler->calls.stat_filesystem = stat_filesystem;
	settings.mounts[0] = test_path("link");
	settings.mounts[1] = "/typo";
	put("proc/self/mounts", TEXT("/dev/a / ext4 rw 0 0\nsystemd-1 %s autofs rw 0 0\n", usb));
	test_log_start();
	sample_until_fault(0, DISK_UNMOUNTED);
	assert_int_equal(machine->disks.list[0].size, 0);
	assert_int_equal(machine->disks.list[1].fault, DISK_UNMOUNTED);
	assert_contains(test_log(), "nothing is mounted at /typo\n");

	put("proc/self/mounts", TEXT("/dev/b %s vfat rw 0 0\n", usb));
	sample_until_fault(0, DISK_FINE);
	assert_int_equal(machine->disks.list[0].percent, 43);
	free(usb);
}

TEST(a_folder_that_the_sandbox_binds_onto_itself_is_no_mount)
{
	static const struct {
		const char *path;
		bool in_use;
	} cases[] = {
		{ "/home", false }, /* as ProtectHome=read-only leaves it */
		{ "/data/my files", false },
		{ "/data", true }, /* a subvolume, and then bound onto itself */
		{ "/srv", true },  /* another folder of the same filesystem */
		{ "/opt", true },  /* the folder of that name on another filesystem */
	};

	put("proc/self/mounts", "/dev/a / btrfs ro 0 0\n"
				"/dev/a /home btrfs ro 0 0\n"
				"/dev/a /data btrfs rw 0 0\n"
				"/dev/a /data btrfs ro 0 0\n"
				"/dev/a /data/my\\040files btrfs ro 0 0\n"
				"/dev/a /srv btrfs ro 0 0\n"
				"/dev/b /opt ext4 ro 0 0\n");
	put("proc/self/mountinfo",
	    "21 20 0:30 /home /home ro - btrfs /dev/a rw\n"
	    "20 1 0:30 / / ro - btrfs /dev/a rw\n"
	    "22 20 0:30 /@data /data rw - btrfs /dev/a rw\n"
	    "23 22 0:30 /@data /data ro - btrfs /dev/a rw\n"
	    "24 23 0:30 /@data/my\\040files /data/my\\040files ro - btrfs /dev/a rw\n"
	    "25 20 0:30 /var/www /srv ro - btrfs /dev/a rw\n"
	    "26 20 8:17 /opt /opt ro - ext4 /dev/b rw\n"
	    "cut short\n");
	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_int_equal(mount_point_in_use(sampler, cases[i].path), cases[i].in_use);
}

TEST(a_disk_that_cannot_be_read_is_logged_once)
{
	sampler->calls.stat_filesystem = stat_filesystem;
	put("proc/self/mounts", "/dev/a /locked ext4 rw 0 0\n");
	test_log_start();
	sample_until_answered(-1);
	assert_contains(test_log(), "cannot read the filesystem at /locked: Permission denied\n");
	assert_int_equal(machine->disks.count, 0);
	test_log_start();
	settings.mounts[0] = "/locked";
	sample_until_answered(-1);
	assert_lacks(test_log(), "cannot read");
	assert_int_equal(machine->disks.list[0].fault, DISK_UNREADABLE);
}

TEST(a_hung_mount_holds_up_nothing)
{
	sem_init(&server_is_back, 0, 0);
	sampler->calls.stat_filesystem = stat_filesystem;
	put("proc/self/mounts", "nas:/x /nas nfs4 rw 0 0\n/dev/a / ext4 rw 0 0\n");
	for (int round = 0; round < 3; round++)
		sample_until_answered(0);
	assert_int_equal(machine->disks.list[0].fault, DISK_STALLED);
	assert_int_equal(machine->disks.list[1].percent, 43);
	assert_in_range(questions_to_server, 0, 1);

	sem_post(&server_is_back);
	sample_until_answered(-1);
	assert_int_equal(machine->disks.list[0].percent, 43);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SAMPLER_TEST(disks_agree_with_df),
		SAMPLER_TEST(a_chosen_mount_that_is_missing_is_reported_once),
		SAMPLER_TEST(a_folder_with_nothing_mounted_has_no_figures),
		SAMPLER_TEST(a_folder_that_the_sandbox_binds_onto_itself_is_no_mount),
		SAMPLER_TEST(a_disk_that_cannot_be_read_is_logged_once),
		SAMPLER_TEST(a_hung_mount_holds_up_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
