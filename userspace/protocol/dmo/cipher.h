/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Key stream (annex A), and the bits that it covers (clause 8). */
#ifndef TETRA_DMO_CIPHER_H
#define TETRA_DMO_CIPHER_H

#include "protocol/dmo/header.h"
#include "protocol/dmo/station.h"

#define TETRA_DMO_NR_CHANNELS (TETRASEC_DMO_TCH_7_2 + 1)

/* The generator is keyed when a PDU first names it, and stays so. */
struct tetrasec_dmo_cipher {
	struct tetrasec_dmo *dmo;
	struct tetrasec_key key;
	u32 cn;
	bool loaded;
	u32 number;
	struct tetrasec_ksg *ksg;
	tetrasec_dmo_generator_fn *fn;
	void *arg;
};

/* A row of table 8.1. @shares has a bit for each block that may be in its slot. */
struct tetra_dmo_channel {
	const char *name;
	u16 nr_bits;
	u16 first_kss;
	bool signalling;
	u8 shares;
};

extern const struct tetra_dmo_channel tetra_dmo_channels[];

/* generator.c */

/* Whether @key has a size for that generator. A held key's is not known. */
bool tetra_dmo_key_fits(const struct tetrasec_key *key, u32 ksg);

/* Unloads the generator, and takes another key or, for NULL, none. */
void tetra_dmo_set_cipher_key(struct tetrasec_dmo_cipher *cipher,
			      const struct tetrasec_key *key);

int tetra_dmo_load(struct tetrasec_dmo_cipher *cipher, u32 ksg);

/* At least @nr_bits of key stream, from the generator that is loaded. */
int tetra_dmo_stream(struct tetrasec_dmo_cipher *cipher, u32 tvp, u32 xsi,
		     u8 *kss, size_t nr_bits);

/* burst.c */

/* The identity that goes into the key stream of a slot: the SSI or the EDSI. */
int tetra_dmo_xsi(struct tetrasec_dmo_cipher *cipher,
		  const struct tetra_dmo_header *header, u32 tvp, u32 *xsi);

/* EDSI-URTC, which is its own inverse. */
int tetra_dmo_crypt_presence(struct tetrasec_dmo_cipher *cipher, u32 ksg,
			     struct tetrasec_dmo_sync *sync);

#endif
