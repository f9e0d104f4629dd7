/* The entry points of Parareal and MGRIT. The solver knows only steppers. */
#ifndef PINTLAB_MGRIT_MGRIT_H
#define PINTLAB_MGRIT_MGRIT_H

#include "mgrit/history.h"
#include "mgrit/parallel/ranks.h"
#include "mgrit/reading.h"
#include "mgrit/system.h"

/* With ranks, the functions that take an error are collective and fail on all ranks or none. */

/* Allocates the levels, makes the guess and takes its residual. */
struct pl_mgrit *pl_mgrit_create(const struct pl_system *system, const struct pl_method *method,
                                 struct pl_ranks *ranks, struct pl_error *error);
void pl_mgrit_destroy(struct pl_mgrit *mgrit);

/* One cycle, and the residual after it. To solve, repeat while the outcome is PL_ITERATING. */
bool pl_mgrit_iterate(struct pl_mgrit *mgrit, struct pl_error *error);

/* Creates, and iterates to the end. */
struct pl_mgrit *pl_mgrit_solve(const struct pl_system *system, const struct pl_method *method,
                                struct pl_ranks *ranks, struct pl_error *error);

const struct pl_history *pl_mgrit_history(const struct pl_mgrit *mgrit);

/* The threads at work in this process: those asked for, but at most one an interval. */
size_t pl_mgrit_threads(const struct pl_mgrit *mgrit);

/* Hands `reader` the iterate at the time points first, first + stride, ... and last, in order. A
 * rank that wants none passes NULL. */
bool pl_mgrit_read(struct pl_mgrit *mgrit, size_t first, size_t last, size_t stride,
                   pl_solution_reader *reader, void *context, struct pl_error *error);

/* The bytes that one of `ranks` processes needs to solve with states of `size` values. */
double pl_mgrit_bytes(const struct pl_timeline *timeline, const struct pl_method *method,
                      size_t size, size_t ranks);

#endif
