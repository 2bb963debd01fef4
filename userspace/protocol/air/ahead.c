// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Follows the calls on each channel, and keeps their coming key stream. */
#include "protocol/air/ahead.h"

#include <stdlib.h>

#include <tetrasec/chain.h>

#include "lib/error.h"
#include "protocol/air/slot.h"
#include "protocol/air/stream.h"

#define NR_TVPS (1U << TEA_IV_BITS)

/* Frame 18 has no traffic, so a call may miss one frame and still be running. */
#define MAX_GAP_FRAMES 2

/* All but the time and the channel that a segment's key stream depends on. */
struct call {
	u64 key_id;
	u32 ksg, ssi;
	bool hides_source;
};

/**
 * struct tetra_ahead_channel - one slot of one carrier, in one direction
 * @id: which
 * @time: when it was last used
 * @call: by whom
 * @streak: in how many frames in a row, up to TETRA_AHEAD_AFTER_FRAMES
 * @next: the index in @pieces of the frame after @time
 * @end: the index past the last piece. All outside @next to @end are zeros
 * @pieces: key stream, a frame apart; or NULL if none was ever made
 * @asker: the segment of this request after which more is to be made, or NULL
 */
struct tetra_ahead_channel {
	u32 id, time;
	struct call call;
	u32 streak;
	u32 next, end;
	u8 (*pieces)[TETRA_SEGMENT_SIZE];
	struct tetra_segment *asker;
};

static bool is_trunked(const struct tetra_ahead *ahead)
{
	return ahead->rows.mode == TETRASEC_MODE_TB5;
}

/* After this many slots the time wraps. Both are a whole number of frames. */
static u32 period_of(const struct tetra_ahead *ahead)
{
	return is_trunked(ahead) ? TETRA_NR_SLOTS : NR_TVPS;
}

/* The slots from @then forward to @now. A step back is nearly a whole period. */
static u32 slots_between(const struct tetra_ahead *ahead, u32 then, u32 now)
{
	return now >= then ? now - then : now + period_of(ahead) - then;
}

/* The generator's IV in the channel of @segment, @frames later. */
static u32 iv_after(const struct tetra_ahead *ahead,
		    const struct tetra_segment *segment, u32 frames)
{
	u32 time = segment->time + frames * TETRA_FRAME_SLOTS;

	if (!is_trunked(ahead))
		return time % NR_TVPS;
	return tetra_slot_iv(time % TETRA_NR_SLOTS,
			     segment->iv.iv >> TETRA_IV_DIRECTION_SHIFT);
}

static u32 channel_id(const struct tetra_ahead *ahead,
		      const struct tetrasec_iv *iv, u32 time)
{
	u32 direction = is_trunked(ahead) ? iv->iv >> TETRA_IV_DIRECTION_SHIFT :
					    0;

	return (2 * iv->cn + direction) * TETRA_FRAME_SLOTS +
	       time % TETRA_FRAME_SLOTS;
}

static struct tetra_ahead_channel *find_channel(struct tetra_ahead *ahead,
						u32 id)
{
	u32 i;

	for (i = 0; i < ahead->nr_channels; i++)
		if (ahead->channels[i].id == id)
			return &ahead->channels[i];
	return NULL;
}

/* Gives NULL at the limit, or with no memory, and the channel is not followed. */
static struct tetra_ahead_channel *add_channel(struct tetra_ahead *ahead,
					       u32 id)
{
	struct tetra_ahead_channel *channel;

	if (ahead->nr_channels == TETRA_AHEAD_MAX_CHANNELS)
		return NULL;
	if (ahead->nr_channels == ahead->room) {
		u32 room = ahead->room ? 2 * ahead->room : TETRA_FRAME_SLOTS;

		channel = reallocarray(ahead->channels, room, sizeof(*channel));
		if (!channel)
			return NULL;
		ahead->channels = channel;
		ahead->room = room;
	}
	channel = &ahead->channels[ahead->nr_channels++];
	*channel = (struct tetra_ahead_channel){ .id = id };
	return channel;
}

/* Wipes the next @count pieces, or as many as there are. */
static void wipe_pieces(struct tetra_ahead_channel *channel, u32 count)
{
	if (count > channel->end - channel->next)
		count = channel->end - channel->next;
	if (count)
		memzero_explicit(channel->pieces[channel->next],
				 count * sizeof(*channel->pieces));
	channel->next += count;
}

