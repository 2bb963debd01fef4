// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The key stream generators over AF_ALG: bare, and under tb5 and tb6.
 *
 * Needs: AF_ALG
 */
#include "tests/guest/raw-device.h"
#include "tests/guest/raw-table.h"

#define MAX_BYTES 1036

enum mode {
	BARE,
	TB5,
	TB6,
	NR_MODES
};

static const char *const generators[] = { "tea1", "tea2", "tea3" };
static const unsigned int iv_bits[] = { [BARE] = 29, [TB5] = 61, [TB6] = 65 };

static struct text name_of(const char *generator, enum mode mode)
{
	if (mode == BARE)
		return format("tetra-%s", generator);
	return format("tb%d(tetra-%s)", mode == TB5 ? 5 : 6, generator);
}

static __uint128_t number(struct bytes bytes)
{
	__uint128_t value = 0;

	for (size_t i = 0; i < bytes.len; i++)
		value = value << 8 | bytes.at[i];
	return value;
}

/* A key and an IV that give the same key stream in @mode, as @seed picks. */
static struct stream_vector in_mode(struct stream_vector v, enum mode mode,
				    unsigned int seed)
{
	__uint128_t bits = number(seeded(7, seed)), mask, iv = number(v.iv);
	__uint128_t cn = bits & 0xfff, cc = bits >> 12 & 0x3f,
		    la = bits >> 18 & 0x3fff;
	__uint128_t ssi = bits >> 32;

	if (mode == BARE)
		return v;
	if (mode == TB5) {
		mask = la << 66 | cn << 54 | cc << 48 | cn << 36 | cc << 30 |
		       cn << 18 | cc << 12 | cn;
		iv |= cn << 29 | cc << 41 | la << 47;
	} else {
		mask = cn << 68 | ssi << 44 | cn << 32 | ssi << 8 |
		       (ssi & 0xff);
		iv |= cn << 29 | ssi << 41;
	}
	v.key = big_endian(10, number(v.key) ^ mask);
	v.iv = big_endian(10, iv);
	return v;
}

static void check_modes(const char *generator, struct stream_vector bare)
{
	for (unsigned int seed = 0; seed < 4 * NR_MODES; seed++) {
		struct stream_vector v = in_mode(bare, seed % NR_MODES, seed);
		struct text name = name_of(generator, seed % NR_MODES);
		int op = must(alg_open("skcipher", name.at, v.key));

		expect(stream_check(op, v.iv, v.stream), 0, "%s, IV %s",
		       name.at, to_hex(v.iv).at);
		expect(cipher_check(op, ALG_OP_DECRYPT, &v.iv, v.stream,
				    big_endian(v.stream.len, 0)),
		       0, "%s, IV %s", name.at, to_hex(v.iv).at);
		close(op);
	}
}

static void tea1_exists_only_when_asked_for(void **state)
{
	reload("");
	for (enum mode mode = BARE; mode < NR_MODES; mode++)
		assert_int_equal(alg_bind("skcipher", name_of("tea1", mode).at),
				 -ENOENT);
	assert_int_equal(alg_bind("skcipher", "tetra-tea1-generic"), -ENOENT);
	assert_int_equal(alg_bind("skcipher", "tb5(tetra-tea1-generic)"),
			 -ENOENT);

	/* The tests that follow keep it. */
	reload("allow_tea1=1");
	close(must(alg_bind("skcipher", "tetra-tea1")));
}

static void every_vector_passes_in_every_mode(void **state)
{
	for (size_t i = 0; i < COUNT(generators); i++) {
		FILE *file = open_vectors("TETRASEC_VECTORS", "tea.txt");
		struct stream_vector v;
		int count = 0;

		for (; next_stream(file, generators[i], &v); count++)
			check_modes(generators[i], v);
		assert_int_equal(count, 4);
		fclose(file);
	}
}

static void the_published_vectors_pass(void **state)
{
	struct text line;

	for (size_t i = 0; i < COUNT(generators); i++) {
		FILE *file = open_vectors("TETRASEC_FULL_VECTORS",
					  "taa1-tea-published.txt");
		int count = 0;

		for (; next_line(file, format("TEA%zu", i + 1).at, &line);
		     count++)
			check_modes(generators[i],
				    (struct stream_vector){
					    values_of(&line, "key", 16),
					    values_of(&line, "iv", 16),
					    values_of(&line, "ks", 16),
				    });
		assert_true(count > 0);
		fclose(file);
	}
}

