#include "problem/samples.h"

#include "base/memory.h"
#include "formula/regroup.h"
#include "plugin/initial.h"
#include "problem/coefficient.h"
#include "stepper/space.h"

#include <math.h>
#include <stdlib.h>

struct pl_samples {
    const struct pl_sampled_formula *formula;
    size_t stages, slots;
    double times[PINTLAB_MAX_STAGES]; /* of each slot; NaN if it is empty */
    struct pl_sample samples[PINTLAB_MAX_STAGES];
    double *tables; /* one for each slot, for a sample that is no short sum of products */
    double *scratch;
};

/* The variables, for each number of dimensions. */
static const char *const names[PL_MAX_DIMENSIONS][PL_MAX_DIMENSIONS + 1] = {{"x", "t"},
                                                                            {"x", "y", "t"}};

size_t pl_product_count(const char *text, const struct pl_problem *problem)
{
    const size_t axes = problem->grid.dimensions;
    struct pl_regrouped formula = {0};
    struct pl_error ignored;
    const bool ok = pl_regroup(text, names[axes - 1], axes + 1, true, &formula, &ignored);
    free(formula.tree.nodes);
    return ok ? formula.product_count : 0;
}

bool pl_sampled_formula_make(struct pl_sampled_formula *formula, const char *text,
                             const struct pl_problem *problem, const double *positions,
                             size_t count, struct pl_error *error)
{
    if (text == NULL) {
        return true;
    }
    struct pl_points points = {.axes = problem->grid.dimensions, .count = count};
    for (size_t axis = 0; axis < points.axes; axis++) {
        points.coordinates[axis] = positions + axis * count;
    }
    formula->is_steady = pl_formula_is_steady(text);
    formula->start_time = pl_problem_time(problem, 1, 0);
    formula->sampler = pl_sampler_create(text, names[points.axes - 1], &points, error);
    if (formula->sampler == NULL) {
        error->key = formula->key;
    }
    return formula->sampler != NULL;
}

struct pl_samples *pl_samples_create(const struct pl_sampled_formula *formula, size_t stages,
                                     struct pl_error *error)
{
    struct pl_samples *samples = pl_allocate(1, sizeof *samples, error);
    if (samples == NULL) {
        return NULL;
    }
    samples->formula = formula;
    samples->stages = stages;
    samples->slots = formula->is_steady ? 1 : stages;
    for (size_t slot = 0; slot < samples->slots; slot++) {
        samples->times[slot] = NAN;
    }
    samples->tables =
        pl_allocate_unset(pl_aligned_count(pl_sampler_points(formula->sampler)->count),
                          samples->slots * sizeof(double), error);
    samples->scratch = pl_allocate(pl_sampler_scratch(formula->sampler), sizeof(double), error);
    if (samples->tables == NULL || samples->scratch == NULL) {
        pl_samples_destroy(samples);
        return NULL;
    }
    return samples;
}

void pl_samples_destroy(struct pl_samples *samples)
{
    if (samples != NULL) {
        free(samples->tables);
        free(samples->scratch);
        free(samples);
    }
}

/* Names a point of least x with a value that is not finite, whatever the layout of the points. */
static bool refuse(const char *key, const struct pl_points *points, const double *values, double t,
                   struct pl_error *error)
{
    double x[PL_MAX_AXES] = {INFINITY};
    for (size_t j = 0; j < points->count; j++) {
        if (!isfinite(values[j]) && points->coordinates[0][j] < x[0]) {
            for (size_t axis = 0; axis < points->axes; axis++) {
                x[axis] = points->coordinates[axis][j];
            }
        }
    }
    return PL_FAIL_KEY(
        error, key,
        "'%s' is not finite at %s, t = %g; it must be on the whole domain until the final time",
        key, pl_position_text(points->axes, x).text, t);
}

/* The largest modulus among finite values. */
static double peak_of(const double *values, size_t count)
{
    enum { CHAINS = 8 }; /* independent maxima, which the compiler can put in vectors */
    double peaks[CHAINS] = {0};
    size_t j = 0;
    for (; j + CHAINS <= count; j += CHAINS) {
#pragma GCC unroll 8
        for (size_t c = 0; c < CHAINS; c++) {
            peaks[c] = fabs(values[j + c]) > peaks[c] ? fabs(values[j + c]) : peaks[c];
        }
    }
    return fmax(pl_largest(peaks, CHAINS), pl_largest(values + j, count - j));
}

static bool fill_slot(struct pl_samples *samples, size_t slot, double t, struct pl_error *error)
{
    const struct pl_sampled_formula *formula = samples->formula;
    struct pl_sample *sample = &samples->samples[slot];
    pl_sampler_set_time(formula->sampler, t, samples->scratch);
    sample->count = pl_sampler_products(formula->sampler, samples->scratch, sample->products);
    sample->is_added_up = sample->count == 0 || sample->count > formula->most_products;
    if (!sample->is_added_up) {
        return true;
    }
    const struct pl_points *points = pl_sampler_points(formula->sampler);
    double *table = samples->tables + slot * pl_aligned_count(points->count);
    if (!pl_sampler_values(formula->sampler, 0, points->count, table, samples->scratch)) {
        return refuse(formula->key, points, table, t, error);
    }
    sample->count = 1;
    sample->products[0] = (struct pl_scaled_table){
        table, 1, formula->needs_peak ? peak_of(table, points->count) : NAN};
    return true;
}

/* `count` if t is not among the times. */
static size_t find_time(const double *times, size_t count, double t)
{
    size_t i = 0;
    while (i < count && times[i] != t) {
        i++;
    }
    return i;
}

size_t pl_time_slot(const double *held, size_t slots, double t, const double *needed, size_t count)
{
    size_t slot = find_time(held, slots, t);
    if (slot == slots) {
        slot = 0;
        while (slot + 1 < slots && find_time(needed, count, held[slot]) < count) {
            slot++;
        }
    }
    return slot;
}

bool pl_samples_take(struct pl_samples *samples, const double *times,
                     const struct pl_sample **results, struct pl_error *error)
{
    const struct pl_sampled_formula *formula = samples->formula;
    for (size_t i = 0; i < samples->stages; i++) {
        const double t = formula->is_steady ? formula->start_time : times[i];
        const size_t slot = pl_time_slot(samples->times, samples->slots, t, times, samples->stages);
        if (samples->times[slot] != t) {
            samples->times[slot] = NAN;
            if (!fill_slot(samples, slot, t, error)) {
                return false;
            }
            samples->times[slot] = t;
        }
        results[i] = &samples->samples[slot];
    }
    return true;
}
