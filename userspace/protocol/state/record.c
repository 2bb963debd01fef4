// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The envelope of saved state. docs/saved-state.md has every byte. */
#include "protocol/state/record.h"

#include <sodium.h>
#include <stdlib.h>

#include <tetrasec/save.h>

#include "lib/error.h"

#define MAGIC 0x54535354
#define VERSION 1
#define HEAD_SIZE 7
#define CHECKSUM_SIZE 32

void tetra_record_fail(struct tetra_record *record, int err)
{
	if (!record->err)
		record->err = err;
}

void tetra_record_require(struct tetra_record *record, bool condition)
{
	if (!condition && !record->err)
		record->err = tetra_fail(
			record->ctx, -EBADMSG,
			"the saved state makes no sense before byte %zu",
			record->at);
}

/* As realloc(), but it leaves no key behind. */
static void make_room(struct tetra_record *record, size_t more)
{
	size_t size = 2 * (record->at + more);
	u8 *bigger;

	if (more <= record->size - record->at)
		return;
	bigger = malloc(size);
	if (!bigger) {
		record->err = tetra_fail(record->ctx, -ENOMEM, "out of memory");
		return;
	}
	if (record->out) {
		memcpy(bigger, record->out, record->at);
		memzero_explicit(record->out, record->at);
	}
	free(record->out);
	record->out = bigger;
	record->size = size;
}

void tetra_record_bytes(struct tetra_record *record, void *bytes, size_t size)
{
	if (record->reading)
		tetra_record_require(record, size <= record->size - record->at);
	else if (!record->err)
		make_room(record, size);
	if (record->err || !size)
		return;
	if (record->reading)
		memcpy(bytes, record->in + record->at, size);
	else
		memcpy(record->out + record->at, bytes, size);
	record->at += size;
}

u64 tetra_record_number(struct tetra_record *record, u64 value, size_t size,
			u64 max)
{
	u8 bytes[sizeof(value)];

	tetra_put_be(bytes, size, value);
	tetra_record_bytes(record, bytes, size);
	if (!record->reading)
		return value;
	value = tetra_get_be(bytes, size);
	tetra_record_require(record, value <= max);
	return record->err ? 0 : value;
}

/* BLAKE2b-256 of the state and then the label. */
static void checksum(const struct tetra_record *record, const u8 *state,
		     size_t size, u8 sum[CHECKSUM_SIZE])
{
	crypto_generichash_blake2b_state hash;

	crypto_generichash_blake2b_init(&hash, NULL, 0, CHECKSUM_SIZE);
	crypto_generichash_blake2b_update(&hash, state, size);
	crypto_generichash_blake2b_update(&hash, (const u8 *)record->label,
					  strlen(record->label));
	crypto_generichash_blake2b_final(&hash, sum, CHECKSUM_SIZE);
	memzero_explicit(&hash, sizeof(hash));
}

static void start(struct tetra_record *record, struct tetrasec *ctx,
		  const char *label)
{
	*record = (struct tetra_record){ .ctx = ctx, .label = "" };
	if (label)
		record->label = label;
	if (strlen(record->label) > TETRASEC_MAX_SAVE_LABEL)
		record->err = tetra_fail(
			ctx, -EINVAL,
			"the label of saved state has at most %d characters",
			TETRASEC_MAX_SAVE_LABEL);
}

void tetra_record_create(struct tetra_record *record, struct tetrasec *ctx,
			 enum tetra_record_kind kind, const char *label)
{
	start(record, ctx, label);
	tetra_record_number(record, MAGIC, 4, UINT32_MAX);
	tetra_record_number(record, VERSION, 2, UINT16_MAX);
	tetra_record_number(record, kind, 1, UINT8_MAX);
}

int tetra_record_finish(struct tetra_record *record, u8 **state, size_t *size)
{
	u8 sum[CHECKSUM_SIZE] = { 0 };

	if (!record->err)
		checksum(record, record->out, record->at, sum);
	tetra_record_bytes(record, sum, sizeof(sum));
	if (!record->err) {
		*state = record->out;
		*size = record->at;
		return 0;
	}
	if (record->out)
		memzero_explicit(record->out, record->at);
	free(record->out);
	return record->err;
}

static int check_envelope(struct tetra_record *record,
			  enum tetra_record_kind kind, const u8 *state,
			  size_t size)
{
	struct tetrasec *ctx = record->ctx;
	u8 sum[CHECKSUM_SIZE];
	u32 version;

	if (size < HEAD_SIZE + CHECKSUM_SIZE || tetra_get_be(state, 4) != MAGIC)
		return tetra_fail(
			ctx, -EBADMSG,
			"this is not saved state, or it is cut short");
	checksum(record, state, size - CHECKSUM_SIZE, sum);
	if (!tetrasec_equal(sum, state + size - CHECKSUM_SIZE, sizeof(sum)))
		return tetra_fail(
			ctx, -EBADMSG,
			"the saved state is damaged or cut short, or was saved under another label");
	version = tetra_get_be(state + 4, 2);
	if (version != VERSION)
		return tetra_fail(
			ctx, -EPROTONOSUPPORT,
			"the saved state has format %u, and this release reads only %d",
			version, VERSION);
	if (state[HEAD_SIZE - 1] != kind)
		return tetra_fail(
			ctx, -EBADMSG, "this is not the saved state of %s",
			kind == TETRA_RECORD_END ? "an end" : "a station");
	return 0;
}

void tetra_record_open(struct tetra_record *record, struct tetrasec *ctx,
		       enum tetra_record_kind kind, const char *label,
		       const u8 *state, size_t size)
{
	start(record, ctx, label);
	record->reading = true;
	if (!record->err)
		record->err = check_envelope(record, kind, state, size);
	if (record->err)
		return;
	record->in = state;
	record->at = HEAD_SIZE;
	record->size = size - CHECKSUM_SIZE;
}

int tetra_record_close(struct tetra_record *record)
{
	tetra_record_require(record, record->at == record->size);
	return record->err;
}
