// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Every TA template over AF_ALG, with its key as bytes.
 *
 * Needs: AF_ALG
 */
#include "tests/guest/raw-table.h"

static void check_vectors(const struct algorithm *alg, const char *child)
{
	struct text name = format("%s(%s)", alg->name, child);
	int tfm = must(alg_bind("hash", name.at)), count = 0;
	FILE *file = open_vectors_of(alg);
	struct vector v;

	for (; next_vector(file, alg, &v); count++)
		expect(keyed_check(tfm, v.key, v.message, v.digest), v.err,
		       "%s: %s", name.at, v.line.at);
	assert_true(count >= 4);
	fclose(file);
	close(tfm);
}

static void every_vector_passes(void **state)
{
	for (size_t i = 0; i < COUNT(algorithms); i++)
		check_vectors(&algorithms[i], algorithms[i].cipher);
}

static void every_vector_passes_on_each_driver(void **state)
{
	char drivers[8][128];

	for (size_t i = 0; i < COUNT(algorithms); i++) {
		const struct algorithm *alg = &algorithms[i];
		size_t n = drivers_of(format("ecb(%s)", alg->cipher).at,
				      drivers, COUNT(drivers));

		assert_true(n > 0);
		while (n--)
			check_vectors(alg, drivers[n]);
	}
}

static void the_published_vectors_pass(void **state)
{
	static const struct {
		const char *line, *name, *key, *message, *digest;
	} cases[] = {
		{ "TA11", "ta11", "k", "rs", "ks" },
		{ "TA11", "ta41", "k", "rs", "ks" },
		{ "TA21", "ta21", "k", "rs", "ksp" },
		{ "TA12", "ta12", "ks", "rand", "res,dck" },
		{ "TA12", "ta22", "ks", "rand", "res,dck" },
		{ "TA12", "ta12p", "ks", "rand", "res" },
		{ "TA12", "ta22p", "ks", "rand", "res" },
		{ "TA31", "ta31", "dck", "cck,cck_id", "scck" },
		{ "TA31", "ta32", "dck", "scck,cck_id", "cck" },
		{ "TA51", "ta51", "kso", "sck,vn,sckn", "ssck" },
		{ "TA51", "ta52", "kso", "ssck,vn", "sck,sckn" },
		{ "TA61", "ta61", "key", "ssi", "esi" },
		{ "TA61", "ta61inv", "key", "esi", "ssi" },
		{ "TA71", "ta71", "gck", "cck", "mgck" },
		{ "TA81", "ta81", "kso", "gck,vn,gckn", "sgck" },
		{ "TA81", "ta82", "kso", "sgck,vn", "gck,gckn" },
		{ "TA91", "ta91", "kso", "gsko,vn", "sgsko" },
		{ "TA91", "ta92", "kso", "sgsko,vn", "gsko" },
	};
	struct text line;

	for (size_t i = 0; i < COUNT(cases); i++) {
		FILE *file = open_vectors("TETRASEC_FULL_VECTORS",
					  "taa1-tea-published.txt");
		int tfm = bind_template(algorithm(cases[i].name)), count = 0;

		for (; next_line(file, cases[i].line, &line); count++)
			expect(keyed_check(
				       tfm, values_of(&line, cases[i].key, 16),
				       values_of(&line, cases[i].message, 16),
				       values_of(&line, cases[i].digest, 16)),
			       0, "%s: %s", cases[i].name, line.at);
		assert_true(count > 0);
		fclose(file);
		close(tfm);
	}
}

static void a_key_of_the_wrong_size_is_invalid(void **state)
{
	for (size_t i = 0; i < COUNT(algorithms); i++) {
		struct vector v = first_vector(&algorithms[i]);
		int tfm = bind_template(&algorithms[i]);

		/* Four bytes are a serial. */
		for (size_t len = 0; len <= sizeof(v.key.at); len++)
			if (len != v.key.len && len != 4)
				expect(alg_setkey(tfm, seeded(len, 1)), -EINVAL,
				       "%s, %zu bytes", algorithms[i].name,
				       len);
		assert_int_equal(keyed_check(tfm, v.key, v.message, v.digest),
				 0);
		close(tfm);
	}
}

static void a_message_of_the_wrong_size_is_invalid(void **state)
{
	/* The last few would look right to a length of 8 or 16 bits. */
	static const size_t beyond[] = { 255, 256, 4096, 65536 };
	static uint8_t zeros[65536 + 64];
	struct bytes digest;

	for (size_t i = 0; i < COUNT(algorithms); i++) {
		struct vector v = first_vector(&algorithms[i]);
		int tfm = bind_template(&algorithms[i]);
		int op = must(alg_accept(tfm, v.key));

		for (size_t n = 0; n < 48 + COUNT(beyond); n++) {
			size_t len = n < 48 ? n :
					      v.message.len + beyond[n - 48];

			if (len == v.message.len)
				continue;
			assert_int_equal(send(op, zeros, len, MSG_MORE), len);
			expect(alg_read(op, &digest), -EINVAL, "%s, %zu bytes",
			       algorithms[i].name, len);
		}
		assert_int_equal(hash_check(op, v.message, v.digest), 0);
		close(op);
		close(tfm);
	}
}

