// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * EN 300 392-7 clauses 4.4.2 and 6.6.2.1. A caller with its own PDUs may never
 * say how a registration ended. So the states here serve it only if it reports
 * deliveries; otherwise its new DCK is firm at once.
 */
#include "protocol/mm/location/network.h"

#include "protocol/mm/auth/trunked.h"
#include "protocol/mm/location/content.h"
#include "protocol/mm/location/elements.h"

#define UPDATE_MIGRATING 1
#define ACCEPT_MIGRATION 5

enum event {
	/* An authentication has begun, or has failed. */
	CHALLENGE,
	FAILURE,
	/* Layer 2 has delivered the acceptance. */
	DELIVERY,
	/* The timer of the phase has expired. */
	EXPIRY,
	NR_EVENTS,
};

typedef int transition_fn(struct tetrasec_mm *mm);

static void finish(struct tetrasec_mm *mm, bool keep_dck)
{
	tetra_store_end_trial(&mm->store, keep_dck);
	mm->registration.phase = TETRA_REGISTRATION_IDLE;
	mm->standing.on_trial = false;
	mm->standing.verdict_waits = false;
}

static int succeed(struct tetrasec_mm *mm)
{
	finish(mm, true);
	if (!mm->registration.whole)
		return 0;
	tetra_ciphering_adopt(mm, &mm->registration.ciphering);
	TETRA_REPORT(mm, REGISTERED);
	return 0;
}

/* Without this, a late copy could begin a registration that the mobile lacks. */
static int linger(struct tetrasec_mm *mm)
{
	succeed(mm);
	mm->registration.phase = TETRA_REGISTRATION_DELIVERED;
	mm->registration.deadline = mm->now + TETRA_T351_MS;
	return 0;
}

static int forget(struct tetrasec_mm *mm)
{
	mm->registration.phase = TETRA_REGISTRATION_IDLE;
	return 0;
}

static bool is_running(const struct tetrasec_mm *mm)
{
	return mm->registration.phase &&
	       mm->registration.phase != TETRA_REGISTRATION_DELIVERED;
}

static void fail(struct tetrasec_mm *mm, u32 cause)
{
	finish(mm, false);
	if (mm->registration.whole)
		TETRA_REPORT(mm, NOT_REGISTERED, .code = cause);
}

static int give_up(struct tetrasec_mm *mm)
{
	if (mm->store.dck != TETRA_DCK_FIRM)
		tetra_exchange_fail(mm, TETRASEC_MM_TIMED_OUT);
	fail(mm, TETRASEC_MM_CAUSE_NO_ANSWER);
	return 0;
}

static int send_reject(struct tetrasec_mm *mm, u32 type, u32 cause)
{
	struct tetra_mm_pdu pdu = { .location = { .type = type,
						  .cause = cause } };

	if (cause >= TETRASEC_MM_CAUSE_NO_KSG &&
	    cause <= TETRASEC_MM_CAUSE_CIPHERING_REQUIRED)
		pdu.location.ciphering = tetra_ciphering_of(mm, 0);
	return tetra_mm_send(mm, TETRA_D_LOCATION_REJECT, &pdu);
}

static int reject(struct tetrasec_mm *mm, u32 cause)
{
	int err = send_reject(mm, mm->registration.type, cause);

	if (err)
		return err;
	tetra_exchange_abandon(mm);
	fail(mm, cause);
	return 0;
}

static int start_t354(struct tetrasec_mm *mm)
{
	mm->registration.phase = TETRA_REGISTRATION_CHALLENGED;
	mm->registration.exchange = mm->auth.serial;
	mm->registration.deadline = mm->now + TETRA_T354_MS;
	return 0;
}

static int take_failure(struct tetrasec_mm *mm)
{
	if (mm->registration.whole && mm->auth.failure != TETRASEC_MM_TIMED_OUT)
		return reject(mm, TETRASEC_MM_CAUSE_AUTHENTICATION);
	fail(mm, TETRASEC_MM_CAUSE_NO_ANSWER);
	return 0;
}

/* A demand begins again from any phase, unless it is a copy. */
/* clang-format off */
static transition_fn *const transitions[TETRA_NR_REGISTRATION_PHASES][NR_EVENTS] = {
	[TETRA_REGISTRATION_DEMANDED] = {
		[CHALLENGE]	= start_t354,		/* to CHALLENGED */
		[EXPIRY]	= give_up,		/* to IDLE */
	},
	[TETRA_REGISTRATION_CHALLENGED] = {
		[CHALLENGE]	= start_t354,
		[FAILURE]	= take_failure,		/* to IDLE */
		[EXPIRY]	= give_up,		/* to IDLE */
	},
	[TETRA_REGISTRATION_CONFIRMING] = {
		[DELIVERY]	= linger,		/* to DELIVERED */
		[EXPIRY]	= give_up,		/* to IDLE */
	},
	[TETRA_REGISTRATION_DELIVERED] = {
		[EXPIRY]	= forget,		/* to IDLE */
	},
};
/* clang-format on */

