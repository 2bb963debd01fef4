// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sender of a call: its choice of security (5.2, 5.3), and of TVP (9.1). */
#include "protocol/dmo/call.h"
#include "protocol/dmo/keys.h"
#include "protocol/dmo/profiles.h"
#include "protocol/keystore/use.h"

static int need_profile(struct tetrasec_dmo_call *call,
			const struct tetrasec_dmo_profile **profile)
{
	struct tetrasec_dmo *dmo = call->cipher.dmo;

	*profile = tetra_dmo_find_profile(tetra_dmo_find_set(dmo, call->mni),
					  call->address);
	if (*profile)
		return 0;
	tetra_fail(dmo->ctx, -ECONNREFUSED,
		   "address %u in MNI %u has no security profile",
		   call->address, call->mni);
	return -ECONNREFUSED;
}

/*
 * 5.3.1: be understood by the master, but stay within the profile. Without its
 * key that means the lowest class allowed, unless the call is in DM-2-C, which
 * nothing lower may pre-empt.
 */
static struct tetrasec_dmo_security
choose_security(const struct tetrasec_dmo *dmo, u32 mni,
		const struct tetrasec_dmo_profile *profile,
		const struct tetrasec_dmo_security *heard)
{
	struct tetrasec_dmo_security chosen = {
		.security_class = profile->preferred,
		.ksg = profile->ksg,
		.sckn = tetra_use_kag(&dmo->store, mni, profile->sckn),
	};
	bool shared = heard && heard->security_class != TETRASEC_DM_1 &&
		      tetra_dmo_match_key(dmo, mni, profile, heard) ==
			      TETRASEC_DMO_MATCH;

	if (heard)
		chosen.security_class = profile->min_transmit;
	if (shared)
		chosen.sckn = heard->sckn;
	if (heard && heard->security_class > chosen.security_class &&
	    (shared || heard->security_class == TETRASEC_DM_2_C))
		chosen.security_class = heard->security_class;
	if (chosen.security_class == TETRASEC_DM_1)
		return (struct tetrasec_dmo_security){ TETRASEC_DM_1, 0, 0 };
	return chosen;
}

static int start(struct tetrasec_dmo_call *call,
		 const struct tetrasec_dmo_security *heard)
{
	struct tetrasec_dmo *dmo = call->cipher.dmo;
	const struct tetrasec_dmo_profile *profile;
	const struct tetrasec_key *key;
	int err;

	if (tetra_check_range(dmo->ctx, "address", call->address, 0,
			      TETRASEC_DMO_NO_ADDRESS) ||
	    (heard && tetra_dmo_check_security(dmo->ctx, heard)))
		return -EINVAL;
	err = need_profile(call, &profile);
	if (err)
		return err;
	call->security = choose_security(dmo, call->mni, profile, heard);
	if (call->security.security_class == TETRASEC_DM_1)
		return 0;

	err = tetra_dmo_need_key(dmo, call->mni, call->security.sckn, &key);
	if (err)
		return err;
	tetra_dmo_set_cipher_key(&call->cipher, key);
	tetra_dmo_keep_cipher_key(&call->cipher);
	err = tetra_dmo_load(&call->cipher, call->security.ksg);
	if (err)
		return err;
	return tetra_dmo_random_tvp(dmo, &call->clock.tvp);
}

int tetrasec_dmo_call_start(struct tetrasec_dmo *dmo,
			    const struct tetrasec_dmo_link *link, uint32_t mni,
			    uint32_t address,
			    const struct tetrasec_dmo_security *heard,
			    struct tetrasec_dmo_call **call)
{
	struct tetrasec_dmo_call *made;
	int err;

	made = tetra_dmo_call_new(dmo, link, &err);
	if (!made)
		return err;
	made->mni = mni;
	made->address = address;
	made->role = heard ? TETRA_DMO_RESPONDER : TETRA_DMO_MASTER;
	err = start(made, heard);
	if (err)
		tetrasec_dmo_call_free(made);
	else
		*call = made;
	return err;
}

/*
 * Books a block's share of the key stream of @slot, unless other bits have had
 * it. @sealed is the ciphertext, padded with zeros.
 */
