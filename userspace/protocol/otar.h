/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Rekeying: an end's keys, their seals, and the PDUs that carry them. */
#ifndef TETRA_PROTOCOL_OTAR_H
#define TETRA_PROTOCOL_OTAR_H

#include "protocol/mm.h"

#define TETRA_FIRST_FALLBACK_SCKN 30
#define TETRA_MAX_MNI 0xffffff

/* Keys that go in one PDU, with the seal that each comes in, if it has one. */
struct tetra_batch {
	struct tetrasec_mm_key keys[TETRASEC_MM_MAX_KEYS];
	struct tetrasec_mm_sealed sealed[TETRASEC_MM_MAX_KEYS];
	size_t nr_keys;
	/* The PDU does not say which generator they are for. */
	bool no_ksg;
	/* Set when they are taken: the mobile had every one of them. */
	bool known;
};

static inline bool tetra_is_extended(enum tetrasec_mm_key_type type)
{
	return type >= TETRASEC_MM_DCKX;
}

/* CCK for a CCKX, and so on. */
static inline enum tetrasec_mm_key_type
tetra_kind_of(enum tetrasec_mm_key_type type)
{
	return tetra_is_extended(type) ?
		       type - TETRASEC_MM_DCKX + TETRASEC_MM_DCK :
		       type;
}

/* SCKs and GCKs have a number and a generator, and may go under a GSKO. */
static inline bool tetra_is_numbered(enum tetrasec_mm_key_type type)
{
	return tetra_kind_of(type) == TETRASEC_MM_SCK ||
	       tetra_kind_of(type) == TETRASEC_MM_GCK;
}

/* Versions count on from 65535 to 0, so the newer is less than half ahead. */
static inline bool tetra_is_newer(u32 version, u32 than)
{
	return (int16_t)(version - than) > 0;
}

static inline bool tetra_supports_ksg(const struct tetrasec_mm *mm, u32 ksg)
{
	return mm->options[TETRASEC_MM_KSGS] >> ksg & 1;
}

/* areas.c */

int tetra_areas_check(struct tetrasec *ctx,
		      const struct tetrasec_mm_areas *areas);
bool tetra_areas_have(const struct tetrasec_mm_areas *areas, u32 la);
bool tetra_areas_meet(const struct tetrasec_mm_areas *a,
		      const struct tetrasec_mm_areas *b);
bool tetra_areas_within(const struct tetrasec_mm_areas *inner,
			const struct tetrasec_mm_areas *outer);
void tetra_areas_read(struct tetrasec_mm_areas *areas,
		      const struct tetrasec_pdu *pdu);
void tetra_areas_put(struct tetra_draft *draft,
		     const struct tetrasec_mm_areas *areas);

/* store.c */

struct tetra_key_kind {
	const char *name;
	u8 size, sealed_size;
	u32 max_number;
};

extern const struct tetra_key_kind tetra_key_kinds[];

/* Steps *@entry from NULL through those that are not retired, back to NULL. */
bool tetra_store_next(const struct tetrasec_mm *mm, struct tetra_entry **entry);

/* @mni, or 0 if that is the serving network. */
u32 tetra_mm_network(const struct tetrasec_mm *mm, u32 mni);

/* Checks all but the member key, and copies that much to @name. */
int tetra_mm_name(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key,
		  struct tetrasec_mm_key *name);

/* Whether these are versions of one key. */
bool tetra_same_key(const struct tetrasec_mm_key *a,
		    const struct tetrasec_mm_key *b);

/* The entry with that name and version, or NULL. */
struct tetra_entry *tetra_store_find(const struct tetrasec_mm *mm,
				     const struct tetrasec_mm_key *name);

/* Takes over the key. Gives NULL if the store is full. */
struct tetra_entry *tetra_store_add(struct tetrasec_mm *mm,
				    const struct tetrasec_mm_key *key);

/* The keys that are shared for long, as TETRASEC_MM_DESTROY_ flags. */
u32 tetra_store_shared(const struct tetrasec_mm *mm);

/* Retires the keys that @which names, and tells the caller to destroy them. */
void tetra_store_destroy(struct tetrasec_mm *mm, u32 which);
void tetra_store_sweep(struct tetrasec_mm *mm);
void tetra_store_free(struct tetrasec_mm *mm);

/* seal.c: all of a batch are of one type, and go under one key */

int tetra_batch_seal(struct tetrasec_mm *mm, struct tetra_batch *batch,
		     const struct tetrasec_mm_key *keys, u32 flags);

/* Fills in each result and, where that is "accepted", the key. */
int tetra_batch_unseal(struct tetrasec_mm *mm, struct tetra_batch *batch);

/* accept.c */

/* Unseals, checks and stores. After an error, none has been stored. */
int tetra_batch_accept(struct tetrasec_mm *mm, struct tetra_batch *batch);

/* batch.c */

/* The names of the caller's @keys, which must be fit for one PDU. */
int tetra_batch_name(struct tetrasec_mm *mm, struct tetra_batch *batch,
		     const struct tetrasec_mm_key *keys, size_t nr_keys);

/* All that @pdu says of keys of @type. */
void tetra_batch_read(const struct tetrasec_mm *mm, struct tetra_batch *batch,
		      const struct tetrasec_pdu *pdu,
		      enum tetrasec_mm_key_type type);

/* The type of key that an OTAR PDU is about. */
enum tetrasec_mm_key_type tetra_otar_type(const struct tetrasec_pdu *pdu);

/* The name of the OTAR PDU about @batch that ends in @verb. */
const char *tetra_otar_name(char name[32], const struct tetra_batch *batch,
			    const char *verb);

/* Adds the address extension, if @batch is for another network. */
void tetra_batch_put_mni(struct tetra_draft *draft,
			 const struct tetra_batch *batch);

/* otar-mobile.c */

int tetra_otar_take(struct tetrasec_mm *mm, const struct tetrasec_pdu *pdu,
		    enum tetrasec_mm_key_type type);
int tetra_on_provide(struct tetrasec_mm *mm, const struct tetra_input *in);
int tetra_on_key_reject(struct tetrasec_mm *mm, const struct tetra_input *in);

/* otar-network.c */

/* Seals a current key, a future key or both, for SCK or CCK information. */
int tetra_otar_put_information(struct tetrasec_mm *mm,
			       struct tetra_draft *draft,
			       struct tetra_batch *batch,
			       const struct tetrasec_mm_key *keys);
int tetra_on_key_demand(struct tetrasec_mm *mm, const struct tetra_input *in);
int tetra_on_key_result(struct tetrasec_mm *mm, const struct tetra_input *in);

#endif
