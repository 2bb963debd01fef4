/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Reads a table as spreadsheets save it, a row at a time and in fixed memory.
 * Nothing here prints. A failure says why in @why, and never quotes a cell.
 */
#ifndef TETRA_CLI_FLEET_H
#define TETRA_CLI_FLEET_H

#include <csv.h>
#include <iconv.h>

#include "cli/parse.h"

/* The bytes of a row, as UTF-8 and without its last line end. */
#define FLEET_MAX_ROW 65536
#define FLEET_MAX_COLUMNS 1024

/* The header lies within so many rows that are not empty, and bytes. */
#define FLEET_HEAD_ROWS 100
#define FLEET_HEAD_SIZE (256 * 1024)

#define FLEET_BLOCK_SIZE 65536

enum fleet_result {
	FLEET_OK,
	FLEET_END,
	/* This row is unusable, but the next can be read. */
	FLEET_BAD_ROW,
	FLEET_FATAL,
};

/* fleet-decode.c: from a file in any encoding to UTF-8 */

/*
 * @converter is set if the encoding is known. Otherwise bytes pass as they are,
 * and fleet_mend() judges each line. @fault is the end of what can be read.
 */
struct fleet_source {
	int fd;
	iconv_t converter, western;
	const char *encoding;
	bool at_eof, failed;
	struct cli_why fault;
	u64 bytes_read;
	size_t start, end;
	char raw[FLEET_BLOCK_SIZE];
};

/* @encoding may be NULL, and a byte-order mark overrules it. */
bool fleet_source_open(struct fleet_source *source, int fd,
		       const char *encoding, struct cli_why *why);
void fleet_source_close(struct fleet_source *source);

/* Up to FLEET_BLOCK_SIZE bytes, or 0 at the end or once source->failed. */
size_t fleet_source_read(struct fleet_source *source, char *dst);

bool fleet_is_utf8(struct tetra_text text);

/* Rewrites @line as UTF-8 in @dst, which has room for three times as much. */
bool fleet_mend(struct fleet_source *source, struct tetra_text *line, char *dst,
		struct cli_why *why);

/* fleet-lines.c: lines, whatever ends them */

/*
 * @number is that of the last line given, and @first_mended that of the first
 * that was not UTF-8. While @keep_head is set, fleet_rewind() works.
 */
struct fleet_lines {
	struct fleet_source source;
	u64 number, first_mended;
	bool keep_head, after_cr;
	size_t start, end;
	char text[FLEET_HEAD_SIZE + FLEET_BLOCK_SIZE + sizeof(u64)];
	char mended[3 * FLEET_MAX_ROW];
};

/* The next line in UTF-8, without its end or any NUL. No row is bad here. */
enum fleet_result fleet_next_line(struct fleet_lines *lines,
				  struct tetra_text *line, struct cli_why *why);
void fleet_rewind(struct fleet_lines *lines);

/* fleet-rows.c: rows of cells */

/*
 * @width counts all cells, and @filled those up to the last that has text.
 * Cells are trimmed, and lie in @size bytes of @text or in the line itself.
 */
struct fleet_row {
	u64 line, last_line;
	size_t width, filled, size;
	struct tetra_text cells[FLEET_MAX_COLUMNS];
	char text[FLEET_MAX_ROW];
};

struct fleet {
	struct fleet_lines lines;
	struct csv_parser parser;
	bool row_ended;
	struct fleet_row row, header;
	struct cli_why why;
};

/* @fleet starts as zeros. Close it even if this fails, and then wipe it. */
bool fleet_open(struct fleet *fleet, int fd, const char *encoding);
void fleet_close(struct fleet *fleet);

/* Fills fleet->row with the next row that is not empty, or else fleet->why. */
enum fleet_result fleet_next_row(struct fleet *fleet);

static inline struct tetra_text fleet_cell(const struct fleet_row *row,
					   size_t column)
{
	return column < row->filled ? row->cells[column] : cli_text("");
}

/* fleet-header.c: the separator and the header */

/*
 * A column that must be there, to hold field @id. It has @name or, failing
 * that, the name of a field whose bit is set in @stand_ins.
 */
struct fleet_need {
	const char *name;
	enum tetra_field_id id;
	u64 stand_ins;
	size_t column;
};

/* Fills fleet->header and each need's column, and stops just past the header. */
bool fleet_find_header(struct fleet *fleet, struct fleet_need *needs,
		       size_t nr_needs);

/* Whether fleet->row is a comment, or the header once more. */
bool fleet_row_is_aside(const struct fleet *fleet);

/* fleet-cells.c: what names and values mean */

static inline bool fleet_same_text(struct tetra_text a, struct tetra_text b)
{
	return a.len == b.len && !memcmp(a.start, b.start, a.len);
}

/* Whatever their case, spaces, underscores, dashes, brackets or "hex" ending. */
bool fleet_same_name(struct tetra_text a, struct tetra_text b);

/* The field that a column of this name holds, or TETRA_NO_FIELD. */
enum tetra_field_id fleet_field_named(struct tetra_text name);

static inline bool fleet_is_key(enum tetra_field_id id)
{
	return id && tetra_fields[id].kind == TETRA_KIND_KEY;
}

/* Whether a word of @name is a key field, as in "old K2". */
bool fleet_mentions_key(struct tetra_text name);

/* Whether @text has enough hex digits together to be the shortest key. */
bool fleet_may_hold_key(struct tetra_text text);

/* Whether @cell is a number in any form that a spreadsheet writes. */
bool fleet_is_number(struct tetra_text cell);

/* People write ="0123" or '0123 to keep a spreadsheet from making a number. */
struct tetra_text fleet_unwrap(struct tetra_text cell);

/* As cli_parse_field(), but it knows what spreadsheets do to values. */
bool fleet_parse_field(struct tetra_text cell, enum tetra_field_id id, u8 *dst,
		       struct cli_why *why);

#endif
