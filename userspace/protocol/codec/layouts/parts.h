/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the layouts of trunked mode share. Tables are those of EN 300 392-7 V3.5.1. */
#ifndef TETRA_LAYOUTS_PARTS_H
#define TETRA_LAYOUTS_PARTS_H

#include "protocol/codec/layout.h"
#include "protocol/codec/layouts/messages.h"

#define EXTENSION NUMBER("mni", 24, TO(mm_pdu, mni), HAS(mm_pdu, has_mni))

/*
 * The optional elements at the end of a PDU. A quiet end lists no identifier for
 * a proprietary element that stands alone, as in authentication, OTAR and orders.
 */
#define TAIL OPTIONAL(STEPS(ELEMENTS()))
#define TAIL_WITH_MNI OPTIONAL(STEPS(EXTENSION, ELEMENTS()))
#define QUIET_ELEMENTS ELEMENTS(.quiet = true)
#define QUIET_TAIL OPTIONAL(STEPS(QUIET_ELEMENTS))
#define QUIET_TAIL_WITH_MNI OPTIONAL(STEPS(EXTENSION, QUIET_ELEMENTS))

#define GSSI_ITEM STEPS(NUMBER("gssi", 24, ITSELF(u32)))

/* Subset 0 of grouping 10 reports a mismatch. */
#define GROUPING(type, ...)                                                 \
	NUMBER("grouping", 4, UP_TO(TETRA_NO_GROUPING), TO(type, grouping), \
	       __VA_ARGS__)
#define SUBSET(type, ...)                                              \
	GROUP(STEPS(GROUPING(type),                                    \
		    NUMBER("subset", 5, UP_TO(30), TO(type, subset))), \
	      __VA_ARGS__)

#endif
