// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Readers take no lock: they copy a key, and then see whether it has stopped.
 * One lock guards the lists, which exist so that stopped keys can be wiped.
 */
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/timekeeping.h>
#include <linux/workqueue.h>

#include "keys/clock.h"
#include "keys/key.h"

/* A key type hears of neither invalidation nor expiry, so we look this often. */
#define SWEEP_INTERVAL (30 * HZ)

/* How many keys are visited between two chances for other work to run. */
#define BATCH 256

static DEFINE_SPINLOCK(lock);
static LIST_HEAD(all_keys);
/* A walk takes keys off all_keys for a time, so there is one at a time. */
static DEFINE_MUTEX(walk_mutex);
static unsigned int current_epoch;
static atomic_long_t live_keys[2];

static void sweep(struct work_struct *work);
static DECLARE_DEFERRABLE_WORK(sweep_work, sweep);

static void sweep_now(struct irq_work *work)
{
	mod_delayed_work(system_long_wq, &sweep_work, 0);
}

static DEFINE_IRQ_WORK(clock_stepped_back, sweep_now);

unsigned int tetra_keys_epoch(void)
{
	/* Pairs with the store in tetra_keys_zeroise(). */
	return smp_load_acquire(&current_epoch);
}

unsigned long tetra_keys_count(bool transient)
{
	return atomic_long_read(&live_keys[transient]);
}

/* Stops @key for good, and returns why. If it had stopped before, that cause stays. */
static int wipe(struct tetra_key *key, int err)
{
	/* Fully ordered, so a reader that sees any of the wipe sees the state. */
	int before = cmpxchg(&key->state, 0, err);

	if (before)
		return before;
	memzero_explicit(key->held.bytes, sizeof(key->held.bytes));
	atomic_long_dec(&live_keys[tetra_key_is_transient(key)]);
	return err;
}

static bool has_passed(u64 time, u64 latest)
{
	return time && latest >= time;
}

/* A timeout belongs to the shell if there is one, whose owner can change it. */
static bool has_expired(const struct tetra_key *key, const struct key *shell)
{
	time64_t timeout = shell ? READ_ONCE(shell->expiry) : key->deadline;
	time64_t latest = tetra_clock_latest(READ_ONCE(key->clock_steps));

	return has_passed(key->held.expiry, latest) ||
	       has_passed(timeout, latest);
}

static int own_state(const struct tetra_key *key)
{
	const struct key *shell = READ_ONCE(key->shell);
	int err = READ_ONCE(key->state);

	if (err)
		return err;
	if (key->epoch != READ_ONCE(current_epoch))
		return -ENOKEY;
	if (shell)
		err = key_validate(shell);
	if (err)
		return err;
	if (has_expired(key, shell))
		return -EKEYEXPIRED;
	/* Pairs with settle(): a walk may have stopped the key since the first look. */
	smp_rmb();
	return READ_ONCE(key->state);
}

int tetra_key_state(struct tetra_key *key)
{
	int err = own_state(key);
	unsigned int i;

	for (i = 0; !err && i < key->kin.nr_roots; i++)
		err = own_state(tetra_key_of(key->kin.roots[i]));
	return err ? wipe(key, err) : 0;
}

/* The latest Unix time that @key has lived through. */
static u32 latest_time(const struct tetra_key *key)
{
	/* Pairs with the store in settle(). */
	u64 latest = tetra_clock_latest(smp_load_acquire(&key->clock_steps));

	return clamp_t(u64, latest, READ_ONCE(key->held.latest), U32_MAX);
}

int tetra_key_read(struct tetra_key *key, struct tetra_held *held)
{
	/* The bytes may be wiped under us, but then the result is an error. */
	*held = data_race(key->held);
	if (key->kin.is_kek)
		held->latest = latest_time(key);
	/* Pairs with the cmpxchg() in wipe(). */
	smp_rmb();
	return tetra_key_state(key);
}

