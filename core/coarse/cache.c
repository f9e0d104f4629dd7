#include "coarse/cache.h"

#include "base/memory.h"

#include <stdlib.h>

void pl_cache_empty(struct pl_cache *cache)
{
    while (cache->newest != NULL) {
        struct pl_fitted *fitted = cache->newest;
        cache->newest = fitted->older;
        free(fitted->psi);
        free(fitted);
    }
    cache->bytes = 0;
}

const struct pl_fitted *pl_cache_find(const struct pl_cache *cache, uint64_t identity)
{
    const struct pl_fitted *fitted = cache != NULL ? cache->newest : NULL;
    while (fitted != NULL && fitted->identity != identity) {
        fitted = fitted->older;
    }
    return fitted;
}

void pl_cache_add(struct pl_cache *cache, const struct pl_fitted *fitted)
{
    const size_t weights =
        fitted->psi->explicit_part.shape.count[0] + fitted->psi->implicit_part.shape.count[0];
    const size_t bytes = sizeof *fitted + sizeof *fitted->psi + weights * sizeof(double);
    if (cache == NULL || bytes > PL_CACHE_BYTES) {
        return;
    }
    if (cache->bytes > PL_CACHE_BYTES - bytes) {
        pl_cache_empty(cache);
    }
    struct pl_error ignored; /* the next run that wants this Psi fits it again */
    struct pl_fitted *copy = pl_allocate(1, sizeof *copy, &ignored);
    struct pl_operator *psi = copy == NULL ? NULL : pl_operator_clone(fitted->psi, &ignored);
    if (psi == NULL) {
        free(copy);
        return;
    }
    *copy = *fitted;
    copy->psi = psi;
    copy->older = cache->newest;
    cache->newest = copy;
    cache->bytes += bytes;
}
