/* The observed order, as dt and dx are halved together: against the exact solution, or without
 * one from the differences between grids. The time is short, to end before shocks form. */
#include "check/convergence.h"

#include "base/memory.h"

#include <math.h>

static const double duration = 0.125, slack = 0.3;

static bool falls_short(const struct pl_subject *subject, struct pl_convergence seen)
{
    return seen.order < (double)pl_subject_order(subject) - slack;
}

/* For an ODE: nt steps over that time. */
static struct pl_refinement in_time(struct pl_problem problem, double time, size_t nt)
{
    problem.nt = nt;
    problem.dt = time / (double)nt;
    problem.cfl = problem.dt / pl_unit_step(&problem);
    return (struct pl_refinement){.coarsest = problem, .keeps_nx = true};
}

/* With many small steps, it must be about as near its exact solution as its grids are to each
 * other. */
static bool solves_its_equation(const struct pl_subject *subject, const struct pl_problem *problem,
                                struct pl_convergence seen)
{
    const double steps = fmax(fmin(0x1p21 / (double)seen.points, 4096), (double)problem->nt);
    const struct pl_refinement fine = in_time(*problem, seen.time, (size_t)steps);
    struct pl_error ignored;
    return pl_convergence_observe(subject->scheme, &fine, &seen, &ignored) &&
           seen.error <= 10 * seen.change + 100 * PL_ROUNDING_ERROR;
}

/* A stiff ODE, or one with a close encounter, has its order only where dt is below its shortest
 * time scale. So this takes the shortest time over which the errors rise above rounding, and then
 * above an iteration's usual tolerance. The noise starts the fast modes, whose errors they are. */
static void observe_briefly(const struct pl_subject *subject, const struct pl_problem *problem,
                            struct pl_convergence *seen)
{
    static const double floors[] = {PL_ROUNDING_ERROR, 1e-8};
    const double time = seen->time;
    size_t reached = 0;
    for (int halvings = 48; halvings > 0 && reached < PL_COUNT(floors); halvings--) {
        struct pl_refinement refinement = in_time(*problem, ldexp(time, -halvings), 8);
        refinement.is_disturbed = true;
        struct pl_convergence brief;
        struct pl_error ignored;
        if (pl_convergence_observe(subject->scheme, &refinement, &brief, &ignored) &&
            brief.change > floors[reached]) {
            *seen = brief;
            seen->is_on_grid = false; /* as nx plays no part */
            if (!falls_short(subject, brief)) {
                return;
            }
            reached++;
        }
    }
}

static bool observe(const struct pl_subject *subject, double direction, struct pl_convergence *seen,
                    struct pl_error *error)
{
    struct pl_problem problem = pl_subject_problem(subject, subject->nx, subject->nt);
    problem.speed *= direction;
    problem.speed_y *= direction;
    if (problem.nt == 0) {
        problem.nt = (size_t)fmin(fmax(round(duration / problem.dt), 1), 1000);
    }
    if (!pl_convergence_observe(subject->scheme, &(struct pl_refinement){.coarsest = problem}, seen,
                                error)) {
        return false;
    }
    /* An order far above the claim comes from steps that damp the solution away. */
    const bool is_doubtful =
        falls_short(subject, *seen) ||
        (isfinite(seen->order) && seen->order > (double)pl_subject_order(subject) + 2);
    if (is_doubtful && pl_scheme_is_stepping(subject->scheme) &&
        (seen->has_fixed_size || pl_points_are_uncoupled(subject->scheme, problem)) &&
        (!seen->is_known || solves_its_equation(subject, &problem, *seen))) {
        observe_briefly(subject, &problem, seen);
    }
    return true;
}

static bool has_order(const struct pl_subject *subject, const char *when,
                      struct pl_convergence *seen, struct pl_error *finding)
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
    other.ny += other.ny / 4;
    struct pl_subject full;
    (void)pl_subject_add_terms(&other, &full);
    struct pl_convergence seen;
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
    struct pl_convergence seen;
    if (!has_order(subject, "", &seen, finding)) {
        return PL_FAILED;
    }
    struct pl_convergence other = seen;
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
    if (observe(subject, -1, &other, finding) && falls_short(subject, other)) {
        return PL_RESULT(PL_FAILED, finding,
                         "it has its order at speed 1, but is wrong for a negative speed; handle "
                         "that, or refuse it with pintlab_fail");
    }
    if (isinf(seen.order)) {
        pl_error_set(finding, NULL, "the error is rounding");
    } else {
        pl_error_set(finding, NULL, "%.2f, %s at t = %.3g", seen.order,
                     seen.is_known ? "against the exact solution"
                                   : "from differences between grids",
                     seen.time);
    }
    return PL_PASSED;
}
