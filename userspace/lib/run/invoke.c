// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each of these lays its arguments out as a chain of one step. */
#include "lib/error.h"
#include "lib/run/engine.h"
#include "lib/run/invoke.h"
#include "lib/run/prepare.h"
#include "lib/secret.h"

const struct tetra_alg *tetra_find_alg(struct tetrasec *ctx, const char *name)
{
	struct tetra_text word = tetra_text_of(name);
	const struct tetra_alg *alg = tetra_alg_find(word.start, word.len);

	if (!alg)
		tetra_fail_unknown(ctx, "algorithm", word);
	return alg;
}

static int gather(struct tetrasec *ctx, const struct tetra_alg *alg,
		  const void *const *in, struct tetrasec_step *step, u8 *bytes)
{
	const u8 *id;

	tetra_for_each_field(id, &alg->message) {
		const struct tetra_field *field = &tetra_fields[*id];
		const void *value = *in++;

		if (field->kind == TETRA_KIND_KEY) {
			step->second = value;
			continue;
		}
		if (field->kind == TETRA_KIND_BYTES) {
			memcpy(bytes, value, field->size);
		} else {
			u32 number = *(const u32 *)value;

			if (tetra_check_range(ctx, field->name, number, 0,
					      BIT_ULL(field->bits) - 1))
				return -EINVAL;
			tetra_put_be(bytes, field->size, number);
		}
		bytes += field->size;
	}
	return 0;
}

/* Beside its keys a digest has one field at most. */
int tetra_invoke(struct tetrasec *ctx, const struct tetra_alg *alg,
		 const struct tetrasec_key *key, const void *const *in,
		 void *const *out, const struct tetrasec_hold *hold)
{
	const struct tetra_part *digest = &alg->digest;
	u8 message[TETRA_MAX_MESSAGE_SIZE], number[sizeof(u32)];
	struct tetrasec_step step = {
		.key = key,
		.message = message,
		.message_size = tetra_rest_size(&alg->message),
		.output_size = tetra_rest_size(digest),
		.hold = hold,
	};
	size_t rest = !!digest->rest_offset;
	int err = gather(ctx, alg, in, &step, message);

	if (digest->key_size)
		step.result = out[!!digest->key_offset];
	if (step.output_size) {
		step.output = out[rest];
		if (tetra_fields[digest->fields[rest]].kind ==
		    TETRA_KIND_NUMBER)
			step.output = number;
	}
	if (!err)
		err = tetra_run_step(ctx, alg->number, &step, NULL);
	if (!err && step.output == number)
		*(u32 *)out[rest] = tetra_get_be(number, step.output_size);
	return err;
}

/* Splits a whole message. Unless @step has a second key, that is copied to @second. */
static int take_message(struct tetrasec *ctx, const struct tetra_alg *alg,
			const u8 *message, size_t size,
			struct tetrasec_step *step, struct tetrasec_key *second)
{
	const struct tetra_part *part = &alg->message;

	if (tetra_check_size(ctx, alg->name, "message", size, part->size))
		return -EINVAL;
	step->message_size = tetra_rest_size(part);
	if (step->message_size)
		step->message = message + part->rest_offset;
	if (part->key_size && !step->second) {
		*second = (struct tetrasec_key){ .size = part->key_size };
		memcpy(second->bytes, message, part->key_size);
		step->second = second;
	}
	return 0;
}

/* A digest has no room for what a pair of keys yields. */
static int fail_pair(struct tetrasec *ctx, const struct tetra_alg *alg,
		     const struct tetrasec_key *key)
{
	const char *needed = tetra_fields[alg->key.role].name;

	if (!key->serial)
		return tetra_check_key(ctx, needed, key, alg->key.size);
	return tetra_fail(
		ctx, -EKEYREJECTED,
		"the key has the role %s; %s needs a key that fits %s",
		tetra_fields[alg->pair].name, alg->name, needed);
}

static TETRA_SCRUBBED int run_for_digest(struct tetrasec *ctx,
					 const struct tetra_alg *alg,
					 const struct tetrasec_key *key,
					 const void *message,
					 size_t message_size, u8 *digest)
{
	const struct tetra_part *part = &alg->digest;
	struct tetrasec_key second, result;
	u8 rest[TETRA_MAX_DIGEST_SIZE];
	struct tetrasec_step step = {
		.key = key,
		.output = rest,
		.output_size = tetra_rest_size(part),
		.result = part->key_size ? &result : NULL,
	};
	int err = take_message(ctx, alg, message, message_size, &step, &second);

	if (!err)
		err = tetra_run_step(ctx, alg->number, &step, NULL);
	if (!err && step.result && result.size != part->key_size)
		err = fail_pair(ctx, alg, key);
	if (!err) {
		memcpy(digest + part->key_offset, result.bytes, part->key_size);
		memcpy(digest + part->rest_offset, rest, step.output_size);
	}
	memzero_explicit(&second, sizeof(second));
	memzero_explicit(&result, sizeof(result));
	return err;
}

int tetrasec_run(struct tetrasec *ctx, const char *algorithm,
		 const struct tetrasec_key *key, const void *message,
		 size_t message_size, void *digest, size_t digest_size)
{
	const struct tetra_alg *alg = tetra_find_alg(ctx, algorithm);

	if (!alg || tetra_check_size(ctx, alg->name, "digest", digest_size,
				     alg->digest.size))
		return -EINVAL;
	return tetra_scrub(run_for_digest(ctx, alg, key, message, message_size,
					  digest),
			   TETRA_SHALLOW);
}

int tetrasec_key_derive(struct tetrasec *ctx, const char *algorithm,
			const struct tetrasec_key *key,
			const struct tetrasec_key *second, const void *message,
			size_t message_size, struct tetrasec_key *result,
			const struct tetrasec_hold *hold)
{
	struct tetrasec_step step = {
		.key = key, .second = second, .result = result, .hold = hold
	};
	const struct tetra_alg *alg = tetra_find_alg(ctx, algorithm);
	struct tetrasec_key from_message;
	int err;

	if (!alg)
		return -EINVAL;
	if (!alg->digest.key_size)
		return tetra_fail(ctx, -EINVAL, "%s yields no key", algorithm);
	if (second && !alg->message.key_size)
		return tetra_fail(ctx, -EINVAL, "%s takes no second key",
				  algorithm);
	err = take_message(ctx, alg, message, message_size, &step,
			   &from_message);
	if (!err)
		err = tetra_run_step(ctx, alg->number, &step, NULL);
	memzero_explicit(&from_message, sizeof(from_message));
	return err;
}
