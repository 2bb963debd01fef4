// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The name and the type of a key, also after it is revoked or has expired. */
#include <keyutils.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/held.h"

/* In /proc/keys: serial, flags, usage, timeout, permissions, uid and gid. */
#define COLUMNS_BEFORE_TYPE 7
#define TYPE_COLUMN TETRA_KEY_TYPE "     "
#define AFTER_NAME ": role="

/* A key's description is "type;uid;gid;permissions;name". */
bool tetra_describes_ours(const char *description)
{
	return !strncmp(description, TETRA_KEY_TYPE ";",
			sizeof(TETRA_KEY_TYPE));
}

static void copy_name(char name[TETRA_KEY_NAME_SIZE], struct tetra_text text)
{
	snprintf(name, TETRA_KEY_NAME_SIZE, "%.*s", (int)text.len, text.start);
}

static int name_in_description(const char *description,
			       char name[TETRA_KEY_NAME_SIZE])
{
	struct tetra_text rest = tetra_text_of(description);
	int i;

	if (!tetra_describes_ours(description))
		return -EKEYREJECTED;
	for (i = 0; i < 4; i++)
		tetra_text_cut(&rest, ';');
	copy_name(name, rest);
	return 0;
}

static int name_in_line(const char *line, char name[TETRA_KEY_NAME_SIZE])
{
	const char *next, *end = NULL;
	int i;

	for (i = 0; i < COLUMNS_BEFORE_TYPE; i++) {
		line += strcspn(line, " ");
		line += strspn(line, " ");
	}
	if (strncmp(line, TYPE_COLUMN, strlen(TYPE_COLUMN)))
		return -EKEYREJECTED;
	line += strlen(TYPE_COLUMN);

	/* A name may itself contain the words that follow it. */
	for (next = line; (next = strstr(next, AFTER_NAME)); next++)
		end = next;
	copy_name(name, (struct tetra_text){ line, end ? (size_t)(end - line) :
							 strcspn(line, "\n") });
	return 0;
}

/* Returns @err if the key is not listed: containers hide the file. */
static int name_in_proc(s32 serial, char name[TETRA_KEY_NAME_SIZE], int err)
{
	FILE *keys = fopen("/proc/keys", "re");
	char start[16], *line = NULL;
	int len = sprintf(start, "%08x ", serial);
	size_t room = 0;

	if (!keys)
		return err;
	while (getline(&line, &room, keys) > 0) {
		if (!strncmp(line, start, len)) {
			err = name_in_line(line, name);
			break;
		}
	}
	free(line);
	fclose(keys);
	return err;
}

int tetra_key_name(s32 serial, char name[TETRA_KEY_NAME_SIZE])
{
	char *description;
	int err;

	snprintf(name, TETRA_KEY_NAME_SIZE, "%d", serial);
	if (keyctl_describe_alloc(serial, &description) < 0) {
		err = -errno;
		/* keyctl() says nothing of a key that no longer works. */
		if (err == -EKEYREVOKED || err == -EKEYEXPIRED)
			return name_in_proc(serial, name, err);
		return err;
	}
	err = name_in_description(description, name);
	free(description);
	return err;
}
