/* With d the distance upstream and b the speed towards the end, the equation is
 * u_t = b u_d - reaction u + source, or the same with (b u)_d. */
#include "scheme/tableau/upstream.h"

#include "base/minmax.h"
#include "problem/data.h"
#include "scheme/differences.h"

#include <math.h>

enum { MOST_NODES = 6 }; /* as a characteristic is followed to fifth order */

static double x_at(const struct pl_upstream *upstream, double d)
{
    const int direction = upstream->equation->direction;
    return pl_axis_end(&upstream->equation->problem->grid.axes[0], -direction) - direction * d;
}

static double speed_at(const struct pl_upstream *upstream, double d, double t)
{
    return upstream->equation->direction *
           pl_coefficient_value(upstream->speed, x_at(upstream, d), t);
}

static double source_at(const struct pl_upstream *upstream, double d, double t)
{
    return upstream->source != NULL ? pl_coefficient_value(upstream->source, x_at(upstream, d), t)
                                    : 0;
}

/* Along a characteristic, u at its start is exp(DECAY) u - GAIN, after the time AGE. */
enum { AGE, DECAY, GAIN, QUANTITIES };

/* Their rates in the distance covered. NaN where b is not within a factor of 2 of `at_end`. */
static void find_rates(const struct pl_upstream *upstream, double at_end, double d, double start,
                       const double *y, double *rates)
{
    const double h = 1e-5;
    const double t = start + y[AGE];
    const double b = speed_at(upstream, d, t);
    double damping = upstream->equation->problem->reaction;
    if (upstream->equation->conservative) {
        damping -= (speed_at(upstream, d + h, t) - speed_at(upstream, d - h, t)) / (2 * h);
    }
    rates[AGE] = b > at_end / 2 && b < 2 * at_end ? 1 / b : NAN;
    rates[DECAY] = damping * rates[AGE];
    rates[GAIN] = exp(y[DECAY]) * source_at(upstream, d, t) * rates[AGE];
}

/* u(d, t), from one classical Runge-Kutta step to the end. NaN where that is not resolved. */
static double solution_at(const struct pl_upstream *upstream, double at_end, double d, double t)
{
    static const double c[] = {0, 0.5, 0.5, 1};
    static const double weights[] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    double y[QUANTITIES] = {0};
    double rates[QUANTITIES] = {0};
    for (size_t i = 0; d > 0 && i < 4; i++) {
        double stage[QUANTITIES];
        for (size_t q = 0; q < QUANTITIES; q++) {
            stage[q] = c[i] * d * rates[q];
        }
        find_rates(upstream, at_end, (1 - c[i]) * d, t, stage, rates);
        for (size_t q = 0; q < QUANTITIES; q++) {
            y[q] += weights[i] * d * rates[q];
        }
    }
    const double entry = t + y[AGE];
    return fabs(y[DECAY]) <= 2
               ? exp(y[DECAY]) * pl_expression_evaluate(upstream->inflow, &entry) - y[GAIN]
               : NAN;
}

/* Evenly spaced from the end upstream, with each stage's values there. */
struct nodes {
    size_t count;
    double spacing;
    double derivative[MOST_NODES][MOST_NODES]; /* of the polynomial through them */
    double u[MOST_NODES];
    double speeds[PINTLAB_MAX_STAGES][MOST_NODES], sources[PINTLAB_MAX_STAGES][MOST_NODES];
    double stages[PINTLAB_MAX_STAGES][MOST_NODES];
};

/* By the barycentric weights, which are the binomial coefficients with alternating signs. */
static void differentiate(struct nodes *nodes)
{
    double weights[MOST_NODES] = {1};
    for (size_t l = 1; l < nodes->count; l++) {
        weights[l] = -weights[l - 1] * (double)(nodes->count - l) / (double)l;
    }
    for (size_t k = 0; k < nodes->count; k++) {
        double *row = nodes->derivative[k];
        row[k] = 0;
        for (size_t l = 0; l < nodes->count; l++) {
            if (l != k) {
                row[l] = weights[l] / (weights[k] * ((double)k - (double)l) * nodes->spacing);
                row[k] -= row[l];
            }
        }
    }
}

