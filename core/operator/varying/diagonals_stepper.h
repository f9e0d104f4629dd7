#ifndef PINTLAB_OPERATOR_VARYING_DIAGONALS_STEPPER_H
#define PINTLAB_OPERATOR_VARYING_DIAGONALS_STEPPER_H

#include "operator/varying/matrix.h"
#include "stepper/stepper.h"

/* The stepper that applies this matrix at every time. Keeps no pointer to its arguments. */
struct pl_stepper *pl_diagonals_stepper(const struct pl_matrix *matrix, struct pl_error *error);

#endif
