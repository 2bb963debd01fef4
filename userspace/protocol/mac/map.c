// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Open addressing, with linear probing and Fibonacci hashing. */
#include <stdlib.h>

#include "protocol/mac/map.h"

#define FIRST_ROOM 16

/* A value follows its entry. Both are a multiple of eight bytes long. */
struct entry {
	u32 key;
	u32 used;
};

static struct entry *entry_at(const struct tetra_map *map, size_t index)
{
	return (struct entry *)(map->entries + index * map->entry_size);
}

static size_t index_of(const struct tetra_map *map, const void *within)
{
	return ((const u8 *)within - map->entries) / map->entry_size;
}

static u32 home_of(const struct tetra_map *map, u32 key)
{
	return (u64)(u32)(key * 0x9e3779b1U) * map->room >> 32;
}

/* The entry of @key, or the free one where it would go. */
static struct entry *probe(const struct tetra_map *map, u32 key)
{
	u32 at = home_of(map, key);

	while (entry_at(map, at)->used && entry_at(map, at)->key != key)
		at = (at + 1) & (map->room - 1);
	return entry_at(map, at);
}

void *tetra_map_find(const struct tetra_map *map, u32 key)
{
	struct entry *entry;

	if (!map->count)
		return NULL;
	entry = probe(map, key);
	return entry->used ? entry + 1 : NULL;
}

void *tetra_map_next(const struct tetra_map *map, const void *value)
{
	size_t at = value ? index_of(map, value) + 1 : 0;

	for (; at < map->room; at++)
		if (entry_at(map, at)->used)
			return entry_at(map, at) + 1;
	return NULL;
}

u32 tetra_map_key(const void *value)
{
	return ((const struct entry *)value - 1)->key;
}

void tetra_map_clear(struct tetra_map *map)
{
	if (map->entries)
		memzero_explicit(map->entries,
				 (size_t)map->room * map->entry_size);
	free(map->entries);
	*map = (struct tetra_map){ 0 };
}

bool tetra_map_reserve(struct tetra_map *map, u32 count, size_t size)
{
	struct tetra_map larger = {
		.room = FIRST_ROOM,
		.count = map->count,
		.entry_size = sizeof(struct entry) + (size + 7) / 8 * 8,
	};
	u32 at;

	if (count <= map->room / 2)
		return true;
	while (larger.room / 2 < count)
		larger.room *= 2;
	larger.entries = calloc(larger.room, larger.entry_size);
	if (!larger.entries)
		return false;
	for (at = 0; at < map->room; at++) {
		const struct entry *entry = entry_at(map, at);

		if (entry->used)
			memcpy(probe(&larger, entry->key), entry,
			       map->entry_size);
	}
	tetra_map_clear(map);
	*map = larger;
	return true;
}

void *tetra_map_add(struct tetra_map *map, u32 key, size_t size)
{
	void *value = tetra_map_find(map, key);
	struct entry *entry;

	if (value)
		return value;
	if (!tetra_map_reserve(map, map->count + 1, size))
		return NULL;
	entry = probe(map, key);
	entry->key = key;
	entry->used = true;
	map->count++;
	return entry + 1;
}

/* Later entries of the same run move back, so that no gap hides them. */
void tetra_map_remove(struct tetra_map *map, u32 key)
{
	const void *value = tetra_map_find(map, key);
	u32 mask = map->room - 1, gap, at;

	if (!value)
		return;
	gap = index_of(map, value);
	for (at = (gap + 1) & mask; entry_at(map, at)->used;
	     at = (at + 1) & mask) {
		u32 home = home_of(map, entry_at(map, at)->key);

		if (((at - home) & mask) >= ((at - gap) & mask)) {
			memcpy(entry_at(map, gap), entry_at(map, at),
			       map->entry_size);
			gap = at;
		}
	}
	memzero_explicit(entry_at(map, gap), map->entry_size);
	map->count--;
}
