#include "operator/varying/polynomial.h"

#include "operator/varying/stepper.h"

#include <stdlib.h>

/* Adds scale M B to `product`. B and the product have the shape `wide`, which holds them. */
static void multiply(const struct pl_diagonals *shape, const double *entries, double scale,
                     const struct pl_diagonals *wide, const double *b, double *product)
{
    const size_t lanes = wide->space.lanes;
    for (size_t j = 0; j < wide->space.size; j++) {
        double *row = product + pl_diagonals_index(wide, j, wide->first);
        for (size_t l = 0; l < shape->count; l++) {
            const ptrdiff_t offset = shape->first + (ptrdiff_t)l;
            const size_t column = pl_wrap((ptrdiff_t)j + offset, wide->space.size);
            const double weight = scale * entries[pl_diagonals_index(shape, j, offset)];
            const double *other = b + pl_diagonals_index(wide, column, wide->first);
            for (size_t k = 0; k < wide->count; k++) {
                const size_t shifted = k + (size_t)offset;
                if (shifted < wide->count) {
                    row[shifted * lanes] += weight * other[k * lanes];
                }
            }
        }
    }
}

struct pl_stepper *pl_polynomial_stepper(const struct pl_diagonals *shape, const double *entries,
                                         double scale, const double *coefficients, size_t count,
                                         struct pl_error *error)
{
    struct pl_diagonals wide;
    double *result = NULL;
    bool ok = pl_diagonals_make(&shape->space, (ptrdiff_t)(count - 1) * shape->first,
                                (count - 1) * (shape->count - 1) + 1, &wide, error);
    for (size_t k = count; ok && k-- > 0;) { /* Horner's rule */
        double *sum = pl_diagonals_create(&wide, error);
        ok = sum != NULL;
        if (ok && result != NULL) {
            multiply(shape, entries, scale, &wide, result, sum);
        }
        if (ok) {
            pl_diagonals_add_identity(&wide, coefficients[k], sum);
        }
        free(result);
        result = sum;
    }
    struct pl_stepper *stepper = ok ? pl_diagonals_stepper(&wide, result, error) : NULL;
    pl_diagonals_free(&wide);
    free(result);
    return stepper;
}
