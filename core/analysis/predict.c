/* A cycle does not mix Fourier modes, so the squared residual of a solve is the sum of theirs. The
 * solver itself runs on a sample of them, in batches that keep its storage small. */
#include "analysis/analysis.h"

#include "analysis/diagonal.h"
#include "analysis/two_level.h"
#include "base/memory.h"
#include "mgrit/mgrit.h"
#include "operator/circulant/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* LEAST_BATCH modes fill a cache line. MODE_STEPS is the sample's size times nt. */
enum { LEAST_BATCH = 4, LEAST_SAMPLE = 32, MOST_SAMPLE = 160, MOST_PLANE_SAMPLE = 640 };
enum { MODE_STEPS = 1 << 24 };
static const double batch_bytes = 144 * 0x1p20;

struct prediction {
    const struct pl_analysis *analysis;
    struct pl_method method; /* of a batch */
    struct pl_spectra spectra;
    double complex *initial; /* the unitary transform of the initial value */
    size_t count;
    double *residuals; /* of the batches together; a batch that has stopped keeps its last one */
    /* The batch that decides the outcome: one that diverges, else the one that ends highest. */
    struct pl_history worst;
    double worst_residual;
};

static bool add_history(struct prediction *prediction, const struct pl_history *history,
                        struct pl_error *error)
{
    const size_t count = pl_most(history->iterations + 1, prediction->count);
    double *residuals = pl_allocate(count, sizeof *residuals, error);
    if (residuals == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const double others =
            prediction->count > 0 ? prediction->residuals[pl_least(i, prediction->count - 1)] : 0;
        residuals[i] = hypot(others, history->residuals[pl_least(i, history->iterations)]);
    }
    const double last = history->residuals[history->iterations];
    if (prediction->count == 0 || history->outcome == PL_DIVERGED ||
        last > prediction->worst_residual) {
        prediction->worst = *history;
        prediction->worst_residual = last;
    }
    free(prediction->residuals);
    prediction->residuals = residuals;
    prediction->count = count;
    return true;
}

static bool solve(struct prediction *prediction, const struct pl_system *system,
                  struct pl_error *error)
{
    struct pl_mgrit *mgrit = pl_mgrit_solve(system, &prediction->method, NULL, error);
    const bool ok = mgrit != NULL && add_history(prediction, pl_mgrit_history(mgrit), error);
    pl_mgrit_destroy(mgrit);
    return ok;
}

/* The norm of the initial value's modes in a bin; signed for mode 0, which meets the mean of a
 * random guess. */
static double initial_coefficient(const struct prediction *prediction,
                                  const struct pl_sample *sample, const struct pl_bin *bin)
{
    double norm = 0;
    for (size_t place = bin->first; place < bin->end; place++) {
        const size_t k = pl_sample_mode(sample, place);
        const double multiplicity = pl_mode_multiplicity(prediction->analysis->grid, k);
        norm = hypot(norm, sqrt(multiplicity) * cabs(prediction->initial[k]));
    }
    return bin->first == 0 ? creal(prediction->initial[0]) : norm;
}

static bool run_batch(struct prediction *prediction, const struct pl_sample *batch,
                      struct pl_error *error)
{
    const struct pl_analysis *analysis = prediction->analysis;
    const size_t levels = analysis->timeline->levels;
    struct pl_stepper *steppers[PL_MAX_LEVELS + 1] = {0}; /* the periodic solve is the last */
    double *initial = pl_allocate(2 * batch->count, sizeof *initial, error);
    struct pl_system system = {.timeline = *analysis->timeline, .initial = initial};
    bool ok = initial != NULL;
    for (size_t i = 0; ok && i < batch->count; i++) {
        initial[i] = initial_coefficient(prediction, batch, &batch->bins[i]);
    }
    for (size_t l = 0; ok && l < levels + analysis->time_periodic; l++) {
        const struct pl_spectra *spectra = &prediction->spectra;
        steppers[l] = pl_diagonal_stepper(l < levels ? spectra->levels[l] : spectra->periodic_solve,
                                          analysis->grid, batch, error);
        *(l < levels ? &system.steppers[l] : &system.periodic_solve) = steppers[l];
        ok = steppers[l] != NULL;
    }
    ok = ok && solve(prediction, &system, error);
    for (size_t l = 0; l <= levels; l++) {
        pl_stepper_destroy(steppers[l]);
    }
    free(initial);
    return ok;
}

