// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* EN 300 392-7 clauses 4.5.4 and 4.5.11. Each is one demand and its answer. */
#include "protocol/mm/manage/associate.h"

#include "protocol/mm/end/destroy.h"
#include "protocol/mm/end/send.h"

static int check_groups(struct tetrasec_mm *mm,
			const struct tetrasec_mm_association *association)
{
	const u32 *groups = association->groups;
	u32 i;

	if (tetra_mm_check_flags(mm, association->flags,
				 TETRASEC_MM_GROUP_RANGE) ||
	    tetra_check_range(mm->ctx, "nr_groups", association->nr_groups, 1,
			      TETRASEC_MM_MAX_GROUPS))
		return -EINVAL;
	for (i = 0; i < association->nr_groups; i++)
		if (tetra_check_range(mm->ctx, "gssi", groups[i], 0,
				      TETRA_MAX_SSI))
			return -EINVAL;
	if (association->flags &&
	    (association->nr_groups != 2 || groups[0] > groups[1]))
		return tetra_fail(mm->ctx, -EINVAL,
				  "a range is two groups, the lower first");
	return 0;
}

int tetra_association_write(struct tetrasec_mm *mm,
			    const struct tetrasec_mm_association *association,
			    struct tetra_association_pdu *out)
{
	bool is_gck, none;

	if (tetra_mm_check_size(mm, "association", association,
				sizeof(*association)))
		return -EINVAL;
	is_gck = association->type == TETRASEC_MM_GCK;
	none = association->number == TETRASEC_MM_NO_NUMBER;
	if (!is_gck && association->type != TETRASEC_MM_SCK)
		return tetra_fail(mm->ctx, -EINVAL,
				  "groups are tied to a GCK or an SCK");
	if (!none &&
	    tetra_check_range(mm->ctx, "number", association->number, 0,
			      is_gck ? UINT16_MAX : TETRA_NR_GROUPED_SCKS - 1))
		return -EINVAL;
	if (tetra_mm_check_mni(mm, association->mni) ||
	    tetra_check_range(mm->ctx, "grouping", association->grouping, 0,
			      TETRA_NR_GROUPINGS - 1) ||
	    check_groups(mm, association))
		return -EINVAL;

	*out = (struct tetra_association_pdu){
		.is_gck = is_gck,
		.has_gck = is_gck,
		.has_sck = !is_gck,
		.selected = association->number,
		.grouping = association->grouping,
		.subset = association->subset,
		.count = association->nr_groups,
	};
	if (association->flags & TETRASEC_MM_GROUP_RANGE)
		out->count = TETRA_GROUP_RANGE;
	if (none && !is_gck)
		out->selected = TETRA_NO_SCK_SELECTED;
	memcpy(out->groups, association->groups, sizeof(out->groups));
	return 0;
}

struct tetrasec_mm_association
tetra_association_read(const struct tetra_association_pdu *in, bool is_gck)
{
	struct tetrasec_mm_association association = {
		.size = sizeof(association),
		.type = is_gck ? TETRASEC_MM_GCK : TETRASEC_MM_SCK,
		.number = in->selected,
		.nr_groups = in->count,
	};

	if (!is_gck) {
		association.grouping = in->grouping;
		association.subset = in->subset;
		/* No clause says how "SCKN dissociated" differs from "none". */
		if (in->selected >= TETRA_NO_SCK_SELECTED)
			association.number = TETRASEC_MM_NO_NUMBER;
	}
	if (in->count == TETRA_GROUP_RANGE) {
		association.flags = TETRASEC_MM_GROUP_RANGE;
		association.nr_groups = 2;
	}
	memcpy(association.groups, in->groups, sizeof(in->groups));
	return association;
}

int tetra_association_note(struct tetrasec_mm *mm,
			   const struct tetrasec_mm_association *association)
{
	bool range = association->flags & TETRASEC_MM_GROUP_RANGE;
	u32 i, nr_ties = range ? 1 : association->nr_groups;
	struct tetra_groups *groups = &mm->store.groups;
	struct tetra_tie tie = {
		.network = tetra_store_network(&mm->store, association->mni),
		.number = association->number,
		.is_gck = association->type == TETRASEC_MM_GCK,
	};
	int err = tetra_groups_reserve(mm->ctx, groups, nr_ties);
	bool changed = false;

	for (i = 0; !err && i < nr_ties; i++) {
		tie.low = association->groups[i];
		tie.high = association->groups[i + range];
		if (tetra_groups_have(groups, &tie))
			continue;
		changed = true;
		err = tetra_groups_tie(mm->ctx, groups, &tie);
	}
	if (err)
		return err;
	return changed;
}

