// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The public calls that start or answer a procedure, and which end may make each. */
#include "protocol/mm/auth/order.h"
#include "protocol/mm/auth/pdo.h"
#include "protocol/mm/auth/trunked.h"
#include "protocol/mm/call.h"
#include "protocol/mm/location/reselect.h"
#include "protocol/mm/location/information.h"
#include "protocol/mm/location/mobile.h"
#include "protocol/mm/location/network.h"
#include "protocol/mm/manage/associate.h"
#include "protocol/mm/manage/change.h"
#include "protocol/mm/manage/inventory.h"
#include "protocol/mm/manage/schedule.h"
#include "protocol/mm/otar/mobile.h"
#include "protocol/mm/otar/network.h"

#define EITHER (TETRA_NEEDS_TRUNKED | TETRA_NEEDS_USABLE)
#define MOBILE (EITHER | TETRA_NEEDS_MOBILE)
#define NETWORK (EITHER | TETRA_NEEDS_NETWORK)
#define TIME TETRA_NEEDS_TIME
#define MANAGEMENT TETRA_NEEDS_MANAGEMENT
#define LOCATION TETRA_NEEDS_LOCATION

/* Authentication and orders */

static int authenticate(struct tetrasec_mm *mm)
{
	if (mm->protocol == TETRASEC_MM_PDO)
		return tetra_pdo_start(mm);
	return tetra_auth_start(mm);
}

int tetrasec_mm_authenticate(struct tetrasec_mm *mm, uint64_t now)
{
	return TETRA_CALL(mm, now, TETRA_NEEDS_USABLE | TIME, authenticate(mm));
}

int tetrasec_mm_order(struct tetrasec_mm *mm, uint64_t now, uint32_t targets,
		      enum tetrasec_mm_state state)
{
	return TETRA_CALL(mm, now, NETWORK | TIME,
			  tetra_order_start(mm, targets, state));
}

/* Registration by its elements */

int tetrasec_mm_register(struct tetrasec_mm *mm, uint64_t now, uint32_t ask)
{
	return TETRA_CALL(mm, now, MOBILE | TIME, tetra_register(mm, ask));
}

int tetrasec_mm_admit(struct tetrasec_mm *mm, uint32_t ask,
		      const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	return TETRA_CALL(mm, mm->now, NETWORK,
			  tetra_admit(mm, ask, keys, nr_keys));
}

static int take_outcome(struct tetrasec_mm *mm, bool accepted)
{
	if (mm->protocol == TETRASEC_MM_PDO)
		return tetra_pdo_verdict(mm, accepted);
	return tetra_register_on_outcome(mm, accepted);
}

int tetrasec_mm_registered(struct tetrasec_mm *mm, uint64_t now, bool accepted)
{
	return TETRA_CALL(mm, now,
			  TETRA_NEEDS_MOBILE | TETRA_NEEDS_USABLE | TIME,
			  take_outcome(mm, accepted));
}

/* Rekeying */

int tetrasec_mm_demand(struct tetrasec_mm *mm,
		       const struct tetrasec_mm_key *keys, size_t nr_keys)
{
	return TETRA_CALL(mm, mm->now, MOBILE,
			  tetra_otar_demand(mm, keys, nr_keys, 0));
}

int tetrasec_mm_provide(struct tetrasec_mm *mm,
			const struct tetrasec_mm_key *keys, size_t nr_keys,
			const struct tetrasec_mm_delivery *how)
{
	return TETRA_CALL(mm, mm->now, NETWORK,
			  tetra_otar_provide(mm, keys, NULL, nr_keys, how));
}

int tetrasec_mm_provide_sealed(struct tetrasec_mm *mm,
			       const struct tetrasec_mm_key *names,
			       const struct tetrasec_mm_sealed *sealed,
			       size_t nr_keys,
			       const struct tetrasec_mm_delivery *how)
{
	if (!sealed)
		return tetra_fail(mm->ctx, -EINVAL, "no seals given");
	return TETRA_CALL(mm, mm->now, NETWORK,
			  tetra_otar_provide(mm, names, sealed, nr_keys, how));
}

int tetrasec_mm_reject(struct tetrasec_mm *mm,
		       const struct tetrasec_mm_key *keys, size_t nr_keys,
		       uint32_t retry)
{
	return TETRA_CALL(mm, mm->now, NETWORK,
			  tetra_otar_reject(mm, keys, nr_keys, retry));
}

int tetrasec_mm_seal(struct tetrasec_mm *mm, const struct tetrasec_mm_key *key,
		     uint32_t flags, struct tetrasec_mm_sealed *sealed)
{
	return TETRA_CALL(mm, mm->now, NETWORK,
			  tetra_otar_seal(mm, key, flags, sealed));
}

