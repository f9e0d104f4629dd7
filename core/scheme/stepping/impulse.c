/* A circulant matrix is known by one column: the step of an impulse at j = 0 leaves the weight of
 * offset k at j = -k. */
#include "scheme/stepping/stepping.h"

#include "base/memory.h"
#include "operator/kernels/spaces.h"

#include <math.h>
#include <stdlib.h>

/* The grid fixes offsets only modulo its size. Along each axis, this takes as many offsets as
 * there are points, around the largest weight, on the lap nearest to the departure point. */
static struct pl_shape shape_around(const struct pl_problem *problem, size_t stride, size_t peak)
{
    struct pl_offset first = {{0}};
    const struct pl_shape points = pl_grid_shape(&problem->grid, first);
    const struct pl_offset at = pl_shape_offset(&points, peak);
    for (size_t a = 0; a < problem->grid.dimensions; a++) {
        const ptrdiff_t size = (ptrdiff_t)points.count[a];
        const double departure = -(double)stride * pl_problem_cells(problem, a);
        const double laps =
            round((fmax(-1e9, fmin(departure, 1e9)) + (double)at.along[a]) / (double)size);
        first.along[a] = (ptrdiff_t)laps * size - at.along[a] - size / 2;
    }
    return pl_grid_shape(&problem->grid, first);
}

/* The response as a stencil, without the tails that are below rounding. */
static bool unwrap(const double *response, const struct pl_problem *problem, size_t stride,
                   struct pl_stencil *stencil, struct pl_error *error)
{
    const size_t points = pl_grid_points(&problem->grid);
    size_t peak = 0;
    for (size_t j = 0; j < points; j++) {
        peak = fabs(response[j]) > fabs(response[peak]) ? j : peak;
    }
    const struct pl_shape shape = shape_around(problem, stride, peak);
    if (!pl_stencil_shaped(&shape, NULL, stencil, error)) {
        return false;
    }
    for (size_t k = 0; k < points; k++) {
        const struct pl_offset place = pl_offset_negated(pl_shape_offset(&shape, k));
        const double weight = response[pl_grid_wrap(&problem->grid, place)];
        stencil->weights[k] = fabs(weight) < 0x1p-56 * fabs(response[peak]) ? 0 : weight;
    }
    pl_stencil_trim(stencil);
    return true;
}

bool pl_impulse_operator(const struct pl_stepping *stepping, size_t stride,
                         struct pl_operator *result, struct pl_error *error)
{
    const struct pl_problem *problem = stepping->problem;
    const struct pl_space space = pl_space_natural(problem->grid);
    struct pl_stepper *stepper = pl_stepping_stepper(stepping, &space, stride > 1, stride, error);
    double *response = stepper != NULL ? pl_allocate(space.size, sizeof *response, error) : NULL;
    struct pl_stencil stencil = {0};
    bool ok = response != NULL;
    if (ok) {
        response[0] = 1;
        ok = pl_stepper_run(stepper, 1, response, error) &&
             unwrap(response, problem, stride, &stencil, error) &&
             pl_operator_make(&stencil, NULL, result, error);
    }
    pl_stencil_free(&stencil);
    free(response);
    pl_stepper_destroy(stepper);
    return ok;
}
