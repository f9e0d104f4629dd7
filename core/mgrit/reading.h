/* Reading the iterate from the time slabs. Both functions are collective. */
#ifndef PINTLAB_MGRIT_READING_H
#define PINTLAB_MGRIT_READING_H

#include "mgrit/system.h"

struct pl_slabs;

/* Receives the values at time point n, in the natural layout. */
typedef bool pl_solution_reader(void *context, size_t n, const double *values,
                                struct pl_error *error);

/* Copies the iterate at C-point c >= 1 of level 0 to every rank. */
void pl_solution_fetch(const struct pl_slabs *slabs, size_t c, double *state);

/* Does pl_mgrit_read: takes C-points from the slabs, and F-points by stepping from them. */
bool pl_solution_read(const struct pl_slabs *slabs, const struct pl_system *system, size_t first,
                      size_t last, size_t stride, pl_solution_reader *reader, void *context,
                      struct pl_error *error);

#endif
