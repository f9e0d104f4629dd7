#include "solver/cache.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct entry {
    struct entry *older;
    struct pl_packet *packet;
    size_t bytes;
    char signature[];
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
        free(entry->packet);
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

const struct pl_packet *pl_cache_find(struct pl_cache *cache, const char *signature)
{
    for (struct entry **link = &cache->newest; *link != NULL; link = &(*link)->older) {
        struct entry *entry = *link;
        if (strcmp(entry->signature, signature) == 0) {
            *link = entry->older;
            entry->older = cache->newest;
            cache->newest = entry;
            return entry->packet;
        }
    }
    return NULL;
}

void pl_cache_add(struct pl_cache *cache, const char *signature, const struct pl_packet *packet)
{
    const size_t signature_size = strlen(signature) + 1;
    const size_t bytes = sizeof(struct entry) + signature_size + packet->bytes;
    if (bytes > cache->capacity) {
        return;
    }
    if (cache->used > cache->capacity - bytes) {
        shrink(cache, cache->capacity - bytes);
    }
    struct pl_error ignored; /* the next run that wants these operators builds them again */
    struct entry *entry = pl_allocate(1, sizeof *entry + signature_size, &ignored);
    struct pl_packet *copy = entry == NULL ? NULL : pl_packet_copy(packet, &ignored);
    if (copy == NULL) {
        free(entry);
        return;
    }
    entry->older = cache->newest;
    entry->packet = copy;
    entry->bytes = bytes;
    memcpy(entry->signature, signature, signature_size);
    cache->newest = entry;
    cache->used += bytes;
}
