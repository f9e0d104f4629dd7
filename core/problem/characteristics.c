/* The grid points are dealt out to blocks, and the blocks to threads. Each block has points from
 * all over the grid, so that the blocks cost about the same, and each has its own budget. */
#include "problem/characteristics.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "formula/expression.h"
#include "mgrit/parallel/team.h"
#include "problem/speed.h"
#include "problem/tracer.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>

static const double usual_gap = 2e-4; /* between neighbours */

struct job {
    const struct pl_problem *problem;
    struct pl_tracer tracer; /* not open; each thread opens a copy */
    bool compresses;
    struct pl_placement around, beside;
    double period, revolutions; /* that need not be followed; or 0 */
    size_t blocks, threads;
    struct pl_departure *departures;
    atomic_bool known;
};

/* The evaluations that `count` characteristics may take: their share of a second or two, and what
 * short steps all the way would take. */
static double budget_of(const struct job *job, size_t count)
{
    const struct pl_problem *problem = job->problem;
    const double share = (double)count / (double)pl_grid_points(&problem->grid);
    return (job->compresses ? 5e7 : 2e8) * share +
           (2000 + 8 * (double)problem->nt) * (double)pl_aligned_count(count);
}

/* The bundle at a grid point, with neighbours on both sides if the form needs them. */
static struct pl_bundle bundle_around(const struct job *job, size_t point)
{
    const struct pl_grid *grid = &job->problem->grid;
    struct pl_bundle bundle = {.dimensions = grid->dimensions,
                               .placement = job->compresses ? &job->around : NULL};
    for (size_t a = 0; a < grid->dimensions; a++) {
        bundle.x[a][0] = pl_axis_position(&grid->axes[a], point % grid->axes[a].size);
        bundle.gaps[a] = usual_gap;
        point /= grid->axes[a].size;
    }
    return bundle;
}

/* The bundle just beside a grid point, with all its neighbours on that side. On a jump of the
 * solution it gives the limit from one side: for a positive `scale` of the gaps, from that on which
 * the velocity is nearer to its value at the point. */
static struct pl_bundle bundle_beside(const struct job *job, struct pl_tracer *tracer, size_t point,
                                      double scale)
{
    static const double aside = 1e-9; /* well over the error of a position */
    struct pl_bundle bundle = bundle_around(job, point);
    struct pl_bundle velocities = bundle;
    pl_bundle_place(&velocities, aside / usual_gap);
    pl_tracer_velocities(tracer, tracer->transport.end_time, &velocities);
    bundle.placement = &job->beside;
    for (size_t axis = 0; axis < bundle.dimensions; axis++) {
        const size_t first = 1 + PL_NEIGHBOURS * axis; /* it lies below, and the next one above */
        double below = 0, above = 0;
        for (size_t a = 0; a < bundle.dimensions; a++) {
            below += fabs(velocities.x[a][first] - velocities.x[a][0]);
            above += fabs(velocities.x[a][first + 1] - velocities.x[a][0]);
        }
        bundle.gaps[axis] *= below < above ? -scale : scale;
        bundle.x[axis][0] += copysign(aside, bundle.gaps[axis]);
    }
    return bundle;
}

/* The characteristics of one block of grid points, and the bundles with which they began. */
struct block {
    size_t count;
    struct pl_bundle starts[PL_MAX_CHARACTERISTICS];
    struct pl_characteristic characteristics[PL_MAX_CHARACTERISTICS];
};

/* After whole revolutions, neighbours that began on both sides of a jump have their first distances
 * again. They would look reliable, but have weighed the source wrongly on the way. */
static bool is_reliable(const struct job *job, struct pl_tracer *tracer, const struct block *block,
                        size_t j)
{
    const bool revolves = job->compresses && job->period > 0 && tracer->transport.source != NULL;
    return pl_bundle_is_reliable(&block->characteristics[j].bundle) &&
           (!revolves || pl_tracer_is_smooth(tracer, 0, &block->starts[j], 1));
}

/* Follows the grid points first, first + blocks, ... A bundle is not reliable if a jump lies among
 * its neighbours at the start or the end time, and is then tried again from one side. */
