// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* EN 300 392-7 clause 4.4.2, and TS 100 392-2 clause 16.4. */
#include "protocol/mm/location/mobile.h"

#include "protocol/mm/auth/trunked.h"
#include "protocol/mm/location/content.h"
#include "protocol/mm/location/elements.h"

enum event {
	ACCEPT,
	REJECT,
	COMMAND,
	/* An authentication has begun, or has failed. */
	CHALLENGE,
	FAILURE,
	/* T351 or T354 has expired. */
	EXPIRY,
	NR_EVENTS,
};

/* @in is NULL for the events that are no PDU. */
typedef int transition_fn(struct tetrasec_mm *mm, const struct tetra_input *in);

static void finish(struct tetrasec_mm *mm, bool keep_dck)
{
	tetra_store_end_trial(&mm->store, keep_dck);
	mm->registration.phase = TETRA_REGISTRATION_IDLE;
	mm->standing.on_trial = false;
}

/*
 * A caller with its own PDUs need not tell us of an outcome that followed no
 * challenge. Its registration then lapses after T354, with no event.
 */
static void begin(struct tetrasec_mm *mm, bool whole, u32 ask)
{
	struct tetra_registration *registration = &mm->registration;

	finish(mm, !registration->whole);
	registration->phase = TETRA_REGISTRATION_DEMANDED;
	registration->whole = whole;
	registration->ask = ask;
	registration->exchange = mm->auth.serial - !!mm->auth.phase;
	registration->deadline =
		mm->now + (whole ? TETRA_T351_MS : TETRA_T354_MS);
	mm->standing.on_trial = true;
	mm->requests = (struct tetra_requests){ 0 };
}

int tetra_register(struct tetrasec_mm *mm, u32 ask)
{
	struct tetra_bits element;
	int err = tetra_elements_ask(mm, ask, &element);

	if (err)
		return err;
	begin(mm, false, ask);
	TETRA_REPORT(mm, SEND_ELEMENT,
		     .code = TETRASEC_MM_AUTHENTICATION_UPLINK,
		     .bits = element.bits, .nr_bits = element.nr_bits);
	return 0;
}

static int send_demand(struct tetrasec_mm *mm, struct tetra_mm_pdu *pdu,
		       u32 ask)
{
	struct tetra_registration *registration = &mm->registration;
	struct tetra_location_pdu *demand = &pdu->location;
	struct tetra_bits element, sent;
	int err;

	/* The caller's values are checked before an authentication is begun. */
	err = tetra_mm_encode_pdu(mm, TETRA_U_LOCATION_DEMAND, pdu, &sent);
	if (!err && ask)
		err = tetra_elements_ask(mm, ask, &element);
	if (!err && ask) {
		demand->elements[TETRASEC_MM_AUTHENTICATION_UPLINK] =
			tetra_span_of(&element);
		err = tetra_mm_encode_pdu(mm, TETRA_U_LOCATION_DEMAND, pdu,
					  &sent);
		demand->elements[TETRASEC_MM_AUTHENTICATION_UPLINK] =
			(struct tetra_span){ 0 };
	}
	if (err)
		return err;
	begin(mm, true, ask);
	registration->ciphering = demand->ciphering;
	if (demand->has_class_of_ms) {
		registration->has_class_of_ms = true;
		registration->class_of_ms = demand->class_of_ms;
	}
	tetra_mm_send_bits(mm, &sent, 0);
	return 0;
}

int tetra_register_whole(struct tetrasec_mm *mm,
			 const struct tetrasec_mm_registration *demand, u32 ask)
{
	struct tetra_mm_pdu pdu;
	int err =
		tetra_content_write(mm, TETRA_U_LOCATION_DEMAND, demand, &pdu);

	if (err)
		return err;
	return send_demand(mm, &pdu, ask);
}

/* TS 100 392-2 clauses 16.4.1.1 and 16.11.2.1. */
static void fail(struct tetrasec_mm *mm, u32 cause,
		 const struct tetrasec_mm_registration *content)
{
	struct tetra_registration *registration = &mm->registration;
	u32 flags = 0;

	finish(mm, false);
	if (!registration->whole)
		return;
	if (cause == TETRASEC_MM_CAUSE_AUTHENTICATION) {
		flags = TETRASEC_MM_LEAVE_AREA;
		if (registration->rejections < mm->options[TETRASEC_MM_N351])
			registration->rejections++;
		if (registration->rejections >= mm->options[TETRASEC_MM_N351])
			flags |= TETRASEC_MM_LEAVE_NETWORK;
	}
	TETRA_REPORT(mm, NOT_REGISTERED, .code = cause, .flags = flags,
		     .registration = content);
}

