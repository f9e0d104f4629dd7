#include "problem/tracer.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { FEW_COLUMNS = 3 }; /* enough for the short steps at a jump */

static const double end_width = 1e-12; /* this near to the inflow end counts as on it */

bool pl_tracer_open(struct pl_tracer *tracer, struct pl_error *error)
{
    tracer->midpoint = pl_midpoint_create(&tracer->transport, error);
    tracer->scratch = pl_allocate(tracer->transport.velocity.scratch + 1, sizeof(double), error);
    return tracer->midpoint != NULL && tracer->scratch != NULL;
}

void pl_tracer_close(struct pl_tracer *tracer)
{
    free(tracer->midpoint);
    free(tracer->scratch);
}

static const struct pl_grid *grid_of(const struct pl_tracer *tracer)
{
    return &tracer->transport.velocity.grid;
}

/* Unlike fmin it is no call. It gives `a` if `b` is NaN. */
static double lesser(double a, double b)
{
    return b < a ? b : a;
}

double pl_tracer_distance(const struct pl_tracer *tracer, const struct pl_characteristic *c)
{
    const double end = pl_axis_end(&grid_of(tracer)->axes[0], -tracer->direction);
    return tracer->direction != 0 ? tracer->direction * (c->bundle.x[0][0] - end) : INFINITY;
}

bool pl_tracer_has_entered(const struct pl_tracer *tracer, const struct pl_characteristic *c)
{
    return pl_tracer_distance(tracer, c) <= end_width;
}

void pl_tracer_velocities(struct pl_tracer *tracer, double t, struct pl_bundle *bundle)
{
    struct pl_bundle places = *bundle;
    double times[PL_MAX_MEMBERS];
    for (size_t i = 0; i < PL_MAX_MEMBERS; i++) {
        times[i] = t;
    }
    double *variables[PL_MAX_DIMENSIONS + 1], *components[PL_MAX_DIMENSIONS];
    for (size_t a = 0; a < bundle->dimensions; a++) {
        variables[a] = places.x[a];
        components[a] = bundle->x[a];
    }
    variables[bundle->dimensions] = times;
    (void)pl_velocity_values(&tracer->transport.velocity, variables, pl_bundle_members(bundle),
                             components, tracer->scratch);
}

bool pl_tracer_is_smooth(struct pl_tracer *tracer, double t, const struct pl_bundle *bundle,
                         double scale)
{
    struct pl_bundle velocities = *bundle;
    pl_bundle_place(&velocities, scale);
    pl_tracer_velocities(tracer, t, &velocities);
    double variation = 0, size = 0, roughness = 0;
    for (size_t a = 0; a < velocities.dimensions; a++) {
        for (size_t i = 1; i < pl_bundle_members(&velocities); i++) {
            variation = fmax(variation, fabs(velocities.x[a][i] - velocities.x[a][0]));
        }
        size += fabs(velocities.x[a][0]);
        roughness += pl_bundle_roughness(&velocities, a) * fabs(velocities.gaps[a]);
    }
    return roughness <= 0.01 * variation + 1e-12 * size;
}

/* Neighbours that have drifted are placed anew, unless a jump lies among them or would. */
static void regroup_neighbours(struct pl_tracer *tracer, struct pl_characteristic *c)
{
    double least = 1, most = 1;
    for (size_t a = 0; a < c->bundle.dimensions; a++) {
        const double stretch = pl_bundle_stretch(&c->bundle, a);
        least = fmin(least, stretch);
        most = fmax(most, stretch);
    }
    if ((most > 2 || least < 0.5) && pl_bundle_is_reliable(&c->bundle) &&
        pl_tracer_is_smooth(tracer, c->t, &c->bundle, 2 * most)) {
        c->compression *= pl_bundle_volume(&c->bundle);
        pl_bundle_place(&c->bundle, 1);
    }
}

static void accept(struct pl_tracer *tracer, struct pl_characteristic *c)
{
    for (size_t a = 0; a < c->bundle.dimensions; a++) {
        const struct pl_axis *axis = &grid_of(tracer)->axes[a];
        const double periods = (c->bundle.x[a][0] + c->moves[a][0] - axis->origin) / axis->length;
        const double shift = tracer->direction == 0 ? axis->length * floor(periods) : 0;
        for (size_t i = 0; i < pl_bundle_members(&c->bundle); i++) {
            c->bundle.x[a][i] += c->moves[a][i] - shift;
        }
    }
    c->gain += c->added_gain;
    c->t -= c->h;
    if (c->bundle.placement != NULL) {
        regroup_neighbours(tracer, c);
    }
}

static double longest_step(const struct pl_tracer *tracer)
{
    return (tracer->transport.end_time - tracer->start_time) / 4;
}

/* That t can tell from 0. */
static double shortest_step(const struct pl_characteristic *c)
{
    return 4 * DBL_EPSILON * fabs(c->t);
}

