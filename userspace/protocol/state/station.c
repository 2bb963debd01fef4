// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Saving and restoring a direct mode station's keys and profiles. */
#include <tetrasec/save.h>

#include "lib/secret.h"
#include "protocol/dmo/station.h"
#include "protocol/state/keys.h"

static void walk_profile(struct tetra_record *r, struct tetra_dmo_entry *entry)
{
	struct tetrasec_dmo_profile *profile = &entry->profile;

	TETRA_RECORD(r, entry->address, 4, TETRASEC_DMO_NO_ADDRESS);
	TETRA_RECORD(r, profile->ksg, 1, UINT8_MAX);
	TETRA_RECORD(r, profile->sckn, 1, UINT8_MAX);
	TETRA_RECORD(r, profile->other_sckns, 4, UINT32_MAX);
	TETRA_RECORD(r, profile->preferred, 1, TETRASEC_DM_2_C);
	TETRA_RECORD(r, profile->min_transmit, 1, TETRASEC_DM_2_C);
	TETRA_RECORD(r, profile->min_receive, 1, TETRASEC_DM_2_C);
	TETRA_RECORD(r, profile->min_preempt, 1, TETRASEC_DM_2_C);
}

static TETRA_SCRUBBED int save(struct tetrasec_dmo *dmo, const char *label,
			       u32 flags, u8 **state, size_t *size)
{
	const struct tetra_dmo_set *set;
	struct tetra_record r;
	size_t i, count = 0;

	if (tetra_check_range(dmo->ctx, "flags", flags, 0,
			      TETRASEC_SAVE_CLEAR_KEYS))
		return -EINVAL;
	tetra_record_create(&r, dmo->ctx, TETRA_RECORD_STATION, label);
	for (set = dmo->sets; set; set = set->next)
		count++;
	tetra_record_number(&r, count, 4, UINT32_MAX);
	for (set = dmo->sets; set; set = set->next) {
		tetra_record_number(&r, set->mni, 3, TETRA_MAX_MNI);
		tetra_record_number(&r, set->nr_entries, 4, UINT32_MAX);
		for (i = 0; i < set->nr_entries; i++)
			walk_profile(&r, &set->entries[i]);
	}
	tetra_save_store(&r, &dmo->store, flags);
	return tetra_record_finish(&r, state, size);
}

int tetrasec_dmo_save(struct tetrasec_dmo *dmo, const char *label,
		      uint32_t flags, uint8_t **state, size_t *size)
{
	return tetra_scrub(save(dmo, label, flags, state, size), TETRA_DEEP);
}

static void restore_set(struct tetra_record *r, struct tetrasec_dmo *dmo)
{
	u32 mni = tetra_record_number(r, 0, 3, TETRA_MAX_MNI);
	u32 count = tetra_record_number(r, 0, 4, UINT32_MAX);
	struct tetra_dmo_entry entry = { 0 };
	struct tetra_dmo_set *set;
	int err;

	if (!r->err)
		r->err = tetra_dmo_make_set(dmo, mni, &set);
	for (; count && !r->err; count--) {
		walk_profile(r, &entry);
		if (r->err)
			return;
		err = tetrasec_dmo_set_profile(dmo, mni, entry.address,
					       &entry.profile);
		tetra_record_require(r, err != -EINVAL);
		tetra_record_fail(r, err);
	}
}

/* Each new set has gone to the front, and a receiver tries them in order. */
static void reverse_sets(struct tetrasec_dmo *dmo)
{
	struct tetra_dmo_set *set = dmo->sets, *next;

	for (dmo->sets = NULL; set; set = next) {
		next = set->next;
		set->next = dmo->sets;
		dmo->sets = set;
	}
}

static TETRA_SCRUBBED int restore(struct tetra_record *r,
				  const struct tetrasec_key *kek,
				  struct tetrasec_dmo **restored)
{
	u32 count = tetra_record_number(r, 0, 4, UINT32_MAX);
	const struct tetra_entry *entry;
	struct tetrasec_dmo *dmo;
	int err;

	if (r->err)
		return r->err;
	err = tetrasec_dmo_new(r->ctx, &dmo);
	if (err)
		return err;
	for (; count && !r->err; count--)
		restore_set(r, dmo);
	reverse_sets(dmo);
	tetra_restore_store(r, &dmo->store, kek, NULL);
	for (entry = dmo->store.entries; entry; entry = entry->next)
		tetra_record_require(
			r, tetra_kind_of(entry->key.type) == TETRASEC_MM_SCK &&
				   entry->key.number < TETRA_NR_GROUPED_SCKS);
	err = tetra_record_close(r);
	if (err)
		tetrasec_dmo_free(dmo);
	else
		*restored = dmo;
	return err;
}

int tetrasec_dmo_restore(struct tetrasec *ctx, const struct tetrasec_key *kek,
			 const char *label, const uint8_t *state, size_t size,
			 struct tetrasec_dmo **dmo)
{
	struct tetra_record r;

	tetra_record_open(&r, ctx, TETRA_RECORD_STATION, label, state, size);
	return tetra_scrub(restore(&r, kek, dmo), TETRA_DEEP);
}
