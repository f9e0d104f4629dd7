/* The space that states live in: how one is stored, and the little algebra that the solver needs.
 *
 * A state is `length` doubles, aligned to PL_ALIGNMENT: its `size` values, and
 * padding that stays zero. The values are cut into `lanes` segments of `rows` each, stored
 * interleaved. With one lane that is the natural layout. operator/kernels/spaces.h makes spaces. */
#ifndef PINTLAB_STEPPER_SPACE_H
#define PINTLAB_STEPPER_SPACE_H

#include "base/error.h"
#include "grid/grid.h"

#include <stddef.h>
#include <stdint.h>

struct pl_kernels;

struct pl_space {
    struct pl_grid grid;
    size_t size; /* the values in a state */
    size_t lanes, rows, length;
    const struct pl_kernels *kernels; /* of the instruction set that it was made for */
    /* y += a x */
    void (*add)(const struct pl_space *space, double a, const double *x, double *y);
    /* |x - y|^2, with the same bits on every run */
    double (*distance_squared)(const struct pl_space *space, const double *x, const double *y);
    /* The random guess at time point n. Writes the padding too. */
    void (*random)(const struct pl_space *space, uint64_t seed, size_t n, double *x);
};

/* Where value j is stored. */
static inline size_t pl_space_index(const struct pl_space *space, size_t j)
{
    return j % space->rows * space->lanes + j / space->rows;
}

/* `count` zero states, one after another; released with free(). */
double *pl_states_create(const struct pl_space *space, size_t count, struct pl_error *error);

void pl_state_copy(const struct pl_space *space, const double *from, double *to);
void pl_state_clear(const struct pl_space *space, double *state);
void pl_state_clear_padding(const struct pl_space *space, double *state);

/* Between a state and its `size` values in the natural layout. */
void pl_state_pack(const struct pl_space *space, const double *values, double *state);
void pl_state_unpack(const struct pl_space *space, const double *state, double *values);

/* The largest modulus, or NaN if there is one. */
double pl_largest(const double *values, size_t count);

#endif
