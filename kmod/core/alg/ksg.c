// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The generators that are built, and which code runs each. */
#include "core/alg/ksg.h"

#define NAMED(n)                                                     \
	.name = "tetra-tea" #n, .word = "tea" #n, .title = "TEA" #n, \
	.number = TETRASEC_OP_TEA##n
#define SET_A(n)                                       \
	NAMED(n), .driver = "tetra-tea" #n "-generic", \
		  .variant = TETRA_TEA##n, .role = TETRA_CK

const struct tetra_ksg tetra_ksgs[TETRA_NR_KSGS_BUILT] = {
	{ SET_A(1), .caveat = TETRA_TEA1_CAVEAT },
	{ SET_A(2) },
	{ SET_A(3) },
	/* An operator's own driver is likely to be named tetra-tea5-generic. */
	{ NAMED(5), .driver = "tetra-tea5-unconfirmed", .role = TETRA_CKX,
	  .caveat = TETRA_TEA5_CAVEAT, .yields = true },
};

const struct tetra_ksg *tetra_ksg_of(unsigned int number)
{
	const struct tetra_ksg *ksg;

	tetra_for_each_ksg(ksg)
		if (ksg->number == number)
			return ksg;
	return NULL;
}

int tetra_kss_start(struct tetra_kss *kss, const struct tetra_ksg *ksg,
		    const struct tetra_impl *impl, enum tetra_mode mode,
		    const u8 *key, const u8 *iv)
{
	kss->ksg = ksg;
	if (!tetra_ksg_is_set_b(ksg))
		return tetra_generator_start(&kss->set_a, ksg->variant, mode,
					     key, iv);
	if (!tetra_ksg_takes_iv(ksg, mode, iv))
		return -EINVAL;
	tetra_tea5_start(&kss->tea5, impl, key, iv);
	return 0;
}

void tetra_kss_xor(struct tetra_kss *kss, u8 *dst, const u8 *src, size_t len)
{
	if (tetra_ksg_is_set_b(kss->ksg))
		tetra_tea5_xor(&kss->tea5, dst, src, len);
	else
		tetra_tea_xor(&kss->set_a, dst, src, len);
}
