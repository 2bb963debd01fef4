// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the device makes of wrong lengths, reserved bits and bad addresses. */
#include <stddef.h>
#include <sys/mman.h>

#include "tests/guest/raw-device.h"

#define RUN(member) offsetof(struct chain, run.member)
#define STEP(n, member) offsetof(struct chain, steps[n].member)

static struct chain c;

/* Imports a transient key, and gives the bytes of what is derived from it. */
static void start_good_chain(void)
{
	chain_start(&c);
	chain_import(&c, TETRASEC_KEEP_TRANSIENT, NULL);
	chain_derive(&c, 0, TETRASEC_KEEP_BYTES, NULL);
}

static long transient_keys(void)
{
	struct tetrasec_dev_info info;

	must(dev_call(device, TETRASEC_IOC_INFO, &info));
	return (long)info.transient_keys;
}

static void expect_refusal(int wanted, const char *what, size_t n)
{
	static const uint8_t zeros[sizeof(c.out)];
	long before = transient_keys();

	c.run.done = 7;
	expect(chain_run(device, &c), wanted, "%s %zu", what, n);
	expect(c.run.done, 0, "rows after %s %zu", what, n);
	expect(transient_keys(), before, "keys after %s %zu", what, n);
	expect(memcmp(c.out, zeros, sizeof(zeros)), 0, "output of %s %zu", what,
	       n);
}

static void the_good_chain_runs(void **state)
{
	start_good_chain();
	must(chain_run(device, &c));
	assert_int_equal(c.run.done, 1);
	assert_true(id_at(c.out) & TETRASEC_ID_TRANSIENT);
	assert_true(is_pair(c.out + 8));
}

static void no_bit_of_a_size_or_an_unused_member_may_differ(void **state)
{
	static const struct {
		const char *name;
		size_t offset, size;
	} members[] = {
		{ "input_size", RUN(input_size), 2 },
		{ "output_size", RUN(output_size), 2 },
		{ "reserved", RUN(reserved), 3 },
		{ "key size", STEP(0, which[0]), 1 },
		{ "unused key", STEP(0, from[1]), 1 },
		{ "unused key size", STEP(0, which[1]), 1 },
		{ "step number", STEP(1, which[0]), 1 },
		{ "role", STEP(1, role), 1 },
		{ "mode", STEP(1, mode), 1 },
		{ "message_size", STEP(1, message_size), 2 },
		{ "step's output_size", STEP(1, output_size), 2 },
		{ "label_room", STEP(1, label_room), 1 },
		{ "name_room", STEP(1, name_room), 1 },
		{ "step's reserved", STEP(1, reserved), 1 },
		{ "keyring", STEP(0, keyring), 4 },
		{ "allow", STEP(1, allow), 8 },
		{ "release", STEP(1, release), 8 },
	};

	for (size_t i = 0; i < COUNT(members); i++) {
		for (size_t bit = 0; bit < 8 * members[i].size; bit++) {
			start_good_chain();
			((uint8_t *)&c)[members[i].offset + bit / 8] ^=
				1 << bit % 8;
			expect_refusal(-EINVAL, members[i].name, bit);
		}
	}
}

static void undefined_numbers_and_flags_are_refused(void **state)
{
	for (size_t n = 4; n < 256; n++) {
		start_good_chain();
		c.steps[1].keep = n;
		expect_refusal(-EINVAL, "keep", n);
		start_good_chain();
		c.steps[1].from[0] = n;
		expect_refusal(-EINVAL, "from", n);
		start_good_chain();
		c.steps[1].flags = n;
		expect_refusal(-EINVAL, "flags", n);
		start_good_chain();
		c.steps[1].op = n > TETRASEC_OP_UNWRAP ? n : 0;
		expect_refusal(-EINVAL, "op", n);
		assert_int_equal(c.run.failed_step, 1);
		start_good_chain();
		c.steps[0].role = n > TETRASEC_ROLE_KEK ? n : 0;
		expect_refusal(-EINVAL, "role", n);
		assert_int_equal(c.run.failed_step, 0);
	}
	start_good_chain();
	c.steps[0].release |= 1;
	expect_refusal(-EINVAL, "release bit", 0);
	start_good_chain();
	c.steps[0].flags |= TETRASEC_STEP_ALLOW;
	c.steps[0].allow = 1ULL << 63;
	expect_refusal(-EINVAL, "allow bit", 63);
}

