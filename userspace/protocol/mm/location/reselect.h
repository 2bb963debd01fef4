/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Preparing to change cell in class 3. */
#ifndef TETRA_MM_LOCATION_RESELECT_H
#define TETRA_MM_LOCATION_RESELECT_H

#include "protocol/mm/end/end.h"

int tetra_reselect_prepare(struct tetrasec_mm *mm, u32 la, u32 ask);
int tetra_reselect_on_prepare(struct tetrasec_mm *mm,
			      const struct tetra_input *in);
int tetra_reselect_answer(struct tetrasec_mm *mm, u32 flags,
			  const struct tetrasec_mm_key *ccks, size_t nr_ccks);
int tetra_reselect_on_answer(struct tetrasec_mm *mm,
			     const struct tetra_input *in);

/* The first ends the wait if T372 has expired, and the second ends it at once. */
void tetra_reselect_advance(struct tetrasec_mm *mm);
void tetra_reselect_cancel(struct tetrasec_mm *mm);
u64 tetra_reselect_deadline(const struct tetrasec_mm *mm);

#endif
