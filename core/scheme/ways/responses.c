/* A Runge-Kutta step with a source, whose linear part is the same at every time. It is the linear
 * part's own fast step, plus the step from zero.
 *
 * That second step is linear in the source. Where the source is a sum of tables times numbers, the
 * response to each table at each stage is found once, and a step only adds up their multiples. */
#include "scheme/ways/way.h"

#include "base/memory.h"
#include "operator/kernels/tiling.h"
#include "problem/samples.h"
#include "problem/speed.h"
#include "scheme/tableau/semidiscrete.h"
#include "scheme/tableau/shu_osher.h"
#include "scheme/tableau/stages.h"

#include <stdlib.h>

enum { MOST = PINTLAB_MAX_STAGES };

struct stepper {
    struct pl_stepper base;
    struct pintlab_tableau tableau;
    struct pl_semidiscrete equation;
    struct pl_sampled_formula source; /* at the places of a state */
    size_t stride;
};

struct work {
    void *linear;
    struct pl_samples *samples;
    struct pl_stages *stages;
    double *matrix;
    bool is_factored;
    /* States, all in one allocation. */
    double *spare;
    double *forcings;  /* one for each stage */
    double *rest;      /* the step from zero for the stages whose source is no sum of products */
    double *responses; /* to each product, for each stage in turn */
    bool has_rest, has_responses[MOST];
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    pl_stepper_close(base->traits.linear_part, work->linear);
    pl_samples_destroy(work->samples);
    pl_stages_destroy(work->stages);
    free(work->matrix);
    free(work->spare);
    free(work);
}

static bool fill_matrix(const struct pl_semidiscrete *equation, double *matrix,
                        struct pl_error *error)
{
    const struct pl_problem *problem = equation->problem;
    struct pl_coefficient *speed = pl_speed_create(problem, &problem->grid, error);
    double *scratch = pl_allocate(pl_semidiscrete_scratch(equation), sizeof *scratch, error);
    const bool ok = speed != NULL && scratch != NULL &&
                    pl_semidiscrete_fill(equation, speed, pl_problem_time(problem, 1, 0), matrix,
                                         scratch, error);
    pl_coefficient_destroy(speed);
    free(scratch);
    return ok;
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    const size_t stages = self->tableau.stages;
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL || !pl_stepper_open(base->traits.linear_part, &work->linear, error)) {
        free(work);
        return false;
    }
    work->samples = pl_samples_create(&self->source, stages, error);
    work->stages = pl_stages_create(&self->tableau, &self->equation.pattern, error);
    work->matrix = pl_semidiscrete_matrix_create(&self->equation, error);
    work->spare =
        pl_states_create(&base->space, 2 + stages * (1 + self->source.most_products), error);
    if (work->samples == NULL || work->stages == NULL || work->matrix == NULL ||
        work->spare == NULL || !fill_matrix(&self->equation, work->matrix, error)) {
        close_work(base, work);
        return false;
    }
    work->rest = work->spare + base->space.length;
    work->forcings = work->rest + base->space.length;
    work->responses = work->forcings + stages * base->space.length;
    *opaque = work;
    return true;
}

/* A table as the forcing of a stage. NULL stands for ones. */
static double *forcing_of(const struct pl_space *space, struct work *work, size_t stage,
                          const double *table)
{
    double *forcing = work->forcings + stage * space->length;
    for (size_t j = 0; j < space->rows * space->lanes; j++) {
        forcing[j] = table != NULL ? table[j] : 1;
    }
    pl_state_clear_padding(space, forcing);
    return forcing;
}

static void step_from_zero(const struct pl_space *space, struct work *work,
                           const struct pl_step_terms *terms, double *result)
{
    pl_state_clear(space, result);
    pl_stages_step(work->stages, terms, result, result);
}

