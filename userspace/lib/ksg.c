// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Key stream generators: our own on either back end, and an operator's. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/backend/choose.h"
#include "lib/error.h"
#include "lib/run/engine.h"
#include "lib/run/prepare.h"
#include "lib/secret.h"

static_assert(TETRASEC_MAX_KSS_BITS == 8 * TEA_MAX_BYTES, "the longest slot");
static_assert(TETRASEC_RAW_IV_SIZE == TEA5_IV_SIZE, "one IV");

/*
 * @own is NULL for an operator's generator, which has a @name in the crypto API.
 * With @raw an IV is TETRASEC_RAW_IV_SIZE bytes, and else a struct tetrasec_iv.
 */
struct tetrasec_ksg {
	struct tetrasec *ctx;
	const struct tetra_ksg *own;
	enum tetrasec_mode mode;
	bool raw;
	struct tetrasec_key key;
	char name[TETRA_NAME_SIZE];
	struct tetra_stream_cache cache;
};

int tetrasec_trunked_iv(struct tetrasec *ctx, uint32_t slot, uint32_t frame,
			uint32_t multiframe, uint32_t hyperframe,
			enum tetrasec_direction direction, uint32_t *iv)
{
	if (tetra_check_range(ctx, "slot", slot, 1, 4) ||
	    tetra_check_range(ctx, "frame", frame, 1, 18) ||
	    tetra_check_range(ctx, "multiframe", multiframe, 1, 60) ||
	    tetra_check_range(ctx, "hyperframe", hyperframe, 0, UINT16_MAX) ||
	    tetra_check_range(ctx, "direction", direction, 0, 1))
		return -EINVAL;
	*iv = (slot - 1) | frame << 2 | multiframe << 7 |
	      (hyperframe & 0x7fff) << 13 | (u32)direction << 28;
	return 0;
}

static int stream_own(struct tetrasec_ksg *ksg, const void *iv, u8 *kss,
		      size_t size)
{
	const struct tetrasec_step step = {
		.key = &ksg->key,
		.mode = ksg->mode,
		.message = iv,
		.message_size = ksg->raw ? TETRASEC_RAW_IV_SIZE :
					   sizeof(struct tetrasec_iv),
		.output = kss,
		.output_size = size,
	};
	struct tetra_extras extras = { 0 };

	/* TEA set B mixes each IV into its key, so there is nothing to keep. */
	if (!tetra_ksg_is_set_b(ksg->own))
		extras.cache = &ksg->cache;
	return tetra_run_step(ksg->ctx, ksg->own->number, &step, &extras);
}

static int stream_operators(struct tetrasec_ksg *ksg, const void *iv, u8 *kss,
			    size_t size)
{
	struct tetrasec *ctx = ksg->ctx;
	const struct tetra_backend *backend;
	u8 packed[TETRA_MODE_IV_SIZE];
	const struct tetra_bulk bulk = {
		.name = ksg->name,
		.key = &ksg->key,
		.iv = ksg->raw ? iv : packed,
		.iv_size = sizeof(packed),
		.in = memset(kss, 0, size),
		.out = kss,
		.size = size,
	};
	int err = 0;

	if (!ksg->raw)
		err = tetra_pack_iv(ctx, ksg->mode, iv, packed);
	if (!err)
		err = tetra_backend_kernel(ctx, "an operator's generator",
					   &backend);
	if (!err)
		err = backend->bulk(ctx, &bulk);
	/* Our own module has no part in it. */
	if (err == -ENOENT || err == -ENODEV)
		return tetra_fail(
			ctx, -ENOENT,
			"the kernel has no generator %s; load the module that provides it",
			ksg->name);
	return err;
}

static int stream(struct tetrasec_ksg *ksg, const void *iv, u8 *kss,
		  size_t size)
{
	if (ksg->own)
		return stream_own(ksg, iv, kss, size);
	return stream_operators(ksg, iv, kss, size);
}

static int take_operators(struct tetrasec_ksg *ksg, const char *name,
			  const struct tetrasec_key *key)
{
	const struct tetra_ksg *tea1 = tetra_ksg_of(TETRASEC_OP_TEA1);
	const struct tetra_backend *backend;
	struct tetrasec *ctx = ksg->ctx;
	int err;

	/* A template around TEA1 is still TEA1. */
	if (strstr(name, tea1->name) && tetra_check_allowed(ctx, tea1))
		return -EOPNOTSUPP;
	if (!*name || strlen(name) >= sizeof(ksg->name) ||
	    (ksg->mode != TETRASEC_MODE_TB6 && !ksg->raw))
		return tetra_fail_unknown(ctx, "generator in this mode",
					  tetra_text_of(name));
	snprintf(ksg->name, sizeof(ksg->name), "%s", name);
	err = tetra_backend_kernel(ctx, "an operator's generator", &backend);
	if (err)
		return err;
	return tetrasec_key_read(ctx, key, &ksg->key);
}

