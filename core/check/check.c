#include "check/checks.h"

#include "base/memory.h"

#include <math.h>

const struct pl_check *pl_check_at(size_t index)
{
    static const struct pl_check checks[] = {
        {"abi", pl_check_abi, true},
        {"tableau", pl_check_tableau, false},
        {"stencil", pl_check_stencil, false},
        {"memory", pl_check_memory, true},
        {"repeatability", pl_check_repeatability, true},
        {"threads", pl_check_threads, false},
        {"linearity", pl_check_linearity, false},
        {"shift-invariance", pl_check_shift_invariance, false},
        {"stability", pl_check_stability, true},
        {"order", pl_check_order, false},
    };
    return index < PL_COUNT(checks) ? &checks[index] : NULL;
}

struct pl_problem pl_subject_problem(const struct pl_subject *subject, size_t nx, size_t nt)
{
    struct pl_problem problem = pl_scheme_default_problem(subject->scheme, nx, nt);
    problem.option_count = subject->option_count;
    problem.options = subject->options;
    return problem;
}

size_t pl_subject_order(const struct pl_subject *subject)
{
    const size_t order = pl_scheme_descriptor(subject->scheme)->order;
    return order > 0 ? order : 1;
}

double pl_largest(const double *values, size_t count)
{
    double largest = 0;
    for (size_t j = 0; j < count && !isnan(largest); j++) {
        largest = fabs(values[j]) <= largest ? largest : fabs(values[j]);
    }
    return largest;
}
