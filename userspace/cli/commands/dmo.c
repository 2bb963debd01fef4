// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec dmo: encrypts and decrypts the bursts of direct mode. */
#include <tetrasec/dmo.h>
#include <tetrasec/pdu.h>

#include "cli/cli.h"
#include "core/alg/ksg.h"

#define NR_CHANNELS (TETRASEC_DMO_TCH_7_2 + 1)
#define KSG_TEA5 4
#define MAX_KSG 15
#define MAX_TVP 0x1fffffff

static const char *const block_names[NR_CHANNELS] = {
	[TETRASEC_DMO_SCH_F] = "sch-f",	    [TETRASEC_DMO_STCH] = "stch",
	[TETRASEC_DMO_STCH2] = "stch2",	    [TETRASEC_DMO_TCH_S] = "tch-s",
	[TETRASEC_DMO_TCH_S2] = "tch-s2",   [TETRASEC_DMO_TCH_2_4] = "tch-2.4",
	[TETRASEC_DMO_TCH_4_8] = "tch-4.8", [TETRASEC_DMO_TCH_7_2] = "tch-7.2",
};

/* @given has a bit for each of @blocks that is there. */
struct job {
	bool decrypt, presence;
	u32 cn, ksg, tvp;
	struct tetrasec_dmo_sync sync;
	unsigned int given;
	u8 blocks[NR_CHANNELS][TETRASEC_DMO_MAX_BLOCK_SIZE];
};

/* A malformed PDU is the user's. */
static int check(struct cli *cli, int err)
{
	return cli_check(cli, err == -EPROTO ? -EINVAL : err);
}

static int read_block(struct cli *cli, const char *name, u8 *bits,
		      size_t nr_bits)
{
	return cli_bits(cli, name, bits, nr_bits, nr_bits, &nr_bits);
}

static int read_blocks(struct cli *cli, struct job *job)
{
	unsigned int i, other;
	int status;

	for (i = 0; i < NR_CHANNELS; i++) {
		if (!cli_arg(cli, block_names[i]))
			continue;
		for (other = 0; other < i; other++)
			if (job->given & 1 << other &&
			    !tetrasec_dmo_share_slot(i, other))
				return cli_error(
					CLI_BAD_INPUT,
					"--%s and --%s cannot share a slot",
					block_names[other], block_names[i]);
		status = read_block(cli, block_names[i], job->blocks[i],
				    tetrasec_dmo_block_bits(i));
		if (status)
			return status;
		job->given |= 1 << i;
	}

	if (job->given && !cli_arg(cli, "tvp"))
		return cli_error(CLI_BAD_INPUT,
				 "--%s needs --tvp, the TVP of its slot",
				 block_names[__builtin_ctz(job->given)]);
	if (!job->given && cli_arg(cli, "tvp"))
		return cli_error(
			CLI_BAD_INPUT,
			"--tvp is for a normal burst; SCH/H takes its TVP from SCH/S");
	return cli_number(cli, "tvp", 0, MAX_TVP, &job->tvp);
}

static int allow_generator(struct cli *cli, u32 ksg)
{
	/* An operator's own generator needs no opt-in. */
	if (ksg == KSG_TEA5 && cli_arg(cli, "generator") &&
	    !cli_arg(cli, "allow-tea5"))
		return CLI_DONE;
	if (ksg == KSG_TEA5 && !cli_arg(cli, "allow-tea5"))
		return cli_error(
			CLI_UNAVAILABLE,
			"KSG 4 is TEA5, and has no generator here; give --generator, or --allow-tea5 for ours, which " TETRA_TEA5_CAVEAT);
	return cli_allow_generator(cli, TETRASEC_OP_TEA1 + ksg);
}

/* What SCH/S says of security. It has a TVP and a generator if it is encrypted. */
struct sch_s {
	bool presence, encrypted;
	u32 tvp, ksg;
};

static u32 number_of(const struct tetrasec_pdu *pdu, const char *name)
{
	const struct tetrasec_pdu_field *field =
		tetrasec_pdu_field(pdu, name, 0);

	return field ? field->number : 0;
}

