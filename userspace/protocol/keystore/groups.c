// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A group's latest association holds: EN 300 392-7 clause 4.5.4. */
#include "protocol/keystore/groups.h"

#include <stdlib.h>

#include "lib/error.h"

/* A tie in the middle of a range leaves a piece of it on either side. */
#define MOST_GROWTH 2

static u64 place_of(bool is_gck, u32 network, u32 gssi)
{
	return (u64)is_gck << 63 | (u64)network << 24 | gssi;
}

static u64 start_of(const struct tetra_tie *tie)
{
	return place_of(tie->is_gck, tie->network, tie->low);
}

static u64 end_of(const struct tetra_tie *tie)
{
	return place_of(tie->is_gck, tie->network, tie->high);
}

/* The index of the first tie that does not end before @place. */
static u32 search(const struct tetra_groups *groups, u64 place)
{
	u32 low = 0, high = groups->count;

	while (low < high) {
		u32 middle = low + (high - low) / 2;

		if (end_of(&groups->ties[middle]) < place)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static int make_room(struct tetrasec *ctx, struct tetra_groups *groups,
		     u32 needed)
{
	struct tetra_tie *ties;

	if (needed <= groups->room)
		return 0;
	if (needed > TETRA_MAX_TIES)
		return tetra_fail(
			ctx, -ENOSPC,
			"this end has all the groups that it can keep");
	if (needed + groups->count / 2 <= TETRA_MAX_TIES)
		needed += groups->count / 2;
	ties = reallocarray(groups->ties, needed, sizeof(*ties));
	if (!ties)
		return tetra_fail(ctx, -ENOMEM, "out of memory");
	groups->ties = ties;
	groups->room = needed;
	return 0;
}

int tetra_groups_reserve(struct tetrasec *ctx, struct tetra_groups *groups,
			 u32 nr_ties)
{
	return make_room(ctx, groups, groups->count + MOST_GROWTH * nr_ties);
}

int tetra_groups_tie(struct tetrasec *ctx, struct tetra_groups *groups,
		     const struct tetra_tie *tie)
{
	struct tetra_tie pieces[1 + MOST_GROWTH], *ties = groups->ties;
	u32 first, end, nr_pieces = 0;
	int err;

	first = search(groups, start_of(tie));
	end = first;
	while (end < groups->count && start_of(&ties[end]) <= end_of(tie))
		end++;

	if (first < end && ties[first].low < tie->low) {
		pieces[nr_pieces] = ties[first];
		pieces[nr_pieces++].high = tie->low - 1;
	}
	if (tie->number != TETRASEC_MM_NO_NUMBER)
		pieces[nr_pieces++] = *tie;
	if (first < end && ties[end - 1].high > tie->high) {
		pieces[nr_pieces] = ties[end - 1];
		pieces[nr_pieces++].low = tie->high + 1;
	}
	if (first == end && !nr_pieces)
		return 0;

	/* Only what is needed is asked for, so that a full table can be restored. */
	err = make_room(ctx, groups, groups->count + nr_pieces - (end - first));
	if (err)
		return err;
	ties = groups->ties;
	memmove(&ties[first + nr_pieces], &ties[end],
		(groups->count - end) * sizeof(*ties));
	memcpy(&ties[first], pieces, nr_pieces * sizeof(*ties));
	groups->count += nr_pieces - (end - first);
	return 0;
}

bool tetra_groups_have(const struct tetra_groups *groups,
		       const struct tetra_tie *tie)
{
	u32 i = search(groups, start_of(tie));
	u64 next = start_of(tie);

	for (; i < groups->count && start_of(&groups->ties[i]) <= end_of(tie);
	     i++) {
		const struct tetra_tie *old = &groups->ties[i];

		if (old->number != tie->number || start_of(old) > next)
			return false;
		next = end_of(old) + 1;
	}
	return tie->number == TETRASEC_MM_NO_NUMBER || next > end_of(tie);
}

int tetra_groups_find(const struct tetra_groups *groups, bool is_gck,
		      u32 network, u32 gssi)
{
	u64 place = place_of(is_gck, network, gssi);
	u32 i = search(groups, place);

	if (i == groups->count || start_of(&groups->ties[i]) > place)
		return -ENOENT;
	return groups->ties[i].number;
}

void tetra_groups_free(struct tetra_groups *groups)
{
	free(groups->ties);
	*groups = (struct tetra_groups){ 0 };
}
