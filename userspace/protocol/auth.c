// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Authentication in trunked mode: EN 300 392-7 clause 4.4. Either end may be
 * the first, and the parts in brackets make it mutual:
 *
 *	first                               second
 *	DEMAND(challenge)             ->
 *	                              <-    RESPONSE(response, [challenge])
 *	RESULT(verdict, [response])   ->
 *	                              <-    [RESULT(verdict)]
 */
#include "protocol/mm.h"

int tetrasec_mm_authenticate(struct tetrasec_mm *mm, uint64_t now)
{
	struct tetra_draft draft = { 0 };
	int err = tetra_mm_enter(mm, now, TETRA_NEEDS_LIFE);

	if (!err && mm->protocol == TETRASEC_MM_PDO)
		return tetra_mm_leave(mm, tetra_pdo_authenticate(mm));
	err = err ?: tetra_exchange_demand(mm, &draft);
	err = err ?: tetra_mm_send(mm, "authentication-demand", &draft);
	return tetra_mm_leave(mm, err);
}

static int send_response(struct tetrasec_mm *mm)
{
	struct tetra_draft draft = { 0 };
	u8 res[TETRASEC_RES_SIZE];
	int err = tetra_mm_response(mm, tetra_their_side(mm), res);

	if (err)
		return err;
	mm->auth.phase = TETRA_RESPONDED;
	tetra_exchange_put_seed(mm, &draft);
	tetra_draft_bytes(&draft, THEIRS(mm)->res, res, sizeof(res));
	tetra_draft_number(&draft, "mutual", mm->auth.challenged);
	if (mm->auth.challenged)
		tetra_exchange_put_challenge(mm, &draft);
	return tetra_mm_send(mm, "authentication-response", &draft);
}

/* With @respond, the result also answers the peer's challenge. */
static int send_result(struct tetrasec_mm *mm, bool accepted, bool respond)
{
	struct tetra_draft draft = { 0 };
	u8 res[TETRASEC_RES_SIZE];
	int err = 0;

	/* Figure 4.27: a last R1 goes with the acceptance of the mobile. */
	if (mm->registering && accepted && !respond)
		return 0;
	tetra_draft_number(&draft, OURS(mm)->result, accepted);
	tetra_draft_number(&draft, "mutual", respond);
	if (respond) {
		err = tetra_mm_response(mm, tetra_their_side(mm), res);
		tetra_draft_bytes(&draft, THEIRS(mm)->res, res, sizeof(res));
	}
	return err ?: tetra_mm_send(mm, "authentication-result", &draft);
}

static int deny(struct tetrasec_mm *mm, enum tetrasec_mm_failure why)
{
	return send_result(mm, false, false) ?: tetra_exchange_fail(mm, why);
}

static int send_reject(struct tetrasec_mm *mm)
{
	struct tetra_draft draft = { 0 };
	int err;

	tetra_draft_number(&draft, "reason", 0);
	err = tetra_mm_send(mm, "authentication-reject", &draft);
	return err ?: tetra_exchange_fail(mm, TETRASEC_MM_REJECTED);
}

int tetra_auth_answer(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu,
		      unsigned int flags)
{
	int err;

	if (!tetra_mm_can_authenticate(mm))
		return send_reject(mm);
	if (tetra_exchange_reflects(mm, pdu))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	/* A new challenge would spoil the answer to our first response. */
	if (!(flags & TETRA_ANSWER_AFRESH) &&
	    mm->auth.phase == TETRA_RESPONDED &&
	    tetra_exchange_repeats(mm, pdu))
		return send_response(mm);

	err = tetra_exchange_begin(mm);
	if (!err &&
	    (flags & TETRA_ANSWER_MUTUAL || mm->options[TETRASEC_MM_MUTUAL]))
		err = tetra_exchange_challenge(mm);
	if (err)
		return err;
	if (tetra_exchange_reflects(mm, pdu))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	tetra_exchange_take(mm, pdu);
	return send_response(mm);
}

