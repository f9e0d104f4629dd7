/* A cycle does not mix Fourier modes, so the squared residual of a solve is the sum of theirs. The
 * solver itself runs on a sample of them, in batches that keep its storage small. */
#include "analysis/analysis.h"

#include "analysis/diagonal.h"
#include "base/memory.h"
#include "stencil/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* LEAST_BATCH modes fill a cache line. MODE_STEPS is the sample's size times nt. */
enum { LEAST_BATCH = 4, LEAST_SAMPLE = 32, MOST_SAMPLE = 160, MODE_STEPS = 1 << 24 };
static const double batch_bytes = 144 * 0x1p20;

struct prediction {
    const struct pl_analysis *analysis;
    struct pl_method method; /* of a batch */
    struct pl_spectra spectra;
    double complex *initial; /* the unitary transform of the initial value */
    size_t count;
    double *squares; /* the batches' squared residuals, summed; the last holds from then on */
    size_t diverged_at;
};

static bool add_history(struct prediction *prediction, const struct pl_history *history,
                        struct pl_error *error)
{
    const size_t own = history->iterations + 1;
    const size_t count = own > prediction->count ? own : prediction->count;
    double *squares = pl_allocate(count, sizeof *squares, error);
    if (squares == NULL) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const double residual = history->residuals[i < own ? i : own - 1];
        squares[i] = residual * residual;
        if (prediction->count > 0) {
            squares[i] += prediction->squares[i < prediction->count ? i : prediction->count - 1];
        }
    }
    free(prediction->squares);
    prediction->squares = squares;
    prediction->count = count;
    if (history->outcome == PL_DIVERGED && history->iterations < prediction->diverged_at) {
        prediction->diverged_at = history->iterations;
    }
    return true;
}

static bool solve(struct prediction *prediction, const struct pl_system *system,
                  struct pl_error *error)
{
    struct pl_mgrit *mgrit = pl_mgrit_create(system, &prediction->method, NULL, error);
    if (mgrit == NULL) {
        return false;
    }
    bool ok = true;
    while (ok && pl_mgrit_history(mgrit)->outcome == PL_ITERATING) {
        ok = pl_mgrit_iterate(mgrit, error);
    }
    ok = ok && add_history(prediction, pl_mgrit_history(mgrit), error);
    pl_mgrit_destroy(mgrit);
    return ok;
}

/* The norm of the initial value's modes in a bin; signed for mode 0, which meets the mean of a
 * random guess. */
static double initial_coefficient(const struct prediction *prediction, const struct pl_bin *bin)
{
    double sum = 0;
    for (size_t k = bin->first; k < bin->end; k++) {
        const double complex coefficient = prediction->initial[k];
        sum += pl_mode_multiplicity(k, prediction->analysis->nx) *
               creal(coefficient * conj(coefficient));
    }
    return bin->first == 0 ? creal(prediction->initial[0]) : sqrt(sum);
}

