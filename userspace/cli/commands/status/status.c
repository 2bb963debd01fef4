// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* tetrasec status: whether the kernel answers, and what it keeps from root. */
#include "cli/cli.h"
#include "cli/commands/status/disk.h"
#include "cli/commands/status/memory.h"

/* The ways for root to read a held key. docs/security.md explains each. */
static const struct route {
	const char *name;
	void (*examine)(struct finding *finding);
} routes[] = {
	{ "kcore", status_examine_kcore },
	{ "tracing", status_examine_tracing },
	{ "hardware", status_examine_hardware },
	{ "unsigned-modules", status_examine_modules },
	{ "kexec", status_examine_kexec },
	{ "hibernation", status_examine_hibernation },
	{ "dkms-key", status_examine_dkms_key },
	{ "kek-credential", status_examine_credentials },
};

static const char *const state_names[] = {
	[ROUTE_CLOSED] = "closed",
	[ROUTE_UNKNOWN] = "unknown",
	[ROUTE_OPEN] = "open",
};

static void print_driver(struct tetrasec *ctx)
{
	char driver[TETRASEC_TEXT_SIZE];

	/* A container may hide /proc/crypto, and the kernel still answer. */
	if (tetrasec_driver(ctx, "ta13", driver))
		cli_put_string("driver", "unknown");
	else
		cli_put_string("driver", driver);
}

/* An older module has no counters. */
static void print_kernel(struct tetrasec *kernel, int transport)
{
	uint64_t in_keyrings, transient, operations, refusals;

	cli_put_string("transport", transport == TETRASEC_TRANSPORT_DEVICE ?
					    "device" :
					    "afalg");
	if (tetrasec_counter(kernel, "keyring_keys", &in_keyrings) ||
	    tetrasec_counter(kernel, "transient_keys", &transient) ||
	    tetrasec_counter(kernel, "operations", &operations) ||
	    tetrasec_counter(kernel, "refusals", &refusals))
		return;
	cli_put_number("keys", in_keyrings + transient);
	cli_put_number("transient-keys", transient);
	cli_put_number("operations", operations);
	cli_put_number("refusals", refusals);
}

static void print_routes(void)
{
	enum route_state worst = ROUTE_CLOSED;
	size_t i;

	cli_put_string("lockdown", status_lockdown_name());
	cli_begin_list("routes");
	for (i = 0; i < ARRAY_SIZE(routes); i++) {
		struct finding finding = { 0 };

		routes[i].examine(&finding);
		if (finding.state > worst)
			worst = finding.state;
		cli_begin_item();
		cli_put_string("route", routes[i].name);
		cli_put_string("state", state_names[finding.state]);
		cli_put_string("why", finding.why);
		cli_end_item();
	}
	cli_end_list();
	cli_put_string("root-access", state_names[worst]);
}

static int status(struct cli *cli)
{
	struct tetrasec *kernel = tetrasec_new(TETRASEC_BACKEND_KERNEL);
	int in_use = tetrasec_backend_in_use(cli->ctx);
	int transport;

	if (!kernel)
		return cli_error(CLI_UNAVAILABLE, "%s", strerror(ENOMEM));
	transport = tetrasec_transport_in_use(kernel);

	cli_put_string("version", tetrasec_version());
	cli_put_string("kernel", transport > 0 ? "available" : "unavailable");
	if (transport < 0)
		cli_put_string("reason", tetrasec_error(kernel));
	if (in_use > 0) {
		cli_put_string("backend", cli_backend_names[in_use]);
		print_driver(cli->ctx);
	}
	if (in_use == TETRASEC_BACKEND_KERNEL && transport > 0)
		print_kernel(kernel, transport);
	tetrasec_free(kernel);
	/* These are about the kernel, in which a caller of the built-in code has no keys. */
	if (cli->backend != TETRASEC_BACKEND_BUILTIN)
		print_routes();
	if (in_use < 0)
		return cli_check(cli, in_use);
	return CLI_DONE;
}

const struct cli_command cli_status_command = {
	.name = "status",
	.summary =
		"say which back end and driver run, or why the kernel's does not",
	.notes =
		"With --backend kernel, the exit status is 3 unless the kernel answers.\n"
		"TETRASEC_TRANSPORT=afalg or device pins the way to it. The counters of live keys,\n"
		"operations and refusals are the module's, and cover all users.\n\n"
		"Each route is a way for root to read held keys, and is open, closed or unknown\n"
		"here. root-access is the worst of them, and does not change the exit status.",
	.run = status,
};
