/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * For tests of key stream that is made ahead. They choose the number of lanes,
 * count the work, and search the heap. A program that includes this must wrap
 * calloc, free, tetrasec_lanes and tetrasec_chain_rows when it is linked.
 */
#ifndef TETRA_TESTS_AHEAD_H
#define TETRA_TESTS_AHEAD_H

#include <tetrasec/chain.h>

#include "protocol/air/ahead.h"
#include "tests/support/check.h"

void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *wrap_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void real_free(void *block) __asm__("__real_free");
void wrap_free(void *block) __asm__("__wrap_free");
typeof(tetrasec_chain_rows)
	real_tetrasec_chain_rows __asm__("__real_tetrasec_chain_rows");
typeof(tetrasec_chain_rows)
	wrap_tetrasec_chain_rows __asm__("__wrap_tetrasec_chain_rows");
unsigned int
wrap_tetrasec_lanes(struct tetrasec *ctx) __asm__("__wrap_tetrasec_lanes");

/* Enough of a segment to know it by. */
struct mark {
	u8 bytes[8];
};

static unsigned int lanes = 64;

/* Calls of the library for many rows: those that gave output, and their rows. */
static struct {
	size_t calls, rows, groups, checks;
} work;

static struct {
	void *start;
	size_t size;
} heap[4096];
static size_t heap_blocks;

/* A segment that must not be in any block that is freed. */
static const struct mark *watched;
static bool was_freed_unwiped;

void *wrap_calloc(size_t count, size_t size)
{
	void *block = real_calloc(count, size);

	assert_true(heap_blocks < ARRAY_SIZE(heap));
	heap[heap_blocks].start = block;
	heap[heap_blocks++].size = count * size;
	return block;
}

void wrap_free(void *block)
{
	size_t i;

	for (i = 0; block && i < heap_blocks; i++) {
		if (heap[i].start != block)
			continue;
		if (watched &&
		    memmem(block, heap[i].size, watched, sizeof(*watched)))
			was_freed_unwiped = true;
		heap[i] = heap[--heap_blocks];
		break;
	}
	real_free(block);
}

unsigned int wrap_tetrasec_lanes(struct tetrasec *ctx)
{
	return lanes;
}

int wrap_tetrasec_chain_rows(struct tetrasec *ctx,
			     const struct tetrasec_step *steps, size_t nr_steps,
			     size_t step_size, void *rows, size_t row_size,
			     size_t nr_rows, size_t *done)
{
	if (steps->output_size) {
		work.calls++;
		work.rows += nr_rows;
		work.groups += (nr_rows + lanes - 1) / lanes;
	} else {
		work.checks++;
	}
	return real_tetrasec_chain_rows(ctx, steps, nr_steps, step_size, rows,
					row_size, nr_rows, done);
}

static inline void count_anew(unsigned int nr_lanes)
{
	lanes = nr_lanes;
	memset(&work, 0, sizeof(work));
}

static inline bool is_in_heap(struct mark mark)
{
	size_t i;

	for (i = 0; i < heap_blocks; i++)
		if (memmem(heap[i].start, heap[i].size, &mark, sizeof(mark)))
			return true;
	return false;
}

static inline size_t heap_size(void)
{
	size_t i, size = 0;

	for (i = 0; i < heap_blocks; i++)
		size += heap[i].size;
	return size;
}

/* The mark @piece is in the heap before @action, and is wiped by it. */
#define assert_wiped_by(piece, action)            \
	do {                                      \
		const struct mark kept = (piece); \
		assert_true(is_in_heap(kept));    \
		watched = &kept;                  \
		was_freed_unwiped = false;        \
		action;                           \
		watched = NULL;                   \
		assert_false(was_freed_unwiped);  \
		assert_false(is_in_heap(kept));   \
	} while (0)

/* Key stream from a generator of its own, which makes nothing ahead. */
static inline void stream_alone(struct tetrasec *ctx, const char *generator,
				enum tetrasec_mode mode,
				struct tetrasec_key key, struct tetrasec_iv iv,
				void *kss, size_t nr_bits)
{
	struct tetrasec_ksg *ksg;

	assert_ok(ctx, tetrasec_ksg_new(ctx, generator, mode, &key, &ksg));
	assert_ok(ctx, tetrasec_ksg_stream(ksg, &iv, kss, nr_bits));
	tetrasec_ksg_free(ksg);
}

#endif
