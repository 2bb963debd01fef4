// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Repeaters, gateways and their presence signals: clauses 6.2, 6.3 and 8.4. */
#include "protocol/dmo/header.h"
#include "protocol/dmo/keys.h"

#define URT_ADDRESS_BITS 48

/* The key stream depends on nothing that a repeater changes. */
int tetrasec_dmo_repeat(struct tetrasec_dmo *dmo,
			const struct tetrasec_dmo_sync *heard,
			struct tetrasec_dmo_sync *repeat)
{
	struct tetrasec_dmo_sync made = *heard;
	struct tetra_dmo_header in, out;
	int err;

	err = tetra_dmo_check_enabled(dmo);
	if (!err)
		err = tetra_dmo_read(dmo->ctx, heard, TETRA_DMO_SYNC, &in);
	if (err)
		return err;
	tetra_copy_bits(made.sch_s, 0, repeat->sch_s, 0, in.state_at);
	tetra_copy_bits(made.sch_h, in.countdown_at, repeat->sch_h,
			in.countdown_at, TETRA_DMO_COUNTDOWN_BITS);

	err = tetra_dmo_read(dmo->ctx, &made, TETRA_DMO_SYNC, &out);
	if (err)
		return err;
	if (!(in.communication_type & TETRA_DMO_VIA_REPEATER) ||
	    in.communication_type != out.communication_type)
		return tetra_fail(
			dmo->ctx, -EPROTO,
			"both PDUs must have the same communication type, through a repeater");
	*repeat = made;
	return 0;
}

static int crypt_addresses(struct tetrasec_dmo *dmo, u32 cn, u32 ksg, u32 mni,
			   u32 sckn, struct tetrasec_dmo_sync *sync)
{
	struct tetrasec_dmo_cipher *cipher;
	const struct tetrasec_key *key;
	int err;

	err = tetra_check_range(dmo->ctx, "ksg", ksg, 0, TETRA_NR_KSGS - 1);
	if (!err)
		err = tetra_dmo_need_key(dmo, mni, sckn, &key);
	if (!err)
		err = tetrasec_dmo_cipher_new(dmo, key, cn, &cipher);
	if (err)
		return err;
	err = tetrasec_dmo_crypt_presence(cipher, ksg, sync);
	tetrasec_dmo_cipher_free(cipher);
	return err;
}

/* 8.4 lets the same addresses come round again under the EUIV that they had. */
static int claim_euiv(struct tetrasec_dmo *dmo, const struct tetra_dmo_pdu *pdu,
		      u32 sckn)
{
	const struct tetra_span *first = pdu->urt_addresses;
	const struct tetra_dmo_euiv use = {
		.inputs = (u64)pdu->mni.number << 34 |
			  (u64)pdu->rg_address << 24 | pdu->euiv.number << 5 |
			  sckn,
		.addresses = tetra_get_bits(first->bits, first->offset,
					    URT_ADDRESS_BITS),
	};
	size_t i;

	for (i = 0; i < dmo->nr_euivs && i < TETRA_DMO_NR_EUIVS; i++) {
		if (dmo->euivs[i].inputs != use.inputs)
			continue;
		if (dmo->euivs[i].addresses == use.addresses)
			return 0;
		return tetra_fail(
			dmo->ctx, -EALREADY,
			"this EUIV has been used for other addresses; choose another");
	}
	dmo->euivs[dmo->nr_euivs++ % TETRA_DMO_NR_EUIVS] = use;
	return 0;
}

int tetrasec_dmo_send_presence(struct tetrasec_dmo *dmo, uint32_t cn,
			       const struct tetrasec_dmo_security *security,
			       struct tetrasec_dmo_sync *sync)
{
	struct tetrasec_dmo_sync made = *sync;
	struct tetra_dmo_pdu pdu;
	int err;

	err = tetra_dmo_check_enabled(dmo);
	if (!err)
		err = tetra_dmo_check_security(dmo->ctx, security);
	if (!err)
		err = tetra_dmo_decode_sync(dmo->ctx, sync, TETRA_DMO_PRESENCE,
					    &pdu);
	if (err)
		return err;

	tetra_dmo_put(made.sch_s, pdu.gateway_state, dmo->trunked_encrypted);
	if (pdu.euiv.nr_bits) {
		if (security->security_class < TETRASEC_DM_2_B)
			return tetra_fail(
				dmo->ctx, -ECONNREFUSED,
				"in %s the addresses of a presence signal are clear; use another URT",
				tetra_dmo_class_name(security->security_class));
		tetra_dmo_put(made.sch_h, pdu.sckn, security->sckn);
		err = crypt_addresses(dmo, cn, security->ksg, pdu.mni.number,
				      security->sckn, &made);
		if (!err)
			err = claim_euiv(dmo, &pdu, security->sckn);
	}
	if (!err)
		*sync = made;
	return err;
}

int tetrasec_dmo_receive_presence(struct tetrasec_dmo *dmo, uint32_t cn,
				  uint32_t ksg, struct tetrasec_dmo_sync *sync)
{
	struct tetra_dmo_pdu pdu;
	int err;

	err = tetra_dmo_check_enabled(dmo);
	if (!err)
		err = tetra_dmo_decode_sync(dmo->ctx, sync, TETRA_DMO_PRESENCE,
					    &pdu);
	if (err || !pdu.euiv.nr_bits)
		return err;
	return crypt_addresses(dmo, cn, ksg, pdu.mni.number, pdu.sckn.number,
			       sync);
}
