// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What the suites expect of the algorithms and of held keys. */
#include <linux/string.h>

#include "model.h"

#define MAX_POLICY_TEXT 512

/* clang-format off */
const struct field fields[] = {
	{ "k2", 32 }, { "k", 16 }, { "ks", 16 }, { "ks-prime", 16 },
	{ "ks-pair", 32 }, { "ksv", 16 }, { "ksox", 32 }, { "ksoxv", 32 },
	{ "kso", 16 }, { "gskox", 32 }, { "gsko", 12 }, { "egsko", 16 },
	{ "dckx", 24 }, { "cckx", 24 }, { "sckx", 24 }, { "gckx", 24 },
	{ "gckx0", 24 }, { "mgckx", 24 }, { "ckx", 24 }, { "dck1", 10 },
	{ "dck2", 10 }, { "dck", 10 }, { "cck", 10 }, { "sck", 10 },
	{ "gck", 10 }, { "mgck", 10 }, { "ck", 10 },

	[NR_ROLES] = { "rs", 10 }, { "rso", 10 }, { "rand1", 10 },
	{ "rand2", 10 }, { "res1", 4 }, { "res2", 4 }, { "scckx", 28 },
	{ "ssckx", 28 }, { "sgckx", 28 }, { "sgskox", 36 }, { "scck", 15 },
	{ "ssck", 15 }, { "sgck", 15 }, { "sgsko", 15 },

	{ "cck-id", 2, 16 }, { "sck-vn", 2, 16 }, { "sckn", 1, 5 },
	{ "gck-vn", 2, 16 }, { "gckn", 2, 16 }, { "gsko-vn", 2, 16 },
	{ "mni", 3, 24 }, { "ssi", 3, 24 }, { "esi", 3, 24 },
};

const struct algorithm algorithms[NR_ALGORITHMS] = {
	{ "ta13",    "rijndael256", "k2",          "rs",               "ks,ks-prime" },
	{ "ta14",    "rijndael256", "ks,ks-prime", "rand1,rand2",      "dckx" },
	{ "ta15",    "rijndael256", "ks,ks-prime", "rand1",            "res1" },
	{ "ta23",    "rijndael256", "ks,ks-prime", "rand2",            "res2" },
	{ "ta33",    "rijndael224", "dckx",        "cckx,cck-id",      "scckx" },
	{ "ta34",    "rijndael224", "dckx",        "scckx,cck-id",     "cckx" },
	{ "ta42",    "rijndael256", "k2",          "rso",              "ksox" },
	{ "ta53",    "rijndael224", "ksox",        "sckx,sck-vn,sckn", "ssckx" },
	{ "ta54",    "rijndael224", "ksox",        "ssckx,sck-vn",     "sckx,sckn" },
	{ "ta72",    "rijndael256", "gckx",        "cckx",             "mgckx" },
	{ "ta83",    "rijndael224", "ksox",        "gckx,gck-vn,gckn", "sgckx" },
	{ "ta84",    "rijndael224", "ksox",        "sgckx,gck-vn",     "gckx,gckn" },
	{ "ta93",    "rijndael256", "ksox",        "gskox,gsko-vn",    "sgskox" },
	{ "ta94",    "rijndael256", "ksox",        "sgskox,gsko-vn",   "gskox" },
	{ "ta102",   "rijndael256", "ks",          "gckx0,mni",        "ksv" },
	{ "ta103",   "rijndael256", "ksox",        "gckx0,mni",        "ksoxv" },
	{ "ta104",   "rijndael256", "ksox",        "",                 "kso" },
	{ "ta105",   "rijndael256", "kso",         "",                 "ksox" },
	{ "ta106",   "rijndael256", "ckx",         "",                 "ck" },
	{ "ta11",    "hurdle",      "k",           "rs",               "ks" },
	{ "ta21",    "hurdle",      "k",           "rs",               "ks-prime" },
	{ "ta41",    "hurdle",      "k",           "rso",              "kso" },
	{ "ta12",    "hurdle",      "ks",          "rand1",            "res1,dck1" },
	{ "ta22",    "hurdle",      "ks-prime",    "rand2",            "res2,dck2" },
	{ "ta12p",   "hurdle",      "ks",          "rand1",            "res1" },
	{ "ta22p",   "hurdle",      "ks-prime",    "rand2",            "res2" },
	{ "ta31",    "hurdle",      "dck",         "cck,cck-id",       "scck" },
	{ "ta32",    "hurdle",      "dck",         "scck,cck-id",      "cck" },
	{ "ta51",    "hurdle",      "kso",         "sck,sck-vn,sckn",  "ssck" },
	{ "ta52",    "hurdle",      "kso",         "ssck,sck-vn",      "sck,sckn" },
	{ "ta61",    "hurdle",      "ck",          "ssi",              "esi" },
	{ "ta61inv", "hurdle",      "ck",          "esi",              "ssi" },
	{ "ta71",    "hurdle",      "gck",         "cck",              "mgck" },
	{ "ta81",    "hurdle",      "kso",         "gck,gck-vn,gckn",  "sgck" },
	{ "ta82",    "hurdle",      "kso",         "sgck,gck-vn",      "gck,gckn" },
	{ "ta91",    "hurdle",      "kso",         "gsko,gsko-vn",     "sgsko" },
	{ "ta92",    "hurdle",      "kso",         "sgsko,gsko-vn",    "gsko" },
	{ "tb4",     NULL,          "dck1",        "dck2",             "dck" },
	{ "tb7",     NULL,          "gsko",        "",                 "egsko" },
};

