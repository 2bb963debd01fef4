// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The text that add_key(2) takes, which any local user can send. */
#include <linux/ctype.h>

#include "keyring.h"

#define MAX_PAYLOAD 1024
#define HEX10 "00112233445566778899"
#define HEX24 HEX10 HEX10 "aabbccdd"
#define HEX28 HEX24 "eeff0011"
#define ALLOW "allow=ta54,ta84,ta102"

/* In a payload of this file, a capital letter here stands for a key's serial. */
static const struct {
	char letter;
	const char *role;
} parents[] = {
	{ 'K', "k2" },	 { 'P', "ks-pair" }, { 'G', "gckx0" },
	{ 'O', "ksox" }, { 'H', "dck1" },
};

static const char *with_serials(struct kunit *test, const char *payload)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parents); i++) {
		const char *at = strchr(payload, parents[i].letter);
		struct key *key;

		if (!at)
			continue;
		key = import_key(test, parents[i].role, new_random(test, ROOM),
				 ALLOW);
		do {
			payload = new_text(test, "%.*s%d%s",
					   (int)(at - payload), payload,
					   key->serial, at + 1);
			at = strchr(payload, parents[i].letter);
		} while (at);
	}
	return payload;
}

static void check(struct kunit *test, const char *payload, size_t len,
		  bool good)
{
	ASSERT_RESULT(test,
		      PTR_ERR_OR_ZERO(try_add(test, "tetra", payload, len)),
		      good ? 0 : -EINVAL, "%zu bytes: %*pE", len, (int)len,
		      payload);
}

static void check_each(struct kunit *test, const char *const *payloads,
		       size_t count, int want)
{
	while (count--)
		expect_key(test, want, with_serials(test, *payloads++));
}

static void malformed_imports_are_refused(struct kunit *test)
{
	static const char *const payloads[] = {
		" ",
		HEX10,
		"ck",
		"Ck " HEX10,
		"eck " HEX10,
		"rs " HEX10,
		"sckn 1",
		"ck=" HEX10,
		"ck @K",
		"ck 0x",
		"ck 1x" HEX10,
		"ck 0y" HEX10,
		"ck 0011223344 5566778899",
		"ck " HEX10 " " HEX10,
		"ck allow=ta61 " HEX10,
		"ck " HEX10 " allow",
		"ck " HEX10 " =",
		"ck " HEX10 " =ta61",
		"ck " HEX10 " allow==ta61",
		"ck " HEX10 " allow=,",
		"ck " HEX10 " allow=,ta61",
		"ck " HEX10 " allow=ta61,",
		"ck " HEX10 " allow=ta61,,ta71",
		"ck " HEX10 " allow=ta61 allow=ta71",
		"ck " HEX10 " allow=ta101",
		"ck " HEX10 " allow=tb5",
		"ck " HEX10 " allow=tb6",
		"ck " HEX10 " allow=tea2",
		"ck " HEX10 " allow=tetra-tea4",
		"ck " HEX10 " allow=tetra-tea2-generic",
		"ck " HEX10 " allow=tb5(tetra-tea2)",
		"ck " HEX10 " allow=test-generator",
		"ck " HEX10 " allow=ck",
		"ck " HEX10 " release=ta61",
		"ck " HEX10 " release=eck",
		"ck " HEX10 " release=res1",
		"ck " HEX10 " release=ck release=ck",
		"ck " HEX10 " parent=K",
		"ck " HEX10 " sckn=1",
	};

	check_each(test, payloads, ARRAY_SIZE(payloads), -EINVAL);
}

static void malformed_derivations_are_refused(struct kunit *test)
{
	static const char *const payloads[] = {
		"ta13",
		"ta13 parent=K",
		"ta13 rs=" HEX10,
		"ta13(rijndael256) parent=K rs=" HEX10,
		"ta13 K rs=" HEX10,
		"ta13 parent= rs=" HEX10,
		"ta13 parent=0 rs=" HEX10,
		"ta13 parent=-3 rs=" HEX10,
		"ta13 parent=@K rs=" HEX10,
		"ta13 parent=Kx rs=" HEX10,
		"ta13 parent=2147483648 rs=" HEX10,
		"ta13 parent=18446744073709551619 rs=" HEX10,
		"ta13 parent=K parent=K rs=" HEX10,
		"ta13 parent=K rs=",
		"ta13 parent=K rs=@K",
		"ta13 parent=K rs=" HEX10 " rs=" HEX10,
		"ta13 parent=K rs=" HEX10 " rso=" HEX10,
		"ta13 parent=K rs=" HEX10 " nothing=1",
		"ta13 parent=K rs=" HEX10 " k2=@K",
		"ta13 parent=K rs=" HEX10 " ks=" HEX10 "001122334455",
		"ta14 parent=P rand1=" HEX10,
		"ta54 parent=O ssckx=" HEX28 " sck-vn=",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=0x",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=-1",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=1a",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=1/1",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=65536",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=0x10000",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=4294967297",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=1 sckn=1",
		"ta102 parent=P gckx0= mni=1",
		"ta102 parent=P gckx0=@ mni=1",
		"ta102 parent=P gckx0=@0 mni=1",
		"ta102 parent=P gckx0=@@G mni=1",
		"ta102 parent=P gckx0=@G mni=@G",
		"ta102 parent=P gckx0=@G mni=16777216",
		"ta102 parent=P gckx0=@G mni=1024/1",
		"ta102 parent=P gckx0=@G mni=1/16384",
		"ta102 parent=P gckx0=@G mni=1/",
		"ta102 parent=P gckx0=@G mni=/1",
		"ta102 parent=P gckx0=@G mni=1/1/1",
		"tb4 dck1=" HEX10 " dck2=" HEX10,
		"tb4 parent=H dck1=" HEX10 " dck2=" HEX10,
		"tb5 parent=K cn=1 cc=1 la=1",
		"tb6 parent=K cn=1 ssi=1",
		"tetra-tea2 parent=K",
	};

	check_each(test, payloads, ARRAY_SIZE(payloads), -EINVAL);
}

