// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Encrypted short identities: EN 300 392-7 clause 4.2.6. */
#include <tetrasec/chain.h>

#include "lib/error.h"
#include "protocol/mac/esi.h"

/* Anyone can send made-up identities, so the table has a limit. */
#define SPARE_ROOM 4096

void tetra_esi_clear(struct tetra_esi_table *table)
{
	tetra_map_clear(&table->to_esi);
	tetra_map_clear(&table->to_ssi);
}

int tetra_esi_make_room(struct tetrasec *ctx, struct tetra_esi_table *table,
			u32 expected)
{
	table->expected = expected;
	if (table->to_esi.count >= expected + SPARE_ROOM)
		tetra_esi_clear(table);
	if (tetra_map_reserve(&table->to_esi, expected, sizeof(u32)) &&
	    tetra_map_reserve(&table->to_ssi, expected, sizeof(u32)))
		return 0;
	return tetra_fail_system(ctx, -ENOMEM, "keep the identities");
}

static int remember(struct tetrasec *ctx, struct tetra_esi_table *table,
		    u32 ssi, u32 esi)
{
	u32 *to_esi, *to_ssi;

	if (table->to_esi.count >= 2 * table->expected + SPARE_ROOM)
		tetra_esi_clear(table);
	to_esi = tetra_map_add(&table->to_esi, ssi, sizeof(*to_esi));
	to_ssi = tetra_map_add(&table->to_ssi, esi, sizeof(*to_ssi));
	if (!to_esi || !to_ssi) {
		tetra_map_remove(&table->to_esi, ssi);
		tetra_map_remove(&table->to_ssi, esi);
		return tetra_fail_system(ctx, -ENOMEM, "keep an identity");
	}
	*to_esi = esi;
	*to_ssi = ssi;
	return 0;
}

static bool recall(const struct tetra_map *map, u32 from, u32 *to)
{
	const u32 *known = tetra_map_find(map, from);

	if (known)
		*to = *known;
	return known;
}

bool tetra_esi_recall(const struct tetra_esi_table *table, u32 esi, u32 *ssi)
{
	return recall(&table->to_ssi, esi, ssi);
}

int tetra_esi_hide(struct tetrasec *ctx, struct tetra_esi_table *table,
		   const struct tetrasec_key *key, u32 ssi, u32 *esi)
{
	int err;

	if (recall(&table->to_esi, ssi, esi))
		return 0;
	err = tetrasec_ta61(ctx, key, ssi, esi);
	if (err)
		return err;
	return remember(ctx, table, ssi, *esi);
}

int tetra_esi_reveal(struct tetrasec *ctx, struct tetra_esi_table *table,
		     const struct tetrasec_key *key, u32 esi, u32 *ssi)
{
	int err;

	if (recall(&table->to_ssi, esi, ssi))
		return 0;
	err = tetrasec_ta61inv(ctx, key, esi, ssi);
	if (err)
		return err;
	return remember(ctx, table, *ssi, esi);
}

void tetra_esi_begin(struct tetra_esi_list *list, struct tetrasec *ctx,
		     struct tetra_esi_table *table,
		     const struct tetrasec_key *key, bool hiding)
{
	list->ctx = ctx;
	list->table = table;
	list->key = key;
	list->hiding = hiding;
	list->count = 0;
}

int tetra_esi_flush(struct tetra_esi_list *list)
{
	struct tetra_esi_row *rows = list->rows;
	const struct tetrasec_step step = {
		.operation = list->hiding ? "ta61" : "ta61inv",
		.key = list->key,
		.message = rows->from,
		.message_size = sizeof(rows->from),
		.output = rows->to,
		.output_size = sizeof(rows->to),
	};
	size_t i;
	int err;

	if (!list->count)
		return 0;
	err = tetrasec_chain_rows(list->ctx, &step, 1, sizeof(step), rows,
				  sizeof(*rows), list->count, NULL);
	for (i = 0; !err && i < list->count; i++) {
		u32 from = tetra_get_be(rows[i].from, sizeof(rows->from));
		u32 to = tetra_get_be(rows[i].to, sizeof(rows->to));

		if (list->hiding)
			err = remember(list->ctx, list->table, from, to);
		else
			err = remember(list->ctx, list->table, to, from);
	}
	memzero_explicit(rows, list->count * sizeof(*rows));
	list->count = 0;
	return err;
}

int tetra_esi_want(struct tetra_esi_list *list, u32 identity)
{
	const struct tetra_esi_table *table = list->table;
	struct tetra_esi_row *row = &list->rows[list->count];

	if (tetra_map_find(list->hiding ? &table->to_esi : &table->to_ssi,
			   identity))
		return 0;
	/* The blocks of a call are often all for one address. */
	if (list->count &&
	    tetra_get_be(row[-1].from, sizeof(row->from)) == identity)
		return 0;
	tetra_put_be(row->from, sizeof(row->from), identity);
	if (++list->count < TETRA_ESI_LIST_SIZE)
		return 0;
	return tetra_esi_flush(list);
}
