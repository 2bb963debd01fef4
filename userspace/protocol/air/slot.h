/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Time in trunked mode, as a count of slots. Slot 1 of frame 1 of multiframe 1
 * of hyperframe 0 is 0, and the count wraps with the hyperframe's 16 bits.
 */
#ifndef TETRA_AIR_SLOT_H
#define TETRA_AIR_SLOT_H

#include "core/base.h"

#define TETRA_FRAME_SLOTS 4U
#define TETRA_MULTIFRAME_SLOTS (18 * TETRA_FRAME_SLOTS)
#define TETRA_HYPERFRAME_SLOTS (60 * TETRA_MULTIFRAME_SLOTS)
#define TETRA_NR_SLOTS (65536 * TETRA_HYPERFRAME_SLOTS)

/* All but the hyperframe count from 1. */
struct tetra_slot_time {
	u32 hyperframe, multiframe, frame, slot;
};

static inline u32 tetra_slot_count(struct tetra_slot_time time)
{
	return time.hyperframe * TETRA_HYPERFRAME_SLOTS +
	       (time.multiframe - 1) * TETRA_MULTIFRAME_SLOTS +
	       (time.frame - 1) * TETRA_FRAME_SLOTS + time.slot - 1;
}

static inline struct tetra_slot_time tetra_slot_time(u32 count)
{
	return (struct tetra_slot_time){
		.hyperframe = count / TETRA_HYPERFRAME_SLOTS,
		.multiframe = count / TETRA_MULTIFRAME_SLOTS % 60 + 1,
		.frame = count / TETRA_FRAME_SLOTS % 18 + 1,
		.slot = count % TETRA_FRAME_SLOTS + 1,
	};
}

#define TETRA_IV_DIRECTION_SHIFT 28

/* The IV of a slot, as tetrasec_trunked_iv() gives it: EN 300 392-7 clause 6.3.2. */
static inline u32 tetra_slot_iv(u32 count, u32 direction)
{
	struct tetra_slot_time time = tetra_slot_time(count);

	return (time.slot - 1) | time.frame << 2 | time.multiframe << 7 |
	       (time.hyperframe & 0x7fff) << 13 |
	       direction << TETRA_IV_DIRECTION_SHIFT;
}

static inline u32 tetra_slot_add(u32 count, int64_t slots)
{
	int64_t all = TETRA_NR_SLOTS;

	return (count + slots % all + all) % all;
}

/* How far @count is after @then, by the shorter way round; negative if before. */
static inline int32_t tetra_slots_since(u32 count, u32 then)
{
	u32 ahead = (count + TETRA_NR_SLOTS - then) % TETRA_NR_SLOTS;

	if (ahead < TETRA_NR_SLOTS / 2)
		return ahead;
	return ahead - TETRA_NR_SLOTS;
}

/* A slot lasts 85/6 ms. These give the slots that have passed, or will have. */
static inline int64_t tetra_slots_within(int64_t ms)
{
	return ms / 85 * 6 + ms % 85 * 6 / 85;
}

static inline int64_t tetra_slots_spanning(int64_t ms)
{
	return ms > 0 ? (ms * 6 + 84) / 85 : ms * 6 / 85;
}

/* The first whole millisecond by which @slots have passed. */
static inline u64 tetra_slots_ms(u64 slots)
{
	return (slots * 85 + 5) / 6;
}

#endif
