/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The text that a failure leaves, and the checks of arguments that all share. */
#ifndef TETRA_LIB_ERROR_H
#define TETRA_LIB_ERROR_H

#include <tetrasec.h>

#include "core/text.h"
#include "lib/id.h"

/* Returns @err, a negative errno value. No argument may be the old text. */
int tetra_fail(struct tetrasec *ctx, int err, const char *format, ...)
	__attribute__((format(printf, 3, 4), cold));

/* Fails with -EINVAL. @word is shown only if it is too short to be a key. */
int tetra_fail_unknown(struct tetrasec *ctx, const char *what,
		       struct tetra_text word);

/* Fails with the system's own words for @err, after @doing. */
int tetra_fail_system(struct tetrasec *ctx, int err, const char *doing);

/* Fails with the words for @err, which a call on a keyring gave. */
int tetra_fail_keyring(struct tetrasec *ctx, int err);

/* Fails with the words for @err, which the held key of this name gave. */
int tetra_fail_named(struct tetrasec *ctx, int err, const char *name);

static inline bool tetra_is_key_error(int err)
{
	return err == -ENOKEY || err == -EKEYEXPIRED || err == -EKEYREVOKED ||
	       err == -EACCES || err == -EKEYREJECTED;
}

/* Whether @err may pass, and so says nothing of what the kernel can do. */
static inline bool tetra_is_shortage(int err)
{
	return err == -EMFILE || err == -ENFILE || err == -ENOMEM ||
	       err == -ENOBUFS;
}

static inline bool tetra_is_given(const struct tetrasec_key *key)
{
	if (!key)
		return false;
	if (key->serial)
		return tetra_id_of(key);
	return key->size;
}

/* Fails unless @key is held, or is @size bytes. @name is for the message. */
static inline int tetra_check_key(struct tetrasec *ctx, const char *name,
				  const struct tetrasec_key *key, size_t size)
{
	if (!tetra_is_given(key))
		tetra_fail(ctx, -EINVAL, "%s: no key given", name);
	else if (!key->serial && key->size != size)
		tetra_fail(ctx, -EINVAL, "%s: %u bytes given, %zu needed", name,
			   key->size, size);
	else
		return 0;
	return -EINVAL;
}

int tetra_check_range(struct tetrasec *ctx, const char *name, u32 value,
		      u32 min, u32 max);

/* Unlike iscntrl(), this does not depend on the locale. */
static inline bool tetra_is_control(unsigned char c)
{
	return c < ' ' || c == 0x7f;
}

static inline struct tetra_text tetra_text_of(const char *string)
{
	return (struct tetra_text){ string, string ? strlen(string) : 0 };
}

#endif
