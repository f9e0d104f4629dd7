/* The fitted operators of recent runs, so that runs which share a Psi fit it once. When it is full
 * it starts afresh. One cache serves one thread. */
#ifndef PINTLAB_COARSE_CACHE_H
#define PINTLAB_COARSE_CACHE_H

#include "stencil/stencil.h"

#include <stdint.h>

enum { PL_CACHE_BYTES = 16 << 20 }; /* a capacity that holds thousands of fitted operators */

struct pl_fitted {
    uint64_t identity; /* a hash of all that Psi follows from */
    struct pl_operator *psi;
    double seconds;                /* that the fit took */
    char message[PL_MESSAGE_SIZE]; /* its warnings */
    struct pl_fitted *older;       /* in a cache */
};

struct pl_cache {
    size_t capacity, used; /* in bytes */
    struct pl_fitted *newest;
};

struct pl_cache *pl_cache_create(size_t capacity_bytes, struct pl_error *error);

/* These take NULL for a cache that keeps nothing. */
void pl_cache_destroy(struct pl_cache *cache);

/* NULL if it is not there. It stays good until the next pl_cache_add. */
const struct pl_fitted *pl_cache_find(const struct pl_cache *cache, uint64_t identity);

/* Keeps a copy, unless that alone would exceed the capacity or memory has run out. */
void pl_cache_add(struct pl_cache *cache, const struct pl_fitted *fitted);

#endif
