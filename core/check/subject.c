#include "check/checks.h"

#include <math.h>

double pl_unit_step(const struct pl_problem *problem)
{
    const struct pl_axis *axes = problem->grid.axes;
    return axes[0].spacing /
           (fabs(problem->speed) + fabs(problem->speed_y) * axes[0].spacing / axes[1].spacing);
}

double pl_subject_unit_step(const struct pl_subject *subject)
{
    const struct pl_problem problem = pl_subject_problem(subject, subject->nx, 1);
    return pl_unit_step(&problem);
}

struct pl_problem pl_subject_problem(const struct pl_subject *subject, size_t nx, size_t nt)
{
    struct pl_problem problem = pl_scheme_default_problem(subject->scheme, nx, nt);
    if (subject->ny > 0) { /* the axes differ in all respects, so that a mix-up shows */
        problem.grid = pl_grid_make(2, (size_t[]){nx, nx * subject->ny / subject->nx}, 1);
        problem.speed_y = -0.5;
    }
    problem.option_count = subject->option_count;
    problem.options = subject->options;
    problem.cfl = isnan(subject->cfl) ? problem.cfl : subject->cfl;
    problem.dt = problem.cfl * pl_unit_step(&problem);
    problem.diffusion = isnan(subject->diffusion) ? 0 : subject->diffusion;
    problem.reaction = isnan(subject->reaction) ? 0 : subject->reaction;
    return problem;
}

bool pl_subject_add_terms(const struct pl_subject *subject, struct pl_subject *full)
{
    const uint64_t flags = pl_scheme_descriptor(subject->scheme)->flags;
    const bool diffuses = isnan(subject->diffusion) && (flags & PINTLAB_USES_DIFFUSION) != 0;
    const bool reacts = isnan(subject->reaction) && (flags & PINTLAB_USES_REACTION) != 0;
    *full = *subject;
    if (diffuses) {
        full->diffusion = 0.0128 / (double)subject->nx; /* too little to limit an explicit step */
    }
    if (reacts) {
        full->reaction = 0.5;
    }
    return diffuses || reacts;
}

size_t pl_subject_order(const struct pl_subject *subject)
{
    const size_t order = pl_scheme_descriptor(subject->scheme)->order;
    return order > 0 ? order : 1;
}
