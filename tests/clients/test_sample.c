/* The samplers of the processor, the memory and the network. */
#include <arpa/inet.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/lib/page.h"
#include "common/util.h"
#include "tests/clients/sampling.h"
#include "tests/support/test.h"

TEST(cpu_time_is_shared_out_as_top_does)
{
	put("proc/stat",
	    "cpu  0 0 0 0\ncpu0 100 0 50 800 50 0 0 0 0 0\ncpu1 0 0 0 1000 0 0 0 0 0 0\n");
	sample_after(1, SOURCE_CPU);
	/* The last two columns, time in guests, are part of the first two already. */
	put("proc/stat",
	    "cpu  0 0 0 0\ncpu0 160 0 70 810 60 0 0 0 60 0\ncpu1 0 0 0 1100 0 0 0 0 0 0\n");
	sample_after(1, SOURCE_CPU);
	assert_int_equal(machine->cpu.busy, 400);
	assert_int_equal(machine->cpu.share[CPU_USER], 300);
	assert_int_equal(machine->cpu.share[CPU_WAIT], 50);
	assert_int_equal(machine->cpu.cores[0].busy, 800);
	assert_int_equal(machine->cpu.cores[1].busy, 0);
}

TEST(cores_go_offline_and_counts_go_backwards)
{
	put("sys/devices/system/cpu/present", "0-3\n");
	put("proc/stat", "cpu0 100 0 0 100 90\ncpu1 100 0 0 100 0\n");
	sample_after(1, SOURCE_CPU);
	put("proc/stat", "cpu0 125 0 0 175 80\n");
	sample_after(1, SOURCE_CPU);
	assert_int_equal(machine->cpu.core_count, 4);
	assert_false(machine->cpu.cores[1].online);
	assert_int_equal(machine->cpu.busy, 250);

	put("proc/stat", "cpu0 125 0 0 275 80\ncpu1 200 0 0 100 0\n");
	sample_after(1, SOURCE_CPU);
	assert_true(machine->cpu.cores[1].online);
	assert_int_equal(machine->cpu.busy, 500);
}

TEST(the_history_has_a_point_a_second_and_none_from_boot)
{
	settings.interval = 60 * SECOND;
	put("proc/stat", "cpu0 900 0 0 100\n");
	sample_after(1, SOURCE_CPU_HISTORY);
	put("proc/stat", "cpu0 910 0 0 190\n");
	sample_after(1, SOURCE_CPU_HISTORY);
	put("proc/stat", "cpu0 960 0 0 240\n");
	sample_after(1, SOURCE_CPU_HISTORY);
	assert_int_equal(machine->cpu.history.count, 2);
	assert_int_equal(machine->cpu.history.values[1], 100);
	assert_int_equal(machine->cpu.history.values[0], 500);
}

TEST(idle_time_is_summed_over_cores)
{
	put("sys/devices/system/cpu/present", "0-3\n");
	put("proc/uptime", "1000.00 3600.00\n");
	put("proc/loadavg", "1.05 0.50 12.00 2/214 999\n");
	sample_after(1, SOURCE_UPTIME | SOURCE_LOAD);
	assert_int_equal(machine->uptime.seconds, 1000);
	assert_int_equal(machine->uptime.idle, 900);
	assert_int_equal(machine->load.average[0], 105);
	assert_int_equal(machine->load.average[2], 1200);
	assert_int_equal(machine->load.tasks, 214);

	put("proc/loadavg", "18446744073709551615.00 junk");
	sample_after(5, SOURCE_LOAD);
	assert_int_equal(machine->load.average[0], 419430400);
}

TEST(memory_adds_up_as_in_free)
{
	put("proc/meminfo", "MemTotal: 8000000 kB\nMemFree: 1000 kB\nMemAvailable: 5000000 kB\n"
			    "Buffers: 10 kB\nCached: 200 kB\nSwapCached: 7 kB\nSwapTotal: 500 kB\n"
			    "SwapFree: 400 kB\nSReclaimable: 3000 kB\n");
	sample_after(1, SOURCE_MEMORY);
	assert_int_equal(machine->memory.total, 8000000 * KIB);
	assert_int_equal(machine->memory.used, 3000000 * KIB);
	assert_int_equal(machine->memory.cache, 3210 * KIB);
	assert_int_equal(machine->memory.swap_used, 100 * KIB);
}

TEST(only_what_is_asked_for_and_old_is_read)
{
	put("proc/meminfo", "MemTotal: 1 kB\n");
	put("proc/loadavg", "1.00 0.00 0.00 1/1 1\n");
	sample_after(1, SOURCE_LOAD);
	put("proc/loadavg", "2.00 0.00 0.00 1/1 1\n");
	sample_after(1, SOURCE_LOAD);
	assert_int_equal(machine->memory.total, 0);
	assert_int_equal(machine->load.average[0], 100);
	sample_after(4, SOURCE_LOAD);
	assert_int_equal(machine->load.average[0], 200);
	assert_int_equal(machine->load.history.count, 2);
}

TEST(processes_are_ranked_by_resident_size)
{
	for (int pid = 1; pid <= 20; pid++) {
		put(TEXT("proc/%d/statm", pid), TEXT("99999 %d 0\n", pid * 7 % 20));
		put(TEXT("proc/%d/comm", pid), TEXT("a (b) %d\n", pid));
	}
	sample_after(1, SOURCE_PROCESSES);
	assert_int_equal(machine->processes.count, MAX_PROCESSES);
	assert_string_equal(machine->processes.list[0].name, "a (b) 17");
	assert_int_equal(machine->processes.list[0].resident, 19 * sysconf(_SC_PAGESIZE));
	assert_int_equal(machine->processes.list[7].pid, 16);
}

