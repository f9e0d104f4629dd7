#include "coarse/probed/newton_reach.h"

#include "base/minmax.h"

#include <math.h>
#include <stdlib.h>

enum { PLACES = 8 }; /* of impulses, spread over the grid */

/* Near the root of the rounding unit, where a difference's rounding and curvature balance. */
static const double relative_height = 1e-7;

/* The least response that stands clear of a difference's rounding. */
static const double least_response = 3e-8;

/* What a row may miss of its response to values up to 1. A Jacobian that changes with the iterate
 * is outdated by more than the first; one that does not is learnt once, and worth the second. */
static const double nonlinear_tolerance = 1e-4, affine_tolerance = 3e-7;

double pl_difference_height(const struct pl_space *space, const double *state)
{
    const double size = pl_largest(state, space->length);
    return relative_height * (size > 0 ? fmin(size, 1) : 1); /* the combs scale a larger one */
}

/* In grid points from an impulse. */
struct reach {
    size_t sides[PL_MAX_DIMENSIONS]
                [2]; /* up and down each axis, of responses above the tolerance */
    size_t farthest; /* of any response */
};

static void extend(struct reach *reach, const struct pl_stepper *stepper, size_t place,
                   const double *change, double height, double tolerance)
{
    const struct pl_grid *grid = &stepper->space.grid;
    for (size_t i = 0; i < stepper->space.size; i++) {
        const double response = fabs(change[pl_space_index(&stepper->space, i)]) / height;
        for (size_t a = 0, stride = 1; a < grid->dimensions; stride *= grid->axes[a++].size) {
            const size_t size = grid->axes[a].size;
            const size_t ahead =
                (i / grid->components / stride + size - place / stride % size) % size;
            const bool is_behind = ahead > size / 2;
            const size_t distance = is_behind ? size - ahead : ahead;
            size_t *side = &reach->sides[a][is_behind];
            *side = pl_most(*side, response > tolerance ? distance : 0);
            reach->farthest = pl_most(reach->farthest, response > least_response ? distance : 0);
        }
    }
}

/* The stepper, and the states that it is tried on. */
struct trial {
    const struct pl_stepper *stepper;
    const struct pl_probe *probe;
    void *work;
    double *stepped; /* where the steps take the base */
    double *from, *change;
};

/* Sets `change` to how the result from `from` differs from the base's. A step that fails only loses
 * one sample. */
static bool respond(const struct trial *trial)
{
    const struct pl_stepper *stepper = trial->stepper;
    struct pl_error refusal;
    const bool ok =
        stepper->methods->advance(stepper, trial->work, trial->probe->first, trial->probe->count,
                                  trial->from, trial->change, &refusal);
    stepper->space.add(&stepper->space, -1, trial->stepped, trial->change);
    return ok;
}

/* Whether opposite disturbances have opposite responses. A plugin need not have said so. */
static bool looks_affine(const struct trial *trial, double size, double *sum)
{
    const struct pl_space *space = &trial->stepper->space;
    for (int sign = -1; sign <= 1; sign += 2) {
        space->random(space, 0, 0, trial->change);
        pl_state_copy(space, trial->probe->base, trial->from);
        space->add(space, sign * size / 100, trial->change, trial->from);
        if (!respond(trial)) {
            return false;
        }
        space->add(space, 1, trial->change, sum);
    }
    return pl_largest(sum, space->length) <= 1e-12 * size;
}

static struct reach reach_of_impulses(const struct trial *trial, double height, double tolerance)
{
    const struct pl_space *space = &trial->stepper->space;
    const size_t components = trial->stepper->space.grid.components;
    struct reach reach = {{{0}}, 0};
    for (size_t k = 0; k < PLACES * components; k++) {
        const size_t i = k / components;
        const size_t nx = space->grid.axes[0].size;
        const size_t place =
            3 * i % PLACES * space->grid.axes[1].size / PLACES * nx + i * nx / PLACES;
        pl_state_copy(space, trial->probe->base, trial->from);
        /* Toward zero, which leaves alone a largest value that the scheme may use everywhere. */
        double *value = &trial->from[pl_space_index(space, place * components + k % components)];
        *value -= *value > 0 ? height : -height;
        if (respond(trial)) {
            extend(&reach, trial->stepper, place, trial->change, height, tolerance);
        }
    }
    return reach;
}

bool pl_find_reach(const struct pl_stepper *stepper, struct pl_probe *probe, double *steps,
                   struct pl_error *error)
{
    const struct pl_space *space = &stepper->space;
    double *states = pl_states_create(space, 4, error);
    struct trial trial = {stepper, probe, .stepped = states};
    if (states == NULL || !pl_stepper_open(stepper, &trial.work, error)) {
        free(states);
        return false;
    }
    trial.from = states + space->length;
    trial.change = trial.from + space->length;
    const bool ok = stepper->methods->advance(stepper, trial.work, probe->first, probe->count,
                                              probe->base, trial.stepped, error);
    if (ok) {
        const double height = pl_difference_height(space, probe->base) *
                              fmax(1, pl_largest(probe->base, space->length));
        const bool is_affine =
            looks_affine(&trial, height / relative_height, trial.change + space->length);
        probe->tolerance = is_affine ? affine_tolerance : nonlinear_tolerance;
        const struct reach reach =
            reach_of_impulses(&trial, height, is_affine ? least_response : probe->tolerance);
        /* A row at a shock gathers from as far as any impulse goes, on both sides. */
        probe->width =
            pl_most(reach.sides[0][0] + reach.sides[0][1], reach.sides[1][0] + reach.sides[1][1]) +
            1;
        probe->widest = pl_most(probe->widest, 3 * reach.farthest + 1);
        *steps += (double)((PLACES * stepper->space.grid.components + 3) * probe->count);
    }
    pl_stepper_close(stepper, trial.work);
    free(states);
    return ok;
}
