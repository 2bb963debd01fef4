// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Blocks under keys that the caller has chosen. */
#include <stdlib.h>

#include "lib/error.h"
#include "lib/secret.h"
#include "protocol/mac/mac.h"

int tetrasec_mac_new(struct tetrasec *ctx, uint32_t la, uint32_t cc,
		     struct tetrasec_mac **mac)
{
	struct tetrasec_mac *made;

	if (tetra_check_range(ctx, "la", la, 0, 0x3fff) ||
	    tetra_check_range(ctx, "cc", cc, 0, 0x3f))
		return -EINVAL;
	made = calloc(1, sizeof(*made));
	if (!made)
		return tetra_fail_system(ctx, -ENOMEM, "make a MAC");
	made->batch.ctx = ctx;
	tetra_mac_rows_init(&made->batch.rows, ctx);
	made->batch.la = la;
	made->batch.cc = cc;
	*mac = made;
	return 0;
}

void tetrasec_mac_free(struct tetrasec_mac *mac)
{
	if (!mac)
		return;
	tetra_mac_batch_free(&mac->batch);
	tetra_esi_clear(&mac->identities);
	memzero_explicit(mac, sizeof(*mac));
	free(mac);
}

static int set_generator(struct tetrasec_mac *mac, u32 ksg, const char *name,
			 tetrasec_mac_generator_fn *fn, void *arg)
{
	struct tetra_mac_rows *rows = &mac->batch.rows;

	tetra_mac_close_generator(rows);
	return tetra_generators_set(rows->ctx, &rows->generators, ksg, name, fn,
				    arg);
}

int tetrasec_mac_set_generator(struct tetrasec_mac *mac, uint32_t ksg,
			       const char *name)
{
	return set_generator(mac, ksg, name, NULL, NULL);
}

int tetrasec_mac_set_generator_fn(struct tetrasec_mac *mac, uint32_t ksg,
				  tetrasec_mac_generator_fn *fn, void *arg)
{
	return set_generator(mac, ksg, NULL, fn, arg);
}

static bool is_key(const struct tetrasec_key *key)
{
	return key->serial || key->size;
}

static TETRA_SCRUBBED int copy_keys(struct tetrasec_mac *mac,
				    const struct tetrasec_key *ck,
				    const struct tetrasec_key *esi_key)
{
	static const struct tetrasec_key none;

	if (!ck)
		ck = &none;
	if (!esi_key)
		esi_key = &none;
	/* What has come of a key stays for as long as the caller gives that key. */
	if (!tetrasec_key_same(ck, &mac->ck))
		tetra_mac_forget_key(&mac->batch.rows);
	if (!tetrasec_key_same(esi_key, &mac->esi_key))
		tetra_esi_clear(&mac->identities);
	mac->ck = *ck;
	mac->esi_key = *esi_key;
	return 0;
}

int tetrasec_mac_set_keys(struct tetrasec_mac *mac, uint32_t ksg,
			  const struct tetrasec_key *ck,
			  const struct tetrasec_key *esi_key)
{
	struct tetrasec *ctx = mac->batch.ctx;

	if (tetra_check_range(ctx, "ksg", ksg, 0, TETRA_NR_KSGS - 1))
		return -EINVAL;
	if (ck && !tetra_key_fits_ksg(ck, ksg))
		return tetra_fail(ctx, -EINVAL,
				  "ck: %u bytes do not fit KSG %u", ck->size,
				  ksg);
	if (esi_key &&
	    tetra_check_key(ctx, "esi-key", esi_key, TETRASEC_CK_SIZE))
		return -EINVAL;
	if (ksg != mac->ksg)
		tetra_mac_forget_key(&mac->batch.rows);
	tetra_mac_close_generator(&mac->batch.rows);
	mac->ksg = ksg;
	return tetra_scrub(copy_keys(mac, ck, esi_key), TETRA_SHALLOW);
}

