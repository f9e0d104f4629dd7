/* Psi = Phi^m: one cycle is exact, and the coarse level is as dear as the fine one. */
#include "coarse/spectral/family.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_PRODUCT_SIZE = 4096 }; /* multiplying out costs its square */

/* Unlike a transform, this leaves no rounding outside the product's offsets. */
static bool multiply_out(const struct pl_stencil *factor, size_t m, struct pl_stencil *result,
                         struct pl_error *error)
{
    bool ok = pl_stencil_copy(factor, result, error);
    for (size_t i = 1; ok && i < m; i++) {
        struct pl_stencil power = *result;
        ok = pl_stencil_multiply(&power, factor, result, error);
        pl_stencil_free(&power);
    }
    return ok;
}

static bool power_of(const struct pl_target *target, struct pl_operator *psi,
                     struct pl_error *error)
{
    const struct pl_stencil *factor = &target->above->explicit_part;
    const size_t m = target->cycle.m;
    bool sparse =
        pl_operator_is_explicit(target->above) && m <= MAX_PRODUCT_SIZE / factor->shape.count[0];
    size_t size = 1;
    for (size_t a = 0; sparse && a < target->grid->dimensions; a++) {
        const size_t width = (factor->shape.count[a] - 1) * m + 1;
        size *= width;
        sparse = width <= target->grid->axes[a].size && size <= MAX_PRODUCT_SIZE;
    }
    struct pl_stencil power = {0};
    const bool ok = (sparse ? multiply_out(factor, m, &power, error)
                            : pl_target_entries(target, &power, error)) &&
                    pl_operator_make(&power, NULL, psi, error);
    pl_stencil_free(&power);
    return ok;
}

/* One step is m steps of another stepper. */
struct repeater {
    struct pl_stepper base;
    const struct pl_stepper *finer;
    size_t m;
};

static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    return pl_stepper_open(((const struct repeater *)stepper)->finer, work, error);
}

static void close_work(const struct pl_stepper *stepper, void *work)
{
    pl_stepper_close(((const struct repeater *)stepper)->finer, work);
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct repeater *self = (const struct repeater *)stepper;
    return self->finer->methods->advance(self->finer, work, first * self->m, count * self->m, from,
                                         to, error);
}

/* Takes over `power`, the matrix of m steps away from the ends, which may be NULL. */
static struct pl_stepper *repeat(const struct pl_stepper *finer, size_t m,
                                 struct pl_operator *power, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance};
    struct repeater *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        free(power);
        return NULL;
    }
    const struct pl_traits *of_finer = &finer->traits;
    const struct pl_traits traits = {.linearity = of_finer->linearity,
                                     .autonomous = of_finer->autonomous,
                                     .circulant = power,
                                     .has_ends = of_finer->has_ends};
    *self =
        (struct repeater){{.methods = &methods, .space = finer->space, .traits = traits}, finer, m};
    return &self->base;
}

static struct pl_stepper *coarsen(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error)
{
    const struct pl_traits *traits = &finer->traits;
    struct pl_operator *power = NULL;
    if (traits->circulant != NULL && !traits->has_ends) {
        return pl_spectral_coarsen(finer, step, error);
    }
    if (traits->circulant != NULL) {
        power = pl_spectral_operator(finer, step, error);
        if (power == NULL) {
            return NULL;
        }
    }
    return repeat(pl_linear_part(finer), step->request->timeline->m[step->level - 1], power, error);
}

/* With a spectrum, the set-up of Phi^m is one FFT. */
static bool tune_start(const struct pl_tune_goal *goal, struct pl_tune_start *start)
{
    const double nt = (double)pl_discretization_problem(goal->fine)->nt;
    *start = (struct pl_tune_start){.m = 2 * sqrt(nt), .growth = 0.5, .is_exact = true};
    return pl_has_spectrum(goal->fine);
}

const struct pl_strategy pl_ideal = {
    .name = "ideal",
    .tune_start = tune_start,
    .coarsen = coarsen,
    .bytes = pl_spectral_bytes,
    .method = &(const struct pl_spectral_method){power_of, .reads_cycle = false},
};
