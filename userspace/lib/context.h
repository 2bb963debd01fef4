/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a context has. setup.c makes and frees one. */
#ifndef TETRA_LIB_CONTEXT_H
#define TETRA_LIB_CONTEXT_H

#include <tetrasec.h>

#include "core/alg/ksg.h"
#include "core/alg/table.h"

/**
 * struct tetrasec - a context
 * @asked: the back end that the caller chose
 * @transport: the way to the kernel that the caller chose
 * @for_bytes: the back end that runs keys given as bytes, or NULL while that is open
 * @kernel: the back end that reaches the kernel, likewise
 * @pinned: the caller's choice of Rijndael, or NULL
 * @impl: the Rijndael that passed its self-test in this process, or NULL
 * @job: room for the chain that is running
 * @sockets: the AF_ALG back end's sockets, or NULL
 * @dead_keys: that back end's notes from /proc/keys, or NULL
 * @channel: the device back end's buffers, or NULL
 * @pinned_place: that back end's number for @pinned, or 0
 * @device_lanes: how many rows it runs at once, or 0 until that is known
 * @last_keyring: the keyring that a key was last put in by its serial, or 0
 * @opted_in: the generators that the caller has asked for, a bit for each number
 * @kernel_lacks: likewise those that the module has refused, as they are off there
 * @searched: likewise those that the kernel was asked to load an operator's driver for
 * @error: for tetrasec_error()
 */
struct tetrasec {
	enum tetrasec_backend asked;
	enum tetrasec_transport transport;
	const struct tetra_backend *for_bytes, *kernel;
	const struct tetra_impl *pinned, *impl;
	struct tetra_job *job;
	struct tetra_sockets *sockets;
	struct tetra_dead_keys *dead_keys;
	struct tetra_channel *channel;
	u8 pinned_place, device_lanes;
	s32 last_keyring;
	u64 opted_in, kernel_lacks, searched;
	char error[TETRASEC_TEXT_SIZE];
};

/* Whether the caller may use the generator @number, an enum tetrasec_op. */
static inline bool tetra_is_allowed(const struct tetrasec *ctx,
				    unsigned int number)
{
	return tetra_ksg_is_on(tetra_ksg_of(number), ctx->opted_in);
}

#endif
