// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* EN 300 392-7 clauses 4.5.9 and 4.5.10. Each is one demand and its answers. */
#include "protocol/mm/manage/inventory.h"

#include <stdlib.h>

#include "protocol/mm/end/send.h"

/* What each scope is about, and the most keys that one status response lists. */
/* clang-format off */
static const struct {
	enum tetrasec_mm_key_type kind;
	enum tetra_status_type status;
	u8 most_numbers, most_listed;
	bool all;
} scopes[] = {
	[TETRASEC_MM_THESE_SCKS] = { TETRASEC_MM_SCK,  TETRA_STATUS_OF_SCK,      31, 32, false },
	[TETRASEC_MM_THESE_KAGS] = { TETRASEC_MM_SCK,  TETRA_STATUS_REFUSED,     31,  0, false },
	[TETRASEC_MM_SCK_SUBSET] = { TETRASEC_MM_SCK,  TETRA_STATUS_OF_SUBSET,    0, 32, false },
	[TETRASEC_MM_ALL_SCKS]   = { TETRASEC_MM_SCK,  TETRA_STATUS_OF_ALL_SCKS,  0, 32, true },
	[TETRASEC_MM_THESE_GCKS] = { TETRASEC_MM_GCK,  TETRA_STATUS_OF_GCK,      15, 31, false },
	[TETRASEC_MM_ALL_GCKS]   = { TETRASEC_MM_GCK,  TETRA_STATUS_OF_ALL_GCKS,  0, 31, true },
	[TETRASEC_MM_THE_GSKO]   = { TETRASEC_MM_GSKO, TETRA_STATUS_OF_GSKO,      0,  3, true },
	[TETRASEC_MM_REFUSED]    = { 0,                TETRA_STATUS_REFUSED,      0,  0, false },
};
/* clang-format on */

static enum tetrasec_mm_scope scope_of_status(enum tetra_status_type type)
{
	enum tetrasec_mm_scope scope = TETRASEC_MM_REFUSED;

	while (scope && scopes[scope].status != type)
		scope--;
	return scope;
}

static struct tetrasec_mm_selection read_selection(const struct tetrasec_mm *mm,
						   const struct tetra_input *in,
						   enum tetrasec_mm_scope scope)
{
	const struct tetra_inventory_pdu *pdu = &in->pdu.inventory;
	struct tetrasec_mm_selection selection = {
		.size = sizeof(selection),
		.scope = scope,
		.mni = tetra_mm_network(mm, in->pdu.mni),
		.grouping = pdu->grouping,
		.subset = pdu->subset,
	};
	u32 i, count = in->id == TETRA_D_STATUS_DEMAND ? 1 : pdu->count;

	for (i = 0; i < count && i < scopes[scope].most_numbers; i++)
		selection.numbers[selection.nr_numbers++] = pdu->keys[i].number;
	return selection;
}

static void write_selection(const struct tetrasec_mm *mm,
			    const struct tetrasec_mm_selection *selection,
			    struct tetra_mm_pdu *out)
{
	u32 i;

	memset(out, 0, sizeof(*out));
	out->inventory.type = selection->scope;
	out->inventory.grouping = selection->grouping;
	out->inventory.subset = selection->subset;
	out->inventory.count = selection->nr_numbers;
	for (i = 0; i < selection->nr_numbers; i++)
		out->inventory.keys[i].number = selection->numbers[i];
	tetra_mm_put_mni(mm, out, selection->mni);
}

/* The network */

static int check_selection(struct tetrasec_mm *mm,
			   const struct tetrasec_mm_selection *selection)
{
	struct tetrasec *ctx = mm->ctx;
	u32 i, most;

	if (tetra_mm_check_size(mm, "selection", selection,
				sizeof(*selection)) ||
	    tetra_check_range(ctx, "scope", selection->scope, 0,
			      TETRASEC_MM_THE_GSKO) ||
	    tetra_mm_check_mni(mm, selection->mni))
		return -EINVAL;
	most = scopes[selection->scope].most_numbers;
	if (tetra_check_range(ctx, "nr_numbers", selection->nr_numbers, !!most,
			      most))
		return -EINVAL;
	for (i = 0; i < selection->nr_numbers; i++)
		if (tetra_check_range(
			    ctx, "number", selection->numbers[i], 0,
			    tetra_key_kinds[scopes[selection->scope].kind]
				    .max_number))
			return -EINVAL;
	if (selection->mni == TETRASEC_MM_ALL_NETWORKS &&
	    !scopes[selection->scope].all)
		return tetra_fail(
			ctx, -EINVAL,
			"only all SCKs, all GCKs or the GSKO can be of all networks");
	if (selection->scope != TETRASEC_MM_SCK_SUBSET)
		return 0;
	if (tetra_check_range(ctx, "grouping", selection->grouping, 0,
			      TETRA_NR_GROUPINGS - 1))
		return -EINVAL;
	return tetra_check_range(ctx, "subset", selection->subset, 1,
				 tetra_nr_subsets(selection->grouping));
}

