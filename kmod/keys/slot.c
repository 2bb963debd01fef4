// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The key of a transform: bytes, or a held key whose policy allows this use. */
#include <linux/err.h>

#include "keys/keys.h"

void tetra_keyslot_clear(struct tetra_keyslot *slot)
{
	key_put(slot->held);
	memzero_explicit(slot, sizeof(*slot));
}

/* The use is @alg, or if that is NULL the generator @variant. */
static int fill(struct tetra_keyslot *slot, const struct tetra_alg *alg,
		enum tetra_tea_variant variant, const u8 *key, unsigned int len)
{
	struct tetra_refusal why;
	struct tetra_held held;
	key_serial_t serial;
	struct key *found;
	int err;

	tetra_keyslot_clear(slot);
	if (len == (alg ? alg->key.size : TEA_KEY_SIZE)) {
		memcpy(slot->bytes, key, len);
		return 0;
	}
	if (len != sizeof(serial))
		return -EINVAL;

	memcpy(&serial, key, sizeof(serial));
	found = tetra_key_get(serial);
	if (IS_ERR(found))
		return PTR_ERR(found);

	/* A key's role and policy never change, so one check lasts. */
	err = tetra_key_read(found, &held);
	if (!err)
		err = alg ? tetra_check_use(&held, alg, &why) :
			    tetra_check_generator(&held, variant, &why);
	memzero_explicit(&held, sizeof(held));
	if (err)
		key_put(found);
	else
		slot->held = found;
	return err;
}

int tetra_keyslot_for_alg(struct tetra_keyslot *slot,
			  const struct tetra_alg *alg, const u8 *key,
			  unsigned int len)
{
	return fill(slot, alg, 0, key, len);
}

int tetra_keyslot_for_generator(struct tetra_keyslot *slot,
				enum tetra_tea_variant variant, const u8 *key,
				unsigned int len)
{
	return fill(slot, NULL, variant, key, len);
}

int tetra_keyslot_read(const struct tetra_keyslot *slot, u8 *key)
{
	struct tetra_held held;
	int err;

	if (!slot->held) {
		memcpy(key, slot->bytes, TETRA_MAX_KEY_SIZE);
		return 0;
	}
	err = tetra_key_read(slot->held, &held);
	memcpy(key, held.bytes, TETRA_MAX_KEY_SIZE);
	memzero_explicit(&held, sizeof(held));
	return err;
}