static double slope_at(const struct pl_semidiscrete *equation, const struct nodes *nodes, size_t i,
                       size_t k)
{
    double slope = nodes->sources[i][k] - equation->problem->reaction * nodes->stages[i][k];
    for (size_t l = 0; l < nodes->count; l++) {
        slope += nodes->derivative[k][l] * nodes->speeds[i][equation->conservative ? l : k] *
                 nodes->stages[i][l];
    }
    return slope;
}

/* One fixed-point iteration on the stage equations, which gains one order in dt. */
static void iterate(const struct pl_upstream *upstream, double dt, struct nodes *nodes)
{
    const struct pintlab_tableau *tableau = upstream->tableau;
    double slopes[PINTLAB_MAX_STAGES][MOST_NODES];
    for (size_t i = 0; i < tableau->stages; i++) {
        for (size_t k = 0; k < nodes->count; k++) {
            slopes[i][k] = slope_at(upstream->equation, nodes, i, k);
        }
    }
    for (size_t i = 0; i < tableau->stages; i++) {
        for (size_t k = 0; k < nodes->count; k++) {
            nodes->stages[i][k] = nodes->u[k];
            for (size_t j = 0; j < tableau->stages; j++) {
                nodes->stages[i][k] += dt * tableau->a[i][j] * slopes[j][k];
            }
        }
    }
}

/* The nodes span the ghosts, and what flows in during the step. */
static void solve_stages(const struct pl_upstream *upstream, double t, double dt,
                         const double *times, struct nodes *nodes)
{
    const struct pl_semidiscrete *equation = upstream->equation;
    const double dx = equation->problem->grid.axes[0].spacing;
    const double at_end = speed_at(upstream, 0, t);
    const double span = fmax(at_end * dt, ((double)equation->ghosts - 1) * dx);
    nodes->count = pl_most(pl_least(equation->nodes, MOST_NODES), 2);
    nodes->spacing = fmax(dx, span / (double)(nodes->count - 1));
    differentiate(nodes);
    for (size_t k = 0; k < nodes->count; k++) {
        const double d = (double)k * nodes->spacing;
        nodes->u[k] = solution_at(upstream, at_end, d, t);
        for (size_t i = 0; i < upstream->tableau->stages; i++) {
            nodes->speeds[i][k] = speed_at(upstream, d, times[i]);
            nodes->sources[i][k] = source_at(upstream, d, times[i]);
            nodes->stages[i][k] = nodes->u[k];
        }
    }
    for (size_t k = 1; k < nodes->count; k++) {
        iterate(upstream, dt, nodes);
    }
}

bool pl_upstream_ghosts(const struct pl_upstream *upstream, double t, double dt,
                        const double *times, double *ghosts, struct pl_error *error)
{
    const size_t count = upstream->equation->ghosts;
    const size_t stages = upstream->tableau->stages;
    struct nodes nodes;
    solve_stages(upstream, t, dt, times, &nodes);
    const double cell = upstream->equation->problem->grid.axes[0].spacing / nodes.spacing;
    bool resolved = true;
    for (size_t i = 0; i < stages * count; i++) {
        ghosts[i] = 0;
        for (size_t l = 0; l < nodes.count; l++) {
            ghosts[i] += pl_lagrange_weight(nodes.count, l, (double)(i % count) * cell) *
                         nodes.stages[i / count][l];
        }
        resolved = resolved && isfinite(ghosts[i]);
    }
    bool ok = true;
    for (size_t i = 0; ok && !resolved && i < stages * count; i++) {
        ok = pl_inflow_value(upstream->inflow, times[i / count], &ghosts[i], error);
    }
    return ok;
}
