/* glyphstat: shows the state of this machine on a glyphd or LCDd panel. */
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/glyphstat/monitor.h"
#include "clients/glyphstat/snapshot.h"
#include "clients/lib/program.h"
#include "common/alloc.h"
#include "common/log.h"

#define USUAL_CONFIG SYSCONFDIR "/glyphd/glyphstat.conf"

enum { OPTION_CHECK = 256, OPTION_ROOT, OPTION_VALUES, OPTION_PREVIEW };

struct options {
	struct endpoint endpoint;
	const char *config, *root;
	int action;	  /* the option that is done in place of running, or 0 */
	struct size size; /* of a preview */
	char **screens;	  /* up to a NULL */
};

static void print_help(void)
{
	puts("Usage: glyphstat [OPTION...] [SCREEN...]\n"
	     "Shows the state of this machine on a glyphd or LCDd panel.\n\n"
	     "  -c, --config FILE     read FILE, not " USUAL_CONFIG "\n"
	     "      --check           print the settings in force, and exit\n"
	     "      --values          print every value with what it holds, and exit\n"
	     "      --preview SIZE    print the screens for a panel such as 16x2, and exit\n"
	     "      --root FOLDER     read proc and sys in FOLDER\n" PROGRAM_HELP "\n"
	     "Screens, with lcdproc's letters; those marked * are shown by default:");
	for (const struct screen_type *type = catalog; type->name; type++)
		printf("  %c %-12s %-1.1s  %s\n", type->is_default ? '*' : ' ', type->name,
		       type->aliases, type->summary);
	printf("  * %-15s %s\n", "screen", "your own, from [screen.NAME] sections");
}

static struct size parse_size(const char *text)
{
	const size_t digits = strcspn(text, "xX");
	struct size size;

	if (!text[digits] ||
	    !parse_int(TEXT("%.*s", (int)digits, text), 1, PAGE_MAX_COLS, &size.cols) ||
	    !parse_int(text + digits + 1, 1, PAGE_MAX_ROWS, &size.rows))
		program_misuse("the size is \"%s\", expected one such as 16x2, up to %dx%d", text,
			       PAGE_MAX_COLS, PAGE_MAX_ROWS);
	return size;
}

static struct options parse_options(int argc, char **argv)
{
	static const struct option long_options[] = {
		PROGRAM_OPTIONS,
		{ "config", required_argument, NULL, 'c' },
		{ "check", no_argument, NULL, OPTION_CHECK },
		{ "values", no_argument, NULL, OPTION_VALUES },
		{ "preview", required_argument, NULL, OPTION_PREVIEW },
		{ "root", required_argument, NULL, OPTION_ROOT },
		{ 0 },
	};
	/* -f keeps lcdproc in the foreground, where glyphstat always is. */
	static const struct program program = { PROGRAM_LETTERS "c:f", long_options, print_help };
	struct options options = { .root = "" };

	for (int option;
	     (option = program_option(&program, argc, argv, &options.endpoint)) != -1;) {
		if (option == 'c')
			options.config = optarg;
		else if (option == OPTION_ROOT)
			options.root = optarg;
		else if (option != 'f')
			options.action = option;
		if (option == OPTION_PREVIEW)
			options.size = parse_size(optarg);
	}
	if (*options.root && access(TEXT("%s/", options.root), X_OK) < 0)
		program_misuse("--root %s: %s", options.root, strerror(errno));
	options.screens = argv + optind;
	return options;
}

static int apply_options(struct settings *settings, struct options options, struct error *err)
{
	program_complete_endpoint(&options.endpoint, settings->endpoint);
	settings->endpoint = options.endpoint;
	settings->sampling.root = options.root;
	if (*options.screens)
		settings->screen_count = 0;
	for (char **name = options.screens; *name; name++) {
		if (settings_choose(settings, *name, err) < 0)
			return -1;
	}
	return 0;
}

static void discard(struct settings *settings)
{
	settings_free(settings);
	free(settings);
}

/* NULL on failure. */
static struct settings *load(const struct options *options, bool lenient, struct error *err)
{
	struct config *config = program_config(options->config, USUAL_CONFIG, err);

