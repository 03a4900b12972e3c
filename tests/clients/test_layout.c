#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glyphstat/catalog.h"
#include "clients/glyphstat/layout/figure.h"
#include "clients/lib/picture.h"
#include "common/alloc.h"
#include "common/util.h"
#include "tests/clients/machines.h"
#include "tests/support/test.h"

enum { MOST_PAGES_DRAWN = 3 };

static const struct size sizes[] = { { 8, 2 }, { 16, 2 }, { 20, 4 }, { 40, 4 } };
static const struct style usual_style;
static struct page pages[COUNT_OF(sizes)];

static struct layout_input view_of(const struct machine *machine)
{
	static const char weather[] = "Oslo -3°C\nLight snow, wind from the north\n";
	static struct lines output;

	output = (struct lines){ 0 };
	lines_feed(&output, weather, strlen(weather));
	return (struct layout_input){
		.machine = machine,
		.style = &usual_style,
		.time = 1790777527, /* a Wednesday in September, the longest names */
		.exec = { .title = "Weather", .output = &output },
		.pages = 1
	};
}

/* One line across the boxes of all sizes. Line 0 is their top edge. */
static void print_line(FILE *out, const bool *drawn, int line)
{
	char text[PAGE_TEXT_SIZE];
	int gap = 0;

	for (size_t i = 0; i < COUNT_OF(sizes); i++) {
		const struct page *page = &pages[i];

		if (!drawn[i] || line > page->rows + 1) {
			gap += page->cols + 2;
			continue;
		}
		fprintf(out, "%*s", gap, "");
		gap = 0;
		if (line > 0 && line <= page->rows) {
			fprintf(out, "│%s│", picture_row(page, line - 1, text));
			continue;
		}
		fputs(line ? "└" : "┌", out);
		for (int col = 0; col < page->cols; col++)
			fputs("─", out);
		fputs(line ? "┘" : "┐", out);
	}
	fputc('\n', out);
}

/* One page of a screen at each size that has it, side by side. NULL if none has. */
static char *draw_boxes(const struct screen_type *type, struct layout_input input)
{
	bool drawn[COUNT_OF(sizes)];
	int lines = 0;
	char *text = NULL;
	size_t length;

	for (size_t i = 0; i < COUNT_OF(sizes); i++) {
		input.pages = 1;
		type->draw(&input, page_start(&pages[i], sizes[i].cols, sizes[i].rows));
		drawn[i] = input.turn < input.pages;
		if (drawn[i])
			lines = sizes[i].rows + 2;
	}
	if (lines == 0)
		return NULL;

	FILE *out = open_memstream(&text, &length);

	for (int line = 0; line < lines; line++)
		print_line(out, drawn, line);
	fclose(out);
	return text;
}

static void print_screen(FILE *out, const struct screen_type *type, struct layout_input input)
{
	fprintf(out, "%s%s\n", type->name, input.alarm ? ", as an alert" : "");
	for (char *boxes; input.turn < MOST_PAGES_DRAWN && (boxes = draw_boxes(type, input));
	     input.turn++) {
		fputs(boxes, out);
		free(boxes);
	}
}

/* Leaves the frames in the build folder, to be looked at and copied after a change of design. */
static void check_frames(const char *name, struct layout_input input)
{
	char *expected_path = xasprintf(TOP_SRCDIR "/tests/clients/frames/%s.txt", name);
	char *actual_path = xasprintf(TOP_BUILDDIR "/tests/clients/%s.frames", name);
	FILE *out = fopen(actual_path, "w");

	assert_non_null(out);
	for (const struct screen_type *type = catalog; type->name; type++) {
		if (type->is_present && !type->is_present(input.machine))
			continue;
		input.alarm = false;
		print_screen(out, type, input);
		input.alarm = true;
		if (type->is_alarming && type->is_alarming(input.machine, 95))
			print_screen(out, type, input);
	}
	fclose(out);

	char *expected = test_read(expected_path);
	char *actual = test_read(actual_path);

	if (strcmp(expected, actual) != 0)
		fail_msg("the frames differ: diff %s %s", expected_path, actual_path);
	free(actual);
	free(expected);
	free(actual_path);
	free(expected_path);
}

