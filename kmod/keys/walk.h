/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A walk over a keyring and those below it, as the current task. */
#ifndef TETRA_KEYS_WALK_H
#define TETRA_KEYS_WALK_H

#include <linux/cred.h>
#include <linux/key.h>

/* The kernel exports this, but declares it in a header that it does not install. */
int key_task_permission(const key_ref_t key_ref, const struct cred *cred,
			enum key_need_perm need_perm);

static inline bool tetra_may(key_ref_t ref, enum key_need_perm need)
{
	return !key_task_permission(ref, current_cred(), need);
}

/**
 * struct tetra_ring_walk - what to do on the way; any result but 0 ends the walk
 * @ring: called for each keyring, or NULL. It may clear *descend to skip its keys
 * @key: called for each link to any other key, dead ones too, or NULL
 * @arg: for both
 */
struct tetra_ring_walk {
	int (*ring)(void *arg, key_ref_t ring, bool *descend);
	int (*key)(void *arg, key_ref_t key);
	void *arg;
};

/* Visits each keyring that the task may search once, the nearest first. */
int tetra_ring_walk(key_ref_t top, const struct tetra_ring_walk *walk);

/* Whether @ring itself has a link to the key @serial, dead or alive. */
bool tetra_ring_links(struct key *ring, key_serial_t serial);

#endif
