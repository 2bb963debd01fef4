// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each sequence, with each fault of the air at each of its steps. Whatever
 * happens, the ends never get different keys, their timers bring them to rest,
 * and they can then go on.
 */
#include "tests/support/link-values.h"
#include "tests/support/link.h"

static void network_demands(struct link *link)
{
	link_do(link, tetrasec_mm_authenticate(link->network, link->now));
}

static void mobile_demands(struct link *link)
{
	link_do(link, tetrasec_mm_authenticate(link->mobile, link->now));
}

static void mobile_registers(struct link *link)
{
	link_do(link, tetrasec_mm_register(link->mobile, link->now,
					   TETRASEC_MM_ASK_PROOF));
}

static void network_disables(struct link *link)
{
	link_do(link, tetrasec_mm_order(link->network, link->now,
					TETRASEC_MM_SUBSCRIPTION,
					TETRASEC_MM_TEMPORARILY_DISABLED));
}

static void network_rekeys(struct link *link)
{
	static const enum tetrasec_mm_key_type types[] = { TETRASEC_MM_SCK,
							   TETRASEC_MM_GCK,
							   TETRASEC_MM_GSKO };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(types); i++) {
		struct tetrasec_mm_key key = {
			.type = types[i],
			.key = test_key(types[i] == TETRASEC_MM_GSKO ? GSKO :
								       CK),
		};

		link_do(link,
			tetrasec_mm_provide(link->network, &key, 1, NULL));
	}
}

static const struct sequence {
	enum tetrasec_mm_protocol protocol;
	void (*start)(struct link *link);
	/* What the last of its events says. */
	const char *outcome;
} sequences[] = {
	{ TETRASEC_MM_TAA2, network_demands, "N proven both" },
	{ TETRASEC_MM_TAA1, mobile_demands, "M proven both" },
	{ TETRASEC_MM_TAA2, mobile_registers, "N proven both" },
	{ TETRASEC_MM_TAA2, network_disables, "N status 0" },
	{ TETRASEC_MM_TAA1, network_rekeys, "N results gsko" },
	{ TETRASEC_MM_PDO, network_demands, "N proven both" },
	{ TETRASEC_MM_PDO, mobile_demands, "M proven both" },
};

/* A run of a sequence with no fault, under other challenges. */
struct recording {
	const struct sequence *sequence;
	struct frame frames[LINK_MAX_FRAMES];
	size_t nr_frames;
};

static bool logged(const struct link *link, const char *words)
{
	return strstr(link->log, words);
}

static void check_keys(struct link *link, enum tetrasec_mm_key_type type)
{
	const struct tetrasec_mm_key *ours =
		tetrasec_mm_find_key(link->network, type, 0, 0, 0);
	const struct tetrasec_mm_key *theirs =
		tetrasec_mm_find_key(link->mobile, type, 0, 0, 0);

	assert_true(!ours || logged(link, "N proven both"));
	assert_true(!theirs || logged(link, "M proven both"));
	if (ours && theirs)
		assert_same_key(link->ctx, &ours->key, &theirs->key);
}

static void settle(struct link *link, const struct sequence *sequence)
{
	link_run(link);
	link_wait(link, LINK_T354);
	link_run(link);
	assert_true(tetrasec_mm_deadline(link->network) == TETRASEC_MM_NEVER);
	assert_true(tetrasec_mm_deadline(link->mobile) == TETRASEC_MM_NEVER);
	check_keys(link, TETRASEC_MM_DCK);
	check_keys(link, TETRASEC_MM_DCKX);
	if (tetrasec_mm_get(link->mobile, TETRASEC_MM_SUBSCRIPTION_STATE))
		assert_true(logged(link, "M proven both"));
	if (logged(link, "M new sck"))
		assert_true(link_has(link, MOBILE, TETRASEC_MM_SCK, 0, CK));

	link_forget(link);
	sequence->start(link);
	link_run(link);
	assert_true(logged(link, sequence->outcome));
}

static void run_to(struct link *link, const struct sequence *sequence,
		   size_t step)
{
	sequence->start(link_open(link, sequence->protocol));
	while (link->next_frame < step)
		link_step(link);
}

