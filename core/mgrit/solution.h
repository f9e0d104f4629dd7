/* The iterate at any time point: C-points from the slabs, F-points by stepping from them. */
#ifndef PINTLAB_MGRIT_SOLUTION_H
#define PINTLAB_MGRIT_SOLUTION_H

#include "mgrit/slabs.h"

/* As pl_mgrit_read. Only C-points travel between ranks, one at a time. */
bool pl_solution_read(const struct pl_slabs *slabs, const struct pl_system *system, size_t first,
                      size_t last, pl_solution_reader *reader, void *context,
                      struct pl_error *error);

#endif
