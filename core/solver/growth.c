/* The most that the equation lets its solution reach.
 *
 * The advective form raises max |u| only by a negative reaction, the source and the inflow. The
 * conservative form may pile u up, but the same holds there for the mean of |u|. What the source
 * and the inflow add in a step is found by taking that step from zero, so it is just what the
 * scheme sees of them. */
#include "solver/growth.h"

#include "problem/speed.h"
#include "stepper/gmres.h"

#include <math.h>
#include <pintlab/plugin.h>
#include <stdlib.h>

/* A stable scheme overshoots at a jump, but by less than this factor. */
static const double overshoot = 10;

/* The most that the solution can reach up to the time point n. */
struct limit {
    const struct pl_problem *problem;
    const struct pl_stepper *phi;
    void *work;
    const double *zero;
    double *added;
    size_t n;
    double value;
};

static bool piles_up(const struct pl_problem *problem)
{
    return problem->conservative && pl_problem_velocity_varies(problem);
}

/* The largest or the mean of |u|; infinite for a NaN. */
static double size_of_solution(const struct limit *limit, const double *state)
{
    const struct pl_space *space = &limit->phi->space;
    if (!piles_up(limit->problem)) {
        const double largest = pl_largest(state, space->length);
        return isnan(largest) ? INFINITY : largest;
    }
    double mean = 0;
    for (size_t j = 0; j < space->length; j++) {
        mean += fabs(state[j]) / (double)space->size;
    }
    return isnan(mean) ? INFINITY : mean;
}

/* The size that initial or added data may reach. Where the mean of |u| is judged, that is their
 * root mean square, since dispersion spreads a spike. */
static double size_of_data(const struct limit *limit, const double *state)
{
    const struct pl_space *space = &limit->phi->space;
    return piles_up(limit->problem) ? pl_state_norm(space, state) / sqrt((double)space->size)
                                    : size_of_solution(limit, state);
}

/* For the growth e^z of a step, a stable scheme may give a little more, such as 1 / (1 - z). */
static double growth_of_step(const struct pl_problem *problem, size_t n)
{
    const double z = fmax(-problem->reaction * pl_problem_step(problem, 1, n), 0);
    return z < 0.75 ? exp(z + 2 * z * z) : INFINITY;
}

static bool take_step(struct limit *limit, struct pl_error *error)
{
    const struct pl_problem *problem = limit->problem;
    const struct pl_stepper *phi = limit->phi;
    const size_t n = limit->n++;
    limit->value = fmax(limit->value * growth_of_step(problem, n), limit->value);
    if (phi->traits.linearity == PL_LINEAR) {
        return true;
    }
    if (!phi->methods->advance(phi, limit->work, n, 1, limit->zero, limit->added, error)) {
        return false;
    }
    /* An inflow does not add up in the advective form. A step brings in about cfl times its value.
     */
    const double added = size_of_data(limit, limit->added);
    limit->value = problem->source != NULL || piles_up(problem)
                       ? limit->value + added
                       : fmax(limit->value, added / fmin(problem->cfl, 1));
    return true;
}

/* The largest |inflow| at the time points; infinite if it has no value at one of them. */
static double largest_inflow(const struct pl_problem *problem)
{
    if (problem->boundary != PL_BOUNDARY_INFLOW || problem->inflow == NULL) {
        return 0;
    }
    struct pl_problem end = *problem;
    end.grid = pl_grid_line(1, 1);
    struct pl_peak peak;
    struct pl_error ignored;
    return pl_formula_peak("inflow", problem->inflow, &end, 1 << 12, &peak, &ignored) ? peak.size
                                                                                      : INFINITY;
}

/* The end of the list of cures. Diffusion is not offered with an inflow boundary, which refuses
 * it. */
static const char *last_cure(const struct pl_problem *problem)
{
    if (problem->boundary != PL_BOUNDARY_INFLOW) {
        return " or some diffusion";
    }
    return piles_up(problem) ? " or a larger speed at the outflow end" : "";
}

/* Adds the caveat if the state at time point n is far over the limit. The limit only rises with
 * time, so it is advanced only until it covers the state. */
static bool judge(struct pl_run *run, struct limit *limit, size_t n, const double *state,
                  struct pl_error *error)
{
    if (pl_caveat_listed(run->record.caveats.text, PL_CAVEAT_UNSTABLE)) {
        return true;
    }
    const double size = size_of_solution(limit, state);
    while (limit->n < n && size > overshoot * limit->value) {
        if (!take_step(limit, error)) {
            return false;
        }
    }
    if (size > overshoot * limit->value) {
        pl_caveats_add(&run->record.caveats, PL_CAVEAT_UNSTABLE);
        char cure[PL_MESSAGE_SIZE] = "";
        pl_message_add(cure,
                       "Try a smaller time step, and if the growth stays, an upwind stencil%s.",
                       last_cure(limit->problem));
        pl_messages_add(&run->record.messages,
                        (struct pl_message){.code = "growth",
                                            .summary = "The fine scheme is unstable: the solution "
                                                       "grows more than the equation allows.",
                                            .cure = cure},
                        "The fine scheme is unstable: at t = %.4g %s is %.2g, and the equation "
                        "keeps it below %.2g.",
                        pl_problem_time(limit->problem, 1, n),
                        piles_up(limit->problem) ? "the mean of |u|" : "the largest |u|", size,
                        limit->value);
    }
    return true;
}

static bool applies(const struct pl_run *run)
{
    const struct pl_problem *problem = pl_discretization_problem(run->fine);
    const bool has_own_equation =
        pl_scheme_descriptor(pl_discretization_scheme(run->fine))->step != NULL;
    const bool spectrum_tells = run->estimates.count > 0 && problem->boundary != PL_BOUNDARY_INFLOW;
    return !has_own_equation && !spectrum_tells && !problem->time_periodic;
}

bool pl_run_check_growth(struct pl_run *run, const struct pl_deviation *deviation,
                         struct pl_error *error)
{
    if (!applies(run)) {
        return true;
    }
    const struct pl_stepper *phi = run->system.steppers[0];
    const struct pl_space *space = &phi->space;
    struct limit limit = {.problem = pl_discretization_problem(run->fine), .phi = phi};
    double *state = pl_states_create(space, 3, error);
    if (state == NULL || !pl_stepper_open(phi, &limit.work, error)) {
        free(state);
        return false;
    }
    limit.zero = state + space->length;
    limit.added = state + 2 * space->length;
    pl_state_pack(space, run->initial, state);
    limit.value = fmax(size_of_data(&limit, state), largest_inflow(limit.problem));
    pl_state_pack(space, deviation->peak, state);
    bool ok = judge(run, &limit, deviation->peak_point, state, error);
    pl_state_pack(space, deviation->final_sequential, state);
    ok = ok && judge(run, &limit, limit.problem->nt, state, error);
    pl_stepper_close(phi, limit.work);
    free(state);
    return ok;
}
