// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Goes through every wrapped key of the store, to check it or to rewrap it. */
#include <inttypes.h>
#include <stdlib.h>
#include <tetrasec/chain.h>

#include "store/change.h"
#include "store/kek.h"

/*
 * Two numbers give a row its place in either table. @select reads the rows after
 * a place, and @update sets the key at one.
 */
static const struct table {
	const char *select, *update;
} tables[] = {
	{
		"SELECT mni, ssi, role, wrapped FROM subscriber WHERE (mni, ssi) > (?, ?) ORDER BY mni, ssi LIMIT ?",
		"UPDATE subscriber SET wrapped = ?3 WHERE mni = ?1 AND ssi = ?2",
	},
	{
		"SELECT mni, id, role, wrapped, number, version, ksg FROM network_key WHERE wrapped NOTNULL AND id > ?2 ORDER BY id LIMIT ?3",
		"UPDATE network_key SET wrapped = ?3 WHERE mni = ?1 AND id = ?2",
	},
};

/* This reads no row, but fails if the schema has lost a table or a column. */
#define EVERY_COLUMN                                                                              \
	"SELECT s.tei, b.mni, b.ssi, b.time, e.tei, e.time, k.use_from, c.mni, c.ssi, c.key,"     \
	" c.time, v.mni, v.ssi, v.time, v.state, l.id, l.time, l.uid, l.action, l.object, domain" \
	" FROM subscriber s, blocked_subscription b, blocked_equipment e, network_key k,"         \
	" confirmation c, saved_end v, log l, kek LIMIT 0"

struct row {
	int64_t place[2];
	char role[sizeof("gskox") + 1];
	char label[TETRASEC_STORE_LABEL_SIZE];
	struct tetrasec_wrapped wrapped, rewrapped;
};

/* @to is for rewrapping, and @each and @data are for checking. */
struct sweep {
	struct tetrasec_store *store;
	int (*take_block)(struct sweep *sweep, const struct table *table);
	const struct tetrasec_key *to;
	tetrasec_store_fault_fn *each;
	void *data;
	uint64_t nr_keys, nr_faults;
	struct row *rows;
	size_t nr_rows;
};

static int read_row(sqlite3_stmt *from, void *data)
{
	struct sweep *sweep = data;
	struct row *row = &sweep->rows[sweep->nr_rows++];
	struct tetrasec_store_key key = { .role = row->role };

	row->place[0] = sqlite3_column_int64(from, 0);
	row->place[1] = sqlite3_column_int64(from, 1);
	sqlite3_snprintf(sizeof(row->role), row->role, "%s",
			 store_text(from, 2));
	store_wrapped(from, 3, &row->wrapped);
	if (sqlite3_column_count(from) == 4) {
		tetrasec_store_label(row->place[0], row->place[1], row->label);
		return 0;
	}
	key.mni = row->place[0];
	key.number = sqlite3_column_int(from, 4);
	key.version = sqlite3_column_int(from, 5);
	key.ksg = sqlite3_column_int(from, 6);
	store_key_label(&key, row->label);
	return 0;
}

static int sweep_table(struct sweep *sweep, const struct table *table)
{
	int64_t after[2] = { INT64_MIN, INT64_MIN };
	int err;

	for (;;) {
		sweep->nr_rows = 0;
		err = store_each(sweep->store, table->select,
				 VALUES(INTEGER(after[0]), INTEGER(after[1]),
					INTEGER(STORE_BLOCK)),
				 read_row, sweep);
		if (err || !sweep->nr_rows)
			return err;
		memcpy(after, sweep->rows[sweep->nr_rows - 1].place,
		       sizeof(after));
		sweep->nr_keys += sweep->nr_rows;
		err = sweep->take_block(sweep, table);
		if (err)
			return err;
	}
}

static int take_verdict(sqlite3_stmt *row, void *data)
{
	const char *verdict = store_text(row, 0),
		   *last = strrchr(verdict, '\n');

	if (!strcmp(verdict, "ok"))
		return 0;
	return store_fail(data, -EBADMSG,
			  "the store is damaged (%s); restore a backup",
			  last ? last + 1 : verdict);
}

/* Rows that are out of order could be missed, or be read for ever. */
static int sweep_all(struct sweep *sweep)
{
	int err = store_each(sweep->store, "PRAGMA integrity_check(1)", NULL,
			     take_verdict, sweep->store);
	size_t i;

	if (err)
		return err;
	sweep->rows = calloc(STORE_BLOCK, sizeof(*sweep->rows));
	if (!sweep->rows)
		return store_fail(sweep->store, -ENOMEM, "out of memory");
	for (i = 0; !err && i < sizeof(tables) / sizeof(*tables); i++)
		err = sweep_table(sweep, &tables[i]);
	free(sweep->rows);
	return err;
}

static int report(struct sweep *sweep, const struct row *row, const char *cause)
{
	sweep->nr_faults++;
	if (!sweep->each)
		return 0;
	return sweep->each(row->label, cause, sweep->data);
}

/* Returns how many of the @count rows unwrap before one does not, whose error is @err. */
static size_t unwrap(struct tetrasec_store *store, struct row *rows,
		     size_t count, int *err)
{
	const struct tetrasec_step step = {
		.operation = "unwrap",
		.key = &store->kek,
		.message = &rows->wrapped,
		.message_size = sizeof(rows->wrapped),
		.label = rows->label,
	};
	size_t done = count;

	*err = 0;
	if (*store->domain)
		*err = tetrasec_chain_rows(store->ctx, &step, 1, sizeof(step),
					   rows, sizeof(*rows), count, &done);
	return done;
}

