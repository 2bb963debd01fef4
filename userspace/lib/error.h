/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* How the library and the protocols leave a text for tetrasec_error(). */
#ifndef TETRA_LIB_ERROR_H
#define TETRA_LIB_ERROR_H

#include <tetrasec.h>

/* Returns @err, a negative errno value. No argument may be the old text. */
int tetra_fail(struct tetrasec *ctx, int err, const char *format, ...)
	__attribute__((format(printf, 3, 4), cold));

#endif
