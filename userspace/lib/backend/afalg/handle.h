/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* libkcapi's handles, with what it takes to use them from a library. */
#ifndef TETRA_LIB_HANDLE_H
#define TETRA_LIB_HANDLE_H

struct kcapi_handle;

/* libkcapi cannot read the kernel's release, and personality(2) is refused. */
#define TETRA_BAD_RELEASE (-ENOEXEC)

/*
 * Opens the algorithm @name, whose @type is "hash" or "skcipher", and prints
 * nothing. Pass an error to tetra_diagnose(), because it seldom names the cause.
 */
int tetra_handle_open(struct kcapi_handle **handle, const char *type,
		      const char *name);

/* Marks the descriptors that @handle has so far as close-on-exec. */
void tetra_handle_cloexec(const struct kcapi_handle *handle);

#endif