/* Runs @check on TEA2 and TEA3 in each mode, and then a good request. */
static void on_each_socket(void (*check)(int op, struct stream_vector v,
					 enum mode mode))
{
	for (size_t i = 1; i < COUNT(generators); i++) {
		for (enum mode mode = BARE; mode < NR_MODES; mode++) {
			struct stream_vector v =
				in_mode(first_stream(generators[i]), mode, i);
			int op = must(alg_open("skcipher",
					       name_of(generators[i], mode).at,
					       v.key));

			check(op, v, mode);
			assert_int_equal(stream_check(op, v.iv, v.stream), 0);
			close(op);
		}
	}
}

static void second_request(int op, struct stream_vector v, enum mode mode)
{
	uint8_t data[8] = { 0 }, zeros[8] = { 0 };

	assert_int_equal(stream_check(op, v.iv, v.stream), 0);
	assert_int_equal(cipher_run(op, ALG_OP_ENCRYPT, NULL, data, 8),
			 -EINVAL);
	assert_int_equal(write(op, data, 8), 8);
	assert_int_equal(result(read(op, data, 8)), -EINVAL);
	assert_memory_equal(data, zeros, 8);
}

static void a_second_request_needs_a_new_iv(void **state)
{
	on_each_socket(second_request);
}

static void partial_read(int op, struct stream_vector v, enum mode mode)
{
	for (size_t first = 1; first < v.stream.len; first++) {
		uint8_t data[64] = { 0 }, zeros[64] = { 0 };
		size_t rest = v.stream.len - first;

		must(cipher_send(op, ALG_OP_ENCRYPT, &v.iv, zeros, v.stream.len,
				 0));
		assert_int_equal(read(op, data, first), first);
		assert_memory_equal(data, v.stream.at, first);
		assert_int_equal(result(read(op, data + first, rest)), -EINVAL);
		assert_memory_equal(data + first, zeros, rest);
	}
}

static void a_partial_read_never_repeats_key_stream(void **state)
{
	on_each_socket(partial_read);
}

static void pieces(int op, struct stream_vector v, enum mode mode)
{
	struct bytes data = big_endian(v.stream.len, 0);
	struct iovec halves[] = { { data.at, 7 },
				  { data.at + 7, data.len - 7 } };
	struct msghdr msg = { .msg_iov = halves, .msg_iovlen = 2 };

	must(cipher_send(op, ALG_OP_ENCRYPT, &v.iv, data.at, 3, MSG_MORE));
	must(result(send(op, data.at, data.len - 3, 0)));
	assert_int_equal(recvmsg(op, &msg, 0), data.len);
	assert_true(same(data, v.stream));

	/* A read between the pieces ends the request. */
	must(cipher_send(op, ALG_OP_ENCRYPT, &v.iv, data.at, 3, MSG_MORE));
	assert_int_equal(read(op, data.at, 3), 3);
	must(result(send(op, data.at, 3, 0)));
	assert_int_equal(result(read(op, data.at, 3)), -EINVAL);
}

static void a_request_may_come_in_pieces(void **state)
{
	on_each_socket(pieces);
}

static void longest(int op, struct stream_vector v, enum mode mode)
{
	uint8_t data[MAX_BYTES + 1] = { 0 };

	assert_int_equal(cipher_run(op, ALG_OP_ENCRYPT, &v.iv, data,
				    MAX_BYTES + 1),
			 -EINVAL);
	assert_int_equal(cipher_run(op, ALG_OP_ENCRYPT, &v.iv, data, MAX_BYTES),
			 MAX_BYTES);
	assert_memory_equal(data, v.stream.at, v.stream.len);
}

static void a_request_ends_at_the_longest_slot(void **state)
{
	on_each_socket(longest);
}

static void iv_bit(int op, struct stream_vector v, enum mode mode)
{
	for (unsigned int bit = 0; bit < 8 * v.iv.len; bit++) {
		struct bytes iv = big_endian(
			v.iv.len, number(v.iv) ^ (__uint128_t)1 << bit);

		expect(stream_check(op, iv, v.stream),
		       bit < iv_bits[mode] ? 1 : -EINVAL, "mode %d, bit %u",
		       mode, bit);
	}
}

static void each_iv_bit_counts_or_must_be_zero(void **state)
{
	on_each_socket(iv_bit);
}

