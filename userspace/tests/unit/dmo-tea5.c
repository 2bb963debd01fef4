// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* TEA5 as KSG number 4 of direct mode, with the IV of TS 100 396-6 A.3.5. */
#include <stdlib.h>

#include <tetrasec/mac.h>

#include "tests/unit/dmo.h"

#define TEA5 4
#define SCKN 3
#define DATA_SIZE 54

/* The first line of vectors/tea5.txt, and the numbers that make up its IV. */
#define SCKX "42d16ea59e69fd62584051f1f7d9aee8d362e112b63810e7"
#define KSS                                                      \
	"f02a1c6d2fda6fe3e53b5a7b58a7330ec6d940edf4287d2750ad7a" \
	"6062e20f29d3953f23c2534baccbaa4431e28501e4f5d909cbe2cd"
#define VECTOR_TVP 0x3cdb352
#define VECTOR_CN 480
#define VECTOR_SSI 0xe4a948

static struct tetrasec_key hold_sckx(struct tetrasec *ctx, const char *allow)
{
	const struct tetrasec_hold hold = {
		.allow = allow,
		.flags = TEST_IN_KERNEL ? 0 : TETRASEC_HOLD_IN_PROCESS,
	};
	struct tetrasec_key key = test_key(SCKX);

	assert_ok(ctx, tetrasec_key_add(ctx, "sckx", &key, &key, &hold));
	return key;
}

/* Encrypts a slot of zeros, at the place of the vector. */
static int stream(struct tetrasec *ctx, struct tetrasec_dmo *dmo,
		  struct tetrasec_key key,
		  enum tetrasec_dmo_class security_class, u8 kss[DATA_SIZE])
{
	const struct tetrasec_dmo_sync sync =
		SYNC(.security = { security_class, TEA5, SCKN },
		     .source = VECTOR_SSI);
	struct tetrasec_dmo_cipher *cipher;
	int err;

	memset(kss, 0, DATA_SIZE);
	assert_ok(ctx, tetrasec_dmo_cipher_new(dmo, &key, VECTOR_CN + 4000,
					       &cipher));
	err = tetrasec_dmo_encrypt(cipher, &sync, VECTOR_TVP,
				   TETRASEC_DMO_TCH_7_2, kss);
	tetrasec_dmo_cipher_free(cipher);
	return err;
}

static void it_is_off_until_the_context_allows_it(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key held = hold_sckx(ctx, "tetra-tea5");
	struct tetrasec_dmo *dmo = new_station(ctx);
	u8 kss[DATA_SIZE], wanted[DATA_SIZE];

	test_unhex(wanted, sizeof(wanted), KSS);
	assert_error(ctx,
		     stream(ctx, dmo, test_key(SCKX), TETRASEC_DM_2_B, kss),
		     -ENOENT, "opt in");
	assert_error(ctx, stream(ctx, dmo, held, TETRASEC_DM_2_B, kss), -ENOENT,
		     "opt in");
	tetrasec_allow_tea5(ctx);
	assert_ok(ctx, stream(ctx, dmo, test_key(SCKX), TETRASEC_DM_2_A, kss));
	assert_memory_equal(kss, wanted, sizeof(kss));
	assert_ok(ctx, stream(ctx, dmo, held, TETRASEC_DM_2_B, kss));
	assert_memory_equal(kss, wanted, sizeof(kss));
	tetrasec_key_destroy(ctx, &held);
	tetrasec_dmo_free(dmo);
}

static void dm_2_c_puts_the_edsi_in_the_iv(void **state)
{
	struct tetrasec_iv iv = { .iv = VECTOR_TVP, .cn = VECTOR_CN };
	struct tetrasec *ctx = *state;
	struct tetrasec_dmo *dmo = new_station(ctx);
	struct tetrasec_key sckx = test_key(SCKX);
	u8 kss[DATA_SIZE], wanted[DATA_SIZE];
	struct tetrasec_ksg *ksg;

	tetrasec_allow_tea5(ctx);
	assert_ok(ctx, tetrasec_ksg_new(ctx, "tetra-tea5", TETRASEC_MODE_TB6,
					&sckx, &ksg));
	assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, wanted, 24));
	iv.ssi = VECTOR_SSI ^ tetra_get_be(wanted, 3);
	assert_ok(ctx,
		  tetrasec_ksg_stream(ksg, &iv, wanted, 8 * sizeof(wanted)));
	tetrasec_ksg_free(ksg);
	assert_ok(ctx, stream(ctx, dmo, sckx, TETRASEC_DM_2_C, kss));
	assert_memory_equal(kss, wanted, sizeof(kss));
	tetrasec_dmo_free(dmo);
}

static int all_ones(void *arg, const struct tetrasec_key *key, const u8 *iv,
		    u8 *kss, size_t size)
{
	memset(kss, 0xff, size);
	return 0;
}

static void an_operators_generator_wins(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_dmo *dmo = new_station(ctx);
	u8 kss[DATA_SIZE], wanted[DATA_SIZE];

	tetrasec_allow_tea5(ctx);
	assert_ok(ctx,
		  tetrasec_dmo_set_generator_fn(dmo, TEA5, all_ones, NULL));
	assert_ok(ctx, stream(ctx, dmo, test_key(SCKX), TETRASEC_DM_2_B, kss));
	assert_memory_equal(kss, memset(wanted, 0xff, sizeof(wanted)),
			    sizeof(kss));
	assert_ok(ctx, tetrasec_dmo_set_generator_fn(dmo, TEA5, NULL, NULL));
	assert_ok(ctx, stream(ctx, dmo, test_key(SCKX), TETRASEC_DM_2_B, kss));
	test_unhex(wanted, sizeof(wanted), KSS);
	assert_memory_equal(kss, wanted, sizeof(kss));
	tetrasec_dmo_free(dmo);
}