struct tetra_key *tetra_key_get(struct tetra_key *key)
{
	key_get(key->shell);
	refcount_inc(&key->refs);
	return key;
}

void tetra_key_disown(struct tetra_key *key)
{
	unsigned long flags;
	unsigned int i;

	if (!refcount_dec_and_test(&key->refs))
		return;
	spin_lock_irqsave(&lock, flags);
	list_del(&key->node);
	for (i = 0; i < key->kin.nr_roots; i++)
		hlist_del_init(&key->ties[i].node);
	spin_unlock_irqrestore(&lock, flags);

	wipe(key, -ENOKEY);
	/* A root has fewer roots than its child, which bounds the recursion. */
	for (i = 0; i < key->kin.nr_roots; i++)
		tetra_key_put(tetra_key_of(key->kin.roots[i]));
	kfree(key->held.label);
	kfree(key);
}

/* The shell goes last, so that it is there for as long as a walk can find the key. */
void tetra_key_put(struct tetra_key *key)
{
	struct key *shell = key->shell;

	tetra_key_disown(key);
	key_put(shell);
}

/* Puts a new key among all keys, and among the children of each of its roots. */
static void link_key(struct tetra_key *key, struct tetra_kin *const *roots)
{
	unsigned long flags;
	unsigned int i;
	bool first;

	atomic_long_inc(&live_keys[tetra_key_is_transient(key)]);
	spin_lock_irqsave(&lock, flags);
	first = list_empty(&all_keys);
	list_add(&key->node, &all_keys);
	for (i = 0; i < key->kin.nr_roots; i++) {
		struct tetra_key *root = tetra_key_get(tetra_key_of(roots[i]));

		key->kin.roots[i] = roots[i];
		key->ties[i].child = key;
		hlist_add_head(&key->ties[i].node, &root->children);
	}
	spin_unlock_irqrestore(&lock, flags);
	if (first)
		queue_delayed_work(system_long_wq, &sweep_work, SWEEP_INTERVAL);
}

/* A radio's session key has two roots: its K2, and the kek. The next size is 512. */
static_assert(sizeof(struct tetra_key) + 2 * (sizeof(struct tetra_tie) +
					      sizeof(struct tetra_kin *)) <=
		      256,
	      "a session key no longer fits in 256 bytes");

struct tetra_key *tetra_key_new(struct tetra_chain *chain,
				const struct tetra_link *link,
				unsigned int epoch, gfp_t gfp)
{
	const struct tetra_slot *made = &link->slots[TETRA_MADE];
	struct tetra_kin *roots[TETRA_MAX_ROOTS];
	int err, nr_roots = tetra_chain_roots(chain, made->sources, roots);
	const u8 *label = NULL;
	struct tetra_key *key;

	if (nr_roots < 0)
		return ERR_PTR(nr_roots);
	if (made->held.label_size) {
		label = kmemdup(made->held.label, made->held.label_size, gfp);
		if (!label)
			return ERR_PTR(-ENOMEM);
	}
	/* The array of roots follows the ties. */
	key = kmalloc(struct_size(key, ties, nr_roots) +
			      nr_roots * sizeof(struct tetra_kin *),
		      gfp);
	if (!key) {
		kfree(label);
		return ERR_PTR(-ENOMEM);
	}

	key->held = made->held;
	key->held.label = label;
	key->kin = (struct tetra_kin){
		.roots = (struct tetra_kin **)&key->ties[nr_roots],
		.nr_roots = nr_roots,
		.is_root = !tetra_alg_of(link->op.number),
		.is_kek = made->held.role == TETRA_KEK,
	};
	refcount_set(&key->refs, 1);
	key->state = 0;
	key->epoch = epoch;
	key->clock_steps = tetra_clock_steps();
	key->shell = NULL;
	key->handle = 0;
	if (link->op.keep == TETRASEC_KEEP_TRANSIENT)
		key->handle = TETRASEC_ID_TRANSIENT;
	key->deadline = 0;
	if (link->op.timeout)
		key->deadline = ktime_get_real_seconds() + link->op.timeout;
	INIT_HLIST_HEAD(&key->children);
	link_key(key, roots);

	/* A root that stopped before the key was its child could not wipe it. */
	err = tetra_key_state(key);
	if (err) {
		tetra_key_disown(key);
		return ERR_PTR(err);
	}
	return key;
}

