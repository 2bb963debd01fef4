/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Registration at the mobile, as whole PDUs or as their elements. */
#ifndef TETRA_MM_LOCATION_MOBILE_H
#define TETRA_MM_LOCATION_MOBILE_H

#include "protocol/mm/end/end.h"

/* Begins one, as tetrasec_mm_register() and tetrasec_mm_update_location() do. */
int tetra_register(struct tetrasec_mm *mm, u32 ask);
int tetra_register_whole(struct tetrasec_mm *mm,
			 const struct tetrasec_mm_registration *demand,
			 u32 ask);

/* The outcome of one whose PDUs are the caller's, in an element or without. */
int tetra_register_on_element(struct tetrasec_mm *mm,
			      enum tetrasec_mm_element element, const u8 *bits,
			      size_t nr_bits);
int tetra_register_on_outcome(struct tetrasec_mm *mm, bool accepted);

/* An ACCEPT, a REJECT or a COMMAND. */
int tetra_register_receive(struct tetrasec_mm *mm,
			   const struct tetra_input *in);

/* Follows the authentication and the timers. */
void tetra_register_advance(struct tetrasec_mm *mm);
void tetra_register_cancel(struct tetrasec_mm *mm);
u64 tetra_register_deadline(const struct tetrasec_mm *mm);

#endif
