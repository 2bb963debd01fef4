// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Keys that are held in this process. They live and end as transient keys do. The
 * lock of lock.h guards everything here.
 */
#include <stdlib.h>
#include <sys/queue.h>
#include <time.h>

#include "lib/backend/builtin/memory.h"
#include "lib/backend/lock.h"
#include "lib/id.h"

struct tie {
	LIST_ENTRY(tie) node;
	struct key *child;
};

/**
 * struct key - a key that is held in this process
 * @kin: its roots. This comes first, so that key_of() is a cast
 * @held: its bytes and its policy
 * @refs: one for its handle, one for each child, and one for each chain that uses it
 * @state: 0, or the error that it has given since it stopped
 * @handle: its id
 * @deadline: when it expires by the wall clock, or 0 for never
 * @uptime_deadline_ms: the same moment by a clock that cannot be set back
 * @children: the keys that have it as a root
 * @ties: its place among the @children of each root; the roots and the label follow
 */
struct key {
	struct tetra_kin kin;
	struct tetra_held held;
	unsigned long refs;
	int state;
	u64 handle, deadline, uptime_deadline_ms;
	LIST_HEAD(, tie) children;
	struct tie ties[];
};

/* The entries without a key make a list, which ends at the table's size. */
struct entry {
	struct key *key;
	size_t next_free;
};

static struct entry *table;
static size_t table_size, first_free;
static u64 generation;

static struct key *key_of(struct tetra_kin *kin)
{
	return (struct key *)kin;
}

/* The first cause stays. */
static void wipe(struct key *key, int err)
{
	if (!key->state)
		key->state = err;
	memzero_explicit(key->held.bytes, sizeof(key->held.bytes));
}

/* This clock never steps, and goes on while the machine sleeps. */
static u64 uptime_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
}

static bool has_expired(const struct key *key)
{
	if (!key->deadline)
		return false;
	return (u64)time(NULL) >= key->deadline ||
	       uptime_ms() >= key->uptime_deadline_ms;
}

/* Gives @key the earlier of a @timeout from now and its own expiry, if it has either. */
static void set_deadline(struct key *key, u32 timeout)
{
	u64 now, left = 0, expiry = key->held.expiry;

	if (!timeout && !expiry)
		return;
	now = time(NULL);
	key->deadline = expiry;
	if (timeout && (!expiry || now + timeout < expiry))
		key->deadline = now + timeout;
	if (key->deadline > now)
		left = key->deadline - now;
	key->uptime_deadline_ms = uptime_ms() + left * 1000;
}

/* Wipes @key and every key that was made through it. */
static void stop(struct key *key, int err)
{
	struct tie *tie;

	wipe(key, err);
	for (tie = LIST_FIRST(&key->children); tie; tie = LIST_NEXT(tie, node))
		wipe(tie->child, err);
}

static int state_of(struct key *key)
{
	size_t i;

	if (has_expired(key))
		wipe(key, -EKEYEXPIRED);
	for (i = 0; i < key->kin.nr_roots; i++) {
		struct key *root = key_of(key->kin.roots[i]);

		if (root->state != -EKEYEXPIRED && !has_expired(root))
			continue;
		wipe(root, -EKEYEXPIRED);
		wipe(key, -EKEYEXPIRED);
	}
	return key->state;
}

static void release(struct key *key)
{
	size_t i;

	if (--key->refs)
		return;
	wipe(key, -ENOKEY);
	for (i = 0; i < key->kin.nr_roots; i++) {
		LIST_REMOVE(&key->ties[i], node);
		release(key_of(key->kin.roots[i]));
	}
	free(key);
}

static struct key *find(u64 handle)
{
	size_t index = TETRA_INDEX_OF(handle);
	struct key *key;

	if (index >= table_size)
		return NULL;
	key = table[index].key;
	if (!key || key->handle != handle)
		return NULL;
	return key;
}

static void remove_handle(struct key *key)
{
	size_t index = TETRA_INDEX_OF(key->handle);

	table[index] = (struct entry){ .next_free = first_free };
	first_free = index;
	release(key);
}

static int grow_table(void)
{
	size_t size = table_size ? 2 * table_size : 64;
	struct entry *more;

	if (size >> TETRA_INDEX_BITS)
		return -ENOSPC;
	more = reallocarray(table, size, sizeof(*table));
	if (!more)
		return -ENOMEM;
	for (table = more; table_size < size; table_size++)
		table[table_size] =
			(struct entry){ .next_free = table_size + 1 };
	return 0;
}

