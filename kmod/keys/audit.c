// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Records are of the type KERNEL, and begin "tetrasec op=". */
#include <linux/audit.h>
#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/percpu.h>
#include <linux/ratelimit.h>

#include "keys/audit.h"

static DEFINE_PER_CPU(u64, counters[TETRA_NR_COUNTERS]);

/* Any user can provoke refusals. The counter still has them all. */
static struct ratelimit_state refusal_limit = RATELIMIT_STATE_INIT_FLAGS(
	refusal_limit, 5 * HZ, 20, RATELIMIT_MSG_ON_RELEASE);

void tetra_count(enum tetra_counter counter)
{
	this_cpu_inc(counters[counter]);
}

u64 tetra_counted(enum tetra_counter counter)
{
	u64 sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += READ_ONCE(per_cpu(counters[counter], cpu));
	return sum;
}

static struct audit_buffer *begin_record(const char *op, int err, gfp_t gfp)
{
	struct audit_buffer *record;

	if (!audit_enabled || (err && !__ratelimit(&refusal_limit)))
		return NULL;
	record = audit_log_start(in_task() ? audit_context() : NULL,
				 gfp & ~__GFP_ACCOUNT, AUDIT_KERNEL);
	if (record)
		audit_log_format(record, "tetrasec op=%s", op);
	return record;
}

/* As the audit log has any text: in quotes if it is plain, and otherwise in hex. */
static void log_text(struct audit_buffer *record, const char *name,
		     const u8 *text, size_t size)
{
	size_t i = 0;

	while (i < size && text[i] > ' ' && text[i] <= '~' && text[i] != '"')
		i++;
	if (i == size) {
		audit_log_format(record, " %s=\"%.*s\"", name, (int)size, text);
		return;
	}
	audit_log_format(record, " %s=", name);
	for (i = 0; i < size; i++)
		audit_log_format(record, "%02X", text[i]);
}

static void end_record(struct audit_buffer *record, int err)
{
	char comm[TASK_COMM_LEN];

	/* In an interrupt, the task that happens to be running is not the caller. */
	if (in_task()) {
		audit_log_format(record, " pid=%d uid=%u auid=%u ses=%u",
				 task_tgid_nr(current),
				 from_kuid(&init_user_ns, current_uid()),
				 from_kuid(&init_user_ns,
					   audit_get_loginuid(current)),
				 audit_get_sessionid(current));
		/* get_task_comm() takes a lock, which is not safe in every context. */
		memcpy(comm, current->comm, sizeof(comm));
		log_text(record, "comm", (const u8 *)comm,
			 strnlen(comm, sizeof(comm)));
	}
	audit_log_format(record, " res=%d", !err);
	audit_log_end(record);
}

static void log_key(struct audit_buffer *record, const struct tetra_held *key)
{
	if (key->role)
		audit_log_format(record, " role=%s",
				 tetra_fields[key->role].name);
	if (key->flags & TETRASEC_FACT_DOMAIN)
		audit_log_format(record, " domain=%*phN", TETRA_DOMAIN_SIZE,
				 key->domain);
}

static void log_label(struct audit_buffer *record, const u8 *label, size_t size)
{
	if (size)
		log_text(record, "label", label, size);
}

/* A key that is enrolled and then wrapped is known by the label that it gets. */
static const struct tetra_op *op_with_label(const struct tetra_chain *chain,
					    const struct tetra_link *link)
{
	const struct tetra_link *next, *last = chain->links + chain->nr_links;

	for (next = link + 1; !link->op.label_size && next < last; next++)
		if (next->op.number == TETRASEC_OP_WRAP &&
		    next->op.keys[0].from == TETRASEC_FROM_STEP &&
		    next->op.keys[0].step == link - chain->links)
			return &next->op;
	return &link->op;
}

static const char *const reasons[] = {
	[TETRA_WRONG_ROLE] = "wrong-role",
	[TETRA_NOT_ALLOWED] = "not-allowed",
	[TETRA_NOT_RELEASED] = "not-released",
	[TETRA_GIVES_AWAY] = "gives-away",
	[TETRA_TWO_GENERATORS] = "two-generators",
	[TETRA_ONLY_FOR_KEK] = "only-for-kek",
	[TETRA_KEK_STAYS] = "kek-stays",
	[TETRA_NO_DOMAIN] = "no-domain",
	[TETRA_OTHER_LABEL] = "other-label",
	[TETRA_NARROWER_KEK] = "narrower-kek",
	[TETRA_OTHER_DOMAIN] = "other-domain",
	[TETRA_CAN_UNSEAL] = "can-unseal",
	[TETRA_CAN_BE_WORKED_OUT] = "can-be-worked-out",
};

static void log_link(const struct tetra_chain *chain,
		     const struct tetra_link *link, int err, gfp_t gfp)
{
	const struct tetra_op *op = &link->op,
			      *named = op_with_label(chain, link);
	const struct tetra_held *key = &link->slots[TETRA_MADE].held;
	const char *name = tetra_op_name(op->number);
	struct audit_buffer *record;

	if (op->number == TETRASEC_OP_ADD)
		name = "import";
	record = begin_record(name, err, gfp);
	if (!record)
		return;
	if (err == -EKEYREJECTED)
		key = chain->why.key;
	log_key(record, key);
	if (named->label_size)
		log_label(record, named->label, named->label_size);
	else
		log_label(record, key->label, key->label_size);
	if (op->number == TETRASEC_OP_REWRAP && !err)
		audit_log_format(record, " to=%*phN", TETRA_DOMAIN_SIZE,
				 op->keys[1].held->domain);
	if (err == -EBADMSG)
		audit_log_format(record, " refused=not-authentic");
	else if (err)
		audit_log_format(record, " refused=%s",
				 reasons[chain->why.reason]);
	end_record(record, err);
}

void tetra_audit_link(const struct tetra_chain *chain,
		      const struct tetra_link *link, int err, gfp_t gfp)
{
	unsigned int number = link->op.number;

	if (!err) {
		tetra_count(TETRA_OPERATIONS);
		/* These are enrol, generate, rewrap and add. */
		if (number >= TETRASEC_OP_ENROL && number <= TETRASEC_OP_ADD)
			log_link(chain, link, 0, gfp);
	} else if (chain->why.reason ||
		   (err == -EBADMSG && !tetra_alg_of(number))) {
		tetra_count(TETRA_REFUSALS);
		log_link(chain, link, err, gfp);
	}
}

void tetra_audit_end(const struct tetra_key *key, bool destroyed)
{
	struct audit_buffer *record;

	/* Session keys are destroyed all day long, and stop nothing else. */
	if (destroyed && !key->kin.is_root)
		return;
	record = begin_record(destroyed ? "destroy" : "revoke", 0, GFP_KERNEL);
	if (!record)
		return;
	log_key(record, &key->held);
	log_label(record, key->held.label, key->held.label_size);
	if (key->shell)
		audit_log_format(record, " serial=%d", key->shell->serial);
	end_record(record, 0);
}

int tetra_audited_zeroise(void)
{
	int ret = capable(CAP_SYS_ADMIN) ? tetra_keys_zeroise() : -EACCES;
	struct audit_buffer *record =
		begin_record("zeroise", min(ret, 0), GFP_KERNEL);

	if (ret < 0)
		tetra_count(TETRA_REFUSALS);
	if (!record)
		return ret;
	if (ret < 0)
		audit_log_format(record, " refused=no-capability");
	else
		audit_log_format(record, " keys=%d", ret);
	end_record(record, min(ret, 0));
	return ret;
}
