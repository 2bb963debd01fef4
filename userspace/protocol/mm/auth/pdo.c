// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Authentication in packet data: ETS 300 393-7 clause 4.2. One demand, response
 * and result prove one end. If the response says "mutual", three more follow in
 * the other direction, with the same RS. The draft has no timer; we use T354.
 */
#include "protocol/mm/auth/pdo.h"

#include "protocol/codec/layouts/pdo.h"
#include "protocol/mm/auth/exchange.h"
#include "protocol/mm/end/send.h"

enum message {
	DEMAND,
	RESPONSE,
	RESULT,
	NR_MESSAGES,
};

typedef int transition_fn(struct tetrasec_mm *mm,
			  const struct tetra_auth_pdu *in);

static const enum tetra_pdo_layout layouts[2][NR_MESSAGES] = {
	{ TETRA_PDO_D_DEMAND, TETRA_PDO_D_RESPONSE, TETRA_PDO_D_RESULT },
	{ TETRA_PDO_U_DEMAND, TETRA_PDO_U_RESPONSE, TETRA_PDO_U_RESULT },
};

static int need_ids(struct tetrasec_mm *mm)
{
	if (mm->options[TETRASEC_MM_MESSAGE_IDS] >= 0)
		return 0;
	return tetra_fail(
		mm->ctx, -EINVAL,
		"packet data has no standard message identifiers; set TETRASEC_MM_MESSAGE_IDS");
}

static u32 id_of(const struct tetrasec_mm *mm, enum tetra_side sender,
		 enum message message)
{
	unsigned int after =
		2 * NR_MESSAGES - 1 - sender * NR_MESSAGES - message;

	return mm->options[TETRASEC_MM_MESSAGE_IDS] >>
		       after * TETRA_PDO_ID_BITS &
	       0xf;
}

static int send(struct tetrasec_mm *mm, enum message message,
		struct tetra_auth_pdu *out)
{
	enum tetra_side side = tetra_our_side(mm);
	struct tetra_bits sent;
	int err;

	out->message_id = id_of(mm, side, message);
	tetra_exchange_put(mm, out);
	err = tetra_mm_encode(mm, &tetra_pdo_layouts[layouts[side][message]],
			      TETRA_OBJECT(out), &sent);
	if (!err)
		tetra_mm_send_bits(mm, &sent, 0);
	return err;
}

int tetra_pdo_start(struct tetrasec_mm *mm)
{
	struct tetra_auth_pdu out = { 0 };
	int err = need_ids(mm);

	if (!err)
		err = tetra_exchange_demand(mm, &out);
	if (err)
		return err;
	return send(mm, DEMAND, &out);
}

/* Whether we are to challenge the peer, once it has accepted our response. */
static bool owes_challenge(const struct tetrasec_mm *mm)
{
	return !mm->auth.challenged && mm->options[TETRASEC_MM_MUTUAL];
}

static int send_result(struct tetrasec_mm *mm, bool accepted)
{
	struct tetra_auth_pdu out = { .accepted = accepted };

	return send(mm, RESULT, &out);
}

static int respond(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	struct tetra_auth_pdu out = { .mutual = owes_challenge(mm) };
	int err;

	tetra_exchange_take(mm, in);
	err = tetra_exchange_respond(mm, out.res);
	if (err)
		return err;
	mm->auth.phase = TETRA_AUTH_RESPONDED;
	return send(mm, RESPONSE, &out);
}

static int begin(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	int err = tetra_exchange_begin(mm, false);

	if (err)
		return err;
	return respond(mm, in);
}

static int respond_again(struct tetrasec_mm *mm,
			 const struct tetra_auth_pdu *in)
{
	if (tetra_exchange_repeats(mm, in))
		return respond(mm, in);
	return begin(mm, in);
}

/* Ignores a demand that we have passed already, or that crosses the network's. */
static int cross(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	if (!tetra_is_mobile(mm) ||
	    (mm->auth.proven && tetra_exchange_repeats(mm, in)))
		return 0;
	return begin(mm, in);
}

