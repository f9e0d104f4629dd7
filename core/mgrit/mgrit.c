/* The iteration: its history, when it stops, and reading its result. */
#include "mgrit/mgrit.h"

#include "mgrit/slabs.h"

#include <math.h>
#include <stdlib.h>

static const double diverged_ratio = 1e100;

struct pl_mgrit {
    struct pl_system system;
    struct pl_method method;
    struct pl_slabs slabs;
    struct pl_history history;
    double *residuals;
    size_t capacity;
};

/* A growing residual is no reason to stop: any Psi is exact after enough cycles. */
static enum pl_outcome outcome_of(const struct pl_history *history, const struct pl_method *method)
{
    const double first = history->residuals[0];
    const double last = history->residuals[history->iterations];
    if (!isfinite(last) || last > diverged_ratio * first) {
        return PL_DIVERGED;
    }
    if (last <= fmax(method->tolerance * first, method->absolute_tolerance)) {
        return PL_CONVERGED;
    }
    return history->iterations >= method->max_iterations ? PL_MAX_ITERATIONS : PL_ITERATING;
}

static bool make_room(struct pl_mgrit *mgrit, size_t iteration, struct pl_error *error)
{
    if (iteration < mgrit->capacity) {
        return true;
    }
    const size_t capacity = 2 * iteration + 16;
    double *residuals = realloc(mgrit->residuals, capacity * sizeof *residuals);
    if (residuals != NULL) {
        mgrit->history.residuals = mgrit->residuals = residuals;
        mgrit->capacity = capacity;
    }
    const bool ok = residuals != NULL || PL_FAIL(error, "out of memory for the residual history");
    return pl_ranks_agree(mgrit->slabs.ranks, ok, error);
}

static bool run(struct pl_mgrit *mgrit, pl_pass *pass, size_t iteration, struct pl_error *error)
{
    if (!make_room(mgrit, iteration, error) ||
        !pl_slabs_run(&mgrit->slabs, pass, &mgrit->residuals[iteration], error)) {
        return false;
    }
    mgrit->history.iterations = iteration;
    mgrit->history.outcome = outcome_of(&mgrit->history, &mgrit->method);
    return true;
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
    pl_pass *guess = method->guess == PL_GUESS_NESTED ? pl_guess_nested : pl_guess_pointwise;
    if (!pl_slabs_make(&mgrit->system, &mgrit->method, ranks, &mgrit->slabs, error) ||
        !run(mgrit, guess, 0, error)) {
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
        free(mgrit);
    }
}

bool pl_mgrit_iterate(struct pl_mgrit *mgrit, struct pl_error *error)
{
    return run(mgrit, pl_iterate, mgrit->history.iterations + 1, error);
}

const struct pl_history *pl_mgrit_history(const struct pl_mgrit *mgrit)
{
    return &mgrit->history;
}

size_t pl_mgrit_threads(const struct pl_mgrit *mgrit)
{
    return mgrit->slabs.partition.threads;
}

bool pl_mgrit_read(struct pl_mgrit *mgrit, size_t first, size_t last, pl_solution_reader *reader,
                   void *context, struct pl_error *error)
{
    return pl_solution_read(&mgrit->slabs, &mgrit->system, first, last, reader, context, error);
}

double pl_mgrit_bytes(const struct pl_time_grid *grid, const struct pl_method *method,
                      size_t points, size_t ranks)
{
    const size_t length = points + PL_ALIGNMENT / sizeof(double);
    const struct pl_partition largest =
        pl_partition_make(grid, method, length, false, ranks - 1, ranks);
    return pl_storage_bytes(&largest, length);
}
