// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * MAC blocks beside their bare key stream: at random in cells of 100 and 100,000
 * radios, and in running calls of both modes. Then a fleet's ESIs after a key
 * change. Prints NAME WHERE NANOSECONDS ns RATIO for a block or a radio, in CPU
 * time.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <tetrasec/cell.h>
#include <tetrasec/chain.h>
#include <tetrasec/dmo.h>

#include "protocol/air/slot.h"
#include "protocol/codec/bitstring.h"

#define TEA2 1
#define LA 77
#define FIRST_SSI 1000
#define RUNS 100
/* A running call makes 64 frames at a time, so each run has the same work. */
#define BLOCKS_IN_A_RUN 512
#define SPEECH_BITS 274
#define MNI 1
#define TALKGROUP 2
#define DM_SETUP 8
#define KEY_CHANGES 3

/* A MAC-RESOURCE or a MAC-DATA, with an SSI, that fills SCH/F. */
#define RESOURCE_HEADER 43
#define DATA_HEADER 37
#define SCH_F_BITS 268

struct fleet {
	struct tetrasec_mac *mac;
	struct tetrasec_cell *cell;
	u32 size, slot;
	u32 *esis;
	/* What each of those took, by a call of its own. */
	double ta61_ns;
};

struct job {
	const char *name, *where;
	void (*step)(struct job *job);
	struct fleet *fleet;
	u32 talkers;
	enum tetrasec_mac_channel channel;
	enum tetrasec_direction direction;
	/* Each slot keeps its radio, and the blocks are a frame apart. */
	bool running;
	size_t nr_blocks;
	double best;
	struct tetrasec_dmo_call *call;
	u64 now;
};

static struct tetrasec *ctx;
static struct tetrasec_ksg *kept;
static struct tetrasec_key cck = { .size = TETRASEC_CK_SIZE, .bytes = { 1 } };

static void check(int result)
{
	if (result)
		errx(1, "%s", tetrasec_error(ctx));
}

static double cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

static u32 pick(u32 limit)
{
	static u64 seed;

	seed = seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (seed >> 32) * limit >> 32;
}

static struct tetrasec_key dck_of(u32 radio)
{
	struct tetrasec_key key = { .size = TETRASEC_CK_SIZE };

	tetra_put_be(key.bytes, 4, radio + 1);
	return key;
}

static struct tetrasec_mm *end_with(enum tetrasec_mm_key_type type,
				    struct tetrasec_key key)
{
	const struct tetrasec_mm_key entry = { .type = type, .key = key };
	struct tetrasec_mm *mm;

	check(tetrasec_mm_new(ctx, TETRASEC_MM_NETWORK, TETRASEC_MM_TAA1, &mm));
	check(tetrasec_mm_add_key(mm, &entry));
	while (tetrasec_mm_next_event(mm))
		;
	return mm;
}

/* With a @size of 0 it has no cell, and one radio's keys are set by hand. */
static void make_fleet(struct fleet *fleet, u32 size)
{
	struct tetrasec_key dck = dck_of(0);
	double start;
	u32 i;

	fleet->size = size ? size : 1;
	fleet->esis = calloc(fleet->size, sizeof(*fleet->esis));
	if (!fleet->esis)
		err(1, "no fleet");
	start = cpu_ns();
	for (i = 0; i < fleet->size; i++)
		check(tetrasec_ta61(ctx, &cck, FIRST_SSI + i, &fleet->esis[i]));
	fleet->ta61_ns = (cpu_ns() - start) / fleet->size;
	check(tetrasec_mac_new(ctx, LA, 0, &fleet->mac));
	if (!size) {
		check(tetrasec_mac_set_keys(fleet->mac, TEA2, &dck, &cck));
		return;
	}
	check(tetrasec_cell_new(fleet->mac, TETRASEC_MM_NETWORK,
				end_with(TETRASEC_MM_CCK, cck), TEA2,
				&fleet->cell));
	for (i = 0; i < size; i++)
		check(tetrasec_cell_add_radio(fleet->cell, FIRST_SSI + i,
					      end_with(TETRASEC_MM_DCK,
						       dck_of(i))));
	check(tetrasec_cell_prepare(fleet->cell, 0));
}

