/* Each grid point is followed back in time, to the start or to the inflow end, by the extrapolated
 * midpoint rule of Gragg, Bulirsch and Stoer with adaptive steps. Where the speed or the source is
 * rough, the steps are kept too short to pass over a pulse.
 *
 * In the conservative form u changes as the distance between neighbouring characteristics does. So
 * four neighbours are followed too, which unlike a_x stays right across a jump of the speed. Their
 * distances mean nothing while a jump lies among them. If one does at the start or the end time,
 * the point is followed again with all its neighbours on one side. */
#include "problem/characteristics.h"

#include "base/memory.h"
#include "problem/data.h"
#include "problem/roughness.h"
#include "problem/speed.h"

#include <float.h>
#include <math.h>

/* Of the extrapolation, whose order is twice this. The short steps at a jump need only a few. */
enum { COLUMNS = 6, FEW_COLUMNS = 3 };

/* The entries of y: the source's integral GAIN, the position X, and those of the neighbours. Three
 * more only enter the estimate of the error, where all columns would agree on a wrong value:
 * - The MOMENTs weigh the source and the speed by the fraction of the step. They expose a pulse
 *   that covers half the samples of every column.
 * - SPLIT is how far the midpoint rule's odd and even substeps have parted, and must extrapolate
 *   to 0. At a jump to a lower speed they can stay on opposite sides. */
enum { SPLIT, GAIN_MOMENT, GAIN, X_MOMENT, X, NEIGHBOURS, MOST_SIZE = NEIGHBOURS + 4 };

static const double check_weight = 1e-3; /* of those three, so that smooth steps stay as long */
static const double tolerance = 1e-12;
static const double usual_gap = 2e-4;

/* Where the neighbours are placed, in gaps. Symmetric or round distances would let a kink's terms
 * in their fourth difference cancel. */
static const double around[] = {-1, 1.0471976, 2.2360680, M_PI};
static const double beside[] = {1.0471976, 2.2360680, M_PI, 4.1231056};

struct tracer {
    const struct pl_problem *problem;
    const struct pl_roughness *roughness;
    struct pl_coefficient *speed, *source;
    struct pl_expression *initial, *inflow;
    int direction; /* as pl_flow_direction gives it; 0 on the periodic grid */
    size_t size;   /* of y */
    double end_time;
    double evaluations, budget; /* of the speed */
    /* The present characteristic: */
    double t, y[MOST_SIZE];
    double compression; /* up to when its neighbours were last placed */
    /* The neighbours' distances as placed, and the weights of their present distances that give the
     * first derivative, and the fourth difference over the gap. */
    double offsets[MOST_SIZE], slope[MOST_SIZE], fourth[MOST_SIZE];
    double fastest; /* the largest |a| that the present step has met */
};

static double wrapped(const struct tracer *tracer, double x)
{
    return tracer->direction == 0 ? pl_axis_wrap(&tracer->problem->grid.axes[0], x) : x;
}

/* The weights come from the Lagrange polynomials through the characteristic and its neighbours. */
static void lay_out(struct tracer *tracer, const double *layout, double gap)
{
    for (size_t i = NEIGHBOURS; i < tracer->size; i++) {
        const double own = layout[i - NEIGHBOURS];
        tracer->offsets[i] = own * gap;
        tracer->slope[i] = 1 / (own * gap);
        tracer->fourth[i] = 24 / (own * gap);
        for (size_t k = NEIGHBOURS; k < tracer->size; k++) {
            const double other = layout[k - NEIGHBOURS];
            tracer->slope[i] *= k != i ? other / (other - own) : 1;
            tracer->fourth[i] /= k != i ? own - other : 1;
        }
    }
}

static double weigh_distances(const struct tracer *tracer, const double *weights, const double *y)
{
    double sum = 0;
    for (size_t i = NEIGHBOURS; i < tracer->size; i++) {
        sum += weights[i] * (y[i] - y[X]);
    }
    return sum;
}

/* The neighbours' distance over that at which they were placed. */
static double spread(const struct tracer *tracer, const double *y)
{
    return tracer->size > NEIGHBOURS ? weigh_distances(tracer, tracer->slope, y) : 1;
}

