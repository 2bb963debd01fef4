/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Key stream for trunked and direct mode: the generators by KSG number, and how
 * a key and an IV reach each kind of generator.
 */
#ifndef TETRA_AIR_STREAM_H
#define TETRA_AIR_STREAM_H

#include <tetrasec.h>

#include "core/alg/generator.h"

#define TETRA_NR_KSGS 16
/* KSG numbers below this are always the library's own, TEA1 to TEA3. */
#define TETRA_NR_OWN_KSGS 3
#define TETRA_MAX_GENERATOR_NAME 64

/* An operator's generator. @iv has TETRA_MODE_IV_SIZE bytes. */
typedef int tetra_generator_fn(void *arg, const struct tetrasec_key *key,
			       const u8 *iv, u8 *kss, size_t size);

/**
 * struct tetra_generator - what an operator has supplied for one KSG number
 * @name: its crypto API name, or ""
 * @fn: or its function, or NULL
 * @arg: for @fn
 * @takes_eck: in direct mode, TB6 is applied for it. In trunked mode TB5 always
 *	is. Either way it then gets the ECK, and only the 29 bits of the IV. A key
 *	of TEA set B is never modified.
 */
struct tetra_generator {
	char name[TETRA_MAX_GENERATOR_NAME];
	tetra_generator_fn *fn;
	void *arg;
	bool takes_eck;
};

/* Start with zeros. */
struct tetra_generators {
	struct tetra_generator by_number[TETRA_NR_KSGS];
};

/* A generator with its key, for any number of IVs. Start with zeros. */
struct tetra_stream {
	struct tetrasec *ctx;
	enum tetrasec_mode mode;
	struct tetrasec_ksg *ksg;
	struct tetra_generator generator;
	/* Only for an operator's generator, which needs the bytes. */
	struct tetrasec_key key;
};

/* Supplies @name or @fn for a number; neither takes its generator away. */
int tetra_generators_set(struct tetrasec *ctx, struct tetra_generators *all,
			 u32 ksg, const char *name, tetra_generator_fn *fn,
			 void *arg);

/* The crypto API name of TEA1, TEA2 or TEA3 by its number, or else NULL. */
const char *tetra_own_generator(u32 ksg);

/* Whether @key has a size for that generator. A held key's is not known. */
bool tetra_key_fits_ksg(const struct tetrasec_key *key, u32 ksg);

/* @mode is TB5 or TB6. After an error the stream is as it was. */
int tetra_stream_open(struct tetrasec *ctx, struct tetra_stream *stream,
		      const struct tetra_generators *all, u32 ksg,
		      enum tetrasec_mode mode, const struct tetrasec_key *key);

/* Gives at least @nr_bits of key stream, and no more than their whole bytes. */
int tetra_stream_read(struct tetra_stream *stream, const struct tetrasec_iv *iv,
		      u8 *kss, size_t nr_bits);

void tetra_stream_close(struct tetra_stream *stream);

static inline bool tetra_stream_is_open(const struct tetra_stream *stream)
{
	return stream->ctx;
}

#endif
