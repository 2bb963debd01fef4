// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The bytes and the policy of a derived key. */
#include "keyring.h"

#define SEED "00112233445566778899"
#define HALF "0123456789abcdefaabb"

static const struct policy everything = { ALL_ALGORITHMS, ALL_ROLES };

static void check_line(struct kunit *test, struct key *key, const char *want)
{
	const char *got = read_key(test, key);

	KUNIT_ASSERT_STREQ(test, got, want);
}

static void check_bytes(struct kunit *test, struct key *key, const u8 *bytes,
			unsigned int len)
{
	const char *got = strstr(read_key(test, key), " key=") ?: "";
	const char *want = new_text(test, " key=%*phN", len, bytes);

	KUNIT_ASSERT_STREQ(test, got, want);
}

static const void *each_that_derives(const void *prev, char *desc)
{
	const struct algorithm *alg = prev;

	do
		alg = each_algorithm(alg, desc);
	while (alg && !part_role(alg->digest));
	return alg;
}

static void every_vector_derives(struct kunit *test)
{
	const struct algorithm *alg = test->param_value;
	const struct vector *v = first_vector(test, alg->name);
	/* A response stands before the key, and is dropped. */
	unsigned int skip = str_has_prefix(alg->digest, "res") ? 4 : 0;
	unsigned int size = part_role(alg->digest)->size;

	for (; v; v = next_vector(v, alg->name)) {
		const struct example *e = new_example(test, alg, v);
		struct key *parent = import_key(test, part_role(alg->key)->name,
						e->key,
						policy_text(test, everything));
		const char *payload = derivation(test, alg, e, parent);

		if (is_manipulated(v))
			expect_key(test, -EBADMSG, payload);
		else if (listed("tb4", alg->name) &&
			 !memchr_inv(e->digest, 0, size))
			expect_key(test, -EINVAL, payload);
		else
			check_bytes(test, expect_key(test, 0, payload),
				    e->digest + skip, size);
	}
}

/* What the template gives, with the key as bytes. */
static u8 *run(struct kunit *test, const char *name, const u8 *key,
	       const u8 *message)
{
	const struct algorithm *alg = find_algorithm(name);
	struct crypto_shash *tfm = new_template(test, alg, NULL);
	u8 *digest = new_zeros(test, ROOM);

	set_hash_key(test, tfm, key, part_size(alg->key));
	KUNIT_ASSERT_EQ(test,
			crypto_shash_tfm_digest(
				tfm, message, part_size(alg->message), digest),
			0);
	return digest;
}

static void taa2_authenticates_from_a_held_k2(struct kunit *test)
{
	const u8 *k2 = new_random(test, 32), *rs = new_random(test, 10);
	const u8 *rand = new_random(test, 20),
		 *pair = run(test, "ta13", k2, rs);
	struct key *master = import_key(test, "k2", k2, "release=dckx");
	struct key *session =
		new_key(test, "ta13 parent=%d rs=%10phN", master->serial, rs);
	struct crypto_shash *tfm = new_hash(test, "ta15(rijndael256)");
	const u8 *want = run(test, "ta15", pair, rand);
	u8 res1[4];

	KUNIT_ASSERT_EQ(test, hold_hash_key(tfm, session->serial), 0);
	KUNIT_ASSERT_EQ(test, crypto_shash_tfm_digest(tfm, rand, 10, res1), 0);
	ASSERT_BYTES(test, res1, want, sizeof(res1), "RES1");
	check_bytes(test,
		    new_key(test, "ta14 parent=%d rand1=%10phN rand2=%10phN",
			    session->serial, rand, rand + 10),
		    run(test, "ta14", pair, rand), 24);

	check_line(test, master, "role=k2 allow= release=dckx");
	check_line(test, session, "role=ks-pair allow= release=dckx");
	tfm = new_hash(test, "ta13(rijndael256)");
	KUNIT_EXPECT_EQ(test, hold_hash_key(tfm, master->serial),
			-EKEYREJECTED);
}

