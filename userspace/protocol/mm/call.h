/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What every public call on an end does first and last. */
#ifndef TETRA_MM_CALL_H
#define TETRA_MM_CALL_H

#include "protocol/mm/end/end.h"

/* What a public call asks of the end that it is made on. */
enum tetra_needs {
	TETRA_NEEDS_MOBILE = 1 << 0,
	TETRA_NEEDS_NETWORK = 1 << 1,
	TETRA_NEEDS_TRUNKED = 1 << 2,
	/* The end must not be a mobile that is permanently disabled. */
	TETRA_NEEDS_USABLE = 1 << 3,
	/* The time must be one to which a timer can be added. */
	TETRA_NEEDS_TIME = 1 << 4,
	/* These make the end take the PDUs that answer it. */
	TETRA_NEEDS_MANAGEMENT = 1 << 5,
	TETRA_NEEDS_LOCATION = 1 << 6,
};

int tetra_mm_check(struct tetrasec_mm *mm, unsigned int needs);

/* Checks the end, and lets its timers expire. */
int tetra_mm_enter(struct tetrasec_mm *mm, u64 now, unsigned int needs);

/* Lets each procedure follow what the others have done, and wipes the stack. */
int tetra_mm_leave(struct tetrasec_mm *mm, int ret);

/* A whole call, whose @work is not done if the end cannot be entered. */
#define TETRA_CALL(mm, now, needs, work)                        \
	({                                                      \
		int entered = tetra_mm_enter(mm, now, needs);   \
		tetra_mm_leave(mm, entered ? entered : (work)); \
	})

#endif
