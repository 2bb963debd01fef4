/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * libtetrasec-store: the subscribers and network keys of an authentication
 * centre, in one SQLite file that has no key in clear.
 *
 * A change is whole and on the disk when its call returns, unless it is part of
 * the caller's own transaction. Any number of processes may have the file open.
 * A function that returns int gives 0 or a negative errno value, and leaves a
 * text for tetrasec_store_error(). Errors are those of <tetrasec.h>, and these:
 *
 * -ESRCH            no such subscriber, network key or saved end
 * -ECONNREFUSED     the subscription or its equipment is blocked
 * -EBADMSG          the file is damaged, or a key is not that of its row
 * -EXDEV            the store is under another kek
 * -EMEDIUMTYPE      the file is not a store, or a later release wrote it
 * -EBUSY            another process went on writing for longer than the wait
 * -EROFS, -ENOSPC   the file cannot be written; nothing has changed
 */
#ifndef TETRASEC_STORE_H
#define TETRASEC_STORE_H

#include <tetrasec.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In place of an MNI, a TEI or a version that is not given. */
#define TETRASEC_STORE_ANY_MNI UINT32_MAX
#define TETRASEC_STORE_NO_TEI (-1)
#define TETRASEC_STORE_NEWEST 0

/* Room for the label of any row, with its NUL. */
#define TETRASEC_STORE_LABEL_SIZE 64

/* Files */

/* For one thread at a time, and not for use across a fork(). */
struct tetrasec_store;

/**
 * tetrasec_store_new() - make a handle, which has no file yet
 * @ctx: the context, which must outlive it
 *
 * Return: the handle, or NULL if there is no memory.
 */
TETRASEC_MUST_CHECK struct tetrasec_store *
tetrasec_store_new(struct tetrasec *ctx);

/**
 * tetrasec_store_free() - undo any open transaction, and close the file
 * @store: the handle, or NULL
 */
void tetrasec_store_free(struct tetrasec_store *store);

/**
 * tetrasec_store_error() - the cause of the last failure
 * @store: the handle
 *
 * Return: one line that shows no key, valid until the next call on @store.
 */
const char *tetrasec_store_error(const struct tetrasec_store *store);

/**
 * tetrasec_store_create() - make an empty store of mode 0600, and open it
 * @store: a handle with no file
 * @path: where; a file that is there already gives -EEXIST
 * @kek: the kek of all its keys, as for tetrasec_store_open()
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_create(struct tetrasec_store *store,
					      const char *path,
					      const struct tetrasec_key *kek);

/**
 * tetrasec_store_open() - open a store, for writing too if that is permitted
 * @store: a handle with no file
 * @path: the file
 * @kek: its kek, narrowed or not, which is borrowed; or NULL to use no key
 *
 * A process that may not write sees others' changes too. But it can take no lock
 * while it is alone, so a call during which a writer comes and goes may give
 * -EBADMSG, and can be tried again.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_open(struct tetrasec_store *store,
					    const char *path,
					    const struct tetrasec_key *kek);

/**
 * tetrasec_store_set_wait() - say how long a change waits for another process's
 * @store: the handle
 * @ms: the milliseconds; at first 30,000. An event loop gives 0 and tries again
 */
void tetrasec_store_set_wait(struct tetrasec_store *store, uint32_t ms);

/**
 * tetrasec_store_begin() - begin a transaction, to make many changes as one
 * @store: the store
 *
 * Other processes go on reading what was there before. A change that fails spoils
 * the transaction, unless it gives -ESRCH or -ECONNREFUSED.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_begin(struct tetrasec_store *store);

/**
 * tetrasec_store_commit() - put a transaction on the disk
 * @store: the store
 *
 * Return: 0; or an error, after which none of its changes has been made.
 */
TETRASEC_MUST_CHECK int tetrasec_store_commit(struct tetrasec_store *store);

/**
 * tetrasec_store_rollback() - undo a transaction, if one is open
 * @store: the store
 */
void tetrasec_store_rollback(struct tetrasec_store *store);

/**
 * tetrasec_store_changed() - find out whether another handle has written
 * @store: the store
 *
 * Return: 1 if so since the last call, and at the first; 0 if not; -EXDEV if the
 * store has been rewrapped; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_changed(struct tetrasec_store *store);

/* Subscribers */

