// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Held keys that exist: reading, removing, finding and listing them. */
#include <keyutils.h>
#include <stdlib.h>

#include "core/held/text/facts.h"
#include "lib/backend/afalg/diagnose.h"
#include "lib/backend/afalg/keyname.h"
#include "lib/backend/afalg/keyring.h"
#include "lib/backend/afalg/sockets.h"
#include "lib/error.h"

/* How far down the kernel searches. */
#define MAX_DEPTH 6

static const key_serial_t own_keyrings[] = {
	KEY_SPEC_THREAD_KEYRING,
	KEY_SPEC_PROCESS_KEYRING,
	KEY_SPEC_SESSION_KEYRING,
	KEY_SPEC_USER_KEYRING,
};

/* What is wrong with a key is one of its facts. Any other error is a failure. */
static int note_error(struct tetrasec *ctx, struct tetra_facts *facts, int err)
{
	facts->error = err;
	if (tetra_is_key_error(err))
		return 0;
	return tetra_fail_keyring(ctx, err);
}

int tetra_keyring_inspect(struct tetrasec *ctx, u64 id,
			  struct tetra_facts *facts)
{
	char line[TETRA_MAX_DESCRIPTION];
	int ret = tetra_key_name(ctx, (s32)id, facts->name);
	long len;

	/* A key that cannot be viewed may still be read. */
	if (ret && ret != -EACCES)
		return note_error(ctx, facts, ret);
	len = keyctl_read((s32)id, line, sizeof(line));
	if (len < 0)
		return note_error(ctx, facts, -errno);
	/* A description that is too long has not been copied. */
	if ((size_t)len > sizeof(line))
		len = 0;

	ret = tetra_parse_description(&facts->held,
				      (struct tetra_text){ line, len });
	memzero_explicit(line, sizeof(line));
	facts->error = ret < 0 ? -EPROTO : 0;
	facts->has_bytes = ret > 0;
	return 0;
}

static int unlink_match(key_serial_t parent, key_serial_t serial,
			char *description, int len, void *wanted)
{
	return serial == *(s32 *)wanted && parent &&
	       !keyctl_unlink(serial, parent);
}

static bool is_linked(key_serial_t keyring, s32 serial)
{
	bool found = false;
	s32 *serials;
	long i, size = keyctl_read_alloc(keyring, (void **)&serials);

	if (size < 0)
		return false;
	for (i = 0; i < size / (long)sizeof(*serials); i++)
		found |= serials[i] == serial;
	free(serials);
	return found;
}

/*
 * Some kernels unlink whichever key of the keyring has the same name, so the
 * keyring is read first. That takes long in a large one, and a random name
 * spares it.
 */
static bool unlink_from(key_serial_t keyring, s32 serial, const char *name)
{
	if (!tetra_is_random_name(name) && !is_linked(keyring, serial))
		return false;
	return !keyctl_unlink(serial, keyring);
}

/* The kernel refunds the quota for a link only if it is removed by hand. */
static void unlink_key(struct tetrasec *ctx, s32 serial, const char *name)
{
	bool unlinked = ctx->last_keyring &&
			unlink_from(ctx->last_keyring, serial, name);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(own_keyrings); i++)
		unlinked |= unlink_from(own_keyrings[i], serial, name);
	for (i = 0; !unlinked && i < ARRAY_SIZE(own_keyrings); i++)
		unlinked = recursive_key_scan(own_keyrings[i], unlink_match,
					      &serial);
}

/*
 * The collector takes an invalid key out of its keyrings before we can, so each
 * invalidation would cost the user four bytes of quota for good. That is left
 * for a caller who may use the key but not revoke it.
 */
static int destroy(struct tetrasec *ctx, s32 serial, const char *name)
{
	keyctl_setperm(serial, TETRASEC_PERM_DESTROYED);
	if (keyctl_revoke(serial) && errno == EACCES &&
	    keyctl_invalidate(serial))
		return -errno;
	unlink_key(ctx, serial, name);
	return 0;
}

int tetra_keyring_end(struct tetrasec *ctx, u64 id, enum tetrasec_ending how)
{
	char name[TETRASEC_DEV_NAME_SIZE] = "";
	s32 serial = (s32)id;
	int err = tetra_key_name(ctx, serial, name);

	if (err == -EKEYREJECTED || err == -ENOKEY ||
	    (err && !tetra_is_key_error(err)))
		return err;
	if (how == TETRASEC_END_DESTROY)
		return destroy(ctx, serial, name);
	if (how != TETRASEC_END_REVOKE)
		unlink_key(ctx, serial, name);
	else if (keyctl_revoke(serial))
		return -errno;
	return 0;
}

static int check_keyring(struct tetrasec *ctx, s32 keyring)
{
	if (keyctl_get_keyring_ID(keyring ? keyring : KEY_SPEC_USER_KEYRING,
				  0) < 0)
		return tetra_fail_keyring(ctx, -errno);
	return 0;
}

