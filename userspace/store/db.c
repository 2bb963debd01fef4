// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Connects to the file, runs statements, and puts SQLite's errors into an operator's words. */
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "store/db.h"

/* With a write-ahead log, only FULL puts each commit on the disk. */
static const char settings[] = "PRAGMA synchronous = FULL;"
			       "PRAGMA secure_delete = ON;"
			       "PRAGMA cell_size_check = ON;"
			       "PRAGMA trusted_schema = OFF;"
			       "PRAGMA cache_size = -16000;"
			       "PRAGMA journal_size_limit = 8000000";

static const struct {
	int code, err;
	const char *cause;
} causes[] = {
	{ SQLITE_BUSY, EBUSY,
	  "another process is writing to the store; try again" },
	{ SQLITE_READONLY, EROFS, "the store or its directory is read-only" },
	{ SQLITE_FULL, ENOSPC, "the disk is full; nothing has changed" },
	{ SQLITE_NOTADB, EMEDIUMTYPE,
	  "this is not a store, or its first page is damaged" },
	{ SQLITE_NOMEM, ENOMEM, "out of memory" },
	{ SQLITE_CONSTRAINT, EEXIST, "the store has such a row already" },
};

int store_fail(struct tetrasec_store *store, int err, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(store->error, sizeof(store->error), format, args);
	va_end(args);
	return err;
}

int store_fail_sqlite(struct tetrasec_store *store, sqlite3 *db, int code)
{
	int system = sqlite3_system_errno(db);
	size_t i;

	code &= 0xff;
	for (i = 0; i < sizeof(causes) / sizeof(*causes); i++)
		if (causes[i].code == code)
			return store_fail(store, -causes[i].err, "%s",
					  causes[i].cause);
	/* Our statements are sound, so a plain error means that the schema is not. */
	if (code == SQLITE_CORRUPT || code == SQLITE_ERROR)
		return store_fail(store, -EBADMSG,
				  "the store is damaged (%s); restore a backup",
				  sqlite3_errmsg(db));
	if (system && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN))
		return store_fail(store, system == ENOSPC ? -ENOSPC : -EIO,
				  "%s: %s", sqlite3_errstr(code),
				  strerror(system));
	return store_fail(
		store, -EIO,
		"%s; look at the disk, its quota and the limit on the size of files",
		sqlite3_errstr(code));
}

int store_pass(struct tetrasec_store *store, int err, const char *label)
{
	if (err >= 0)
		return err;
	if (!label)
		return store_fail(store, err, "%s", tetrasec_error(store->ctx));
	return store_fail(store, err, "%s: %s", label,
			  tetrasec_error(store->ctx));
}

int store_fail_system(struct tetrasec_store *store, const char *verb,
		      const char *path)
{
	int err = errno;

	return store_fail(store, -err, "cannot %s %s: %s", verb, path,
			  strerror(err));
}

int store_execute(struct tetrasec_store *store, sqlite3 *db, const char *sql)
{
	int code = sqlite3_exec(db, sql, NULL, NULL, NULL);

	if (code)
		return store_fail_sqlite(store, db, code);
	return 0;
}

bool store_has_log(const char *path)
{
	char log[PATH_MAX + sizeof("-wal")];

	snprintf(log, sizeof(log), "%s-wal", path);
	return !access(log, F_OK);
}

const char *store_directory_of(const char *path, char copy[PATH_MAX])
{
	snprintf(copy, PATH_MAX, "%s", path);
	return dirname(copy);
}

/*
 * A reader makes a write-ahead log too. One that may not write would fail to, or
 * would leave a log that stops the next writer. With no log the file is all there is,
 * so such a reader opens it as frozen: SQLite then takes it that nothing changes.
 */
static bool is_frozen(const char *path)
{
	char copy[PATH_MAX];

	if (store_has_log(path))
		return false;
	return eaccess(path, W_OK) ||
	       eaccess(store_directory_of(path, copy), W_OK);
}

/* Fills @file with what is known of the file at @path just before it is opened. */
static int examine(struct tetrasec_store *store, const char *path,
		   struct store_file *file)
{
	if (!realpath(path, file->path) || stat(file->path, &file->status) ||
	    eaccess(file->path, R_OK))
		return store_fail_system(store, "open", path);
	if (!S_ISREG(file->status.st_mode))
		return store_fail(store, -EMEDIUMTYPE,
				  "%s is not a regular file", path);
	file->is_frozen = is_frozen(file->path);
	return 0;
}

