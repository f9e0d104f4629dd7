/* The stepper that applies a polynomial in a matrix of PL_DIAGONALS, multiplied out. */
#ifndef PINTLAB_OPERATOR_VARYING_POLYNOMIAL_H
#define PINTLAB_OPERATOR_VARYING_POLYNOMIAL_H

#include "operator/varying/matrix.h"
#include "stepper/stepper.h"

/* The sum over k < count of coefficients[k] (scale M)^k, where M is the matrix with these
 * weights. Keeps no pointer to its arguments. */
struct pl_stepper *pl_polynomial_stepper(const struct pl_matrix *matrix, const double *weights,
                                         double scale, const double *coefficients, size_t count,
                                         struct pl_error *error);

#endif
