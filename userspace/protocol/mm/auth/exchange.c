// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The two ends differ only in that RS always comes from the network. */
#include "protocol/mm/auth/exchange.h"

#include "protocol/mm/end/events.h"

static void destroy_yield(struct tetrasec_mm *mm)
{
	struct tetra_yield *yield = &mm->auth.yield;

	if (tetra_has_key(&yield->dck))
		tetrasec_key_destroy(mm->ctx, &yield->dck);
	if (tetra_has_key(&yield->dckx))
		tetrasec_key_destroy(mm->ctx, &yield->dckx);
}

void tetra_exchange_clear(struct tetrasec_mm *mm)
{
	destroy_yield(mm);
	mm->auth = (struct tetra_exchange){
		.serial = mm->auth.serial,
		.failure = TETRASEC_MM_ABANDONED,
	};
}

int tetra_exchange_fail(struct tetrasec_mm *mm, enum tetrasec_mm_failure why)
{
	struct tetra_standing *standing = &mm->standing;

	/* A challenge that we cannot take up is an exchange too. */
	if (!mm->auth.phase)
		mm->auth.serial++;
	tetra_exchange_clear(mm);
	mm->auth.failure = why;
	standing->denied = true;
	if (why != TETRASEC_MM_ABANDONED)
		standing->verdict_waits = false;
	if (why == TETRASEC_MM_WRONG_RESPONSE || why == TETRASEC_MM_REFLECTED ||
	    why == TETRASEC_MM_UNANSWERED) {
		standing->trusted = false;
		standing->distrusted = true;
	}
	TETRA_REPORT(mm, AUTH_FAILED, .code = why);
	return 0;
}

void tetra_exchange_abandon(struct tetrasec_mm *mm)
{
	if (mm->auth.phase)
		tetra_exchange_fail(mm, TETRASEC_MM_ABANDONED);
}

void tetra_exchange_expire(struct tetrasec_mm *mm)
{
	if (mm->auth.phase && mm->now >= mm->auth.deadline)
		tetra_exchange_fail(mm, TETRASEC_MM_TIMED_OUT);
}

/* Moves one new key, if there is one, to the store and to the end of @keys. */
static int store_key(struct tetrasec_mm *mm, enum tetrasec_mm_key_type type,
		     struct tetrasec_key *key, struct tetrasec_mm_key *keys,
		     size_t *nr_keys)
{
	struct tetra_entry *entry;
	int err;

	if (!tetra_has_key(key))
		return 0;
	keys[*nr_keys] = (struct tetrasec_mm_key){ .type = type, .key = *key };
	err = tetra_store_add(&mm->store, &keys[*nr_keys], false, &entry);
	if (err)
		return err;
	memzero_explicit(key, sizeof(*key));
	++*nr_keys;
	return 0;
}

static int store_yield(struct tetrasec_mm *mm)
{
	struct tetra_yield *yield = &mm->auth.yield;
	struct tetrasec_mm_key keys[2];
	size_t nr_keys = 0;
	int err;

	err = store_key(mm, TETRASEC_MM_DCKX, &yield->dckx, keys, &nr_keys);
	if (!err)
		err = store_key(mm, TETRASEC_MM_DCK, &yield->dck, keys,
				&nr_keys);
	if (!err)
		TETRA_REPORT(mm, AUTHENTICATED, .flags = mm->auth.proven,
			     .keys = keys, .nr_keys = nr_keys);
	memzero_explicit(keys, sizeof(keys));
	return err;
}

int tetra_exchange_succeed(struct tetrasec_mm *mm)
{
	struct tetra_standing *standing = &mm->standing;
	struct tetra_exchange *auth = &mm->auth;
	enum tetra_dck_state trial = TETRA_DCK_ON_TRIAL;
	int err;

	if (standing->verdict_waits)
		trial = TETRA_DCK_WITHHELD;
	if (standing->on_trial && (tetra_has_key(&auth->yield.dck) ||
				   tetra_has_key(&auth->yield.dckx)))
		tetra_store_begin_trial(&mm->store, trial);
	err = store_yield(mm);
	if (err) {
		tetra_exchange_abandon(mm);
		return err;
	}
	auth->phase = TETRA_AUTH_IDLE;
	standing->denied = false;
	standing->verdict_waits = false;
	if (auth->proven & TETRASEC_MM_PROVEN_NETWORK) {
		standing->trusted = true;
		standing->distrusted = false;
	}
	return 0;
}

int tetra_exchange_challenge(struct tetrasec_mm *mm)
{
	int err = tetra_mm_random(mm,
				  mm->auth.challenges.rand[tetra_our_side(mm)],
				  TETRASEC_RAND_SIZE);

	mm->auth.challenged = !err;
	return err;
}

