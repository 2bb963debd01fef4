// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A network and a gateway authenticate each other, and the gateway gets an SCK
 * over the air. Both run in this process, and each PDU is printed as it passes.
 * Where the module is loaded the gateway's K2 is held, and the gateway never
 * sees the bytes of any of its keys.
 *
 *	cc gateway.c $(pkg-config --cflags --libs tetrasec)
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>

#include <tetrasec/mm.h>
#include <tetrasec/pdu.h>

#define KSG_TEA2 1

static struct tetrasec *ctx;
static struct tetrasec_mm *network, *gateway;

/* A real stack would read CLOCK_MONOTONIC, and heed tetrasec_mm_deadline(). */
static const uint64_t now;

static void die(const char *why)
{
	fprintf(stderr, "gateway: %s\n", why);
	exit(EXIT_FAILURE);
}

static void check(int err)
{
	if (err)
		die(tetrasec_error(ctx));
}

static void make_key(struct tetrasec_key *key, uint32_t size)
{
	*key = (struct tetrasec_key){ .size = size };
	if (getrandom(key->bytes, size, 0) != size)
		die("no random bytes");
}

static void print_pdu(const char *layout, const uint8_t *bits, size_t nr_bits)
{
	struct tetrasec_pdu *pdu;
	size_t i;

	if (tetrasec_pdu_new(&pdu) ||
	    tetrasec_pdu_decode(pdu, layout, bits, nr_bits))
		die("cannot decode a PDU");
	printf("%s ", tetrasec_pdu_name(pdu));
	for (i = 0; i < (nr_bits + 7) / 8; i++)
		printf("%02x", bits[i]);
	printf("/%zu\n", nr_bits);
	tetrasec_pdu_free(pdu);
}

static const char *form_of(const struct tetrasec_mm_key *key)
{
	return key->key.serial ? "held by the kernel" : "as bytes";
}

/* The network's key store, which makes up whatever is asked of it. */
static void provide(const struct tetrasec_mm_key *wanted)
{
	struct tetrasec_mm_key sck = *wanted;

	sck.version = 1;
	sck.flags = TETRASEC_MM_KEY_DMO;
	make_key(&sck.key, TETRASEC_CK_SIZE);
	check(tetrasec_mm_provide(network, &sck, 1, NULL));
	tetrasec_wipe(&sck, sizeof(sck));
}

static void handle(struct tetrasec_mm *end,
		   const struct tetrasec_mm_event *event)
{
	bool down = end == network;

	printf("%s: ", down ? "network" : "gateway");
	switch (event->type) {
	case TETRASEC_MM_SEND:
		print_pdu(down ? "down" : "up", event->bits, event->nr_bits);
		check(tetrasec_mm_receive(down ? gateway : network, now,
					  event->bits, event->nr_bits, 0));
		break;
	case TETRASEC_MM_AUTHENTICATED:
		printf("authenticated, with a DCKX %s\n", form_of(event->keys));
		break;
	case TETRASEC_MM_KEYS_DEMANDED:
		printf("seals SCK %u\n", event->keys->number + 1);
		provide(event->keys);
		break;
	case TETRASEC_MM_NEW_KEYS:
		printf("has SCK %u, version %u, %s\n", event->keys->number + 1,
		       event->keys->version, form_of(event->keys));
		break;
	case TETRASEC_MM_KEY_RESULTS:
		if (event->keys->result != TETRASEC_MM_ACCEPTED)
			die("the key was refused");
		printf("SCK %u is accepted\n", event->keys->number + 1);
		break;
	default:
		die("the authentication failed");
	}
}

/* Returns whether @end had anything to say. */
static bool serve(struct tetrasec_mm *end)
{
	const struct tetrasec_mm_event *event = tetrasec_mm_next_event(end);
	bool any = event;

	for (; event; event = tetrasec_mm_next_event(end))
		handle(end, event);
	return any;
}

static void run(void)
{
	while (serve(network) || serve(gateway))
		;
}

static struct tetrasec_mm *make_end(enum tetrasec_mm_end which,
				    const struct tetrasec_key *k2)
{
	struct tetrasec_mm *end;

	check(tetrasec_mm_new(ctx, which, TETRASEC_MM_TAA2, &end));
	check(tetrasec_mm_set_key(end, k2));
	/* The two have agreed to carry 80-bit keys under a K2. */
	check(tetrasec_mm_set(end, TETRASEC_MM_KSO_FROM_KSOX, 1));
	return end;
}

int main(void)
{
	const struct tetrasec_hold policy = {
		.allow = "ta42,ta104,ta52,tetra-tea2",
	};
	const struct tetrasec_mm_key wanted = {
		.type = TETRASEC_MM_SCK,
		.number = 4,
		.ksg = KSG_TEA2,
	};
	struct tetrasec_key k2;

	ctx = tetrasec_new(TETRASEC_BACKEND_AUTO);
	if (!ctx)
		die("out of memory");
	make_key(&k2, TETRASEC_K2_SIZE);
	network = make_end(TETRASEC_MM_NETWORK, &k2);

	/* A real gateway finds the key that root added: tetrasec_key_find(). */
	if (tetrasec_backend_in_use(ctx) == TETRASEC_BACKEND_KERNEL)
		check(tetrasec_key_add(ctx, "k2", &k2, &k2, &policy));
	printf("gateway: K2 is %s\n",
	       k2.serial ? "held by the kernel" : "bytes, with no module here");
	gateway = make_end(TETRASEC_MM_MOBILE, &k2);

	check(tetrasec_mm_authenticate(network, now));
	run();
	check(tetrasec_mm_demand(gateway, &wanted, 1));
	run();

	tetrasec_mm_free(gateway);
	tetrasec_mm_free(network);
	check(tetrasec_key_destroy(ctx, &k2));
	tetrasec_free(ctx);
	return EXIT_SUCCESS;
}
