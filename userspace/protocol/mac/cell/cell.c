// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The calls of a cell. */
#include <stdlib.h>

#include <tetrasec/manage.h>

#include "lib/error.h"
#include "lib/secret.h"
#include "protocol/air/slot.h"
#include "protocol/mac/cell/plan.h"
#include "protocol/mac/mac.h"

#define CLASS_3_FLAGS                                                      \
	(TETRASEC_MAC_DCK_AT_SELECTION | TETRASEC_MAC_DCK_AT_RESELECTION | \
	 TETRASEC_MAC_LINKED_GCKS)
#define ENCRYPTION_FLAGS                                                 \
	(TETRASEC_MAC_HAS_KEY_VERSION | TETRASEC_MAC_OFFERS_ENCRYPTION | \
	 TETRASEC_MAC_SERVES_CLASS_1 | TETRASEC_MAC_SUPPORTS_GCK)

int tetrasec_cell_new(struct tetrasec_mac *mac, enum tetrasec_mm_end end,
		      struct tetrasec_mm *mm, uint32_t ksg,
		      struct tetrasec_cell **cell)
{
	struct tetrasec *ctx = mac->batch.ctx;
	struct tetrasec_cell *made;
	int err;

	if (tetra_check_range(ctx, "end", end, TETRASEC_MM_MOBILE,
			      TETRASEC_MM_NETWORK))
		return -EINVAL;
	if (!mm)
		return tetra_fail(ctx, -EINVAL, "a cell needs an end");
	made = calloc(1, sizeof(*made));
	if (!made)
		return tetra_fail_system(ctx, -ENOMEM, "make a cell");
	made->batch = &mac->batch;
	made->end = end;
	made->keys.ctx = ctx;
	made->keys.mm = mm;
	made->keys.la = mac->batch.la;
	made->keys.ksg = ksg;

	err = tetra_random(ctx, made->keys.salt, sizeof(made->keys.salt));
	if (!err)
		err = tetrasec_cell_add_group(made, TETRASEC_MAC_BROADCAST_SSI,
					      ksg);
	if (err)
		tetrasec_cell_free(made);
	else
		*cell = made;
	return err;
}

void tetrasec_cell_free(struct tetrasec_cell *cell)
{
	if (!cell)
		return;
	tetra_mac_forget_key(&cell->batch->rows);
	tetra_cell_keys_free(&cell->keys);
	tetra_cell_parties_free(&cell->parties);
	tetra_cell_guard_free(&cell->guard);
	tetra_cell_messages_free(&cell->messages);
	memzero_explicit(cell, sizeof(*cell));
	free(cell);
}

int tetrasec_cell_add_radio(struct tetrasec_cell *cell, uint32_t ssi,
			    const struct tetrasec_mm *mm)
{
	if (!mm)
		return tetra_fail(cell->keys.ctx, -EINVAL,
				  "a radio needs an end");
	return tetra_cell_add_party(cell->keys.ctx, &cell->parties, ssi, mm,
				    cell->keys.ksg);
}

int tetrasec_cell_add_group(struct tetrasec_cell *cell, uint32_t gssi,
			    uint32_t ksg)
{
	return tetra_cell_add_party(cell->keys.ctx, &cell->parties, gssi, NULL,
				    ksg);
}

void tetrasec_cell_remove(struct tetrasec_cell *cell, uint32_t ssi)
{
	tetra_cell_remove_party(&cell->parties, ssi);
	tetra_mac_forget_key(&cell->batch->rows);
}

int tetrasec_cell_set_alias(struct tetrasec_cell *cell,
			    enum tetrasec_mac_address type, uint32_t cn,
			    uint32_t address, uint32_t ssi)
{
	return tetra_cell_set_alias(cell->keys.ctx, &cell->parties, type, cn,
				    address, ssi);
}

int tetrasec_cell_encrypt(struct tetrasec_cell *cell,
			  struct tetrasec_mac_block *blocks, size_t nr_blocks,
			  size_t block_size)
{
	const struct tetra_mac_planner planner = tetra_cell_planner(cell, true);

	return tetra_mac_run(cell->batch, &planner, blocks, nr_blocks,
			     block_size);
}

int tetrasec_cell_decrypt(struct tetrasec_cell *cell,
			  struct tetrasec_mac_block *blocks, size_t nr_blocks,
			  size_t block_size)
{
	const struct tetra_mac_planner planner =
		tetra_cell_planner(cell, false);

	return tetra_mac_run(cell->batch, &planner, blocks, nr_blocks,
			     block_size);
}

/* A group whose GCK has not come yet is no reason to stop. */
static int prepare_groups(struct tetrasec_cell *cell,
			  const struct tetra_cell_period *period)
{
	struct tetra_cell_party *party = NULL;
	struct tetra_cell_choice choice;
	int err;

	while ((party = tetra_map_next(&cell->parties.by_ssi, party))) {
		if (party->mm)
			continue;
		err = tetra_cell_choose(&cell->keys, period,
					tetra_map_key(party), party,
					TETRASEC_DOWNLINK, &choice);
		if (err && err != -ENOKEY)
			return err;
	}
	return 0;
}

