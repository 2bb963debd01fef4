/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a direct mode station holds. */
#ifndef TETRA_DMO_STATION_H
#define TETRA_DMO_STATION_H

#include <tetrasec/dmo.h>

#include "lib/context.h"

#define TETRA_DMO_NR_KSGS 16
#define TETRA_DMO_MAX_NAME 64

/* Either @name or @fn, or neither if the number has no generator. */
struct tetra_dmo_generator {
	char name[TETRA_DMO_MAX_NAME];
	tetrasec_dmo_ksg_fn *fn;
	void *arg;
};

struct tetrasec_dmo {
	struct tetrasec *ctx;
	struct tetra_dmo_generator generators[TETRA_DMO_NR_KSGS];
};

/* Fails with -EINVAL unless @key is held, an SCK or an SCKX. */
int tetra_dmo_check_key(struct tetrasec_dmo *dmo,
			const struct tetrasec_key *key);
void tetra_dmo_copy_key(struct tetrasec_key *to,
			const struct tetrasec_key *from);

#endif
