/* glyphmqtt's parts that need no broker: its config, payloads, waits and status. */
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "clients/glyphmqtt/backoff.h"
#include "clients/glyphmqtt/discovery.h"
#include "clients/glyphmqtt/json_build.h"
#include "clients/glyphmqtt/light.h"
#include "clients/glyphmqtt/messages.h"
#include "clients/glyphmqtt/status.h"
#include "common/util.h"
#include "tests/support/test.h"

static struct config *config;
static struct mqtt_settings settings;
static struct error err;

static int forget_settings(void **state)
{
	(void)state;
	mqtt_settings_free(&settings);
	settings = (struct mqtt_settings){ 0 };
	config_release(config);
	config = NULL;
	return 0;
}

static int read_settings(const char *text)
{
	const struct mqtt_arguments arguments = { .config_path = test_path("side.conf") };

	forget_settings(NULL);
	config = test_config(TEXT("[glyphmqtt]\n%s", text));
	return mqtt_settings_read(&settings, config, &arguments, &err);
}

TEST(the_defaults_are_a_local_broker_and_the_host_name)
{
	struct utsname system;

	uname(&system);
	assert_int_equal(read_settings(""), 0);
	assert_string_equal(settings.broker.text, "mqtt://localhost:1883");
	assert_string_equal(settings.name, system.nodename);
	assert_int_equal(settings.keys.count, 0);
	assert_true(settings.discovery);
}

TEST(urls_are_read)
{
	static const char *const cases[][2] = {
		{ "mqtts://broker.local", "mqtts://broker.local:8883" },
		{ "MQTT://10.0.0.2:1884/", "mqtt://10.0.0.2:1884" },
		{ "mqtts://[fe80::1%eth0]:1", "mqtts://[fe80::1%eth0]:1" },
	};
	struct url url;

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_int_equal(url_parse(&url, cases[i][0], &err), 0);
		assert_string_equal(url.text, cases[i][1]);
	}
	assert_string_equal(url.host, "fe80::1%eth0");
}

