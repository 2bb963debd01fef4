/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The bits of a burst that key stream covers: clause 8. */
#ifndef TETRA_DMO_BURST_H
#define TETRA_DMO_BURST_H

#include "protocol/dmo/cipher.h"
#include "protocol/dmo/header.h"

#define TETRA_DMO_NR_CHANNELS (TETRASEC_DMO_TCH_7_2 + 1)

/* A row of table 8.1. @shares has a bit for each block that may be in its slot. */
struct tetra_dmo_channel {
	const char *name;
	u16 nr_bits;
	u16 first_kss;
	bool signalling;
	u8 shares;
};

extern const struct tetra_dmo_channel tetra_dmo_channels[];

/* The identity that goes into the key stream of a slot: the SSI or the EDSI. */
int tetra_dmo_xsi(struct tetrasec_dmo_cipher *cipher,
		  const struct tetra_dmo_header *header, u32 tvp, u32 *xsi);

int tetra_dmo_check_channel(struct tetrasec *ctx,
			    enum tetrasec_dmo_channel channel);

/* Encrypts or decrypts a normal burst's block. @header is what @sync says. */
int tetra_dmo_crypt_block(struct tetrasec_dmo_cipher *cipher,
			  const struct tetrasec_dmo_sync *sync,
			  struct tetra_dmo_header header, u32 tvp,
			  enum tetrasec_dmo_channel channel, u8 *bits);

/* Whether a block is a whole answer, if its class leaves the message type clear. */
bool tetra_dmo_answers(struct tetrasec *ctx,
		       const struct tetrasec_dmo_sync *sync,
		       enum tetrasec_dmo_channel channel, const u8 *bits);

#endif