/* How long a characteristic takes, at these speeds along the axes, to move as far as a step may. */
static double time_to_reach(const struct pl_tracer *tracer, const struct pl_characteristic *c,
                            const double *speeds)
{
    double time = INFINITY;
    for (size_t a = 0; a < c->bundle.dimensions; a++) {
        time = lesser(time,
                      pl_roughness_distance(tracer->roughness, a, c->bundle.x[a][0]) / speeds[a]);
    }
    return time;
}

/* Limits the next step by the moduli of the velocity's components. Returns its columns. */
static size_t plan_step(const struct pl_tracer *tracer, struct pl_characteristic *c,
                        const double *speeds)
{
    double usual = longest_step(tracer);
    for (size_t a = 0; a < c->bundle.dimensions; a++) {
        usual = lesser(usual, grid_of(tracer)->axes[a].length / 8 / speeds[a]);
    }
    const double safe = lesser(pl_roughness_duration(tracer->roughness, c->t, 2 * c->h),
                               time_to_reach(tracer, c, speeds));
    c->h = fmax(lesser(c->h, lesser(usual, safe)), shortest_step(c));
    c->h =
        lesser(c->h, lesser(c->t - tracer->start_time, pl_tracer_distance(tracer, c) / speeds[0]));
    c->slowest = lesser(c->slowest, speeds[0]);
    return c->h < lesser(0.01 * usual, safe / 2) ? FEW_COLUMNS : PL_MAX_COLUMNS;
}

/* Takes the step that was tried, or does not, and chooses the length of the next. */
static void judge_step(struct pl_tracer *tracer, struct pl_characteristic *c, size_t columns)
{
    /* At a jump the error is many times its estimate. */
    const double error = c->error / tracer->tolerance * (columns == FEW_COLUMNS ? 30 : 1);
    if (error <= 1 || (c->h <= shortest_step(c) && isfinite(error))) {
        const double safe = time_to_reach(tracer, c, c->fastest);
        if (c->h > 1.5 * safe) {
            c->h = safe;
            return;
        }
        const double distance = pl_tracer_distance(tracer, c);
        const double left = distance + tracer->direction * c->moves[0][0];
        if (left < -end_width) {
            c->h *= distance / (distance - left);
            return;
        }
        accept(tracer, c);
    }
    c->h *= lesser(4, fmax(0.1, 0.8 * pow(error, -1.0 / (double)(2 * columns - 1))));
}

/* Tries a step of each characteristic. Those with equally many columns go together. */
static void step_block(struct pl_tracer *tracer, struct pl_characteristic *const *block,
                       size_t count)
{
    const size_t dimensions = grid_of(tracer)->dimensions;
    double places[PL_MAX_DIMENSIONS + 1][PL_MAX_CHARACTERISTICS];
    double velocities[PL_MAX_DIMENSIONS][PL_MAX_CHARACTERISTICS];
    for (size_t j = 0; j < count; j++) {
        for (size_t a = 0; a < dimensions; a++) {
            places[a][j] = block[j]->bundle.x[a][0];
        }
        places[dimensions][j] = block[j]->t;
    }
    (void)pl_velocity_values(&tracer->transport.velocity,
                             (double *[]){places[0], places[1], places[2]}, count,
                             (double *[]){velocities[0], velocities[1]}, tracer->scratch);
    struct pl_characteristic *groups[2][PL_MAX_CHARACTERISTICS];
    size_t sizes[2] = {0, 0};
    for (size_t j = 0; j < count; j++) {
        double speeds[PL_MAX_DIMENSIONS] = {0};
        for (size_t a = 0; a < dimensions; a++) {
            speeds[a] = fabs(velocities[a][j]);
        }
        const size_t g = plan_step(tracer, block[j], speeds) == FEW_COLUMNS ? 0 : 1;
        groups[g][sizes[g]++] = block[j];
    }
    for (size_t g = 0; g < 2; g++) {
        const size_t columns = g == 0 ? FEW_COLUMNS : PL_MAX_COLUMNS;
        pl_midpoint_try(tracer->midpoint, groups[g], sizes[g], columns);
        tracer->budget -= (double)(pl_aligned_count(sizes[g]) * (columns * (columns + 1) + 1));
        for (size_t j = 0; j < sizes[g]; j++) {
            judge_step(tracer, groups[g][j], columns);
        }
    }
}

bool pl_tracer_follow(struct pl_tracer *tracer, struct pl_characteristic *const *block,
                      size_t count)
{
    for (size_t j = 0; j < count; j++) {
        *block[j] = (struct pl_characteristic){.bundle = block[j]->bundle,
                                               .t = tracer->transport.end_time,
                                               .h = longest_step(tracer),
                                               .compression = 1,
                                               .slowest = INFINITY};
        pl_bundle_place(&block[j]->bundle, 1);
    }
    while (true) {
        struct pl_characteristic *moving[PL_MAX_CHARACTERISTICS];
        size_t left = 0;
        for (size_t j = 0; j < count; j++) {
            if (block[j]->t - tracer->start_time > 1e-15 * longest_step(tracer) &&
                !pl_tracer_has_entered(tracer, block[j])) {
                moving[left++] = block[j];
            }
        }
        if (left == 0 || tracer->budget < 0) {
            return left == 0;
        }
        step_block(tracer, moving, left);
    }
}
