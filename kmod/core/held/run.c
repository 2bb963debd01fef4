// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What each operation computes. Whether it may is check.c's business. */
#include "core/alg/ksg.h"
#include "core/held/run.h"
#include "core/held/wrapped.h"

void tetra_op_for_digest(struct tetra_op *op, const struct tetra_alg *alg,
			 const u8 *message, u8 *digest)
{
	*op = (struct tetra_op){
		.number = alg->number,
		.keep = alg->digest.key_size ? TETRASEC_KEEP_BYTES :
					       TETRASEC_KEEP_NONE,
		.message = message + alg->message.rest_offset,
		.message_size = tetra_rest_size(&alg->message),
		.output = digest + alg->digest.rest_offset,
		.output_size = tetra_rest_size(&alg->digest),
	};
	if (alg->message.key_size)
		op->keys[1] = (struct tetra_operand){
			.from = TETRASEC_FROM_BYTES,
			.size = alg->message.key_size,
			.bytes = message,
		};
}

/* The half of DCK that is left out counts as zero. */
static const u8 *bytes_of(const struct tetra_operand *key)
{
	static const u8 zeros[TETRA_MAX_KEY_SIZE];

	return key->from ? key->bytes : zeros;
}

static int run_on(const struct tetra_op *op, const struct tetra_alg *alg,
		  const struct tetra_impl *impl, const u8 *message,
		  struct tetra_held *made)
{
	const struct tetra_part *part = &alg->digest;
	const u8 *key = bytes_of(op->keys);
	u8 digest[TETRA_MAX_DIGEST_SIZE];
	size_t done = 0;
	int err;

	if (!part->key_size)
		return tetra_alg_run(alg, impl, key, message, op->output);

	/* A pair of keys takes two turns. */
	do {
		err = tetra_alg_run(alg, impl, key + done, message, digest);
		memcpy(made->bytes + done, digest + part->key_offset,
		       part->key_size);
		done += part->key_size;
	} while (!err && done < made->size);

	if (op->output_size)
		memcpy(op->output, digest + part->rest_offset, op->output_size);
	if (tetra_fields[part->fields[1]].kind == TETRA_KIND_NUMBER) {
		made->flags |= TETRASEC_FACT_NUMBER;
		made->number = tetra_get_be(digest + part->rest_offset,
					    tetra_rest_size(part));
	}
	memzero_explicit(digest, sizeof(digest));
	return err;
}

static int run_alg(const struct tetra_op *op, const struct tetra_alg *alg,
		   const struct tetra_impl *impl, struct tetra_held *made)
{
	size_t key_size = alg->message.key_size;
	u8 message[TETRA_MAX_MESSAGE_SIZE];
	int err;

	if (!key_size)
		return run_on(op, alg, impl, op->message, made);
	memcpy(message, bytes_of(&op->keys[1]), key_size);
	if (op->message_size)
		memcpy(message + key_size, op->message, op->message_size);
	err = run_on(op, alg, impl, message, made);
	memzero_explicit(message, sizeof(message));
	return err;
}

static __attribute__((__noinline__)) int
run_generator(const struct tetra_op *op, const struct tetra_impl *impl)
{
	struct tetra_kss stream;
	int err = tetra_kss_start(&stream, tetra_ksg_of(op->number), impl,
				  op->mode, op->keys[0].bytes, op->message);

	if (!err && op->output_size) {
		memset(op->output, 0, op->output_size);
		tetra_kss_xor(&stream, op->output, op->output, op->output_size);
	}
	memzero_explicit(&stream, sizeof(stream));
	return err;
}

/* Rule 5: a key's expiry is fixed as it enters its domain. */
static void fix_expiry(const struct tetra_op *op, const struct tetra_host *host,
		       struct tetra_held *made)
{
	if (op->timeout)
		made->expiry = host->now() + op->timeout;
}

static int run_verb(const struct tetra_op *op, const struct tetra_host *host,
		    struct tetra_held *made)
{
	const struct tetra_operand *key = op->keys, *second = key + 1;

	switch (op->number) {
	case TETRASEC_OP_ADD:
		memcpy(made->bytes, key->bytes, made->size);
		if (made->role == TETRA_KEK)
			tetra_kek_identify(host, made);
		return 0;
	case TETRASEC_OP_ENROL:
		fix_expiry(op, host, made);
		memcpy(made->bytes, second->bytes, made->size);
		return 0;
	case TETRASEC_OP_GENERATE:
		fix_expiry(op, host, made);
		return host->random(made->bytes, made->size);
	case TETRASEC_OP_WRAP:
		return tetra_wrap(host, second->held, key->held, op->label,
				  op->label_size, op->output);
	case TETRASEC_OP_REWRAP:
		return tetra_wrap(host, second->held, made, op->label,
				  op->label_size, op->output);
	default:
		/* A narrowed or unwrapped key has its bytes already. */
		return made->expiry && host->now() >= made->expiry ?
			       -EKEYEXPIRED :
			       0;
	}
}

int tetra_op_run(const struct tetra_op *op, const struct tetra_host *host,
		 const struct tetra_impl *impl, struct tetra_held *made)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	if (alg)
		return run_alg(op, alg, impl, made);
	if (tetra_is_generator(op->number))
		return run_generator(op, impl);
	return run_verb(op, host, made);
}