static int claim(struct tetrasec_dmo_call *call, u64 slot, unsigned int block,
		 const u8 sealed[TETRASEC_DMO_MAX_BLOCK_SIZE])
{
	int64_t age = call->begun ? tetra_dmo_since(slot, call->used.slot) : 1;
	unsigned int allowed = 1 << block;
	struct tetrasec *ctx = call->cipher.dmo->ctx;
	u8 *before = call->used.bits[block];

	if (age < 0)
		return tetra_fail(
			ctx, -EALREADY,
			"a later slot has been sent, so this one's TVP may have been used");
	if (call->begun &&
	    tetra_dmo_since(slot, call->clock.origin) > TETRA_DMO_TVP_MASK)
		return tetra_fail(
			ctx, -EALREADY,
			"the call has been through every TVP; start another");

	if (block != TETRA_DMO_SYNC_BLOCK)
		allowed |= tetra_dmo_channels[block].shares;
	if (!age && (call->used.blocks & ~allowed ||
		     (call->used.blocks & 1 << block &&
		      memcmp(before, sealed, TETRASEC_DMO_MAX_BLOCK_SIZE))))
		return tetra_fail(
			ctx, -EALREADY,
			"this slot's TVP has been used for a different burst");

	if (age)
		call->used.blocks = 0;
	call->used.blocks |= 1 << block;
	call->used.slot = slot;
	memcpy(before, sealed, TETRASEC_DMO_MAX_BLOCK_SIZE);
	return 0;
}

static int check_sender(struct tetrasec_dmo_call *call)
{
	if (call->role == TETRA_DMO_RECEIVER)
		return tetra_fail(call->cipher.dmo->ctx, -EINVAL,
				  "this call was received; start one to send");
	return tetra_dmo_cipher_check_enabled(&call->cipher);
}

/* The profile that chose the class must be the one of those who are called. */
static int check_addresses(const struct tetrasec_dmo_call *call,
			   const struct tetra_dmo_header *header)
{
	struct tetrasec *ctx = call->cipher.dmo->ctx;
	u32 mni = tetra_dmo_mni_of(&call->link, header);

	if (mni != call->mni)
		return tetra_fail(ctx, -ECONNREFUSED,
				  "the PDU is for MNI %u, but the call for %u",
				  mni, call->mni);
	if (!(tetra_dmo_kinds[header->message] & DM_CALLS))
		return 0;
	if (call->role != TETRA_DMO_MASTER)
		return tetra_fail(
			ctx, -ECONNREFUSED,
			"only a master sends this; start a call as one");
	if (header->destination != call->address)
		return tetra_fail(
			ctx, -ECONNREFUSED,
			"the PDU is for address %u, but the call for %u",
			header->destination, call->address);
	return 0;
}

/* @clock is what this DMAC-SYNC would make of it, if it were the first. */
static int check_timing(const struct tetrasec_dmo_call *call,
			const struct tetra_dmo_header *header,
			const struct tetra_dmo_clock *clock)
{
	struct tetrasec *ctx = call->cipher.dmo->ctx;

	if (!tetra_dmo_same_frames(&call->clock, clock))
		return tetra_fail(
			ctx, -EINVAL,
			"SCH/S says slot %u of frame %u, which does not agree with the time",
			header->slot, header->frame);
	if (tetra_dmo_kinds[header->message] & DM_OPENS &&
	    (header->message != call->header.message ||
	     clock->last_repeat != call->clock.last_repeat))
		return tetra_fail(
			ctx, -EALREADY,
			"beyond its frame countdown this message needs a new TVP; start another call");
	return 0;
}

static int seal_sync(struct tetrasec_dmo_call *call, u64 slot,
		     const struct tetra_dmo_header *header,
		     struct tetrasec_dmo_sync *sync)
{
	u8 repeated[TETRASEC_DMO_MAX_BLOCK_SIZE] = { 0 };
	int err = tetrasec_dmo_encrypt_sync(&call->cipher, sync);

