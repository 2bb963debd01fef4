/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Words, hex and numbers in text that need not end in NUL. */
#ifndef TETRA_CORE_TEXT_H
#define TETRA_CORE_TEXT_H

#include "core/base.h"

struct tetra_text {
	const char *start;
	size_t len;
};

bool tetra_text_is(struct tetra_text text, const char *word);

/* Takes the next word off @text. Its length is 0 when there is none. */
struct tetra_text tetra_text_word(struct tetra_text *text);

/*
 * Takes all before the first @separator off @text, and the separator too.
 * With no separator it takes all, and leaves a NULL start.
 */
struct tetra_text tetra_text_cut(struct tetra_text *text, char separator);

/* Decimal or 0x hex, of at most @bits bits; @bits is at most 32. */
int tetra_text_number(struct tetra_text text, unsigned int bits, u32 *value);

/*
 * Exactly 2 * @size digits of either case to and from @size bytes. Neither
 * branches on a digit, and tetra_to_hex() adds no NUL.
 */
int tetra_from_hex(u8 *dst, size_t size, struct tetra_text text);
void tetra_to_hex(char *dst, const u8 *src, size_t size);

#endif
