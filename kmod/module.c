// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Loading: test everything, then offer what passed. */
#include <linux/fips.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "core/alg/ksg.h"
#include "core/selftest/lanes.h"
#include "core/selftest/selftest.h"
#include "crypto/cipher.h"
#include "crypto/driver.h"
#include "crypto/generator.h"
#include "crypto/template.h"
#include "device/device.h"
#include "keys/request.h"
#include "keys/type.h"

static bool allow_tea1, allow_tea5;
module_param(allow_tea1, bool, 0444);
MODULE_PARM_DESC(allow_tea1, "Offer TEA1, which " TETRA_TEA1_CAVEAT);
module_param(allow_tea5, bool, 0444);
MODULE_PARM_DESC(allow_tea5, "Offer TEA5, which " TETRA_TEA5_CAVEAT);

static char only_lanes[16];
module_param_string(lanes, only_lanes, sizeof(only_lanes), 0444);
MODULE_PARM_DESC(
	lanes,
	"Run HURDLE-II and TEA on this code alone: avx512, avx2, neon or generic");

static void __init leave_out(const char *name, const char *test)
{
	size_t len = strlen(tetra_offer.failed);

	pr_notice("%s failed its self-test (%s) and is left out\n", name, test);
	snprintf(tetra_offer.failed + len, sizeof(tetra_offer.failed) - len,
		 "%s ", name);
}

/* Lists the implementations that this CPU runs rightly, fastest first. */
static int __init run_selftests(const struct tetra_impl **passed)
{
	const struct tetra_impl *const *impl;
	struct tetra_rijndael_scratch *scratch;
	const char *failed = NULL;

	scratch = kmalloc(sizeof(*scratch), GFP_KERNEL);
	if (!scratch)
		return -ENOMEM;

	tetra_for_each_impl(impl) {
		if (!(*impl)->supported())
			continue;
		failed = tetra_selftest_impl(*impl, scratch);
		if (!failed)
			*passed++ = *impl;
		else if (*impl != &tetra_impl_generic)
			leave_out((*impl)->name, failed);
	}
	kfree(scratch);

	/* The portable code came last, and all else falls back on it. */
	if (!failed)
		failed = tetra_selftest_taa1();
	if (failed) {
		pr_err("the portable code failed its self-test (%s)\n", failed);
		return -ELIBBAD;
	}
	return 0;
}

/* Puts the widest vector code for HURDLE-II and TEA to use that passes its test. */
static int __init choose_lanes(void)
{
	const struct tetra_lanes *const *lanes;
	struct tetra_lanes_scratch *scratch;
	const char *failed;

	scratch = kvmalloc(sizeof(*scratch), GFP_KERNEL);
	if (!scratch)
		return -ENOMEM;
	tetra_for_each_lanes(lanes) {
		if (!tetra_lanes_may_use(*lanes, only_lanes))
			continue;
		failed = tetra_lanes_try(*lanes, scratch);
		if (!failed)
			break;
		leave_out((*lanes)->name, failed);
	}
	kvfree(scratch);

	if (*only_lanes && strcmp(only_lanes, tetra_lanes_name())) {
		pr_err("lanes=%s cannot be used on this CPU\n", only_lanes);
		return -EINVAL;
	}
	strscpy(only_lanes, tetra_lanes_name(), sizeof(only_lanes));
	return 0;
}

static int __init tetrasec_init(void)
{
	int err;

	/* There, an algorithm from an unsigned module panics the kernel. */
	if (fips_enabled) {
		pr_err("not available in FIPS mode\n");
		return -EPERM;
	}

	if (allow_tea1)
		tetra_offer.opted_in |= TETRA_ALLOW(TEA1);
	if (allow_tea5)
		tetra_offer.opted_in |= TETRA_ALLOW(TEA5);
	err = run_selftests(tetra_offer.impls);
	if (!err)
		err = choose_lanes();
	if (err)
		return err;
	err = tetra_type_register();
	if (err)
		return err;

	err = tetra_ciphers_register(tetra_offer.impls);
	if (!err)
		err = tetra_generators_register();
	if (!err)
		err = tetra_templates_register();
	tetra_load_ended(err);
	if (err) {
		tetra_generators_unregister();
		tetra_ciphers_unregister();
		tetra_type_unregister();
		return err;
	}

	/* The templates may be in use by now, so the load can no longer fail. */
	tetra_device_register();
	return 0;
}

static void __exit tetrasec_exit(void)
{
	tetra_device_unregister();
	tetra_templates_unregister();
	tetra_generators_unregister();
	tetra_ciphers_unregister();
	tetra_type_unregister();
}

module_init(tetrasec_init);
module_exit(tetrasec_exit);

MODULE_DESCRIPTION(
	"TETRA radio security: Rijndael-256 and -224, TAA2, TAA1, TEA");
MODULE_VERSION("1.1.0");
MODULE_LICENSE("Dual MIT/GPL");
