// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Rijndael and HURDLE-II over AF_ALG, on every driver.
 *
 * Needs: AF_ALG
 */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "tests/guest/raw-table.h"

/* More than AF_ALG maps at once, and whole blocks of both sizes. */
#define BULK (224 * 400)

static const size_t block_sizes[] = { 28, 32 };

static size_t rijndael_drivers(const char *mode, size_t block_size,
			       char drivers[8][128])
{
	size_t n = drivers_of(
		format("%s(rijndael%zu)", mode, 8 * block_size).at, drivers, 8);

	assert_true(n > 0);
	return n;
}

static void check_block(const char *name, struct bytes key, struct bytes plain,
			struct bytes cipher)
{
	int op = must(alg_open("skcipher", name, key));

	expect(cipher_check(op, ALG_OP_ENCRYPT, NULL, plain, cipher), 0,
	       "%s, key %s", name, to_hex(key).at);
	expect(cipher_check(op, ALG_OP_DECRYPT, NULL, cipher, plain), 0,
	       "%s, key %s", name, to_hex(key).at);
	close(op);
}

static void check_rijndael(const char *key, const char *plain,
			   const char *cipher)
{
	char drivers[8][128];
	size_t n = rijndael_drivers("ecb", strlen(plain) / 2, drivers);

	while (n--)
		check_block(drivers[n], from_hex(key), from_hex(plain),
			    from_hex(cipher));
}

/* Two of Brian Gladman's vectors, and one of Midnight Blue's. */
static void known_answers_pass(void **state)
{
	check_rijndael(
		"2b7e151628aed2a6abf7158809cf4f3c762e7160f38b4da5",
		"3243f6a8885a308d313198a2e03707344a4093822299f31d0082efa9",
		"be4c597d8f7efe22a2f7e5b1938e2564d452a5bfe72399c7af1101e2");
	check_rijndael(
		"2b7e151628aed2a6abf7158809cf4f3c",
		"3243f6a8885a308d313198a2e03707344a4093822299f31d0082efa98ec4e6c8",
		"7d15479076b69a46ffb3b3beae97ad8313f622f67fedb487de9f06b9ed9c8f19");
	check_block("ecb(hurdle)", from_hex("abcdef12c001f00ddeadbeefcafebabe"),
		    from_hex("cafebabedeadbeef"), from_hex("4bf15508812e06f0"));
}

static void the_published_vectors_pass(void **state)
{
	FILE *file =
		open_vectors("TETRASEC_FULL_VECTORS", "rijndael-published.txt");
	char key[65], plain[65], cipher[65];
	struct text line;
	int count = 0;

	while (fgets(line.at, sizeof(line.at), file)) {
		if (sscanf(line.at, "%*s %*d %*d %64s %64s %64s", key, plain,
			   cipher) == 3) {
			check_rijndael(key, plain, cipher);
			count++;
		}
	}
	assert_int_equal(count, 22);
	fclose(file);

	file = open_vectors("TETRASEC_FULL_VECTORS", "taa1-tea-published.txt");
	for (count = 0; next_line(file, "HURDLE", &line); count++)
		check_block("ecb(hurdle)", values_of(&line, "key", 16),
			    values_of(&line, "pt", 16),
			    values_of(&line, "ct", 16));
	assert_true(count > 0);
	fclose(file);
}

/* A value takes two lines, and a vector ends in "decrypted" or "encrypted". */
static void the_nessie_vectors_pass(void **state)
{
	FILE *file = open_vectors("TETRASEC_FULL_VECTORS",
				  "rijndael-256-nessie.txt");
	struct bytes key = { 0 }, plain = { 0 }, cipher = { 0 };
	char line[256], name[16], high[33], low[33];
	int count = 0;

	while (fgets(line, sizeof(line), file)) {
		struct bytes value;

		if (sscanf(line, " %15[a-z]=%32s", name, high) != 2)
			continue;
		assert_int_equal(fscanf(file, "%32s", low), 1);
		value = join(from_hex(high), from_hex(low));
		if (!strcmp(name, "key")) {
			key = value;
		} else if (!strcmp(name, "plain")) {
			plain = value;
		} else if (!strcmp(name, "cipher")) {
			cipher = value;
		} else {
			check_block("ecb(rijndael256)", key, plain, cipher);
			count++;
		}
	}
	assert_int_equal(count, 1540);
	fclose(file);
}

static void count_up(struct bytes *counter)
{
	for (size_t i = counter->len; i-- && !++counter->at[i];)
		;
}

/* The key stream of counter mode, from the portable ECB. */
static void make_stream(uint8_t *stream, struct bytes key, struct bytes counter)
{
	int op = must(alg_open(
		"skcipher",
		format("ecb-rijndael%zu-generic", 8 * counter.len).at, key));

	for (size_t i = 0; i < BULK; i += counter.len, count_up(&counter))
		memcpy(stream + i, counter.at, counter.len);
	assert_int_equal(cipher_run(op, ALG_OP_ENCRYPT, NULL, stream, BULK),
			 BULK);
	close(op);
}

