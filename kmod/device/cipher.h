/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* TETRASEC_IOC_CIPHER. */
#ifndef TETRA_DEVICE_CIPHER_H
#define TETRA_DEVICE_CIPHER_H

#include "core/alg/ksg.h"

/* Wipes the key in @call. */
int tetra_device_cipher(struct tetrasec_dev_cipher *call);

/*
 * Whether an operator's own driver answers to the name of @ksg, and is to run in
 * its place. It loads no module, but may sleep.
 */
bool tetra_ksg_is_replaced(const struct tetra_ksg *ksg);

#endif
