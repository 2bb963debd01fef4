// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* However a request is cut up, it gives what it gives in one piece. */
#include <linux/scatterlist.h>
#include <linux/sizes.h>

#include "model.h"

#define MAX_PIECES 128
/* Poisoned bytes on each side of each piece. */
#define GUARD 33
#define MOST_BYTES (2 * PAGE_SIZE + 224)
#define ARENA_SIZE (8 * PAGE_SIZE)

/* The pieces of a list lie in order in @arena, from @start, apart by GUARD. */
struct layout {
	u8 *arena;
	unsigned int start, count, lengths[MAX_PIECES];
	struct scatterlist list[MAX_PIECES];
};

/* @want and @next_iv are what @len bytes of @in give, in each direction. */
struct fixture {
	struct kunit *test;
	struct crypto_sync_skcipher *tfm;
	unsigned int len, chunk;
	u8 *in, *want[2], iv[ROOM], next_iv[ROOM];
	struct layout src, dst;
};

static void set_length(struct fixture *f, unsigned int len)
{
	enum direction d;

	f->len = rounddown(len, crypto_sync_skcipher_blocksize(f->tfm));
	for (d = ENCRYPT; d <= DECRYPT; d++) {
		memcpy(f->next_iv, f->iv, ROOM);
		KUNIT_ASSERT_EQ(f->test,
				crypt(f->tfm, d, f->want[d], f->in, f->len,
				      f->next_iv),
				0);
	}
}

/* Three blocks, and a part of one where that is allowed. */
static struct fixture *new_fixture(struct kunit *test)
{
	struct fixture *f = new_zeros(test, sizeof(*f));
	unsigned int iv_size;

	f->test = test;
	f->tfm = new_cipher(test, "%s", (const char *)test->param_value);
	f->chunk = crypto_skcipher_chunksize(&f->tfm->base);
	f->in = new_random(test, MOST_BYTES);
	f->want[ENCRYPT] = new_zeros(test, MOST_BYTES);
	f->want[DECRYPT] = new_zeros(test, MOST_BYTES);
	/* An allocation of a power of two is aligned to its size. */
	f->src.arena = new_zeros(test, ARENA_SIZE);
	f->dst.arena = new_zeros(test, ARENA_SIZE);

	set_cipher_key(test, f->tfm, f->in,
		       crypto_skcipher_max_keysize(&f->tfm->base));
	iv_size = crypto_sync_skcipher_ivsize(f->tfm);
	if (iv_size)
		fill_random(f->iv + iv_size - 3, 3);
	set_length(f, 3 * f->chunk + 23);
	return f;
}

static void cut_once(struct layout *l, unsigned int start, unsigned int at,
		     unsigned int len)
{
	l->start = start;
	l->count = 2;
	l->lengths[0] = at;
	l->lengths[1] = len - at;
}

/* Some pieces are empty, and the last takes what is left. */
static void cut_randomly(struct layout *l, unsigned int longest,
			 unsigned int len)
{
	l->start = GUARD + random_below(PAGE_SIZE);
	for (l->count = 0; len; len -= l->lengths[l->count++]) {
		unsigned int n = random_below(longest + 1);

		l->lengths[l->count] = l->count == MAX_PIECES - 1 ? len :
								    min(n, len);
	}
}

/* With no @data, the pieces are poisoned too. */
static void scatter(struct layout *l, const u8 *data)
{
	unsigned int offset = l->start, i;

	sg_init_table(l->list, l->count);
	for (i = 0; i < l->count; i++) {
		unsigned int len = l->lengths[i];
		u8 *piece = l->arena + offset;

		memset(piece - GUARD, POISON, len + 2 * GUARD);
		if (data) {
			memcpy(piece, data, len);
			data += len;
		}
		/* An entry's offset may be more than a page. */
		if (i % 2)
			sg_set_page(&l->list[i], virt_to_page(l->arena), len,
				    offset);
		else
			sg_set_buf(&l->list[i], piece, len);
		offset += len + GUARD;
	}
}

static bool holds(const struct layout *l, const u8 *data)
{
	const u8 *piece = l->arena + l->start;
	unsigned int i;

	for (i = 0; i < l->count; i++) {
		unsigned int len = l->lengths[i];

		if (memchr_inv(piece - GUARD, POISON, GUARD) ||
		    memcmp(piece, data, len) ||
		    memchr_inv(piece + len, POISON, GUARD))
			return false;
		data += len;
		piece += len + GUARD;
	}
	return true;
}

static bool is_right(struct fixture *f, enum direction way, struct layout *dst)
{
	u8 iv[ROOM];

	memcpy(iv, f->iv, ROOM);
	scatter(dst, NULL);
	scatter(&f->src, f->in);
	return !crypt_lists(f->tfm, way, dst->list, f->src.list, f->len, iv) &&
	       holds(dst, f->want[way]) &&
	       (dst == &f->src || holds(&f->src, f->in)) &&
	       !memcmp(iv, f->next_iv, ROOM);
}

static void check(struct fixture *f, unsigned int step)
{
	enum direction way = step % 2 ? DECRYPT : ENCRYPT;

	KUNIT_ASSERT_TRUE_MSG(f->test, is_right(f, way, &f->dst), "step %u",
			      step);
	KUNIT_ASSERT_TRUE_MSG(f->test, is_right(f, !way, &f->src),
			      "step %u, in place", step);
}

static void a_cut_at_every_offset(struct kunit *test)
{
	struct fixture *f = new_fixture(test);
	unsigned int at;

	for (at = 0; at <= f->len; at++) {
		cut_once(&f->src, GUARD, at, f->len);
		cut_once(&f->dst, GUARD, f->len - at, f->len);
		check(f, at);
		cut_once(&f->src, GUARD, f->len, f->len);
		KUNIT_ASSERT_TRUE_MSG(test, is_right(f, ENCRYPT, &f->dst),
				      "only the output cut, at %u",
				      f->len - at);
	}
}

