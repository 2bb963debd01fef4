// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Puts the subscribers of a fleet file into the store, in one transaction. */
#include "cli/commands/store/import.h"
#include "cli/fleet/subscribers.h"

#define BLOCK 256

struct import {
	struct cli_store *run;
	struct cli_hold policy;
	struct tetrasec_store_enrolment rows[BLOCK];
	unsigned long long lines[BLOCK];
	size_t nr_rows;
	u64 total;
};

/* @reader is NULL once the file has been closed. */
static int flush(struct import *import, struct fleet_reader *reader)
{
	struct cli_store *run = import->run;
	u32 flags = cli_arg(run->cli, "replace") ? TETRASEC_STORE_REPLACE : 0;
	size_t failed, count = import->nr_rows;
	int err = tetrasec_store_enrol(run->store, import->rows,
				       sizeof(*import->rows), count,
				       &import->policy.hold, flags, &failed);

	import->total += count;
	import->nr_rows = 0;
	if (!err)
		return CLI_DONE;
	if (reader)
		cli_progress_clear(&reader->progress);
	if (failed == count)
		return cli_store_check(run, err);
	return cli_error(cli_store_status(err), "%s: line %llu: %s%s",
			 run->cli->operands[1], import->lines[failed],
			 tetrasec_store_error(run->store),
			 err == -EEXIST ? "; --replace gives it the new key" :
					  "");
}

static int take_row(struct fleet_reader *reader,
		    const struct fleet_subscriber *subscriber, void *data)
{
	struct import *import = data;
	unsigned long long line = subscriber->line;
	u32 mni = import->run->mni;

	if (mni == TETRASEC_STORE_ANY_MNI && !subscriber->has_mni)
		return fleet_report(
			reader, CLI_BAD_INPUT,
			"the file names no network, so --mni is needed");
	if (mni == TETRASEC_STORE_ANY_MNI)
		mni = subscriber->mni;
	if (subscriber->has_mni && subscriber->mni != mni)
		return fleet_report(
			reader, CLI_BAD_INPUT,
			"line %llu: its network is not that of --mni; leave --mni out to take each row's own",
			line);

	import->lines[import->nr_rows] = line;
	import->rows[import->nr_rows++] = (struct tetrasec_store_enrolment){
		.mni = mni,
		.ssi = subscriber->ssi,
		.tei = subscriber->has_tei ? (int64_t)subscriber->tei :
					     TETRASEC_STORE_NO_TEI,
		.key = subscriber->key,
	};
	if (import->nr_rows == BLOCK)
		return flush(import, reader);
	return CLI_DONE;
}

int cli_store_import(struct cli_store *run)
{
	struct import import = { .run = run };
	int status = cli_store_policy(run, &import.policy);

	if (!status)
		status = cli_store_check(run, tetrasec_store_begin(run->store));
	if (!status)
		status = fleet_read_subscribers(run->cli, run->cli->operands[1],
						take_row, &import);
	if (!status)
		status = flush(&import, NULL);
	tetrasec_wipe(import.rows, sizeof(import.rows));
	if (!status)
		status =
			cli_store_check(run, tetrasec_store_commit(run->store));
	if (!status)
		cli_put_number("imported", import.total);
	return status;
}
