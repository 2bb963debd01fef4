// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * EN 300 392-7 clause 4.4, figures 4.20 to 4.27. Either end may be the first,
 * and the parts in brackets make it mutual:
 *
 *	first                               second
 *	DEMAND(challenge)             ->
 *	                              <-    RESPONSE(response, [challenge])
 *	RESULT(verdict, [response])   ->
 *	                              <-    [RESULT(verdict)]
 */
#include "protocol/mm/auth/trunked.h"

#include "protocol/mm/end/send.h"

/* The first four are the sub-types of the PDUs. */
enum event {
	DEMAND,
	RESPONSE,
	RESULT,
	REJECT,
	/* A registration has been accepted or rejected. */
	VERDICT,
	/* Layer 2 has delivered our last result. */
	DELIVERY,
	NR_EVENTS,
};

typedef int transition_fn(struct tetrasec_mm *mm,
			  const struct tetra_auth_pdu *in);

static int send(struct tetrasec_mm *mm, enum event subtype,
		const struct tetra_auth_pdu *out, u32 ticket)
{
	enum tetra_mm_pdu_id demand =
		tetra_is_mobile(mm) ? TETRA_U_AUTH_DEMAND : TETRA_D_AUTH_DEMAND;
	struct tetra_mm_pdu pdu = { .auth = *out };
	struct tetra_bits sent;
	int err = tetra_mm_encode_pdu(mm, demand + subtype, &pdu, &sent);

	if (!err)
		tetra_mm_send_bits(mm, &sent, ticket);
	return err;
}

int tetra_auth_start(struct tetrasec_mm *mm)
{
	struct tetra_auth_pdu out = { 0 };
	int err = tetra_exchange_demand(mm, &out);

	if (err)
		return err;
	return send(mm, DEMAND, &out, 0);
}

static int send_response(struct tetrasec_mm *mm)
{
	struct tetra_auth_pdu out = { .mutual = mm->auth.challenged };
	int err = tetra_exchange_respond(mm, out.res);

	if (err)
		return err;
	mm->auth.phase = TETRA_AUTH_RESPONDED;
	tetra_exchange_put(mm, &out);
	return send(mm, RESPONSE, &out, 0);
}

static int send_last_result(struct tetrasec_mm *mm)
{
	const struct tetra_auth_pdu out = { .accepted = true };

	return send(mm, RESULT, &out, mm->auth.ticket);
}

/* Clause 4.5.5.1: the new DCK holds once the last result has been delivered. */
static int conclude(struct tetrasec_mm *mm)
{
	int err;

	/* Figure 4.27: a last R1 goes with the acceptance of the mobile. */
	if (mm->standing.verdict_waits) {
		mm->auth.can_repeat = false;
		return tetra_exchange_succeed(mm);
	}
	mm->auth.ticket = tetra_mm_ticket(mm);
	mm->auth.phase = TETRA_AUTH_CONFIRMING;
	err = send_last_result(mm);
	if (err || mm->auth.ticket)
		return err;
	return tetra_exchange_succeed(mm);
}

static int refuse(struct tetrasec_mm *mm, enum event subtype,
		  enum tetrasec_mm_failure why)
{
	const struct tetra_auth_pdu out = { .accepted = false };
	int err = send(mm, subtype, &out, 0);

	tetra_exchange_fail(mm, why);
	return err;
}

static int open_exchange(struct tetrasec_mm *mm,
			 const struct tetra_auth_pdu *in, bool mutual)
{
	int err;

	if (!tetra_session_can_answer(mm, tetra_their_side(mm)))
		return refuse(mm, REJECT, TETRASEC_MM_REJECTED);
	if (mm->auth.phase && tetra_exchange_reflects(mm, in))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	err = tetra_exchange_begin(mm,
				   mutual || mm->options[TETRASEC_MM_MUTUAL]);
	if (err)
		return err;
	if (tetra_exchange_reflects(mm, in))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	tetra_exchange_take(mm, in);
	mm->auth.answered = true;
	err = send_response(mm);
	if (err)
		tetra_exchange_clear(mm);
	return err;
}

