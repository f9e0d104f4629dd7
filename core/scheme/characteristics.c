/* Each grid point is followed back in time, to the start or to the inflow end, by the extrapolated
 * midpoint rule of Gragg, Bulirsch and Stoer with adaptive steps.
 *
 * In the conservative form u changes as the distance between neighbouring characteristics does. So
 * four neighbours are followed too, which unlike a_x stays right across a jump of the speed. */
#include "scheme/characteristics.h"

#include "scheme/data.h"
#include "scheme/speed.h"

#include <math.h>
#include <string.h>

/* Of the extrapolation, whose order is twice this. The short steps at a jump need only a few. */
enum { COLUMNS = 6, FEW_COLUMNS = 3 };
enum { GAIN, X, NEIGHBOURS, MOST_SIZE = 6 }; /* the source's integral; and the positions */

static const double tolerance = 1e-12;
static const double gap = 2e-4;
static const double offsets[] = {-2, -1, 1, 2}; /* of the neighbours, in gaps */

struct tracer {
    const struct pl_problem *problem;
    struct pl_field *speed, *source;
    struct pl_expression *initial, *inflow;
    int direction; /* as pl_flow_direction gives it; 0 on the periodic grid */
    size_t size;   /* of y */
    double end_time, evaluations;
    /* The present characteristic: */
    double t, y[MOST_SIZE];
    double compression; /* up to when its neighbours were last placed */
};

static double wrapped(const struct tracer *tracer, double x)
{
    return tracer->direction == 0 ? x - 2 * floor((x + 1) / 2) : x;
}

/* The neighbours' distance beside that at which they were placed, to fourth order. */
static double spread(const struct tracer *tracer, const double *y)
{
    const double *x = y + NEIGHBOURS;
    return tracer->size > NEIGHBOURS ? (8 * (x[2] - x[1]) - (x[3] - x[0])) / (12 * gap) : 1;
}

/* What a value on the characteristic at time t is multiplied by until the end time. */
static double weight(const struct tracer *tracer, double t, const double *y)
{
    return tracer->compression * spread(tracer, y) *
           exp(-tracer->problem->reaction * (tracer->end_time - t));
}

/* Backwards in time. */
static void find_rates(struct tracer *tracer, double t, const double *y, double *rates)
{
    rates[GAIN] =
        tracer->source == NULL
            ? 0
            : pl_field_value(tracer->source, wrapped(tracer, y[X]), t) * weight(tracer, t, y);
    for (size_t i = X; i < tracer->size; i++) {
        rates[i] = -pl_field_value(tracer->speed, wrapped(tracer, y[i]), t);
    }
    tracer->evaluations += (double)(tracer->size - X);
}

/* The change over the time h in n substeps. Changes round less than the values would. */
static void midpoint_rule(struct tracer *tracer, const double *first_rates, double h, size_t n,
                          double *change)
{
    const double substep = h / (double)n;
    double before[MOST_SIZE] = {0};
    for (size_t i = 0; i < tracer->size; i++) {
        change[i] = substep * first_rates[i];
    }
    for (size_t k = 1; k <= n; k++) {
        double y[MOST_SIZE] = {0};
        double rates[MOST_SIZE] = {0};
        for (size_t i = 0; i < tracer->size; i++) {
            y[i] = tracer->y[i] + change[i];
        }
        find_rates(tracer, tracer->t - h * ((double)k / (double)n), y, rates);
        for (size_t i = 0; i < tracer->size; i++) {
            const double after = before[i] + 2 * substep * rates[i];
            const double smoothed = (before[i] + 2 * change[i] + after) / 4;
            before[i] = change[i];
            change[i] = k < n ? after : smoothed;
        }
    }
}

/* Returns the estimated error over the tolerance. `change` is that of the step. */
static double try_step(struct tracer *tracer, const double *rates, double h, size_t columns,
                       double *change)
{
    double table[COLUMNS][MOST_SIZE] = {{0}};
    for (size_t k = 0; k < columns; k++) {
        midpoint_rule(tracer, rates, h, 2 * (k + 1), table[k]);
        for (size_t l = k; l > 0; l--) {
            const double ratio = (double)(k + 1) / (double)l;
            for (size_t i = 0; i < tracer->size; i++) {
                table[l - 1][i] =
                    table[l][i] + (table[l][i] - table[l - 1][i]) / (ratio * ratio - 1);
            }
        }
    }
    double worst = 0;
    for (size_t i = 0; i < tracer->size; i++) {
        change[i] = table[0][i];
        const double scale = i == GAIN ? 10 * (1 + fabs(tracer->y[i]) + fabs(change[i])) : 1;
        const double estimate = fabs(table[0][i] - table[1][i]) / (tolerance * scale);
        worst = isnan(estimate) ? INFINITY : fmax(worst, estimate);
    }
    return worst;
}

static void place_neighbours(struct tracer *tracer)
{
    for (size_t i = NEIGHBOURS; i < tracer->size; i++) {
        tracer->y[i] = tracer->y[X] + offsets[i - NEIGHBOURS] * gap;
    }
}

