/* Consistency with u_t + u_x = 0. */
#include "check/checks.h"

#include "scheme/differences.h"
#include "scheme/direct.h"
#include "scheme/tableau/runge_kutta.h"

#include <math.h>

static const double tolerance = 1e-9;

static enum pl_check_result check_derivative(const struct pl_subject *subject,
                                             const struct pl_problem *problem,
                                             struct pl_error *finding)
{
    struct pl_runge_kutta method;
    if (!pl_runge_kutta_describe(pl_scheme_descriptor(subject->scheme), problem, &method,
                                 finding)) {
        return PL_FAILED;
    }
    if (!pl_derivative_is_consistent(&method.derivative, tolerance, finding)) {
        return PL_RESULT(PL_FAILED, finding, "%s; mend .first_offset, .count and .weights",
                         finding->message);
    }
    const size_t order = pl_derivative_order(&method.derivative);
    if (order < pl_subject_order(subject)) {
        return PL_RESULT(PL_FAILED, finding,
                         "it has order %zu, but .order is %zu; mend .weights, or lower .order",
                         order, pl_subject_order(subject));
    }
    return PL_RESULT(PL_PASSED, finding, "it approximates dx u_x to order %zu", order);
}

static bool advects_lines(const struct pl_operator *phi, double cfl, struct pl_error *finding)
{
    const double sum = pl_stencil_moment(&phi->implicit_part, 0);
    const double factor = pl_stencil_moment(&phi->explicit_part, 0) / sum;
    PL_REQUIRE(fabs(factor - 1) <= tolerance, finding,
               "at cfl %g a step multiplies a constant by %.12g; the weights of Phi_E and of Phi_I "
               "must have equal sums",
               cfl, factor);
    const double cells =
        (pl_stencil_moment(&phi->implicit_part, 1) - pl_stencil_moment(&phi->explicit_part, 1)) /
        sum;
    PL_REQUIRE(fabs(cells - cfl) <= tolerance * (1 + cfl), finding,
               "at cfl %g a step moves a straight line by %.12g cells; mend .first_offset (upwind "
               "is negative) or the weights",
               cfl, cells);
    return true;
}

/* At the default CFL number, and at two thirds and one third of it. */
static enum pl_check_result check_phi(const struct pl_subject *subject,
                                      const struct pl_problem *problem, struct pl_error *finding)
{
    struct pl_problem part = *problem;
    part.cfl /= 3;
    part.dt /= 3;
    part.reaction = 0; /* which would damp the line */
    bool ok = true;
    for (size_t stride = 3; ok && stride > 0; stride--) {
        struct pl_operator phi = {0};
        ok = pl_direct_operator(pl_scheme_descriptor(subject->scheme), &part, stride, &phi,
                                finding) &&
             advects_lines(&phi, (double)stride * part.cfl, finding);
        pl_operator_free(&phi);
    }
    return ok ? PL_RESULT(PL_PASSED, finding, "Phi moves a straight line by cfl cells") : PL_FAILED;
}

enum pl_check_result pl_check_stencil(const struct pl_subject *subject, struct pl_error *finding)
{
    const struct pl_problem problem = pl_subject_problem(subject, subject->nx, 64);
    const enum pl_form form = pl_descriptor_form(pl_scheme_descriptor(subject->scheme));
    if (form == PL_FORM_STEP) {
        return PL_RESULT(PL_SKIPPED, finding, "it has none");
    }
    return form == PL_FORM_PHI ? check_phi(subject, &problem, finding)
                               : check_derivative(subject, &problem, finding);
}
