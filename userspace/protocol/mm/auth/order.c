// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * EN 300 392-7 clause 5, figures 5.3 to 5.9. The network sends its intent with a
 * challenge, and confirms it after the authentication. Only then does the mobile
 * change its state. An intent with no challenge stands alone.
 */
#include "protocol/mm/auth/order.h"

#include "protocol/mm/auth/trunked.h"
#include "protocol/mm/end/destroy.h"
#include "protocol/mm/end/send.h"

#define BOTH_TARGETS (TETRASEC_MM_EQUIPMENT | TETRASEC_MM_SUBSCRIPTION)

enum event {
	INTENT,
	CONFIRMATION,
	STATUS,
	AUTHENTICATED,
	NOT_AUTHENTICATED,
	/* T355 has expired, or the caller has cancelled. */
	EXPIRY,
	NR_EVENTS,
};

/* @in is NULL for the events that are no PDU. */
typedef int transition_fn(struct tetrasec_mm *mm, const struct tetra_input *in);

static int forget(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	mm->order = (struct tetra_order){ 0 };
	return 0;
}

static void put_identities(const struct tetrasec_mm *mm,
			   struct tetra_order_pdu *out, u32 targets)
{
	out->equipment = targets & TETRASEC_MM_EQUIPMENT;
	out->has_tei = out->equipment;
	out->tei = mm->options[TETRASEC_MM_TEI];
	out->subscription = targets & TETRASEC_MM_SUBSCRIPTION;
	out->has_mni = out->subscription;
	out->has_ssi = out->subscription;
	out->mni = mm->options[TETRASEC_MM_MNI];
	out->ssi = mm->options[TETRASEC_MM_SSI];
}

static bool differs(const struct tetrasec_mm *mm,
		    enum tetrasec_mm_option option, bool present, int64_t value)
{
	/* A network need know only the identities that it gives orders to. */
	if (!tetra_is_mobile(mm) && mm->options[option] < 0)
		return false;
	return present && value != mm->options[option];
}

/* Clause 5.4.6. The two mismatches together make TETRASEC_MM_BOTH_MISMATCH. */
static enum tetrasec_mm_status
check_identities(const struct tetrasec_mm *mm, const struct tetra_order_pdu *in)
{
	enum tetrasec_mm_status status = TETRASEC_MM_OBEYED;

	if (differs(mm, TETRASEC_MM_MNI, in->has_mni, in->mni) ||
	    differs(mm, TETRASEC_MM_SSI, in->has_ssi, in->ssi))
		status |= TETRASEC_MM_ADDRESS_MISMATCH;
	if (differs(mm, TETRASEC_MM_TEI, in->has_tei, in->tei))
		status |= TETRASEC_MM_TEI_MISMATCH;
	return status;
}

/* The network */

static int send_order(struct tetrasec_mm *mm, struct tetra_mm_pdu *pdu)
{
	const struct tetra_order *order = &mm->order;

	pdu->order.permanent = order->state == TETRASEC_MM_PERMANENTLY_DISABLED;
	put_identities(mm, &pdu->order, order->targets);
	if (order->state == TETRASEC_MM_ENABLED)
		return tetra_mm_send(mm, TETRA_D_ENABLE, pdu);
	return tetra_mm_send(mm, TETRA_D_DISABLE, pdu);
}

static int confirm(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_mm_pdu pdu = { .order.confirm = true };

	mm->order.phase = TETRA_ORDER_WAITING;
	return send_order(mm, &pdu);
}

static int report_silence(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	TETRA_REPORT(mm, STATUS, .code = TETRASEC_MM_NO_STATUS);
	return forget(mm, in);
}

/* A status may be a late copy of an earlier order's. */
static bool shows_obedience(const struct tetrasec_mm *mm,
			    const struct tetra_order_pdu *status)
{
	const struct tetra_order *order = &mm->order;

	if (order->phase != TETRA_ORDER_WAITING || check_identities(mm, status))
		return false;
	if (order->targets & TETRASEC_MM_EQUIPMENT &&
	    status->equipment_state != order->state)
		return false;
	return !(order->targets & TETRASEC_MM_SUBSCRIPTION) ||
	       status->subscription_state == order->state;
}

static int take_status(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetra_order_pdu *status = &in->pdu.order;

	if (status->result == TETRASEC_MM_OBEYED &&
	    !shows_obedience(mm, status))
		return 0;
	if (mm->order.phase == TETRA_ORDER_AUTHENTICATING)
		tetra_exchange_abandon(mm);
	mm->options[TETRASEC_MM_EQUIPMENT_STATE] = status->equipment_state;
	mm->options[TETRASEC_MM_SUBSCRIPTION_STATE] =
		status->subscription_state;
	TETRA_REPORT(mm, STATUS, .code = status->result);
	return forget(mm, in);
}

