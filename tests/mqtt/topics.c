/* What goes in and out of each topic, between the real mosquitto and the real glyphd. */
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <linux/input.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/glyphmqtt/messages.h"
#include "clients/glyphmqtt/screens.h"
#include "common/alloc.h"
#include "tests/mqtt/fixture.h"

/* A sanitizer holds on to freed memory, and an emulator's own would be counted. */
static bool memory_can_be_measured(void)
{
	return !*SANITIZERS && !getenv("TEST_EMULATOR");
}

TEST(a_message_reaches_a_panel_its_groups_or_all)
{
	start_all("Group=upstairs\nGroup=first floor, east\n");
	publish("glyphd/hall/show", "Door open\n21°C in Łódź\n");
	await_panel("Door");
	assert_string_equal(ask_daemon("dump"),
			    "| Door open       \n| 21°C in Łódź    \nsuccess\n");
	publish("glyphd/group/upstairs/show", "Bath time");
	await_panel("Bath time");
	publish("glyphd/group/first floor/show", "Lights out");
	await_panel("Lights out");
	publish("glyphd/all/show", "Dinner");
	await_panel("Dinner");

	publish("glyphd/shed/show", "Not for us");
	publish("glyphd/group/hall/show", "Not for us");
	await_delivery();
	assert_contains(ask_daemon("dump"), "Dinner");
	publish("glyphd/hall/show", "");
	await_panel_without("Dinner");
	assert_string_equal(stop_bridge(), "");
}

TEST(json_gives_a_time_a_priority_and_an_id)
{
	start_all("");
	publish("glyphd/hall/show",
		"{\"text\":[\"Washer\",42],\"for\":0,\"id\":\"wash\",\"priority\":\"foreground\"}");
	await_list("message \"wash\" foreground", true);
	assert_string_equal(ask_daemon("dump"),
			    "| Washer          \n| 42              \nsuccess\n");

	publish("glyphd/hall/show", "{\"text\":\"Brief\",\"for\":0.2,\"id\":\"brief\"}");
	peer_await(&fixture.daemon.output, "Brief");
	await_panel("Washer");
	publish("glyphd/hall/show", "{\"text\":\"\",\"id\":\"wash\"}");
	publish("glyphd/hall/show", "{\"text\":\"\",\"id\":\"never shown\"}");
	await_list("message", false);

	publish("glyphd/hall/show", "{\"text\":\"Hi\",\"for\":\"long\"}");
	await_log("refused a payload on glyphd/hall/show: \"for\" is \"long\"; expected seconds");
}

TEST(a_payload_is_never_a_command)
{
	static const char bytes[] = "a\0\nlight off\r\x1b[2J";

	start_all("");
	publish("glyphd/hall/show", "x\" \\\nlight off\nbye\n");
	await_panel("x\" \\");
	publish("glyphd/hall/show", "-id");
	await_panel("-id");
	mqtt_peer_publish(&fixture.mqtt, "glyphd/hall/show", bytes, sizeof(bytes) - 1, false);
	await_panel("light off");
	publish("glyphd/hall/show", "{\"text\":\"Odd id\",\"id\":\"a\\\"\\nlight off\\n\"}");
	await_panel("Odd id");
	publish("glyphd/hall/screen/a\" b", "{\"text\":\"{x:bar} {fill}\",\"priority\":\"alert\"}");
	ask_daemon("hide mqtt");
	publish("glyphd/hall/show", "{\"text\":\"\",\"id\":\"a\\\"\\nlight off\\n\"}");
	await_panel("{x:bar} {fill}");
	assert_contains(ask_daemon("status"), "backlight on");
	assert_string_equal(stop_bridge(), "");
}

TEST(retained_screens_stay_and_retained_messages_do_not)
{
	start_broker("");
	start_daemon("");
	retain("glyphd/all/show", "Old alert");
	retain("glyphd/all/screen/bins", "Bins: Tuesday\nPaper");
	start_bridge("");
	await_panel("Bins: Tuesday");
	await_delivery();
	assert_lacks(ask_daemon("list"), "message");

	retain("glyphd/all/screen/bins", "Bins: Friday\nGlass");
	await_panel("Bins: Friday");
	publish("glyphd/hall/show", "Doorbell");
	await_panel("Doorbell");
	publish("glyphd/hall/show", "");
	await_panel("Glass");
	retain("glyphd/hall/screen/tall", "{\"text\":\"1\\n2\\nThird\",\"for\":0.2,"
					  "\"priority\":\"foreground\"}");
	peer_await(&fixture.daemon.output, "Third");

	retain("glyphd/hall/screen/tall", "");
	await_list("tall", false);
	await_list("screen \"glyphd/all/screen/bins\" info showing", true);
	assert_string_equal(stop_bridge(), "");
	await_list("bins", false);
}

