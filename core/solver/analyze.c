/* A run's Fourier analysis, and what it leaves in the record. */
#include "solver/object.h"

#include "coarse/halving.h"
#include "coarse/strategy.h"

#include <math.h>
#include <pintlab/plugin.h>
#include <string.h>

struct pl_evidence pl_solver_evidence(const struct pintlab_solver *solver,
                                      const struct pl_ending *ending)
{
    const struct pl_run *run = &solver->run;
    const struct pl_settings *settings = solver->settings;
    const struct pl_strategy *other = pl_recommended_strategy(&run->request);
    return (struct pl_evidence){
        .analysis = pl_coarse_analysis(&run->request, &run->hierarchy->operators),
        .estimates = &run->estimates,
        .ending = *ending,
        .reaction_per_step = settings->problem.reaction * settings->problem.dt,
        .cfl_limit = settings->cfl_limit,
        .is_over_cfl_limit = settings->is_over_cfl_limit,
        .has_unstable_caveat = pl_caveat_listed(run->record.caveats.text, PL_CAVEAT_UNSTABLE),
        .is_time_periodic = settings->problem.time_periodic,
        .has_inflow = settings->problem.boundary == PL_BOUNDARY_INFLOW,
        .has_own_step = pl_scheme_descriptor(settings->scheme)->step != NULL,
        .is_rediscretized = settings->coarse.strategy->is_longer_step,
        .follows_iterate = pl_follows_iterate(&settings->coarse, &settings->timeline),
        .strategy_cure = settings->coarse.strategy->cure,
        .other_strategy = other != NULL && other != settings->coarse.strategy ? other->name : NULL,
        .other_needs_guess = other != NULL && other->follows_iterate &&
                             settings->method.guess != PL_GUESS_COARSE_GRID,
    };
}

static void add_caveats(const struct pl_evidence *evidence, struct pl_caveats *caveats)
{
    if (evidence->ending.stepped_through) {
        pl_caveats_add(caveats, PL_CAVEAT_STEPPED_THROUGH);
    }
    if (evidence->ending.floor != PL_FLOOR_NONE && evidence->analysis.method->tolerance > 0) {
        pl_caveats_add(caveats, PL_CAVEAT_ROUNDING);
    }
    if (pl_phi_is_unstable(evidence)) {
        pl_caveats_add(caveats, PL_CAVEAT_UNSTABLE);
    }
}

/* Trying out guess: coarse-grid takes steps, so that is done only if it is among the cures. */
static bool diagnose(struct pintlab_solver *solver, struct pl_evidence evidence)
{
    struct pl_record *record = &solver->run.record;
    const struct pl_messages before = record->messages;
    if (!pl_diagnose(&evidence, &record->diagnosis, &record->messages, &solver->error)) {
        return false;
    }
    const unsigned with_guess = 1U << PL_CURE_COARSE_GRID_GUESS |
                                (unsigned)evidence.other_needs_guess << PL_CURE_OTHER_STRATEGY;
    if ((record->diagnosis.cures & with_guess) == 0 || pl_can_halve_nx(solver->run.fine) ||
        pl_can_halve_nt_alone(solver->run.fine, solver->run.initial)) {
        return true;
    }
    evidence.coarse_grid_fails = true;
    record->messages = before;
    return pl_diagnose(&evidence, &record->diagnosis, &record->messages, &solver->error);
}

/* Unless they are `wanted`, the estimates are those of steppers without a spectrum: none. */
static bool estimate(struct pintlab_solver *solver, bool wanted)
{
    struct pl_run *run = &solver->run;
    struct pl_analysis analysis = pl_coarse_analysis(&run->request, &run->hierarchy->operators);
    analysis.operators = wanted ? analysis.operators : NULL;
    if (run->estimates.count == 0 &&
        !pl_estimates_make(&analysis, &run->estimates, &solver->error)) {
        return false;
    }
    if (wanted) { /* at most one of the two is a number */
        run->estimates.bound = fmax(run->estimates.bound, run->hierarchy->probing.estimate);
    }
    pl_record_set(&run->record, PL_COLUMN_BOUND, run->estimates.bound);
    pl_record_set(&run->record, PL_COLUMN_EXACT_NORM, run->estimates.exact_norm);
    pl_record_set(&run->record, PL_COLUMN_LFA, run->estimates.lfa);
    return true;
}

bool pl_solver_explain(struct pintlab_solver *solver, const struct pl_ending *ending)
{
    struct pl_run *run = &solver->run;
    if (!estimate(solver, solver->settings->compare)) {
        return false;
    }
    const struct pl_evidence evidence = pl_solver_evidence(solver, ending);
    add_caveats(&evidence, &run->record.caveats);
    return ending->outcome == PL_ITERATING || diagnose(solver, evidence);
}

