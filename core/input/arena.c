#include "input/arena.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_UNITS = 1024 };

/* Aligned for all that is kept here. */
union unit {
    void *pointer;
    double number;
    uint64_t whole;
};

/* The newest block, which leads to the older ones. */
struct pl_arena {
    struct pl_arena *older;
    size_t used, capacity;
    union unit units[];
};

void *pl_arena_allocate(struct pl_arena **arena, size_t count, size_t size, struct pl_error *error)
{
    const size_t bytes = size == 0 || count < PTRDIFF_MAX / size ? count * size : PTRDIFF_MAX;
    const size_t units = (bytes + sizeof(union unit) - 1) / sizeof(union unit);
    struct pl_arena *block = *arena;
    if (block == NULL || block->capacity - block->used < units) {
        const size_t capacity = units > BLOCK_UNITS ? units : BLOCK_UNITS;
        block = pl_allocate(1, sizeof *block + capacity * sizeof(union unit), error);
        if (block == NULL) {
            return NULL;
        }
        block->older = *arena;
        block->capacity = capacity;
        *arena = block;
    }
    block->used += units;
    return block->units + block->used - units;
}

char *pl_arena_format(struct pl_arena **arena, struct pl_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    const size_t size = length < 0 ? SIZE_MAX : (size_t)length + 1;
    char *text = pl_arena_allocate(arena, size, 1, error);
    if (text != NULL) {
        va_start(arguments, format);
        vsnprintf(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}

char *pl_arena_keep(struct pl_arena **arena, char *text, struct pl_error *error)
{
    char *kept = text == NULL ? NULL : pl_arena_format(arena, error, "%s", text);
    free(text);
    return kept;
}

void *pl_arena_extend(struct pl_arena **arena, void *items, size_t count, size_t size,
                      struct pl_error *error)
{
    if ((count & (count - 1)) != 0) { /* the room doubles at each power of two */
        return items;
    }
    void *larger = pl_arena_allocate(arena, count == 0 ? 1 : 2 * count, size, error);
    return larger != NULL && count > 0 ? memcpy(larger, items, count * size) : larger;
}

void pl_arena_destroy(struct pl_arena *arena)
{
    while (arena != NULL) {
        struct pl_arena *older = arena->older;
        free(arena);
        arena = older;
    }
}
