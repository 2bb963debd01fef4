// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Saved ends, which the store keeps without looking inside. */
#include <stdlib.h>

#include "store/change.h"
#include "store/subscribers.h"

int tetrasec_store_put_end(struct tetrasec_store *store, uint32_t mni,
			   uint32_t ssi, const uint8_t *state, size_t size)
{
	int err = store_enter(store);

	if (err)
		return err;
	err = store_need_subscriber(store, mni, ssi);
	if (!err && state)
		err = store_run(
			store,
			"REPLACE INTO saved_end VALUES (?, ?, unixepoch(), ?)",
			VALUES(INTEGER(mni), INTEGER(ssi), BLOB(state, size)));
	else if (!err)
		err = store_run(
			store,
			"DELETE FROM saved_end WHERE mni = ? AND ssi = ?",
			VALUES(INTEGER(mni), INTEGER(ssi)));
	return store_leave(store, err);
}

struct end {
	struct tetrasec_store *store;
	uint8_t **state;
	size_t *size;
};

static int take_end(sqlite3_stmt *row, void *data)
{
	const void *bytes = sqlite3_column_blob(row, 0);
	size_t size = sqlite3_column_bytes(row, 0);
	const struct end *end = data;
	uint8_t *copy;

	if (!bytes)
		return 0;
	copy = malloc(size);
	if (!copy)
		return store_fail(end->store, -ENOMEM, "out of memory");
	*end->state = memcpy(copy, bytes, size);
	*end->size = size;
	return 1;
}

int tetrasec_store_get_end(struct tetrasec_store *store, uint32_t mni,
			   uint32_t ssi, uint8_t **state, size_t *size)
{
	int ret = store_each(
		store, "SELECT state FROM saved_end WHERE mni = ? AND ssi = ?",
		VALUES(INTEGER(mni), INTEGER(ssi)), take_end,
		&(struct end){ store, state, size });

	if (!ret)
		return store_fail(store, -ESRCH,
				  "the subscriber has no saved end");
	if (ret < 0)
		return ret;
	return 0;
}