static int dispatch(struct tetrasec_mm *mm, enum event event)
{
	transition_fn *transition = transitions[mm->registration.phase][event];

	return transition ? transition(mm) : 0;
}

static void begin(struct tetrasec_mm *mm, bool whole)
{
	finish(mm, false);
	mm->standing.verdict_waits = true;
	mm->standing.denied = false;
	if (!whole && !mm->options[TETRASEC_MM_AWAIT_ACK])
		return;
	mm->standing.on_trial = true;
	mm->registration = (struct tetra_registration){
		.phase = TETRA_REGISTRATION_DEMANDED,
		.whole = whole,
		.deadline = mm->now + TETRA_T354_MS,
		.exchange = mm->auth.serial - !!mm->auth.phase,
	};
}

static int take_challenge(struct tetrasec_mm *mm,
			  const struct tetra_security_element *in)
{
	if (!in->challenge.has_rand)
		return 0;
	return tetra_auth_answer(mm, &in->challenge, 0);
}

static bool is_late(const struct tetrasec_mm *mm,
		    const struct tetra_security_element *in)
{
	return in->challenge.has_rand && tetra_auth_is_late(mm, &in->challenge);
}

int tetra_admit_on_element(struct tetrasec_mm *mm,
			   enum tetrasec_mm_element element, const u8 *bits,
			   size_t nr_bits)
{
	struct tetra_security_element in;
	int err = tetra_element_decode(mm, element, bits, nr_bits, &in);

	if (err || is_late(mm, &in))
		return err;
	/* With no challenge in it, a copy cannot be told from a new one. */
	if (in.challenge.has_rand || mm->store.dck == TETRA_DCK_FIRM)
		begin(mm, false);
	err = take_challenge(mm, &in);
	if (!err && tetra_element_asks(&in))
		TETRA_REPORT(mm, ASKED, .flags = tetra_element_asks(&in));
	return err;
}

/* FNV-1a. A collision only costs the mobile one more try. */
static u32 digest_of(const struct tetra_input *in)
{
	u32 digest = 0x811c9dc5;
	size_t i;

	for (i = 0; i < in->nr_bits; i++)
		digest = (digest ^ tetra_get_bit(in->bits, i)) * 0x01000193;
	return digest;
}

int tetra_admit_on_demand(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetra_location_pdu *demand = &in->pdu.location;
	const struct tetra_span *span =
		&demand->elements[TETRASEC_MM_AUTHENTICATION_UPLINK];
	u32 cause = tetra_ciphering_objection(mm, &demand->ciphering);
	struct tetra_registration *registration = &mm->registration;
	struct tetra_security_element element = { 0 };
	struct tetrasec_mm_registration content;
	struct tetra_bits bits;
	int err = 0;

	tetra_span_copy(span, &bits);
	if (bits.nr_bits)
		err = tetra_element_decode(mm,
					   TETRASEC_MM_AUTHENTICATION_UPLINK,
					   bits.bits, bits.nr_bits, &element);
	if (err || is_late(mm, &element))
		return err;
	if (registration->phase && registration->digest == digest_of(in))
		return mm->auth.phase ? take_challenge(mm, &element) : 0;

	/* That refuses only this offer, and leaves all else as it was. */
	if (cause) {
		TETRA_REPORT(mm, NOT_REGISTERED, .code = cause);
		return send_reject(mm, demand->type, cause);
	}
	begin(mm, true);
	registration->type = demand->type;
	registration->ciphering = demand->ciphering;
	registration->digest = digest_of(in);
	err = tetra_content_read(mm, in, &content);
	TETRA_REPORT(mm, REGISTERING, .flags = tetra_element_asks(&element),
		     .registration = &content);
	if (err)
		return err;
	return take_challenge(mm, &element);
}

/* The acceptance has gone out with @ticket, or with none. */
static int await_delivery(struct tetrasec_mm *mm, u32 ticket)
{
	mm->standing.denied = false;
	mm->standing.verdict_waits = false;
	if (!ticket)
		return succeed(mm);
	mm->registration.phase = TETRA_REGISTRATION_CONFIRMING;
	mm->registration.ticket = ticket;
	return 0;
}

static int check_open(struct tetrasec_mm *mm)
{
	if (mm->registration.whole &&
	    (mm->registration.phase == TETRA_REGISTRATION_DEMANDED ||
	     mm->registration.phase == TETRA_REGISTRATION_CHALLENGED))
		return 0;
	return tetra_fail(mm->ctx, -ENOTCONN,
			  "no registration is waiting for an answer");
}

