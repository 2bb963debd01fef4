// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* An end's life, and its options. */
#include <inttypes.h>
#include <stdlib.h>

#include "protocol/mm/auth/exchange.h"
#include "protocol/mm/end/send.h"

static const struct {
	const char *name;
	int64_t min, max, preset;
} options[TETRA_NR_OPTIONS] = {
	[TETRASEC_MM_MUTUAL] = { "MUTUAL", 0, TETRASEC_MM_MUTUAL_REQUIRED,
				 TETRASEC_MM_MUTUAL_REQUIRED },
	[TETRASEC_MM_CLASS] = { "CLASS", 1, 3, 3 },
	[TETRASEC_MM_KSGS] = { "KSGS", 0, 0xffff, 0xffff },
	[TETRASEC_MM_KEYRING] = { "KEYRING", INT32_MIN, INT32_MAX, 0 },
	[TETRASEC_MM_MNI] = { "MNI", -1, TETRA_MAX_MNI, -1 },
	[TETRASEC_MM_SSI] = { "SSI", -1, 0xffffff, -1 },
	[TETRASEC_MM_TEI] = { "TEI", -1, BIT_ULL(60) - 1, -1 },
	[TETRASEC_MM_EQUIPMENT_STATE] = { "EQUIPMENT_STATE", 0,
					  TETRASEC_MM_PERMANENTLY_DISABLED, 0 },
	[TETRASEC_MM_SUBSCRIPTION_STATE] = { "SUBSCRIPTION_STATE", 0,
					     TETRASEC_MM_PERMANENTLY_DISABLED,
					     0 },
	[TETRASEC_MM_UNPROVEN_ORDERS] = { "UNPROVEN_ORDERS", 0, 1, 0 },
	[TETRASEC_MM_KSO_FROM_KSOX] = { "KSO_FROM_KSOX", 0, 1, 0 },
	[TETRASEC_MM_FUTURE_CCK_STEP] = { "FUTURE_CCK_STEP", 0, 0xffff, 1 },
	[TETRASEC_MM_MESSAGE_IDS] = { "MESSAGE_IDS", -1, 0xffffff, -1 },
	[TETRASEC_MM_TRANSIENT] = { "TRANSIENT", 0, 1, 0 },
	[TETRASEC_MM_NO_WAIT] = { "NO_WAIT", 0, 1, 0 },
	[TETRASEC_MM_HANDLES] = { "HANDLES", 0,
				  TETRASEC_MM_MANAGEMENT | TETRASEC_MM_LOCATION,
				  0 },
	[TETRASEC_MM_ENCRYPTED_KEYS] = { "ENCRYPTED_KEYS", 0, 1, 0 },
	[TETRASEC_MM_AWAIT_ACK] = { "AWAIT_ACK", 0, 1, 0 },
	[TETRASEC_MM_DCK_FROM_DCKX] = { "DCK_FROM_DCKX", 0, 1, 0 },
	[TETRASEC_MM_RELAYED_GSKO] = { "RELAYED_GSKO", 0, 1, 0 },
	[TETRASEC_MM_LA] = { "LA", -1, TETRA_NR_LAS - 1, -1 },
	[TETRASEC_MM_CIPHERING] = { "CIPHERING", 0, 3, 0 },
	[TETRASEC_MM_KSG] = { "KSG", -1, 15, -1 },
	[TETRASEC_MM_CLEAR_MOBILES] = { "CLEAR_MOBILES", 0, 1, 0 },
	[TETRASEC_MM_N351] = { "N351", 1, 4, 4 },
	[TETRASEC_MM_CAPACITY] = { "CAPACITY", 1, 16384, 128 },
};

/* The store has its own copy of the options that bear on it. */
static void tell_store(struct tetrasec_mm *mm)
{
	struct tetra_keystore *store = &mm->store;
	int64_t home = mm->options[TETRASEC_MM_MNI];
	int64_t la = mm->options[TETRASEC_MM_LA];

	tetra_store_serve(store, home < 0 ? TETRA_HOME : home, store->serving);
	store->la = la < 0 ? TETRA_ANY_LA : la;
	store->capacity = mm->options[TETRASEC_MM_CAPACITY];
}

int tetrasec_mm_new(struct tetrasec *ctx, enum tetrasec_mm_end end,
		    enum tetrasec_mm_protocol protocol, struct tetrasec_mm **mm)
{
	struct tetrasec_mm *new;
	size_t i;
	int err;

	err = tetra_check_range(ctx, "end", end, TETRASEC_MM_MOBILE,
				TETRASEC_MM_NETWORK);
	if (!err)
		err = tetra_check_range(ctx, "protocol", protocol,
					TETRASEC_MM_TAA1, TETRASEC_MM_PDO);
	if (err)
		return err;
	new = calloc(1, sizeof(*new));
	if (!new)
		return tetra_fail(ctx, -ENOMEM, "out of memory");
	new->ctx = ctx;
	new->end = end;
	new->protocol = protocol;
	for (i = 0; i < ARRAY_SIZE(options); i++)
		new->options[i] = options[i].preset;
	tetra_store_init(&new->store, ctx);
	new->store.serving = TETRA_HOME;
	tell_store(new);
	*mm = new;
	return 0;
}

void tetrasec_mm_free(struct tetrasec_mm *mm)
{
	if (!mm)
		return;
	tetra_exchange_clear(mm);
	tetra_mm_drop_events(mm);
	tetra_mm_drop_delayed(mm);
	tetra_store_free(&mm->store);
	tetra_session_forget(mm);
	memzero_explicit(mm, sizeof(*mm));
	free(mm);
}

/* An end tells PDUs apart by these, so each direction needs three. */
static bool ids_differ(u32 ids)
{
	u32 a = ids >> 8 & 0xf, b = ids >> 4 & 0xf, c = ids & 0xf;

	return a != b && b != c && a != c;
}

int tetrasec_mm_set(struct tetrasec_mm *mm, enum tetrasec_mm_option option,
		    int64_t value)
{
	int err = tetra_check_range(mm->ctx, "option", option, 0,
				    TETRA_NR_OPTIONS - 1);

	if (err)
		return err;
	if (value < options[option].min || value > options[option].max)
		return tetra_fail(mm->ctx, -EINVAL,
				  "TETRASEC_MM_%s is %" PRId64 " to %" PRId64
				  ", not %" PRId64,
				  options[option].name, options[option].min,
				  options[option].max, value);
	if (option == TETRASEC_MM_MESSAGE_IDS && value >= 0 &&
	    !(ids_differ(value >> 12) && ids_differ(value)))
		return tetra_fail(
			mm->ctx, -EINVAL,
			"the message identifiers of one direction must differ");
	mm->options[option] = value;
	tell_store(mm);
	return 0;
}

int64_t tetrasec_mm_get(const struct tetrasec_mm *mm,
			enum tetrasec_mm_option option)
{
	if ((unsigned int)option >= TETRA_NR_OPTIONS)
		return -1;
	return mm->options[option];
}

void tetrasec_mm_set_random(struct tetrasec_mm *mm,
			    int (*random)(void *arg, void *bytes, size_t size),
			    void *arg)
{
	mm->random = random;
	mm->random_arg = arg;
}
