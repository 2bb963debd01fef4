// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Unseals an SCKX over AF_ALG, with no library. docs/crypto-api.md explains it.
 *
 *	cc unseal.c
 */
#include <err.h>
#include <linux/if_alg.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

static const unsigned char ksox[32] =
	"\x5a\x11\x84\xdc\x26\x85\x84\xd5\xbd\x4e\xdf\x22\x54\x6e\x46\xdb"
	"\xc6\x22\x8a\xca\xdc\x3a\x18\x4e\x46\xbe\xa2\xc8\xb9\xf3\xb4\x83";
static const unsigned char message[28 + 2] =
	"\xac\x25\xc0\x42\x6d\x2d\xf6\x4d\x9c\x34\xee\x32\xcb\xa6" /* ssckx */
	"\xf7\x79\x6a\x6f\x9b\xee\x88\x5c\x4e\x6d\x3f\x5b\xe9\xaa"
	"\x99\xe4"; /* sck-vn */

int main(void)
{
	struct sockaddr_alg address = {
		.salg_family = AF_ALG,
		.salg_type = "hash",
		.salg_name = "ta54(rijndael224)",
	};
	unsigned char digest[24 + 1];
	int alg = socket(AF_ALG, SOCK_SEQPACKET, 0), op;

	if (alg < 0 || bind(alg, (struct sockaddr *)&address, sizeof(address)))
		err(3, "%s", address.salg_name);
	/* For a held key, pass the address and size of its int32_t serial. */
	if (setsockopt(alg, SOL_ALG, ALG_SET_KEY, ksox, sizeof(ksox)))
		err(2, "key");
	op = accept(alg, NULL, NULL);
	if (op < 0 || send(op, message, sizeof(message), MSG_MORE) < 0)
		err(3, "send");
	if (read(op, digest, sizeof(digest)) < 0)
		err(1, "unseal");

	for (int i = 0; i < 24; i++)
		printf("%02x", digest[i]);
	printf(" %d\n", digest[24]);
	return 0;
}
