// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Enrols and wraps the keys of new subscribers, a block of rows at a time. */
#include <stdlib.h>
#include <tetrasec/chain.h>

#include "store/change.h"
#include "store/kek.h"
#include "store/subscribers.h"

struct work {
	struct tetrasec_key key;
	char label[TETRASEC_STORE_LABEL_SIZE];
	struct tetrasec_wrapped wrapped;
};

/**
 * struct enrolling - one call of tetrasec_store_enrol()
 * @store: the store
 * @hold: the policy of the keys
 * @flags: the caller's
 * @failed: the row at fault, if one is
 * @work: a block of rows. A chain has one role, so each K is put at the front
 *        and each K2 at the back
 * @places: where each row of the block is in @work
 */
struct enrolling {
	struct tetrasec_store *store;
	struct tetrasec_hold hold;
	uint32_t flags;
	const struct tetrasec_store_enrolment *failed;
	struct work work[STORE_BLOCK];
	struct work *places[STORE_BLOCK];
};

static int check_row(struct tetrasec_store *store,
		     const struct tetrasec_store_enrolment *row)
{
	if (row->mni > STORE_MAX_IDENTITY || row->ssi > STORE_MAX_IDENTITY)
		return store_fail(store, -EINVAL,
				  "an MNI and an SSI have 24 bits");
	if (row->tei < TETRASEC_STORE_NO_TEI || row->tei > STORE_MAX_TEI)
		return store_fail(store, -EINVAL, "a TEI has 15 hex digits");
	if (row->key.serial || (row->key.size != TETRASEC_K_SIZE &&
				row->key.size != TETRASEC_K2_SIZE))
		return store_fail(
			store, -EINVAL,
			"a subscriber's key is the bytes of a K or a K2");
	return 0;
}

static int wrap(struct enrolling *all, const char *role, struct work *work,
		size_t count)
{
	struct tetrasec_store *store = all->store;
	const struct tetrasec_step steps[] = {
		{
			.operation = "enrol",
			.key = &store->kek,
			.second = &work->key,
			.role = role,
			.hold = &all->hold,
		},
		{
			.operation = "wrap",
			.key_from = 1,
			.label = work->label,
			.output = &work->wrapped,
			.output_size = sizeof(work->wrapped),
		},
	};

	if (!count)
		return 0;
	return store_pass(store,
			  tetrasec_chain_rows(store->ctx, steps, 2,
					      sizeof(*steps), work,
					      sizeof(*work), count, NULL),
			  NULL);
}

static int insert(struct enrolling *all,
		  const struct tetrasec_store_enrolment *row,
		  const struct work *work)
{
	const char *role = row->key.size == TETRASEC_K_SIZE ? "k" : "k2";
	struct tetrasec_store *store = all->store;
	int err = 0;

	if (all->flags & TETRASEC_STORE_REPLACE) {
		err = store_delete_subscriber(store, row->mni, row->ssi);
		if (!err && sqlite3_changes(store->db))
			err = store_log(store, "replace", work->label);
	}
	if (!err)
		err = store_run(
			store,
			"INSERT INTO subscriber VALUES (?, ?, nullif(?, -1), ?, ?)",
			VALUES(INTEGER(row->mni), INTEGER(row->ssi),
			       INTEGER(row->tei), TEXT(role),
			       BLOB(work->wrapped.bytes, work->wrapped.size)));
	if (err != -EEXIST)
		return err;
	all->failed = row;
	return store_fail(store, err, "%s is in the store already",
			  work->label);
}

static int enrol_block(struct enrolling *all,
		       const struct tetrasec_store_enrolment *rows,
		       size_t count)
{
	size_t i, front = 0, back = count;
	int err = 0;

	for (i = 0; i < count; i++) {
		size_t place;

		err = check_row(all->store, &rows[i]);
		if (err) {
			all->failed = &rows[i];
			break;
		}
		if (rows[i].key.size == TETRASEC_K_SIZE)
			place = front++;
		else
			place = --back;
		all->places[i] = &all->work[place];
		all->work[place].key = rows[i].key;
		tetrasec_store_label(rows[i].mni, rows[i].ssi,
				     all->work[place].label);
	}
	if (!err)
		err = wrap(all, "k", all->work, front);
	if (!err)
		err = wrap(all, "k2", all->work + front, count - front);
	for (i = 0; !err && i < count; i++)
		err = insert(all, &rows[i], all->places[i]);
	for (i = 0; i < count; i++)
		tetrasec_wipe(&all->work[i].key, sizeof(all->work[i].key));
	return err;
}

static int enrol_all(struct enrolling *all,
		     const struct tetrasec_store_enrolment *rows,
		     size_t nr_rows)
{
	int err = store_enter(all->store);
	size_t done, count;

	if (err)
		return err;
	for (done = 0; !err && done < nr_rows; done += count) {
		count = nr_rows - done;
		if (count > STORE_BLOCK)
			count = STORE_BLOCK;
		err = enrol_block(all, rows + done, count);
	}
	all->store->nr_enrolled += nr_rows;
	return store_leave(all->store, err);
}

int tetrasec_store_enrol(struct tetrasec_store *store,
			 const struct tetrasec_store_enrolment *rows,
			 size_t row_size, size_t nr_rows,
			 const struct tetrasec_hold *policy, uint32_t flags,
			 size_t *failed)
{
	int err = store_need_kek(store);
	struct enrolling *all;

	if (failed)
		*failed = nr_rows;
	if (err)
		return err;
	if (row_size != sizeof(*rows) || flags & ~TETRASEC_STORE_REPLACE)
		return store_fail(
			store, -EINVAL,
			"the size of a row or a flag is not one that this library knows");
	all = malloc(sizeof(*all));
	if (!all)
		return store_fail(store, -ENOMEM, "out of memory");
	all->store = store;
	all->hold = store_policy(policy);
	all->flags = flags;
	all->failed = NULL;
	err = enrol_all(all, rows, nr_rows);
	if (failed && all->failed)
		*failed = all->failed - rows;
	free(all);
	return err;
}
