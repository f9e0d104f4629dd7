/* An explicit Runge-Kutta step on the periodic grid, with any speed, source and length of step.
 *
 * All stages are taken on one tile while it is in the cache. Each stage is one call of a kernel,
 * which reads the tables of the speed and the source as it goes. A stage uses up some of the tile's
 * margin, so neighbours compute their overlap twice, with the same bits. */
#include "scheme/ways/way.h"

#include "base/memory.h"
#include "operator/kernels/tiling.h"
#include "problem/coefficient.h"
#include "scheme/tableau/right_side.h"
#include "scheme/tableau/shu_osher.h"

#include <stdlib.h>

struct stepper {
    struct pl_stepper base;
    struct pintlab_tableau tableau;
    struct pl_shu_osher form;
    struct pl_right_side side;
    struct pl_tiling tiling;
    struct pl_sampled_formula speeds[PL_MAX_DIMENSIONS], source;
    size_t stride;
};

/* A formula's samples, and those of each stage of the step at hand. All are NULL without it. */
struct sampled {
    struct pl_samples *samples;
    const struct pl_sample *at[PINTLAB_MAX_STAGES];
};

struct work {
    struct sampled speeds[PL_MAX_DIMENSIONS], source;
    double dt;
    double *spare;  /* a state */
    double *buffer; /* for pl_tiling_view */
    double *values; /* a tile for each update but the last */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    for (size_t axis = 0; axis < base->space.grid.dimensions; axis++) {
        pl_samples_destroy(work->speeds[axis].samples);
    }
    pl_samples_destroy(work->source.samples);
    free(work->spare);
    free(work->buffer);
    free(work->values);
    free(work);
}

static bool open_sampled(const struct stepper *self, const struct pl_sampled_formula *formula,
                         struct sampled *sampled, struct pl_error *error)
{
    if (formula->sampler == NULL) {
        return true;
    }
    sampled->samples = pl_samples_create(formula, self->tableau.stages, error);
    return sampled->samples != NULL;
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->spare = pl_states_create(&base->space, 1, error);
    work->buffer = pl_allocate(pl_tiling_buffer(&self->tiling), sizeof(double), error);
    work->values = pl_allocate(self->tiling.length, (self->form.count - 1) * sizeof(double), error);
    bool ok = work->spare != NULL && work->buffer != NULL && work->values != NULL &&
              open_sampled(self, &self->source, &work->source, error);
    for (size_t axis = 0; ok && axis < base->space.grid.dimensions; axis++) {
        ok = open_sampled(self, &self->speeds[axis], &work->speeds[axis], error);
    }
    if (!ok) {
        close_work(base, work);
        return false;
    }
    *opaque = work;
    return true;
}

static bool take_samples(struct sampled *sampled, const double *times, struct pl_error *error)
{
    return sampled->samples == NULL || pl_samples_take(sampled->samples, times, sampled->at, error);
}

static bool prepare(const struct stepper *self, struct work *work, size_t n, struct pl_error *error)
{
    double times[PINTLAB_MAX_STAGES];
    pl_stage_times(&self->tableau, self->side.problem, self->stride, n, times);
    work->dt = pl_problem_step(self->side.problem, self->stride, n);
    bool ok = true;
    for (size_t axis = 0; ok && axis < self->base.space.grid.dimensions; axis++) {
        ok = take_samples(&work->speeds[axis], times, error);
    }
    return ok && take_samples(&work->source, times, error);
}

/* The kernel's input, with room for its lists. */
struct sum {
    struct pl_stage stage;
    struct pl_multiple multiples[PL_MAX_UPDATES + PL_MAX_PRODUCTS];
    struct pl_stage_term terms[PL_MAX_DIMENSIONS * PL_TERMS_PER_AXIS];
};

/* NULL stands for ones. */
static void add_multiple(struct sum *sum, double factor, const double *values)
{
    if (values == NULL) {
        sum->stage.constant += factor;
    } else if (factor != 0) {
        sum->multiples[sum->stage.multiple_count++] = (struct pl_multiple){factor, values};
    }
}

static struct pl_scaled_table on_tile(struct pl_scaled_table product,
                                      const struct pl_tile_view *tile)
{
    product.table = product.table != NULL ? product.table + tile->first_point : NULL;
    return product;
}

