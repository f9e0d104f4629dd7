#include "problem/speed.h"

#include "base/minmax.h"
#include "base/number.h"
#include "formula/expression.h"

#include <math.h>

enum { MOST_TIMES = 1024, MOST_PLACES = 1 << 22 };

static const double golden_ratio = 0.6180339887498949;

struct pl_coefficient *pl_speed_create(const struct pl_problem *problem, const struct pl_grid *grid,
                                       struct pl_error *error)
{
    const struct pl_number_text constant = pl_number_format(problem->speed);
    const char *text = problem->speed_formula != NULL ? problem->speed_formula : constant.text;
    return pl_coefficient_create("speed", text, grid, error);
}

/* Raises `largest` to the largest |a| at the grid points from `first` to before `end`. */
static bool search(struct pl_coefficient *speed, const struct pl_axis *axis, double t, size_t first,
                   size_t end, double *largest, struct pl_error *error)
{
    for (size_t j = first; j < pl_least(end, axis->size); j++) {
        double value = 0;
        if (!pl_coefficient_at(speed, pl_axis_position(axis, j), t, &value, error)) {
            return false;
        }
        *largest = fmax(*largest, fabs(value));
    }
    return true;
}

bool pl_largest_speed(const char *formula, const struct pl_grid *grid, double t, double *largest,
                      struct pl_error *error)
{
    struct pl_axis axis = grid->axes[0];
    axis.size = pl_expression_names(formula, "x") ? axis.size : 1;
    const size_t stride = (axis.size + MOST_PLACES - 1) / MOST_PLACES;
    struct pl_coefficient *speed = pl_coefficient_create("speed", formula, NULL, error);
    double before = 0;
    double here = 0;
    *largest = 0;
    bool ok = speed != NULL && search(speed, &axis, t, 0, 1, &here, error);
    for (size_t j = 0; ok && j < axis.size; j += stride) {
        double after = 0;
        ok = search(speed, &axis, t, j + stride, j + stride + 1, &after, error);
        if (ok && here >= fmax(before, after) && here > fmin(before, after)) {
            ok = search(speed, &axis, t, j > 0 ? j - stride + 1 : 0, j + stride, largest, error);
        }
        before = here;
        here = after;
    }
    pl_coefficient_destroy(speed);
    return ok;
}

/* Sample i is at start + 2^(-i/2) dt, since the speed may change in a time far shorter than dt. */
bool pl_speed_in_step(const char *formula, const struct pl_grid *grid, double start, double dt,
                      double *largest, struct pl_error *error)
{
    enum { SAMPLES = 1024 };
    struct pl_coefficient *speed = pl_coefficient_create("speed", formula, NULL, error);
    if (speed == NULL) {
        return false;
    }
    *largest = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        const double x =
            grid->axes[0].origin + grid->axes[0].length * fmod((double)i * golden_ratio, 1);
        const double value = pl_coefficient_value(speed, x, start + dt * exp2(-(double)i / 2));
        *largest = isfinite(value) ? fmax(*largest, fabs(value)) : *largest;
    }
    pl_coefficient_destroy(speed);
    return true;
}

static double longer_step_at(const struct pl_problem *problem, size_t n)
{
    return fmax(pl_problem_step(problem, 1, n > 0 ? n - 1 : 0),
                n < problem->nt ? pl_problem_step(problem, 1, n) : 0);
}

/* If there are more points than samples, x advances by the golden ratio of the domain from one
 * sample to the next, so that no periodic formula is always met at the same phase. */
