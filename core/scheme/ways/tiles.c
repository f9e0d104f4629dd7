/* An explicit Runge-Kutta step on the periodic grid, with any speed, source and length of step.
 *
 * All stages are taken on one tile while it is in the cache. Each stage is one call of a kernel,
 * which reads the tables of the speed and the source as it goes. A stage uses up some of the tile's
 * margin, so neighbours compute their overlap twice, with the same bits. A 2-D grid that does not
 * fit in the cache takes several steps on each tile. */
#include "scheme/ways/way.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "operator/kernels/tiling.h"
#include "problem/coefficient.h"
#include "scheme/tableau/right_side.h"
#include "scheme/tableau/shu_osher.h"

#include <stdlib.h>

enum {
    MOST_DEPTH = 4,
    DEEP_MARGIN = 16,       /* the widest margin that is worth it for several steps */
    CACHED_POINTS = 1 << 18 /* a grid up to this size stays in the cache from step to step */
};

struct stepper {
    struct pl_stepper base;
    struct pintlab_tableau tableau;
    struct pl_shu_osher form;
    struct pl_right_side side;
    struct pl_tiling tiling;
    struct pl_sampled_formula speeds[PL_MAX_DIMENSIONS], source;
    size_t stride;
    size_t depth; /* the most steps on a tile at one visit */
};

/* A formula's samples, and those of each stage of the step at hand. All are NULL without it. */
struct sampled {
    struct pl_samples *samples;
    const struct pl_sample *at[PINTLAB_MAX_STAGES];
};

/* What a step needs to know of its time. */
struct moment {
    struct sampled speeds[PL_MAX_DIMENSIONS], source;
    double dt;
};

