/* The samplers of thermometers, fans, the supply and batteries. */
#include <stdio.h>
#include <unistd.h>

#include "clients/lib/page.h"
#include "common/util.h"
#include "tests/clients/sampling.h"
#include "tests/support/test.h"

TEST(sensors_may_be_missing_and_appear_later)
{
	const unsigned int all =
		SOURCE_TEMPERATURE | SOURCE_FREQUENCY | SOURCE_POWER | SOURCE_WIFI | SOURCE_BATTERY;

	sample_after(1, all);
	assert_false(machine->temperature.present || machine->frequency.present ||
		     machine->power.present || machine->wifi.present || machine->battery.present);

	put("sys/class/thermal/thermal_zone0/type", "gpu-thermal\n");
	put("sys/class/thermal/thermal_zone0/temp", "30000\n");
	put("sys/class/thermal/thermal_zone1/type", "cpu-thermal\n");
	put("sys/class/thermal/thermal_zone1/temp", "48312\n");
	put("sys/class/hwmon/hwmon2/fan1_input", "2400\n");
	put("sys/devices/system/cpu/cpufreq/policy0/scaling_cur_freq", "600000\n");
	put("sys/devices/system/cpu/cpufreq/policy4/scaling_cur_freq", "1800000\n");
	put("proc/net/wireless", "Inter-| sta-|\n wlan0: 0000   49.  -61.  -256  0 0 0\n");
	sample_after(30, all);
	assert_int_equal(machine->temperature.now, 48312);
	assert_int_equal(machine->temperature.fan_rpm, 2400);
	assert_int_equal(machine->frequency.khz, 1800000);
	assert_int_equal(machine->wifi.dbm, -61);

	unlink(put("sys/class/thermal/thermal_zone1/temp", ""));
	put("proc/net/wireless", "Inter-| sta-|\n");
	sample_after(2, all);
	assert_false(machine->temperature.present);
	assert_true(machine->wifi.present && !machine->wifi.linked);
}

TEST(a_real_sensor_beats_those_of_acpi)
{
	/* From the least to the most telling. */
	static const char *const names[] = { "INT3400 Thermal", "acpitz", "pch_skylake", "B0D4",
					     "zenpower" };

	for (int i = 0; i < (int)COUNT_OF(names); i++) {
		put(TEXT("sys/class/thermal/thermal_zone%d/type", i), names[i]);
		put(TEXT("sys/class/thermal/thermal_zone%d/temp", i), TEXT("%d\n", 20000 + i));
		sampler_free(sampler);
		sampler = sampler_new(&settings);
		sample_after(1, SOURCE_TEMPERATURE);
		assert_int_equal(sampler->machine.temperature.now, i == 0 ? 0 : 20000 + i);
	}
}

TEST(a_fan_may_come_after_the_thermometer)
{
	put("sys/class/thermal/thermal_zone0/type", "cpu-thermal\n");
	put("sys/class/thermal/thermal_zone0/temp", "48312\n");
	sample_after(1, SOURCE_TEMPERATURE);
	assert_false(machine->temperature.has_fan);
	put("sys/class/hwmon/hwmon2/fan1_input", "2400\n");
	sample_after(30, SOURCE_TEMPERATURE);
	assert_true(machine->temperature.has_fan);
}

TEST(each_dip_in_voltage_counts_once)
{
	put("sys/class/hwmon/hwmon1/name", "rpi_volt\n");
	for (const char *alarm = "0110100"; *alarm; alarm++) {
		put("sys/class/hwmon/hwmon1/in0_lcrit_alarm", TEXT("%c\n", *alarm));
		sample_after(2, SOURCE_POWER);
		assert_int_equal(machine->power.low, *alarm == '1');
	}
	assert_int_equal(machine->power.dips, 2);
	assert_int_equal(machine->power.seconds_since_low, 4);
}

TEST(a_battery_may_mix_watts_and_amperes)
{
	put("sys/class/power_supply/b/type", "Battery\n");
	put("sys/class/power_supply/b/status", "Discharging\n");
	put("sys/class/power_supply/b/voltage_now", "4000000\n");
	put("sys/class/power_supply/b/energy_now", "6000000\n");
	put("sys/class/power_supply/b/charge_full", "3000000\n");
	put("sys/class/power_supply/b/current_now", "500000\n");
	sample_after(1, SOURCE_BATTERY);
	assert_int_equal(machine->battery.percent, 50);
	assert_int_equal(machine->battery.minutes, 180);
}

TEST(batteries_are_weighted_by_size)
{
	put("sys/class/power_supply/BAT0/type", "Battery\n");
	put("sys/class/power_supply/BAT0/capacity", "100\n");
	put("sys/class/power_supply/BAT0/energy_full", "24000000\n");
	put("sys/class/power_supply/BAT1/type", "Battery\n");
	put("sys/class/power_supply/BAT1/capacity", "20\n");
	sample_after(1, SOURCE_BATTERY);
	assert_int_equal(machine->battery.percent, 60);
	put("sys/class/power_supply/BAT1/energy_full", "72000000\n");
	sample_after(5, SOURCE_BATTERY);
	assert_int_equal(machine->battery.percent, 40);
}

TEST(a_mouse_is_not_the_battery)
{
	put("sys/class/power_supply/mouse/type", "Battery\n");
	put("sys/class/power_supply/mouse/scope", "Device\n");
	put("sys/class/power_supply/mouse/capacity", "5\n");
	put("sys/class/power_supply/BAT0/type", "Battery\n");
	put("sys/class/power_supply/BAT0/status", "Discharging\n");
	put("sys/class/power_supply/BAT0/charge_now", "3000000\n");
	put("sys/class/power_supply/BAT0/charge_full", "4000000\n");
	put("sys/class/power_supply/BAT0/current_now", "-2000000\n");
	sample_after(1, SOURCE_BATTERY);
	assert_int_equal(machine->battery.percent, 75);
	assert_int_equal(machine->battery.state, BATTERY_DISCHARGING);
	assert_int_equal(machine->battery.minutes, 90);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SAMPLER_TEST(sensors_may_be_missing_and_appear_later),
		SAMPLER_TEST(a_real_sensor_beats_those_of_acpi),
		SAMPLER_TEST(a_fan_may_come_after_the_thermometer),
		SAMPLER_TEST(each_dip_in_voltage_counts_once),
		SAMPLER_TEST(a_battery_may_mix_watts_and_amperes),
		SAMPLER_TEST(batteries_are_weighted_by_size),
		SAMPLER_TEST(a_mouse_is_not_the_battery),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