static int check_role(struct sweep *sweep, const struct row *row)
{
	char role[TETRASEC_TEXT_SIZE];

	if (tetrasec_wrapped_describe(sweep->store->ctx, &row->wrapped, "role",
				      role) ||
	    strcmp(role, row->role))
		return report(sweep, row,
			      "its key is damaged, or has another role");
	return 0;
}

/* Deals with a @row that gave @err instead of unwrapping. */
static int check_refused(struct sweep *sweep, const struct row *row, int err)
{
	struct tetrasec_store *store = sweep->store;
	char domain[TETRASEC_TEXT_SIZE];

	if (err == -EBADMSG)
		return report(sweep, row,
			      "its key is damaged, or belongs to another row");
	if (err != -EKEYEXPIRED)
		return store_pass(store, err, row->label);
	/* Unless it is the kek that has expired, the key was found to be whole first. */
	err = store_identify(store, &store->kek, domain);
	if (err)
		return err;
	return check_role(sweep, row);
}

static int check_block(struct sweep *sweep, const struct table *table)
{
	struct row *row = sweep->rows, *end = row + sweep->nr_rows;
	int ret = 0, err;

	while (!ret && row < end) {
		const struct row *refused =
			row + unwrap(sweep->store, row, end - row, &err);

		while (!ret && row < refused)
			ret = check_role(sweep, row++);
		if (!ret && err)
			ret = check_refused(sweep, row++, err);
	}
	return ret;
}

static int take_orphan(sqlite3_stmt *row, void *data)
{
	return store_fail(
		data, -EBADMSG,
		"the store is damaged (a row of %s refers to nothing); restore a backup",
		store_text(row, 0));
}

int tetrasec_store_check(struct tetrasec_store *store,
			 tetrasec_store_fault_fn *each, void *data,
			 uint64_t *nr_keys)
{
	struct sweep sweep = { store, check_block, .each = each, .data = data };
	/* One snapshot serves the whole check, whatever others write meanwhile. */
	int err = store_run(store, "SAVEPOINT checking", NULL);

	if (err)
		return err;
	err = store_check_kek(store);
	if (!err)
		err = sweep_all(&sweep);
	if (!err)
		err = store_run(store, EVERY_COLUMN, NULL);
	if (!err)
		err = store_each(store, "PRAGMA foreign_key_check", NULL,
				 take_orphan, store);
	sqlite3_exec(store->db, "RELEASE checking", NULL, NULL, NULL);
	if (!store->in_transaction)
		tetrasec_store_rollback(store);
	if (!err && sweep.nr_faults)
		return store_fail(store, -EBADMSG,
				  "wrong keys: %" PRIu64 " of %" PRIu64,
				  sweep.nr_faults, sweep.nr_keys);
	if (!err && nr_keys)
		*nr_keys = sweep.nr_keys;
	return err;
}

static int rewrap_block(struct sweep *sweep, const struct table *table)
{
	struct tetrasec_store *store = sweep->store;
	struct row *row = sweep->rows;
	const struct tetrasec_step step = {
		.operation = "rewrap",
		.key = &store->kek,
		.second = sweep->to,
		.message = &row->wrapped,
		.message_size = sizeof(row->wrapped),
		.label = row->label,
		.output = &row->rewrapped,
		.output_size = sizeof(row->rewrapped),
	};
	size_t done;
	int err = tetrasec_chain_rows(store->ctx, &step, 1, sizeof(step), row,
				      sizeof(*row), sweep->nr_rows, &done);

	if (err)
		return store_pass_unwrap(store, err, row[done].label);
	for (; !err && row < sweep->rows + sweep->nr_rows; row++)
		err = store_run(store, table->update,
				VALUES(INTEGER(row->place[0]),
				       INTEGER(row->place[1]),
				       BLOB(row->rewrapped.bytes,
					    row->rewrapped.size)));
	return err;
}

int tetrasec_store_rewrap(struct tetrasec_store *store,
			  const struct tetrasec_key *to, uint64_t *nr_keys)
{
	struct sweep sweep = { store, rewrap_block, .to = to };
	char domain[TETRASEC_TEXT_SIZE];
	int err = store_need_kek(store);

	if (!err)
		err = store_identify(store, to, domain);
	if (!err && !strcmp(domain, store->domain))
		err = store_fail(store, -EINVAL,
				 "the store is under that kek already");
	if (!err)
		err = store_enter_alone(store);
	if (err)
		return err;
	err = sweep_all(&sweep);
	if (!err)
		err = store_run(store, "DELETE FROM saved_end", NULL);
	if (!err)
		err = store_run(store, "UPDATE kek SET domain = ?",
				VALUES(TEXT(domain)));
	if (!err)
		err = store_log(store, "rewrap", domain);
	err = store_leave(store, err);
	if (err)
		return err;

	store->kek = *to;
	memcpy(store->domain, domain, sizeof(domain));
	if (nr_keys)
		*nr_keys = sweep.nr_keys;
	/* The file has the old keys until a checkpoint. If this one fails, a later one will do. */
	sqlite3_wal_checkpoint_v2(store->db, NULL, SQLITE_CHECKPOINT_TRUNCATE,
				  NULL, NULL);
	return 0;
}
