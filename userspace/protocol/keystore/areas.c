// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The location areas in which a CCK holds: clause 4.5.1.0 and table A.43. */
#include "protocol/keystore/areas.h"

#include "lib/error.h"

int tetra_areas_check(struct tetrasec *ctx,
		      const struct tetrasec_mm_areas *areas)
{
	int err = tetra_check_range(ctx, "the type of areas", areas->type, 0,
				    TETRASEC_MM_AREA_RANGE);

	if (err || areas->type != TETRASEC_MM_AREA_LIST)
		return err;
	return tetra_check_range(ctx, "the count of areas", areas->count, 1,
				 TETRASEC_MM_MAX_AREAS);
}

bool tetra_areas_have(const struct tetrasec_mm_areas *areas, u32 la)
{
	size_t i;

	switch (areas->type) {
	case TETRASEC_MM_AREA_LIST:
		for (i = 0; i < areas->count; i++)
			if (areas->la[i] == la)
				return true;
		return false;
	case TETRASEC_MM_AREA_MASK:
		return (la & areas->la[0]) == areas->la[1];
	case TETRASEC_MM_AREA_RANGE:
		return la >= areas->la[0] && la <= areas->la[1];
	default:
		return true;
	}
}

/* Whether some area of @a is in @b or, if not @inside, outside it. */
static bool has_area(const struct tetrasec_mm_areas *a,
		     const struct tetrasec_mm_areas *b, bool inside)
{
	bool list = a->type == TETRASEC_MM_AREA_LIST;
	u32 i, la;

	for (i = 0; i < (list ? a->count : TETRA_NR_LAS); i++) {
		la = list ? a->la[i] : i;
		if (tetra_areas_have(a, la) &&
		    tetra_areas_have(b, la) == inside)
			return true;
	}
	return false;
}

bool tetra_areas_meet(const struct tetrasec_mm_areas *a,
		      const struct tetrasec_mm_areas *b)
{
	/* A list is shorter to go through than all areas. */
	if (b->type == TETRASEC_MM_AREA_LIST)
		return has_area(b, a, true);
	return has_area(a, b, true);
}

bool tetra_areas_within(const struct tetrasec_mm_areas *inner,
			const struct tetrasec_mm_areas *outer)
{
	return outer->type == TETRASEC_MM_ALL_AREAS ||
	       !has_area(inner, outer, false);
}
