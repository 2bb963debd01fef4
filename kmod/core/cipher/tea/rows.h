/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* TEA set A for many keys and IVs at once. */
#ifndef TETRA_CORE_TEA_ROWS_H
#define TETRA_CORE_TEA_ROWS_H

#include "core/cipher/lanes/lanes.h"
#include "core/cipher/tea/tea.h"

/* One lane's key and IV, and where its key stream goes. */
struct tetra_tea_row {
	u8 eck[TEA_KEY_SIZE];
	u32 iv;
	u8 *kss;
};

/* A row for each lane, and room to work in. About 8 KiB. */
struct tetra_tea_rows {
	union {
		union tetra_matrix keys;
		u8 history[(TEA_KEY_SIZE + TEA_MAX_LEAD_STEPS) *
			   TETRA_MAX_LANES];
	};
	union tetra_matrix states, stream, spare;
	struct tetra_tea_row row[TETRA_MAX_LANES];
};

/*
 * Gives @size bytes of key stream to each of the first @count rows, which are at
 * most tetra_lanes_width(). It works in any context. The caller wipes @rows.
 */
void tetra_tea_run_rows(enum tetra_tea_variant variant,
			struct tetra_tea_rows *rows, unsigned int count,
			size_t size);

#endif
