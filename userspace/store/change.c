// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Transactions, and the log of what they changed. */
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "store/change.h"
#include "store/kek.h"

int store_log(struct tetrasec_store *store, const char *action,
	      const char *object)
{
	return store_run(store,
			 "INSERT INTO log VALUES (NULL, unixepoch(), ?, ?, ?)",
			 VALUES(INTEGER(getuid()), TEXT(action), TEXT(object)));
}

/* SQLite has undone it already after some errors, such as a full disk. */
static void undo(struct tetrasec_store *store)
{
	if (store->db && !sqlite3_get_autocommit(store->db))
		sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
}

static int finish(struct tetrasec_store *store, int err)
{
	char count[TETRASEC_STORE_LABEL_SIZE];

	if (!err && store->nr_enrolled) {
		snprintf(count, sizeof(count), "%" PRIu64, store->nr_enrolled);
		err = store_log(store, "enrol", count);
	}
	if (!err)
		err = store_run(store, "COMMIT", NULL);
	if (err)
		undo(store);
	return err;
}

static int fail_spoilt(struct tetrasec_store *store)
{
	return store_fail(store, -ECANCELED,
			  "an earlier change of this transaction failed");
}

int store_enter_alone(struct tetrasec_store *store)
{
	int err;

	if (store->in_transaction)
		return store_fail(store, -EINVAL,
				  "this cannot be done within a transaction");
	store->nr_enrolled = 0;
	err = store_run(store, "BEGIN IMMEDIATE", NULL);
	/* Another process may have rewrapped the store since it was opened. */
	if (!err)
		err = store_check_kek(store);
	if (err)
		undo(store);
	return err;
}

int store_enter(struct tetrasec_store *store)
{
	if (!store->in_transaction)
		return store_enter_alone(store);
	if (store->is_spoilt || sqlite3_get_autocommit(store->db))
		return fail_spoilt(store);
	return 0;
}

int store_leave(struct tetrasec_store *store, int err)
{
	if (!store->in_transaction)
		return finish(store, err);
	/* An unknown or blocked subscriber is found out before anything is written. */
	if (err && err != -ESRCH && err != -ECONNREFUSED)
		store->is_spoilt = true;
	return err;
}

int tetrasec_store_begin(struct tetrasec_store *store)
{
	int err = store_enter_alone(store);

	if (err)
		return err;
	store->in_transaction = true;
	store->is_spoilt = false;
	return 0;
}

int tetrasec_store_commit(struct tetrasec_store *store)
{
	int err;

	if (!store->in_transaction)
		return store_fail(store, -EINVAL, "no transaction is open");
	err = store_enter(store);
	store->in_transaction = false;
	return finish(store, err);
}

void tetrasec_store_rollback(struct tetrasec_store *store)
{
	store->in_transaction = false;
	undo(store);
}

int tetrasec_store_changed(struct tetrasec_store *store)
{
	int64_t version = 0;
	int err = store_number(store, "PRAGMA data_version", NULL, &version);

	if (err || version == store->data_version)
		return err;
	err = store_check_kek(store);
	if (err)
		return err;
	store->data_version = version;
	return 1;
}

struct listing {
	tetrasec_store_change_fn *each;
	void *data;
};

static int list_change(sqlite3_stmt *row, void *data)
{
	const struct tetrasec_store_change change = {
		.time = sqlite3_column_int64(row, 0),
		.uid = sqlite3_column_int64(row, 1),
		.action = store_text(row, 2),
		.object = store_text(row, 3),
	};
	const struct listing *listing = data;

	return listing->each(&change, listing->data);
}

int tetrasec_store_each_change(struct tetrasec_store *store,
			       tetrasec_store_change_fn *each, void *data)
{
	return store_each(
		store, "SELECT time, uid, action, object FROM log ORDER BY id",
		NULL, list_change, &(struct listing){ each, data });
}