static u32 body_bits(const struct job *job)
{
	if (job->channel == TETRASEC_MAC_TCH_S)
		return SPEECH_BITS;
	if (job->direction == TETRASEC_UPLINK)
		return SCH_F_BITS - DATA_HEADER;
	return SCH_F_BITS - RESOURCE_HEADER;
}

static void kept_stream(struct job *job)
{
	const struct tetrasec_iv iv = { .iv = pick(1 << 29), .la = LA };
	u8 kss[TETRASEC_MAC_MAX_BLOCK_SIZE];

	check(tetrasec_ksg_stream(kept, &iv, kss, body_bits(job)));
}

/* The fastest way to the key stream of keys that differ from block to block. */
static void fresh_streams(struct job *job)
{
	struct row {
		struct tetrasec_key key;
		struct tetrasec_iv iv;
		u8 kss[TETRASEC_MAC_MAX_BLOCK_SIZE];
	} rows[TETRA_FRAME_SLOTS];
	const struct tetrasec_step step = {
		.operation = "tetra-tea2",
		.key = &rows->key,
		.message = &rows->iv,
		.message_size = sizeof(rows->iv),
		.output = rows->kss,
		.output_size = TETRA_BYTES(body_bits(job)),
		.mode = TETRASEC_MODE_TB5,
	};
	size_t i;

	for (i = 0; i < job->nr_blocks; i++) {
		rows[i].key = dck_of(pick(100000));
		rows[i].iv = (struct tetrasec_iv){ .iv = i, .la = LA };
	}
	check(tetrasec_chain_rows(ctx, &step, 1, sizeof(step), rows,
				  sizeof(*rows), job->nr_blocks, NULL));
}

static void make_block(const struct job *job, struct tetrasec_mac_block *block,
		       u8 *bits)
{
	struct tetra_slot_time time = tetra_slot_time(job->fleet->slot);
	u32 radio = pick(job->talkers) * (job->fleet->size / job->talkers);
	u64 header;

	if (job->running) {
		radio = (time.slot - 1) % job->fleet->size;
		job->fleet->slot += TETRA_FRAME_SLOTS / job->nr_blocks;
	} else {
		/* With one key, a shorter step would be a call in every slot. */
		job->fleet->slot +=
			job->talkers > 1 ? 1 : 3 * TETRA_FRAME_SLOTS + 1;
	}
	header = (u64)0x0911 << 48 | (u64)(FIRST_SSI + radio) << 24;
	if (job->direction == TETRASEC_UPLINK)
		header = 1ULL << 60 | (u64)job->fleet->esis[radio] << 34 |
			 34ULL << 27;
	tetra_put_be(bits, 8, header);
	*block = (struct tetrasec_mac_block){
		.bits = bits,
		.nr_bits = job->channel == TETRASEC_MAC_TCH_S ? SPEECH_BITS :
								SCH_F_BITS,
		.channel = job->channel,
		.direction = job->direction,
		.hyperframe = time.hyperframe,
		.multiframe = time.multiframe,
		.frame = time.frame,
		.slot = time.slot,
		.ssi = FIRST_SSI + radio,
	};
}

/* The network encrypts the downlink, and decrypts the uplink. */
static void blocks(struct job *job)
{
	static u8 bits[TETRA_FRAME_SLOTS][TETRASEC_MAC_MAX_BLOCK_SIZE];
	struct tetrasec_mac_block frame[TETRA_FRAME_SLOTS];
	struct fleet *fleet = job->fleet;
	size_t i, count = job->nr_blocks;

	for (i = 0; i < count; i++)
		make_block(job, &frame[i], bits[i]);
	if (!fleet->cell)
		check(tetrasec_mac_encrypt(fleet->mac, frame, count,
					   sizeof(*frame)));
	else if (job->direction == TETRASEC_DOWNLINK)
		check(tetrasec_cell_encrypt(fleet->cell, frame, count,
					    sizeof(*frame)));
	else
		check(tetrasec_cell_decrypt(fleet->cell, frame, count,
					    sizeof(*frame)));
}

