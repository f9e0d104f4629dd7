#include "analysis/ending.h"

#include <math.h>

static const double nearly_all = 0.75;

/* Convergence commonly speeds up, so the early cycles' pace is extrapolated over this many times
 * the cycles that were taken. */
static const double allowance = 1.25;

bool pl_nearly_exact(double cycles, double exact_cycles)
{
    return cycles > 0 && cycles >= nearly_all * exact_cycles;
}

/* Whether the pace of the first half of the cycles would have brought the residual as far. */
static bool pace_explains(const struct pl_history *history)
{
    const double *residuals = history->residuals;
    const size_t k = history->iterations;
    const size_t half = k / 2;
    if (half == 0 || history->floor == PL_FLOOR_AMPLIFIED) {
        return false;
    }
    const double pace = (log(residuals[half]) - log(residuals[0])) / (double)half;
    const double gain = log(fmax(residuals[k], history->goal)) - log(residuals[0]);
    return pace * allowance * (double)k <= gain;
}

struct pl_ending pl_ending_of(const struct pl_history *history)
{
    const double *residuals = history->residuals;
    const size_t k = history->iterations;
    struct pl_ending ending = {
        .outcome = history->outcome,
        .floor = history->floor,
        .iterations = k,
        .damping = history->damping,
        .goal = history->goal,
        .first = residuals[0],
        .last = residuals[k],
        .last_ratio = k > 0 ? residuals[k] / residuals[k - 1] : NAN,
        .stepped_through =
            (history->outcome == PL_CONVERGED || history->floor == PL_FLOOR_AMPLIFIED) &&
            pl_nearly_exact((double)k, history->exact_cycles) && !pace_explains(history),
    };
    ending.has_rate = k > 0 && !ending.stepped_through &&
                      (history->outcome != PL_CONVERGED || (double)k < history->exact_cycles);
    for (size_t i = 0; i <= k; i++) {
        ending.largest = fmax(ending.largest, residuals[i]);
    }
    return ending;
}
