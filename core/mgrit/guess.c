/* A guess at every time point. Its F-points count in the first residual, but are not kept. */
#include "mgrit/cycle.h"

#include "mgrit/steps.h"
#include "mgrit/traversal.h"

static const double *guess_at(const struct pl_level *finest, size_t n, double *state)
{
    struct pl_thread *thread = finest->thread;
    const struct pl_stepper *guess = thread->system->guess;
    if (n == 0 && thread->system->periodic_solve == NULL) {
        return finest->start;
    }
    const size_t point = n == 0 ? thread->system->timeline.steps[0] : n; /* u(0) = u(T) */
    if (guess != NULL) {
        thread->failed =
            thread->failed || !guess->methods->advance(guess, thread->guess_work, point - 1, 1,
                                                       thread->zero, state, &thread->error);
    } else if (thread->method->guess == PL_GUESS_RANDOM) {
        finest->space->random(finest->space, thread->method->seed, point, state);
    } else {
        pl_state_clear(finest->space, state);
    }
    return state;
}

void pl_guess_pointwise(struct pl_level *finest)
{
    const struct pl_thread *thread = finest->thread;
    const double *before = guess_at(finest, finest->begin, thread->scratch[finest->begin % 2]);
    for (size_t n = finest->begin + 1; n <= finest->end; n++) {
        const size_t i = (n - finest->begin - 1) / finest->m;
        const bool is_c_point = n % finest->m == 0;
        const double *x = guess_at(
            finest, n, is_c_point ? pl_level_state(finest, finest->u, i) : thread->scratch[n % 2]);
        finest->squares[i] += pl_step_fused(finest, n - 1, 1, before, (struct pl_fused){.other = x},
                                            thread->scratch[2]);
        before = x;
    }
}

void pl_guess_sequential(struct pl_level *finest)
{
    pl_step_through(finest);
    pl_measure_residual(finest);
}

static void measure_zeros(struct pl_level *finest, size_t last)
{
    const struct pl_thread *thread = finest->thread;
    for (size_t n = finest->begin; n < last; n++) {
        const bool is_start = n == 0 && thread->system->periodic_solve == NULL;
        pl_step(finest, n, 1, is_start ? finest->start : thread->zero, thread->scratch[1]);
        finest->squares[(n - finest->begin) / finest->m] +=
            pl_scaled_square(finest, thread->scratch[1], thread->zero);
    }
}

void pl_measure_first_zero(struct pl_level *finest)
{
    measure_zeros(finest, pl_least(finest->end, 1));
}

void pl_measure_all_zeros(struct pl_level *finest)
{
    measure_zeros(finest, finest->end);
}
