// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec tea1, tea2, tea3 and tea5: key stream, or XOR with it. */
#include "cli/commands/generator.h"

#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })

static const struct cli_option job_options[] = {
	{ "bits", "N",
	  .help = "print kss=HEX: 1 to 8288 bits, with zeros to fill" },
	{ "xor", "BITS",
	  .help = "print xor=BITS: these, encrypted or decrypted" },
	{ "data", "VALUE", .help = "print data=HEX: the same for whole bytes" },
	{},
};

#define JOB_NOTES                                                   \
	"and one job:   --bits, --xor or --data\n\n" CLI_VALUE_NOTE \
	"\n" CLI_BITS_NOTE "\n" CLI_NUMBER_NOTE

static const struct cli_option set_a_options[] = {
	{ "key", "VALUE", .help = "10 bytes: the generator's own key, ECK" },
	{ "eck", "VALUE", .help = NULL },
	{ "ck", "VALUE",
	  .help = "10 bytes: trunked mode's DCK, CCK, SCK or MGCK" },
	{ "sck", "VALUE", .help = "10 bytes: direct mode's static cipher key" },
	{ "cn", "N",
	  .help = "carrier number; direct mode takes it modulo 4000" },
	{ "cc", "N", .help = "0 to 63: colour code, in trunked mode" },
	{ "la", "N", .help = "0 to 16383: location area, in trunked mode" },
	{ "ssi", "N",
	  .help = "24 bits: the source's identity, in direct mode" },
	{ "iv", "N", .help = "29 bits: the IV, which is direct mode's TVP" },
	{ "tvp", "N", .help = NULL },
	{ "slot", "N", .help = "1 to 4" },
	{ "frame", "N", .help = "1 to 18" },
	{ "multiframe", "N", .help = "1 to 60" },
	{ "hyperframe", "N",
	  .help = "0 to 65535, of which the low 15 bits count" },
	{ "direction", "WAY", .help = "down or up" },
	CLI_ALLOW_OPTION(1),
	{},
};

static const char set_a_notes[] =
	"Give one key:  --key, or --ck --cn --cc --la, or --sck --cn --ssi\n"
	"and one IV:    --iv, or --slot --frame --multiframe --hyperframe --direction\n" JOB_NOTES;

static const struct cli_option set_b_options[] = {
	{ "key", "VALUE", .help = "24 bytes: a DCKX, CCKX, SCKX or MGCKX" },
	{ "ckx", "VALUE", .help = NULL },
	{ "sckx", "VALUE", .help = NULL },
	{ "iv", "HEX",
	  .help = "10 bytes: the whole IV, most significant first" },
	{ "tvp", "N", .help = "29 bits: direct mode's time variant parameter" },
	{ "cn", "N",
	  .help = "direct mode's carrier number, taken modulo 4000" },
	{ "ssi", "N",
	  .help = "24 bits: the source's identity, in direct mode" },
	CLI_ALLOW_OPTION(5),
	{},
};

static const char set_b_notes[] =
	"Give the key:  --key\n"
	"and one IV:    --iv, or --tvp --cn --ssi\n" JOB_NOTES;

static const char *const *const slot_options =
	NAMES("slot", "frame", "multiframe", "hyperframe", "direction");

/* @job is the option that asks for it. Wipe it all after use. */
struct request {
	enum tetrasec_mode mode;
	struct tetrasec_key key;
	struct tetrasec_iv iv;
	u8 raw_iv[TETRASEC_RAW_IV_SIZE];
	const char *job;
	size_t bits;
	u8 text[TETRASEC_MAX_KSS_BITS / 8];
};

static const char *first_given(const struct cli *cli, const char *const *names)
{
	while (*names && !cli_arg(cli, *names))
		names++;
	return *names;
}

static int fail_clash(const char *one, const char *other)
{
	return cli_error(CLI_BAD_INPUT, "--%s does not go with --%s", one,
			 other);
}

static int need_all(const struct cli *cli, const char *const *names)
{
	for (; *names; names++)
		if (!cli_arg(cli, *names))
			return cli_error(
				CLI_BAD_INPUT,
				"--%s is missing; see 'tetrasec %s --help'",
				*names, cli->command->name);
	return CLI_DONE;
}

