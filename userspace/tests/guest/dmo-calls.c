// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Direct mode calls whose receiver has only held keys. */
#include "tests/unit/dmo.h"

static const struct tetrasec_dmo_link channel = { .cn = CN };

/* The key that give_key() would give, but held. */
static struct tetrasec_key hold_key(struct tetrasec *ctx,
				    struct tetrasec_dmo *dmo, u32 mni)
{
	const struct tetrasec_dmo_profile profile = { .ksg = 1, .sckn = 3 };
	const struct tetrasec_hold hold = { .allow = "tetra-tea2" };
	struct tetrasec_key key =
		test_seeded_key(TETRASEC_CK_SIZE, (u64)mni << 8 | 3);

	assert_ok(ctx, tetrasec_key_add(ctx, "sck", &key, &key, &hold));
	assert_ok(ctx, tetrasec_dmo_set_key(dmo, mni, 3, 1, &key));
	assert_ok(ctx, tetrasec_dmo_set_profile(dmo, mni, NONE, &profile));
	return key;
}

static void a_call_lasts_as_long_as_its_key(void **state)
{
	struct tetrasec *ctx = *state,
			*builtin = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	struct tetrasec_dmo *master = member(builtin, TETRASEC_DM_2_C);
	struct tetrasec_dmo *slave = new_station(ctx);
	struct tetrasec_key ours = hold_key(ctx, slave, MNI);
	struct tetrasec_key other = hold_key(ctx, slave, MNI + 1);
	struct tetrasec_dmo_sync sync = SYNC(.message = SETUP), heard;
	u8 speech[TETRASEC_DMO_MAX_BLOCK_SIZE] = "speech";
	struct tetrasec_dmo_decision decision;
	struct tetrasec_dmo_call *tx, *rx;

	assert_ok(builtin, tetrasec_dmo_call_start(master, &channel, MNI,
						   TALKGROUP, NULL, &tx));
	assert_ok(builtin, tetrasec_dmo_call_send_sync(tx, 0, &sync, 0));
	assert_ok(builtin,
		  tetrasec_dmo_call_send(tx, 4, TETRASEC_DMO_TCH_S, speech));

	/* DM-2-C hides the MNI, so the other network's key is tried too. */
	assert_ok(ctx, tetrasec_key_revoke(ctx, &other));
	heard = sync;
	assert_ok(ctx, tetrasec_dmo_call_accept(slave, &channel, NULL, 0,
						&heard, &decision, &rx));
	heard = sync;
	assert_ok(ctx, tetrasec_dmo_call_accept(slave, &channel, rx, 0, &heard,
						&decision, NULL));
	assert_ok(ctx, tetrasec_dmo_call_receive(rx, 4, TETRASEC_DMO_TCH_S, 1,
						 speech));
	assert_string_equal((char *)speech, "speech");
	assert_error(ctx, tetrasec_dmo_set_gateway(slave, true, &ours),
		     -ECONNREFUSED, "direct mode set");

	assert_ok(ctx, tetrasec_key_revoke(ctx, &ours));
	assert_error(ctx,
		     tetrasec_dmo_call_receive(rx, 8, TETRASEC_DMO_TCH_S, 1,
					       speech),
		     -EKEYREVOKED, "revoked");
	assert_error(ctx,
		     tetrasec_dmo_call_accept(slave, &channel, NULL, 0, &sync,
					      &decision, NULL),
		     -EKEYREVOKED, "revoked");

	tetrasec_dmo_call_free(tx);
	tetrasec_dmo_call_free(rx);
	tetrasec_dmo_free(master);
	tetrasec_dmo_free(slave);
	tetrasec_free(builtin);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_call_lasts_as_long_as_its_key),
	};

	return cmocka_run_group_tests(tests, test_open_kernel, test_close);
}