static const struct traffic *receive(const char *counts)
{
	put("proc/net/dev", TEXT("Inter-| Receive\n face |bytes\n    lo: 5 5 0 0 0 0 0 0 5 5\n"
				 "  eth0:%s 0 0 0 0 0 0 1 1\n",
				 counts));
	sample_after(2, SOURCE_NETWORK);
	assert_int_equal(machine->network.count, 1);
	return &machine->network.list[0].in;
}

TEST(counters_wrap_and_reset)
{
	assert_int_equal(receive("4294960000 100")->byte_rate, 0);
	assert_int_equal(receive("4294966000 110")->byte_rate, 3000);
	assert_int_equal(receive("704 120")->byte_rate, 1000);
	receive("4000000000 5000");
	assert_int_equal(receive("60 1")->byte_rate, 0);
	receive("9000000000000 5000");
	assert_int_equal(receive("60 6000")->byte_rate, 0);
	assert_int_equal(receive("260 6004")->packet_rate, 2);
}

TEST(interfaces_come_and_go)
{
	receive("1000 1");
	put("proc/net/dev", "br-lan: 900000 9 0 0 0 0 0 0 0 0\nveth12: 1 1\nbr-0123456789ab: 1 1\n"
			    "eth1: 0 0\neth0: 3000 2\n");
	sample_after(2, SOURCE_NETWORK);
	assert_int_equal(machine->network.count, 2);
	assert_int_equal(machine->network.list[0].in.byte_rate, 0);
	assert_int_equal(machine->network.list[1].in.byte_rate, 1000);
	assert_int_equal(receive("7000 3")->byte_rate, 2000);
}

static int get_addresses(struct ifaddrs **list)
{
	static const char *const table[][2] = {
		{ "lo", "127.0.0.1" },	{ "eth0", "192.0.2.1" },    { "docker0", "192.0.2.2" },
		{ "wlan0", "fe80::1" }, { "wlan0", "2001:db8::1" }, { "wlan0", "192.0.2.3" },
	};
	static struct ifaddrs entries[6];
	static union {
		struct sockaddr any;
		struct sockaddr_in v4;
		struct sockaddr_in6 v6;
	} addresses[6];

	for (int i = 0; i < 6; i++) {
		if (inet_pton(AF_INET, table[i][1], &addresses[i].v4.sin_addr) == 1)
			addresses[i].v4.sin_family = AF_INET;
		else if (inet_pton(AF_INET6, table[i][1], &addresses[i].v6.sin6_addr) == 1)
			addresses[i].v6.sin6_family = AF_INET6;
		entries[i] = (struct ifaddrs){ .ifa_next = i < 5 ? &entries[i + 1] : NULL,
					       .ifa_name = (char *)table[i][0],
					       .ifa_flags = IFF_RUNNING,
					       .ifa_addr = &addresses[i].any };
	}
	*list = entries;
	return 0;
}

static void free_addresses(struct ifaddrs *list)
{
	(void)list;
}

TEST(the_default_route_has_the_first_address)
{
	sampler->calls.get_addresses = get_addresses;
	sampler->calls.free_addresses = free_addresses;
	put("proc/net/route", "eth0\t00000000\t0\t3\t0\t0\t700\t00000000\t0\n"
			      "wlan0\t00000000\t0\t3\t0\t0\t600\t00000000\t0\n");
	sample_after(1, SOURCE_HOST);
	assert_int_equal(machine->host.address_count, 3);
	assert_string_equal(machine->host.addresses[0].text, "192.0.2.3");
	assert_string_equal(machine->host.addresses[1].text, "192.0.2.1");
	assert_string_equal(machine->host.addresses[2].text, "2001:db8::1");
}

TEST(wifi_that_has_never_had_a_link_is_left_out)
{
	static const char idle[] = "  wlx1: 0000    0     0     0        0      0\n";

	put("proc/net/wireless", idle);
	sample_after(1, SOURCE_WIFI);
	assert_false(machine->wifi.present);
	put("proc/net/wireless", TEXT("%s wlan0: 0000   49.  -61.  -256  0 0\n", idle));
	sample_after(30, SOURCE_WIFI);
	assert_true(machine->wifi.linked);
	put("proc/net/wireless", idle);
	sample_after(1, SOURCE_WIFI);
	assert_true(machine->wifi.present && !machine->wifi.linked);
	assert_string_equal(machine->wifi.interface, "wlan0");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SAMPLER_TEST(cpu_time_is_shared_out_as_top_does),
		SAMPLER_TEST(cores_go_offline_and_counts_go_backwards),
		SAMPLER_TEST(the_history_has_a_point_a_second_and_none_from_boot),
		SAMPLER_TEST(idle_time_is_summed_over_cores),
		SAMPLER_TEST(memory_adds_up_as_in_free),
		SAMPLER_TEST(only_what_is_asked_for_and_old_is_read),
		SAMPLER_TEST(processes_are_ranked_by_resident_size),
		SAMPLER_TEST(counters_wrap_and_reset),
		SAMPLER_TEST(interfaces_come_and_go),
		SAMPLER_TEST(the_default_route_has_the_first_address),
		SAMPLER_TEST(wifi_that_has_never_had_a_link_is_left_out),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
