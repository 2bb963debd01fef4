/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * AF_ALG and keyrings by their system calls, for tests that share no code with
 * the product. Calls into the kernel return a negative errno and assert
 * nothing, so any thread may make them.
 */
#ifndef TETRA_TESTS_RAW_H
#define TETRA_TESTS_RAW_H

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/if_alg.h>
#include <linux/keyctl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define __format(n) __attribute__((__format__(__printf__, n, (n) + 1)))

/* The rest of the arguments name the case, as for printf(). */
#define expect(got, wanted, ...) \
	expect_at(__FILE__, __LINE__, got, wanted, __VA_ARGS__)

#define TEST_UID 1000

struct bytes {
	size_t len;
	uint8_t at[64];
};

/* Returned by value, to be used within one expression. */
struct text {
	char at[1024];
};

static inline __format(5) void expect_at(const char *file, int line, long got,
					 long wanted, const char *what, ...)
{
	va_list args;

	if (got == wanted)
		return;
	va_start(args, what);
	vprintf(what, args);
	va_end(args);
	printf(": got %ld, wanted %ld\n", got, wanted);
	_fail(file, line);
}

static inline __format(1) struct text format(const char *pattern, ...)
{
	struct text text;
	va_list args;

	va_start(args, pattern);
	vsnprintf(text.at, sizeof(text.at), pattern, args);
	va_end(args);
	return text;
}

static inline struct bytes from_hex(const char *hex)
{
	size_t digits = strspn(hex, "0123456789abcdefABCDEF");
	struct bytes bytes = { digits / 2, { 0 } };

	assert_true(digits % 2 == 0 && bytes.len <= sizeof(bytes.at));
	for (size_t i = 0; i < bytes.len; i++) {
		char pair[] = { hex[2 * i], hex[2 * i + 1], 0 };

		bytes.at[i] = strtoul(pair, NULL, 16);
	}
	return bytes;
}

static inline struct text to_hex(struct bytes bytes)
{
	struct text text = { "" };

	for (size_t i = 0; i < bytes.len; i++)
		sprintf(text.at + 2 * i, "%02x", bytes.at[i]);
	return text;
}

static inline struct bytes join(struct bytes a, struct bytes b)
{
	assert_true(a.len + b.len <= sizeof(a.at));
	memcpy(a.at + a.len, b.at, b.len);
	a.len += b.len;
	return a;
}

static inline struct bytes slice(struct bytes bytes, size_t start, size_t len)
{
	memmove(bytes.at, bytes.at + start, len);
	bytes.len = len;
	return bytes;
}

static inline struct bytes big_endian(size_t len, __uint128_t value)
{
	struct bytes bytes = { len, { 0 } };

	for (; len--; value >>= 8)
		bytes.at[len] = value;
	return bytes;
}

/* The same @seed gives the same bytes. */
static inline struct bytes seeded(size_t len, unsigned int seed)
{
	struct bytes bytes = { len, { 0 } };

	while (len--)
		bytes.at[len] = rand_r(&seed) >> 8;
	return bytes;
}

static inline bool same(struct bytes a, struct bytes b)
{
	return a.len == b.len && !memcmp(a.at, b.at, a.len);
}

static inline int result(long ret)
{
	return ret < 0 ? -errno : ret;
}

/* @type is "hash" or "skcipher". */
static inline int alg_bind(const char *type, const char *name)
{
	struct sockaddr_alg address = { .salg_family = AF_ALG };
	int tfm = result(socket(AF_ALG, SOCK_SEQPACKET | SOCK_CLOEXEC, 0)), err;

	if (tfm < 0)
		return tfm;
	memcpy(address.salg_type, type, strlen(type));
	for (size_t i = 0; i < sizeof(address.salg_name) - 1 && name[i]; i++)
		address.salg_name[i] = name[i];
	err = result(bind(tfm, (struct sockaddr *)&address, sizeof(address)));
	if (err)
		close(tfm);
	return err ?: tfm;
}

static inline int alg_setkey(int tfm, struct bytes key)
{
	return result(setsockopt(tfm, SOL_ALG, ALG_SET_KEY, key.at, key.len));
}

