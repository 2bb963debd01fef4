// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Key stream depends on the key, the carrier and the slot. So it is fresh if
 * each slot of each carrier only moves on, if the bodies of one slot under one
 * key do not overlap, and if no key outlasts the IV.
 */
#include "lib/error.h"
#include "protocol/air/slot.h"
#include "protocol/mac/cell/guard.h"

/* The IV has 15 bits of the hyperframe, which is a little over 23 days. */
#define IV_PERIOD (32768LL * TETRA_HYPERFRAME_SLOTS)
#define AGEING_MS (21LL * 24 * 60 * 60 * 1000)

/* The bodies that were last sent in one of a carrier's four slots. */
struct last_slot {
	int64_t time;
	size_t nr_uses;
	struct use {
		u64 key_id;
		u32 stretches;
	} uses[TETRA_MAC_MAX_PDUS];
};

static struct last_slot *find_last_slot(struct tetra_cell_guard *guard,
					const struct tetrasec_mac_block *block)
{
	struct last_slot *slots =
		tetra_map_add(&guard->carriers, block->cn,
			      TETRA_FRAME_SLOTS * sizeof(*slots));

	return slots ? &slots[block->slot - 1] : NULL;
}

/* The key stream of a PDU, which has no stretches if it uses none. */
static struct use use_of(const struct tetra_mac_job *job, size_t index)
{
	struct use use = { .key_id = job->covers[index].key_id };

	if (job->covers[index].key)
		use.stretches = tetra_mac_stretches(
			job->parsed.shape.first_kss,
			job->parsed.pdus[index].seen.body_bits);
	return use;
}

static bool overlaps(const struct use *uses, size_t nr_uses, struct use use)
{
	size_t i;

	for (i = 0; i < nr_uses; i++)
		if (uses[i].key_id == use.key_id &&
		    uses[i].stretches & use.stretches)
			return true;
	return false;
}

static int check_age(struct tetrasec *ctx, struct tetrasec_mac_pdu *pdu,
		     int64_t age)
{
	if (age >= IV_PERIOD)
		return tetra_fail(
			ctx, -EKEYEXPIRED,
			"the key of the PDU at bit %u has served for 23 days, after which the IV repeats; change it",
			pdu->start);
	if (age >= tetra_slots_within(AGEING_MS))
		pdu->notices |= TETRASEC_MAC_AGEING_KEY;
	return 0;
}

/* Puts the job's uses after the first @count of @uses. Returns the new count. */
static int add_uses(struct tetrasec *ctx, struct tetra_mac_job *job,
		    struct use *uses, size_t count)
{
	size_t i;

	for (i = 0; i < job->parsed.nr_pdus; i++) {
		struct tetrasec_mac_pdu *pdu = &job->parsed.pdus[i].seen;
		struct use use = use_of(job, i);

		if (!use.stretches)
			continue;
		if (count == TETRA_MAC_MAX_PDUS)
			return tetra_fail(ctx, -EALREADY,
					  "this slot has been sent already");
		if (overlaps(uses, count, use))
			pdu->notices |= TETRASEC_MAC_REUSED;
		if (pdu->notices & TETRASEC_MAC_REUSED &&
		    !(job->block->flags & TETRASEC_MAC_ALLOW_REUSE))
			return tetra_fail(
				ctx, -EALREADY,
				"the PDU at bit %u has the key stream of another in its slot; send it later, or set TETRASEC_MAC_ALLOW_REUSE",
				pdu->start);
		uses[count++] = use;
	}
	return count;
}

/* Changes @last only if the job may go. */
static int claim_slot(struct tetrasec *ctx, struct last_slot *last,
		      struct tetra_mac_job *job, int64_t time)
{
	struct use uses[TETRA_MAC_MAX_PDUS];
	int count = 0;

	if (last->nr_uses && time < last->time)
		return tetra_fail(
			ctx, -EALREADY,
			"the time has gone back by %lld slots, so the key stream may have been used",
			(long long)(last->time - time));
	if (time == last->time) {
		count = last->nr_uses;
		memcpy(uses, last->uses, count * sizeof(*uses));
	}
	count = add_uses(ctx, job, uses, count);
	if (count < 0)
		return count;
	memcpy(last->uses, uses, count * sizeof(*uses));
	last->nr_uses = count;
	last->time = time;
	return 0;
}

int tetra_cell_claim_stream(struct tetrasec *ctx,
			    struct tetra_cell_guard *guard,
			    struct tetra_mac_job *job, u32 count,
			    struct tetra_cell_age *const *ages)
{
	int64_t time = guard->clock;
	u32 i, users = 0;
	struct last_slot *last;
	int err;

	if (guard->started)
		time += tetra_slots_since(count, guard->count);
	for (i = 0; i < job->parsed.nr_pdus; i++) {
		if (!use_of(job, i).stretches)
			continue;
		users |= 1U << i;
		if (ages[i]->key_id == job->covers[i].key_id &&
		    check_age(ctx, &job->parsed.pdus[i].seen,
			      time - ages[i]->since))
			return -EKEYEXPIRED;
	}
	if (!users)
		return 0;

	last = find_last_slot(guard, job->block);
	if (!last)
		return tetra_fail_system(ctx, -ENOMEM, "note a carrier");
	err = claim_slot(ctx, last, job, time);
	if (err)
		return err;

	for (; users; users &= users - 1) {
		i = __builtin_ctz(users);
		if (ages[i]->key_id != job->covers[i].key_id ||
		    time < ages[i]->since)
			*ages[i] =
				(struct tetra_cell_age){ job->covers[i].key_id,
							 time };
	}
	guard->started = true;
	guard->count = count;
	guard->clock = time;
	return 0;
}

void tetra_cell_guard_free(struct tetra_cell_guard *guard)
{
	tetra_map_clear(&guard->carriers);
}
