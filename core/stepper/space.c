#include "stepper/space.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

double *pl_states_create(const struct pl_space *space, size_t count, struct pl_error *error)
{
    return pl_allocate(count, space->length * sizeof(double), error);
}

void pl_state_copy(const struct pl_space *space, const double *from, double *to)
{
    memcpy(to, from, space->length * sizeof *to);
}

void pl_state_clear(const struct pl_space *space, double *state)
{
    memset(state, 0, space->length * sizeof *state);
}

void pl_state_clear_padding(const struct pl_space *space, double *state)
{
    const size_t stored = space->rows * space->lanes;
    for (size_t j = space->size; j < stored; j++) {
        state[pl_space_index(space, j)] = 0;
    }
    for (size_t i = stored; i < space->length; i++) {
        state[i] = 0;
    }
}

void pl_state_pack(const struct pl_space *space, const double *values, double *state)
{
    for (size_t lane = 0, j = 0; lane < space->lanes; lane++) {
        for (size_t row = 0; row < space->rows && j < space->size; row++, j++) {
            state[row * space->lanes + lane] = values[j];
        }
    }
    pl_state_clear_padding(space, state);
}

void pl_state_unpack(const struct pl_space *space, const double *state, double *values)
{
    for (size_t lane = 0, j = 0; lane < space->lanes; lane++) {
        for (size_t row = 0; row < space->rows && j < space->size; row++, j++) {
            values[j] = state[row * space->lanes + lane];
        }
    }
}

double pl_largest(const double *values, size_t count)
{
    double largest = 0;
    for (size_t j = 0; j < count && !isnan(largest); j++) {
        largest = fabs(values[j]) <= largest ? largest : fabs(values[j]);
    }
    return largest;
}
