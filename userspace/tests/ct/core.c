// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Runs kmod/core under valgrind with the secrets marked undefined, so that a
 * branch or an address that depends on one counts as an error. A result must
 * come out undefined too: otherwise the secret never reached the code under
 * test, or was declassified on the way.
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <valgrind/memcheck.h>

#include "core/held/check.h"
#include "core/held/run.h"
#include "core/alg/ksg.h"
#include "core/cipher/hurdle/hurdle.h"

/* Past two batches of the widest implementation, with every kind of tail. */
#define MAX_BLOCKS 67

struct inputs {
	u8 key[TETRA_MAX_KEY_SIZE];
	u8 message[TETRA_MAX_MESSAGE_SIZE];
};

static const char *build;
static unsigned int tests, failures, errors_seen;

static unsigned int new_errors(void)
{
	unsigned int before = errors_seen;

	errors_seen = VALGRIND_COUNT_ERRORS;
	return errors_seen - before;
}

static void report(bool good, const char *format, ...)
{
	va_list args;

	if (new_errors())
		good = false;
	failures += !good;
	printf("%sok %u - %s: ", good ? "" : "not ", ++tests, build);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

static void fill(u8 *bytes, size_t len)
{
	while (len--)
		bytes[len] = (u8)random();
}

static void make_secret(u8 *bytes, size_t len)
{
	fill(bytes, len);
	VALGRIND_MAKE_MEM_UNDEFINED(bytes, len);
}

static bool is_secret(const void *bytes, size_t len)
{
	while (len--) {
		u8 undefined = 0;

		(void)VALGRIND_GET_VBITS((const u8 *)bytes + len, &undefined,
					 1);
		if (!undefined)
			return false;
	}
	return true;
}

static void check_planted_leaks(void)
{
	static volatile u8 table[256], sink;
	u8 secret;

	make_secret(&secret, 1);
	sink = table[secret];
	report(new_errors(), "a planted table look-up is caught");
	if (secret & 1)
		sink = table[0];
	report(new_errors(), "a planted branch is caught");
	report(!is_secret((const u8 *)&sink, 1), "a lost secret is noticed");
}

static void check_rijndael(const struct tetra_impl *impl,
			   unsigned int block_size, size_t key_len)
{
	static u8 data[MAX_BLOCKS * RIJNDAEL256_BLOCK_SIZE];
	static struct tetra_rijndael ctx;
	u8 key[RIJNDAEL_MAX_KEY_SIZE], counter[RIJNDAEL256_BLOCK_SIZE];
	size_t blocks;
	bool good;

	make_secret(key, key_len);
	good = !tetra_rijndael_setkey(&ctx, impl, block_size, key, key_len);
	for (blocks = 1; blocks <= MAX_BLOCKS; blocks += 1 + blocks / 18 * 6) {
		size_t len = blocks * block_size;

		make_secret(data, len);
		tetra_rijndael_encrypt(&ctx, data, data, blocks);
		tetra_rijndael_decrypt(&ctx, data, data, blocks);
		/* The counter is an IV, which is public. */
		fill(counter, block_size);
		tetra_rijndael_ctr(&ctx, data, data, len - blocks % 2, counter);
		good &= is_secret(data, len);
	}
	report(good, "rijndael%u %s, %zu-byte key: setkey, ECB and CTR",
	       8 * block_size, impl->name, key_len);
}

static void check_hurdle(void)
{
	u8 key[HURDLE_KEY_SIZE], block[HURDLE_BLOCK_SIZE];
	struct tetra_hurdle ctx;

	make_secret(key, sizeof(key));
	make_secret(block, sizeof(block));
	tetra_hurdle_setkey(&ctx, key);
	tetra_hurdle_encrypt(&ctx, block, block);
	tetra_hurdle_decrypt(&ctx, block, block);
	report(is_secret(block, sizeof(block)), "hurdle");
}

static void check_generator(enum tetra_tea_variant variant)
{
	static const char *const modes[] = { "bare", "under tb5", "under tb6" };
	const char *name = tetra_ksgs[variant - TETRA_TEA1].name;
	static const u8 zeros[2 * TEA_EXPANDED_BYTES];
	u8 key[TEA_KEY_SIZE], kss[sizeof(zeros)];
	struct tetra_tea_key expanded;
	struct tetra_tea stream;
	enum tetra_mode mode;

	make_secret(key, sizeof(key));
	tetra_tea_setkey(&expanded, variant, key);
	tetra_tea_start(&stream, &expanded, 1);
	tetra_tea_xor(&stream, kss, zeros, sizeof(kss));
	report(is_secret(kss, sizeof(kss)), "%s, key expanded", name);

	for (mode = 0; mode < ARRAY_SIZE(modes); mode++) {
		u8 iv[TETRA_MODE_IV_SIZE] = { 0, 0, 1, 2, 3, 4, 5, 6, 7, 8 };
		int err =
			tetra_generator_start(&stream, variant, mode, key, iv);

		tetra_tea_xor(&stream, kss, zeros, sizeof(kss));
		report(!err && is_secret(kss, sizeof(kss)), "%s, %s", name,
		       modes[mode]);
	}
}

static void check_tea5(const struct tetra_impl *impl)
{
	static const u8 zeros[5 * RIJNDAEL256_BLOCK_SIZE + 1];
	u8 key[TEA5_KEY_SIZE], iv[TEA5_IV_SIZE], kss[sizeof(zeros)];
	struct tetra_tea5 stream;

	make_secret(key, sizeof(key));
	fill(iv, sizeof(iv));
	tetra_tea5_start(&stream, impl, key, iv);
	tetra_tea5_xor(&stream, kss, zeros, sizeof(kss));
	report(is_secret(kss, sizeof(kss)), "tetra-tea5 %s", impl->name);
}

/* All is secret but the numbers whose range is checked, which are zero. */
static void make_inputs(struct inputs *in, const struct tetra_alg *alg)
{
	const u8 *id;

	make_secret((u8 *)in, sizeof(*in));
	tetra_for_each_field(id, &alg->message)
		if (tetra_fields[*id].bits % 8)
			memset(in->message +
				       tetra_part_offset(&alg->message, *id),
			       0, tetra_fields[*id].size);
}

/* Like make_inputs(), but an unsealing algorithm gets a good seal. */
static void make_good_inputs(struct inputs *in, const struct tetra_alg *alg,
			     const struct tetra_impl *impl)
{
	const struct tetra_alg *seal = tetra_algs;
	u8 version = alg->message.fields[1];
	struct inputs plain;

	make_inputs(in, alg);
	if (!(alg->flags & TETRA_UNSEAL))
		return;
	while (seal->digest.fields[0] != alg->message.fields[0])
		seal++;
	make_inputs(&plain, seal);
	if (tetra_alg_run(seal, impl, in->key, plain.message, in->message))
		abort();
	memcpy(in->message + seal->digest.size,
	       plain.message + tetra_part_offset(&seal->message, version),
	       tetra_fields[version].size);
}

static void check_alg(const struct tetra_alg *alg,
		      const struct tetra_impl *impl)
{
	u8 digest[TETRA_MAX_DIGEST_SIZE] = { 0 };
	struct inputs in;
	int err;

	make_good_inputs(&in, alg, impl);
	err = tetra_alg_run(alg, impl, in.key, in.message, digest);
	report(!err && is_secret(digest,
				 tetra_fields[*alg->digest.fields].size),
	       "%s %s", alg->name, impl->name);
	if (!(alg->flags & TETRA_UNSEAL))
		return;

	in.message[0] ^= 1;
	err = tetra_alg_run(alg, impl, in.key, in.message, digest);
	report(err == -EBADMSG, "%s %s, tampered seal", alg->name, impl->name);
}

static void check_alg_in_lanes(const struct tetra_alg *alg)
{
	static struct tetra_hurdle_rows rows;
	u8 digest[TETRA_MAX_DIGEST_SIZE];
	unsigned int i, count = 3;
	struct inputs in;
	bool good = true;

	for (i = 0; i < count; i++) {
		make_good_inputs(&in, alg, NULL);
		good &= !tetra_alg_load_lane(alg, &rows, i, in.key, in.message);
	}
	tetra_alg_run_lanes(alg, &rows, count);
	for (i = 0; i < count; i++)
		good &= !tetra_alg_take_lane(alg, &rows, i, digest) &&
			is_secret(digest,
				  tetra_fields[*alg->digest.fields].size);
	report(good, "%s in the lanes of %s", alg->name, tetra_lanes->name);
}

static void check_tea_in_lanes(enum tetra_tea_variant variant)
{
	static u8 kss[TETRA_MAX_LANES][TETRA_LANE_SIZE + 1];
	static struct tetra_tea_rows rows;
	unsigned int i, count = tetra_lanes->width;

	memset(kss, 0, sizeof(kss));
	for (i = 0; i < count; i++) {
		make_secret(rows.row[i].eck, TEA_KEY_SIZE);
		rows.row[i].kss = kss[i];
	}
	tetra_tea_run_rows(variant, &rows, count, sizeof(*kss));
	report(is_secret(kss, count * sizeof(*kss)), "TEA%d in the lanes of %s",
	       variant, tetra_lanes->name);
}

static void check_lanes(const struct tetra_lanes *lanes)
{
	enum tetra_tea_variant variant;
	const struct tetra_alg *alg;

	if (!lanes->supported()) {
		printf("ok %u - %s: %s # SKIP valgrind or this CPU lacks it\n",
		       ++tests, build, lanes->name);
		return;
	}
	tetra_lanes = lanes;
	tetra_for_each_alg(alg)
		if (alg->cipher == TETRA_HURDLE)
			check_alg_in_lanes(alg);
	for (variant = TETRA_TEA1; variant <= TETRA_TEA3; variant++)
		check_tea_in_lanes(variant);
	tetra_lanes = NULL;
}

static void check_derive(const struct tetra_alg *alg, u8 role)
{
	const struct tetra_impl *impl = &tetra_impl_generic;
	struct tetra_held parent = { .role = role }, second, child = { 0 };
	u8 digest[TETRA_MAX_DIGEST_SIZE];
	struct tetra_refusal why;
	struct tetra_op op;
	struct inputs in;
	int err;

	make_good_inputs(&in, alg, impl);
	tetra_op_for_digest(&op, alg, in.message, digest);
	op.keep = TETRASEC_KEEP_TRANSIENT;
	memcpy(parent.bytes, in.key, sizeof(parent.bytes));
	parent.policy.allow = BIT_ULL(alg->number);
	op.keys[0] = (struct tetra_operand){
		.from = TETRASEC_FROM_HELD,
		.size = tetra_fields[role].size,
		.bytes = parent.bytes,
		.held = &parent,
	};
	second = parent;
	second.role = alg->message.role;
	make_secret(second.bytes, sizeof(second.bytes));
	if (second.role) {
		op.keys[1].bytes = second.bytes;
		op.keys[1].held = &second;
	}

	err = tetra_op_check(&op, &child, &why);
	if (!err)
		err = tetra_op_run(&op, NULL, impl, &child);
	report(!err && is_secret(child.bytes, tetra_fields[child.role].size),
	       "deriving by %s from a held %s", alg->name,
	       tetra_fields[role].name);
}

static void check_hex(void)
{
	u8 key[TETRA_MAX_KEY_SIZE], copy[sizeof(key)] = { 0 };
	char hex[2 * sizeof(key)];
	struct tetra_text text = { hex, sizeof(hex) };
	int err;

	make_secret(key, sizeof(key));
	tetra_to_hex(hex, key, sizeof(key));
	report(is_secret(hex, sizeof(hex)), "bytes to hex");

	/* The caller may know whether it was all hex. */
	err = tetra_from_hex(copy, sizeof(copy), text);
	VALGRIND_MAKE_MEM_DEFINED(&err, sizeof(err));
	report(!err && is_secret(copy, sizeof(copy)), "hex to bytes");
}

static void check_impl(const struct tetra_impl *impl)
{
	const struct tetra_alg *alg;
	size_t key_len;

	if (!impl->supported()) {
		printf("ok %u - %s: %s # SKIP valgrind or this CPU lacks it\n",
		       ++tests, build, impl->name);
		return;
	}
	for (key_len = RIJNDAEL_MIN_KEY_SIZE; key_len <= RIJNDAEL_MAX_KEY_SIZE;
	     key_len += 4) {
		check_rijndael(impl, RIJNDAEL224_BLOCK_SIZE, key_len);
		check_rijndael(impl, RIJNDAEL256_BLOCK_SIZE, key_len);
	}
	check_tea5(impl);
	tetra_for_each_alg(alg)
		if (impl == &tetra_impl_generic ||
		    alg->cipher == TETRA_RIJNDAEL224 ||
		    alg->cipher == TETRA_RIJNDAEL256)
			check_alg(alg, impl);
}

int main(int argc, char **argv)
{
	const struct tetra_lanes *const *lanes;
	const struct tetra_impl *const *impl;
	enum tetra_tea_variant variant;
	const struct tetra_alg *alg;

	if (argc != 2 || !RUNNING_ON_VALGRIND) {
		fprintf(stderr, "usage: valgrind %s NAME-OF-BUILD\n", argv[0]);
		return 2;
	}
	build = argv[1];
	setlinebuf(stdout);

	check_planted_leaks();
	tetra_for_each_impl(impl)
		check_impl(*impl);
	tetra_for_each_lanes(lanes)
		check_lanes(*lanes);
	check_hurdle();
	for (variant = TETRA_TEA1; variant <= TETRA_TEA3; variant++)
		check_generator(variant);
	check_hex();
	tetra_for_each_alg(alg) {
		if (tetra_is_role(alg->digest.role))
			check_derive(alg, alg->key.role);
		if (alg->pair)
			check_derive(alg, TETRA_KS_PAIR);
	}
	printf("1..%u\n", tests);
	return !!failures;
}
