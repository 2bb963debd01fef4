// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every workaround for libkcapi's way of opening an algorithm is in this file. */
#include <errno.h>
#include <fcntl.h>
#include <kcapi.h>
#include <stdbool.h>
#include <string.h>
#include <sys/personality.h>
#include <sys/utsname.h>

#include "lib/backend/afalg/handle.h"

/* The versions, from 1.2.1 to 1.5.x, whose handle begins as struct handle_head. */
#define FIRST_KNOWN_VERSION 1020100
#define FIRST_UNKNOWN_VERSION 1060000

/* This argument makes personality(2) report the personality and change nothing. */
#define QUERY_PERSONALITY 0xffffffff

/*
 * libkcapi opens its descriptors without close-on-exec and has no call that
 * shows them, so a program that we exec would inherit keyed sockets. They are
 * the first members of its private handle.
 */
struct handle_head {
	const int *bound_socket;
	int pipe[2];
	int operation_socket;
};

static void set_cloexec(int fd)
{
	if (fd >= 0)
		fcntl(fd, F_SETFD, FD_CLOEXEC);
}

void tetra_handle_cloexec(const struct kcapi_handle *handle)
{
	uint32_t version = kcapi_version();
	struct handle_head head;

	if (version < FIRST_KNOWN_VERSION || version >= FIRST_UNKNOWN_VERSION)
		return;
	memcpy(&head, handle, sizeof(head));
	/* A handle that has been used shares a bound socket that is marked already. */
	if (head.operation_socket >= 0)
		set_cloexec(head.operation_socket);
	else
		set_cloexec(*head.bound_socket);
	set_cloexec(head.pipe[0]);
	set_cloexec(head.pipe[1]);
}

static int init(struct kcapi_handle **handle, const char *type,
		const char *name)
{
	int err;

	/* This is libkcapi's only switch, and it holds for the process. */
	kcapi_set_verbosity(KCAPI_LOG_NONE);
	/*
	 * When crypto_user refuses, libkcapi up to 1.5.0 returns whatever errno
	 * held. With 0 it succeeds, and the handle knows no sizes.
	 */
	errno = 0;
	if (!strcmp(type, "hash"))
		return kcapi_md_init(handle, name, 0);
	err = kcapi_cipher_init(handle, name, 0);
	if (err)
		return err;
	/* A hash works without the sizes, but a cipher would get no IV. */
	if (!kcapi_cipher_blocksize(*handle)) {
		kcapi_cipher_destroy(*handle);
		return -EPROTONOSUPPORT;
	}
	return 0;
}

static bool release_has_three_parts(void)
{
	struct utsname kernel;
	char *rest;

	if (uname(&kernel))
		return true;
	return strtok_r(kernel.release, ".", &rest) &&
	       strtok_r(NULL, ".", &rest) && strtok_r(NULL, ".", &rest);
}

/*
 * libkcapi refuses a kernel release with one dot, such as 7.3-amd64, and 1.4
 * says so on standard output. The personality UNAME26 has the kernel call itself
 * 2.6.N instead, to this thread alone. All that libkcapi then does differently
 * in our calls is to send an empty message before it asks for that one's digest.
 */
static int init_as_linux_2_6(struct kcapi_handle **handle, const char *type,
			     const char *name)
{
	int err, before = personality(QUERY_PERSONALITY);

	if (before < 0 || personality(before | UNAME26) < 0)
		return TETRA_BAD_RELEASE;
	if (release_has_three_parts())
		err = init(handle, type, name);
	else
		err = TETRA_BAD_RELEASE;
	personality(before);
	return err;
}

int tetra_handle_open(struct kcapi_handle **handle, const char *type,
		      const char *name)
{
	int err;

	if (release_has_three_parts())
		err = init(handle, type, name);
	else
		err = init_as_linux_2_6(handle, type, name);
	if (!err)
		tetra_handle_cloexec(*handle);
	return err;
}