int tetrasec_mm_accept(struct tetrasec_mm *mm,
		       const struct tetrasec_mm_key *name,
		       const struct tetrasec_mm_sealed *sealed)
{
	return TETRA_CALL(mm, mm->now, MOBILE,
			  tetra_otar_accept(mm, name, sealed));
}

/* Management */

int tetrasec_mm_set_time(struct tetrasec_mm *mm, uint64_t now, uint32_t slot,
			 uint64_t network_time)
{
	struct tetra_clock *clock = &mm->clock;
	bool had_slot = clock->has_slot;
	int err;

	/* The old count may have drifted past a change, so it is not used again. */
	clock->has_slot = false;
	err = tetra_mm_enter(mm, now, TETRA_NEEDS_TRUNKED | TIME);
	clock->has_slot = had_slot;
	if (!err)
		err = tetra_schedule_set_time(mm, slot, network_time);
	return tetra_mm_leave(mm, err);
}

int tetrasec_mm_associate(struct tetrasec_mm *mm,
			  const struct tetrasec_mm_association *association,
			  const struct tetrasec_mm_delivery *how)
{
	return TETRA_CALL(mm, mm->now, EITHER | MANAGEMENT,
			  tetra_associate(mm, association, how));
}

int tetrasec_mm_change(struct tetrasec_mm *mm, uint64_t now,
		       const struct tetrasec_mm_change *change, uint32_t flags)
{
	return TETRA_CALL(mm, now, NETWORK | MANAGEMENT | TIME,
			  tetra_change_announce(mm, change, flags));
}

int tetrasec_mm_delete_keys(struct tetrasec_mm *mm,
			    const struct tetrasec_mm_selection *selection)
{
	return TETRA_CALL(mm, mm->now, NETWORK | MANAGEMENT,
			  tetra_delete_keys(mm, selection));
}

int tetrasec_mm_ask_keys(struct tetrasec_mm *mm,
			 const struct tetrasec_mm_selection *selection,
			 uint32_t spread)
{
	return TETRA_CALL(mm, mm->now, NETWORK | MANAGEMENT,
			  tetra_status_ask(mm, selection, spread));
}

int tetrasec_mm_assign_cmg(struct tetrasec_mm *mm, uint32_t mni, uint32_t gssi)
{
	return TETRA_CALL(mm, mm->now, NETWORK | MANAGEMENT,
			  tetra_cmg_assign(mm, mni, gssi));
}

/* Registration by whole PDUs, and what follows it */

int tetrasec_mm_update_location(struct tetrasec_mm *mm, uint64_t now,
				const struct tetrasec_mm_registration *demand,
				uint32_t ask)
{
	return TETRA_CALL(mm, now, MOBILE | LOCATION | TIME,
			  tetra_register_whole(mm, demand, ask));
}

int tetrasec_mm_accept_location(struct tetrasec_mm *mm, uint64_t now,
				const struct tetrasec_mm_registration *accept,
				uint32_t ask,
				const struct tetrasec_mm_key *keys,
				size_t nr_keys)
{
	return TETRA_CALL(mm, now, NETWORK | LOCATION | TIME,
			  tetra_admit_whole(mm, accept, ask, keys, nr_keys));
}

int tetrasec_mm_reject_location(struct tetrasec_mm *mm, uint32_t cause)
{
	return TETRA_CALL(mm, mm->now, NETWORK | LOCATION,
			  tetra_admit_reject(mm, cause));
}

int tetrasec_mm_command_location(struct tetrasec_mm *mm,
				 const struct tetrasec_mm_registration *command)
{
	return TETRA_CALL(mm, mm->now, NETWORK | LOCATION,
			  tetra_admit_command(mm, command));
}

int tetrasec_mm_inform(struct tetrasec_mm *mm,
		       const struct tetrasec_mm_information *information)
{
	return TETRA_CALL(mm, mm->now, MOBILE, tetra_inform(mm, information));
}

int tetrasec_mm_prepare(struct tetrasec_mm *mm, uint64_t now, uint32_t la,
			uint32_t ask)
{
	return TETRA_CALL(mm, now, MOBILE | LOCATION | TIME,
			  tetra_reselect_prepare(mm, la, ask));
}

int tetrasec_mm_new_cell(struct tetrasec_mm *mm, uint32_t flags,
			 const struct tetrasec_mm_key *ccks, size_t nr_ccks)
{
	return TETRA_CALL(mm, mm->now, NETWORK | LOCATION,
			  tetra_reselect_answer(mm, flags, ccks, nr_ccks));
}
