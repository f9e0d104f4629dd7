/* The formula of the key `speed` or `source`, in x and t. One coefficient serves one thread. */
#ifndef PINTLAB_PROBLEM_COEFFICIENT_H
#define PINTLAB_PROBLEM_COEFFICIENT_H

#include "problem/problem.h"

struct pl_coefficient;

/* `key` is blamed in its errors. `grid` is that of pl_coefficient_sample, or NULL if it is not
 * sampled. */
struct pl_coefficient *pl_coefficient_create(const char *key, const char *text,
                                             const struct pl_grid *grid, struct pl_error *error);
void pl_coefficient_destroy(struct pl_coefficient *coefficient); /* takes NULL */

/* Whether a formula is the same at every time. NULL is. */
bool pl_formula_is_steady(const char *text);

static inline bool pl_velocity_is_steady(const struct pl_problem *problem)
{
    return pl_formula_is_steady(problem->speed_formula) &&
           pl_formula_is_steady(problem->speed_y_formula);
}

/* Whether the step without source and inflow is the same at every time. */
static inline bool pl_problem_is_autonomous(const struct pl_problem *problem)
{
    return pl_velocity_is_steady(problem) && problem->times == NULL;
}

/* The value, which may be NaN or infinite. */
double pl_coefficient_value(struct pl_coefficient *coefficient, double x, double t);

/* These two fail where a value is not finite, with the place and the time. */
bool pl_coefficient_at(struct pl_coefficient *coefficient, double x, double t, double *value,
                       struct pl_error *error);
bool pl_coefficient_sample(struct pl_coefficient *coefficient, double t, double *values,
                           struct pl_error *error);

/* Fails with the message for such a value of the formula of `key`. */
bool pl_coefficient_refuse(const char *key, double x, double t, struct pl_error *error);

#endif