static bool follow_reliably(const struct job *job, struct pl_tracer *tracer, size_t first,
                            struct block *block)
{
    static const double scales[] = {1, -1, 0.05, -0.05};
    for (size_t attempt = 0;; attempt++) {
        struct pl_characteristic *open[PL_MAX_CHARACTERISTICS];
        size_t left = 0;
        for (size_t j = 0; j < block->count; j++) {
            if (attempt > 0 && is_reliable(job, tracer, block, j)) {
                continue;
            }
            if (attempt > PL_COUNT(scales)) {
                return false;
            }
            const size_t point = first + j * job->blocks;
            block->starts[j] = attempt == 0
                                   ? bundle_around(job, point)
                                   : bundle_beside(job, tracer, point, scales[attempt - 1]);
            block->characteristics[j].bundle = block->starts[j];
            open[left++] = &block->characteristics[j];
        }
        if (left == 0 || !pl_tracer_follow(tracer, open, left)) {
            return left == 0;
        }
    }
}

/* Follows the same bundles through one revolution, for its gain. */
static bool follow_revolution(const struct job *job, struct pl_tracer *tracer, struct block *block)
{
    struct pl_characteristic *all[PL_MAX_CHARACTERISTICS];
    for (size_t j = 0; j < block->count; j++) {
        all[j] = &block->characteristics[j];
        all[j]->bundle = block->starts[j];
    }
    tracer->transport.end_time = job->period;
    const bool is_done = pl_tracer_follow(tracer, all, block->count);
    tracer->transport.end_time = job->tracer.transport.end_time;
    return is_done;
}

static struct pl_departure departure_of(const struct pl_tracer *tracer,
                                        const struct pl_characteristic *c)
{
    const struct pl_transport *transport = &tracer->transport;
    struct pl_departure departure = {
        .is_inflow = pl_tracer_has_entered(tracer, c) && transport->end_time > tracer->start_time,
        .t = c->t,
        .weight = c->compression * pl_bundle_volume(&c->bundle) *
                  exp(-transport->reaction * (transport->end_time - c->t)),
        .gain = c->gain};
    for (size_t a = 0; a < c->bundle.dimensions; a++) {
        departure.x[a] = c->bundle.x[a][0];
    }
    return departure;
}

/* A revolution takes u to q u + g in either form, where q is the reaction's factor and g the gain.
 * So n of them take it to q^n u + g (q^n - 1) / (q - 1). */
static void add_revolutions(const struct job *job, double gain, struct pl_departure *departure)
{
    const double n = job->revolutions, log_q = -job->problem->reaction * job->period;
    departure->weight *= exp(n * log_q);
    departure->gain *= exp(n * log_q);
    departure->gain += gain * (log_q != 0 ? expm1(n * log_q) / expm1(log_q) : n);
}

static bool follow_block(const struct job *job, struct pl_tracer *tracer, size_t first)
{
    struct block block;
    block.count = (pl_grid_points(&job->problem->grid) - first - 1) / job->blocks + 1;
    tracer->budget = budget_of(job, block.count);
    if (!follow_reliably(job, tracer, first, &block)) {
        return false;
    }
    struct pl_departure *departures = job->departures + first;
    for (size_t j = 0; j < block.count; j++) {
        departures[j * job->blocks] = departure_of(tracer, &block.characteristics[j]);
    }
    if (job->revolutions == 0) {
        return true;
    }
    const bool is_known =
        tracer->transport.source == NULL || follow_revolution(job, tracer, &block);
    for (size_t j = 0; is_known && j < block.count; j++) {
        add_revolutions(job, block.characteristics[j].gain, &departures[j * job->blocks]);
    }
    return is_known;
}

static bool follow_blocks(void *context, size_t thread, struct pl_error *error)
{
    struct job *job = context;
    struct pl_tracer tracer = job->tracer;
    const bool ok = pl_tracer_open(&tracer, error);
    for (size_t block = thread; ok && job->known && block < job->blocks; block += job->threads) {
        if (!follow_block(job, &tracer, block)) {
            job->known = false;
        }
    }
    pl_tracer_close(&tracer);
    return ok;
}

/* The time in which a steady speed carries a point across a 1-D grid. It is 0 if that is clearly
 * longer than the tracer's time, or if the speed comes near 0, where the error of a position would
 * let the point pass. Its error counts once for each revolution, so the tolerance is tighter. */
static double crossing_time(struct pl_tracer *tracer, const struct pl_axis *axis)
{
    struct pl_bundle speed = {.dimensions = 1, .x = {{axis->origin}}};
    pl_tracer_velocities(tracer, 0, &speed);
    tracer->direction = speed.x[0][0] > 0 ? 1 : -1;
    tracer->start_time = 1.01 * (tracer->start_time - tracer->transport.end_time);
    tracer->tolerance /= 100;
    tracer->transport.end_time = 0;
    struct pl_characteristic c = {
        .bundle = {.dimensions = 1, .x = {{pl_axis_end(axis, tracer->direction)}}}};
    if (!pl_tracer_follow(tracer, (struct pl_characteristic *[]){&c}, 1) ||
        !pl_tracer_has_entered(tracer, &c) || c.slowest * -c.t < 1e-3 * axis->length) {
        return 0;
    }
    return pl_tracer_distance(tracer, &c) / c.fastest[0] - c.t;
}

