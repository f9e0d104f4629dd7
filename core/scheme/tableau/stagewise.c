#include "scheme/tableau/stagewise.h"

#include "base/memory.h"
#include "operator/varying/polynomial.h"
#include "problem/data.h"
#include "problem/samples.h"
#include "problem/speed.h"
#include "scheme/tableau/stages.h"
#include "scheme/tableau/upstream.h"

#include <math.h>
#include <stdlib.h>

enum { MOST = PINTLAB_MAX_STAGES };

struct stepper {
    struct pl_stepper base;
    struct pintlab_tableau tableau;
    struct pl_semidiscrete equation;
    size_t stride;
};

/* What a formula gives at the stages' times. A step often begins at a time that the last one had.
 */
struct samples {
    struct pl_coefficient *coefficient;
    bool steady;
    size_t count;
    double times[MOST]; /* NaN where the block holds nothing */
    double *blocks[MOST];
};

struct work {
    struct samples speed, source; /* matrices of semidiscrete.h, and states */
    struct pl_expression *inflow; /* NULL unless the inflow counts */
    struct pl_stages *stages;
    double *scratch;
    double *ghosts, *forcings; /* with inflow, those of each stage */
    bool is_prepared;          /* for the step from the point n */
    size_t n;
    struct pl_step_terms terms;
    double held; /* the value at the point j = 0 after the step, if the flow enters there */
};

static void close_samples(struct samples *samples)
{
    pl_coefficient_destroy(samples->coefficient);
    for (size_t i = 0; i < samples->count; i++) {
        free(samples->blocks[i]);
    }
}

static void close_work(const struct pl_stepper *base, void *opaque)
{
    (void)base;
    struct work *work = opaque;
    close_samples(&work->speed);
    close_samples(&work->source);
    pl_expression_destroy(work->inflow);
    pl_stages_destroy(work->stages);
    free(work->scratch);
    free(work->ghosts);
    free(work->forcings);
    free(work);
}

static bool open_samples(const struct stepper *self, bool of_speed, struct samples *samples,
                         struct pl_error *error)
{
    const struct pl_problem *problem = self->equation.problem;
    samples->coefficient =
        of_speed ? pl_speed_create(problem, &problem->grid, error)
                 : pl_coefficient_create("source", problem->source, &problem->grid, error);
    samples->steady = pl_formula_is_steady(of_speed ? problem->speed_formula : problem->source);
    samples->count = samples->steady ? 1 : self->tableau.stages;
    bool ok = samples->coefficient != NULL;
    for (size_t i = 0; ok && i < samples->count; i++) {
        samples->times[i] = NAN;
        samples->blocks[i] = of_speed ? pl_semidiscrete_matrix_create(&self->equation, error)
                                      : pl_states_create(&self->base.space, 1, error);
        ok = samples->blocks[i] != NULL;
    }
    return ok;
}

static bool open_inflow(const struct stepper *self, struct work *work, struct pl_error *error)
{
    work->inflow = pl_inflow_create(self->equation.problem, error);
    work->ghosts = pl_allocate(self->tableau.stages * self->equation.ghosts, sizeof(double), error);
    work->forcings = pl_states_create(&self->base.space, self->tableau.stages, error);
    return work->inflow != NULL && work->ghosts != NULL && work->forcings != NULL;
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    const bool affine = base->traits.linearity == PL_AFFINE;
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->stages = pl_stages_create(&self->tableau, &self->equation.pattern, error);
    work->scratch = pl_allocate(pl_semidiscrete_scratch(&self->equation), sizeof(double), error);
    if (work->stages == NULL || work->scratch == NULL ||
        !open_samples(self, true, &work->speed, error) ||
        (affine && self->equation.problem->source != NULL &&
         !open_samples(self, false, &work->source, error)) ||
        (affine && self->equation.direction != 0 && !open_inflow(self, work, error))) {
        close_work(base, work);
        return false;
    }
    *opaque = work;
    return true;
}

static bool fill_block(const struct stepper *self, struct work *work, struct samples *samples,
                       double t, double *block, struct pl_error *error)
{
    if (samples == &work->speed) {
        return pl_semidiscrete_fill(&self->equation, samples->coefficient, t, block, work->scratch,
                                    error);
    }
    const bool ok = pl_coefficient_sample(samples->coefficient, t, work->scratch, error);
    pl_state_pack(&self->base.space, work->scratch, block);
    return ok;
}

/* Gives each stage its block. */
static bool sample(const struct stepper *self, struct work *work, struct samples *samples,
                   const double *times, double **blocks, struct pl_error *error)
{
    const size_t stages = self->tableau.stages;
    for (size_t i = 0; samples->coefficient != NULL && i < stages; i++) {
        const double t = samples->steady ? pl_problem_time(self->equation.problem, 1, 0) : times[i];
        const size_t k = pl_time_slot(samples->times, samples->count, t, times, stages);
        if (samples->times[k] != t) {
            samples->times[k] = NAN;
            if (!fill_block(self, work, samples, t, samples->blocks[k], error)) {
                return false;
            }
            samples->times[k] = t;
        }
        blocks[i] = samples->blocks[k];
    }
    return true;
}