static int open_examined(struct tetrasec_store *store,
			 const struct store_file *file, sqlite3 **db)
{
	sqlite3_str *text = sqlite3_str_new(NULL);
	const char *next;
	char *uri;
	int code;

	sqlite3_str_appendall(text, "file:");
	for (next = file->path; *next; next++)
		sqlite3_str_appendf(
			text, strchr("%?#", *next) ? "%%%02x" : "%c", *next);
	if (file->is_frozen)
		sqlite3_str_appendall(text, "?mode=ro&immutable=1");
	uri = sqlite3_str_finish(text);
	if (!uri)
		return store_fail(store, -ENOMEM, "out of memory");
	code = sqlite3_open_v2(uri, db,
			       SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI |
				       SQLITE_OPEN_NOMUTEX,
			       NULL);
	sqlite3_free(uri);
	if (code)
		return store_fail_sqlite(store, *db, code);

	sqlite3_busy_timeout(*db, (int)store->wait_ms);
	sqlite3_db_config(*db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
	sqlite3_db_config(*db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
	return 0;
}

int store_open_file(struct tetrasec_store *store, const char *path,
		    sqlite3 **db)
{
	struct store_file file;
	int err = examine(store, path, &file);

	if (err)
		return err;
	return open_examined(store, &file, db);
}

int store_connect(struct tetrasec_store *store, const char *path)
{
	int err = examine(store, path, &store->file);

	if (err)
		return err;
	return open_examined(store, &store->file, &store->db);
}

int store_configure(struct tetrasec_store *store)
{
	return store_execute(store, store->db, settings);
}

static bool has_changed(const struct store_file *file)
{
	const struct stat *then = &file->status;
	struct stat now;

	if (store_has_log(file->path) || stat(file->path, &now))
		return true;
	return now.st_ino != then->st_ino || now.st_size != then->st_size ||
	       now.st_ctim.tv_sec != then->st_ctim.tv_sec ||
	       now.st_ctim.tv_nsec != then->st_ctim.tv_nsec;
}

/* After an error the old connection stays, so that the next call tries again. */
int store_catch_up(struct tetrasec_store *store)
{
	struct store_file file;
	sqlite3 *db = NULL;
	int err;

	if (!store->file.is_frozen)
		return 0;
	/* A list or a check goes on with the file as it was when it began. */
	if (!sqlite3_get_autocommit(store->db) ||
	    sqlite3_txn_state(store->db, NULL) != SQLITE_TXN_NONE)
		return 0;
	if (!has_changed(&store->file))
		return 0;

	err = examine(store, store->file.path, &file);
	if (!err)
		err = open_examined(store, &file, &db);
	if (!err)
		err = store_execute(store, db, settings);
	if (err) {
		sqlite3_close(db);
		return err;
	}
	store_close(store);
	store->db = db;
	store->file = file;
	store->data_version = -1;
	return 0;
}

static int prepare(struct tetrasec_store *store, const char *sql,
		   sqlite3_stmt **prepared)
{
	struct store_statement *slot = store->statements;
	int code, err;

	if (!store->db)
		return store_fail(store, -EINVAL, "no store is open");
	err = store_catch_up(store);
	if (err)
		return err;
	while (slot->sql && slot->sql != sql)
		if (++slot == store->statements + STORE_MAX_STATEMENTS)
			return store_fail(store, -ENOMEM,
					  "too many statements");
	if (!slot->sql) {
		code = sqlite3_prepare_v3(store->db, sql, -1,
					  SQLITE_PREPARE_PERSISTENT,
					  &slot->prepared, NULL);
		if (code)
			return store_fail_sqlite(store, store->db, code);
		slot->sql = sql;
	}
	if (sqlite3_stmt_busy(slot->prepared))
		return store_fail(store, -EINVAL,
				  "a list cannot be begun within itself");
	*prepared = slot->prepared;
	return 0;
}

static int bind(sqlite3_stmt *statement, int nth,
		const struct store_value *value)
{
	switch (value->type) {
	case SQLITE_INTEGER:
		return sqlite3_bind_int64(statement, nth, value->number);
	case SQLITE_TEXT:
		return sqlite3_bind_text(statement, nth, value->bytes, -1,
					 SQLITE_STATIC);
	default:
		return sqlite3_bind_blob64(statement, nth, value->bytes,
					   value->number, SQLITE_STATIC);
	}
}

int store_each(struct tetrasec_store *store, const char *sql,
	       const struct store_value *values, store_row_fn *each, void *data)
{
	sqlite3_stmt *statement = NULL;
	int nth, code = SQLITE_OK, ret = prepare(store, sql, &statement);

	if (ret)
		return ret;
	for (nth = 0; !code && values && values[nth].type; nth++)
		code = bind(statement, nth + 1, &values[nth]);
	if (!code)
		code = SQLITE_ROW;
	while (!ret && code == SQLITE_ROW) {
		code = sqlite3_step(statement);
		if (code == SQLITE_ROW && each)
			ret = each(statement, data);
	}
	if (!ret && code != SQLITE_DONE)
		ret = store_fail_sqlite(store, store->db, code);
	sqlite3_reset(statement);
	return ret;
}

int store_run(struct tetrasec_store *store, const char *sql,
	      const struct store_value *values)
{
	return store_each(store, sql, values, NULL, NULL);
}

static int take_number(sqlite3_stmt *row, void *data)
{
	*(int64_t *)data = sqlite3_column_int64(row, 0);
	return 0;
}

int store_number(struct tetrasec_store *store, const char *sql,
		 const struct store_value *values, int64_t *number)
{
	return store_each(store, sql, values, take_number, number);
}

const char *store_text(sqlite3_stmt *row, int column)
{
	const char *text = (const char *)sqlite3_column_text(row, column);

	return text ? text : "";
}

void store_wrapped(sqlite3_stmt *row, int column,
		   struct tetrasec_wrapped *wrapped)
{
	const void *bytes = sqlite3_column_blob(row, column);
	size_t size = sqlite3_column_bytes(row, column);

	if (!bytes || size > sizeof(wrapped->bytes)) {
		bytes = "";
		size = 1;
	}
	memcpy(wrapped->bytes, bytes, size);
	wrapped->size = size;
}

void store_close(struct tetrasec_store *store)
{
	size_t i;

	for (i = 0; i < STORE_MAX_STATEMENTS; i++)
		sqlite3_finalize(store->statements[i].prepared);
	sqlite3_close(store->db);
	memset(store->statements, 0, sizeof(store->statements));
	store->db = NULL;
}

const char *tetrasec_store_error(const struct tetrasec_store *store)
{
	return store->error;
}
