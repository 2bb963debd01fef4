// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Writes the payloads that kmod/core/held/text/payload.c reads. */
#include <keyutils.h>
#include <stdio.h>

#include "core/held/text/facts.h"
#include "core/held/text/payload.h"
#include "lib/backend/afalg/add.h"
#include "lib/backend/afalg/diagnose.h"
#include "lib/backend/afalg/keyname.h"
#include "lib/error.h"
#include "lib/secret.h"

/* Wipe it after use. Nothing that we write overflows it. */
struct payload {
	char *end;
	char text[TETRA_MAX_LABELLED_PAYLOAD + TETRA_MAX_SUMMARY];
};

static void put(struct payload *payload, const char *text)
{
	payload->end = stpcpy(payload->end, text);
}

static void put_hex(struct payload *payload, const u8 *bytes, size_t size)
{
	tetra_to_hex(payload->end, bytes, size);
	payload->end += 2 * size;
}

static void put_number(struct payload *payload, const char *before, u64 number)
{
	payload->end += sprintf(payload->end, "%s%llu", before,
				(unsigned long long)number);
}

static void put_key(struct payload *payload, const struct tetra_operand *key)
{
	if (key->from == TETRASEC_FROM_HELD)
		put_number(payload, "@", key->id);
	else
		put_hex(payload, key->bytes, key->size);
}

static void put_name(struct payload *payload, enum tetra_field_id id)
{
	payload->end += sprintf(payload->end, " %s=", tetra_fields[id].name);
}

/* The parent must be held, and where the keys are alike it may be the second. */
static void put_alg(struct payload *payload, const struct tetra_op *op,
		    const struct tetra_alg *alg)
{
	bool swapped = op->keys[0].from != TETRASEC_FROM_HELD;
	const struct tetra_operand *other = &op->keys[!swapped];
	const u8 *id, *bytes = op->message;

	if (alg->flags & TETRA_SEAL)
		put(payload, "seal ");
	put(payload, alg->name);
	put_number(payload, " parent=", op->keys[swapped].id);
	if (other->from) {
		put_name(payload, swapped ? alg->key.role : alg->message.role);
		put_key(payload, other);
	}
	tetra_for_each_field(id, &alg->message) {
		const struct tetra_field *field = &tetra_fields[*id];

		if (field->kind == TETRA_KIND_KEY)
			continue;
		put_name(payload, *id);
		if (field->kind == TETRA_KIND_NUMBER)
			put_number(payload, "",
				   tetra_get_be(bytes, field->size));
		else
			put_hex(payload, bytes, field->size);
		bytes += field->size;
	}
}

static void put_label(struct payload *payload, const struct tetra_op *op)
{
	size_t i;

	put(payload, " label=");
	for (i = 0; i < op->label_size; i++) {
		put(payload, "%");
		put_hex(payload, &op->label[i], 1);
	}
}

static void put_verb(struct payload *payload, const struct tetra_op *op,
		     const struct tetra_verb *verb)
{
	size_t i;

	if (op->number != TETRASEC_OP_ADD && op->number != TETRASEC_OP_ENROL)
		put(payload, verb->name);
	if (op->role)
		payload->end += sprintf(payload->end, " %s ",
					tetra_fields[op->role].name);
	for (i = 0; i < ARRAY_SIZE(op->keys); i++)
		if (verb->wants[i] == TETRA_WANTS_BYTES)
			put_key(payload, &op->keys[i]);
	if (verb->wants[0] == TETRA_WANTS_HELD)
		put_number(payload, " parent=", op->keys[0].id);
	if (verb->wants[0] == TETRA_WANTS_KEK)
		put_number(payload, " kek=", op->keys[0].id);
	if (verb->wants[1] == TETRA_WANTS_KEK)
		put_number(payload, " to=", op->keys[1].id);
	if (op->message_size) {
		put(payload, " wrapped=");
		put_hex(payload, op->message, op->message_size);
	}
	if (op->label_size)
		put_label(payload, op);
	/* A key that enters a domain has its expiry fixed by this. */
	if (op->timeout && op->role && verb->wants[0] == TETRA_WANTS_KEK)
		put_number(payload, " timeout=", op->timeout);
}

static void put_op(struct payload *payload, const struct tetra_op *op)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	payload->end = payload->text;
	if (alg)
		put_alg(payload, op, alg);
	else
		put_verb(payload, op, tetra_verb_of(op->number));
	if (op->flags & TETRASEC_STEP_ALLOW)
		payload->end = tetra_print_allow(
			stpcpy(payload->end, " allow="), op->policy.allow);
	if (op->flags & TETRASEC_STEP_RELEASE)
		payload->end = tetra_print_roles(
			stpcpy(payload->end, " release="), op->policy.release);
}

/* Returns a serial, or an error that has no words yet. */
static int add(const char *name, const struct payload *payload,
	       key_serial_t keyring)
{
	bool loaded = false;

	for (;;) {
		key_serial_t serial =
			add_key(TETRA_KEY_TYPE, name, payload->text,
				payload->end - payload->text, keyring);

		if (serial >= 0)
			return serial;
		if (errno == ENODEV && !loaded) {
			tetra_load_module();
			loaded = true;
		} else if (errno != EINTR) {
			return -errno;
		}
	}
}