/* Sets the key and returns a socket for operations. */
static inline int alg_accept(int tfm, struct bytes key)
{
	return alg_setkey(tfm, key) ?:
				      result(accept4(tfm, NULL, 0, SOCK_CLOEXEC));
}

static inline int alg_open(const char *type, const char *name, struct bytes key)
{
	int tfm = alg_bind(type, name), op;

	if (tfm < 0)
		return tfm;
	op = alg_accept(tfm, key);
	close(tfm);
	return op;
}

static inline int alg_read(int op, struct bytes *bytes)
{
	int ret = result(read(op, bytes->at, sizeof(bytes->at)));

	bytes->len = ret < 0 ? 0 : ret;
	return ret < 0 ? ret : 0;
}

static inline int hash_run(int op, struct bytes message, struct bytes *digest)
{
	digest->len = 0;
	if (send(op, message.at, message.len, MSG_MORE) < 0)
		return -errno;
	return alg_read(op, digest);
}

/* Returns 0, an error, or 1 for another digest than @wanted. */
static inline int hash_check(int op, struct bytes message, struct bytes wanted)
{
	struct bytes digest;

	return hash_run(op, message, &digest) ?: !same(digest, wanted);
}

/* The same under a new key. */
static inline int keyed_check(int tfm, struct bytes key, struct bytes message,
			      struct bytes wanted)
{
	int op = alg_accept(tfm, key), ret;

	if (op < 0)
		return op;
	ret = hash_check(op, message, wanted);
	close(op);
	return ret;
}

/* @direction is ALG_OP_ENCRYPT or ALG_OP_DECRYPT, and @iv may be NULL. */
static inline int cipher_send(int op, uint32_t direction,
			      const struct bytes *iv, const void *data,
			      size_t len, int flags)
{
	union {
		struct cmsghdr header;
		char room[CMSG_SPACE(4) + CMSG_SPACE(4 + sizeof(iv->at))];
	} control = { .room = { 0 } };
	struct iovec vector = { (void *)data, len };
	struct msghdr msg = {
		.msg_iov = &vector,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen =
			CMSG_SPACE(4) + (iv ? CMSG_SPACE(4 + iv->len) : 0),
	};
	struct cmsghdr *header = &control.header;

	*header = (struct cmsghdr){ CMSG_LEN(4), SOL_ALG, ALG_SET_OP };
	memcpy(CMSG_DATA(header), &direction, 4);
	if (iv) {
		uint32_t iv_len = iv->len;

		header = (struct cmsghdr *)(control.room + CMSG_SPACE(4));
		*header = (struct cmsghdr){ CMSG_LEN(4 + iv_len), SOL_ALG,
					    ALG_SET_IV };
		memcpy(CMSG_DATA(header), &iv_len, 4);
		memcpy(CMSG_DATA(header) + 4, iv->at, iv_len);
	}
	return result(sendmsg(op, &msg, flags));
}

/* One request, in place. Returns how many bytes came back. */
static inline int cipher_run(int op, uint32_t direction, const struct bytes *iv,
			     void *data, size_t len)
{
	int ret = cipher_send(op, direction, iv, data, len, 0);

	return ret < 0 ? ret : result(read(op, data, len));
}

/* Returns 0, an error, or 1 for another output than @wanted. */
static inline int cipher_check(int op, uint32_t direction,
			       const struct bytes *iv, struct bytes data,
			       struct bytes wanted)
{
	int ret = cipher_run(op, direction, iv, data.at, data.len);

	return ret < 0 ? ret : ret != (int)data.len || !same(data, wanted);
}

static inline int stream_check(int op, struct bytes iv, struct bytes stream)
{
	return cipher_check(op, ALG_OP_ENCRYPT, &iv, big_endian(stream.len, 0),
			    stream);
}

static inline int key_call(int command, long key, long a, long b)
{
	return result(syscall(SYS_keyctl, command, key, a, b, 0L));
}

static inline int key_add_as(const char *type, const char *name,
			     const void *payload, size_t len)
{
	return result(syscall(SYS_add_key, type, name, payload, len,
			      KEY_SPEC_SESSION_KEYRING));
}

