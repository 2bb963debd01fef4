// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The receivers of a call: what they accept (5.2, 5.3), and its TVP (9.2, 9.5). */
#include "protocol/dmo/call.h"
#include "protocol/dmo/keys.h"
#include "protocol/dmo/profiles.h"

/* clang-format off */
static const char *const reasons[] = {
	[TETRASEC_DMO_NO_PROFILE]	= "its destination has no security profile",
	[TETRASEC_DMO_CLASS_TOO_LOW]	= "its class is below the minimum",
	[TETRASEC_DMO_WRONG_KSG]	= "its generator is not the profile's",
	[TETRASEC_DMO_WRONG_SCKN]	= "its key is not valid for the destination",
	[TETRASEC_DMO_NO_KEY]		= "no SCK set has a key that opens it",
	[TETRASEC_DMO_CHANGED]		= "its master changed the security in mid-transaction",
	[TETRASEC_DMO_CLEAR_AT_GATEWAY]	= "it is clear, and the gateway's trunked link is not",
};
/* clang-format on */

/*
 * One DMAC-SYNC on its way to a verdict. @call takes the PDU and what it says,
 * whether or not it is to outlive this. @readable means that its addresses and
 * message are known, and @continues that it is from the master of @ongoing.
 */
struct hearing {
	struct tetrasec_dmo *dmo;
	const struct tetrasec_dmo_sync *heard;
	u64 now;
	struct tetrasec_dmo_call *call, *ongoing;
	bool readable, continues;
	enum tetrasec_dmo_action action;
	enum tetrasec_dmo_reason reason;
};

static int decrypt(struct hearing *h, const struct tetrasec_key *key)
{
	h->call->sync = *h->heard;
	tetra_dmo_set_cipher_key(&h->call->cipher, key);
	return tetrasec_dmo_decrypt_sync(&h->call->cipher, &h->call->sync);
}

/* A generator runs only if a profile names it, whatever SCH/S asks for. */
static int try_set(struct hearing *h, const struct tetra_dmo_set *set)
{
	struct tetrasec_dmo_call *call = h->call;
	const struct tetrasec_key *key =
		tetra_dmo_find_key(h->dmo, set->mni, call->security.sckn);
	struct tetra_dmo_header header;
	int err;

	if (!tetra_dmo_uses_ksg(set, call->security.ksg)) {
		if (set->nr_entries && h->reason == TETRASEC_DMO_NO_PROFILE)
			h->reason = TETRASEC_DMO_WRONG_KSG;
		return 0;
	}
	h->reason = TETRASEC_DMO_NO_KEY;
	if (!key || !tetra_key_fits_ksg(key, call->security.ksg))
		return 0;

	err = decrypt(h, key);
	if (!err &&
	    !tetra_dmo_read(h->dmo->ctx, &call->sync, TETRA_DMO_SUMMARY,
			    &header) &&
	    tetra_dmo_mni_of(&call->link, &header) == set->mni) {
		call->header = header;
		h->readable = true;
	}
	return err;
}

/*
 * From DM-2-B up the destination is encrypted, so the key must be used before
 * the profile can be found. DM-2-C hides the MNI too: the right set is the one
 * whose key gives its own MNI. One set's broken key must not hide another's.
 */
static int read_addresses(struct hearing *h)
{
	struct tetra_dmo_header *header = &h->call->header;
	struct tetrasec *ctx = h->dmo->ctx;
	char cause[TETRASEC_TEXT_SIZE];
	const struct tetra_dmo_set *set;
	int err, failure = 0;
	bool hidden;

	err = tetra_dmo_read(ctx, h->heard, TETRA_DMO_SYNC, header);
	if (err)
		return err;
	h->call->security = header->security;
	h->call->sync = *h->heard;
	if (header->security.security_class < TETRASEC_DM_2_B) {
		h->readable = true;
		return tetra_dmo_read(ctx, h->heard, TETRA_DMO_SUMMARY, header);
	}

	hidden = header->security.security_class == TETRASEC_DM_2_C;
	header->destination = TETRASEC_DMO_NO_ADDRESS;
	if (hidden)
		header->source = TETRASEC_DMO_NO_ADDRESS;
	for (set = h->dmo->sets; set && !h->readable; set = set->next) {
		if (!hidden &&
		    set->mni != tetra_dmo_mni_of(&h->call->link, header))
			continue;
		err = try_set(h, set);
		if (err) {
			failure = err;
			strcpy(cause, tetrasec_error(ctx));
		}
	}
	if (failure && !h->readable)
		return tetra_fail(ctx, failure, "%s", cause);
	return 0;
}