/* Passes on @ret, a serial or an error, and gives an error its words. */
static int put_into_words(struct tetrasec *ctx, int ret)
{
	if (ret == -ENODEV)
		return tetra_fail_no_module(ctx);
	if (ret < 0)
		return tetra_fail_keyring(ctx, ret);
	return ret;
}

static int add_nameless(struct tetrasec *ctx, const struct payload *payload)
{
	char name[32];
	u64 random;
	int err = tetra_random(ctx, &random, sizeof(random));

	if (err)
		return err;
	snprintf(name, sizeof(name), "tetrasec-%016llx",
		 (unsigned long long)random);
	return put_into_words(ctx, add(name, payload, KEY_SPEC_THREAD_KEYRING));
}

/* A key that no longer works may be displaced. */
static bool is_taken(key_serial_t keyring, const char *name)
{
	long serial = keyctl_search(keyring, TETRA_KEY_TYPE, name, 0);

	return serial > 0 &&
	       (keyctl_read((s32)serial, NULL, 0) >= 0 || errno == EACCES);
}

/*
 * A key with a timeout is made in the thread's keyring and then moved. So none
 * sees it without one, and we may set it even if we do not possess @keyring.
 */
static int add_with_timeout(const char *name, const struct payload *payload,
			    key_serial_t keyring, unsigned int timeout)
{
	int serial = add(name, payload, KEY_SPEC_THREAD_KEYRING);
	int err;

	if (serial < 0 ||
	    (!keyctl_set_timeout(serial, timeout) &&
	     !keyctl_move(serial, KEY_SPEC_THREAD_KEYRING, keyring, 0)))
		return serial;
	err = -errno;
	keyctl_unlink(serial, KEY_SPEC_THREAD_KEYRING);
	return err;
}

static int add_named(const struct tetra_op *op, const struct payload *payload)
{
	key_serial_t keyring = op->keyring ? op->keyring :
					     KEY_SPEC_SESSION_KEYRING;

	/*
	 * With no session, add_key() would start one that ends with the process,
	 * where a look-up gives the user's default session keyring.
	 */
	keyring = keyctl_get_keyring_ID(keyring,
					keyring != KEY_SPEC_SESSION_KEYRING);
	if (keyring < 0 && errno == EINVAL)
		return -ENOKEY;
	if (keyring < 0)
		return -errno;
	if (!(op->flags & TETRASEC_STEP_REPLACE) &&
	    (is_taken(keyring, op->name) ||
	     (op->timeout && is_taken(KEY_SPEC_THREAD_KEYRING, op->name))))
		return -EEXIST;
	if (op->timeout)
		return add_with_timeout(op->name, payload, keyring,
					op->timeout);
	return add(op->name, payload, keyring);
}

int tetra_add_key(struct tetrasec *ctx, const struct tetra_op *op)
{
	struct payload payload;
	int ret;

	put_op(&payload, op);
	if (op->keep == TETRASEC_KEEP_KEYRING)
		ret = put_into_words(ctx, add_named(op, &payload));
	else
		ret = add_nameless(ctx, &payload);
	memzero_explicit(payload.text, payload.end - payload.text);
	return ret;
}

/* The answer is a key that reads "NAME=VALUE". This leaves the value in @payload. */
static int get_answer(struct tetrasec *ctx, struct payload *payload,
		      struct tetra_text *value)
{
	int serial = add_nameless(ctx, payload);
	long len;

	if (serial < 0)
		return serial;
	len = keyctl_read(serial, payload->text, sizeof(payload->text));
	if (len < 0)
		len = -errno;
	keyctl_unlink(serial, KEY_SPEC_THREAD_KEYRING);
	if (len < 0)
		return tetra_fail_keyring(ctx, (int)len);
	/* An answer that is too long has not been copied. */
	if ((size_t)len > sizeof(payload->text))
		len = 0;
	*value = (struct tetra_text){ payload->text, len };
	tetra_text_cut(value, '=');
	return 0;
}

static int fail_answer(struct tetrasec *ctx)
{
	return tetra_fail(
		ctx, -EPROTO,
		"cannot make sense of the module's answer; use a library and a module of one release");
}

int tetra_add_for_output(struct tetrasec *ctx, const struct tetra_op *op)
{
	struct tetra_text value = { 0 };
	struct payload payload;
	int err;

	put_op(&payload, op);
	err = get_answer(ctx, &payload, &value);
	if (!err && tetra_from_hex(op->output, op->output_size, value))
		return fail_answer(ctx);
	return err;
}

int tetra_add_zeroise(struct tetrasec *ctx)
{
	struct tetra_text value = { 0 };
	struct payload payload;
	u32 count;
	int err;

	payload.end = stpcpy(payload.text, "zeroise");
	err = get_answer(ctx, &payload, &value);
	/* A module that does not know the verb gives EINVAL. */
	if (err && err != -EINVAL)
		return err;
	if (err || tetra_text_number(value, 31, &count))
		return fail_answer(ctx);
	return (int)count;
}
