// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Held keys from add_key(2) to AF_ALG: sessions, access, lifetime and quota.
 *
 * Needs: AF_ALG
 */
#include "tests/guest/raw-table.h"

/* Every permission for a possessor; for others, to view or to search too. */
#define OTHERS_VIEW 0x3f010001
#define OTHERS_SEARCH 0x3f010009

/* Newer than the headers of Linux 6.1. */
#define SET_KEY_BY_SERIAL 7

#define RAND "00112233445566778899"

/* Runs a template on a key as bytes, which the vectors have checked. */
static struct bytes run(const char *name, struct bytes key,
			struct bytes message)
{
	int tfm = bind_template(algorithm(name)),
	    op = must(alg_accept(tfm, key));
	struct bytes digest;

	assert_int_equal(hash_run(op, message, &digest), 0);
	close(op);
	close(tfm);
	return digest;
}

static int new_k2(const char *policy)
{
	return key_add("k2 %064d %s", 1, policy);
}

static int new_session(int k2)
{
	return key_add("ta13 parent=%d rs=" RAND, k2);
}

static int try_key(const char *name, int serial)
{
	int op = alg_open("hash", name, held(serial));

	return op < 0 ? op : close(op);
}

static void taa2_authenticates_from_a_held_k2(void **state)
{
	struct vector v = first_vector(algorithm("ta13"));
	struct bytes rand1 = seeded(10, 1), rand2 = seeded(10, 2);
	struct bytes dckx = run("ta14", v.digest, join(rand1, rand2));
	int k2 = must(key_add("k2 %s release=dckx", to_hex(v.key).at));
	int session =
		must(key_add("ta13 parent=%d rs=%s", k2, to_hex(v.message).at));
	int cipher = must(key_add("ta14 parent=%d rand1=%s rand2=%s", session,
				  to_hex(rand1).at, to_hex(rand2).at));

	assert_true(same(run("ta15", held(session), rand1),
			 run("ta15", v.digest, rand1)));
	assert_true(same(run("ta23", held(session), rand2),
			 run("ta23", v.digest, rand2)));
	assert_true(same(run("ta14", held(session), join(rand1, rand2)), dckx));
	assert_true(same(key_bytes(cipher), dckx));
	assert_int_equal(try_key("ta13(rijndael256)", k2), -EKEYREJECTED);
	assert_string_equal(key_read(k2).at, "role=k2 allow= release=dckx");
	assert_string_equal(key_read(session).at,
			    "role=ks-pair allow= release=dckx");
}

static void taa1_authenticates_from_a_held_k_to_a_held_dck(void **state)
{
	struct bytes k = seeded(16, 1), rs = seeded(10, 2),
		     rand1 = seeded(10, 3), rand2 = seeded(10, 4);
	struct bytes first = run("ta12", run("ta11", k, rs), rand1);
	struct bytes second = run("ta22", run("ta21", k, rs), rand2);
	struct bytes dck = slice(first, 4, 10), message = seeded(12, 5);
	int root = must(key_add("k %s allow=ta31", to_hex(k).at));
	int ks = must(key_add("ta11 parent=%d rs=%s", root, to_hex(rs).at));
	int prime = must(key_add("ta21 parent=%d rs=%s", root, to_hex(rs).at));
	int dck1 =
		must(key_add("ta12 parent=%d rand1=%s", ks, to_hex(rand1).at));
	int dck2 = must(
		key_add("ta22 parent=%d rand2=%s", prime, to_hex(rand2).at));
	int one_way = must(key_add("tb4 parent=%d", dck1));
	int mutual = must(key_add("tb4 parent=%d dck2=@%d", dck1, dck2));

	assert_true(same(run("ta12p", held(ks), rand1), slice(first, 0, 4)));
	assert_true(
		same(run("ta22p", held(prime), rand2), slice(second, 0, 4)));
	assert_int_equal(try_key("ta12(hurdle)", ks), -EKEYREJECTED);

	/* What DCK seals shows that it is right, and it stays held. */
	assert_true(same(run("ta31", held(one_way), message),
			 run("ta31", dck, message)));
	for (size_t i = 0; i < dck.len; i++)
		dck.at[i] ^= second.at[4 + i];
	assert_true(same(run("ta31", held(mutual), message),
			 run("ta31", dck, message)));
	assert_string_equal(key_read(mutual).at,
			    "role=dck allow=ta31 release=");
}

