/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the doors share: a chain that runs in the kernel. */
#ifndef TETRA_KEYS_REQUEST_H
#define TETRA_KEYS_REQUEST_H

#include "core/alg/ksg.h"
#include "keys/key.h"

/* What passed its self-test and was asked for. @impls has the fastest first. */
struct tetra_offer {
	const struct tetra_impl *impls[RIJNDAEL_MAX_IMPLS + 1];
	/* The names of those that failed, each followed by a space. */
	char failed[64];
	/* The generators that were opted in to, as for tetra_ksg_is_on(). */
	u64 opted_in;
};

/* Filled in once, as the module loads. */
extern struct tetra_offer tetra_offer;

/**
 * struct tetra_request - a chain, as a door runs it
 * @chain: the chain
 * @gfp: how new keys and audit records may be allocated
 * @epoch: that of the keys that this row makes
 * @source: the kernel key that a kek was copied from, or NULL
 */
struct tetra_request {
	struct tetra_chain chain;
	gfp_t gfp;
	unsigned int epoch;
	struct key *source;
};

static inline struct tetra_request *tetra_request_of(struct tetra_chain *chain)
{
	return container_of(chain, struct tetra_request, chain);
}

/* A door's struct tetra_place has these, beside its own get, keep and discard. */
int tetra_request_read(struct tetra_kin *kin, struct tetra_held *held);
void tetra_request_put(struct tetra_kin *kin);
int tetra_request_read_source(struct tetra_chain *chain, u64 id, u8 *bytes);
void tetra_request_report(struct tetra_chain *chain,
			  const struct tetra_link *link, int err);

#define TETRA_REQUEST_PLACE                                   \
	.read = tetra_request_read, .put = tetra_request_put, \
	.read_source = tetra_request_read_source,             \
	.report = tetra_request_report

/* For a place's get: hands on a reference, or the error that is in its stead. */
static inline int tetra_request_take(struct tetra_key *key,
				     struct tetra_kin **kin)
{
	if (IS_ERR(key))
		return PTR_ERR(key);
	*kin = &key->kin;
	return 0;
}

/* For a place's keep: tetra_key_new() for this request. */
struct tetra_key *tetra_request_new_key(struct tetra_chain *chain,
					const struct tetra_link *link);

void tetra_request_init(struct tetra_request *request,
			const struct tetra_place *place,
			struct tetra_link *links, unsigned int nr_links,
			gfp_t gfp);

/* Comes before a row or a group of rows is computed. Refuses a generator that is off. */
int tetra_request_start(struct tetra_request *request);

/* Starts and runs one row of a sound chain. The door ends with tetra_chain_finish(). */
int tetra_request_run(struct tetra_request *request);

/*
 * Lets go of a row's source, which may be NULL. If its kek was @kept, the source
 * is destroyed: whoever can search it could import it with rights of their own.
 */
void tetra_source_done(struct key *source, bool kept);

#endif
