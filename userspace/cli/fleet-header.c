// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finds the header and the separator together: the top of the file is read with
 * each separator, and the row that is most like a header wins. Titles and
 * export details above it are passed over.
 */
#include <ctype.h>

#include "cli/fleet.h"

#define MAX_NEEDS (2 * TETRA_MAX_PART_FIELDS)
#define NO_COLUMN SIZE_MAX

static_assert(TETRA_NR_FIELDS <= 64, "a set of fields is a u64");

/* A row that might be the header. @found counts the needs that it meets. */
struct candidate {
	u64 line;
	char separator;
	size_t found, fields, names;
	size_t columns[MAX_NEEDS];
};

/* @fault says why some reading of the top ended early. */
struct search {
	struct fleet *fleet;
	const struct fleet_need *needs;
	size_t nr_needs;
	u64 lines_to_skip;
	bool any_row;
	struct cli_why fault;
};

static size_t find_column(const struct fleet_row *row, size_t from,
			  const char *name)
{
	for (; from < row->filled; from++)
		if (fleet_same_name(row->cells[from], cli_text(name)))
			return from;
	return NO_COLUMN;
}

static size_t find_stand_in(const struct fleet_row *row, size_t from,
			    u64 fields)
{
	for (; fields && from < row->filled; from++)
		if (fields & BIT_ULL(fleet_field_named(row->cells[from])))
			return from;
	return NO_COLUMN;
}

/* The first column from @from on that would meet @need. */
static size_t meet(const struct fleet_row *row, size_t from,
		   const struct fleet_need *need)
{
	if (find_column(row, 0, need->name) != NO_COLUMN)
		return find_column(row, from, need->name);
	return find_stand_in(row, from, need->stand_ins);
}

static bool may_hold_key(const struct fleet_row *row)
{
	size_t i;

	for (i = 0; i < row->filled; i++)
		if (fleet_may_hold_key(row->cells[i]))
			return true;
	return false;
}

/* Judges the row at hand. Returns false if it cannot be a header. */
static bool judge(const struct search *search, struct candidate *candidate)
{
	const struct fleet_row *row = &search->fleet->row;
	bool has_number = false;
	size_t i;

	*candidate = (struct candidate){
		.line = row->line,
		.separator = csv_get_delim(&search->fleet->parser),
	};
	for (i = 0; i < search->nr_needs; i++) {
		candidate->columns[i] = meet(row, 0, &search->needs[i]);
		candidate->found += candidate->columns[i] != NO_COLUMN;
	}
	for (i = 0; i < row->filled; i++) {
		enum tetra_field_id id = fleet_field_named(row->cells[i]);

		if (!row->cells[i].len)
			continue;
		candidate->names++;
		/* LA and CC are as likely to be somebody's data. */
		candidate->fields += fleet_is_key(id) || id == TETRA_SSI;
		has_number |= isdigit((u8)*row->cells[i].start) != 0;
	}
	return !may_hold_key(row) &&
	       (candidate->found || candidate->fields || !has_number);
}

/* Positive if @a is more like a header than @b, and zero if they are alike. */
static long compare(const struct candidate *a, const struct candidate *b)
{
	return (long)(a->found - b->found)	     ?:
		       (long)(a->fields - b->fields) ?:
		       (long)(a->names - b->names);
}

/* Whether the row at hand has a value, even a damaged one, under @header. */
static bool is_data(const struct search *search, const struct candidate *header,
		    bool below)
{
	const struct fleet_row *row = &search->fleet->row;
	size_t i;

	for (i = 0; i < search->nr_needs; i++) {
		struct tetra_text cell = fleet_cell(row, header->columns[i]);

		if (fleet_may_hold_key(cell) ||
		    (below && fleet_is_number(cell)))
			return true;
	}
	return !search->nr_needs && may_hold_key(row);
}

static void start_over(const struct search *search, char separator)
{
	struct fleet *fleet = search->fleet;
	struct tetra_text line;

	csv_set_delim(&fleet->parser, separator);
	fleet_rewind(&fleet->lines);
	while (fleet->lines.number < search->lines_to_skip)
		if (fleet_next_line(&fleet->lines, &line, &fleet->why))
			break;
}

/* The best row above the data, if cells are parted by @separator. */
static struct candidate probe(struct search *search, char separator)
{
	struct candidate best = { 0 }, next;
	int rows;

	start_over(search, separator);
	for (rows = 0; rows < FLEET_HEAD_ROWS; rows++) {
		enum fleet_result result = fleet_next_row(search->fleet);

		if (result == FLEET_FATAL && !*search->fault.text)
			search->fault = search->fleet->why;
		if (result == FLEET_FATAL || result == FLEET_END)
			break;
		search->any_row = true;
		if (result)
			continue;
		if (best.line && is_data(search, &best, true))
			break;
		/* Of "Key type,K2" and then "issi,K2", the second is the header. */
		if (judge(search, &next) &&
		    compare(&next, &best) >= (next.found ? 0 : 1))
			best = next;
	}
	return best;
}