static bool continues(const struct hearing *h, unsigned int kind)
{
	const struct tetra_dmo_header *header = &h->call->header;
	const struct tetrasec_dmo_call *ongoing = h->ongoing;

	if (ongoing->role != TETRA_DMO_RECEIVER ||
	    header->source != ongoing->header.source ||
	    (kind & DM_CALLS && header->destination != ongoing->address))
		return false;
	if (!(kind & DM_OPENS))
		return true;
	return header->message == ongoing->header.message &&
	       header->tvp == ongoing->clock.tvp &&
	       tetra_dmo_since(h->now, ongoing->clock.last_repeat) <= 0;
}

static enum tetrasec_dmo_reason
match_profile(const struct hearing *h, const struct tetra_dmo_set *set,
	      const struct tetrasec_dmo_profile *profile, unsigned int kind)
{
	const struct tetrasec_dmo_security *security = &h->call->security;
	enum tetrasec_dmo_class least = profile->min_receive;
	const struct tetrasec_dmo_call *ongoing = h->ongoing;

	/* 5.2.3.3. An answer alone may be in the class of its request. */
	if (h->continues && !(kind & DM_ANSWERS) &&
	    memcmp(security, &ongoing->security, sizeof(*security)))
		return TETRASEC_DMO_CHANGED;

	if (kind & DM_PREEMPTS)
		least = profile->min_preempt;
	if (kind & DM_PREEMPTS && ongoing &&
	    ongoing->security.security_class == TETRASEC_DM_2_C)
		least = TETRASEC_DM_2_C;
	if (security->security_class < least)
		return TETRASEC_DMO_CLASS_TOO_LOW;

	if (tetra_dmo_clear_at_gateway(h->dmo, &h->call->header,
				       security->security_class))
		return TETRASEC_DMO_CLEAR_AT_GATEWAY;
	if (security->security_class == TETRASEC_DM_1)
		return TETRASEC_DMO_MATCH;
	return tetra_dmo_match_key(h->dmo, set->mni, profile, security);
}

static void judge(struct hearing *h)
{
	struct tetrasec_dmo_call *call = h->call, *ongoing = h->ongoing;
	unsigned int kind = tetra_dmo_kinds[call->header.message];
	const struct tetrasec_dmo_profile *profile;
	const struct tetra_dmo_set *set;
	bool asks_master;

	call->mni = tetra_dmo_mni_of(&call->link, &call->header);
	call->address = call->header.destination;
	if (ongoing && ongoing->mni == call->mni) {
		h->continues = continues(h, kind);
		if (h->continues ||
		    kind & (DM_REQUESTS | DM_RESPONDS | DM_ANSWERS))
			call->address = ongoing->address;
	} else if (ongoing && kind & DM_REQUESTS) {
		/* Another network's profile has no say over this call. */
		h->reason = TETRASEC_DMO_NO_PROFILE;
		return;
	}

	set = tetra_dmo_find_set(h->dmo, call->mni);
	profile = tetra_dmo_find_profile(set, call->address);
	if (!profile) {
		h->reason = TETRASEC_DMO_NO_PROFILE;
		return;
	}
	h->reason = match_profile(h, set, profile, kind);

	/* A master ignores a request that it may not answer in the same class. */
	asks_master = kind & DM_REQUESTS && ongoing &&
		      ongoing->role == TETRA_DMO_MASTER;
	if (asks_master &&
	    call->security.security_class < profile->min_transmit)
		h->reason = TETRASEC_DMO_CLASS_TOO_LOW;
	else if (h->reason == TETRASEC_DMO_MATCH)
		h->action = TETRASEC_DMO_ACCEPT;
	else if (asks_master ||
		 (call->header.message == DM_SETUP_PRES && !h->continues))
		h->action = TETRASEC_DMO_REJECT;
}

static int take_up(struct hearing *h)
{
	struct tetrasec_dmo_call *call = h->call, *ongoing = h->ongoing;
	unsigned int kind = tetra_dmo_kinds[call->header.message];
	const struct tetrasec_dmo_link *master_link = NULL;
	int err = 0;

	if (call->link.is_repeater)
		master_link = &call->link;
	/* The higher classes were decrypted for their addresses. */
	if (call->security.security_class == TETRASEC_DM_2_A)
		err = decrypt(h, tetra_dmo_find_key(h->dmo, call->mni,
						    call->security.sckn));
	if (!err)
		err = tetra_dmo_set_clock(h->dmo->ctx, &call->clock, h->now,
					  &call->header, kind & DM_HOLDS,
					  master_link);
	if (err)
		return err;

	call->begun = true;
	if (h->continues && !(kind & DM_ANSWERS) &&
	    (kind & DM_SYNCHRONIZES || call->header.fragmented)) {
		ongoing->sync = call->sync;
		ongoing->header = call->header;
		ongoing->clock = call->clock;
	}
	return 0;
}