TEST(mistakes_are_named_and_secrets_are_not)
{
	static const char *const cases[][2] = {
		{ "Broker=broker.local", "test.conf:2: Broker: expected mqtt://HOST" },
		{ "Broker=mqtt://me:horse@broker", "a login does not go here" },
		{ "Broker=mqtt://me:horse#1@broker", "Broker: " },
		{ "Broker=mqtt://:1883", "expected a host" },
		{ "Broker=mqtt://[::1", "expected a host" },
		{ "Broker=mqtt://a:65536", "a port from 1 to 65535" },
		{ "Broker=mqtt://a/path", "a port from 1 to 65535" },
		{ "Password=horse", "use PasswordFile" },
		{ "PasswordFile=secret", "this needs a Username" },
		{ "CaFile=ca.crt", "this needs a Broker with mqtts://" },
		{ "Broker=mqtts://a\nKeyFile=a.key", "this needs a CertFile" },
		{ "Name=all", "glyphd/all/ is for many panels" },
		{ "Name=a/b", "expected a name without /, + or #" },
		{ "Group=a\nGroup=+", "test.conf:3: Group: \"+\" is not valid" },
		{ "Keys=-shared", "not the name of a key" },
		{ "DiscoveryPrefix=+", "without + or #" },
		{ "DiscoveryPrefix=ha/", "does not end with /" },
		{ "[value.a]\nScale=2", "[value.a] Topic: a topic is needed" },
		{ "[value.a]\nTopic=a+", "\"a+\" is no topic" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		test_log_start();
		assert_int_equal(read_settings(cases[i][0]), -1);
		assert_contains(err.text, cases[i][1]);
		assert_lacks(err.text, "horse");
		assert_lacks(test_log(), "horse");
	}
}

TEST(doubtful_settings_draw_warnings)
{
	test_write("secret", "horse\xe4 \n");
	test_log_start();
	assert_int_equal(read_settings("Broker=mqtt://broker\nUsername=a\nPasswordFile=secret\n"
				       "[value.a]\nTopic=sensors/#\n[sreen.a]\nRow=a\n"),
			 0);
	assert_int_equal(broker_check(&settings, &err), 0);
	assert_contains(test_log(), "a topic with # needs quotes");
	assert_contains(test_log(), "glyphmqtt has no section [sreen.a]");
	assert_contains(test_log(), "the password crosses the network unencrypted");
	assert_contains(test_log(), "ends with a blank");
	assert_contains(test_log(), "is not UTF-8");
	assert_lacks(test_log(), "horse");
}

TEST(the_example_config_is_clean)
{
	const struct mqtt_arguments arguments = { .config_path =
							  TOP_SRCDIR "/conf/glyphmqtt.conf" };
	char *text = test_read(arguments.config_path);

	/* Every line that is commented out must be right too. */
	for (char *at = text; (at = strstr(at, "\n#")); at++)
		at[1] = at[2] == ' ' || at[2] == '\n' ? '#' : ' ';
	test_log_start();
	config = test_config(text);
	free(text);
	assert_int_equal(mqtt_settings_read(&settings, config, &arguments, &err), 0);
	assert_true(settings.custom.layout_count > 0);
	assert_string_equal(test_log(), "");
}

TEST(a_password_is_the_one_line_of_its_file)
{
	static const char *const files[] = { " a#b ", " a#b \n", "\xef\xbb\xbf a#b \r\n\r\n" };
	char password[PASSWORD_SIZE];

	unsetenv("CREDENTIALS_DIRECTORY");
	assert_int_equal(read_settings("Username=a"), 0);
	assert_null(settings.login.password_file);
	for (size_t i = 0; i < COUNT_OF(files); i++) {
		test_write("side.password", files[i]);
		assert_int_equal(read_settings("Username=a"), 0);
		assert_int_equal(login_password(&settings.login, password, &err), 0);
		assert_string_equal(password, " a#b ");
	}
	test_write("side.password", "hall\nhorse\n");
	assert_int_equal(login_password(&settings.login, password, &err), -1);
	assert_contains(err.text, "side.password: it has several lines");
	assert_int_equal(read_settings("Username=a\nPasswordFile=absent"), 0);
	assert_int_equal(broker_check(&settings, &err), -1);
	assert_contains(err.text, "absent: No such file");
}

TEST(any_name_gives_an_id_that_home_assistant_takes)
{
	assert_int_equal(read_settings("Name=Küche.lan_1-a"), 0);

	char *topic = discovery_topic(&settings);

	assert_string_equal(topic, "homeassistant/device/glyphd/K_c3_bcche_2elan_1-a/config");
	free(topic);
}

TEST(payloads_become_rows)
{
	static const char *const cases[][2] = {
		{ "a\r\n\r\nb\r\n", "a\n\nb" },
		{ "\n", "" },
		{ "21\xb0\tC", "21° C" },
		{ "42", "42" },
		{ "\033[1;31mFAILED\033[0m\n\033]0;title\nnext", "FAILED\n\nnext" },
		{ "{not json}", "{not json}" },
		{ "{\"text\":\"a\"} and more", "{\"text\":\"a\"} and more" },
		{ "\xef\xbb\xbf {\"text\":\"a\\nb\",\"other\":1,\"id\":null}\n", "a\nb" },
		{ "{\"text\":[\"\",21.50,\"\\u00e9\\u0000.\"]}", "\n21.50\né ." },
	};
	struct payload payload;

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_int_equal(payload_parse(&payload, cases[i][0], strlen(cases[i][0]), &err),
				 0);
		assert_string_equal(payload.text, cases[i][1]);
		assert_false(payload.is_cut);
		free(payload.text);
	}

	char newlines[PAYLOAD_MAX_ROWS + 1];

	memset(newlines, '\n', sizeof(newlines));
	assert_int_equal(payload_parse(&payload, newlines, sizeof(newlines), &err), 0);
	assert_int_equal(strlen(payload.text), PAYLOAD_MAX_ROWS - 1);
	assert_true(payload.is_cut);
	free(payload.text);
}

TEST(bad_json_members_are_named)
{
	const char *const cases[][2] = {
		{ "{\"txt\":\"a\"}", "needs \"text\"" },
		{ "{\"text\":[[]]}", "needs \"text\"" },
		{ "{\"text\":\"a\",\"for\":-1}", "\"for\" is \"-1\"" },
		{ "{\"text\":\"a\",\"priority\":\"input\"}",
		  "background, info, foreground or alert" },
		{ TEXT("{\"text\":\"a\",\"id\":\"%065d\"}", 1), "at most 64 bytes" },
	};
	struct payload payload;

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_int_equal(payload_parse(&payload, cases[i][0], strlen(cases[i][0]), &err),
				 -1);
		assert_contains(err.text, cases[i][1]);
	}
}

