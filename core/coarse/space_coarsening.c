#include "coarse/space_coarsening.h"

#include "base/memory.h"
#include "grid/text.h"
#include "grid/transfer.h"
#include "operator/kernels/kernels.h"

#include <stdlib.h>

struct stepper {
    struct pl_stepper base;
    struct pl_stepper *step; /* the scheme's own, on `problem` */
    struct pl_problem problem;
    const struct pintlab_plugin *plugin;
    const struct pl_space *finer_space;
    struct pl_grid finer_grid; /* the finer level's points, with this level's components */
    size_t level, stride, factor;
    double *start; /* with a factor above 1 */
    struct pl_transfer transfer;
};

struct work {
    void *step;
    bool is_open;
    struct pl_context context; /* for a plugin's own transfers */
    double *fine, *coarse;     /* in the natural layout */
    double *state;             /* of the finer space */
};

size_t pl_space_stride(const struct pl_coarse_request *request, size_t level)
{
    const size_t nx = pl_discretization_problem(request->fine)->grid.axes[0].size;
    size_t stride = 1;
    for (size_t l = 0; l < level && stride <= nx; l++) { /* stops before it overflows */
        stride *= pl_most(request->options->space_factors[l], 1);
    }
    return stride;
}

static struct pl_problem problem_on(const struct pl_coarse_request *request, size_t level)
{
    struct pl_problem problem = *pl_discretization_problem(request->fine);
    const size_t stride = pl_space_stride(request, level);
    problem.grid = pl_grid_coarsened(&problem.grid, stride);
    problem.cfl /= (double)stride;
    return problem;
}

/* `values` goes from the size of a state on the level above to that on this level. */
static bool validate_level(const struct pl_coarse_request *request, const struct pl_scheme *scheme,
                           size_t level, size_t *values, struct pl_error *error)
{
    const struct pl_grid finer = problem_on(request, level - 1).grid;
    const size_t factor = request->options->space_factors[level - 1];
    for (size_t a = 0; a < finer.dimensions; a++) {
        const char *key = a == 0 ? "nx" : "ny";
        PL_REQUIRE(finer.axes[a].size % factor == 0, error,
                   "%zu does not divide the %s of level %zu, which is %zu; change %s, or end the "
                   "factors with 1, as in [[2, 2, 1]]",
                   factor, key, level - 1, finer.axes[a].size, key);
    }
    const struct pl_problem problem = problem_on(request, level);
    struct pl_discretization *coarse = pl_discretization_create(scheme, &problem, error);
    PL_REQUIRE(coarse != NULL, error, "with %s on level %zu, %s", pl_grid_text(&problem.grid).text,
               level, error->message);
    const size_t finer_values = *values;
    const struct pl_grid grid = pl_discretization_space(coarse)->grid;
    *values = pl_grid_values(&grid);
    pl_discretization_destroy(coarse);
    PL_REQUIRE(
        factor == 1 || pl_scheme_descriptor(scheme)->restriction != NULL ||
            (grid.dimensions > 0 && grid.components * pl_grid_points(&finer) == finer_values),
        error,
        "the states of '%s' are not on the periodic grid; give the plugin a .restriction "
        "and an .interpolation",
        pl_scheme_name(scheme));
    PL_REQUIRE(*values <= finer_values, error,
               "a state of '%s' has more values on level %zu than on the level above; its "
               ".state_size must not grow as nx falls",
               pl_scheme_name(scheme), level);
    return true;
}

bool pl_space_coarsening_validate(const struct pl_coarse_request *request,
                                  const struct pl_scheme *scheme, struct pl_error *error)
{
    const struct pl_problem *problem = pl_discretization_problem(request->fine);
    PL_REQUIRE_KEY(problem->boundary == PL_BOUNDARY_PERIODIC, error, "space_coarsening",
                   "space_coarsening has no transfers for an inflow boundary; remove one of the "
                   "two, or give the boundary and the transfers in a stepping plugin");
    PL_REQUIRE_KEY(!problem->time_periodic, error, "space_coarsening",
                   "space_coarsening does not serve time_periodic; remove one of the two");
    size_t values = pl_discretization_space(request->fine)->size;
    for (size_t level = 1; level < request->timeline->levels; level++) {
        PL_REQUIRE_KEY(validate_level(request, scheme, level, &values, error), error,
                       "space_coarsening", "space_coarsening: %s", error->message);
    }
    return true;
}

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    if (work->is_open) {
        pl_stepper_close(((const struct stepper *)base)->step, work->step);
    }
    if (work->context.plugin != NULL) {
        pl_context_close(&work->context);
    }
    free(work->fine);
    free(work->coarse);
    free(work->state);
    free(work);
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->fine = pl_allocate(self->finer_space->size, sizeof(double), error);
    work->coarse = pl_allocate(base->space.size, sizeof(double), error);
    work->state = pl_states_create(self->finer_space, 1, error);
    work->is_open = work->fine && work->coarse && work->state &&
                    pl_stepper_open(self->step, &work->step, error);
    const bool has_own = self->factor > 1 && self->plugin->restriction != NULL;
    if (!work->is_open ||
        (has_own && !(pl_problem_context(&self->problem, self->plugin, self->level, self->stride,
                                         &work->context, error) &&
                      pl_context_set_up(&work->context, base->space.size, error)))) {
        close_work(base, work);
        return false;
    }
    *opaque = work;
    return true;
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct pl_stepper *step = ((const struct stepper *)base)->step;
    const struct work *work = opaque;
    return step->methods->advance(step, work->step, first, count, from, to, error);
}

