/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The one place that knows which back ends there are. */
#ifndef TETRA_LIB_CHOOSE_H
#define TETRA_LIB_CHOOSE_H

#include "lib/backend/backend.h"

/* Each of these gives 0 and a back end, or fails with the words for why not. */

/* The one for keys that are held in @homes, a set of enum tetra_home, or as bytes. */
int tetra_backend_for(struct tetrasec *ctx, unsigned int homes,
		      const struct tetra_backend **backend);

/* The one that reaches the kernel, which @what needs. */
int tetra_backend_kernel(struct tetrasec *ctx, const char *what,
			 const struct tetra_backend **backend);

/* The one for keys as bytes, once it has been seen to answer. */
int tetra_backend_probed(struct tetrasec *ctx,
			 const struct tetra_backend **backend);

int tetra_backend_for_job(struct tetrasec *ctx, const struct tetra_job *job,
			  const struct tetra_backend **backend);

/* Whether @job, whose generator is off in the module, is now to be tried again. */
bool tetra_backend_gives_way(struct tetrasec *ctx, const struct tetra_job *job);

/* Whether an operator's own driver in the kernel is to run in the place of @ksg. */
bool tetra_backend_has_operators(struct tetrasec *ctx,
				 const struct tetra_ksg *ksg);

/* Tell the back ends that a context has come, has changed its choices, or goes. */
void tetra_backends_join(void);
void tetra_backends_reset(struct tetrasec *ctx);
void tetra_backends_leave(struct tetrasec *ctx);

/* Makes every back end let go of any copy of @key. */
void tetra_backends_forget(struct tetrasec *ctx,
			   const struct tetrasec_key *key);

#endif
