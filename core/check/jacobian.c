/* The plugin's Jacobian against central differences of its step. */
#include "check/trial.h"

#include "base/memory.h"
#include "base/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double tolerance = 1e-6;

/* A value need agree at one height only: a large one may cross a limiter's kink, and a small one
 * may drown in the tolerance of the step's own iteration. */
static const double heights[] = {1e-4, 1e-6, 1e-8};

struct arrays {
    double *u, *v, *product, *defect;
};

static bool step_beside(struct pl_trial *trial, const struct arrays *arrays, double t, double h,
                        struct pl_error *finding)
{
    for (size_t j = 0; j < trial->points; j++) {
        trial->arrays[PL_U][j] = arrays->u[j] + h * arrays->v[j];
    }
    return pl_trial_step(trial, t, finding);
}

/* The plugin is handed the trial's arrays, whose margins make a stray index harmless. */
static bool multiply(struct pl_trial *trial, const struct arrays *arrays, double t,
                     struct pl_error *finding)
{
    const size_t bytes = trial->points * sizeof(double);
    double *const *shown = trial->arrays;
    memcpy(arrays->u, shown[PL_U], bytes);
    for (size_t j = 0; j < trial->points; j++) {
        shown[PL_SPARE][j] = arrays->v[j] =
            2 * pl_random_uniform(pl_random_key(0, 2), (uint32_t)j) - 1;
        arrays->defect[j] = INFINITY;
    }
    pl_trial_fill(trial, PL_NEXT, NAN);
    pl_trial_fill(trial, PL_SCRATCH, NAN);
    if (!pl_context_jacobian(&trial->context, t, shown[PL_U], shown[PL_SPARE], shown[PL_NEXT],
                             finding)) {
        return false;
    }
    memcpy(arrays->product, shown[PL_NEXT], bytes);
    PL_REQUIRE(isfinite(pl_largest(arrays->product, trial->points)), finding,
               "jacobian leaves a value of the product unset, NaN or infinite; it must set every "
               "one, and find nothing in scratch");
    PL_REQUIRE(memcmp(arrays->u, shown[PL_U], bytes) == 0 &&
                   memcmp(arrays->v, shown[PL_SPARE], bytes) == 0,
               finding, "jacobian changes u or v; write only to the product and to scratch");
    return true;
}

static bool compare(struct pl_trial *trial, const struct arrays *arrays, double t,
                    struct pl_error *finding)
{
    const size_t n = trial->points;
    for (size_t k = 0; k < PL_COUNT(heights); k++) {
        const double h = heights[k] * fmax(1, pl_largest(arrays->u, n));
        if (!step_beside(trial, arrays, t, -h, finding)) {
            return false;
        }
        pl_trial_copy(trial, PL_NEXT, PL_SPARE);
        if (!step_beside(trial, arrays, t, h, finding)) {
            return false;
        }
        for (size_t j = 0; j < n; j++) {
            const double slope = (trial->arrays[PL_NEXT][j] - trial->arrays[PL_SPARE][j]) / (2 * h);
            arrays->defect[j] = fmin(arrays->defect[j], fabs(slope - arrays->product[j]));
        }
    }
    const double allowed = tolerance * fmax(1, pl_largest(arrays->product, n));
    for (size_t j = 0; j < n; j++) {
        PL_REQUIRE(arrays->defect[j] <= allowed, finding,
                   "value %zu of jacobian's product is %.2g from the step's finite differences; it "
                   "must be the derivative of the whole step, not of the right-hand side: mend it, "
                   "or remove .jacobian",
                   j, arrays->defect[j]);
    }
    return true;
}

static bool matches_differences(struct pl_trial trials[2], struct pl_error *finding)
{
    const size_t n = trials->points;
    double *memory = pl_allocate(4 * n, sizeof *memory, finding);
    if (memory == NULL) {
        return false;
    }
    const struct arrays arrays = {memory, memory + n, memory + 2 * n, memory + 3 * n};
    bool ok = true;
    for (struct pl_trial *trial = trials; ok && trial < trials + 2; trial++) {
        const double t = 3 * trial->context.shown.dt;
        ok = multiply(trial, &arrays, t, finding) && compare(trial, &arrays, t, finding);
    }
    free(memory);
    return ok;
}

enum pl_check_result pl_check_jacobian(const struct pl_subject *subject, struct pl_error *finding)
{
    if (pl_scheme_descriptor(subject->scheme)->jacobian == NULL) {
        return PL_RESULT(PL_SKIPPED, finding, "it has none");
    }
    return pl_trials_run(subject, matches_differences, "it agrees with finite differences",
                         finding);
}
