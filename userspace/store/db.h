/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The handle, its errors, and prepared statements. */
#ifndef TETRA_STORE_DB_H
#define TETRA_STORE_DB_H

#include <errno.h>
#include <limits.h>
#include <sqlite3.h>
#include <string.h>
#include <sys/stat.h>
#include <tetrasec/store.h>
#include <tetrasec/wrap.h>

#define STORE_MAX_STATEMENTS 64

/* The rows that go to the kernel in one call. */
#define STORE_BLOCK 256

/**
 * struct store_file - a file, as it was when it was opened
 * @path: its absolute path
 * @status: its size and times
 * @is_frozen: whether SQLite reads it with no locks, and so sees no later change
 */
struct store_file {
	char path[PATH_MAX];
	struct stat status;
	bool is_frozen;
};

/**
 * struct tetrasec_store - an open store
 * @ctx: the context
 * @db: the connection, or NULL
 * @file: what @db is connected to
 * @kek: its kek, or no key
 * @domain: the identifier of @kek, or ""
 * @wait_ms: how long to wait for another writer
 * @data_version: what SQLite said at the last tetrasec_store_changed()
 * @in_transaction: whether the caller has begun one
 * @is_spoilt: whether a change in it has failed
 * @nr_enrolled: the subscribers of this transaction, which share an entry of the log
 * @statements: those prepared so far, found by the address of their text
 * @error: for tetrasec_store_error()
 */
struct tetrasec_store {
	struct tetrasec *ctx;
	sqlite3 *db;
	struct store_file file;
	struct tetrasec_key kek;
	char domain[TETRASEC_TEXT_SIZE];
	uint32_t wait_ms;
	int64_t data_version;
	bool in_transaction, is_spoilt;
	uint64_t nr_enrolled;
	struct store_statement {
		const char *sql;
		sqlite3_stmt *prepared;
	} statements[STORE_MAX_STATEMENTS];
	char error[2 * TETRASEC_TEXT_SIZE];
};

/* A parameter of a statement, which must last until the statement is reset. */
struct store_value {
	int type;
	int64_t number;
	const void *bytes;
};

#define INTEGER(value)                        \
	{                                     \
		SQLITE_INTEGER, (value), NULL \
	}
#define TEXT(text)                      \
	{                               \
		SQLITE_TEXT, -1, (text) \
	}
#define BLOB(bytes, size)                    \
	{                                    \
		SQLITE_BLOB, (size), (bytes) \
	}
#define VALUES(...) ((const struct store_value[]){ __VA_ARGS__, {} })

/* These leave a text for tetrasec_store_error(), and return the error. */
int store_fail(struct tetrasec_store *store, int err, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
int store_fail_sqlite(struct tetrasec_store *store, sqlite3 *db, int code);
int store_fail_system(struct tetrasec_store *store, const char *verb,
		      const char *path);

/* Passes on @err from libtetrasec, which may be 0, as that of the row @label. */
int store_pass(struct tetrasec_store *store, int err, const char *label);

/* Whether the file at @path has a write-ahead log beside it. */
bool store_has_log(const char *path);

const char *store_directory_of(const char *path, char copy[PATH_MAX]);

/* Opens a file other than the handle's. Close *@db even if this fails. */
int store_open_file(struct tetrasec_store *store, const char *path,
		    sqlite3 **db);

/* These open the handle's file, and set it up once it is known to be a store. */
int store_connect(struct tetrasec_store *store, const char *path);
int store_configure(struct tetrasec_store *store);

/* Opens a frozen file again if it has changed. Each statement does this first. */
int store_catch_up(struct tetrasec_store *store);

/* Runs statements that have no parameters, on any connection. */
int store_execute(struct tetrasec_store *store, sqlite3 *db, const char *sql);

/* Is given a row of a result. Anything but 0 ends the statement and is returned. */
typedef int store_row_fn(sqlite3_stmt *row, void *data);

/* In these, @sql is a constant, and @values is from VALUES() or NULL. */
int store_each(struct tetrasec_store *store, const char *sql,
	       const struct store_value *values, store_row_fn *each,
	       void *data);

/* Runs a statement for its effect. A broken constraint is -EEXIST. */
int store_run(struct tetrasec_store *store, const char *sql,
	      const struct store_value *values);

/* Gets the first value of the result, and leaves @number alone if there is none. */
int store_number(struct tetrasec_store *store, const char *sql,
		 const struct store_value *values, int64_t *number);

/* A column of a row, where any damage gives "" or a key that will not unwrap. */
const char *store_text(sqlite3_stmt *row, int column);
void store_wrapped(sqlite3_stmt *row, int column,
		   struct tetrasec_wrapped *wrapped);

void store_close(struct tetrasec_store *store);

#endif
