/* The operators of recent runs, so that runs which share a Psi build it once. The least recently
 * used ones make way when it is full. One cache serves one thread. */
#ifndef PINTLAB_SOLVER_CACHE_H
#define PINTLAB_SOLVER_CACHE_H

#include "base/error.h"

#include <stddef.h>

enum { PL_CACHE_BYTES = 16 << 20 }; /* a capacity that holds thousands of fitted operators */

struct pl_cache;

struct pl_cache *pl_cache_create(size_t capacity_bytes, struct pl_error *error);
void pl_cache_destroy(struct pl_cache *cache); /* takes NULL */

#endif
