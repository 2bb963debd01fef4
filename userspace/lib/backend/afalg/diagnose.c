// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the kernel offers under a name, and why it does not. */
#include <linux/if_alg.h>
#include <linux/netlink.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/backend/afalg/diagnose.h"
#include "lib/backend/afalg/handle.h"
#include "lib/backend/backend.h"
#include "lib/error.h"

#define ANY_TEMPLATE "ta13(rijndael256)"
#define ANY_CIPHER "ecb(hurdle)"

#define SYSCTL "crypto.af_alg_restrict"
#define USE_DEVICE ", or let this process use /dev/tetrasec"
#define IS_RESTRICTED "AF_ALG is restricted by the sysctl " SYSCTL

enum restriction {
	NOT_RESTRICTED,
	RESTRICTED,
	/* A sandbox hides /proc/sys. */
	PERHAPS_RESTRICTED,
};

/* An entry of /proc/crypto opens with its name, its driver and its priority. */
static bool find_driver(FILE *list, const char *wanted,
			char driver[TETRASEC_TEXT_SIZE])
{
	char line[256], name[128] = "", candidate[128] = "";
	long best = -1;

	while (fgets(line, sizeof(line), list)) {
		char digits[16];
		long priority;

		sscanf(line, "name : %127s", name);
		sscanf(line, "driver : %127s", candidate);
		if (sscanf(line, "priority : %15s", digits) != 1)
			continue;
		priority = strtol(digits, NULL, 10);
		if (priority > best &&
		    (!strcmp(name, wanted) || !strcmp(candidate, wanted))) {
			best = priority;
			snprintf(driver, TETRASEC_TEXT_SIZE, "%s", candidate);
		}
	}
	return best >= 0;
}

int tetra_find_driver(struct tetrasec *ctx, const char *name,
		      char driver[TETRASEC_TEXT_SIZE])
{
	FILE *list = fopen("/proc/crypto", "re");
	bool found;

	if (!list)
		return tetra_fail_system(ctx, -errno, "read /proc/crypto");
	found = find_driver(list, name, driver);
	fclose(list);
	if (!found)
		return tetra_fail(ctx, -ENOENT, "/proc/crypto lacks %s", name);
	return 0;
}

static int try_socket(int family, int type, int protocol,
		      const struct sockaddr_alg *address)
{
	int fd = socket(family, type | SOCK_CLOEXEC, protocol);
	int err = 0;

	if (fd < 0)
		return -errno;
	if (address &&
	    bind(fd, (const struct sockaddr *)address, sizeof(*address)))
		err = -errno;
	close(fd);
	return err;
}

static int try_bind(const char *type, const char *name)
{
	struct sockaddr_alg address = { .salg_family = AF_ALG };

	snprintf((char *)address.salg_type, sizeof(address.salg_type), "%s",
		 type);
	snprintf((char *)address.salg_name, sizeof(address.salg_name), "%s",
		 name);
	return try_socket(AF_ALG, SOCK_SEQPACKET, 0, &address);
}

void tetra_load_module(void)
{
	try_bind("hash", ANY_TEMPLATE);
}

bool tetra_module_is_loaded(void)
{
	return !access("/sys/module/tetrasec", F_OK);
}

/*
 * From Linux 7.3 the sysctl is 1 unless it has been set. Then bind() gives ENOENT
 * for all our names. With 2, socket() gives EAFNOSUPPORT.
 */
static enum restriction read_restriction(void)
{
	FILE *sysctl = fopen("/proc/sys/crypto/af_alg_restrict", "re");
	int level;

	if (!sysctl) {
		if (errno == ENOENT && !access("/proc/sys/kernel", F_OK))
			return NOT_RESTRICTED;
		return PERHAPS_RESTRICTED;
	}
	level = fgetc(sysctl);
	fclose(sysctl);
	return level == '0' ? NOT_RESTRICTED : RESTRICTED;
}

int tetra_fail_no_module(struct tetrasec *ctx)
{
	const char *why = "";

	if (read_restriction() == RESTRICTED)
		why = ", and " SYSCTL " keeps it from loading on demand";
	return tetra_fail(
		ctx, -ENODEV,
		"the tetrasec module is not loaded%s; install it for this kernel and run modprobe tetrasec",
		why);
}

/* The device leaves to AF_ALG only what nothing else can run. */
static bool has_no_other_way(const struct tetrasec *ctx)
{
	return ctx->kernel &&
	       ctx->kernel->transport == TETRASEC_TRANSPORT_DEVICE;
}

