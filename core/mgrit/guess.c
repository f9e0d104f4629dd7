/* A guess at every time point. Its F-points count in the first residual, but are not kept. */
#include "mgrit/cycle.h"

#include "mgrit/sweep.h"

static const double *guess_at(const struct pl_worker *worker, size_t n, double *state)
{
    if (n == 0 && worker->system->closure == NULL) {
        return worker->initial;
    }
    if (worker->method->guess == PL_GUESS_RANDOM) {
        const size_t point = n == 0 ? worker->system->grid.steps[0] : n; /* u(0) = u(T) */
        worker->space->random(worker->space, worker->method->seed, point, state);
    } else {
        pl_state_clear(worker->space, state);
    }
    return state;
}

void pl_guess_pointwise(struct pl_level *finest)
{
    const struct pl_worker *worker = finest->worker;
    double *stepped = worker->scratch[1];
    const double *x = guess_at(worker, finest->begin, worker->scratch[0]);
    for (size_t n = finest->begin + 1; n <= finest->end; n++) {
        const size_t i = (n - finest->begin - 1) / finest->m;
        pl_step(finest, n - 1, 1, x, stepped);
        const bool is_c_point = n % finest->m == 0;
        x = guess_at(worker, n,
                     is_c_point ? pl_level_state(finest, finest->u, i) : worker->scratch[0]);
        finest->squares[i] += worker->space->distance_squared(worker->space, stepped, x);
    }
}