static void a_key_that_does_not_fit_is_refused(void **state)
{
	struct tetrasec *ctx = *state;
	struct tetrasec_key barred = hold_sckx(ctx, "");
	struct tetrasec_dmo *dmo = new_station(ctx);
	u8 kss[DATA_SIZE];

	tetrasec_allow_tea5(ctx);
	assert_error(ctx,
		     stream(ctx, dmo, test_seeded_key(TETRASEC_CK_SIZE, 1),
			    TETRASEC_DM_2_B, kss),
		     -EINVAL, "10 bytes do not fit KSG 4");
	assert_error(ctx, stream(ctx, dmo, barred, TETRASEC_DM_2_B, kss),
		     -EKEYREJECTED, "tetra-tea5");
	tetrasec_key_destroy(ctx, &barred);
	tetrasec_dmo_free(dmo);
}

static void a_call_runs_until_its_held_key_is_revoked(void **state)
{
	const struct tetrasec_dmo_profile profile = {
		.ksg = TEA5, .sckn = SCKN, .preferred = TETRASEC_DM_2_C
	};
	const struct tetrasec_dmo_link link = { .cn = CN, .mni = MNI };
	struct tetrasec *ctx = *state;
	struct tetrasec_key keys[] = { hold_sckx(ctx, "tetra-tea5"),
				       test_key(SCKX) };
	struct tetrasec_dmo_sync sync = SYNC(.message = SETUP);
	u8 clear[DATA_SIZE] = { 0 }, bits[DATA_SIZE] = { 0 };
	struct tetrasec_dmo_decision decision;
	struct tetrasec_dmo_call *tx, *rx;
	struct tetrasec_dmo *dmo[2];
	u64 now;
	int i;

	tetrasec_allow_tea5(ctx);
	for (i = 0; i < 2; i++) {
		dmo[i] = new_station(ctx);
		assert_ok(ctx,
			  tetrasec_dmo_set_key(dmo[i], MNI, SCKN, 1, &keys[i]));
		assert_ok(ctx, tetrasec_dmo_set_profile(dmo[i], MNI, NONE,
							&profile));
	}
	assert_ok(ctx, tetrasec_dmo_call_start(dmo[0], &link, MNI, TALKGROUP,
					       NULL, &tx));
	assert_ok(ctx, tetrasec_dmo_call_send_sync(tx, 0, &sync, 0));
	assert_ok(ctx, tetrasec_dmo_call_accept(dmo[1], &link, NULL, 0, &sync,
						&decision, &rx));
	assert_int_equal(decision.source, ALICE);
	for (now = 4; now < 48; now += 4) {
		assert_ok(ctx, tetrasec_dmo_call_send(
				       tx, now, TETRASEC_DMO_TCH_7_2, bits));
		assert_memory_not_equal(bits, clear, sizeof(bits));
		assert_ok(ctx, tetrasec_dmo_call_receive(
				       rx, now, TETRASEC_DMO_TCH_7_2, 1, bits));
		assert_memory_equal(bits, clear, sizeof(bits));
	}
	assert_ok(ctx, tetrasec_key_revoke(ctx, keys));
	assert_error(ctx,
		     tetrasec_dmo_call_send(tx, now, TETRASEC_DMO_TCH_7_2,
					    bits),
		     -EKEYREVOKED, "revoked");
	tetrasec_dmo_call_free(tx);
	tetrasec_dmo_call_free(rx);
	tetrasec_dmo_free(dmo[0]);
	tetrasec_dmo_free(dmo[1]);
	tetrasec_key_destroy(ctx, keys);
}

/* Parts of its IV there are not known. */
static void trunked_mode_has_no_tea5_of_ours(void **state)
{
	struct tetrasec_key ckx = test_key(SCKX);
	struct tetrasec *ctx = *state;
	u8 bits[DATA_SIZE] = { 0 };
	struct tetrasec_mac_block block = {
		.bits = bits,
		.nr_bits = 8 * sizeof(bits),
		.channel = TETRASEC_MAC_TCH_7_2,
		.multiframe = 1,
		.frame = 1,
		.slot = 1,
	};
	struct tetrasec_mac *mac;

	tetrasec_allow_tea5(ctx);
	assert_ok(ctx, tetrasec_mac_new(ctx, 1, 1, &mac));
	assert_ok(ctx, tetrasec_mac_set_keys(mac, TEA5, &ckx, NULL));
	assert_error(ctx, tetrasec_mac_encrypt(mac, &block, 1, sizeof(block)),
		     -ENOENT, "KSG 4 is TEA5, and has no generator");
	tetrasec_mac_free(mac);
}

static int let_the_module_run_it(void **state)
{
	return TEST_IN_KERNEL &&
	       system("unload-tetrasec && modprobe tetrasec allow_tea5=1");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		library_test(it_is_off_until_the_context_allows_it),
		library_test(dm_2_c_puts_the_edsi_in_the_iv),
		library_test(an_operators_generator_wins),
		library_test(a_key_that_does_not_fit_is_refused),
		library_test(a_call_runs_until_its_held_key_is_revoked),
		library_test(trunked_mode_has_no_tea5_of_ours),
	};

	return cmocka_run_group_tests(tests, let_the_module_run_it, NULL);
}
