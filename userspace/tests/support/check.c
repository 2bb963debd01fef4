// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What tests of the library keep needing. */
#include <keyutils.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/text.h"
#include "tests/support/check.h"

#define USER_ID 1000

void check_result(struct tetrasec *ctx, int got, int err, const char *words,
		  const char *file, int line)
{
	if (got == err && strstr(tetrasec_error(ctx), words))
		return;
	print_error("%s:%d: got %d \"%s\", wanted %d \"%s\"\n", file, line, got,
		    got < 0 ? tetrasec_error(ctx) : "", err, words);
	_fail(file, line);
}

void assert_same_key(struct tetrasec *ctx, const struct tetrasec_key *a,
		     const struct tetrasec_key *b)
{
	struct tetrasec_key one = { 0 }, other = { 0 };

	assert_ok(ctx, tetrasec_key_read(ctx, a, &one));
	assert_ok(ctx, tetrasec_key_read(ctx, b, &other));
	assert_memory_equal(&one, &other, sizeof(one));
}

size_t test_unhex(uint8_t *bytes, size_t room, const char *hex)
{
	struct tetra_text text = { hex, strlen(hex) };

	assert_in_range(text.len / 2, 0, room);
	assert_int_equal(tetra_from_hex(bytes, text.len / 2, text), 0);
	return text.len / 2;
}

struct tetrasec_key test_key(const char *hex)
{
	struct tetrasec_key key = { 0 };

	key.size = test_unhex(key.bytes, sizeof(key.bytes), hex);
	return key;
}

/* SplitMix64, a byte at a time. */
void test_fill(void *bytes, size_t size, uint64_t seed)
{
	uint8_t *next = bytes;

	while (size--) {
		uint64_t z = seed += 0x9e3779b97f4a7c15;

		z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
		z = (z ^ z >> 27) * 0x94d049bb133111eb;
		*next++ = z >> 56;
	}
}

struct tetrasec_key test_seeded_key(size_t size, uint64_t seed)
{
	struct tetrasec_key key = { .size = size };

	test_fill(key.bytes, size, seed);
	return key;
}

int test_open_builtin(void **state)
{
	*state = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	return !*state;
}

int test_open_kernel(void **state)
{
	*state = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	return !*state;
}

int test_close(void **state)
{
	tetrasec_free(*state);
	return 0;
}

struct tetrasec_key test_hold(struct tetrasec *ctx, const char *name,
			      const char *role, struct tetrasec_key key,
			      const char *allow, const char *release)
{
	const struct tetrasec_hold hold = { .name = name,
					    .allow = allow,
					    .release = release };

	assert_ok(ctx, tetrasec_key_add(ctx, role, &key, &key, &hold));
	return key;
}

void test_in_child(void (*body)(void **state), void **state)
{
	int status;
	pid_t child;

	fflush(NULL);
	child = fork();
	assert_true(child >= 0);
	if (!child) {
		/* Otherwise a child that fails goes on to the other tests. */
		setenv("CMOCKA_TEST_ABORT", "1", 1);
		body(state);
		exit(0);
	}
	assert_int_equal(waitpid(child, &status, 0), child);
	assert_int_equal(status, 0);
}

void test_become_user(void)
{
	assert_int_equal(setresgid(USER_ID, USER_ID, USER_ID), 0);
	assert_int_equal(setresuid(USER_ID, USER_ID, USER_ID), 0);
}

/* A line reads "UID: USAGE KEYS/INSTANTIATED KEYS/MAXKEYS BYTES/MAXBYTES". */
static struct test_quota read_quota(void)
{
	FILE *file = fopen("/proc/key-users", "re");
	struct test_quota quota = { 0 };
	char line[128], keys[32], bytes[32];

	assert_non_null(file);
	while (fgets(line, sizeof(line), file))
		if (strtoul(line, NULL, 10) == getuid() &&
		    sscanf(line, "%*s %*s %*s %31s %31s", keys, bytes) == 2)
			quota = (struct test_quota){ strtoul(keys, NULL, 10),
						     strtoul(bytes, NULL, 10) };
	fclose(file);
	return quota;
}

struct test_quota test_settled_quota(void)
{
	struct test_quota last, now;

	/* These are made at their first use, and stay. */
	assert_true(keyctl_get_keyring_ID(KEY_SPEC_THREAD_KEYRING, 1) > 0);
	assert_true(keyctl_get_keyring_ID(KEY_SPEC_USER_KEYRING, 1) > 0);
	now = read_quota();
	do {
		last = now;
		usleep(500000);
		now = read_quota();
	} while (now.keys != last.keys);
	assert_true(now.keys);
	return now;
}

void assert_quota_returns(struct test_quota before)
{
	int tries;

	for (tries = 0; tries < 200 && read_quota().bytes > before.bytes;
	     tries++)
		usleep(50000);
	assert_int_equal(read_quota().keys, before.keys);
	assert_int_equal(read_quota().bytes, before.bytes);
}

void test_need_af_alg(void)
{
	if (!system("modprobe -q af_alg; grep -qs '[1-9]' /proc/sys/crypto/af_alg_restrict"))
		skip();
}

unsigned int test_rounds(unsigned int whole)
{
	return getenv("TETRASEC_SLOW_KERNEL") ? whole / 10 : whole;
}

/* The first word of an argument is its low half on the guests' CPUs. */
void test_deny(int call, int first, int err)
{
	struct sock_filter filter[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS,
			 offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 3),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS,
			 offsetof(struct seccomp_data, args)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, first, 0, !!first),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | err),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog program = { sizeof(filter) / sizeof(*filter),
				      filter };

	assert_int_equal(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program),
			 0);
}
