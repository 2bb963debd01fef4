// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The back end that reaches the kernel through /dev/tetrasec. rows.c runs its chains. */
#include <stdio.h>
#include <stdlib.h>

#include "lib/backend/afalg/sockets.h"
#include "lib/backend/device/descriptor.h"
#include "lib/backend/device/device.h"
#include "lib/backend/device/rows.h"
#include "lib/error.h"

/* Passes on @ret from an ioctl, and gives an error its words. */
static int check_call(struct tetrasec *ctx, int ret)
{
	if (ret < 0)
		return tetra_fail_system(ctx, ret, "use /dev/tetrasec");
	return ret;
}

static int get_info(struct tetrasec *ctx, struct tetrasec_dev_info *info)
{
	memset(info, 0, sizeof(*info));
	return check_call(ctx, tetra_ioctl(TETRASEC_IOC_INFO, info));
}

/* Returns the place of the pinned Rijndael among the module's, from 1. */
static int find_pinned(struct tetrasec *ctx,
		       const struct tetrasec_dev_info *info)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(info->implementations); i++)
		if (!strcmp(info->implementations[i], ctx->pinned->name))
			return (int)i + 1;
	return tetra_fail(
		ctx, -ENOENT,
		"the kernel has no %s implementation; /proc/crypto lists what it has",
		ctx->pinned->name);
}

static int probe(struct tetrasec *ctx)
{
	struct tetrasec_dev_info info;
	int ret = get_info(ctx, &info);

	ctx->pinned_place = 0;
	if (ret || !ctx->pinned)
		return ret;
	ret = find_pinned(ctx, &info);
	if (ret < 0)
		return ret;
	ctx->pinned_place = ret;
	return 0;
}

static int run(struct tetrasec *ctx, struct tetra_job *job)
{
	int err = 0;

	if (ctx->pinned && !ctx->pinned_place)
		err = probe(ctx);
	if (err)
		return err;
	err = tetra_rows_run(ctx, job, ctx->pinned_place);
	if (job->explained)
		return err;
	return check_call(ctx, err);
}

static int run_bulk(struct tetrasec *ctx, const struct tetra_bulk *bulk)
{
	struct tetrasec_dev_cipher call = {
		.input = (uintptr_t)bulk->in,
		.output = (uintptr_t)bulk->out,
		.size = bulk->size,
		.flags = bulk->decrypt ? TETRASEC_CIPHER_DECRYPT : 0,
		.key_size = bulk->key->size,
		.iv_size = bulk->iv_size,
	};
	int err;

	snprintf(call.name, sizeof(call.name), "%s", bulk->name);
	memcpy(call.key, bulk->key->bytes, sizeof(call.key));
	if (bulk->iv)
		memcpy(call.iv, bulk->iv, bulk->iv_size);
	err = tetra_ioctl(TETRASEC_IOC_CIPHER, &call);
	memzero_explicit(call.key, sizeof(call.key));

	/* The device lets no template be named, so such a generator needs AF_ALG. */
	if (err == -EOPNOTSUPP)
		return tetra_sockets_crypt(ctx, bulk);
	if (err == -ERANGE)
		return tetra_fail_iv_size(ctx, bulk, call.iv_size);
	if (err == -EINVAL)
		return tetra_fail(ctx, err, "%s refuses a key of %u bytes",
				  bulk->name, bulk->key->size);
	return check_call(ctx, err);
}

static int name_driver(struct tetrasec *ctx, const struct tetra_alg *alg,
		       char driver[TETRASEC_TEXT_SIZE])
{
	struct tetrasec_dev_info info;
	const struct tetra_impl best = { .name = info.implementations[0] };
	int err = get_info(ctx, &info);

	if (err)
		return err;
	tetra_template_name(driver, alg, ctx->pinned ? ctx->pinned : &best);
	return 0;
}

static int has_failed(struct tetrasec *ctx, const struct tetra_impl *impl)
{
	struct tetrasec_dev_info info;
	int err = get_info(ctx, &info);

	if (err)
		return err;
	return tetra_is_listed(impl, info.failed);
}

static unsigned int count_lanes(struct tetrasec *ctx)
{
	struct tetrasec_dev_info info;

	if (!ctx->device_lanes && !get_info(ctx, &info))
		ctx->device_lanes = info.nr_lanes;
	return ctx->device_lanes ? ctx->device_lanes : 1;
}

