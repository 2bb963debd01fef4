// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Makes the key stream that one call needs. */
#include <stdlib.h>

#include "lib/error.h"
#include "protocol/mac/rows.h"

static_assert(TETRA_SEGMENT_SIZE == TETRASEC_MAC_MAX_BLOCK_SIZE, "one slot");

void tetra_mac_rows_init(struct tetra_mac_rows *all, struct tetrasec *ctx)
{
	*all = (struct tetra_mac_rows){
		.ctx = ctx,
		.ahead.rows = { .ctx = ctx, .mode = TETRASEC_MODE_TB5 },
	};
}

static void wipe_list(struct tetra_mac_list *list)
{
	if (list->count)
		memzero_explicit(list->rows, list->count * sizeof(*list->rows));
	list->count = 0;
}

/* This is realloc(), but for the keys that it would leave behind. */
static bool grow(struct tetra_mac_list *list)
{
	struct tetra_mac_list larger = {
		.count = list->count,
		.room = 2 * list->room + 8,
	};

	larger.rows = calloc(larger.room, sizeof(*larger.rows));
	if (!larger.rows)
		return false;
	if (list->count)
		memcpy(larger.rows, list->rows,
		       list->count * sizeof(*list->rows));
	wipe_list(list);
	free(list->rows);
	*list = larger;
	return true;
}

/* The PDUs of a slot come one after another, so only the last rows can match. */
static struct tetra_segment *find(struct tetra_mac_list *list, u64 key_id,
				  const struct tetrasec_iv *iv)
{
	u32 i;

	for (i = list->count; i > 0; i--) {
		struct tetra_segment *row = &list->rows[i - 1];

		if (row->iv.iv != iv->iv || row->iv.cn != iv->cn)
			break;
		if (row->key_id == key_id)
			return row;
	}
	return NULL;
}

int tetra_mac_add_row(struct tetra_mac_rows *all, u32 ksg,
		      const struct tetrasec_key *key, u64 key_id,
		      const struct tetrasec_iv *iv, u32 time, u32 nr_bits)
{
	struct tetra_mac_list *list = &all->by_ksg[ksg];
	struct tetra_segment *row = find(list, key_id, iv);

	if (!row) {
		if (list->count == list->room && !grow(list))
			return tetra_fail_system(all->ctx, -ENOMEM,
						 "make key stream");
		row = &list->rows[list->count++];
		row->key = *key;
		row->key_id = key_id;
		row->iv = *iv;
		row->time = time;
		all->ksgs |= 1U << ksg;
	}
	if (row->nr_bits < nr_bits)
		row->nr_bits = nr_bits;
	return row - list->rows;
}

static int generate_one(struct tetra_mac_rows *all, u32 ksg,
			struct tetra_segment *row)
{
	int err;

	if (!tetra_stream_is_open(&all->kept) || all->kept_ksg != ksg ||
	    all->kept_id != row->key_id) {
		err = tetra_stream_open(all->ctx, &all->kept, &all->generators,
					ksg, TETRASEC_MODE_TB5, &row->key);
		if (err)
			return err;
		all->kept_ksg = ksg;
		all->kept_id = row->key_id;
	}
	return tetra_stream_read(&all->kept, &row->iv, row->kss, row->nr_bits);
}

static void generate_each(struct tetra_mac_rows *all, u32 ksg)
{
	struct tetra_mac_list *list = &all->by_ksg[ksg];
	u32 i;

	for (i = 0; i < list->count; i++) {
		int err = generate_one(all, ksg, &list->rows[i]);

		if (err)
			tetra_segment_fail(&all->ahead.rows, &list->rows[i],
					   err);
	}
}

/* Ours gains from being kept only if a key that is bytes comes again and again. */
static bool keeps_key(struct tetra_mac_rows *all,
		      const struct tetra_mac_list *list)
{
	bool again = list->rows->key_id == all->last_id;

	all->last_id = list->rows->key_id;
	return again && list->count == 1 && !list->rows->key.serial;
}

static void generate_own(struct tetra_mac_rows *all, u32 ksg)
{
	struct tetra_mac_list *list = &all->by_ksg[ksg];
	bool running =
		tetra_ahead_follow(&all->ahead, ksg, list->rows, list->count);

	if (keeps_key(all, list) && !running)
		generate_each(all, ksg);
	else
		tetra_ahead_fill(&all->ahead, ksg, list->rows, list->count);
}

void tetra_mac_generate(struct tetra_mac_rows *all)
{
	u32 left;

	all->ahead.rows.failed = NULL;
	for (left = all->ksgs; left; left &= left - 1) {
		u32 ksg = __builtin_ctz(left);

		/* An operator's generator takes one key at a time. */
		if (ksg < TETRA_NR_OWN_KSGS)
			generate_own(all, ksg);
		else
			generate_each(all, ksg);
	}
}

void tetra_mac_wipe_rows(struct tetra_mac_rows *all)
{
	for (; all->ksgs; all->ksgs &= all->ksgs - 1)
		wipe_list(&all->by_ksg[__builtin_ctz(all->ksgs)]);
}

void tetra_mac_close_generator(struct tetra_mac_rows *all)
{
	tetra_stream_close(&all->kept);
}

void tetra_mac_forget_key(struct tetra_mac_rows *all)
{
	tetra_mac_close_generator(all);
	tetra_ahead_forget(&all->ahead);
}

void tetra_mac_rows_free(struct tetra_mac_rows *all)
{
	size_t ksg;

	tetra_mac_forget_key(all);
	tetra_ahead_free(&all->ahead);
	for (ksg = 0; ksg < ARRAY_SIZE(all->by_ksg); ksg++)
		free(all->by_ksg[ksg].rows);
}
