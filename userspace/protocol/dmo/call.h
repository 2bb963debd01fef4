/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A call, and its TVP. */
#ifndef TETRA_DMO_CALL_H
#define TETRA_DMO_CALL_H

#include "protocol/dmo/cipher.h"

/* What a message means to security. */
enum tetra_dmo_kind {
	/* It is repeated under one TVP: table 9.1. */
	DM_HOLDS = 1 << 0,
	/* Likewise, but only on a channel that is free. */
	DM_HOLDS_IF_FREE = 1 << 1,
	/* A repeater repeats it in that many frames, and the master waits. */
	DM_WAITS_DN232 = 1 << 2,
	DM_WAITS_DN233 = 1 << 3,
	/* Receivers take the TVP and the source from it: 9.2 and A.3.1.1. */
	DM_SYNCHRONIZES = 1 << 4,
	/* Only a master sends it, and to the destination of the call. */
	DM_CALLS = 1 << 5,
	/* A slave's response, a random access request, and a master's answer. */
	DM_RESPONDS = 1 << 6,
	DM_REQUESTS = 1 << 7,
	DM_ANSWERS = 1 << 8,
	DM_PREEMPTS = 1 << 9,

	/* It needs a TVP of its own: 9.1.0. */
	DM_OPENS = DM_HOLDS | DM_HOLDS_IF_FREE | DM_REQUESTS,
};

extern const u16 tetra_dmo_kinds[DM_NR_MESSAGES];

/**
 * struct tetra_dmo_clock - the TVP and the frame number of any slot
 * @tvp: the TVP in slot @origin
 * @origin: the slot after which it counts up
 * @held: whether the slots before @origin have that TVP too
 * @last_repeat: the last slot of the frame countdown
 * @multiframe: some slot that is slot 1 of frame 1
 *
 * Slots are the caller's count, which may wrap: use only their differences.
 */
struct tetra_dmo_clock {
	u32 tvp;
	u64 origin;
	bool held;
	u64 last_repeat;
	u64 multiframe;
};

/* The index of a synchronization burst among the blocks of a slot. */
#define TETRA_DMO_SYNC_BLOCK TETRA_DMO_NR_CHANNELS

/**
 * struct tetrasec_dmo_call - a call
 * @cipher: its key, or none in DM-1
 * @link: its channel
 * @security: its class, generator and key number, which never change
 * @mni: with @address, whose profile applies
 * @address: see @mni
 * @role: who this station is in it
 * @begun: whether there has been a DMAC-SYNC, as the next three need
 * @sync: the last one that gave the source, in clear
 * @header: what that says
 * @clock: the TVP; before @begun only its member tvp is set
 * @used: a sender's latest slot, with a bit for each of its blocks and their
 *        ciphertext. All slots under a held TVP count as the last of them.
 */
struct tetrasec_dmo_call {
	struct tetrasec_dmo_cipher cipher;
	struct tetrasec_dmo_link link;
	struct tetrasec_dmo_security security;
	u32 mni, address;
	enum {
		TETRA_DMO_RECEIVER,
		TETRA_DMO_MASTER,
		TETRA_DMO_RESPONDER,
	} role;

	bool begun;
	struct tetrasec_dmo_sync sync;
	struct tetra_dmo_header header;
	struct tetra_dmo_clock clock;

	struct {
		u64 slot;
		unsigned int blocks;
		u8 bits[TETRA_DMO_SYNC_BLOCK + 1][TETRASEC_DMO_MAX_BLOCK_SIZE];
	} used;
};

static inline int64_t tetra_dmo_since(u64 now, u64 then)
{
	return now - then;
}

/* call.c */

/* A receiver with no key, or NULL with *@err set. */
struct tetrasec_dmo_call *
tetra_dmo_call_new(struct tetrasec_dmo *dmo,
		   const struct tetrasec_dmo_link *link, int *err);

/* Fails unless the station is enabled and the call has begun. */
int tetra_dmo_check_begun(struct tetrasec_dmo_call *call);

/* The network of a PDU. */
u32 tetra_dmo_mni_of(const struct tetrasec_dmo_link *link,
		     const struct tetra_dmo_header *header);

/* Whether 6.3 stands against a PDU in @security_class. */
bool tetra_dmo_clear_at_gateway(const struct tetrasec_dmo *dmo,
				const struct tetra_dmo_header *header,
				enum tetrasec_dmo_class security_class);

/* tvp.c */

/*
 * Sets @clock from a DMAC-SYNC in slot @now, which carries @header->tvp.
 * @master_link is the link of a station that is before any repeater, or NULL.
 */
int tetra_dmo_set_clock(struct tetrasec *ctx, struct tetra_dmo_clock *clock,
			u64 now, const struct tetra_dmo_header *header,
			bool held, const struct tetrasec_dmo_link *master_link);

/* The last slot that has the TVP of @now. */
u64 tetra_dmo_tvp_slot(const struct tetra_dmo_clock *clock, u64 now);
u32 tetra_dmo_tvp(const struct tetra_dmo_clock *clock, u64 now);

/* Whether two clocks give every slot the same slot and frame numbers. */
bool tetra_dmo_same_frames(const struct tetra_dmo_clock *a,
			   const struct tetra_dmo_clock *b);

/* Where a block of this interleaving depth began, if it ended in slot @now. */
int tetra_dmo_block_start(struct tetrasec *ctx,
			  const struct tetra_dmo_clock *clock, u64 now,
			  u32 depth, u64 *start);

#endif