/* The ways around an AF_ALG that is refused, as words to follow its cure. */
static const char *ways_past_refusal(const struct tetrasec *ctx)
{
	if (has_no_other_way(ctx))
		return "";
	return USE_DEVICE
		"; keys that are not held can also use the built-in back end";
}

/* The way around an AF_ALG that is absent. The built-in back end has no held keys. */
static const char *way_past_absence(const struct tetrasec *ctx, bool held)
{
	if (has_no_other_way(ctx))
		return "";
	if (held)
		return USE_DEVICE;
	return ", or use the built-in back end";
}

static int fail_restricted(struct tetrasec *ctx)
{
	/* The device comes with the module, and needs no restriction to be lifted. */
	if (!tetra_module_is_loaded())
		return tetra_fail(
			ctx, -EPERM,
			"the tetrasec module is not loaded, and " IS_RESTRICTED
			"; to use /dev/tetrasec instead, install the module for this kernel and run modprobe tetrasec");
	return tetra_fail(ctx, -EPERM, IS_RESTRICTED "; have it set to 0%s",
			  ways_past_refusal(ctx));
}

static bool has_type(const char *type)
{
	if (!strcmp(type, "hash"))
		return !try_bind(type, ANY_TEMPLATE);
	return !try_bind(type, ANY_CIPHER);
}

/* The kernel denies that AF_ALG or the name exists, with @err. Many causes do that. */
static int fail_missing(struct tetrasec *ctx, int err, const char *type,
			const char *name, bool held)
{
	enum restriction restriction = read_restriction();
	const char *also = "";

	if (restriction == RESTRICTED)
		return fail_restricted(ctx);
	if (restriction == PERHAPS_RESTRICTED)
		also = " and see that " SYSCTL " is 0";
	if (err == -EAFNOSUPPORT)
		return tetra_fail(
			ctx, err,
			"the kernel has no AF_ALG; run modprobe af_alg%s%s",
			also, way_past_absence(ctx, held));
	if (!tetra_module_is_loaded() && !has_type("hash"))
		return tetra_fail_no_module(ctx);
	if (!has_type(type))
		return tetra_fail(
			ctx, -EAFNOSUPPORT,
			"the kernel has no AF_ALG of type %s; run modprobe algif_%s%s%s",
			type, type, also, way_past_absence(ctx, held));
	return tetra_fail(
		ctx, -ENOENT,
		"the kernel has no %s; /proc/crypto lists what it has", name);
}

int tetra_check_skcipher(struct tetrasec *ctx)
{
	int err = try_bind("skcipher", ANY_CIPHER);

	if (err == -ENOENT || err == -EAFNOSUPPORT)
		return fail_missing(ctx, err, "skcipher", ANY_CIPHER, false);
	return 0;
}

/* AF_ALG itself works, so libkcapi gave @err for something else that it needs. */
static int fail_libkcapi(struct tetrasec *ctx, int err)
{
	if (err == TETRA_BAD_RELEASE)
		return tetra_fail(
			ctx, -EPERM,
			"libkcapi can read this kernel's release only with personality(2), which a sandbox refuses; allow it there%s",
			ways_past_refusal(ctx));
	if (tetra_is_shortage(err) || err == -EINTR)
		return tetra_fail_system(ctx, err, "open an AF_ALG socket");
	if (try_socket(AF_NETLINK, SOCK_RAW, NETLINK_CRYPTO, NULL) ==
	    -EPROTONOSUPPORT)
		return tetra_fail(
			ctx, -EPROTONOSUPPORT,
			"libkcapi needs crypto_user, which is missing; run modprobe crypto_user");
	return tetra_fail(
		ctx, -EPROTONOSUPPORT,
		"libkcapi needs crypto_user, which does not answer; allow NETLINK_CRYPTO sockets");
}

int tetra_diagnose(struct tetrasec *ctx, int err, const char *type,
		   const char *name, bool held)
{
	/* libkcapi does not say which step failed, so take them again. */
	int cause = try_bind(type, name);

	if (cause == -ENOENT || cause == -EAFNOSUPPORT)
		return fail_missing(ctx, cause, type, name, held);
	if (cause == -EPERM || cause == -EACCES || cause == -ENOSYS)
		return tetra_fail(
			ctx, -EPERM,
			"AF_ALG is restricted by a sandbox or security policy; allow it there%s",
			ways_past_refusal(ctx));
	if (cause)
		return tetra_fail_system(ctx, cause, "open an AF_ALG socket");
	return fail_libkcapi(ctx, err);
}
