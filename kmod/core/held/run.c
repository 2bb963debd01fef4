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

/* The whole message. If it opens with a key, it is joined in @room. */
static const u8 *message_of(const struct tetra_op *op,
			    const struct tetra_alg *alg,
			    u8 room[TETRA_MAX_MESSAGE_SIZE])
{
	size_t key_size = alg->message.key_size;

	if (!key_size)
		return op->message;
	memcpy(room, bytes_of(&op->keys[1]), key_size);
	if (op->message_size)
		memcpy(room + key_size, op->message, op->message_size);
	return room;
}

/* The key in a digest goes to @made, from @offset on, and the rest to the output. */
static void split_digest(const struct tetra_op *op,
			 const struct tetra_part *part, const u8 *digest,
			 struct tetra_held *made, size_t offset)
{
	memcpy(made->bytes + offset, digest + part->key_offset, part->key_size);
	if (op->output_size)
		memcpy(op->output, digest + part->rest_offset, op->output_size);
	if (tetra_fields[part->fields[1]].kind == TETRA_KIND_NUMBER) {
		made->flags |= TETRASEC_FACT_NUMBER;
		made->number = tetra_get_be(digest + part->rest_offset,
					    tetra_rest_size(part));
	}
}

static int run_alg(const struct tetra_op *op, const struct tetra_alg *alg,
		   const struct tetra_impl *impl, struct tetra_held *made)
{
	struct {
		u8 message[TETRA_MAX_MESSAGE_SIZE],
			digest[TETRA_MAX_DIGEST_SIZE];
	} s;
	const u8 *message = message_of(op, alg, s.message);
	size_t done = 0;
	int err;

	/* A pair of keys takes two turns. */
	do {
		err = tetra_alg_run(alg, impl, bytes_of(op->keys) + done,
				    message, s.digest);
		split_digest(op, &alg->digest, s.digest, made, done);
		done += alg->digest.key_size;
	} while (!err && done && done < made->size);
	memzero_explicit(&s, sizeof(s));
	return err;
}

static __attribute__((__noinline__)) int
run_generator(const struct tetra_op *op, const struct tetra_impl *impl)
{
	const struct tetra_ksg *ksg = tetra_ksg_of(op->number);
	struct tetra_kss stream;
	int err;

	/* Asking for no key stream is how a caller checks a key, so it is cheap. */
	if (!op->output_size)
		return tetra_ksg_takes_iv(ksg, op->mode, op->message) ? 0 :
									-EINVAL;
	err = tetra_kss_start(&stream, ksg, impl, op->mode, op->keys[0].bytes,
			      op->message);
	if (!err) {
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

/* @from is the key that @made was narrowed from, or the kek that opened it. */
static bool has_expired(const struct tetra_host *host,
			const struct tetra_held *made,
			const struct tetra_held *from)
{
	return made->expiry &&
	       (host->now() >= made->expiry || from->latest >= made->expiry);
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
		return has_expired(host, made, key->held) ? -EKEYEXPIRED : 0;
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

bool tetra_op_has_lanes(const struct tetra_op *op)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	if (alg)
		return alg->cipher == TETRA_HURDLE;
	return op->number >= TETRASEC_OP_TEA1 &&
	       op->number <= TETRASEC_OP_TEA3 && op->output_size;
}

int tetra_op_load_lane(const struct tetra_op *op, union tetra_lane_room *room,
		       unsigned int lane)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	u8 message[TETRA_MAX_MESSAGE_SIZE];
	int err;

	if (!alg) {
		room->tea.row[lane].kss = op->output;
		return tetra_generator_load_row(&room->tea.row[lane], op->mode,
						op->keys[0].bytes, op->message);
	}
	err = tetra_alg_load_lane(alg, &room->hurdle, lane, op->keys[0].bytes,
				  message_of(op, alg, message));
	memzero_explicit(message, sizeof(message));
	return err;
}

void tetra_op_run_lanes(const struct tetra_op *op, union tetra_lane_room *room,
			unsigned int count)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);

	if (alg)
		tetra_alg_run_lanes(alg, &room->hurdle, count);
	else
		tetra_tea_run_rows(TETRA_VARIANT_OF(op->number), &room->tea,
				   count, op->output_size);
}

int tetra_op_take_lane(const struct tetra_op *op,
		       const union tetra_lane_room *room, unsigned int lane,
		       struct tetra_held *made)
{
	const struct tetra_alg *alg = tetra_alg_of(op->number);
	u8 digest[TETRA_MAX_DIGEST_SIZE];
	int err;

	/* Key stream is in the output already. */
	if (!alg)
		return 0;
	err = tetra_alg_take_lane(alg, &room->hurdle, lane, digest);
	split_digest(op, &alg->digest, digest, made, 0);
	memzero_explicit(digest, sizeof(digest));
	return err;
}
