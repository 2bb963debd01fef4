// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* For each operation: fetch its keys, check it, run it, and keep what it made. */
#include "core/held/chain.h"
#include "core/held/check.h"
#include "core/held/run.h"
#include "core/held/wrapped.h"

static_assert(TETRASEC_DEV_MAX_STEPS * TETRA_NR_SLOTS <= 32,
	      "a set of slots is a u32");

static bool has_its_keys(const struct tetra_chain *chain, unsigned int index)
{
	const struct tetra_op *op = &chain->links[index].op;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(op->keys); i++) {
		const struct tetra_operand *key = &op->keys[i];

		if (key->from == TETRASEC_FROM_STEP &&
		    (key->step >= index ||
		     !tetra_op_yields_key(&chain->links[key->step].op)))
			return false;
	}
	return true;
}

bool tetra_chain_is_sound(struct tetra_chain *chain)
{
	unsigned int i;

	for (i = 0; i < chain->nr_links; i++) {
		chain->failed = i;
		if (!tetra_op_is_sound(&chain->links[i].op) ||
		    !has_its_keys(chain, i))
			return false;
	}
	return chain->nr_links;
}

static int add_root(struct tetra_kin **roots, int count, struct tetra_kin *root)
{
	int i;

	for (i = 0; i < count; i++)
		if (roots[i] == root)
			return count;
	if (count < 0 || count == TETRA_MAX_ROOTS)
		return -E2BIG;
	roots[count] = root;
	return count + 1;
}

int tetra_chain_roots(struct tetra_chain *chain, u32 sources,
		      struct tetra_kin *roots[TETRA_MAX_ROOTS])
{
	unsigned int bit, i;
	int count = 0;

	for (bit = 0; sources >> bit; bit++) {
		struct tetra_kin *kin;

		if (!(sources >> bit & 1))
			continue;
		kin = tetra_chain_slot(chain, bit)->kin;
		for (i = 0; i < kin->nr_roots; i++)
			count = add_root(roots, count, kin->roots[i]);
		if (kin->is_root)
			count = add_root(roots, count, kin);
	}
	return count;
}

static void release(struct tetra_chain *chain, struct tetra_slot *slot)
{
	if (slot->kin)
		chain->place->put(slot->kin);
	slot->kin = NULL;
}

static u32 bit_of(unsigned int index, unsigned int slot)
{
	return 1U << (index * TETRA_NR_SLOTS + slot);
}

/* A reference serves row after row, but the key is read afresh for each. */
static int fetch_held(struct tetra_chain *chain, struct tetra_slot *slot,
		      u64 id)
{
	int err;

	if (!slot->kin || slot->id != id) {
		release(chain, slot);
		err = chain->place->get(chain, id, &slot->kin);
		if (err)
			return err;
		slot->id = id;
	}
	err = chain->place->read(slot->kin, &slot->held);
	if (!(id >> 31))
		slot->held.parent = (s32)id;
	return err;
}

static int fetch_source(struct tetra_chain *chain, struct tetra_operand *key,
			struct tetra_slot *slot)
{
	key->bytes = slot->held.bytes;
	key->size = TETRA_SIZE_KEK;
	if (!chain->place->read_source)
		return -EINVAL;
	return chain->place->read_source(chain, key->id, slot->held.bytes);
}

/* Whether a step's result, which is plain bytes, suits the place that it is put in. */
static bool suits(const struct tetra_op *op, unsigned int which, u8 size)
{
	struct tetra_op as_bytes = *op;

	as_bytes.keys[which].from = TETRASEC_FROM_BYTES;
	as_bytes.keys[which].size = size;
	return tetra_op_is_sound(&as_bytes);
}

/* Fills in one key of a link, and adds where it comes from to @made. */
static int fetch(struct tetra_chain *chain, unsigned int index,
		 unsigned int which, struct tetra_slot *made)
{
	struct tetra_link *link = &chain->links[index];
	struct tetra_operand *key = &link->op.keys[which];
	struct tetra_slot *slot = &link->slots[which];
	u32 sources = bit_of(index, which);
	int err;

	key->held = NULL;
	if (key->from == TETRASEC_FROM_NONE || key->from == TETRASEC_FROM_BYTES)
		return 0;
	if (link->op.number == TETRASEC_OP_ADD)
		return fetch_source(chain, key, slot);
	if (key->from == TETRASEC_FROM_STEP) {
		slot = &chain->links[key->step].slots[TETRA_MADE];
		sources = slot->sources;
		if (tetra_op_holds(&chain->links[key->step].op))
			sources = bit_of(key->step, TETRA_MADE);
	} else {
		err = fetch_held(chain, slot, key->id);
		if (err)
			return err;
	}

	key->bytes = slot->held.bytes;
	key->size = slot->held.size;
	if (slot->held.flags & TETRA_FACT_CLEAR)
		return suits(&link->op, which, key->size) ? 0 : -EINVAL;
	key->held = &slot->held;
	made->sources |= sources;
	if (!made->held.parent)
		made->held.parent = slot->held.parent;
	return 0;
}

