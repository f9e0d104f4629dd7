/* Two threads repeat a step each, and must get what they got alone. They spend nearly all their
 * time inside the plugin, so even on one core each is interrupted there many times. */
#include "check/trial.h"

#include "base/clock.h"

#include <omp.h>
#include <pthread.h>

static const double seconds = 0.25;

/* Returns the trial if another thread disturbs it, or else NULL. */
static void *repeat_step(void *argument)
{
    struct pl_trial *trial = argument;
    struct pl_error ignored;
    const double end = pl_seconds() + seconds;
    while (pl_seconds() < end) {
        if (!pl_trial_step(trial, 0, &ignored) || !pl_trial_same_bits(trial, PL_NEXT, PL_SPARE)) {
            return trial;
        }
    }
    return NULL;
}

/* On OpenMP's threads, as in a solve; or on a plain thread, where OpenMP grants no second one. */
static bool repeat_together(struct pl_trial trials[2], void *disturbed[2], struct pl_error *finding)
{
    bool is_done = false;
#pragma omp parallel num_threads(2) reduction(|| : is_done)
    if (omp_get_num_threads() == 2) {
#pragma omp barrier
        disturbed[omp_get_thread_num()] = repeat_step(&trials[omp_get_thread_num()]);
        is_done = true;
    }
    if (!is_done) {
        pthread_t other;
        PL_REQUIRE(pthread_create(&other, NULL, repeat_step, &trials[1]) == 0, finding,
                   "the system refuses a second thread, so this is untested; the plugin is not at "
                   "fault");
        disturbed[0] = repeat_step(&trials[0]);
        (void)pthread_join(other, &disturbed[1]);
    }
    return true;
}

static bool test(struct pl_trial trials[2], struct pl_error *finding)
{
    for (size_t i = 0; i < 2; i++) {
        if (!pl_trial_step(&trials[i], 0, finding)) {
            return false;
        }
        pl_trial_copy(&trials[i], PL_NEXT, PL_SPARE);
    }
    void *disturbed[2] = {NULL, NULL};
    if (!repeat_together(trials, disturbed, finding)) {
        return false;
    }
    PL_REQUIRE(disturbed[0] == NULL && disturbed[1] == NULL, finding,
               "two threads that step at once disturb each other; move static and global variables "
               "into context->scratch, or into context->data from setup");
    return true;
}

enum pl_check_result pl_check_threads(const struct pl_subject *subject, struct pl_error *finding)
{
    return pl_trials_run(subject, test, "two threads do not disturb each other", finding);
}