/* Ends early at a batch that diverges, or that fails with a residual above `hopeless`. */
static bool run_batches(struct prediction *prediction, const struct pl_sample *sample, size_t size,
                        double hopeless, struct pl_error *error)
{
    prediction->count = 0;
    for (size_t first = 0; first < sample->count; first += size) {
        const size_t count = sample->count - first < size ? sample->count - first : size;
        if (!run_batch(prediction, &(struct pl_sample){count, sample->bins + first, sample->order},
                       error)) {
            return false;
        }
        if (prediction->worst.outcome == PL_DIVERGED ||
            (prediction->worst.outcome != PL_CONVERGED && prediction->worst_residual > hopeless)) {
            break;
        }
    }
    return true;
}

static struct pl_ending ending_of(const struct prediction *prediction, double goal)
{
    struct pl_history whole = prediction->worst;
    whole.residuals = prediction->residuals;
    whole.goal = goal;
    const size_t last = whole.outcome == PL_DIVERGED ? whole.iterations : prediction->count - 1;
    whole.iterations = 0;
    while (whole.iterations < last && !(whole.residuals[whole.iterations] <= goal)) {
        whole.iterations++;
    }
    if (whole.residuals[whole.iterations] <= goal) {
        whole.outcome = PL_CONVERGED;
        whole.floor = PL_FLOOR_NONE;
    }
    return pl_ending_of(&whole);
}

/* The residual at which a solve on the grid stalls: about 2 roundings of the solution on the
 * C-points. A batch of single modes rounds less, and would not show it. A mode that grows counts as
 * constant here, since its batch finds that floor itself. */
static double grid_floor(const struct prediction *prediction)
{
    const struct pl_analysis *analysis = prediction->analysis;
    if (analysis->timeline->levels == 1 || analysis->method->tolerance == 0) {
        return 0;
    }
    double norm = 0;
    for (size_t k = 0; k < pl_mode_count(analysis->grid); k++) {
        const double lambda = fmin(cabs(prediction->spectra.levels[0][k]), 1);
        const double decay = pow(lambda, 2 * (double)analysis->timeline->m[0]);
        const double copies = pl_mode_multiplicity(analysis->grid, k) * decay *
                              pl_geometric_sum(decay, (double)analysis->timeline->steps[1]);
        norm = hypot(norm, sqrt(copies) * cabs(prediction->initial[k]));
    }
    return 2 * DBL_EPSILON * norm;
}

/* The residual of a guess, in all batches. */
static bool measure_guess(struct prediction *prediction, const struct pl_sample *sample,
                          size_t size, enum pl_guess guess, double *residual,
                          struct pl_error *error)
{
    prediction->method.guess = guess;
    prediction->method.max_iterations = 0;
    const bool ok = run_batches(prediction, sample, size, INFINITY, error);
    *residual = ok ? prediction->residuals[0] : NAN;
    return ok;
}

/* The solver's storage for a batch, less its allowance for padding: a batch fills cache lines. */
static double bytes_for(const struct pl_timeline *timeline, const struct pl_method *method,
                        size_t modes)
{
    return pl_mgrit_bytes(timeline, method, 2 * modes, 1) - pl_mgrit_bytes(timeline, method, 0, 1);
}

