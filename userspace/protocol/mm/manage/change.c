// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* EN 300 392-7 clauses 4.5.5 to 4.5.7. schedule.c has the states of a change. */
#include "protocol/mm/manage/change.h"

#include "protocol/air/slot.h"
#include "protocol/keystore/use.h"
#include "protocol/mm/end/send.h"
#include "protocol/mm/manage/schedule.h"
#include "protocol/mm/otar/mobile.h"

/* What one change chooses: its keys or subset, a CCK, and the class. */
struct plan {
	struct tetra_choice choices[TETRASEC_MM_MAX_CHANGED + 2];
	size_t count;
	/* The kind, network and time that all of them start from. */
	struct tetra_choice model;
};

/* The keys of a change that a mobile lacks. */
struct wants {
	struct tetrasec_mm_key keys[TETRASEC_MM_MAX_CHANGED + 1];
	size_t count;
};

static bool is_for_dmo(const struct tetrasec_mm_change *change)
{
	return change->type >= TETRASEC_MM_CHANGE_DM_SCKS;
}

static struct tetrasec_mm_change read_change(const struct tetrasec_mm *mm,
					     const struct tetra_input *in)
{
	const struct tetra_change_pdu *pdu = &in->pdu.change;
	struct tetrasec_mm_change change = {
		.size = sizeof(change),
		.type = pdu->dmo ? TETRASEC_MM_CHANGE_DM_SCKS : pdu->type,
		.security_class = pdu->security_class,
		.when = tetra_is_mobile(mm) ? pdu->when : TETRASEC_MM_ALREADY,
		.network_time = TETRASEC_MM_NO_NETWORK_TIME,
		.mni = tetra_mm_network(mm, in->pdu.mni),
		.cck_id = pdu->cck_id,
		.version = pdu->version,
		.grouping = pdu->grouping,
		.subset = pdu->subset,
		.nr_keys = pdu->count,
	};
	u32 i;

	if (in->pdu.has_mni)
		change.type = TETRASEC_MM_ACTIVATE_DM_SCKS;
	if (change.when == TETRASEC_MM_AT_SLOT)
		change.slot = tetra_slot_count((struct tetra_slot_time){
			pdu->hyperframe, pdu->multiframe, pdu->frame,
			pdu->slot + 1 });
	if (change.when == TETRASEC_MM_AT_NETWORK_TIME)
		change.network_time = (u64)pdu->utc << TETRA_UTC_SHIFT |
				      pdu->offset_sign
					      << TETRA_OFFSET_SIGN_SHIFT |
				      pdu->offset << TETRA_OFFSET_SHIFT |
				      pdu->year << TETRA_YEAR_SHIFT |
				      ((1 << TETRA_YEAR_SHIFT) - 1);
	for (i = 0; i < pdu->count; i++) {
		change.keys[i].number = pdu->keys[i].number;
		change.keys[i].version = pdu->keys[i].version;
	}
	return change;
}

static void write_change(const struct tetrasec_mm *mm,
			 const struct tetrasec_mm_change *change,
			 struct tetra_mm_pdu *out)
{
	struct tetra_slot_time time = tetra_slot_time(change->slot);
	u64 date = change->network_time;
	u32 i;

	out->change = (struct tetra_change_pdu){
		.dmo = is_for_dmo(change),
		.type = is_for_dmo(change) ? TETRASEC_MM_CHANGE_SCK :
					     change->type,
		.security_class = change->security_class,
		.cck_id = change->cck_id,
		.version = change->version,
		.grouping = change->grouping,
		.subset = change->subset,
		.count = change->nr_keys,
		.when = change->when,
		.slot = time.slot - 1,
		.frame = time.frame,
		.multiframe = time.multiframe,
		.hyperframe = time.hyperframe,
		.utc = date >> TETRA_UTC_SHIFT,
		.offset_sign = date >> TETRA_OFFSET_SIGN_SHIFT & 1,
		.offset = date >> TETRA_OFFSET_SHIFT & 0x3f,
		.year = date >> TETRA_YEAR_SHIFT & 0x3f,
	};
	for (i = 0; i < change->nr_keys; i++) {
		out->change.keys[i].number = change->keys[i].number;
		out->change.keys[i].version = change->keys[i].version;
	}
	out->mni = tetra_store_real_mni(
		&mm->store, tetra_store_network(&mm->store, change->mni));
}

static void choose(struct plan *plan, enum tetra_choice_kind kind, u32 id,
		   u32 number, u32 version)
{
	struct tetra_choice *choice;

	if (plan->count == ARRAY_SIZE(plan->choices))
		return;
	choice = &plan->choices[plan->count++];
	*choice = plan->model;
	choice->kind = kind;
	choice->id = id;
	choice->after = (struct tetra_pick){ true, number, version };
}