/**
 * struct tetrasec_store_enrolment - a new subscriber; members may be added
 * @mni: its network
 * @ssi: its ISSI
 * @tei: its equipment, or TETRASEC_STORE_NO_TEI
 * @key: its K or K2 as bytes, told apart by their size
 */
struct tetrasec_store_enrolment {
	uint32_t mni;
	uint32_t ssi;
	int64_t tei;
	struct tetrasec_key key;
};

/* Take the place of a subscriber that is there, where the default is -EEXIST. */
#define TETRASEC_STORE_REPLACE 0x1u

/**
 * tetrasec_store_enrol() - add subscribers, all or none
 * @store: a store whose kek allows "enrol"
 * @rows: the subscribers; the caller wipes them
 * @row_size: sizeof(struct tetrasec_store_enrolment)
 * @nr_rows: how many there are
 * @policy: the keys' allow, release and timeout, or NULL for the kek's policy
 * @flags: 0 or TETRASEC_STORE_REPLACE
 * @failed: after an error, receives the index of the row at fault, or @nr_rows
 *          if none is; may be NULL
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_enrol(struct tetrasec_store *store,
		     const struct tetrasec_store_enrolment *rows,
		     size_t row_size, size_t nr_rows,
		     const struct tetrasec_hold *policy, uint32_t flags,
		     size_t *failed);

/**
 * tetrasec_store_remove() - remove a subscriber and all that is known of it
 * @store: the store
 * @mni: its network
 * @ssi: its ISSI
 *
 * A block stays.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_remove(struct tetrasec_store *store,
					      uint32_t mni, uint32_t ssi);

/**
 * tetrasec_store_block() - block a subscription, or lift its block
 * @store: the store
 * @mni: its network
 * @ssi: its ISSI
 * @blocked: which
 *
 * Return: 0, also if it was so already; or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_block(struct tetrasec_store *store,
					     uint32_t mni, uint32_t ssi,
					     bool blocked);

/**
 * tetrasec_store_block_equipment() - block a TEI, or lift its block
 * @store: the store
 * @tei: any TEI; the subscribers that have it are refused
 * @blocked: which
 *
 * Return: 0; -ESRCH if there is no block to lift; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_block_equipment(struct tetrasec_store *store, int64_t tei,
			       bool blocked);

/**
 * tetrasec_store_admits() - find out whether a radio may use the network
 * @store: the store
 * @mni: its network
 * @ssi: its ISSI
 * @tei: a TEI that it has reported, or TETRASEC_STORE_NO_TEI
 *
 * Return: 0 if it may; -ESRCH or -ECONNREFUSED if not; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_admits(struct tetrasec_store *store,
					      uint32_t mni, uint32_t ssi,
					      int64_t tei);

/**
 * tetrasec_store_vector() - work out a subscriber's answer to a challenge
 * @store: a store with its kek
 * @mni: its network
 * @ssi: its ISSI
 * @rs: the random seed
 * @rand1: the challenge
 * @res1: receives the response, by TAA1 from a K and by TAA2 from a K2
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_vector(struct tetrasec_store *store, uint32_t mni, uint32_t ssi,
		      const uint8_t rs[TETRASEC_RS_SIZE],
		      const uint8_t rand1[TETRASEC_RAND_SIZE],
		      uint8_t res1[TETRASEC_RES_SIZE]);

/**
 * tetrasec_store_hold_subscriber() - hold the key of a subscriber that is admitted
 * @store: a store with its kek
 * @mni: its network
 * @ssi: its ISSI
 * @held: receives its K or K2, which the caller destroys
 * @hold: as for tetrasec_key_unwrap()
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_hold_subscriber(struct tetrasec_store *store, uint32_t mni,
			       uint32_t ssi, struct tetrasec_key *held,
			       const struct tetrasec_hold *hold);

/**
 * struct tetrasec_store_subscriber - one of a list; members may be added
 * @mni: its network
 * @ssi: its ISSI
 * @tei: its equipment, or TETRASEC_STORE_NO_TEI
 * @role: "k" or "k2"
 * @blocked: whether its subscription or its equipment is
 */
