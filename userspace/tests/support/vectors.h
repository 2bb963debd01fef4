/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Reads files of lines such as "ta15 ks=HEX rand1=HEX -> res1=HEX":
 *
 *	struct vectors v;
 *
 *	vectors_open(&v, "taa2.txt");
 *	while (vectors_next(&v))
 *		use(v.name, vector_text(&v, "rand1"));
 *
 * Whatever is missing or malformed fails the test, as does a file of no cases.
 */
#ifndef TETRA_TESTS_VECTORS_H
#define TETRA_TESTS_VECTORS_H

#include <stdio.h>

#include "tests/support/check.h"

#define VECTOR_MAX_WORDS 24

/* @name is the first word of the line, and @words are the rest. */
struct vectors {
	FILE *file;
	unsigned int count, nr_words;
	const char *name, *words[VECTOR_MAX_WORDS];
	char line[4096];
};

/* A committed set, in $TETRASEC_VECTORS. */
void vectors_open(struct vectors *v, const char *file);

/* A set in $TETRASEC_FULL_VECTORS. Without that, the test is skipped. */
void vectors_open_full(struct vectors *v, const char *file);

/* Closes the file at its end. */
bool vectors_next(struct vectors *v);

/* The value of @field, or NULL if the line has none. */
const char *vector_find(const struct vectors *v, const char *field);

const char *vector_text(const struct vectors *v, const char *field);
uint32_t vector_number(const struct vectors *v, const char *field, int base);

/* Returns the size. */
size_t vector_bytes(const struct vectors *v, const char *field, uint8_t *bytes,
		    size_t room);

#endif