/* Here the row's size agrees with the step, so only the algorithm can object. */
static void keys_and_messages_have_one_length(void **state)
{
	for (size_t size = 0; size < 256; size++) {
		start_good_chain();
		c.steps[0].which[0] = size;
		c.run.input_size += size - k2.key.len;
		if (size != k2.key.len)
			expect_refusal(-EINVAL, "key of", size);
		start_good_chain();
		c.steps[1].message_size = size;
		c.run.input_size += size - k2.message.len;
		if (size != k2.message.len)
			expect_refusal(-EINVAL, "message of", size);
	}
}

static void start_streams(size_t count, size_t size, size_t last_size)
{
	struct stream_vector v = first_stream("tea2");

	chain_start(&c);
	while (count--) {
		struct tetrasec_dev_step step = {
			.op = TETRASEC_OP_TEA2,
			.from = { TETRASEC_FROM_BYTES },
			.which = { v.key.len },
			.message_size = v.iv.len,
			.output_size = count ? size : last_size,
		};

		chain_put(&c, v.key.at, v.key.len);
		chain_put(&c, v.iv.at, v.iv.len);
		chain_step(&c, step, NULL);
	}
}

static void the_stated_limits_hold(void **state)
{
	struct bytes stream = first_stream("tea2").stream;

	start_streams(4, 1024, 1024);
	must(chain_run(device, &c));
	assert_memory_equal(c.out + 3072, stream.at, stream.len);
	assert_int_equal(c.out[TETRASEC_DEV_MAX_ROW_SIZE], 0);
	start_streams(4, 1024, 1025);
	expect_refusal(-EINVAL, "row of", c.run.output_size);

	start_streams(1, 0, 1036);
	must(chain_run(device, &c));
	start_streams(1, 0, 1037);
	expect_refusal(-EINVAL, "key stream of", 1037);

	start_streams(TETRASEC_DEV_MAX_STEPS, 1, 1);
	must(chain_run(device, &c));
	start_streams(TETRASEC_DEV_MAX_STEPS + 1, 1, 1);
	expect_refusal(-EINVAL, "steps", c.run.nr_steps);
	chain_start(&c);
	expect_refusal(-EINVAL, "steps", 0);

	start_good_chain();
	c.run.nr_rows = 0;
	expect_refusal(-EINVAL, "rows", 0);
	c.run.nr_rows = TETRASEC_DEV_MAX_ROWS + 1;
	expect_refusal(-EINVAL, "rows", c.run.nr_rows);
}

static void only_listed_implementations_run(void **state)
{
	struct tetrasec_dev_info info;

	must(dev_call(device, TETRASEC_IOC_INFO, &info));
	for (size_t n = 1; n < 256; n++) {
		start_good_chain();
		c.run.implementation = n;
		if (n > 8 || !info.implementations[n - 1][0]) {
			expect_refusal(-ENOENT, "implementation", n);
			continue;
		}
		must(chain_run(device, &c));
		assert_true(is_pair(c.out + 8));
	}
}

static void a_name_must_fit_and_be_printable(void **state)
{
	static const char *const names[] = { "", "a\nb", "a\x7f" };

	for (size_t i = 0; i < COUNT(names); i++) {
		chain_start(&c);
		chain_import(&c, TETRASEC_KEEP_KEYRING, names[i]);
		expect_refusal(-EINVAL, "name", i);
	}
	chain_start(&c);
	chain_import(&c, TETRASEC_KEEP_KEYRING, "fifteen letters");
	c.in[k2.key.len]++;
	expect_refusal(-EINVAL, "name of", NAME_ROOM + 1);
	c.in[k2.key.len]--;
	must(chain_run(device, &c));
	assert_int_equal(dev_find(device, 0, "fifteen letters"), id_at(c.out));
}

