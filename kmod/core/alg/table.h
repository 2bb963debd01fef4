/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The algorithms, as algs.def lists them. */
#ifndef TETRA_CORE_TABLE_H
#define TETRA_CORE_TABLE_H

#include "core/alg/field.h"
#include "core/alg/functions.h"
#include "core/alg/taa1.h"

#define TETRA_MAX_MESSAGE_SIZE 38
#define TETRA_MAX_DIGEST_SIZE 36
#define TETRA_MAX_PART_FIELDS 3

#define TETRA_ALG(name) (&tetra_algs[TETRA_ALG_##name])

enum tetra_cipher_id {
	TETRA_NO_CIPHER,
	TETRA_RIJNDAEL256,
	TETRA_RIJNDAEL224,
	TETRA_HURDLE,
	TETRA_NR_CIPHERS
};

struct tetra_cipher {
	const char *name;
	unsigned int block_size;
};

static inline bool tetra_is_rijndael(enum tetra_cipher_id cipher)
{
	return cipher == TETRA_RIJNDAEL256 || cipher == TETRA_RIJNDAEL224;
}

enum tetra_alg_flags {
	/* Part of authentication, which every policy allows. */
	TETRA_AUTH = 1 << 0,
	TETRA_SEAL = 1 << 1,
	/* Has a manipulation flag. */
	TETRA_UNSEAL = 1 << 2,
	/* A group's session key may stand in for the subscriber's. */
	TETRA_GROUP = 1 << 3,
};

/**
 * struct tetra_part - the key, the message or the digest of an algorithm
 * @fields: what it joins, in order, and then a zero
 * @size: its size
 * @role: the role that fills it or that it yields, or 0; ks-pair for KS and KS'
 * @key_size: how much of it is key. Keys stand together, at one end
 * @key_offset: where they start. In a message that is always 0
 * @rest_offset: where all else starts
 */
struct tetra_part {
	u8 fields[TETRA_MAX_PART_FIELDS + 1];
	u8 size;
	u8 role;
	u8 key_size, key_offset, rest_offset;
};

static inline size_t tetra_rest_size(const struct tetra_part *part)
{
	return part->size - part->key_size;
}

/**
 * struct tetra_alg - one row of the table
 * @name: its name
 * @purpose: what it is for, as a phrase
 * @fn: its function
 * @cipher: the cipher that it is built on
 * @flags: enum tetra_alg_flags
 * @number: its TETRASEC_OP_ number
 * @key: its key
 * @message: its message
 * @digest: its digest
 * @pair: a role of two keys, on each of which it runs to yield that role again
 * @halves: its two keys are alike, and one that is left out counts as zero
 * @response: the algorithm that gives its digest without the key, or NULL
 * @flagged: what its flag means, if that is not a manipulated seal, or NULL
 * @note: a sentence for the command's help, or NULL
 */
struct tetra_alg {
	const char *name;
	const char *purpose;
	tetra_alg_fn *fn;
	enum tetra_cipher_id cipher;
	unsigned int flags;
	u8 number;
	struct tetra_part key, message, digest;
	u8 pair;
	bool halves;
	const struct tetra_alg *response;
	const char *flagged;
	const char *note;
};

extern const struct tetra_cipher tetra_ciphers[TETRA_NR_CIPHERS];
extern const struct tetra_alg tetra_algs[TETRA_NR_ALGS];

/*
 * Sets of algorithms, as a bit for each number: those of authentication, those
 * that unseal, and those that run on a held key without showing it.
 */
extern const u64 tetra_auth_ops, tetra_unseal_ops, tetra_held_ops;

#define tetra_for_each_alg(alg) \
	for ((alg) = tetra_algs; (alg) < tetra_algs + TETRA_NR_ALGS; (alg)++)

/* Walks @id, a const u8 *, over the fields of a struct tetra_part *. */
#define tetra_for_each_field(id, part) \
	for ((id) = (part)->fields; *(id); (id)++)

/* Takes a name that need not end in NUL, and gives NULL for none. */
const struct tetra_alg *tetra_alg_find(const char *name, size_t len);

/* The algorithm that has a TETRASEC_OP_ number, or NULL. */
static inline const struct tetra_alg *tetra_alg_of(unsigned int number)
{
	return number - 1 < TETRA_NR_ALGS ? &tetra_algs[number - 1] : NULL;
}

/* Whether a key of @role can stand as @field of @alg, or of a generator if NULL. */
bool tetra_role_fits(unsigned int role, unsigned int field,
		     const struct tetra_alg *alg);

/* Where field @id starts in @part, or -1. */
int tetra_part_offset(const struct tetra_part *part, enum tetra_field_id id);

/**
 * tetra_alg_run() - run one algorithm, in any context
 * @alg: a row of tetra_algs
 * @impl: the Rijndael to use
 * @key: alg->key.size bytes
 * @message: alg->message.size bytes
 * @digest: room for alg->digest.size bytes, apart from the inputs
 *
 * Return: 0; -EBADMSG for a set manipulation flag; -EINVAL for a number out of
 * range or an all-zero DCK. After an error @digest holds zeros.
 */
int tetra_alg_run(const struct tetra_alg *alg, const struct tetra_impl *impl,
		  const u8 *key, const u8 *message, u8 *digest);

/*
 * The same for an algorithm on HURDLE-II, in many lanes at once. Each lane is
 * loaded, which may fail with -EINVAL. Then the first @count are run, and each
 * one's digest is taken, which may fail with -EBADMSG.
 */
int tetra_alg_load_lane(const struct tetra_alg *alg,
			struct tetra_hurdle_rows *rows, unsigned int lane,
			const u8 *key, const u8 *message);
void tetra_alg_run_lanes(const struct tetra_alg *alg,
			 struct tetra_hurdle_rows *rows, unsigned int count);
int tetra_alg_take_lane(const struct tetra_alg *alg,
			const struct tetra_hurdle_rows *rows, unsigned int lane,
			u8 *digest);

#endif
