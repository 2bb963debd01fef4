// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The public calls that give an end the keys which it works from. */
#include "protocol/mm/call.h"
#include "protocol/mm/end/session.h"

static bool is_taa2(const struct tetrasec_mm *mm)
{
	return mm->protocol == TETRASEC_MM_TAA2;
}

/* Other keys in mid-exchange would give a DCK that nobody has proved. */
static int check_change(struct tetrasec_mm *mm, const char *name,
			const struct tetrasec_key *key, size_t size)
{
	if (mm->auth.phase)
		return tetra_fail(
			mm->ctx, -EBUSY,
			"an authentication is running; cancel it before changing %s",
			name);
	if (!key)
		return 0;
	return tetra_check_key(mm->ctx, name, key, size);
}

int tetrasec_mm_set_key(struct tetrasec_mm *mm, const struct tetrasec_key *k)
{
	int err;

	if (is_taa2(mm))
		err = check_change(mm, "k2", k, TETRASEC_K2_SIZE);
	else
		err = check_change(mm, "k", k, TETRASEC_K_SIZE);
	if (!err)
		tetra_session_borrow(mm, &mm->secrets.k, k);
	return tetra_mm_leave(mm, err);
}

static int check_session_keys(struct tetrasec_mm *mm,
			      const struct tetrasec_key *ks,
			      const struct tetrasec_key *ks_prime)
{
	int err = tetra_mm_check(mm, TETRA_NEEDS_NETWORK);

	if (err)
		return err;
	if (is_taa2(mm) && !ks_prime)
		return check_change(mm, "ks-pair", ks, TETRASEC_KS_PAIR_SIZE);
	err = check_change(mm, "ks", ks, TETRASEC_KS_SIZE);
	if (err || !ks || !ks_prime)
		return err;
	if (is_taa2(mm) && (ks->serial || ks_prime->serial))
		return tetra_fail(
			mm->ctx, -EINVAL,
			"under TAA2, KS and KS' are held as one ks-pair");
	return tetra_check_key(mm->ctx, "ks-prime", ks_prime, TETRASEC_KS_SIZE);
}

int tetrasec_mm_set_session_keys(struct tetrasec_mm *mm,
				 const uint8_t rs[TETRASEC_RS_SIZE],
				 const struct tetrasec_key *ks,
				 const struct tetrasec_key *ks_prime)
{
	struct tetra_secrets *secrets = &mm->secrets;
	int err = check_session_keys(mm, ks, ks_prime);

	if (err)
		return err;
	tetra_session_borrow(mm, &secrets->ks[0], ks);
	tetra_session_borrow(mm, &secrets->ks[1],
			     ks && !is_taa2(mm) ? ks_prime : NULL);
	if (ks && ks_prime && is_taa2(mm)) {
		memcpy(secrets->ks[0].bytes + TETRASEC_KS_SIZE, ks_prime->bytes,
		       TETRASEC_KS_SIZE);
		secrets->ks[0].size = TETRASEC_KS_PAIR_SIZE;
	}
	if (ks)
		memcpy(secrets->rs, rs, sizeof(secrets->rs));
	return tetra_mm_leave(mm, 0);
}

int tetrasec_mm_set_otar_key(struct tetrasec_mm *mm,
			     const uint8_t rso[TETRASEC_RS_SIZE],
			     const struct tetrasec_key *kso)
{
	int err = tetra_mm_check(mm, TETRA_NEEDS_NETWORK | TETRA_NEEDS_TRUNKED);

	if (!err && kso)
		err = tetra_check_key(
			mm->ctx, is_taa2(mm) ? "ksox" : "kso", kso,
			is_taa2(mm) ? TETRASEC_KSOX_SIZE : TETRASEC_KSO_SIZE);
	if (err)
		return err;
	tetra_session_borrow(mm, &mm->secrets.kso, kso);
	if (kso)
		memcpy(mm->secrets.rso, rso, sizeof(mm->secrets.rso));
	return tetra_mm_leave(mm, 0);
}

int tetrasec_mm_set_visited(struct tetrasec_mm *mm, uint32_t mni,
			    const struct tetrasec_key *gckx0)
{
	struct tetra_keystore *store = &mm->store;
	u32 before = store->serving;
	int err;

	if (gckx0 && !is_taa2(mm))
		return tetra_fail(
			mm->ctx, -EOPNOTSUPP,
			"TAA1 modifies keys with TA101, which this library lacks");
	err = tetra_mm_check_mni(mm, mni);
	if (!err)
		err = check_change(mm, "gckx0", gckx0, TETRASEC_CKX_SIZE);
	if (err)
		return err;
	tetra_store_end_trial(store, true);
	tetra_store_serve(store, store->home, mni);
	tetra_session_borrow(mm, &mm->secrets.gckx0, gckx0);
	if (store->serving != before) {
		mm->standing.trusted = false;
		mm->standing.distrusted = false;
		mm->requests = (struct tetra_requests){ 0 };
		mm->registration.rejections = 0;
	}
	return tetra_mm_leave(mm, 0);
}