TEST(screens_have_a_limit)
{
	start_all("");
	for (int i = 0; i <= SCREENS_MAX_TOPICS; i++)
		publish(TEXT("glyphd/hall/screen/%d", i), "Text");
	await_log("glyphd/hall/screen/32: there are too many screens: the limit is 32");
	publish("glyphd/hall/screen/0", "");
	publish("glyphd/hall/screen/more", "Text");
	await_list("screen/more", true);
	publish(TEXT("glyphd/hall/screen/%065d", 1), "Text");
	await_log("ID is longer than 64 bytes");
}

TEST(the_light_is_set_and_reported)
{
	start_broker("");
	start_daemon("");
	retain("glyphd/all/light/set", "ON");
	retain("glyphd/hall/light/set", "OFF");
	start_bridge("");
	assert_true(await_topic("glyphd/hall/light", "OFF")->retained);
	assert_contains(ask_daemon("status"), "backlight off");
	publish("glyphd/all/light/set", "auto\n");
	await_topic("glyphd/hall/light", "ON");
	ask_daemon("light off");
	await_topic("glyphd/hall/light", "OFF");
	publish("glyphd/hall/light/set", "ON");
	await_topic("glyphd/hall/light", "ON");
	publish("glyphd/hall/light/set", "OFF\nbye");
	await_log("glyphd/hall/light/set: expected ON, OFF or AUTO");
}

TEST(templates_show_values_from_any_topic)
{
	start_all("[screen.shed]\nRow=\"Shed{fill}{shed.temperature:.1}°C\"\nRow={door}\n"
		  "[screen.music]\nWhen=title\nPriority=foreground\nRow={title}\n"
		  "[value.shed]\nTopic=zigbee2mqtt/shed\n[value.door]\nTopic=doors/+/state\n"
		  "[value.title]\nTopic=shairport/title\n");
	await_panel("Shed        --°C");
	publish("zigbee2mqtt/shed", "{\"battery\":97,\"temperature\":4.26}");
	publish("doors/back/state", "{open}");
	await_panel("Shed       4.3°C");
	await_panel("{open}");
	publish("shairport/title", "Clair de lune");
	await_panel("Clair de lune");
	publish("shairport/title", "");
	await_panel("Shed");
	assert_string_equal(stop_bridge(), "");
}

static void press(int fd, uint16_t code)
{
	const struct input_event events[] = { { .type = EV_KEY, .code = code, .value = 1 },
					      { .type = EV_KEY, .code = code } };

	assert_int_equal(write(fd, events, sizeof(events)), sizeof(events));
}

TEST(buttons_and_health_are_published)
{
	const char *keypad = test_path("keypad");

	start_broker("");
	start_daemon(TEXT("Driver=linux_input\n[linux_input]\nDevice=%s\n", keypad));
	start_bridge("Keys=Up,Down\nStatusInterval=1\n");

	const struct heard *status =
		await_topic("glyphd/hall/status", "\"problem\":\"linux_input: ");

	assert_true(status->retained);
	assert_contains(status->payload, "\"healthy\":false");
	assert_contains(status->payload, "\"daemon\":\"up\"");

	assert_int_equal(mkfifo(keypad, 0644), 0);

	const int fd = open(keypad, O_RDWR | O_CLOEXEC);

	await_topic("glyphd/hall/status", "{\"healthy\":true,\"problem\":null,");
	press(fd, KEY_LEFT);
	press(fd, KEY_DOWN);

	const struct heard *key = await_topic("glyphd/hall/key", "{");

	assert_string_equal(key->payload, "{\"event_type\":\"Down\"}");
	assert_false(key->retained);

	publish("glyphd/hall/show", "Counted");
	publish("glyphd/hall/show", "{}");
	await_topic("glyphd/hall/status", "\"received\":1,\"refused\":1,\"connections\":1");
	close(fd);
}

TEST(lcdd_gets_the_screens)
{
	glob_t modules;

	if (access("/usr/sbin/LCDd", X_OK) < 0 ||
	    glob("/usr/lib/*/lcdproc/text.so", 0, NULL, &modules) != 0) {
		skip();
		return;
	}

	const char *config = test_write(
		"LCDd.conf", TEXT("[server]\nDriverPath=%s/\nDriver=text\nBind=127.0.0.1\nPort=%d\n"
				  "User=root\nForeground=yes\nServerScreen=no\n",
				  dirname(modules.gl_pathv[0]), fixture.daemon_port));

	globfree(&modules);
	process_start(&fixture.daemon, "/usr/bin/stdbuf", "-oL", "/usr/sbin/LCDd", "-c", config,
		      NULL);
	peer_connect(&fixture.panel, fixture.daemon_port);
	start_broker("");
	retain("glyphd/all/screen/bins", "Bins: Tuesday");
	launch_bridge(TEXT("mqtt://127.0.0.1:%d", fixture.broker_port), "");
	peer_await(&fixture.bridge.output, "gets screens but no messages or light");
	peer_await(&fixture.daemon.output, "Bins: Tuesday");
	await_topic("glyphd/hall/status", "\"healthy\":true");
}

