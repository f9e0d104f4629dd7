/* Where a run's numbers came from. */
#ifndef PINTLAB_STORE_PROVENANCE_H
#define PINTLAB_STORE_PROVENANCE_H

#include <stddef.h>
#include <stdio.h>

enum { PL_PROVENANCE_COUNT = 5 };

extern const char *const pl_provenance_names[PL_PROVENANCE_COUNT];

/* A line for each name. `threads` is 0 for OpenMP's default. */
void pl_provenance_write(FILE *stream, size_t threads);

#endif
