// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The subscriber's key, and all that an end derives from it: clauses 4.1, 4.2. */
#include <keyutils.h>

#include "protocol/otar.h"

#define SCRATCH(mm, id) (&(mm)->scratch[TETRA_SCRATCH_##id])

static bool is_taa2(const struct tetrasec_mm *mm)
{
	return mm->protocol == TETRASEC_MM_TAA2;
}

/* A key is held if one that it comes from is. */
static const struct tetrasec_hold *passing(bool held)
{
	static const struct tetrasec_hold hold = {
		.keyring = KEY_SPEC_THREAD_KEYRING,
	};

	return held ? &hold : NULL;
}

const struct tetrasec_hold *tetra_mm_lasting(const struct tetrasec_mm *mm,
					     bool held,
					     struct tetrasec_hold *hold)
{
	*hold = (struct tetrasec_hold){
		.keyring = mm->options[TETRASEC_MM_KEYRING],
	};
	return held ? hold : NULL;
}

void tetra_mm_clear_scratch(struct tetrasec_mm *mm)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(mm->scratch); i++)
		if (tetra_has_key(&mm->scratch[i]))
			tetrasec_key_destroy(mm->ctx, &mm->scratch[i]);
}

/* Keeps a copy of the caller's @key, which may be NULL. */
static void borrow(struct tetrasec_mm *mm, struct tetrasec_key *copy,
		   const struct tetrasec_key *key)
{
	/* Destroying bytes also closes the sockets that have them. */
	if (copy->size)
		tetrasec_key_destroy(mm->ctx, copy);
	*copy = key ? *key : (struct tetrasec_key){ 0 };
}

void tetra_mm_forget_secrets(struct tetrasec_mm *mm)
{
	borrow(mm, &mm->k, NULL);
	borrow(mm, &mm->ks[0], NULL);
	borrow(mm, &mm->ks[1], NULL);
	borrow(mm, &mm->kso, NULL);
	borrow(mm, &mm->gckx0, NULL);
}

/* Other keys in mid-exchange would give a DCK that nobody has proved. */
static int check_change(struct tetrasec_mm *mm, unsigned int needs,
			const char *name, const struct tetrasec_key *key,
			size_t size)
{
	int err = tetra_mm_check(mm, needs);

	if (!err && mm->auth.phase)
		err = tetra_fail(
			mm->ctx, -EBUSY,
			"an authentication is running; cancel it before changing %s",
			name);
	return err || !key ? err : tetra_check_key(mm->ctx, name, key, size);
}

int tetrasec_mm_set_key(struct tetrasec_mm *mm, const struct tetrasec_key *k)
{
	int err = is_taa2(mm) ? check_change(mm, 0, "k2", k, TETRASEC_K2_SIZE) :
				check_change(mm, 0, "k", k, TETRASEC_K_SIZE);

	if (!err)
		borrow(mm, &mm->k, k);
	return tetra_mm_leave(mm, err);
}

int tetrasec_mm_set_session_keys(struct tetrasec_mm *mm,
				 const uint8_t rs[TETRASEC_RS_SIZE],
				 const struct tetrasec_key *ks,
				 const struct tetrasec_key *ks_prime)
{
	bool pair = is_taa2(mm) && !ks_prime;
	int err = check_change(mm, TETRA_NEEDS_NETWORK, pair ? "ks-pair" : "ks",
			       ks,
			       pair ? TETRASEC_KS_PAIR_SIZE : TETRASEC_KS_SIZE);
	bool join = ks && is_taa2(mm) && !pair;

	if (!err && ks && !pair)
		err = tetra_check_key(mm->ctx, "ks-prime", ks_prime,
				      TETRASEC_KS_SIZE);
	if (!err && join && (ks->serial || ks_prime->serial))
		err = tetra_fail(
			mm->ctx, -EINVAL,
			"under TAA2, KS and KS' are held as one ks-pair");
	if (err)
		return err;

	borrow(mm, &mm->ks[0], ks);
	borrow(mm, &mm->ks[1], ks && !join ? ks_prime : NULL);
	if (join) {
		memcpy(mm->ks[0].bytes + TETRASEC_KS_SIZE, ks_prime->bytes,
		       TETRASEC_KS_SIZE);
		mm->ks[0].size = TETRASEC_KS_PAIR_SIZE;
	}
	if (ks)
		memcpy(mm->rs, rs, sizeof(mm->rs));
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
	borrow(mm, &mm->kso, kso);
	if (kso)
		memcpy(mm->rso, rso, sizeof(mm->rso));
	return tetra_mm_leave(mm, 0);
}

