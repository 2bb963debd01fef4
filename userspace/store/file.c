// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Makes, opens and copies the file. A new one gets its name only once it is whole. */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/kek.h"

/* As in schema.sql. */
#define APPLICATION_ID 0x54455452
#define SCHEMA_VERSION 1

#define DEFAULT_WAIT_MS 30000

extern const char store_schema[] __attribute__((visibility("hidden")));
#define SCHEMA ".incbin \"userspace/store/schema.sql\""
asm(".pushsection .rodata; store_schema: " SCHEMA "; .byte 0; .popsection");

struct tetrasec_store *tetrasec_store_new(struct tetrasec *ctx)
{
	struct tetrasec_store *store = calloc(1, sizeof(*store));

	if (!store)
		return NULL;
	store->ctx = ctx;
	store->wait_ms = DEFAULT_WAIT_MS;
	store->data_version = -1;
	return store;
}

void tetrasec_store_free(struct tetrasec_store *store)
{
	if (store)
		store_close(store);
	free(store);
}

void tetrasec_store_set_wait(struct tetrasec_store *store, uint32_t ms)
{
	store->wait_ms = ms < INT_MAX ? ms : INT_MAX;
	if (store->db)
		sqlite3_busy_timeout(store->db, (int)store->wait_ms);
}

static int check_version(struct tetrasec_store *store, const char *path)
{
	int64_t id = 0, version = 0;
	int err = store_number(store, "PRAGMA application_id", NULL, &id);

	if (!err)
		err = store_number(store, "PRAGMA user_version", NULL,
				   &version);
	if (err && err != -EMEDIUMTYPE)
		return err;
	if (id != APPLICATION_ID || version < 1)
		return store_fail(
			store, -EMEDIUMTYPE,
			"%s is not a store, or its first page is damaged",
			path);
	if (version > SCHEMA_VERSION)
		return store_fail(
			store, -EMEDIUMTYPE,
			"%s has schema version %lld, which is newer than version %d of this release; upgrade tetrasec",
			path, (long long)version, SCHEMA_VERSION);
	return 0;
}

static int take_kek(struct tetrasec_store *store,
		    const struct tetrasec_key *kek)
{
	if (store->db)
		return store_fail(store, -EINVAL,
				  "the handle has a store open already");
	*store->domain = '\0';
	if (!kek)
		return 0;
	store->kek = *kek;
	return store_identify(store, kek, store->domain);
}

int tetrasec_store_open(struct tetrasec_store *store, const char *path,
			const struct tetrasec_key *kek)
{
	int err = take_kek(store, kek);

	if (err)
		return err;
	err = store_connect(store, path);
	if (!err)
		err = check_version(store, path);
	if (!err)
		err = store_configure(store);
	if (!err)
		err = store_check_kek(store);
	if (err)
		store_close(store);
	return err;
}

static int sync_path(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), ret;

	if (fd < 0)
		return -1;
	ret = fsync(fd);
	close(fd);
	return ret;
}

/* Some file systems have only one of these two ways not to overwrite. */
static int give_name(const char *temporary, const char *path)
{
	if (!renameat2(AT_FDCWD, temporary, AT_FDCWD, path, RENAME_NOREPLACE))
		return 0;
	if (errno != EINVAL || link(temporary, path))
		return -1;
	return unlink(temporary);
}

typedef int fill_fn(struct tetrasec_store *store, struct sqlite3 *db);

static int fill_file(struct tetrasec_store *store, const char *path,
		     fill_fn *fill)
{
	sqlite3 *db = NULL;
	int err = store_open_file(store, path, &db);

	if (!err)
		err = store_execute(
			store, db,
			"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
	if (!err)
		err = fill(store, db);
	if (!err)
		err = store_execute(store, db, "PRAGMA journal_mode = WAL");
	sqlite3_close(db);
	return err;
}

static int make_file(struct tetrasec_store *store, const char *path,
		     fill_fn *fill)
{
	char temporary[PATH_MAX + sizeof(".XXXXXX")], copy[PATH_MAX];
	struct stat status;
	int fd, err;

	if (!lstat(path, &status))
		return store_fail(store, -EEXIST,
				  "%s exists, and is never overwritten", path);
	if (errno != ENOENT)
		return store_fail_system(store, "create", path);
	/* SQLite would play the log of another store into this one. */
	if (store_has_log(path))
		return store_fail(
			store, -EEXIST,
			"%s-wal is left from another store; move it away",
			path);
	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", path);
	fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		return store_fail_system(store, "create", path);
	close(fd);

	err = fill_file(store, temporary, fill);
	if (!err && (sync_path(temporary) || give_name(temporary, path) ||
		     sync_path(store_directory_of(path, copy))))
		err = store_fail_system(store, "create", path);
	if (err)
		unlink(temporary);
	return err;
}

static int fill_with_schema(struct tetrasec_store *store, sqlite3 *db)
{
	int err = store_execute(store, db, store_schema);
	char *sql;

	if (err)
		return err;
	sql = sqlite3_mprintf(
		"INSERT INTO kek VALUES (%Q);"
		"INSERT INTO log VALUES (NULL, unixepoch(), %u, 'init', %Q)",
		store->domain, getuid(), store->domain);
	if (!sql)
		return store_fail(store, -ENOMEM, "out of memory");
	err = store_execute(store, db, sql);
	sqlite3_free(sql);
	return err;
}

int tetrasec_store_create(struct tetrasec_store *store, const char *path,
			  const struct tetrasec_key *kek)
{
	int err = take_kek(store, kek);

	if (!err)
		err = store_need_kek(store);
	if (!err)
		err = make_file(store, path, fill_with_schema);
	if (err)
		return err;
	return tetrasec_store_open(store, path, kek);
}

static int is_not_ok(void *data, int count, char **values, char **names)
{
	return !values[0] || strcmp(values[0], "ok");
}

static int fill_with_copy(struct tetrasec_store *store, sqlite3 *db)
{
	sqlite3_backup *backup =
		sqlite3_backup_init(db, "main", store->db, "main");
	int code;

	if (!backup)
		return store_fail_sqlite(store, db, sqlite3_errcode(db));
	code = sqlite3_backup_step(backup, -1);
	sqlite3_backup_finish(backup);
	if (code != SQLITE_DONE)
		return store_fail_sqlite(store, db, code);

	/* Pages are copied unread, and a damaged backup must not pass for a good one. */
	code = sqlite3_exec(db, "PRAGMA quick_check(1)", is_not_ok, NULL, NULL);
	if (code == SQLITE_ABORT)
		return store_fail(store, -EBADMSG,
				  "the store is damaged; restore a backup");
	if (code)
		return store_fail_sqlite(store, db, code);
	return 0;
}

int tetrasec_store_backup(struct tetrasec_store *store, const char *path)
{
	int err;

	if (!store->db || store->in_transaction)
		return store_fail(
			store, -EINVAL,
			"a backup needs an open store with no transaction");
	err = store_catch_up(store);
	if (err)
		return err;
	return make_file(store, path, fill_with_copy);
}