/* The last channel takes its place. */
static void remove_channel(struct tetra_ahead *ahead,
			   struct tetra_ahead_channel *channel)
{
	wipe_pieces(channel, TETRA_AHEAD_MAX_FRAMES);
	free(channel->pieces);
	*channel = ahead->channels[--ahead->nr_channels];
}

static bool is_same_call(const struct call *a, const struct call *b)
{
	return a->key_id == b->key_id && a->ksg == b->ksg && a->ssi == b->ssi &&
	       a->hides_source == b->hides_source;
}

/* Moves @channel on by @frames, to the slot of @segment. */
static void advance(struct tetra_ahead_channel *channel, u32 frames,
		    struct tetra_segment *segment)
{
	wipe_pieces(channel, frames - 1);
	if (channel->next < channel->end) {
		memcpy(segment->kss, channel->pieces[channel->next],
		       TETRA_SEGMENT_SIZE);
		wipe_pieces(channel, 1);
		segment->is_ready = true;
	}

	if (frames > MAX_GAP_FRAMES)
		channel->streak = 1;
	else if (channel->streak < TETRA_AHEAD_AFTER_FRAMES)
		channel->streak++;
	if (!segment->is_ready && channel->streak == TETRA_AHEAD_AFTER_FRAMES)
		channel->asker = segment;
}

/* Returns whether the channel of @segment wants more to be made. */
static bool follow(struct tetra_ahead *ahead, u32 ksg,
		   struct tetra_segment *segment)
{
	const struct call call = { segment->key_id, ksg, segment->iv.ssi,
				   segment->hides_source };
	u32 id = channel_id(ahead, &segment->iv, segment->time), frames;
	struct tetra_ahead_channel *channel = find_channel(ahead, id);

	if (!channel)
		channel = add_channel(ahead, id);
	if (!channel)
		return false;

	frames = slots_between(ahead, channel->time, segment->time) /
		 TETRA_FRAME_SLOTS;
	channel->time = segment->time;
	if (!channel->streak || !is_same_call(&channel->call, &call)) {
		wipe_pieces(channel, TETRA_AHEAD_MAX_FRAMES);
		channel->call = call;
		channel->streak = 1;
		channel->asker = NULL;
	} else if (frames) {
		channel->asker = NULL;
		advance(channel, frames, segment);
	}
	return channel->asker;
}

static void dismiss_askers(struct tetra_ahead *ahead)
{
	u32 i;

	for (i = 0; i < ahead->nr_channels; i++)
		ahead->channels[i].asker = NULL;
}

bool tetra_ahead_follow(struct tetra_ahead *ahead, u32 ksg,
			struct tetra_segment *segments, size_t count)
{
	bool any_ready = false, any_asker = false;
	size_t i;

	for (i = 0; i < count; i++) {
		any_asker |= follow(ahead, ksg, &segments[i]);
		any_ready |= segments[i].is_ready;
	}
	if (!any_asker)
		return any_ready;
	if (tetrasec_lanes(ahead->rows.ctx) > 1)
		return true;
	dismiss_askers(ahead);
	return any_ready;
}

/*
 * Adds a row for each segment that is not ready, or whose key is held and so may
 * have been revoked. Returns how many bytes of key stream they need.
 */
static size_t add_own_rows(struct tetra_ahead *ahead,
			   struct tetra_segment *segments, size_t count)
{
	u32 nr_bits = 0;
	size_t i;

	for (i = 0; i < count; i++) {
		if (!segments[i].is_ready || segments[i].key.serial)
			tetra_segment_rows_add(&ahead->rows, &segments[i]);
		if (!segments[i].is_ready && nr_bits < segments[i].nr_bits)
			nr_bits = segments[i].nr_bits;
	}
	return (nr_bits + 7) / 8;
}

/* Shares the idle lanes of the last group among the channels that want more. */
static u32 frames_for_each(struct tetra_ahead *ahead)
{
	u32 i, nr_askers = 0, lanes, idle;

	for (i = 0; i < ahead->nr_channels; i++)
		nr_askers += !!ahead->channels[i].asker;
	if (!nr_askers)
		return 0;
	lanes = tetrasec_lanes(ahead->rows.ctx);
	idle = (lanes - ahead->rows.count % lanes) % lanes;
	if (idle > TETRA_AHEAD_MAX_FRAMES)
		idle = TETRA_AHEAD_MAX_FRAMES;
	return idle / nr_askers;
}

