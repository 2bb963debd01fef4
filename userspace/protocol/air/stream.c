// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Generators and their inputs: EN 300 392-7 clause 6.3, TS 100 396-6 annex A. */
#include "protocol/air/stream.h"

#include "lib/backend/job.h"
#include "lib/error.h"
#include "lib/secret.h"

#define TEA5_KSG 4
#define RESERVED_KSG 7

/* Numbers 12 to 15 were proprietary until TS 100 396-6 V2.1.1 reserved them. */
static const struct {
	const char *meaning;
	bool set_a, set_b;
} numbers[TETRA_NR_KSGS] = {
	{ "TEA1", true, false },
	{ "TEA2", true, false },
	{ "TEA3", true, false },
	{ "TEA4", true, false },
	{ "TEA5", false, true },
	{ "TEA6", false, true },
	{ "TEA7", false, true },
	[RESERVED_KSG] = { "reserved", false, false },
	[8 ... 11] = { "proprietary", true, true },
	[12 ... 15] = { "reserved", true, true },
};

int tetra_generators_set(struct tetrasec *ctx, struct tetra_generators *all,
			 u32 ksg, const char *name, tetra_generator_fn *fn,
			 void *arg)
{
	struct tetra_generator *generator;

	if (name && (!*name || strlen(name) >= TETRA_MAX_GENERATOR_NAME))
		return tetra_fail(ctx, -EINVAL,
				  "a generator's name has 1 to %d characters",
				  TETRA_MAX_GENERATOR_NAME - 1);
	if (tetra_check_range(ctx, "ksg", ksg, 0, TETRA_NR_KSGS - 1))
		return -EINVAL;
	if (ksg < TETRA_NR_OWN_KSGS || ksg == RESERVED_KSG)
		return tetra_fail(ctx, -EINVAL,
				  "KSG %u is %s, and takes no other generator",
				  ksg, numbers[ksg].meaning);

	generator = &all->by_number[ksg];
	*generator = (struct tetra_generator){ .fn = fn, .arg = arg };
	if (name)
		memcpy(generator->name, name, strlen(name));
	return 0;
}

const char *tetra_own_generator(u32 ksg)
{
	if (ksg >= TETRA_NR_OWN_KSGS)
		return NULL;
	return tetra_ksg_of(TETRASEC_OP_TEA1 + ksg)->name;
}

bool tetra_key_fits_ksg(const struct tetrasec_key *key, u32 ksg)
{
	return key->serial ||
	       (key->size == TETRASEC_CK_SIZE && numbers[ksg].set_a) ||
	       (key->size == TETRASEC_CKX_SIZE && numbers[ksg].set_b);
}

static int check_fit(const struct tetra_stream *stream,
		     const struct tetrasec_key *key, u32 ksg)
{
	if (tetra_key_fits_ksg(key, ksg))
		return 0;
	return tetra_fail(stream->ctx, -EINVAL,
			  "%s: %u bytes do not fit KSG %u, which is %s",
			  stream->mode == TETRASEC_MODE_TB6 ? "sck" : "ck",
			  key->size, ksg, numbers[ksg].meaning);
}

static bool is_supplied(const struct tetra_generator *generator)
{
	return *generator->name || generator->fn;
}

/* Parts of TEA set B's IV in trunked mode are not known, so it has no TEA5. */
static bool may_be_own_tea5(const struct tetra_stream *stream, u32 ksg)
{
	return ksg == TEA5_KSG && stream->mode == TETRASEC_MODE_TB6;
}

static int fail_no_generator(const struct tetra_stream *stream, u32 ksg)
{
	const char *cure = "; supply one by name or as a function";

	if (ksg == RESERVED_KSG)
		cure = "";
	if (may_be_own_tea5(stream, ksg))
		cure = "; supply one by name or as a function, or opt in to the library's unconfirmed TEA5";
	return tetra_fail(stream->ctx, -ENOENT,
			  "KSG %u is %s, and has no generator here%s", ksg,
			  numbers[ksg].meaning, cure);
}

static int open_own(struct tetra_stream *stream, u32 ksg, const char *name,
		    const struct tetrasec_key *key)
{
	int err = check_fit(stream, key, ksg);

	if (err)
		return err;
	return tetrasec_ksg_new(stream->ctx, name, stream->mode, key,
				&stream->ksg);
}

static int open_operators(struct tetra_stream *stream, u32 ksg,
			  const struct tetrasec_key *key)
{
	struct tetra_generator *generator = &stream->generator;
	int err;

	/* Only our own generators can take a key that stays in the kernel. */
	err = tetrasec_key_read(stream->ctx, key, &stream->key);
	if (err)
		return err;
	err = check_fit(stream, &stream->key, ksg);
	if (err)
		return err;

	if (stream->mode == TETRASEC_MODE_TB5)
		generator->takes_eck = true;
	if (stream->key.size != TETRASEC_CK_SIZE)
		generator->takes_eck = false;
	if (generator->fn || generator->takes_eck)
		return 0;
	return tetrasec_ksg_new(stream->ctx, generator->name, stream->mode,
				&stream->key, &stream->ksg);
}

