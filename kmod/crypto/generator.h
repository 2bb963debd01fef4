/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The key stream generators in the crypto API. */
#ifndef TETRA_CRYPTO_GENERATOR_H
#define TETRA_CRYPTO_GENERATOR_H

#include <linux/types.h>

/* Unregister after an error too. */
int tetra_generators_register(void);
void tetra_generators_unregister(void);

#endif
