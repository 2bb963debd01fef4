/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The vectors that vectors.awk found when the suites were built. */
#ifndef TETRA_KUNIT_VECTORS_H
#define TETRA_KUNIT_VECTORS_H

#include "model.h"

/* @source is "FILE:LINE". @words has a space on each side of each FIELD=VALUE. */
struct vector {
	const char *source, *name, *words;
};

/* A vector of an algorithm, as its template takes and gives it. */
struct example {
	const struct vector *vector;
	unsigned int key_size, message_size, digest_size;
	u8 key[ROOM], message[ROOM], digest[ROOM];
};

/* The next of that @name, or NULL. With no @prev, the first. */
const struct vector *next_vector(const struct vector *prev, const char *name);

/* The first, which must exist. */
const struct vector *first_vector(struct kunit *test, const char *name);

bool is_manipulated(const struct vector *v);
bool vector_has(const struct vector *v, const char *field);

/* A missing value ends the case. vector_bytes() fills at most ROOM bytes. */
const char *vector_text(struct kunit *test, const struct vector *v,
			const char *field);
u32 vector_number(struct kunit *test, const struct vector *v,
		  const char *field);
unsigned int vector_bytes(struct kunit *test, const struct vector *v,
			  const char *field, u8 *bytes);

/*
 * With no @v, the first vector of @alg. The key is repeated to fill its room,
 * so that it can serve as a key of any role. A manipulated seal gives zeros.
 */
struct example *new_example(struct kunit *test, const struct algorithm *alg,
			    const struct vector *v);

#endif
