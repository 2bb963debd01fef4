// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec mac: encrypts and decrypts one MAC block of trunked mode. */
#include <tetrasec/mac.h>

#include "cli/cli.h"

/* The KSG number that an operator's generator has if --ksg names none. */
#define FIRST_PROPRIETARY_KSG 8

/* In the order of enum tetrasec_mac_channel. */
static const char *const channel_names[] = {
	"sch-f",     "sch-hd",	"sch-hu",  "stch",     "tch-s",
	"tch-2.4",   "tch-4.8", "tch-7.2", "sch-p8-f", "sch-p8-hd",
	"sch-p8-hu", "aach",	"bsch",	   "bnch",     NULL,
};

/* In the order of their KSG numbers. */
static const char *const generator_names[] = { "tea1", "tea2", "tea3", NULL };

struct job {
	u32 ksg, la, cc;
	struct tetrasec_key ck, esi_key;
	struct tetrasec_mac_block block;
	u8 bits[TETRASEC_MAC_MAX_BLOCK_SIZE];
};

static int read_time(struct cli *cli, struct tetrasec_mac_block *block)
{
	const struct {
		const char *name;
		u32 min, max;
		u32 *value;
	} parts[] = {
		{ "hyperframe", 0, UINT16_MAX, &block->hyperframe },
		{ "multiframe", 1, 60, &block->multiframe },
		{ "frame", 1, 18, &block->frame },
		{ "slot", 1, 4, &block->slot },
	};
	const char *text = cli_arg(cli, "time");
	struct cli_why why;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		struct tetra_text part = { text, strcspn(text, "/") };
		bool last = i == ARRAY_SIZE(parts) - 1;

		text += part.len;
		if (last != !*text)
			return cli_error(
				CLI_BAD_INPUT,
				"--time: give four numbers, as HYPERFRAME/MULTIFRAME/FRAME/SLOT");
		if (!cli_parse_number(part, parts[i].min, parts[i].max,
				      parts[i].value, &why))
			return cli_error(CLI_BAD_INPUT, "--time: %s: %s",
					 parts[i].name, why.text);
		text++;
	}
	return CLI_DONE;
}

static int read_channel(struct cli *cli, struct tetrasec_mac_block *block)
{
	unsigned int index = 0;
	int status;

	if (!cli_arg(cli, "down") == !cli_arg(cli, "up"))
		return cli_error(CLI_BAD_INPUT, "give one of --down and --up");
	block->direction = cli_arg(cli, "up") ? TETRASEC_UPLINK :
						TETRASEC_DOWNLINK;
	status = cli_choice(cli, "channel", channel_names, &index);
	if (!status)
		status = cli_number(cli, "subslot", 1, 2, &block->subslot);
	if (status)
		return status;

	block->channel = TETRASEC_MAC_SCH_F + index;
	block->nr_bits =
		tetrasec_mac_block_bits(block->channel, block->subslot);
	if (block->nr_bits)
		return CLI_DONE;
	if (block->subslot)
		return cli_error(CLI_BAD_INPUT,
				 "--subslot: %s has no subslot %u",
				 channel_names[index], block->subslot);
	return cli_error(
		CLI_BAD_INPUT,
		"%s needs --subslot 1 or 2, because each half has its own key stream",
		channel_names[index]);
}

static int read_block(struct cli *cli, struct job *job)
{
	struct tetrasec_mac_block *block = &job->block;
	int status;

	block->bits = job->bits;
	if (cli_arg(cli, "clear-fragment"))
		block->flags |= TETRASEC_MAC_CLEAR_FRAGMENT;
	status = cli_number(cli, "cn", 0, 0xfff, &block->cn);
	if (!status)
		status = cli_number(cli, "la", 0, 0x3fff, &job->la);
	if (!status)
		status = cli_number(cli, "cc", 0, 0x3f, &job->cc);
	if (!status)
		status = read_time(cli, block);
	if (!status)
		status = read_channel(cli, block);
	if (!status)
		status = cli_bits(cli, "BITS", block->bits, block->nr_bits,
				  block->nr_bits, &block->nr_bits);
	return status;
}

static int read_generator(struct cli *cli, struct job *job)
{
	unsigned int index = 0;
	int status;

	if (!cli_arg(cli, "ksg") == !cli_arg(cli, "generator"))
		return cli_error(
			CLI_BAD_INPUT,
			"give --ksg with tea1, tea2 or tea3, or else --generator");
	job->ksg = FIRST_PROPRIETARY_KSG;
	if (cli_arg(cli, "generator"))
		return CLI_DONE;
	status = cli_choice(cli, "ksg", generator_names, &index);
	job->ksg = index;
	if (status)
		return status;
	return cli_allow_generator(cli, TETRASEC_OP_TEA1 + job->ksg);
}