static void a_longer_step_passes_if_the_rest_is_zero(void **state)
{
	for (size_t size = 0; size <= 300; size++) {
		uint8_t steps[600] = { 0 };

		start_good_chain();
		memcpy(steps, c.steps, sizeof(*c.steps));
		memcpy(steps + size, c.steps + 1, sizeof(*c.steps));
		c.run.steps = (uintptr_t)steps;
		c.run.step_size = size;
		if (size < sizeof(*c.steps) || size > 256) {
			expect_refusal(-EINVAL, "step of", size);
			continue;
		}
		if (size > sizeof(*c.steps)) {
			steps[2 * size - 1] = 1;
			expect_refusal(-E2BIG, "step of", size);
			steps[2 * size - 1] = 0;
		}
		must(chain_run(device, &c));
		assert_true(is_pair(c.out + 8));
	}
}

union argument {
	struct tetrasec_dev_info info;
	struct tetrasec_dev_run run;
	struct tetrasec_dev_find find;
	struct tetrasec_dev_list list;
	struct tetrasec_dev_facts facts;
	struct tetrasec_dev_end end;
	struct tetrasec_dev_cipher cipher;
	uint8_t bytes[512];
};

#define FIRST_INFO_SIZE 232

static const unsigned long calls[] = { TETRASEC_IOC_INFO,  TETRASEC_IOC_RUN,
				       TETRASEC_IOC_FIND,  TETRASEC_IOC_LIST,
				       TETRASEC_IOC_END,   TETRASEC_IOC_FACTS,
				       TETRASEC_IOC_CIPHER };

/* Fills in an argument with which @cmd succeeds, once. */
static void make_good(union argument *arg, unsigned long cmd)
{
	memset(arg, 0, sizeof(*arg));
	if (cmd == TETRASEC_IOC_RUN) {
		start_good_chain();
		arg->run = c.run;
	} else if (cmd == TETRASEC_IOC_FIND) {
		strcpy(arg->find.name, "known");
	} else if (cmd == TETRASEC_IOC_FACTS) {
		arg->facts.id = new_key(device, 0, NULL);
	} else if (cmd == TETRASEC_IOC_END) {
		arg->end.id = new_key(device, 0, NULL);
		arg->end.how = TETRASEC_END_DROP;
	} else if (cmd == TETRASEC_IOC_CIPHER) {
		arg->cipher.input = (uintptr_t)c.in;
		arg->cipher.output = (uintptr_t)c.out;
		arg->cipher.size = 32;
		arg->cipher.key_size = 32;
		strcpy(arg->cipher.name, "ecb(rijndael256)");
	}
}

static unsigned long sized(unsigned long cmd, size_t size)
{
	return _IOC(_IOC_DIR(cmd), _IOC_TYPE(cmd), _IOC_NR(cmd), size);
}

static void a_longer_structure_passes_if_the_rest_is_zero(void **state)
{
	union argument arg;

	new_key(device, 0, "known");
	for (size_t i = 0; i < COUNT(calls); i++) {
		size_t size = _IOC_SIZE(calls[i]);
		size_t shortest =
			calls[i] == TETRASEC_IOC_INFO ? FIRST_INFO_SIZE : size;
		unsigned long longer = sized(calls[i], size + 24);

		make_good(&arg, calls[i]);
		for (size_t less = 0; less < shortest; less++)
			expect(dev_call(device, sized(calls[i], less), &arg),
			       -ENOTTY, "call %zu of %zu bytes", i, less);
		arg.bytes[size + 24] = 0xa5;
		arg.bytes[size + 23] = 1;
		/* What is only received has its unknown part cleared. */
		if (calls[i] != TETRASEC_IOC_INFO) {
			expect(dev_call(device, longer, &arg), -E2BIG,
			       "call %zu", i);
			arg.bytes[size + 23] = 0;
		}
		expect(dev_call(device, longer, &arg), 0, "call %zu", i);
		assert_int_equal(arg.bytes[size + 23], 0);
		assert_int_equal(arg.bytes[size + 24], 0xa5);
	}
	for (size_t nr = 8; nr < 256; nr++)
		expect(dev_call(device, _IOWR(TETRASEC_IOC_TYPE, nr, arg),
				&arg),
		       -ENOTTY, "call number %zu", nr);
}

