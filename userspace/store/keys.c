// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The network's keys, their versions, and which radio has confirmed which. */
#include <tetrasec/chain.h>

#include "store/change.h"
#include "store/kek.h"
#include "store/subscribers.h"

#define MAX_VERSION 0xffff
#define MAX_KSG 15

#define SELECT_KEYS \
	"SELECT mni, role, number, version, ksg, use_from, id, wrapped FROM network_key k WHERE wrapped NOTNULL "

static const struct {
	const char *role;
	uint32_t max_number;
} roles[] = {
	{ "sck", 31 },	    { "sckx", 31 },    { "gck", 0xffff },
	{ "gckx", 0xffff }, { "cck", 0x3fff }, { "cckx", 0x3fff },
	{ "gsko", 0 },	    { "gskox", 0 },
};

struct found {
	struct tetrasec_store_key key;
	int64_t id;
	char label[TETRASEC_STORE_LABEL_SIZE];
	struct tetrasec_wrapped wrapped;
};

static int check_name(struct tetrasec_store *store,
		      const struct tetrasec_store_key *key)
{
	size_t i;

	if (key->size != sizeof(*key) || key->reserved)
		return store_fail(
			store, -EINVAL,
			"a key's name must have its size set, and nothing reserved");
	if (key->mni > STORE_MAX_IDENTITY || key->version > MAX_VERSION ||
	    key->ksg > MAX_KSG)
		return store_fail(
			store, -EINVAL,
			"an MNI has 24 bits, a version 16 and a KSG number 4");
	for (i = 0; key->role && i < sizeof(roles) / sizeof(*roles); i++) {
		if (strcmp(key->role, roles[i].role))
			continue;
		if (key->number > roles[i].max_number)
			return store_fail(
				store, -EINVAL,
				"the number of a key of the role %s is at most %u",
				key->role, roles[i].max_number);
		return 0;
	}
	return store_fail(
		store, -EINVAL,
		"a network key is an sck, gck, cck or gsko, or an sckx, gckx, cckx or gskox");
}

static struct tetrasec_store_key key_of(sqlite3_stmt *row)
{
	return (struct tetrasec_store_key){
		.size = sizeof(struct tetrasec_store_key),
		.mni = sqlite3_column_int(row, 0),
		.role = store_text(row, 1),
		.number = sqlite3_column_int(row, 2),
		.version = sqlite3_column_int(row, 3),
		.ksg = sqlite3_column_int(row, 4),
		.use_from = sqlite3_column_int64(row, 5),
	};
}

static int take_key(sqlite3_stmt *row, void *data)
{
	struct found *found = data;

	found->key = key_of(row);
	found->id = sqlite3_column_int64(row, 6);
	store_wrapped(row, 7, &found->wrapped);
	return 1;
}

static int find(struct tetrasec_store *store,
		const struct tetrasec_store_key *key, struct found *found)
{
	int ret = check_name(store, key);

	if (!ret)
		ret = store_each(
			store,
			SELECT_KEYS
			"AND mni = ? AND role = ? AND number = ? AND ? IN (version, 0) ORDER BY version DESC",
			VALUES(INTEGER(key->mni), TEXT(key->role),
			       INTEGER(key->number), INTEGER(key->version)),
			take_key, found);
	if (ret < 0)
		return ret;
	if (!ret) {
		store_fail(store, -ESRCH,
			   "the network has no %s of number %u%s", key->role,
			   key->number,
			   key->version ? " and that version" : "");
		return -ESRCH;
	}
	found->key.role = key->role;
	store_key_label(&found->key, found->label);
	return 0;
}

static int choose_version(struct tetrasec_store *store,
			  struct tetrasec_store_key *key)
{
	int64_t last = 0;
	int err = store_number(
		store,
		"SELECT max(version) FROM network_key WHERE mni = ? AND role = ? AND number = ?",
		VALUES(INTEGER(key->mni), TEXT(key->role),
		       INTEGER(key->number)),
		&last);

	if (err)
		return err;
	if (last < 0 || last >= MAX_VERSION)
		return store_fail(
			store, -ERANGE,
			"this key has had its last version; use another number");
	if (!key->version)
		key->version = last + 1;
	if (key->version <= last)
		return store_fail(
			store, -EINVAL,
			"versions never repeat, and this key has had version %d",
			(int)last);
	return 0;
}

static int add(struct tetrasec_store *store, struct tetrasec_store_key *key,
	       const struct tetrasec_hold *policy)
{
	const struct tetrasec_hold hold = store_policy(policy);
	char label[TETRASEC_STORE_LABEL_SIZE];
	struct tetrasec_wrapped wrapped;
	const struct tetrasec_step steps[] = {
		{
			.operation = "generate",
			.key = &store->kek,
			.role = key->role,
			.hold = &hold,
		},
		{
			.operation = "wrap",
			.key_from = 1,
			.label = label,
			.output = &wrapped,
			.output_size = sizeof(wrapped),
		},
	};
	int err = choose_version(store, key);

	if (err)
		return err;
	store_key_label(key, label);
	err = tetrasec_chain(store->ctx, steps, 2, sizeof(*steps));
	if (err)
		return store_pass(store, err, NULL);
	err = store_run(
		store,
		"INSERT INTO network_key VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
		VALUES(INTEGER(key->mni), TEXT(key->role), INTEGER(key->number),
		       INTEGER(key->version), INTEGER(key->ksg),
		       INTEGER(key->use_from),
		       BLOB(wrapped.bytes, wrapped.size)));
	if (err)
		return err;
	return store_log(store, "generate", label);
}