/* clang-format on */

const char *const generators[NR_GENERATORS] = {
	"tetra-tea1",
	"tetra-tea2",
	"tetra-tea3",
};

const struct mode modes[NR_MODES] = {
	{ "", "", 4, 29 },
	{ "tb5(", ")", 10, 47 + 14 },
	{ "tb6(", ")", 10, 41 + 24 },
};

#define AUTHENTICATION "ta13,ta14,ta15,ta23,ta11,ta21,ta12,ta22,ta12p,ta22p,tb4"
#define UNSEALS "ta34,ta54,ta84,ta94,ta32,ta52,ta82,ta92"
#define GENERATOR_KEYS "ck,dck,cck,sck,mgck"

static const struct {
	const char *roles, *field, *algorithms;
} also_fits[] = {
	{ "gskox", "ksox", "ta53,ta54,ta83,ta84" },
	{ "egsko", "kso", "ta51,ta52,ta81,ta82" },
	{ "ksoxv", "ksox", "ta53,ta54,ta83,ta84,ta93,ta94" },
	{ "dckx,cckx,sckx,mgckx", "ckx", "ta106" },
	{ GENERATOR_KEYS, "ck", "ta61,ta61inv" },
	{ "gckx", "gckx0", "ta102,ta103" },
};

const void *each_role(const void *prev, char *desc)
{
	const struct field *role = prev;

	role = role ? role + 1 : fields;
	if (role == fields + NR_ROLES)
		return NULL;
	strscpy(desc, role->name, KUNIT_PARAM_DESC_SIZE);
	return role;
}

const void *each_algorithm(const void *prev, char *desc)
{
	const struct algorithm *alg = prev;

	alg = alg ? alg + 1 : algorithms;
	if (alg == algorithms + NR_ALGORITHMS)
		return NULL;
	strscpy(desc, alg->name, KUNIT_PARAM_DESC_SIZE);
	return alg;
}

const void *each_template(const void *prev, char *desc)
{
	const struct algorithm *alg = each_algorithm(prev, desc);

	return alg < algorithms + NR_TEMPLATES ? alg : NULL;
}

static bool starts_list(const char *list, const char *name)
{
	size_t len = str_has_prefix(list, name);

	return len && (!list[len] || list[len] == ',');
}

static const char *rest_of(const char *list)
{
	list = strchrnul(list, ',');
	return *list ? list + 1 : list;
}

bool listed(const char *list, const char *name)
{
	for (; *list; list = rest_of(list))
		if (starts_list(list, name))
			return true;
	return false;
}

const struct algorithm *find_algorithm(const char *name)
{
	unsigned int i;

	for (i = 0; i < NR_ALGORITHMS; i++)
		if (!strcmp(name, algorithms[i].name))
			return &algorithms[i];
	return NULL;
}

const struct field *find_field(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fields); i++)
		if (starts_list(name, fields[i].name))
			return &fields[i];
	return NULL;
}

const struct field *next_field(const char **list)
{
	const struct field *field = find_field(*list);

	*list = rest_of(*list);
	return field;
}

unsigned int part_size(const char *list)
{
	unsigned int size = 0;

	while (*list)
		size += next_field(&list)->size;
	return size;
}

const struct field *part_role(const char *list)
{
	if (!strcmp(list, "ks,ks-prime"))
		return find_field("ks-pair");
	while (*list) {
		const struct field *field = next_field(&list);

		if (field < fields + NR_ROLES)
			return field;
	}
	return NULL;
}