int tetrasec_mm_set_visited(struct tetrasec_mm *mm, uint32_t mni,
			    const struct tetrasec_key *gckx0)
{
	int err;

	if (gckx0 && !is_taa2(mm))
		return tetra_fail(
			mm->ctx, -EOPNOTSUPP,
			"TAA1 modifies keys with TA101, which this library lacks");
	err = tetra_check_range(mm->ctx, "mni", mni, 0, TETRA_MAX_MNI);
	err = err ?: check_change(mm, 0, "gckx0", gckx0, TETRASEC_CKX_SIZE);
	if (err)
		return err;
	mm->visiting = true;
	mm->visited_mni = mni;
	borrow(mm, &mm->gckx0, gckx0);
	return tetra_mm_leave(mm, 0);
}

bool tetra_mm_can_authenticate(const struct tetrasec_mm *mm)
{
	return tetra_has_key(&mm->k) || tetra_has_key(&mm->ks[0]);
}

static int make_pair(struct tetrasec_mm *mm, struct tetrasec_key *pair)
{
	bool visiting = tetra_has_key(&mm->gckx0);
	struct tetrasec_key *home = visiting ? SCRATCH(mm, KS_PRIME) : pair;
	int err = tetrasec_ta13(mm->ctx, &mm->k, mm->auth.rs, home,
				passing(mm->k.serial));

	if (err || !visiting)
		return err;
	return tetrasec_ta102(mm->ctx, home, &mm->gckx0, mm->visited_mni, pair,
			      passing(mm->k.serial || mm->gckx0.serial));
}

/* The key that answers @side: KS, KS', or under TAA2 the pair. */
static int session_key(struct tetrasec_mm *mm, enum tetra_side side,
		       const struct tetrasec_key **ks)
{
	size_t i = is_taa2(mm) ? 0 : side;
	struct tetrasec_key *made = SCRATCH(mm, KS) + i;

	*ks = tetra_has_key(&mm->ks[i]) ? &mm->ks[i] : made;
	if (tetra_has_key(*ks))
		return 0;
	if (is_taa2(mm))
		return make_pair(mm, made);
	return (side ? tetrasec_ta21 : tetrasec_ta11)(
		mm->ctx, &mm->k, mm->auth.rs, made, passing(mm->k.serial));
}

int tetra_mm_response(struct tetrasec_mm *mm, enum tetra_side side,
		      u8 res[TETRASEC_RES_SIZE])
{
	/* The P forms are TA12 and TA22 without their halves of DCK. */
	static typeof(tetrasec_ta15) *const respond[2][2] = {
		{ tetrasec_ta12p, tetrasec_ta22p },
		{ tetrasec_ta15, tetrasec_ta23 },
	};
	const struct tetrasec_key *ks;
	int err = session_key(mm, side, &ks);

	if (err)
		return err;
	return respond[is_taa2(mm)][side](mm->ctx, ks, mm->auth.rand[side],
					  res);
}

static int derive_dckx(struct tetrasec_mm *mm)
{
	struct tetra_exchange *auth = &mm->auth;
	const struct tetrasec_key *pair;
	struct tetrasec_hold hold;
	int err = session_key(mm, TETRA_NETWORK_SIDE, &pair);

	if (err)
		return err;
	return tetrasec_ta14(mm->ctx, pair, auth->rand[TETRA_NETWORK_SIDE],
			     auth->rand[TETRA_MOBILE_SIDE], &auth->dck,
			     tetra_mm_lasting(mm, pair->serial, &hold));
}

static int derive_dck(struct tetrasec_mm *mm, u32 proven)
{
	struct tetrasec_key *half[2] = { NULL, NULL };
	const struct tetrasec_key *ks;
	struct tetrasec_hold hold;
	u8 res[TETRASEC_RES_SIZE];
	bool held = false;
	int side, err;

	for (side = 0; side < 2; side++) {
		if (!(proven & tetra_sides[side].proves))
			continue;
		half[side] = SCRATCH(mm, DCK1) + side;
		err = session_key(mm, side, &ks);
		if (!err)
			err = (side ? tetrasec_ta22 : tetrasec_ta12)(
				mm->ctx, ks, mm->auth.rand[side], res,
				half[side], passing(ks->serial));
		memzero_explicit(res, sizeof(res));
		if (err)
			return err;
		held |= ks->serial != 0;
	}
	err = tetrasec_tb4(mm->ctx, half[0], half[1], &mm->auth.dck,
			   tetra_mm_lasting(mm, held, &hold));
	return err == -EINVAL ? -EDOM : err;
}