static void tb4_refuses_a_zero_dck_and_tb7_expands(void **state)
{
	int dck1 = must(key_add("dck1 " RAND));
	int gsko = must(key_add(
		"gsko 0102040810204080a0b0c0ff allow=tb7 release=egsko"));

	assert_int_equal(key_add("tb4 parent=%d dck2=" RAND, dck1), -EINVAL);
	assert_int_equal(key_add("tb4 parent=%d dck2=@%d", dck1,
				 key_add("dck2 " RAND)),
			 -EINVAL);
	assert_string_equal(
		to_hex(key_bytes(key_add("tb7 parent=%d", gsko))).at,
		"01020407081020384080a060b0c0ff8f");
}

static int count_session_keys(void)
{
	return must(key_call(KEYCTL_READ, KEY_SPEC_SESSION_KEYRING, 0, 0)) / 4;
}

static void a_manipulated_seal_adds_nothing(void **state)
{
	const char *names = UNSEALS;
	struct text name;

	while (next_word(&names, &name)) {
		const struct algorithm *alg = algorithm(name.at);
		struct vector v = first_vector(alg);
		int parent = must(key_add("%s %s allow=%s", alg->key,
					  to_hex(v.key).at, name.at));
		struct text words = words_of(&v.line, alg->message);
		char *digit = strchr(words.at, '=') + 1;
		int before = count_session_keys();

		*digit = *digit == '0' ? '1' : '0';
		expect(key_add("%s parent=%d%s", name.at, parent, words.at),
		       -EBADMSG, "%s", name.at);
		assert_int_equal(count_session_keys(), before);
	}
}

/* The same error from each place that takes a serial. */
static int refusal_of(int serial)
{
	int err = try_key("ta15(rijndael256)", serial);
	int gckx = key_add("gckx %048d allow=ta72", 1);

	if (alg_open("skcipher", "tetra-tea2", held(serial)) != err ||
	    new_session(serial) != err ||
	    key_add("ta72 parent=%d cckx=@%d", gckx, serial) != err)
		return -EDOM;
	return err;
}

static void a_serial_must_be_a_held_key(void **state)
{
	struct bytes bytes = seeded(32, 1);
	int keyring = must(key_call(KEYCTL_GET_KEYRING_ID,
				    KEY_SPEC_SESSION_KEYRING, 0, 0));
	int gone = must(new_k2(""));

	assert_int_equal(
		refusal_of(must(key_add_as("user", "u", bytes.at, 32))),
		-EKEYREJECTED);
	assert_int_equal(
		refusal_of(must(key_add_as("logon", "l:l", bytes.at, 32))),
		-EKEYREJECTED);
	assert_int_equal(refusal_of(keyring), -EKEYREJECTED);
	assert_int_equal(refusal_of(2), -ENOKEY);
	must(key_call(KEYCTL_INVALIDATE, gone, 0, 0));
	assert_int_equal(refusal_of(gone), -ENOKEY);
	for (int special = -9; special <= 0; special++)
		assert_int_equal(try_key("ta15(rijndael256)", special),
				 -ENOKEY);
}

static void other_algorithms_cannot_take_a_held_key(void **state)
{
	int tfm = must(alg_bind("hash", "hmac(sha256)")), k2 = must(new_k2(""));

	assert_int_equal(result(setsockopt(tfm, SOL_ALG, SET_KEY_BY_SERIAL, &k2,
					   sizeof(k2))),
			 -ENOPROTOOPT);
	close(tfm);
}

static int use_session(int serial)
{
	int cipher =
		key_add("ta14 parent=%d rand1=" RAND " rand2=" RAND, serial);

	return cipher < 0 ? cipher : try_key("ta15(rijndael256)", serial);
}

static void search_permission_is_needed_and_is_enough(void **state)
{
	int session = must(new_session(new_k2("")));

	must(key_call(KEYCTL_SETPERM, session, OTHERS_VIEW, 0));
	assert_int_equal(as_user(refusal_of, session), -EACCES);
	must(key_call(KEYCTL_SETPERM, session, OTHERS_SEARCH, 0));
	assert_int_equal(as_user(use_session, session), 0);

	/* Root needs it too. */
	must(key_call(KEYCTL_SETPERM, session, 0x37370000, 0));
	assert_int_equal(refusal_of(session), -EACCES);
}

/* K2 -> KSOX -> KSO -> SCK, with sockets on the second and the last. */
struct family {
	int k2, ksox, kso, sck, sealer, generator;
};