#define MEMBER(call, member, first)                                  \
	{                                                            \
#member, TETRASEC_IOC_##call,                        \
			offsetof(union argument, member),            \
			sizeof(((union argument *)0)->member), first \
	}

static void the_other_calls_refuse_what_is_out_of_range(void **state)
{
	/* Each bit from @first on is set in turn. */
	static const struct {
		const char *name;
		unsigned long cmd;
		size_t offset, size, first;
	} members[] = {
		MEMBER(FIND, find.reserved, 0),
		MEMBER(LIST, list.reserved, 0),
		MEMBER(FACTS, facts.reserved, 0),
		MEMBER(END, end.how, 2),
		MEMBER(END, end.keyring, 0),
		MEMBER(CIPHER, cipher.reserved, 0),
		MEMBER(CIPHER, cipher.flags, 1),
		MEMBER(CIPHER, cipher.size, 15),
		MEMBER(CIPHER, cipher.key_size, 6),
		MEMBER(CIPHER, cipher.iv_size, 6),
	};
	union argument arg;

	new_key(device, 0, "known");
	for (size_t i = 0; i < COUNT(members); i++) {
		for (size_t bit = members[i].first; bit < 8 * members[i].size;
		     bit++) {
			make_good(&arg, members[i].cmd);
			arg.bytes[members[i].offset + bit / 8] |= 1 << bit % 8;
			expect(dev_call(device, members[i].cmd, &arg), -EINVAL,
			       "bit %zu of %s", bit, members[i].name);
		}
	}
	make_good(&arg, TETRASEC_IOC_FIND);
	memset(arg.find.name, 'a', sizeof(arg.find.name));
	assert_int_equal(dev_call(device, TETRASEC_IOC_FIND, &arg), -EINVAL);
	make_good(&arg, TETRASEC_IOC_CIPHER);
	memset(arg.cipher.name, 'a', sizeof(arg.cipher.name));
	assert_int_equal(dev_call(device, TETRASEC_IOC_CIPHER, &arg), -EINVAL);
	make_good(&arg, TETRASEC_IOC_CIPHER);
	strcpy(arg.cipher.name, "tb5(tetra-tea2)");
	assert_int_equal(dev_call(device, TETRASEC_IOC_CIPHER, &arg),
			 -EOPNOTSUPP);
	assert_int_equal(dev_call(device, TETRASEC_IOC_ZEROISE, &arg), -EINVAL);
	assert_int_equal(dev_check(device, dev_find(device, 0, "known")), 0);
}

