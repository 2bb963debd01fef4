/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which of a store's keys are in use, as against merely held. */
#ifndef TETRA_KEYSTORE_USE_H
#define TETRA_KEYSTORE_USE_H

#include "protocol/keystore/store.h"

/* As tetrasec_mm_key_in_use(), for the serving network. */
const struct tetra_entry *tetra_use_key(const struct tetra_keystore *store,
					enum tetrasec_mm_key_type type,
					u32 number, u32 slot);

/* The SCKN of trunked mode as far as time has come, or -ENOENT. */
int tetra_use_sckn(const struct tetra_keystore *store);

/* The SCKN that stands for its KAG in the active subset. */
u32 tetra_use_kag(const struct tetra_keystore *store, u32 network, u32 sckn);

/* The choice that picks just this version of a key, at once. */
struct tetra_choice tetra_use_choice_of(const struct tetra_keystore *store,
					const struct tetrasec_mm_key *name);

/*
 * Whether the network has said that this version is, or will be, in use. With
 * @lately, one that has only just gone out of use counts too.
 */
bool tetra_use_needs(const struct tetra_keystore *store,
		     const struct tetrasec_mm_key *name, bool lately);

/* Whether the store holds the key that @choice changes to, or one of them. */
bool tetra_use_holds(const struct tetra_keystore *store,
		     const struct tetra_choice *choice);

/* Whether @choice changes to an older version than the network said before. */
bool tetra_use_goes_back(const struct tetra_keystore *store,
			 const struct tetra_choice *choice);

/*
 * Notes a change, and fills in what comes before it, if that is known. One that
 * is still pending gives way to it. But an end that is @unclocked never sees a
 * change come, so there the pending one counts as having come.
 */
int tetra_use_announce(struct tetra_keystore *store,
		       struct tetra_choice *choice, bool unclocked);

/* The time of @choice has come: its CCK or SCK is no future key any more. */
void tetra_use_arrive(struct tetra_keystore *store,
		      const struct tetra_choice *choice);

/* The network has called @key its current one, which outdates an older choice. */
int tetra_use_follow(struct tetra_keystore *store,
		     const struct tetrasec_mm_key *key);

/* Changes how a network's SCKs are grouped, after which no subset is active. */
int tetra_use_regroup(struct tetra_keystore *store, u32 network, u32 grouping);

#endif