struct work {
    struct moment moments[MOST_DEPTH]; /* of the steps of a visit */
    double *spare;                     /* a state */
    double *buffer;                    /* for pl_tiling_view */
    double *values;                    /* a tile for each update */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    for (size_t i = 0; i < MOST_DEPTH; i++) {
        for (size_t axis = 0; axis < base->space.grid.dimensions; axis++) {
            pl_samples_destroy(work->moments[i].speeds[axis].samples);
        }
        pl_samples_destroy(work->moments[i].source.samples);
    }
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
    work->values = pl_allocate(self->tiling.length, self->form.count * sizeof(double), error);
    bool ok = work->spare != NULL && work->buffer != NULL && work->values != NULL;
    for (size_t i = 0; ok && i < self->depth; i++) {
        struct moment *moment = &work->moments[i];
        ok = open_sampled(self, &self->source, &moment->source, error);
        for (size_t axis = 0; ok && axis < base->space.grid.dimensions; axis++) {
            ok = open_sampled(self, &self->speeds[axis], &moment->speeds[axis], error);
        }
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

static bool prepare(const struct stepper *self, struct moment *moment, size_t n,
                    struct pl_error *error)
{
    double times[PINTLAB_MAX_STAGES];
    pl_stage_times(&self->tableau, self->side.problem, self->stride, n, times);
    moment->dt = pl_problem_step(self->side.problem, self->stride, n);
    bool ok = true;
    for (size_t axis = 0; ok && axis < self->base.space.grid.dimensions; axis++) {
        ok = take_samples(&moment->speeds[axis], times, error);
    }
    return ok && take_samples(&moment->source, times, error);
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
static void add_slope(const struct stepper *self, const struct moment *moment,
                      const struct pl_tile_view *tile, size_t stage, double factor, struct sum *sum)
{
    const size_t axes = self->base.space.grid.dimensions;
    struct pl_stage_term terms[PL_MAX_DIMENSIONS][PL_TERMS_PER_AXIS];
    size_t counts[PL_MAX_DIMENSIONS];
    for (size_t axis = 0; axis < axes; axis++) {
        const struct pl_sample *speed = moment->speeds[axis].at[stage];
        const struct pl_scaled_table velocity =
            speed != NULL
                ? on_tile(speed->products[0], tile)
                : (struct pl_scaled_table){.number = pl_problem_speed(self->side.problem, axis)};
        counts[axis] = pl_right_side_terms(&self->side, axis, self->tiling.strides[axis], velocity,
                                           factor, terms[axis]);
    }
    /* The axes take turns, since the kernel is fastest where like terms follow each other. */
    for (size_t i = 0; i < PL_TERMS_PER_AXIS; i++) {
        for (size_t axis = 0; axis < axes; axis++) {
            if (i < counts[axis]) {
                sum->terms[sum->stage.term_count++] = terms[axis][i];
            }
        }
    }
    const struct pl_sample *source = moment->source.at[stage];
    for (size_t i = 0; source != NULL && i < source->count; i++) {
        const struct pl_scaled_table product = on_tile(source->products[i], tile);
        add_multiple(sum, factor * product.number, product.table);
    }
}

/* The sum that update i makes of the values 0 ... i. */
static void list_update(const struct stepper *self, const struct moment *moment,
                        const struct pl_tile_view *tile, const double *const *values, size_t i,
                        struct sum *sum)
{
    const struct pl_update *update = &self->form.updates[i];
    const double factor = update->slope * moment->dt;
    sum->stage = (struct pl_stage){values[i], .multiples = sum->multiples, .terms = sum->terms};
    for (size_t j = 0; j < i; j++) {
        add_multiple(sum, update->weights[j], values[j]);
    }
    add_multiple(sum, update->weights[i] - factor * self->side.problem->reaction, values[i]);
    if (update->has_slope) {
        add_slope(self, moment, tile, update->stage, factor, sum);
    }
}

/* The margin that these steps use up. */
static size_t margin_of(const struct stepper *self, size_t steps)
{
    return steps * self->tableau.stages * self->side.reach;
}

/* Takes the steps of the first `steps` moments on one tile. */
static void visit(const struct stepper *self, const struct work *work, size_t index, size_t steps,
                  const double *from, double *to)
{
    const struct pl_tiling *tiling = &self->tiling;
    const struct pl_tile_view tile =
        pl_tiling_view(tiling, index, margin_of(self, steps), from, work->buffer);
    const double *values[PL_MAX_UPDATES + 1];
    values[0] = tile.values;
    size_t used = 0; /* the values at each end of the tile that the stencils have used up */
    for (size_t step = 0; step < steps; step++) {
        for (size_t i = 0; i < self->form.count; i++) {
            const bool ends_step = i + 1 == self->form.count;
            struct sum sum;
            list_update(self, &work->moments[step], &tile, values, i, &sum);
            if (ends_step && step + 1 == steps) {
                pl_tiling_store(tiling, &tile, &sum.stage, to);
                return;
            }
            /* A step must not end in the array that it starts from. */
            double *out =
                ends_step && step % 2 == 1 ? work->buffer : work->values + i * tiling->length;
            used += self->form.updates[i].has_slope ? self->side.reach * tiling->row_length : 0;
            self->base.space.kernels->stage(&sum.stage, used, tile.length - 2 * used, out + used);
            values[ends_step ? 0 : i + 1] = out;
        }
    }
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *self = (const struct stepper *)base;
    struct work *work = opaque;
    bool ok = true;
    for (size_t done = 0; ok && done < count; done += self->depth) {
        const size_t steps = pl_least(self->depth, count - done);
        const size_t later_visits = (count - done - 1) / self->depth;
        double *next = later_visits % 2 == 0 ? to : work->spare;
        for (size_t i = 0; ok && i < steps; i++) {
            ok = prepare(self, &work->moments[i], first + done + i, error);
        }
        for (size_t index = 0; ok && index < self->tiling.count; index++) {
            visit(self, work, index, steps, from, next);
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
    self->source = (struct pl_sampled_formula){"source", .most_products = PL_MAX_PRODUCTS};
    double *positions = pl_tiling_positions(&self->tiling, error);
    bool ok = positions != NULL;
    for (size_t axis = 0; ok && axis < problem->grid.dimensions; axis++) {
        self->speeds[axis] = (struct pl_sampled_formula){pl_speed_key(axis), .most_products = 1,
                                                         .needs_peak = problem->conservative};
        ok = pl_sampled_formula_make(&self->speeds[axis], pl_problem_speed_formula(problem, axis),
                                     problem, positions, count, error);
    }
    ok = ok && pl_sampled_formula_make(&self->source, step->is_forced ? problem->source : NULL,
                                       problem, positions, count, error);
    free(positions);
    return ok;
}

/* Whether a formula is no more than `most` products, whose tables hold at every time. */
static bool keeps_tables(const char *text, const struct pl_problem *problem, size_t most)
{
    const size_t count = text != NULL ? pl_product_count(text, problem) : 1;
    return count >= 1 && count <= most;
}

/* Several steps at a visit save passes over memory, unless each time has tables of its own. */
static size_t choose_depth(const struct stepper *self, const struct pl_step_request *step)
{
    const struct pl_problem *problem = step->problem;
    bool gains = problem->grid.dimensions > 1 && step->space->size > CACHED_POINTS &&
                 keeps_tables(step->is_forced ? problem->source : NULL, problem, PL_MAX_PRODUCTS);
    for (size_t axis = 0; gains && axis < problem->grid.dimensions; axis++) {
        gains = keeps_tables(pl_problem_speed_formula(problem, axis), problem, 1);
    }
    size_t depth = 1;
    while (gains && depth < MOST_DEPTH && margin_of(self, depth + 1) <= DEEP_MARGIN) {
        depth++;
    }
    return depth;
}

static bool can_take(const struct pl_step_request *step)
{
    return step->method != NULL && pl_tableau_is_explicit(&step->method->tableau) &&
           step->problem->boundary == PL_BOUNDARY_PERIODIC;
}

/* A step that is multiplied out has far more entries in 2-D than its stages have together. */
static bool applies_in_plane(const struct pl_step_request *step)
{
    return can_take(step) && step->problem->grid.dimensions > 1;
}

/* In 1-D, a linear step that is the same at every time is faster when it is multiplied out. */
static bool applies(const struct pl_step_request *step)
{
    return can_take(step) && (step->is_forced || !pl_problem_is_autonomous(step->problem));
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
    self->base = (struct pl_stepper){&methods, *step->space, pl_step_traits(step)};
    self->tableau = step->method->tableau;
    self->stride = step->stride;
    pl_shu_osher_make(&self->tableau, &self->form);
    const bool has_side = pl_right_side_make(step->method, step->problem, &self->side, error);
    self->depth = choose_depth(self, step);
    if (!has_side ||
        !pl_tiling_make(step->space, margin_of(self, self->depth), &self->tiling, error) ||
        !tabulate(self, step, error)) {
        pl_stepper_destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

const struct pl_way pl_way_tiles = {applies, make};
const struct pl_way pl_way_plane_tiles = {applies_in_plane, make};
