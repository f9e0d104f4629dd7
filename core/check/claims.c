/* The descriptor's flags and components, on which fits and analysis rest. */
#include "check/trial.h"

#include "base/random.h"

#include <math.h>

static const double tolerance = 1e-10;

/* Rough and of both signs, so that limiters and switches act. */
static double sample(uint64_t seed, size_t j)
{
    return 2 * pl_random_uniform(pl_random_key(seed, 1), (uint32_t)j) - 1;
}

/* The place of value j after a shift by the values of one point, along x, or of one row, along y.
 */
static size_t shifted(const struct pl_grid *grid, size_t j, size_t shift)
{
    const size_t row = grid->axes[0].size * grid->components;
    const size_t period = shift < row ? row : pl_grid_values(grid);
    return j - j % period + (j + shift) % period;
}

/* Steps a u + b v, shifted by `shift` values, and adds `weight` times the result, shifted back, to
 * PL_SPARE. */
static bool add_step(struct pl_trial *trial, double weight, double a, double b, size_t shift,
                     double t, struct pl_error *finding)
{
    const size_t n = trial->points;
    for (size_t j = 0; j < n; j++) {
        trial->arrays[PL_U][shifted(&trial->stepping.grid, j, shift)] =
            a * sample(0, j) + b * sample(1, j);
    }
    const bool ok = pl_trial_step(trial, t, finding);
    for (size_t j = 0; ok && j < n; j++) {
        trial->arrays[PL_SPARE][j] +=
            weight * trial->arrays[PL_NEXT][shifted(&trial->stepping.grid, j, shift)];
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

static bool claims(const struct pl_trial *trial, uint64_t flag)
{
    return (trial->stepping.plugin->flags & flag) != 0;
}

static bool is_linear_or_affine(struct pl_trial trials[2], struct pl_error *finding)
{
    const bool linear = claims(trials, PINTLAB_LINEAR);
    for (struct pl_trial *trial = trials; trial < trials + 2; trial++) {
        const double t = 3 * trial->context.shown.dt;
        if (!add_step(trial, 1 - 0.7 + 0.4, 0, 0, 0, t, finding)) {
            return false;
        }
        PL_REQUIRE(!linear || defect(trial) <= tolerance, finding,
                   "a step from u = 0 is not 0, as with a source or boundary values; replace "
                   "PINTLAB_LINEAR in .flags by PINTLAB_AFFINE");
        if (!add_step(trial, 0.7, 1, 0, 0, t, finding) ||
            !add_step(trial, -0.4, 0, 1, 0, t, finding) ||
            !add_step(trial, -1, 0.7, -0.4, 0, t, finding)) {
            return false;
        }
        const double size = defect(trial);
        PL_REQUIRE(size <= tolerance, finding,
                   "step(a u + b v) differs from a step(u) + b step(v)%s by %.2g; remove %s from "
                   ".flags, or tighten an iteration's tolerance",
                   linear ? "" : " + (1 - a - b) step(0)", size,
                   linear ? "PINTLAB_LINEAR" : "PINTLAB_AFFINE");
    }
    return true;
}

/* Compares steps from t = 0 with later ones; `without_source` subtracts the step from u = 0. */
static bool ignores_time(struct pl_trial trials[2], bool without_source, const char *flag,
                         struct pl_error *finding)
{
    const double times[] = {37 * trials[1].context.shown.dt,
                            0.937 * trials->context.shown.final_time};
    for (size_t i = 0; i < 4; i++) {
        struct pl_trial *trial = &trials[i / 2];
        const double t = times[i % 2];
        if ((without_source && (!add_step(trial, -1, 0, 0, 0, 0, finding) ||
                                !add_step(trial, 1, 0, 0, 0, t, finding))) ||
            !add_step(trial, 1, 1, 0, 0, 0, finding) || !add_step(trial, -1, 1, 0, 0, t, finding)) {
            return false;
        }
        const double size = defect(trial);
        PL_REQUIRE(size <= tolerance, finding,
                   "the step%s changes by %.2g when the state starts at another time; remove %s "
                   "from .flags, or mend the step",
                   without_source ? "'s linear part" : "", size, flag);
    }
    return true;
}

static bool is_time_invariant(struct pl_trial trials[2], struct pl_error *finding)
{
    return ignores_time(trials, claims(trials, PINTLAB_AFFINE), "PINTLAB_TIME_INVARIANT", finding);
}

static bool is_shift_invariant(struct pl_trial trials[2], struct pl_error *finding)
{
    for (struct pl_trial *trial = trials; trial < trials + 2; trial++) {
        const struct pl_grid *grid = &trial->stepping.grid;
        size_t shift = grid->components;
        for (size_t a = 0; a < grid->dimensions; shift *= grid->axes[a++].size) {
            if (!add_step(trial, 1, 1, 0, 0, 0, finding) ||
                !add_step(trial, -1, 1, 0, shift, 0, finding)) {
                return false;
            }
            const double size = defect(trial);
            PL_REQUIRE(
                size <= tolerance, finding,
                "the step changes by %.2g when the state is turned by one point around the "
                "periodic grid%s; remove PINTLAB_SHIFT_INVARIANT from .flags, or mend the step",
                size, a == 0 ? "" : " along y");
        }
    }
    return ignores_time(trials, false, "PINTLAB_SHIFT_INVARIANT", finding);
}

/* A shorter step after a usual one, against the same from a plugin that is set up for it. */
static bool takes_uneven_steps(struct pl_trial trials[2], struct pl_error *finding)
{
    for (struct pl_trial *trial = trials; trial < trials + 2; trial++) {
        const double dt = 0.7 * trial->context.shown.dt;
        if (!pl_trial_step(trial, 0, finding)) {
            return false;
        }
        trial->context.shown.dt = dt;
        if (!pl_trial_step(trial, 0, finding)) {
            return false;
        }
        pl_trial_copy(trial, PL_NEXT, PL_SPARE);
        if (!pl_trial_restart(trial, dt, finding) || !pl_trial_step(trial, 0, finding)) {
            return false;
        }
        for (size_t j = 0; j < trial->points; j++) {
            trial->arrays[PL_SPARE][j] -= trial->arrays[PL_NEXT][j];
        }
        const double size = defect(trial);
        PL_REQUIRE(
            size <= tolerance, finding,
            "a step is off by %.2g where dt differs from that of setup or of the step before; "
            "renew what depends on dt when that changes, or remove PINTLAB_UNEVEN_STEPS from "
            ".flags",
            size);
    }
    return true;
}

/* The largest difference of PL_NEXT from PL_SPARE, within `radius` of a distance from `origin`. */
static double response_at(const struct pl_trial *trial, size_t origin, size_t distance,
                          size_t radius)
{
    const size_t n = trial->points;
    double largest = 0;
    for (size_t d = distance - radius; d <= distance + radius; d++) {
        const size_t sides[] = {(origin + d) % n, (origin + n - d) % n};
        for (size_t i = 0; i < 2; i++) {
            const double change =
                trial->arrays[PL_NEXT][sides[i]] - trial->arrays[PL_SPARE][sides[i]];
            largest = fmax(largest, fabs(change));
        }
    }
    return largest;
}

/* A step's response to a change of one value fades with distance. Where the components are stored
 * one after another, it comes back in the next component, as many values away as there are points.
 */
static bool is_interleaved(struct pl_trial trials[2], struct pl_error *finding)
{
    struct pl_trial *trial = &trials[0];
    const size_t count = pl_grid_points(&trial->problem.grid);
    const double change = 0.01;
    for (size_t origin = count / 2; origin < trial->points; origin += count) {
        if (!pl_trial_step(trial, 0, finding)) {
            return false;
        }
        pl_trial_copy(trial, PL_NEXT, PL_SPARE);
        trial->arrays[PL_U][origin] += change;
        if (!pl_trial_step(trial, 0, finding)) {
            return false;
        }
        PL_REQUIRE(response_at(trial, origin, count, count / 16) <=
                       1e3 * response_at(trial, origin, count / 2, count / 4) + 1e-8 * change,
                   finding,
                   "a change of u[%zu] shows %s values away, but not in between; store component c "
                   "of point j as u[j * components + c], or use .state_size for .components",
                   origin, trial->problem.grid.dimensions == 2 ? "nx ny" : "nx");
    }
    return true;
}

static enum pl_check_result check_claim(const struct pl_subject *subject, bool is_claimed,
                                        pl_trial_test *test, const char *success,
                                        struct pl_error *finding)
{
    if (pl_scheme_is_stepping(subject->scheme) && !is_claimed) {
        return PL_RESULT(PL_SKIPPED, finding, "it is not claimed");
    }
    return pl_trials_run(subject, test, success, finding);
}

static enum pl_check_result check_flags(const struct pl_subject *subject, uint64_t flags,
                                        pl_trial_test *test, struct pl_error *finding)
{
    return check_claim(subject, (pl_scheme_descriptor(subject->scheme)->flags & flags) != 0, test,
                       "the claim holds to rounding", finding);
}

enum pl_check_result pl_check_linearity(const struct pl_subject *subject, struct pl_error *finding)
{
    return check_flags(subject, PINTLAB_LINEAR | PINTLAB_AFFINE, is_linear_or_affine, finding);
}

enum pl_check_result pl_check_time_invariance(const struct pl_subject *subject,
                                              struct pl_error *finding)
{
    return check_flags(subject, PINTLAB_TIME_INVARIANT, is_time_invariant, finding);
}

enum pl_check_result pl_check_shift_invariance(const struct pl_subject *subject,
                                               struct pl_error *finding)
{
    return check_flags(subject, PINTLAB_SHIFT_INVARIANT, is_shift_invariant, finding);
}

enum pl_check_result pl_check_uneven_steps(const struct pl_subject *subject,
                                           struct pl_error *finding)
{
    return check_flags(subject, PINTLAB_UNEVEN_STEPS, takes_uneven_steps, finding);
}

enum pl_check_result pl_check_components(const struct pl_subject *subject, struct pl_error *finding)
{
    return check_claim(subject, pl_scheme_descriptor(subject->scheme)->components > 1,
                       is_interleaved, "those of a grid point are stored together", finding);
}
