/* The solver takes each step many times and in any order, so equal input must give equal bits. */
#include "check/trial.h"

#include "scheme/discretization.h"

#include <string.h>

static bool repeats(struct pl_trial *trial, const char *fault, struct pl_error *finding)
{
    if (!pl_trial_step(trial, 0, finding)) {
        return false;
    }
    PL_REQUIRE(pl_trial_same_bits(trial, PL_NEXT, PL_SPARE), finding, "%s", fault);
    return true;
}

static bool test(struct pl_trial trials[2], struct pl_error *finding)
{
    struct pl_trial *fine = &trials[0];
    struct pl_trial *coarse = &trials[1];
    if (!pl_trial_step(fine, 0, finding)) {
        return false;
    }
    pl_trial_copy(fine, PL_NEXT, PL_SPARE);
    pl_trial_fill(fine, PL_SCRATCH, 0);
    pl_trial_fill(fine, PL_NEXT, 0);
    static const char remembers[] =
        "equal t, dt and u gave different results; a step must not remember earlier ones, or use "
        "counters, clocks or random numbers";
    if (!repeats(fine, remembers, finding)) {
        return false;
    }
    pl_trial_fill(fine, PL_SCRATCH, 0.75);
    pl_trial_fill(fine, PL_NEXT, 0.75);
    if (!repeats(fine,
                 "the result depends on what scratch or next held before the step; set each "
                 "value before reading it",
                 finding) ||
        !pl_trial_seed(fine, 2, finding) || !pl_trial_step(fine, 5 * fine->problem.dt, finding) ||
        !pl_trial_seed(fine, 0, finding) || !repeats(fine, remembers, finding) ||
        !pl_trial_seed(coarse, 0, finding) || !pl_trial_step(coarse, 0, finding)) {
        return false;
    }
    const size_t bytes = fine->points * sizeof(double);
    PL_REQUIRE(pl_trial_same_bits(fine, PL_U, PL_NEXT) ||
                   memcmp(fine->arrays[PL_NEXT], coarse->arrays[PL_NEXT], bytes) != 0,
               finding,
               "steps of dt and 2 dt gave the same result; each level has its own dt, so use the "
               "argument, and keep what depends on it in context->data, not in a static variable");
    return repeats(fine,
                   "a step on another level changed the result; keep what a level needs in "
                   "context->data, not in a static variable",
                   finding);
}

static bool are_equal(const struct pl_stencil *a, const struct pl_stencil *b)
{
    return a->shape.first[0] == b->shape.first[0] && a->shape.count[0] == b->shape.count[0] &&
           memcmp(a->weights, b->weights, a->shape.count[0] * sizeof(double)) == 0;
}

static enum pl_check_result check_description(const struct pl_subject *subject,
                                              struct pl_error *finding)
{
    const struct pl_problem problem = pl_subject_problem(subject, subject->nx, 64);
    struct pl_operator phi[2] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < 2; i++) {
        struct pl_discretization *d = pl_discretization_create(subject->scheme, &problem, finding);
        ok = d != NULL && pl_discretization_operator(d, 1, &phi[i], finding);
        pl_discretization_destroy(d);
    }
    if (ok && !(are_equal(&phi[0].explicit_part, &phi[1].explicit_part) &&
                are_equal(&phi[0].implicit_part, &phi[1].implicit_part))) {
        ok = PL_FAIL(finding, "two equal calls described different schemes; use only the arguments "
                              "and the options, and no static variable");
    }
    pl_operator_free(&phi[0]);
    pl_operator_free(&phi[1]);
    return ok ? PL_RESULT(PL_PASSED, finding, "equal calls give an equal Phi") : PL_FAILED;
}

enum pl_check_result pl_check_repeatability(const struct pl_subject *subject,
                                            struct pl_error *finding)
{
    return pl_scheme_is_stepping(subject->scheme)
               ? pl_trials_run(subject, test, "equal input gives equal bits", finding)
               : check_description(subject, finding);
}