static void a_bad_address_gives_efault_and_leaves_no_key(void **state)
{
	size_t page = getpagesize();
	uint8_t *map = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	uint8_t *end = map + page;
	const uint64_t bad[] = { 0, (uintptr_t)end - 4, -4096ULL };
	union argument arg;

	must(result(munmap(end, page)));
	new_key(device, 0, "known");
	for (size_t i = 0; i < COUNT(bad); i++) {
		for (size_t j = 0; j < COUNT(calls); j++)
			expect(result(ioctl(device, calls[j], bad[i])), -EFAULT,
			       "call %zu at address %zu", j, i);
		for (size_t j = 0; j < 3; j++) {
			__u64 *addresses[] = { &c.run.steps, &c.run.input,
					       &c.run.output };

			start_good_chain();
			*addresses[j] = bad[i];
			expect_refusal(-EFAULT, "address", j);
		}
		make_good(&arg, TETRASEC_IOC_CIPHER);
		arg.cipher.input = bad[i];
		assert_int_equal(dev_call(device, TETRASEC_IOC_CIPHER, &arg),
				 -EFAULT);
		make_good(&arg, TETRASEC_IOC_CIPHER);
		arg.cipher.output = bad[i];
		assert_int_equal(dev_call(device, TETRASEC_IOC_CIPHER, &arg),
				 -EFAULT);
		arg.list = (struct tetrasec_dev_list){ bad[i] + 2, .room = 1 };
		assert_int_equal(dev_call(device, TETRASEC_IOC_LIST, &arg),
				 -EFAULT);
	}

	/* The caller could not be told how many rows were done. */
	start_good_chain();
	memcpy(map, &c.run, sizeof(c.run));
	must(result(mprotect(map, page, PROT_READ)));
	assert_int_equal(dev_call(device, TETRASEC_IOC_RUN, map), -EFAULT);
	assert_int_equal(transient_keys(), 0);
}

static void no_more_is_written_than_there_is_room_for(void **state)
{
	int32_t serials[3] = { 0, 0, -1 };
	struct tetrasec_dev_list list = { (uintptr_t)serials, .room = 2 };

	for (int i = 0; i < 5; i++)
		new_key(device, 0, format("%d", i).at);
	must(dev_call(device, TETRASEC_IOC_LIST, &list));
	assert_int_equal(list.count, 5);
	assert_int_equal(dev_check(device, serials[0]), 0);
	assert_int_equal(dev_check(device, serials[1]), 0);
	assert_int_equal(serials[2], -1);
}

/* The memory of a call is used again, and a short key fills only a part of its place. */
static void nothing_of_an_earlier_call_comes_out(void **state)
{
	struct vector v = first_vector(algorithm("ta11"));
	struct tetrasec_dev_step step = {
		.op = TETRASEC_OP_TA11,
		.keep = TETRASEC_KEEP_BYTES,
		.from = { TETRASEC_FROM_BYTES },
		.which = { v.key.len },
		.message_size = v.message.len,
	};
	struct bytes wanted = join(big_endian(1, 16), v.digest);

	start_good_chain();
	must(chain_run(device, &c));
	chain_start(&c);
	chain_put(&c, v.key.at, v.key.len);
	chain_put(&c, v.message.at, v.message.len);
	chain_step(&c, step, NULL);
	memset(c.out, 0xa5, 33);
	must(chain_run(device, &c));
	assert_memory_equal(c.out, join(wanted, big_endian(16, 0)).at, 33);
}

static void the_first_structure_of_info_still_works(void **state)
{
	const size_t size = FIRST_INFO_SIZE;
	union argument arg;

	memset(&arg, 0xa5, sizeof(arg));
	must(dev_call(device, sized(TETRASEC_IOC_INFO, size), &arg));
	assert_int_equal(arg.info.max_transient_keys, 1 << 20);
	assert_int_equal(arg.bytes[size - 1], 0);
	assert_int_equal(arg.bytes[size], 0xa5);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		device_test(the_first_structure_of_info_still_works),
		device_test(the_good_chain_runs),
		device_test(no_bit_of_a_size_or_an_unused_member_may_differ),
		device_test(undefined_numbers_and_flags_are_refused),
		device_test(keys_and_messages_have_one_length),
		device_test(the_stated_limits_hold),
		device_test(only_listed_implementations_run),
		device_test(a_name_must_fit_and_be_printable),
		device_test(a_longer_step_passes_if_the_rest_is_zero),
		device_test(a_longer_structure_passes_if_the_rest_is_zero),
		device_test(the_other_calls_refuse_what_is_out_of_range),
		device_test(a_bad_address_gives_efault_and_leaves_no_key),
		device_test(no_more_is_written_than_there_is_room_for),
		device_test(nothing_of_an_earlier_call_comes_out),
	};

	return cmocka_run_group_tests(tests, read_k2, NULL);
}
