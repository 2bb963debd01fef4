/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The wall clock, and how far it had come when it last stepped back. A key is
 * judged by the latest time that it has lived through, so stepping back revives
 * nothing, and a clock that was once far ahead does not harm later keys.
 */
#ifndef TETRA_KEYS_CLOCK_H
#define TETRA_KEYS_CLOCK_H

#include <linux/irq_work.h>
#include <linux/time64.h>

/* @stepped_back is queued each time that the clock steps back. */
int tetra_clock_start(struct irq_work *stepped_back);
void tetra_clock_stop(void);

/* The rest works in any context. This counts the steps back since the start. */
unsigned int tetra_clock_steps(void);

/*
 * The latest Unix time that the clock has shown since it had made @steps steps
 * back. That is the present if it has made no more.
 */
time64_t tetra_clock_latest(unsigned int steps);

/* Says that nobody will ask any more about the time before @steps. */
void tetra_clock_settled(unsigned int steps);

#endif
