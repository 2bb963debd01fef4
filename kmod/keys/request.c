// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The kernel's side of a chain: its services, and its held keys. */
#include <crypto/chacha20poly1305.h>
#include <linux/random.h>
#include <linux/timekeeping.h>

#include "keys/audit.h"
#include "keys/lookup.h"
#include "keys/request.h"

struct tetra_offer tetra_offer __ro_after_init;

static int host_random(u8 *dst, size_t size)
{
	return get_random_bytes_wait(dst, size);
}

static u64 host_now(void)
{
	return ktime_get_real_seconds();
}

static const struct tetra_host host = {
	.random = host_random,
	.now = host_now,
	.encrypt = xchacha20poly1305_encrypt,
	.decrypt = xchacha20poly1305_decrypt,
};

int tetra_request_read(struct tetra_kin *kin, struct tetra_held *held)
{
	return tetra_key_read(tetra_key_of(kin), held);
}

void tetra_request_put(struct tetra_kin *kin)
{
	tetra_key_put(tetra_key_of(kin));
}

int tetra_request_read_source(struct tetra_chain *chain, u64 id, u8 *bytes)
{
	struct tetra_request *request = tetra_request_of(chain);
	struct key *source;

	if (request->source)
		return -EINVAL;
	source = tetra_source_lookup(id, bytes);
	if (IS_ERR(source))
		return PTR_ERR(source);
	request->source = source;
	return 0;
}

void tetra_source_done(struct key *source, bool kept)
{
	if (source && kept)
		key_invalidate(source);
	key_put(source);
}

void tetra_request_report(struct tetra_chain *chain,
			  const struct tetra_link *link, int err)
{
	if (err || chain->host)
		tetra_audit_link(chain, link, err,
				 tetra_request_of(chain)->gfp);
}

struct tetra_key *tetra_request_new_key(struct tetra_chain *chain,
					const struct tetra_link *link)
{
	struct tetra_request *request = tetra_request_of(chain);

	return tetra_key_new(chain, link, request->epoch, request->gfp);
}

void tetra_request_init(struct tetra_request *request,
			const struct tetra_place *place,
			struct tetra_link *links, unsigned int nr_links,
			gfp_t gfp)
{
	request->chain.place = place;
	request->chain.host = &host;
	request->chain.impl = tetra_offer.impls[0];
	request->chain.links = links;
	request->chain.nr_links = nr_links;
	request->gfp = gfp;
	request->source = NULL;
}

int tetra_request_start(struct tetra_request *request)
{
	struct tetra_chain *chain = &request->chain;
	unsigned int i;

	for (i = 0; i < chain->nr_links; i++) {
		unsigned int number = chain->links[i].op.number;

		if (tetra_is_generator(number) &&
		    !tetra_ksg_is_on(tetra_ksg_of(number),
				     tetra_offer.opted_in)) {
			chain->failed = i;
			return -EOPNOTSUPP;
		}
	}
	request->epoch = tetra_keys_epoch();
	return 0;
}

int tetra_request_run(struct tetra_request *request)
{
	int err = tetra_request_start(request);

	return err ? err : tetra_chain_run(&request->chain);
}
