/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Key stream for the coming slots of a call, in trunked and direct mode.
 *
 * A group of vector lanes costs the same whether it is full or not, and a call
 * comes back in the same slot of each frame. So once one key has had a channel
 * for a few frames, the lanes that would be idle make that channel's next
 * segments. No request runs more groups than its own segments need.
 *
 * A channel is one of the four slots of a carrier, in one direction. What is
 * kept therefore grows with the carriers, and not with the radios.
 */
#ifndef TETRA_AIR_AHEAD_H
#define TETRA_AIR_AHEAD_H

#include "protocol/air/segment.h"

/* Any further channel makes its key stream as it goes. */
#define TETRA_AHEAD_MAX_CHANNELS 128

/* How many frames are made ahead at most, which is 3.6 seconds. */
#define TETRA_AHEAD_MAX_FRAMES 63

/* In how many frames in a row a key must have had a channel to count as a call. */
#define TETRA_AHEAD_AFTER_FRAMES 6

/**
 * struct tetra_ahead - what has been made ahead; start with zeros
 * @rows: for the generator. Its context and mode are the user's to set
 * @channels: those that have been used within the last multiframe
 * @nr_channels: their number
 * @room: how many are allocated
 */
struct tetra_ahead {
	struct tetra_segment_rows rows;
	struct tetra_ahead_channel *channels;
	u32 nr_channels, room;
};

/*
 * Notes that @segments are being used with the library's own generator @ksg, and
 * moves any key stream that was made ahead into them. If this returns true,
 * tetra_ahead_fill() must come next. Otherwise they may be filled in any way.
 */
bool tetra_ahead_follow(struct tetra_ahead *ahead, u32 ksg,
			struct tetra_segment *segments, size_t count);

/*
 * Gives each of those segments its key stream or its error, in one call of the
 * library; or in DM-2-C, two. A held key is checked even if its segment is ready.
 */
void tetra_ahead_fill(struct tetra_ahead *ahead, u32 ksg,
		      struct tetra_segment *segments, size_t count);

/* Wipes what is kept for each channel that has been idle for a multiframe by @time. */
void tetra_ahead_expire(struct tetra_ahead *ahead, u32 time);

/* Wipes what is kept for the channel of @iv and @time, whose key has gone. */
void tetra_ahead_drop(struct tetra_ahead *ahead, const struct tetrasec_iv *iv,
		      u32 time);

/* Wipes all that was made ahead. */
void tetra_ahead_forget(struct tetra_ahead *ahead);

/* The same, and frees the memory. @ahead can be used again. */
void tetra_ahead_free(struct tetra_ahead *ahead);

#endif
