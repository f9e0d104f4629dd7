#include "problem/speed.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "formula/expression.h"
#include "plugin/initial.h"
#include "problem/velocity.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TIMES = 1024, MOST_PLACES = 1 << 22, BLOCK = 256 };

/* Where sample i lies along an axis, as a fraction of it. It advances by an irrational step, so
 * that no periodic formula is always met at the same phase. */
static double scattered(size_t i, size_t axis)
{
    return fmod((double)i * (axis == 0 ? 0.6180339887498949 : M_SQRT2 - 1), 1);
}

void pl_velocity_text(const struct pl_problem *problem, struct pl_velocity_text *text)
{
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        const char *formula = pl_problem_speed_formula(problem, a);
        text->numbers[a] = pl_number_format(pl_problem_speed(problem, a));
        text->formulas[a] = formula != NULL ? formula : text->numbers[a].text;
    }
}

double pl_cfl_speed(const struct pl_grid *grid, const double velocity[PL_MAX_DIMENSIONS])
{
    double sum = fabs(velocity[0]);
    for (size_t a = 1; a < grid->dimensions; a++) {
        sum += fabs(velocity[a]) * (grid->axes[0].spacing / grid->axes[a].spacing);
    }
    return sum;
}

struct pl_coefficient *pl_speed_create(const struct pl_problem *problem, const struct pl_grid *grid,
                                       struct pl_error *error)
{
    struct pl_velocity_text velocity;
    pl_velocity_text(problem, &velocity);
    return pl_coefficient_create("speed", velocity.formulas[0], grid, error);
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
    struct pl_expression *speed =
        pl_expression_create(formula, pl_variable_names(grid), grid->dimensions + 1, error);
    if (speed == NULL) {
        return false;
    }
    *largest = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        double variables[PL_MAX_DIMENSIONS + 1];
        for (size_t a = 0; a < grid->dimensions; a++) {
            variables[a] = grid->axes[a].origin + grid->axes[a].length * scattered(i, a);
        }
        variables[grid->dimensions] = start + dt * exp2(-(double)i / 2);
        const double value = pl_expression_evaluate(speed, variables);
        *largest = isfinite(value) ? fmax(*largest, fabs(value)) : *largest;
    }
    pl_expression_destroy(speed);
    return true;
}

static double longer_step_at(const struct pl_problem *problem, size_t n)
{
    return fmax(pl_problem_step(problem, 1, n > 0 ? n - 1 : 0),
                n < problem->nt ? pl_problem_step(problem, 1, n) : 0);
}

/* A search for the peak of a vector with one formula and one key for each axis. Blocks of values
 * only pick out the candidates. Their last bits differ from machine to machine, and dt, which a
 * run's id holds, follows from the peak. */
struct peak_search {
    const struct pl_problem *problem;
    const char *keys[PL_MAX_DIMENSIONS];
    struct pl_expression *expressions[PL_MAX_DIMENSIONS];
    size_t times, samples; /* the time points to visit, and the samples among all of them */
    bool takes_all;
    double variables[PL_MAX_DIMENSIONS + 1][BLOCK], values[PL_MAX_DIMENSIONS][BLOCK], steps[BLOCK];
};

static void place_sample(struct peak_search *search, size_t i)
{
    const struct pl_grid *grid = &search->problem->grid;
    size_t rest = i;
    for (size_t a = 0; a < grid->dimensions; rest /= grid->axes[a++].size) {
        const size_t size = grid->axes[a].size;
        const size_t j = search->takes_all ? rest % size : (size_t)(scattered(i, a) * (double)size);
        search->variables[a][i % BLOCK] = pl_axis_position(&grid->axes[a], j);
    }
    const size_t n = search->takes_all
                         ? rest
                         : (size_t)((double)i / (double)search->samples * (double)search->times);
    search->variables[grid->dimensions][i % BLOCK] = pl_problem_time(search->problem, 1, n);
    search->steps[i % BLOCK] = longer_step_at(search->problem, n);
}

