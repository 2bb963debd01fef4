// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads any row's key and message, for "ALGORITHM" and for "key derive". */
#include "cli/args/inputs.h"
#include "cli/args/value.h"

static const char *name_of(enum tetra_field_id id)
{
	return tetra_fields[id].name;
}

static bool has_name(const struct tetra_part *part, const char *name)
{
	const u8 *id;

	tetra_for_each_field(id, part)
		if (!strcmp(name_of(*id), name))
			return true;
	return false;
}

bool cli_role_fits(const struct tetra_alg *alg, enum tetra_field_id role)
{
	return tetra_role_fits(role, alg->key.role, alg) &&
	       !has_name(&alg->message, name_of(role));
}

void cli_check_role(const struct tetra_alg *alg, enum tetra_field_id role)
{
	if ((alg == TETRA_ALG(ta61) || alg == TETRA_ALG(ta61inv)) &&
	    (role == TETRA_DCK || role == TETRA_MGCK))
		cli_error(
			CLI_DONE,
			"warning: radios encrypt identities under the CCK or the SCK, and never under the %s",
			name_of(role));
}

static bool has_key(const struct cli_inputs *in)
{
	return in->key.serial || in->key.size;
}

static int fail_missing(const struct tetra_alg *alg, enum tetra_field_id id)
{
	return cli_error(CLI_BAD_INPUT,
			 "--%s is missing; see 'tetrasec %s --help'",
			 name_of(id), alg->name);
}

static int fail_two_keys(const struct tetra_alg *alg, enum tetra_field_id id)
{
	return cli_error(CLI_BAD_INPUT,
			 "--%s: another option gives %s its key already",
			 name_of(id), alg->name);
}

static int read_key(struct cli *cli, enum tetra_field_id id,
		    struct tetrasec_key *key)
{
	const char *path = cli_path(cli_arg(cli, name_of(id)));

	if (path && id == TETRA_KS_PAIR)
		return cli_key_file(cli, path, id, key);
	return cli_key(cli, name_of(id), tetra_fields[id].size,
		       tetra_fields[id].size, key);
}

/* KS and KS' as two values. Either may name the ks-pair that holds them both. */
static int read_halves(struct cli *cli, struct cli_inputs *in)
{
	const char *ks = cli_arg(cli, name_of(TETRA_KS));
	const char *prime = cli_arg(cli, name_of(TETRA_KS_PRIME));

	if (!ks && !prime)
		return CLI_DONE;
	if (has_key(in))
		return fail_two_keys(in->alg, ks ? TETRA_KS : TETRA_KS_PRIME);
	if (cli_held_name(ks) || cli_held_name(prime)) {
		if (ks && prime && strcmp(ks, prime))
			return cli_error(
				CLI_BAD_INPUT,
				"KS and KS' are held together; give --ks-pair key:NAME");
		return read_key(cli, ks ? TETRA_KS : TETRA_KS_PRIME, &in->key);
	}
	if (!ks || !prime)
		return fail_missing(in->alg, ks ? TETRA_KS_PRIME : TETRA_KS);
	in->key.size = TETRASEC_KS_PAIR_SIZE;
	if (cli_field(cli, TETRA_KS, in->key.bytes))
		return CLI_BAD_INPUT;
	return cli_field(cli, TETRA_KS_PRIME, in->key.bytes + TETRASEC_KS_SIZE);
}

/* The key may go by the name of any role that fits it. */
static int read_any_key(struct cli *cli, struct cli_inputs *in)
{
	const struct tetra_alg *alg = in->alg;
	int id, status = CLI_DONE;

	for (id = TETRA_NO_FIELD + 1; !status && id < TETRA_NR_FIELDS; id++) {
		if (!cli_arg(cli, name_of(id)))
			continue;
		cli_check_role(alg, id);
		if (cli_role_fits(alg, id))
			status = has_key(in) ? fail_two_keys(alg, id) :
					       read_key(cli, id, &in->key);
		else if (!has_name(&alg->key, name_of(id)) &&
			 !has_name(&alg->message, name_of(id)))
			status = cli_error(
				CLI_BAD_INPUT,
				"%s takes no --%s; see 'tetrasec %s --help'",
				alg->name, name_of(id), alg->name);
	}
	if (!status && alg->key.role == TETRA_KS_PAIR)
		status = read_halves(cli, in);
	return status;
}

static int read_field(struct cli *cli, struct cli_inputs *in,
		      enum tetra_field_id id, u8 *dst)
{
	const char *arg = cli_arg(cli, name_of(id));

	if (!arg && !in->alg->halves)
		return fail_missing(in->alg, id);
	if (!cli_held_name(arg) || tetra_fields[id].kind != TETRA_KIND_KEY)
		return cli_field(cli, id, dst);
	return read_key(cli, id, &in->second);
}

int cli_read_inputs(struct cli *cli, struct cli_inputs *in)
{
	const struct tetra_alg *alg = in->alg;
	int status = read_any_key(cli, in);
	u8 *dst = in->message;
	const u8 *id;

	if (status)
		return status;
	if (!has_key(in) &&
	    !(alg->halves && cli_arg(cli, name_of(*alg->message.fields))))
		return fail_missing(alg, *alg->key.fields);
	tetra_for_each_field(id, &alg->message) {
		status = read_field(cli, in, *id, dst);
		if (status)
			return status;
		dst += tetra_fields[*id].size;
	}
	return CLI_DONE;
}

/* A half of DCK that is left out is no key, which keeps the other in its domain. */
int cli_run_inputs(struct cli *cli, const struct cli_inputs *in,
		   struct tetrasec_step *step)
{
	const struct tetra_part *message = &in->alg->message;
	struct tetrasec_key second = in->second;
	int err;

	step->operation = in->alg->name;
	step->key = has_key(in) ? &in->key : NULL;
	step->message = in->message + message->rest_offset;
	step->message_size = tetra_rest_size(message);
	if (message->key_size && cli_arg(cli, name_of(message->role))) {
		step->second = &second;
		if (!second.serial) {
			second.size = message->key_size;
			memcpy(second.bytes, in->message, second.size);
		}
	}
	err = tetrasec_chain(cli->ctx, step, 1, sizeof(*step));
	step->second = NULL;
	tetrasec_wipe(&second, sizeof(second));
	return cli_check(cli, err);
}

int cli_derive(struct cli *cli, const struct cli_inputs *in,
	       struct tetrasec_key *result, const struct tetrasec_hold *hold)
{
	if (!in->alg->digest.key_size)
		return cli_error(CLI_BAD_INPUT, "%s yields no key",
				 in->alg->name);
	return cli_run_inputs(cli, in,
			      &(struct tetrasec_step){ .result = result,
						       .hold = hold });
}
