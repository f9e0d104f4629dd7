#include "coarse/cache.h"

#include "base/memory.h"

#include <stdlib.h>

struct entry {
    struct entry *older;
    uint64_t identity;
    size_t bytes;
    struct pl_fitted fitted;
};

struct pl_cache {
    size_t capacity, used;
    struct entry *newest;
};

struct pl_cache *pl_cache_create(size_t capacity_bytes, struct pl_error *error)
{
    struct pl_cache *cache = pl_allocate(1, sizeof *cache, error);
    if (cache != NULL) {
        cache->capacity = capacity_bytes;
    }
    return cache;
}

/* Keeps the newest entries that fit in `room` bytes. */
static void shrink(struct pl_cache *cache, size_t room)
{
    struct entry **link = &cache->newest;
    for (cache->used = 0; *link != NULL && cache->used + (*link)->bytes <= room;
         link = &(*link)->older) {
        cache->used += (*link)->bytes;
    }
    while (*link != NULL) {
        struct entry *entry = *link;
        *link = entry->older;
        free(entry->fitted.psi);
        free(entry);
    }
}

void pl_cache_destroy(struct pl_cache *cache)
{
    if (cache != NULL) {
        shrink(cache, 0);
        free(cache);
    }
}

size_t pl_cache_count(const struct pl_cache *cache)
{
    size_t count = 0;
    for (const struct entry *entry = cache->newest; entry != NULL; entry = entry->older) {
        count++;
    }
    return count;
}

const struct pl_fitted *pl_cache_find(struct pl_cache *cache, uint64_t identity)
{
    if (cache == NULL) {
        return NULL;
    }
    for (struct entry **link = &cache->newest; *link != NULL; link = &(*link)->older) {
        struct entry *entry = *link;
        if (entry->identity == identity) {
            *link = entry->older;
            entry->older = cache->newest;
            cache->newest = entry;
            return &entry->fitted;
        }
    }
    return NULL;
}

void pl_cache_add(struct pl_cache *cache, uint64_t identity, const struct pl_fitted *fitted)
{
    const size_t weights = fitted->psi->explicit_part.count + fitted->psi->implicit_part.count;
    const size_t bytes = sizeof(struct entry) + sizeof *fitted->psi + weights * sizeof(double);
    if (cache == NULL || bytes > cache->capacity) {
        return;
    }
    if (cache->used > cache->capacity - bytes) {
        shrink(cache, cache->capacity - bytes);
    }
    struct pl_error ignored; /* the next run that wants this Psi fits it again */
    struct entry *entry = pl_allocate(1, sizeof *entry, &ignored);
    struct pl_operator *copy = entry == NULL ? NULL : pl_operator_clone(fitted->psi, &ignored);
    if (copy == NULL) {
        free(entry);
        return;
    }
    *entry = (struct entry){cache->newest, identity, bytes, *fitted};
    entry->fitted.psi = copy;
    cache->newest = entry;
    cache->used += bytes;
}
