/* Inside struct pintlab_solver; for this folder only. */
#ifndef PINTLAB_SOLVER_OBJECT_H
#define PINTLAB_SOLVER_OBJECT_H

#include "analysis/analysis.h"
#include "cost/cost.h"
#include "cost/work.h"
#include "experiment/sweep/sweep.h"
#include "mgrit/mgrit.h"
#include "solver/record.h"
#include "solver/solver.h"

/* The keys that a caller of the library has set, and the sweep of one run that they make. */
struct pl_caller_keys {
    size_t count;
    char **assignments; /* each "key=value" */
    const struct pintlab_plugin *plugin;
    struct pl_sweep *sweep;
    struct pl_settings *settings;
};

/* What follows from the settings. All zero is a run that has not begun. */
struct pl_run {
    struct pl_discretization *fine;
    struct pl_coarse_request request;
    struct pl_hierarchy *hierarchy;
    double *initial;
    struct pl_stepper *guess; /* the system's */
    struct pl_system system;
    bool built; /* all of the above is there */

    struct pl_estimates estimates;

    struct pl_mgrit *mgrit; /* after a solve */
    double solve_seconds;
    struct pl_work work;
    bool has_cycled; /* the steppers have served a solve */
    double *errors;  /* with track_error, one for each residual */

    struct pl_record record;
};

struct pintlab_solver {
    const struct pl_settings *settings; /* a sweep's; or the caller's keys, once resolved */
    struct pl_caller_keys keys;
    struct pl_ranks *ranks;
    struct pl_cache *cache, own_cache;
    pintlab_monitor *monitor;
    void *monitor_context;
    struct pl_run run;
    struct pl_error error;
};

/* PINTLAB_OK or PINTLAB_FAILED, for work whose failure is not due to bad input. */
static inline enum pintlab_code pl_code(bool ok)
{
    return ok ? PINTLAB_OK : PINTLAB_FAILED;
}

/* Sets the error, and is PINTLAB_BAD_INPUT. */
#define PL_REFUSE(solver, ...)                                                                     \
    (pl_error_set(&(solver)->error, NULL, __VA_ARGS__), PINTLAB_BAD_INPUT)

/* The costs of a built run, timed for about that many seconds, with its set-up on `cores`. */
bool pl_run_costs(const struct pl_run *run, size_t cores, double seconds, struct pl_costs *costs,
                  struct pl_error *error);

/* Frees the run, and leaves one that has not begun. */
void pl_run_clear(struct pl_run *run);

/* Ends a public function that works on the run: puts a failure in the record. Returns `code`. */
enum pintlab_code pl_solver_conclude(struct pintlab_solver *solver, enum pintlab_code code);

/* Collective: whether `ok` holds on every rank. */
bool pl_solver_agree(struct pintlab_solver *solver, bool ok);

/* Whether this is the rank that analyzes and steps sequentially. */
bool pl_solver_leads(const struct pintlab_solver *solver);

void pl_caller_keys_free(struct pl_caller_keys *keys);

/* Makes `settings` of the caller's keys, unless there are settings already. */
bool pl_solver_resolve(struct pintlab_solver *solver);

/* Borrows the states, which are those of every time point. */
struct pl_stepper *pl_saved_guess(const struct pl_saved_states *states,
                                  const struct pl_space *space, struct pl_error *error);

/* Builds what is not yet built; refuses first if what is to follow would not fit in memory. */
enum pintlab_code pl_solver_build(struct pintlab_solver *solver, bool to_solve);

/* Leaves in the record only what is known once Psi is built. */
void pl_solver_start_record(struct pintlab_solver *solver);

/* Collective, on a built run: makes the guess, and leaves the solve in run.mgrit. */
bool pl_solver_start(struct pintlab_solver *solver);

/* Collective, after its cycles: completes run.work. */
void pl_solver_count_work(struct pintlab_solver *solver);

/* What the diagnosis may know of the run. It borrows from the solver. */
struct pl_evidence pl_solver_evidence(const struct pintlab_solver *solver,
                                      const struct pl_ending *ending);

/* Records the two-level estimates, the caveats and the diagnosis. The ending of a solve that a
 * monitor stopped has no diagnosis. */
bool pl_solver_explain(struct pintlab_solver *solver, const struct pl_ending *ending);

/* Collective: adds the present iterate's error to the run's `errors`. */
bool pl_solver_track_error(struct pintlab_solver *solver);

#endif
