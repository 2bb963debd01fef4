// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Copies steps and rows in, hands them to the chain, and copies its results out. */
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "core/held/group.h"
#include "device/cipher.h"
#include "device/decode.h"
#include "device/run.h"
#include "keys/lookup.h"
#include "keys/request.h"
#include "keys/ring.h"

/* The longest that a step of a later release may be. */
#define MAX_STEP_SIZE 256

/* @displaced has the keys that the steps of a row replaced, in case it fails. */
struct tetra_call {
	struct tetra_request request;
	struct tetra_transients *transients;
	struct key *displaced[TETRASEC_DEV_MAX_STEPS];
	struct tetra_row row;
};

static struct tetra_call *call_of(struct tetra_chain *chain)
{
	return container_of(chain, struct tetra_call, request.chain);
}

static struct tetra_transients *transients_of(struct tetra_chain *chain)
{
	return call_of(chain)->transients;
}

static struct key **displaced_by(struct tetra_chain *chain,
				 const struct tetra_link *link)
{
	return &call_of(chain)->displaced[link - chain->links];
}

static int get(struct tetra_chain *chain, u64 id, struct tetra_kin **kin)
{
	if (id & TETRASEC_ID_TRANSIENT)
		return tetra_request_take(
			tetra_transient_get(transients_of(chain), id), kin);
	return tetra_request_take(tetra_key_lookup(id), kin);
}

static bool comes_from_transient(struct tetra_chain *chain, u32 sources)
{
	unsigned int bit;

	for (bit = 0; sources >> bit; bit++)
		if (sources >> bit & 1 &&
		    tetra_key_is_transient(
			    tetra_key_of(tetra_chain_slot(chain, bit)->kin)))
			return true;
	return false;
}

static int keep_transient(struct tetra_chain *chain, struct tetra_key *key)
{
	/* Another thread could end the key as soon as it has a handle. */
	int err = tetra_transient_add(transients_of(chain), tetra_key_get(key));

	if (err) {
		tetra_key_put(key);
		tetra_key_disown(key);
	}
	return err;
}

static int keep(struct tetra_chain *chain, struct tetra_link *link)
{
	bool transient = link->op.keep == TETRASEC_KEEP_TRANSIENT;
	struct tetra_slot *made = &link->slots[TETRA_MADE];
	struct tetra_key *key;
	int err;

	/* Nothing that comes from a transient key outlives the file. */
	if (!transient && comes_from_transient(chain, made->sources))
		return -EXDEV;
	key = tetra_request_new_key(chain, link);
	if (IS_ERR(key))
		return PTR_ERR(key);
	if (transient)
		err = keep_transient(chain, key);
	else
		err = tetra_ring_add(key, &link->op, displaced_by(chain, link));
	if (err)
		return err;
	made->kin = &key->kin;
	made->id = transient ? key->handle : key->shell->serial;
	return 0;
}

static void discard(struct tetra_chain *chain, struct tetra_link *link)
{
	struct tetra_key *key = tetra_key_of(link->slots[TETRA_MADE].kin);

	if (tetra_key_is_transient(key)) {
		tetra_key_stop(key, -ENOKEY);
		tetra_transient_remove(transients_of(chain), key);
	} else {
		tetra_ring_take_back(key, link->op.keyring,
				     *displaced_by(chain, link));
	}
}

static const struct tetra_place place = {
	.get = get,
	.keep = keep,
	.discard = discard,
	TETRA_REQUEST_PLACE,
};

/* Our own generator must not answer in the place of an operator's. */
static int check_not_replaced(struct tetra_chain *chain)
{
	unsigned int i;

	for (i = 0; i < chain->nr_links; i++) {
		unsigned int number = chain->links[i].op.number;

		if (tetra_is_generator(number) &&
		    tetra_ksg_is_replaced(tetra_ksg_of(number))) {
			chain->failed = i;
			return -EADDRINUSE;
		}
	}
	return 0;
}

static int take_steps(struct tetra_call *call,
		      const struct tetrasec_dev_run *run)
{
	const u8 __user *steps = u64_to_user_ptr(run->steps);
	struct tetra_chain *chain = &call->request.chain;
	struct tetra_row *row = &call->row;
	size_t i;

	for (i = 0; i < run->nr_steps; i++) {
		struct tetrasec_dev_step step;
		int err = copy_struct_from_user(&step, sizeof(step),
						steps + i * run->step_size,
						run->step_size);

		chain->failed = i;
		if (!err)
			err = tetra_row_add_step(row, &step);
		if (err)
			return err;
	}
	chain->nr_links = row->nr_steps;
	if (!tetra_chain_is_sound(chain) ||
	    row->input_size != run->input_size ||
	    row->output_size != run->output_size)
		return -EINVAL;
	return check_not_replaced(chain);
}

/* Lets go of the kernel keys that a row needed until its outcome was known. */
static void end_row(struct tetra_call *call, bool kept)
{
	unsigned int i;

	for (i = 0; i < call->row.nr_steps; i++) {
		if (call->displaced[i]) {
			key_put(call->displaced[i]);
			call->displaced[i] = NULL;
		}
	}
	if (call->request.source) {
		tetra_source_done(call->request.source, kept);
		call->request.source = NULL;
	}
}

