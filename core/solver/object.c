/* The solver's life: creation, errors and destruction. */
#include "solver/object.h"

#include "base/memory.h"
#include "config.h"

#include <stdlib.h>

const char *pintlab_version(void)
{
    return PACKAGE_VERSION;
}

struct pintlab_solver *pl_solver_create(const struct pl_settings *settings, struct pl_ranks *ranks,
                                        struct pl_cache *cache, struct pl_error *error)
{
    struct pintlab_solver *solver = pl_allocate(1, sizeof *solver, error);
    if (!pl_ranks_agree(ranks, solver != NULL, error) || solver == NULL) {
        pintlab_destroy(solver);
        return NULL;
    }
    solver->settings = settings;
    solver->ranks = ranks;
    solver->cache = cache != NULL ? cache : &solver->own_cache;
    return solver;
}

struct pintlab_solver *pintlab_create(void)
{
    struct pl_error error;
    return pl_solver_create(NULL, NULL, NULL, &error);
}

void pintlab_destroy(struct pintlab_solver *solver)
{
    if (solver != NULL) {
        pl_run_clear(&solver->run);
        pl_caller_keys_free(&solver->keys);
        pl_cache_empty(&solver->own_cache);
        free(solver);
    }
}

const char *pintlab_error(const struct pintlab_solver *solver)
{
    return solver->error.message;
}
