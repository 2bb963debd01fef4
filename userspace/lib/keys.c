// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Adding, finding, listing, reading and ending held keys. */
#include <stdio.h>
#include <stdlib.h>

#include "core/held/text/facts.h"
#include "lib/backend/choose.h"
#include "lib/error.h"
#include "lib/keys.h"
#include "lib/run/engine.h"
#include "lib/run/refusal.h"
#include "lib/secret.h"

int tetrasec_key_add(struct tetrasec *ctx, const char *role,
		     const struct tetrasec_key *key, struct tetrasec_key *held,
		     const struct tetrasec_hold *hold)
{
	const struct tetrasec_step step = {
		.key = key,
		.role = role,
		.result = held,
		.hold = hold ? hold : &(const struct tetrasec_hold){ 0 },
	};

	return tetra_run_step(ctx, TETRASEC_OP_ADD, &step, NULL);
}

int tetrasec_key_read(struct tetrasec *ctx, const struct tetrasec_key *key,
		      struct tetrasec_key *bytes)
{
	if (key && !key->serial &&
	    !tetrasec_key_from_bytes(key->bytes, key->size, bytes))
		return 0;
	return tetra_run_step(
		ctx, TETRASEC_OP_NARROW,
		&(struct tetrasec_step){ .key = key, .result = bytes }, NULL);
}

static int backend_of(struct tetrasec *ctx, const struct tetrasec_key *key,
		      const struct tetra_backend **backend)
{
	if (key && tetra_id_of(key))
		return tetra_backend_for(ctx, tetra_home_of(tetra_id_of(key)),
					 backend);
	tetra_fail(ctx, -EINVAL, "no held key given");
	return -EINVAL;
}

int tetra_copy_fact(struct tetrasec *ctx, const struct tetra_held *key,
		    const char *fact, char text[TETRASEC_TEXT_SIZE])
{
	bool in_domain = key->flags & TETRASEC_FACT_DOMAIN;
	char value[TETRA_MAX_SUMMARY] = "";

	if (!strcmp(fact, "role")) {
		snprintf(value, sizeof(value), "%s",
			 tetra_fields[key->role].name);
	} else if (!strcmp(fact, "allow")) {
		tetra_print_allow(value, key->policy.allow);
	} else if (!strcmp(fact, "release")) {
		tetra_print_roles(value, key->policy.release);
	} else if (!strcmp(fact, "domain")) {
		if (in_domain)
			tetra_to_hex(value, key->domain, sizeof(key->domain));
	} else if (!strcmp(fact, "parent")) {
		if (in_domain && key->parent)
			snprintf(value, sizeof(value), "%d", key->parent);
	} else if (!strcmp(fact, "expiry")) {
		if (key->expiry)
			snprintf(value, sizeof(value), "%llu",
				 (unsigned long long)key->expiry);
	} else if (strcmp(fact, "sckn") && strcmp(fact, "gckn")) {
		return tetra_fail_unknown(ctx, "fact", tetra_text_of(fact));
	} else if (key->flags & TETRASEC_FACT_NUMBER &&
		   !strcmp(fact,
			   tetra_fields[tetra_number_field(key->role)].name)) {
		snprintf(value, sizeof(value), "%u", key->number);
	}
	snprintf(text, TETRASEC_TEXT_SIZE, "%.*s", TETRASEC_TEXT_SIZE - 1,
		 value);
	return 0;
}

static TETRA_SCRUBBED int describe(struct tetrasec *ctx,
				   const struct tetra_backend *backend, u64 id,
				   const char *fact,
				   char text[TETRASEC_TEXT_SIZE])
{
	struct tetra_facts facts = { 0 };
	bool wants_name = !strcmp(fact, "name");
	int err = backend->inspect(ctx, id, &facts);

	memzero_explicit(facts.held.bytes, sizeof(facts.held.bytes));
	if (err)
		return err;
	if (facts.error && !(wants_name && *facts.name))
		return tetra_fail_facts(ctx, id, &facts);
	if (!wants_name)
		return tetra_copy_fact(ctx, &facts.held, fact, text);
	if (!*facts.name && tetra_home_of(id) == TETRA_IN_KEYRING)
		return tetra_fail_named(ctx, -EACCES,
					tetra_name_for(id, &facts));
	snprintf(text, TETRASEC_TEXT_SIZE, "%s", facts.name);
	return 0;
}