/* Adds `factor` times the terms of advection, diffusion and the source at a stage's time. */
static void add_slope(const struct stepper *self, const struct work *work,
                      const struct pl_tile_view *tile, size_t stage, double factor, struct sum *sum)
{
    for (size_t axis = 0; axis < self->base.space.grid.dimensions; axis++) {
        const struct pl_sample *speed = work->speeds[axis].at[stage];
        const struct pl_scaled_table velocity =
            speed != NULL ? on_tile(speed->products[0], tile)
                          : (struct pl_scaled_table){.number = self->side.problem->speed};
        sum->stage.term_count +=
            pl_right_side_terms(&self->side, axis, self->tiling.strides[axis], velocity, factor,
                                sum->terms + sum->stage.term_count);
    }
    const struct pl_sample *source = work->source.at[stage];
    for (size_t i = 0; source != NULL && i < source->count; i++) {
        const struct pl_scaled_table product = on_tile(source->products[i], tile);
        add_multiple(sum, factor * product.number, product.table);
    }
}

static void step_tile(const struct stepper *self, const struct work *work,
                      const struct pl_tile_view *tile, double *to)
{
    const double *values[PL_MAX_UPDATES];
    values[0] = tile->values;
    size_t used = 0; /* the values at each end of the tile that the stencils have used up */
    for (size_t i = 0; i < self->form.count; i++) {
        const struct pl_update *update = &self->form.updates[i];
        const double factor = update->slope * work->dt;
        struct sum sum;
        sum.stage = (struct pl_stage){values[i], .multiples = sum.multiples, .terms = sum.terms};
        for (size_t j = 0; j < i; j++) {
            add_multiple(&sum, update->weights[j], values[j]);
        }
        add_multiple(&sum, update->weights[i] - factor * self->side.problem->reaction, values[i]);
        if (update->has_slope) {
            add_slope(self, work, tile, update->stage, factor, &sum);
            for (size_t axis = 0; axis < self->base.space.grid.dimensions; axis++) {
                used += self->side.reach * (size_t)self->tiling.strides[axis];
            }
        }
        double *out = to + tile->offset;
        if (i + 1 < self->form.count) {
            values[i + 1] = work->values + i * self->tiling.length;
            out = work->values + i * self->tiling.length + used;
        }
        self->base.space.kernels->stage(&sum.stage, used, tile->length - 2 * used, out);
    }
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = opaque;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        double *next = (count - i) % 2 == 1 ? to : work->spare;
        ok = prepare(self, work, first + i, error);
        for (size_t index = 0; ok && index < self->tiling.count; index++) {
            const struct pl_tile_view tile =
                pl_tiling_view(&self->tiling, index, from, work->buffer);
            step_tile(self, work, &tile, next);
        }
        from = next;
    }
    pl_state_clear_padding(&base->space, to);
    return ok;
}

static void destroy(struct pl_stepper *base)
{
    struct stepper *self = (struct stepper *)base;
    for (size_t axis = 0; axis < base->space.grid.dimensions; axis++) {
        pl_sampler_destroy(self->speeds[axis].sampler);
    }
    pl_sampler_destroy(self->source.sampler);
    pl_right_side_free(&self->side);
    pl_tiling_free(&self->tiling);
    free(self);
}

/* A velocity must be one table, since the stencil depends on its sign. */
static bool tabulate(struct stepper *self, const struct pl_step_request *step,
                     struct pl_error *error)
{
    const struct pl_problem *problem = step->problem;
    const size_t count = self->tiling.points;
    self->speeds[0] = (struct pl_sampled_formula){"speed", .most_products = 1,
                                                  .needs_peak = problem->conservative};
    self->source = (struct pl_sampled_formula){"source", .most_products = PL_MAX_PRODUCTS};
    double *positions = pl_tiling_positions(&self->tiling, error);
    const bool ok = positions != NULL &&
                    pl_sampled_formula_make(&self->speeds[0], problem->speed_formula, problem,
                                            positions, count, error) &&
                    pl_sampled_formula_make(&self->source, step->is_forced ? problem->source : NULL,
                                            problem, positions, count, error);
    free(positions);
    return ok;
}

/* A linear step that is the same at every time is faster when it is multiplied out. */
static bool applies(const struct pl_step_request *step)
{
    return step->method != NULL && pl_tableau_is_explicit(&step->method->tableau) &&
           step->problem->boundary == PL_BOUNDARY_PERIODIC &&
           (step->is_forced || !pl_problem_is_autonomous(step->problem));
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
    const struct pl_traits traits = {.linearity = step->is_forced ? PL_AFFINE : PL_LINEAR,
                                     .autonomous = pl_problem_is_autonomous(step->problem),
                                     .linear_part = step->linear};
    self->base = (struct pl_stepper){&methods, *step->space, traits};
    self->tableau = step->method->tableau;
    self->stride = step->stride;
    pl_shu_osher_make(&self->tableau, &self->form);
    if (!pl_right_side_make(step->method, step->problem, &self->side, error) ||
        !pl_tiling_make(step->space, self->tableau.stages * self->side.reach, &self->tiling,
                        error) ||
        !tabulate(self, step, error)) {
        pl_stepper_destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

const struct pl_way pl_way_tiles = {applies, make};