static int decode_sch_s(const u8 *bits, struct sch_s *sch_s)
{
	struct tetrasec_pdu *pdu;
	int status = CLI_DONE;

	if (tetrasec_pdu_new(&pdu))
		return cli_error(CLI_BAD_INPUT, "out of memory");
	if (tetrasec_pdu_decode(pdu, "dmo-sch-s", bits,
				TETRASEC_DMO_SCH_S_BITS))
		status = cli_error(CLI_BAD_INPUT, "SCH/S: %s",
				   tetrasec_pdu_error(pdu));
	sch_s->presence = number_of(pdu, "sync-type");
	sch_s->encrypted = number_of(pdu, "encryption-state");
	sch_s->tvp = number_of(pdu, "tvp");
	sch_s->ksg = number_of(pdu, "ksg");
	tetrasec_pdu_free(pdu);
	return status;
}

/* Checks the flags against what SCH/S says, and takes the generator from it. */
static int read_sch_s(struct cli *cli, struct job *job)
{
	struct sch_s sch_s = { 0 };
	int status = decode_sch_s(job->sync.sch_s, &sch_s);

	if (status)
		return status;
	job->presence = sch_s.presence;
	if (job->presence && job->given)
		return cli_error(
			CLI_BAD_INPUT,
			"a normal burst needs the DMAC-SYNC of its call, but --sch-s is DPRES-SYNC");
	if (job->presence && !cli_arg(cli, "ksg"))
		return cli_error(CLI_BAD_INPUT,
				 "DPRES-SYNC names no generator; give --ksg");
	if (job->presence) {
		status = cli_number(cli, "ksg", 0, MAX_KSG, &job->ksg);
		if (status)
			return status;
		return allow_generator(cli, job->ksg);
	}

	if (cli_arg(cli, "ksg"))
		return cli_error(
			CLI_BAD_INPUT,
			"--ksg is for DPRES-SYNC; DMAC-SYNC names its generator in SCH/S");
	if (!job->decrypt && job->given && sch_s.encrypted &&
	    job->tvp == sch_s.tvp)
		return cli_error(
			CLI_BAD_INPUT,
			"--tvp is the TVP of SCH/H, and two bursts must not share one");
	job->ksg = sch_s.ksg;
	return sch_s.encrypted ? allow_generator(cli, job->ksg) : CLI_DONE;
}

/* The blocks need the DMAC-SYNC in clear, which decides the order. */
static int crypt_all(struct tetrasec_dmo_cipher *cipher, struct job *job)
{
	unsigned int i;
	int err = 0;

	if (job->presence)
		return tetrasec_dmo_crypt_presence(cipher, job->ksg,
						   &job->sync);

	if (job->decrypt)
		err = tetrasec_dmo_decrypt_sync(cipher, &job->sync);
	for (i = 0; !err && i < NR_CHANNELS; i++)
		if (job->given & 1 << i)
			err = (job->decrypt ?
				       tetrasec_dmo_decrypt :
				       tetrasec_dmo_encrypt)(cipher, &job->sync,
							     job->tvp, i,
							     job->blocks[i]);
	if (!err && !job->decrypt)
		err = tetrasec_dmo_encrypt_sync(cipher, &job->sync);
	return err;
}

static int crypt_under(struct cli *cli, const struct tetrasec_key *sck,
		       struct job *job)
{
	const char *generator = cli_arg(cli, "generator");
	struct tetrasec_dmo_cipher *cipher = NULL;
	struct tetrasec_dmo *dmo = NULL;
	int err;

	err = tetrasec_dmo_new(cli->ctx, &dmo);
	if (!err && generator)
		err = tetrasec_dmo_set_generator(dmo, job->ksg, generator);
	if (!err)
		err = tetrasec_dmo_cipher_new(dmo, sck, job->cn, &cipher);
	if (!err)
		err = crypt_all(cipher, job);
	tetrasec_dmo_cipher_free(cipher);
	tetrasec_dmo_free(dmo);
	return check(cli, err);
}

