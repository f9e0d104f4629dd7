#include "operator/varying/polynomial.h"

#include "operator/varying/diagonals_stepper.h"

#include <stdlib.h>

/* Adds scale M B to `product`. B and the product are weights for `wide`, whose offsets hold both.
 */
static void multiply(const struct pl_matrix *matrix, const double *weights, double scale,
                     const struct pl_matrix *wide, const double *b, double *product)
{
    const size_t lanes = wide->space.lanes;
    for (size_t j = 0; j < wide->space.size; j++) {
        double *row = product + pl_diagonals_index(wide, j, wide->shape.first[0]);
        for (size_t l = 0; l < matrix->shape.count[0]; l++) {
            const ptrdiff_t offset = matrix->shape.first[0] + (ptrdiff_t)l;
            const size_t column = pl_wrap((ptrdiff_t)j + offset, wide->space.size);
            const double weight = scale * weights[pl_diagonals_index(matrix, j, offset)];
            const double *other = b + pl_diagonals_index(wide, column, wide->shape.first[0]);
            for (size_t k = 0; k < wide->shape.count[0]; k++) {
                const size_t shifted = k + (size_t)offset;
                if (shifted < wide->shape.count[0]) {
                    row[shifted * lanes] += weight * other[k * lanes];
                }
            }
        }
    }
}

struct pl_stepper *pl_polynomial_stepper(const struct pl_matrix *matrix, const double *weights,
                                         double scale, const double *coefficients, size_t count,
                                         struct pl_error *error)
{
    const struct pl_shape offsets = PL_LINE_SHAPE((ptrdiff_t)(count - 1) * matrix->shape.first[0],
                                                  (count - 1) * (matrix->shape.count[0] - 1) + 1);
    struct pl_matrix sum;
    bool ok = pl_diagonals_make(&matrix->space, offsets, &sum, error);
    for (size_t k = count; ok && k-- > 0;) { /* Horner's rule */
        double *before = sum.weights;
        sum.weights = pl_diagonals_create(&sum, error);
        ok = sum.weights != NULL;
        if (ok && before != NULL) {
            multiply(matrix, weights, scale, &sum, before, sum.weights);
        }
        if (ok) {
            pl_diagonals_add_identity(&sum, coefficients[k]);
        }
        free(before);
    }
    struct pl_stepper *stepper = ok ? pl_diagonals_stepper(&sum, error) : NULL;
    pl_matrix_free(&sum);
    return stepper;
}