TEST(a_message_goes_stale_with_its_time)
{
	static const char *const texts[] = { "{\"text\":\"a\",\"for\":2,\"id\":1}",
					     "{\"text\":\"a\",\"for\":0,\"id\":2}", "a" };
	static struct messages messages;
	struct payload payload;

	for (size_t i = 0; i < COUNT_OF(texts); i++) {
		assert_int_equal(payload_parse(&payload, texts[i], strlen(texts[i]), &err), 0);
		messages_add(&messages, payload, SECOND);
		assert_true(messages.waiting[i].stale_at == (i ? 11 : 3) * SECOND);
	}
	/* So late that nothing may touch the connection. */
	messages_send(&messages, NULL, 11 * SECOND);
	assert_int_equal(messages.waiting_count + messages.sent_count, 0);
}

static const char *light_command(struct light *light, const char *text, bool is_retained)
{
	const struct mqtt_message message = { "", text, strlen(text), is_retained };
	const char *state;

	assert_int_equal(light_read(light, 0, &message, &state, &err), 0);
	return state;
}

TEST(with_mqtt_3_1_1_a_replay_never_undoes_a_light_command)
{
	struct light light = { 0 };

	light_expect_replays(&light, false);
	assert_string_equal(light_command(&light, "OFF", true), "off");
	light_end_replays(&light);
	assert_string_equal(light_command(&light, "AUTO", false), "auto");
	light_expect_replays(&light, false);
	assert_null(light_command(&light, "ON", true));
	assert_string_equal(light_command(&light, "ON", false), "on");
}

TEST(waits_grow_to_a_limit_and_are_spread)
{
	int64_t limit = 0;
	int64_t shortest = NEVER, longest = 0;

	for (int64_t most = BACKOFF_FIRST; most < BACKOFF_LAST; most *= 2) {
		const int64_t wait = backoff_next(&limit);

		assert_true(wait >= most / 2 && wait <= most);
	}
	for (int i = 0; i < 200; i++) {
		const int64_t wait = backoff_next(&limit);

		shortest = min_i64(shortest, wait);
		longest = max_i64(longest, wait);
	}
	assert_in_range(shortest / MILLISECOND, 5000, 6000);
	assert_in_range(longest / MILLISECOND, 9000, 10000);
}

TEST(the_status_has_each_drivers_counters)
{
	char reply[] = "size 16x2\nclients 2\nbacklight on\nhealthy no\nhd44780.state down\n"
		       "hd44780.error no \"answer\"\nhd44780.frames 7\nodd";
	struct json_object *status = status_new(NULL);

	for (char *rest = reply; rest;)
		status_add_line(status, strsep(&rest, "\n"));
	assert_string_equal(
		json_text(status),
		"{\"healthy\":false,\"problem\":\"hd44780: no \\\"answer\\\"\","
		"\"daemon\":\"up\",\"size\":\"16x2\",\"clients\":2,\"drivers\":{\"hd44780\":"
		"{\"state\":\"down\",\"error\":\"no \\\"answer\\\"\",\"frames\":7}}}");
	json_object_put(status);
}

#define SETTINGS_TEST(name) cmocka_unit_test_teardown(name, forget_settings)

int main(void)
{
	const struct CMUnitTest tests[] = {
		SETTINGS_TEST(the_defaults_are_a_local_broker_and_the_host_name),
		cmocka_unit_test(urls_are_read),
		SETTINGS_TEST(mistakes_are_named_and_secrets_are_not),
		SETTINGS_TEST(doubtful_settings_draw_warnings),
		SETTINGS_TEST(the_example_config_is_clean),
		SETTINGS_TEST(a_password_is_the_one_line_of_its_file),
		SETTINGS_TEST(any_name_gives_an_id_that_home_assistant_takes),
		cmocka_unit_test(payloads_become_rows),
		cmocka_unit_test(bad_json_members_are_named),
		cmocka_unit_test(a_message_goes_stale_with_its_time),
		cmocka_unit_test(with_mqtt_3_1_1_a_replay_never_undoes_a_light_command),
		cmocka_unit_test(waits_grow_to_a_limit_and_are_spread),
		cmocka_unit_test(the_status_has_each_drivers_counters),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
