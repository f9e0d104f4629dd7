/* A model problem whose points do not interact, so that one point can be followed by hand. */
#ifndef PINTLAB_TESTS_MGRIT_MODEL_H
#define PINTLAB_TESTS_MGRIT_MODEL_H

#include "mgrit/mgrit.h"

/* Step n takes u to factor u + bend sin(u) + source cos(n). */
struct model_stepper {
    struct pl_stepper base;
    double factor, bend, source;
    const double *factors; /* one for each step, in place of `factor`; or NULL */
    size_t failing_step;   /* counted from 1; 0 for none */
};

enum model_kind { MODEL_AFFINE, MODEL_NONLINEAR, MODEL_PERIODIC };

struct model {
    struct pl_system system;
    struct model_stepper steppers[PL_MAX_LEVELS], periodic_solve;
    double initial[];
};

/* Each level's step is a poor match for m of the finer level's. Released with free(). */
struct model *model_create(enum model_kind kind, size_t points, size_t nt, size_t m, size_t levels);

double model_step(const struct model_stepper *stepper, size_t n, double u);

/* Any relaxation on each level, any cycle and guess, on up to 5 threads, for at most 3 cycles. */
struct pl_method model_random_method(uint64_t *seed);

/* A pl_solution_reader that keeps the first point of time point n in ((double *)context)[n]. */
pl_solution_reader model_keep_first_point;

/* Iterates until the solver stops. */
struct pl_mgrit *model_solve(const struct model *model, const struct pl_method *method);

#endif