static TETRA_SCRUBBED int prepare(struct tetrasec_cell *cell, u32 slot)
{
	struct tetra_cell_keys *keys = &cell->keys;
	struct tetra_cell_period period;
	int err;

	err = tetra_cell_open_period(
		keys, slot, tetra_cell_key_in_use(keys, slot), &period);
	if (err)
		return err;
	/* Strangers' identities may have pushed the parties' out. */
	period.common->learnt = 0;
	err = tetra_cell_learn_esis(keys, &period, &cell->parties);
	if (!err)
		err = prepare_groups(cell, &period);
	return err;
}

int tetrasec_cell_prepare(struct tetrasec_cell *cell, uint32_t slot)
{
	if (tetra_check_range(cell->keys.ctx, "slot", slot, 0,
			      TETRA_NR_SLOTS - 1))
		return -EINVAL;
	return tetra_scrub(prepare(cell, slot), TETRA_DEEP);
}

void tetrasec_cell_forget(struct tetrasec_cell *cell)
{
	tetra_mac_forget_key(&cell->batch->rows);
	tetra_cell_keys_forget(&cell->keys);
}

/* Reads the SYSINFO of @block. Returns its slot count, or an error. */
static int read_sysinfo(const struct tetrasec_cell *cell,
			const struct tetrasec_mac_block *block,
			struct tetrasec_mac_sysinfo *info, size_t info_size)
{
	u32 iv;
	int err;

	err = tetrasec_trunked_iv(cell->keys.ctx, block->slot, block->frame,
				  block->multiframe, block->hyperframe,
				  TETRASEC_DOWNLINK, &iv);
	if (!err)
		err = tetrasec_mac_read_sysinfo(cell->keys.ctx, block, info,
						info_size);
	if (err)
		return err;
	return tetrasec_mm_slot(block->slot, block->frame, block->multiframe,
				block->hyperframe);
}

static int name_keys(const struct tetrasec_cell *cell, u32 slot, u32 gckn,
		     struct tetrasec_mac_sysinfo *info)
{
	const struct tetra_cell_keys *keys = &cell->keys;
	const struct tetrasec_mm_key *key = tetra_cell_key_in_use(keys, slot);

	if (!key)
		return tetra_fail(
			keys->ctx, -ENOKEY,
			"the cell's end lacks the CCK or SCK to name");
	info->key_version = key->version;
	if (key->type == TETRASEC_MM_SCK)
		info->sckn = key->number;
	if (!(info->flags & TETRASEC_MAC_LINKED_GCKS))
		return 0;
	key = tetrasec_mm_key_in_use(keys->mm, TETRASEC_MM_GCK, gckn, slot);
	if (!key)
		return tetra_fail(keys->ctx, -ENOKEY,
				  "the cell's end lacks GCK %u", gckn);
	info->gck_vn = key->version & 3;
	return 0;
}

int tetrasec_cell_write_sysinfo(struct tetrasec_cell *cell,
				struct tetrasec_mac_block *block,
				uint32_t flags, uint32_t gckn)
{
	struct tetrasec_mac_sysinfo info = { 0 };
	int slot = read_sysinfo(cell, block, &info, sizeof(info));

	if (slot < 0)
		return slot;
	info = (struct tetrasec_mac_sysinfo){
		.flags = flags | TETRASEC_MAC_OFFERS_ENCRYPTION,
		.main_carrier = info.main_carrier,
		.la = cell->keys.la,
		.hyperframe = block->hyperframe,
		.security_class = tetrasec_mm_class_in_use(cell->keys.mm, slot),
	};
	if (info.security_class < 3)
		info.flags &= ~CLASS_3_FLAGS;
	if (info.security_class < 2)
		info.flags &= ~ENCRYPTION_FLAGS;
	else if (name_keys(cell, slot, gckn, &info))
		return -ENOKEY;
	return tetrasec_mac_write_sysinfo(cell->keys.ctx, block, &info,
					  sizeof(info));
}

static bool names_other_key(const struct tetrasec_mac_sysinfo *info,
			    const struct tetrasec_mm_key *key)
{
	if (info->flags & TETRASEC_MAC_HAS_KEY_VERSION &&
	    (!key || key->version != info->key_version))
		return true;
	return info->security_class == 2 &&
	       (!key || key->type != TETRASEC_MM_SCK ||
		key->number != info->sckn);
}

static bool names_other_class(const struct tetrasec_mac_sysinfo *info,
			      u32 security_class)
{
	/* A class of 0 is 2 or 3, in a SYSINFO that does not say which. */
	if (!info->security_class)
		return security_class == 1;
	return info->security_class != security_class;
}

int tetrasec_cell_read_sysinfo(const struct tetrasec_cell *cell,
			       const struct tetrasec_mac_block *block,
			       struct tetrasec_mac_sysinfo *info,
			       size_t info_size)
{
	int slot = read_sysinfo(cell, block, info, info_size), differences = 0;
	u32 security_class;

	if (slot < 0)
		return slot;
	security_class = tetrasec_mm_class_in_use(cell->keys.mm, slot);
	if (info->la != cell->keys.la)
		differences |= TETRASEC_CELL_OTHER_AREA;
	if (!(info->flags & TETRASEC_MAC_HAS_KEY_VERSION) &&
	    info->hyperframe != block->hyperframe)
		differences |= TETRASEC_CELL_OTHER_HYPERFRAME;
	if (names_other_class(info, security_class))
		differences |= TETRASEC_CELL_OTHER_CLASS;
	if (names_other_key(info, tetra_cell_key_in_use(&cell->keys, slot)))
		differences |= TETRASEC_CELL_OTHER_KEY;
	return differences;
}
