// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The TVP of each slot: clause 9. */
#include "protocol/dmo/tvp.h"

#include "lib/error.h"

#define SLOTS 4
#define FRAMES 18
#define MULTIFRAME (SLOTS * FRAMES)

/*
 * 9.1.1 and 9.3.1 give the frame Y of the first increment. Here that is a time:
 * the TVP is held to the end of the countdown, and by a master through a
 * repeater for DN232 - 1 or DN233 - 1 frames more. What a gateway generates is
 * on the slave link already.
 */
int tetra_dmo_set_clock(struct tetrasec *ctx, struct tetra_dmo_clock *clock,
			u64 now, const struct tetra_dmo_header *header,
			bool held, const struct tetrasec_dmo_link *master_link)
{
	unsigned int kind = tetra_dmo_kinds[header->message];
	u64 frame_start = now - (header->slot - 1);
	u32 frames = 1;

	if (master_link && !header->gateway_generated &&
	    header->communication_type & TETRA_DMO_VIA_REPEATER) {
		if (kind & DM_WAITS_DN232)
			frames = master_link->dn232;
		if (kind & DM_WAITS_DN233)
			frames = master_link->dn233;
	}
	if (!frames)
		return tetra_fail(
			ctx, -EINVAL,
			"this set-up goes through a repeater, but the link gives no %s",
			kind & DM_WAITS_DN232 ? "dn232" : "dn233");

	clock->tvp = header->tvp;
	clock->held = held;
	clock->multiframe = frame_start - SLOTS * (header->frame - 1);
	clock->last_repeat = frame_start + SLOTS * (header->countdown + 1) - 1;
	clock->origin = held ? clock->last_repeat + SLOTS * (frames - 1) : now;
	return 0;
}

u64 tetra_dmo_tvp_slot(const struct tetra_dmo_clock *clock, u64 now)
{
	if (clock->held && tetra_dmo_since(now, clock->origin) < 0)
		return clock->origin;
	return now;
}

u32 tetra_dmo_tvp(const struct tetra_dmo_clock *clock, u64 now)
{
	return (clock->tvp + tetra_dmo_tvp_slot(clock, now) - clock->origin) &
	       TETRA_DMO_TVP_MASK;
}

/* From 0, for slot 1 of frame 1. */
static u32 place_in_multiframe(const struct tetra_dmo_clock *clock, u64 now)
{
	return (tetra_dmo_since(now, clock->multiframe) % MULTIFRAME +
		MULTIFRAME) %
	       MULTIFRAME;
}

bool tetra_dmo_same_frames(const struct tetra_dmo_clock *a,
			   const struct tetra_dmo_clock *b)
{
	return !place_in_multiframe(a, b->multiframe);
}

/* 9.5.0: frame 18 carries no traffic, so a block that spans it is a frame older. */
int tetra_dmo_block_start(struct tetrasec *ctx,
			  const struct tetra_dmo_clock *clock, u64 now,
			  u32 depth, u64 *start)
{
	u32 frame = place_in_multiframe(clock, now) / SLOTS + 1;

	if (depth > 1 && frame == FRAMES)
		return tetra_fail(ctx, -EPROTO,
				  "no interleaved block ends in frame 18");
	*start = now - SLOTS * (depth - 1 + (frame < depth));
	if (clock->held && tetra_dmo_since(*start, clock->origin) <= 0)
		return tetra_fail(
			ctx, -EPROTO,
			"this block would have begun before the call's set-up ended");
	return 0;
}
