/* A run's Fourier analysis, and what it leaves in the record. */
#include "solver/object.h"

#include "coarse/strategy.h"

#include <string.h>

bool pl_solver_explain(struct pintlab_solver *solver, const struct pl_ending *ending)
{
    struct pl_run *run = &solver->run;
    const struct pl_analysis analysis =
        pl_coarse_analysis(&run->request, &run->hierarchy->operators);
    if (run->estimates.count == 0 &&
        !pl_estimates_make(&analysis, &run->estimates, &solver->error)) {
        return false;
    }
    pl_record_set(&run->record, PL_COLUMN_BOUND, run->estimates.bound);
    pl_record_set(&run->record, PL_COLUMN_EXACT_NORM, run->estimates.exact_norm);
    pl_record_set(&run->record, PL_COLUMN_LFA, run->estimates.lfa);
    if (ending == NULL) {
        return true;
    }
    const struct pl_evidence evidence = {
        .analysis = &analysis,
        .estimates = &run->estimates,
        .ending = *ending,
        .residuals = run->mgrit != NULL ? pl_mgrit_history(run->mgrit)->residuals : NULL,
        .initial = run->initial,
        .points = pintlab_points(solver),
        .cure = solver->settings->coarse.strategy->cure,
    };
    return pl_diagnose(&evidence, &run->record.diagnosis, run->record.message, &solver->error);
}

/* An earlier solve keeps its status and its diagnosis. */
static bool predict(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    const struct pl_analysis analysis =
        pl_coarse_analysis(&run->request, &run->hierarchy->operators);
    struct pl_ending ending;
    if (!pl_predict(&analysis, run->initial, &ending, &solver->error)) {
        return false;
    }
    const bool has_inflow = solver->settings->problem.boundary == PL_BOUNDARY_INFLOW;
    if (has_inflow && ending.outcome == PL_CONVERGED && ending.iterations == 0) {
        pl_message_add(run->record.message,
                       "There is no prediction: the analysis leaves out the inflow, and without "
                       "that the guess is the solution. Try guess: random.");
    } else if (ending.outcome == PL_CONVERGED) {
        pl_record_set(&run->record, PL_COLUMN_PREDICTED_ITERATIONS, (double)ending.iterations);
    }
    return pl_solver_explain(solver, run->mgrit == NULL ? &ending : NULL);
}

bool pl_solver_can_analyze(const struct pl_settings *settings, struct pl_error *error)
{
    const struct pl_scheme *coarse = settings->coarse.scheme;
    if (pl_scheme_is_circulant(settings->scheme, error) &&
        (coarse == NULL || pl_scheme_is_circulant(coarse, error))) {
        return true;
    }
    pl_error_prefix(error, "this can be solved, but Fourier analysis does not apply: ");
    return false;
}

static enum pintlab_code analyze(struct pintlab_solver *solver)
{
    const enum pintlab_code code = pl_solver_build(solver, false);
    if (code != PINTLAB_OK) {
        return code;
    }
    if (!pl_solver_can_analyze(solver->settings, &solver->error)) {
        return PINTLAB_BAD_INPUT;
    }
    if (solver->run.mgrit == NULL) {
        pl_solver_start_record(solver);
        pl_record_set_status(&solver->run.record, PL_STATUS_ANALYZED);
    }
    return pl_code(pl_solver_agree(solver, !pl_solver_leads(solver) || predict(solver)));
}

enum pintlab_code pintlab_analyze(struct pintlab_solver *solver)
{
    if (solver->run.mgrit != NULL && !pl_solver_can_analyze(solver->settings, &solver->error)) {
        return PINTLAB_BAD_INPUT; /* which is no failure of that solve */
    }
    return pl_solver_conclude(solver, analyze(solver));
}

const double *pintlab_modes(const struct pintlab_solver *solver, const char *column, size_t *count)
{
    for (size_t c = 0; c < PL_MODES_COLUMNS; c++) {
        if (strcmp(pl_mode_column(c), column) == 0) {
            *count = solver->run.estimates.count;
            return solver->run.estimates.columns[c];
        }
    }
    *count = 0;
    return NULL;
}