static void add_coming_rows(struct tetra_ahead *ahead, u32 frames)
{
	struct tetra_ahead_channel *channel;
	struct tetra_segment_row *row;
	u32 i, frame;

	for (i = 0; i < ahead->nr_channels; i++) {
		channel = &ahead->channels[i];
		if (channel->asker && !channel->pieces)
			channel->pieces = calloc(TETRA_AHEAD_MAX_FRAMES,
						 sizeof(*channel->pieces));
		if (!channel->pieces)
			channel->asker = NULL;
		if (!channel->asker)
			continue;
		for (frame = 1; frame <= frames; frame++) {
			row = tetra_segment_rows_add(&ahead->rows,
						     channel->asker);
			row->iv.iv = iv_after(ahead, channel->asker, frame);
		}
	}
}

/* @row is the first of those that add_coming_rows() added. */
static void keep_coming_rows(struct tetra_ahead *ahead,
			     const struct tetra_segment_row *row, u32 frames)
{
	struct tetra_ahead_channel *channel;
	u32 i, frame;

	for (i = 0; i < ahead->nr_channels; i++) {
		channel = &ahead->channels[i];
		if (!channel->asker)
			continue;
		for (frame = 0; frame < frames; frame++, row++)
			memcpy(channel->pieces[frame], row->kss,
			       sizeof(row->kss));
		channel->next = 0;
		channel->end = frames;
	}
}

static void generate(struct tetra_ahead *ahead, u32 ksg,
		     struct tetra_segment *segments, size_t count)
{
	size_t size = add_own_rows(ahead, segments, count);
	struct tetra_segment_rows *all = &ahead->rows;
	u32 frames = frames_for_each(ahead);
	size_t i, nr_own = all->count;

	if (frames) {
		add_coming_rows(ahead, frames);
		size = TETRA_SEGMENT_SIZE;
	}
	tetra_segment_rows_run(all, tetra_own_generator(ksg), size);
	for (i = 0; i < nr_own; i++)
		if (!all->rows[i].owner->is_ready)
			memcpy(all->rows[i].owner->kss, all->rows[i].kss, size);
	if (frames)
		keep_coming_rows(ahead, all->rows + nr_own, frames);
	tetra_segment_rows_wipe(all);
}

void tetra_ahead_fill(struct tetra_ahead *ahead, u32 ksg,
		      struct tetra_segment *segments, size_t count)
{
	struct tetra_segment_rows *all = &ahead->rows;
	size_t i;

	if (tetra_segment_rows_reserve(all, count + TETRA_AHEAD_MAX_FRAMES)) {
		generate(ahead, ksg, segments, count);
	} else {
		tetra_fail_system(all->ctx, -ENOMEM, "make key stream");
		for (i = 0; i < count; i++)
			tetra_segment_fail(all, &segments[i], -ENOMEM);
	}
	dismiss_askers(ahead);
	for (i = 0; i < count; i++)
		if (segments[i].err)
			tetra_ahead_drop(ahead, &segments[i].iv,
					 segments[i].time);
}

/* The uplink lags, and so does interleaved data, so @time may lie a little before. */
static bool is_idle(const struct tetra_ahead *ahead,
		    const struct tetra_ahead_channel *channel, u32 time)
{
	u32 slots = slots_between(ahead, channel->time, time);

	return slots > TETRA_MULTIFRAME_SLOTS &&
	       slots < period_of(ahead) - TETRA_MULTIFRAME_SLOTS;
}

void tetra_ahead_expire(struct tetra_ahead *ahead, u32 time)
{
	u32 i;

	for (i = ahead->nr_channels; i > 0; i--)
		if (is_idle(ahead, &ahead->channels[i - 1], time))
			remove_channel(ahead, &ahead->channels[i - 1]);
}

void tetra_ahead_drop(struct tetra_ahead *ahead, const struct tetrasec_iv *iv,
		      u32 time)
{
	struct tetra_ahead_channel *channel =
		find_channel(ahead, channel_id(ahead, iv, time));

	if (channel)
		remove_channel(ahead, channel);
}

void tetra_ahead_forget(struct tetra_ahead *ahead)
{
	while (ahead->nr_channels)
		remove_channel(ahead, &ahead->channels[ahead->nr_channels - 1]);
}

void tetra_ahead_free(struct tetra_ahead *ahead)
{
	tetra_ahead_forget(ahead);
	tetra_segment_rows_free(&ahead->rows);
	free(ahead->channels);
	ahead->channels = NULL;
	ahead->room = 0;
}
