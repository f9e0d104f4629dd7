/* Stability at the CFL number in use: by the spectrum where there is one, or else by stepping. */
#include "check/trial.h"

#include "operator/circulant/spectrum.h"
#include "scheme/discretization.h"

#include <math.h>
#include <stdlib.h>

static bool spectrum_is_bounded(const struct pl_subject *subject, double cfl, const char *field,
                                struct pl_error *finding)
{
    struct pl_problem problem = pl_subject_problem(subject, 4 * subject->nx, 256);
    problem.cfl = cfl;
    problem.dt = cfl * pl_unit_step(&problem);
    struct pl_discretization *d = pl_discretization_create(subject->scheme, &problem, finding);
    struct pl_operator phi = {0};
    double complex *lambda = d != NULL && pl_discretization_operator(d, 1, &phi, finding)
                                 ? pl_operator_spectrum(&phi, &problem.grid, finding)
                                 : NULL;
    pl_operator_free(&phi);
    bool ok = lambda != NULL;
    size_t worst = 0;
    for (size_t k = 0; ok && k < pl_mode_count(&problem.grid); k++) {
        worst = cabs(lambda[k]) > cabs(lambda[worst]) ? k : worst;
    }
    if (ok && cabs(lambda[worst]) > 1 + 1e-9) {
        ok = PL_FAIL(finding,
                     "at cfl %g a step multiplies the mode theta = %s by %.9g; lower %s, or mend "
                     "the step",
                     cfl, pl_theta_text(&problem.grid, worst, 3).text, cabs(lambda[worst]), field);
    }
    free(lambda);
    pl_discretization_destroy(d);
    return ok;
}

static bool stays_bounded(struct pl_trial trials[2], struct pl_error *finding)
{
    struct pl_trial *trial = &trials[0];
    const double bound = 1e4 * (1 + pl_largest(trial->arrays[PL_U], trial->points));
    for (size_t n = 0; n < trial->problem.nt; n++) {
        if (!pl_trial_step(trial, pl_problem_time(&trial->problem, 1, n), finding)) {
            return false;
        }
        PL_REQUIRE(pl_largest(trial->arrays[PL_NEXT], trial->points) <= bound, finding,
                   "at cfl %g the solution passes %.2g in %zu steps; lower .default_cfl, or mend "
                   "the step",
                   trial->problem.cfl, bound, n + 1);
        pl_trial_copy(trial, PL_NEXT, PL_U);
    }
    return true;
}

static enum pl_check_result check_at_cfl(const struct pl_subject *subject, struct pl_error *finding)
{
    const struct pl_problem problem = pl_subject_problem(subject, 4 * subject->nx, 256);
    double limit = NAN;
    if (!pl_scheme_cfl_limit(subject->scheme, &problem, &limit, finding)) {
        return PL_FAILED;
    }
    if (limit == 0) {
        return PL_RESULT(PL_FAILED, finding,
                         "it is unstable at every CFL number; lean the stencil upwind (to negative "
                         "offsets), or use a method of higher order or an implicit one");
    }
    if (problem.cfl > limit) {
        return PL_RESULT(PL_FAILED, finding, "%s is %g, over the limit of %g; lower it",
                         isnan(subject->cfl) ? ".default_cfl" : "cfl", problem.cfl, limit);
    }
    if (pl_scheme_is_stepping(subject->scheme)) {
        if (!pl_scheme_is_circulant(subject->scheme, finding)) {
            return pl_trials_run(subject, stays_bounded, "the solution stays bounded", finding);
        }
        if (!spectrum_is_bounded(subject, problem.cfl, ".default_cfl", finding) ||
            (isfinite(limit) && !spectrum_is_bounded(subject, limit, ".cfl_limit", finding))) {
            return PL_FAILED;
        }
    }
    pl_error_set(finding, NULL, "no mode grows at cfl %g", problem.cfl);
    return isfinite(limit)
               ? PL_RESULT(PL_PASSED, finding, "%s; the limit is %g", finding->message, limit)
               : PL_PASSED;
}

/* With no term that the user did not ask for: it could damp an instability, or cause one. */
enum pl_check_result pl_check_stability(const struct pl_subject *subject, struct pl_error *finding)
{
    const struct pl_problem problem = pl_subject_problem(subject, subject->nx, 1);
    struct pl_subject plain = *subject;
    plain.diffusion = problem.diffusion;
    plain.reaction = fmax(problem.reaction, 0); /* the equation's own growth is no instability */
    const enum pl_check_result result = check_at_cfl(&plain, finding);
    const uint64_t flags = pl_scheme_descriptor(subject->scheme)->flags;
    const bool is_open = isnan(subject->diffusion) && (flags & PINTLAB_USES_DIFFUSION) != 0;
    return is_open ? PL_RESULT(result, finding, "%s (at diffusion 0; add diffusion=VALUE)",
                               finding->message)
                   : result;
}