/*
 * A copy would give a network a new RS, and so a DCK of its own. A mobile that
 * answers one only comes to the same DCK or times out, unless it is registering.
 */
bool tetra_auth_is_late(const struct tetrasec_mm *mm,
			const struct tetra_auth_pdu *in)
{
	const struct tetra_exchange *auth = &mm->auth;

	if (!auth->answered || !tetra_exchange_repeats(mm, in))
		return false;
	if (auth->phase)
		return auth->phase == TETRA_AUTH_CONFIRMING;
	return !tetra_is_mobile(mm) || mm->store.dck != TETRA_DCK_FIRM;
}

int tetra_auth_answer(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in,
		      unsigned int flags)
{
	enum tetra_auth_phase phase = mm->auth.phase;
	bool mutual = flags & TETRA_ANSWER_MUTUAL;

	if (flags & TETRA_ANSWER_AFRESH)
		return open_exchange(mm, in, mutual);
	if (tetra_auth_is_late(mm, in))
		return 0;
	/* A new challenge would spoil the answer to our first response. */
	if (phase == TETRA_AUTH_RESPONDED && tetra_exchange_repeats(mm, in))
		return send_response(mm);
	/*
	 * If challenges cross, the network's stands: clauses 4.1.1 and 4.2.1. The
	 * mobile's may be overtaken by its answer, so that holds to the end.
	 */
	if (!tetra_is_mobile(mm) && phase && !mm->auth.answered &&
	    !tetra_exchange_reflects(mm, in))
		return 0;
	return open_exchange(mm, in, mutual);
}

static int answer(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	/* A mobile that has asked for proof still wants it if the network is first. */
	bool proof = tetra_is_mobile(mm) && mm->registration.phase &&
		     mm->registration.ask & TETRASEC_MM_ASK_PROOF;

	return tetra_auth_answer(mm, in, proof ? TETRA_ANSWER_MUTUAL : 0);
}

static int judge_response(struct tetrasec_mm *mm,
			  const struct tetra_auth_pdu *in)
{
	/* An end that has only KS passes over the mobile's challenge. */
	bool mutual = in->mutual &&
		      tetra_session_can_answer(mm, tetra_their_side(mm));
	struct tetra_auth_pdu out = { .accepted = true, .mutual = true };
	int ret;

	tetra_exchange_take(mm, in);
	if (mutual)
		ret = tetra_exchange_judge(mm, in, out.res, TETRA_PROVEN_BOTH);
	else
		ret = tetra_exchange_judge(mm, in, NULL,
					   tetra_proves(tetra_our_side(mm)));
	if (ret < 0)
		return ret;
	if (ret)
		return refuse(mm, RESULT, ret);
	memcpy(mm->auth.res, in->res, sizeof(in->res));
	mm->auth.can_repeat = !mutual;
	if (!mutual)
		return conclude(mm);
	mm->auth.phase = TETRA_AUTH_VERIFIED;
	return send(mm, RESULT, &out, 0);
}

static bool is_same_response(const struct tetrasec_mm *mm,
			     const struct tetra_auth_pdu *in)
{
	return tetra_exchange_repeats(mm, in) &&
	       tetrasec_equal(in->res, mm->auth.res, sizeof(in->res));
}

/* Our result was lost, if the same response comes again. */
static int repeat_result(struct tetrasec_mm *mm,
			 const struct tetra_auth_pdu *in)
{
	struct tetra_auth_pdu out = { .accepted = true, .mutual = true };
	int err;

	if (!in->mutual || !is_same_response(mm, in))
		return 0;
	err = tetra_exchange_respond(mm, out.res);
	if (err)
		return err;
	return send(mm, RESULT, &out, 0);
}

static int repeat_last_result(struct tetrasec_mm *mm,
			      const struct tetra_auth_pdu *in)
{
	if (!mm->auth.can_repeat || mm->now >= mm->auth.deadline ||
	    !is_same_response(mm, in))
		return 0;
	return send_last_result(mm);
}