static void a_page_ends_at_every_offset(struct kunit *test)
{
	struct fixture *f = new_fixture(test);
	unsigned int at;

	for (at = 0; at <= f->len; at++) {
		cut_once(&f->src, PAGE_SIZE - at, f->len, f->len);
		cut_once(&f->dst, PAGE_SIZE - GUARD - f->len + at, 0, f->len);
		check(f, at);
	}
}

static void pieces_of_a_byte_or_none(struct kunit *test)
{
	struct fixture *f = new_fixture(test);
	unsigned int step;

	for (step = 0; step < 8; step++) {
		cut_randomly(&f->src, 1 + step / 2, f->len);
		cut_randomly(&f->dst, 1 + step % 4, f->len);
		check(f, step);
	}
}

static void long_requests_in_random_pieces(struct kunit *test)
{
	struct fixture *f = new_fixture(test);
	unsigned int step;

	set_length(f, f->chunk == 1 ? LONGEST_SLOT : MOST_BYTES);
	for (step = 0; step < 6; step++) {
		cut_randomly(&f->src, f->len >> step, f->len);
		cut_randomly(&f->dst, f->len >> (5 - step), f->len);
		check(f, step);
	}
}

/* The walk hands an entry of many pages over in pieces, of up to 32 KiB. */
static void one_long_entry_gives_what_its_parts_give(struct kunit *test)
{
	struct fixture *f = new_fixture(test);
	unsigned int at, part = 100 * f->chunk, len = roundup(SZ_32K + 1, part);
	u8 *whole, *parts, iv[ROOM];

	/* A generator takes neither so much, nor a request in parts. */
	if (f->chunk == 1)
		return;
	whole = new_random(test, len);
	parts = memcpy(new_zeros(test, len), whole, len);
	memcpy(iv, f->iv, ROOM);
	KUNIT_ASSERT_EQ(test, crypt(f->tfm, ENCRYPT, whole, whole, len, iv), 0);
	for (at = 0; at < len; at += part)
		KUNIT_ASSERT_EQ(test,
				crypt(f->tfm, ENCRYPT, parts + at, parts + at,
				      part, f->iv),
				0);
	ASSERT_BYTES(test, whole, parts, len, "the text");
	ASSERT_BYTES(test, iv, f->iv, ROOM, "the counter");
}

static void lists_may_be_chained_and_too_long(struct kunit *test)
{
	struct fixture *f = new_fixture(test);
	struct scatterlist head[2], tail;
	u8 *data = f->src.arena;

	memcpy(data, f->in, f->len + ROOM);
	sg_init_table(head, 2);
	sg_set_buf(head, data, 5);
	sg_init_one(&tail, data + 5, f->len - 5 + ROOM);
	sg_chain(head, 2, &tail);

	KUNIT_ASSERT_EQ(test,
			crypt_lists(f->tfm, ENCRYPT, head, head, f->len, f->iv),
			0);
	ASSERT_BYTES(test, data, f->want[ENCRYPT], f->len, "the request");
	ASSERT_BYTES(test, data + f->len, f->in + f->len, ROOM, "what follows");
}

static void a_short_list_is_refused(struct kunit *test)
{
	struct fixture *f = new_fixture(test);
	unsigned int short_src;
	u8 iv[ROOM];

	for (short_src = 0; short_src <= 1; short_src++) {
		cut_once(&f->src, GUARD, f->chunk, f->len - short_src);
		cut_once(&f->dst, GUARD, f->chunk, f->len - !short_src);
		scatter(&f->src, f->in);
		scatter(&f->dst, f->in);
		memcpy(iv, f->iv, ROOM);
		KUNIT_EXPECT_EQ(test,
				crypt_lists(f->tfm, ENCRYPT, f->dst.list,
					    f->src.list, f->len, iv),
				-EINVAL);
		KUNIT_EXPECT_TRUE(test, holds(&f->dst, f->in));
	}
}

/* The parameter is @desc itself, which KUnit keeps while the case runs. */
static const void *each_driver(const void *prev, char *desc)
{
	static const char *const others[] = {
		"ecb(hurdle)",
		"tetra-tea1",
		"tb5(tetra-tea2)",
		"tb6(tetra-tea3)",
	};
	static const char *const wide[] = {
		"ecb-rijndael256",
		"ecb-rijndael224",
		"ctr-rijndael256",
		"ctr-rijndael224",
	};
	static unsigned int next;
	unsigned int i;

	if (!prev)
		next = 0;
	i = next++;
	if (i < ARRAY_SIZE(others)) {
		strscpy(desc, others[i], KUNIT_PARAM_DESC_SIZE);
		return desc;
	}
	i -= ARRAY_SIZE(others);
	if (!impls[i / ARRAY_SIZE(wide)])
		return NULL;
	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s-%s",
		 wide[i % ARRAY_SIZE(wide)], impls[i / ARRAY_SIZE(wide)]);
	return desc;
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(a_cut_at_every_offset, each_driver),
	KUNIT_CASE_PARAM(a_page_ends_at_every_offset, each_driver),
	KUNIT_CASE_PARAM(pieces_of_a_byte_or_none, each_driver),
	KUNIT_CASE_PARAM(long_requests_in_random_pieces, each_driver),
	KUNIT_CASE_PARAM(one_long_entry_gives_what_its_parts_give, each_driver),
	KUNIT_CASE_PARAM(lists_may_be_chained_and_too_long, each_driver),
	KUNIT_CASE_PARAM(a_short_list_is_refused, each_driver),
	{}
};

TETRASEC_SUITE("scatterlists", cases);