/* The X of a first line "sep=X", which a spreadsheet may have quoted, or 0. */
static char declared_separator(struct fleet *fleet)
{
	struct tetra_text line;

	if (fleet_next_line(&fleet->lines, &line, &fleet->why))
		return 0;
	cli_take_prefix(&line, "\"");
	if (!cli_take_prefix(&line, "sep=") || !line.len)
		return 0;
	if (cli_take_prefix(&line, "\\t"))
		return '\t';
	if (*line.start == '"' ||
	    !(ispunct((u8)*line.start) || isblank((u8)*line.start)))
		return 0;
	return *line.start;
}

static struct candidate choose(struct search *search)
{
	char declared[2] = { declared_separator(search->fleet) };
	const char *separator = *declared ? declared : ",;\t|";
	struct candidate best = { 0 };

	search->lines_to_skip = *declared != 0;
	for (; *separator; separator++) {
		struct candidate next = probe(search, *separator);

		if (compare(&next, &best) > 0)
			best = next;
	}
	return best;
}

static bool fail_missing(const struct search *search,
			 const struct candidate *best)
{
	struct cli_why *why = &search->fleet->why;
	const char *field, *name;
	size_t i = 0;

	if (*search->fault.text && !best->found)
		return cli_fail(why, "%s", search->fault.text);
	if (!search->any_row)
		return cli_fail(why, "there is no header and no row");
	if (!search->nr_needs)
		return cli_fail(why, "no header in the first %d rows",
				FLEET_HEAD_ROWS);

	while (best->line && best->columns[i] != NO_COLUMN)
		i++;
	name = search->needs[i].name;
	field = tetra_fields[search->needs[i].id].name;
	if (!best->found)
		return cli_fail(
			why,
			"no header with a column named %s in the first %d rows; add one, or give --%s or --column %s=NAME",
			name, FLEET_HEAD_ROWS, field, field);
	return cli_fail(
		why,
		"line %llu: no column is named %s; add one, or give --%s, --random %s or --column %s=NAME",
		(unsigned long long)best->line, name, field, field, field);
}

/* Sorting a sheet can move its header down, and no row may be lost to that. */
static bool skip_to(const struct search *search, const struct candidate *header)
{
	struct fleet *fleet = search->fleet;

	start_over(search, header->separator);
	for (;;) {
		enum fleet_result result = fleet_next_row(fleet);

		if (fleet->row.line >= header->line)
			return !result;
		if (!result && is_data(search, header, false))
			return cli_fail(
				&fleet->why,
				"line %llu: a row of data stands above the header, which is line %llu",
				(unsigned long long)fleet->row.line,
				(unsigned long long)header->line);
	}
}

static void keep_header(struct fleet *fleet)
{
	struct fleet_row *header = &fleet->header;
	size_t i;

	*header = fleet->row;
	for (i = 0; i < header->filled; i++)
		header->cells[i].start =
			header->text +
			(header->cells[i].start - fleet->row.text);
}

bool fleet_find_header(struct fleet *fleet, struct fleet_need *needs,
		       size_t nr_needs)
{
	struct search search = { .fleet = fleet,
				 .needs = needs,
				 .nr_needs = nr_needs };
	struct candidate best;
	size_t i, again;

	fleet->lines.keep_head = true;
	best = choose(&search);
	if (!best.line || best.found < nr_needs)
		return fail_missing(&search, &best);
	if (!skip_to(&search, &best))
		return false;
	fleet->lines.keep_head = false;
	keep_header(fleet);

	for (i = 0; i < nr_needs; i++) {
		needs[i].column = best.columns[i];
		again = meet(&fleet->header, best.columns[i] + 1, &needs[i]);
		if (again != NO_COLUMN)
			return cli_fail(
				&fleet->why,
				"line %llu: columns %zu and %zu could both be %s; remove or rename one",
				(unsigned long long)best.line,
				best.columns[i] + 1, again + 1, needs[i].name);
	}
	return true;
}

bool fleet_row_is_aside(const struct fleet *fleet)
{
	const struct fleet_row *row = &fleet->row;
	struct tetra_text first = row->cells[0];
	size_t i;

	/* A comment, the fence of a code block, or the Ctrl-Z that DOS left. */
	if (row->width == 1 &&
	    (cli_take_prefix(&first, "# ") || cli_take_prefix(&first, "```") ||
	     tetra_text_is(first, "\x1a")))
		return true;
	for (i = 0; i < row->filled; i++)
		if (!fleet_same_name(row->cells[i],
				     fleet_cell(&fleet->header, i)))
			return false;
	return row->filled == fleet->header.filled;
}
