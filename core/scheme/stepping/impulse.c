/* A circulant matrix is known by one column: the step of an impulse at j = 0 leaves the weight of
 * offset k at j = -k. */
#include "scheme/stepping/stepping.h"

#include "base/memory.h"
#include "operator/kernels/spaces.h"

#include <math.h>
#include <stdlib.h>

/* The grid fixes offsets only modulo nx. This takes the nx of them around the largest weight, on
 * the lap nearest to the departure point, and drops the tails that are below rounding. */
static bool unwrap(const double *response, size_t nx, double departure, struct pl_stencil *stencil,
                   struct pl_error *error)
{
    size_t peak = 0;
    for (size_t j = 0; j < nx; j++) {
        peak = fabs(response[j]) > fabs(response[peak]) ? j : peak;
    }
    const double laps = round((fmax(-1e9, fmin(departure, 1e9)) + (double)peak) / (double)nx);
    const ptrdiff_t centre = (ptrdiff_t)laps * (ptrdiff_t)nx - (ptrdiff_t)peak;
    if (!pl_stencil_make(centre - (ptrdiff_t)(nx / 2), nx, NULL, stencil, error)) {
        return false;
    }
    for (size_t k = 0; k < nx; k++) {
        const double weight = response[pl_wrap(-(stencil->shape.first[0] + (ptrdiff_t)k), nx)];
        stencil->weights[k] = fabs(weight) < 0x1p-56 * fabs(response[peak]) ? 0 : weight;
    }
    pl_stencil_trim(stencil);
    return true;
}

bool pl_impulse_operator(const struct pl_stepping *stepping, size_t stride,
                         struct pl_operator *result, struct pl_error *error)
{
    const struct pl_problem *problem = stepping->problem;
    const double departure = -copysign((double)stride * problem->cfl, problem->speed);
    const struct pl_space space = pl_space_natural(problem->grid);
    struct pl_stepper *stepper = pl_stepping_stepper(stepping, &space, stride > 1, stride, error);
    double *response =
        stepper != NULL ? pl_allocate(problem->grid.axes[0].size, sizeof *response, error) : NULL;
    struct pl_stencil stencil = {0};
    bool ok = response != NULL;
    if (ok) {
        response[0] = 1;
        ok = pl_stepper_run(stepper, 1, response, error) &&
             unwrap(response, problem->grid.axes[0].size, departure, &stencil, error) &&
             pl_operator_make(&stencil, NULL, result, error);
    }
    pl_stencil_free(&stencil);
    free(response);
    pl_stepper_destroy(stepper);
    return ok;
}
