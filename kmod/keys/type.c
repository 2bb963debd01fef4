// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The "tetra" key type: the door that add_key(2) opens. A logon key would not
 * do: from Linux 6.2 it can be given to any algorithm, and some show their key.
 *
 * A payload that yields no key, such as "wrap", makes a kernel key that has only
 * the answer, for keyctl to read. There is no update operation.
 */
#include <linux/cred.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "core/held/text/facts.h"
#include "core/held/text/payload.h"
#include "keys/audit.h"
#include "keys/lookup.h"
#include "keys/request.h"
#include "keys/type.h"

/* The members of a payload. A kernel key has one of the first two. */
enum {
	HELD_KEY,
	ANSWER,
	SOURCE
};

/* What a key costs of its owner's quota, beside its name. */
#define QUOTA_BYTES 56

/* What add_key(2) would give. */
#define DEFAULT_PERMISSIONS                                            \
	(KEY_POS_VIEW | KEY_POS_READ | KEY_POS_SEARCH | KEY_POS_LINK | \
	 KEY_POS_SETATTR | KEY_USR_VIEW)

/* The address of this stands for a payload that tetra_type_adopt() has in place. */
static const char adopted;

struct addition {
	struct tetra_request request;
	struct tetra_link link;
	struct tetra_payload payload;
	struct tetra_key *made;
};

static int get(struct tetra_chain *chain, u64 id, struct tetra_kin **kin)
{
	return tetra_request_take(tetra_key_lookup(id), kin);
}

static int keep(struct tetra_chain *chain, struct tetra_link *link)
{
	struct addition *addition =
		container_of(chain, struct addition, request.chain);
	struct tetra_key *key = tetra_request_new_key(chain, link);

	if (IS_ERR(key))
		return PTR_ERR(key);
	addition->made = key;
	return 0;
}

/* A chain of one link never has anything to discard. */
static const struct tetra_place place = {
	.get = get,
	.keep = keep,
	TETRA_REQUEST_PLACE,
};

static char *new_answer(const struct tetra_op *op)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	const char *name = alg ? tetra_fields[alg->digest.fields[0]].name :
				 "wrapped";
	size_t start = strlen(name) + 1;
	char *answer =
		kzalloc(start + 2UL * op->output_size + 1, GFP_KERNEL_ACCOUNT);

	if (answer) {
		snprintf(answer, start + 1, "%s=", name);
		tetra_to_hex(answer + start, op->output, op->output_size);
	}
	return answer;
}

static int set_answer(struct key_preparsed_payload *prep, char *answer)
{
	if (!answer)
		return -ENOMEM;
	prep->payload.data[ANSWER] = answer;
	prep->quotalen = strlen(answer);
	return 0;
}

static int zeroise(struct key_preparsed_payload *prep)
{
	int count = tetra_audited_zeroise();

	if (count < 0)
		return count;
	return set_answer(prep, kasprintf(GFP_KERNEL, "zeroised=%d", count));
}

static int run(struct key_preparsed_payload *prep, struct addition *addition)
{
	struct tetra_request *request = &addition->request;
	int err;

	tetra_request_init(request, &place, &addition->link, 1,
			   GFP_KERNEL_ACCOUNT);
	err = tetra_request_run(request);
	tetra_chain_finish(&request->chain);
	if (err) {
		tetra_source_done(request->source, false);
		return err;
	}
	prep->payload.data[SOURCE] = request->source;
	prep->payload.data[HELD_KEY] = addition->made;
	if (addition->made)
		return 0;
	return set_answer(prep, new_answer(&addition->link.op));
}

static bool is_one_word(struct tetra_text text, const char *word)
{
	return tetra_text_is(tetra_text_word(&text), word) &&
	       !tetra_text_word(&text).len;
}

/* tetra_free_preparse() is called after an error too. */
static int tetra_preparse(struct key_preparsed_payload *prep)
{
	struct tetra_text text = { prep->data, prep->datalen };
	struct addition *addition;
	int err;

	prep->quotalen = QUOTA_BYTES;
	if (prep->data == &adopted)
		return 0;
	if (is_one_word(text, "zeroise"))
		return zeroise(prep);

	addition = kzalloc(sizeof(*addition), GFP_KERNEL);
	if (!addition)
		return -ENOMEM;
	err = tetra_payload_parse(&addition->link.op, &addition->payload, text);
	if (!err)
		err = run(prep, addition);
	kfree_sensitive(addition);
	return err;
}