int tetrasec_key_describe(struct tetrasec *ctx, const struct tetrasec_key *held,
			  const char *fact, char text[TETRASEC_TEXT_SIZE])
{
	const struct tetra_backend *backend;
	int err = backend_of(ctx, held, &backend);

	if (err)
		return err;
	return tetra_scrub(describe(ctx, backend, tetra_id_of(held),
				    fact ? fact : "", text),
			   TETRA_DEEP);
}

static TETRA_SCRUBBED int fail_end(struct tetrasec *ctx,
				   const struct tetra_backend *backend, u64 id,
				   int err)
{
	struct tetra_facts facts = { 0 };

	if (!tetra_is_key_error(err))
		return tetra_fail_keyring(ctx, err);
	backend->inspect(ctx, id, &facts);
	memzero_explicit(facts.held.bytes, sizeof(facts.held.bytes));
	facts.error = err;
	return tetra_fail_facts(ctx, id, &facts);
}

static int end(struct tetrasec *ctx, const struct tetrasec_key *key,
	       enum tetrasec_ending how)
{
	const struct tetra_backend *backend;
	int err = backend_of(ctx, key, &backend);

	if (err)
		return err;
	/* A socket's reference would keep the key in the quota. */
	tetra_backends_forget(ctx, key);
	err = backend->end(ctx, tetra_id_of(key), how);
	if (!err || (err == -ENOKEY && how != TETRASEC_END_REVOKE))
		return 0;
	return tetra_scrub(fail_end(ctx, backend, tetra_id_of(key), err),
			   TETRA_DEEP);
}

int tetrasec_key_revoke(struct tetrasec *ctx, const struct tetrasec_key *held)
{
	return end(ctx, held, TETRASEC_END_REVOKE);
}

static int end_and_wipe(struct tetrasec *ctx, struct tetrasec_key *key,
			enum tetrasec_ending how)
{
	bool is_bytes = key && !key->serial && key->size;
	int err = 0;

	if (!key)
		return 0;
	if (key->serial)
		err = end(ctx, key, how);
	if (is_bytes)
		tetra_backends_forget(ctx, key);
	memzero_explicit(key, sizeof(*key));
	if (is_bytes)
		return tetra_scrub(err, TETRA_SHALLOW);
	return err;
}

int tetrasec_key_destroy(struct tetrasec *ctx, struct tetrasec_key *key)
{
	return end_and_wipe(ctx, key, TETRASEC_END_DESTROY);
}

int tetrasec_key_drop(struct tetrasec *ctx, struct tetrasec_key *key)
{
	return end_and_wipe(ctx, key, TETRASEC_END_DROP);
}

int tetrasec_key_find(struct tetrasec *ctx, int32_t keyring, const char *name,
		      struct tetrasec_key *held)
{
	const struct tetra_backend *backend;
	int ret = tetra_backend_kernel(ctx, "a held key", &backend);

	if (ret)
		return ret;
	if (!name || !*name)
		return tetra_fail(ctx, -EINVAL, "no key's name given");
	ret = backend->find(ctx, keyring, name);
	if (ret < 0)
		return ret;
	tetra_set_id(held, ret);
	return 0;
}

static int by_serial(const void *a, const void *b)
{
	return *(const s32 *)a - *(const s32 *)b;
}

int tetrasec_key_list(struct tetrasec *ctx, int32_t keyring, int32_t **serials)
{
	const struct tetra_backend *backend;
	struct tetra_listing list = { 0 };
	int err = tetra_backend_kernel(ctx, "a held key", &backend);
	size_t i, count = 0;

	if (!err)
		err = backend->list(ctx, keyring, &list);
	if (err) {
		free(list.serials);
		return err;
	}

	/* A key may be linked into several keyrings. */
	if (list.count)
		qsort(list.serials, list.count, sizeof(*list.serials),
		      by_serial);
	for (i = 0; i < list.count; i++)
		if (!i || list.serials[i] != list.serials[count - 1])
			list.serials[count++] = list.serials[i];
	*serials = list.serials;
	return (int)count;
}
