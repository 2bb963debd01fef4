/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The id of a held key, and how it fits in a struct tetrasec_key. A key in a
 * keyring has its serial. Any other has a 64-bit handle at the start of its
 * bytes, and a negative serial that no other live key has.
 */
#ifndef TETRA_LIB_ID_H
#define TETRA_LIB_ID_H

#include <linux/tetrasec.h>
#include <tetrasec.h>

#include "core/base.h"

/* Set in the handle of a key in this process, if TETRASEC_ID_TRANSIENT is not. */
#define TETRA_ID_IN_PROCESS BIT_ULL(62)

/* The low bits of a handle are its place in a table. */
#define TETRA_INDEX_BITS 24
#define TETRA_INDEX_OF(id) ((id) & (BIT_ULL(TETRA_INDEX_BITS) - 1))

/* Where a key is held. A set of these is a bit mask. */
enum tetra_home {
	TETRA_IN_KEYRING = 1 << 0,
	TETRA_ON_DEVICE = 1 << 1,
	TETRA_IN_PROCESS = 1 << 2,
};

static inline enum tetra_home tetra_home_of(u64 id)
{
	if (id & TETRASEC_ID_TRANSIENT)
		return TETRA_ON_DEVICE;
	if (id & TETRA_ID_IN_PROCESS)
		return TETRA_IN_PROCESS;
	return TETRA_IN_KEYRING;
}

static inline s32 tetra_serial_of(u64 id)
{
	if (tetra_home_of(id) == TETRA_IN_KEYRING)
		return (s32)id;
	return INT32_MIN + (s32)(tetra_home_of(id) << TETRA_INDEX_BITS |
				 TETRA_INDEX_OF(id));
}

/* Gives 0 unless @key is held. Other negative serials name keyrings. */
static inline u64 tetra_id_of(const struct tetrasec_key *key)
{
	u64 id;

	if (key->serial >= 0)
		return key->serial;
	memcpy(&id, key->bytes, sizeof(id));
	if (id < TETRA_ID_IN_PROCESS || tetra_serial_of(id) != key->serial)
		return 0;
	return id;
}

static inline void tetra_set_id(struct tetrasec_key *key, u64 id)
{
	*key = (struct tetrasec_key){ .serial = tetra_serial_of(id) };
	if (key->serial < 0)
		memcpy(key->bytes, &id, sizeof(id));
}

#endif
