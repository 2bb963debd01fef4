// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The text of the last failure, and the checks of arguments that all share. */
#include <stdarg.h>
#include <stdio.h>

#include "lib/context.h"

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
	char words[128];

	return tetra_fail(ctx, err, "cannot %s: %s%s", doing,
			  strerror_r(-err, words, sizeof(words)),
			  err == -EMFILE ? "; close some, or raise ulimit -n" :
					   "");
}

int tetra_check_range(struct tetrasec *ctx, const char *name, u32 value,
		      u32 min, u32 max)
{
	if (value >= min && value <= max)
		return 0;
	return tetra_fail(ctx, -EINVAL, "%s: %u is out of range, %u to %u",
			  name, value, min, max);
}