/* Clause 4.4.1: a new authentication ends the one that is pending. */
int tetra_exchange_begin(struct tetrasec_mm *mm, bool challenge)
{
	struct tetra_exchange *auth = &mm->auth;
	int err = 0;

	tetra_exchange_abandon(mm);
	*auth = (struct tetra_exchange){
		.serial = auth->serial + 1,
		.deadline = mm->now + TETRA_T354_MS,
	};
	if (tetra_has_key(&mm->secrets.ks[0]))
		memcpy(auth->challenges.rs, mm->secrets.rs, TETRASEC_RS_SIZE);
	else if (!tetra_is_mobile(mm))
		err = tetra_mm_random(mm, auth->challenges.rs,
				      TETRASEC_RS_SIZE);
	if (!err && challenge)
		err = tetra_exchange_challenge(mm);
	if (err)
		tetra_exchange_clear(mm);
	return err;
}

void tetra_exchange_put(const struct tetrasec_mm *mm,
			struct tetra_auth_pdu *out)
{
	const struct tetra_challenges *challenges = &mm->auth.challenges;

	memcpy(out->rs, challenges->rs, sizeof(out->rs));
	memcpy(out->rand, challenges->rand[tetra_our_side(mm)],
	       sizeof(out->rand));
	out->has_rand = mm->auth.challenged;
}

int tetra_exchange_demand(struct tetrasec_mm *mm, struct tetra_auth_pdu *out)
{
	int err;

	if (!tetra_session_can_answer(mm, tetra_our_side(mm)))
		return tetra_fail(
			mm->ctx, -ENOKEY,
			"this end has no key to authenticate with; set one");
	err = tetra_exchange_begin(mm, true);
	if (err)
		return err;
	mm->auth.phase = TETRA_AUTH_DEMANDED;
	tetra_exchange_put(mm, out);
	return 0;
}

static bool has_rand_of(const struct tetrasec_mm *mm,
			const struct tetra_auth_pdu *in, enum tetra_side side)
{
	return !memcmp(in->rand, mm->auth.challenges.rand[side],
		       sizeof(in->rand));
}

/*
 * Under TAA1 a seed that reads the same backwards makes KS and KS' equal. Our
 * answer to our own challenge would then be the peer's, and DCK all zeros.
 */
bool tetra_exchange_reflects(const struct tetrasec_mm *mm,
			     const struct tetra_auth_pdu *in)
{
	return mm->auth.challenged && in->has_rand &&
	       has_rand_of(mm, in, tetra_our_side(mm));
}

bool tetra_exchange_repeats(const struct tetrasec_mm *mm,
			    const struct tetra_auth_pdu *in)
{
	if (in->has_rs &&
	    memcmp(in->rs, mm->auth.challenges.rs, sizeof(in->rs)))
		return false;
	return !in->has_rand || has_rand_of(mm, in, tetra_their_side(mm));
}

void tetra_exchange_take(struct tetrasec_mm *mm,
			 const struct tetra_auth_pdu *in)
{
	struct tetra_challenges *challenges = &mm->auth.challenges;

	if (in->has_rs)
		memcpy(challenges->rs, in->rs, sizeof(in->rs));
	if (in->has_rand)
		memcpy(challenges->rand[tetra_their_side(mm)], in->rand,
		       sizeof(in->rand));
}

int tetra_exchange_respond(struct tetrasec_mm *mm, u8 res[TETRASEC_RES_SIZE])
{
	return tetra_exchange_judge(mm, NULL, res, 0);
}

int tetra_exchange_judge(struct tetrasec_mm *mm,
			 const struct tetra_auth_pdu *in, u8 *res, u32 proven)
{
	bool reflected = in && tetra_exchange_reflects(mm, in);
	u8 expected[TETRASEC_RES_SIZE], *wanted[2];
	int ret;

	wanted[tetra_our_side(mm)] = in ? expected : NULL;
	wanted[tetra_their_side(mm)] = res;
	if (proven)
		destroy_yield(mm);
	ret = tetra_session_prove(mm, &mm->auth.challenges, wanted,
				  reflected ? 0 : proven, &mm->auth.yield);
	if (!ret && in && !tetrasec_equal(in->res, expected, sizeof(expected)))
		ret = TETRASEC_MM_WRONG_RESPONSE;
	else if (ret == -EDOM || (!ret && reflected))
		ret = TETRASEC_MM_REFLECTED;
	memzero_explicit(expected, sizeof(expected));
	if (!ret && proven)
		mm->auth.proven = proven;
	return ret;
}
