/* Reading solution.npy. outputs.h declares its writer. */
#ifndef PINTLAB_STORE_NPY_H
#define PINTLAB_STORE_NPY_H

#include "store/results.h"

/* As pl_results_solution, from a run's folder that has the file. `limit` is at least 1. */
bool pl_npy_read(const char *folder, size_t limit, struct pl_solution_sample *sample,
                 struct pl_error *error);

#endif
