/* The real mosquitto and the real glyphd start late, restart and fall silent. */
#include <string.h>
#include <unistd.h>

#include "tests/mqtt/fixture.h"

#define BROKER_URL TEXT("mqtt://localhost:%d", fixture.broker_port)
#define WITH_MEMORY TEXT("persistence true\npersistence_file %s\n", test_path("mosquitto.db"))

TEST(both_may_start_late)
{
	launch_bridge(BROKER_URL, "");

	const bool broker_first = strstr(await_log("refused; waiting for it"), "the broker");

	await_log(broker_first ? "cannot reach the server" : "cannot reach the broker");
	start_broker("");
	await_log("connected to the broker");
	await_online();
	await_topic("glyphd/hall/status",
		    "\"healthy\":false,\"problem\":\"cannot reach the server");
	retain("glyphd/hall/screen/bins", "Bins: Tuesday");
	publish("glyphd/hall/show", "{\"text\":\"Too late\",\"for\":0.000001,\"id\":\"late\"}");
	publish("glyphd/hall/show", "Just now");

	start_daemon("");
	await_log("connected to the server");
	await_panel("Just now");
	await_list("bins", true);
	assert_lacks(ask_daemon("list"), "late");
	await_topic("glyphd/hall/status", "\"healthy\":true");
	assert_string_equal(stop_bridge(), "");
}

TEST(the_daemon_restarts)
{
	start_all("[screen.shed]\nRow={shed}\n[value.shed]\nTopic=shed\n");
	publish("shed", "Frost");
	retain("glyphd/hall/screen/bins", "Bins: Tuesday");
	publish("glyphd/hall/show", "Doorbell");
	await_panel("Doorbell");
	publish("glyphd/hall/light/set", "OFF");
	await_topic("glyphd/hall/light", "OFF");

	stop_daemon(SIGKILL);
	await_log("lost the server");
	await_topic("glyphd/hall/status", "\"daemon\":\"down\"");
	start_daemon("");
	await_log("connected to the server");
	await_panel("Frost");
	await_list("bins", true);
	assert_lacks(ask_daemon("list"), "message");
	assert_contains(ask_daemon("status"), "backlight off");
	await_topic("glyphd/hall/status", "\"daemon\":\"up\"");
	assert_string_equal(stop_bridge(), "");
}

TEST(screens_follow_a_reload_to_another_size)
{
	start_all("");
	retain("glyphd/hall/screen/tall", "{\"text\":\"1\\n2\\n3\\n4\",\"for\":600}");
	await_panel("2");
	write_daemon_config("20x4", "");
	kill(fixture.daemon.pid, SIGHUP);
	await_panel("4");
	await_topic("glyphd/hall/status", "\"size\":\"20x4\"");
}

TEST(the_broker_restarts_with_its_memory)
{
	start_broker(WITH_MEMORY);
	start_daemon("");
	start_bridge("");
	retain("glyphd/hall/screen/bins", "Bins: Tuesday");
	retain("glyphd/hall/screen/guests", "Guests at 8");
	retain("glyphd/hall/show", "Doorbell");
	retain("glyphd/hall/light/set", "OFF");
	publish("glyphd/hall/light/set", "AUTO");
	await_panel("Doorbell");
	await_delivery();
	ask_daemon("hide mqtt");

	/* The bridge is held back, so that it misses what happens next. */
	kill(fixture.bridge.pid, SIGSTOP);
	stop_broker(SIGTERM);
	start_broker(WITH_MEMORY);
	retain("glyphd/hall/screen/guests", "");
	retain("glyphd/hall/screen/bins", "Bins: Friday");
	kill(fixture.bridge.pid, SIGCONT);

	await_log("lost the broker");
	await_log("connected to the broker");
	await_list("guests", false);
	await_panel("Bins: Friday");
	assert_lacks(ask_daemon("list"), "message");
	assert_contains(ask_daemon("status"), "backlight on");
	assert_string_equal(stop_bridge(), "");
	unlink(test_path("mosquitto.db"));
}