/* Every kek that a key of a domain was made through is the kek of that domain. */
static int fetch_kek(struct tetra_chain *chain, struct tetra_link *link)
{
	struct tetra_held *kek = &link->slots[TETRA_SECOND].held;
	struct tetra_kin *roots[TETRA_MAX_ROOTS];
	int count = tetra_chain_roots(chain, link->slots[TETRA_MADE].sources,
				      roots);
	int i;

	link->op.keys[1].held = kek;
	for (i = 0; i < count; i++)
		if (roots[i]->is_kek)
			return chain->place->read(roots[i], kek);
	/* Otherwise the kek was added in this very chain, and not kept. */
	return count < 0 ? count : -EINVAL;
}

/* A wrapped key is authenticated before any rule looks at what it says. */
static int open_wrapped(struct tetra_chain *chain, const struct tetra_op *op,
			struct tetra_held *made)
{
	int err = tetra_op_check_keks(op, &chain->why);

	if (!err)
		err = tetra_wrapped_facts(made, op->message, op->message_size);
	if (err || !chain->host)
		return err;
	return tetra_unwrap(chain->host, op->keys[0].held, made, op->label,
			    op->label_size, op->message);
}

int tetra_chain_prepare(struct tetra_chain *chain, unsigned int index)
{
	struct tetra_link *link = &chain->links[index];
	struct tetra_slot *made = &link->slots[TETRA_MADE];
	const struct tetra_op *op = &link->op;
	int err;

	release(chain, made);
	memset(made, 0, sizeof(*made));
	err = fetch(chain, index, TETRA_KEY, made);
	if (!err)
		err = fetch(chain, index, TETRA_SECOND, made);
	if (!err && (op->number == TETRASEC_OP_UNWRAP ||
		     op->number == TETRASEC_OP_REWRAP))
		err = open_wrapped(chain, op, &made->held);
	if (!err)
		err = tetra_op_check(op, &made->held, &chain->why);
	if (!err && chain->host && op->number == TETRASEC_OP_WRAP)
		err = fetch_kek(chain, link);
	return err;
}

static void undo(struct tetra_chain *chain, unsigned int count)
{
	while (chain->host && count--)
		if (tetra_op_holds(&chain->links[count].op))
			chain->place->discard(chain, &chain->links[count]);
}

void tetra_chain_undo(struct tetra_chain *chain)
{
	undo(chain, chain->nr_links);
}

int tetra_chain_conclude(struct tetra_chain *chain, unsigned int index, int err)
{
	struct tetra_link *link = &chain->links[index];

	if (!err && chain->host && tetra_op_holds(&link->op))
		err = chain->place->keep(chain, link);
	if (chain->place->report)
		chain->place->report(chain, link, err);
	if (err) {
		chain->failed = index;
		undo(chain, index);
	}
	return err;
}

int tetra_chain_run(struct tetra_chain *chain)
{
	unsigned int i;
	int err = 0;

	chain->why.reason = 0;
	for (i = 0; !err && i < chain->nr_links; i++) {
		struct tetra_link *link = &chain->links[i];

		err = tetra_chain_prepare(chain, i);
		if (!err && chain->host)
			err = tetra_op_run(&link->op, chain->host, chain->impl,
					   &link->slots[TETRA_MADE].held);
		err = tetra_chain_conclude(chain, i, err);
	}
	return err;
}

void tetra_chain_finish(struct tetra_chain *chain)
{
	unsigned int i, j;

	for (i = 0; i < chain->nr_links; i++) {
		for (j = 0; j < TETRA_NR_SLOTS; j++) {
			struct tetra_slot *slot = &chain->links[i].slots[j];

			release(chain, slot);
			memzero_explicit(slot->held.bytes,
					 sizeof(slot->held.bytes));
		}
	}
}
