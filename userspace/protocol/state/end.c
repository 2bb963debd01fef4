// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Saving and restoring an end. */
#include <tetrasec/save.h>

#include "lib/secret.h"
#include "protocol/mm/end/recipe.h"
#include "protocol/state/keys.h"

/* What an end remembers of its network, beside options and keys. */
static void walk_standing(struct tetra_record *r, struct tetrasec_mm *mm)
{
	u32 serving = tetra_record_number(r, mm->store.serving, 4, TETRA_HOME);

	tetra_store_serve(&mm->store, mm->store.home, serving);
	TETRA_RECORD(r, mm->registration.rejections, 1, UINT8_MAX);
	TETRA_RECORD(r, mm->standing.distrusted, 1, 1);
}

/* A keyring's serial means nothing after a reboot, but its KEY_SPEC_ value does. */
static int64_t saved_option(const struct tetrasec_mm *mm,
			    enum tetrasec_mm_option option)
{
	if (option == TETRASEC_MM_KEYRING && mm->options[option] > 0)
		return 0;
	return mm->options[option];
}

static TETRA_SCRUBBED int save(struct tetrasec_mm *mm, const char *label,
			       u32 flags, u8 **state, size_t *size)
{
	struct tetra_record r;
	u32 i;

	if (tetra_mm_check_flags(mm, flags,
				 TETRASEC_SAVE_CLEAR_KEYS |
					 TETRASEC_SAVE_NO_ADDED_KEYS))
		return -EINVAL;
	tetra_record_create(&r, mm->ctx, TETRA_RECORD_END, label);
	tetra_record_number(&r, mm->end, 1, UINT8_MAX);
	tetra_record_number(&r, mm->protocol, 1, UINT8_MAX);
	tetra_record_number(&r, TETRA_NR_OPTIONS, 1, UINT8_MAX);
	for (i = 0; i < TETRA_NR_OPTIONS; i++)
		tetra_record_number(&r, saved_option(mm, i), 8, UINT64_MAX);
	walk_standing(&r, mm);
	tetra_save_store(&r, &mm->store, flags);
	return tetra_record_finish(&r, state, size);
}

int tetrasec_mm_save(struct tetrasec_mm *mm, const char *label, uint32_t flags,
		     uint8_t **state, size_t *size)
{
	return tetra_scrub(save(mm, label, flags, state, size), TETRA_DEEP);
}

/* An option that came after the state was saved keeps its default. */
static void restore_options(struct tetra_record *r, struct tetrasec_mm *mm)
{
	u32 i, count = tetra_record_number(r, 0, 1, TETRA_NR_OPTIONS);

	for (i = 0; i < count && !r->err; i++) {
		int64_t value = tetra_record_number(r, 0, 8, UINT64_MAX);

		if (!r->err)
			tetra_record_require(r, !tetrasec_mm_set(mm, i, value));
	}
}

static TETRA_SCRUBBED int restore(struct tetra_record *r,
				  const struct tetrasec_key *kek,
				  struct tetrasec_mm **restored)
{
	u32 end = tetra_record_number(r, 0, 1, TETRASEC_MM_NETWORK);
	u32 protocol = tetra_record_number(r, 0, 1, TETRASEC_MM_PDO);
	struct tetrasec_hold hold;
	struct tetrasec_mm *mm;
	int err;

	tetra_record_require(r, end && protocol);
	if (r->err)
		return r->err;
	err = tetrasec_mm_new(r->ctx, end, protocol, &mm);
	if (err)
		return err;
	restore_options(r, mm);
	walk_standing(r, mm);
	hold = tetra_mm_lasting_hold(mm);
	tetra_restore_store(r, &mm->store, kek, &hold);
	err = tetra_record_close(r);
	if (err)
		tetrasec_mm_free(mm);
	else
		*restored = mm;
	return err;
}

int tetrasec_mm_restore(struct tetrasec *ctx, const struct tetrasec_key *kek,
			const char *label, const uint8_t *state, size_t size,
			struct tetrasec_mm **mm)
{
	struct tetra_record r;

	tetra_record_open(&r, ctx, TETRA_RECORD_END, label, state, size);
	return tetra_scrub(restore(&r, kek, mm), TETRA_DEEP);
}
