// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A station, and what it takes over from trunked mode. */
#include <stdlib.h>

#include "lib/secret.h"
#include "protocol/dmo/station.h"

int tetrasec_dmo_new(struct tetrasec *ctx, struct tetrasec_dmo **dmo)
{
	struct tetrasec_dmo *made = calloc(1, sizeof(*made));

	if (!made)
		return tetra_fail_system(ctx, -ENOMEM, "make a station");
	made->ctx = ctx;
	*dmo = made;
	return 0;
}

void tetrasec_dmo_free(struct tetrasec_dmo *dmo)
{
	if (!dmo)
		return;
	tetrasec_wipe(dmo, sizeof(*dmo));
	free(dmo);
}

int tetra_dmo_check_key(struct tetrasec_dmo *dmo,
			const struct tetrasec_key *key)
{
	if (key && !key->serial && key->size && key->size != TETRASEC_CK_SIZE &&
	    key->size != TETRASEC_CKX_SIZE)
		return tetra_fail(
			dmo->ctx, -EINVAL,
			"sck: %u bytes given, but an SCK has %d and an SCKX %d",
			key->size, TETRASEC_CK_SIZE, TETRASEC_CKX_SIZE);
	return tetra_check_key(dmo->ctx, "sck", key, key ? key->size : 0);
}

/* The copy passes through vector registers. */
void tetra_dmo_copy_key(struct tetrasec_key *to,
			const struct tetrasec_key *from)
{
	*to = *from;
	tetra_scrub(0, TETRA_SHALLOW);
}
