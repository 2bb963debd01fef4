// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Copies steps and rows in, hands them to the chain, and copies its results out. */
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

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
		    tetra_key_of(tetra_chain_slot(chain, bit)->kin)->transient)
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
	err = transient ?
		      keep_transient(chain, key) :
		      tetra_ring_add(key, &link->op, displaced_by(chain, link));
	if (err)
		return err;
	made->kin = &key->kin;
	made->id = transient ? key->handle : key->shell->serial;
	return 0;
}

static void discard(struct tetra_chain *chain, struct tetra_link *link)
{
	struct tetra_key *key = tetra_key_of(link->slots[TETRA_MADE].kin);

	if (key->transient) {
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

static int run_row(struct tetra_call *call, const u8 __user *input,
		   u8 __user *output)
{
	struct tetra_request *request = &call->request;
	struct tetra_row *row = &call->row;
	int bad_step, err;

	request->chain.failed = 0;
	if (copy_from_user(row->input, input, row->input_size))
		return -EFAULT;
	bad_step = tetra_row_decode(row);
	if (bad_step >= 0) {
		request->chain.failed = bad_step;
		return -EINVAL;
	}

	err = tetra_request_run(request);
	if (!err) {
		tetra_row_encode(row);
		if (copy_to_user(output, row->output, row->output_size)) {
			tetra_chain_undo(&request->chain);
			err = -EFAULT;
		}
	}
	end_row(call, !err);
	return err;
}

/* The vector registers are given up after each block, and the CPU after each row. */
static int run_rows(struct tetra_call *call, struct tetrasec_dev_run *run)
{
	const u8 __user *input = u64_to_user_ptr(run->input);
	u8 __user *output = u64_to_user_ptr(run->output);
	struct tetra_row *row = &call->row;
	int err;

	for (;;) {
		err = run_row(call, input, output);
		if (err || ++run->done == run->nr_rows)
			break;
		if (fatal_signal_pending(current)) {
			err = -EINTR;
			break;
		}
		cond_resched();
		input += row->input_size;
		output += row->output_size;
	}
	tetra_chain_finish(&call->request.chain);
	memzero_explicit(row->input, row->input_size);
	memzero_explicit(row->output, row->output_size);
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