static int read_keys(struct cli *cli, struct job *job)
{
	int status = cli_key(cli, "ck", TETRASEC_CK_SIZE, TETRASEC_CK_SIZE,
			     &job->ck);

	if (status)
		return status;
	return cli_key(cli, "esi-key", TETRASEC_CK_SIZE, TETRASEC_CK_SIZE,
		       &job->esi_key);
}

static int crypt_block(struct cli *cli, struct job *job, bool decrypt)
{
	const char *generator = cli_arg(cli, "generator");
	bool has_esi_key = cli_arg(cli, "esi-key");
	struct tetrasec_mac *mac = NULL;
	int err;

	err = tetrasec_mac_new(cli->ctx, job->la, job->cc, &mac);
	if (!err && generator)
		err = tetrasec_mac_set_generator(mac, job->ksg, generator);
	if (!err)
		err = tetrasec_mac_set_keys(mac, job->ksg, &job->ck,
					    has_esi_key ? &job->esi_key : NULL);
	if (!err && decrypt)
		err = tetrasec_mac_decrypt(mac, &job->block, 1,
					   sizeof(job->block));
	else if (!err)
		err = tetrasec_mac_encrypt(mac, &job->block, 1,
					   sizeof(job->block));
	tetrasec_mac_free(mac);

	/* A malformed block is the user's. */
	return cli_check(cli, err == -EPROTO ? -EINVAL : err);
}

static int run(struct cli *cli, bool decrypt)
{
	struct job job = { 0 };
	int status;

	status = read_block(cli, &job);
	if (!status)
		status = read_generator(cli, &job);
	if (!status)
		status = read_keys(cli, &job);
	if (!status)
		status = crypt_block(cli, &job, decrypt);
	if (!status && job.block.notices & TETRASEC_MAC_REUSED)
		cli_error(
			CLI_DONE,
			"warning: several PDUs of this block have the same key stream");
	if (!status)
		cli_put_bits("bits", job.bits, job.block.nr_bits);
	tetrasec_wipe(&job, sizeof(job));
	return status;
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
	CLI_OPTION("ksg", "NAME", "the generator: tea1, tea2 or tea3", .flags = CLI_NEEDED),
	CLI_REQUIRED_OPTION("ck", "VALUE", "the DCK, CCK, MGCK or SCK, 10 bytes"),
	CLI_REQUIRED_OPTION("cn", "N", "the number of the carrier that bears the block"),
	CLI_REQUIRED_OPTION("la", "N", "the location area"),
	CLI_REQUIRED_OPTION("cc", "N", "the colour code"),
	CLI_REQUIRED_OPTION("time", "HN/MN/FN/TN", "hyperframe, multiframe, frame and slot"),
	CLI_REQUIRED_OPTION("channel", "NAME", "the logical channel"),
	CLI_OPTION("down", NULL, "the block is on the downlink"),
	CLI_OPTION("up", NULL, "the block is on the uplink"),
	CLI_OPTION("subslot", "N", "the half of the slot, 1 or 2"),
	CLI_OPTION("esi-key", "VALUE", "the CCK or SCK that turns an SSI into an ESI"),
	CLI_OPTION("clear-fragment", NULL, "the block's fragment belongs to a clear message"),
	CLI_OPTION("generator", "NAME", "your own generator in place of --ksg, by crypto API name"),
	CLI_ALLOW_OPTION(1),
	{ 0 },
};

static const char notes[] =
	"The channels are sch-f, sch-hd, sch-hu, stch, tch-s, tch-2.4, tch-4.8, tch-7.2,\n"
	"sch-p8-f, sch-p8-hd and sch-p8-hu; and aach, bsch and bnch, which stay clear.\n"
	"The headers say which PDUs are encrypted. A wrong key gives wrong bits and no error.\n"
	CLI_VALUE_NOTE "\n"
	CLI_BITS_NOTE;
/* clang-format on */

static const struct cli_command verbs[] = {
	{
		.name = "encrypt",
		.summary = "encrypt a MAC block",
		.operands = "BITS",
		.notes = notes,
		.options = options,
		.run = run_encrypt,
	},
	{
		.name = "decrypt",
		.summary = "decrypt a MAC block",
		.operands = "BITS",
		.notes = notes,
		.options = options,
		.run = run_decrypt,
	},
	{ 0 },
};

const struct cli_command cli_mac_command = {
	.name = "mac",
	.summary = "encrypt and decrypt the MAC blocks of trunked mode",
	.verbs = verbs,
};