static void a_key_number_above_31_is_invalid(void **state)
{
	static const char *const names[] = { "ta53", "ta51" };
	struct bytes digest;

	for (size_t i = 0; i < COUNT(names); i++) {
		struct vector v = first_vector(algorithm(names[i]));
		int tfm = bind_template(algorithm(names[i]));
		int op = must(alg_accept(tfm, v.key));

		for (int sckn = 255; sckn >= 0; sckn--) {
			v.message.at[v.message.len - 1] = sckn;
			expect(hash_run(op, v.message, &digest),
			       sckn > 31 ? -EINVAL : 0, "%s, %d", names[i],
			       sckn);
		}
		close(op);
		close(tfm);
	}
}

static void every_flipped_bit_of_a_seal_is_caught(void **state)
{
	const char *names = UNSEALS;
	struct text name;

	while (next_word(&names, &name)) {
		struct vector v = first_vector(algorithm(name.at));
		int tfm = bind_template(algorithm(name.at));
		int op = must(alg_accept(tfm, v.key));

		for (size_t bit = 0; bit < 8 * v.message.len; bit++) {
			/* TA94's tag leaves out the version: the key is wrong. */
			bool unchecked = !strcmp(name.at, "ta94") && bit >= 288;
			struct bytes flipped = v.message;

			flipped.at[bit / 8] ^= 1 << bit % 8;
			expect(hash_check(op, flipped, v.digest),
			       unchecked ? 1 : -EBADMSG, "%s, bit %zu", name.at,
			       bit);
		}
		assert_int_equal(hash_check(op, v.message, v.digest), 0);
		close(op);
		close(tfm);
	}
}

/* Linux 6.1 lets the caller read the digest's buffer after such an error. */
static void a_failed_send_leaves_nothing_to_read(void **state)
{
	const char *names = UNSEALS;
	struct bytes digest;
	struct text name;

	while (next_word(&names, &name)) {
		struct vector v = first_vector(algorithm(name.at));
		int tfm = bind_template(algorithm(name.at));
		int op = must(alg_accept(tfm, v.key));

		must(result(send(op, v.message.at, v.message.len, 0)));
		v.message.at[0] ^= 1;
		assert_int_equal(
			result(send(op, v.message.at, v.message.len, 0)),
			-EBADMSG);
		if (!alg_read(op, &digest))
			assert_true(same(digest, big_endian(v.digest.len, 0)));
		close(op);
		close(tfm);
	}
}

/* accept() on a busy socket exports its state and imports it into a new one. */
static void a_message_may_come_in_pieces_and_be_cloned(void **state)
{
	for (size_t i = 0; i < COUNT(algorithms); i++) {
		struct vector v = first_vector(&algorithms[i]);
		int tfm = bind_template(&algorithms[i]);
		int op = must(alg_accept(tfm, v.key)), clone;
		size_t half = v.message.len / 2;
		struct bytes rest =
			slice(v.message, half, v.message.len - half);

		for (size_t n = 0; n < half; n++)
			assert_int_equal(
				send(op, &v.message.at[n], 1, MSG_MORE), 1);
		clone = must(result(accept(op, NULL, 0)));
		assert_int_equal(hash_check(op, rest, v.digest), 0);
		assert_int_equal(hash_check(clone, rest, v.digest), 0);
		close(clone);
		close(op);
		close(tfm);
	}
}

static void nothing_runs_without_a_key(void **state)
{
	struct vector v = first_vector(algorithm("ta13"));
	int tfm = bind_template(algorithm("ta13"));
	int op = must(result(accept(tfm, NULL, 0)));

	assert_int_equal(hash_check(op, v.message, v.digest), -ENOKEY);
	assert_int_equal(alg_setkey(tfm, v.key), 0);
	assert_int_equal(alg_setkey(tfm, seeded(5, 1)), -EINVAL);
	assert_int_equal(hash_check(op, v.message, v.digest), -ENOKEY);

	/* The module has no lock around a key, and counts on this refusal. */
	assert_int_equal(alg_setkey(tfm, v.key), 0);
	assert_int_equal(hash_check(op, v.message, v.digest), 0);
	assert_int_equal(alg_setkey(tfm, v.key), -EBUSY);
	close(op);
	close(tfm);
}

static void ta61inv_undoes_ta61(void **state)
{
	int forward = bind_template(algorithm("ta61"));
	int backward = bind_template(algorithm("ta61inv"));

	for (unsigned int seed = 0; seed < 200; seed++) {
		struct bytes ck = seeded(10, seed), ssi = seeded(3, ~seed), esi;
		int op = must(alg_accept(forward, ck));

		assert_int_equal(hash_run(op, ssi, &esi), 0);
		assert_int_equal(keyed_check(backward, ck, esi, ssi), 0);
		close(op);
	}
	close(forward);
	close(backward);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_vector_passes),
		cmocka_unit_test(every_vector_passes_on_each_driver),
		cmocka_unit_test(the_published_vectors_pass),
		cmocka_unit_test(a_key_of_the_wrong_size_is_invalid),
		cmocka_unit_test(a_message_of_the_wrong_size_is_invalid),
		cmocka_unit_test(a_key_number_above_31_is_invalid),
		cmocka_unit_test(every_flipped_bit_of_a_seal_is_caught),
		cmocka_unit_test(a_failed_send_leaves_nothing_to_read),
		cmocka_unit_test(a_message_may_come_in_pieces_and_be_cloned),
		cmocka_unit_test(nothing_runs_without_a_key),
		cmocka_unit_test(ta61inv_undoes_ta61),
	};

	return cmocka_run_group_tests(tests, stop_modprobe, restore_modprobe);
}
