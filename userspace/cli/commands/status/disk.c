// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The files that lead root to held keys. Neither a key nor a credential is opened. */
#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>

#include "cli/commands/status/disk.h"

#define KEY_VARIABLE "mok_signing_key"
#define BLANKS " \t\n"

/* The kernel gives the machine's own PID namespace this fixed number. */
#define FIRST_PID_NAMESPACE 0xeffffffcU

typedef void examine_file_fn(struct finding *finding, const char *path);

static bool may_be_container(void)
{
	struct stat status;

	if (!stat("/proc/self/ns/pid", &status))
		return status.st_ino != FIRST_PID_NAMESPACE;
	/* A kernel that has no PID namespaces still shows the other kinds. */
	return errno != ENOENT || stat("/proc/self/ns/mnt", &status);
}

/* A file that a container lacks may still be on its host. */
static void note_absence(struct finding *finding, const char *why)
{
	if (may_be_container())
		finding_note(
			finding, ROUTE_UNKNOWN,
			"this may be a container, which does not see the host's files");
	else
		finding_note(finding, ROUTE_CLOSED, "%s", why);
}

static bool is_absent(int err)
{
	return err == ENOENT || err == ENOTDIR;
}

static void note_unseen(struct finding *finding, const char *path)
{
	finding_note(finding, ROUTE_UNKNOWN,
		     "this user cannot look at %s; ask as root", path);
}

static int stops_glob(const char *directory, int err)
{
	return !is_absent(err);
}

static void examine_matches(struct finding *finding, const char *pattern,
			    examine_file_fn *examine)
{
	glob_t matches;
	int ret = glob(pattern, 0, stops_glob, &matches);
	size_t i;

	if (ret && ret != GLOB_NOMATCH)
		note_unseen(finding, pattern);
	for (i = 0; !ret && i < matches.gl_pathc; i++)
		examine(finding, matches.gl_pathv[i]);
	globfree(&matches);
}

static void examine_key(struct finding *finding, const char *path)
{
	struct stat status;

	if (!stat(path, &status))
		finding_note(
			finding, ROUTE_OPEN,
			"root can sign any module with %s, if the kernel trusts it; sign on another machine",
			path);
	else if (!is_absent(errno))
		note_unseen(finding, path);
}

static bool take_prefix(const char **text, const char *prefix)
{
	size_t len = strlen(prefix);

	if (strncmp(*text, prefix, len))
		return false;
	*text += len;
	return true;
}

/*
 * Copies the shell word at @text without its quotes, and with the running
 * kernel's release for $kernelver. Returns false if it takes a shell to read it,
 * or if more than a comment follows.
 */
static bool read_word(const char *text, char word[PATH_MAX])
{
	struct utsname kernel;
	char *end = word, quote = '\0';

	if (uname(&kernel))
		return false;
	while (*text && (quote || !strchr(BLANKS, *text))) {
		if (end + sizeof(kernel.release) >= word + PATH_MAX)
			return false;
		if (*text == quote) {
			quote = '\0';
			text++;
		} else if (!quote && strchr("\"'", *text)) {
			quote = *text++;
		} else if (quote != '\'' &&
			   (take_prefix(&text, "${kernelver}") ||
			    take_prefix(&text, "$kernelver"))) {
			end = stpcpy(end, kernel.release);
		} else {
			if (strchr(quote ? "$`\\" : "$`\\;&|()", *text))
				return false;
			*end++ = *text++;
		}
	}
	*end = '\0';
	text += strspn(text, BLANKS);
	return !quote && (!*text || *text == '#');
}

/*
 * DKMS runs its configuration as a shell script, which this must not do. So each
 * key that any line names counts, and a line that could hide one leaves a doubt.
 */
static void examine_line(struct finding *finding, const char *file,
			 const char *line)
{
	char key[PATH_MAX];
	bool includes_file;

	line += strspn(line, BLANKS);
	includes_file = take_prefix(&line, ". ") ||
			take_prefix(&line, "source ");
	if (*line == '#' || (!includes_file && !strstr(line, KEY_VARIABLE)))
		return;
	take_prefix(&line, "export ");
	if (!take_prefix(&line, KEY_VARIABLE "=") || !read_word(line, key))
		finding_note(finding, ROUTE_UNKNOWN,
			     "only a shell can tell which key %s names", file);
	else if (*key == '/')
		examine_key(finding, key);
	else if (*key)
		/* This is not shown, because a PKCS#11 address can have a PIN in it. */
		finding_note(
			finding, ROUTE_UNKNOWN,
			"%s names a token or a relative path, which root may be able to use",
			file);
}

static void examine_configuration(struct finding *finding, const char *path)
{
	FILE *file = fopen(path, "re");
	char *line = NULL;
	size_t room = 0;

	if (!file) {
		if (!is_absent(errno))
			note_unseen(finding, path);
		return;
	}
	while (getline(&line, &room, file) > 0)
		examine_line(finding, path, line);
	if (ferror(file))
		note_unseen(finding, path);
	free(line);
	fclose(file);
}

void status_examine_dkms_key(struct finding *finding)
{
	examine_configuration(finding, "/etc/dkms/framework.conf");
	examine_matches(finding, "/etc/dkms/framework.conf.d/*.conf",
			examine_configuration);
	/* DKMS's default and Ubuntu's stay trusted after another key is configured. */
	examine_key(finding, "/var/lib/dkms/mok.key");
	examine_key(finding, "/var/lib/shim-signed/mok/MOK.priv");
	note_absence(finding, "DKMS has no signing key on this machine");
}

static void note_credential(struct finding *finding, const char *path)
{
	finding_note(
		finding, ROUTE_OPEN,
		"root can decrypt the kek in %s, as the boot does; bring the kek in from outside",
		path);
}

void status_examine_credentials(struct finding *finding)
{
	examine_matches(finding, "/etc/tetrasec/*.cred", note_credential);
	note_absence(finding, "tetrasec-kek has stored no kek on this machine");
}
