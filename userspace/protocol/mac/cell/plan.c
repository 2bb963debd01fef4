// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Finds the party and the key of each PDU: EN 300 392-7 clauses 6.5 and 6.7. */
#include <tetrasec/manage.h>

#include "lib/error.h"
#include "protocol/mac/cell/plan.h"

/**
 * struct plan - one block on its way through a cell
 * @cell: the cell
 * @job: the block
 * @sending: whether this end sends it
 * @listening: whether a radio receives it, and so may find others' PDUs in it
 * @slot: its time
 * @ended: whether it has the last fragment of its link's message
 * @pdu: the PDU in hand
 * @cover: what is to be done to that PDU
 * @choice: its key, if it is covered
 * @ages: the age of the key of each PDU that is covered
 */
struct plan {
	struct tetrasec_cell *cell;
	struct tetra_mac_job *job;
	bool sending, listening;
	u32 slot;
	bool ended;
	struct tetrasec_mac_pdu *pdu;
	struct tetra_mac_cover *cover;
	struct tetra_cell_choice choice;
	struct tetra_cell_age **ages;
};

static struct tetra_cell_party *party_of(const struct plan *p)
{
	return tetra_cell_find_party(&p->cell->parties, p->pdu->ssi);
}

static void cover_pdu(struct plan *p)
{
	p->pdu->flags |= TETRASEC_MAC_ENCRYPTED;
	p->cover->key = p->choice.key;
	p->cover->key_id = p->choice.name.id;
	p->cover->ksg = p->choice.name.ksg;
	p->ages[p->cover - p->job->covers] = p->choice.age;
}

static int cover_in(struct plan *p, const struct tetra_cell_period *period)
{
	int err = tetra_cell_choose(&p->cell->keys, period, p->pdu->ssi,
				    party_of(p), p->job->block->direction,
				    &p->choice);

	if (!err)
		cover_pdu(p);
	return err;
}

/* A radio leaves alone whatever is not for one of its own addresses. */
static bool passes_over(struct plan *p)
{
	if (!p->listening || party_of(p))
		return false;
	p->pdu->notices |= TETRASEC_MAC_FOREIGN;
	return true;
}

/*
 * A cell of class 2 or 3 may serve radios of class 1, and may have to broadcast
 * in clear (clause 6.3.1). All else in it should be encrypted.
 */
static bool needs_encryption(const struct plan *p)
{
	const struct tetra_cell_party *party = party_of(p);

	if (tetrasec_mm_class_in_use(p->cell->keys.mm, p->slot) == 1 ||
	    p->pdu->ssi == TETRASEC_MAC_BROADCAST_SSI)
		return false;
	return !party || !party->mm ||
	       tetrasec_mm_get(party->mm, TETRASEC_MM_CIPHERING) != 1;
}

static int plan_clear(struct plan *p, u32 permission)
{
	if (passes_over(p) || !needs_encryption(p))
		return 0;
	p->pdu->notices |= TETRASEC_MAC_UNPROTECTED;
	if (!p->sending || p->job->block->flags & permission)
		return 0;
	return tetra_fail(
		p->cell->keys.ctx, -ECONNREFUSED,
		"the PDU at bit %u is clear, but the class demands encryption; for a registration, set TETRASEC_MAC_ALLOW_CLEAR",
		p->pdu->start);
}

/* The key that is in use, or for a radio the one that the version bit names. */
static const struct tetrasec_mm_key *common_key(struct plan *p)
{
	const struct tetra_cell_keys *keys = &p->cell->keys;
	const struct tetrasec_mm_key *key =
		tetra_cell_key_in_use(keys, p->slot);

	if (!key || !p->listening || (key->version & 1) == p->cover->version)
		return key;
	key = tetra_cell_newer_key(keys, key);
	if (key)
		p->pdu->notices |= TETRASEC_MAC_NEWER_KEY;
	return key;
}

/* A radio works out its own ESIs, and never another's identity. */
static int map_identity(struct plan *p, const struct tetra_cell_period *period)
{
	struct tetra_esi_table *identities = &period->common->identities;
	struct tetra_cell_keys *keys = &p->cell->keys;
	struct tetrasec_mac_pdu *pdu = p->pdu;
	int err;

	identities->expected = p->cell->parties.by_ssi.count;
	if (p->sending)
		return tetra_esi_hide(keys->ctx, identities, &period->key->key,
				      pdu->ssi, &p->cover->address);
	if (p->listening) {
		err = tetra_cell_learn_esis(keys, period, &p->cell->parties);
		tetra_esi_recall(identities, pdu->address, &pdu->ssi);
	} else {
		err = tetra_esi_reveal(keys->ctx, identities, &period->key->key,
				       pdu->address, &pdu->ssi);
	}
	if (!err && (!p->listening || party_of(p)))
		p->cover->address = pdu->ssi;
	return err;
}