static void taa1_authenticates_from_a_held_k(struct kunit *test)
{
	const u8 *k = new_random(test, 16), *rs = new_random(test, 10);
	const u8 *rand = new_random(test, 20);
	u8 *first = run(test, "ta12", run(test, "ta11", k, rs), rand);
	u8 *second = run(test, "ta22", run(test, "ta21", k, rs), rand + 10);
	struct key *master = import_key(test, "k", k, "release=dck");
	struct key *dck1, *dck2;
	unsigned int i;

	dck1 = new_key(test, "ta11 parent=%d rs=%10phN", master->serial, rs);
	dck1 = new_key(test, "ta12 parent=%d rand1=%10phN", dck1->serial, rand);
	dck2 = new_key(test, "ta21 parent=%d rs=%10phN", master->serial, rs);
	dck2 = new_key(test, "ta22 parent=%d rand2=%10phN", dck2->serial,
		       rand + 10);

	/* After a one-sided authentication the other half is zero. */
	check_bytes(test, new_key(test, "tb4 parent=%d", dck1->serial),
		    first + 4, 10);
	check_bytes(test, new_key(test, "tb4 parent=%d", dck2->serial),
		    second + 4, 10);

	for (i = 4; i < 14; i++)
		first[i] ^= second[i];
	check_bytes(test,
		    new_key(test, "tb4 parent=%d dck2=@%d", dck1->serial,
			    dck2->serial),
		    first + 4, 10);
	check_bytes(test,
		    new_key(test, "tb4 parent=%d dck1=@%d", dck2->serial,
			    dck1->serial),
		    first + 4, 10);
}

/* CVE-2022-24400 */
static void tb4_makes_no_zero_dck(struct kunit *test)
{
	int one = new_key(test, "dck1 " HALF)->serial;
	int two = new_key(test, "dck2 " HALF)->serial;
	int zero = new_key(test, "dck1 %020d", 0)->serial;

	expect_key(test, -EINVAL,
		   new_text(test, "tb4 parent=%d dck2=" HALF, one));
	expect_key(test, -EINVAL,
		   new_text(test, "tb4 parent=%d dck1=" HALF, two));
	expect_key(test, -EINVAL,
		   new_text(test, "tb4 parent=%d dck2=@%d", one, two));
	expect_key(test, -EINVAL, new_text(test, "tb4 parent=%d", zero));
	expect_key(test, -EKEYREJECTED,
		   new_text(test, "tb4 parent=%d dck2=@%d", one, one));
}

static void ta102_transforms_both_halves_of_a_pair(struct kunit *test)
{
	const u8 *pair = new_random(test, 32), *message = new_random(test, 27);
	u8 *want = run(test, "ta102", pair, message);
	struct key *home = import_key(test, "ks-pair", pair,
				      "allow=ta102 release=ks-pair");

	memcpy(want + 16, run(test, "ta102", pair + 16, message), 16);
	check_line(
		test,
		new_key(test, "ta102 parent=%d gckx0=%24phN mni=0x%3phN",
			home->serial, message, message + 24),
		new_text(test,
			 "role=ks-pair allow=ta102 release=ks-pair key=%32phN",
			 want));
}

#define PARENT "allow=ta42,ta54,tetra-tea2 release=dckx,sckx"

/* What a child of PARENT gets by asking for @asked; NULL for a refusal. */
static const struct request {
	const char *asked, *gets;
} requests[] = {
	{ "", PARENT },
	{ PARENT, PARENT },
	{ "allow=ta54", "allow=ta54 release=dckx,sckx" },
	{ "release=sckx", "allow=ta42,ta54,tetra-tea2 release=sckx" },
	{ "allow= release=", "allow= release=" },
	/* Authentication is always allowed, so naming it is not asking more. */
	{ "allow=ta13,ta54 release=", "allow=ta54 release=" },
	{ "allow=ta84" },
	{ "allow=ta42,ta54,ta53" },
	{ "allow=tetra-tea3" },
	{ "allow=tetra-tea1 release=ck,dck,cck,sck,mgck" },
	{ "release=ksox" },
	{ "release=k2" },
	{ "allow= release=dckx,sckx,gckx" },
};

static void describe_request(const struct request *request, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "'%s'", request->asked);
}

KUNIT_ARRAY_PARAM(request, requests, describe_request);

