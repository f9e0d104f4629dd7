/* The iteration: its history, and reading its result. */
#include "mgrit/mgrit.h"

#include "mgrit/damping.h"
#include "mgrit/interpolation.h"
#include "mgrit/steps.h"
#include "mgrit/stopping.h"

#include <stdlib.h>

struct pl_mgrit {
    struct pl_system system;
    struct pl_method method;
    struct pl_slabs slabs;
    struct pl_history history;
    double *residuals, *jumps;
    size_t capacity;
};

static bool resize(double **values, size_t count)
{
    double *resized = realloc(*values, count * sizeof *resized);
    *values = resized != NULL ? resized : *values;
    return resized != NULL;
}

static bool make_room(struct pl_mgrit *mgrit, size_t iteration, struct pl_error *error)
{
    if (iteration < mgrit->capacity) {
        return true;
    }
    const size_t capacity = 2 * iteration + 16;
    const bool ok = (resize(&mgrit->residuals, capacity) &&
                     (mgrit->method.stop != PL_STOP_JUMP || resize(&mgrit->jumps, capacity))) ||
                    PL_FAIL(error, "out of memory for the residual history");
    mgrit->history.residuals = mgrit->residuals;
    mgrit->history.jumps = mgrit->jumps;
    mgrit->capacity = ok ? capacity : mgrit->capacity;
    return pl_ranks_agree(mgrit->slabs.ranks, ok, error);
}

static bool run_pass(struct pl_mgrit *mgrit, pl_pass *pass, size_t iteration,
                     struct pl_error *error)
{
    const struct pl_system *system = &mgrit->system;
    double *residual = &mgrit->residuals[iteration];
    const bool renews = system->timeline.levels > 1 && system->steppers[1]->methods->renew != NULL;
    const bool is_damped = renews && pass == pl_iterate;
    /* A pointwise guess keeps no F-points, so it is measured again by making it again. */
    pl_pass *measure = pass == pl_guess_pointwise ? pass : pl_measure_residual;
    if (is_damped ? pl_damped_cycle(&mgrit->slabs, &mgrit->history, residual, error)
                  : pl_slabs_run(&mgrit->slabs, pass, measure, residual, error)) {
        return true;
    }
    /* A first damped cycle fails only after it has undone its change, so the step that failed
     * started from the guess. */
    if ((mgrit->method.guess == PL_GUESS_RANDOM || mgrit->method.guess == PL_GUESS_ZERO) &&
        renews && iteration <= 1) {
        const struct pl_error failure = *error;
        pl_error_set(error, failure.key,
                     "%s. The step started from the guess; if it cannot take such states, try "
                     "guess: coarse-grid",
                     failure.message);
        error->option = failure.option;
    }
    return false;
}

static bool run(struct pl_mgrit *mgrit, pl_pass *pass, size_t iteration, struct pl_error *error)
{
    if (!make_room(mgrit, iteration, error) || !run_pass(mgrit, pass, iteration, error)) {
        return false;
    }
    mgrit->history.iterations = iteration;
    if (iteration == 0) {
        pl_stopping_prepare(&mgrit->slabs, &mgrit->system, &mgrit->method, &mgrit->history);
    }
    return pl_stopping_decide(&mgrit->slabs, &mgrit->method, &mgrit->history, error) &&
           (mgrit->jumps == NULL ||
            pl_stopping_by_jump(&mgrit->slabs, &mgrit->method, &mgrit->history,
                                &mgrit->jumps[iteration], error));
}

static bool make_guess(struct pl_mgrit *mgrit, struct pl_error *error)
{
    const struct pl_coarser_problem *coarse = mgrit->system.coarser_problem;
    switch (mgrit->method.guess) {
    case PL_GUESS_NESTED:
        return run(mgrit, pl_guess_nested, 0, error);
    case PL_GUESS_SEQUENTIAL:
        return run(mgrit, pl_guess_sequential, 0, error);
    case PL_GUESS_COARSE_GRID:
        return pl_interpolate(&mgrit->slabs, coarse,
                              coarse->solved != NULL ? &coarse->solved->slabs : NULL, error) &&
               run(mgrit, pl_measure_residual, 0, error);
    default:
        return run(mgrit, pl_guess_pointwise, 0, error);
    }
}

struct pl_mgrit *pl_mgrit_create(const struct pl_system *system, const struct pl_method *method,
                                 struct pl_ranks *ranks, struct pl_error *error)
{
    struct pl_mgrit *mgrit = pl_allocate(1, sizeof *mgrit, error);
    if (!pl_ranks_agree(ranks, mgrit != NULL, error) || mgrit == NULL) {
        free(mgrit);
        return NULL;
    }
    mgrit->system = *system;
    mgrit->method = *method;
    if (!pl_slabs_make(&mgrit->system, &mgrit->method, ranks, &mgrit->slabs, error) ||
        !make_guess(mgrit, error)) {
        pl_mgrit_destroy(mgrit);
        return NULL;
    }
    return mgrit;
}

void pl_mgrit_destroy(struct pl_mgrit *mgrit)
{
    if (mgrit != NULL) {
        pl_slabs_free(&mgrit->slabs);
        free(mgrit->residuals);
        free(mgrit->jumps);
        free(mgrit);
    }
}

bool pl_mgrit_iterate(struct pl_mgrit *mgrit, struct pl_error *error)
{
    return run(mgrit, pl_iterate, mgrit->history.iterations + 1, error);
}

struct pl_mgrit *pl_mgrit_solve(const struct pl_system *system, const struct pl_method *method,
                                struct pl_ranks *ranks, struct pl_error *error)
{
    struct pl_mgrit *mgrit = pl_mgrit_create(system, method, ranks, error);
    while (mgrit != NULL && mgrit->history.outcome == PL_ITERATING) {
        if (!pl_mgrit_iterate(mgrit, error)) {
            pl_mgrit_destroy(mgrit);
            return NULL;
        }
    }
    return mgrit;
}

const struct pl_history *pl_mgrit_history(const struct pl_mgrit *mgrit)
{
    return &mgrit->history;
}

size_t pl_mgrit_threads(const struct pl_mgrit *mgrit)
{
    return mgrit->slabs.partition.threads;
}

bool pl_mgrit_read(struct pl_mgrit *mgrit, size_t first, size_t last, size_t stride,
                   pl_solution_reader *reader, void *context, struct pl_error *error)
{
    return pl_solution_read(&mgrit->slabs, &mgrit->system, first, last, stride, reader, context,
                            error);
}

double pl_mgrit_bytes(const struct pl_timeline *timeline, const struct pl_method *method,
                      size_t size, size_t ranks)
{
    const size_t length = size + PL_ALIGNMENT / sizeof(double);
    const struct pl_partition largest =
        pl_partition_make(timeline, method, length, false, ranks - 1, ranks);
    const double kept =
        method->stop == PL_STOP_JUMP ? (double)largest.intervals / (double)ranks : 0;
    return pl_storage_bytes(&largest, length) + kept * (double)length * sizeof(double);
}
