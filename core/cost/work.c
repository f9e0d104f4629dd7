#include "cost/work.h"

#include <stdlib.h>

void pl_work_clear(struct pl_work *work)
{
    if (work->guess != NULL) {
        pl_work_clear(work->guess);
        free(work->guess);
    }
    *work = (struct pl_work){0};
}

double pl_work_steps(const struct pl_work *work, const struct pl_method *method)
{
    const struct pl_work *guess = work->guess;
    if (guess == NULL) {
        return work->probe_steps;
    }
    /* One traversal gives the states to interpolate, and a solve has one before its cycles. */
    const size_t traversals =
        (guess->timeline.levels > 1 ? 2U : 1U) + guess->damping_traversals +
        guess->iterations * (pl_method_relaxation(method, 0).c_relaxations + 1);
    const double steps = (double)traversals * (double)guess->timeline.steps[0];
    return work->probe_steps + guess->size * (steps + pl_work_steps(guess, method));
}