int tetra_associate(struct tetrasec_mm *mm,
		    const struct tetrasec_mm_association *association,
		    const struct tetrasec_mm_delivery *how)
{
	static const struct tetrasec_mm_delivery at_once;
	struct tetra_mm_pdu pdu = { 0 };
	struct tetra_bits sent;
	int ret;

	if (!how)
		how = &at_once;
	if (tetra_mm_check_flags(mm, how->flags,
				 TETRASEC_MM_ANSWER_IF_NEW |
					 TETRASEC_MM_NO_ANSWER) ||
	    tetra_association_write(mm, association, &pdu.association))
		return -EINVAL;
	pdu.association.asking = tetra_asking_of(how);
	tetra_mm_put_mni(mm, &pdu, association->mni);
	ret = tetra_mm_encode_pdu(mm, TETRA_D_ASSOCIATE_DEMAND, &pdu, &sent);
	if (!ret)
		ret = tetra_association_note(mm, association);
	if (ret < 0)
		return ret;
	if (!tetra_is_mobile(mm))
		tetra_mm_send_bits(mm, &sent, 0);
	return 0;
}

/* A KAG goes by its key in subset 1, under the grouping that the mobile has. */
static bool names_a_key(const struct tetrasec_mm_association *association,
			u32 grouping)
{
	if (association->type == TETRASEC_MM_GCK ||
	    association->number == TETRASEC_MM_NO_NUMBER)
		return true;
	return association->grouping == grouping &&
	       association->number < TETRA_NR_GROUPED_SCKS &&
	       tetra_subset_of(grouping, association->number) <= 1;
}

int tetra_associate_on_demand(struct tetrasec_mm *mm,
			      const struct tetra_input *in)
{
	const struct tetra_association_pdu *demand = &in->pdu.association;
	struct tetrasec_mm_association association =
		tetra_association_read(demand, demand->is_gck);
	u32 network = tetra_store_network(&mm->store, in->pdu.mni);
	struct tetra_mm_pdu pdu = { .association.is_gck = demand->is_gck };
	struct tetra_association_pdu *answer = &pdu.association;
	u64 delay;
	int ret = tetra_mm_answer_delay(mm, demand->asking.spread, &delay);

	if (ret)
		return ret;
	association.mni = tetra_mm_network(mm, in->pdu.mni);
	answer->grouping = tetra_store_settings(&mm->store, network).grouping;
	if (names_a_key(&association, answer->grouping))
		ret = tetra_association_note(mm, &association);
	else
		answer->status = TETRASEC_MM_ASSOCIATION_BAD_KEY;
	if (ret == -ENOSPC)
		answer->status = TETRASEC_MM_ASSOCIATION_REJECTED;
	else if (ret < 0)
		return ret;

	TETRA_REPORT(mm, ASSOCIATED, .code = answer->status,
		     .association = &association);
	if (!tetra_wants_answer(&demand->asking, ret > 0))
		return 0;
	tetra_mm_put_mni(mm, &pdu, in->pdu.mni);
	return tetra_mm_send_after(mm, delay, TETRA_U_ASSOCIATE_STATUS, &pdu);
}

int tetra_associate_on_status(struct tetrasec_mm *mm,
			      const struct tetra_input *in)
{
	const struct tetra_association_pdu *status = &in->pdu.association;
	struct tetrasec_mm_association association =
		tetra_association_read(status, status->is_gck);

	association.number = TETRASEC_MM_NO_NUMBER;
	association.mni = tetra_mm_network(mm, in->pdu.mni);
	TETRA_REPORT(mm, ASSOCIATED, .code = status->status,
		     .association = &association);
	return 0;
}

/* The crypto management group */

static int send_cmg(struct tetrasec_mm *mm, enum tetra_mm_pdu_id id, u32 mni,
		    u32 gssi)
{
	struct tetra_mm_pdu pdu = { .otar.gssi = gssi };

	tetra_mm_put_mni(mm, &pdu, mni);
	return tetra_mm_send(mm, id, &pdu);
}

int tetra_cmg_assign(struct tetrasec_mm *mm, u32 mni, u32 gssi)
{
	if (tetra_mm_check_mni(mm, mni))
		return -EINVAL;
	return send_cmg(mm, TETRA_D_CMG_PROVIDE, mni, gssi);
}

int tetra_cmg_on_provide(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	u32 network = tetra_store_network(&mm->store, in->pdu.mni);
	u32 gssi = in->pdu.otar.gssi;
	int err;

	/* A visited network has no say over another's keys. */
	if (tetra_is_visiting(mm) && network != mm->store.serving)
		return 0;
	err = tetra_mm_join_cmg(mm, network, gssi, tetra_mm_shared_keys(mm));
	if (err)
		return err;
	TETRA_REPORT(mm, CMG_ASSIGNED, .code = gssi);
	return send_cmg(mm, TETRA_U_CMG_RESULT, in->pdu.mni, gssi);
}

int tetra_cmg_on_result(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetra_network settings = tetra_store_settings(
		&mm->store, tetra_store_network(&mm->store, in->pdu.mni));

	settings.cmg = in->pdu.otar.gssi;
	TETRA_REPORT(mm, CMG_ASSIGNED, .code = settings.cmg);
	return tetra_store_set(&mm->store, settings);
}
