/* What Home Assistant would find on the real mosquitto. Home Assistant itself is not run. */
#include <json.h>
#include <string.h>

#include "tests/mqtt/fixture.h"

#define BRIDGE_UP "{'topic':'glyphd/hall/availability'}"
#define BOTH_UP                                                                                  \
	"'availability_mode':'all','availability':[" BRIDGE_UP ",{'topic':'glyphd/hall/status'," \
	"'value_template':\"{{ 'online' if value_json.daemon == 'up' else 'offline' }}\"}]"

/* Each key is from Home Assistant's page for that platform. It ignores one that is misspelt. */
static const char expected[] =
	"{'device':{'identifiers':['glyphd_hall'],'name':'hall','manufacturer':'glyphd',"
	"  'model':'Character display','sw_version':'" PACKAGE_VERSION "'},"
	"'origin':{'name':'glyphmqtt','sw_version':'" PACKAGE_VERSION "'},"
	"'components':{"
	"'message':{'platform':'notify','name':'Message','unique_id':'glyphd_hall_message',"
	"  'command_topic':'glyphd/hall/show'," BOTH_UP "},"
	"'backlight':{'platform':'light','name':'Backlight','unique_id':'glyphd_hall_backlight',"
	"  'command_topic':'glyphd/hall/light/set','state_topic':'glyphd/hall/light'," BOTH_UP "},"
	"'buttons':{'platform':'event','name':'Buttons','unique_id':'glyphd_hall_buttons',"
	"  'device_class':'button','state_topic':'glyphd/hall/key','event_types':['Up','Down'],"
	"  " BOTH_UP "},"
	"'problem':{'platform':'binary_sensor','name':'Problem','unique_id':'glyphd_hall_problem',"
	"  'device_class':'problem','entity_category':'diagnostic',"
	"  'state_topic':'glyphd/hall/status','json_attributes_topic':'glyphd/hall/status',"
	"  'value_template':\"{{ 'OFF' if value_json.healthy else 'ON' }}\","
	"  'json_attributes_template':\"{{ {'reason': value_json.problem} | tojson }}\","
	"  'availability':[" BRIDGE_UP "]}}}";

TEST(the_panel_is_one_device_and_is_announced_again)
{
	start_all("Keys=Up,Down\n");

	const struct heard *config = await_topic(CONFIG_TOPIC, "{");
	struct json_object *wanted = json_tokener_parse(expected);
	struct json_object *got = json_tokener_parse(config->payload);

	assert_true(config->retained);
	assert_non_null(wanted);
	if (!json_object_equal(got, wanted))
		fail_msg("another config was announced: %s", config->payload);
	json_object_put(got);
	json_object_put(wanted);
	await_online();

	const int lights = mqtt_peer_count(&fixture.mqtt, "glyphd/hall/light");

	/* During the wait, more of these change nothing. */
	for (int i = 0; i < 3; i++)
		mqtt_peer_fire(&fixture.mqtt, "homeassistant/status", "online");
	assert_string_equal(await_topic(CONFIG_TOPIC, "{")->payload, config->payload);
	await_online();
	assert_int_equal(mqtt_peer_count(&fixture.mqtt, CONFIG_TOPIC), 2);
	assert_true(mqtt_peer_count(&fixture.mqtt, "glyphd/hall/light") > lights);

	stop_bridge();
	start_bridge("");
	assert_contains(await_topic(CONFIG_TOPIC, "{")->payload,
			"\"buttons\":{\"platform\":\"event\"}");
	assert_lacks(await_topic(CONFIG_TOPIC, "{")->payload, "buttons");
}

/* Home Assistant's own topic does not follow its discovery prefix, but a user may make it. */
TEST(with_another_prefix_either_status_topic_counts)
{
	start_all("DiscoveryPrefix=ha\n");
	await_topic("ha/device/glyphd/hall/config", "{");
	publish("homeassistant/status", "online");
	await_topic("ha/device/glyphd/hall/config", "{");
	publish("ha/status", "online");
	await_topic("ha/device/glyphd/hall/config", "{");
}

TEST(turning_it_off_removes_the_device)
{
	start_all("DiscoveryPrefix=ha\n");
	await_topic("ha/device/glyphd/hall/config", "{");
	stop_bridge();
	start_bridge("DiscoveryPrefix=ha\nDiscovery=no\n");
	await_log("removed from Home Assistant");
	assert_true(await_topic("ha/device/glyphd/hall/config", "")->retained);
	stop_bridge();

	start_bridge("DiscoveryPrefix=ha\nDiscovery=no\n");
	publish("ha/status", "online");
	await_topic("glyphd/hall/status", "healthy");
	assert_string_equal(stop_bridge(), "");
	assert_int_equal(mqtt_peer_count(&fixture.mqtt, "/config"), 2);
}

static int count_retained(void)
{
	static struct mqtt_peer newcomer;

	mqtt_peer_open(&newcomer, fixture.broker_port, "#");

	const int count = mqtt_peer_count(&newcomer, "");

	mqtt_peer_close(&newcomer);
	return count;
}

static void run_removal(const char *says, int status)
{
	static struct process removal;

	process_start(&removal, "glyphmqtt", "--remove", "-c", test_path("glyphmqtt.conf"), NULL);
	assert_contains(process_output(&removal), says);
	assert_int_equal(process_end(&removal, 0), status);
}

TEST(remove_leaves_nothing_on_the_broker)
{
	start_all("");
	await_topic(CONFIG_TOPIC, "{");
	await_topic("glyphd/hall/status", "healthy");
	stop_bridge();
	assert_int_equal(count_retained(), 4);
	run_removal("hall is removed", 0);
	assert_int_equal(count_retained(), 0);
	stop_broker(SIGKILL);
	run_removal("cannot reach the broker", 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		FIXTURE_TEST(the_panel_is_one_device_and_is_announced_again),
		FIXTURE_TEST(with_another_prefix_either_status_topic_counts),
		FIXTURE_TEST(turning_it_off_removes_the_device),
		FIXTURE_TEST(remove_leaves_nothing_on_the_broker),
	};

	return real_broker_program() ? cmocka_run_group_tests(tests, NULL, NULL) : EXIT_SKIP;
}
