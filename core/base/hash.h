/* The hash of texts, files and numbers. Start from 0. Runs' ids and plots' stamps are stored, so
 * its values must never change. */
#ifndef PINTLAB_BASE_HASH_H
#define PINTLAB_BASE_HASH_H

#include "base/random.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static inline uint64_t pl_hash_bytes(uint64_t hash, const void *data, size_t size)
{
    const unsigned char *bytes = data;
    for (size_t i = 0; i < size; i++) {
        hash = pl_random_mix(hash + 1 + bytes[i]);
    }
    return hash;
}

/* Adds a text, with its end, to a hash. */
static inline uint64_t pl_hash_text(uint64_t hash, const char *text)
{
    return pl_hash_bytes(hash, text, strlen(text) + 1);
}

static inline int pl_hash_compare(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(uint64_t));
}

/* How many of `count` >= 1 hashes differ. It sorts them. */
static inline size_t pl_hashes_distinct(uint64_t *hashes, size_t count)
{
    qsort(hashes, count, sizeof *hashes, pl_hash_compare);
    size_t distinct = 1;
    for (size_t i = 1; i < count; i++) {
        distinct += hashes[i] != hashes[i - 1];
    }
    return distinct;
}

#endif
