// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Adding, finding, listing and removing the keys in keyrings. */
#include <linux/keyctl.h>
#include <linux/mutex.h>
#include <linux/slab.h>

#include "keys/audit.h"
#include "keys/lookup.h"
#include "keys/ring.h"
#include "keys/type.h"
#include "keys/walk.h"

static const key_serial_t own_keyrings[] = {
	KEY_SPEC_THREAD_KEYRING,
	KEY_SPEC_PROCESS_KEYRING,
	KEY_SPEC_SESSION_KEYRING,
	KEY_SPEC_USER_KEYRING,
};

static key_ref_t lookup_keyring(key_serial_t serial, unsigned long flags,
				enum key_need_perm need)
{
	key_ref_t ring = lookup_user_key(serial, flags, need);

	if (ring == ERR_PTR(-EINVAL))
		return ERR_PTR(-ENOKEY);
	if (!IS_ERR(ring) && key_ref_to_ptr(ring)->type != &key_type_keyring) {
		key_ref_put(ring);
		return ERR_PTR(-ENOTDIR);
	}
	return ring;
}

static key_serial_t search(key_ref_t ring, const char *name, bool recurse)
{
	key_ref_t found = keyring_search(ring, &tetra_key_type, name, recurse);
	key_serial_t serial;

	if (found == ERR_PTR(-EAGAIN))
		return -ENOKEY;
	if (IS_ERR(found))
		return PTR_ERR(found);
	serial = key_ref_to_ptr(found)->serial;
	key_ref_put(found);
	return serial;
}

/* A reference to the key of that name, unless there is none that works. */
static struct key *holder_of(key_ref_t ring, const char *name, bool recurse)
{
	key_ref_t found = keyring_search(ring, &tetra_key_type, name, recurse);
	struct tetra_key *key;

	if (IS_ERR(found))
		return NULL;
	key = tetra_key_in(key_ref_to_ptr(found));
	if (!key || !tetra_key_state(key))
		return key_ref_to_ptr(found);
	key_ref_put(found);
	return NULL;
}

static int add_to(key_ref_t ring, struct tetra_key *key,
		  const struct tetra_op *op, struct key **displaced)
{
	/* Without this, two callers could find a name free, and one key be lost. */
	static DEFINE_MUTEX(naming);
	bool replace = op->flags & TETRASEC_STEP_REPLACE;
	char name[TETRASEC_DEV_NAME_SIZE];
	struct key *holder;
	int err = -EEXIST;

	memcpy(name, op->name, op->name_size);
	name[op->name_size] = '\0';
	mutex_lock(&naming);
	holder = holder_of(ring, name, !replace);
	if (holder && !replace)
		tetra_key_disown(key);
	else
		err = tetra_type_adopt(key, key_ref_to_ptr(ring), name);
	mutex_unlock(&naming);

	if (err)
		key_put(holder);
	else
		*displaced = holder;
	return err;
}

static key_ref_t lookup_destination(key_serial_t serial)
{
	/* A task with no session would get one that ends with it, and not its user's. */
	if (!serial || serial == KEY_SPEC_SESSION_KEYRING)
		return lookup_keyring(KEY_SPEC_SESSION_KEYRING, 0,
				      KEY_NEED_WRITE);
	return lookup_keyring(serial, KEY_LOOKUP_CREATE, KEY_NEED_WRITE);
}

int tetra_ring_add(struct tetra_key *key, const struct tetra_op *op,
		   struct key **displaced)
{
	key_ref_t ring = lookup_destination(op->keyring);
	int err;

	if (IS_ERR(ring)) {
		tetra_key_disown(key);
		return PTR_ERR(ring);
	}
	err = add_to(ring, key, op, displaced);
	key_ref_put(ring);
	return err;
}

/* Walks @keyring or the task's own, and returns the first result that is not 0. */
static int walk_from(key_serial_t keyring, const struct tetra_ring_walk *walk)
{
	const key_serial_t *serials = keyring ? &keyring : own_keyrings;
	size_t i, count = keyring ? 1 : ARRAY_SIZE(own_keyrings);
	int ret = 0;

	for (i = 0; !ret && i < count; i++) {
		key_ref_t ring = lookup_keyring(serials[i], 0, KEY_NEED_SEARCH);

		if (IS_ERR(ring) && keyring)
			return PTR_ERR(ring);
		if (IS_ERR(ring))
			continue;
		ret = tetra_ring_walk(ring, walk);
		key_ref_put(ring);
	}
	return ret;
}

struct finding {
	const char *name;
	int err;
};

/* The kernel's own search would pass over a dead key, to an older one below. */
static int find_in(void *arg, key_ref_t ring, bool *descend)
{
	struct finding *finding = arg;
	int ret = search(ring, finding->name, false);

	if (ret > 0 || ret == -EKEYREVOKED || ret == -EKEYEXPIRED)
		return ret;
	if (ret != -ENOKEY)
		finding->err = ret;
	*descend = search(ring, finding->name, true) != -ENOKEY;
	return 0;
}

key_serial_t tetra_ring_find(key_serial_t keyring, const char *name)
{
	struct finding finding = { name, -ENOKEY };
	const struct tetra_ring_walk walk = { .ring = find_in,
					      .arg = &finding };
	int ret = walk_from(keyring, &walk);

	return ret ? ret : finding.err;
}

struct listing {
	int (*fn)(void *arg, key_serial_t serial);
	void *arg;
};

static int list_one(void *arg, key_ref_t ref)
{
	const struct key *shell = key_ref_to_ptr(ref);
	const struct listing *listing = arg;

	if (!tetra_key_in(shell) || !tetra_may(ref, KEY_NEED_VIEW) ||
	    key_validate(shell) == -ENOKEY)
		return 0;
	return listing->fn(listing->arg, shell->serial);
}