int tetra_mm_derive_dck(struct tetrasec_mm *mm, u32 proven)
{
	if (!is_taa2(mm))
		return derive_dck(mm, proven);
	return proven == TETRA_PROVEN_BOTH ? derive_dckx(mm) : 0;
}

static int lacks(struct tetrasec_mm *mm, enum tetrasec_mm_result result,
		 const char *text)
{
	tetra_fail(mm->ctx, -ENOKEY, "%s", text);
	return result;
}

static int group_sealer(struct tetrasec_mm *mm, bool extended, u32 version,
			const struct tetrasec_key **sealer)
{
	const struct tetrasec_mm_key name = {
		.type = extended ? TETRASEC_MM_GSKOX : TETRASEC_MM_GSKO,
		.version = version,
	};
	const struct tetra_entry *gsko = tetra_store_find(mm, &name);

	if (!gsko)
		return lacks(
			mm, TETRASEC_MM_NO_SUCH_GSKO,
			"there is no GSKO or GSKOX to seal under; add one");
	*sealer = extended ? &gsko->key.key : SCRATCH(mm, SEALER);
	return extended ? 0 :
			  tetrasec_tb7(mm->ctx, &gsko->key.key,
				       SCRATCH(mm, SEALER),
				       passing(gsko->key.key.serial));
}

/* KSOX, and from it KSOXv in a visited network, or KSO for a short key. */
static int taa2_sealer(struct tetrasec_mm *mm, bool extended, const u8 *rso,
		       const struct tetrasec_key **sealer)
{
	bool given = tetra_has_key(&mm->kso);
	bool modify = !given && tetra_has_key(&mm->gckx0);
	const struct tetrasec_key *ksox = given ? &mm->kso : SCRATCH(mm, KSOX);
	int err = 0;

	if (!extended && (modify || !mm->options[TETRASEC_MM_KSO_FROM_KSOX]))
		return lacks(
			mm, TETRASEC_MM_OTAR_REJECTED,
			"TAA2 has a KSO only with TETRASEC_MM_KSO_FROM_KSOX, and no GCKX0");
	if (!given)
		err = tetrasec_ta42(mm->ctx, &mm->k, rso, SCRATCH(mm, KSOX),
				    passing(mm->k.serial));
	*sealer = extended && !modify ? ksox : SCRATCH(mm, SEALER);
	if (err || *sealer == ksox)
		return err;
	if (modify)
		return tetrasec_ta103(mm->ctx, ksox, &mm->gckx0,
				      mm->visited_mni, SCRATCH(mm, SEALER),
				      passing(ksox->serial ||
					      mm->gckx0.serial));
	return tetrasec_ta104(mm->ctx, ksox, SCRATCH(mm, SEALER),
			      passing(ksox->serial));
}

int tetra_mm_sealer(struct tetrasec_mm *mm, enum tetrasec_mm_key_type type,
		    const struct tetrasec_mm_sealed *how,
		    const struct tetrasec_key **sealer)
{
	bool extended = tetra_is_extended(type);
	const struct tetrasec_mm_key *dck;

	tetra_mm_clear_scratch(mm);
	if (tetra_kind_of(type) == TETRASEC_MM_CCK) {
		dck = tetrasec_mm_find_key(
			mm, extended ? TETRASEC_MM_DCKX : TETRASEC_MM_DCK, 0, 0,
			0);
		if (!dck)
			return lacks(
				mm, TETRASEC_MM_OTAR_REJECTED,
				"a CCK needs a DCK, and a CCKX a DCKX; authenticate first");
		*sealer = &dck->key;
		return 0;
	}
	if (how->flags & TETRASEC_MM_UNDER_GSKO)
		return group_sealer(mm, extended, how->gsko_vn, sealer);
	if (!tetra_has_key(&mm->k) && !tetra_has_key(&mm->kso))
		return lacks(mm, TETRASEC_MM_OTAR_REJECTED,
			     "this end has no key to seal under; set one");
	if (is_taa2(mm))
		return taa2_sealer(mm, extended, how->rso, sealer);
	if (extended)
		return lacks(mm, TETRASEC_MM_OTAR_REJECTED,
			     "an extended key needs TAA2, or a GSKOX");
	*sealer = tetra_has_key(&mm->kso) ? &mm->kso : SCRATCH(mm, SEALER);
	if (*sealer == &mm->kso)
		return 0;
	return tetrasec_ta41(mm->ctx, &mm->k, how->rso, SCRATCH(mm, SEALER),
			     passing(mm->k.serial));
}
