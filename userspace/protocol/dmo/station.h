/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a direct mode station holds. */
#ifndef TETRA_DMO_STATION_H
#define TETRA_DMO_STATION_H

#include <tetrasec/dmo.h>

#include "lib/error.h"
#include "protocol/air/stream.h"
#include "protocol/keystore/store.h"

#define TETRA_DMO_NR_EUIVS 16

struct tetra_dmo_entry {
	u32 address;
	struct tetrasec_dmo_profile profile;
};

/* One network's profiles. Its SCK set is in the station's store. */
struct tetra_dmo_set {
	struct tetra_dmo_set *next;
	u32 mni;
	struct tetra_dmo_entry *entries;
	size_t nr_entries;
};

struct tetrasec_dmo {
	struct tetrasec *ctx;
	struct tetra_generators generators;
	struct tetra_keystore store;
	struct tetra_dmo_set *sets;

	int (*random)(void *arg, void *bytes, size_t size);
	void *random_arg;

	/* Trunked mode. @state is the last enum tetrasec_mm_state of @mm. */
	const struct tetrasec_mm *mm;
	int state;
	bool trunked_encrypted;
	struct tetrasec_key trunked_sck;

	/* The last few presence signals: their IV inputs, and the addresses encrypted. */
	struct tetra_dmo_euiv {
		u64 inputs, addresses;
	} euivs[TETRA_DMO_NR_EUIVS];
	size_t nr_euivs;
};

/* Fails with -ESHUTDOWN. */
int tetra_dmo_check_enabled(struct tetrasec_dmo *dmo);
int tetra_dmo_random_tvp(struct tetrasec_dmo *dmo, u32 *tvp);

/* The set of a network, or NULL; and the same, made if there is none. */
struct tetra_dmo_set *tetra_dmo_find_set(const struct tetrasec_dmo *dmo,
					 u32 mni);
int tetra_dmo_make_set(struct tetrasec_dmo *dmo, u32 mni,
		       struct tetra_dmo_set **set);

#endif