	if (err)
		return err;
	/* Repeats differ in their countdown, which is clear. */
	tetra_copy_bits(repeated, 0, sync->sch_h, 0, TETRASEC_DMO_SCH_H_BITS);
	tetra_put_bits(repeated, header->countdown_at, TETRA_DMO_COUNTDOWN_BITS,
		       0);
	return claim(call, slot, TETRA_DMO_SYNC_BLOCK, repeated);
}

static int refuse_clear(struct tetrasec *ctx)
{
	return tetra_fail(
		ctx, -ECONNREFUSED,
		"the gateway's trunked link is encrypted, so a call through it must be");
}

static int send_sync(struct tetrasec_dmo_call *call, u64 now,
		     struct tetrasec_dmo_sync *sync, unsigned int holding,
		     enum tetrasec_dmo_class security_class)
{
	struct tetrasec_dmo *dmo = call->cipher.dmo;
	struct tetrasec_dmo_sync clear = *sync, sealed;
	struct tetra_dmo_header header;
	struct tetra_dmo_clock clock;
	unsigned int kind;
	int err;

	err = tetra_dmo_read(dmo->ctx, sync, TETRA_DMO_SUMMARY, &header);
	if (!err)
		err = check_addresses(call, &header);
	if (err)
		return err;
	if (tetra_dmo_clear_at_gateway(dmo, &header, security_class))
		return refuse_clear(dmo->ctx);

	kind = tetra_dmo_kinds[header.message];
	header.security = call->security;
	header.security.security_class = security_class;
	header.tvp = call->clock.tvp;
	if (call->begun)
		header.tvp = tetra_dmo_tvp(&call->clock, now);
	err = tetra_dmo_set_clock(dmo->ctx, &clock, now, &header,
				  kind & holding, &call->link);
	if (!err && call->begun) {
		err = check_timing(call, &header, &clock);
		clock = call->clock;
	}
	if (err)
		return err;

	tetra_dmo_write_security(clear.sch_s, &header);
	sealed = clear;
	err = seal_sync(call, tetra_dmo_tvp_slot(&clock, now), &header,
			&sealed);
	if (err)
		return err;

	if (!call->begun || kind & DM_SYNCHRONIZES ||
	    (header.fragmented && !(kind & DM_ANSWERS))) {
		call->sync = clear;
		call->header = header;
	}
	call->clock = clock;
	call->begun = true;
	*sync = sealed;
	return 0;
}

int tetrasec_dmo_call_send_sync(struct tetrasec_dmo_call *call, uint64_t now,
				struct tetrasec_dmo_sync *sync, uint32_t flags)
{
	int err = check_sender(call);

	if (err)
		return err;
	if (tetra_check_range(call->cipher.dmo->ctx, "flags", flags, 0,
			      TETRASEC_DMO_CHANNEL_FREE))
		return -EINVAL;
	return send_sync(call, now, sync,
			 DM_HOLDS | (flags ? DM_HOLDS_IF_FREE : 0),
			 call->security.security_class);
}

static int check_open(struct tetrasec_dmo_call *call)
{
	int err = check_sender(call);

	if (err)
		return err;
	return tetra_dmo_check_begun(call);
}

static int no_answer(struct tetrasec *ctx)
{
	return tetra_fail(ctx, -EPROTO,
			  "this message is no answer to a request");
}

/* 5.3.1: an answer goes in the lower of its request's class and the call's. */
static int answer_class(struct tetrasec_dmo_call *call,
			enum tetrasec_dmo_class request,
			enum tetrasec_dmo_class *lower)
{
	const struct tetrasec_dmo_profile *profile;
	int err = need_profile(call, &profile);

	if (err)
		return err;
	*lower = call->security.security_class;
	if (request < *lower)
		*lower = request;
	if (*lower >= profile->min_transmit)
		return 0;
	return tetra_fail(
		call->cipher.dmo->ctx, -ECONNREFUSED,
		"an answer in %s would be below the profile's minimum, %s",
		tetra_dmo_class_name(*lower),
		tetra_dmo_class_name(profile->min_transmit));
}