static void at_each_step(struct link *link,
			 void (*fault)(struct link *link,
				       const struct recording *old))
{
	struct recording old;
	size_t i, step;

	for (i = 0; i < ARRAY_SIZE(sequences); i++) {
		old.sequence = &sequences[i];
		run_to(link, old.sequence, 0);
		link_run(link);
		memcpy(old.frames, link->air, sizeof(old.frames));
		old.nr_frames = link->nr_frames;
		for (step = 0; step < old.nr_frames; step++) {
			run_to(link, old.sequence, step);
			fault(link, &old);
			settle(link, old.sequence);
		}
	}
}

static void lose(struct link *link, const struct recording *old)
{
	link->next_frame++;
}

static void lost_pdus_time_out(void **state)
{
	at_each_step(*state, lose);
}

static void repeat(struct link *link, const struct recording *old)
{
	link_do(link, link_deliver(link, &link->air[link->next_frame]));
	link_run(link);
	assert_true(logged(link, old->sequence->outcome));
	assert_false(logged(link, "failed"));
}

static void repeated_pdus_do_no_harm(void **state)
{
	at_each_step(*state, repeat);
}

/* All that has passed comes again, the last first, ahead of the next. */
static void reorder(struct link *link, const struct recording *old)
{
	size_t i = link->next_frame;

	while (i--)
		link_do(link, link_deliver(link, &link->air[i]));
}

/* The next is held back until all that does not wait for it has passed. */
static void delay(struct link *link, const struct recording *old)
{
	size_t late = link->next_frame++;

	link_run(link);
	link_do(link, link_deliver(link, &link->air[late]));
	link_run(link);
	assert_true(logged(link, old->sequence->outcome));
}

static void reordered_pdus_never_split_the_keys(void **state)
{
	at_each_step(*state, reorder);
	at_each_step(*state, delay);
}

static void replay(struct link *link, const struct recording *old)
{
	size_t step = link->next_frame, i;

	/* On held keys, which are slow under emulation, just this step's own. */
	for (i = 0; i < old->nr_frames && !link->held; i++) {
		link_do(link, link_deliver(link, &old->frames[i]));
		settle(link, old->sequence);
		run_to(link, old->sequence, step);
	}
	link_do(link, link_deliver(link, &old->frames[step]));
}

static void replayed_pdus_never_split_the_keys(void **state)
{
	at_each_step(*state, replay);
}

static void a_recording_proves_nobody(void **state)
{
	struct link *link = *state;
	struct frame old[LINK_MAX_FRAMES];
	size_t i, j, nr_frames;
	enum link_side victim;

	for (i = 0; i < 2 * ARRAY_SIZE(sequences); i++) {
		victim = i % 2;
		run_to(link, &sequences[i / 2], 0);
		link_run(link);
		memcpy(old, link->air, sizeof(old));
		nr_frames = link->nr_frames;

		run_to(link, &sequences[i / 2], 0);
		for (j = 0; j < nr_frames; j++)
			if (old[j].to == victim)
				link_do(link, link_deliver(link, &old[j]));
		assert_false(logged(link, "proven"));
		assert_false(logged(link, "status 0"));
	}
}

static void cut(struct link *link, const struct recording *old)
{
	struct frame frame = link->air[link->next_frame];
	size_t whole = frame.nr_bits, nr_frames = link->nr_frames;
	size_t log_len = strlen(link->log);

	for (frame.nr_bits = 0; frame.nr_bits <= whole + 2; frame.nr_bits++)
		if (frame.nr_bits < whole || frame.nr_bits == whole + 2)
			assert_error(link->ctx, link_deliver(link, &frame),
				     -EPROTO, " at bit ");
	assert_int_equal(link->nr_frames, nr_frames);
	assert_int_equal(strlen(link->log), log_len);
	link_run(link);
	assert_true(logged(link, old->sequence->outcome));
}

static void truncated_and_overlong_pdus_change_nothing(void **state)
{
	at_each_step(*state, cut);
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		LINK_TEST(lost_pdus_time_out),
		LINK_TEST(repeated_pdus_do_no_harm),
		LINK_TEST(reordered_pdus_never_split_the_keys),
		LINK_TEST(replayed_pdus_never_split_the_keys),
		LINK_TEST(a_recording_proves_nobody),
		LINK_TEST(truncated_and_overlong_pdus_change_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
