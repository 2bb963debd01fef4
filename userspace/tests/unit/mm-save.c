// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Saved state. The sample in vectors/saved-state.inc must open in every release. */
#include <sodium.h>
#include <stdlib.h>

#include <tetrasec/save.h>
#include <tetrasec/wrap.h>

#include "tests/support/link-values.h"
#include "tests/support/link.h"

#define LABEL "262/1001/7001"
#define KEK "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"
#define ALLOW "ta32,ta41,ta52,ta82,tetra-tea2"
#define CHECKSUM_SIZE 32
#define SIZED(type, ...)               \
	(&(struct tetrasec_mm_##type){ \
		.size = sizeof(struct tetrasec_mm_##type), __VA_ARGS__ })

struct saved {
	u8 *bytes;
	size_t size;
};

/* A kek for a link on held keys. It releases keys, so that they can be compared. */
static const struct tetrasec_key *make_kek(struct link *link, const char *hex)
{
	const struct tetrasec_hold hold = { .allow = "enrol," ALLOW,
					    .release = "dck,cck,sck,gck,gsko",
					    .flags = link->place };
	struct tetrasec_key *kek = &link->given[link->nr_given++];

	*kek = test_key(hex);
	assert_ok(link->ctx,
		  tetrasec_key_add(link->ctx, "kek", kek, kek, &hold));
	return kek;
}

static const struct tetrasec_key *enrol(struct link *link,
					const struct tetrasec_key *kek,
					const char *role, const char *hex)
{
	const struct tetrasec_hold hold = { .allow = ALLOW };
	struct tetrasec_key *key = &link->given[link->nr_given++];

	*key = test_key(hex);
	if (link->held)
		assert_ok(link->ctx, tetrasec_key_enrol(link->ctx, kek, role,
							key, key, &hold));
	return key;
}

/* Gives the mobile some of everything that is saved. Returns its kek, if any. */
static const struct tetrasec_key *furnish(struct link *link)
{
	const struct tetrasec_key *kek = link->held ? make_kek(link, KEK) :
						      NULL;
	struct tetrasec_mm_key key = link_make(TETRASEC_MM_CCK, 0, 7, CK);

	link_do(link,
		tetrasec_mm_set_key(link->mobile, enrol(link, kek, "k", K)));
	link_set(link, MOBILE, TETRASEC_MM_HANDLES, TETRASEC_MM_MANAGEMENT);
	link_set(link, MOBILE, TETRASEC_MM_LA, 300);
	link_do(link, tetrasec_mm_set_grouping(link->mobile, 77, 2));
	link_authenticate(link);
	key.areas = (struct tetrasec_mm_areas){ TETRASEC_MM_AREA_LIST,
						2,
						{ 300, 301 } };
	link_provide(link, key);
	key = link_make(TETRASEC_MM_GCK, 5, 1, CK);
	key.gssi = 100;
	link_provide(link, key);
	link_provide(link, link_make(TETRASEC_MM_GCK, 5, 2, NEXT_CK));
	link_provide(link, link_make(TETRASEC_MM_SCK, 4, 8, CK));
	link_do(link, tetrasec_mm_delete_keys(
			      link->network,
			      SIZED(selection, .scope = TETRASEC_MM_ALL_SCKS)));
	link_do(link, tetrasec_mm_assign_cmg(link->network, 0, 900));
	link_do(link, tetrasec_mm_change(
			      link->network, 0,
			      SIZED(change, .type = TETRASEC_MM_CHANGE_ALL_GCKS,
				    .version = 2, .slot = 5000),
			      0));
	link_run(link);
	return kek;
}

static int restore(struct link *link, const struct tetrasec_key *kek,
		   struct saved saved)
{
	tetrasec_mm_free(link->mobile);
	link->mobile = NULL;
	return tetrasec_mm_restore(link->ctx, kek, LABEL, saved.bytes,
				   saved.size, &link->mobile);
}

static struct saved save(struct link *link, u32 flags)
{
	struct saved saved;

	if (!link->held)
		flags |= TETRASEC_SAVE_CLEAR_KEYS;
	assert_ok(link->ctx, tetrasec_mm_save(link->mobile, LABEL, flags,
					      &saved.bytes, &saved.size));
	return saved;
}

static void check_furnished(struct link *link)
{
	struct tetrasec_mm *mm = link->mobile;

	link->ends[MOBILE].mm = mm;
	assert_true(link_has(link, MOBILE, TETRASEC_MM_DCK, 0, DCK));
	assert_true(link_has(link, MOBILE, TETRASEC_MM_CCK, 301, CK));
	assert_true(link_has(link, MOBILE, TETRASEC_MM_CCK, 302, NULL));
	assert_true(link_has(link, MOBILE, TETRASEC_MM_GCK, 5, NEXT_CK));
	assert_int_equal(
		tetrasec_mm_key_in_use(mm, TETRASEC_MM_GCK, 5, 4999)->version,
		1);
	assert_int_equal(
		tetrasec_mm_key_in_use(mm, TETRASEC_MM_GCK, 5, 5000)->version,
		2);
	assert_int_equal(tetrasec_mm_key_of_group(mm, TETRASEC_MM_GCK, 0, 100),
			 5);
	assert_int_equal(tetrasec_mm_cmg(mm, 0), 900);
	assert_true(tetrasec_mm_get(mm, TETRASEC_MM_TEI) == TEI);

	/* SCK 5 has been deleted, and its older versions are still refused. */
	link_do(link, tetrasec_mm_set_key(mm, link_key(link, "k", K)));
	link_provide(link, link_make(TETRASEC_MM_SCK, 4, 7, CK));
	link_expect(link, "N results sck4=4/8");
}

static void a_restored_end_is_the_same_and_can_be_saved_again(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	const struct tetrasec_key *kek = furnish(link), ck = test_key(CK);
	int round;

	for (round = 0; round < 2; round++) {
		struct saved saved = save(link, 0);

		assert_int_equal(!memmem(saved.bytes, saved.size, ck.bytes,
					 ck.size),
				 link->held);
		assert_ok(link->ctx, restore(link, kek, saved));
		free(saved.bytes);
	}
	check_furnished(link);
}

/* A tie in the middle of a range makes three of one, and so reaches the limit. */
static void an_end_with_the_most_groups_opens_again(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	struct tetrasec_mm_association *tie =
		SIZED(association, .type = TETRASEC_MM_GCK, .number = 1,
		      .flags = TETRASEC_MM_GROUP_RANGE, .nr_groups = 2,
		      .groups = { 0, 2 });
	struct saved saved;
	u32 i;

	assert_ok(link->ctx, tetrasec_mm_associate(link->mobile, tie, NULL));
	tie->flags = 0;
	tie->nr_groups = 1;
	tie->number = 2;
	for (i = 3; i < UINT16_MAX; i++) {
		tie->groups[0] = i;
		assert_ok(link->ctx,
			  tetrasec_mm_associate(link->mobile, tie, NULL));
	}
	tie->groups[0] = 1;
	assert_ok(link->ctx, tetrasec_mm_associate(link->mobile, tie, NULL));

	saved = save(link, 0);
	assert_ok(link->ctx, restore(link, NULL, saved));
	link->ends[MOBILE].mm = link->mobile;
	free(saved.bytes);
	assert_int_equal(tetrasec_mm_key_of_group(link->mobile, TETRASEC_MM_GCK,
						  0, UINT16_MAX - 1),
			 2);
	tie->groups[0] = UINT16_MAX;
	assert_error(link->ctx, tetrasec_mm_associate(link->mobile, tie, NULL),
		     -ENOSPC, "all the groups");
}

static void damaged_or_cut_state_is_refused_whole(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	const struct tetrasec_key *kek = furnish(link);
	struct saved saved = save(link, 0), cut = saved;
	struct tetrasec_dmo *dmo;
	size_t i;

	for (i = 0; i < saved.size; i++) {
		cut.size = i;
		assert_error(link->ctx, restore(link, kek, cut), -EBADMSG,
			     "cut short");
		saved.bytes[i] ^= 1 << i % 8;
		assert_int_equal(restore(link, kek, saved), -EBADMSG);
		saved.bytes[i] ^= 1 << i % 8;
	}
	assert_null(link->mobile);
	assert_error(link->ctx,
		     tetrasec_mm_restore(link->ctx, kek, "another", saved.bytes,
					 saved.size, &link->mobile),
		     -EBADMSG, "another label");
	assert_error(link->ctx,
		     tetrasec_dmo_restore(link->ctx, kek, LABEL, saved.bytes,
					  saved.size, &dmo),
		     -EBADMSG, "a station");
	if (link->held) {
		assert_error(link->ctx, restore(link, NULL, saved), -ENOKEY,
			     "give its kek");
		assert_error(link->ctx,
			     restore(link, make_kek(link, K2), saved), -EBADMSG,
			     "dck 0, version 0: ");
	}
	free(saved.bytes);
}

/* As the manual has it. */
static void reseal(struct saved saved)
{
	size_t size = saved.size - CHECKSUM_SIZE;
	u8 text[4096];

	strcpy(mempcpy(text, saved.bytes, size), LABEL);
	crypto_generichash(saved.bytes + size, CHECKSUM_SIZE, text,
			   size + strlen(LABEL), NULL, 0);
}

static void a_later_format_is_named_and_nonsense_leaves_no_key(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	const struct tetrasec_key *kek = furnish(link);
	struct saved saved = save(link, 0);

	saved.bytes[5] = 2;
	reseal(saved);
	assert_error(link->ctx, restore(link, kek, saved), -EPROTONOSUPPORT,
		     "format 2");
	saved.bytes[5] = 1;
	saved.size--;
	reseal(saved);
	assert_error(link->ctx, restore(link, kek, saved), -EBADMSG,
		     "no sense");
	free(saved.bytes);
}

static void a_key_is_saved_only_as_the_caller_allows(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	struct tetrasec_mm_key sck = link_make(TETRASEC_MM_SCK, 4, 8, CK);
	struct saved saved;

	/* It is bytes, or is held under no kek. */
	sck.key = *link_key(link, "sck", CK);
	link_do(link, tetrasec_mm_add_key(link->mobile, &sck));
	assert_error(link->ctx,
		     tetrasec_mm_save(link->mobile, LABEL, 0, &saved.bytes,
				      &saved.size),
		     -EKEYREJECTED, "sck 4, version 8: ");
	saved = save(link, TETRASEC_SAVE_NO_ADDED_KEYS);
	assert_ok(link->ctx, restore(link, NULL, saved));
	free(saved.bytes);
	link->ends[MOBILE].mm = link->mobile;
	link_do(link, tetrasec_mm_set_key(link->mobile, link->given));
	link_provide(link, link_make(TETRASEC_MM_SCK, 4, 7, CK));
	link_expect(link, "N results sck4=4/8");
}

/* Calls a group whose profile names SCK 3, and gives the number that is used. */
static u32 sckn_of_call(struct link *link, struct tetrasec_dmo *dmo)
{
	struct tetrasec_dmo_sync setup = {
		.sch_s = { 0xd0, 0x02, 0x40 },
		.sch_h = { 0x00, 0x20, 0x80, 0x00, 0x01, 0x00, 0x00, 0x19, 0x2f,
			   0x12, 0x4e, 0x50, 0xe0, 0x00, 0x04, 0x40 },
	};
	const struct tetrasec_dmo_link channel = { .cn = 3600 };
	struct tetrasec_dmo_call *call;
	struct tetrasec_dmo_slot slot;

	assert_ok(link->ctx, tetrasec_dmo_call_start(dmo, &channel, 0xbc4939,
						     0x800001, NULL, &call));
	assert_ok(link->ctx, tetrasec_dmo_call_send_sync(call, 0, &setup, 0));
	assert_ok(link->ctx, tetrasec_dmo_call_slot(call, 0, &slot));
	assert_int_equal(slot.security.security_class, TETRASEC_DM_2_B);
	tetrasec_dmo_call_free(call);
	tetrasec_dmo_free(dmo);
	return slot.security.sckn;
}

static struct saved save_station(struct link *link,
				 const struct tetrasec_key *kek)
{
	const struct tetrasec_dmo_profile profile = {
		.ksg = 1, .sckn = 2, .preferred = TETRASEC_DM_2_B
	};
	struct tetrasec *ctx = link->ctx;
	struct tetrasec_dmo *dmo;
	struct saved saved;

	assert_ok(ctx, tetrasec_dmo_new(ctx, &dmo));
	assert_ok(ctx, tetrasec_dmo_set_key(dmo, 0xbc4939, 12, 9,
					    enrol(link, kek, "sck", CK)));
	assert_ok(ctx, tetrasec_dmo_set_grouping(dmo, 0xbc4939, 2));
	assert_ok(ctx, tetrasec_dmo_activate(dmo, 0xbc4939, 2, 9));
	assert_ok(ctx,
		  tetrasec_dmo_set_profile(dmo, 0xbc4939, 0x800001, &profile));
	assert_ok(ctx,
		  tetrasec_dmo_save(dmo, LABEL,
				    link->held ? 0 : TETRASEC_SAVE_CLEAR_KEYS,
				    &saved.bytes, &saved.size));
	tetrasec_dmo_free(dmo);
	return saved;
}

static void a_station_keeps_its_keys_subsets_and_profiles(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	const struct tetrasec_key *kek = link->held ? make_kek(link, KEK) :
						      NULL;
	struct saved saved = save_station(link, kek);
	struct tetrasec_dmo *dmo;

	assert_ok(link->ctx,
		  tetrasec_dmo_restore(link->ctx, kek, LABEL, saved.bytes,
				       saved.size, &dmo));
	assert_int_equal(sckn_of_call(link, dmo), 12);
	free(saved.bytes);
}

/* clang-format off */
#include "tests/vectors/saved-state.inc"
/* clang-format on */

static void the_samples_of_format_1_open(void **state)
{
	struct link *link = link_open(*state, TETRASEC_MM_TAA1);
	const struct tetrasec_key *kek = link->held ? make_kek(link, KEK) :
						      NULL;
	struct tetrasec_dmo *dmo;
	u8 bytes[2048];
	struct saved saved = { bytes, test_unhex(bytes, sizeof(bytes),
						 ends[link->held]) };

	assert_ok(link->ctx, restore(link, kek, saved));
	check_furnished(link);
	saved.size = test_unhex(bytes, sizeof(bytes), stations[link->held]);
	assert_ok(link->ctx, tetrasec_dmo_restore(link->ctx, kek, LABEL, bytes,
						  saved.size, &dmo));
	assert_int_equal(sckn_of_call(link, dmo), 12);
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		LINK_TEST(a_restored_end_is_the_same_and_can_be_saved_again),
		LINK_TEST(an_end_with_the_most_groups_opens_again),
		LINK_TEST(damaged_or_cut_state_is_refused_whole),
		LINK_TEST(a_later_format_is_named_and_nonsense_leaves_no_key),
		LINK_TEST(a_key_is_saved_only_as_the_caller_allows),
		LINK_TEST(a_station_keeps_its_keys_subsets_and_profiles),
		LINK_TEST(the_samples_of_format_1_open),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
