/* The flags PINTLAB_LINEAR and PINTLAB_SHIFT_INVARIANT, on which fits and analysis rest. */
#include "check/trial.h"

#include "base/random.h"

static const double tolerance = 1e-10;

/* Rough and of both signs, so that limiters and switches act. */
static double sample(uint64_t seed, size_t j)
{
    return 2 * pl_random_uniform(pl_random_key(seed, 1), (uint32_t)j) - 1;
}

/* Steps a u + b v, shifted by `shift` points, and adds `weight` times the result, shifted back, to
 * PL_SPARE. */
static bool add_step(struct pl_trial *trial, double weight, double a, double b, size_t shift,
                     double t, struct pl_error *finding)
{
    const size_t n = trial->points;
    for (size_t j = 0; j < n; j++) {
        trial->arrays[PL_U][(j + shift) % n] = a * sample(0, j) + b * sample(1, j);
    }
    const bool ok = pl_trial_step(trial, t, finding);
    for (size_t j = 0; ok && j < n; j++) {
        trial->arrays[PL_SPARE][j] += weight * trial->arrays[PL_NEXT][(j + shift) % n];
    }
    return ok;
}

/* The max-norm of the sum in PL_SPARE, relative to the last step. Clears the sum. */
static double defect(struct pl_trial *trial)
{
    const double left = pl_largest(trial->arrays[PL_SPARE], trial->points);
    pl_trial_fill(trial, PL_SPARE, 0);
    return left / (1 + pl_largest(trial->arrays[PL_NEXT], trial->points));
}

static bool is_linear(struct pl_trial trials[2], struct pl_error *finding)
{
    for (struct pl_trial *trial = trials; trial < trials + 2; trial++) {
        const double t = 3 * trial->context.shown.dt;
        if (!add_step(trial, 1, 0, 0, 0, t, finding)) {
            return false;
        }
        PL_REQUIRE(defect(trial) <= tolerance, finding,
                   "a step from u = 0 is not 0, as with a source or boundary values; remove "
                   "PINTLAB_LINEAR from .flags");
        if (!add_step(trial, 0.7, 1, 0, 0, t, finding) ||
            !add_step(trial, -0.4, 0, 1, 0, t, finding) ||
            !add_step(trial, -1, 0.7, -0.4, 0, t, finding)) {
            return false;
        }
        const double size = defect(trial);
        PL_REQUIRE(size <= tolerance, finding,
                   "step(a u + b v) differs from a step(u) + b step(v) by %.2g; remove "
                   "PINTLAB_LINEAR from .flags, or tighten an iteration's tolerance",
                   size);
    }
    return true;
}

static bool is_shift_invariant(struct pl_trial trials[2], struct pl_error *finding)
{
    const struct {
        size_t shift;
        double t;
        const char *change;
    } moves[] = {{1, 0, "is turned by one point around the periodic grid"},
                 {0, 37 * trials[1].context.shown.dt, "starts at another time"}};
    for (size_t i = 0; i < 4; i++) {
        struct pl_trial *trial = &trials[i / 2];
        if (!add_step(trial, 1, 1, 0, 0, 0, finding) ||
            !add_step(trial, -1, 1, 0, moves[i % 2].shift, moves[i % 2].t, finding)) {
            return false;
        }
        const double size = defect(trial);
        PL_REQUIRE(
            size <= tolerance, finding,
            "the step changes by %.2g when the state %s; remove PINTLAB_SHIFT_INVARIANT from "
            ".flags, or mend the step",
            size, moves[i % 2].change);
    }
    return true;
}

static enum pl_check_result check_claim(const struct pl_subject *subject, uint64_t flag,
                                        pl_trial_test *test, struct pl_error *finding)
{
    if (pl_scheme_is_stepping(subject->scheme) &&
        (pl_scheme_descriptor(subject->scheme)->flags & flag) == 0) {
        return PL_RESULT(PL_SKIPPED, finding, "it is not claimed");
    }
    return pl_trials_run(subject, test, "the claim holds to rounding", finding);
}

enum pl_check_result pl_check_linearity(const struct pl_subject *subject, struct pl_error *finding)
{
    return check_claim(subject, PINTLAB_LINEAR, is_linear, finding);
}

enum pl_check_result pl_check_shift_invariance(const struct pl_subject *subject,
                                               struct pl_error *finding)
{
    return check_claim(subject, PINTLAB_SHIFT_INVARIANT, is_shift_invariant, finding);
}