struct tetrasec_store_subscriber {
	uint32_t mni;
	uint32_t ssi;
	int64_t tei;
	const char *role;
	bool blocked;
};

/*
 * A function that is called for each item of a list returns 0 to go on. Any other
 * value ends the list, and is returned. It must not change the store.
 */
typedef int tetrasec_store_radio_fn(const struct tetrasec_store_subscriber *one,
				    void *data);

/**
 * tetrasec_store_each_subscriber() - list subscribers, by MNI and SSI
 * @store: the store
 * @mni: their network, or TETRASEC_STORE_ANY_MNI
 * @each: called for each
 * @data: for @each
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_each_subscriber(struct tetrasec_store *store, uint32_t mni,
			       tetrasec_store_radio_fn *each, void *data);

/**
 * struct tetrasec_store_block - one of a list; members may be added
 * @mni: a subscription's network
 * @ssi: its ISSI
 * @tei: in place of those, the equipment; or TETRASEC_STORE_NO_TEI
 * @time: when it was blocked, in seconds since 1970
 */
struct tetrasec_store_block {
	uint32_t mni;
	uint32_t ssi;
	int64_t tei;
	int64_t time;
};

typedef int tetrasec_store_block_fn(const struct tetrasec_store_block *block,
				    void *data);

/**
 * tetrasec_store_each_block() - list blocked subscriptions, and then equipment
 * @store: the store
 * @each: called for each
 * @data: for @each
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_each_block(struct tetrasec_store *store,
						  tetrasec_store_block_fn *each,
						  void *data);

/* Network keys */

/**
 * struct tetrasec_store_key - a network key's name; members may be added
 * @size: the size of this structure, which the caller sets to sizeof
 * @mni: its network
 * @role: "sck", "gck", "cck" or "gsko", or one of those with an "x"
 * @number: SCKN as on the air, GCKN, a CCK's location area, or 0 for a GSKO
 * @version: 1 to 65535, or TETRASEC_STORE_NEWEST
 * @ksg: the number of its generator, 0 to 15; not needed to find a key
 * @reserved: 0
 * @use_from: when it comes into use, in seconds since 1970; likewise not needed
 */
struct tetrasec_store_key {
	uint32_t size;
	uint32_t mni;
	const char *role;
	uint32_t number;
	uint32_t version;
	uint32_t ksg;
	uint32_t reserved;
	int64_t use_from;
};

/**
 * tetrasec_store_generate() - make the next version of a network key
 * @store: a store whose kek allows "generate", with no transaction open
 * @key: its name, which receives the version. A version that is given must be
 *       above every one that the key has had
 * @policy: as for tetrasec_store_enrol()
 *
 * The version is on the disk before anyone can hold the key, and so seal it.
 *
 * Return: 0; -ERANGE if the versions have run out; or another error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_generate(struct tetrasec_store *store,
			struct tetrasec_store_key *key,
			const struct tetrasec_hold *policy);

/**
 * tetrasec_store_hold_key() - hold a network key
 * @store: a store with its kek
 * @key: its name, which is completed
 * @held: receives the key, which the caller destroys
 * @hold: as for tetrasec_key_unwrap()
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_hold_key(
	struct tetrasec_store *store, struct tetrasec_store_key *key,
	struct tetrasec_key *held, const struct tetrasec_hold *hold);

/**
 * tetrasec_store_remove_key() - remove a network key; its version stays used
 * @store: the store
 * @key: its name
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_remove_key(struct tetrasec_store *store,
			  const struct tetrasec_store_key *key);

typedef int tetrasec_store_key_fn(const struct tetrasec_store_key *key,
				  void *data);

/**
 * tetrasec_store_each_key() - list network keys, by name and then by version
 * @store: the store
 * @mni: their network, or TETRASEC_STORE_ANY_MNI
 * @each: called for each
 * @data: for @each
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_each_key(struct tetrasec_store *store,
						uint32_t mni,
						tetrasec_store_key_fn *each,
						void *data);

/**
 * tetrasec_store_confirm() - record that a radio has a network key
 * @store: the store
 * @key: the key's name
 * @ssi: the radio, which is of the key's network
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_confirm(struct tetrasec_store *store,
		       const struct tetrasec_store_key *key, uint32_t ssi);

/**
 * tetrasec_store_each_lacking() - list the radios that have not confirmed a key
 * @store: the store
 * @key: the key's name
 * @each: called for each subscriber of its network that is not blocked
 * @data: for @each
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_each_lacking(struct tetrasec_store *store,
			    const struct tetrasec_store_key *key,
			    tetrasec_store_radio_fn *each, void *data);

/**
 * tetrasec_store_each_owed() - list the keys that a radio has not confirmed
 * @store: the store
 * @mni: its network
 * @ssi: its ISSI
 * @each: called for the newest version of each key of its network, if unconfirmed
 * @data: for @each
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_each_owed(struct tetrasec_store *store,
						 uint32_t mni, uint32_t ssi,
						 tetrasec_store_key_fn *each,
						 void *data);

/* Saved ends */

