// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * keyctl() says nothing of a key that no longer works, but /proc/keys does. A
 * context remembers all such keys from one reading, so that a list of many of
 * them does not read the file for each.
 */
#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/backend/afalg/keyname.h"
#include "lib/error.h"

/* In /proc/keys: serial, flags, usage, timeout, permissions, uid and gid. */
#define COLUMNS_BEFORE_TYPE 7
#define TYPE_COLUMN TETRA_KEY_TYPE "     "
#define AFTER_NAME ": role="

/* In the order of their serials, as the file has them. Another type has no @name. */
struct tetra_dead_keys {
	size_t count;
	struct dead_key {
		s32 serial;
		char *name;
	} keys[];
};

void tetra_dead_keys_free(struct tetra_dead_keys *dead)
{
	while (dead && dead->count)
		free(dead->keys[--dead->count].name);
	free(dead);
}

bool tetra_is_random_name(const char *name)
{
	int len = 0;

	sscanf(name, "tetrasec-%*16[0-9a-f]%n", &len);
	return len == sizeof("tetrasec-0123456789abcdef") - 1 && !name[len];
}

/* A key's description is "type;uid;gid;permissions;name". */
bool tetra_describes_ours(const char *description)
{
	return !strncmp(description, TETRA_KEY_TYPE ";",
			sizeof(TETRA_KEY_TYPE));
}

static int name_in_description(const char *description,
			       char name[TETRASEC_DEV_NAME_SIZE])
{
	struct tetra_text rest = tetra_text_of(description);
	int i;

	if (!tetra_describes_ours(description))
		return -EKEYREJECTED;
	for (i = 0; i < 4; i++)
		tetra_text_cut(&rest, ';');
	snprintf(name, TETRASEC_DEV_NAME_SIZE, "%.*s", (int)rest.len,
		 rest.start);
	return 0;
}

static bool is_dead(const char *line)
{
	char flags[16], timeout[16];

	return sscanf(line, "%*s %15s %*s %15s", flags, timeout) == 2 &&
	       (strchr(flags, 'R') || !strcmp(timeout, "expd"));
}

static char *name_in_line(const char *line)
{
	const char *next, *end = NULL;
	int i;

	for (i = 0; i < COLUMNS_BEFORE_TYPE; i++) {
		line += strcspn(line, " ");
		line += strspn(line, " ");
	}
	if (strncmp(line, TYPE_COLUMN, strlen(TYPE_COLUMN)))
		return NULL;
	line += strlen(TYPE_COLUMN);

	/* A name may itself contain the words that follow it. */
	for (next = line; (next = strstr(next, AFTER_NAME)); next++)
		end = next;
	if (!end)
		end = strchrnul(line, '\n');
	return strndup(line, end - line);
}

static int by_serial(const void *a, const void *b)
{
	return *(const s32 *)a - *(const s32 *)b;
}

static struct tetra_dead_keys *read_dead_keys(FILE *file)
{
	struct tetra_dead_keys *more, *dead = calloc(1, sizeof(*dead));
	size_t line_room = 0, room = 0;
	char *line = NULL;

	while (dead && getline(&line, &line_room, file) > 0) {
		if (!is_dead(line))
			continue;
		if (dead->count == room) {
			room = 2 * room + 16;
			more = realloc(dead,
				       sizeof(*dead) +
					       room * sizeof(*dead->keys));
			if (!more)
				break;
			dead = more;
		}
		dead->keys[dead->count++] = (struct dead_key){
			(s32)(strtoul(line, NULL, 16) & INT32_MAX),
			name_in_line(line)
		};
	}
	free(line);
	/* Another user can forge lines, with a line break in a key's name. */
	if (dead)
		qsort(dead->keys, dead->count, sizeof(*dead->keys), by_serial);
	return dead;
}

static const struct dead_key *find_dead(const struct tetra_dead_keys *dead,
					s32 serial)
{
	if (!dead)
		return NULL;
	return bsearch(&serial, dead->keys, dead->count, sizeof(*dead->keys),
		       by_serial);
}

/* Returns @err if there is no list: containers hide the file. */
static int name_in_proc(struct tetrasec *ctx, s32 serial,
			char name[TETRASEC_DEV_NAME_SIZE], int err)
{
	const struct dead_key *key = find_dead(ctx->dead_keys, serial);

	if (!key) {
		FILE *file = fopen("/proc/keys", "re");
		bool is_empty;

		if (!file)
			return err;
		is_empty = ungetc(fgetc(file), file) == EOF;
		tetra_dead_keys_free(ctx->dead_keys);
		ctx->dead_keys = read_dead_keys(file);
		fclose(file);
		key = find_dead(ctx->dead_keys, serial);
		/* A key that was destroyed is revoked, and hidden from everyone. */
		if (!key && !is_empty && err == -EKEYREVOKED)
			return -ENOKEY;
		if (!key)
			return err;
	}
	if (!key->name)
		return -EKEYREJECTED;
	snprintf(name, TETRASEC_DEV_NAME_SIZE, "%s", key->name);
	return 0;
}

int tetra_key_name(struct tetrasec *ctx, s32 serial,
		   char name[TETRASEC_DEV_NAME_SIZE])
{
	char *description;
	int err;

	if (keyctl_describe_alloc(serial, &description) < 0) {
		err = -errno;
		if (err == -EKEYREVOKED || err == -EKEYEXPIRED)
			return name_in_proc(ctx, serial, name, err);
		return err;
	}
	err = name_in_description(description, name);
	free(description);
	return err;
}
