// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Held keys that exist: finding, listing, reading and removing them. */
#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/held.h"
#include "lib/kernel.h"
#include "lib/secret.h"

static const key_serial_t own_keyrings[] = {
	KEY_SPEC_THREAD_KEYRING,
	KEY_SPEC_PROCESS_KEYRING,
	KEY_SPEC_SESSION_KEYRING,
	KEY_SPEC_USER_KEYRING,
};

int tetra_fail_keyring(struct tetrasec *ctx, int err)
{
	if (err == -EPERM || err == -ENOSYS)
		return tetra_fail(
			ctx, -EPERM,
			"keyrings are restricted or absent here; allow add_key and keyctl in the sandbox's profile");
	if (err == -EACCES)
		return tetra_fail(
			ctx, err,
			"no permission for that keyring; grant it with keyctl setperm");
	if (err == -E2BIG)
		return tetra_fail(
			ctx, -EKEYREJECTED,
			"a key may come from at most eight imported keys; derive it in fewer steps");
	if (err == -ENOTDIR || tetra_is_key_error(err))
		return tetra_fail(
			ctx, err == -ENOTDIR ? -ENOKEY : err,
			"no such keyring, or it was revoked; keyctl session starts a new one");
	return tetra_fail_system(ctx, err, "use the keyring");
}

