// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Authentication in packet data: ETS 300 393-7 clause 4.2. One demand, response
 * and result prove one end. If the response says "mutual", three more follow in
 * the other direction, with the same RS. The draft has no timer; we use T354.
 */
#include "protocol/mm.h"

#define ID_BITS 4

enum message {
	DEMAND,
	RESPONSE,
	RESULT,
	NR_MESSAGES,
};

static const char *const layouts[2][NR_MESSAGES] = {
	{ "pdo-d-demand", "pdo-d-response", "pdo-d-result" },
	{ "pdo-u-demand", "pdo-u-response", "pdo-u-result" },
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

	return mm->options[TETRASEC_MM_MESSAGE_IDS] >> after * ID_BITS & 0xf;
}

static int send_message(struct tetrasec_mm *mm, enum message message,
			struct tetra_draft *draft)
{
	enum tetra_side side = tetra_our_side(mm);

	tetra_draft_number(draft, "message-id", id_of(mm, side, message));
	return tetra_mm_send_as(mm, layouts[side][message], 0, draft);
}

int tetra_pdo_authenticate(struct tetrasec_mm *mm)
{
	struct tetra_draft draft = { 0 };
	int err = need_ids(mm) ?: tetra_exchange_demand(mm, &draft);

	return err ?: send_message(mm, DEMAND, &draft);
}

/* Whether we are to challenge the peer, once it has accepted our response. */
static bool owes_challenge(const struct tetrasec_mm *mm)
{
	return !mm->auth.challenged && mm->options[TETRASEC_MM_MUTUAL];
}

static int send_response(struct tetrasec_mm *mm)
{
	struct tetra_draft draft = { 0 };
	u8 res[TETRASEC_RES_SIZE];
	int err = tetra_mm_response(mm, tetra_their_side(mm), res);

	if (err)
		return err;
	mm->auth.phase = TETRA_RESPONDED;
	tetra_draft_bytes(&draft, THEIRS(mm)->res, res, sizeof(res));
	tetra_exchange_put_seed(mm, &draft);
	tetra_draft_number(&draft, "mutual", owes_challenge(mm));
	return send_message(mm, RESPONSE, &draft);
}

static int send_result(struct tetrasec_mm *mm, bool accepted)
{
	struct tetra_draft draft = { 0 };

	tetra_draft_number(&draft, OURS(mm)->result, accepted);
	return send_message(mm, RESULT, &draft);
}

static int on_demand(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu)
{
	enum tetra_phase phase = mm->auth.phase;
	bool again = tetra_exchange_repeats(mm, pdu);
	int err = 0;

	/* There is no PDU to reject it with. */
	if (!tetra_mm_can_authenticate(mm))
		return tetra_exchange_fail(mm, TETRASEC_MM_REJECTED);
	if (tetra_exchange_reflects(mm, pdu))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	/* One that we have passed already, or that crosses the network's. */
	if (phase == TETRA_DEMANDED &&
	    ((again && mm->auth.proven) || !tetra_is_mobile(mm)))
		return 0;
	if (phase != TETRA_VERIFIED && !(phase == TETRA_RESPONDED && again))
		err = tetra_exchange_begin(mm);
	if (err)
		return err;
	tetra_exchange_take(mm, pdu);
	return send_response(mm);
}

static int on_response(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu)
{
	struct tetra_exchange *auth = &mm->auth;
	int right, err;

	if (auth->phase == TETRA_DEMANDED)
		tetra_exchange_take(mm, pdu);
	else if (auth->phase != TETRA_VERIFIED ||
		 !tetra_exchange_repeats(mm, pdu))
		return 0;
	right = tetra_exchange_verify(mm, pdu);
	if (right < 0 || (!right && auth->phase == TETRA_VERIFIED))
		return right;

	err = send_result(mm, right);
	if (err || auth->phase == TETRA_VERIFIED)
		return err;
	if (!right)
		return tetra_exchange_fail(mm, TETRASEC_MM_WRONG_RESPONSE);
	auth->phase = TETRA_VERIFIED;
	auth->proven |= OURS(mm)->proves;
	/*
	 * Even in the second half. A peer that is out of step would otherwise
	 * begin a new exchange here, as would we, and so on without end.
	 */
	return tetra_pdu_number(pdu, "mutual") ? 0 : tetra_exchange_succeed(mm);
}

int tetra_pdo_verdict(struct tetrasec_mm *mm, bool accepted)
{
	struct tetra_exchange *auth = &mm->auth;
	struct tetra_draft draft = { 0 };
	int err;

	if (auth->phase != TETRA_RESPONDED)
		return 0;
	if (!accepted)
		return tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	auth->proven |= THEIRS(mm)->proves;
	if (!owes_challenge(mm))
		return tetra_exchange_succeed(mm);

	err = tetra_exchange_challenge(mm);
	if (err)
		return err;
	if (!memcmp(auth->rand[0], auth->rand[1], TETRASEC_RAND_SIZE))
		return tetra_exchange_fail(mm, TETRASEC_MM_REFLECTED);
	auth->phase = TETRA_DEMANDED;
	tetra_exchange_put_challenge(mm, &draft);
	tetra_exchange_put_seed(mm, &draft);
	return send_message(mm, DEMAND, &draft);
}

int tetra_pdo_receive(struct tetrasec_mm *mm, const u8 *bits, size_t nr_bits)
{
	enum tetra_side sender = tetra_their_side(mm);
	enum message message = DEMAND;
	struct tetrasec_pdu pdu;
	int err = need_ids(mm);

	if (err)
		return err;
	/* Too few bits for an identifier are refused by any of the layouts. */
	while (nr_bits >= ID_BITS &&
	       id_of(mm, sender, message) != tetra_get_bits(bits, 0, ID_BITS))
		if (++message == NR_MESSAGES)
			return tetra_fail(mm->ctx, -ENOMSG,
					  "message %u is not handled here",
					  bits[0] >> (8 - ID_BITS));
	err = tetra_mm_decode(mm, &pdu, layouts[sender][message], bits,
			      nr_bits);
	if (err)
		return err;
	if (message == DEMAND)
		return on_demand(mm, &pdu);
	if (message == RESPONSE)
		return on_response(mm, &pdu);
	return tetra_pdo_verdict(mm,
				 tetra_pdu_number(&pdu, THEIRS(mm)->result));
}