int tetra_delete_keys(struct tetrasec_mm *mm,
		      const struct tetrasec_mm_selection *selection)
{
	struct tetra_mm_pdu pdu;

	if (check_selection(mm, selection))
		return -EINVAL;
	write_selection(mm, selection, &pdu);
	return tetra_mm_send(mm, TETRA_D_DELETE_DEMAND, &pdu);
}

int tetra_delete_on_result(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetra_inventory_pdu *result = &in->pdu.inventory;
	struct tetrasec_mm_selection selection =
		read_selection(mm, in, result->type);

	TETRA_REPORT(mm, KEYS_DELETED, .code = result->keys->version,
		     .selection = &selection);
	return 0;
}

int tetra_status_ask(struct tetrasec_mm *mm,
		     const struct tetrasec_mm_selection *selection, u32 spread)
{
	struct tetra_mm_pdu pdu;

	if (check_selection(mm, selection))
		return -EINVAL;
	if (selection->scope == TETRASEC_MM_THESE_KAGS ||
	    selection->nr_numbers > 1)
		return tetra_fail(
			mm->ctx, -EINVAL,
			"ask for the status of one key, a subset or all keys");
	write_selection(mm, selection, &pdu);
	pdu.inventory.type = scopes[selection->scope].status;
	pdu.inventory.asking = (struct tetra_asking){ true, true, spread };
	return tetra_mm_send(mm, TETRA_D_STATUS_DEMAND, &pdu);
}

int tetra_status_on_response(struct tetrasec_mm *mm,
			     const struct tetra_input *in)
{
	const struct tetra_inventory_pdu *response = &in->pdu.inventory;
	struct tetrasec_mm_selection selection =
		read_selection(mm, in, scope_of_status(response->type));
	struct tetrasec_mm_key keys[TETRA_MAX_STATUS_KEYS];
	u32 i;

	selection.nr_numbers = 0;
	for (i = 0; i < response->count; i++)
		keys[i] = (struct tetrasec_mm_key){
			.type = scopes[selection.scope].kind,
			.number = response->keys[i].number,
			.version = response->keys[i].version,
			.mni = selection.mni,
		};
	TETRA_REPORT(mm, KEYS_HELD, .keys = keys, .nr_keys = response->count,
		     .selection = &selection);
	return 0;
}

/* The mobile */

static u32 grouping_of(const struct tetrasec_mm *mm,
		       const struct tetrasec_mm_selection *selection)
{
	return tetra_store_settings(&mm->store,
				    tetra_store_network(&mm->store,
							selection->mni))
		.grouping;
}

/* Refuses what the network may not ask, and marks a subset that cannot be meant. */
static void limit_selection(const struct tetrasec_mm *mm,
			    struct tetrasec_mm_selection *selection)
{
	if (selection->mni && tetra_is_visiting(mm)) {
		selection->scope = TETRASEC_MM_REFUSED;
		selection->nr_numbers = 0;
	}
	if (selection->scope == TETRASEC_MM_THESE_KAGS)
		selection->grouping = grouping_of(mm, selection);
	if (selection->scope == TETRASEC_MM_SCK_SUBSET &&
	    (selection->grouping != grouping_of(mm, selection) ||
	     !selection->subset)) {
		selection->grouping = TETRA_NO_GROUPING;
		selection->subset = 0;
	}
}

static bool spans_networks(const struct tetrasec_mm_selection *selection)
{
	return selection->mni == TETRASEC_MM_ALL_NETWORKS &&
	       scopes[selection->scope].all;
}

static bool has_number(const struct tetrasec_mm_selection *selection, u32 i,
		       u32 number)
{
	u32 named = selection->numbers[i];

	if (selection->scope != TETRASEC_MM_THESE_KAGS)
		return named == number;
	return tetra_kag_member(selection->grouping, named, 1) ==
	       tetra_kag_member(selection->grouping, number, 1);
}

static bool selects(const struct tetrasec_mm_selection *selection,
		    const struct tetrasec_mm_key *key)
{
	u32 i;

	if (tetra_kind_of(key->type) != scopes[selection->scope].kind ||
	    (key->mni != selection->mni && !spans_networks(selection)))
		return false;
	if (selection->scope == TETRASEC_MM_SCK_SUBSET)
		return selection->subset &&
		       tetra_subset_of(selection->grouping, key->number) ==
			       selection->subset;
	for (i = 0; i < selection->nr_numbers; i++)
		if (has_number(selection, i, key->number))
			return true;
	return scopes[selection->scope].all;
}

