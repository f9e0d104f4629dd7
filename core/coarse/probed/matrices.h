/* A stepper whose steps are banded matrices that were learnt. */
#ifndef PINTLAB_COARSE_PROBED_MATRICES_H
#define PINTLAB_COARSE_PROBED_MATRICES_H

#include "mgrit/step_table.h"
#include "operator/varying/matrix.h"

/* Packs the matrix, in place of what `step` held. */
bool pl_matrix_store(const struct pl_matrix *matrix, size_t threads, struct pl_step_data *step,
                     struct pl_error *error);

/* Takes over the table, also if it fails. It has the space of `finer`, and its step n is the
 * table's; if `finer` is linear or affine and autonomous, it is always the table's first. */
struct pl_stepper *pl_matrix_stepper(struct pl_step_table *table, const struct pl_stepper *finer,
                                     struct pl_error *error);

#endif
