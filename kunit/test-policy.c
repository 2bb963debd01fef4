// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every role against every algorithm and generator, as model.c predicts. */
#include "keyring.h"

/* A key, an algorithm, and the vector that gave the key its bytes. */
struct cell {
	struct kunit *test;
	const struct algorithm *alg;
	const struct example *e;
	struct crypto_shash *tfm;

	const struct field *role;
	struct policy policy;
	struct key *key;
};

/* Imports the cell's key. Returns false if its policy is rightly refused. */
static bool import(struct cell *c, const u8 *bytes)
{
	c->key = expect_key(
		c->test, may_import(c->role, c->policy) ? 0 : -EKEYREJECTED,
		new_text(c->test, "%s %*phN %s", c->role->name, c->role->size,
			 bytes, policy_text(c->test, c->policy)));
	return c->key;
}

static void check_use(struct cell *c)
{
	bool allowed = may_use(c->role, c->policy, c->alg);
	const struct example *e = c->e;
	u8 digest[ROOM];

	ASSERT_RESULT(c->test, hold_hash_key(c->tfm, c->key->serial),
		      allowed ? 0 : -EKEYREJECTED, "%s",
		      show_key(c->test, c->key));
	ASSERT_RESULT(c->test,
		      crypto_shash_tfm_digest(c->tfm, e->message,
					      e->message_size, digest),
		      allowed ? 0 : -ENOKEY, "%s", show_key(c->test, c->key));
	if (allowed)
		ASSERT_BYTES(c->test, digest, e->digest, e->digest_size, "%s",
			     show_key(c->test, c->key));
}

/* What reading the result of the cell's vector must give. */
static const char *derived_line(struct cell *c, const struct field *role)
{
	struct kunit *test = c->test;
	const char *list = c->alg->digest, *number = "", *hex = "";

	while (*list) {
		const struct field *field = next_field(&list);

		if (field->bits)
			number = new_text(test, " %s=%u", field->name,
					  vector_number(test, c->e->vector,
							field->name));
		else if (part_role(field->name))
			hex = new_text(test, "%s%s", hex,
				       vector_text(test, c->e->vector,
						   field->name));
	}
	/* The halves of a ks-pair that TA102 takes here are equal. */
	if (strlen(hex) < 2 * role->size)
		hex = new_text(test, "%s%s", hex, hex);
	if (!(c->policy.release & releases(role->name)))
		hex = "";
	return new_text(test, "role=%s %s%s%s%s", role->name,
			policy_text(test, c->policy), number,
			*hex ? " key=" : "", hex);
}

static void check_result(struct cell *c, const char *payload, bool allowed,
			 const struct field *role)
{
	struct key *key = try_key(c->test, payload);
	const char *got, *want;

	ASSERT_RESULT(c->test, PTR_ERR_OR_ZERO(key),
		      allowed ? 0 : -EKEYREJECTED, "%s, with %s", payload,
		      show_key(c->test, c->key));
	if (!allowed)
		return;
	got = read_key(c->test, key);
	want = derived_line(c, role);
	KUNIT_ASSERT_STREQ(c->test, got, want);
}

static void check_derive(struct cell *c)
{
	const char *payload = derivation(c->test, c->alg, c->e, c->key);
	const struct field *field = part_role(c->alg->key);
	const struct field *role = part_role(c->alg->digest);

	if (!role)
		expect_key(c->test, -EINVAL, payload);
	else
		check_result(c, payload,
			     may_derive(c->role, c->policy, c->alg, field),
			     c->role->size > field->size ? c->role : role);
}

static struct cell *new_cell(struct kunit *test, const struct algorithm *alg)
{
	struct cell *c = new_zeros(test, sizeof(*c));

	c->test = test;
	c->alg = alg;
	c->e = new_example(test, alg, NULL);
	return c;
}