static bool restrict_state(const struct pl_stepper *base, void *opaque, const double *fine,
                           double *coarse, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = opaque;
    bool ok = true;
    pl_state_unpack(self->finer_space, fine, work->fine);
    if (self->plugin->restriction != NULL) {
        ok =
            pl_context_restrict(&work->context, &self->finer_grid, work->fine, work->coarse, error);
    } else {
        pl_full_weighting(&self->finer_grid, &base->space.grid, work->fine, work->coarse);
    }
    pl_state_pack(&base->space, work->coarse, coarse);
    return ok;
}

static bool add_interpolated(const struct pl_stepper *base, void *opaque, double a,
                             const double *coarse, double *fine, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = opaque;
    bool ok = true;
    pl_state_unpack(&base->space, coarse, work->coarse);
    if (self->plugin->interpolation != NULL) {
        ok = pl_context_interpolate(&work->context, &self->finer_grid, work->coarse, work->fine,
                                    error);
    } else {
        pl_linear_interpolation(&base->space.grid, &self->finer_grid, false, work->coarse,
                                work->fine);
    }
    pl_state_pack(self->finer_space, work->fine, work->state);
    self->finer_space->add(self->finer_space, a, work->state, fine);
    return ok;
}

static void destroy(struct pl_stepper *base)
{
    struct stepper *self = (struct stepper *)base;
    pl_stepper_destroy(self->step);
    free(self->start);
    free(self);
}

/* This level's initial value. A plugin that has its own transfers is asked for it. Otherwise, and
 * with initial_file, it is restricted from the level above. */
static bool find_start(struct stepper *self, const struct pl_coarsening_step *step,
                       const struct pl_discretization *coarse, struct pl_error *error)
{
    self->transfer.start = self->start = pl_states_create(self->finer_space, 1, error);
    if (self->start == NULL) {
        return false;
    }
    if (self->plugin->restriction != NULL && self->problem.initial_state.count == 0) {
        return pl_discretization_initial_state(coarse, &self->base.space, self->start, error);
    }
    const double *above = pl_system_coarse_start(&step->hierarchy->system, step->level - 1);
    void *work = NULL;
    if ((above == NULL && !pl_discretization_initial_state(step->request->fine, self->finer_space,
                                                           self->start, error)) ||
        !open_work(&self->base, &work, error)) {
        return false;
    }
    const bool ok =
        restrict_state(&self->base, work, above != NULL ? above : self->start, self->start, error);
    close_work(&self->base, work);
    return ok;
}

struct pl_stepper *pl_space_coarsening_stepper(const struct pl_stepper *finer,
                                               const struct pl_coarsening_step *step,
                                               const struct pl_scheme *scheme,
                                               struct pl_error *error)
{
    const struct pl_coarse_request *request = step->request;
    const size_t level = step->level;
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    *self = (struct stepper){.base.methods = &methods,
                             .problem = problem_on(request, level),
                             .plugin = pl_scheme_descriptor(scheme),
                             .finer_space = &finer->space,
                             .finer_grid = problem_on(request, level - 1).grid,
                             .level = level,
                             .stride = request->timeline->stride[level],
                             .factor = request->options->space_factors[level - 1],
                             .transfer = {restrict_state, add_interpolated, NULL}};
    struct pl_discretization *coarse = pl_discretization_create(scheme, &self->problem, error);
    if (coarse != NULL) {
        self->base.space = pl_kernels_space(
            finer->space.kernels, pl_discretization_space(coarse)->grid, finer->space.lanes);
        self->finer_grid.components = self->base.space.grid.components;
        self->step = pl_discretization_stepper(coarse, &self->base.space, level, self->stride,
                                               PL_ROLE_ERROR, error);
    }
    const bool ok =
        self->step != NULL && (self->factor == 1 || find_start(self, step, coarse, error));
    pl_discretization_destroy(coarse);
    if (!ok) {
        destroy(&self->base);
        return NULL;
    }
    /* It is no matrix on the fine grid, so it has no `circulant`. */
    self->base.traits = (struct pl_traits){.linearity = self->step->traits.linearity,
                                           .autonomous = self->step->traits.autonomous,
                                           .transfer = self->factor > 1 ? &self->transfer : NULL};
    return &self->base;
}