static void a_child_may_ask_for_less_but_not_more(struct kunit *test)
{
	const struct request *request = test->param_value;
	struct key *key = import_key(test, "k2", new_random(test, 32), PARENT);

	key = expect_key(test, request->gets ? 0 : -EKEYREJECTED,
			 new_text(test, "ta42 parent=%d rso=" SEED " %s",
				  key->serial, request->asked));
	if (key)
		check_line(test, key,
			   new_text(test, "role=ksox %s", request->gets));
}

static void what_a_parent_gave_up_stays_given_up(struct kunit *test)
{
	struct key *key = import_key(test, "k2", new_random(test, 32),
				     "allow=ta42,ta104 release=kso");

	key = new_key(test,
		      "ta42 parent=%d rso=" SEED " release=", key->serial);
	expect_key(test, -EKEYREJECTED,
		   new_text(test, "ta104 parent=%d release=kso", key->serial));
	check_line(test, new_key(test, "ta104 parent=%d", key->serial),
		   "role=kso allow=ta42,ta104 release=");
}

/* Anyone can import a key of their own, with any policy. */
static void an_imported_key_widens_nothing(struct kunit *test)
{
	static const char *const roles[] = { "gckx", "cckx" };
	static const char *const wider[] = { "release=mgckx", "allow=ta106" };
	const char *loose = policy_text(test, everything);
	const u8 *bytes = new_random(test, ROOM);
	unsigned int strict, i;
	struct key *keys[2];

	for (strict = 0; strict < 2; strict++) {
		const char *payload;

		for (i = 0; i < 2; i++)
			keys[i] =
				import_key(test, roles[i], bytes,
					   i == strict ? "allow=ta72" : loose);
		payload = new_text(test, "ta72 parent=%d cckx=@%d",
				   keys[0]->serial, keys[1]->serial);
		check_line(test, expect_key(test, 0, payload),
			   "role=mgckx allow=ta72 release=");
		for (i = 0; i < ARRAY_SIZE(wider); i++)
			expect_key(test, -EKEYREJECTED,
				   new_text(test, "%s %s", payload, wider[i]));
	}
}

/* TB4 needs no permission, and with a known half would show the other. */
static void a_known_half_does_not_release_the_other(struct kunit *test)
{
	int held = new_key(test, "dck1 " HALF " allow=tetra-tea2")->serial;
	int mine = new_key(test, "dck2 " SEED " allow=tetra-tea3 release=dck")
			   ->serial;

	check_line(test, new_key(test, "tb4 parent=%d dck2=@%d", held, mine),
		   "role=dck allow= release=");
	check_line(test, new_key(test, "tb4 parent=%d dck1=@%d", mine, held),
		   "role=dck allow= release=");
	check_line(test, new_key(test, "tb4 parent=%d dck2=" SEED, held),
		   "role=dck allow=tetra-tea2 release=");
}

static void a_narrower_policy_must_say_what_it_gives_away(struct kunit *test)
{
	struct key *key = import_key(test, "k2", new_random(test, 32),
				     "allow=ta42,ta84 release=sckx,gckx");

	expect_key(test, -EKEYREJECTED,
		   new_text(test, "ta42 parent=%d rso=" SEED " release=gckx",
			    key->serial));
	new_key(test, "ta42 parent=%d rso=" SEED " allow= release=gckx",
		key->serial);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_vector_derives, each_that_derives),
	KUNIT_CASE(taa2_authenticates_from_a_held_k2),
	KUNIT_CASE(taa1_authenticates_from_a_held_k),
	KUNIT_CASE(tb4_makes_no_zero_dck),
	KUNIT_CASE(ta102_transforms_both_halves_of_a_pair),
	KUNIT_CASE_PARAM(a_child_may_ask_for_less_but_not_more,
			 request_gen_params),
	KUNIT_CASE(what_a_parent_gave_up_stays_given_up),
	KUNIT_CASE(an_imported_key_widens_nothing),
	KUNIT_CASE(a_known_half_does_not_release_the_other),
	KUNIT_CASE(a_narrower_policy_must_say_what_it_gives_away),
	{}
};

TETRASEC_SUITE("derive", cases);