static int need_one(const struct cli *cli, const char *const *names,
		    const char **given)
{
	char list[CLI_MAX_WHY] = "", flag[32];

	for (*given = NULL; *names; names++) {
		stpcpy(stpcpy(flag, "--"), *names);
		cli_join(list, sizeof(list), flag, !names[1]);
		if (!cli_arg(cli, *names))
			continue;
		if (*given)
			return fail_clash(*given, *names);
		*given = *names;
	}
	if (*given)
		return CLI_DONE;
	return cli_error(CLI_BAD_INPUT, "give %s; see 'tetrasec %s --help'",
			 list, cli->command->name);
}

static int read_number(struct cli *cli, enum tetra_field_id id, u32 *value)
{
	return cli_number(cli, tetra_fields[id].name, 0,
			  BIT_ULL(tetra_fields[id].bits) - 1, value);
}

static int read_trunked(struct cli *cli, struct request *req)
{
	req->mode = TETRASEC_MODE_TB5;
	if (need_all(cli, NAMES("cn", "cc", "la")) ||
	    read_number(cli, TETRA_CN, &req->iv.cn) ||
	    read_number(cli, TETRA_CC, &req->iv.cc))
		return CLI_BAD_INPUT;
	return read_number(cli, TETRA_LA, &req->iv.la);
}

static int read_direct(struct cli *cli, struct request *req)
{
	req->mode = TETRASEC_MODE_TB6;
	if (need_all(cli, NAMES("cn", "ssi")) ||
	    read_number(cli, TETRA_DM_CN, &req->iv.cn))
		return CLI_BAD_INPUT;
	return read_number(cli, TETRA_SSI, &req->iv.ssi);
}

/* The numbers decide, since an SCK serves in trunked mode too. */
static int read_mode(struct cli *cli, struct request *req, const char *key)
{
	const char *number = first_given(cli, NAMES("cn", "cc", "la", "ssi"));
	const char *trunked = first_given(cli, NAMES("cc", "la"));

	if (first_given(cli, NAMES("key", "eck")))
		return number ? fail_clash(key, number) : CLI_DONE;
	if (trunked && cli_arg(cli, "ssi"))
		return fail_clash(trunked, "ssi");
	if (!trunked && first_given(cli, NAMES("sck", "ssi")))
		return read_direct(cli, req);
	return read_trunked(cli, req);
}

static int read_slot(struct cli *cli, u32 *iv)
{
	/* An even index is the downlink. */
	const char *const *ways =
		NAMES("down", "up", "downlink", "uplink", "0", "1");
	u32 slot = 0, frame = 0, multiframe = 0, hyperframe = 0;
	unsigned int way = 0;
	int err;

	if (need_all(cli, slot_options) ||
	    cli_number(cli, "slot", 1, 4, &slot) ||
	    cli_number(cli, "frame", 1, 18, &frame) ||
	    cli_number(cli, "multiframe", 1, 60, &multiframe) ||
	    cli_number(cli, "hyperframe", 0, UINT16_MAX, &hyperframe) ||
	    cli_choice(cli, "direction", ways, &way))
		return CLI_BAD_INPUT;
	err = tetrasec_trunked_iv(cli->ctx, slot, frame, multiframe, hyperframe,
				  way % 2, iv);
	return cli_check(cli, err);
}

static int read_iv(struct cli *cli, struct request *req)
{
	const char *other = first_given(cli, NAMES("iv", "tvp", "ssi"));
	const char *part = first_given(cli, slot_options), *name;

	if (part && other)
		return fail_clash(part, other);
	if (part)
		return read_slot(cli, &req->iv.iv);
	if (need_one(cli, NAMES("iv", "tvp", "slot"), &name))
		return CLI_BAD_INPUT;
	return cli_number(cli, name, 0, BIT_ULL(TEA_IV_BITS) - 1, &req->iv.iv);
}

