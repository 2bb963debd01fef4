/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* One end of the link, and the small things that all its procedures need. */
#ifndef TETRA_MM_END_END_H
#define TETRA_MM_END_END_H

#include "lib/error.h"
#include "protocol/keystore/store.h"
#include "protocol/mm/end/states.h"

/* Annex C, and TS 100 392-2 clause 16.11. T355 must not be less than T354. */
#define TETRA_T351_MS 10000
#define TETRA_T354_MS 30000
#define TETRA_T355_MS 30000
#define TETRA_T372_MS 5000

#define TETRA_NR_OPTIONS (TETRASEC_MM_CAPACITY + 1)

#define TETRA_PROVEN_BOTH \
	(TETRASEC_MM_PROVEN_MOBILE | TETRASEC_MM_PROVEN_NETWORK)

/* The caller's keys. Under TAA2, ks[0] is the pair. */
struct tetra_secrets {
	struct tetrasec_key k, ks[2], kso, gckx0;
	u8 rs[TETRASEC_RS_SIZE], rso[TETRASEC_RS_SIZE];
};

struct tetra_events {
	/* The queue, and the one that the caller is looking at. */
	struct tetra_notice *first, *last, *taken;
	/* What the next event will point to. */
	struct tetra_attachment *attached;
	/* An event was lost in this call, for want of memory. */
	bool lost;
};

struct tetrasec_mm {
	struct tetrasec *ctx;
	enum tetrasec_mm_end end;
	enum tetrasec_mm_protocol protocol;
	int64_t options[TETRA_NR_OPTIONS];
	int (*random)(void *arg, void *bytes, size_t size);
	void *random_arg;
	u64 now;
	u32 last_ticket;

	struct tetra_secrets secrets;
	struct tetra_keystore store;
	struct tetra_events events;
	struct tetra_delayed *delayed;

	struct tetra_exchange auth;
	struct tetra_standing standing;
	struct tetra_order order;
	struct tetra_registration registration;
	struct tetra_requests requests;
	struct tetra_preparation preparation;
	struct tetra_clock clock;
};

/* A PDU that has come, and how. */
struct tetra_input {
	enum tetra_mm_pdu_id id;
	u32 flags;
	const u8 *bits;
	size_t nr_bits;
	struct tetra_mm_pdu pdu;
};

static inline bool tetra_is_mobile(const struct tetrasec_mm *mm)
{
	return mm->end == TETRASEC_MM_MOBILE;
}

static inline bool tetra_is_visiting(const struct tetrasec_mm *mm)
{
	return mm->store.serving != TETRA_HOME;
}

static inline bool tetra_supports_ksg(const struct tetrasec_mm *mm, u32 ksg)
{
	return mm->options[TETRASEC_MM_KSGS] >> ksg & 1;
}

/* Whether a PDU came in clear where the cell's class has it encrypted. */
static inline bool tetra_came_in_clear(const struct tetrasec_mm *mm,
				       const struct tetra_input *in)
{
	return mm->options[TETRASEC_MM_CLASS] > 1 &&
	       !(in->flags & TETRASEC_MM_ENCRYPTED);
}

/* The worse of the equipment's state and the subscription's. */
enum tetrasec_mm_state tetra_mm_state(const struct tetrasec_mm *mm);

/* The KSG that was negotiated, or else the one to offer; TEA1 comes last. */
u32 tetra_mm_ksg(const struct tetrasec_mm *mm);

/* A new ticket with TETRASEC_MM_AWAIT_ACK, and otherwise 0. */
u32 tetra_mm_ticket(struct tetrasec_mm *mm);

int tetra_mm_random(struct tetrasec_mm *mm, void *bytes, size_t size);

/* A random number below @limit, which is not 0. */
int tetra_mm_random_below(struct tetrasec_mm *mm, u32 limit, u32 *number);

/* These fail with -EINVAL. */
int tetra_mm_check_flags(struct tetrasec_mm *mm, u32 flags, u32 known);
int tetra_mm_check_mni(struct tetrasec_mm *mm, u32 mni);

/* For a structure that starts with its size. A later release's may be longer. */
int tetra_mm_check_size(struct tetrasec_mm *mm, const char *name,
			const void *given, size_t size);

/* Checks all but the member key, and copies that much to @name. */
int tetra_mm_name(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key,
		  struct tetrasec_mm_key *name);

/* @mni, or 0 if that is the serving network. */
u32 tetra_mm_network(const struct tetrasec_mm *mm, u32 mni);

/* Adds the address extension, unless @mni is the serving network. */
void tetra_mm_put_mni(const struct tetrasec_mm *mm, struct tetra_mm_pdu *pdu,
		      u32 mni);

#endif
