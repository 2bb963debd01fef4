// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the key system calls do, for a kernel thread. */
#include <linux/cred.h>
#include <linux/delay.h>
#include <linux/seq_file.h>

#include "keyring.h"

#define OWNER_ONLY (KEY_POS_ALL | KEY_USR_ALL)
#define MAX_LINE 1024

static void release_key(struct kunit_resource *resource)
{
	key_put(resource->data);
}

static struct key *keyring_of(struct kunit *test)
{
	if (!test->priv) {
		struct key *keyring = keyring_alloc(test->name, GLOBAL_ROOT_UID,
						    GLOBAL_ROOT_GID,
						    current_cred(), OWNER_ONLY,
						    KEY_ALLOC_NOT_IN_QUOTA,
						    NULL, NULL);

		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, keyring);
		at_end(test, release_key, keyring);
		test->priv = keyring;
	}
	return test->priv;
}

struct key *try_add(struct kunit *test, const char *type, const void *payload,
		    size_t len)
{
	struct key *keyring = keyring_of(test);
	unsigned long before = keyring->keys.nr_leaves_on_tree;
	/* With no byte to spare, so that KASAN sees a read past the end. */
	void *copy = kmemdup(payload, len, GFP_KERNEL);
	char name[16];
	key_ref_t ref;

	KUNIT_ASSERT_NOT_NULL(test, copy);
	snprintf(name, sizeof(name), "test:%lu", before);
	ref = key_create_or_update(make_key_ref(keyring, true), type, name,
				   len ? copy : NULL, len, OWNER_ONLY,
				   KEY_ALLOC_IN_QUOTA);
	kfree(copy);
	if (IS_ERR(ref)) {
		KUNIT_ASSERT_LE(test, keyring->keys.nr_leaves_on_tree, before);
		return ERR_CAST(ref);
	}
	at_end(test, release_key, key_ref_to_ptr(ref));
	return key_ref_to_ptr(ref);
}

struct key *expect_key(struct kunit *test, int want, const char *payload)
{
	struct key *key = try_key(test, payload);

	ASSERT_RESULT(test, PTR_ERR_OR_ZERO(key), want, "%s", payload);
	return want ? NULL : key;
}

static bool is_resource_of(struct kunit *test, struct kunit_resource *resource,
			   void *key)
{
	return resource->data == key;
}

void forget_key(struct kunit *test, struct key *key)
{
	/* An invalidated key may have been unlinked already. */
	key_unlink(keyring_of(test), key);
	KUNIT_ASSERT_EQ(test, kunit_destroy_resource(test, is_resource_of, key),
			0);
	/* Time for the garbage collector, so that KASAN sees a later use. */
	msleep(50);
}

struct key *import_key(struct kunit *test, const char *role, const u8 *bytes,
		       const char *words)
{
	return new_key(test, "%s %*phN %s", role, find_field(role)->size, bytes,
		       words);
}

const char *derivation(struct kunit *test, const struct algorithm *alg,
		       const struct example *e, const struct key *parent)
{
	char *text = new_text(test, "%s parent=%d", alg->name, parent->serial);
	const char *list = alg->message;

	while (*list) {
		const char *field = next_field(&list)->name;

		text = new_text(test, "%s %s=%s", text, field,
				vector_text(test, e->vector, field));
	}
	return text;
}

long try_read(struct key *key, char *buffer, size_t len)
{
	long ret;

	down_read(&key->sem);
	ret = key_validate(key) ?: key->type->read(key, buffer, len);
	up_read(&key->sem);
	return ret;
}

const char *read_key(struct kunit *test, struct key *key)
{
	char *line = new_zeros(test, MAX_LINE);
	long len = try_read(key, line, MAX_LINE - 1);

	KUNIT_ASSERT_EQ(test, len, (long)strlen(line));
	return line;
}

const char *show_key(struct kunit *test, const struct key *key)
{
	struct seq_file *m = new_zeros(test, sizeof(*m));

	m->buf = new_zeros(test, MAX_LINE);
	m->size = MAX_LINE - 1;
	key->type->describe(key, m);
	KUNIT_ASSERT_FALSE(test, seq_has_overflowed(m));
	return m->buf;
}