static struct family new_family(void)
{
	struct bytes kso = run("ta104",
			       run("ta42", big_endian(32, 1), from_hex(RAND)),
			       seeded(0, 0));
	struct bytes sealed =
		run("ta51", kso, join(seeded(10, 1), big_endian(3, 0)));
	struct family f;

	f.k2 = must(new_k2("allow=ta42,ta53,ta104,ta52,tetra-tea2"));
	f.ksox = must(key_add("ta42 parent=%d rso=" RAND, f.k2));
	f.kso = must(key_add("ta104 parent=%d", f.ksox));
	f.sck = must(key_add("ta52 parent=%d ssck=%s sck-vn=0", f.kso,
			     to_hex(sealed).at));
	f.sealer = must(alg_open("hash", "ta53(rijndael224)", held(f.ksox)));
	f.generator = must(alg_open("skcipher", "tetra-tea2", held(f.sck)));
	return f;
}

static int try_sealer(const struct family *f)
{
	struct bytes digest;

	return hash_run(f->sealer, big_endian(27, 0), &digest);
}

static int try_generator(const struct family *f)
{
	struct bytes iv = big_endian(4, 1), data = big_endian(8, 0);
	int ret = cipher_run(f->generator, ALG_OP_ENCRYPT, &iv, data.at,
			     data.len);

	return ret < 0 ? ret : 0;
}

static void close_family(const struct family *f)
{
	close(f->sealer);
	close(f->generator);
}

static void ending_an_imported_key_stops_its_descendants(void **state)
{
	static const struct {
		int command, argument, err;
	} cases[] = {
		{ KEYCTL_REVOKE, 0, -EKEYREVOKED },
		{ KEYCTL_INVALIDATE, 0, -ENOKEY },
		{ KEYCTL_SET_TIMEOUT, 1, -EKEYEXPIRED },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct family f = new_family();
		int err = cases[i].err;

		assert_int_equal(try_sealer(&f), 0);
		assert_int_equal(try_generator(&f), 0);
		must(key_call(cases[i].command, f.k2, cases[i].argument, 0));
		/* The clock of keys moves on only at a tick. */
		usleep(cases[i].argument * 1100000);

		assert_int_equal(try_sealer(&f), err);
		assert_int_equal(try_generator(&f), err);
		assert_int_equal(try_key("ta53(rijndael224)", f.ksox), err);
		assert_int_equal(key_add("ta104 parent=%d", f.ksox), err);
		assert_string_equal(key_read(f.sck).at, strerrorname_np(-err));
		assert_true(key_call(KEYCTL_SET_TIMEOUT, f.k2, 0, 0) < 0);
		close_family(&f);
	}
}

static void ending_a_derived_key_stops_it_alone(void **state)
{
	struct family f = new_family();

	must(key_call(KEYCTL_REVOKE, f.ksox, 0, 0));
	must(key_call(KEYCTL_INVALIDATE, f.kso, 0, 0));
	assert_int_equal(try_sealer(&f), -EKEYREVOKED);
	assert_int_equal(try_generator(&f), 0);
	must(key_call(KEYCTL_REVOKE, f.k2, 0, 0));
	assert_int_equal(try_generator(&f), -EKEYREVOKED);
	close_family(&f);
}

static void a_key_has_up_to_eight_imported_ancestors(void **state)
{
	int imported[8], key = must(key_add("ks-pair %064d allow=ta102", 1));

	for (size_t i = 0; i < COUNT(imported); i++)
		imported[i] = must(key_add("gckx0 %048zu allow=ta102", i));
	for (size_t i = 0; i < 7; i++)
		key = must(key_add("ta102 parent=%d gckx0=@%d mni=262/1", key,
				   imported[i]));
	assert_int_equal(key_add("ta102 parent=%d gckx0=@%d mni=0", key,
				 imported[7]),
			 -E2BIG);

	/* One that is there already takes no more room. */
	key = must(
		key_add("ta102 parent=%d gckx0=@%d mni=0", key, imported[1]));
	assert_int_equal(try_key("ta15(rijndael256)", key), 0);
	must(key_call(KEYCTL_REVOKE, imported[6], 0, 0));
	assert_int_equal(try_key("ta15(rijndael256)", key), -EKEYREVOKED);
}

