/* glyphexec: a menu on a glyphd or LCDd panel, whose entries run commands. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphexec/launcher.h"
#include "clients/lib/program.h"
#include "common/log.h"

#define USUAL_CONFIG SYSCONFDIR "/glyphd/glyphexec.conf"

enum { OPTION_CHECK = 256 };

struct options {
	struct endpoint endpoint;
	const char *config;
	bool check;
};

static void print_help(void)
{
	fputs("Usage: glyphexec [OPTION...]\n"
	      "Adds a menu to a glyphd or LCDd panel, whose entries run commands.\n\n"
	      "  -c, --config FILE     read FILE, not " USUAL_CONFIG "\n"
	      "      --check           print the menu, and exit\n" PROGRAM_HELP,
	      stdout);
}

static struct options parse_options(int argc, char **argv)
{
	static const struct option long_options[] = {
		PROGRAM_OPTIONS,
		{ "config", required_argument, NULL, 'c' },
		{ "check", no_argument, NULL, OPTION_CHECK },
		{ 0 },
	};
	/* lcdexec has -a for the server, and -f for the foreground, where glyphexec always is. */
	static const struct program program = { PROGRAM_LETTERS "c:a:f", long_options, print_help };
	struct options options = { .config = USUAL_CONFIG };

	for (int option;
	     (option = program_option(&program, argc, argv, &options.endpoint)) != -1;) {
		if (option == 'c')
			options.config = optarg;
		else if (option == 'a')
			options.endpoint.host = optarg;
		else if (option == OPTION_CHECK)
			options.check = true;
	}
	if (optind < argc)
		program_misuse("\"%s\" is no option; a config file follows -c", argv[optind]);
	return options;
}

static void print_menu(const struct menu *menu)
{
	printf("server %s, port %d\n%s\n", menu->endpoint.host, menu->endpoint.port, menu->title);
	for (int i = 0; i < menu->count; i++) {
		const struct item *item = &menu->items[i];

		printf("%*s%s", 2 + 2 * menu_depth(menu, i), "", item->label);
		if (item->type == ITEM_COMMAND)
			printf("%s%s: %s", item->confirm ? " (confirmed)" : "",
			       item->feedback ? "" : " (quiet)", item->command);
		else if (item->type == ITEM_PARAMETER)
			printf(": %s=%s", item->parameter->name, parameter_text(item->parameter));
		putchar('\n');
	}
}

static void run(struct menu *menu)
{
	log_configure((enum log_level)menu->report_level, menu->to_syslog);
	if (strcmp(menu->shell, "/bin/sh") != 0)
		log_notice("commands run with %s", menu->shell);

	struct event_base *base = program_loop_new();
	struct launcher *launcher = launcher_new(base, menu);

	program_run(base);
	launcher_free(launcher);
	event_base_free(base);
}

int main(int argc, char **argv)
{
	static struct menu menu;
	struct options options = parse_options(argc, argv);
	struct error err;
	struct config *config = config_load(options.config, &err);

	if (config && !options.check)
		config_make_lenient(config);

	const bool valid = config && menu_read(&menu, config, &err) == 0;

	program_complete_endpoint(&options.endpoint, menu.endpoint);
	menu.endpoint = options.endpoint;
	if (!valid)
		log_error("%s", err.text);
	else if (options.check)
		print_menu(&menu);
	else
		run(&menu);
	menu_release(&menu);
	config_release(config);
	return valid ? EXIT_SUCCESS : EXIT_FAILURE;
}