static bool next_selected(const struct tetrasec_mm *mm,
			  const struct tetrasec_mm_selection *selection,
			  struct tetra_entry **entry)
{
	while (tetra_store_next(&mm->store, entry))
		if (selects(selection, &(*entry)->key))
			break;
	return *entry;
}

/* The result lists only the numbers of which something was deleted. */
static void keep_numbers_of(struct tetrasec_mm_selection *selection,
			    const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	u32 i, kept = 0;
	size_t j;

	for (i = 0; i < selection->nr_numbers; i++) {
		for (j = 0; j < nr_keys; j++)
			if (has_number(selection, i, keys[j].number))
				break;
		if (j < nr_keys)
			selection->numbers[kept++] = selection->numbers[i];
	}
	selection->nr_numbers = kept;
}

int tetra_delete_on_demand(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetrasec_mm_selection selection =
		read_selection(mm, in, in->pdu.inventory.type);
	struct tetra_entry *entry = NULL;
	struct tetrasec_mm_key *keys;
	struct tetra_mm_pdu pdu;
	size_t i, count = 0;
	u32 highest = 0;

	/* Where nothing is encrypted, only an authentication shows who is asking. */
	if (!(in->flags & TETRASEC_MM_ENCRYPTED) && !mm->standing.trusted)
		return 0;
	limit_selection(mm, &selection);
	while (next_selected(mm, &selection, &entry))
		count++;
	keys = calloc(count + 1, sizeof(*keys));
	if (!keys)
		return tetra_fail(mm->ctx, -ENOMEM, "out of memory");
	for (i = 0; i < count && next_selected(mm, &selection, &entry); i++) {
		tetra_copy_key_name(&keys[i], &entry->key);
		tetra_store_withdraw(&mm->store, entry);
		if (selection.scope == TETRASEC_MM_THE_GSKO &&
		    (!i || tetra_is_newer(keys[i].version, highest)))
			highest = keys[i].version;
	}
	keep_numbers_of(&selection, keys, count);
	TETRA_REPORT(mm, KEYS_DELETED, .code = highest, .keys = keys,
		     .nr_keys = count, .selection = &selection);
	free(keys);

	write_selection(mm, &selection, &pdu);
	pdu.inventory.keys->version = highest;
	return tetra_mm_send(mm, TETRA_U_DELETE_RESULT, &pdu);
}

/* Lists the selected keys of one network, in as many responses as they need. */
static int list_keys(struct tetrasec_mm *mm,
		     struct tetrasec_mm_selection selection, u32 mni, u64 delay)
{
	struct tetra_entry *entry = NULL;
	struct tetra_inventory_pdu *out;
	struct tetra_mm_pdu pdu;
	int err;

	selection.mni = mni;
	write_selection(mm, &selection, &pdu);
	out = &pdu.inventory;
	out->type = scopes[selection.scope].status;
	out->count = 0;
	while (next_selected(mm, &selection, &entry)) {
		if (entry->key.mni != mni)
			continue;
		if (out->count == scopes[selection.scope].most_listed) {
			err = tetra_mm_send_after(
				mm, delay, TETRA_U_STATUS_RESPONSE, &pdu);
			if (err)
				return err;
			out->count = 0;
		}
		out->keys[out->count].number = entry->key.number;
		out->keys[out->count++].version = entry->key.version;
	}
	return tetra_mm_send_after(mm, delay, TETRA_U_STATUS_RESPONSE, &pdu);
}

static bool is_first_of_network(const struct tetrasec_mm *mm,
				const struct tetrasec_mm_selection *selection,
				const struct tetra_entry *entry)
{
	struct tetra_entry *other = NULL;

	while (next_selected(mm, selection, &other))
		if (other->network == entry->network)
			break;
	return other == entry;
}

int tetra_status_on_demand(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetra_inventory_pdu *demand = &in->pdu.inventory;
	struct tetrasec_mm_selection selection =
		read_selection(mm, in, scope_of_status(demand->type));
	struct tetra_entry *entry = NULL;
	u64 delay;
	int err;

	if (!demand->asking.ack)
		return 0;
	err = tetra_mm_answer_delay(mm, demand->asking.spread, &delay);
	if (err)
		return err;
	limit_selection(mm, &selection);
	if (!spans_networks(&selection))
		return list_keys(mm, selection, selection.mni, delay);

	err = list_keys(mm, selection, 0, delay);
	while (!err && next_selected(mm, &selection, &entry))
		if (entry->key.mni &&
		    is_first_of_network(mm, &selection, entry))
			err = list_keys(mm, selection, entry->key.mni, delay);
	return err;
}
