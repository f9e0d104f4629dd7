#include "coarse/coarse.h"

#include <math.h>

void pl_operators_free(struct pl_operators *operators)
{
    for (size_t level = 0; level < operators->count; level++) {
        pl_operator_free(&operators->levels[level]);
    }
    operators->count = 0;
}

double pl_coarse_nonzeros(const struct pl_operators *operators)
{
    return operators->count > 1 ? (double)pl_operator_nonzeros(&operators->levels[1], operators->nx)
                                : NAN;
}

double pl_operator_complexity(const struct pl_operators *operators, const struct pl_time_grid *grid)
{
    double work[2] = {0, 0}; /* of the fine level, and of the others */
    for (size_t level = 0; level < operators->count; level++) {
        work[level > 0] += (double)grid->steps[level] *
                           (double)pl_operator_nonzeros(&operators->levels[level], operators->nx);
    }
    return work[0] > 0 ? (work[0] + work[1]) / work[0] : NAN;
}

struct pl_analysis pl_coarse_analysis(const struct pl_coarse_request *request,
                                      const struct pl_operators *operators)
{
    return (struct pl_analysis){
        .nx = pl_discretization_space(request->fine)->points,
        .grid = request->grid,
        .method = request->method,
        .operators = operators->count > 0 ? operators->levels : NULL,
        .time_periodic = pl_discretization_problem(request->fine)->time_periodic,
    };
}
