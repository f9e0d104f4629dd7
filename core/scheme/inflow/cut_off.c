/* A fitted operator on the bounded domain. A rational one is multiplied out first: cutting off its
 * two parts apart would amplify by the range of Psi_I's symbol, which a fit leaves unbounded. */
#include "scheme/inflow/inflow.h"

#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* Psi_I^-1 Psi_E, from a grid so long that it has decayed before it wraps. */
static bool multiply_out(const struct pl_operator *psi, size_t nx, struct pl_stencil *stencil,
                         struct pl_error *error)
{
    const size_t half = 2 * nx + 512 + (size_t)labs(psi->explicit_part.shape.first[0]);
    const struct pl_grid grid = pl_grid_line(2 * half, 1);
    double complex *mu = pl_operator_spectrum(psi, &grid, error);
    const bool ok =
        mu != NULL &&
        pl_stencil_from_spectrum(mu, &grid, (struct pl_offset){{-(ptrdiff_t)half}}, stencil, error);
    free(mu);
    if (!ok) {
        return false;
    }
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        const bool reaches = k + nx > half && k < half + nx;
        stencil->weights[k] =
            reaches && fabs(stencil->weights[k]) > 1e-13 ? stencil->weights[k] : 0;
    }
    pl_stencil_trim(stencil);
    return true;
}

struct pl_stepper *pl_cut_off_stepper(const struct pl_operator *psi,
                                      const struct pl_problem *problem,
                                      const struct pl_space *space, struct pl_error *error)
{
    if (pl_operator_is_explicit(psi)) {
        return pl_bounded_stepper(psi, problem, 0, space, error);
    }
    double one = 1;
    struct pl_operator product = {.implicit_part = {PL_LINE_SHAPE(0, 1), &one}};
    struct pl_stepper *stepper =
        multiply_out(psi, problem->grid.axes[0].size, &product.explicit_part, error)
            ? pl_bounded_stepper(&product, problem, 0, space, error)
            : NULL;
    pl_stencil_free(&product.explicit_part);
    return stepper;
}