int tetrasec_store_generate(struct tetrasec_store *store,
			    struct tetrasec_store_key *key,
			    const struct tetrasec_hold *policy)
{
	struct tetrasec_store_key next;
	int err = check_name(store, key);

	if (!err)
		err = store_need_kek(store);
	if (!err)
		err = store_enter_alone(store);
	if (err)
		return err;
	next = *key;
	err = store_leave(store, add(store, &next, policy));
	if (!err)
		*key = next;
	return err;
}

int tetrasec_store_hold_key(struct tetrasec_store *store,
			    struct tetrasec_store_key *key,
			    struct tetrasec_key *held,
			    const struct tetrasec_hold *hold)
{
	int err = store_need_kek(store);
	struct found found;

	if (!err)
		err = find(store, key, &found);
	if (err)
		return err;
	err = tetrasec_key_unwrap(store->ctx, &store->kek, found.label,
				  &found.wrapped, held, hold);
	if (!err)
		*key = found.key;
	return store_pass_unwrap(store, err, found.label);
}

int tetrasec_store_remove_key(struct tetrasec_store *store,
			      const struct tetrasec_store_key *key)
{
	int err = store_enter(store);
	struct found found;

	if (err)
		return err;
	err = find(store, key, &found);
	if (!err)
		err = store_run(
			store,
			"UPDATE network_key SET wrapped = NULL WHERE id = ?",
			VALUES(INTEGER(found.id)));
	if (!err)
		err = store_run(store, "DELETE FROM confirmation WHERE key = ?",
				VALUES(INTEGER(found.id)));
	if (!err)
		err = store_log(store, "remove", found.label);
	return store_leave(store, err);
}

int tetrasec_store_confirm(struct tetrasec_store *store,
			   const struct tetrasec_store_key *key, uint32_t ssi)
{
	int err = store_enter(store);
	struct found found;

	if (err)
		return err;
	err = find(store, key, &found);
	if (!err)
		err = store_need_subscriber(store, key->mni, ssi);
	if (!err)
		err = store_run(
			store,
			"INSERT OR IGNORE INTO confirmation VALUES (?, ?, ?, unixepoch())",
			VALUES(INTEGER(key->mni), INTEGER(ssi),
			       INTEGER(found.id)));
	return store_leave(store, err);
}

int tetrasec_store_each_lacking(struct tetrasec_store *store,
				const struct tetrasec_store_key *key,
				tetrasec_store_radio_fn *each, void *data)
{
	struct found found;
	int err = find(store, key, &found);

	if (err)
		return err;
	return store_list_subscribers(
		store,
		STORE_SELECT_SUBSCRIBERS
		"WHERE mni = ? AND NOT " STORE_IS_BLOCKED
		" AND NOT EXISTS (SELECT 1 FROM confirmation WHERE mni = s.mni AND ssi = s.ssi AND key = ?) ORDER BY ssi",
		VALUES(INTEGER(key->mni), INTEGER(found.id)), each, data);
}

struct listing {
	tetrasec_store_key_fn *each;
	void *data;
};

static int list_key(sqlite3_stmt *row, void *data)
{
	const struct tetrasec_store_key key = key_of(row);
	const struct listing *listing = data;

	return listing->each(&key, listing->data);
}

int tetrasec_store_each_key(struct tetrasec_store *store, uint32_t mni,
			    tetrasec_store_key_fn *each, void *data)
{
	uint32_t lowest = mni == TETRASEC_STORE_ANY_MNI ? 0 : mni;

	return store_each(
		store,
		SELECT_KEYS
		"AND mni BETWEEN ? AND ? ORDER BY mni, role, number, version",
		VALUES(INTEGER(lowest), INTEGER(mni)), list_key,
		&(struct listing){ each, data });
}

int tetrasec_store_each_owed(struct tetrasec_store *store, uint32_t mni,
			     uint32_t ssi, tetrasec_store_key_fn *each,
			     void *data)
{
	return store_each(
		store,
		SELECT_KEYS
		"AND mni = ?1"
		" AND NOT EXISTS (SELECT 1 FROM network_key WHERE mni = ?1 AND role = k.role"
		" AND number = k.number AND version > k.version AND wrapped NOTNULL)"
		" AND NOT EXISTS (SELECT 1 FROM confirmation WHERE mni = ?1 AND ssi = ?2 AND key = k.id)"
		" ORDER BY role, number",
		VALUES(INTEGER(mni), INTEGER(ssi)), list_key,
		&(struct listing){ each, data });
}