/* They get as far as the seal, which is no seal. */
static void numbers_may_fill_their_fields(struct kunit *test)
{
	static const char *const payloads[] = {
		"ta54 parent=O ssckx=" HEX28 " sck-vn=0",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=65535",
		"ta54 parent=O ssckx=" HEX28 " sck-vn=0xffff",
	};

	check_each(test, payloads, ARRAY_SIZE(payloads), -EBADMSG);
}

static void check_same(struct kunit *test, const char *one, const char *other)
{
	const char *first = read_key(test, expect_key(test, 0, one));
	const char *second = read_key(test, expect_key(test, 0, other));

	KUNIT_ASSERT_NOT_NULL(test, strstr(first, " key="));
	KUNIT_EXPECT_STREQ(test, first, second);
}

static void spellings_of_an_import(struct kunit *test)
{
	static const char *const spellings[] = {
		"ck 0123456789ABCDEFaAbB allow=ta61,ta71 release=ck",
		"ck 0x0123456789abcdefaabb allow=ta61,ta71 release=ck",
		"ck 0X0123456789abcdefaabb release=ck,ck allow=ta71,ta61",
		" \tck\n0123456789abcdefaabb  allow=ta61,ta71\r\nrelease=ck\n",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(spellings); i++)
		check_same(
			test, spellings[i],
			"ck 0123456789abcdefaabb allow=ta61,ta71 release=ck");
}

static void spellings_of_a_derivation(struct kunit *test)
{
	static const char *const numbers[][2] = {
		{ "4292609", "0x418001" },
		{ "4292609", "262/1" },
		{ "16777215", "1023/16383" },
		{ "10", "010" },
	};
	int parent = import_key(test, "ks", new_random(test, ROOM),
				"allow=ta102 release=ksv")
			     ->serial;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(numbers); i++)
		check_same(
			test,
			new_text(test, "ta102 parent=%d gckx0=" HEX24 " mni=%s",
				 parent, numbers[i][0]),
			new_text(test,
				 "ta102 mni=%s gckx0=0x" HEX24 " parent=%#x\n",
				 numbers[i][1], parent));
}

/* A payload may end only where a "|" stands. */
static void every_prefix(struct kunit *test)
{
	static const char *const payloads[] = {
		"sck " HEX10 "| |allow=|ta61|inv|,tetra-tea2| |release=|ck|x|",
		"ta14 parent=P rand1=" HEX10 " rand2=0x" HEX10 "| |release=|",
		"ta102 parent=P gckx0=@G mni=2|6|2|/1|0| |allow=|ta102|\n|",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(payloads); i++) {
		const char *next = with_serials(test, payloads[i]);
		char *payload = new_zeros(test, strlen(next));
		size_t len = 0;

		for (; *next; next++) {
			if (*next == '|')
				continue;
			payload[len++] = *next;
			check(test, payload, len, next[1] == '|');
		}
	}
}

static void a_key_of_every_length(struct kunit *test)
{
	const struct field *role = test->param_value;
	const char *payload =
		new_text(test, "%s %0*d", role->name, 2 * ROOM, 7);
	size_t start = strlen(role->name) + 1, digits;

	for (digits = 0; digits <= 2 * 36; digits++)
		check(test, payload, start + digits, digits == 2 * role->size);
}

static void every_byte_as_a_digit(struct kunit *test)
{
	char payload[] = "ck " HEX10;
	unsigned int byte;

	for (byte = 0; byte <= U8_MAX; byte++) {
		char *digit = &payload[strlen("ck ") + byte % 20];

		*digit = (char)byte;
		check(test, payload, sizeof(payload) - 1,
		      isascii(byte) && isxdigit(byte));
		*digit = '1';
	}
}

/* A good start, and then one byte over and over. */
static void every_length_of_padding(struct kunit *test)
{
	static const char start[] = "ck " HEX10 " allow=ta61";
	static const char fillers[] = { ' ', '\0', ',', '=', 'a', '\xff' };
	const size_t longest = MAX_PAYLOAD + 16;
	char *payload = new_zeros(test, longest);
	size_t i, len;

	for (i = 0; i < sizeof(fillers); i++) {
		memset(payload, fillers[i], longest);
		memcpy(payload, start, strlen(start));
		for (len = sizeof(start); len <= longest; len++)
			check(test, payload, len,
			      fillers[i] == ' ' && len <= MAX_PAYLOAD);
	}
}

static void every_length_of_noise(struct kunit *test)
{
	const size_t longest = MAX_PAYLOAD + 16;
	char *payload = new_zeros(test, longest);
	size_t len;

	for (len = 0; len <= longest; len++) {
		fill_random(payload, len);
		check(test, payload, len, false);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(malformed_imports_are_refused),
	KUNIT_CASE(malformed_derivations_are_refused),
	KUNIT_CASE(numbers_may_fill_their_fields),
	KUNIT_CASE(spellings_of_an_import),
	KUNIT_CASE(spellings_of_a_derivation),
	KUNIT_CASE(every_prefix),
	KUNIT_CASE_PARAM(a_key_of_every_length, each_role),
	KUNIT_CASE(every_byte_as_a_digit),
	KUNIT_CASE(every_length_of_padding),
	KUNIT_CASE(every_length_of_noise),
	{}
};

TETRASEC_SUITE("payload", cases);
