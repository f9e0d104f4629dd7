/* The observed order, as dt and dx are halved together: against the exact solution, or without
 * one from the differences between grids. The time is short, to end before shocks form. */
#include "check/checks.h"

#include "base/memory.h"
#include "scheme/discretization.h"

#include <math.h>
#include <stdlib.h>

enum { COARSEST = 64, GRIDS = 4 };
static const double duration = 0.125, rounding = 1e-12, slack = 0.3;

struct solution {
    size_t points;
    double *values; /* followed by the exact ones */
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
        pl_discretization_exact(d, (double)problem->nt * problem->dt,
                                solution->values + space->points, &solution->is_known, error);
    pl_stepper_destroy(phi);
    pl_discretization_destroy(d);
    return ok;
}

/* The mean difference from every `stride`-th value of `better`, relative to a solution above 1. */
static double difference(const struct solution *solution, const double *better, size_t stride)
{
    double sum = 0;
    for (size_t j = 0; j < solution->points; j++) {
        sum += fabs(solution->values[j] - better[j * stride]);
    }
    const double size = fmax(1, pl_largest(better, solution->points * stride));
    return isfinite(sum) ? sum / (double)solution->points / size : INFINITY;
}

struct observation {
    double order; /* INFINITY if exact to rounding; NaN if the grids cannot be compared */
    bool is_known;
};

static struct observation compare(const struct solution *solutions)
{
    const size_t stride = solutions[1].points / solutions[0].points;
    struct observation seen = {NAN, true};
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

/* On the default problem with the coefficients of `terms`. */
static bool observe(const struct pl_subject *subject, struct pl_problem terms,
                    struct observation *seen, struct pl_error *error)
{
    const double steps = round(duration / pl_subject_problem(subject, COARSEST, 1).dt);
    struct solution solutions[GRIDS] = {{0}};
    bool ok = true;
    for (size_t i = 0; ok && i < GRIDS; i++) {
        struct pl_problem problem = pl_subject_problem(subject, (size_t)COARSEST << i,
                                                       (size_t)fmin(fmax(steps, 1), 1000) << i);
        problem.speed = terms.speed;
        problem.diffusion = terms.diffusion;
        problem.reaction = terms.reaction;
        ok = solve(subject->scheme, &problem, &solutions[i], error);
    }
    if (ok) {
        *seen = compare(solutions);
    }
    for (size_t i = 0; i < GRIDS; i++) {
        free(solutions[i].values);
    }
    return ok;
}

static bool has_order(const struct pl_subject *subject, struct pl_problem terms, const char *when,
                      struct observation *seen, struct pl_error *finding)
{
    if (!observe(subject, terms, seen, finding)) {
        return false;
    }
    PL_REQUIRE(!(seen->order < (double)pl_subject_order(subject) - slack), finding,
               "%sthe observed order is %.2f, not %zu; mend the scheme%s, or lower .order", when,
               seen->order, pl_subject_order(subject),
               seen->is_known && pl_scheme_is_stepping(subject->scheme) ? " or .exact" : "");
    return true;
}

enum pl_verdict pl_check_order(const struct pl_subject *subject, struct pl_error *finding)
{
    const uint64_t flags = pl_scheme_descriptor(subject->scheme)->flags;
    /* So little diffusion that it does not limit an explicit step. */
    const struct pl_problem terms = {.speed = 1,
                                     .diffusion = flags & PINTLAB_USES_DIFFUSION ? 2e-4 : 0,
                                     .reaction = flags & PINTLAB_USES_REACTION ? 0.5 : 0};
    struct observation seen;
    struct observation other;
    if (!has_order(subject, (struct pl_problem){.speed = 1}, "", &seen, finding) ||
        (terms.diffusion + terms.reaction > 0 &&
         !has_order(subject, terms, "with diffusion or reaction, ", &other, finding))) {
        return PL_FAILED;
    }
    if (isnan(seen.order)) {
        return PL_VERDICT(PL_SKIPPED, finding,
                          "its grids cannot be compared point by point; give it an .exact");
    }
    /* A plugin may refuse a negative speed, but should not get it wrong in silence. */
    const bool one_way = observe(subject, (struct pl_problem){.speed = -1}, &other, finding) &&
                         other.order < (double)pl_subject_order(subject) - slack;
    if (isinf(seen.order)) {
        pl_error_set(finding, NULL, "the error is rounding");
    } else {
        pl_error_set(finding, NULL, "%.2f, %s", seen.order,
                     seen.is_known ? "against the exact solution"
                                   : "from differences between grids");
    }
    return one_way ? PL_VERDICT(PL_PASSED, finding,
                                "%s; but it is wrong for a negative speed: "
                                "handle that, or refuse it with pintlab_fail",
                                finding->message)
                   : PL_PASSED;
}
