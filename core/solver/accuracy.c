/* An iterate against sequential stepping over all of time: the caveat `inaccurate`, and
 * track_error. */
#include "solver/accuracy.h"

#include "solver/parts.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_TUNED_STRIDE = 256 }; /* fewer steps a call would slow the tuned kernels */

static size_t interval_steps(const struct pl_timeline *timeline)
{
    return timeline->levels > 1 ? timeline->m[0] : timeline->steps[0];
}

/* A plugin's own step may amplify an error and damp it again at any time, so it is compared at
 * every C-point. */
size_t pl_solver_comparison_stride(const struct pintlab_solver *solver)
{
    const size_t m = interval_steps(&solver->run.system.timeline);
    const bool has_own_step = pl_scheme_descriptor(solver->settings->scheme)->step != NULL;
    return has_own_step ? m : (LEAST_TUNED_STRIDE + m - 1) / m * m;
}

static bool is_inaccurate(const struct pintlab_solver *solver, double error, double size)
{
    const struct pl_method *method = &solver->settings->method;
    return pl_is_inaccurate(error, size, method->tolerance, method->absolute_tolerance);
}

/* The error of the whole state. If that is acceptable, it is the error of the part (see parts.h)
 * that is worst for its size. */
static bool find_worst(struct pintlab_solver *solver, const struct pl_deviation *deviation,
                       struct pl_part_error *worst)
{
    const double size = pl_largest(deviation->sizes, deviation->count);
    *worst = (struct pl_part_error){
        .error = pl_largest(deviation->errors, deviation->count), .size = size, .whole_size = size};
    return is_inaccurate(solver, worst->error, size) ||
           pl_worst_part(solver, deviation, worst, &solver->error);
}

/* Whether an unacceptable error may lie between the time points that were compared. An error that
 * lasts shows at those points. One that dies out between them is a sum of residuals, and is
 * estimated from the last residual's norm. */
static bool is_in_doubt(const struct pintlab_solver *solver, const struct pl_ending *ending,
                        const struct pl_part_error *worst)
{
    const struct pl_timeline *timeline = &solver->run.system.timeline;
    const double intervals = timeline->levels > 1 ? (double)timeline->steps[1] : 0;
    const double passing = ending->last * sqrt(1 + intervals / (double)pintlab_points(solver));
    return is_inaccurate(solver, 10 * worst->error, worst->size) ||
           is_inaccurate(solver, passing, worst->whole_size);
}

bool pl_solver_check_accuracy(struct pintlab_solver *solver, const struct pl_deviation *sampled)
{
    struct pl_run *run = &solver->run;
    const struct pl_ending ending = pl_ending_of(pl_mgrit_history(run->mgrit));
    const bool judges = pl_solver_leads(solver) && ending.outcome == PL_CONVERGED &&
                        run->record.diagnosis.inaccuracy == PL_INACCURACY_NONE;
    struct pl_part_error worst = {0};
    if (!pl_solver_agree(solver, !judges || find_worst(solver, sampled, &worst))) {
        return false;
    }
    bool in_doubt = judges && is_in_doubt(solver, &ending, &worst);
    pl_ranks_broadcast(solver->ranks, 0, &in_doubt, sizeof in_doubt);
    if (!in_doubt) {
        return true;
    }
    struct pl_deviation all;
    bool ok = pl_solver_lockstep(solver, 1, pintlab_steps(solver), &all);
    for (size_t j = 0; ok && j < all.count; j++) { /* a step may not repeat its results */
        all.errors[j] = fmax(all.errors[j], sampled->errors[j]);
    }
    ok = ok && (!judges || find_worst(solver, &all, &worst));
    pl_deviation_free(&all);
    if (ok && judges && is_inaccurate(solver, worst.error, worst.size)) {
        struct pl_evidence evidence = pl_solver_evidence(solver, &ending);
        evidence.worst = worst;
        pl_caveats_add(&run->record.caveats, PL_CAVEAT_INACCURATE);
        pl_diagnose_inaccuracy(&evidence, &run->record.diagnosis, &run->record.messages);
    }
    return pl_solver_agree(solver, ok);
}

bool pl_solver_track_error(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    const size_t m = interval_steps(&run->system.timeline);
    const size_t k = pl_mgrit_history(run->mgrit)->iterations;
    double *errors = realloc(run->errors, (k + 1) * sizeof *errors);
    run->errors = errors != NULL ? errors : run->errors;
    const bool has_room = errors != NULL || PL_FAIL(&solver->error, "out of memory for the errors");
    struct pl_deviation deviation = {0};
    const bool ok = pl_solver_agree(solver, has_room) &&
                    pl_solver_lockstep(solver, m, pintlab_steps(solver) / m * m, &deviation);
    if (ok) {
        run->errors[k] = pl_largest(deviation.errors, deviation.count);
        pl_ranks_broadcast(solver->ranks, 0, &run->errors[k], sizeof *run->errors);
    }
    pl_deviation_free(&deviation);
    return ok;
}