/* The mobile */

/* Names those of @targets that the network has shown that it knows. */
static int send_status(struct tetrasec_mm *mm, u32 targets,
		       enum tetrasec_mm_status status)
{
	struct tetra_mm_pdu pdu = { .order.result = status };

	pdu.order.equipment_state = mm->options[TETRASEC_MM_EQUIPMENT_STATE];
	pdu.order.subscription_state =
		mm->options[TETRASEC_MM_SUBSCRIPTION_STATE];
	put_identities(mm, &pdu.order, targets);
	return tetra_mm_send(mm, TETRA_U_DISABLE_STATUS, &pdu);
}

static int conclude(struct tetrasec_mm *mm, u32 targets,
		    enum tetrasec_mm_status status)
{
	int err = send_status(mm, targets, status);

	TETRA_REPORT(mm, STATUS, .code = status);
	return err;
}

/* Tables 5.1 and 5.2, and clause 5.4.2.2. */
static void destroy_keys(struct tetrasec_mm *mm, enum tetrasec_mm_state state)
{
	u32 which = tetra_mm_shared_keys(mm) |
		    TETRASEC_MM_DESTROY_OTHER_NETWORKS;
	int64_t class = mm->options[TETRASEC_MM_CLASS];

	if (class < 3)
		which |= TETRASEC_MM_DESTROY_DCK | TETRASEC_MM_DESTROY_CCK;
	if (class == 1)
		which = TETRA_DESTROY_ALL & ~TETRASEC_MM_DESTROY_K;
	if (state == TETRASEC_MM_PERMANENTLY_DISABLED) {
		which = TETRA_DESTROY_ALL;
		tetra_exchange_clear(mm);
		tetra_session_forget(mm);
	}
	tetra_mm_drop_delayed(mm);
	tetra_mm_destroy(mm, which);
}

static int obey(struct tetrasec_mm *mm, struct tetra_order order)
{
	int err;

	if (order.targets & TETRASEC_MM_EQUIPMENT)
		mm->options[TETRASEC_MM_EQUIPMENT_STATE] = order.state;
	if (order.targets & TETRASEC_MM_SUBSCRIPTION)
		mm->options[TETRASEC_MM_SUBSCRIPTION_STATE] = order.state;
	order.phase = TETRA_ORDER_OBEYED;
	order.deadline = mm->now + TETRA_T355_MS;
	mm->order = order;
	err = conclude(mm, order.targets, TETRASEC_MM_OBEYED);
	if (order.state != TETRASEC_MM_ENABLED)
		destroy_keys(mm, order.state);
	return err;
}

static struct tetra_order read_order(const struct tetra_input *in)
{
	const struct tetra_order_pdu *pdu = &in->pdu.order;
	struct tetra_order order = { 0 };

	if (pdu->equipment)
		order.targets |= TETRASEC_MM_EQUIPMENT;
	if (pdu->subscription)
		order.targets |= TETRASEC_MM_SUBSCRIPTION;
	if (pdu->permanent)
		order.state = TETRASEC_MM_PERMANENTLY_DISABLED;
	else if (in->id == TETRA_D_DISABLE)
		order.state = TETRASEC_MM_TEMPORARILY_DISABLED;
	return order;
}

static enum tetrasec_mm_status check_address(const struct tetrasec_mm *mm,
					     const struct tetra_order_pdu *in)
{
	/* A visited network may not disable for good. */
	if (tetra_is_visiting(mm) && in->permanent && in->equipment)
		return TETRASEC_MM_BOTH_MISMATCH;
	if (tetra_is_visiting(mm) && in->permanent)
		return TETRASEC_MM_ADDRESS_MISMATCH;
	if (!in->equipment && !in->subscription)
		return TETRASEC_MM_ADDRESS_MISMATCH;
	return check_identities(mm, in);
}

static enum tetrasec_mm_status check_security(const struct tetrasec_mm *mm,
					      const struct tetra_input *in)
{
	const struct tetra_order_pdu *pdu = &in->pdu.order;
	bool clear = tetra_came_in_clear(mm, in);
	/* Figure 5.9: nothing is permanent without authentication. */
	bool unproven =
		!pdu->challenged && !pdu->confirm &&
		(pdu->permanent || !mm->options[TETRASEC_MM_UNPROVEN_ORDERS]);

	if (unproven && clear)
		return TETRASEC_MM_NEEDS_BOTH;
	if (unproven)
		return TETRASEC_MM_NEEDS_AUTHENTICATION;
	if (clear)
		return TETRASEC_MM_NEEDS_ENCRYPTION;
	if (pdu->challenged &&
	    !tetra_session_can_answer(mm, TETRA_NETWORK_SIDE))
		return TETRASEC_MM_CANNOT_AUTHENTICATE;
	return TETRASEC_MM_OBEYED;
}

