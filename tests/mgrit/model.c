#include "mgrit/model.h"

#include "support/support.h"

#include "base/memory.h"
#include "operator/kernels/spaces.h"

#include <math.h>

double model_step(const struct model_stepper *stepper, size_t n, double u)
{
    const double factor = stepper->factors != NULL ? stepper->factors[n] : stepper->factor;
    return factor * u + (stepper->bend != 0 ? stepper->bend * sin(u) : 0) +
           (stepper->source != 0 ? stepper->source * cos((double)n) : 0);
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)work;
    const struct model_stepper *self = (const struct model_stepper *)stepper;
    for (size_t n = first; n < first + count; n++) {
        PL_REQUIRE(self->failing_step == 0 || n + 1 < self->failing_step, error, "step %zu failed",
                   n + 1);
        for (size_t j = 0; j < stepper->space.size; j++) {
            to[j] = model_step(self, n, n == first ? from[j] : to[j]);
        }
    }
    return true;
}

struct model *model_create(enum model_kind kind, size_t points, size_t nt, size_t m, size_t levels)
{
    static const struct pl_stepper_methods methods = {.advance = advance};
    struct pl_error error;
    struct model *model = pl_allocate(1, sizeof *model + points * sizeof(double), &error);
    ASSERT_OK(model != NULL, error);
    for (size_t j = 0; j < points; j++) {
        model->initial[j] = 1 + (double)j / (double)points;
    }
    const struct pl_stepper base = {.methods = &methods,
                                    .space = pl_space_natural(pl_grid_line(points, 1))};
    const struct pl_timeline timeline =
        pl_timeline_make(nt, &(struct pl_coarsening){levels, 2, {m, 2}});
    model->system = (struct pl_system){timeline, .initial = model->initial};
    double around = 1;
    for (size_t l = 0; l < timeline.levels; l++) {
        const bool has_source = kind == MODEL_NONLINEAR || (kind == MODEL_AFFINE && l == 0);
        model->steppers[l] =
            (struct model_stepper){.base = base,
                                   .factor = 1 / (1 + 0.1 * (double)timeline.stride[l]),
                                   .bend = kind == MODEL_NONLINEAR ? 0.05 : 0,
                                   .source = has_source ? 0.3 : 0};
        model->steppers[l].base.traits.linearity = kind == MODEL_NONLINEAR ? PL_NONLINEAR
                                                   : has_source            ? PL_AFFINE
                                                                           : PL_LINEAR;
        model->system.steppers[l] = &model->steppers[l].base;
        const size_t steps =
            l + 1 < timeline.levels ? timeline.steps[l] % timeline.m[l] : timeline.steps[l];
        around *= pow(model->steppers[l].factor, (double)steps);
    }
    model->periodic_solve = (struct model_stepper){base, .factor = 1 / (1 - around)};
    model->system.periodic_solve = kind == MODEL_PERIODIC ? &model->periodic_solve.base : NULL;
    return model;
}

struct pl_mgrit *model_solve(const struct model *model, const struct pl_method *method)
{
    struct pl_error error;
    struct pl_mgrit *mgrit = pl_mgrit_solve(&model->system, method, NULL, &error);
    ASSERT_OK(mgrit != NULL, error);
    return mgrit;
}

struct pl_method model_random_method(uint64_t *seed)
{
    struct pl_method method = {.tolerance = 1e-13, .max_iterations = 3, .seed = *seed};
    method.relaxation_count = test_between(seed, 1, 3);
    for (size_t l = 0; l < method.relaxation_count; l++) {
        method.relaxations[l].c_relaxations = test_between(seed, 0, 2);
        method.relaxations[l].weight = test_uniform(seed) < 0.5 ? 1 : 1.3;
    }
    method.cycle = (enum pl_cycle)test_between(seed, PL_CYCLE_V, PL_CYCLE_F);
    method.guess = (enum pl_guess)test_between(seed, PL_GUESS_RANDOM, PL_GUESS_NESTED);
    method.threads = test_between(seed, 1, 5);
    return method;
}

bool model_keep_first_point(void *context, size_t n, const double *values, struct pl_error *unused)
{
    (void)unused;
    ((double *)context)[n] = values[0];
    return true;
}