static bool run_sample(struct prediction *prediction, const struct pl_sample *sample,
                       struct pl_ending *result, struct pl_error *error)
{
    const struct pl_timeline *timeline = prediction->analysis->timeline;
    const struct pl_method *asked = prediction->analysis->method;
    struct pl_method *method = &prediction->method;
    *method = *asked;
    method->threads = 1;
    size_t size = sample->count;
    while (size > LEAST_BATCH && bytes_for(timeline, method, size) > batch_bytes) {
        size = (size - 1) / LEAST_BATCH * LEAST_BATCH;
    }
    const double bytes = bytes_for(timeline, method, size);
    PL_REQUIRE_KEY(bytes <= batch_bytes || bytes <= pl_memory_limit(), error, "nt",
                   "predicting the cycles needs %.0f MiB, which is more than there is; lower nt, "
                   "or raise m",
                   bytes / 0x1p20);
    double zero = 0;
    double first;
    if ((asked->guess == PL_GUESS_NESTED &&
         !measure_guess(prediction, sample, size, PL_GUESS_ZERO, &zero, error)) ||
        !measure_guess(prediction, sample, size, asked->guess, &first, error)) {
        return false;
    }
    const double asked_goal = pl_goal(asked, first, zero);
    const double goal = fmax(asked_goal, grid_floor(prediction));
    /* A batch stops where it no longer matters beside the goal, or at its rounding floor. */
    method->max_iterations = asked->max_iterations;
    method->tolerance = fmin(asked->tolerance, DBL_MIN);
    method->absolute_tolerance = goal / (4 * sqrt(ceil((double)sample->count / (double)size)));
    if (!run_batches(prediction, sample, size, goal, error)) {
        return false;
    }
    prediction->residuals[0] = first; /* of all batches, though some may have been left out */
    *result = ending_of(prediction, goal);
    if (goal > asked_goal && result->outcome == PL_CONVERGED && !result->stepped_through) {
        /* It takes one more cycle to see that the residual has stalled. */
        result->iterations = pl_least(result->iterations + 1, asked->max_iterations);
        result->floor = PL_FLOOR_ROUNDING;
        result->last = fmax(result->last, goal);
    }
    result->goal = asked_goal;
    return true;
}

static double complex *transform(const double *values, const struct pl_grid *grid,
                                 struct pl_error *error)
{
    const struct pl_shape shape = pl_grid_shape(grid, (struct pl_offset){{0}});
    struct pl_stencil column;
    if (!pl_stencil_shaped(&shape, values, &column, error)) {
        return NULL;
    }
    double complex *coefficients = pl_stencil_spectrum(&column, grid, error);
    for (size_t k = 0; coefficients != NULL && k < pl_mode_count(grid); k++) {
        coefficients[k] /= sqrt((double)pl_grid_points(grid));
    }
    pl_stencil_free(&column);
    return coefficients;
}

bool pl_predict(const struct pl_analysis *analysis, const double *initial, struct pl_ending *result,
                struct pl_error *error)
{
    const double affordable = MODE_STEPS / fmax((double)analysis->timeline->steps[0], 1);
    const double most = analysis->grid->dimensions > 1 ? MOST_PLANE_SAMPLE : MOST_SAMPLE;
    const size_t size = (size_t)fmin(fmax(affordable, LEAST_SAMPLE), most);
    struct prediction prediction = {
        .analysis = analysis,
        .initial = transform(analysis->time_periodic ? NULL : initial, analysis->grid, error),
    };
    struct pl_sample sample = {0};
    const bool ok = prediction.initial != NULL &&
                    pl_spectra_make(analysis, &prediction.spectra, error) &&
                    pl_important_modes(analysis, &prediction.spectra, prediction.initial, size,
                                       &sample, error) &&
                    run_sample(&prediction, &sample, result, error);
    pl_sample_free(&sample);
    free(prediction.residuals);
    free(prediction.initial);
    pl_spectra_free(&prediction.spectra);
    return ok;
}