TEST(a_light_that_was_retained_during_an_outage_counts)
{
	start_broker(WITH_MEMORY);
	start_daemon("");
	start_bridge("");
	retain("glyphd/hall/light/set", "AUTO");
	retain("glyphd/all/light/set", "OFF");
	retain("glyphd/all/light/set", "ON");
	await_delivery();

	kill(fixture.bridge.pid, SIGSTOP);
	stop_broker(SIGTERM);
	start_broker(WITH_MEMORY);
	retain("glyphd/all/light/set", "OFF");
	kill(fixture.bridge.pid, SIGCONT);
	await_topic("glyphd/hall/status", "\"connections\":2");
	await_delivery();
	assert_contains(ask_daemon("status"), "backlight off");

	/* Once the replays are over, the same command again is a new one. */
	retain("glyphd/hall/light/set", "AUTO");
	await_delivery();
	assert_contains(ask_daemon("status"), "backlight on");
	stop_broker(SIGTERM);
	unlink(test_path("mosquitto.db"));
}

TEST(the_broker_restarts_without_its_memory)
{
	start_all("");
	retain("glyphd/hall/screen/bins", "Bins: Tuesday");
	await_panel("Bins: Tuesday");
	stop_broker(SIGKILL);
	await_log("lost the broker");
	start_broker("");
	await_log("connected to the broker");
	await_online();
	await_topic("glyphd/hall/light", "ON");
	await_topic("glyphd/hall/status", "\"connections\":2");
	await_topic(CONFIG_TOPIC, "{");
	await_delivery();
	assert_contains(ask_daemon("dump"), "Bins: Tuesday");
	assert_string_equal(stop_bridge(), "");
}

TEST(two_panels_of_one_name_are_told_so)
{
	static struct process twin;

	start_all("");
	process_start(&twin, "glyphmqtt", "-c", test_path("glyphmqtt.conf"), NULL);
	peer_await(&fixture.bridge.output, "the same Name");
	assert_int_equal(process_end(&twin, SIGTERM), 0);
	await_log("connected to the broker");
}

TEST(a_known_cause_is_not_blamed_on_the_name)
{
	start_broker("max_packet_size 1000\n");
	start_daemon("");
	start_bridge("");
	await_log("Packet larger");
	await_log("connected to the broker");
	assert_lacks(await_log("Packet larger"), "Name");
}

/* A stopped process keeps its connections open and says nothing, like a host that is gone. */
TEST(both_fall_silent)
{
	start_all("KeepAlive=5\nStatusInterval=1\n");
	await_delivery();
	kill(fixture.daemon.pid, SIGSTOP);
	kill(fixture.broker.pid, SIGSTOP);
	assert_contains(await_log("has stopped answering"), "the server");
	assert_contains(await_log("has stopped answering"), "lost the broker");

	kill(fixture.daemon.pid, SIGCONT);
	await_log("connected to the server");
	kill(fixture.broker.pid, SIGCONT);
	await_log("connected to the broker");
	await_topic("glyphd/hall/status", "\"connections\":2");
	publish("glyphd/hall/show", "Back");
	await_panel("Back");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(both_may_start_late),
		FIXTURE_TEST(the_daemon_restarts),
		FIXTURE_TEST(screens_follow_a_reload_to_another_size),
		FIXTURE_TEST(the_broker_restarts_with_its_memory),
		FIXTURE_TEST(a_light_that_was_retained_during_an_outage_counts),
		FIXTURE_TEST(the_broker_restarts_without_its_memory),
		FIXTURE_TEST(two_panels_of_one_name_are_told_so),
		FIXTURE_TEST(a_known_cause_is_not_blamed_on_the_name),
		FIXTURE_TEST(both_fall_silent),
	};

	return real_broker_program() ? cmocka_run_group_tests(tests, NULL, NULL) : EXIT_SKIP;
}