static int plan_encrypted(struct plan *p)
{
	bool has_ssi = p->pdu->address_type == TETRASEC_MAC_SSI;
	const struct tetrasec_mm_key *key;
	struct tetra_cell_period period;
	int err;

	if (!has_ssi && passes_over(p))
		return 0;
	key = common_key(p);
	if (!key && has_ssi && p->listening) {
		p->pdu->notices |= TETRASEC_MAC_FOREIGN |
				   TETRASEC_MAC_UNKNOWN_KEY;
		return 0;
	}
	err = tetra_cell_open_period(&p->cell->keys, p->slot, key, &period);
	if (!err && has_ssi)
		err = map_identity(p, &period);
	if (err || passes_over(p))
		return err;
	p->cover->version = period.key->version & 1;
	return cover_in(p, &period);
}

static int plan_addressed(struct plan *p)
{
	struct tetrasec_mac_pdu *pdu = p->pdu;
	bool encrypted = pdu->flags & TETRASEC_MAC_ENCRYPTED;

	if (pdu->address_type != TETRASEC_MAC_SSI)
		pdu->ssi = tetra_cell_find_alias(&p->cell->parties,
						 pdu->address_type,
						 p->job->block->cn,
						 pdu->address);
	else if (p->sending || !encrypted)
		pdu->ssi = pdu->address;
	if (encrypted)
		return plan_encrypted(p);
	return plan_clear(p, TETRASEC_MAC_ALLOW_CLEAR);
}

static int plan_traffic(struct plan *p)
{
	struct tetra_cell_keys *keys = &p->cell->keys;
	struct tetra_cell_period period;
	int err;

	p->pdu->ssi = p->job->block->ssi;
	if (p->listening && !party_of(p))
		return tetra_fail(keys->ctx, -ENOKEY,
				  "SSI %u is no address of this radio",
				  p->pdu->ssi);
	if (p->job->block->flags & TETRASEC_MAC_CLEAR_TRAFFIC)
		return plan_clear(p, TETRASEC_MAC_CLEAR_TRAFFIC);
	err = tetra_cell_open_period(
		keys, p->slot, tetra_cell_key_in_use(keys, p->slot), &period);
	if (err)
		return err;
	return cover_in(p, &period);
}

static u32 link_of_block(const struct tetrasec_mac_block *block)
{
	return tetra_cell_link(block, block->ssi);
}

static int plan_fragment(struct plan *p)
{
	const struct tetra_cell_message *message = tetra_cell_find_message(
		&p->cell->messages, link_of_block(p->job->block));
	int err;

	if (p->ended)
		message = NULL;
	if (!message && passes_over(p))
		return 0;
	if (!message)
		return tetra_fail(
			p->cell->keys.ctx, -ENOKEY,
			"the fragment at bit %u has no first fragment to give it a key",
			p->pdu->start);

	p->ended = p->pdu->type != TETRASEC_MAC_FRAG;
	p->pdu->ssi = message->ssi;
	p->pdu->notices = message->notices;
	if (message->encrypted)
		p->pdu->flags |= TETRASEC_MAC_ENCRYPTED;
	if (!message->encrypted || message->notices & TETRASEC_MAC_FOREIGN)
		return 0;
	p->choice.name = message->key;
	err = tetra_cell_choose_again(&p->cell->keys, p->slot, party_of(p),
				      &p->choice);
	if (!err)
		cover_pdu(p);
	return err;
}

static int plan_pdus(struct plan *p)
{
	size_t i;
	int err = 0;

	for (i = 0; !err && i < p->job->parsed.nr_pdus; i++) {
		p->pdu = &p->job->parsed.pdus[i].seen;
		p->cover = &p->job->covers[i];
		if (p->pdu->address_type != TETRASEC_MAC_NO_ADDRESS)
			err = plan_addressed(p);
		else if (tetra_mac_continues(p->pdu))
			err = plan_fragment(p);
		else if (tetra_mac_is_u_plane(p->pdu))
			err = plan_traffic(p);
	}
	return err;
}

