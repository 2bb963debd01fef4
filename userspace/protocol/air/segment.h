/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Key stream segments, many in one call of the library. */
#ifndef TETRA_AIR_SEGMENT_H
#define TETRA_AIR_SEGMENT_H

#include <tetrasec.h>

#include "core/base.h"

/* The most key stream that a slot takes, in either mode: 432 bits. */
#define TETRA_SEGMENT_SIZE 54
#define TETRA_SSI_SIZE 3

/**
 * struct tetra_segment - the key stream of one key in one slot
 * @key: its key
 * @iv: its IV
 * @time: its slot count in trunked mode, or its TVP in direct mode
 * @key_id: the same number for the same key
 * @nr_bits: how much of it is needed
 * @err: receives 0 or an error
 * @hides_source: in DM-2-C, the SSI of @iv is to become the slot's EDSI first
 * @is_ready: whether @kss was made ahead
 * @stretches: for the trunked MAC, which parts of it cover a body
 * @kss: receives it. The spare byte lets any eight bits be read as two bytes
 */
struct tetra_segment {
	struct tetrasec_key key;
	struct tetrasec_iv iv;
	u32 time;
	u64 key_id;
	u32 nr_bits;
	int err;
	bool hides_source, is_ready;
	u8 stretches;
	u8 kss[TETRA_SEGMENT_SIZE + 1];
};

/* A segment on its way through a generator, for the slot of @owner or a later one. */
struct tetra_segment_row {
	struct tetrasec_key key;
	struct tetrasec_iv iv;
	u8 kss[TETRA_SEGMENT_SIZE];
	struct tetra_segment *owner;
};

/**
 * struct tetra_segment_rows - rows to be run together; start with zeros
 * @ctx: the context
 * @mode: TB5 for trunked mode, or TB6 for direct mode
 * @rows: the rows, of which @count are in use and @room allocated
 * @count: see @rows
 * @room: see @rows
 * @failed: the first segment that has failed since the user set this to NULL
 * @error: the text of that failure
 */
struct tetra_segment_rows {
	struct tetrasec *ctx;
	enum tetrasec_mode mode;
	struct tetra_segment_row *rows;
	size_t count, room;
	const struct tetra_segment *failed;
	char error[TETRASEC_TEXT_SIZE];
};

/* Makes room for @count rows while there are none. False means no memory. */
bool tetra_segment_rows_reserve(struct tetra_segment_rows *all, size_t count);

/* Adds a row with the key and the IV of @owner. */
struct tetra_segment_row *tetra_segment_rows_add(struct tetra_segment_rows *all,
						 struct tetra_segment *owner);

/*
 * Gives each row @size bytes of key stream; a size of 0 only checks the keys. A
 * row that fails gives its owner the error, and the others go on. The owners
 * must all hide their source, or none.
 */
void tetra_segment_rows_run(struct tetra_segment_rows *all,
			    const char *generator, size_t size);

/* Gives @segment the error @err, whose text is in the context. */
void tetra_segment_fail(struct tetra_segment_rows *all,
			struct tetra_segment *segment, int err);

void tetra_segment_rows_wipe(struct tetra_segment_rows *all);
void tetra_segment_rows_free(struct tetra_segment_rows *all);

#endif
