/* What the tests of schemes share. Each of these asserts that it succeeds. */
#ifndef PINTLAB_TESTS_SCHEME_FIXTURES_H
#define PINTLAB_TESTS_SCHEME_FIXTURES_H

#include "scheme/discretization.h"
#include "support/support.h"

#include <math.h>
#include <pintlab/plugin.h>
#include <stdlib.h>

struct pl_scheme *load(const char *name);
struct pl_scheme *adopt(const struct pintlab_plugin *plugin);
struct pl_discretization *discretize(const struct pl_scheme *scheme,
                                     const struct pl_problem *problem);
struct pl_operator phi_of(const struct pl_scheme *scheme, const struct pl_problem *problem,
                          size_t stride);
double limit_of(const struct pl_scheme *scheme, const struct pl_problem *problem);

/* `terms` with this grid and CFL number, and a speed of 1 if it has none. */
struct pl_problem on_grid(struct pl_problem terms, size_t nx, size_t nt, double cfl);

/* The values after nt steps, released with free(). */
double *final_values(const struct pl_discretization *discretization);

/* Advances a state in a new workspace. */
void take(const struct pl_stepper *stepper, size_t first, size_t count, const double *from,
          double *to);

double distance(const double *a, const double *b, size_t count); /* in the maximum norm */
double final_error(const struct pl_scheme *scheme, const struct pl_problem *problem);

/* From 400 and 800 points at the default CFL number, up to a time near 0.8. */
double observed_order(const struct pl_scheme *scheme, struct pl_problem terms);

/* Asserts that the two do not go together, and why. */
void assert_refused(const struct pl_scheme *scheme, const struct pl_problem *problem,
                    const char *key, const char *words);

#endif
