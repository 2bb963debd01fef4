/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The name and the type of a key, also after it is revoked or has expired. */
#ifndef TETRA_LIB_KEYNAME_H
#define TETRA_LIB_KEYNAME_H

#include <linux/tetrasec.h>

#include "lib/context.h"

#define TETRA_KEY_TYPE "tetra"

/* Whether @name is of the kind that the library makes up for a key that has none. */
bool tetra_is_random_name(const char *name);

/* Whether this is what keyctl_describe() says of a held key. */
bool tetra_describes_ours(const char *description);

/*
 * Returns 0; -EKEYREJECTED for a key of another type; or why the key cannot be
 * viewed. Only a key of our type gets its name copied. It leaves no error text.
 */
int tetra_key_name(struct tetrasec *ctx, s32 serial,
		   char name[TETRASEC_DEV_NAME_SIZE]);

/* Takes NULL. */
void tetra_dead_keys_free(struct tetra_dead_keys *dead);

#endif