/* Asking for no key stream finds out whether the generator takes the key. */
static TETRA_SCRUBBED int start(struct tetrasec_ksg *ksg, const char *name,
				const struct tetrasec_key *key)
{
	const struct tetra_ksg *own =
		tetra_ksg_of(tetra_op_find(tetra_text_of(name)));
	u8 none;
	int err;

	if (own && !tetra_ksg_has_mode(own, ksg->mode))
		own = NULL;
	ksg->raw = own && tetra_ksg_has_raw_iv(own, ksg->mode);
	if (own && !tetra_backend_has_operators(ksg->ctx, own)) {
		ksg->own = own;
		if (key)
			ksg->key = *key;
	} else {
		err = take_operators(ksg, name, key);
		if (err)
			return err;
	}
	/* These zeros are enough for either kind of IV. */
	return stream(ksg, &(struct tetrasec_iv){ 0 }, &none, 0);
}

int tetrasec_ksg_new(struct tetrasec *ctx, const char *generator,
		     enum tetrasec_mode mode, const struct tetrasec_key *key,
		     struct tetrasec_ksg **ksg)
{
	struct tetrasec_ksg *made;
	int err = tetra_check_range(ctx, "mode", mode, 0, TETRASEC_MODE_TB6);

	if (err)
		return err;
	made = calloc(1, sizeof(*made));
	if (!made)
		return tetra_fail_system(ctx, -ENOMEM, "make a generator");
	made->ctx = ctx;
	made->mode = mode;
	err = start(made, generator ? generator : "", key);
	if (err)
		tetrasec_ksg_free(made);
	else
		*ksg = made;
	return tetra_scrub(err, TETRA_DEEP);
}

void tetrasec_ksg_free(struct tetrasec_ksg *ksg)
{
	if (!ksg)
		return;
	tetra_backends_forget(ksg->ctx, &ksg->key);
	memzero_explicit(ksg, sizeof(*ksg));
	free(ksg);
	tetra_scrub(0, TETRA_SHALLOW);
}

/* With no @in, the key stream itself. */
static TETRA_SCRUBBED int apply(struct tetrasec_ksg *ksg, const void *iv,
				const u8 *in, u8 *out, size_t bits)
{
	size_t size = (bits + 7) / 8;
	u8 kss[TEA_MAX_BYTES];
	int err;

	if (bits > TETRASEC_MAX_KSS_BITS)
		return tetra_fail(
			ksg->ctx, -EINVAL,
			"%zu bits asked for, but one IV gives at most %d, the longest slot",
			bits, TETRASEC_MAX_KSS_BITS);
	err = stream(ksg, iv, kss, size);
	if (err || !size)
		return err;

	kss[size - 1] &= 0xff << (8 * size - bits);
	if (in)
		tetra_xor(out, in, kss, size);
	else
		memcpy(out, kss, size);
	memzero_explicit(kss, size);
	return 0;
}

static int apply_numbers(struct tetrasec_ksg *ksg, const struct tetrasec_iv *iv,
			 const u8 *in, u8 *out, size_t bits)
{
	if (ksg->raw)
		return tetra_fail(
			ksg->ctx, -EINVAL,
			"in this mode the IV is ten bytes; give it to tetrasec_ksg_stream_raw() or tetrasec_ksg_xor_raw()");
	return tetra_scrub(apply(ksg, iv, in, out, bits), TETRA_DEEP);
}

static int apply_raw(struct tetrasec_ksg *ksg, const u8 *iv, const u8 *in,
		     u8 *out, size_t bits)
{
	if (!ksg->raw)
		return tetra_fail(
			ksg->ctx, -EINVAL,
			"only TEA5 in TETRASEC_MODE_BARE takes its IV as bytes; give a struct tetrasec_iv");
	if (!iv)
		return tetra_fail(ksg->ctx, -EINVAL, "no IV given");
	return tetra_scrub(apply(ksg, iv, in, out, bits), TETRA_DEEP);
}

int tetrasec_ksg_stream(struct tetrasec_ksg *ksg, const struct tetrasec_iv *iv,
			void *kss, size_t bits)
{
	return apply_numbers(ksg, iv, NULL, kss, bits);
}

int tetrasec_ksg_xor(struct tetrasec_ksg *ksg, const struct tetrasec_iv *iv,
		     const void *in, void *out, size_t bits)
{
	if (!in && bits)
		return tetra_fail(ksg->ctx, -EINVAL, "no text given");
	return apply_numbers(ksg, iv, in, out, bits);
}

int tetrasec_ksg_stream_raw(struct tetrasec_ksg *ksg,
			    const uint8_t iv[TETRASEC_RAW_IV_SIZE], void *kss,
			    size_t bits)
{
	return apply_raw(ksg, iv, NULL, kss, bits);
}

int tetrasec_ksg_xor_raw(struct tetrasec_ksg *ksg,
			 const uint8_t iv[TETRASEC_RAW_IV_SIZE], const void *in,
			 void *out, size_t bits)
{
	if (!in && bits)
		return tetra_fail(ksg->ctx, -EINVAL, "no text given");
	return apply_raw(ksg, iv, in, out, bits);
}