TEST(frames_of_a_typical_machine)
{
	check_frames("typical", view_of(machine_typical()));
}

TEST(frames_of_an_extreme_machine)
{
	struct layout_input input = view_of(machine_extreme());

	input.exec.failure = "exit 127";
	check_frames("extreme", input);
}

TEST(frames_of_a_bare_machine)
{
	struct layout_input input = view_of(machine_bare());

	input.exec.title = NULL;
	check_frames("bare", input);
}

static void check_marks(const struct page *page)
{
	int types = 0;

	for (const struct mark *mark = page->marks; mark < page->marks + page->mark_count; mark++) {
		const int digit_cols = mark->value == PAGE_COLON ? 1 : 3;
		const int cols = mark->type == MARK_HBAR   ? mark->cells
				 : mark->type == MARK_VBAR ? 1
							   : digit_cols;

		assert_in_range(mark->col, 0, page->cols - cols);
		assert_in_range(mark->row, 0, page->rows - 1);
		types |= 1 << mark->type;
	}
	/* LCDd can show only one kind of mark at a time. */
	assert_int_equal(types & (types - 1), 0);
}

TEST(no_figure_is_cut_or_overwritten_on_any_panel)
{
	static const struct size panels[] = { { 8, 1 },	 { 8, 2 },  { 12, 2 },	{ 16, 1 },
					      { 16, 2 }, { 16, 4 }, { 20, 1 },	{ 20, 2 },
					      { 20, 4 }, { 21, 8 }, { 24, 2 },	{ 40, 1 },
					      { 40, 2 }, { 40, 4 }, { 128, 32 } };
	uint64_t seed = 1;

	for (int round = 0; round < 120; round++) {
		const struct style style = { .rate_unit = (enum rate_unit)(round % 3),
					     .temperature_unit =
						     (enum temperature_unit)(round / 3 % 2) };
		struct layout_input input = view_of(machine_random(&seed));

		input.style = &style;
		input.turn = (int)test_random(&seed, 12);
		input.alarm = test_random(&seed, 2);
		for (const struct screen_type *type = catalog; type->name; type++) {
			for (size_t i = 0; i < COUNT_OF(panels); i++) {
				type->draw(&input,
					   page_start(pages, panels[i].cols, panels[i].rows));
				check_marks(pages);
				if (pages->spoilt)
					fail_msg("%s in round %d:\n%s", type->name, round,
						 picture_of(pages));
			}
		}
	}
}

TEST(text_that_does_not_fit_spoils_the_page)
{
	pane_put(page_start(pages, 8, 2), 5, 0, "1234");
	assert_true(pages->spoilt);
	pane_gauge(page_start(pages, 8, 2), 0, "Label", 0, "1234");
	assert_true(pages->spoilt);
	pane_pair(page_start(pages, 8, 2), 0, "Label", "1234");
	assert_false(pages->spoilt);
	assert_string_equal(picture_of(pages), "Lab 1234\n        \n");
}

