// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Which bits of a burst are encrypted, and by which bits of KSS: clause 8. */
#include "protocol/dmo/burst.h"

#include "lib/secret.h"

#define RG_ADDRESS_BITS 10
#define MNC_MASK 0x3fff

/* clang-format off */
#define IN(channel) (1 << TETRASEC_DMO_##channel)
#define INTERLEAVED (IN(TCH_2_4) | IN(TCH_4_8))

/*
 * Table 8.1. Interleaved data runs on under two stolen half slots, and then
 * repeats key stream, as the note below the table allows.
 */
const struct tetra_dmo_channel tetra_dmo_channels[] = {
	[TETRASEC_DMO_SCH_F]	= { "SCH/F",   268,   0, true, 0 },
	[TETRASEC_DMO_STCH]	= { "STCH",    124,   0, true,
				    IN(STCH2) | IN(TCH_S2) | INTERLEAVED | IN(TCH_7_2) },
	[TETRASEC_DMO_STCH2]	= { "STCH",    124, 216, true, IN(STCH) | INTERLEAVED },
	[TETRASEC_DMO_TCH_S]	= { "TCH/S",   274,   0, false, 0 },
	[TETRASEC_DMO_TCH_S2]	= { "TCH/S",   137, 216, false, IN(STCH) },
	[TETRASEC_DMO_TCH_2_4]	= { "TCH/2.4", 144, 124, false, IN(STCH) | IN(STCH2) },
	[TETRASEC_DMO_TCH_4_8]	= { "TCH/4.8", 288, 124, false, IN(STCH) | IN(STCH2) },
	[TETRASEC_DMO_TCH_7_2]	= { "TCH/7.2", 432,   0, false, IN(STCH) },
};
/* clang-format on */

/* The runs of bits to encrypt. They take KSS in turn, with no gap (table 8.2). */
struct cover {
	size_t first_kss;
	struct tetra_span runs[2];
};

uint32_t tetrasec_dmo_block_bits(enum tetrasec_dmo_channel channel)
{
	if ((unsigned int)channel >= TETRA_DMO_NR_CHANNELS)
		return 0;
	return tetra_dmo_channels[channel].nr_bits;
}

bool tetrasec_dmo_share_slot(enum tetrasec_dmo_channel a,
			     enum tetrasec_dmo_channel b)
{
	return tetrasec_dmo_block_bits(a) && tetrasec_dmo_block_bits(b) &&
	       tetra_dmo_channels[a].shares & 1 << b;
}

/* For a PDU that was decoded by one of the views that end in "sdu". */
static void cover_pdu(struct cover *cover, const struct tetra_dmo_pdu *pdu)
{
	if (tetra_dmo_class_of(pdu) >= TETRASEC_DM_2_B)
		cover->runs[0] = pdu->destination;
	cover->runs[1] = pdu->sdu;
}

static size_t kss_bits(const struct cover *cover)
{
	return cover->first_kss + cover->runs[0].nr_bits +
	       cover->runs[1].nr_bits;
}

static void xor_cover(u8 *bits, const struct cover *cover, const u8 *kss)
{
	const struct tetra_span *runs = cover->runs;

	tetra_xor_bits(bits, runs[0].offset, kss, cover->first_kss,
		       runs[0].nr_bits);
	tetra_xor_bits(bits, runs[1].offset, kss,
		       cover->first_kss + runs[0].nr_bits, runs[1].nr_bits);
}

static TETRA_SCRUBBED int crypt_once(struct tetrasec_dmo_cipher *cipher,
				     u32 tvp, u32 xsi,
				     const struct cover *cover, u8 *bits)
{
	u8 kss[TETRASEC_DMO_MAX_BLOCK_SIZE + 1] = { 0 };
	int err = tetra_dmo_stream(cipher, tvp, xsi, kss, kss_bits(cover));

	if (!err)
		xor_cover(bits, cover, kss);
	memzero_explicit(kss, sizeof(kss));
	return err;
}

/* Encrypts or decrypts a synchronization burst. */
static int apply(struct tetrasec_dmo_cipher *cipher, u32 tvp, u32 xsi,
		 const struct cover *cover, u8 *bits)
{
	return tetra_scrub(crypt_once(cipher, tvp, xsi, cover, bits),
			   TETRA_SHALLOW);
}