/* Whether the neighbours' positions are a smooth function of where they were placed. */
static bool spread_is_reliable(const struct tracer *tracer)
{
    return fabs(weigh_distances(tracer, tracer->fourth, tracer->y)) <
           1e-5 * spread(tracer, tracer->y);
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
            : pl_coefficient_value(tracer->source, wrapped(tracer, y[X]), t) * weight(tracer, t, y);
    for (size_t i = X; i < tracer->size; i++) {
        rates[i] = -pl_coefficient_value(tracer->speed, wrapped(tracer, y[i]), t);
    }
    tracer->fastest = fmax(tracer->fastest, fabs(rates[X]));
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
        rates[GAIN_MOMENT] = check_weight * rates[GAIN] * (double)k / (double)n;
        rates[X_MOMENT] = check_weight * rates[X] * (double)k / (double)n;
        for (size_t i = 0; i < tracer->size; i++) {
            const double after = before[i] + 2 * substep * rates[i];
            const double smoothed = (before[i] + 2 * change[i] + after) / 4;
            change[SPLIT] += k == n && i >= X ? check_weight * (smoothed - change[i]) : 0;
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
    const double unit = fmax(fmin(1, tracer->roughness->largest_source), DBL_MIN / tolerance);
    const double gain_scale = 10 * (unit + fabs(tracer->y[GAIN]) + fabs(table[0][GAIN]));
    /* At a jump the error is many times its estimate. */
    const double allowed = columns == FEW_COLUMNS ? tolerance / 30 : tolerance;
    table[1][SPLIT] = 0;
    double worst = 0;
    for (size_t i = 0; i < tracer->size; i++) {
        change[i] = table[0][i];
        const double scale = i == GAIN || i == GAIN_MOMENT ? gain_scale : 1;
        const double estimate = fabs(table[0][i] - table[1][i]) / (allowed * scale);
        worst = isnan(estimate) ? INFINITY : fmax(worst, estimate);
    }
    return worst;
}

static void place_neighbours(struct tracer *tracer)
{
    for (size_t i = NEIGHBOURS; i < tracer->size; i++) {
        tracer->y[i] = tracer->y[X] + tracer->offsets[i];
    }
}

/* Whether the speed is smooth as far as `scale` times the neighbours' distances as placed. */
static bool speed_is_smooth(struct tracer *tracer, double scale)
{
    double speeds[MOST_SIZE] = {0};
    double variation = 0;
    for (size_t i = X; i < tracer->size; i++) {
        const double x = wrapped(tracer, tracer->y[X] + scale * tracer->offsets[i]);
        speeds[i] = pl_coefficient_value(tracer->speed, x, tracer->t);
        variation = fmax(variation, fabs(speeds[i] - speeds[X]));
    }
    const double difference =
        weigh_distances(tracer, tracer->fourth, speeds) * tracer->offsets[NEIGHBOURS];
    return fabs(difference) <= 0.01 * variation;
}

/* Neighbours that have drifted are placed anew, unless a jump lies among them or would. */
static void accept(struct tracer *tracer, double h, const double *change)
{
    const double length = tracer->problem->grid.axes[0].length;
    const double period = tracer->y[X] + change[X] - wrapped(tracer, tracer->y[X] + change[X]);
    tracer->y[GAIN] += change[GAIN];
    for (size_t i = X; i < tracer->size; i++) {
        tracer->y[i] += change[i] - length * round(period / length);
    }
    tracer->t -= h;
    const double drift = spread(tracer, tracer->y);
    if ((drift > 2 || drift < 0.5) && spread_is_reliable(tracer) &&
        speed_is_smooth(tracer, 2 * fmax(drift, 1))) {
        tracer->compression *= drift;
        place_neighbours(tracer);
    }
}

/* How far downstream of the inflow end a point lies. */
static double distance_of(const struct tracer *tracer, double x)
{
    const double end = pl_axis_end(&tracer->problem->grid.axes[0], -tracer->direction);
    return tracer->direction != 0 ? tracer->direction * x - tracer->direction * end : INFINITY;
}

/* Follows x back to the start or the inflow end. False once the budget is spent. */
static bool trace(struct tracer *tracer, double x)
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
        if (tracer->evaluations > tracer->budget) {
            return false;
        }
        const double distance = distance_of(tracer, tracer->y[X]);
        double rates[MOST_SIZE] = {0};
        double change[MOST_SIZE] = {0};
        tracer->fastest = 0;
        find_rates(tracer, tracer->t, tracer->y, rates);
        const double reach = pl_roughness_distance(tracer->roughness, tracer->y[X]);
        const double usual = fmin(longest, 0.25 / fabs(rates[X]));
        const double safe = fmin(pl_roughness_duration(tracer->roughness, tracer->t, 2 * h),
                                 reach / fabs(rates[X]));
        const double shortest = 4 * DBL_EPSILON * fabs(tracer->t); /* that t can tell from 0 */
        h = fmax(fmin(h, fmin(usual, safe)), shortest);
        h = fmin(h, fmin(tracer->t - start, distance / fabs(rates[X])));
        const size_t columns = h < fmin(0.01 * usual, safe / 2) ? FEW_COLUMNS : COLUMNS;
        const double error = try_step(tracer, rates, h, columns, change);
        const bool is_accurate = error <= 1 || (h <= shortest && isfinite(error));
        if (is_accurate && h * tracer->fastest > 1.5 * reach) {
            h = reach / tracer->fastest;
            continue;
        }
        const double left = distance_of(tracer, tracer->y[X] + change[X]);
        if (is_accurate && left < -tolerance) {
            h *= distance / (distance - left);
            continue;
        }
        if (is_accurate) {
            accept(tracer, h, change);
        }
        h *= fmin(4, fmax(0.1, 0.8 * pow(error, -1.0 / (double)(2 * columns - 1))));
    }
    return true;
}

