/* Uneven steps of a plugin that gives Phi_E and Phi_I. Each length of step has an operator of its
 * own, so unlike other steppers this one allocates as it goes. */
#include "scheme/ways/way.h"

#include "base/memory.h"
#include "operator/circulant/circulant.h"
#include "scheme/differences.h"
#include "scheme/direct.h"
#include "scheme/inflow/inflow.h"

#include <stdlib.h>

struct stepper {
    struct pl_stepper base;
    const struct pintlab_plugin *plugin;
    const struct pl_problem *problem;
    size_t stride;
};

struct work {
    struct pl_stepper *step; /* for steps of length dt; or NULL */
    void *step_work;
    double dt;
    _Alignas(PL_ALIGNMENT) double spare[]; /* a state */
};

static bool open_work(const struct pl_stepper *base, void **work, struct pl_error *error)
{
    *work = pl_allocate(1, sizeof(struct work) + base->space.length * sizeof(double), error);
    return *work != NULL;
}

static void drop_step(struct work *work)
{
    if (work->step != NULL) {
        pl_stepper_close(work->step, work->step_work);
        pl_stepper_destroy(work->step);
        work->step = NULL;
    }
}

static void close_work(const struct pl_stepper *base, void *work)
{
    (void)base;
    drop_step(work);
    free(work);
}

static bool prepare(const struct stepper *self, struct work *work, double dt,
                    struct pl_error *error)
{
    drop_step(work);
    struct pl_operator phi;
    if (!pl_direct_operator_for(self->plugin, self->problem, dt, &phi, error)) {
        return false;
    }
    const struct pl_space *space = &self->base.space;
    const size_t nodes = pl_extrapolation_nodes(self->plugin->order);
    struct pl_stepper *step =
        self->base.traits.has_ends
            ? pl_stepper_with_circulant(
                  pl_bounded_stepper(&phi, self->problem, nodes, space, error), &phi, error)
            : pl_circulant_stepper(&phi, space, error);
    pl_operator_free(&phi);
    if (self->base.traits.linearity == PL_AFFINE) {
        step = pl_inflow_stepper(step, self->stride, error);
    }
    if (step == NULL || !pl_stepper_open(step, &work->step_work, error)) {
        pl_stepper_destroy(step);
        return false;
    }
    work->step = step;
    work->dt = dt;
    return true;
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = opaque;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const double dt = pl_problem_step(self->problem, self->stride, first + i);
        double *next = (count - i) % 2 == 1 ? to : work->spare;
        ok = ((work->step != NULL && work->dt == dt) || prepare(self, work, dt, error)) &&
             work->step->methods->advance(work->step, work->step_work, first + i, 1, from, next,
                                          error);
        from = next;
    }
    return ok;
}

static bool applies(const struct pl_step_request *step)
{
    return pl_descriptor_form(step->plugin) == PL_FORM_PHI && step->problem->times != NULL;
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance};
    struct stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        pl_stepper_destroy(step->linear);
        return NULL;
    }
    const struct pl_traits traits = {.linearity = step->is_forced ? PL_AFFINE : PL_LINEAR,
                                     .has_ends = step->problem->boundary == PL_BOUNDARY_INFLOW,
                                     .linear_part = step->linear};
    *self = (struct stepper){
        {&methods, *step->space, traits}, step->plugin, step->problem, step->stride};
    return &self->base;
}

const struct pl_way pl_way_uneven = {applies, make};
