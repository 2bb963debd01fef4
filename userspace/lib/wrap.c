// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* <tetrasec/wrap.h>: nearly every function is a chain of one step. */
#include <keyutils.h>
#include <tetrasec/wrap.h>

#include "core/held/wrapped.h"
#include "lib/backend/choose.h"
#include "lib/error.h"
#include "lib/keys.h"
#include "lib/run/engine.h"
#include "lib/run/refusal.h"

static int run_for_key(struct tetrasec *ctx, unsigned int number,
		       struct tetrasec_step step,
		       const struct tetra_extras *extras)
{
	static const struct tetrasec_hold plain;

	if (!step.hold)
		step.hold = &plain;
	return tetra_run_step(ctx, number, &step, extras);
}

/* The program that made such a key had keyctl(2), so this uses it on any transport. */
static int find_source(struct tetrasec *ctx, const char *source)
{
	static const key_serial_t keyrings[] = {
		KEY_SPEC_THREAD_KEYRING,
		KEY_SPEC_PROCESS_KEYRING,
		KEY_SPEC_SESSION_KEYRING,
		KEY_SPEC_USER_KEYRING,
	};
	struct tetra_text name = tetra_text_of(source ? source : "");
	struct tetra_text word = tetra_text_cut(&name, ':');
	const char *type = "encrypted";
	size_t i;

	if (tetra_text_is(word, "trusted"))
		type = "trusted";
	if (!tetra_text_is(word, type) || !name.len)
		return tetra_fail(
			ctx, -EINVAL,
			"a kek's source is trusted:NAME or encrypted:NAME");
	for (i = 0; i < ARRAY_SIZE(keyrings); i++) {
		long serial = keyctl_search(keyrings[i], type, name.start, 0);

		if (serial > 0)
			return (int)serial;
		if (errno == EPERM || errno == ENOSYS)
			return tetra_fail(
				ctx, -EPERM,
				"finding a kek's source needs keyctl; import it outside the sandbox");
	}
	return tetra_fail(
		ctx, -ENOKEY,
		"there is no %s key %s; load it with keyctl, and again after each import",
		type, name.start);
}

int tetrasec_kek_add_from(struct tetrasec *ctx, const char *source,
			  struct tetrasec_key *held,
			  const struct tetrasec_hold *hold)
{
	const struct tetrasec_key key = { .serial = find_source(ctx, source) };

	if (key.serial < 0)
		return key.serial;
	return run_for_key(ctx, TETRASEC_OP_ADD,
			   (struct tetrasec_step){ .key = &key,
						   .role = "kek",
						   .result = held,
						   .hold = hold },
			   &(struct tetra_extras){ .from_source = true });
}

int tetrasec_key_enrol(struct tetrasec *ctx, const struct tetrasec_key *kek,
		       const char *role, const struct tetrasec_key *key,
		       struct tetrasec_key *held,
		       const struct tetrasec_hold *hold)
{
	const struct tetrasec_step step = { .key = kek,
					    .second = key,
					    .role = role,
					    .result = held,
					    .hold = hold };

	return run_for_key(ctx, TETRASEC_OP_ENROL, step, NULL);
}

int tetrasec_key_generate(struct tetrasec *ctx, const struct tetrasec_key *kek,
			  const char *role, struct tetrasec_key *held,
			  const struct tetrasec_hold *hold)
{
	const struct tetrasec_step step = {
		.key = kek, .role = role, .result = held, .hold = hold
	};

	return run_for_key(ctx, TETRASEC_OP_GENERATE, step, NULL);
}

int tetrasec_key_narrow(struct tetrasec *ctx, const struct tetrasec_key *parent,
			struct tetrasec_key *held,
			const struct tetrasec_hold *hold)
{
	const struct tetrasec_step step = { .key = parent,
					    .result = held,
					    .hold = hold };

	return run_for_key(ctx, TETRASEC_OP_NARROW, step, NULL);
}

int tetrasec_key_wrap(struct tetrasec *ctx, const struct tetrasec_key *key,
		      const char *label, struct tetrasec_wrapped *wrapped)
{
	const struct tetrasec_step step = { .key = key,
					    .label = label,
					    .output = wrapped,
					    .output_size = sizeof(*wrapped) };

	return tetra_run_step(ctx, TETRASEC_OP_WRAP, &step, NULL);
}

int tetrasec_key_unwrap(struct tetrasec *ctx, const struct tetrasec_key *kek,
			const char *label,
			const struct tetrasec_wrapped *wrapped,
			struct tetrasec_key *held,
			const struct tetrasec_hold *hold)
{
	const struct tetrasec_step step = {
		.key = kek,
		.label = label,
		.message = wrapped,
		.message_size = sizeof(*wrapped),
		.result = held,
		.hold = hold,
	};

	return run_for_key(ctx, TETRASEC_OP_UNWRAP, step, NULL);
}

int tetrasec_key_rewrap(struct tetrasec *ctx, const struct tetrasec_key *kek,
			const struct tetrasec_key *to, const char *label,
			const struct tetrasec_wrapped *wrapped,
			struct tetrasec_wrapped *rewrapped)
{
	const struct tetrasec_step step = {
		.key = kek,
		.second = to,
		.label = label,
		.message = wrapped,
		.message_size = sizeof(*wrapped),
		.output = rewrapped,
		.output_size = sizeof(*rewrapped),
	};

	return tetra_run_step(ctx, TETRASEC_OP_REWRAP, &step, NULL);
}

int tetrasec_wrapped_describe(struct tetrasec *ctx,
			      const struct tetrasec_wrapped *wrapped,
			      const char *fact, char text[TETRASEC_TEXT_SIZE])
{
	struct tetra_held key = { 0 };

	if (!wrapped || !wrapped->size ||
	    wrapped->size > sizeof(wrapped->bytes))
		return tetra_fail(ctx, -EINVAL, "no wrapped key given");
	if (tetra_wrapped_facts(&key, wrapped->bytes, wrapped->size))
		return tetra_fail_wrapped(ctx, wrapped->bytes, wrapped->size,
					  NULL);
	return tetra_copy_fact(ctx, &key, fact ? fact : "", text);
}

int tetrasec_zeroise(struct tetrasec *ctx)
{
	const struct tetra_backend *backend;
	int ret = tetra_backend_kernel(ctx, "zeroising", &backend);

	if (!ret)
		ret = backend->zeroise(ctx);
	if (ret == -EACCES)
		return tetra_fail(
			ctx, ret,
			"zeroising needs CAP_SYS_ADMIN; run it as root");
	return ret;
}