static bool run_batch(struct prediction *prediction, const struct pl_sample *batch,
                      struct pl_error *error)
{
    const struct pl_analysis *analysis = prediction->analysis;
    const size_t levels = analysis->grid->levels;
    struct pl_stepper *steppers[PL_MAX_LEVELS + 1] = {0}; /* the periodic solve is the last */
    double *initial = pl_allocate(2 * batch->count, sizeof *initial, error);
    struct pl_system system = {.grid = *analysis->grid, .initial = initial};
    bool ok = initial != NULL;
    for (size_t i = 0; ok && i < batch->count; i++) {
        initial[i] = initial_coefficient(prediction, &batch->bins[i]);
    }
    for (size_t l = 0; ok && l < levels + analysis->time_periodic; l++) {
        const struct pl_spectra *spectra = &prediction->spectra;
        steppers[l] = pl_diagonal_stepper(l < levels ? spectra->levels[l] : spectra->periodic_solve,
                                          analysis->nx, batch, error);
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

/* Ends early at a batch that alone keeps the residual above `hopeless`. */
static bool run_batches(struct prediction *prediction, const struct pl_sample *sample, size_t size,
                        double hopeless, struct pl_error *error)
{
    prediction->count = 0;
    for (size_t first = 0; first < sample->count; first += size) {
        const size_t count = sample->count - first < size ? sample->count - first : size;
        if (!run_batch(prediction, &(struct pl_sample){count, sample->bins + first}, error)) {
            return false;
        }
        if (sqrt(prediction->squares[prediction->count - 1]) > hopeless) {
            break;
        }
    }
    return true;
}

static struct pl_ending ending_of(const struct prediction *prediction, double first, double goal)
{
    for (size_t i = 0; i < prediction->count; i++) {
        const double residual = sqrt(prediction->squares[i]);
        if (!isfinite(residual) || prediction->diverged_at == i) {
            return (struct pl_ending){PL_DIVERGED, i};
        }
        if (i == 0 ? first <= goal : residual <= goal) {
            return (struct pl_ending){PL_CONVERGED, i};
        }
    }
    return (struct pl_ending){PL_MAX_ITERATIONS, prediction->analysis->method->max_iterations};
}

/* Without the allowance for padding, which whole cache lines do not need. */
static double bytes_for(const struct pl_time_grid *grid, const struct pl_method *method,
                        size_t modes)
{
    return pl_mgrit_bytes(grid, method, 2 * modes, 1) - pl_mgrit_bytes(grid, method, 0, 1);
}

static bool run_sample(struct prediction *prediction, const struct pl_sample *sample,
                       struct pl_ending *result, struct pl_error *error)
{
    const struct pl_time_grid *grid = prediction->analysis->grid;
    const struct pl_method *asked = prediction->analysis->method;
    struct pl_method *method = &prediction->method;
    *method = *asked;
    method->threads = 1;
    size_t size = sample->count;
    while (size > LEAST_BATCH && bytes_for(grid, method, size) > batch_bytes) {
        size = (size - 1) / LEAST_BATCH * LEAST_BATCH;
    }
    const double bytes = bytes_for(grid, method, size);
    PL_REQUIRE_KEY(bytes <= batch_bytes || bytes <= pl_memory_limit(), error, "nt",
                   "predicting the cycles needs %.0f MiB, which is more than there is; lower nt, "
                   "or raise m",
                   bytes / 0x1p20);
    /* The guess's residual in all batches sets the goal. */
    method->max_iterations = 0;
    if (!run_batches(prediction, sample, size, INFINITY, error)) {
        return false;
    }
    const double first = sqrt(prediction->squares[0]);
    const double goal = fmax(asked->tolerance * first, asked->absolute_tolerance);
    /* A batch stops where it no longer matters beside the goal. */
    method->max_iterations = asked->max_iterations;
    method->tolerance = 0;
    method->absolute_tolerance = goal / (4 * sqrt(ceil((double)sample->count / (double)size)));
    if (!run_batches(prediction, sample, size, goal, error)) {
        return false;
    }
    *result = ending_of(prediction, first, goal);
    return true;
}

static double complex *transform(const double *values, size_t nx, struct pl_error *error)
{
    struct pl_stencil column;
    if (!pl_stencil_make(0, nx, values, &column, error)) {
        return NULL;
    }
    double complex *coefficients = pl_stencil_spectrum(&column, nx, error);
    for (size_t k = 0; coefficients != NULL && k < pl_mode_count(nx); k++) {
        coefficients[k] /= sqrt((double)nx);
    }
    pl_stencil_free(&column);
    return coefficients;
}

bool pl_predict(const struct pl_analysis *analysis, const double *initial, struct pl_ending *result,
                struct pl_error *error)
{
    const double affordable = MODE_STEPS / fmax((double)analysis->grid->steps[0], 1);
    const size_t size = (size_t)fmin(fmax(affordable, LEAST_SAMPLE), MOST_SAMPLE);
    struct prediction prediction = {
        .analysis = analysis,
        .diverged_at = SIZE_MAX,
        .initial = transform(analysis->time_periodic ? NULL : initial, analysis->nx, error),
    };
    struct pl_sample sample = {0};
    const bool ok = prediction.initial != NULL &&
                    pl_spectra_make(analysis, &prediction.spectra, error) &&
                    pl_important_modes(analysis, &prediction.spectra, prediction.initial, size,
                                       &sample, error) &&
                    run_sample(&prediction, &sample, result, error);
    free(sample.bins);
    free(prediction.squares);
    free(prediction.initial);
    pl_spectra_free(&prediction.spectra);
    return ok;
}