/* A search gives ENOKEY for an unknown type too. An empty payload adds no key. */
static bool type_is_missing(void)
{
	return add_key(TETRA_KEY_TYPE, "probe", NULL, 0,
		       KEY_SPEC_THREAD_KEYRING) < 0 &&
	       errno == ENODEV;
}

/* Where there is no key, the deeper cause may be that there is no module. */
static int need_module(struct tetrasec *ctx)
{
	if (!type_is_missing())
		return 0;
	tetra_load_module();
	if (type_is_missing())
		return tetra_fail_no_module(ctx);
	return 0;
}

/* The error of @serial if it is a dead key of this @name; 1 for a keyring; or 0. */
static int examine(struct tetrasec *ctx, s32 serial, const char *name)
{
	char found[TETRASEC_DEV_NAME_SIZE], *description;
	int ret;

	if (keyctl_describe_alloc(serial, &description) >= 0) {
		ret = !strncmp(description, "keyring;", strlen("keyring;"));
		free(description);
		return ret;
	}
	ret = -errno;
	if (tetra_key_name(ctx, serial, found) || strcmp(found, name))
		return 0;
	return ret;
}

/*
 * The kernel's search passes over a dead key, to an older one in a keyring below.
 * Returns the error of a dead key that stands nearer than @found, or else 0.
 */
static int find_nearer(struct tetrasec *ctx, s32 keyring, const char *name,
		       s32 found, int depth)
{
	s32 *serials, below = 0;
	long i, count = keyctl_read_alloc(keyring, (void **)&serials);
	int ret = 0;

	if (count < 0)
		return 0;
	count /= sizeof(*serials);
	for (i = 0; i < count; i++)
		if (serials[i] == found)
			count = 0;
	for (i = 0; ret >= 0 && i < count; i++) {
		ret = examine(ctx, serials[i], name);
		if (ret > 0 &&
		    keyctl_search(serials[i], TETRA_KEY_TYPE, name, 0) == found)
			below = serials[i];
	}
	free(serials);
	if (ret < 0)
		return ret;
	if (!below || depth >= MAX_DEPTH)
		return 0;
	return find_nearer(ctx, below, name, found, depth + 1);
}

int tetra_keyring_find(struct tetrasec *ctx, s32 keyring, const char *name)
{
	const key_serial_t *keyrings = keyring ? &keyring : own_keyrings;
	size_t i, count = keyring ? 1 : ARRAY_SIZE(own_keyrings);
	int missing, err = check_keyring(ctx, keyring);

	if (err)
		return err;
	for (i = 0; i < count && err != -EKEYREVOKED && err != -EKEYEXPIRED;
	     i++) {
		s32 serial = (s32)keyctl_search(keyrings[i], TETRA_KEY_TYPE,
						name, 0);

		if (serial > 0) {
			err = find_nearer(ctx, keyrings[i], name, serial, 1);
			if (err)
				return tetra_fail_named(ctx, err, name);
			return serial;
		}
		/* A keyring that is dead itself says nothing of the key. */
		if (errno != ENOKEY && errno != EAGAIN) {
			int cause = -errno;

			if (keyring ||
			    keyctl_get_keyring_ID(keyrings[i], 0) >= 0)
				err = cause;
		}
	}
	missing = need_module(ctx);
	if (missing)
		return missing;
	if (!err)
		err = -ENOKEY;
	return tetra_fail_named(ctx, err, name);
}

struct collection {
	struct tetrasec *ctx;
	struct tetra_listing *listing;
	size_t room;
	bool failed;
};

/* A key that no longer works has no @description, and then @len is negative. */
static bool is_ours(struct tetrasec *ctx, s32 serial, const char *description,
		    int len)
{
	char name[TETRASEC_DEV_NAME_SIZE];

	if (len < 0)
		return !tetra_key_name(ctx, serial, name);
	return tetra_describes_ours(description);
}

static int collect(key_serial_t parent, key_serial_t serial, char *description,
		   int len, void *data)
{
	struct collection *collection = data;
	struct tetra_listing *listing = collection->listing;

	if (!is_ours(collection->ctx, serial, description, len))
		return 0;
	if (listing->count == collection->room) {
		size_t room = 2 * collection->room + 16;
		s32 *more = reallocarray(listing->serials, room, sizeof(*more));

		if (!more) {
			collection->failed = true;
			return 0;
		}
		listing->serials = more;
		collection->room = room;
	}
	listing->serials[listing->count++] = serial;
	return 0;
}

int tetra_keyring_list(struct tetrasec *ctx, s32 keyring,
		       struct tetra_listing *listing)
{
	const key_serial_t *keyrings = keyring ? &keyring : own_keyrings;
	size_t count = keyring ? 1 : ARRAY_SIZE(own_keyrings);
	struct collection collection = { .ctx = ctx, .listing = listing };
	int err = check_keyring(ctx, keyring);

	if (err)
		return err;
	while (count)
		recursive_key_scan(keyrings[--count], collect, &collection);
	if (collection.failed)
		return tetra_fail_system(ctx, -ENOMEM, "list the keys");
	if (!listing->count)
		return need_module(ctx);
	return 0;
}