/* Traces x with neighbours whose spread is reliable. On a jump of the solution that gives its limit
 * from one side: first from that on which the speed is nearer to its value at x. */
static bool trace_reliably(struct tracer *tracer, double x)
{
    static const double gaps[] = {1, -1, 0.05, -0.05}; /* in usual gaps */
    static const double aside = 1e-9;                  /* well over the error of a position */
    lay_out(tracer, around, usual_gap);
    if (!trace(tracer, x)) {
        return false;
    }
    if (spread_is_reliable(tracer)) {
        return true;
    }
    double speeds[3];
    for (int i = 0; i < 3; i++) {
        speeds[i] = pl_coefficient_value(tracer->speed, wrapped(tracer, x + (i - 1) * aside),
                                         tracer->end_time);
    }
    const double side = fabs(speeds[0] - speeds[1]) < fabs(speeds[2] - speeds[1]) ? -1 : 1;
    for (size_t i = 0; i < PL_COUNT(gaps); i++) {
        const double gap = side * gaps[i] * usual_gap;
        lay_out(tracer, beside, gap);
        if (trace(tracer, x + copysign(aside, gap)) && spread_is_reliable(tracer)) {
            return true;
        }
    }
    return false;
}

/* The value where the characteristic began, carried to the end time. */
static bool carry(struct tracer *tracer, double *value, struct pl_error *error)
{
    const struct pl_problem *problem = tracer->problem;
    const double x = tracer->y[X];
    const bool entered =
        distance_of(tracer, x) <= tolerance && tracer->end_time > pl_problem_time(problem, 1, 0);
    const bool ok = entered
                        ? pl_inflow_value(tracer->inflow, tracer->t, value, error)
                        : pl_initial_at(tracer->initial, pl_foot(&problem->grid.axes[0], x, 1e-12),
                                        value, error);
    *value = *value * weight(tracer, tracer->t, tracer->y) + tracer->y[GAIN];
    return ok;
}

static bool open_tracer(struct tracer *tracer, struct pl_error *error)
{
    const struct pl_problem *problem = tracer->problem;
    tracer->speed = pl_speed_create(problem, NULL, error);
    tracer->initial = pl_initial_create(problem->initial, error);
    tracer->inflow = pl_inflow_create(problem, error);
    tracer->source = problem->source != NULL
                         ? pl_coefficient_create("source", problem->source, NULL, error)
                         : NULL;
    return tracer->speed != NULL && tracer->initial != NULL && tracer->inflow != NULL &&
           (problem->source == NULL || tracer->source != NULL) &&
           (problem->boundary != PL_BOUNDARY_INFLOW ||
            pl_flow_direction(problem, &tracer->direction, error));
}

bool pl_characteristics_solution(const struct pl_problem *problem, double t, double *values,
                                 bool *known, struct pl_error *error)
{
    const bool compresses = problem->conservative && problem->speed_formula != NULL;
    struct pl_roughness roughness = {0};
    struct tracer tracer = {.problem = problem,
                            .roughness = &roughness,
                            .size = compresses ? MOST_SIZE : NEIGHBOURS,
                            .end_time = t};
    /* For each point: its share of a second or two, and what short steps all the way would take. */
    const double allowance = 5e7 / (double)problem->grid.axes[0].size + 6 * (double)problem->nt;
    bool ok = open_tracer(&tracer, error) && pl_roughness_find(problem, t, &roughness, error);
    *known = roughness.is_finite;
    for (size_t j = 0; ok && *known && j < problem->grid.axes[0].size; j++) {
        tracer.budget = allowance * (double)(j + 8);
        *known = trace_reliably(&tracer, pl_axis_position(&problem->grid.axes[0], j));
        ok = !*known || carry(&tracer, &values[j], error);
    }
    pl_coefficient_destroy(tracer.speed);
    pl_coefficient_destroy(tracer.source);
    pl_expression_destroy(tracer.initial);
    pl_expression_destroy(tracer.inflow);
    return ok;
}