static bool is_encrypted(const struct tetrasec_mac_block *block,
			 const struct tetrasec_mac_pdu *pdu)
{
	if (tetra_mac_continues(pdu))
		return !(block->flags & TETRASEC_MAC_CLEAR_FRAGMENT);
	if (tetra_mac_is_u_plane(pdu))
		return !(block->flags & TETRASEC_MAC_CLEAR_TRAFFIC);
	return pdu->flags & TETRASEC_MAC_ENCRYPTED;
}

static int plan_address(struct tetrasec_mac *mac, struct tetrasec_mac_pdu *pdu,
			struct tetra_mac_cover *cover, bool sending)
{
	struct tetrasec *ctx = mac->batch.ctx;
	int err;

	if (pdu->address_type != TETRASEC_MAC_SSI)
		return 0;
	if (sending || !cover->key)
		pdu->ssi = pdu->address;
	if (!cover->key || !is_key(&mac->esi_key))
		return 0;
	if (sending)
		return tetra_esi_hide(ctx, &mac->identities, &mac->esi_key,
				      pdu->address, &cover->address);
	err = tetra_esi_reveal(ctx, &mac->identities, &mac->esi_key,
			       pdu->address, &cover->address);
	if (!err)
		pdu->ssi = cover->address;
	return err;
}

static void foresee(void *arg, bool sending, const struct tetra_mac_job *jobs,
		    size_t count)
{
	struct tetrasec_mac *mac = arg;
	struct tetra_esi_list wanted;

	if (!is_key(&mac->ck) || !is_key(&mac->esi_key))
		return;
	tetra_esi_begin(&wanted, mac->batch.ctx, &mac->identities,
			&mac->esi_key, sending);
	tetra_mac_gather_esis(&wanted, jobs, count);
}

static int plan(void *arg, bool sending, struct tetra_mac_job *job)
{
	struct tetrasec_mac *mac = arg;
	size_t i;
	int err;

	for (i = 0; i < job->parsed.nr_pdus; i++) {
		struct tetrasec_mac_pdu *pdu = &job->parsed.pdus[i].seen;
		struct tetra_mac_cover *cover = &job->covers[i];

		if (is_encrypted(job->block, pdu)) {
			if (!is_key(&mac->ck))
				return tetra_fail(
					mac->batch.ctx, -ENOKEY,
					"the PDU at bit %u is encrypted, but no key is set",
					pdu->start);
			pdu->flags |= TETRASEC_MAC_ENCRYPTED;
			cover->key = &mac->ck;
			cover->ksg = mac->ksg;
		}
		err = plan_address(mac, pdu, cover, sending);
		if (err)
			return err;
	}
	return 0;
}

int tetrasec_mac_encrypt(struct tetrasec_mac *mac,
			 struct tetrasec_mac_block *blocks, size_t nr_blocks,
			 size_t block_size)
{
	const struct tetra_mac_planner planner = {
		.sending = true,
		.foresee = foresee,
		.plan = plan,
		.arg = mac,
	};

	return tetra_mac_run(&mac->batch, &planner, blocks, nr_blocks,
			     block_size);
}

int tetrasec_mac_decrypt(struct tetrasec_mac *mac,
			 struct tetrasec_mac_block *blocks, size_t nr_blocks,
			 size_t block_size)
{
	const struct tetra_mac_planner planner = {
		.foresee = foresee,
		.plan = plan,
		.arg = mac,
	};

	return tetra_mac_run(&mac->batch, &planner, blocks, nr_blocks,
			     block_size);
}

const struct tetrasec_mac_pdu *tetrasec_mac_pdu(const struct tetrasec_mac *mac,
						size_t block, size_t index)
{
	const struct tetra_mac_parsed *parsed;

	if (block >= mac->batch.nr_jobs)
		return NULL;
	parsed = &mac->batch.jobs[block].parsed;
	return index < parsed->nr_pdus ? &parsed->pdus[index].seen : NULL;
}
