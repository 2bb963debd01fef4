// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Each mode is written once, on planes. For one key a plane is a single byte. */
#include "core/cipher/cpu/registers.h"
#include "core/cipher/hurdle/modes.h"

static_assert(HURDLE_TEXT_SIZE == TETRA_LANE_SIZE, "a text fills a row");
static_assert(HURDLE_KEY_SIZE == TETRA_LANE_SIZE, "and so does a key");

/* @dst ^= @src, in words as far as they go. */
static void mix(u8 *dst, const u8 *src, size_t size)
{
	u64 a, b;

	for (; size >= sizeof(a); size -= sizeof(a)) {
		memcpy(&a, dst, sizeof(a));
		memcpy(&b, src, sizeof(b));
		a ^= b;
		memcpy(dst, &a, sizeof(a));
		dst += sizeof(a);
		src += sizeof(a);
	}
	tetra_xor(dst, dst, src, size);
}

static void run_mode(enum tetra_hurdle_mode mode, tetra_rounds_fn *rounds,
		     size_t width, const u8 *round_keys, u8 *text)
{
	size_t block = HURDLE_BLOCK_SIZE * width, sent = block - width;
	long step = (long)(HURDLE_KEY_SIZE * width);
	const u8 *last_key = round_keys + (HURDLE_ROUNDS - 1) * step;
	u8 *first = text, *second = text + block;

	switch (mode) {
	case HURDLE_ONE_BLOCK:
		rounds(first, round_keys, step);
		break;
	case HURDLE_BL1:
		rounds(first, round_keys, step);
		mix(second, first, block);
		rounds(second, round_keys, step);
		break;
	case HURDLE_BL2:
		rounds(second, last_key, -step);
		memcpy(first + sent, second + sent, width);
		mix(second, first, block);
		rounds(first, last_key, -step);
		break;
	}
}

void tetra_hurdle_run(enum tetra_hurdle_mode mode, const u8 *key, u8 *text)
{
	const struct tetra_lanes *lanes = tetra_lanes;
	struct tetra_hurdle hurdle;
	struct vector_state vector;

	tetra_hurdle_setkey(&hurdle, key);
	if (lanes && lanes->one.hurdle && vector_begin(&vector)) {
		run_mode(mode, lanes->one.hurdle, 1, (u8 *)&hurdle, text);
		vector_end(&vector);
	} else {
		run_mode(mode, tetra_hurdle_rounds, 1, (u8 *)&hurdle, text);
	}
	memzero_explicit(&hurdle, sizeof(hurdle));
}

static bool run_on_lanes(const struct tetra_lanes *lanes,
			 enum tetra_hurdle_mode mode,
			 struct tetra_hurdle_rows *rows)
{
	struct vector_state vector;

	if (!vector_begin(&vector))
		return false;
	lanes->transpose(&rows->keys, &rows->spare);
	lanes->transpose(&rows->texts, &rows->spare);
	lanes->hurdle_schedule(rows->round_keys);
	run_mode(mode, lanes->many.hurdle, lanes->width, rows->round_keys,
		 rows->texts.planes);
	lanes->transpose(&rows->texts, &rows->spare);
	vector_end(&vector);
	return true;
}

void tetra_hurdle_run_rows(enum tetra_hurdle_mode mode,
			   struct tetra_hurdle_rows *rows, unsigned int count)
{
	unsigned int i;

	if (count > 1 && run_on_lanes(tetra_lanes, mode, rows))
		return;
	for (i = 0; i < count; i++)
		tetra_hurdle_run(mode, rows->keys.rows[i], rows->texts.rows[i]);
}