static int start_t354(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	mm->registration.phase = TETRA_REGISTRATION_CHALLENGED;
	mm->registration.exchange = mm->auth.serial;
	mm->registration.deadline = mm->now + TETRA_T354_MS;
	return 0;
}

static int take_failure(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	if (mm->auth.failure == TETRASEC_MM_TIMED_OUT)
		fail(mm, TETRASEC_MM_CAUSE_NO_ANSWER, NULL);
	else
		fail(mm, TETRASEC_MM_CAUSE_AUTHENTICATION, NULL);
	return 0;
}

static int give_up(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	fail(mm, TETRASEC_MM_CAUSE_NO_ANSWER, NULL);
	return 0;
}

/* Clause 4.4.2.3: the earlier state comes back, even after our last result. */
static int time_out(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	tetra_exchange_fail(mm, TETRASEC_MM_TIMED_OUT);
	return give_up(mm, in);
}

/* Fills in @element if the acceptance has it, and otherwise takes R1 as true. */
static int find_element(struct tetrasec_mm *mm, const struct tetra_input *in,
			enum tetrasec_mm_element id,
			struct tetra_security_element *element)
{
	const struct tetra_span *span = &in->pdu.location.elements[id];
	struct tetra_bits bits;

	*element = (struct tetra_security_element){ .accepted = true };
	if (!span->nr_bits)
		return 0;
	tetra_span_copy(span, &bits);
	return tetra_element_decode(mm, id, bits.bits, bits.nr_bits, element);
}

static int report_acceptance(struct tetrasec_mm *mm,
			     const struct tetra_input *in)
{
	struct tetrasec_mm_registration content;
	int err = tetra_content_read(mm, in, &content);

	if (!err)
		err = tetra_content_note_groups(mm, &content);
	TETRA_REPORT(mm, REGISTERED, .registration = &content);
	return err;
}

/* The verdict comes first, since a CCK is sealed under the new DCK. */
static int take_accept(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_security_element authentication, security;
	bool running = mm->auth.phase, accepted;
	int err;

	err = find_element(mm, in, TETRASEC_MM_AUTHENTICATION_DOWNLINK,
			   &authentication);
	if (!err)
		err = find_element(mm, in, TETRASEC_MM_SECURITY_DOWNLINK,
				   &security);
	if (err)
		return err;
	accepted = authentication.accepted && security.accepted;
	err = tetra_auth_verdict(mm, accepted);
	if (err)
		return err;
	if (!accepted || (running && mm->auth.failure)) {
		fail(mm, TETRASEC_MM_CAUSE_AUTHENTICATION, NULL);
		return 0;
	}

	finish(mm, true);
	mm->registration.rejections = 0;
	tetra_ciphering_adopt(mm, &mm->registration.ciphering);
	err = report_acceptance(mm, in);
	if (!err)
		err = tetra_element_take_keys(mm, &authentication);
	if (err)
		return err;
	tetra_element_take_requests(mm, TETRASEC_MM_AUTHENTICATION_DOWNLINK,
				    &authentication);
	tetra_element_take_requests(mm, TETRASEC_MM_SECURITY_DOWNLINK,
				    &security);
	return 0;
}

static int take_reject(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetrasec_mm_registration content;
	int err;

	if (in->pdu.location.cause == TETRASEC_MM_CAUSE_AUTHENTICATION &&
	    mm->auth.phase)
		tetra_exchange_fail(mm, TETRASEC_MM_DENIED);
	tetra_exchange_abandon(mm);
	err = tetra_content_read(mm, in, &content);
	fail(mm, in->pdu.location.cause, &content);
	return err;
}

/*
 * TS 100 392-2 clause 16.4.3. Anyone can send a command, so the mobile offers its
 * own ciphering again, and asks for as much proof as it last did.
 */
static int take_command(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetra_registration *last = &mm->registration;
	struct tetrasec_mm_registration content;
	struct tetra_mm_pdu pdu = { 0 };
	struct tetra_location_pdu *demand = &pdu.location;
	int err = tetra_content_read(mm, in, &content);

	TETRA_REPORT(mm, COMMANDED, .registration = &content);
	if (err)
		return err;
	demand->type = TETRASEC_MM_UPDATE_ON_DEMAND;
	if (tetra_mm_state(mm) != TETRASEC_MM_ENABLED)
		demand->type = TETRASEC_MM_UPDATE_DISABLED;
	demand->ciphering = tetra_ciphering_of(mm, 0);
	demand->ciphering.tm_sck_otar = last->ciphering.tm_sck_otar;
	demand->ciphering.dm_sck_otar = last->ciphering.dm_sck_otar;
	demand->ciphering.gck_otar = last->ciphering.gck_otar;
	demand->ciphering.informs = last->ciphering.informs;
	demand->has_class_of_ms = last->has_class_of_ms;
	demand->class_of_ms = last->class_of_ms;
	demand->has_ssi = mm->options[TETRASEC_MM_SSI] >= 0;
	demand->ssi = mm->options[TETRASEC_MM_SSI];
	pdu.has_mni = mm->options[TETRASEC_MM_MNI] >= 0;
	pdu.mni = mm->options[TETRASEC_MM_MNI];
	return send_demand(mm, &pdu, last->ask);
}