static TETRA_SCRUBBED int open_stream(struct tetrasec *ctx,
				      struct tetra_stream *stream,
				      const struct tetra_generators *all,
				      u32 ksg, enum tetrasec_mode mode,
				      const struct tetrasec_key *key)
{
	struct tetra_stream made = {
		.ctx = ctx,
		.mode = mode,
		.generator = all->by_number[ksg],
	};
	int err;

	if (ksg < TETRA_NR_OWN_KSGS)
		err = open_own(&made, ksg, tetra_own_generator(ksg), key);
	else if (is_supplied(&made.generator))
		err = open_operators(&made, ksg, key);
	else if (may_be_own_tea5(&made, ksg) &&
		 tetra_is_allowed(ctx, TETRASEC_OP_TEA5))
		err = open_own(&made, ksg, tetra_ksg_of(TETRASEC_OP_TEA5)->name,
			       key);
	else
		err = fail_no_generator(&made, ksg);
	if (!err) {
		tetra_stream_close(stream);
		*stream = made;
	}
	memzero_explicit(&made, sizeof(made));
	return err;
}

int tetra_stream_open(struct tetrasec *ctx, struct tetra_stream *stream,
		      const struct tetra_generators *all, u32 ksg,
		      enum tetrasec_mode mode, const struct tetrasec_key *key)
{
	if (tetra_check_range(ctx, "ksg", ksg, 0, TETRA_NR_KSGS - 1))
		return -EINVAL;
	return tetra_scrub(open_stream(ctx, stream, all, ksg, mode, key),
			   TETRA_SHALLOW);
}

void tetra_stream_close(struct tetra_stream *stream)
{
	tetrasec_ksg_free(stream->ksg);
	memzero_explicit(stream, sizeof(*stream));
}

static int call_function(const struct tetra_stream *stream,
			 const struct tetrasec_key *key,
			 const struct tetrasec_iv *iv, u8 *kss, size_t nr_bits)
{
	size_t size = (nr_bits + 7) / 8;
	u8 packed[TETRA_MODE_IV_SIZE];
	int err;

	err = tetra_pack_iv(stream->ctx, stream->mode, iv, packed);
	if (err)
		return err;
	memset(kss, 0, size);
	err = stream->generator.fn(stream->generator.arg, key, packed, kss,
				   size);
	if (!err)
		return 0;
	return tetra_fail_system(stream->ctx, err < 0 ? err : -EIO,
				 "run the operator's generator");
}

/* The ECK follows the carrier and the source, so it serves for one IV only. */
static int call_by_name(const struct tetra_stream *stream,
			const struct tetrasec_key *eck,
			const struct tetrasec_iv *iv, u8 *kss, size_t nr_bits)
{
	struct tetrasec_ksg *ksg;
	int err;

	err = tetrasec_ksg_new(stream->ctx, stream->generator.name,
			       TETRASEC_MODE_TB6, eck, &ksg);
	if (err)
		return err;
	err = tetrasec_ksg_stream(ksg, iv, kss, nr_bits);
	tetrasec_ksg_free(ksg);
	return err;
}

static TETRA_SCRUBBED int read_operators(const struct tetra_stream *stream,
					 const struct tetrasec_iv *iv, u8 *kss,
					 size_t nr_bits)
{
	const struct tetrasec_iv bare = { .iv = iv->iv };
	struct tetrasec_key eck;
	int err;

	if (!stream->generator.takes_eck)
		return call_function(stream, &stream->key, iv, kss, nr_bits);

	if (stream->mode == TETRASEC_MODE_TB5)
		err = tetrasec_tb5(stream->ctx, &stream->key, iv->cn, iv->cc,
				   iv->la, &eck);
	else
		err = tetrasec_tb6(stream->ctx, &stream->key, iv->cn, iv->ssi,
				   &eck);
	if (err)
		return err;
	if (stream->generator.fn)
		err = call_function(stream, &eck, &bare, kss, nr_bits);
	else
		err = call_by_name(stream, &eck, &bare, kss, nr_bits);
	memzero_explicit(&eck, sizeof(eck));
	return err;
}

int tetra_stream_read(struct tetra_stream *stream, const struct tetrasec_iv *iv,
		      u8 *kss, size_t nr_bits)
{
	if (stream->ksg)
		return tetrasec_ksg_stream(stream->ksg, iv, kss, nr_bits);
	return tetra_scrub(read_operators(stream, iv, kss, nr_bits),
			   TETRA_DEEP);
}
