/* The web driver's routes, whom it answers, and its config. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/util.h"
#include "drivers/registry.h"
#include "tests/views/web_fixture.h"

TEST(the_page_is_the_file_in_the_source)
{
	char *page = test_read(TOP_SRCDIR "/drivers/views/web/page.html");

	assert_int_equal(web_start(""), 0);
	assert_contains(test_log(), "live view at http://127.0.0.1:");
	assert_int_equal(web_status_of("GET /?from=bookmark", OWN_HOST, ""), 200);
	assert_contains(web.received, "Content-Security-Policy: default-src 'none';");
	assert_string_equal(strstr(web.received, "\r\n\r\n") + 4, page);
	assert_string_equal(strstr(web_ask("HEAD /", OWN_HOST, ""), "\r\n\r\n"), "\r\n\r\n");
	free(page);
}

TEST(bad_requests_are_refused)
{
	char *long_header = xasprintf(OWN_HOST "Cookie: %020000d\r\n", 0);
	char *long_body = xasprintf("%01000d", 0);

	assert_int_equal(web_start("Keys=yes\n"), 0);
	assert_int_equal(web_status_of("GET /page.html", OWN_HOST, ""), 404);
	assert_int_equal(web_status_of("GET /key", OWN_HOST, ""), 405);
	assert_contains(web.received, "Allow: POST\r\n");
	assert_int_equal(web_status_of("HEAD /events", OWN_HOST, ""), 405);
	assert_int_equal(web_status_of("GET /", long_header, ""), 400);
	assert_int_equal(web_status_of("POST /key", OWN_HOST, long_body), 413);
	assert_string_equal(fake_host_keys(&web.host), "");
	free(long_header);
	free(long_body);
}

TEST(only_expected_hosts_are_served)
{
	static const struct {
		const char *host;
		int status;
	} cases[] = {
		{ "127.0.0.1:13667", 200 },
		{ "192.0.2.7", 200 },
		{ "[::1]:13667", 200 },
		{ "LocalHost.", 200 },
		{ "lcd.example:443", 200 },
		{ "second.example", 200 },
		{ "other.example", 403 },
		{ "localhost.other.example", 403 },
		{ "127.0.0.1.other.example", 403 },
		{ "x.lcd.example", 403 },
		{ "lcd", 403 },
		{ "localhost:1@other.example", 403 },
		{ "[::1", 403 },
		{ "[localhost]", 403 },
		{ "", 403 },
		{ ".", 403 },
	};
	char name[128] = "";
	char header[256];

	assert_int_equal(web_start("AllowHost=lcd.example\nAllowHost=Second.Example.\n"), 0);
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		snprintf(header, sizeof(header), "Host: %s\r\n", cases[i].host);
		if (web_status_of("GET /metrics", header, "") != cases[i].status)
			fail_msg("%s got %.12s", cases[i].host, web.received);
	}
	assert_int_equal(web_status_of("GET /", "", ""), 403);
	assert_contains(web.received, "AllowHost");
	gethostname(name, sizeof(name) - 1);
	snprintf(header, sizeof(header), "Host: %.*s.local\r\n", (int)strcspn(name, "."), name);
	assert_int_equal(web_status_of("GET /", header, ""), 200);
}

TEST(other_origins_are_refused)
{
	static const char *const foreign[] = {
		OWN_HOST "Origin: http://other.example\r\n",
		OWN_HOST "Origin: http://localhost:8081\r\n",
		OWN_HOST "Origin: http://localhost:8080.other.example\r\n",
		OWN_HOST "Origin: null\r\n",
		OWN_HOST "Sec-Fetch-Site: cross-site\r\n",
		OWN_HOST "Sec-Fetch-Site: same-site\r\n",
	};

	assert_int_equal(web_start("Keys=yes\n"), 0);
	for (size_t i = 0; i < COUNT_OF(foreign); i++) {
		assert_int_equal(web_status_of("POST /key", foreign[i], "Enter"), 403);
		assert_int_equal(web_status_of("GET /events", foreign[i], ""), 403);
	}
	assert_int_equal(web_status_of("GET /metrics", foreign[0], ""), 403);
	assert_string_equal(fake_host_keys(&web.host), "");

	assert_int_equal(web_status_of("GET /", OWN_HOST "Sec-Fetch-Site: cross-site\r\n", ""),
			 200);
	web_ask("POST /key", OWN_HOST "Origin: http://localhost:8080\r\n", "Up");
	web_ask("POST /key", OWN_HOST "Origin: https://localhost:8080\r\n", "Down");
	assert_string_equal(fake_host_keys(&web.host), "Up Down");
}

TEST(keys_are_off_by_default)
{
	assert_int_equal(web_start(""), 0);
	assert_int_equal(web_status_of("POST /key", OWN_HOST, "Enter"), 403);
	assert_contains(web.received, "Keys=yes");
	assert_string_equal(fake_host_keys(&web.host), "");
}

TEST(a_key_is_one_word)
{
	static const char *const bad[] = { "", "Up Down", "Up\nlisten x", "é",
					   "0123456789abcdef0123456789abcdef" };

	assert_int_equal(web_start("Keys=yes\n"), 0);
	for (size_t i = 0; i < COUNT_OF(bad); i++)
		assert_int_equal(web_status_of("POST /key", OWN_HOST, bad[i]), 400);
	assert_int_equal(web_status_of("POST /key", OWN_HOST, "F1"), 204);
	assert_string_equal(fake_host_keys(&web.host), "F1");
}

TEST(metrics_are_prometheus_text)
{
	assert_int_equal(web_start(""), 0);
	assert_contains(web_ask("GET /metrics", OWN_HOST, ""), "text/plain; version=0.0.4");
	assert_contains(web.received, "\n# TYPE glyphd_clients gauge\nglyphd_clients 3\n");
	assert_contains(web.received, "gauge\nglyphd_panel_up{driver=\"hd44780\"} 0\n#");
	assert_contains(web.received, "gauge\nglyphd_input_up{driver=\"odd\\\"name\\\\\"} 1\n#");
	assert_contains(web.received, "counter\nglyphd_frames_total{driver=\"hd44780\"} 7\n");
	assert_contains(web.received, "\nglyphd_bus_errors_total{driver=\"hd44780\"} 2\n");
	assert_contains(web.received, "\nglyphd_bus_bytes_total{driver=\"hd44780\"} 5000000000\n");
	assert_contains(web.received, "\nglyphd_faults_total{driver=\"hd44780\"} 4\n");
	assert_contains(web.received, "\nglyphd_repairs_total{driver=\"hd44780\"} 1\n");
}

TEST(a_taken_port_is_named_and_can_be_tried_again)
{
	struct address address;
	char text[ADDRESS_TEXT_SIZE];
	const int squatter = socket(AF_INET, SOCK_STREAM, 0);

	assert_true(address_parse("127.0.0.1", web.port, &address));
	assert_int_equal(bind(squatter, &address.any, address.length), 0);
	assert_int_equal(listen(squatter, 1), 0);
	assert_int_equal(web_start(""), -1);
	assert_contains(web.host.err.text, address_text(&address, text));
	assert_contains(web.host.err.text, "set another Port in [web]");
	close(squatter);
	assert_int_equal(fake_host_open(&web.host), 0);
	assert_int_equal(web_status_of("GET /", OWN_HOST, ""), 200);
}

TEST(config_mistakes_name_their_line)
{
	assert_int_equal(web_start("Bind=127.0.0.1:80\n"), -1);
	assert_contains(web.host.err.text, "test.conf:3: Bind: \"127.0.0.1:80\" is not an address");
	fake_host_destroy(&web.host);
	assert_int_equal(web_start("AllowHost=lcd\nAllowHost=http://lcd/\n"), -1);
	assert_contains(web.host.err.text,
			"test.conf:4: AllowHost: \"http://lcd/\" is not a host name");
	fake_host_destroy(&web.host);
	assert_int_equal(fake_host_create(&web.host, &web_driver, "[web]\nBind=::1\n"), 0);
	assert_string_equal(web.host.panel.description, "live view at http://[::1]:13667/");
	fake_host_destroy(&web.host);
	assert_int_equal(fake_host_create(&web.host, &web_driver, "[web]\nBind=localhost\n"), 0);
	assert_string_equal(web.host.panel.description, "live view at http://127.0.0.1:13667/");
	fake_host_destroy(&web.host);
	assert_int_equal(fake_host_create(&web.host, &web_driver, "[web]\nBind=*\n"), 0);
	assert_true(strstr(web.host.panel.description, "//[::]:") ||
		    strstr(web.host.panel.description, "//0.0.0.0:"));
}

TEST(the_manual_has_every_key)
{
	char *manual = test_read(TOP_SRCDIR "/docs/web.md");
	char row[64];

	for (const struct setting *setting = web_driver.settings; setting->key; setting++) {
		snprintf(row, sizeof(row), "\n| `%s` |", setting->key);
		assert_contains(manual, row);
	}
	free(manual);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(the_page_is_the_file_in_the_source),
		CASE(bad_requests_are_refused),
		CASE(only_expected_hosts_are_served),
		CASE(other_origins_are_refused),
		CASE(keys_are_off_by_default),
		CASE(a_key_is_one_word),
		CASE(metrics_are_prometheus_text),
		CASE(a_taken_port_is_named_and_can_be_tried_again),
		CASE(config_mistakes_name_their_line),
		CASE(the_manual_has_every_key),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
