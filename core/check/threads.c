/* Two threads repeat a step each, and must get what they got alone. They spend nearly all their
 * time inside the plugin, so even on one core each is interrupted there many times. */
#include "check/trial.h"

#include "base/clock.h"

#include <omp.h>

static const double seconds = 0.25;

static bool test(struct pl_trial trials[2], struct pl_error *finding)
{
    for (size_t i = 0; i < 2; i++) {
        if (!pl_trial_step(&trials[i], 0, finding)) {
            return false;
        }
        pl_trial_copy(&trials[i], PL_NEXT, PL_SPARE);
    }
    bool undisturbed = true;
#pragma omp parallel num_threads(2) reduction(&& : undisturbed)
    {
#pragma omp barrier
#pragma omp for schedule(static, 1)
        for (size_t i = 0; i < 2; i++) {
            const double end = pl_seconds() + seconds;
            struct pl_error ignored;
            while (undisturbed && pl_seconds() < end) {
                undisturbed = pl_trial_step(&trials[i], 0, &ignored) &&
                              pl_trial_same_bits(&trials[i], PL_NEXT, PL_SPARE);
            }
        }
    }
    PL_REQUIRE(undisturbed, finding,
               "two threads that step at once disturb each other; move static and global variables "
               "into context->scratch, or into context->data from setup");
    return true;
}

enum pl_check_result pl_check_threads(const struct pl_subject *subject, struct pl_error *finding)
{
    if (omp_get_thread_limit() < 2 || omp_get_dynamic()) {
        return PL_RESULT(PL_SKIPPED, finding,
                         "it needs two threads; unset OMP_THREAD_LIMIT and OMP_DYNAMIC");
    }
    return pl_trials_run(subject, test, "two threads do not disturb each other", finding);
}