static int judge(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	int failure, err;

	tetra_exchange_take(mm, in);
	failure = tetra_exchange_judge(mm, in, NULL, 0);
	if (failure < 0)
		return failure;
	err = send_result(mm, !failure);
	if (err)
		return err;
	if (failure)
		return tetra_exchange_fail(mm, failure);
	mm->auth.phase = TETRA_AUTH_VERIFIED;
	mm->auth.proven |= tetra_proves(tetra_our_side(mm));
	mm->auth.can_repeat = true;
	memcpy(mm->auth.res, in->res, sizeof(in->res));
	/*
	 * A response that says "mutual" makes us wait, even if we have been proven
	 * already. A peer that is out of step would otherwise begin a new exchange
	 * here, as would we, and so on without end.
	 */
	if (in->mutual)
		return 0;
	return tetra_exchange_succeed(mm);
}

/* Our result was lost, if the same response comes again. */
static int repeat_result(struct tetrasec_mm *mm,
			 const struct tetra_auth_pdu *in)
{
	if (!mm->auth.can_repeat || mm->now >= mm->auth.deadline ||
	    !tetra_exchange_repeats(mm, in) ||
	    !tetrasec_equal(in->res, mm->auth.res, sizeof(in->res)))
		return 0;
	return send_result(mm, true);
}

static int take_verdict(struct tetrasec_mm *mm, const struct tetra_auth_pdu *in)
{
	struct tetra_exchange *auth = &mm->auth;
	struct tetra_auth_pdu out = { 0 };
	int err;

	if (!in->accepted)
		return tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	auth->proven |= tetra_proves(tetra_their_side(mm));
	if (!owes_challenge(mm))
		return tetra_exchange_succeed(mm);

	err = tetra_exchange_challenge(mm);
	if (err)
		return err;
	if (!memcmp(auth->challenges.rand[0], auth->challenges.rand[1],
		    TETRASEC_RAND_SIZE))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	auth->phase = TETRA_AUTH_DEMANDED;
	return send(mm, DEMAND, &out);
}

/* What is not here is out of turn, and ignored. */
/* clang-format off */
static transition_fn *const transitions[TETRA_NR_AUTH_PHASES][NR_MESSAGES] = {
	[TETRA_AUTH_IDLE] = {
		[DEMAND]	= begin,		/* to RESPONDED */
		[RESPONSE]	= repeat_result,
	},
	[TETRA_AUTH_DEMANDED] = {
		[DEMAND]	= cross,		/* the mobile: to RESPONDED */
		[RESPONSE]	= judge,		/* to VERIFIED or IDLE */
	},
	[TETRA_AUTH_RESPONDED] = {
		[DEMAND]	= respond_again,
		[RESULT]	= take_verdict,		/* to DEMANDED or IDLE */
	},
	[TETRA_AUTH_VERIFIED] = {
		[DEMAND]	= respond,		/* to RESPONDED */
		[RESPONSE]	= repeat_result,
	},
};
/* clang-format on */

static int dispatch(struct tetrasec_mm *mm, enum message message,
		    const struct tetra_auth_pdu *in)
{
	transition_fn *transition = transitions[mm->auth.phase][message];

	/* There is no PDU to reject a demand with. */
	if (message == DEMAND &&
	    !tetra_session_can_answer(mm, tetra_their_side(mm)))
		return tetra_exchange_fail(mm, TETRASEC_MM_REJECTED);
	if (mm->auth.phase && tetra_exchange_reflects(mm, in))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	return transition ? transition(mm, in) : 0;
}

int tetra_pdo_verdict(struct tetrasec_mm *mm, bool accepted)
{
	const struct tetra_auth_pdu in = { .accepted = accepted };

	if (!accepted && mm->auth.phase)
		return tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	return dispatch(mm, RESULT, &in);
}

int tetra_pdo_receive(struct tetrasec_mm *mm, const u8 *bits, size_t nr_bits)
{
	enum tetra_side sender = tetra_their_side(mm);
	enum message message = DEMAND;
	struct tetra_auth_pdu in;
	int err = need_ids(mm);

	if (err)
		return err;
	/* Too few bits for an identifier are refused by any of the layouts. */
	if (nr_bits >= TETRA_PDO_ID_BITS) {
		u32 id = tetra_get_bits(bits, 0, TETRA_PDO_ID_BITS);

		while (id_of(mm, sender, message) != id)
			if (++message == NR_MESSAGES)
				return tetra_fail(
					mm->ctx, -ENOMSG,
					"message %u is not handled here", id);
	}
	err = tetra_mm_decode(mm, &tetra_pdo_layouts[layouts[sender][message]],
			      bits, nr_bits, TETRA_OBJECT(&in), NULL);
	if (err)
		return err;
	return dispatch(mm, message, &in);
}
