#include "coarse/halving.h"

#include <math.h>
#include <stdlib.h>

static const double unstable_growth = 10;

bool pl_can_halve_nx(const struct pl_discretization *fine)
{
    struct pl_problem half = *pl_discretization_problem(fine);
    half.grid = pl_grid_coarsened(&half.grid, 2);
    struct pl_error refusal;
    struct pl_discretization *discretization =
        pl_discretization_space(fine)->grid.dimensions > 0
            ? pl_discretization_create(pl_discretization_scheme(fine), &half, &refusal)
            : NULL;
    const bool is_taken = discretization != NULL;
    pl_discretization_destroy(discretization);
    return is_taken;
}

/* The largest value in sequential stepping with steps of stride dt, up to where it passes `limit`.
 * NaN if a step fails. */
static double largest_value(const struct pl_discretization *fine, const double *initial,
                            size_t stride, double limit)
{
    const size_t count = pl_discretization_problem(fine)->nt / stride;
    const struct pl_space *space = pl_discretization_space(fine);
    struct pl_error ignored;
    struct pl_stepper *stepper =
        pl_discretization_stepper(fine, space, 0, stride, PL_ROLE_SOLUTION, &ignored);
    double *states = pl_states_create(space, 2, &ignored);
    void *work = NULL;
    double largest = NAN;
    if (stepper != NULL && states != NULL && pl_stepper_open(stepper, &work, &ignored)) {
        pl_state_pack(space, initial, states);
        largest = pl_largest(states, space->length);
        for (size_t n = 0; n < count && largest <= limit; n++) {
            const double *from = states + n % 2 * space->length;
            double *to = states + (n + 1) % 2 * space->length;
            const bool ok = stepper->methods->advance(stepper, work, n, 1, from, to, &ignored);
            const double size = ok ? pl_largest(to, space->length) : NAN;
            largest = size <= largest ? largest : size;
        }
        pl_stepper_close(stepper, work);
    }
    free(states);
    pl_stepper_destroy(stepper);
    return largest;
}

static bool stays_near(const struct pl_discretization *fine, const double *initial, double size)
{
    return largest_value(fine, initial, 2, unstable_growth * size) <= unstable_growth * size;
}

/* The solution's size is first taken from the initial value. If the steps of 2 dt outgrow that, it
 * is found by steps of dt, since a source may make the solution grow. */
bool pl_can_halve_nt_alone(const struct pl_discretization *fine, const double *initial)
{
    return stays_near(fine, initial, pl_largest(initial, pl_discretization_space(fine)->size)) ||
           stays_near(fine, initial, largest_value(fine, initial, 1, INFINITY));
}
