// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Computes a whole TAA2 authentication in one call of /dev/tetrasec, from the K2
 * that is held under the name "radio". docs/device.md explains it.
 *
 *	cc authenticate.c $(pkg-config --cflags --libs tetrasec)
 */
#include <err.h>
#include <stdio.h>
#include <tetrasec/chain.h>

/* A real network draws RS and RAND1 at random, and the radio draws RAND2. */
static const uint8_t rs[10] = "\x40\x51\x9f\xc7\xad\x66\xe9\x78\x04\xe0";
static const uint8_t rands[10 + 10] =
	"\x36\x2d\x33\x63\x5c\x10\x65\xac\x7c\x2b"  /* RAND1 */
	"\x20\x88\x91\x79\x43\x58\x1b\xcb\xe9\xb7"; /* RAND2 */

static struct tetrasec_key k2, dckx;
static uint8_t res1[4], res2[4];

static const struct tetrasec_hold transient = {
	.flags = TETRASEC_HOLD_TRANSIENT,
};

/* Step 1 yields the session keys, which the other steps take as their key. */
static const struct tetrasec_step steps[] = {
	{ "ta13", .key = &k2, .message = rs, .message_size = 10 },
	{ "ta15", .key_from = 1, .message = rands, .message_size = 10,
	  .output = res1, .output_size = sizeof(res1) },
	{ "ta23", .key_from = 1, .message = rands + 10, .message_size = 10,
	  .output = res2, .output_size = sizeof(res2) },
	{ "ta14", .key_from = 1, .message = rands, .message_size = 20,
	  .result = &dckx, .hold = &transient },
};

int main(void)
{
	struct tetrasec *ctx = tetrasec_new(TETRASEC_BACKEND_KERNEL);

	if (!ctx)
		err(1, "no context");
	if (tetrasec_key_find(ctx, 0, "radio", &k2) ||
	    tetrasec_chain(ctx, steps, 4, sizeof(*steps)))
		errx(1, "%s", tetrasec_error(ctx));
	printf("res1=%02x%02x%02x%02x\n", res1[0], res1[1], res1[2], res1[3]);
	printf("res2=%02x%02x%02x%02x\n", res2[0], res2[1], res2[2], res2[3]);
	/* This ends the DCKX too, because it is transient. */
	tetrasec_free(ctx);
	return 0;
}
