// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A scatterlist walk. skcipher_walk will not do: it refuses hardirq context,
 * and allocates whenever a block straddles two pages, as 28-byte blocks must.
 */
#include <linux/highmem.h>
#include <linux/scatterlist.h>
#include <linux/sched.h>

#include "core/cipher/rijndael/rijndael.h"
#include "crypto/walk.h"

/* Whole batches of the widest code, and about a millisecond of the slowest. */
#define UNITS_PER_PIECE 1024

/* A place in a scatterlist: an entry, and how many of its bytes are @done. */
struct cursor {
	struct scatterlist *sg;
	unsigned int done;
};

static unsigned int position(const struct cursor *at)
{
	return at->sg->offset + at->done;
}

static struct page *page_at(const struct cursor *at)
{
	return sg_page(at->sg) + (position(at) >> PAGE_SHIFT);
}

/*
 * How many of the next @len bytes one mapping reaches. Without high memory that
 * is the rest of an entry, so a block that straddles two of its pages is not
 * copied, and does not break up a batch.
 */
static unsigned int span(struct cursor *at, unsigned int len)
{
	while (at->done == at->sg->length) {
		at->sg = sg_next(at->sg);
		at->done = 0;
	}
	if (IS_ENABLED(CONFIG_HIGHMEM))
		len = min_t(unsigned int, len,
			    PAGE_SIZE - offset_in_page(position(at)));
	return min(len, at->sg->length - at->done);
}

static u8 *map(const struct cursor *at)
{
	return kmap_local_page(page_at(at)) + offset_in_page(position(at));
}

static void unmap(struct cursor *at, u8 *bytes, unsigned int len)
{
	kunmap_local(bytes);
	at->done += len;
}

static void unmap_written(struct cursor *at, u8 *bytes, unsigned int len)
{
	unsigned int i, nr_pages = DIV_ROUND_UP(
				offset_in_page(position(at)) + len, PAGE_SIZE);
	struct page *first = page_at(at);

	unmap(at, bytes, len);
	for (i = 0; i < nr_pages; i++)
		flush_dcache_page(first + i);
}

static void gather(struct cursor *at, u8 *buffer, unsigned int len)
{
	while (len) {
		unsigned int n = span(at, len);
		u8 *bytes = map(at);

		memcpy(buffer, bytes, n);
		unmap(at, bytes, n);
		buffer += n;
		len -= n;
	}
}

static void scatter(struct cursor *at, const u8 *buffer, unsigned int len)
{
	while (len) {
		unsigned int n = span(at, len);
		u8 *bytes = map(at);

		memcpy(bytes, buffer, n);
		unmap_written(at, bytes, n);
		buffer += n;
		len -= n;
	}
}

int tetra_walk(struct skcipher_request *req, unsigned int unit,
	       tetra_walk_fn *fn, void *arg)
{
	struct cursor in = { req->src, 0 }, out = { req->dst, 0 };
	u8 block[RIJNDAEL256_BLOCK_SIZE];
	unsigned int left, n;

	if (sg_nents_for_len(req->src, req->cryptlen) < 0 ||
	    sg_nents_for_len(req->dst, req->cryptlen) < 0)
		return -EINVAL;

	for (left = req->cryptlen; left; left -= n) {
		n = span(&out, span(&in, min(left, UNITS_PER_PIECE * unit)));
		if (n < left)
			n -= n % unit;

		if (n) {
			u8 *src = map(&in);
			u8 *dst = map(&out);

			fn(arg, dst, src, n);
			unmap_written(&out, dst, n);
			unmap(&in, src, n);
		} else {
			n = min(unit, left);
			gather(&in, block, n);
			fn(arg, block, block, n);
			scatter(&out, block, n);
		}

		/* One request of HURDLE-II can take tens of milliseconds. */
		if (req->base.flags & CRYPTO_TFM_REQ_MAY_SLEEP)
			cond_resched();
	}
	memzero_explicit(block, sizeof(block));
	return 0;
}