/* What the problem has that Fourier analysis leaves out; or NULL. */
static const char *left_out(const struct pl_problem *problem)
{
    return problem->boundary == PL_BOUNDARY_INFLOW ? "the inflow and outflow boundaries"
           : problem->source != NULL               ? "the source"
                                                   : NULL;
}

/* Boundaries and a source, which Fourier analysis leaves out, can change a solve altogether, and
 * most on a small grid. So a problem that has them is simply solved if that costs no more than a
 * prediction. Collective; other problems get PL_ITERATING. */
static bool solve_if_small(struct pintlab_solver *solver, struct pl_ending *ending)
{
    const struct pl_settings *settings = solver->settings;
    *ending = (struct pl_ending){.outcome = PL_ITERATING};
    if (left_out(&settings->problem) == NULL ||
        (double)pl_grid_points(&settings->problem.grid) * (double)settings->problem.nt > 0x1p22) {
        return true;
    }
    struct pl_mgrit *mgrit =
        pl_mgrit_solve(&solver->run.system, &settings->method, solver->ranks, &solver->error);
    if (mgrit == NULL) {
        return false;
    }
    *ending = pl_ending_of(pl_mgrit_history(mgrit));
    pl_mgrit_destroy(mgrit);
    return true;
}

/* An earlier solve keeps its status and its diagnosis. */
static bool predict(struct pintlab_solver *solver, const struct pl_ending *solved)
{
    struct pl_run *run = &solver->run;
    const struct pl_analysis analysis =
        pl_coarse_analysis(&run->request, &run->hierarchy->operators);
    struct pl_ending ending;
    if (!pl_predict(&analysis, run->initial, &ending, &solver->error)) {
        return false;
    }
    const char *unseen = left_out(&solver->settings->problem);
    if (unseen != NULL && ending.outcome == PL_CONVERGED && ending.iterations == 0) {
        pl_messages_add(&run->record.messages,
                        (struct pl_message){.code = "no-prediction", .cure = "Try guess: random."},
                        "There is no prediction: the analysis leaves out %s, and then the guess is "
                        "the solution.",
                        unseen);
        ending = (struct pl_ending){.outcome = PL_ITERATING};
    } else if (solved->outcome != PL_ITERATING) {
        ending = *solved;
    } else if (unseen != NULL) {
        pl_messages_add(&run->record.messages, (struct pl_message){.code = "rough-prediction"},
                        "The prediction leaves out %s, and may be far from the run's count.",
                        unseen);
    }
    if (ending.outcome == PL_CONVERGED) {
        pl_record_set(&run->record, PL_COLUMN_PREDICTED_ITERATIONS, (double)ending.iterations);
    }
    return estimate(solver, true) && (run->mgrit != NULL || pl_solver_explain(solver, &ending));
}

static bool method_suits_modes(const struct pl_settings *settings, struct pl_error *error)
{
    for (size_t l = 0; l + 1 < settings->timeline.levels; l++) {
        PL_REQUIRE_KEY(settings->coarse.space_factors[l] == 1, error, "space_coarsening",
                       "space_coarsening mixes the modes");
    }
    PL_REQUIRE_KEY(settings->method.stop == PL_STOP_RESIDUAL, error, "stop",
                   "it predicts the residual, and not what stop: jump measures");
    PL_REQUIRE_KEY(!settings->problem.time_periodic ||
                       settings->problem.boundary == PL_BOUNDARY_PERIODIC,
                   error, "time_periodic",
                   "with time_periodic it needs boundary: periodic, since no mode flows out");
    return true;
}

bool pl_solver_can_analyze(const struct pl_settings *settings, struct pl_error *error)
{
    const struct pl_scheme *coarse = settings->second_scheme;
    PL_REQUIRE_KEY(!pl_follows_iterate(&settings->coarse, &settings->timeline), error, "coarse",
                   "this can be solved, but not analyzed: coarse: %s learns Psi during the cycles",
                   settings->coarse.strategy->name);
    PL_REQUIRE_KEY(settings->method.guess <= PL_GUESS_NESTED, error, "guess",
                   "analyze predicts the cycles from a random, zero or nested guess, not from "
                   "guess: %s; choose one of those, or solve",
                   settings->text[PL_KEY_GUESS]);
    if (pl_problem_is_circulant(&settings->problem, error) &&
        pl_scheme_is_circulant(settings->scheme, error) &&
        (coarse == NULL || pl_scheme_is_circulant(coarse, error)) &&
        method_suits_modes(settings, error)) {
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
    struct pl_ending solved;
    return pl_code(solve_if_small(solver, &solved) &&
                   pl_solver_agree(solver, !pl_solver_leads(solver) || predict(solver, &solved)));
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
    for (size_t c = 0; c < PL_MODES_PLANE_COLUMNS; c++) {
        if (solver->run.estimates.columns[c] != NULL && strcmp(pl_mode_column(c), column) == 0) {
            *count = solver->run.estimates.count;
            return solver->run.estimates.columns[c];
        }
    }
    *count = 0;
    return NULL;
}