/* Neighbours that have drifted are placed anew, unless a jump lies between them. */
static void accept(struct tracer *tracer, double h, const double *change, const double *rates)
{
    const double period = tracer->y[X] + change[X] - wrapped(tracer, tracer->y[X] + change[X]);
    for (size_t i = 0; i < tracer->size; i++) {
        tracer->y[i] += change[i] - (i == GAIN ? 0 : 2 * round(period / 2));
    }
    tracer->t -= h;
    const double drift = spread(tracer, tracer->y);
    if ((drift > 2 || drift < 0.5) && h * fabs(rates[X]) + h > 50 * gap * fmax(drift, 1)) {
        tracer->compression *= drift;
        place_neighbours(tracer);
    }
}

/* How far downstream of the inflow end a point lies. */
static double distance_of(const struct tracer *tracer, double x)
{
    return tracer->direction != 0 ? 1 + tracer->direction * x : INFINITY;
}

/* Follows x back to the start or the inflow end. False once `budget` evaluations are spent. */
static bool trace(struct tracer *tracer, double x, double budget)
{
    const double start = pl_problem_time(tracer->problem, 1, 0);
    const double longest = (tracer->end_time - start) / 4;
    tracer->t = tracer->end_time;
    tracer->compression = 1;
    tracer->y[GAIN] = 0;
    tracer->y[X] = x;
    place_neighbours(tracer);
    double h = longest;
    while (tracer->t - start > 1e-15 * longest && distance_of(tracer, tracer->y[X]) > tolerance) {
        if (tracer->evaluations > budget) {
            return false;
        }
        const double distance = distance_of(tracer, tracer->y[X]);
        double rates[MOST_SIZE] = {0};
        double change[MOST_SIZE] = {0};
        find_rates(tracer, tracer->t, tracer->y, rates);
        /* A longer step could pass over a narrow feature of the speed or the source. */
        const double most = fmin(longest, 0.25 / fabs(rates[X]));
        h = fmin(fmin(h, most), fmin(tracer->t - start, distance / fabs(rates[X])));
        const size_t columns = h < 0.01 * most ? FEW_COLUMNS : COLUMNS;
        const double error = try_step(tracer, rates, h, columns, change);
        const double left = distance_of(tracer, tracer->y[X] + change[X]);
        if (error <= 1 && left < -tolerance) {
            h *= distance / (distance - left);
            continue;
        }
        if (error <= 1) {
            accept(tracer, h, change, rates);
        }
        h *= fmin(4, fmax(0.1, 0.8 * pow(error, -1.0 / (double)(2 * columns - 1))));
    }
    return true;
}

/* The value where the characteristic began, carried to the end time. */
static bool carry(struct tracer *tracer, double *value, struct pl_error *error)
{
    const struct pl_problem *problem = tracer->problem;
    const double x = tracer->y[X];
    const bool entered =
        distance_of(tracer, x) <= tolerance && tracer->end_time > pl_problem_time(problem, 1, 0);
    const bool ok =
        entered ? pl_inflow_value(tracer->inflow, tracer->t, value, error)
                : pl_initial_at(tracer->initial, pl_foot(problem->nx, x, 1e-12), value, error);
    *value = *value * weight(tracer, tracer->t, tracer->y) + tracer->y[GAIN];
    return ok;
}

static bool open_tracer(struct tracer *tracer, struct pl_error *error)
{
    const struct pl_problem *problem = tracer->problem;
    tracer->speed = pl_speed_create(problem, 0, error);
    tracer->initial = pl_initial_create(problem->initial, error);
    tracer->inflow = pl_inflow_create(problem, error);
    tracer->source =
        problem->source != NULL ? pl_field_create("source", problem->source, 0, error) : NULL;
    return tracer->speed != NULL && tracer->initial != NULL && tracer->inflow != NULL &&
           (problem->source == NULL || tracer->source != NULL) &&
           (problem->boundary != PL_BOUNDARY_INFLOW ||
            pl_flow_direction(problem, &tracer->direction, error));
}

bool pl_characteristics_solution(const struct pl_problem *problem, double t, double *values,
                                 bool *known, struct pl_error *error)
{
    const bool compresses = problem->conservative && problem->speed_formula != NULL;
    struct tracer tracer = {
        .problem = problem, .size = compresses ? MOST_SIZE : NEIGHBOURS, .end_time = t};
    /* For each point: its share of a second or two, and an evaluation for each time step. */
    const double allowance = 5e7 / (double)problem->nx + (double)problem->nt;
    bool ok = open_tracer(&tracer, error);
    *known = true;
    for (size_t j = 0; ok && *known && j < problem->nx; j++) {
        *known = trace(&tracer, pl_problem_x(problem, j), allowance * (double)(j + 8));
        ok = !*known || carry(&tracer, &values[j], error);
    }
    pl_field_destroy(tracer.speed);
    pl_field_destroy(tracer.source);
    pl_expression_destroy(tracer.initial);
    pl_expression_destroy(tracer.inflow);
    return ok;
}