static int read_job(struct cli *cli, struct request *req)
{
	const size_t most = TETRASEC_MAX_KSS_BITS;
	size_t size = 0;
	u32 bits = 0;

	if (need_one(cli, NAMES("bits", "xor", "data"), &req->job) ||
	    cli_number(cli, "bits", 1, most, &bits) ||
	    cli_bits(cli, "xor", req->text, 1, most, &req->bits) ||
	    cli_hex(cli, "data", req->text, 1, most / 8, &size))
		return CLI_BAD_INPUT;
	/* Two of the three are zero. Key stream is XOR with zeros. */
	req->bits += bits + 8 * size;
	return CLI_DONE;
}

static int read_set_a(struct cli *cli, struct request *req)
{
	const char *key;

	if (need_one(cli, NAMES("key", "eck", "ck", "sck"), &key) ||
	    read_mode(cli, req, key) || read_iv(cli, req) || read_job(cli, req))
		return CLI_BAD_INPUT;
	return cli_key(cli, key, TEA_KEY_SIZE, TEA_KEY_SIZE, &req->key);
}

static int read_set_b_iv(struct cli *cli, struct request *req)
{
	const char *number = first_given(cli, NAMES("cn", "ssi")), *name;
	size_t size = sizeof(req->raw_iv);

	if (need_one(cli, NAMES("iv", "tvp"), &name))
		return CLI_BAD_INPUT;
	if (cli_arg(cli, "iv") && number)
		return fail_clash("iv", number);
	if (cli_arg(cli, "iv"))
		return cli_hex(cli, "iv", req->raw_iv, size, size, &size);
	if (read_direct(cli, req))
		return CLI_BAD_INPUT;
	return cli_number(cli, "tvp", 0, BIT_ULL(TEA_IV_BITS) - 1, &req->iv.iv);
}

static int read_set_b(struct cli *cli, struct request *req)
{
	const char *key;

	if (need_one(cli, NAMES("key", "ckx", "sckx"), &key) ||
	    read_set_b_iv(cli, req) || read_job(cli, req))
		return CLI_BAD_INPUT;
	return cli_key(cli, key, TEA5_KEY_SIZE, TEA5_KEY_SIZE, &req->key);
}

static int generate(struct cli *cli, struct request *req)
{
	const struct tetra_ksg *generator = cli->command->data;
	struct tetrasec_ksg *ksg;
	int err = tetrasec_ksg_new(cli->ctx, generator->name, req->mode,
				   &req->key, &ksg);

	if (err)
		return cli_check(cli, err);
	if (tetra_ksg_has_raw_iv(generator, req->mode))
		err = tetrasec_ksg_xor_raw(ksg, req->raw_iv, req->text,
					   req->text, req->bits);
	else
		err = tetrasec_ksg_xor(ksg, &req->iv, req->text, req->text,
				       req->bits);
	tetrasec_ksg_free(ksg);
	if (err)
		return cli_check(cli, err);

	if (!strcmp(req->job, "xor"))
		cli_put_bits("xor", req->text, req->bits);
	else
		cli_put_hex(strcmp(req->job, "bits") ? "data" : "kss",
			    req->text, (req->bits + 7) / 8);
	return CLI_DONE;
}

static int run(struct cli *cli)
{
	const struct tetra_ksg *ksg = cli->command->data;
	struct request req = {};
	int status = cli_allow_generator(cli, ksg->number);

	if (status)
		return status;
	if (tetra_ksg_is_set_b(ksg))
		status = read_set_b(cli, &req);
	else
		status = read_set_a(cli, &req);
	if (!status)
		status = generate(cli, &req);
	tetrasec_wipe(&req, sizeof(req));
	return status;
}

static const char *summary_of(const struct tetra_ksg *ksg)
{
	switch (ksg->number) {
	case TETRASEC_OP_TEA1:
		return "make key stream or XOR with it; weak, and off by default";
	case TETRASEC_OP_TEA5:
		return "make key stream or XOR with it; unconfirmed, and off by default";
	default:
		return "make key stream or XOR with it";
	}
}

struct cli_command cli_generator_command(const struct tetra_ksg *ksg)
{
	bool set_b = tetra_ksg_is_set_b(ksg);

	return (struct cli_command){
		.name = ksg->word,
		.alias = ksg->name,
		.summary = summary_of(ksg),
		.notes = set_b ? set_b_notes : set_a_notes,
		.options = set_b ? set_b_options : set_a_options,
		.shared_options = job_options,
		.run = run,
		.data = ksg,
	};
}
