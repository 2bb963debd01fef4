// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A handle is a place in the file's array, and a count that starts at random. So
 * neither a stale handle nor one of another file names the key now in that place.
 */
#include <linux/moduleparam.h>
#include <linux/random.h>
#include <linux/sched.h>

#include "device/transient.h"

#define INDEX_BITS 24
#define INDEX_MASK (BIT(INDEX_BITS) - 1)

static unsigned int max_transient_keys = 1 << 20;
module_param(max_transient_keys, uint, 0644);
MODULE_PARM_DESC(max_transient_keys,
		 "The most transient keys on one open file, up to 16777216");

u32 tetra_transients_limit(void)
{
	return min_t(u32, READ_ONCE(max_transient_keys), BIT(INDEX_BITS));
}

void tetra_transients_init(struct tetra_transients *set)
{
	xa_init_flags(&set->keys, XA_FLAGS_ALLOC | XA_FLAGS_ACCOUNT);
	atomic64_set(&set->generation, (s64)get_random_u64());
}

void tetra_transients_free(struct tetra_transients *set)
{
	struct tetra_key *key;
	unsigned long index;

	xa_for_each(&set->keys, index, key) {
		tetra_key_disown(key);
		cond_resched();
	}
	xa_destroy(&set->keys);
}

int tetra_transient_add(struct tetra_transients *set, struct tetra_key *key)
{
	u64 generation = atomic64_inc_return(&set->generation);
	u32 index, limit = tetra_transients_limit();
	int err;

	if (!limit)
		return -ENOSPC;
	/* The lock is dropped to allocate, but not between the store and the handle. */
	xa_lock(&set->keys);
	err = __xa_alloc(&set->keys, &index, key, XA_LIMIT(0, limit - 1),
			 GFP_KERNEL_ACCOUNT);
	if (!err)
		WRITE_ONCE(key->handle, TETRASEC_ID_TRANSIENT |
						generation << INDEX_BITS |
						index);
	xa_unlock(&set->keys);
	return err == -EBUSY ? -ENOSPC : err;
}

struct tetra_key *tetra_transient_get(struct tetra_transients *set, u64 handle)
{
	struct tetra_key *key;

	xa_lock(&set->keys);
	key = xa_load(&set->keys, handle & INDEX_MASK);
	if (key && key->handle == handle)
		tetra_key_get(key);
	else
		key = ERR_PTR(-ENOKEY);
	xa_unlock(&set->keys);
	return key;
}

void tetra_transient_remove(struct tetra_transients *set, struct tetra_key *key)
{
	if (xa_cmpxchg(&set->keys, key->handle & INDEX_MASK, key, NULL, 0) ==
	    key)
		tetra_key_disown(key);
}
