// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Authentication and keys in the elements of registration: clause 4.4.2.2. */
#include "protocol/otar.h"

#define MOBILE_ASKS (TETRASEC_MM_ASK_PROOF | TETRASEC_MM_ASK_CK)
#define SECURITY_ASKS                                      \
	(TETRASEC_MM_ASK_MODEL | TETRASEC_MM_ASK_VERSION | \
	 TETRASEC_MM_ASK_ALGORITHMS)

/* A current key and a future one, of each of two types. */
#define MAX_ADMIT_KEYS 4

static const struct {
	const char *field;
	u32 flag;
} requests[] = {
	{ "ck-request", TETRASEC_MM_ASK_CK },
	{ "tei-request", TETRASEC_MM_ASK_TEI },
	{ "model-request", TETRASEC_MM_ASK_MODEL },
	{ "version-request", TETRASEC_MM_ASK_VERSION },
	{ "algorithm-request", TETRASEC_MM_ASK_ALGORITHMS },
};

/* Adds the field of each request in @fields, set if it is in @ask. */
static void put_requests(struct tetra_draft *draft, u32 fields, u32 ask)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(requests); i++)
		if (fields & requests[i].flag)
			tetra_draft_number(draft, requests[i].field,
					   !!(ask & requests[i].flag));
}

static u32 read_requests(const struct tetrasec_pdu *pdu)
{
	u32 ask = tetra_pdu_last(pdu, "rand2") ? TETRASEC_MM_ASK_PROOF : 0;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(requests); i++)
		if (tetra_pdu_number(pdu, requests[i].field))
			ask |= requests[i].flag;
	return ask;
}

int tetrasec_mm_register(struct tetrasec_mm *mm, uint64_t now, uint32_t ask)
{
	struct tetra_draft draft = { 0 };
	int err = tetra_mm_enter(mm, now,
				 TETRA_NEEDS_MOBILE | TETRA_NEEDS_TRUNKED |
					 TETRA_NEEDS_LIFE);

	err = err ?: tetra_mm_check_flags(mm, ask, MOBILE_ASKS);
	if (!err && ask & TETRASEC_MM_ASK_PROOF)
		err = tetra_exchange_demand(mm, &draft);
	put_requests(&draft, TETRASEC_MM_ASK_CK, ask);
	if (!err)
		err = tetra_mm_send_as(mm, "authentication-uplink",
				       TETRASEC_MM_AUTHENTICATION_UPLINK,
				       &draft);
	return tetra_mm_leave(mm, err);
}

/* Provides those of @keys that are of @type, behind the flag @field. */
static int put_keys(struct tetrasec_mm *mm, struct tetra_draft *draft,
		    struct tetra_batch *batch, const char *field,
		    enum tetrasec_mm_key_type type,
		    const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	struct tetrasec_mm_key chosen[MAX_ADMIT_KEYS];
	size_t i, count = 0;
	int err = 0;

	for (i = 0; i < nr_keys; i++)
		if (keys[i].type == type)
			chosen[count++] = keys[i];
	tetra_draft_number(draft, field, count > 0);
	if (count) {
		err = tetra_batch_name(mm, batch, chosen, count);
		err = err   ?:
			      tetra_otar_put_information(mm, draft, batch,
							 chosen);
	}
	memzero_explicit(chosen, sizeof(chosen));
	return err;
}

static int check_admission(struct tetrasec_mm *mm, u32 ask,
			   const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	size_t i;

	if (mm->auth.phase)
		return tetra_fail(
			mm->ctx, -EBUSY,
			"an authentication is running; wait for its outcome");
	for (i = 0; i < nr_keys; i++)
		if (i == MAX_ADMIT_KEYS || (keys[i].type != TETRASEC_MM_SCK &&
					    keys[i].type != TETRASEC_MM_CCK))
			return tetra_fail(
				mm->ctx, -EINVAL,
				"registration carries at most two SCKs and two CCKs");
	return tetra_mm_check_flags(mm, ask,
				    TETRASEC_MM_ASK_TEI | SECURITY_ASKS);
}

