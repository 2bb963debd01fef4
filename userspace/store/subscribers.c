// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds, lists and removes subscribers, and uses their keys. */
#include <tetrasec/chain.h>

#include "store/change.h"
#include "store/kek.h"
#include "store/subscribers.h"

struct subscriber {
	bool is_known, is_blocked, has_k2;
	char label[TETRASEC_STORE_LABEL_SIZE];
	struct tetrasec_wrapped wrapped;
};

static int take_subscriber(sqlite3_stmt *row, void *data)
{
	struct subscriber *found = data;

	found->is_known = true;
	found->has_k2 = !strcmp(store_text(row, 0), "k2");
	store_wrapped(row, 1, &found->wrapped);
	found->is_blocked = sqlite3_column_int(row, 2);
	return 0;
}

static int find(struct tetrasec_store *store, uint32_t mni, uint32_t ssi,
		int64_t tei, struct subscriber *found)
{
	int err;

	found->is_known = false;
	tetrasec_store_label(mni, ssi, found->label);
	err = store_each(
		store,
		"SELECT role, wrapped, " STORE_IS_BLOCKED
		" OR EXISTS (SELECT 1 FROM blocked_equipment WHERE tei = ?3)"
		" FROM subscriber s WHERE mni = ?1 AND ssi = ?2",
		VALUES(INTEGER(mni), INTEGER(ssi), INTEGER(tei)),
		take_subscriber, found);
	if (err)
		return err;
	if (!found->is_known)
		return store_fail(store, -ESRCH, "%s is an unknown subscriber",
				  found->label);
	if (found->is_blocked)
		return store_fail(store, -ECONNREFUSED, "%s is blocked",
				  found->label);
	return 0;
}

int tetrasec_store_admits(struct tetrasec_store *store, uint32_t mni,
			  uint32_t ssi, int64_t tei)
{
	struct subscriber found;

	return find(store, mni, ssi, tei, &found);
}

int store_need_subscriber(struct tetrasec_store *store, uint32_t mni,
			  uint32_t ssi)
{
	int err = tetrasec_store_admits(store, mni, ssi, TETRASEC_STORE_NO_TEI);

	if (err == -ECONNREFUSED)
		return 0;
	return err;
}

int tetrasec_store_vector(struct tetrasec_store *store, uint32_t mni,
			  uint32_t ssi, const uint8_t rs[TETRASEC_RS_SIZE],
			  const uint8_t rand1[TETRASEC_RAND_SIZE],
			  uint8_t res1[TETRASEC_RES_SIZE])
{
	struct subscriber found;
	struct tetrasec_step steps[] = {
		{
			.operation = "unwrap",
			.key = &store->kek,
			.message = &found.wrapped,
			.message_size = sizeof(found.wrapped),
			.label = found.label,
		},
		{
			.operation = "ta11",
			.key_from = 1,
			.message = rs,
			.message_size = TETRASEC_RS_SIZE,
		},
		{
			.operation = "ta12p",
			.key_from = 2,
			.message = rand1,
			.message_size = TETRASEC_RAND_SIZE,
			.output = res1,
			.output_size = TETRASEC_RES_SIZE,
		},
	};
	int err = store_need_kek(store);

	if (!err)
		err = find(store, mni, ssi, TETRASEC_STORE_NO_TEI, &found);
	if (err)
		return err;
	if (found.has_k2) {
		steps[1].operation = "ta13";
		steps[2].operation = "ta15";
	}
	err = tetrasec_chain(store->ctx, steps, sizeof(steps) / sizeof(*steps),
			     sizeof(*steps));
	return store_pass_unwrap(store, err, found.label);
}

int tetrasec_store_hold_subscriber(struct tetrasec_store *store, uint32_t mni,
				   uint32_t ssi, struct tetrasec_key *held,
				   const struct tetrasec_hold *hold)
{
	struct subscriber found;
	int err = store_need_kek(store);

	if (!err)
		err = find(store, mni, ssi, TETRASEC_STORE_NO_TEI, &found);
	if (err)
		return err;
	err = tetrasec_key_unwrap(store->ctx, &store->kek, found.label,
				  &found.wrapped, held, hold);
	return store_pass_unwrap(store, err, found.label);
}

int store_delete_subscriber(struct tetrasec_store *store, uint32_t mni,
			    uint32_t ssi)
{
	const struct store_value *name = VALUES(INTEGER(mni), INTEGER(ssi));
	int err = store_run(
		store, "DELETE FROM confirmation WHERE mni = ? AND ssi = ?",
		name);

	if (!err)
		err = store_run(
			store,
			"DELETE FROM saved_end WHERE mni = ? AND ssi = ?",
			name);
	if (!err)
		err = store_run(
			store,
			"DELETE FROM subscriber WHERE mni = ? AND ssi = ?",
			name);
	return err;
}

int tetrasec_store_remove(struct tetrasec_store *store, uint32_t mni,
			  uint32_t ssi)
{
	char label[TETRASEC_STORE_LABEL_SIZE];
	int err = store_enter(store);

	if (err)
		return err;
	tetrasec_store_label(mni, ssi, label);
	err = store_need_subscriber(store, mni, ssi);
	if (!err)
		err = store_delete_subscriber(store, mni, ssi);
	if (!err)
		err = store_log(store, "remove", label);
	return store_leave(store, err);
}

struct listing {
	tetrasec_store_radio_fn *each;
	void *data;
};

static int list_subscriber(sqlite3_stmt *row, void *data)
{
	const struct tetrasec_store_subscriber subscriber = {
		.mni = sqlite3_column_int(row, 0),
		.ssi = sqlite3_column_int(row, 1),
		.tei = sqlite3_column_int64(row, 2),
		.role = store_text(row, 3),
		.blocked = sqlite3_column_int(row, 4),
	};
	const struct listing *listing = data;

	return listing->each(&subscriber, listing->data);
}

int store_list_subscribers(struct tetrasec_store *store, const char *sql,
			   const struct store_value *values,
			   tetrasec_store_radio_fn *each, void *data)
{
	return store_each(store, sql, values, list_subscriber,
			  &(struct listing){ each, data });
}

int tetrasec_store_each_subscriber(struct tetrasec_store *store, uint32_t mni,
				   tetrasec_store_radio_fn *each, void *data)
{
	uint32_t lowest = mni == TETRASEC_STORE_ANY_MNI ? 0 : mni;

	return store_list_subscribers(
		store,
		STORE_SELECT_SUBSCRIBERS
		"WHERE mni BETWEEN ? AND ? ORDER BY mni, ssi",
		VALUES(INTEGER(lowest), INTEGER(mni)), each, data);
}