int tetrasec_dmo_call_answer(struct tetrasec_dmo_call *call, uint64_t now,
			     const struct tetrasec_dmo_security *request,
			     struct tetrasec_dmo_sync *sync)
{
	struct tetrasec *ctx = call->cipher.dmo->ctx;
	struct tetra_dmo_header header;
	enum tetrasec_dmo_class lower;
	int err = check_open(call);

	if (!err)
		err = tetra_dmo_check_security(ctx, request);
	if (!err)
		err = tetra_dmo_read(ctx, sync, TETRA_DMO_SUMMARY, &header);
	if (err)
		return err;
	if (!(tetra_dmo_kinds[header.message] & DM_ANSWERS))
		return no_answer(ctx);
	err = answer_class(call, request->security_class, &lower);
	if (err)
		return err;
	return send_sync(call, now, sync, 0, lower);
}

/*
 * Writes the class of a DMAC-DATA. With no @request, an answer may state a lower
 * one itself; but not DM-1, which is what a block says if nobody has set it.
 */
static int set_class(struct tetrasec_dmo_call *call,
		     const struct tetrasec_dmo_security *request,
		     enum tetrasec_dmo_channel channel, u8 *bits)
{
	enum tetrasec_dmo_class chosen = call->security.security_class, lower;
	struct tetrasec *ctx = call->cipher.dmo->ctx;
	struct tetra_dmo_pdu pdu;
	bool answers;
	int err;

	if (!tetra_dmo_channels[channel].signalling)
		return request ? no_answer(ctx) : 0;
	err = tetra_dmo_decode_block(ctx, &call->sync, TETRA_DMO_DATA_STATE,
				     bits, tetra_dmo_channels[channel].nr_bits,
				     &pdu);
	if (err)
		return err;
	answers = tetra_dmo_answers(ctx, &call->sync, channel, bits);
	if (request && !answers)
		return no_answer(ctx);
	if (request)
		err = answer_class(call, request->security_class, &chosen);
	else if (answers && tetra_dmo_class_of(&pdu) != TETRASEC_DM_1 &&
		 !answer_class(call, tetra_dmo_class_of(&pdu), &lower))
		chosen = lower;
	if (err)
		return err;
	if (request &&
	    tetra_dmo_clear_at_gateway(call->cipher.dmo, &call->header, chosen))
		return refuse_clear(ctx);
	tetra_dmo_write_class(bits, &pdu, chosen);
	return 0;
}

static int send_block(struct tetrasec_dmo_call *call, u64 now,
		      const struct tetrasec_dmo_security *request,
		      enum tetrasec_dmo_channel channel, u8 *bits)
{
	u8 sealed[TETRASEC_DMO_MAX_BLOCK_SIZE] = { 0 };
	struct tetrasec *ctx = call->cipher.dmo->ctx;
	int err = check_open(call);
	size_t nr_bits;

	if (err)
		return err;
	if (tetra_dmo_check_channel(ctx, channel))
		return -EINVAL;

	nr_bits = tetra_dmo_channels[channel].nr_bits;
	tetra_copy_bits(sealed, 0, bits, 0, nr_bits);
	err = set_class(call, request, channel, sealed);
	if (!err)
		err = tetra_dmo_crypt_block(&call->cipher, &call->sync,
					    call->header,
					    tetra_dmo_tvp(&call->clock, now),
					    channel, sealed);
	if (!err)
		err = claim(call, tetra_dmo_tvp_slot(&call->clock, now),
			    channel, sealed);
	if (!err)
		tetra_copy_bits(bits, 0, sealed, 0, nr_bits);
	return err;
}

int tetrasec_dmo_call_send(struct tetrasec_dmo_call *call, uint64_t now,
			   enum tetrasec_dmo_channel channel, uint8_t *bits)
{
	return send_block(call, now, NULL, channel, bits);
}

int tetrasec_dmo_call_answer_block(struct tetrasec_dmo_call *call, uint64_t now,
				   const struct tetrasec_dmo_security *request,
				   enum tetrasec_dmo_channel channel,
				   uint8_t *bits)
{
	if (tetra_dmo_check_security(call->cipher.dmo->ctx, request))
		return -EINVAL;
	return send_block(call, now, request, channel, bits);
}
