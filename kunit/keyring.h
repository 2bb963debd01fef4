/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Keys for one case, in a keyring of its own. Their owner has every permission,
 * others have none, and the case keeps a reference to each.
 */
#ifndef TETRA_KUNIT_KEYRING_H
#define TETRA_KUNIT_KEYRING_H

#include <linux/key-type.h>

#include "vectors.h"

/* As add_key(2): the key, or an ERR_PTR() after checking that none was added. */
struct key *try_add(struct kunit *test, const char *type, const void *payload,
		    size_t len);

static inline struct key *try_key(struct kunit *test, const char *payload)
{
	return try_add(test, "tetra", payload, strlen(payload));
}

/* A held key, or NULL; the case ends unless the result is @want. */
struct key *expect_key(struct kunit *test, int want, const char *payload);

#define new_key(test, ...) expect_key(test, 0, new_text(test, __VA_ARGS__))

/* Unlinks @key and drops the case's reference, so that it may be freed. */
void forget_key(struct kunit *test, struct key *key);

/* Imports @bytes as a @role, under the policy in @words. */
struct key *import_key(struct kunit *test, const char *role, const u8 *bytes,
		       const char *words);

/* The payload that derives from @parent with the message of @e. */
const char *derivation(struct kunit *test, const struct algorithm *alg,
		       const struct example *e, const struct key *parent);

/* As keyctl_read(), and the end of the key's line in /proc/keys. */
long try_read(struct key *key, char *buffer, size_t len);
const char *read_key(struct kunit *test, struct key *key);
const char *show_key(struct kunit *test, const struct key *key);

static inline int hold_hash_key(struct crypto_shash *tfm, key_serial_t serial)
{
	return crypto_shash_setkey(tfm, (u8 *)&serial, sizeof(serial));
}

static inline int hold_cipher_key(struct crypto_sync_skcipher *tfm,
				  key_serial_t serial)
{
	return crypto_sync_skcipher_setkey(tfm, (u8 *)&serial, sizeof(serial));
}

#endif