/* Adds a held key to the session keyring under a new name. */
static inline __format(1) int key_add(const char *pattern, ...)
{
	static unsigned int count;
	unsigned int n = __atomic_fetch_add(&count, 1, __ATOMIC_RELAXED);
	char payload[2048];
	va_list args;

	va_start(args, pattern);
	vsnprintf(payload, sizeof(payload), pattern, args);
	va_end(args);
	return key_add_as("tetra", format("%d.%u", getpid(), n).at, payload,
			  strlen(payload));
}

/* What stands for a held key in ALG_SET_KEY. */
static inline struct bytes held(int32_t serial)
{
	struct bytes key = { sizeof(serial), { 0 } };

	memcpy(key.at, &serial, sizeof(serial));
	return key;
}

/* The line that reading a key gives, or the name of the error. */
static inline struct text key_read(int serial)
{
	struct text line = { "" };
	int ret = key_call(KEYCTL_READ, serial, (long)line.at,
			   sizeof(line.at) - 1);

	return ret < 0 ? format("%s", strerrorname_np(-ret)) : line;
}

/* No bytes, unless the key is released. */
static inline struct bytes key_bytes(int serial)
{
	struct text line = key_read(serial);
	const char *word = strstr(line.at, " key=");

	return from_hex(word ? word + 5 : "");
}

/* @ret is a serial or a descriptor, and no error. */
#define must(ret) must_at(__FILE__, __LINE__, ret, #ret)

static inline int must_at(const char *file, int line, int ret, const char *what)
{
	expect_at(file, line, ret < 0 ? ret : 0, 0, "%s", what);
	return ret;
}

/*
 * Returns what @fn does, from -255 to 0, in a process of an ordinary user with
 * an empty session keyring. @fn must not assert.
 */
static inline int as_user(int (*fn)(int), int argument)
{
	int status, pid = must(result(fork()));

	if (!pid) {
		if (setgroups(0, NULL) || setgid(TEST_UID) ||
		    setuid(TEST_UID) ||
		    key_call(KEYCTL_JOIN_SESSION_KEYRING, 0, 0, 0) < 0)
			abort();
		_exit(-fn(argument));
	}
	assert_int_equal(waitpid(pid, &status, 0), pid);
	assert_true(WIFEXITED(status));
	return -WEXITSTATUS(status);
}

static inline bool is_loaded(void)
{
	return !access("/sys/module/tetrasec", F_OK);
}

static inline int try_unload(void)
{
	return result(syscall(SYS_delete_module, "tetrasec", O_NONBLOCK));
}

/* The kernel lets go of a module a little after its last user does. */
static inline void unload(void)
{
	for (int tries = 0; is_loaded() && try_unload(); tries++) {
		assert_true(tries < 1000);
		usleep(10000);
	}
}

static inline void reload(const char *options)
{
	unload();
	assert_int_equal(system(format("modprobe tetrasec %s", options).at), 0);
}

/*
 * Fixtures for a test that binds many new names. Each would run modprobe twice
 * in vain, which is slow under emulation.
 */
static inline int stop_modprobe(void **state)
{
	return system(
		"modprobe -a algif_hash algif_skcipher && cd /proc/sys/kernel && cat modprobe >/tmp/modprobe && echo >modprobe");
}

static inline int restore_modprobe(void **state)
{
	return system("cat /tmp/modprobe >/proc/sys/kernel/modprobe");
}

/* The drivers of the algorithm @name in /proc/crypto, the best first. */
static inline size_t drivers_of(const char *name, char drivers[][128],
				size_t room)
{
	FILE *file = fopen("/proc/crypto", "r");
	char line[256], algorithm[128] = "", driver[128] = "";
	int priority, best = -1;
	size_t count = 0;

	assert_non_null(file);
	while (fgets(line, sizeof(line), file)) {
		sscanf(line, "name : %127s", algorithm);
		sscanf(line, "driver : %127s", driver);
		if (sscanf(line, "priority : %d", &priority) != 1 ||
		    strcmp(algorithm, name))
			continue;
		assert_true(count < room);
		strcpy(drivers[count], driver);
		if (priority > best) {
			memmove(drivers[count], drivers[0], sizeof(driver));
			strcpy(drivers[0], driver);
			best = priority;
		}
		count++;
	}
	fclose(file);
	return count;
}

#endif