static void bulk_requests_agree_on_every_driver(void **state)
{
	static uint8_t stream[BULK], buffer[BULK + 1];
	uint8_t *data = buffer + 1;
	char drivers[8][128];

	for (size_t i = 0; i < COUNT(block_sizes); i++) {
		size_t size = block_sizes[i], n;
		struct bytes key = seeded(28, i), iv = { size, { 0 } };

		/* The whole counter wraps on the way. */
		memset(iv.at, 0xff, size - 1);
		make_stream(stream, key, iv);

		for (n = rijndael_drivers("ctr", size, drivers); n--;) {
			int op = must(alg_open("skcipher", drivers[n], key));

			memset(data, 0, BULK);
			assert_int_equal(cipher_run(op, ALG_OP_ENCRYPT, &iv,
						    data, BULK - 5),
					 BULK - 5);
			assert_memory_equal(data, stream, BULK - 5);
			close(op);
		}
		for (n = rijndael_drivers("ecb", size, drivers); n--;) {
			int op = must(alg_open("skcipher", drivers[n], key));
			struct bytes counter = iv;

			memcpy(data, stream, BULK);
			assert_int_equal(cipher_run(op, ALG_OP_DECRYPT, NULL,
						    data, BULK),
					 BULK);
			for (size_t at = 0; at < BULK;
			     at += size, count_up(&counter))
				assert_memory_equal(data + at, counter.at,
						    size);
			close(op);
		}
	}
}

static void the_counter_runs_on_across_partial_reads(void **state)
{
	static uint8_t stream[BULK];

	for (size_t i = 0; i < COUNT(block_sizes); i++) {
		struct bytes key = seeded(16, i),
			     iv = seeded(block_sizes[i], 7);
		int op = must(alg_open(
			"skcipher", format("ctr(rijndael%zu)", 8 * iv.len).at,
			key));
		uint8_t data[1000] = { 0 };

		make_stream(stream, key, iv);
		must(cipher_send(op, ALG_OP_DECRYPT, &iv, data, sizeof(data),
				 0));
		for (size_t done = 0; done < sizeof(data);)
			done += must(result(read(op, data + done,
						 sizeof(data) - done < 224 ?
							 sizeof(data) - done :
							 224)));
		assert_memory_equal(data, stream, sizeof(data));
		close(op);
	}
}

static void wrong_sizes_are_invalid(void **state)
{
	static const struct {
		const char *name;
		size_t block_size, max_key_size;
	} cases[] = {
		{ "ecb(rijndael256)", 32, 32 }, { "ecb(rijndael224)", 28, 32 },
		{ "ctr(rijndael256)", 1, 32 },	{ "ctr(rijndael224)", 1, 32 },
		{ "ecb(hurdle)", 8, 16 },
	};
	uint8_t data[65] = { 0 };

	for (size_t i = 0; i < COUNT(cases); i++) {
		int tfm = must(alg_bind("skcipher", cases[i].name)), op;

		for (size_t len = 0; len <= 64; len++) {
			bool fits = len >= 16 && len <= cases[i].max_key_size &&
				    len % 4 == 0;

			expect(alg_setkey(tfm, seeded(len, 1)),
			       fits ? 0 : -EINVAL, "%s, key of %zu bytes",
			       cases[i].name, len);
		}
		op = must(alg_accept(tfm, seeded(16, 1)));
		for (int len = 1; len <= (int)sizeof(data); len++) {
			bool whole = len % cases[i].block_size == 0;

			expect(cipher_run(op, ALG_OP_ENCRYPT, NULL, data, len),
			       whole ? len : -EINVAL, "%s, %d bytes",
			       cases[i].name, len);
		}
		close(op);
		close(tfm);
	}
}

static uint64_t blocks[BULK / 8];
static atomic_bool finished;

/* Returns non-NULL if it ran while the blocks were half encrypted. */
static void *watch(void *arg)
{
	while (!finished) {
		usleep(500);
		if (__atomic_load_n(&blocks[0], __ATOMIC_ACQUIRE) &&
		    !__atomic_load_n(&blocks[COUNT(blocks) - 1],
				     __ATOMIC_ACQUIRE))
			return blocks;
	}
	return NULL;
}

/* Debian's kernels do not preempt, and any user can send such a request. */
static void a_long_request_gives_up_the_cpu(void **state)
{
	int op = must(alg_open("skcipher", "ecb(hurdle)", seeded(16, 1)));
	pthread_t watcher;
	void *seen = NULL;
	cpu_set_t one;

	CPU_ZERO(&one);
	CPU_SET(0, &one);
	must(result(sched_setaffinity(0, sizeof(one), &one)));
	for (int tries = 0; tries < 5 && !seen; tries++) {
		memset(blocks, 0, sizeof(blocks));
		finished = false;
		assert_int_equal(pthread_create(&watcher, NULL, watch, NULL),
				 0);
		assert_int_equal(cipher_run(op, ALG_OP_ENCRYPT, NULL, blocks,
					    BULK),
				 BULK);
		finished = true;
		pthread_join(watcher, &seen);
	}
	assert_non_null(seen);
	close(op);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(known_answers_pass),
		cmocka_unit_test(the_published_vectors_pass),
		cmocka_unit_test(the_nessie_vectors_pass),
		cmocka_unit_test(bulk_requests_agree_on_every_driver),
		cmocka_unit_test(the_counter_runs_on_across_partial_reads),
		cmocka_unit_test(wrong_sizes_are_invalid),
		cmocka_unit_test(a_long_request_gives_up_the_cpu),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
