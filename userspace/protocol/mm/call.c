// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An end's timers, and the start and end of each public call. A procedure that
 * waits for another is not called by it, but is advanced here after every call.
 */
#include "protocol/mm/call.h"

#include "lib/secret.h"
#include "protocol/mm/auth/order.h"
#include "protocol/mm/auth/trunked.h"
#include "protocol/mm/end/send.h"
#include "protocol/mm/location/reselect.h"
#include "protocol/mm/location/mobile.h"
#include "protocol/mm/location/network.h"
#include "protocol/mm/manage/schedule.h"

/* No timer is as long as this, which is 49 days. */
#define LAST_TIME (UINT64_MAX - UINT32_MAX)

int tetra_mm_check(struct tetrasec_mm *mm, unsigned int needs)
{
	bool mobile = tetra_is_mobile(mm);

	if (needs & (mobile ? TETRA_NEEDS_NETWORK : TETRA_NEEDS_MOBILE))
		return tetra_fail(mm->ctx, -EINVAL, "only a %s end does this",
				  mobile ? "network" : "mobile");
	if (needs & TETRA_NEEDS_TRUNKED && mm->protocol == TETRASEC_MM_PDO)
		return tetra_fail(mm->ctx, -EOPNOTSUPP,
				  "packet data only authenticates");
	if (needs & TETRA_NEEDS_USABLE && mobile &&
	    tetra_mm_state(mm) == TETRASEC_MM_PERMANENTLY_DISABLED)
		return tetra_fail(mm->ctx, -ESHUTDOWN,
				  "the mobile is permanently disabled");
	return 0;
}

static int advance(struct tetrasec_mm *mm)
{
	int err = tetra_order_advance(mm);

	if (!err && tetra_is_mobile(mm))
		tetra_register_advance(mm);
	else if (!err)
		err = tetra_admit_advance(mm);
	tetra_reselect_advance(mm);
	tetra_schedule_advance(mm);
	return err;
}

int tetra_mm_enter(struct tetrasec_mm *mm, u64 now, unsigned int needs)
{
	int err = tetra_mm_check(mm, needs);

	if (err)
		return err;
	if (needs & TETRA_NEEDS_TIME && now > LAST_TIME)
		return tetra_fail(
			mm->ctx, -EINVAL,
			"now is too near 2^64 for a timer; count from a later start");
	if (needs & TETRA_NEEDS_MANAGEMENT)
		mm->options[TETRASEC_MM_HANDLES] |= TETRASEC_MM_MANAGEMENT;
	if (needs & TETRA_NEEDS_LOCATION)
		mm->options[TETRASEC_MM_HANDLES] |= TETRASEC_MM_LOCATION;
	mm->now = now;
	tetra_mm_send_due(mm, now);
	tetra_exchange_expire(mm);
	return advance(mm);
}

int tetra_mm_leave(struct tetrasec_mm *mm, int ret)
{
	int err = advance(mm);

	if (mm->events.lost)
		err = tetra_fail(mm->ctx, -ENOMEM,
				 "out of memory; an event was lost");
	mm->events.lost = false;
	if (err)
		ret = err;
	return tetra_scrub(ret, TETRA_DEEP);
}

int tetrasec_mm_tick(struct tetrasec_mm *mm, uint64_t now)
{
	return TETRA_CALL(mm, now, 0, 0);
}

static u64 registration_deadline(const struct tetrasec_mm *mm)
{
	if (tetra_is_mobile(mm))
		return tetra_register_deadline(mm);
	return tetra_admit_deadline(mm);
}

uint64_t tetrasec_mm_deadline(const struct tetrasec_mm *mm)
{
	const u64 deadlines[] = {
		mm->auth.phase ? mm->auth.deadline : TETRASEC_MM_NEVER,
		registration_deadline(mm),
		tetra_order_deadline(mm),
		tetra_reselect_deadline(mm),
		tetra_schedule_deadline(mm),
		tetra_mm_next_due(mm),
	};
	u64 first = TETRASEC_MM_NEVER;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(deadlines); i++)
		if (deadlines[i] < first)
			first = deadlines[i];
	return first;
}

static int cancel(struct tetrasec_mm *mm)
{
	tetra_mm_send_due(mm, TETRASEC_MM_NEVER);
	tetra_exchange_abandon(mm);
	tetra_reselect_cancel(mm);
	if (tetra_is_mobile(mm))
		tetra_register_cancel(mm);
	else
		tetra_admit_cancel(mm);
	return tetra_order_cancel(mm);
}

int tetrasec_mm_cancel(struct tetrasec_mm *mm)
{
	return TETRA_CALL(mm, mm->now, 0, cancel(mm));
}

static int acknowledge(struct tetrasec_mm *mm, u32 ticket)
{
	if (!ticket)
		return 0;
	if (ticket == mm->auth.ticket)
		return tetra_auth_delivered(mm);
	if (tetra_is_mobile(mm))
		return 0;
	return tetra_admit_delivered(mm, ticket);
}

int tetrasec_mm_acknowledged(struct tetrasec_mm *mm, uint64_t now,
			     uint32_t ticket)
{
	return TETRA_CALL(mm, now, TETRA_NEEDS_TIME, acknowledge(mm, ticket));
}

const struct tetrasec_mm_event *tetrasec_mm_next_event(struct tetrasec_mm *mm)
{
	const struct tetrasec_mm_event *event = tetra_mm_take_event(mm);

	if (!event)
		tetra_store_sweep(&mm->store);
	tetra_scrub(0, TETRA_SHALLOW);
	return event;
}
