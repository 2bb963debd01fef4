/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The parts of "tetrasec batch". As in cli.h, an int is an exit status. */
#ifndef TETRA_CLI_BATCH_H
#define TETRA_CLI_BATCH_H

#include <limits.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "cli/fleet.h"

#define BATCH_MAX_INPUTS (2 * TETRA_MAX_PART_FIELDS)

/* The file's own columns, those drawn at random, the digest and the seal. */
#define BATCH_MAX_OUTPUTS \
	(FLEET_MAX_COLUMNS + BATCH_MAX_INPUTS + TETRA_MAX_PART_FIELDS + 1)

/* batch-inputs.c: where each field of the key and the message comes from */

enum batch_source {
	BATCH_COLUMN,
	BATCH_CONSTANT,
	BATCH_RANDOM,
};

/* @bytes is its place in the key or the message. @heading is from --column. */
struct batch_input {
	enum tetra_field_id id;
	enum batch_source source;
	u8 *bytes;
	const char *heading;
	size_t column;
};

/*
 * One run of the algorithm. @inputs ends with an empty row, and @second is a
 * held key that opens the message.
 */
struct batch_call {
	const struct tetra_alg *alg;
	struct batch_input inputs[BATCH_MAX_INPUTS + 1];
	size_t nr_inputs;
	struct tetrasec_key key, second;
	u8 message[TETRA_MAX_MESSAGE_SIZE];
	u8 digest[TETRA_MAX_DIGEST_SIZE];
	bool manipulated;
	size_t nr_random;
	u8 random[4096];
};

/* The other fields, as bits, that can be the key of @alg. */
u64 batch_stand_ins(const struct tetra_alg *alg);

int batch_take_inputs(struct cli *cli, struct batch_call *call);
int batch_draw(struct batch_call *call, const struct batch_input *input);

/* batch-columns.c: what becomes of each column */

enum batch_content {
	/* Cell @column of the row, which may be named for field @id. */
	BATCH_TEXT,
	/* The same, unless it may hold a key. */
	BATCH_SCREENED,
	/* Field @id, at @bytes. */
	BATCH_VALUE,
	/* The same, unless the seal was manipulated. */
	BATCH_RESULT,
	BATCH_VERDICT,
};

/* @is_repeat is set if an earlier output has the same name. */
struct batch_output {
	struct tetra_text name;
	enum batch_content content;
	bool is_repeat;
	size_t column;
	enum tetra_field_id id;
	const u8 *bytes;
};

/*
 * @has_spare_key is set if the file has a key column that is not read.
 * @is_noted marks the columns that have been warned of.
 */
struct batch_columns {
	struct batch_output outputs[BATCH_MAX_OUTPUTS];
	size_t nr_outputs;
	bool has_spare_key, has_nameless;
	bool is_noted[FLEET_MAX_COLUMNS];
};

/* batch-file.c: standard output, or a file that appears whole or not at all */

/* @path is empty if @fd is written directly, and @temp if it has no name. */
struct batch_file {
	int fd;
	const char *name;
	char path[PATH_MAX], temp[PATH_MAX + 32];
};

/* @name is what -o gave, or NULL. */
int batch_file_open(struct batch_file *file, const char *name);
int batch_file_write(struct batch_file *file, const char *text, size_t len);
int batch_file_close(struct batch_file *file, bool keep);

/* Whether writing to @name, as batch_file_open() takes it, would harm @input. */
bool batch_file_is(const char *name, const struct stat *input);

/* batch-write.c: CSV and JSON Lines */

#define BATCH_FLUSH_SIZE 65536

/*
 * Behind what waits to be flushed there is room for any one row: its cells and
 * their names, six times as long once escaped, and the trimmings of each.
 */
struct batch_writer {
	struct batch_file file;
	bool json;
	size_t len;
	char text[BATCH_FLUSH_SIZE + 2 * 6 * FLEET_MAX_ROW +
		  128 * BATCH_MAX_OUTPUTS];
};

/* batch-progress.c: a bar on the terminal */

/* @total is the size of the input, or 0 if that is not known. */
struct batch_progress {
	bool enabled, drawn;
	u64 total, next_ms;
};

void batch_progress_start(struct batch_progress *progress, u64 total, int out);
void batch_progress_show(struct batch_progress *progress, u64 bytes, u64 rows);
void batch_progress_clear(struct batch_progress *progress);

/* batch.c: the run. @name is that of the input, for messages. */

struct batch {
	struct cli *cli;
	const char *name;
	struct fleet fleet;
	struct batch_call call;
	struct batch_columns columns;
	struct batch_progress progress;
	struct batch_writer writer;
	u64 nr_written, nr_bad, nr_manipulated, first_manipulated;
};

/* Prints a message about the input, and returns @status. */
int batch_report(struct batch *batch, enum cli_status status,
		 const char *format, ...) __attribute__((format(printf, 3, 4)));

int batch_plan_columns(struct batch *batch);

/* Checks the shape of the row at hand, and empties cells that must not pass. */
int batch_screen_row(struct batch *batch);

void batch_write_header(struct batch *batch);
void batch_write_row(struct batch *batch);
int batch_flush(struct batch_writer *writer);

#endif