	if (!config)
		return NULL;
	if (lenient)
		config_make_lenient(config);

	struct settings *settings = xcalloc(1, sizeof(*settings));
	const int status = settings_read(settings, config, err);

	config_release(config);
	if (status == 0)
		return settings;
	discard(settings);
	return NULL;
}

static bool is_chosen(const struct settings *settings, const struct custom_layout *layout)
{
	for (int i = 0; i < settings->screen_count; i++) {
		if (settings->screens[i].layout == layout)
			return true;
	}
	return false;
}

static void print_settings(const struct settings *settings)
{
	const int *thresholds = settings->alerts.thresholds;

	printf("server %s, port %d\n", settings->endpoint.host, settings->endpoint.port);
	printf("alerts at %d C, at %d%% of a disk, and %s under-voltage\n",
	       thresholds[ALERT_TEMPERATURE], thresholds[ALERT_DISK],
	       thresholds[ALERT_VOLTAGE] ? "on" : "not on");
	for (int i = 0; settings->sampling.interfaces[i]; i++) {
		const char *alias = settings->sampling.aliases[i];

		printf("interface %s%s%s\n", settings->sampling.interfaces[i], alias ? " as " : "",
		       alias ? alias : "");
	}
	for (int i = 0; i < settings->screen_count; i++) {
		const struct chosen_screen *screen = &settings->screens[i];

		if (screen->command)
			printf("screen %s: %s\n", screen->command->section, screen->command->text);
		else
			printf("screen %s\n", chosen_screen_name(screen));
	}
	for (int i = 0; i < settings->custom.layout_count; i++) {
		const struct custom_layout *layout = &settings->custom.layouts[i];

		if (!is_chosen(settings, layout))
			printf("not shown, as Screens lacks it: %s\n", layout->section);
	}
}

struct service {
	struct options options;
	struct settings *settings;
	struct event_base *base;
	struct monitor *monitor;
	bool had_terminal;
};

static void reload(struct service *service)
{
	struct error err;
	struct settings *settings = load(&service->options, false, &err);

	if (!settings || apply_options(settings, service->options, &err) < 0) {
		log_error("%s; keeping the old settings", err.text);
		if (settings)
			discard(settings);
		return;
	}
	settings_keep_values(settings, service->settings);
	monitor_reload(service->monitor, settings);
	discard(service->settings);
	service->settings = settings;
	log_notice("reloaded the config file");
}

static bool has_terminal(void)
{
	return isatty(STDOUT_FILENO) || isatty(STDERR_FILENO);
}

/* SIGHUP also comes when the window closes, and then means what it says. */
static void on_hangup(evutil_socket_t number, short what, void *arg)
{
	struct service *service = arg;

	(void)number, (void)what;
	if (service->had_terminal && !has_terminal())
		event_base_loopbreak(service->base);
	else
		reload(service);
}

static void run(struct service *service)
{
	struct event_base *base = program_loop_new();
	struct event *hangup = xcheck(evsignal_new(base, SIGHUP, on_hangup, service));

	service->base = base;
	service->had_terminal = has_terminal();
	evsignal_add(hangup, NULL);
	service->monitor = monitor_new(base, service->settings);
	program_run(base);
	monitor_free(service->monitor);
	event_free(hangup);
	event_base_free(base);
}

int main(int argc, char **argv)
{
	static struct service service;
	struct error err;

	service.options = parse_options(argc, argv);
	service.settings = load(&service.options, service.options.action != OPTION_CHECK, &err);
	if (!service.settings) {
		log_error("%s", err.text);
		return EXIT_FAILURE;
	}
	if (apply_options(service.settings, service.options, &err) < 0)
		program_misuse("%s", err.text);
	setlocale(LC_TIME, "");
	if (service.options.action == OPTION_CHECK)
		print_settings(service.settings);
	else if (service.options.action == OPTION_VALUES)
		snapshot_print_values(service.settings);
	else if (service.options.action == OPTION_PREVIEW)
		snapshot_print_screens(service.settings, service.options.size);
	else
		run(&service);
	discard(service.settings);
	return EXIT_SUCCESS;
}