/* Lists the multiples of states whose sum is the step from zero, and returns their count. */
static size_t list_responses(const struct stepper *self, struct work *work,
                             const struct pl_step_terms *unforced,
                             const struct pl_sample *const *samples, struct pl_multiple *multiples)
{
    const struct pl_space *space = &self->base.space;
    const bool keeps_rest = work->has_rest && self->source.is_steady;
    struct pl_step_terms rest = *unforced;
    bool needs_rest = false;
    size_t count = 0;
    for (size_t i = 0; i < self->tableau.stages; i++) {
        const struct pl_scaled_table *products = samples[i]->products;
        if (samples[i]->is_added_up) {
            rest.forcings[i] = keeps_rest ? NULL : forcing_of(space, work, i, products->table);
            needs_rest = true;
            continue;
        }
        for (size_t k = 0; k < samples[i]->count; k++) {
            double *response = work->responses + (i * samples[i]->count + k) * space->length;
            if (!work->has_responses[i]) {
                struct pl_step_terms one = *unforced;
                one.forcings[i] = forcing_of(space, work, i, products[k].table);
                step_from_zero(space, work, &one, response);
            }
            multiples[count++] = (struct pl_multiple){products[k].number, response};
        }
        work->has_responses[i] = true;
    }
    if (needs_rest) {
        if (!keeps_rest) {
            step_from_zero(space, work, &rest, work->rest);
        }
        work->has_rest = true;
        multiples[count++] = (struct pl_multiple){1, work->rest};
    }
    return count;
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    const struct pl_stepper *linear = base->traits.linear_part;
    const struct pl_problem *problem = self->equation.problem;
    struct work *work = opaque;
    struct pl_step_terms terms = {.dt = pl_problem_step(problem, self->stride, 0)};
    for (size_t i = 0; i < self->tableau.stages; i++) {
        terms.matrices[i] = work->matrix;
    }
    work->is_factored = work->is_factored || pl_stages_factor(work->stages, &terms);
    if (!work->is_factored) {
        return pl_stages_refuse(pl_problem_time(problem, self->stride, first), terms.dt, error);
    }
    for (size_t i = 0; i < count; i++) {
        double *next = (count - i) % 2 == 1 ? to : work->spare;
        double times[MOST];
        const struct pl_sample *samples[MOST];
        struct pl_multiple multiples[MOST * PL_MAX_PRODUCTS];
        pl_stage_times(&self->tableau, problem, self->stride, first + i, times);
        if (!pl_samples_take(work->samples, times, samples, error) ||
            !linear->methods->advance(linear, work->linear, first + i, 1, from, next, error)) {
            return false;
        }
        const size_t listed = list_responses(self, work, &terms, samples, multiples);
        base->space.kernels->combine(next, multiples, listed, next, base->space.rows);
        from = next;
    }
    pl_state_clear_padding(&base->space, to);
    return true;
}

static void destroy(struct pl_stepper *base)
{
    struct stepper *self = (struct stepper *)base;
    pl_semidiscrete_free(&self->equation);
    pl_sampler_destroy(self->source.sampler);
    free(self);
}

/* Any other source needs all the stages at each step. They are still worth taking from zero for an
 * implicit circulant step: if it is stiff, they would round the state far more than it does. */
static bool applies(const struct pl_step_request *step)
{
    const struct pl_problem *problem = step->problem;
    return step->method != NULL && step->is_forced && problem->boundary == PL_BOUNDARY_PERIODIC &&
           pl_problem_is_autonomous(problem) &&
           (pl_formula_is_steady(problem->source) ||
            pl_product_count(problem->source, problem) > 0 ||
            (step->phi != NULL && !pl_tableau_is_explicit(&step->method->tableau)));
}

/* Tiles without margins have the points of a state, in its order. */
static bool tabulate(struct stepper *self, const struct pl_problem *problem, struct pl_error *error)
{
    const char *text = problem->source;
    self->source = (struct pl_sampled_formula){
        "source",
        .most_products = pl_formula_is_steady(text) ? 0 : pl_product_count(text, problem)};
    struct pl_tiling tiling;
    double *positions = pl_tiling_make(&self->base.space, 0, &tiling, error)
                            ? pl_tiling_positions(&tiling, error)
                            : NULL;
    const bool ok = positions != NULL && pl_sampled_formula_make(&self->source, text, problem,
                                                                 positions, tiling.points, error);
    free(positions);
    pl_tiling_free(&tiling);
    return ok;
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        pl_stepper_destroy(step->linear);
        return NULL;
    }
    self->base = (struct pl_stepper){
        &methods, *step->space, {PL_AFFINE, .autonomous = true, .linear_part = step->linear}};
    self->tableau = step->method->tableau;
    self->stride = step->stride;
    if (!pl_semidiscrete_make(step->method, step->problem, step->space, &self->equation, error) ||
        !tabulate(self, step->problem, error)) {
        pl_stepper_destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

const struct pl_way pl_way_responses = {applies, make};
