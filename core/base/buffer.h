/* Text that grows in memory as it is written to a stream. */
#ifndef PINTLAB_BASE_BUFFER_H
#define PINTLAB_BASE_BUFFER_H

#include "base/error.h"

#include <stdio.h>

struct pl_buffer {
    FILE *stream;
    char *text; /* set by pl_buffer_close; released with free() */
    size_t size;
};

/* The buffer must not move while it is open. */
bool pl_buffer_open(struct pl_buffer *buffer, struct pl_error *error);

/* Returns the text; or NULL if a write or pl_buffer_open has failed. */
char *pl_buffer_close(struct pl_buffer *buffer, struct pl_error *error);

void pl_buffer_free(struct pl_buffer *buffer); /* open, closed or zeroed */

#endif
