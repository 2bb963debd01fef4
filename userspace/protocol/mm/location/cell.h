/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Preparing to change cell in class 3. */
#ifndef TETRA_MM_LOCATION_CELL_H
#define TETRA_MM_LOCATION_CELL_H

#include "protocol/mm/end/end.h"

int tetra_cell_prepare(struct tetrasec_mm *mm, u32 la, u32 ask);
int tetra_cell_on_prepare(struct tetrasec_mm *mm, const struct tetra_input *in);
int tetra_cell_answer(struct tetrasec_mm *mm, u32 flags,
		      const struct tetrasec_mm_key *ccks, size_t nr_ccks);
int tetra_cell_on_answer(struct tetrasec_mm *mm, const struct tetra_input *in);

/* The first ends the wait if T372 has expired, and the second ends it at once. */
void tetra_cell_advance(struct tetrasec_mm *mm);
void tetra_cell_cancel(struct tetrasec_mm *mm);
u64 tetra_cell_deadline(const struct tetrasec_mm *mm);

#endif