/**
 * tetrasec_store_label() - write the label of a subscriber's key, MCC/MNC/SSI
 * @mni: its network
 * @ssi: its ISSI
 * @label: receives the label, under which its end should be saved too
 */
void tetrasec_store_label(uint32_t mni, uint32_t ssi,
			  char label[TETRASEC_STORE_LABEL_SIZE]);

/**
 * tetrasec_store_put_end() - keep the state of a subscriber's end
 * @store: the store
 * @mni: its network
 * @ssi: its ISSI
 * @state: from tetrasec_mm_save(), with no key in clear; or NULL to keep none
 * @size: its size
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_put_end(struct tetrasec_store *store,
					       uint32_t mni, uint32_t ssi,
					       const uint8_t *state,
					       size_t size);

/**
 * tetrasec_store_get_end() - get the state of a subscriber's end
 * @store: the store
 * @mni: its network
 * @ssi: its ISSI
 * @state: receives the bytes, for tetrasec_mm_restore() and then free()
 * @size: receives their number
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_get_end(struct tetrasec_store *store,
					       uint32_t mni, uint32_t ssi,
					       uint8_t **state, size_t *size);

/* Upkeep */

/**
 * struct tetrasec_store_change - an entry of the log; members may be added
 * @time: when, in seconds since 1970
 * @uid: the user who made the change
 * @action: a word, such as "block"
 * @object: what it was done to, such as "262/1001/7001", with no spaces
 */
struct tetrasec_store_change {
	int64_t time;
	uint32_t uid;
	const char *action;
	const char *object;
};

typedef int tetrasec_store_change_fn(const struct tetrasec_store_change *change,
				     void *data);

/**
 * tetrasec_store_each_change() - list the log, oldest first
 * @store: the store
 * @each: called for each entry
 * @data: for @each
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int
tetrasec_store_each_change(struct tetrasec_store *store,
			   tetrasec_store_change_fn *each, void *data);

/**
 * tetrasec_store_backup() - copy the store as it is at one moment
 * @store: the store, which others may go on writing
 * @path: the new store, which appears whole or not at all; it must not exist
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_backup(struct tetrasec_store *store,
					      const char *path);

/* Is told of a row whose key is wrong. It returns as a list's function does. */
typedef int tetrasec_store_fault_fn(const char *label, const char *cause,
				    void *data);

/**
 * tetrasec_store_check() - check the file, and unwrap every key if there is a kek
 * @store: the store
 * @each: called for each key that is wrong, or NULL
 * @data: for @each
 * @nr_keys: receives the number of keys; may be NULL
 *
 * A key that has expired is not wrong.
 *
 * Return: 0; -EBADMSG if anything is wrong; or another error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_check(struct tetrasec_store *store,
					     tetrasec_store_fault_fn *each,
					     void *data, uint64_t *nr_keys);

/**
 * tetrasec_store_rewrap() - move every key to another kek, all or none
 * @store: a store whose kek allows "rewrap", with no transaction open
 * @to: the new kek, as for tetrasec_key_rewrap(), which the handle then has
 * @nr_keys: receives the number of keys; may be NULL
 *
 * Saved ends are dropped, so radios have to authenticate again.
 *
 * Return: 0 or an error.
 */
TETRASEC_MUST_CHECK int tetrasec_store_rewrap(struct tetrasec_store *store,
					      const struct tetrasec_key *to,
					      uint64_t *nr_keys);

#ifdef __cplusplus
}
#endif

#endif
