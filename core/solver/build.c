/* Settings -> Phi -> Psi -> the steppers of all levels. */
#include "solver/object.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool make_guess(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    const struct pl_settings *settings = solver->settings;
    if (settings->method.guess == PL_GUESS_PLUGIN) {
        run->guess = pl_discretization_guess(run->fine, &solver->error);
    } else if (settings->method.guess == PL_GUESS_FILE) {
        run->guess = pl_saved_guess(&settings->guess_states, pl_discretization_space(run->fine),
                                    &solver->error);
    } else {
        return true;
    }
    run->system.guess = run->guess;
    return run->guess != NULL;
}

/* Each rank builds Psi for itself, in the time that it would spend waiting for another's. */
static bool make_system(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    struct pl_error *error = &solver->error;
    run->request = pl_settings_request(solver->settings, run->fine);
    run->request.ranks = solver->ranks;
    run->hierarchy = pl_hierarchy_create(&run->request, solver->cache, error);
    if (run->hierarchy == NULL) {
        return false;
    }
    run->initial = pl_allocate(pl_discretization_space(run->fine)->size, sizeof(double), error);
    run->system = run->hierarchy->system;
    run->system.initial = run->initial;
    /* A time-periodic problem has no initial value. */
    return run->initial != NULL && (pl_discretization_problem(run->fine)->time_periodic ||
                                    pl_discretization_initial(run->fine, run->initial, error));
}

static bool fits(struct pintlab_solver *solver, bool to_solve)
{
    const double bytes = pl_solver_bytes(solver->settings, solver->run.fine, to_solve,
                                         pl_ranks_count(solver->ranks));
    const bool is_small =
        bytes < 32 * 0x1p20; /* finding the limit would take longer than the run */
    return pl_solver_agree(solver, is_small || pl_solver_fits(solver->settings, bytes,
                                                              pl_memory_limit(), &solver->error));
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
                 pl_solver_agree(solver, make_system(solver) && make_guess(solver));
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
    record->messages = solver->settings->messages;
    const char *note = pl_scheme_note(solver->settings->scheme);
    if (*note != '\0') {
        pl_messages_add(&record->messages, (struct pl_message){.code = "scheme-note"}, "%s", note);
    }
    pl_messages_append(&record->messages, &run->hierarchy->messages);
    const struct pl_probing *probing = &run->hierarchy->probing;
    pl_record_set(record, PL_COLUMN_COARSE_NONZEROS, pl_coarse_nonzeros(run->hierarchy));
    pl_record_set(record, PL_COLUMN_OPERATOR_COMPLEXITY, pl_operator_complexity(run->hierarchy));
    pl_record_set(record, PL_COLUMN_PROBE_SWEEPS,
                  probing->fine_steps / (double)solver->settings->problem.nt);
    pl_record_set(record, PL_COLUMN_SETUP_SECONDS, run->hierarchy->seconds);
}

enum pintlab_code pintlab_build(struct pintlab_solver *solver)
{
    return pl_solver_conclude(solver, pl_solver_build(solver, false));
}