static int hear(struct hearing *h, struct tetrasec_dmo_decision *decision)
{
	const struct tetra_dmo_header *header = &h->call->header;
	int err = read_addresses(h);

	if (!err && h->readable)
		judge(h);
	if (h->action == TETRASEC_DMO_ACCEPT)
		err = take_up(h);
	if (err)
		return err;

	*decision = (struct tetrasec_dmo_decision){
		.action = h->action,
		.reason = h->reason,
		.security = header->security,
		.mni = h->readable ? h->call->mni : header->mni,
		.destination = header->destination,
		.source = header->source,
	};
	if (h->action == TETRASEC_DMO_ACCEPT)
		return 0;
	return tetra_fail(h->dmo->ctx, -ECONNREFUSED,
			  "a DMAC-SYNC in %s is refused: %s",
			  tetra_dmo_class_name(header->security.security_class),
			  reasons[h->reason]);
}

int tetrasec_dmo_call_accept(struct tetrasec_dmo *dmo,
			     const struct tetrasec_dmo_link *link,
			     struct tetrasec_dmo_call *ongoing, uint64_t now,
			     struct tetrasec_dmo_sync *sync,
			     struct tetrasec_dmo_decision *decision,
			     struct tetrasec_dmo_call **call)
{
	struct hearing h = {
		.dmo = dmo,
		.heard = sync,
		.now = now,
		.ongoing = ongoing,
		.action = TETRASEC_DMO_IGNORE,
		.reason = TETRASEC_DMO_NO_PROFILE,
	};
	bool keep;
	int err;

	h.call = tetra_dmo_call_new(dmo, link, &err);
	if (!h.call)
		return err;
	err = hear(&h, decision);

	/* A request has a minimum of its own, so it must open no traffic. */
	keep = !err && call && !h.continues &&
	       !(tetra_dmo_kinds[h.call->header.message] & DM_REQUESTS);
	if (!err)
		*sync = h.call->sync;
	if (!err && call)
		*call = keep ? h.call : NULL;
	if (keep)
		tetra_dmo_keep_cipher_key(&h.call->cipher);
	else
		tetrasec_dmo_call_free(h.call);
	return err;
}

/* 5.3.1 lets an answer be in a lower class, but not below the profile's. */
static int check_class(struct tetrasec_dmo_call *call,
		       enum tetrasec_dmo_channel channel, const u8 *bits)
{
	struct tetrasec_dmo *dmo = call->cipher.dmo;
	const struct tetrasec_dmo_profile *profile;
	enum tetrasec_dmo_class own;
	struct tetra_dmo_pdu pdu;

	if (!tetra_dmo_channels[channel].signalling ||
	    tetra_dmo_decode_block(dmo->ctx, &call->sync, TETRA_DMO_DATA_STATE,
				   bits, tetra_dmo_channels[channel].nr_bits,
				   &pdu))
		return 0;
	own = tetra_dmo_class_of(&pdu);
	profile = tetra_dmo_find_profile(tetra_dmo_find_set(dmo, call->mni),
					 call->address);
	if (own >= call->security.security_class ||
	    (profile && own >= profile->min_receive))
		return 0;
	return tetra_fail(dmo->ctx, -EPROTO,
			  "DMAC-DATA states class %s, but the call is in %s",
			  tetra_dmo_class_name(own),
			  tetra_dmo_class_name(call->security.security_class));
}

int tetrasec_dmo_call_receive(struct tetrasec_dmo_call *call, uint64_t now,
			      enum tetrasec_dmo_channel channel, uint32_t depth,
			      uint8_t *bits)
{
	struct tetrasec *ctx = call->cipher.dmo->ctx;
	u64 start;
	int err;

	if (call->role != TETRA_DMO_RECEIVER)
		return tetra_fail(
			ctx, -EINVAL,
			"this call is being sent; accept one to receive");
	if (depth != 1 &&
	    ((depth != 4 && depth != 8) || (channel != TETRASEC_DMO_TCH_2_4 &&
					    channel != TETRASEC_DMO_TCH_4_8)))
		return tetra_fail(
			ctx, -EINVAL,
			"the interleaving depth is 1, or for TCH/2.4 and TCH/4.8 also 4 or 8");
	err = tetra_dmo_check_begun(call);
	if (!err)
		err = tetra_dmo_block_start(ctx, &call->clock, now, depth,
					    &start);
	if (!err)
		err = tetra_dmo_check_channel(ctx, channel);
	if (!err)
		err = check_class(call, channel, bits);
	if (err)
		return err;
	return tetra_dmo_crypt_block(&call->cipher, &call->sync, call->header,
				     tetra_dmo_tvp(&call->clock, start),
				     channel, bits);
}