int tetra_admit(struct tetrasec_mm *mm, u32 ask,
		const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	struct tetra_admission elements;
	int err = tetra_elements_admit(mm, ask, keys, nr_keys, &elements);
	u32 ticket = 0;

	if (err)
		return err;
	if (!is_running(mm))
		mm->registration.whole = false;
	if (mm->store.dck != TETRA_DCK_FIRM)
		ticket = tetra_mm_ticket(mm);
	TETRA_REPORT(mm, SEND_ELEMENT,
		     .code = TETRASEC_MM_AUTHENTICATION_DOWNLINK,
		     .bits = elements.authentication.bits,
		     .nr_bits = elements.authentication.nr_bits,
		     .ticket = ticket);
	if (elements.security.nr_bits)
		TETRA_REPORT(mm, SEND_ELEMENT,
			     .code = TETRASEC_MM_SECURITY_DOWNLINK,
			     .bits = elements.security.bits,
			     .nr_bits = elements.security.nr_bits);
	return await_delivery(mm, ticket);
}

static int encode_accept(struct tetrasec_mm *mm,
			 const struct tetrasec_mm_registration *accept,
			 const struct tetra_admission *elements,
			 struct tetra_bits *sent)
{
	struct tetra_bits groups;
	struct tetra_mm_pdu pdu;
	struct tetra_span *spans = pdu.location.elements;
	int err =
		tetra_content_write(mm, TETRA_D_LOCATION_ACCEPT, accept, &pdu);

	if (!err)
		err = tetra_content_write_groups(mm, accept, &groups);
	if (err)
		return err;
	spans[TETRASEC_MM_AUTHENTICATION_DOWNLINK] =
		tetra_span_of(&elements->authentication);
	spans[TETRASEC_MM_SECURITY_DOWNLINK] =
		tetra_span_of(&elements->security);
	spans[TETRA_GROUP_SECURITY_ID] = tetra_span_of(&groups);
	return tetra_mm_encode_pdu(mm, TETRA_D_LOCATION_ACCEPT, &pdu, sent);
}

int tetra_admit_whole(struct tetrasec_mm *mm,
		      const struct tetrasec_mm_registration *accept, u32 ask,
		      const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	const struct tetra_registration *registration = &mm->registration;
	struct tetrasec_mm_registration plain = { .size = sizeof(plain),
						  .type = registration->type };
	struct tetra_admission elements;
	struct tetra_bits sent;
	u32 ticket;
	int err = check_open(mm);

	if (err)
		return err;
	if (ask & TETRA_SECURITY_ASKS && !registration->ciphering.informs)
		return tetra_fail(
			mm->ctx, -EOPNOTSUPP,
			"this mobile has not said that it can be asked for more than its TEI");
	/* Table 16.68 has one value for both kinds of migration. */
	if (plain.type == UPDATE_MIGRATING)
		plain.type = ACCEPT_MIGRATION;
	if (!accept)
		accept = &plain;
	err = tetra_elements_admit(mm, ask, keys, nr_keys, &elements);
	if (err)
		return err;
	if (registration->phase == TETRA_REGISTRATION_DEMANDED && !nr_keys &&
	    (!ask || elements.security.nr_bits))
		elements.authentication.nr_bits = 0;
	err = encode_accept(mm, accept, &elements, &sent);
	if (!err)
		err = tetra_content_note_groups(mm, accept);
	if (err)
		return err;
	ticket = tetra_mm_ticket(mm);
	tetra_mm_send_bits(mm, &sent, ticket);
	return await_delivery(mm, ticket);
}

int tetra_admit_reject(struct tetrasec_mm *mm, u32 cause)
{
	int err = check_open(mm);

	if (err)
		return err;
	return reject(mm, cause);
}

int tetra_admit_command(struct tetrasec_mm *mm,
			const struct tetrasec_mm_registration *command)
{
	const struct tetrasec_mm_registration plain = { .size = sizeof(plain) };
	struct tetra_mm_pdu pdu;
	int err;

	if (!command)
		command = &plain;
	err = tetra_content_write(mm, TETRA_D_LOCATION_COMMAND, command, &pdu);
	if (err)
		return err;
	return tetra_mm_send(mm, TETRA_D_LOCATION_COMMAND, &pdu);
}

int tetra_admit_delivered(struct tetrasec_mm *mm, u32 ticket)
{
	if (ticket != mm->registration.ticket)
		return 0;
	return dispatch(mm, DELIVERY);
}

int tetra_admit_advance(struct tetrasec_mm *mm)
{
	enum tetrasec_mm_failure failure = mm->auth.failure;
	int err = 0;

	if (mm->registration.exchange != mm->auth.serial)
		err = dispatch(mm, CHALLENGE);
	if (!err && failure && failure != TETRASEC_MM_ABANDONED)
		err = dispatch(mm, FAILURE);
	if (!err && mm->now >= mm->registration.deadline)
		err = dispatch(mm, EXPIRY);
	return err;
}

void tetra_admit_cancel(struct tetrasec_mm *mm)
{
	if (is_running(mm))
		fail(mm, TETRASEC_MM_CAUSE_NO_ANSWER);
	mm->standing.verdict_waits = false;
	mm->standing.denied = false;
}

u64 tetra_admit_deadline(const struct tetrasec_mm *mm)
{
	return is_running(mm) ? mm->registration.deadline : TETRASEC_MM_NEVER;
}