static bool is_sound(const struct tetrasec_mm *mm, const struct tetra_input *in)
{
	return !check_address(mm, &in->pdu.order) && !check_security(mm, in);
}

/* A mismatch never gives an identity away. */
static int refuse(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	enum tetrasec_mm_status mismatch = check_address(mm, &in->pdu.order);

	if (mismatch)
		return conclude(mm, 0, mismatch);
	return conclude(mm, read_order(in).targets, check_security(mm, in));
}

static bool is_same_order(const struct tetrasec_mm *mm,
			  const struct tetra_input *in)
{
	struct tetra_order order = read_order(in);

	return order.targets == mm->order.targets &&
	       order.state == mm->order.state;
}

/*
 * An order never joins an authentication that it did not begin. Otherwise one
 * could be hung on a true network's demand by copying the challenge.
 */
static int take_intent(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetra_auth_pdu *challenge = &in->pdu.order.challenge;
	struct tetra_order order = read_order(in);
	unsigned int flags = 0;
	int err;

	if (!is_sound(mm, in))
		return refuse(mm, in);
	if (!in->pdu.order.challenged)
		return obey(mm, order);

	if (mm->order.phase != TETRA_ORDER_AUTHENTICATING ||
	    !is_same_order(mm, in))
		flags |= TETRA_ANSWER_AFRESH;
	else if (tetra_auth_is_late(mm, challenge))
		return 0;
	if (!mm->options[TETRASEC_MM_UNPROVEN_ORDERS])
		flags |= TETRA_ANSWER_MUTUAL;
	forget(mm, in);
	err = tetra_auth_answer(mm, challenge, flags);
	if (err || mm->auth.phase != TETRA_AUTH_RESPONDED)
		return err;
	order.phase = TETRA_ORDER_AUTHENTICATING;
	order.exchange = mm->auth.serial;
	order.deadline = mm->auth.deadline - TETRA_T354_MS + TETRA_T355_MS;
	mm->order = order;
	return 0;
}

static int take_confirmation(struct tetrasec_mm *mm,
			     const struct tetra_input *in)
{
	if (!is_same_order(mm, in))
		return 0;
	if (is_sound(mm, in))
		return obey(mm, mm->order);
	forget(mm, in);
	return refuse(mm, in);
}

/* Our status was lost, if the same confirmation comes again. */
static int repeat_status(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	if (!is_same_order(mm, in) || !is_sound(mm, in))
		return 0;
	return send_status(mm, mm->order.targets, TETRASEC_MM_OBEYED);
}

/* Clause 5.4.6a. */
static int ask_for_proof(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	u32 targets = mm->order.targets;

	forget(mm, in);
	return conclude(mm, targets, TETRASEC_MM_NEEDS_AUTHENTICATION);
}

static int await_confirmation(struct tetrasec_mm *mm,
			      const struct tetra_input *in)
{
	if (!(mm->auth.proven & TETRASEC_MM_PROVEN_NETWORK) &&
	    !mm->options[TETRASEC_MM_UNPROVEN_ORDERS])
		return ask_for_proof(mm, in);
	mm->order.phase = TETRA_ORDER_WAITING;
	return 0;
}

/* The confirmation shows that our last result got through, as layer 2 would. */
static int take_early_confirmation(struct tetrasec_mm *mm,
				   const struct tetra_input *in)
{
	int err;

	if (mm->auth.phase != TETRA_AUTH_CONFIRMING || !is_same_order(mm, in) ||
	    !is_sound(mm, in))
		return 0;
	err = tetra_auth_delivered(mm);
	if (err)
		return err;
	return obey(mm, mm->order);
}

/* Clause 5.4.6: after a result of failure, nothing more is sent. */
static int drop_unproven(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	enum tetrasec_mm_failure why = mm->auth.failure;

	if (why == TETRASEC_MM_WRONG_RESPONSE || why == TETRASEC_MM_DENIED ||
	    why == TETRASEC_MM_REFLECTED)
		return forget(mm, in);
	return ask_for_proof(mm, in);
}