/* Under nothing, everything, and policies that only just pass or fail. */
static void every_role_as_the_key(struct kunit *test)
{
	struct cell *c = new_cell(test, test->param_value);
	const struct field *yield = part_role(c->alg->digest);
	u64 itself = allows(c->alg->name);
	u64 shown = yield ? releases(yield->name) : 0;
	const struct policy policies[] = {
		{ 0, 0 },
		{ ALL_ALGORITHMS, ALL_ROLES },
		{ itself, shown },
		{ ALL_ALGORITHMS & ~itself, ALL_ROLES },
		{ itself, ALL_ROLES & ~shown },
	};
	unsigned int i;

	if (c->alg->cipher)
		c->tfm = new_template(test, c->alg, NULL);
	for (c->role = fields; c->role < fields + NR_ROLES; c->role++) {
		for (i = 0; i < ARRAY_SIZE(policies); i++) {
			c->policy = policies[i];
			if (!import(c, c->e->key))
				continue;
			if (c->tfm)
				check_use(c);
			check_derive(c);
		}
	}
}

static const void *each_with_two_keys(const void *prev, char *desc)
{
	const struct algorithm *alg = prev;

	do
		alg = each_algorithm(alg, desc);
	while (alg && !part_role(alg->message));
	return alg;
}

/* The second key is the message's first field. A seal must never take one. */
static void every_role_as_the_second_key(struct kunit *test)
{
	struct cell *c = new_cell(test, test->param_value);
	const struct field *field = part_role(c->alg->message);
	const struct field *yield = part_role(c->alg->digest);
	const struct policy all = { ALL_ALGORITHMS, ALL_ROLES };
	struct key *parent = import_key(test, part_role(c->alg->key)->name,
					c->e->key, policy_text(test, all));
	const char *plain = derivation(test, c->alg, c->e, parent);
	const char *value = strchr(strstr(plain, "parent="), ' ');
	unsigned int i;

	value = strchr(value, '=') + 1;
	for (i = 0; i < 2 * NR_ROLES; i++) {
		const char *payload;

		c->role = &fields[i / 2];
		c->policy.allow = i % 2 ? allows(c->alg->name) : 0;
		c->policy.release = ALL_ROLES;
		import(c, c->e->message);
		payload = new_text(test, "%.*s@%d%s", (int)(value - plain),
				   plain, c->key->serial,
				   strchrnul(value, ' '));
		if (!yield)
			expect_key(test, -EINVAL, payload);
		else
			check_result(c, payload,
				     may_derive(c->role, c->policy, c->alg,
						field),
				     yield);
	}
}

static void check_drive(struct cell *c, const char *generator,
			struct crypto_sync_skcipher *tfm, const u8 *bytes)
{
	bool allowed = may_drive(c->role, c->policy, generator);
	struct kunit *test = c->test;
	u8 *data, iv[2][ROOM] = {};

	ASSERT_RESULT(test, hold_cipher_key(tfm, c->key->serial),
		      allowed ? 0 : -EKEYREJECTED, "%s, with %s",
		      cipher_driver(tfm), show_key(test, c->key));
	data = new_zeros(test, 8);
	KUNIT_ASSERT_EQ(test, crypt(tfm, ENCRYPT, data, data, 8, iv[0]),
			allowed ? 0 : -ENOKEY);
	if (allowed) {
		set_cipher_key(test, tfm, bytes, GENERATOR_KEY_SIZE);
		KUNIT_ASSERT_EQ(test, crypt(tfm, DECRYPT, data, data, 8, iv[1]),
				0);
	}
	ASSERT_FILLED(test, data, 0, 8, "%s", cipher_driver(tfm));
}

static void every_role_against_every_generator(struct kunit *test)
{
	struct crypto_sync_skcipher *tfms[NR_GENERATORS * NR_MODES];
	struct cell c = { .test = test, .role = test->param_value };
	const u8 *bytes = new_random(test, ROOM);
	unsigned int named, i;

	for (i = 0; i < ARRAY_SIZE(tfms); i++)
		tfms[i] = new_generator(test, generators[i / NR_MODES],
					&modes[i % NR_MODES]);
	for (named = 0; named <= NR_GENERATORS; named++) {
		c.policy = (struct policy){ ALL_ALGORITHMS, ALL_ROLES };
		if (named < NR_GENERATORS)
			c.policy.allow |= allows(generators[named]);
		import(&c, bytes);
		for (i = 0; i < ARRAY_SIZE(tfms); i++)
			check_drive(&c, generators[i / NR_MODES], tfms[i],
				    bytes);
	}
}

