/* The checks, one file each, and what they share, which is in subject.c. */
#ifndef PINTLAB_CHECK_CHECKS_H
#define PINTLAB_CHECK_CHECKS_H

#include "check/check.h"
#include "stepper/space.h"

typedef enum pl_check_result pl_check_function(const struct pl_subject *subject,
                                               struct pl_error *finding);

pl_check_function pl_check_abi, pl_check_tableau, pl_check_stencil, pl_check_memory,
    pl_check_repeatability, pl_check_threads, pl_check_linearity, pl_check_time_invariance,
    pl_check_shift_invariance, pl_check_uneven_steps, pl_check_components, pl_check_jacobian,
    pl_check_stability, pl_check_order;

/* Sets the finding, and has the value `result`. */
#define PL_RESULT(result, finding, ...) (pl_error_set(finding, NULL, __VA_ARGS__), result)

/* The default problem, with the subject's options and coefficients. In 2-D, ny is to nx as on the
 * subject's coarsest grid. */
struct pl_problem pl_subject_problem(const struct pl_subject *subject, size_t nx, size_t nt);

/* The dt at which a problem with a constant velocity has the CFL number 1. */
double pl_unit_step(const struct pl_problem *problem);

/* Switches on each term that the plugin says it uses and the user left open; false if none is.
 * At diffusion 0 a heat equation's step is the identity, and hides every fault. */
bool pl_subject_add_terms(const struct pl_subject *subject, struct pl_subject *full);

/* The declared order, or 1. */
size_t pl_subject_order(const struct pl_subject *subject);

#endif