static int read_counter(struct tetrasec *ctx, unsigned int index, u64 *value)
{
	struct tetrasec_dev_info info;
	int err = get_info(ctx, &info);
	const u64 counters[TETRA_NR_COUNTERS] = { info.keyring_keys,
						  info.transient_keys,
						  info.operations,
						  info.refusals };

	if (!err)
		*value = counters[index];
	return err;
}

static int inspect(struct tetrasec *ctx, u64 id, struct tetra_facts *facts)
{
	struct tetrasec_dev_facts got = { .id = id };
	int err = tetra_ioctl(TETRASEC_IOC_FACTS, &got);

	if (err && !tetra_is_key_error(err))
		return check_call(ctx, err);
	facts->error = err;
	if (!err)
		facts->error = -(int)got.error;
	memcpy(facts->name, got.name, sizeof(facts->name));
	if (facts->error)
		return 0;
	if (!tetra_is_role(got.role)) {
		facts->error = -EPROTO;
		return 0;
	}
	facts->held = (struct tetra_held){
		.policy = { got.allow, got.release },
		.origins = { got.origin_allow, got.origin_release },
		.expiry = got.expiry,
		.parent = got.parent,
		.number = got.number,
		.role = got.role,
		.size = tetra_fields[got.role].size,
		.flags = got.flags,
	};
	memcpy(facts->held.domain, got.domain, sizeof(got.domain));
	return 0;
}

static int end(struct tetrasec *ctx, u64 id, enum tetrasec_ending how)
{
	struct tetrasec_dev_end call = {
		.id = id,
		.how = how,
		.keyring = id & TETRASEC_ID_TRANSIENT ? 0 : ctx->last_keyring,
	};

	return tetra_ioctl(TETRASEC_IOC_END, &call);
}

/* A search of a keyring that was named can fail for the keyring's own sake. */
static int check_keyring(struct tetrasec *ctx, s32 keyring)
{
	struct tetrasec_dev_list call = { .keyring = keyring };
	int err;

	if (!keyring)
		return 0;
	err = tetra_ioctl(TETRASEC_IOC_LIST, &call);
	if (err)
		return tetra_fail_keyring(ctx, err);
	return 0;
}

static int find(struct tetrasec *ctx, s32 keyring, const char *name)
{
	struct tetrasec_dev_find call = { .keyring = keyring };
	int err = -ENOKEY, bad_keyring;

	if (snprintf(call.name, sizeof(call.name), "%s", name) <
	    (int)sizeof(call.name))
		err = tetra_ioctl(TETRASEC_IOC_FIND, &call);
	if (!err)
		return (s32)call.id;
	bad_keyring = check_keyring(ctx, keyring);
	if (bad_keyring)
		return bad_keyring;
	return tetra_fail_named(ctx, err, name);
}

static int list_keys(struct tetrasec *ctx, s32 keyring,
		     struct tetra_listing *listing)
{
	struct tetrasec_dev_list call = { .keyring = keyring };

	/* Keys may be added between one try and the next. */
	do {
		int err;

		call.room = 2 * call.count + 256;
		free(listing->serials);
		listing->serials = calloc(call.room, sizeof(*listing->serials));
		if (!listing->serials)
			return tetra_fail_system(ctx, -ENOMEM, "list the keys");
		call.serials = (uintptr_t)listing->serials;
		err = tetra_ioctl(TETRASEC_IOC_LIST, &call);
		if (err)
			return tetra_fail_keyring(ctx, err);
	} while (call.count > call.room);
	listing->count = call.count;
	return 0;
}

static int zeroise(struct tetrasec *ctx)
{
	return check_call(ctx, tetra_ioctl(TETRASEC_IOC_ZEROISE, NULL));
}

const struct tetra_backend tetra_device_backend = {
	.kind = TETRASEC_BACKEND_KERNEL,
	.transport = TETRASEC_TRANSPORT_DEVICE,
	.max_text = TETRASEC_DEV_MAX_TEXT,
	.probe = probe,
	.run = run,
	.bulk = run_bulk,
	.driver = name_driver,
	.has_failed = has_failed,
	.lanes = count_lanes,
	.inspect = inspect,
	.end = end,
	.find = find,
	.list = list_keys,
	.zeroise = zeroise,
	.counter = read_counter,
};
