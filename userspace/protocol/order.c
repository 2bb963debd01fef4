// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Enable and disable: EN 300 392-7 clause 5. The network sends its intent with
 * a challenge, and confirms it after the authentication. Only then does the
 * mobile change its state. An intent with no challenge stands alone.
 */
#include "protocol/otar.h"

#define BOTH_TARGETS (TETRASEC_MM_EQUIPMENT | TETRASEC_MM_SUBSCRIPTION)
#define DESTROY_ALL (2 * TETRASEC_MM_DESTROY_FALLBACK_SCK - 1)

static void report(struct tetrasec_mm *mm, enum tetrasec_mm_status status)
{
	tetra_mm_report(mm, TETRASEC_MM_STATUS, NULL, 0)->code = status;
}

static void put_identities(const struct tetrasec_mm *mm,
			   struct tetra_draft *draft, u32 targets)
{
	if (targets & TETRASEC_MM_EQUIPMENT)
		tetra_draft_number(draft, "tei", mm->options[TETRASEC_MM_TEI]);
	if (targets & TETRASEC_MM_SUBSCRIPTION) {
		tetra_draft_number(draft, "mni", mm->options[TETRASEC_MM_MNI]);
		tetra_draft_number(draft, "ssi", mm->options[TETRASEC_MM_SSI]);
	}
}

/* The network */

static int send_order(struct tetrasec_mm *mm, struct tetra_draft *draft,
		      bool confirm)
{
	const struct tetra_order *order = &mm->order;
	bool enable = order->state == TETRASEC_MM_ENABLED;

	tetra_draft_number(draft, "confirm", confirm);
	if (!enable)
		tetra_draft_number(draft, "permanent",
				   order->state ==
					   TETRASEC_MM_PERMANENTLY_DISABLED);
	tetra_draft_number(draft, "equipment",
			   !!(order->targets & TETRASEC_MM_EQUIPMENT));
	tetra_draft_number(draft, "subscription",
			   !!(order->targets & TETRASEC_MM_SUBSCRIPTION));
	put_identities(mm, draft, order->targets);
	return tetra_mm_send(mm, enable ? "enable" : "disable", draft);
}

static int check_order(struct tetrasec_mm *mm, u32 targets,
		       enum tetrasec_mm_state state)
{
	const int64_t *options = mm->options;
	int err =
		tetra_check_range(mm->ctx, "targets", targets, 1, BOTH_TARGETS);

	if (err)
		return err;
	if (targets & TETRASEC_MM_EQUIPMENT && options[TETRASEC_MM_TEI] < 0)
		return tetra_fail(mm->ctx, -EINVAL,
				  "the equipment needs TETRASEC_MM_TEI");
	if (targets & TETRASEC_MM_SUBSCRIPTION &&
	    (options[TETRASEC_MM_MNI] < 0 || options[TETRASEC_MM_SSI] < 0))
		return tetra_fail(
			mm->ctx, -EINVAL,
			"the subscription needs TETRASEC_MM_MNI and TETRASEC_MM_SSI");
	return tetra_check_range(mm->ctx, "state", state, TETRASEC_MM_ENABLED,
				 TETRASEC_MM_PERMANENTLY_DISABLED);
}

int tetrasec_mm_order(struct tetrasec_mm *mm, uint64_t now, uint32_t targets,
		      enum tetrasec_mm_state state)
{
	bool challenge = !mm->options[TETRASEC_MM_UNPROVEN_ORDERS];
	struct tetra_draft draft = { 0 };
	int err = tetra_mm_enter(mm, now,
				 TETRA_NEEDS_NETWORK | TETRA_NEEDS_TRUNKED);

	err = err ?: check_order(mm, targets, state);
	if (!err && challenge)
		err = tetra_exchange_demand(mm, &draft);
	err = err ?: tetra_order_give_up(mm);
	if (err)
		return tetra_mm_leave(mm, err);
	mm->registering = false;
	mm->order = (struct tetra_order){ targets, state, challenge,
					  now + TETRA_T355_MS };
	return tetra_mm_leave(mm, send_order(mm, &draft, false));
}

int tetra_on_status(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	enum tetrasec_mm_status status = tetra_pdu_number(&in->pdu, "result");
	bool authenticating = mm->order.authenticating;
	int err;

	/* What has not been confirmed cannot have been obeyed. */
	if (!mm->order.targets ||
	    (authenticating && status == TETRASEC_MM_OBEYED))
		return 0;
	mm->order = (struct tetra_order){ 0 };
	err = authenticating ? tetra_exchange_abandon(mm) : 0;
	mm->options[TETRASEC_MM_EQUIPMENT_STATE] =
		tetra_pdu_number(&in->pdu, "equipment-state");
	mm->options[TETRASEC_MM_SUBSCRIPTION_STATE] =
		tetra_pdu_number(&in->pdu, "subscription-state");
	report(mm, status);
	return err;
}

