/* Settings -> Phi -> Psi -> the steppers of all levels. */
#include "solver/object.h"

#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static struct pl_packet *build_operators(const struct pl_coarse_request *request,
                                         struct pl_error *error)
{
    const double start = pl_seconds();
    struct pl_operators operators;
    if (!pl_operators_build(request, &operators, error)) {
        return NULL;
    }
    struct pl_packet *packet = pl_packet_create(&operators, pl_seconds() - start, error);
    pl_operators_free(&operators);
    return packet;
}

static struct pl_packet *obtain_operators(const struct pl_coarse_request *request,
                                          struct pl_cache *cache, struct pl_error *error)
{
    if (cache == NULL) {
        return build_operators(request, error);
    }
    char *signature = pl_operators_signature(request, error);
    if (signature == NULL) {
        return NULL;
    }
    const struct pl_packet *kept = pl_cache_find(cache, signature);
    struct pl_packet *packet =
        kept != NULL ? pl_packet_copy(kept, error) : build_operators(request, error);
    if (kept == NULL && packet != NULL) {
        pl_cache_add(cache, signature, packet);
    }
    free(signature);
    return packet;
}

static bool share_operators(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    const bool leads = pl_solver_leads(solver);
    run->request = pl_settings_request(solver->settings, run->fine);
    if (leads) {
        run->packet = obtain_operators(&run->request, solver->cache, &solver->error);
    }
    return pl_solver_agree(solver, !leads || run->packet != NULL) &&
           pl_packet_broadcast(solver->ranks, &run->packet, &solver->error);
}

/* setup_seconds counts a cached Psi at what it first took, so that it does not depend on the
 * order of the runs. */
static bool make_system(struct pl_run *run, struct pl_error *error)
{
    pl_packet_view(run->packet, &run->operators);
    const double start = pl_seconds();
    run->hierarchy = pl_hierarchy_create(&run->request, &run->operators, error);
    if (run->hierarchy == NULL) {
        return false;
    }
    run->setup_seconds = run->packet->seconds + (pl_seconds() - start);
    run->initial = pl_allocate(pl_discretization_space(run->fine)->points, sizeof(double), error);
    run->system = pl_hierarchy_system(run->hierarchy);
    run->system.initial = run->initial;
    /* A time-periodic problem is homogeneous and damped, so its solution starts at zero. */
    return run->initial != NULL && (pl_discretization_problem(run->fine)->time_periodic ||
                                    pl_discretization_initial(run->fine, run->initial, error));
}

static bool fits(struct pintlab_solver *solver, bool to_solve)
{
    const size_t points = pl_discretization_space(solver->run.fine)->points;
    return pl_solver_agree(solver,
                           pl_memory_suffices(solver->settings, points, to_solve,
                                              pl_ranks_count(solver->ranks), &solver->error));
}

enum pintlab_code pl_solver_build(struct pintlab_solver *solver, bool to_solve)
{
    struct pl_run *run = &solver->run;
    if (run->built) {
        return pl_code(fits(solver, to_solve));
    }
    pl_run_clear(run);
    if (!pl_solver_resolve(solver)) {
        return PINTLAB_BAD_INPUT;
    }
    const struct pl_settings *settings = solver->settings;
    run->fine = pl_discretization_create(settings->scheme, &settings->problem, &solver->error);
    run->built = pl_solver_agree(solver, run->fine != NULL) && fits(solver, to_solve) &&
                 share_operators(solver) &&
                 pl_solver_agree(solver, make_system(run, &solver->error));
    if (run->built) {
        pl_solver_start_record(solver);
    }
    return pl_code(run->built);
}

void pl_solver_start_record(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    struct pl_record *record = &run->record;
    memset(record, 0, sizeof *record);
    memcpy(record->message, solver->settings->warnings, sizeof record->message);
    if (run->operators.message[0] != '\0') {
        pl_message_add(record->message, "%s", run->operators.message);
    }
    pl_record_set(record, PL_COLUMN_COARSE_NONZEROS, pl_coarse_nonzeros(&run->operators));
    pl_record_set(record, PL_COLUMN_OPERATOR_COMPLEXITY,
                  pl_operator_complexity(&run->operators, run->request.grid));
    pl_record_set(record, PL_COLUMN_SETUP_SECONDS, run->setup_seconds);
}

enum pintlab_code pintlab_build(struct pintlab_solver *solver)
{
    return pl_solver_conclude(solver, pl_solver_build(solver, false));
}
