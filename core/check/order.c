/* The observed order, as dt and dx are halved together: against the exact solution, or without
 * one from the differences between grids. The time is short, to end before shocks form. */
#include "check/checks.h"

#include "base/memory.h"
#include "scheme/discretization.h"

#include <math.h>
#include <stdlib.h>

enum { GRIDS = 4 };
static const double duration = 0.125, rounding = 1e-12, slack = 0.3;

struct solution {
    size_t points, components; /* as in the traits */
    double *values;            /* followed by the exact ones */
    bool is_known;
};

static bool solve(const struct pl_scheme *scheme, const struct pl_problem *problem,
                  struct solution *solution, struct pl_error *error)
{
    struct pl_discretization *d = pl_discretization_create(scheme, problem, error);
    if (d == NULL) {
        return false;
    }
    const struct pl_space *space = pl_discretization_space(d);
    solution->points = space->points;
    solution->values = pl_allocate(2 * space->points, sizeof(double), error);
    struct pl_stepper *phi = pl_discretization_stepper(d, space, 0, 1, PL_ROLE_SOLUTION, error);
    const bool ok =
        solution->values != NULL && phi != NULL &&
        pl_discretization_initial(d, solution->values, error) &&
        pl_stepper_run(phi, problem->nt, solution->values, error) &&
        pl_discretization_exact(d, pl_problem_time(problem, 1, problem->nt),
                                solution->values + space->points, &solution->is_known, error);
    solution->components = ok ? phi->traits.components : 0;
    pl_stepper_destroy(phi);
    pl_discretization_destroy(d);
    return ok;
}

/* The mean difference from every `stride`-th grid point of `better`, relative to a solution
 * above 1. */
static double difference(const struct solution *solution, const double *better, size_t stride)
{
    const size_t components = solution->components > 0 ? solution->components : 1;
    double sum = 0;
    for (size_t j = 0; j < solution->points; j++) {
        sum += fabs(solution->values[j] - better[(j - j % components) * stride + j % components]);
    }
    const double size = fmax(1, pl_largest(better, solution->points * stride));
    return isfinite(sum) ? sum / (double)solution->points / size : INFINITY;
}

struct observation {
    double order; /* INFINITY if exact to rounding; NaN if the grids cannot be compared */
    bool is_known;
    bool is_on_grid;
};

static struct observation compare(const struct solution *solutions)
{
    const size_t stride = solutions[1].points / solutions[0].points;
    struct observation seen = {.order = NAN, .is_known = true};
    bool are_nested = stride == 1 || stride == 2;
    for (size_t i = 0; i < GRIDS; i++) {
        seen.is_known = seen.is_known && solutions[i].is_known;
        are_nested =
            are_nested && (i == 0 || solutions[i].points == stride * solutions[i - 1].points);
    }
    if (!seen.is_known && !are_nested) {
        return seen;
    }
    seen.order = INFINITY;
    double previous = 0;
    for (size_t i = 0; i < (seen.is_known ? GRIDS : GRIDS - 1); i++) {
        const struct solution *s = &solutions[i];
        const double error = seen.is_known ? difference(s, s->values + s->points, 1)
                                           : difference(s, s[1].values, stride);
        if (i > 0 && error > rounding) {
            seen.order = isfinite(error) ? log2(previous / error) : -INFINITY;
        }
        previous = error;
    }
    return seen;
}

static bool observe(const struct pl_subject *subject, double speed, struct observation *seen,
                    struct pl_error *error)
{
    const double steps = round(duration / pl_subject_problem(subject, subject->nx, 1).dt);
    struct solution solutions[GRIDS] = {{0}};
    bool ok = true;
    for (size_t i = 0; ok && i < GRIDS; i++) {
        struct pl_problem problem =
            pl_subject_problem(subject, subject->nx << i, (size_t)fmin(fmax(steps, 1), 1000) << i);
        problem.speed = speed;
        ok = solve(subject->scheme, &problem, &solutions[i], error);
    }
    if (ok) {
        *seen = compare(solutions);
        seen->is_on_grid = solutions[0].components > 0;
    }
    for (size_t i = 0; i < GRIDS; i++) {
        free(solutions[i].values);
    }
    return ok;
}

static bool falls_short(const struct pl_subject *subject, struct observation seen)
{
    return seen.order < (double)pl_subject_order(subject) - slack;
}

static bool has_order(const struct pl_subject *subject, const char *when, struct observation *seen,
                      struct pl_error *finding)
{
    if (!observe(subject, 1, seen, finding)) {
        return false;
    }
    const char *also = seen->is_known && pl_scheme_is_stepping(subject->scheme) ? " or .exact" : "";
    PL_REQUIRE(!(seen->order < slack), finding,
               "%sthe error does not fall on finer grids; mend the scheme%s", when, also);
    PL_REQUIRE(!falls_short(subject, *seen), finding,
               "%sthe observed order is %.2f, not %zu; mend the scheme%s, or lower .order", when,
               seen->order, pl_subject_order(subject), also);
    return true;
}

/* An unsigned (j - 1) % nx is right only if nx is a power of 2. A plugin may refuse other grids. */
static bool suits_other_grids(const struct pl_subject *subject, struct pl_error *finding)
{
    struct pl_subject other = *subject;
    other.nx += other.nx / 4;
    struct pl_subject full;
    (void)pl_subject_add_terms(&other, &full);
    struct observation seen;
    PL_REQUIRE(!observe(&full, 1, &seen, finding) || !falls_short(subject, seen), finding,
               "it has its order from nx = %zu up, but not from nx = %zu; wrap an index as "
               "(j + nx - 1) %% nx, not (j - 1) %% nx, or refuse such grids with pintlab_fail",
               subject->nx, other.nx);
    return true;
}

enum pl_check_result pl_check_order(const struct pl_subject *subject, struct pl_error *finding)
{
    struct pl_subject full;
    const bool has_terms = pl_subject_add_terms(subject, &full);
    struct observation seen;
    if (!has_order(subject, "", &seen, finding)) {
        return PL_FAILED;
    }
    struct observation other = seen;
    if ((has_terms && !has_order(&full, "with diffusion or reaction, ", &other, finding)) ||
        (pl_scheme_is_stepping(subject->scheme) && seen.is_on_grid &&
         !suits_other_grids(subject, finding))) {
        return PL_FAILED;
    }
    seen = isinf(seen.order) ? other : seen;
    if (isnan(seen.order)) {
        return PL_RESULT(PL_SKIPPED, finding,
                         "its grids cannot be compared point by point; give it an .exact");
    }
    /* A plugin may refuse a negative speed, but should not get it wrong in silence. */
    const bool fails_leftwards =
        observe(subject, -1, &other, finding) && falls_short(subject, other);
    if (isinf(seen.order)) {
        pl_error_set(finding, NULL, "the error is rounding");
    } else {
        pl_error_set(finding, NULL, "%.2f, %s", seen.order,
                     seen.is_known ? "against the exact solution"
                                   : "from differences between grids");
    }
    return fails_leftwards ? PL_RESULT(PL_PASSED, finding,
                                       "%s; but it is wrong for a negative speed: "
                                       "handle that, or refuse it with pintlab_fail",
                                       finding->message)
                           : PL_PASSED;
}