static void tetra_free_preparse(struct key_preparsed_payload *prep)
{
	struct tetra_key *left_over = prep->payload.data[HELD_KEY];

	tetra_source_done(prep->payload.data[SOURCE], !left_over);
	if (left_over)
		tetra_key_disown(left_over);
	kfree(prep->payload.data[ANSWER]);
}

static int tetra_instantiate(struct key *shell,
			     struct key_preparsed_payload *prep)
{
	int err = key_payload_reserve(shell, prep->quotalen);
	struct tetra_key *key;

	if (err)
		return err;
	if (prep->data != &adopted) {
		swap(shell->payload.data[HELD_KEY],
		     prep->payload.data[HELD_KEY]);
		swap(shell->payload.data[ANSWER], prep->payload.data[ANSWER]);
	}
	key = shell->payload.data[HELD_KEY];
	if (!key)
		return 0;
	/* This has the kernel collect the key. Clearing it does not put off held.expiry. */
	if (key->deadline || key->held.expiry)
		prep->expiry =
			min_not_zero((u64)key->deadline, key->held.expiry);
	tetra_key_set_shell(key, shell);
	return 0;
}

static void tetra_revoke(struct key *shell)
{
	bool destroyed = shell->perm == TETRASEC_PERM_DESTROYED;
	struct tetra_key *key = tetra_key_in(shell);

	if (!key)
		return;
	tetra_key_stop(key, destroyed ? -ENOKEY : -EKEYREVOKED);
	tetra_audit_end(key, destroyed);
}

/* A key outlives its shell only as the module unloads, when its children go too. */
static void tetra_destroy(struct key *shell)
{
	if (shell->payload.data[HELD_KEY])
		tetra_key_disown(shell->payload.data[HELD_KEY]);
	kfree(shell->payload.data[ANSWER]);
}

static void tetra_show(const struct key *shell, struct seq_file *m)
{
	const struct tetra_key *key = tetra_key_in(shell);
	char line[TETRA_MAX_SUMMARY];

	seq_puts(m, shell->description);
	if (key) {
		tetra_summarise(line, &key->held);
		seq_printf(m, ": %s", line);
	}
}

static long copy_text(const char *text, char *buffer, size_t buflen)
{
	size_t len = strlen(text);

	if (buffer && buflen >= len)
		memcpy(buffer, text, len);
	return (long)len;
}

static long tetra_read(const struct key *shell, char *buffer, size_t buflen)
{
	struct tetra_key *key = shell->payload.data[HELD_KEY];
	struct tetra_held held;
	char *line;
	long ret;

	if (!key)
		return copy_text(shell->payload.data[ANSWER], buffer, buflen);
	line = kmalloc(TETRA_MAX_DESCRIPTION, GFP_KERNEL);
	if (!line)
		return -ENOMEM;
	ret = tetra_key_read(key, &held);
	if (!ret) {
		tetra_describe(line, &held);
		ret = copy_text(line, buffer, buflen);
	}
	memzero_explicit(&held, sizeof(held));
	kfree_sensitive(line);
	return ret;
}

struct key_type tetra_key_type = {
	.name = "tetra",
	.preparse = tetra_preparse,
	.free_preparse = tetra_free_preparse,
	.instantiate = tetra_instantiate,
	.revoke = tetra_revoke,
	.destroy = tetra_destroy,
	.describe = tetra_show,
	.read = tetra_read,
};

int tetra_type_adopt(struct tetra_key *key, struct key *keyring,
		     const char *name)
{
	const struct cred *cred = current_cred();
	struct key *shell = key_alloc(&tetra_key_type, name, cred->fsuid,
				      cred->fsgid, cred, DEFAULT_PERMISSIONS,
				      KEY_ALLOC_IN_QUOTA, NULL);
	int err = PTR_ERR_OR_ZERO(shell);

	if (!err) {
		shell->payload.data[HELD_KEY] = key;
		err = key_instantiate_and_link(shell, &adopted, 0, keyring,
					       NULL);
		/* Unloading gives tetra_destroy() even a shell that was never used. */
		if (err)
			shell->payload.data[HELD_KEY] = NULL;
		else
			tetra_key_get(key);
		key_put(shell);
	}
	if (err)
		tetra_key_disown(key);
	return err;
}

int __init tetra_type_register(void)
{
	int err = tetra_keys_init();

	if (err)
		return err;
	tetra_lookup_init(&tetra_key_type);
	err = register_key_type(&tetra_key_type);
	if (err)
		tetra_keys_exit();
	return err;
}

void tetra_type_unregister(void)
{
	unregister_key_type(&tetra_key_type);
	tetra_keys_exit();
}