void tetra_key_set_shell(struct tetra_key *key, struct key *shell)
{
	spin_lock_irq(&lock);
	WRITE_ONCE(key->shell, shell);
	spin_unlock_irq(&lock);
}

/* Called with the lock held, and drops it for a moment. */
static void let_others_run(void)
{
	spin_unlock_irq(&lock);
	cond_resched();
	spin_lock_irq(&lock);
}

void tetra_key_stop(struct tetra_key *key, int err)
{
	unsigned int count = 0;

	err = wipe(key, err);
	spin_lock_irq(&lock);
	while (!hlist_empty(&key->children)) {
		struct tetra_tie *tie = hlist_entry(key->children.first,
						    struct tetra_tie, node);

		hlist_del_init(&tie->node);
		wipe(tie->child, err);
		if (++count % BATCH == 0)
			let_others_run();
	}
	spin_unlock_irq(&lock);
}

/* Drops the lock for a moment. A shell with no references is on its way out. */
static void invalidate_shell(struct key *shell)
{
	if (!shell || !refcount_inc_not_zero(&shell->usage))
		return;
	spin_unlock_irq(&lock);
	key_invalidate(shell);
	key_put(shell);
	cond_resched();
	spin_lock_irq(&lock);
}

/*
 * Stops @key if it expired before any of the clock's first @steps steps back.
 * From then on the present decides, so that its owner can give it a new timeout.
 */
static void settle(struct tetra_key *key, unsigned int steps)
{
	tetra_key_state(key);
	/* A key may have been made after a step that came during this walk. */
	if ((int)(steps - key->clock_steps) <= 0)
		return;
	WRITE_ONCE(key->held.latest, latest_time(key));
	/* Whoever sees this sees the state, and the time above. */
	smp_store_release(&key->clock_steps, steps);
}

/* Wipes the keys that have stopped. After zeroising, they also leave their keyrings. */
static void walk(bool zeroised)
{
	unsigned int count = 0, steps = tetra_clock_steps();
	LIST_HEAD(waiting);

	spin_lock_irq(&lock);
	list_splice_init(&all_keys, &waiting);
	while (!list_empty(&waiting)) {
		struct tetra_key *key =
			list_first_entry(&waiting, struct tetra_key, node);

		list_move(&key->node, &all_keys);
		settle(key, steps);
		if (zeroised && key->epoch != current_epoch)
			invalidate_shell(key->shell);
		if (++count % BATCH == 0)
			let_others_run();
	}
	tetra_clock_settled(steps);
	if (!list_empty(&all_keys))
		queue_delayed_work(system_long_wq, &sweep_work, SWEEP_INTERVAL);
	spin_unlock_irq(&lock);
}

static void sweep(struct work_struct *work)
{
	mutex_lock(&walk_mutex);
	walk(false);
	mutex_unlock(&walk_mutex);
}

int tetra_keys_zeroise(void)
{
	unsigned long count;

	mutex_lock(&walk_mutex);
	count = tetra_keys_count(false) + tetra_keys_count(true);
	/* From here on no key works, although the wiping takes a moment. */
	smp_store_release(&current_epoch, current_epoch + 1);
	walk(true);
	mutex_unlock(&walk_mutex);
	return min_t(unsigned long, count, INT_MAX);
}

int __init tetra_keys_init(void)
{
	return tetra_clock_start(&clock_stepped_back);
}

void tetra_keys_exit(void)
{
	tetra_clock_stop();
	cancel_delayed_work_sync(&sweep_work);
}