static void choose_keys(struct plan *plan, enum tetra_choice_kind kind,
			const struct tetrasec_mm_change *change)
{
	u32 i;

	for (i = 0; i < change->nr_keys; i++)
		choose(plan, kind, change->keys[i].number,
		       change->keys[i].number, change->keys[i].version);
}

static bool fits_grouping(const struct tetrasec_mm *mm, u32 network,
			  const struct tetrasec_mm_change *change)
{
	return change->grouping ==
		       tetra_store_settings(&mm->store, network).grouping &&
	       change->subset &&
	       change->subset <= tetra_nr_subsets(change->grouping);
}

static int make_plan(struct tetrasec_mm *mm,
		     const struct tetrasec_mm_change *change, struct plan *plan)
{
	enum tetrasec_mm_change_type type = change->type;
	u32 network = tetra_store_network(&mm->store, change->mni);

	plan->count = 0;
	plan->model = (struct tetra_choice){ .network = network };
	if (tetra_schedule_place(mm, change, &plan->model))
		return -EINVAL;
	if (type == TETRASEC_MM_CHANGE_SCK && change->nr_keys)
		choose(plan, TETRA_CHOICE_SCK, 0, change->keys->number,
		       change->keys->version);
	if (type == TETRASEC_MM_CHANGE_CCK ||
	    type == TETRASEC_MM_CHANGE_CCK_AND_GCKS)
		choose(plan, TETRA_CHOICE_CCK, mm->store.la, 0, change->cck_id);
	if (type == TETRASEC_MM_CHANGE_GCKS)
		choose_keys(plan, TETRA_CHOICE_GCK, change);
	if (type == TETRASEC_MM_CHANGE_ALL_GCKS ||
	    type == TETRASEC_MM_CHANGE_CCK_AND_GCKS)
		choose(plan, TETRA_CHOICE_ALL_GCKS, 0, 0, change->version);
	if (is_for_dmo(change))
		choose_keys(plan, TETRA_CHOICE_DM_SCK, change);
	if (is_for_dmo(change) && !change->nr_keys &&
	    fits_grouping(mm, network, change))
		choose(plan, TETRA_CHOICE_DM_SUBSET, 0, change->subset,
		       change->version);
	if (change->security_class)
		choose(plan, TETRA_CHOICE_CLASS, 0, change->security_class, 0);
	return 0;
}

/* Clause 4.5.6. */
static bool suits_class(const struct tetrasec_mm_change *change)
{
	switch (change->security_class) {
	case 1:
		return change->type == TETRASEC_MM_CHANGE_NO_KEY;
	case 2:
		return change->type == TETRASEC_MM_CHANGE_SCK;
	case 3:
		return change->type == TETRASEC_MM_CHANGE_CCK ||
		       change->type == TETRASEC_MM_CHANGE_CCK_AND_GCKS;
	default:
		return !change->security_class;
	}
}

/* The network */

static int check_change(struct tetrasec_mm *mm,
			const struct tetrasec_mm_change *change)
{
	u32 network;

	if (tetra_mm_check_size(mm, "change", change, sizeof(*change)) ||
	    tetra_check_range(mm->ctx, "type", change->type, 0,
			      TETRASEC_MM_ACTIVATE_DM_SCKS) ||
	    tetra_check_range(mm->ctx, "when", change->when, 0,
			      TETRASEC_MM_ALREADY) ||
	    tetra_check_range(mm->ctx, "nr_keys", change->nr_keys,
			      change->type == TETRASEC_MM_CHANGE_SCK,
			      TETRASEC_MM_MAX_CHANGED) ||
	    tetra_mm_check_mni(mm, change->mni))
		return -EINVAL;
	network = tetra_store_network(&mm->store, change->mni);
	if (!suits_class(change))
		return tetra_fail(
			mm->ctx, -EINVAL,
			"a change to class 1 has no key, to class 2 an SCK, and to class 3 a CCK");
	if (change->type != TETRASEC_MM_ACTIVATE_DM_SCKS &&
	    network != mm->store.serving)
		return tetra_fail(
			mm->ctx, -EINVAL,
			"only TETRASEC_MM_ACTIVATE_DM_SCKS is for another network");
	if (change->type == TETRASEC_MM_ACTIVATE_DM_SCKS &&
	    tetra_store_real_mni(&mm->store, network) == TETRA_HOME)
		return tetra_fail(mm->ctx, -EINVAL,
				  "an activation needs TETRASEC_MM_MNI");
	if (is_for_dmo(change) && !change->nr_keys &&
	    !fits_grouping(mm, network, change))
		return tetra_fail(
			mm->ctx, -EINVAL,
			"there is no subset %u of grouping %u here; see tetrasec_mm_set_grouping()",
			change->subset, change->grouping);
	return 0;
}