/*
 * A first fragment is the last PDU of its block. It ends any earlier message of
 * its link even if it is refused, since that message's state must not pass to
 * its later fragments.
 */
static int note_messages(struct plan *p, int err)
{
	const struct tetra_mac_parsed *parsed = &p->job->parsed;
	const struct tetrasec_mac_pdu *last =
		&parsed->pdus[parsed->nr_pdus - 1].seen;
	struct tetra_cell_messages *messages = &p->cell->messages;
	struct tetra_cell_message message;
	u32 sender, link;

	if (p->ended && (!err || !p->sending))
		tetra_cell_close_message(messages,
					 link_of_block(p->job->block));
	if (!(last->flags & TETRASEC_MAC_FIRST_FRAGMENT))
		return err;

	sender = last->ssi;
	if (sender == TETRASEC_MAC_NO_SSI)
		sender = last->address;
	link = tetra_cell_link(p->job->block, sender);
	tetra_cell_close_message(messages, link);
	if (err)
		return err;
	message = (struct tetra_cell_message){
		.encrypted = last->flags & TETRASEC_MAC_ENCRYPTED,
		.ssi = last->ssi,
		.notices = last->notices &
			   ~(TETRASEC_MAC_REUSED | TETRASEC_MAC_AGEING_KEY),
		.key = p->choice.name,
	};
	if (!tetra_cell_open_message(messages, link, &message))
		return tetra_fail_system(p->cell->keys.ctx, -ENOMEM,
					 "note a first fragment");
	return 0;
}

static int check_block(const struct plan *p)
{
	const struct tetrasec_mac_block *block = p->job->block;
	bool network = p->cell->end == TETRASEC_MM_NETWORK;
	bool down = block->direction == TETRASEC_DOWNLINK;

	if (down != (network == p->sending))
		return tetra_fail(p->cell->keys.ctx, -EINVAL,
				  "direction: this end does not %s the %slink",
				  p->sending ? "send" : "receive",
				  down ? "down" : "up");
	return tetra_check_range(p->cell->keys.ctx, "ssi", block->ssi, 0,
				 TETRASEC_MAC_NO_SSI);
}

/*
 * Blocks seldom straddle a key change, so this takes the first one's CCK or SCK
 * for all. A radio has its few ESIs from tetra_cell_learn_esis().
 */
static void foresee(void *arg, bool sending, const struct tetra_mac_job *jobs,
		    size_t count)
{
	struct tetrasec_cell *cell = arg;
	struct tetra_cell_keys *keys = &cell->keys;
	const struct tetrasec_mm_key *key;
	struct tetra_cell_period period;
	struct tetra_esi_list wanted;

	if (cell->end != TETRASEC_MM_NETWORK || !jobs->is_read)
		return;
	key = tetra_cell_key_in_use(keys, jobs->time);
	if (!key || tetra_cell_open_period(keys, jobs->time, key, &period))
		return;
	period.common->identities.expected = cell->parties.by_ssi.count;
	tetra_esi_begin(&wanted, keys->ctx, &period.common->identities,
			&key->key, sending);
	tetra_mac_gather_esis(&wanted, jobs, count);
}

static int plan(void *arg, bool sending, struct tetra_mac_job *job)
{
	struct tetrasec_cell *cell = arg;
	struct tetra_cell_age *ages[TETRA_MAC_MAX_PDUS];
	struct plan p = {
		.ages = ages,
		.cell = cell,
		.job = job,
		.sending = sending,
		.listening = !sending && cell->end == TETRASEC_MM_MOBILE,
		.slot = job->time,
	};
	int err = check_block(&p);

	if (!err)
		err = plan_pdus(&p);
	if (!err && sending)
		err = tetra_cell_claim_stream(cell->keys.ctx, &cell->guard, job,
					      p.slot, p.ages);
	return note_messages(&p, err);
}

/* A block that cannot be read may have held a first fragment. */
static void drop_message(void *arg, const struct tetrasec_mac_block *block)
{
	struct tetrasec_cell *cell = arg;

	tetra_cell_close_message(&cell->messages, link_of_block(block));
}

struct tetra_mac_planner tetra_cell_planner(struct tetrasec_cell *cell,
					    bool sending)
{
	return (struct tetra_mac_planner){
		.sending = sending,
		.foresee = foresee,
		.plan = plan,
		.refused = drop_message,
		.arg = cell,
	};
}