/* Adds the ghosts' terms to the forcings. */
static bool let_in(const struct stepper *self, struct work *work, size_t n, const double *times,
                   struct pl_error *error)
{
    const struct pl_semidiscrete *equation = &self->equation;
    const struct pl_space *space = &self->base.space;
    const struct pl_upstream upstream = {equation, &self->tableau, work->speed.coefficient,
                                         work->source.coefficient, work->inflow};
    if (!pl_inflow_value(work->inflow, pl_problem_time(equation->problem, self->stride, n + 1),
                         &work->held, error) ||
        !pl_upstream_ghosts(&upstream, pl_problem_time(equation->problem, self->stride, n),
                            work->terms.dt, times, work->ghosts, error)) {
        return false;
    }
    for (size_t i = 0; i < self->tableau.stages; i++) {
        double *forcing = work->forcings + i * space->length;
        if (work->source.coefficient != NULL) {
            pl_state_copy(space, work->terms.forcings[i], forcing);
        } else {
            pl_state_clear(space, forcing);
        }
        pl_semidiscrete_add_ghosts(equation, work->terms.matrices[i],
                                   work->ghosts + i * equation->ghosts, forcing);
        work->terms.forcings[i] = forcing;
    }
    return true;
}

static bool prepare(const struct stepper *self, struct work *work, size_t n, struct pl_error *error)
{
    const struct pl_problem *problem = self->equation.problem;
    const double t = pl_problem_time(problem, self->stride, n);
    const double dt = pl_problem_step(problem, self->stride, n);
    double times[MOST];
    pl_stage_times(&self->tableau, problem, self->stride, n, times);
    const bool is_factored = work->is_prepared && work->speed.steady && work->terms.dt == dt;
    work->is_prepared = false;
    work->n = n;
    work->terms.dt = dt;
    if (!sample(self, work, &work->speed, times, work->terms.matrices, error) ||
        !sample(self, work, &work->source, times, work->terms.forcings, error) ||
        (work->inflow != NULL && !let_in(self, work, n, times, error))) {
        return false;
    }
    work->is_prepared = is_factored || pl_stages_factor(work->stages, &work->terms);
    return work->is_prepared || pl_stages_refuse(t, dt, error);
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = opaque;
    for (size_t n = first; n < first + count; n++) {
        if (!(work->is_prepared && work->n == n) && !prepare(self, work, n, error)) {
            return false;
        }
        pl_stages_step(work->stages, &work->terms, n == first ? from : to, to);
        if (self->equation.direction > 0) {
            to[0] = work->held;
        }
    }
    pl_state_clear_padding(&base->space, to);
    return true;
}

static void destroy(struct pl_stepper *base)
{
    pl_semidiscrete_free(&((struct stepper *)base)->equation);
    free(base);
}

static struct stepper *create(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                              const struct pl_space *space, size_t stride, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    self->base =
        (struct pl_stepper){.methods = &methods,
                            .space = *space,
                            .traits = {.linearity = PL_LINEAR,
                                       .autonomous = pl_problem_is_autonomous(problem),
                                       .has_ends = problem->boundary == PL_BOUNDARY_INFLOW}};
    self->tableau = method->tableau;
    self->stride = stride;
    if (!pl_semidiscrete_make(method, problem, space, &self->equation, error)) {
        destroy(&self->base);
        return NULL;
    }
    return self;
}

/* For a steady L, an explicit step is the polynomial P(dt L), which is multiplied out once. */
static struct pl_stepper *multiply_out(const struct stepper *self, const struct pl_rational *r,
                                       struct pl_error *error)
{
    void *opaque = NULL;
    if (!open_work(&self->base, &opaque, error)) {
        return NULL;
    }
    struct work *work = opaque;
    struct pl_stepper *stepper =
        prepare(self, work, 0, error)
            ? pl_polynomial_stepper(&self->equation.pattern, work->terms.matrices[0],
                                    work->terms.dt, r->p, r->p_count, error)
            : NULL;
    close_work(&self->base, work);
    return stepper;
}

struct pl_stepper *pl_stagewise_linear(const struct pl_runge_kutta *method,
                                       const struct pl_problem *problem,
                                       const struct pl_space *space, size_t stride,
                                       struct pl_error *error)
{
    struct stepper *self = create(method, problem, space, stride, error);
    if (self == NULL) {
        return NULL;
    }
    if (!self->base.traits.autonomous || self->base.traits.has_ends || method->r.q_count > 1) {
        return &self->base;
    }
    struct pl_stepper *stepper = multiply_out(self, &method->r, error);
    destroy(&self->base);
    return stepper;
}

struct pl_stepper *pl_stagewise_affine(const struct pl_runge_kutta *method,
                                       const struct pl_problem *problem, struct pl_stepper *linear,
                                       size_t stride, struct pl_error *error)
{
    struct stepper *self =
        linear != NULL ? create(method, problem, &linear->space, stride, error) : NULL;
    if (self == NULL) {
        pl_stepper_destroy(linear);
        return NULL;
    }
    self->base.traits.linearity = PL_AFFINE;
    self->base.traits.linear_part = linear;
    return &self->base;
}