/* What is not here is out of turn, and ignored. */
/* clang-format off */
static transition_fn *const transitions[TETRA_NR_REGISTRATION_PHASES][NR_EVENTS] = {
	[TETRA_REGISTRATION_IDLE] = {
		[COMMAND]	= take_command,		/* to DEMANDED */
	},
	[TETRA_REGISTRATION_DEMANDED] = {
		[ACCEPT]	= take_accept,		/* to IDLE */
		[REJECT]	= take_reject,		/* to IDLE */
		[COMMAND]	= take_command,
		[CHALLENGE]	= start_t354,		/* to CHALLENGED */
		[EXPIRY]	= give_up,		/* to IDLE */
	},
	[TETRA_REGISTRATION_CHALLENGED] = {
		[ACCEPT]	= take_accept,		/* to IDLE */
		[REJECT]	= take_reject,		/* to IDLE */
		[CHALLENGE]	= start_t354,
		[FAILURE]	= take_failure,		/* to IDLE */
		[EXPIRY]	= time_out,		/* to IDLE */
	},
};
/* clang-format on */

static int dispatch(struct tetrasec_mm *mm, enum event event,
		    const struct tetra_input *in)
{
	transition_fn *transition = transitions[mm->registration.phase][event];

	return transition ? transition(mm, in) : 0;
}

int tetra_register_receive(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	int64_t home = mm->options[TETRASEC_MM_MNI];

	/* One with another MNI is for a mobile of another network with our SSI. */
	if (in->pdu.has_mni && home >= 0 && in->pdu.mni != home)
		return 0;
	if (in->id == TETRA_D_LOCATION_COMMAND)
		return dispatch(mm, COMMAND, in);
	if (!mm->registration.whole)
		return 0;
	return dispatch(mm, in->id == TETRA_D_LOCATION_ACCEPT ? ACCEPT : REJECT,
			in);
}

int tetra_register_on_outcome(struct tetrasec_mm *mm, bool accepted)
{
	int err = tetra_auth_verdict(mm, accepted);

	if (!err && !mm->registration.whole)
		finish(mm, true);
	return err;
}

int tetra_register_on_element(struct tetrasec_mm *mm,
			      enum tetrasec_mm_element element, const u8 *bits,
			      size_t nr_bits)
{
	bool unasked = !mm->registration.phase && !mm->auth.phase;
	struct tetra_security_element in;
	int err = tetra_element_decode(mm, element, bits, nr_bits, &in);

	if (!err)
		err = tetra_register_on_outcome(mm, in.accepted);
	/* An element has no flags, so one out of turn counts as one in clear. */
	if (!err && !(unasked && mm->options[TETRASEC_MM_ENCRYPTED_KEYS]))
		err = tetra_element_take_keys(mm, &in);
	if (!err)
		tetra_element_take_requests(mm, element, &in);
	return err;
}

void tetra_register_advance(struct tetrasec_mm *mm)
{
	const struct tetra_registration *registration = &mm->registration;
	enum tetrasec_mm_failure failure = mm->auth.failure;

	/* An order's authentication is no part of a registration. */
	if (registration->phase && !registration->whole &&
	    mm->order.phase == TETRA_ORDER_AUTHENTICATING)
		finish(mm, true);
	if (registration->exchange != mm->auth.serial)
		dispatch(mm, CHALLENGE, NULL);
	if (failure && failure != TETRASEC_MM_ABANDONED)
		dispatch(mm, FAILURE, NULL);
	if (mm->now >= registration->deadline)
		dispatch(mm, EXPIRY, NULL);
}

void tetra_register_cancel(struct tetrasec_mm *mm)
{
	if (mm->registration.phase && mm->registration.whole)
		give_up(mm, NULL);
	finish(mm, true);
}

u64 tetra_register_deadline(const struct tetrasec_mm *mm)
{
	const struct tetra_registration *registration = &mm->registration;

	if (registration->phase == TETRA_REGISTRATION_CHALLENGED ||
	    (registration->phase && registration->whole))
		return registration->deadline;
	return TETRASEC_MM_NEVER;
}