int tetra_ring_list(key_serial_t keyring,
		    int (*fn)(void *arg, key_serial_t serial), void *arg)
{
	struct listing listing = { fn, arg };
	const struct tetra_ring_walk walk = { .key = list_one,
					      .arg = &listing };

	return walk_from(keyring, &walk);
}

/* Any held key, dead or alive. The caller checks the permissions. */
static key_ref_t lookup_held(u64 serial)
{
	key_ref_t ref;
	int err = 0;

	if (!serial || serial > S32_MAX)
		return ERR_PTR(-ENOKEY);
	ref = lookup_user_key((key_serial_t)serial, 0, KEY_DEFER_PERM_CHECK);
	if (IS_ERR(ref))
		return ref;
	if (key_validate(key_ref_to_ptr(ref)) == -ENOKEY)
		err = -ENOKEY;
	else if (!tetra_key_in(key_ref_to_ptr(ref)))
		err = tetra_may(ref, KEY_NEED_VIEW) ? -EKEYREJECTED : -EACCES;
	if (err) {
		key_ref_put(ref);
		return ERR_PTR(err);
	}
	return ref;
}

/* As keyctl(2) has it, anyone may learn that the shell has stopped, but no more. */
static int error_for_stranger(struct tetra_key *key)
{
	int err = 0;

	if (key_validate(key->shell))
		err = tetra_key_state(key);
	return err ? err : -EACCES;
}

struct tetra_key *tetra_ring_inspect(u64 serial,
				     char name[TETRASEC_DEV_NAME_SIZE])
{
	key_ref_t ref = lookup_held(serial);
	struct tetra_key *key;
	struct key *shell;

	if (IS_ERR(ref))
		return ERR_CAST(ref);
	shell = key_ref_to_ptr(ref);
	key = tetra_key_in(shell);
	if (tetra_may(ref, KEY_NEED_VIEW))
		strscpy(name, shell->description, TETRASEC_DEV_NAME_SIZE);
	if (is_key_possessed(ref) || tetra_may(ref, KEY_NEED_READ))
		tetra_key_get(key);
	else
		key = ERR_PTR(error_for_stranger(key));
	key_ref_put(ref);
	return key;
}

/*
 * Many kernels' key_unlink() removes whichever key has the name of @shell, so
 * look first. A search is quick, but does not say which key it found dead.
 */
static bool unlink_exactly(key_ref_t ring, struct key *shell)
{
	key_serial_t found = search(ring, shell->description, false);

	if (found == -ENOKEY || (found > 0 && found != shell->serial))
		return false;
	if (found < 0 && !tetra_ring_links(key_ref_to_ptr(ring), shell->serial))
		return false;
	return !key_unlink(key_ref_to_ptr(ring), shell);
}

static bool unlink_from(key_serial_t keyring, struct key *shell)
{
	key_ref_t ring = lookup_keyring(keyring, 0, KEY_NEED_WRITE);
	bool unlinked;

	if (IS_ERR(ring))
		return false;
	unlinked = unlink_exactly(ring, shell);
	key_ref_put(ring);
	return unlinked;
}

static int unlink_in(void *shell, key_ref_t ring, bool *descend)
{
	if (tetra_may(ring, KEY_NEED_WRITE))
		unlink_exactly(ring, shell);
	return 0;
}

/* The kernel refunds the quota for a link only if it is removed by hand. */
static void unlink_shell(struct key *shell, key_serial_t keyring)
{
	const struct tetra_ring_walk walk = { .ring = unlink_in, .arg = shell };
	bool unlinked = keyring && unlink_from(keyring, shell);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(own_keyrings); i++)
		unlinked |= unlink_from(own_keyrings[i], shell);
	if (!unlinked)
		walk_from(0, &walk);
}

static void destroy(struct tetra_key *key, key_serial_t keyring)
{
	tetra_key_stop(key, -ENOKEY);
	unlink_shell(key->shell, keyring);
	key_invalidate(key->shell);
}

void tetra_ring_take_back(struct tetra_key *key, key_serial_t keyring,
			  struct key *displaced)
{
	key_ref_t ring = lookup_destination(keyring);

	if (!IS_ERR(ring)) {
		if (displaced)
			key_link(key_ref_to_ptr(ring), displaced);
		key_ref_put(ring);
	}
	destroy(key, keyring);
}

static int end(key_ref_t ref, unsigned int how, key_serial_t keyring)
{
	struct key *shell = key_ref_to_ptr(ref);
	struct tetra_key *key = tetra_key_in(shell);
	int dead = key_validate(shell);

	if (how == TETRASEC_END_REVOKE) {
		if (dead)
			return dead;
		if (!tetra_may(ref, KEY_NEED_WRITE) &&
		    !tetra_may(ref, KEY_NEED_SETATTR))
			return -EACCES;
		key_revoke(shell);
	} else if (how == TETRASEC_END_DROP || dead) {
		unlink_shell(shell, keyring);
	} else {
		if (!tetra_may(ref, KEY_NEED_SEARCH))
			return -EACCES;
		destroy(key, keyring);
		tetra_audit_end(key, true);
	}
	return 0;
}

int tetra_ring_end(u64 serial, unsigned int how, key_serial_t keyring)
{
	key_ref_t ref = lookup_held(serial);
	int err;

	if (IS_ERR(ref))
		return PTR_ERR(ref);
	/* As keyctl(2) has it, a key that the kernel keeps is not the caller's to end. */
	if (test_bit(KEY_FLAG_KEEP, &key_ref_to_ptr(ref)->flags))
		err = -EACCES;
	else
		err = end(ref, how, keyring);
	key_ref_put(ref);
	return err;
}
