// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The public calls on an end's keys, and on which of them are in use. */
#include "lib/secret.h"
#include "protocol/air/slot.h"
#include "protocol/keystore/use.h"
#include "protocol/mm/call.h"
#include "protocol/mm/end/recipe.h"
#include "protocol/mm/otar/accept.h"

static bool is_type(enum tetrasec_mm_key_type type)
{
	return type >= TETRASEC_MM_DCK && type <= TETRASEC_MM_GSKOX;
}

/* A GSKO brings its management group, and a GCK its own. */
static int note_group(struct tetrasec_mm *mm, const struct tetra_entry *entry)
{
	struct tetra_network settings =
		tetra_store_settings(&mm->store, entry->network);

	if (tetra_kind_of(entry->key.type) != TETRASEC_MM_GSKO)
		return tetra_tie_key(mm, &entry->key);
	settings.cmg = entry->key.gssi;
	return tetra_store_set(&mm->store, settings);
}

static TETRA_SCRUBBED int add_key(struct tetrasec_mm *mm,
				  const struct tetrasec_mm_key *key)
{
	struct tetra_entry *entry, *old;
	struct tetrasec_mm_key name;
	int err = tetra_mm_name(mm, key, &name);

	if (err)
		return err;
	if (tetra_check_key(mm->ctx, tetra_key_kinds[key->type].name, &key->key,
			    tetra_key_kinds[key->type].size))
		return -EINVAL;
	old = tetra_store_find(&mm->store, &name);
	err = tetra_store_add(&mm->store, &name, false, &entry);
	if (err)
		return err;
	tetra_borrow_key(&entry->key.key, &key->key);
	entry->ownership = TETRA_BORROWED;
	/* One of our own held keys may come back, to be named anew. */
	if (old && old->key.key.serial &&
	    tetrasec_key_same(&old->key.key, &entry->key.key)) {
		entry->ownership = old->ownership;
		old->ownership = TETRA_BORROWED;
	}
	return note_group(mm, entry);
}

int tetrasec_mm_add_key(struct tetrasec_mm *mm,
			const struct tetrasec_mm_key *key)
{
	return TETRA_CALL(mm, mm->now, TETRA_NEEDS_TRUNKED | TETRA_NEEDS_USABLE,
			  add_key(mm, key));
}

const struct tetrasec_mm_key *
tetrasec_mm_find_key(const struct tetrasec_mm *mm,
		     enum tetrasec_mm_key_type type, uint32_t mni,
		     uint32_t number, unsigned int age)
{
	const struct tetra_entry *entry = tetra_store_by_age(
		&mm->store, type, tetra_store_network(&mm->store, mni), number,
		age);

	return entry ? &entry->key : NULL;
}

void tetrasec_mm_remove_key(struct tetrasec_mm *mm,
			    const struct tetrasec_mm_key *key)
{
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(&mm->store, &entry) && &entry->key != key)
		;
	if (entry)
		tetra_store_release(&mm->store, entry);
}

int tetrasec_mm_group_key(struct tetrasec_mm *mm,
			  const struct tetrasec_mm_key *gck,
			  const struct tetrasec_mm_key *cck,
			  struct tetrasec_key *mgck)
{
	const struct tetrasec_hold lasting = tetra_mm_lasting_hold(mm),
				   *hold = NULL;
	bool extended;

	if (!gck || !cck)
		return tetra_fail(mm->ctx, -ENOKEY, "there is no %s",
				  gck ? "CCK" : "GCK");
	extended = gck->type == TETRASEC_MM_GCKX;
	if (tetra_kind_of(gck->type) != TETRASEC_MM_GCK ||
	    cck->type != (extended ? TETRASEC_MM_CCKX : TETRASEC_MM_CCK))
		return tetra_fail(mm->ctx, -EINVAL,
				  "give a GCK and a CCK, or a GCKX and a CCKX");
	if (gck->key.serial || cck->key.serial)
		hold = &lasting;
	if (extended)
		return tetrasec_ta72(mm->ctx, &gck->key, &cck->key, mgck, hold);
	return tetrasec_ta71(mm->ctx, &gck->key, &cck->key, mgck, hold);
}