/* On a periodic 1-D grid, a steady speed of one sign brings every point back in the same time. If
 * the source is steady too, only what is left after whole revolutions is followed, from t = 0. */
static bool skip_revolutions(struct job *job, const char *speed, struct pl_error *error)
{
    const struct pl_problem *problem = job->problem;
    if (problem->grid.dimensions != 1 || problem->boundary != PL_BOUNDARY_PERIODIC ||
        !pl_formula_is_steady(speed) || !pl_formula_is_steady(problem->source)) {
        return true;
    }
    struct pl_tracer tracer = job->tracer;
    tracer.transport.source = NULL;
    tracer.budget = budget_of(job, 1);
    const bool ok = pl_tracer_open(&tracer, error);
    job->period = ok ? crossing_time(&tracer, &problem->grid.axes[0]) : 0;
    pl_tracer_close(&tracer);
    if (job->period > 0) {
        const double elapsed = job->tracer.transport.end_time - job->tracer.start_time;
        const double rest = fmod(elapsed, job->period);
        job->revolutions = round((elapsed - rest) / job->period);
        job->tracer.start_time = 0;
        job->tracer.transport.end_time = rest;
    }
    return ok;
}

/* Close the transport even where this fails. */
static bool open_transport(const struct pl_problem *problem, const char *const *velocity,
                           struct pl_transport *transport, struct pl_error *error)
{
    const struct pl_grid *grid = &problem->grid;
    if (!pl_velocity_open(grid, velocity, problem->boundary == PL_BOUNDARY_PERIODIC,
                          &transport->velocity, error)) {
        return false;
    }
    transport->exponential = pl_evaluator_create("exp(z)", (const char *[]){"z"}, 1, error);
    if (transport->exponential == NULL || problem->source == NULL) {
        return transport->exponential != NULL;
    }
    transport->source =
        pl_evaluator_create(problem->source, pl_variable_names(grid), grid->dimensions + 1, error);
    return transport->source != NULL;
}

static void close_transport(struct pl_transport *transport)
{
    pl_velocity_close(&transport->velocity);
    pl_evaluator_destroy(transport->exponential);
    pl_evaluator_destroy(transport->source);
}

/* Whether the velocity differs from place to place. */
static bool varies_in_space(const struct pl_grid *grid, const char *const *velocity)
{
    bool varies = false;
    for (size_t a = 0; a < grid->dimensions; a++) {
        for (size_t axis = 0; axis < grid->dimensions; axis++) {
            varies |= pl_expression_names(velocity[a], pl_variable_names(grid)[axis]);
        }
    }
    return varies;
}

bool pl_find_departures(const struct pl_problem *problem, const char *const *velocity, double t,
                        size_t threads, struct pl_departure *departures, bool *known,
                        struct pl_error *error)
{
    struct pl_roughness roughness = {0};
    struct job job = {.problem = problem,
                      .tracer = {.roughness = &roughness,
                                 .transport = {.reaction = problem->reaction, .end_time = t},
                                 .start_time = pl_problem_time(problem, 1, 0),
                                 .tolerance = 1e-12},
                      .compresses =
                          problem->conservative && varies_in_space(&problem->grid, velocity),
                      .around = pl_placement_make(false),
                      .beside = pl_placement_make(true),
                      .blocks = (pl_grid_points(&problem->grid) - 1) / PL_MAX_CHARACTERISTICS + 1,
                      .departures = departures};
    job.threads = pl_team_size(pl_least(pl_threads_wanted(threads), job.blocks));
    bool ok = open_transport(problem, velocity, &job.tracer.transport, error) &&
              (problem->boundary != PL_BOUNDARY_INFLOW ||
               pl_flow_direction(problem, &job.tracer.direction, error)) &&
              pl_roughness_find(problem, velocity, t, threads, &roughness, error);
    job.tracer.transport.gain_unit = fmax(fmin(1, roughness.largest_source), DBL_MIN / DBL_EPSILON);
    job.known = ok && roughness.is_finite;
    if (job.known) {
        ok = skip_revolutions(&job, velocity[0], error) &&
             pl_team_run(job.threads, job.threads, follow_blocks, &job, error);
    }
    *known = job.known;
    close_transport(&job.tracer.transport);
    return ok;
}
