/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the kernel offers over AF_ALG, and why it does not. */
#ifndef TETRA_LIB_DIAGNOSE_H
#define TETRA_LIB_DIAGNOSE_H

#include "lib/context.h"

/* The driver that /proc/crypto has for @name. */
int tetra_find_driver(struct tetrasec *ctx, const char *name,
		      char driver[TETRASEC_TEXT_SIZE]);

/*
 * Fails with the true cause, after libkcapi gave @err for opening @name.
 * The cure depends on whether the key is @held.
 */
int tetra_diagnose(struct tetrasec *ctx, int err, const char *type,
		   const char *name, bool held);

/* Fails unless AF_ALG has ciphers, which come in a module apart from its hashes. */
int tetra_check_skcipher(struct tetrasec *ctx);

bool tetra_module_is_loaded(void);

int tetra_fail_no_module(struct tetrasec *ctx);

/* Has the kernel load the module, if it is installed and AF_ALG is not restricted. */
void tetra_load_module(void);

#endif
