// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The routes by which the kernel lets root read its memory. This only reads
 * settings that any user may read, and never tries a route. A route is closed
 * only by something that root cannot undo before the next boot.
 */
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/commands/status/memory.h"

#define SECURITYFS "/sys/kernel/security/"
#define SYSCTL "/proc/sys/kernel/"
#define LINE_SIZE 256

/* Each mode forbids all that the one before it does. */
enum lockdown {
	LOCKDOWN_UNKNOWN,
	LOCKDOWN_NONE,
	LOCKDOWN_INTEGRITY,
	LOCKDOWN_CONFIDENTIALITY,
};

static const char *const lockdown_names[] = {
	[LOCKDOWN_UNKNOWN] = "unknown",
	[LOCKDOWN_NONE] = "none",
	[LOCKDOWN_INTEGRITY] = "integrity",
	[LOCKDOWN_CONFIDENTIALITY] = "confidentiality",
};

/* Reads the first line of a file, without its line break. */
static bool read_setting(const char *path, char line[LINE_SIZE])
{
	FILE *file = fopen(path, "re");
	bool got;

	if (!file)
		return false;
	got = fgets(line, LINE_SIZE, file);
	fclose(file);
	if (got)
		line[strcspn(line, "\n")] = '\0';
	return got;
}

static bool setting_is(const char *path, const char *value)
{
	char line[LINE_SIZE];

	return read_setting(path, line) && !strcmp(line, value);
}

/*
 * Whether the kernel was built without the feature that has the file @path. A
 * sandbox can hide files too, so a @neighbour that all kernels have must show.
 */
static bool kernel_lacks(const char *path, const char *neighbour)
{
	if (!access(path, F_OK) || errno != ENOENT)
		return false;
	return !access(neighbour, F_OK);
}

static enum lockdown read_lockdown(void)
{
	char line[LINE_SIZE], chosen[LINE_SIZE];
	enum lockdown mode;

	/* A kernel that was booted without this security module enforces no mode. */
	if (!read_setting(SECURITYFS "lsm", line))
		return LOCKDOWN_UNKNOWN;
	if (!strstr(line, "lockdown"))
		return LOCKDOWN_NONE;
	if (!read_setting(SECURITYFS "lockdown", line))
		return LOCKDOWN_UNKNOWN;
	for (mode = LOCKDOWN_NONE; mode <= LOCKDOWN_CONFIDENTIALITY; mode++) {
		snprintf(chosen, sizeof(chosen), "[%s]", lockdown_names[mode]);
		if (strstr(line, chosen))
			return mode;
	}
	return LOCKDOWN_UNKNOWN;
}

const char *status_lockdown_name(void)
{
	return lockdown_names[read_lockdown()];
}

/*
 * For a route that the mode @needed closes. Returns false, and notes nothing, if
 * the kernel is known to be in a lower mode.
 */
static bool lockdown_settles(struct finding *finding, enum lockdown needed)
{
	enum lockdown mode = read_lockdown();

	if (mode == LOCKDOWN_UNKNOWN)
		finding_note(
			finding, ROUTE_UNKNOWN,
			"the lockdown mode cannot be read from " SECURITYFS);
	else if (mode >= needed)
		finding_note(finding, ROUTE_CLOSED, "lockdown=%s forbids it",
			     lockdown_names[mode]);
	else
		return false;
	return true;
}

void status_examine_kcore(struct finding *finding)
{
	if (kernel_lacks("/proc/kcore", "/proc/meminfo"))
		finding_note(finding, ROUTE_CLOSED,
			     "the kernel has no /proc/kcore");
	else if (!lockdown_settles(finding, LOCKDOWN_CONFIDENTIALITY))
		finding_note(
			finding, ROUTE_OPEN,
			"root can read /proc/kcore; boot with lockdown=confidentiality");
}