/* The mobile */

/* Names those of @targets that the network has shown that it knows. */
static int send_status(struct tetrasec_mm *mm, u32 targets,
		       enum tetrasec_mm_status status)
{
	struct tetra_draft draft = { 0 };
	int err;

	tetra_draft_number(&draft, "equipment-state",
			   mm->options[TETRASEC_MM_EQUIPMENT_STATE]);
	tetra_draft_number(&draft, "subscription-state",
			   mm->options[TETRASEC_MM_SUBSCRIPTION_STATE]);
	tetra_draft_number(&draft, "result", status);
	put_identities(mm, &draft, targets);
	err = tetra_mm_send(mm, "disable-status", &draft);
	report(mm, status);
	return err;
}

/* Tables 5.1 and 5.2. */
static void destroy_keys(struct tetrasec_mm *mm, enum tetrasec_mm_state state)
{
	int64_t class = mm->options[TETRASEC_MM_CLASS];
	u32 which = tetra_store_shared(mm);

	if (class < 3)
		which |= TETRASEC_MM_DESTROY_DCK | TETRASEC_MM_DESTROY_CCK;
	if (class == 1)
		which = DESTROY_ALL & ~TETRASEC_MM_DESTROY_K;
	if (state == TETRASEC_MM_PERMANENTLY_DISABLED) {
		which = DESTROY_ALL;
		tetra_exchange_clear(mm);
		tetra_mm_forget_secrets(mm);
	}
	mm->nr_delayed = 0;
	tetra_store_destroy(mm, which);
}

static int obey(struct tetrasec_mm *mm, const struct tetra_order *order)
{
	int err;

	if (order->targets & TETRASEC_MM_EQUIPMENT)
		mm->options[TETRASEC_MM_EQUIPMENT_STATE] = order->state;
	if (order->targets & TETRASEC_MM_SUBSCRIPTION)
		mm->options[TETRASEC_MM_SUBSCRIPTION_STATE] = order->state;
	mm->order = (struct tetra_order){ 0 };
	err = send_status(mm, order->targets, TETRASEC_MM_OBEYED);
	if (order->state != TETRASEC_MM_ENABLED)
		destroy_keys(mm, order->state);
	return err;
}

static struct tetra_order read_order(const struct tetrasec_pdu *pdu)
{
	struct tetra_order order = { 0 };

	if (tetra_pdu_number(pdu, "equipment"))
		order.targets |= TETRASEC_MM_EQUIPMENT;
	if (tetra_pdu_number(pdu, "subscription"))
		order.targets |= TETRASEC_MM_SUBSCRIPTION;
	if (tetra_pdu_last(pdu, "permanent"))
		order.state = tetra_pdu_number(pdu, "permanent") ?
				      TETRASEC_MM_PERMANENTLY_DISABLED :
				      TETRASEC_MM_TEMPORARILY_DISABLED;
	return order;
}

static bool differs(const struct tetrasec_mm *mm,
		    const struct tetrasec_pdu *pdu, const char *name,
		    enum tetrasec_mm_option option)
{
	const struct tetrasec_pdu_field *field = tetra_pdu_last(pdu, name);

	return field && (int64_t)field->number != mm->options[option];
}

/* Clause 5.4.6. The two mismatches together are the third. */
static enum tetrasec_mm_status check_address(const struct tetrasec_mm *mm,
					     const struct tetrasec_pdu *pdu,
					     const struct tetra_order *order)
{
	enum tetrasec_mm_status status = TETRASEC_MM_OBEYED;

	if (mm->visiting && order->state == TETRASEC_MM_PERMANENTLY_DISABLED)
		return order->targets & TETRASEC_MM_EQUIPMENT ?
			       TETRASEC_MM_BOTH_MISMATCH :
			       TETRASEC_MM_ADDRESS_MISMATCH;
	if (!order->targets || differs(mm, pdu, "mni", TETRASEC_MM_MNI) ||
	    differs(mm, pdu, "ssi", TETRASEC_MM_SSI))
		status |= TETRASEC_MM_ADDRESS_MISMATCH;
	if (differs(mm, pdu, "tei", TETRASEC_MM_TEI))
		status |= TETRASEC_MM_TEI_MISMATCH;
	return status;
}