TEST(availability_follows_the_bridge)
{
	start_all("");
	stop_bridge();
	assert_true(await_topic("glyphd/hall/availability", "offline")->retained);
	start_bridge("Discovery=no\n");
	retain("glyphd/hall/availability", "offline");
	assert_true(await_topic("glyphd/hall/availability", "online")->retained);
	process_end(&fixture.bridge, SIGKILL);
	fixture.bridge.pid = 0;
	assert_true(await_topic("glyphd/hall/availability", "offline")->retained);
}

TEST(a_large_payload_is_refused_and_a_huge_one_never_comes)
{
	enum { HUGE = 8 << 20 };
	char *bytes = memset(xcalloc(HUGE, 1), '"', HUGE);

	start_all("");
	mqtt_peer_publish(&fixture.mqtt, "glyphd/hall/show", bytes, PAYLOAD_MAX_BYTES, false);
	await_log("glyphd/hall/show: only the start is shown");
	await_panel("\"\"\"\"");
	mqtt_peer_publish(&fixture.mqtt, "glyphd/hall/show", bytes, PAYLOAD_MAX_BYTES + 1, false);
	await_log("on glyphd/hall/show: it has 16385 bytes, and the limit is 16 KiB");

	const long before = bridge_figure("VmHWM:");

	mqtt_peer_publish(&fixture.mqtt, "glyphd/hall/show", bytes, HUGE, false);
	await_delivery();
	assert_true(!memory_can_be_measured() || bridge_figure("VmHWM:") - before < 1024);
	assert_string_equal(stop_bridge(), "");
	free(bytes);
}

/* Awaiting each round keeps the broker from dropping any, so that all of it reaches the bridge. */
static void flood(int rounds)
{
	for (int i = 0; i < 100 * rounds; i++) {
		mqtt_peer_fire(&fixture.mqtt, "glyphd/hall/show",
			       TEXT("{\"text\":\"%-400d\",\"id\":%d}", i, i));
		mqtt_peer_fire(&fixture.mqtt, TEXT("glyphd/hall/screen/%d", i / 2),
			       i % 2 ? "" : TEXT("%400d", i));
		if (i % 100 == 99) {
			publish("glyphd/hall/availability", "offline");
			await_online();
		}
	}
}

TEST(a_flood_shows_the_newest_in_bounded_memory)
{
	start_all("Discovery=no\n");
	flood(5);
	await_panel("499 ");

	const long before = bridge_figure("VmHWM:");

	/* About 3 MB, of which the kernel's buffers would hide most if they were passed on. */
	kill(fixture.daemon.pid, SIGSTOP);
	flood(50);
	assert_true(!memory_can_be_measured() || bridge_figure("VmHWM:") - before < 512);
	kill(fixture.daemon.pid, SIGCONT);
	publish("glyphd/hall/show", "The newest");
	await_panel("The newest");
	assert_lacks(ask_daemon("list"), "screen/");

	const char *status = ask_daemon("status");

	assert_contains(status, TEXT("screens %d\n", MESSAGES_MAX));
	assert_in_range(strtol(strstr(status, "commands ") + 9, NULL, 10), 1, 4999);
	assert_lacks(stop_bridge(), "refused");
}

/* Each of these is answered with a retained message, which is kept until the broker confirms it. */
TEST(answers_to_a_flood_do_not_pile_up)
{
	start_all("Discovery=no\n");
	await_delivery();
	kill(fixture.bridge.pid, SIGSTOP);
	for (int i = 0; i < 200; i++)
		publish("glyphd/hall/availability", "offline");
	kill(fixture.bridge.pid, SIGCONT);
	await_online();
	await_delivery();
	stop_bridge();
	await_topic("glyphd/hall/availability", "offline");
	assert_in_range(mqtt_peer_count(&fixture.mqtt, "availability"), 3, 10);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(a_message_reaches_a_panel_its_groups_or_all),
		FIXTURE_TEST(json_gives_a_time_a_priority_and_an_id),
		FIXTURE_TEST(a_payload_is_never_a_command),
		FIXTURE_TEST(retained_screens_stay_and_retained_messages_do_not),
		FIXTURE_TEST(screens_have_a_limit),
		FIXTURE_TEST(the_light_is_set_and_reported),
		FIXTURE_TEST(templates_show_values_from_any_topic),
		FIXTURE_TEST(buttons_and_health_are_published),
		FIXTURE_TEST(lcdd_gets_the_screens),
		FIXTURE_TEST(availability_follows_the_bridge),
		FIXTURE_TEST(a_large_payload_is_refused_and_a_huge_one_never_comes),
		FIXTURE_TEST(a_flood_shows_the_newest_in_bounded_memory),
		FIXTURE_TEST(answers_to_a_flood_do_not_pile_up),
	};

	return real_broker_program() ? cmocka_run_group_tests(tests, NULL, NULL) : EXIT_SKIP;
}
