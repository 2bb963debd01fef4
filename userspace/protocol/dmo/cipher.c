// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Keying a generator for direct mode. */
#include "protocol/dmo/cipher.h"

#include <stdlib.h>

#include <tetrasec/wrap.h>

#include "protocol/dmo/keys.h"

void tetra_dmo_cipher_init(struct tetrasec_dmo_cipher *cipher,
			   struct tetrasec_dmo *dmo, u32 cn)
{
	cipher->dmo = dmo;
	cipher->cn = cn;
	cipher->ahead.rows.ctx = dmo->ctx;
	cipher->ahead.rows.mode = TETRASEC_MODE_TB6;
}

int tetra_dmo_cipher_check_enabled(struct tetrasec_dmo_cipher *cipher)
{
	int err = tetra_dmo_check_enabled(cipher->dmo);

	if (err)
		tetra_ahead_forget(&cipher->ahead);
	return err;
}

void tetra_dmo_set_cipher_key(struct tetrasec_dmo_cipher *cipher,
			      const struct tetrasec_key *key)
{
	tetra_stream_close(&cipher->stream);
	tetra_ahead_free(&cipher->ahead);
	if (cipher->owns_key)
		tetrasec_key_destroy(cipher->dmo->ctx, &cipher->key);
	cipher->owns_key = false;
	tetra_dmo_copy_key(&cipher->key, key);
}

/*
 * Clause 5.2.1. An end destroys an SCK when newer ones come, so a call holds the
 * key again for itself. A module that cannot do that leaves it borrowed.
 */
void tetra_dmo_keep_cipher_key(struct tetrasec_dmo_cipher *cipher)
{
	struct tetrasec_hold hold = { .flags = TETRASEC_HOLD_NO_WAIT };
	struct tetrasec *ctx = cipher->dmo->ctx;
	struct tetrasec_key own;

	if (!cipher->key.serial)
		return;
	if (cipher->key.serial > 0 &&
	    tetrasec_transport_in_use(ctx) == TETRASEC_TRANSPORT_DEVICE)
		hold.flags |= TETRASEC_HOLD_TRANSIENT;
	if (tetrasec_key_narrow(ctx, &cipher->key, &own, &hold))
		return;
	tetra_dmo_set_cipher_key(cipher, &own);
	cipher->owns_key = true;
}

int tetrasec_dmo_cipher_new(struct tetrasec_dmo *dmo,
			    const struct tetrasec_key *sck, uint32_t cn,
			    struct tetrasec_dmo_cipher **cipher)
{
	struct tetrasec_dmo_cipher *made;

	if (tetra_dmo_check_key(dmo, sck) ||
	    tetra_check_range(dmo->ctx, "cn", cn, 0, UINT16_MAX))
		return -EINVAL;
	made = calloc(1, sizeof(*made));
	if (!made)
		return tetra_fail_system(dmo->ctx, -ENOMEM, "make a cipher");
	tetra_dmo_cipher_init(made, dmo, cn);
	tetra_dmo_set_cipher_key(made, sck);
	*cipher = made;
	return 0;
}

void tetrasec_dmo_cipher_free(struct tetrasec_dmo_cipher *cipher)
{
	if (!cipher)
		return;
	tetra_dmo_set_cipher_key(cipher, NULL);
	free(cipher);
}

int tetra_dmo_load(struct tetrasec_dmo_cipher *cipher, u32 ksg)
{
	struct tetrasec_dmo *dmo = cipher->dmo;
	int err = tetra_dmo_cipher_check_enabled(cipher);

	if (err)
		return err;
	if (tetra_stream_is_open(&cipher->stream) && cipher->ksg == ksg)
		return 0;
	tetra_ahead_forget(&cipher->ahead);
	err = tetra_stream_open(dmo->ctx, &cipher->stream, &dmo->generators,
				ksg, TETRASEC_MODE_TB6, &cipher->key);
	if (!err)
		cipher->ksg = ksg;
	return err;
}

int tetra_dmo_stream(struct tetrasec_dmo_cipher *cipher, u32 tvp, u32 xsi,
		     u8 *kss, size_t nr_bits)
{
	const struct tetrasec_iv iv = { .iv = tvp,
					.cn = cipher->cn,
					.ssi = xsi };

	return tetra_stream_read(&cipher->stream, &iv, kss, nr_bits);
}

/*
 * 8.3.4.0. The figure that defines EDSI was not at hand. It is taken to be the
 * SSI XOR the first 24 bits of the first pass, which the same steps undo.
 */
int tetra_dmo_edsi(struct tetrasec_dmo_cipher *cipher, u32 tvp, u32 ssi,
		   u32 *edsi)
{
	u8 kss[TETRA_SSI_SIZE];
	int err = tetra_dmo_stream(cipher, tvp, 0, kss, 8 * sizeof(kss));

	if (!err)
		*edsi = ssi ^ tetra_get_be(kss, sizeof(kss));
	memzero_explicit(kss, sizeof(kss));
	return err;
}

/* Returns false if the key stream of @segment is better made on its own. */
static bool fill_ahead(struct tetrasec_dmo_cipher *cipher,
		       struct tetra_segment *segment)
{
	struct tetra_ahead *ahead = &cipher->ahead;

	if (cipher->ksg >= TETRA_NR_OWN_KSGS)
		return false;
	tetra_ahead_expire(ahead, segment->time);
	if (!tetra_ahead_follow(ahead, cipher->ksg, segment, 1))
		return false;
	segment->key = cipher->key;
	tetra_ahead_fill(ahead, cipher->ksg, segment, 1);
	return true;
}

int tetra_dmo_call_stream(struct tetrasec_dmo_cipher *cipher, u32 tvp,
			  u32 source, bool hidden, u8 *kss, size_t nr_bits)
{
	struct tetra_segment segment = {
		.iv = { .iv = tvp, .cn = cipher->cn, .ssi = source },
		.time = tvp,
		.nr_bits = nr_bits,
		.hides_source = hidden,
	};
	int err = 0;

	if (fill_ahead(cipher, &segment)) {
		err = segment.err;
		memcpy(kss, segment.kss, (nr_bits + 7) / 8);
		memzero_explicit(&segment, sizeof(segment));
		return err;
	}
	if (hidden)
		err = tetra_dmo_edsi(cipher, tvp, source, &source);
	if (err)
		return err;
	return tetra_dmo_stream(cipher, tvp, source, kss, nr_bits);
}