int tetra_change_announce(struct tetrasec_mm *mm,
			  const struct tetrasec_mm_change *change, u32 flags)
{
	enum tetra_mm_pdu_id id = TETRA_D_CHANGE_DEMAND;
	struct tetra_mm_pdu pdu = { 0 };
	struct tetra_bits sent;
	struct plan plan;
	size_t i;
	int err;

	if (check_change(mm, change) ||
	    tetra_mm_check_flags(mm, flags, TETRASEC_MM_NO_ANSWER) ||
	    make_plan(mm, change, &plan))
		return -EINVAL;
	write_change(mm, change, &pdu);
	pdu.change.ack = !flags;
	if (change->type == TETRASEC_MM_ACTIVATE_DM_SCKS)
		id = TETRA_D_ACTIVATE_DEMAND;
	err = tetra_mm_encode_pdu(mm, id, &pdu, &sent);
	if (err)
		return err;
	for (i = 0; i < plan.count; i++)
		if (tetra_use_goes_back(&mm->store, &plan.choices[i]))
			return tetra_fail(
				mm->ctx, -EALREADY,
				"a newer version than %u has been announced",
				plan.choices[i].after.version);

	tetra_mm_send_bits(mm, &sent, 0);
	for (i = 0; i < plan.count; i++) {
		err = tetra_schedule_add(mm, &plan.choices[i]);
		if (err < 0)
			return err;
	}
	return 0;
}

int tetra_change_on_result(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	struct tetrasec_mm_change change = read_change(mm, in);

	TETRA_REPORT(mm, CHANGE_ANSWERED, .change = &change);
	return 0;
}

/* The mobile */

static void want(const struct tetrasec_mm *mm, struct wants *wants,
		 const struct tetra_choice *choice,
		 enum tetrasec_mm_key_type type, u32 number)
{
	bool dmo = choice->kind == TETRA_CHOICE_DM_SCK;

	if (wants->count == ARRAY_SIZE(wants->keys))
		return;
	wants->keys[wants->count++] = (struct tetrasec_mm_key){
		.type = type,
		.number = number,
		.version = choice->after.version,
		.mni = tetra_store_mni(&mm->store, choice->network),
		.ksg = tetra_mm_ksg(mm),
		.flags = dmo ? TETRASEC_MM_KEY_DMO : 0,
	};
}

/* Of all GCKs, the mobile wants those that it has in some other version. */
static void want_gcks(const struct tetrasec_mm *mm, struct wants *wants,
		      const struct tetra_choice *choice)
{
	const struct tetra_keystore *store = &mm->store;
	struct tetra_entry *entry = NULL;

	while (tetra_store_next(store, &entry)) {
		const struct tetrasec_mm_key name = {
			.type = TETRASEC_MM_GCK,
			.number = entry->key.number,
			.version = choice->after.version,
		};

		if (entry == tetra_store_by_age(store, name.type,
						store->serving, name.number,
						0) &&
		    !tetra_store_find(store, &name))
			want(mm, wants, choice, name.type, name.number);
	}
}

static void find_wants(const struct tetrasec_mm *mm, struct wants *wants,
		       const struct tetra_choice *choice)
{
	if (choice->kind == TETRA_CHOICE_ALL_GCKS)
		want_gcks(mm, wants, choice);
	if (tetra_use_holds(&mm->store, choice))
		return;
	if (choice->kind == TETRA_CHOICE_CCK)
		want(mm, wants, choice, TETRASEC_MM_CCK,
		     choice->id % TETRA_NR_LAS);
	if (choice->kind == TETRA_CHOICE_GCK)
		want(mm, wants, choice, TETRASEC_MM_GCK, choice->after.number);
	if (choice->kind == TETRA_CHOICE_SCK ||
	    choice->kind == TETRA_CHOICE_DM_SCK)
		want(mm, wants, choice, TETRASEC_MM_SCK, choice->after.number);
}

/* A random moment in the first half of the wait, which leaves time for a reply. */
static int early_moment(struct tetrasec_mm *mm, const struct plan *plan,
			u64 *delay)
{
	u64 half = tetra_schedule_wait(mm, &plan->model) / 2;
	u32 ms = 0;
	int err = half ? tetra_mm_random_below(mm, half, &ms) : 0;

	*delay = ms;
	return err;
}