int32_t tetrasec_mm_slot(uint32_t slot, uint32_t frame, uint32_t multiframe,
			 uint32_t hyperframe)
{
	if (slot < 1 || slot > 4 || frame < 1 || frame > 18 || multiframe < 1 ||
	    multiframe > 60 || hyperframe > UINT16_MAX)
		return -EINVAL;
	return tetra_slot_count((struct tetra_slot_time){
		hyperframe, multiframe, frame, slot });
}

const struct tetrasec_mm_key *
tetrasec_mm_key_in_use(const struct tetrasec_mm *mm,
		       enum tetrasec_mm_key_type type, uint32_t number,
		       uint32_t slot)
{
	const struct tetra_entry *entry = NULL;

	if (is_type(type) && slot < TETRA_NR_SLOTS)
		entry = tetra_use_key(&mm->store, type, number, slot);
	return entry ? &entry->key : NULL;
}

int tetrasec_mm_class_in_use(const struct tetrasec_mm *mm, uint32_t slot)
{
	const struct tetra_choice *choice = tetra_choices_find(
		&mm->store.choices, TETRA_CHOICE_CLASS, mm->store.serving, 0);
	struct tetra_pick pick = tetra_choice_at(choice, slot % TETRA_NR_SLOTS);

	if (!pick.set || choice->timing == TETRA_SETTLED)
		return mm->options[TETRASEC_MM_CLASS];
	return pick.number;
}

static int set_in_use(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key)
{
	const struct tetra_choice *old;
	struct tetra_choice choice;
	struct tetrasec_mm_key name;
	struct tetra_pick pick;
	int err = tetra_mm_name(mm, key, &name);

	if (err)
		return err;
	if (tetra_kind_of(name.type) != TETRASEC_MM_CCK &&
	    !tetra_is_numbered(name.type))
		return tetra_fail(
			mm->ctx, -EINVAL,
			"only a CCK, SCK or GCK is said to be in use");
	choice = tetra_use_choice_of(&mm->store, &name);
	tetra_use_arrive(&mm->store, &choice);
	pick = choice.after;
	old = tetra_choices_find(&mm->store.choices, choice.kind,
				 choice.network, choice.id);
	if (old && tetra_picks_equal(old->after, pick) &&
	    !tetra_choice_is_pending(old))
		return 0;
	/* A broadcast from before an announced change leaves that change as it is. */
	if (old && tetra_choice_is_pending(old) &&
	    !tetra_picks_equal(old->after, pick)) {
		choice = *old;
		choice.before = pick;
	}
	return tetra_choices_put(mm->ctx, &mm->store.choices, &choice);
}

int tetrasec_mm_set_in_use(struct tetrasec_mm *mm,
			   const struct tetrasec_mm_key *name)
{
	return TETRA_CALL(mm, mm->now, TETRA_NEEDS_TRUNKED,
			  set_in_use(mm, name));
}

int tetrasec_mm_set_grouping(struct tetrasec_mm *mm, uint32_t mni,
			     uint32_t grouping)
{
	if (tetra_mm_check_mni(mm, mni))
		return -EINVAL;
	return tetra_use_regroup(
		&mm->store, tetra_store_network(&mm->store, mni), grouping);
}

int tetrasec_mm_key_of_group(const struct tetrasec_mm *mm,
			     enum tetrasec_mm_key_type type, uint32_t mni,
			     uint32_t gssi)
{
	u32 network = tetra_store_network(&mm->store, mni);
	bool is_gck = tetra_kind_of(type) == TETRASEC_MM_GCK;
	int number;

	if (!tetra_is_numbered(type) || mni > TETRA_MAX_MNI ||
	    gssi > TETRA_MAX_SSI)
		return -ENOENT;
	number = tetra_groups_find(&mm->store.groups, is_gck, network, gssi);
	if (number < 0 || is_gck)
		return number;
	return tetra_use_kag(&mm->store, network, number);
}

uint32_t tetrasec_mm_cmg(const struct tetrasec_mm *mm, uint32_t mni)
{
	return tetra_store_settings(&mm->store,
				    tetra_store_network(&mm->store, mni))
		.cmg;
}