/* A PDU with no source address counts as one from 0. */
static u32 source_of(const struct tetra_dmo_header *header)
{
	return header->source == TETRASEC_DMO_NO_ADDRESS ? 0 : header->source;
}

static bool hides_source(const struct tetra_dmo_header *header)
{
	return header->security.security_class == TETRASEC_DM_2_C;
}

int tetra_dmo_xsi(struct tetrasec_dmo_cipher *cipher,
		  const struct tetra_dmo_header *header, u32 tvp, u32 *xsi)
{
	if (hides_source(header))
		return tetra_dmo_edsi(cipher, tvp, source_of(header), xsi);
	*xsi = source_of(header);
	return 0;
}

static int crypt_sync(struct tetrasec_dmo_cipher *cipher,
		      struct tetrasec_dmo_sync *sync, bool decrypt)
{
	struct tetra_dmo_pdu pdu;
	struct tetra_dmo_header header;
	struct cover cover = { 0 };
	u32 other, xsi;
	int err;

	err = tetra_dmo_decode_sync(cipher->dmo->ctx, sync, TETRA_DMO_SYNC,
				    &pdu);
	if (err)
		return err;
	tetra_dmo_summarise(&pdu, &header);
	if (header.security.security_class == TETRASEC_DM_1)
		return 0;

	err = tetra_dmo_load(cipher, header.security.ksg);
	if (!err)
		err = tetra_dmo_xsi(cipher, &header, header.tvp, &other);
	if (err)
		return err;

	/* In DM-2-C a source address on the air is the EDSI already. */
	xsi = decrypt && pdu.source.nr_bits ? header.source : other;
	cover_pdu(&cover, &pdu);
	err = apply(cipher, header.tvp, xsi, &cover, sync->sch_h);
	if (!err)
		tetra_dmo_put(sync->sch_h, pdu.source, other);
	return err;
}

int tetrasec_dmo_encrypt_sync(struct tetrasec_dmo_cipher *cipher,
			      struct tetrasec_dmo_sync *sync)
{
	return crypt_sync(cipher, sync, false);
}

int tetrasec_dmo_decrypt_sync(struct tetrasec_dmo_cipher *cipher,
			      struct tetrasec_dmo_sync *sync)
{
	return crypt_sync(cipher, sync, true);
}

bool tetra_dmo_answers(struct tetrasec *ctx,
		       const struct tetrasec_dmo_sync *sync,
		       enum tetrasec_dmo_channel channel, const u8 *bits)
{
	struct tetra_dmo_pdu pdu;

	return !tetra_dmo_decode_block(ctx, sync, TETRA_DMO_DATA_SUMMARY, bits,
				       tetra_dmo_channels[channel].nr_bits,
				       &pdu) &&
	       !pdu.fragmented && tetra_dmo_is_answer(&pdu);
}

/* An answer may be in a lower class than its call, which @header then takes. */
static int cover_signalling(struct tetrasec *ctx, struct cover *cover,
			    const struct tetrasec_dmo_sync *sync,
			    struct tetra_dmo_header *header,
			    enum tetrasec_dmo_channel channel, const u8 *bits)
{
	enum tetrasec_dmo_class of_call = header->security.security_class, own;
	struct tetra_dmo_pdu pdu;
	int err;

	err = tetra_dmo_decode_block(ctx, sync, TETRA_DMO_NORMAL, bits,
				     tetra_dmo_channels[channel].nr_bits, &pdu);
	if (err)
		return err;
	if (pdu.pdu_type == TETRA_DMAC_FRAGMENT && !pdu.last_fragment &&
	    channel != TETRASEC_DMO_SCH_F)
		return tetra_fail(ctx, -EPROTO, "DMAC-FRAG needs SCH/F");
	if (pdu.last_fragment && channel == TETRASEC_DMO_STCH)
		return tetra_fail(ctx, -EPROTO,
				  "DMAC-END needs SCH/F or a second half slot");
	own = tetra_dmo_class_of(&pdu);
	if (own > of_call ||
	    (own < of_call && !tetra_dmo_answers(ctx, sync, channel, bits)))
		return tetra_fail(
			ctx, -EPROTO,
			"DMAC-DATA states class %s, but the call is in %s",
			tetra_dmo_class_name(own),
			tetra_dmo_class_name(of_call));
	header->security.security_class = own;
	cover_pdu(cover, &pdu);
	return 0;
}

