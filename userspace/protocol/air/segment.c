// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Runs rows of keys and IVs through one of the library's own generators. */
#include "protocol/air/segment.h"

#include <stdio.h>
#include <stdlib.h>

#include <tetrasec/chain.h>

bool tetra_segment_rows_reserve(struct tetra_segment_rows *all, size_t count)
{
	if (count <= all->room)
		return true;
	tetra_segment_rows_free(all);
	all->rows = calloc(count, sizeof(*all->rows));
	if (!all->rows)
		return false;
	all->room = count;
	return true;
}

struct tetra_segment_row *tetra_segment_rows_add(struct tetra_segment_rows *all,
						 struct tetra_segment *owner)
{
	struct tetra_segment_row *row = &all->rows[all->count++];

	row->key = owner->key;
	row->iv = owner->iv;
	row->owner = owner;
	return row;
}

void tetra_segment_fail(struct tetra_segment_rows *all,
			struct tetra_segment *segment, int err)
{
	segment->err = err;
	if (all->failed)
		return;
	all->failed = segment;
	snprintf(all->error, sizeof(all->error), "%s",
		 tetrasec_error(all->ctx));
}

/* One chain serves all the rows. If one fails, it goes on after that one. */
static void generate(struct tetra_segment_rows *all, const char *generator,
		     size_t size)
{
	struct tetra_segment_row *row = all->rows, *end = row + all->count;

	while (row < end) {
		const struct tetrasec_step step = {
			.operation = generator,
			.key = &row->key,
			.message = &row->iv,
			.message_size = sizeof(row->iv),
			.output = row->kss,
			.output_size = size,
			.mode = all->mode,
		};
		size_t done = 0;
		int err;

		if (row->owner->err) {
			row++;
			continue;
		}
		err = tetrasec_chain_rows(all->ctx, &step, 1, sizeof(step), row,
					  sizeof(*row), end - row, &done);
		if (!err)
			return;
		row += done;
		tetra_segment_fail(all, row->owner, err);
	}
}

/* TS 100 396-6 8.3.4.0: a first pass with no identity encrypts the source. */
static void hide_sources(struct tetra_segment_rows *all, const char *generator)
{
	struct tetra_segment_row *row, *end = all->rows + all->count;

	for (row = all->rows; row < end; row++)
		row->iv.ssi = 0;
	generate(all, generator, TETRA_SSI_SIZE);
	for (row = all->rows; row < end; row++)
		row->iv.ssi = row->owner->iv.ssi ^
			      tetra_get_be(row->kss, TETRA_SSI_SIZE);
}

void tetra_segment_rows_run(struct tetra_segment_rows *all,
			    const char *generator, size_t size)
{
	if (!all->count)
		return;
	if (size && all->rows->owner->hides_source)
		hide_sources(all, generator);
	generate(all, generator, size);
}

void tetra_segment_rows_wipe(struct tetra_segment_rows *all)
{
	if (all->count)
		memzero_explicit(all->rows, all->count * sizeof(*all->rows));
	all->count = 0;
}

void tetra_segment_rows_free(struct tetra_segment_rows *all)
{
	free(all->rows);
	all->rows = NULL;
	all->room = 0;
}
