// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Nobody need look at a key between its expiry and a step back, and the keyrings
 * refuse an expired key without telling its type. So this listens to the
 * timekeeper, whose notifier is the only one that tells a module of a step.
 */
#include <linux/pvclock_gtod.h>
#include <linux/timekeeper_internal.h>

#include "keys/clock.h"

/* The times are single words, so that readers need no lock. */
static struct {
	unsigned long now, peak;
	unsigned int steps, settled;
	struct irq_work *stepped_back;
} wall;

/* Runs under the timekeeper's lock, where it may neither read a clock nor wake a task. */
static int clock_moved(struct notifier_block *block, unsigned long was_set,
		       void *data)
{
	const struct timekeeper *timekeeper = data;
	unsigned long now = timekeeper->xtime_sec;

	if (now == wall.now)
		return NOTIFY_DONE;
	if (now < wall.now) {
		if (READ_ONCE(wall.settled) == wall.steps ||
		    wall.now > wall.peak)
			WRITE_ONCE(wall.peak, wall.now);
		/* Whoever sees the step sees its peak. */
		smp_store_release(&wall.steps, wall.steps + 1);
		irq_work_queue(wall.stepped_back);
	}
	/* Whoever sees the earlier time sees the step. */
	smp_store_release(&wall.now, now);
	return NOTIFY_DONE;
}

static struct notifier_block listener = { .notifier_call = clock_moved };

unsigned int tetra_clock_steps(void)
{
	/* Pairs with the store of @steps in clock_moved(). */
	return smp_load_acquire(&wall.steps);
}

time64_t tetra_clock_latest(unsigned int steps)
{
	/* Pairs with the store of @now in clock_moved(). */
	unsigned long latest = smp_load_acquire(&wall.now);

	if (steps != tetra_clock_steps())
		latest = max(latest, READ_ONCE(wall.peak));
	return (time64_t)latest;
}

void tetra_clock_settled(unsigned int steps)
{
	WRITE_ONCE(wall.settled, steps);
}

/* Registering calls the listener once, which sets the time. */
int __init tetra_clock_start(struct irq_work *stepped_back)
{
	wall.stepped_back = stepped_back;
	return pvclock_gtod_register_notifier(&listener);
}

void tetra_clock_stop(void)
{
	pvclock_gtod_unregister_notifier(&listener);
	irq_work_sync(wall.stepped_back);
}
