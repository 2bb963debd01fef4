// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The text of the last failure, and the checks of arguments that all share. */
#include <stdarg.h>
#include <stdio.h>

#include "lib/context.h"
#include "lib/error.h"

/* The shortest key has 20 hex digits. */
#define MAX_SHOWN 16

const char *tetrasec_error(const struct tetrasec *ctx)
{
	return ctx->error;
}

int tetra_fail(struct tetrasec *ctx, int err, const char *format, ...)
{
	va_list args;
	char *c;

	va_start(args, format);
	vsnprintf(ctx->error, sizeof(ctx->error), format, args);
	va_end(args);
	/* Names come from callers, and from whoever made a key. */
	for (c = ctx->error; *c; c++)
		if (tetra_is_control(*c))
			*c = '?';
	return err;
}

int tetra_fail_unknown(struct tetrasec *ctx, const char *what,
		       struct tetra_text word)
{
	if (!word.len || word.len > MAX_SHOWN)
		return tetra_fail(ctx, -EINVAL, "no such %s", what);
	return tetra_fail(ctx, -EINVAL, "no such %s: %.*s", what, (int)word.len,
			  word.start);
}

int tetra_fail_system(struct tetrasec *ctx, int err, const char *doing)
{
	const char *cure = "";
	char words[128];

	if (err == -EMFILE)
		cure = "; close some, or raise ulimit -n";
	return tetra_fail(ctx, err, "cannot %s: %s%s", doing,
			  strerror_r(-err, words, sizeof(words)), cure);
}

int tetra_check_range(struct tetrasec *ctx, const char *name, u32 value,
		      u32 min, u32 max)
{
	if (value >= min && value <= max)
		return 0;
	return tetra_fail(ctx, -EINVAL, "%s: %u is out of range, %u to %u",
			  name, value, min, max);
}

int tetra_fail_keyring(struct tetrasec *ctx, int err)
{
	if (err == -EPERM || err == -ENOSYS)
		return tetra_fail(
			ctx, -EPERM,
			"keyrings are restricted or absent here; let this process use /dev/tetrasec, or allow add_key and keyctl in the sandbox's profile");
	if (err == -EACCES)
		return tetra_fail(
			ctx, err,
			"no permission for that keyring; grant it with keyctl setperm");
	if (err == -ENOTDIR)
		err = -ENOKEY;
	if (tetra_is_key_error(err))
		return tetra_fail(
			ctx, err,
			"no such keyring, or it was revoked; keyctl session starts a new one");
	return tetra_fail_system(ctx, err, "use the keyring");
}

int tetra_fail_named(struct tetrasec *ctx, int err, const char *name)
{
	static const struct {
		int err;
		const char *words;
	} causes[] = {
		{ -ENOKEY,
		  "was not found; add it, or join the keyring that holds it" },
		{ -EKEYEXPIRED,
		  "has expired, or the key that it comes from has; add a new one" },
		{ -EKEYREVOKED,
		  "was revoked, or the key that it comes from was; add a new one" },
		{ -EACCES,
		  "is closed to this caller; link it into a keyring of the caller's, or use keyctl setperm" },
		{ -EKEYREJECTED,
		  "is refused by its role or policy; see them in /proc/keys" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(causes); i++)
		if (causes[i].err == err)
			return tetra_fail(ctx, err, "held key %s %s", name,
					  causes[i].words);
	return tetra_fail_keyring(ctx, err);
}
