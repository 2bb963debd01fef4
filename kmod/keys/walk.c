// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The kernel exports no iterator over a keyring, so this reads one as keyctl does. */
#include <linux/key-type.h>
#include <linux/mm.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/xarray.h>

#include "keys/walk.h"

/* @seen has each keyring by its serial, and @queue has the serials in order. */
struct tour {
	const struct tetra_ring_walk *walk;
	struct xarray seen, queue;
	unsigned long length;
};

static int enqueue(struct tour *tour, key_serial_t serial)
{
	int err = xa_insert(&tour->seen, serial, xa_mk_value(0),
			    GFP_KERNEL_ACCOUNT);

	if (err)
		return err == -EBUSY ? 0 : err;
	return xa_err(xa_store(&tour->queue, tour->length++,
			       xa_mk_value(serial), GFP_KERNEL_ACCOUNT));
}

/* Returns the number of serials, which the caller frees, or an error. */
static long read_ring(struct key *ring, key_serial_t **serials)
{
	long size = 0;

	*serials = NULL;
	down_read(&ring->sem);
	if (!key_validate(ring))
		size = ring->type->read(ring, NULL, 0);
	if (size > 0) {
		*serials = kvmalloc(size, GFP_KERNEL_ACCOUNT);
		if (*serials)
			size = min(size, ring->type->read(
						 ring, (char *)*serials, size));
		else
			size = -ENOMEM;
	}
	up_read(&ring->sem);
	return size < 0 ? size : size / (long)sizeof(**serials);
}

bool tetra_ring_links(struct key *ring, key_serial_t serial)
{
	key_serial_t *serials;
	long i, count = read_ring(ring, &serials);
	bool found = false;

	for (i = 0; !found && i < count; i++)
		found = serials[i] == serial;
	kvfree(serials);
	return found;
}

static int visit_key(struct tour *tour, key_serial_t serial)
{
	/* Otherwise this would wait for any key that is being requested. */
	key_ref_t ref = lookup_user_key(serial, KEY_LOOKUP_PARTIAL,
					KEY_DEFER_PERM_CHECK);
	int ret = 0;

	if (IS_ERR(ref))
		return 0;
	if (key_ref_to_ptr(ref)->type == &key_type_keyring)
		ret = enqueue(tour, serial);
	else if (tour->walk->key)
		ret = tour->walk->key(tour->walk->arg, ref);
	key_ref_put(ref);
	return ret;
}

static int visit_ring(struct tour *tour, key_ref_t ring)
{
	const struct tetra_ring_walk *walk = tour->walk;
	key_serial_t *serials;
	bool descend = true;
	long i, count;
	int ret = walk->ring ? walk->ring(walk->arg, ring, &descend) : 0;

	if (ret || !descend)
		return ret;
	/* A keyring's keys are listed only to those who could read it. */
	if (walk->key && !is_key_possessed(ring) &&
	    !tetra_may(ring, KEY_NEED_READ))
		return 0;

	count = read_ring(key_ref_to_ptr(ring), &serials);
	for (i = 0; !ret && i < count; i++) {
		if (fatal_signal_pending(current))
			ret = -EINTR;
		else
			ret = visit_key(tour, serials[i]);
		cond_resched();
	}
	kvfree(serials);
	return count < 0 ? (int)count : ret;
}

int tetra_ring_walk(key_ref_t top, const struct tetra_ring_walk *walk)
{
	struct tour tour = { .walk = walk };
	unsigned long next;
	int ret;

	xa_init_flags(&tour.seen, XA_FLAGS_ACCOUNT);
	xa_init_flags(&tour.queue, XA_FLAGS_ACCOUNT);
	ret = visit_ring(&tour, top);
	for (next = 0; !ret && next < tour.length; next++) {
		key_serial_t serial =
			(key_serial_t)xa_to_value(xa_load(&tour.queue, next));
		key_ref_t ring = lookup_user_key(serial, 0, KEY_NEED_SEARCH);

		if (IS_ERR(ring))
			continue;
		/* The serial may have gone to another key since it was queued. */
		if (key_ref_to_ptr(ring)->type == &key_type_keyring)
			ret = visit_ring(&tour, ring);
		key_ref_put(ring);
	}
	xa_destroy(&tour.seen);
	xa_destroy(&tour.queue);
	return ret;
}