/* We have responded, and the verdict has no response beside it. */
static int take_lone_verdict(struct tetrasec_mm *mm,
			     const struct tetra_auth_pdu *in)
{
	int ret;

	if (!in->accepted)
		return tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	if (mm->auth.challenged &&
	    mm->options[TETRASEC_MM_MUTUAL] == TETRASEC_MM_MUTUAL_REQUIRED)
		return tetra_exchange_fail(mm, TETRASEC_MM_UNANSWERED);
	ret = tetra_exchange_judge(mm, NULL, NULL,
				   tetra_proves(tetra_their_side(mm)));
	if (ret < 0)
		return ret;
	if (ret)
		return tetra_exchange_fail(mm, ret);
	return tetra_exchange_succeed(mm);
}

static int judge_result(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	int ret;

	if (!in->accepted || !in->mutual || !mm->auth.challenged)
		return take_lone_verdict(mm, in);
	ret = tetra_exchange_judge(mm, in, NULL, TETRA_PROVEN_BOTH);
	if (ret < 0)
		return ret;
	if (ret)
		return refuse(mm, RESULT, ret);
	return conclude(mm);
}

static int take_last_verdict(struct tetrasec_mm *mm,
			     const struct tetra_auth_pdu *in)
{
	if (!in->accepted)
		return tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	/* The peer had the last word, so it has the new DCK in use already. */
	mm->standing.verdict_waits = false;
	return tetra_exchange_succeed(mm);
}

static int passed_over(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	if (!in->accepted)
		return tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	return tetra_exchange_fail(mm, TETRASEC_MM_UNANSWERED);
}

static int rejected(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	return tetra_exchange_fail(mm, TETRASEC_MM_REJECTED);
}

/*
 * What is not here is out of turn, and ignored. In every phase but the first,
 * T354 ends the exchange and leaves the old DCK.
 */
/* clang-format off */
static transition_fn *const transitions[TETRA_NR_AUTH_PHASES][NR_EVENTS] = {
	[TETRA_AUTH_IDLE] = {
		[DEMAND]	= answer,		/* to RESPONDED */
		[RESPONSE]	= repeat_last_result,
	},
	[TETRA_AUTH_DEMANDED] = {
		[DEMAND]	= answer,		/* the mobile: to RESPONDED */
		[RESPONSE]	= judge_response,	/* to VERIFIED or CONFIRMING */
		[REJECT]	= rejected,		/* to IDLE */
		[VERDICT]	= passed_over,		/* to IDLE */
	},
	[TETRA_AUTH_RESPONDED] = {
		[DEMAND]	= answer,
		[RESULT]	= judge_result,		/* to CONFIRMING or IDLE */
		[VERDICT]	= take_lone_verdict,	/* to IDLE */
	},
	[TETRA_AUTH_VERIFIED] = {
		[DEMAND]	= answer,		/* the mobile: to RESPONDED */
		[RESPONSE]	= repeat_result,
		[RESULT]	= take_last_verdict,	/* to IDLE */
		[VERDICT]	= take_last_verdict,	/* to IDLE */
	},
	[TETRA_AUTH_CONFIRMING] = {
		[DEMAND]	= answer,		/* a new one: to RESPONDED */
		[RESPONSE]	= repeat_last_result,
		[VERDICT]	= take_last_verdict,	/* to IDLE */
		[DELIVERY]	= take_last_verdict,	/* to IDLE */
	},
};
/* clang-format on */

static int dispatch(struct tetrasec_mm *mm, enum event event,
		    const struct tetra_auth_pdu *in)
{
	transition_fn *transition = transitions[mm->auth.phase][event];

	return transition ? transition(mm, in) : 0;
}

int tetra_auth_receive(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	return dispatch(mm, in->pdu.subtype, &in->pdu.auth);
}

int tetra_auth_verdict(struct tetrasec_mm *mm, bool accepted)
{
	const struct tetra_auth_pdu in = { .accepted = accepted };

	return dispatch(mm, VERDICT, &in);
}

int tetra_auth_delivered(struct tetrasec_mm *mm)
{
	const struct tetra_auth_pdu in = { .accepted = true };

	return dispatch(mm, DELIVERY, &in);
}
