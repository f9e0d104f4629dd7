/* The operators of recent runs, so that runs which share a Psi build it once. The least recently
 * used ones make way when it is full. One cache serves one thread. */
#ifndef PINTLAB_SOLVER_CACHE_H
#define PINTLAB_SOLVER_CACHE_H

#include "solver/packet.h"

enum { PL_CACHE_BYTES = 16 << 20 }; /* a capacity that holds thousands of fitted operators */

struct pl_cache;

struct pl_cache *pl_cache_create(size_t capacity_bytes, struct pl_error *error);
void pl_cache_destroy(struct pl_cache *cache); /* takes NULL */

/* NULL if it is not there. The packet stays good until the next pl_cache_add. */
const struct pl_packet *pl_cache_find(struct pl_cache *cache, const char *signature);

/* Keeps a copy, unless that alone would exceed the capacity or memory has run out. */
void pl_cache_add(struct pl_cache *cache, const char *signature, const struct pl_packet *packet);

#endif