static bool raise_peak(const struct peak_search *search, size_t i, struct pl_peak *peak,
                       struct pl_error *error)
{
    const struct pl_grid *grid = &search->problem->grid;
    struct pl_peak here = {.t = search->variables[grid->dimensions][i], .step = search->steps[i]};
    for (size_t a = 0; a < grid->dimensions; a++) {
        here.x[a] = search->variables[a][i];
        here.velocity[a] = search->values[a][i];
    }
    if (pl_cfl_speed(grid, here.velocity) * here.step < (1 - 1e-9) * peak->size * peak->step) {
        return true;
    }
    const double variables[] = {search->variables[0][i], search->variables[1][i],
                                search->variables[2][i]};
    for (size_t a = 0; a < grid->dimensions; a++) {
        here.velocity[a] = pl_expression_evaluate(search->expressions[a], variables);
        PL_REQUIRE_KEY(isfinite(here.velocity[a]), error, search->keys[a],
                       "'%s' is not finite at %s, t = %g; it must be on the whole domain until "
                       "the final time",
                       search->keys[a], pl_position_text(grid->dimensions, here.x).text, here.t);
    }
    here.size = pl_cfl_speed(grid, here.velocity);
    if (here.size * here.step > peak->size * peak->step) {
        *peak = here;
    }
    return true;
}

static bool find_peak(struct peak_search *search, const char *const *formulas, bool is_steady,
                      struct pl_peak *peak, struct pl_error *error)
{
    const struct pl_grid *grid = &search->problem->grid;
    search->times = is_steady ? 1 : search->problem->nt + 1;
    search->takes_all = search->times <= search->samples / pl_grid_points(grid);
    search->samples = search->takes_all ? search->times * pl_grid_points(grid) : search->samples;
    *peak = (struct pl_peak){0};
    struct pl_velocity vector = {0};
    double *scratch = NULL;
    bool ok = true;
    for (size_t a = 0; ok && a < PL_MAX_DIMENSIONS; a++) {
        search->expressions[a] =
            pl_expression_create(formulas[a], pl_variable_names(grid), grid->dimensions + 1, error);
        if (search->expressions[a] == NULL) {
            error->key = search->keys[a];
            ok = false;
        }
    }
    if (ok && pl_velocity_open(grid, formulas, false, &vector, error)) {
        scratch = pl_allocate(vector.scratch + 1, sizeof *scratch, error);
    }
    double *const variables[] = {search->variables[0], search->variables[1], search->variables[2]};
    double *const values[] = {search->values[0], search->values[1]};
    ok = scratch != NULL;
    for (size_t first = 0; ok && first < search->samples; first += BLOCK) {
        const size_t count = pl_least(BLOCK, search->samples - first);
        for (size_t i = 0; i < count; i++) {
            place_sample(search, first + i);
        }
        (void)pl_velocity_values(&vector, variables, count, values, scratch);
        for (size_t i = 0; ok && i < count; i++) {
            ok = raise_peak(search, i, peak, error);
        }
    }
    free(scratch);
    pl_velocity_close(&vector);
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        pl_expression_destroy(search->expressions[a]);
    }
    return ok;
}

bool pl_formula_peak(const char *key, const char *formula, const struct pl_problem *problem,
                     size_t samples, struct pl_peak *peak, struct pl_error *error)
{
    struct peak_search search = {.problem = problem, .keys = {key, key}, .samples = samples};
    return find_peak(&search, (const char *const[]){formula, "0"}, pl_formula_is_steady(formula),
                     peak, error);
}

bool pl_velocity_peak(const struct pl_problem *problem, size_t samples, struct pl_peak *peak,
                      struct pl_error *error)
{
    struct peak_search search = {
        .problem = problem, .keys = {pl_speed_key(0), pl_speed_key(1)}, .samples = samples};
    struct pl_velocity_text velocity;
    pl_velocity_text(problem, &velocity);
    return find_peak(&search, velocity.formulas, pl_velocity_is_steady(problem), peak, error);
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