bool pl_formula_peak(const char *key, const char *formula, const struct pl_problem *problem,
                     size_t samples, struct pl_peak *peak, struct pl_error *error)
{
    const size_t nx = problem->grid.axes[0].size;
    const size_t times = pl_formula_is_steady(formula) ? 1 : problem->nt + 1;
    const bool all = times <= samples / nx;
    struct pl_coefficient *coefficient = pl_coefficient_create(key, formula, NULL, error);
    bool ok = coefficient != NULL;
    *peak = (struct pl_peak){0};
    for (size_t i = 0; ok && i < (all ? times * nx : samples); i++) {
        const double across = fmod((double)i * golden_ratio, 1);
        const size_t j = all ? i % nx : (size_t)(across * (double)nx);
        const size_t n = all ? i / nx : (size_t)((double)i / (double)samples * (double)times);
        struct pl_peak here = {.x = pl_axis_position(&problem->grid.axes[0], j),
                               .t = pl_problem_time(problem, 1, n),
                               .step = longer_step_at(problem, n)};
        ok = pl_coefficient_at(coefficient, here.x, here.t, &here.size, error);
        here.size = fabs(here.size);
        if (here.size * here.step > peak->size * peak->step) {
            *peak = here;
        }
    }
    pl_coefficient_destroy(coefficient);
    return ok;
}

/* The speed into the domain at the lower (-1) or upper (1) end. Rounding errors such as sin(pi)
 * count as 0. */
static bool inward_speed(const struct pl_problem *problem, struct pl_coefficient *speed, int side,
                         double t, double *inward, struct pl_error *error)
{
    const bool ok =
        pl_coefficient_at(speed, pl_axis_end(&problem->grid.axes[0], side), t, inward, error);
    const double scale = fmax(fabs(problem->speed), 1e-2 * problem->grid.axes[0].spacing /
                                                        pl_problem_step(problem, 1, 0));
    *inward = fabs(*inward) > 1e-12 * scale ? -side * *inward : 0;
    return ok;
}

bool pl_flow_check(const struct pl_problem *problem, struct pl_coefficient *speed, int direction,
                   double t, struct pl_error *error)
{
    const double inflow_end = pl_axis_end(&problem->grid.axes[0], -direction);
    const double outflow_end = pl_axis_end(&problem->grid.axes[0], direction);
    double entering = 0;
    double returning = 0;
    if (!inward_speed(problem, speed, -direction, t, &entering, error) ||
        !inward_speed(problem, speed, direction, t, &returning, error)) {
        return false;
    }
    PL_REQUIRE_KEY(entering >= 0, error, "speed",
                   "the flow leaves at the inflow end x = %g at t = %g, where the speed is %g; end "
                   "the run earlier, or use periodic boundaries",
                   inflow_end, t, direction * entering);
    PL_REQUIRE_KEY(returning <= 0, error, "speed",
                   "the flow enters at the outflow end x = %g at t = %g, where the speed is %g, "
                   "and 'inflow' serves only the end x = %g; change the speed, or use periodic "
                   "boundaries",
                   outflow_end, t, -direction * returning, inflow_end);
    return true;
}

bool pl_flow_direction(const struct pl_problem *problem, int *direction, struct pl_error *error)
{
    const size_t times =
        pl_formula_is_steady(problem->speed_formula) ? 0 : pl_least(problem->nt, MOST_TIMES);
    struct pl_coefficient *speed = pl_speed_create(problem, NULL, error);
    bool ok = speed != NULL;
    *direction = 0;
    for (size_t i = 0; ok && i <= times; i++) {
        const double t = pl_problem_time(problem, 1, i == 0 ? 0 : i * problem->nt / times);
        for (int end = -1; ok && *direction == 0 && end <= 1; end += 2) {
            double inward = 0;
            ok = inward_speed(problem, speed, end, t, &inward, error);
            *direction = inward > 0 ? -end : 0;
        }
        ok = ok && (*direction == 0 || pl_flow_check(problem, speed, *direction, t, error));
    }
    if (ok && *direction == 0) {
        const double t = pl_problem_time(problem, 1, 0);
        const double lower = pl_axis_end(&problem->grid.axes[0], -1);
        const double upper = pl_axis_end(&problem->grid.axes[0], 1);
        ok = PL_FAIL_KEY(error, "boundary",
                         "nothing flows in: at t = %g the speed is %g at x = %g and %g at x = %g, "
                         "so the flow leaves or rests at both ends; change the speed, or use "
                         "periodic boundaries",
                         t, pl_coefficient_value(speed, lower, t), lower,
                         pl_coefficient_value(speed, upper, t), upper);
    }
    pl_coefficient_destroy(speed);
    return ok;
}
