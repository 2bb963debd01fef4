/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A hash table from identities to values of one size. Zeros are an empty one.
 * A value lies in the table itself, which saves a cache miss in a large fleet,
 * and so a pointer to it lasts only until the next addition or removal.
 */
#ifndef TETRA_MAC_MAP_H
#define TETRA_MAC_MAP_H

#include "core/base.h"

/* @room is 0 or a power of two, and at least twice @count. */
struct tetra_map {
	u8 *entries;
	u32 room, count;
	u32 entry_size;
};

/* The value of @key, or NULL. */
void *tetra_map_find(const struct tetra_map *map, u32 key);

/* The same, but a missing @key is added with @size zeros. NULL means no memory. */
void *tetra_map_add(struct tetra_map *map, u32 key, size_t size);

/*
 * Makes room for @count values of @size bytes. Call this before copying the keys
 * of another table: they come in the order of their hashes, and in a smaller
 * table each would have to pass all the others. False means no memory.
 */
bool tetra_map_reserve(struct tetra_map *map, u32 count, size_t size);

void tetra_map_remove(struct tetra_map *map, u32 key);

/* The value after @value, or the first after NULL; NULL after the last. */
void *tetra_map_next(const struct tetra_map *map, const void *value);

/* The key of a value in a table. */
u32 tetra_map_key(const void *value);

/* Wipes and frees the table, and leaves it empty. */
void tetra_map_clear(struct tetra_map *map);

#endif