static bool can_demand(const struct tetrasec_mm *mm,
		       enum tetrasec_mm_key_type type)
{
	/* A CCK is demanded by its area, which the end may not know. */
	if (type == TETRASEC_MM_CCK)
		return mm->store.la != TETRA_ANY_LA;
	return tetra_mm_state(mm) == TETRASEC_MM_ENABLED;
}

static int demand(struct tetrasec_mm *mm, const struct plan *plan,
		  const struct wants *wants)
{
	const struct tetrasec_mm_key *key = wants->keys,
				     *end = key + wants->count;
	size_t count;
	u64 delay;
	int err;

	for (; key < end; key += count) {
		count = 1;
		if (!can_demand(mm, key->type))
			continue;
		while (key + count < end && key[count].type == key->type &&
		       count < TETRASEC_MM_MAX_KEYS)
			count++;
		err = early_moment(mm, plan, &delay);
		if (!err)
			err = tetra_otar_demand(mm, key, count, delay);
		if (err)
			return err;
	}
	return 0;
}

/* The result lists only what the mobile has selected, and holds. */
static void select_choice(const struct tetrasec_mm *mm,
			  struct tetrasec_mm_change *result,
			  const struct tetra_choice *choice, bool taken)
{
	const struct tetra_entry *cck;

	if (taken && tetra_use_holds(&mm->store, choice)) {
		if (choice->kind == TETRA_CHOICE_DM_SUBSET) {
			result->grouping = tetra_store_settings(&mm->store,
								choice->network)
						   .grouping;
			result->subset = choice->after.number;
		} else if (choice->kind != TETRA_CHOICE_CCK &&
			   choice->kind != TETRA_CHOICE_ALL_GCKS &&
			   result->nr_keys < ARRAY_SIZE(result->keys)) {
			result->keys[result->nr_keys].number =
				choice->after.number;
			result->keys[result->nr_keys++].version =
				choice->after.version;
		}
	} else if (choice->kind == TETRA_CHOICE_CCK) {
		/* There is no way to say "none", so say which CCK it does have. */
		cck = tetra_store_by_age(&mm->store, TETRASEC_MM_CCK,
					 choice->network, choice->id, 0);
		if (cck)
			result->cck_id = cck->key.version;
		else
			result->cck_id = (u16)(choice->after.version - 1);
	}
}

static int answer(struct tetrasec_mm *mm, const struct tetra_input *in,
		  const struct plan *plan,
		  const struct tetrasec_mm_change *result)
{
	enum tetra_mm_pdu_id id = TETRA_U_CHANGE_RESULT;
	struct tetra_mm_pdu pdu = { 0 };
	u64 delay = 0;
	int err;

	if (in->flags & TETRASEC_MM_TO_GROUP) {
		err = early_moment(mm, plan, &delay);
		if (err)
			return err;
	}
	write_change(mm, result, &pdu);
	pdu.mni = in->pdu.mni;
	if (in->id == TETRA_D_ACTIVATE_DEMAND)
		id = TETRA_U_ACTIVATE_RESULT;
	return tetra_mm_send_after(mm, delay, id, &pdu);
}

int tetra_change_on_demand(struct tetrasec_mm *mm, const struct tetra_input *in)
{
	const struct tetrasec_mm_change change = read_change(mm, in);
	struct tetrasec_mm_change result = change;
	struct wants wants = { .count = 0 };
	bool news = false;
	struct plan plan;
	size_t i;
	int ret;

	if (!suits_class(&change) || make_plan(mm, &change, &plan))
		return 0;
	result.nr_keys = 0;
	result.grouping = TETRA_NO_GROUPING;
	result.subset = 0;
	for (i = 0; i < plan.count; i++) {
		struct tetra_choice *choice = &plan.choices[i];
		bool taken = !tetra_use_goes_back(&mm->store, choice);

		select_choice(mm, &result, choice, taken);
		/* A late copy of a change must not take the class back either. */
		if (!taken && change.security_class)
			break;
		if (!taken)
			continue;
		ret = tetra_schedule_add(mm, choice);
		if (ret < 0)
			return ret;
		news |= ret;
		find_wants(mm, &wants, choice);
	}

	if (news)
		TETRA_REPORT(mm, CHANGE_ANNOUNCED, .change = &change,
			     .keys = wants.keys, .nr_keys = wants.count);
	ret = is_for_dmo(&change) ? 0 : demand(mm, &plan, &wants);
	if (ret || !in->pdu.change.ack ||
	    (!news && in->flags & TETRASEC_MM_TO_GROUP))
		return ret;
	return answer(mm, in, &plan, &result);
}
