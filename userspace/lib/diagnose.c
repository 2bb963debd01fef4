// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the kernel offers under a name, and why it does not. */
#include <linux/if_alg.h>
#include <linux/netlink.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/kernel.h"

#define ANY_TEMPLATE "ta13(rijndael256)"

void tetra_template_name(char name[TETRA_NAME_SIZE],
			 const struct tetra_alg *alg,
			 const struct tetra_impl *impl)
{
	const char *cipher = tetra_ciphers[alg->cipher].name;

	if (!impl)
		snprintf(name, TETRA_NAME_SIZE, "%s(%s)", alg->name, cipher);
	else
		snprintf(name, TETRA_NAME_SIZE, "%s(ecb-%s-%s)", alg->name,
			 cipher,
			 tetra_is_rijndael(alg->cipher) ? impl->name :
							  "generic");
}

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

int tetra_kernel_driver(struct tetrasec *ctx, const struct tetra_alg *alg,
			char driver[TETRASEC_TEXT_SIZE])
{
	int err = tetra_kernel_run(ctx, &(struct tetra_job){ .alg = alg });
	char name[TETRA_NAME_SIZE];
	bool found;
	FILE *list;

	if (err)
		return err;
	list = fopen("/proc/crypto", "re");
	if (!list)
		return tetra_fail_system(ctx, -errno, "read /proc/crypto");
	tetra_template_name(name, alg, ctx->pinned);
	found = find_driver(list, name, driver);
	fclose(list);
	return found ? 0 :
		       tetra_fail(ctx, -ENOENT, "/proc/crypto lacks %s", name);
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

int tetra_fail_no_module(struct tetrasec *ctx)
{
	return tetra_fail(
		ctx, -ENODEV,
		"the tetrasec module is not loaded; install it for this kernel and run modprobe tetrasec");
}

static bool is_restricted(void)
{
	FILE *sysctl = fopen("/proc/sys/crypto/af_alg_restrict", "re");
	bool restricted;

	if (!sysctl)
		return false;
	restricted = fgetc(sysctl) != '0';
	fclose(sysctl);
	return restricted;
}

/* Many causes make bind() give ENOENT. */
static int fail_missing(struct tetrasec *ctx, const char *type,
			const char *name)
{
	if (is_restricted())
		return tetra_fail(
			ctx, -EPERM,
			"AF_ALG is restricted by the sysctl crypto.af_alg_restrict; have it set to 0, or use the built-in back end");
	if (access("/sys/module/tetrasec", F_OK) &&
	    try_bind("hash", ANY_TEMPLATE))
		return tetra_fail_no_module(ctx);
	if (try_bind(type, strcmp(type, "hash") ? "ecb(hurdle)" : ANY_TEMPLATE))
		return tetra_fail(
			ctx, -EAFNOSUPPORT,
			"the kernel has no AF_ALG of type %s; run modprobe algif_%s, or use the built-in back end",
			type, type);
	return tetra_fail(
		ctx, -ENOENT,
		"the kernel has no %s; /proc/crypto lists what it has", name);
}

int tetra_diagnose(struct tetrasec *ctx, int err, const char *type,
		   const char *name)
{
	/* libkcapi does not say which step failed, so take them again. */
	int step = try_bind(type, name);

	if (step == -EAFNOSUPPORT)
		return tetra_fail(
			ctx, step,
			"the kernel has no AF_ALG; run modprobe af_alg, or use the built-in back end");
	if (step == -EPERM || step == -EACCES || step == -ENOSYS)
		return tetra_fail(
			ctx, -EPERM,
			"AF_ALG is restricted by a sandbox or security policy; allow it there, or use the built-in back end");
	if (step == -ENOENT)
		return fail_missing(ctx, type, name);
	if (step)
		return tetra_fail_system(ctx, step, "open an AF_ALG socket");

	step = try_socket(AF_NETLINK, SOCK_RAW, NETLINK_CRYPTO, NULL);
	if (tetra_is_shortage(err) || err == -EINTR)
		return tetra_fail_system(ctx, err, "open an AF_ALG socket");
	return tetra_fail(
		ctx, -EPROTONOSUPPORT, "libkcapi needs crypto_user, %s",
		step == -EPROTONOSUPPORT ?
			"which is missing; run modprobe crypto_user" :
			"which does not answer; allow NETLINK_CRYPTO sockets");
}