static TETRA_SCRUBBED int crypt_in_call(struct tetrasec_dmo_cipher *cipher,
					const struct tetra_dmo_header *header,
					u32 tvp, const struct cover *cover,
					u8 *bits)
{
	u8 kss[TETRASEC_DMO_MAX_BLOCK_SIZE + 1] = { 0 };
	int err = tetra_dmo_call_stream(cipher, tvp, source_of(header),
					hides_source(header), kss,
					kss_bits(cover));

	if (!err)
		xor_cover(bits, cover, kss);
	memzero_explicit(kss, sizeof(kss));
	return err;
}

int tetra_dmo_crypt_block(struct tetrasec_dmo_cipher *cipher,
			  const struct tetrasec_dmo_sync *sync,
			  struct tetra_dmo_header header, u32 tvp,
			  enum tetrasec_dmo_channel channel, u8 *bits)
{
	struct cover cover = { .first_kss =
				       tetra_dmo_channels[channel].first_kss };
	int err = 0;

	if (tetra_dmo_channels[channel].signalling)
		err = cover_signalling(cipher->dmo->ctx, &cover, sync, &header,
				       channel, bits);
	else
		cover.runs[0].nr_bits = tetra_dmo_channels[channel].nr_bits;
	if (err || header.security.security_class == TETRASEC_DM_1)
		return err;

	err = tetra_dmo_load(cipher, header.security.ksg);
	if (err)
		return err;
	return tetra_scrub(crypt_in_call(cipher, &header, tvp, &cover, bits),
			   TETRA_SHALLOW);
}

int tetra_dmo_check_channel(struct tetrasec *ctx,
			    enum tetrasec_dmo_channel channel)
{
	return tetra_check_range(ctx, "channel", channel, 0,
				 TETRA_DMO_NR_CHANNELS - 1);
}

int tetrasec_dmo_encrypt(struct tetrasec_dmo_cipher *cipher,
			 const struct tetrasec_dmo_sync *sync, uint32_t tvp,
			 enum tetrasec_dmo_channel channel, uint8_t *bits)
{
	struct tetrasec *ctx = cipher->dmo->ctx;
	struct tetra_dmo_header header;
	int err;

	if (tetra_dmo_check_channel(ctx, channel) ||
	    tetra_check_range(ctx, "tvp", tvp, 0, TETRA_DMO_TVP_MASK))
		return -EINVAL;
	err = tetra_dmo_read(ctx, sync, TETRA_DMO_SYNC, &header);
	if (err)
		return err;
	return tetra_dmo_crypt_block(cipher, sync, header, tvp, channel, bits);
}

/* A normal burst has no EDSI in it, so the two ways are the same. */
int tetrasec_dmo_decrypt(struct tetrasec_dmo_cipher *cipher,
			 const struct tetrasec_dmo_sync *sync, uint32_t tvp,
			 enum tetrasec_dmo_channel channel, uint8_t *bits)
{
	return tetrasec_dmo_encrypt(cipher, sync, tvp, channel, bits);
}

/* Clause 8.4: the EUIV and the MNC, each with the address, stand for TVP and SSI. */
int tetrasec_dmo_crypt_presence(struct tetrasec_dmo_cipher *cipher,
				uint32_t ksg, struct tetrasec_dmo_sync *sync)
{
	struct tetra_dmo_pdu pdu;
	struct cover cover = { 0 };
	u32 address, euiv, mnc;
	int err;

	err = tetra_dmo_decode_sync(cipher->dmo->ctx, sync, TETRA_DMO_PRESENCE,
				    &pdu);
	if (err || !pdu.euiv.nr_bits)
		return err;

	address = pdu.rg_address;
	euiv = pdu.euiv.number;
	mnc = pdu.mni.number & MNC_MASK;
	cover.runs[0] = pdu.urt_addresses[0];
	cover.runs[1] = pdu.urt_addresses[1];
	err = tetra_dmo_load(cipher, ksg);
	if (err)
		return err;
	return apply(cipher, euiv << RG_ADDRESS_BITS | address,
		     mnc << RG_ADDRESS_BITS | address, &cover, sync->sch_h);
}
