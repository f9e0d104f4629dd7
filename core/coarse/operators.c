#include "coarse/coarse.h"

#include <math.h>

void pl_operators_free(struct pl_operators *operators)
{
    for (size_t level = 0; level < operators->count; level++) {
        pl_operator_free(&operators->levels[level]);
    }
    operators->count = 0;
}

/* In a row of a level's matrix; NaN if that is not known. */
static double entries_of(const struct pl_hierarchy *hierarchy, size_t level)
{
    if (level < hierarchy->operators.count) {
        return (double)pl_operator_nonzeros(&hierarchy->operators.levels[level],
                                            &hierarchy->operators.grid);
    }
    const double learnt = hierarchy->probing.entries[level];
    return learnt > 0 ? learnt : NAN;
}

double pl_coarse_nonzeros(const struct pl_hierarchy *hierarchy)
{
    return entries_of(hierarchy, 1);
}

double pl_operator_complexity(const struct pl_hierarchy *hierarchy)
{
    const struct pl_timeline *timeline = &hierarchy->system.timeline;
    double work[2] = {0, 0}; /* of the fine level, and of the others */
    for (size_t level = 0; level < timeline->levels; level++) {
        work[level > 0] += (double)timeline->steps[level] * entries_of(hierarchy, level);
    }
    return work[0] > 0 ? (work[0] + work[1]) / work[0] : NAN;
}

bool pl_has_spectrum(const struct pl_discretization *fine)
{
    struct pl_error reason;
    return pl_discretization_problem(fine)->boundary == PL_BOUNDARY_PERIODIC &&
           pl_discretization_is_circulant(fine, &reason);
}

bool pl_has_periodic_modes(const struct pl_discretization *fine)
{
    return pl_discretization_problem(fine)->time_periodic && pl_has_spectrum(fine);
}

struct pl_analysis pl_coarse_analysis(const struct pl_coarse_request *request,
                                      const struct pl_operators *operators)
{
    return (struct pl_analysis){
        .grid = &pl_discretization_space(request->fine)->grid,
        .timeline = request->timeline,
        .method = request->method,
        .operators = operators->count > 0 ? operators->levels : NULL,
        .time_periodic = pl_has_periodic_modes(request->fine),
        .periods = request->periods,
    };
}
