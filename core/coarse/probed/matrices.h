/* A stepper whose steps are banded matrices that were learnt. */
#ifndef PINTLAB_COARSE_PROBED_MATRICES_H
#define PINTLAB_COARSE_PROBED_MATRICES_H

#include "coarse/probed/rows.h"
#include "mgrit/step_table.h"

/* Stores the rows, in place of what `step` held, as a matrix on states of this space. */
bool pl_matrix_store(const struct pl_rows *rows, const struct pl_space *space, size_t threads,
                     struct pl_step_data *step, struct pl_error *error);

/* The bytes of a matrix whose rows have this many entries. */
double pl_matrix_bytes(size_t points, size_t entries);

/* Takes over the table, also if it fails. It has the space of `finer`, and its step n is the
 * table's; if `finer` is linear or affine and autonomous, it is always the table's first. */
struct pl_stepper *pl_matrix_stepper(struct pl_step_table *table, const struct pl_stepper *finer,
                                     struct pl_error *error);

#endif
