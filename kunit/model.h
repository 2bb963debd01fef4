/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The public interface, written down a second time. It shares nothing with
 * kmod/core, so a slip in a table there cannot agree with itself here.
 * A list is names joined by commas.
 */
#ifndef TETRA_KUNIT_MODEL_H
#define TETRA_KUNIT_MODEL_H

#include "harness.h"

#define NR_ROLES 27
#define NR_TEMPLATES 37
/* The templates, TB4 and TB7: all that can take a held key. */
#define NR_ALGORITHMS (NR_TEMPLATES + 2)
#define NR_GENERATORS 3
#define NR_MODES 3
#define GENERATOR_KEY_SIZE 10
#define LONGEST_SLOT 1036

/* @bits is zero unless the field is a number. */
struct field {
	const char *name;
	unsigned int size, bits;
};

/* @key, @message and @digest are lists of fields. */
struct algorithm {
	const char *name, *cipher, *key, *message, *digest;
};

/* A generator's name is "@prefix GENERATOR @suffix". */
struct mode {
	const char *prefix, *suffix;
	unsigned int iv_size, iv_bits;
};

/* Sets of the bits that allows() and releases() give. */
struct policy {
	u64 allow, release;
};

#define ALL_ALGORITHMS GENMASK_ULL(NR_ALGORITHMS - 1, 0)
#define ALL_ROLES GENMASK_ULL(NR_ROLES - 1, 0)

/* The first NR_ROLES are the roles. */
extern const struct field fields[];
extern const struct algorithm algorithms[NR_ALGORITHMS];
extern const char *const generators[NR_GENERATORS];
extern const struct mode modes[NR_MODES];

/* Parameters of a case: struct field and struct algorithm. */
const void *each_role(const void *prev, char *desc);
const void *each_template(const void *prev, char *desc);
const void *each_algorithm(const void *prev, char *desc);

bool listed(const char *list, const char *name);

/* These give NULL for none. next_field() advances @list. */
const struct algorithm *find_algorithm(const char *name);
const struct field *find_field(const char *name);
const struct field *next_field(const char **list);

/* The size of the fields of @list together, and the role that they hold. */
unsigned int part_size(const char *list);
const struct field *part_role(const char *list);

/* Each implementation of @alg's cipher, then NULL. */
const char *const *impls_of(const struct algorithm *alg);

/* @alg's template, pinned to @impl unless that is NULL. */
struct crypto_shash *
new_template(struct kunit *test, const struct algorithm *alg, const char *impl);
struct crypto_sync_skcipher *new_generator(struct kunit *test, const char *name,
					   const struct mode *mode);

u64 allows(const char *list);
u64 releases(const char *list);

/* "allow=LIST release=LIST" */
const char *policy_text(struct kunit *test, struct policy policy);

bool is_unseal(const struct algorithm *alg);

/* What the rules for held keys permit. @field is a key field of @alg. */
bool may_import(const struct field *role, struct policy policy);
bool may_use(const struct field *role, struct policy policy,
	     const struct algorithm *alg);
bool may_derive(const struct field *role, struct policy policy,
		const struct algorithm *alg, const struct field *field);
bool may_drive(const struct field *role, struct policy policy,
	       const char *generator);

#endif
