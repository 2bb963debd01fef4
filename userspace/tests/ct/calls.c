// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Runs calls of both modes under valgrind with the key marked undefined, for
 * long enough that key stream is made ahead and used. The blocks must come out
 * undefined too. Prints TAP.
 */
#include <stdio.h>
#include <valgrind/memcheck.h>

#include <tetrasec/dmo.h>
#include <tetrasec/mac.h>

#include "protocol/air/slot.h"
#include "protocol/codec/bitstring.h"

#define TEA2 1
#define FRAMES 80
#define SPEECH_BITS 274

static struct tetrasec_key key = { .size = TETRASEC_CK_SIZE };

static bool is_secret(const u8 *bits)
{
	u8 undefined = 0;

	return VALGRIND_GET_VBITS(bits + 8, &undefined, 1) == 1 && undefined;
}

static bool run_trunked(struct tetrasec *ctx)
{
	struct tetrasec_mac *mac;
	bool good;
	u32 frame;

	if (tetrasec_mac_new(ctx, 1, 1, &mac))
		return false;
	good = !tetrasec_mac_set_keys(mac, TEA2, &key, NULL);
	for (frame = 0; good && frame < FRAMES; frame++) {
		struct tetra_slot_time time =
			tetra_slot_time(frame * TETRA_FRAME_SLOTS);
		u8 bits[TETRASEC_MAC_MAX_BLOCK_SIZE] = { 0 };
		struct tetrasec_mac_block block = {
			.bits = bits,
			.nr_bits = SPEECH_BITS,
			.channel = TETRASEC_MAC_TCH_S,
			.multiframe = time.multiframe,
			.frame = time.frame,
			.slot = time.slot,
		};

		good = !tetrasec_mac_encrypt(mac, &block, 1, sizeof(block)) &&
		       is_secret(bits);
	}
	tetrasec_mac_free(mac);
	return good;
}

/* A DM-SETUP in DM-2-B under TEA2, in frame 1. */
static struct tetrasec_dmo_sync make_setup(void)
{
	struct tetrasec_dmo_sync setup = { 0 };

	tetra_put_bits(setup.sch_s, 0, 4, 0xd);
	tetra_put_bits(setup.sch_s, 14, 7, 1 << 2 | 3);
	tetra_put_bits(setup.sch_s, 51, 4, TEA2);
	tetra_put_bits(setup.sch_h, 90, 5, 8);
	return setup;
}

static bool run_direct(struct tetrasec *ctx)
{
	const struct tetrasec_dmo_sync setup = make_setup();
	struct tetrasec_dmo_cipher *cipher = NULL;
	struct tetrasec_dmo *dmo;
	bool good;
	u32 frame;

	if (tetrasec_dmo_new(ctx, &dmo))
		return false;
	good = !tetrasec_dmo_cipher_new(dmo, &key, 1, &cipher);
	for (frame = 0; good && frame < FRAMES; frame++) {
		u8 bits[TETRASEC_DMO_MAX_BLOCK_SIZE] = { 0 };

		good = !tetrasec_dmo_encrypt(cipher, &setup,
					     frame * TETRA_FRAME_SLOTS,
					     TETRASEC_DMO_TCH_S, bits) &&
		       is_secret(bits);
	}
	tetrasec_dmo_cipher_free(cipher);
	tetrasec_dmo_free(dmo);
	return good;
}

static bool check(unsigned int number, const char *name,
		  bool (*run)(struct tetrasec *ctx))
{
	struct tetrasec *ctx = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	unsigned int before = VALGRIND_COUNT_ERRORS;
	bool good = ctx && run(ctx) && VALGRIND_COUNT_ERRORS == before;

	printf("%sok %u - %s\n", good ? "" : "not ", number, name);
	tetrasec_free(ctx);
	return good;
}

int main(void)
{
	bool good;

	VALGRIND_MAKE_MEM_UNDEFINED(key.bytes, key.size);
	good = check(1, "a running call in trunked mode", run_trunked);
	good &= check(2, "a running call in direct mode", run_direct);
	puts("1..2");
	return !good;
}
