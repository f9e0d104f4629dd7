/* The rule that picks a stepper's method. It counts work, in FMAs a grid point, and never times
 * anything, so that results repeat. */
#include "operator/circulant/circulant.h"

#include "operator/circulant/methods.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* A pair of FFTs. FFTW vectorises less well than the kernels, and large prime factors slow it. */
static double spectral_cost(size_t points, size_t lanes)
{
    size_t rough = points;
    for (size_t factor = 2; factor <= 13; factor++) {
        while (rough % factor == 0) {
            rough /= factor;
        }
    }
    return 2 * (double)lanes * log2((double)points + 16) * (rough == 1 ? 1 : 4);
}

/* A recurrence waits about as long for each row as 8 FMAs take, however many terms it has. */
static double recurrence_cost(const struct pl_stencil *explicit_part,
                              const struct pl_factors *factors, size_t rows)
{
    const size_t visited = factors->forward.warm_up + rows + factors->backward.warm_up;
    return (double)(explicit_part->shape.count[0] + 16) * (double)visited / (double)rows;
}

static struct pl_stepper *by_transforms(const struct pl_operator *op, const struct pl_space *space,
                                        struct pl_error *error)
{
    double complex *spectrum = pl_operator_spectrum(op, &space->grid, error);
    struct pl_stepper *stepper = spectrum ? pl_spectral_stepper(spectrum, space, error) : NULL;
    free(spectrum);
    return stepper;
}

static struct pl_stepper *choose(const struct pl_operator *op, const struct pl_space *space,
                                 struct pl_error *error)
{
    const struct pl_kernels *kernels = pl_kernels_at(0);
    const struct pl_space lanes = pl_kernels_space(kernels, space->grid, kernels->lanes);
    const double budget = spectral_cost(space->size, kernels->lanes);
    struct pl_factors factors;
    struct pl_stepper *stepper = NULL;
    if (pl_operator_is_explicit(op) && (double)op->explicit_part.shape.count[0] <= budget) {
        stepper = pl_explicit_stepper(kernels, &op->explicit_part, &lanes, error);
    } else if (pl_stencil_factor(&op->implicit_part, 4 * lanes.rows, &factors) &&
               recurrence_cost(&op->explicit_part, &factors, lanes.rows) <= budget) {
        stepper = pl_recurrence_stepper(kernels, &op->explicit_part, &factors, &lanes, error);
    } else {
        stepper = by_transforms(op, space, error);
    }
    const bool fits = stepper == NULL || stepper->space.lanes == space->lanes;
    return fits ? stepper : pl_natural_stepper(stepper, space, error);
}

struct pl_stepper *pl_circulant_stepper(const struct pl_operator *op, const struct pl_space *space,
                                        struct pl_error *error)
{
    struct pl_operator folded = {0};
    struct pl_stepper *stepper = NULL;
    if (pl_shape_size(&op->explicit_part.shape) == 0 ||
        pl_shape_size(&op->implicit_part.shape) == 0) {
        pl_error_set(error, NULL, "an operator needs at least one entry in each part");
    } else if (pl_operator_is_stiff(op) || space->grid.dimensions > 1) {
        stepper = by_transforms(op, space, error);
    } else if (pl_stencil_fold(&op->explicit_part, &space->grid, &folded.explicit_part, error) &&
               pl_stencil_fold(&op->implicit_part, &space->grid, &folded.implicit_part, error)) {
        pl_stencil_trim(&folded.explicit_part);
        pl_stencil_trim(&folded.implicit_part);
        stepper = choose(&folded, space, error);
    }
    pl_operator_free(&folded);
    return pl_stepper_with_circulant(stepper, op, error);
}

struct pl_stepper *pl_stepper_with_circulant(struct pl_stepper *stepper,
                                             const struct pl_operator *op, struct pl_error *error)
{
    if (stepper == NULL) {
        return NULL;
    }
    stepper->traits.circulant = pl_operator_clone(op, error);
    if (stepper->traits.circulant == NULL) {
        pl_stepper_destroy(stepper);
        return NULL;
    }
    return stepper;
}
