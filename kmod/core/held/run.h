/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Running an operation. */
#ifndef TETRA_CORE_RUN_H
#define TETRA_CORE_RUN_H

#include "core/cipher/tea/rows.h"
#include "core/held/host.h"
#include "core/held/op.h"

/**
 * tetra_op_run() - run an operation that tetra_op_check() has passed
 * @op: the operation. To wrap, its second key is the kek of its first
 * @host: only the verbs use it. The rest work in any context
 * @impl: the Rijndael to use
 * @made: as the check left it; receives the rest of the new key
 *
 * Return: 0; an error of tetra_alg_run(); -EINVAL for an unused bit of an IV; or
 * -EKEYEXPIRED for a wrapped key that has expired. The caller wipes @made.
 */
int tetra_op_run(const struct tetra_op *op, const struct tetra_host *host,
		 const struct tetra_impl *impl, struct tetra_held *made);

/* Where one operation at a time runs for many rows. The caller wipes it. */
union tetra_lane_room {
	struct tetra_hurdle_rows hurdle;
	struct tetra_tea_rows tea;
};

/* Whether @op is built on HURDLE-II or TEA set A, and so can run in a lane. */
bool tetra_op_has_lanes(const struct tetra_op *op);

/*
 * tetra_op_run() in three parts, for operations that differ only in their keys
 * and messages. Each is loaded, the first @count lanes are run, and each one's
 * result is taken. The first and the last part give tetra_op_run()'s errors.
 */
int tetra_op_load_lane(const struct tetra_op *op, union tetra_lane_room *room,
		       unsigned int lane);
void tetra_op_run_lanes(const struct tetra_op *op, union tetra_lane_room *room,
			unsigned int count);
int tetra_op_take_lane(const struct tetra_op *op,
		       const union tetra_lane_room *room, unsigned int lane,
		       struct tetra_held *made);

/* Makes @op run @alg on a whole @message, for a whole @digest. It needs its key. */
void tetra_op_for_digest(struct tetra_op *op, const struct tetra_alg *alg,
			 const u8 *message, u8 *digest);

#endif
