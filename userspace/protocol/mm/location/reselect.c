// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * EN 300 392-7 clauses 4.5.1.3 and 6.6.2. The network keeps no state, and the
 * mobile has these:
 *
 *	idle     prepare: send PREPARE and start T372, to wait
 *	waiting  NEWCELL: take any CCK, and go back to idle
 *	waiting  T372 expires: go back to idle
 */
#include "protocol/mm/location/reselect.h"

#include "protocol/mm/end/send.h"
#include "protocol/mm/otar/mobile.h"
#include "protocol/mm/otar/network.h"

int tetra_reselect_prepare(struct tetrasec_mm *mm, u32 la, u32 ask)
{
	struct tetra_mm_pdu pdu = { .otar = { .keys[0].number = la,
					      .wants_cck = ask } };
	int err = tetra_mm_check_flags(mm, ask, TETRASEC_MM_ASK_CK);

	if (!err)
		err = tetra_mm_send(mm, TETRA_U_PREPARE, &pdu);
	if (!err)
		mm->preparation =
			(struct tetra_preparation){ true,
						    mm->now + TETRA_T372_MS };
	return err;
}

int tetra_reselect_on_prepare(struct tetrasec_mm *mm,
			      const struct tetra_input *in)
{
	TETRA_REPORT(mm, PREPARING, .code = in->pdu.otar.keys->number,
		     .flags = in->pdu.otar.wants_cck ? TETRASEC_MM_ASK_CK : 0);
	return 0;
}

int tetra_reselect_answer(struct tetrasec_mm *mm, u32 flags,
			  const struct tetrasec_mm_key *ccks, size_t nr_ccks)
{
	struct tetra_mm_pdu pdu = { .otar.dck_forwarded = flags };
	int err = tetra_mm_check_flags(mm, flags, TETRASEC_MM_DCK_FORWARDED);

	if (err)
		return err;
	if (nr_ccks && ccks->type != TETRASEC_MM_CCK)
		return tetra_fail(mm->ctx, -EINVAL,
				  "NEWCELL carries only a CCK");
	err = tetra_otar_put_information(mm, &pdu.otar, ccks, nr_ccks);
	if (err)
		return err;
	return tetra_mm_send(mm, TETRA_D_NEWCELL, &pdu);
}

int tetra_reselect_on_answer(struct tetrasec_mm *mm,
			     const struct tetra_input *in)
{
	const struct tetra_otar_pdu *answer = &in->pdu.otar;
	int err;

	if (!mm->preparation.running || tetra_came_in_clear(mm, in))
		return 0;
	err = tetra_otar_take_information(mm, TETRASEC_MM_CCK, answer, false);
	if (err)
		return err;
	mm->preparation.running = false;
	TETRA_REPORT(
		mm, NEW_CELL,
		.flags = answer->dck_forwarded ? TETRASEC_MM_DCK_FORWARDED : 0);
	return 0;
}

void tetra_reselect_cancel(struct tetrasec_mm *mm)
{
	if (mm->preparation.running)
		TETRA_REPORT(mm, NEW_CELL, .flags = TETRASEC_MM_NO_NEW_CELL);
	mm->preparation.running = false;
}

void tetra_reselect_advance(struct tetrasec_mm *mm)
{
	if (mm->now >= mm->preparation.deadline)
		tetra_reselect_cancel(mm);
}

u64 tetra_reselect_deadline(const struct tetrasec_mm *mm)
{
	if (!mm->preparation.running)
		return TETRASEC_MM_NEVER;
	return mm->preparation.deadline;
}