/* Gives @key a handle and ties it to its roots, unless one of them has stopped. */
static int enter(struct key *key)
{
	size_t i, index = first_free;
	int err = 0;

	if (index == table_size)
		err = grow_table();
	for (i = 0; !err && i < key->kin.nr_roots; i++)
		err = key_of(key->kin.roots[i])->state;
	if (err)
		return err;
	for (i = 0; i < key->kin.nr_roots; i++) {
		struct key *root = key_of(key->kin.roots[i]);

		root->refs++;
		key->ties[i].child = key;
		LIST_INSERT_HEAD(&root->children, &key->ties[i], node);
	}
	first_free = table[index].next_free;
	table[index].key = key;
	key->handle = TETRA_ID_IN_PROCESS |
		      (++generation << TETRA_INDEX_BITS) % TETRA_ID_IN_PROCESS |
		      index;
	return 0;
}

static struct key *new_key(const struct tetra_op *op,
			   const struct tetra_held *held,
			   struct tetra_kin *const *roots, size_t nr_roots)
{
	size_t roots_size = nr_roots * sizeof(struct tetra_kin *);
	struct key *key =
		calloc(1, sizeof(*key) + nr_roots * sizeof(struct tie) +
				  roots_size + held->label_size);

	if (!key)
		return NULL;
	key->kin = (struct tetra_kin){
		.roots = memcpy(&key->ties[nr_roots], roots, roots_size),
		.nr_roots = nr_roots,
		.is_root = !tetra_alg_of(op->number),
		.is_kek = held->role == TETRA_KEK,
	};
	key->held = *held;
	if (held->label_size)
		key->held.label = memcpy(key->kin.roots + nr_roots, held->label,
					 held->label_size);
	/* One for its handle, and one for the chain. */
	key->refs = 2;
	set_deadline(key, op->timeout);
	return key;
}

static int place_keep(struct tetra_chain *chain, struct tetra_link *link)
{
	struct tetra_slot *made = &link->slots[TETRA_MADE];
	struct tetra_kin *roots[TETRA_MAX_ROOTS];
	int ret = tetra_chain_roots(chain, made->sources, roots);
	struct key *key;

	if (ret < 0)
		return ret;
	key = new_key(&link->op, &made->held, roots, ret);
	if (!key)
		return -ENOMEM;
	tetra_lock();
	ret = enter(key);
	tetra_unlock();
	if (ret) {
		wipe(key, ret);
		free(key);
		return ret;
	}
	made->kin = &key->kin;
	made->id = key->handle;
	return 0;
}

static int place_get(struct tetra_chain *chain, u64 id, struct tetra_kin **kin)
{
	struct key *key;

	tetra_lock();
	key = find(id);
	if (key) {
		key->refs++;
		*kin = &key->kin;
	}
	tetra_unlock();
	return key ? 0 : -ENOKEY;
}

static int place_read(struct tetra_kin *kin, struct tetra_held *held)
{
	int err;

	tetra_lock();
	err = state_of(key_of(kin));
	*held = key_of(kin)->held;
	tetra_unlock();
	return err;
}

static void place_put(struct tetra_kin *kin)
{
	tetra_lock();
	release(key_of(kin));
	tetra_unlock();
}

static void place_discard(struct tetra_chain *chain, struct tetra_link *link)
{
	tetra_memory_end(NULL, link->slots[TETRA_MADE].id,
			 TETRASEC_END_DESTROY);
}

const struct tetra_place tetra_memory_place = {
	.get = place_get,
	.read = place_read,
	.put = place_put,
	.keep = place_keep,
	.discard = place_discard,
};

int tetra_memory_inspect(struct tetrasec *ctx, u64 id,
			 struct tetra_facts *facts)
{
	struct key *key;

	tetra_lock();
	key = find(id);
	facts->error = -ENOKEY;
	if (key)
		facts->error = state_of(key);
	if (!facts->error) {
		memcpy(&facts->held, &key->held,
		       offsetof(struct tetra_held, bytes));
		facts->held.label = NULL;
	}
	tetra_unlock();
	return 0;
}

int tetra_memory_end(struct tetrasec *ctx, u64 id, enum tetrasec_ending how)
{
	struct key *key;
	int err = 0;

	tetra_lock();
	key = find(id);
	if (!key) {
		err = -ENOKEY;
	} else if (how == TETRASEC_END_REVOKE) {
		err = state_of(key);
		stop(key, -EKEYREVOKED);
	} else {
		if (how == TETRASEC_END_DESTROY)
			stop(key, -ENOKEY);
		remove_handle(key);
	}
	tetra_unlock();
	return err;
}

void tetra_memory_clear(void)
{
	size_t i;

	for (i = 0; i < table_size; i++)
		if (table[i].key)
			release(table[i].key);
	free(table);
	table = NULL;
	table_size = 0;
	first_free = 0;
}
