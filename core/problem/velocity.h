/* A velocity with one formula for each axis of a grid, at blocks of scattered points. Threads may
 * share one, each with its own scratch. */
#ifndef PINTLAB_PROBLEM_VELOCITY_H
#define PINTLAB_PROBLEM_VELOCITY_H

#include "formula/evaluator.h"
#include "grid/grid.h"

struct pl_velocity {
    struct pl_grid grid;
    bool is_periodic;
    struct pl_evaluator *components[PL_MAX_DIMENSIONS];
    size_t scratch; /* the doubles that pl_velocity_values needs */
};

/* The variables of a formula on the grid: one for each axis, and then t. */
const char *const *pl_variable_names(const struct pl_grid *grid);

/* Close the velocity even where this fails. */
bool pl_velocity_open(const struct pl_grid *grid, const char *const *formulas, bool is_periodic,
                      struct pl_velocity *velocity, struct pl_error *error);
void pl_velocity_close(struct pl_velocity *velocity);

/* `variables` has an array of `count` numbers for each of pl_variable_names. On a periodic grid the
 * positions in it are first moved into the domain by whole periods. values[a] receives the
 * component along axis a. Returns whether all values are finite. */
bool pl_velocity_values(const struct pl_velocity *velocity, double *const *variables, size_t count,
                        double *const *values, double *scratch);

#endif
