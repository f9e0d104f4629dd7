/* The solver's life: creation, errors and destruction. */
#include "solver/object.h"

#include "base/memory.h"
#include "config.h"

#include <stdlib.h>
#include <string.h>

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
    solver->cache = cache;
    return solver;
}

struct pintlab_solver *pintlab_create(void)
{
    struct pl_error error;
    struct pl_cache *cache = pl_cache_create(PL_CACHE_BYTES, &error);
    struct pintlab_solver *solver =
        cache == NULL ? NULL : pl_solver_create(NULL, NULL, cache, &error);
    if (solver == NULL) {
        pl_cache_destroy(cache);
        return NULL;
    }
    solver->own_cache = cache;
    return solver;
}

void pl_run_clear(struct pl_run *run)
{
    pl_mgrit_destroy(run->mgrit);
    free(run->mode_table);
    pl_estimates_free(&run->estimates);
    free(run->initial);
    pl_hierarchy_destroy(run->hierarchy);
    free(run->packet);
    pl_discretization_destroy(run->fine);
    memset(run, 0, sizeof *run);
}

void pintlab_destroy(struct pintlab_solver *solver)
{
    if (solver != NULL) {
        pl_run_clear(&solver->run);
        pl_caller_keys_free(&solver->keys);
        pl_cache_destroy(solver->own_cache);
        free(solver);
    }
}

const char *pintlab_error(const struct pintlab_solver *solver)
{
    return solver->error.message;
}

enum pintlab_code pl_solver_conclude(struct pintlab_solver *solver, enum pintlab_code code)
{
    if (code == PINTLAB_OK) {
        solver->error.message[0] = '\0';
    } else if (code != PINTLAB_STOPPED) {
        struct pl_record *record = &solver->run.record;
        pl_record_set_status(record, PL_STATUS_FAILED);
        memcpy(record->message, solver->error.message, sizeof record->message);
    }
    return code;
}

bool pl_solver_agree(struct pintlab_solver *solver, bool ok)
{
    return pl_ranks_agree(solver->ranks, ok, &solver->error) && ok;
}

bool pl_solver_leads(const struct pintlab_solver *solver)
{
    return pl_ranks_rank(solver->ranks) == 0;
}
