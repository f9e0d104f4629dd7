/* The fitted operators of recent runs, so that runs which share a Psi fit it once. When it is full
 * it starts afresh. One cache serves one thread. */
#ifndef PINTLAB_COARSE_CACHE_H
#define PINTLAB_COARSE_CACHE_H

#include "base/messages.h"
#include "operator/circulant/stencil.h"

#include <stdint.h>

enum { PL_CACHE_BYTES = 16 << 20 }; /* a capacity that holds thousands of fitted operators */

struct pl_fitted {
    uint64_t identity; /* a hash of all that Psi follows from */
    struct pl_operator *psi;
    double seconds; /* that the fit took */
    struct pl_messages messages;
    struct pl_fitted *older; /* in a cache */
};

/* All zero is the empty cache. */
struct pl_cache {
    size_t bytes;
    struct pl_fitted *newest;
};

void pl_cache_empty(struct pl_cache *cache);

/* NULL if it is not there, or there is no cache. It stays good until the next pl_cache_add. */
const struct pl_fitted *pl_cache_find(const struct pl_cache *cache, uint64_t identity);

/* Keeps a copy, unless there is no cache, or no room for it even in an empty one. */
void pl_cache_add(struct pl_cache *cache, const struct pl_fitted *fitted);

#endif