static int run(struct cli *cli, bool decrypt)
{
	struct job job = { .decrypt = decrypt };
	struct tetrasec_key sck = { 0 };
	unsigned int i;
	int status;

	status = cli_number(cli, "cn", 0, UINT16_MAX, &job.cn);
	if (!status)
		status = read_block(cli, "sch-s", job.sync.sch_s,
				    TETRASEC_DMO_SCH_S_BITS);
	if (!status)
		status = read_block(cli, "sch-h", job.sync.sch_h,
				    TETRASEC_DMO_SCH_H_BITS);
	if (!status)
		status = read_blocks(cli, &job);
	if (!status)
		status = read_sch_s(cli, &job);
	if (!status)
		status = cli_key(cli, "sck", TETRASEC_CK_SIZE,
				 TETRASEC_CKX_SIZE, &sck);
	if (!status)
		status = crypt_under(cli, &sck, &job);
	tetrasec_wipe(&sck, sizeof(sck));
	if (status)
		return status;

	cli_put_bits("sch-h", job.sync.sch_h, TETRASEC_DMO_SCH_H_BITS);
	for (i = 0; i < NR_CHANNELS; i++)
		if (job.given & 1 << i)
			cli_put_bits(block_names[i], job.blocks[i],
				     tetrasec_dmo_block_bits(i));
	return CLI_DONE;
}

static int run_encrypt(struct cli *cli)
{
	return run(cli, false);
}

static int run_decrypt(struct cli *cli)
{
	return run(cli, true);
}

/* clang-format off */
static const struct cli_option options[] = {
	CLI_REQUIRED_OPTION("sck", "VALUE", "the SCK, 10 bytes, or an SCKX of 24"),
	CLI_REQUIRED_OPTION("cn", "N", "the carrier number, which is taken modulo 4000"),
	CLI_REQUIRED_OPTION("sch-s", "BITS", "SCH/S, 60 bits, which is never encrypted"),
	CLI_REQUIRED_OPTION("sch-h", "BITS", "SCH/H of the same burst, 124 bits"),
	CLI_OPTION("tvp", "N", "the TVP of a later slot, for the blocks below"),
	CLI_OPTION("sch-f", "BITS", "signalling, 268 bits"),
	CLI_OPTION("stch", "BITS", "a stolen first half slot, 124 bits"),
	CLI_OPTION("stch2", "BITS", "a stolen second half slot, 124 bits"),
	CLI_OPTION("tch-s", "BITS", "speech, 274 bits"),
	CLI_OPTION("tch-s2", "BITS", "speech behind a stolen half slot, 137 bits"),
	CLI_OPTION("tch-2.4", "BITS", "data, 144 bits"),
	CLI_OPTION("tch-4.8", "BITS", "data, 288 bits"),
	CLI_OPTION("tch-7.2", "BITS", "data, 432 bits"),
	CLI_OPTION("ksg", "N", "the KSG number, for a presence signal"),
	CLI_OPTION("generator", "NAME", "your own generator for the KSG number, by crypto API name"),
	CLI_ALLOW_OPTION(1),
	CLI_ALLOW_OPTION(5),
	{ 0 },
};

static const char notes[] =
	"SCH/S gives the class, the generator and the TVP. In DM-1 nothing changes.\n"
	"A wrong key gives wrong bits and no error.\n"
	CLI_VALUE_NOTE "\n"
	CLI_BITS_NOTE;
/* clang-format on */

static const struct cli_command verbs[] = {
	{
		.name = "encrypt",
		.summary = "encrypt a synchronization burst, and a later slot",
		.notes = notes,
		.options = options,
		.run = run_encrypt,
	},
	{
		.name = "decrypt",
		.summary = "decrypt a synchronization burst, and a later slot",
		.notes = notes,
		.options = options,
		.run = run_decrypt,
	},
	{ 0 },
};

const struct cli_command cli_dmo_command = {
	.name = "dmo",
	.summary = "encrypt and decrypt the bursts of direct mode",
	.verbs = verbs,
};