static enum tetrasec_mm_status check_security(const struct tetrasec_mm *mm,
					      const struct tetra_input *in,
					      const struct tetra_order *order)
{
	bool challenged = tetra_pdu_last(&in->pdu, "rand1");
	bool clear = mm->options[TETRASEC_MM_CLASS] > 1 &&
		     !(in->flags & TETRASEC_MM_ENCRYPTED);
	/* Figure 5.9: nothing is permanent without authentication. */
	bool unproven = !challenged && !tetra_pdu_number(&in->pdu, "confirm") &&
			(!mm->options[TETRASEC_MM_UNPROVEN_ORDERS] ||
			 order->state == TETRASEC_MM_PERMANENTLY_DISABLED);

	if (unproven)
		return clear ? TETRASEC_MM_NEEDS_BOTH :
			       TETRASEC_MM_NEEDS_AUTHENTICATION;
	if (clear)
		return TETRASEC_MM_NEEDS_ENCRYPTION;
	if (challenged && !tetra_mm_can_authenticate(mm))
		return TETRASEC_MM_CANNOT_AUTHENTICATE;
	return TETRASEC_MM_OBEYED;
}

static bool is_running(const struct tetrasec_mm *mm,
		       const struct tetra_order *order)
{
	return mm->order.targets && mm->order.targets == order->targets &&
	       mm->order.state == order->state;
}

/*
 * An order never joins an authentication that it did not begin. Otherwise one
 * could be hung on a true network's demand by copying the challenge.
 */
static int on_intent(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu,
		     struct tetra_order *order)
{
	unsigned int flags = 0;
	int err;

	if (!is_running(mm, order) || !mm->order.authenticating)
		flags |= TETRA_ANSWER_AFRESH;
	if (!mm->options[TETRASEC_MM_UNPROVEN_ORDERS])
		flags |= TETRA_ANSWER_MUTUAL;
	mm->order = (struct tetra_order){ 0 };
	err = tetra_auth_answer(mm, pdu, flags);
	if (err || mm->auth.phase != TETRA_RESPONDED)
		return err;
	order->authenticating = true;
	order->deadline = mm->auth.deadline - TETRA_T354_MS + TETRA_T355_MS;
	mm->order = *order;
	return 0;
}

int tetra_on_order(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_order order = read_order(&in->pdu);
	bool confirm = tetra_pdu_number(&in->pdu, "confirm");
	enum tetrasec_mm_status status;

	if (confirm && (!is_running(mm, &order) || mm->order.authenticating))
		return 0;
	status = check_address(mm, &in->pdu, &order);
	if (status)
		order.targets = 0;
	status = status ?: check_security(mm, in, &order);
	if (status && confirm)
		mm->order = (struct tetra_order){ 0 };
	if (status)
		return send_status(mm, order.targets, status);
	if (!confirm && tetra_pdu_last(&in->pdu, "rand1"))
		return on_intent(mm, &in->pdu, &order);
	return obey(mm, &order);
}

/* Either end */

/* Clause 5.4.6a. */
int tetra_order_give_up(struct tetrasec_mm *mm)
{
	u32 targets = mm->order.targets;

	if (!targets)
		return 0;
	mm->order = (struct tetra_order){ 0 };
	if (tetra_is_mobile(mm))
		return send_status(mm, targets,
				   TETRASEC_MM_NEEDS_AUTHENTICATION);
	report(mm, TETRASEC_MM_NO_STATUS);
	return 0;
}

int tetra_order_resume(struct tetrasec_mm *mm, enum tetrasec_mm_failure why,
		       u32 proven)
{
	struct tetra_draft draft = { 0 };

	if (!mm->order.authenticating)
		return 0;
	mm->order.authenticating = false;
	if (!tetra_is_mobile(mm))
		return why ? tetra_order_give_up(mm) :
			     send_order(mm, &draft, true);

	if (!why && (proven & TETRASEC_MM_PROVEN_NETWORK ||
		     mm->options[TETRASEC_MM_UNPROVEN_ORDERS]))
		return 0;
	/* Clause 5.4.6: after a result of failure, nothing more is sent. */
	if (why == TETRASEC_MM_WRONG_RESPONSE || why == TETRASEC_MM_DENIED ||
	    why == TETRASEC_MM_REFLECTED)
		mm->order = (struct tetra_order){ 0 };
	return tetra_order_give_up(mm);
}