TEST(amounts_scale_within_four_cells)
{
	static const struct {
		uint64_t bytes;
		const char *as_free, *as_df;
	} cases[] = {
		{ 0, "  0B", "  0B" },	     { 999, "999B", "999B" },
		{ 1000, "1.0K", "1.0K" },    { 1025, "1.0K", "1.1K" },
		{ 10188, "9.9K", " 10K" },   { 10189, " 10K", " 10K" },
		{ 24105, " 23K", " 24K" },   { 1023999, "999K", "1.0M" },
		{ 1024000, "1.0M", "1.0M" }, { UINT64_MAX, " 16E", " 16E" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_string_equal(BYTES(cases[i].bytes), cases[i].as_free);
		assert_string_equal(SPACE(cases[i].bytes), cases[i].as_df);
	}
}

TEST(the_manual_shows_each_screen_as_it_is)
{
	char *manual = test_read(TOP_SRCDIR "/docs/statistics.md");

	for (const struct screen_type *type = catalog; type->name; type++) {
		char *boxes = draw_boxes(type, view_of(machine_typical()));

		if (!strstr(manual, boxes))
			fail_msg("docs/statistics.md should show %s as:\n%s", type->name, boxes);
		free(boxes);
	}
	free(manual);
}

TEST(units_follow_the_style)
{
	const struct traffic traffic = { .byte_rate = 1500000, .packet_rate = 1200 };
	const struct style bits = { .rate_unit = RATE_BITS, .temperature_unit = FAHRENHEIT };
	const struct style packets = { .rate_unit = RATE_PACKETS };

	assert_string_equal(RATE(&traffic, &usual_style, true), "1.4MB/s");
	assert_string_equal(RATE(&traffic, &bits, true), " 12Mb/s");
	assert_string_equal(RATE(&traffic, &packets, true), "1.2kp/s");
	assert_string_equal(DEGREES(48300, &bits, 7), "118.9°F");
	assert_string_equal(DEGREES(-5600, &usual_style, 5), " -6°C");
	assert_string_equal(LOAD(999), "9.99");
	assert_string_equal(LOAD(9996), " 100");
	assert_string_equal(SPAN(59, 2), "59s");
	assert_string_equal(SPAN(3725, 2), "1h 2m");
}

TEST(the_overview_has_the_root_filesystem_wherever_it_is_listed)
{
	struct machine *machine = machine_typical();
	struct layout_input input = view_of(machine);
	const struct disk root = machine->disks.list[0];

	machine->disks.list[0] = machine->disks.list[1];
	machine->disks.list[1] = root;
	layout_overview(&input, page_start(pages, 40, 4));
	assert_contains(picture_of(pages), "Disk ███▉······ 39%");
}

TEST(a_time_format_is_used_where_it_fits)
{
	const struct style style = { .time_format = "%I:%M:%S %p", .date_format = "%F" };
	struct layout_input input = view_of(machine_typical());

	input.style = &style;
	layout_clock(&input, page_start(pages, 16, 2));
	assert_string_equal(picture_of(pages), "  02:12:07 PM   \n   2026-09-30   \n");
	layout_clock(&input, page_start(pages, 8, 2));
	assert_string_equal(picture_of(pages), "14:12:07\n 30 Sep \n");
}

TEST(the_clocks_follow_a_change_of_time_zone)
{
	struct layout_input input = view_of(machine_typical());

	setenv("TZ", "IST-5:30", 1);
	layout_mini_clock(&input, page_start(pages, 5, 1));
	setenv("TZ", "UTC0", 1);
	assert_string_equal(picture_of(pages), "19:42\n");
	layout_mini_clock(&input, page_start(pages, 5, 1));
	assert_string_equal(picture_of(pages), "14:12\n");
}

TEST(a_disk_without_figures_says_why)
{
	struct machine *machine = machine_typical();
	struct layout_input input = view_of(machine);

	machine->disks.list[0] = (struct disk){ "/mnt/usb", .fault = DISK_UNMOUNTED };
	machine->disks.list[1] = (struct disk){ "/mnt/private", .fault = DISK_UNREADABLE };
	layout_disks(&input, page_start(pages, 16, 2));
	assert_string_equal(picture_of(pages), "/mnt/usb       ?\nNot mounted     \n");
	layout_disks(&input, page_start(pages, 16, 4));
	assert_contains(picture_of(pages), "usb    unmounted\nprivat     error\n");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(frames_of_a_typical_machine),
		cmocka_unit_test(frames_of_an_extreme_machine),
		cmocka_unit_test(frames_of_a_bare_machine),
		cmocka_unit_test(no_figure_is_cut_or_overwritten_on_any_panel),
		cmocka_unit_test(text_that_does_not_fit_spoils_the_page),
		cmocka_unit_test(amounts_scale_within_four_cells),
		cmocka_unit_test(the_manual_shows_each_screen_as_it_is),
		cmocka_unit_test(units_follow_the_style),
		cmocka_unit_test(the_overview_has_the_root_filesystem_wherever_it_is_listed),
		cmocka_unit_test(a_time_format_is_used_where_it_fits),
		cmocka_unit_test(the_clocks_follow_a_change_of_time_zone),
		cmocka_unit_test(a_disk_without_figures_says_why),
	};

	setenv("TZ", "UTC0", 1);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