const char *const *impls_of(const struct algorithm *alg)
{
	static const char *const only_generic[] = { "generic", NULL };

	return strcmp(alg->cipher, "hurdle") ? impls : only_generic;
}

struct crypto_shash *new_template(struct kunit *test,
				  const struct algorithm *alg, const char *impl)
{
	if (!impl)
		return new_hash(test, "%s(%s)", alg->name, alg->cipher);
	return new_hash(test, "%s(ecb-%s-%s)", alg->name, alg->cipher, impl);
}

struct crypto_sync_skcipher *new_generator(struct kunit *test, const char *name,
					   const struct mode *mode)
{
	return new_cipher(test, "%s%s%s", mode->prefix, name, mode->suffix);
}

static const char *allow_name(unsigned int bit)
{
	if (bit < NR_ALGORITHMS)
		return algorithms[bit].name;
	bit -= NR_ALGORITHMS;
	return bit < NR_GENERATORS ? generators[bit] : NULL;
}

static const char *role_name(unsigned int bit)
{
	return bit < NR_ROLES ? fields[bit].name : NULL;
}

static u64 to_set(const char *list, const char *(*name)(unsigned int))
{
	unsigned int bit;
	u64 set = 0;

	for (bit = 0; name(bit); bit++)
		if (listed(list, name(bit)))
			set |= BIT_ULL(bit);
	return set;
}

static char *to_list(char *end, u64 set, const char *(*name)(unsigned int))
{
	for (; set; set &= set - 1)
		end += sprintf(end, "%s%s", name(__ffs64(set)),
			       set & (set - 1) ? "," : "");
	return end;
}

u64 allows(const char *list)
{
	return to_set(list, allow_name);
}

u64 releases(const char *list)
{
	return to_set(list, role_name);
}

const char *policy_text(struct kunit *test, struct policy policy)
{
	char *text = new_zeros(test, MAX_POLICY_TEXT), *end = text;

	end = to_list(end + sprintf(end, "allow="), policy.allow, allow_name);
	to_list(end + sprintf(end, " release="), policy.release, role_name);
	return text;
}

bool is_unseal(const struct algorithm *alg)
{
	return listed(UNSEALS, alg->name);
}

static bool allows_any(struct policy policy, const char *list)
{
	return policy.allow & allows(list);
}

static bool releases_any(struct policy policy, const char *list)
{
	return policy.release & releases(list);
}

bool may_import(const struct field *role, struct policy policy)
{
	u64 needed = 0;

	if (allows_any(policy, "ta84") && releases_any(policy, "gckx"))
		needed |= releases("sckx");
	if ((allows_any(policy, "ta52") && releases_any(policy, "sck")) ||
	    (allows_any(policy, "ta82") && releases_any(policy, "gck")) ||
	    (allows_any(policy, "ta92") && releases_any(policy, "gsko")))
		needed |= releases("sck,gck,gsko");
	if (!strcmp(role->name, "k") && releases_any(policy, "ks,ks-prime,kso"))
		needed |= releases("ks,ks-prime,kso");
	if (allows_any(policy, "tetra-tea1"))
		needed |= releases(GENERATOR_KEYS);
	return !(needed & ~policy.release) &&
	       hweight64(policy.allow & ~ALL_ALGORITHMS) <= 1;
}

static bool fits(const struct field *role, const struct algorithm *alg,
		 const struct field *field)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(also_fits); i++)
		if (listed(also_fits[i].roles, role->name) &&
		    listed(also_fits[i].field, field->name) &&
		    listed(also_fits[i].algorithms, alg->name))
			return true;
	return role == field;
}

static bool may_run(struct policy policy, const struct algorithm *alg)
{
	return listed(AUTHENTICATION, alg->name) ||
	       allows_any(policy, alg->name);
}

bool may_use(const struct field *role, struct policy policy,
	     const struct algorithm *alg)
{
	const struct field *shown = part_role(alg->digest);

	return fits(role, alg, part_role(alg->key)) && may_run(policy, alg) &&
	       (!shown || releases_any(policy, shown->name));
}

bool may_derive(const struct field *role, struct policy policy,
		const struct algorithm *alg, const struct field *field)
{
	bool pairwise = !strcmp(alg->name, "ta102") &&
			!strcmp(role->name, "ks-pair") &&
			!strcmp(field->name, "ks");

	return (pairwise || fits(role, alg, field)) && may_run(policy, alg);
}

bool may_drive(const struct field *role, struct policy policy,
	       const char *generator)
{
	return listed(GENERATOR_KEYS, role->name) &&
	       allows_any(policy, generator);
}
