/* The fitted operators of recent runs, so that runs which share a Psi fit it once. The least
 * recently used ones make way when it is full. One cache serves one thread. */
#ifndef PINTLAB_COARSE_CACHE_H
#define PINTLAB_COARSE_CACHE_H

#include "stencil/stencil.h"

#include <stdint.h>

enum { PL_CACHE_BYTES = 16 << 20 }; /* a capacity that holds thousands of fitted operators */

struct pl_fitted {
    struct pl_operator *psi;
    double seconds;                /* that the fit took */
    char message[PL_MESSAGE_SIZE]; /* its warnings */
};

/* A cache that is NULL keeps nothing. */
struct pl_cache;

struct pl_cache *pl_cache_create(size_t capacity_bytes, struct pl_error *error);
void pl_cache_destroy(struct pl_cache *cache);

/* The operators that it holds. */
size_t pl_cache_count(const struct pl_cache *cache);

/* NULL if it is not there. It stays good until the next pl_cache_add. */
const struct pl_fitted *pl_cache_find(struct pl_cache *cache, uint64_t identity);

/* Keeps a copy, unless that alone would exceed the capacity or memory has run out. */
void pl_cache_add(struct pl_cache *cache, uint64_t identity, const struct pl_fitted *fitted);

#endif