static int admit(struct tetrasec_mm *mm, u32 ask,
		 const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	struct tetra_draft draft = { 0 };
	struct tetra_batch scks, ccks;
	bool r1 = !mm->denied;
	int err = 0;

	tetra_draft_number(&draft, "r1", r1);
	put_requests(&draft, TETRASEC_MM_ASK_TEI, ask);
	tetra_draft_number(&draft, "ck-provided", nr_keys > 0);
	if (nr_keys)
		err = put_keys(mm, &draft, &scks, "sck-provided",
			       TETRASEC_MM_SCK, keys, nr_keys);
	if (!err && nr_keys)
		err = put_keys(mm, &draft, &ccks, "cck-provided",
			       TETRASEC_MM_CCK, keys, nr_keys);
	if (!err)
		err = tetra_mm_send_as(mm, "authentication-downlink",
				       TETRASEC_MM_AUTHENTICATION_DOWNLINK,
				       &draft);
	if (err)
		return err;
	mm->registering = false;
	mm->denied = false;
	if (!(ask & SECURITY_ASKS))
		return 0;

	draft.nr_values = 0;
	tetra_draft_number(&draft, "r1", r1);
	put_requests(&draft, TETRASEC_MM_ASK_TEI | SECURITY_ASKS, ask);
	return tetra_mm_send_as(mm, "security-downlink",
				TETRASEC_MM_SECURITY_DOWNLINK, &draft);
}

int tetrasec_mm_admit(struct tetrasec_mm *mm, uint32_t ask,
		      const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	int err = tetra_mm_enter(mm, mm->now,
				 TETRA_NEEDS_NETWORK | TETRA_NEEDS_TRUNKED);

	err = err ?: check_admission(mm, ask, keys, nr_keys);
	return tetra_mm_leave(mm, err ?: admit(mm, ask, keys, nr_keys));
}

static int on_uplink(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu)
{
	mm->registering = true;
	if (tetra_pdu_last(pdu, "rand2"))
		return tetra_auth_answer(mm, pdu, 0);
	mm->denied = false;
	return 0;
}

/* The verdict comes first, since a CCK is sealed under the new DCK. */
static int on_downlink(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu)
{
	int err = tetra_auth_verdict(mm, tetra_pdu_number(pdu, "r1"));

	if (!err && tetra_pdu_number(pdu, "sck-provided"))
		err = tetra_otar_take(mm, pdu, TETRASEC_MM_SCK);
	if (!err && tetra_pdu_number(pdu, "cck-provided"))
		err = tetra_otar_take(mm, pdu, TETRASEC_MM_CCK);
	return err;
}

static const char *layout_of(const struct tetrasec_mm *mm,
			     enum tetrasec_mm_element element)
{
	if (!tetra_is_mobile(mm))
		return element == TETRASEC_MM_AUTHENTICATION_UPLINK ?
			       "authentication-uplink" :
			       NULL;
	if (element == TETRASEC_MM_AUTHENTICATION_DOWNLINK)
		return "authentication-downlink";
	return element == TETRASEC_MM_SECURITY_DOWNLINK ? "security-downlink" :
							  NULL;
}

static int receive(struct tetrasec_mm *mm, enum tetrasec_mm_element element,
		   const u8 *bits, size_t nr_bits)
{
	const char *layout = layout_of(mm, element);
	struct tetrasec_pdu pdu;
	int err;

	if (!layout)
		return tetra_fail(mm->ctx, -ENOMSG,
				  "element %d is not handled here", element);
	err = tetra_mm_decode(mm, &pdu, layout, bits, nr_bits);
	if (!err)
		err = (tetra_is_mobile(mm) ? on_downlink : on_uplink)(mm, &pdu);
	if (!err && read_requests(&pdu))
		tetra_mm_report(mm, TETRASEC_MM_ASKED, NULL, 0)->flags =
			read_requests(&pdu);
	return err;
}

int tetrasec_mm_receive_element(struct tetrasec_mm *mm, uint64_t now,
				enum tetrasec_mm_element element,
				const uint8_t *bits, size_t nr_bits)
{
	int err = tetra_mm_enter(mm, now,
				 TETRA_NEEDS_TRUNKED | TETRA_NEEDS_LIFE |
					 TETRA_NEEDS_ROOM);

	return tetra_mm_leave(mm, err ?: receive(mm, element, bits, nr_bits));
}

int tetrasec_mm_registered(struct tetrasec_mm *mm, uint64_t now, bool accepted)
{
	int err = tetra_mm_enter(mm, now,
				 TETRA_NEEDS_MOBILE | TETRA_NEEDS_LIFE |
					 TETRA_NEEDS_ROOM);

	if (!err && accepted && mm->protocol == TETRASEC_MM_PDO)
		err = tetra_pdo_verdict(mm, true);
	else if (!err)
		err = tetra_auth_verdict(mm, accepted);
	return tetra_mm_leave(mm, err);
}
