/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A key on one carrier, and its key stream: annex A. */
#ifndef TETRA_DMO_CIPHER_H
#define TETRA_DMO_CIPHER_H

#include "protocol/air/ahead.h"
#include "protocol/dmo/station.h"

/* The generator is keyed when a PDU first names it, and stays so. */
struct tetrasec_dmo_cipher {
	struct tetrasec_dmo *dmo;
	struct tetrasec_key key;
	/* @key is held for this cipher alone. */
	bool owns_key;
	u32 cn, ksg;
	struct tetra_stream stream;
	struct tetra_ahead ahead;
};

/* Starts a cipher that is zeros, with no key. */
void tetra_dmo_cipher_init(struct tetrasec_dmo_cipher *cipher,
			   struct tetrasec_dmo *dmo, u32 cn);

/* Fails with -ESHUTDOWN, and then wipes the key stream that was made ahead. */
int tetra_dmo_cipher_check_enabled(struct tetrasec_dmo_cipher *cipher);

/* Unloads the generator, and takes another key or, for NULL, none. */
void tetra_dmo_set_cipher_key(struct tetrasec_dmo_cipher *cipher,
			      const struct tetrasec_key *key);

/* Makes a held key outlast the one that it was borrowed from, where it can. */
void tetra_dmo_keep_cipher_key(struct tetrasec_dmo_cipher *cipher);

int tetra_dmo_load(struct tetrasec_dmo_cipher *cipher, u32 ksg);

/* At least @nr_bits of key stream, from the generator that is loaded. */
int tetra_dmo_stream(struct tetrasec_dmo_cipher *cipher, u32 tvp, u32 xsi,
		     u8 *kss, size_t nr_bits);

/*
 * The same for a normal burst from @source, which follows others and so may have
 * been made ahead. In DM-2-C the source is @hidden, and becomes the EDSI here.
 * The caller scrubs the stack.
 */
int tetra_dmo_call_stream(struct tetrasec_dmo_cipher *cipher, u32 tvp,
			  u32 source, bool hidden, u8 *kss, size_t nr_bits);

/* The EDSI of @ssi in a slot of DM-2-C, or the SSI of an EDSI. */
int tetra_dmo_edsi(struct tetrasec_dmo_cipher *cipher, u32 tvp, u32 ssi,
		   u32 *edsi);

#endif