/* A master's call to a group, whose DM-SETUP has been sent in slot 0. */
static struct tetrasec_dmo_call *
start_call(enum tetrasec_dmo_class security_class,
	   const struct tetrasec_key *sck)
{
	const struct tetrasec_dmo_profile profile = {
		.ksg = TEA2, .preferred = security_class
	};
	const struct tetrasec_dmo_link link = { .cn = 3001, .mni = MNI };
	struct tetrasec_dmo_sync setup = { 0 };
	struct tetrasec_dmo_call *call;
	struct tetrasec_dmo *dmo;

	tetra_put_bits(setup.sch_s, 0, 4, 0xd);
	tetra_put_bits(setup.sch_s, 14, 5, 1);
	tetra_put_bit(setup.sch_h, 10, 1);
	tetra_put_bits(setup.sch_h, 16, 24, TALKGROUP);
	tetra_put_bits(setup.sch_h, 42, 24, FIRST_SSI);
	tetra_put_bits(setup.sch_h, 66, 24, MNI);
	tetra_put_bits(setup.sch_h, 90, 5, DM_SETUP);
	tetra_put_bit(setup.sch_h, 120, 1);

	check(tetrasec_dmo_new(ctx, &dmo));
	check(tetrasec_dmo_set_key(dmo, MNI, 0, 1, sck));
	check(tetrasec_dmo_set_profile(dmo, MNI, TALKGROUP, &profile));
	check(tetrasec_dmo_call_start(dmo, &link, MNI, TALKGROUP, NULL, &call));
	check(tetrasec_dmo_call_send_sync(call, 0, &setup, 0));
	return call;
}

static void direct_block(struct job *job)
{
	static u8 bits[TETRASEC_DMO_MAX_BLOCK_SIZE];

	job->now += job->running ? TETRA_FRAME_SLOTS : 3 * TETRA_FRAME_SLOTS;
	check(tetrasec_dmo_call_send(job->call, job->now, TETRASEC_DMO_TCH_S,
				     bits));
}

static void report(const char *name, const char *where, double time,
		   double baseline)
{
	printf("%-20s %-14s %6.0f ns %5.2f\n", name, where, time,
	       time / baseline);
}

/* The jobs take turns, and each keeps its best run. The first is the baseline. */
static void measure(struct job *jobs, size_t count)
{
	size_t run, i, done;

	for (run = 0; run < RUNS * count; run++) {
		struct job *job = &jobs[run % count];
		double time = cpu_ns();

		for (done = 0; done < BLOCKS_IN_A_RUN; done += job->nr_blocks)
			job->step(job);
		time = (cpu_ns() - time) / BLOCKS_IN_A_RUN;
		if (run < count || time < job->best)
			job->best = time;
	}
	if (jobs[1].fleet &&
	    tetrasec_mac_pdu(jobs[1].fleet->mac, 0, 0)->body_bits !=
		    body_bits(jobs))
		errx(1, "the block and the key stream differ in size");
	for (i = 0; i < count; i++)
		report(jobs[i].name, jobs[i].where, jobs[i].best, jobs->best);
}

/* Each block is for any one of @talkers radios, which are spread over @fleet. */
static void vary(struct job *job, const struct job *like, const char *where,
		 struct fleet *fleet, u32 talkers)
{
	*job = *like;
	job->talkers = talkers;
	job->where = where;
	job->step = blocks;
	job->fleet = fleet;
}

static struct tetrasec_key hold(const char *role, struct tetrasec_key key)
{
	const struct tetrasec_hold how = { .allow = "tetra-tea2",
					   .flags = TETRASEC_HOLD_IN_PROCESS };

	check(tetrasec_key_add(ctx, role, &key, &key, &how));
	return key;
}

static void measure_trunked_calls(const struct job *speech, struct fleet *one,
				  struct fleet *large)
{
	struct tetrasec_key dck = hold("dck", dck_of(0));
	static struct fleet held;
	struct job jobs[4] = { *speech };

	make_fleet(&held, 0);
	check(tetrasec_mac_set_keys(held.mac, TEA2, &dck, NULL));
	jobs->name = "running-trunked";
	jobs->running = true;
	vary(&jobs[1], jobs, "block-call", one, 1);
	vary(&jobs[2], jobs, "held-key", &held, 1);
	vary(&jobs[3], jobs, "100000-radios", large, 1);
	measure(jobs, 4);

