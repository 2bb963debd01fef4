/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A held key, whether it is in a keyring or transient, from birth to wiping. */
#ifndef TETRA_KEYS_KEY_H
#define TETRA_KEYS_KEY_H

#include <linux/key.h>
#include <linux/refcount.h>

#include "core/held/chain.h"

/**
 * struct tetra_key - a held key
 * @held: its role, policy and bytes. Only stopping it writes to these
 * @kin: its family
 * @refs: its references, each of which but its owner's also pins @shell
 * @state: 0, or the error that it has given since it stopped
 * @epoch: how many zeroisings came before it
 * @clock_steps: how many of the clock's steps back it has been checked against
 * @shell: the struct key around it, which owns it and gives it a serial; or NULL
 * @handle: 0 if it is for a keyring. Otherwise its id on the open file that owns
 *	it, or only TETRASEC_ID_TRANSIENT until it has one
 * @deadline: the Unix time at which its timeout ends, or 0
 * @node: its place among all keys
 * @children: the keys that have it as a root
 * @ties: its place among the children of each of its roots
 */
struct tetra_key {
	struct tetra_held held;
	struct tetra_kin kin;
	refcount_t refs;
	int state;
	unsigned int epoch;
	unsigned int clock_steps;
	struct key *shell;
	u64 handle;
	time64_t deadline;
	struct list_head node;
	struct hlist_head children;
	struct tetra_tie {
		struct hlist_node node;
		struct tetra_key *child;
	} ties[];
};

static inline bool tetra_key_is_transient(const struct tetra_key *key)
{
	return READ_ONCE(key->handle);
}

static inline struct tetra_key *tetra_key_of(struct tetra_kin *kin)
{
	return container_of(kin, struct tetra_key, kin);
}

/* To be read before any key that a new one will be made from. */
unsigned int tetra_keys_epoch(void);

/* Holds what @link has made. Returns its owner's reference, or an ERR_PTR(). */
struct tetra_key *tetra_key_new(struct tetra_chain *chain,
				const struct tetra_link *link,
				unsigned int epoch, gfp_t gfp);

/* Gives a key that only its owner knows to @shell, which takes over its timeout. */
void tetra_key_set_shell(struct tetra_key *key, struct key *shell);

/* All of these work in any context. */
struct tetra_key *tetra_key_get(struct tetra_key *key);
void tetra_key_put(struct tetra_key *key);
void tetra_key_disown(struct tetra_key *key);

/*
 * Returns 0, or why the key has stopped: it or one of its roots was revoked,
 * destroyed or zeroised, or has expired. A key that has stopped is wiped, and
 * never works again.
 */
int tetra_key_state(struct tetra_key *key);

/* Copies a key, and returns its state. The caller wipes @held come what may. */
int tetra_key_read(struct tetra_key *key, struct tetra_held *held);

/* Stops and wipes @key and its children, which then give @err. May sleep. */
void tetra_key_stop(struct tetra_key *key, int err);

/* Stops and wipes every key, and returns how many were live. May sleep. */
int tetra_keys_zeroise(void);

/* The live keys that are transient, or those that are not. */
unsigned long tetra_keys_count(bool transient);

int tetra_keys_init(void);

/* For unloading, once no key can be made any more. */
void tetra_keys_exit(void);

#endif
