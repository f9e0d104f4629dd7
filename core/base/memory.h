/* Allocation that reports failure as an error. */
#ifndef PINTLAB_BASE_MEMORY_H
#define PINTLAB_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>

#define PL_COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum { PL_ALIGNMENT = 64 }; /* a cache line, and the widest vector */

/* The least number of doubles, from `count` on, that fills whole cache lines. */
static inline size_t pl_aligned_count(size_t count)
{
    const size_t line = PL_ALIGNMENT / sizeof(double);
    return (count + line - 1) / line * line;
}

/* These four are released with free(). */
void *pl_allocate(size_t count, size_t size, struct pl_error *error);       /* zeroed and aligned */
void *pl_allocate_unset(size_t count, size_t size, struct pl_error *error); /* only aligned */
char *pl_copy_text(const char *text, struct pl_error *error);
char *pl_format(struct pl_error *error, const char *format, ...) PL_PRINTF(2, 3);

/* Zeroed pages, huge where the system allows. The thread that first writes one places it. */
void *pl_pages_map(size_t bytes, struct pl_error *error);
void pl_pages_unmap(void *pages, size_t bytes);

/* The bytes that this process may use: the least of the machine's memory and the limits of its
 * control group (a Slurm job, a container) and address space. */
double pl_memory_limit(void);

#endif