	vary(&jobs[1], jobs, "four-calls", large, 1);
	jobs[1].nr_blocks = TETRA_FRAME_SLOTS;
	measure(jobs, 2);
}

static void measure_direct_calls(const struct job *speech)
{
	const struct tetrasec_key held = hold("sck", cck);
	const struct {
		const char *where;
		const struct tetrasec_key *sck;
		enum tetrasec_dmo_class security_class;
		bool running;
	} calls[] = {
		{ "dm-2-b", &cck, TETRASEC_DM_2_B, true },
		{ "dm-2-c", &cck, TETRASEC_DM_2_C, true },
		{ "held-key", &held, TETRASEC_DM_2_B, true },
		{ "with-gaps", &cck, TETRASEC_DM_2_B, false },
	};
	struct job jobs[1 + ARRAY_SIZE(calls)] = { *speech };
	size_t i;

	jobs->name = "running-direct";
	for (i = 0; i < ARRAY_SIZE(calls); i++) {
		struct job *job = &jobs[1 + i];

		vary(job, jobs, calls[i].where, NULL, 1);
		job->step = direct_block;
		job->running = calls[i].running;
		job->call = start_call(calls[i].security_class, calls[i].sck);
	}
	measure(jobs, ARRAY_SIZE(jobs));
}

/* A cell that has forgotten its ESIs has the same work as after a change of CCK. */
static void measure_key_change(struct fleet *fleet)
{
	double time, best = 0;
	u32 run;

	for (run = 0; run < KEY_CHANGES; run++) {
		tetrasec_cell_forget(fleet->cell);
		time = cpu_ns();
		check(tetrasec_cell_prepare(fleet->cell, 0));
		time = (cpu_ns() - time) / fleet->size;
		if (!run || time < best)
			best = time;
	}
	report("key-change", "bare", fleet->ta61_ns, fleet->ta61_ns);
	report("key-change", "100000-radios", best, fleet->ta61_ns);
}

#define BASELINE(what, how, logical, way, count)                \
	{                                                       \
		.name = what, .where = "bare", .step = how,     \
		.channel = TETRASEC_MAC_##logical,              \
		.direction = TETRASEC_##way, .nr_blocks = count \
	}

int main(void)
{
	static const struct job baselines[] = {
		BASELINE("speech-one-key", kept_stream, TCH_S, DOWNLINK, 1),
		BASELINE("signalling-one-key", kept_stream, SCH_F, DOWNLINK, 1),
		BASELINE("speech", fresh_streams, TCH_S, DOWNLINK, 1),
		BASELINE("signalling-down", fresh_streams, SCH_F, DOWNLINK, 1),
		BASELINE("signalling-up", fresh_streams, SCH_F, UPLINK, 1),
		BASELINE("speech-frame", fresh_streams, TCH_S, DOWNLINK,
			 TETRA_FRAME_SLOTS),
	};
	static struct fleet one, small, large;
	struct job jobs[4];
	size_t i;

	ctx = tetrasec_new(TETRASEC_BACKEND_BUILTIN);
	if (!ctx)
		err(1, "no context");
	check(tetrasec_ksg_new(ctx, "tetra-tea2", TETRASEC_MODE_TB5, &cck,
			       &kept));
	make_fleet(&one, 0);
	make_fleet(&small, 100);
	make_fleet(&large, 100000);

	for (i = 0; i < ARRAY_SIZE(baselines); i++) {
		jobs[0] = baselines[i];
		if (jobs->step == kept_stream) {
			vary(&jobs[1], jobs, "block-call", &one, 1);
			measure(jobs, 2);
		} else {
			vary(&jobs[1], jobs, "100-radios", &small, 100);
			vary(&jobs[2], jobs, "100-of-100000", &large, 100);
			vary(&jobs[3], jobs, "100000-radios", &large, 100000);
			measure(jobs, 4);
		}
	}
	measure_trunked_calls(baselines, &one, &large);
	measure_direct_calls(baselines);
	measure_key_change(&large);
	return 0;
}