static int fail_named(struct tetrasec *ctx, int err, const char *name)
{
	static const struct {
		int err;
		const char *words;
	} causes[] = {
		{ -ENOKEY,
		  "was not found; add it, or join the keyring that holds it" },
		{ -EKEYEXPIRED,
		  "has expired, or the key that it comes from has; add a new one" },
		{ -EKEYREVOKED,
		  "was revoked, or the key that it comes from was; add a new one" },
		{ -EACCES,
		  "is closed to this caller; link it into a keyring of the caller's, or use keyctl setperm" },
		{ -EKEYREJECTED,
		  "is refused by its role or policy; see them in /proc/keys" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(causes); i++)
		if (causes[i].err == err)
			return tetra_fail(ctx, err, "held key %s %s", name,
					  causes[i].words);
	return tetra_fail_keyring(ctx, err);
}

/* Fails only for a key of another type. One that cannot be viewed may be usable. */
static int get_name(struct tetrasec *ctx, s32 serial,
		    char name[TETRA_KEY_NAME_SIZE])
{
	if (tetra_key_name(serial, name) != -EKEYREJECTED)
		return 0;
	return tetra_fail(ctx, -ENOKEY, "key %d is not of the type %s", serial,
			  TETRA_KEY_TYPE);
}

int tetra_fail_key(struct tetrasec *ctx, int err, s32 serial)
{
	char name[TETRA_KEY_NAME_SIZE];

	if (err == -ENOKEY && !tetra_key_name(serial, name))
		return tetra_fail(
			ctx, err,
			"held key %s comes from a key that was destroyed; add a new one",
			name);
	return get_name(ctx, serial, name) ?: fail_named(ctx, err, name);
}

static int parse_fact(struct tetra_known_key *known, struct tetra_text value)
{
	struct tetra_text name = tetra_text_cut(&value, '=');
	struct tetra_held *held = &known->held;
	u32 number;

	if (tetra_text_is(name, "role")) {
		held->role = tetra_field_find(value.start, value.len);
	} else if (tetra_text_is(name, "allow")) {
		return tetra_parse_allow(&value, &held->policy.allow);
	} else if (tetra_text_is(name, "release")) {
		return tetra_parse_roles(&value, &held->policy.release);
	} else if (tetra_text_is(name, "key")) {
		known->has_bytes = true;
		return !tetra_is_role(held->role) ?
			       -EINVAL :
			       tetra_from_hex(held->bytes,
					      tetra_fields[held->role].size,
					      value);
	} else if (tetra_field_find(name.start, name.len) &&
		   !tetra_text_number(value, 16, &number)) {
		held->number_field = tetra_field_find(name.start, name.len);
		held->number = number;
	}
	return 0;
}

int tetra_held_read(struct tetrasec *ctx, s32 serial,
		    struct tetra_known_key *known)
{
	char line[TETRA_MAX_DESCRIPTION];
	struct tetra_text text = { line, 0 };
	long len;
	int err;

	memset(known, 0, sizeof(*known));
	err = get_name(ctx, serial, known->name);
	if (err)
		return err;
	len = keyctl_read(serial, line, sizeof(line));
	if (len < 0)
		return tetra_fail_key(ctx, -errno, serial);

	text.len = (size_t)len <= sizeof(line) ? len : 0;
	while (!err && text.len)
		err = parse_fact(known, tetra_text_word(&text));
	memzero_explicit(line, sizeof(line));
	if (err || !tetra_is_role(known->held.role))
		return tetra_fail(
			ctx, -EPROTO,
			"cannot make sense of held key %s; use a library as new as the module",
			known->name);
	return 0;
}

int tetra_held_read_policy(struct tetrasec *ctx, s32 serial,
			   struct tetra_known_key *known)
{
	int err = tetra_held_read(ctx, serial, known);

	memzero_explicit(known->held.bytes, sizeof(known->held.bytes));
	return err;
}

static int need_held(struct tetrasec *ctx, const struct tetrasec_key *key)
{
	if (key && key->serial > 0)
		return tetra_need_kernel(ctx, "a held key");
	tetra_fail(ctx, -EINVAL, "no held key given");
	return -EINVAL;
}

static TETRA_SCRUBBED int describe(struct tetrasec *ctx, s32 serial,
				   const char *fact,
				   char text[TETRASEC_TEXT_SIZE])
{
	struct tetra_known_key known;
	const struct tetra_held *held = &known.held;
	char value[TETRA_MAX_DESCRIPTION] = "";
	int err = tetra_held_read_policy(ctx, serial, &known);

	if (err)
		return err;
	if (!strcmp(fact, "role"))
		snprintf(value, sizeof(value), "%s",
			 tetra_fields[held->role].name);
	else if (!strcmp(fact, "allow"))
		tetra_print_allow(value, held->policy.allow);
	else if (!strcmp(fact, "release"))
		tetra_print_roles(value, held->policy.release);
	else if (strcmp(fact, "sckn") && strcmp(fact, "gckn"))
		return tetra_fail_unknown(ctx, "fact", tetra_text_of(fact));
	else if (held->number_field &&
		 !strcmp(fact, tetra_fields[held->number_field].name))
		snprintf(value, sizeof(value), "%u", held->number);
	snprintf(text, TETRASEC_TEXT_SIZE, "%.*s", TETRASEC_TEXT_SIZE - 1,
		 value);
	return 0;
}

static int describe_name(struct tetrasec *ctx, s32 serial,
			 char text[TETRASEC_TEXT_SIZE])
{
	char name[TETRA_KEY_NAME_SIZE];
	int err = tetra_key_name(serial, name);

	if (err)
		return tetra_fail_key(ctx, err, serial);
	snprintf(text, TETRASEC_TEXT_SIZE, "%s", name);
	return 0;
}

int tetrasec_key_describe(struct tetrasec *ctx, const struct tetrasec_key *held,
			  const char *fact, char text[TETRASEC_TEXT_SIZE])
{
	int err = need_held(ctx, held);

	if (err)
		return err;
	if (fact && !strcmp(fact, "name"))
		return describe_name(ctx, held->serial, text);
	return tetra_scrub(describe(ctx, held->serial, fact ?: "", text),
			   TETRA_DEEP);
}

static TETRA_SCRUBBED int read_bytes(struct tetrasec *ctx, s32 serial,
				     struct tetrasec_key *bytes)
{
	struct tetra_known_key known;
	int err = tetra_held_read(ctx, serial, &known);

	if (!err && !known.has_bytes)
		err = tetra_refuse_read(ctx, &known);
	if (!err)
		err = tetrasec_key_from_bytes(
			known.held.bytes, tetra_fields[known.held.role].size,
			bytes);
	memzero_explicit(&known, sizeof(known));
	return err;
}

int tetrasec_key_read(struct tetrasec *ctx, const struct tetrasec_key *key,
		      struct tetrasec_key *bytes)
{
	if (key && !key->serial &&
	    !tetrasec_key_from_bytes(key->bytes, key->size, bytes))
		return 0;
	return need_held(ctx, key) ?:
		       tetra_scrub(read_bytes(ctx, key->serial, bytes),
				   TETRA_DEEP);
}

int tetrasec_key_revoke(struct tetrasec *ctx, const struct tetrasec_key *held)
{
	char name[TETRA_KEY_NAME_SIZE];
	int err = need_held(ctx, held) ?: get_name(ctx, held->serial, name);

	if (err)
		return err;
	if (keyctl_revoke(held->serial))
		return fail_named(ctx, -errno, name);
	tetra_sockets_forget(ctx->sockets, held);
	return 0;
}

static int invalidate(struct tetrasec *ctx, s32 serial)
{
	char name[TETRA_KEY_NAME_SIZE];
	int err = get_name(ctx, serial, name);
	size_t i;

	if (err)
		return err;
	if (keyctl_invalidate(serial) && errno != ENOKEY &&
	    errno != EKEYEXPIRED && errno != EKEYREVOKED)
		return fail_named(ctx, -errno, name);

	/*
	 * A revoked or expired key cannot be invalidated, but goes with its last
	 * link. And until it is collected, a search calls an invalid key revoked.
	 */
	for (i = 0; i < ARRAY_SIZE(own_keyrings); i++)
		keyctl_unlink(serial, own_keyrings[i]);
	return 0;
}

int tetrasec_key_destroy(struct tetrasec *ctx, struct tetrasec_key *key)
{
	int err = 0;

	if (!key)
		return 0;
	/* A socket's reference would keep a held key in the quota. */
	if (key->serial || key->size)
		tetra_sockets_forget(ctx->sockets, key);
	if (key->serial)
		err = need_held(ctx, key) ?: invalidate(ctx, key->serial);
	memzero_explicit(key, sizeof(*key));
	return tetra_scrub(err, TETRA_SHALLOW);
}

static int check_keyring(struct tetrasec *ctx, s32 keyring)
{
	int err = tetra_need_kernel(ctx, "a held key");

	if (!err &&
	    keyctl_get_keyring_ID(keyring ?: KEY_SPEC_USER_KEYRING, 0) < 0)
		err = tetra_fail_keyring(ctx, -errno);
	return err;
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
	return type_is_missing() ? tetra_fail_no_module(ctx) : 0;
}

int tetrasec_key_find(struct tetrasec *ctx, int32_t keyring, const char *name,
		      struct tetrasec_key *held)
{
	const key_serial_t *keyrings = keyring ? &keyring : own_keyrings;
	size_t i, count = keyring ? 1 : ARRAY_SIZE(own_keyrings);
	int err = check_keyring(ctx, keyring);

	if (err)
		return err;
	if (!name || !*name)
		return tetra_fail(ctx, -EINVAL, "no key's name given");
	for (i = 0; i < count; i++) {
		long serial =
			keyctl_search(keyrings[i], TETRA_KEY_TYPE, name, 0);

		if (serial > 0) {
			*held = (struct tetrasec_key){ .serial = (s32)serial };
			return 0;
		}
		/* That it has expired says more than that another ring lacks it. */
		if (!err || err == -ENOKEY)
			err = -errno;
	}
	return need_module(ctx) ?: fail_named(ctx, err, name);
}

struct listing {
	s32 *serials;
	size_t count, room;
	bool failed;
};

static int collect(key_serial_t parent, key_serial_t serial, char *description,
		   int len, void *data)
{
	char name[TETRA_KEY_NAME_SIZE];
	struct listing *list = data;

	if (len < 0 ? tetra_key_name(serial, name) :
		      !tetra_describes_ours(description))
		return 0;
	if (list->count == list->room) {
		s32 *more = reallocarray(list->serials, 2 * list->room + 16,
					 sizeof(*more));

		if (!more) {
			list->failed = true;
			return 0;
		}
		list->serials = more;
		list->room = 2 * list->room + 16;
	}
	list->serials[list->count++] = serial;
	return 0;
}

static int by_serial(const void *a, const void *b)
{
	return *(const s32 *)a - *(const s32 *)b;
}

int tetrasec_key_list(struct tetrasec *ctx, int32_t keyring, int32_t **serials)
{
	const key_serial_t *keyrings = keyring ? &keyring : own_keyrings;
	size_t i, count = keyring ? 1 : ARRAY_SIZE(own_keyrings);
	int err = check_keyring(ctx, keyring);
	struct listing list = { 0 };

	if (err)
		return err;
	while (count)
		recursive_key_scan(keyrings[--count], collect, &list);
	if (list.failed) {
		free(list.serials);
		return tetra_fail_system(ctx, -ENOMEM, "list the keys");
	}

	err = list.count ? 0 : need_module(ctx);
	if (err)
		return err;

	/* A key may be linked into several keyrings. */
	if (list.count)
		qsort(list.serials, list.count, sizeof(*list.serials),
		      by_serial);
	for (i = 0; i < list.count; i++)
		if (!i || list.serials[i] != list.serials[count - 1])
			list.serials[count++] = list.serials[i];
	*serials = list.serials;
	return count;
}