static void no_raw_cipher_takes_a_held_key(struct kunit *test)
{
	static const char *const names[] = {
		"ecb(rijndael256)", "ecb(rijndael224)", "ctr(rijndael256)",
		"ctr(rijndael224)", "ecb(hurdle)",	"test-generator",
	};
	const struct policy all = { ALL_ALGORITHMS, ALL_ROLES };
	struct key *key = import_key(test, "k", new_random(test, ROOM),
				     policy_text(test, all));
	unsigned int i;

	KUNIT_ASSERT_TRUE(test, crypto_has_skcipher("test-generator", 0, 0));
	for (i = 0; i < ARRAY_SIZE(names); i++)
		ASSERT_RESULT(test,
			      hold_cipher_key(new_cipher(test, "%s", names[i]),
					      key->serial),
			      -EINVAL, "%s", names[i]);
}

/* Such a policy passes only if it releases every one of @also too. */
static const struct gives_away {
	const char *role, *allow, *release, *also;
} gives_away[] = {
	{ "k2", "ta42,ta84", "gckx", "sckx" },
	{ "gskox", "ta84", "gckx", "sckx" },
	{ "kso", "ta52", "sck", "gck,gsko" },
	{ "egsko", "ta82", "gck", "sck,gsko" },
	{ "k2", "ta42,ta104,ta92", "gsko", "sck,gck" },
	{ "k", "", "ks", "ks-prime,kso" },
	{ "k", "", "ks-prime", "ks,kso" },
	{ "k", "ta41", "kso", "ks,ks-prime" },
	{ "sck", "tetra-tea1", "", "ck,dck,cck,sck,mgck" },
	{ "k2", "tetra-tea1", "", "ck,dck,cck,sck,mgck" },

	/* Near misses, which give away nothing more. */
	{ "ksox", "ta84", "sckx", "" },
	{ "ksox", "ta83,ta54", "gckx", "" },
	{ "kso", "ta52,ta82,ta92", "", "" },
	{ "kso", "ta51,ta81,ta91", "sck", "" },
	{ "k2", "ta42,ta104", "kso", "" },
	{ "ks", "", "ks", "" },
	{ "sck", "tetra-tea2", "", "" },
	{ "sck", "tetra-tea3", "", "" },
};

static void describe_row(const struct gives_away *row, char *desc)
{
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s allow=%s release=%s",
		 row->role, row->allow, row->release);
}

KUNIT_ARRAY_PARAM(row, gives_away, describe_row);

static void a_policy_must_say_what_it_gives_away(struct kunit *test)
{
	const struct gives_away *row = test->param_value;
	const u8 *bytes = new_random(test, ROOM);
	u64 also = releases(row->also), said = 0;

	/* Walks the subsets of @also. */
	do {
		struct policy policy = { allows(row->allow),
					 releases(row->release) | said };

		expect_key(test, said == also ? 0 : -EKEYREJECTED,
			   new_text(test, "%s %*phN %s", row->role,
				    find_field(row->role)->size, bytes,
				    policy_text(test, policy)));
		said = (said - also) & also;
	} while (said);
}

static void a_policy_names_at_most_one_generator(struct kunit *test)
{
	unsigned int set;

	for (set = 0; set < BIT(NR_GENERATORS); set++) {
		struct policy policy = { (u64)set << NR_ALGORITHMS, ALL_ROLES };

		expect_key(test, hweight8(set) > 1 ? -EKEYREJECTED : 0,
			   new_text(test, "sck 00112233445566778899 %s",
				    policy_text(test, policy)));
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_role_as_the_key, each_algorithm),
	KUNIT_CASE_PARAM(every_role_as_the_second_key, each_with_two_keys),
	KUNIT_CASE_PARAM(every_role_against_every_generator, each_role),
	KUNIT_CASE(no_raw_cipher_takes_a_held_key),
	KUNIT_CASE_PARAM(a_policy_must_say_what_it_gives_away, row_gen_params),
	KUNIT_CASE(a_policy_names_at_most_one_generator),
	{}
};

TETRASEC_SUITE("policy", cases);
