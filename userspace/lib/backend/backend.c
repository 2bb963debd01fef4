// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The names and words that the back ends agree on. */
#include <stdio.h>

#include "lib/backend/backend.h"
#include "lib/error.h"

const char *const tetra_counter_names[TETRA_NR_COUNTERS] = {
	"keyring_keys",
	"transient_keys",
	"operations",
	"refusals",
};

void tetra_template_name(char name[TETRA_NAME_SIZE],
			 const struct tetra_alg *alg,
			 const struct tetra_impl *impl)
{
	const char *cipher = tetra_ciphers[alg->cipher].name;

	if (!impl)
		snprintf(name, TETRA_NAME_SIZE, "%s(%s)", alg->name, cipher);
	else if (tetra_is_rijndael(alg->cipher))
		snprintf(name, TETRA_NAME_SIZE, "%s(ecb-%s-%s)", alg->name,
			 cipher, impl->name);
	else
		snprintf(name, TETRA_NAME_SIZE, "%s(ecb-%s-generic)", alg->name,
			 cipher);
}

bool tetra_is_listed(const struct tetra_impl *impl, const char *names)
{
	struct tetra_text rest = tetra_text_of(names);

	while (rest.len)
		if (tetra_text_is(tetra_text_word(&rest), impl->name))
			return true;
	return false;
}

int tetra_fail_iv_size(struct tetrasec *ctx, const struct tetra_bulk *bulk,
		       unsigned int takes)
{
	return tetra_fail(ctx, -EINVAL,
			  "%s takes an IV of %u bytes, where %zu are needed",
			  bulk->name, takes, bulk->iv_size);
}

int tetra_fail_wrong_answer(struct tetrasec *ctx, const char *name)
{
	return tetra_fail(ctx, -EIO,
			  "%s gave a wrong answer; do not use this back end",
			  name);
}
