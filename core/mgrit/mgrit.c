/* The iteration: its history, and reading its result. */
#include "mgrit/mgrit.h"

#include "mgrit/steps.h"
#include "mgrit/stopping.h"

#include <stdlib.h>

struct pl_mgrit {
    struct pl_system system;
    struct pl_method method;
    struct pl_slabs slabs;
    struct pl_history history;
    double *residuals;
    size_t capacity;
};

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
    /* A pointwise guess keeps no F-points, so it is measured again by making it again. */
    pl_pass *measure = pass == pl_guess_pointwise ? pass : pl_measure_residual;
    if (!make_room(mgrit, iteration, error) ||
        !pl_slabs_run(&mgrit->slabs, pass, measure, &mgrit->residuals[iteration], error)) {
        return false;
    }
    mgrit->history.iterations = iteration;
    if (iteration == 0) {
        pl_stopping_prepare(&mgrit->slabs, &mgrit->system, &mgrit->method, &mgrit->history);
    }
    return pl_stopping_decide(&mgrit->slabs, &mgrit->method, &mgrit->history, error);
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
    pl_pass *guess = method->guess == PL_GUESS_NESTED       ? pl_guess_nested
                     : method->guess == PL_GUESS_SEQUENTIAL ? pl_guess_sequential
                                                            : pl_guess_pointwise;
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