static void a_key_is_never_updated_in_place(void **state)
{
	static const char closed[] = "sck " RAND,
			  open[] = "sck " RAND " release=sck";
	int first = must(key_add_as("tetra", "name", closed, strlen(closed)));

	/* With the write permission that it would take. */
	must(key_call(KEYCTL_SETPERM, first, 0x3f3f0000, 0));
	assert_int_equal(key_call(KEYCTL_UPDATE, first, (long)open,
				  strlen(open)),
			 -EOPNOTSUPP);
	assert_int_not_equal(
		must(key_add_as("tetra", "name", open, strlen(open))), first);
	assert_null(strstr(key_read(first).at, "key="));
}

static void a_short_buffer_gets_only_the_length(void **state)
{
	int key = must(key_add("sck " RAND " release=sck"));
	int len = strlen(key_read(key).at);
	char buffer[128] = "";

	for (int room = 0; room < len; room++) {
		assert_int_equal(key_call(KEYCTL_READ, key, (long)buffer, room),
				 len);
		assert_string_equal(buffer, "");
	}
}

/* Of a good payload, only the prefixes that end where @good has a bar pass. */
static void check_prefixes(const char *good)
{
	char payload[256];
	size_t len = 0;

	for (; *good; good++) {
		int key;

		if (*good == '|')
			continue;
		payload[len++] = *good;
		key = key_add_as("tetra", "prefix", payload, len);
		expect(key < 0 ? key : 0, good[1] == '|' ? 0 : -EINVAL, "%.*s",
		       (int)len, payload);
	}
}

static void malformed_payloads_of_every_length_are_invalid(void **state)
{
	static char payload[32768];
	int k2 = must(new_k2("")), before;

	check_prefixes("sck " RAND
		       "| |allow=|ta61|,tetra-tea2| |release=|sck|\n|");
	check_prefixes(format("ta13 parent=%d rs=" RAND "|", k2).at);

	before = count_session_keys();
	assert_int_equal(key_add_as("tetra", "bad", NULL, 0), -EINVAL);
	for (size_t len = 1; len < sizeof(payload);
	     len += len < 1100 ? 1 : len) {
		unsigned int seed = len;

		for (size_t i = 0; i < len; i++)
			payload[i] = rand_r(&seed) >> 8;
		expect(key_add_as("tetra", "bad", payload, len), -EINVAL,
		       "%zu random bytes", len);
		memset(payload, '0', len);
		payload[0] = 'k';
		payload[1] = '2';
		payload[2] = ' ';
		if (len != 3 + 64)
			expect(key_add_as("tetra", "bad", payload, len),
			       -EINVAL, "%zu digits", len - 3);
	}
	assert_int_equal(count_session_keys(), before);
}

/* Returns 0 if the quota ends the keys, and invalidating one makes room. */
static int fill_quota(int limit)
{
	int k2 = new_k2(""), key, last = 0, count = 0;

	for (; (key = new_session(k2)) > 0 && count < limit; count++)
		last = key;
	if (key != -EDQUOT || count < limit - 20)
		return -ERANGE;
	key_call(KEYCTL_INVALIDATE, last, 0, 0);
	for (int tries = 0; (key = new_session(k2)) == -EDQUOT && tries < 500;
	     tries++)
		usleep(20000);
	return key < 0 ? key : 0;
}

static void keys_count_against_the_quota(void **state)
{
	assert_int_equal(as_user(fill_quota, 200), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(taa2_authenticates_from_a_held_k2),
		cmocka_unit_test(
			taa1_authenticates_from_a_held_k_to_a_held_dck),
		cmocka_unit_test(tb4_refuses_a_zero_dck_and_tb7_expands),
		cmocka_unit_test(a_manipulated_seal_adds_nothing),
		cmocka_unit_test(a_serial_must_be_a_held_key),
		cmocka_unit_test(other_algorithms_cannot_take_a_held_key),
		cmocka_unit_test(search_permission_is_needed_and_is_enough),
		cmocka_unit_test(ending_an_imported_key_stops_its_descendants),
		cmocka_unit_test(ending_a_derived_key_stops_it_alone),
		cmocka_unit_test(a_key_has_up_to_eight_imported_ancestors),
		cmocka_unit_test(a_key_is_never_updated_in_place),
		cmocka_unit_test(a_short_buffer_gets_only_the_length),
		cmocka_unit_test(
			malformed_payloads_of_every_length_are_invalid),
		cmocka_unit_test(keys_count_against_the_quota),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