/* Copies row @index into @buffer, for the chain's links. Sets the step of an error. */
static int load_row(struct tetra_call *call, const struct tetrasec_dev_run *run,
		    size_t index, u8 *buffer, unsigned int *bad_step)
{
	const u8 __user *input = u64_to_user_ptr(run->input);
	const struct tetra_row *row = &call->row;
	int step;

	*bad_step = 0;
	if (copy_from_user(buffer, input + index * row->input_size,
			   row->input_size))
		return -EFAULT;
	step = tetra_row_decode(row, call->request.chain.links, buffer);
	if (step < 0)
		return 0;
	*bad_step = step;
	return -EINVAL;
}

/* Ends the next row, which has run with the result @err. */
static int store_row(struct tetra_call *call, struct tetrasec_dev_run *run,
		     u8 *buffer, int err)
{
	u8 __user *output = u64_to_user_ptr(run->output);
	struct tetra_chain *chain = &call->request.chain;
	const struct tetra_row *row = &call->row;

	if (!err) {
		tetra_row_encode(row, chain->links, buffer);
		if (copy_to_user(output + run->done * row->output_size,
				 buffer + row->input_size, row->output_size)) {
			tetra_chain_undo(chain);
			chain->failed = 0;
			err = -EFAULT;
		}
	}
	end_row(call, !err);
	run->done += !err;
	return err;
}

static int run_row(struct tetra_call *call, struct tetrasec_dev_run *run)
{
	u8 *buffer = call->row.buffer;
	int err = load_row(call, run, run->done, buffer,
			   &call->request.chain.failed);

	if (err)
		return err;
	return store_row(call, run, buffer, tetra_request_run(&call->request));
}

/* The rows before one that cannot be loaded still run, and their error comes first. */
static int run_group(struct tetra_call *call, struct tetrasec_dev_run *run,
		     struct tetra_group *group)
{
	unsigned int count = min(group->nr_rows, run->nr_rows - run->done);
	unsigned int loaded, bad_step = 0, i;
	int load_err = 0, err = tetra_request_start(&call->request);

	if (err)
		return err;
	for (loaded = 0; loaded < count; loaded++) {
		load_err = load_row(call, run, run->done + loaded,
				    tetra_group_select(group, loaded),
				    &bad_step);
		if (load_err)
			break;
	}
	tetra_group_compute(group, loaded);
	for (i = 0; i < loaded; i++) {
		err = tetra_group_commit(group, i);
		err = store_row(call, run, tetra_group_select(group, i), err);
		if (err)
			return err;
	}
	call->request.chain.failed = bad_step;
	return load_err;
}

/* NULL if there is nothing to gain, or no memory. The rows then run one by one. */
static struct tetra_group *new_group(struct tetra_call *call, size_t nr_rows)
{
	struct tetra_chain *chain = &call->request.chain;
	size_t room = tetra_row_size(&call->row);
	size_t size = tetra_group_size(chain, nr_rows, room);
	struct tetra_group *group;

	if (!size)
		return NULL;
	group = kvzalloc(size, GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (group)
		tetra_group_init(group, chain, nr_rows, room);
	return group;
}

/* The CPU is given up after each row or group, and the vector registers more often. */
static int run_rows(struct tetra_call *call, struct tetrasec_dev_run *run)
{
	struct tetra_group *group = new_group(call, run->nr_rows);
	int err;

	for (;;) {
		err = group ? run_group(call, run, group) : run_row(call, run);
		if (err || run->done == run->nr_rows)
			break;
		if (fatal_signal_pending(current)) {
			err = -EINTR;
			break;
		}
		cond_resched();
	}
	if (group) {
		tetra_group_finish(group);
		kvfree(group);
	} else {
		tetra_chain_finish(&call->request.chain);
		memzero_explicit(call->row.buffer, tetra_row_size(&call->row));
	}
	/* Starting again after a signal would run the finished rows twice. */
	return err == -ERESTARTSYS && run->done ? -EINTR : err;
}

static int check(const struct tetrasec_dev_run *run)
{
	if (!run->nr_rows || run->nr_rows > TETRASEC_DEV_MAX_ROWS ||
	    !run->nr_steps || run->nr_steps > TETRASEC_DEV_MAX_STEPS ||
	    run->step_size < sizeof(struct tetrasec_dev_step) ||
	    run->step_size > MAX_STEP_SIZE || run->reserved[0] ||
	    run->reserved[1] || run->reserved[2])
		return -EINVAL;
	if (run->implementation > RIJNDAEL_MAX_IMPLS ||
	    (run->implementation &&
	     !tetra_offer.impls[run->implementation - 1]))
		return -ENOENT;
	return 0;
}

int tetra_device_run(struct tetra_session *session,
		     struct tetrasec_dev_run *run)
{
	struct tetra_call *call;
	int err = check(run);

	run->done = 0;
	run->failed_step = 0;
	if (err)
		return err;
	call = xchg(&session->spare, NULL);
	if (!call)
		call = kzalloc(sizeof(*call), GFP_KERNEL_ACCOUNT);
	if (!call)
		return -ENOMEM;

	call->transients = &session->transients;
	tetra_row_reset(&call->row);
	tetra_request_init(&call->request, &place, call->row.links, 0,
			   GFP_KERNEL_ACCOUNT);
	if (run->implementation)
		call->request.chain.impl =
			tetra_offer.impls[run->implementation - 1];
	err = take_steps(call, run);
	if (!err)
		err = run_rows(call, run);
	if (err)
		run->failed_step = call->request.chain.failed;
	kfree(xchg(&session->spare, call));
	return err;
}