/* What is not in these is out of turn, and ignored. */
/* clang-format off */
static transition_fn *const at_network[TETRA_NR_ORDER_PHASES][NR_EVENTS] = {
	[TETRA_ORDER_AUTHENTICATING] = {
		[STATUS]		= take_status,		/* a refusal: to IDLE */
		[AUTHENTICATED]		= confirm,		/* to WAITING */
		[NOT_AUTHENTICATED]	= report_silence,	/* to IDLE */
		[EXPIRY]		= report_silence,	/* to IDLE */
	},
	[TETRA_ORDER_WAITING] = {
		[STATUS]		= take_status,		/* to IDLE */
		[EXPIRY]		= report_silence,	/* to IDLE */
	},
};

static transition_fn *const at_mobile[TETRA_NR_ORDER_PHASES][NR_EVENTS] = {
	[TETRA_ORDER_IDLE] = {
		[INTENT]		= take_intent,		/* to AUTHENTICATING */
	},
	[TETRA_ORDER_AUTHENTICATING] = {
		[INTENT]		= take_intent,
		[CONFIRMATION]		= take_early_confirmation,
		[AUTHENTICATED]		= await_confirmation,	/* to WAITING */
		[NOT_AUTHENTICATED]	= drop_unproven,	/* to IDLE */
		[EXPIRY]		= ask_for_proof,	/* to IDLE */
	},
	[TETRA_ORDER_WAITING] = {
		[INTENT]		= take_intent,		/* to AUTHENTICATING */
		[CONFIRMATION]		= take_confirmation,	/* to OBEYED */
		[EXPIRY]		= ask_for_proof,	/* to IDLE */
	},
	[TETRA_ORDER_OBEYED] = {
		[INTENT]		= take_intent,		/* to AUTHENTICATING */
		[CONFIRMATION]		= repeat_status,
		[EXPIRY]		= forget,		/* to IDLE */
	},
};
/* clang-format on */

static int dispatch(struct tetrasec_mm *mm, enum event event,
		    const struct tetra_input *in)
{
	transition_fn *transition = at_network[mm->order.phase][event];

	if (tetra_is_mobile(mm))
		transition = at_mobile[mm->order.phase][event];
	return transition ? transition(mm, in) : 0;
}

static int check_order(struct tetrasec_mm *mm, u32 targets,
		       enum tetrasec_mm_state state)
{
	const int64_t *options = mm->options;

	if (tetra_check_range(mm->ctx, "targets", targets, 1, BOTH_TARGETS))
		return -EINVAL;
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

int tetra_order_start(struct tetrasec_mm *mm, u32 targets,
		      enum tetrasec_mm_state state)
{
	bool challenge = !mm->options[TETRASEC_MM_UNPROVEN_ORDERS];
	struct tetra_mm_pdu pdu = { .order.challenged = challenge };
	int err = check_order(mm, targets, state);

	if (!err && challenge)
		err = tetra_exchange_demand(mm, &pdu.order.challenge);
	if (!err)
		err = tetra_order_cancel(mm);
	if (err)
		return err;
	mm->standing.verdict_waits = false;
	mm->order = (struct tetra_order){
		.phase = challenge ? TETRA_ORDER_AUTHENTICATING :
				     TETRA_ORDER_WAITING,
		.targets = targets,
		.exchange = mm->auth.serial,
		.state = state,
		.deadline = mm->now + TETRA_T355_MS,
	};
	return send_order(mm, &pdu);
}

int tetra_order_receive(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	if (in->id == TETRA_U_DISABLE_STATUS)
		return dispatch(mm, STATUS, in);
	return dispatch(mm, in->pdu.order.confirm ? CONFIRMATION : INTENT, in);
}

int tetra_order_advance(struct tetrasec_mm *mm)
{
	const struct tetra_exchange *auth = &mm->auth;
	bool ours = auth->serial == mm->order.exchange;
	int err = 0;

	if (!ours || (!auth->phase && auth->failure))
		err = dispatch(mm, NOT_AUTHENTICATED, NULL);
	else if (!auth->phase)
		err = dispatch(mm, AUTHENTICATED, NULL);
	if (!err && mm->now >= mm->order.deadline)
		err = dispatch(mm, EXPIRY, NULL);
	return err;
}

int tetra_order_cancel(struct tetrasec_mm *mm)
{
	return dispatch(mm, EXPIRY, NULL);
}

bool tetra_order_lingers(const struct tetrasec_mm *mm)
{
	return mm->order.phase == TETRA_ORDER_OBEYED;
}

u64 tetra_order_deadline(const struct tetrasec_mm *mm)
{
	if (!mm->order.phase || tetra_order_lingers(mm))
		return TETRASEC_MM_NEVER;
	return mm->order.deadline;
}
