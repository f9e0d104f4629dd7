/* Memory that is released all at once. A NULL pointer is the empty arena. */
#ifndef PINTLAB_INPUT_ARENA_H
#define PINTLAB_INPUT_ARENA_H

#include "base/error.h"

#include <stddef.h>

struct pl_arena;

void *pl_arena_allocate(struct pl_arena **arena, size_t count, size_t size,
                        struct pl_error *error); /* zeroed */
char *pl_arena_format(struct pl_arena **arena, struct pl_error *error, const char *format, ...)
    PL_PRINTF(3, 4);

/* Moves a text from the heap to the arena. Passes NULL on, with the error as it was. */
char *pl_arena_keep(struct pl_arena **arena, char *text, struct pl_error *error);

/* An array of `count` items with room for one more. It must have come from here, or be empty. */
void *pl_arena_extend(struct pl_arena **arena, void *items, size_t count, size_t size,
                      struct pl_error *error);

void pl_arena_destroy(struct pl_arena *arena);

#endif