void status_examine_tracing(struct finding *finding)
{
	if (lockdown_settles(finding, LOCKDOWN_CONFIDENTIALITY))
		return;
	if (access("/sys/bus/event_source/devices/kprobe", F_OK))
		finding_note(
			finding, ROUTE_UNKNOWN,
			"no kprobes show, but BPF or perf may serve; boot with lockdown=confidentiality");
	else
		finding_note(
			finding, ROUTE_OPEN,
			"root can read memory with a kprobe; boot with lockdown=confidentiality");
}

/* These are /dev/mem, and the PCI, port and MSR access that can start a DMA. */
void status_examine_hardware(struct finding *finding)
{
	if (!lockdown_settles(finding, LOCKDOWN_INTEGRITY))
		finding_note(
			finding, ROUTE_UNKNOWN,
			"what /dev/mem and devices reach depends on the kernel's build and the IOMMU; turn lockdown on");
}

void status_examine_modules(struct finding *finding)
{
	if (kernel_lacks("/proc/modules", "/proc/meminfo") ||
	    setting_is(SYSCTL "modules_disabled", "1"))
		finding_note(finding, ROUTE_CLOSED,
			     "the kernel loads no more modules");
	else if (setting_is("/sys/module/module/parameters/sig_enforce", "Y"))
		finding_note(finding, ROUTE_CLOSED,
			     "module.sig_enforce forbids it");
	else if (!lockdown_settles(finding, LOCKDOWN_INTEGRITY))
		finding_note(finding, ROUTE_OPEN,
			     "root can load any module; turn lockdown on");
}

static bool kexec_is_disabled(void)
{
	if (setting_is(SYSCTL "kexec_load_disabled", "1"))
		return true;
	return setting_is(SYSCTL "kexec_load_limit_reboot", "0") &&
	       setting_is(SYSCTL "kexec_load_limit_panic", "0");
}

/*
 * Lockdown only asks that the next kernel be signed. Root still chooses its
 * command line and initramfs, and as a crash kernel it shows all of our memory.
 */
void status_examine_kexec(struct finding *finding)
{
	if (kernel_lacks(SYSCTL "kexec_load_disabled", SYSCTL "ostype"))
		finding_note(finding, ROUTE_CLOSED, "the kernel has no kexec");
	else if (access(SYSCTL "kexec_load_disabled", R_OK))
		finding_note(finding, ROUTE_UNKNOWN,
			     "kernel.kexec_load_disabled cannot be read");
	else if (!kexec_is_disabled())
		finding_note(
			finding, ROUTE_OPEN,
			"root can start another kernel on this memory; set kernel.kexec_load_disabled=1");
	else if (setting_is("/sys/kernel/kexec_crash_loaded", "1") ||
		 setting_is("/sys/kernel/kexec_loaded", "1"))
		finding_note(
			finding, ROUTE_OPEN,
			"another kernel is loaded already, as for a crash dump; boot without kdump");
	else if (setting_is("/sys/kernel/kexec_loaded", "0"))
		finding_note(finding, ROUTE_CLOSED,
			     "kexec is disabled, and no kernel is loaded");
	else
		finding_note(finding, ROUTE_UNKNOWN,
			     "/sys/kernel/kexec_loaded cannot be read");
}

void status_examine_hibernation(struct finding *finding)
{
	char modes[LINE_SIZE];

	if (kernel_lacks("/sys/power/disk", "/sys/power/state"))
		finding_note(finding, ROUTE_CLOSED,
			     "the kernel cannot hibernate");
	else if (read_setting("/sys/power/disk", modes) &&
		 strcmp(modes, "[disabled]"))
		finding_note(
			finding, ROUTE_OPEN,
			"root can have memory written to a disk; turn lockdown on");
	else if (!lockdown_settles(finding, LOCKDOWN_INTEGRITY))
		/* A process that has secret memory disables it only while it lives. */
		finding_note(
			finding, ROUTE_UNKNOWN,
			"hibernation is not on offer now, but may come back; turn lockdown on");
}