static void a_key_of_the_wrong_size_is_invalid(void **state)
{
	for (enum mode mode = BARE; mode < NR_MODES; mode++) {
		int tfm = must(alg_bind("skcipher", name_of("tea2", mode).at));

		for (size_t len = 0; len <= 64; len++)
			if (len != 4)
				expect(alg_setkey(tfm, seeded(len, 1)),
				       len == 10 ? 0 : -EINVAL, "%zu bytes",
				       len);
		close(tfm);
	}
}

static void a_held_key_drives_only_the_generator_that_it_names(void **state)
{
	for (unsigned int n = 0; n < 3 * 3 * NR_MODES; n++) {
		const char *allowed = generators[n % 3],
			   *used = generators[n / 3 % 3];
		struct stream_vector v = in_mode(first_stream(used), n / 9, n);
		struct text name = name_of(used, n / 9);
		int key = must(key_add("sck %s allow=tetra-%s release=%s",
				       to_hex(v.key).at, allowed,
				       n % 3 ? "" : "ck,dck,cck,sck,mgck"));
		int op = alg_open("skcipher", name.at, held(key));

		if (allowed != used) {
			expect(op, -EKEYREJECTED, "%s under %s", allowed,
			       name.at);
			continue;
		}
		expect(stream_check(must(op), v.iv, v.stream), 0, "%s",
		       name.at);
		close(op);
	}
}

static int run_tea5_step(int dev, struct bytes key, struct bytes iv, int mode,
			 uint8_t *kss)
{
	struct tetrasec_dev_step step = {
		.op = 53,
		.mode = mode,
		.from = { TETRASEC_FROM_BYTES },
		.which = { key.len },
		.message_size = iv.len,
		.output_size = 8,
	};
	struct bytes input = join(key, iv);
	struct tetrasec_dev_run run = {
		.steps = (uintptr_t)&step,
		.input = (uintptr_t)input.at,
		.output = (uintptr_t)kss,
		.nr_rows = 1,
		.nr_steps = 1,
		.step_size = sizeof(step),
		.input_size = input.len,
		.output_size = step.output_size,
	};

	return dev_call(dev, TETRASEC_IOC_RUN, &run);
}

static void the_device_runs_tea5_only_if_it_is_on_and_not_replaced(void **state)
{
	struct bytes key =
		from_hex("42d16ea59e69fd62584051f1f7d9aee8d362e112b63810e7");
	struct bytes iv = from_hex("0001c952903c03cdb352");
	struct bytes high_iv = from_hex("0002c952903c03cdb352");
	int dev = must(dev_open());
	uint8_t kss[8];

	assert_int_equal(run_tea5_step(dev, key, iv, BARE, kss), -EOPNOTSUPP);
	close(dev);
	reload("allow_tea5=1");
	dev = must(dev_open());
	assert_int_equal(run_tea5_step(dev, key, iv, TB6, kss), 0);
	assert_memory_equal(kss, from_hex("f02a1c6d2fda6fe3").at, sizeof(kss));
	assert_int_equal(run_tea5_step(dev, key, iv, TB5, kss), -EINVAL);
	assert_int_equal(run_tea5_step(dev, key, high_iv, TB6, kss), -EINVAL);
	assert_int_equal(run_tea5_step(dev, key, high_iv, BARE, kss), 0);

	assert_int_equal(system("modprobe tetrasec-stand-in name=tetra-tea5"),
			 0);
	assert_int_equal(run_tea5_step(dev, key, iv, BARE, kss), -EADDRINUSE);
	assert_int_equal(system("rmmod tetrasec-stand-in"), 0);
	assert_int_equal(run_tea5_step(dev, key, iv, BARE, kss), 0);
	close(dev);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(tea1_exists_only_when_asked_for),
		cmocka_unit_test(every_vector_passes_in_every_mode),
		cmocka_unit_test(the_published_vectors_pass),
		cmocka_unit_test(a_second_request_needs_a_new_iv),
		cmocka_unit_test(a_partial_read_never_repeats_key_stream),
		cmocka_unit_test(a_request_may_come_in_pieces),
		cmocka_unit_test(a_request_ends_at_the_longest_slot),
		cmocka_unit_test(each_iv_bit_counts_or_must_be_zero),
		cmocka_unit_test(a_key_of_the_wrong_size_is_invalid),
		cmocka_unit_test(
			a_held_key_drives_only_the_generator_that_it_names),
		cmocka_unit_test(
			the_device_runs_tea5_only_if_it_is_on_and_not_replaced),
	};

	return cmocka_run_group_tests(tests, stop_modprobe, restore_modprobe);
}
