// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The steps of a challenge and its response. The two ends differ only in the
 * names of their fields, and in that RS always comes from the network.
 */
#include "protocol/otar.h"

const struct tetra_side_names tetra_sides[2] = {
	{ "rand1", "res1", "r1", TETRASEC_MM_PROVEN_MOBILE },
	{ "rand2", "res2", "r2", TETRASEC_MM_PROVEN_NETWORK },
};

void tetra_exchange_clear(struct tetrasec_mm *mm)
{
	tetrasec_key_destroy(mm->ctx, &mm->auth.dck);
	tetra_mm_clear_scratch(mm);
	memset(&mm->auth, 0, sizeof(mm->auth));
}

int tetra_exchange_fail(struct tetrasec_mm *mm, enum tetrasec_mm_failure why)
{
	tetra_exchange_clear(mm);
	mm->denied = true;
	if (why != TETRASEC_MM_ABANDONED)
		mm->registering = false;
	tetra_mm_report(mm, TETRASEC_MM_AUTH_FAILED, NULL, 0)->code = why;
	return tetra_order_resume(mm, why, 0);
}

int tetra_exchange_abandon(struct tetrasec_mm *mm)
{
	return mm->auth.phase ? tetra_exchange_fail(mm, TETRASEC_MM_ABANDONED) :
				0;
}

int tetra_exchange_succeed(struct tetrasec_mm *mm)
{
	struct tetrasec_mm_key dck = {
		.type = mm->protocol == TETRASEC_MM_TAA2 ? TETRASEC_MM_DCKX :
							   TETRASEC_MM_DCK,
		.key = mm->auth.dck,
	};
	bool yields = tetra_has_key(&dck.key);
	u32 proven = mm->auth.proven;

	if (yields)
		tetra_store_add(mm, &dck);
	tetra_mm_report(mm, TETRASEC_MM_AUTHENTICATED, &dck, yields)->flags =
		proven;
	memzero_explicit(&dck, sizeof(dck));
	memzero_explicit(&mm->auth, sizeof(mm->auth));
	mm->denied = false;
	mm->registering = false;
	return tetra_order_resume(mm, 0, proven);
}

/* Clause 4.4.1: a new authentication ends the one that is pending. */
int tetra_exchange_begin(struct tetrasec_mm *mm)
{
	int err = tetra_exchange_abandon(mm);

	if (err)
		return err;
	tetra_exchange_clear(mm);
	mm->auth.deadline = mm->now + TETRA_T354_MS;
	if (tetra_is_mobile(mm))
		return 0;
	if (!tetra_has_key(&mm->ks[0]))
		return tetra_mm_random(mm, mm->auth.rs, TETRASEC_RS_SIZE);
	memcpy(mm->auth.rs, mm->rs, TETRASEC_RS_SIZE);
	return 0;
}

int tetra_exchange_challenge(struct tetrasec_mm *mm)
{
	int err = tetra_mm_random(mm, mm->auth.rand[tetra_our_side(mm)],
				  TETRASEC_RAND_SIZE);

	mm->auth.challenged = !err;
	return err;
}

void tetra_exchange_put_challenge(struct tetrasec_mm *mm,
				  struct tetra_draft *draft)
{
	tetra_draft_bytes(draft, OURS(mm)->rand,
			  mm->auth.rand[tetra_our_side(mm)],
			  TETRASEC_RAND_SIZE);
}

void tetra_exchange_put_seed(struct tetrasec_mm *mm, struct tetra_draft *draft)
{
	if (!tetra_is_mobile(mm))
		tetra_draft_bytes(draft, "rs", mm->auth.rs, TETRASEC_RS_SIZE);
}

/* Begins an exchange with our challenge, which goes in @draft. */
int tetra_exchange_demand(struct tetrasec_mm *mm, struct tetra_draft *draft)
{
	int err;

	if (!tetra_mm_can_authenticate(mm))
		return tetra_fail(
			mm->ctx, -ENOKEY,
			"this end has no key to authenticate with; set one");
	err = tetra_exchange_begin(mm) ?: tetra_exchange_challenge(mm);
	if (err)
		return err;
	mm->auth.phase = TETRA_DEMANDED;
	tetra_exchange_put_challenge(mm, draft);
	tetra_exchange_put_seed(mm, draft);
	return 0;
}

static bool carries(const struct tetrasec_pdu *pdu, const char *name,
		    const u8 *value)
{
	const struct tetrasec_pdu_field *field = tetra_pdu_last(pdu, name);

	return field && !memcmp(field->bits, value, field->nr_bits / 8);
}

/*
 * Under TAA1 a seed that reads the same backwards makes KS and KS' equal. Our
 * answer to our own challenge would then be the peer's, and DCK all zeros.
 */
bool tetra_exchange_reflects(const struct tetrasec_mm *mm,
			     const struct tetrasec_pdu *pdu)
{
	return mm->auth.challenged &&
	       carries(pdu, THEIRS(mm)->rand,
		       mm->auth.rand[tetra_our_side(mm)]);
}

static bool same_if_there(const struct tetrasec_pdu *pdu, const char *name,
			  const u8 *value)
{
	return !tetra_pdu_last(pdu, name) || carries(pdu, name, value);
}

bool tetra_exchange_repeats(const struct tetrasec_mm *mm,
			    const struct tetrasec_pdu *pdu)
{
	return same_if_there(pdu, "rs", mm->auth.rs) &&
	       same_if_there(pdu, THEIRS(mm)->rand,
			     mm->auth.rand[tetra_their_side(mm)]);
}

void tetra_exchange_take(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu)
{
	const struct tetrasec_pdu_field *rs = tetra_pdu_last(pdu, "rs");
	const struct tetrasec_pdu_field *rand =
		tetra_pdu_last(pdu, THEIRS(mm)->rand);

	if (rs)
		memcpy(mm->auth.rs, rs->bits, TETRASEC_RS_SIZE);
	if (rand)
		memcpy(mm->auth.rand[tetra_their_side(mm)], rand->bits,
		       TETRASEC_RAND_SIZE);
}

int tetra_exchange_verify(struct tetrasec_mm *mm,
			  const struct tetrasec_pdu *pdu)
{
	u8 expected[TETRASEC_RES_SIZE];
	int ret = tetra_mm_response(mm, tetra_our_side(mm), expected);

	if (!ret)
		ret = tetrasec_equal(tetra_pdu_last(pdu, OURS(mm)->res)->bits,
				     expected, sizeof(expected));
	memzero_explicit(expected, sizeof(expected));
	return ret;
}
