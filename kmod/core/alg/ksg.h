/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The table of key stream generators, and one way to run any of them. */
#ifndef TETRA_CORE_KSG_H
#define TETRA_CORE_KSG_H

#include <linux/tetrasec.h>

#include "core/alg/field.h"
#include "core/alg/generator.h"
#include "core/cipher/tea5/tea5.h"

#define TETRA_NR_KSGS_BUILT 4

/* Why these two are off unless asked for. Each follows the generator's title. */
#define TETRA_TEA1_CAVEAT "keeps only 32 bits of its key (CVE-2022-24402)"
#define TETRA_TEA5_CAVEAT \
	"is unconfirmed: it rests on one public source and no ETSI vector"

/**
 * struct tetra_ksg - a key stream generator
 * @name: its name in the crypto API and in policies, such as "tetra-tea2"
 * @word: its name in options, parameters and the command, such as "tea2"
 * @title: its name in a sentence, such as "TEA2"
 * @driver: the name of our driver in the crypto API
 * @caveat: why it is off unless asked for, or NULL if it is always on
 * @number: its enum tetrasec_op
 * @variant: which of TEA set A it is, or 0 for TEA set B
 * @role: the field that its key must fit, TETRA_CK or TETRA_CKX
 * @yields: whether an operator's own driver of @name runs in its place
 */
struct tetra_ksg {
	const char *name, *word, *title, *driver, *caveat;
	u8 number;
	enum tetra_tea_variant variant;
	enum tetra_field_id role;
	bool yields;
};

extern const struct tetra_ksg tetra_ksgs[TETRA_NR_KSGS_BUILT];

#define tetra_for_each_ksg(ksg)                                            \
	for ((ksg) = tetra_ksgs; (ksg) < tetra_ksgs + TETRA_NR_KSGS_BUILT; \
	     (ksg)++)

/* The generator with this enum tetrasec_op, or NULL. */
const struct tetra_ksg *tetra_ksg_of(unsigned int number);

/* @opted_in has the bit of each enum tetrasec_op that was asked for. */
static inline bool tetra_ksg_is_on(const struct tetra_ksg *ksg, u64 opted_in)
{
	return !ksg->caveat || opted_in & BIT_ULL(ksg->number);
}

/*
 * TEA set B takes an extended key as it is, and has all else in its IV. Its bare
 * mode takes any IV, and its direct mode that of TS 100 396-6 A.3.5. It has no
 * trunked mode, because part of that IV is not known.
 */
static inline bool tetra_ksg_is_set_b(const struct tetra_ksg *ksg)
{
	return ksg->role == TETRA_CKX;
}

static inline bool tetra_ksg_has_mode(const struct tetra_ksg *ksg,
				      unsigned int mode)
{
	if (mode == TETRA_MODE_TB5)
		return !tetra_ksg_is_set_b(ksg);
	return mode == TETRA_MODE_BARE || mode == TETRA_MODE_TB6;
}

/* Whether the IV is ten bytes of the caller's own, and not made of numbers. */
static inline bool tetra_ksg_has_raw_iv(const struct tetra_ksg *ksg,
					unsigned int mode)
{
	return tetra_ksg_is_set_b(ksg) && mode == TETRA_MODE_BARE;
}

static inline unsigned int tetra_ksg_key_size(const struct tetra_ksg *ksg)
{
	return tetra_fields[ksg->role].size;
}

static inline unsigned int tetra_ksg_iv_size(const struct tetra_ksg *ksg,
					     enum tetra_mode mode)
{
	return tetra_ksg_is_set_b(ksg) ? TEA5_IV_SIZE :
					 tetra_mode_iv_size(mode);
}

/* Whether each bit of @iv that @mode does not use is zero. */
static inline bool tetra_ksg_takes_iv(const struct tetra_ksg *ksg,
				      enum tetra_mode mode, const u8 *iv)
{
	return tetra_ksg_has_raw_iv(ksg, mode) || tetra_iv_fits_mode(iv, mode);
}

/* Whether @driver, a name in /proc/crypto, is ours or a wrapper around it. */
static inline bool tetra_ksg_is_driver(const struct tetra_ksg *ksg,
				       const char *driver)
{
	return strstr(driver, ksg->driver);
}

/* A place in the key stream of one IV. Fits on a stack. Wipe it after use. */
struct tetra_kss {
	const struct tetra_ksg *ksg;
	union {
		struct tetra_tea set_a;
		struct tetra_tea5 tea5;
	};
};

/**
 * tetra_kss_start() - begin the key stream for one IV
 * @kss: for tetra_kss_xor()
 * @ksg: the generator
 * @impl: the Rijndael for TEA set B to use
 * @mode: one that @ksg has
 * @key: tetra_ksg_key_size() bytes
 * @iv: tetra_ksg_iv_size() bytes, as the crypto API takes them
 *
 * Return: 0, or -EINVAL if a bit of @iv is set that @mode does not use.
 */
int tetra_kss_start(struct tetra_kss *kss, const struct tetra_ksg *ksg,
		    const struct tetra_impl *impl, enum tetra_mode mode,
		    const u8 *key, const u8 *iv);

/* XORs the next @len bytes of key stream. @dst may be @src. */
void tetra_kss_xor(struct tetra_kss *kss, u8 *dst, const u8 *src, size_t len);

#endif