int tetra_on_demand(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	/* If demands cross, the network's stands: clauses 4.1.1 and 4.2.1. */
	if (!tetra_is_mobile(mm) && mm->auth.phase == TETRA_DEMANDED &&
	    !tetra_exchange_reflects(mm, &in->pdu))
		return 0;
	return tetra_auth_answer(mm, &in->pdu, 0);
}

/*
 * Judges the peer's response, and makes the DCK that @proven will give.
 * Returns 0, why the authentication fails, or an error.
 */
static int judge(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu,
		 u32 proven)
{
	int ret = tetra_exchange_verify(mm, pdu);

	if (ret <= 0)
		return ret ?: TETRASEC_MM_WRONG_RESPONSE;
	if (tetra_exchange_reflects(mm, pdu))
		return TETRASEC_MM_REFLECTED;
	ret = tetra_mm_derive_dck(mm, proven);
	if (!ret)
		mm->auth.proven = proven;
	return ret == -EDOM ? TETRASEC_MM_REFLECTED : ret;
}

/* Our result was lost, if the same response comes again. */
static int on_repeated_response(struct tetrasec_mm *mm,
				const struct tetrasec_pdu *pdu)
{
	int ret;

	if (!tetra_pdu_number(pdu, "mutual") ||
	    !tetra_exchange_repeats(mm, pdu))
		return 0;
	ret = tetra_exchange_verify(mm, pdu);
	return ret <= 0 ? ret : send_result(mm, true, true);
}

int tetra_on_response(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	bool mutual = tetra_pdu_number(&in->pdu, "mutual");
	int ret;

	if (mm->auth.phase == TETRA_VERIFIED)
		return on_repeated_response(mm, &in->pdu);
	if (mm->auth.phase != TETRA_DEMANDED)
		return 0;

	tetra_exchange_take(mm, &in->pdu);
	ret = judge(mm, &in->pdu,
		    mutual ? TETRA_PROVEN_BOTH : OURS(mm)->proves);
	if (ret)
		return ret < 0 ? ret : deny(mm, ret);
	mm->auth.phase = TETRA_VERIFIED;
	ret = send_result(mm, true, mutual);
	return ret || mutual ? ret : tetra_exchange_succeed(mm);
}

int tetra_auth_verdict(struct tetrasec_mm *mm, bool accepted)
{
	struct tetra_exchange *auth = &mm->auth;
	int err;

	if (!auth->phase)
		return 0;
	if (!accepted)
		return tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	if (auth->phase == TETRA_VERIFIED)
		return tetra_exchange_succeed(mm);
	if (auth->phase == TETRA_DEMANDED ||
	    (auth->challenged &&
	     mm->options[TETRASEC_MM_MUTUAL] == TETRASEC_MM_MUTUAL_REQUIRED))
		return tetra_exchange_fail(mm, TETRASEC_MM_UNANSWERED);

	err = tetra_mm_derive_dck(mm, THEIRS(mm)->proves);
	if (err == -EDOM)
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	auth->proven = THEIRS(mm)->proves;
	return err ?: tetra_exchange_succeed(mm);
}

int tetra_on_result(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	bool accepted = tetra_pdu_number(&in->pdu, THEIRS(mm)->result);
	int ret;

	/* Until we have given a response, a result is of an older exchange. */
	if (mm->auth.phase == TETRA_DEMANDED)
		return 0;
	if (mm->auth.phase != TETRA_RESPONDED || !mm->auth.challenged ||
	    !accepted || !tetra_pdu_number(&in->pdu, "mutual"))
		return tetra_auth_verdict(mm, accepted);

	ret = judge(mm, &in->pdu, TETRA_PROVEN_BOTH);
	if (ret)
		return ret < 0 ? ret : deny(mm, ret);
	return send_result(mm, true, false) ?: tetra_exchange_succeed(mm);
}

int tetra_on_reject(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	if (mm->auth.phase != TETRA_DEMANDED)
		return 0;
	return tetra_exchange_fail(mm, TETRASEC_MM_REJECTED);
}
