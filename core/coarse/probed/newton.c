/* Psi for an interval is the Jacobian of its m steps at the iterate, so that a two-level cycle is
 * Newton's method on the C-points. All that an interval does follows from its own states, so the
 * bits do not depend on which thread or rank has it. */
#include "coarse/strategy.h"

#include "base/clock.h"
#include "base/memory.h"
#include "coarse/probed/matrices.h"
#include "coarse/probed/newton_reach.h"
#include "mgrit/parallel/team.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_DENSE_VALUES = 128 };

/* A banded Jacobian is kept while it predicts the change of the interval's end to this fraction.
 * Ten times as much saves a fifth of the probes, and takes two more cycles. */
static const double stale_ratio = 1e-3;

static const double rounding = 1e-14; /* of an interval's end, relative to its norm */

struct interval {
    double *states;      /* the start at which it was last probed, and its end; or NULL */
    size_t width;        /* of its last combs, which is where the next ones start; or 0 */
    size_t points;       /* in the widest window of its Jacobian */
    size_t steps;        /* that its probes have taken */
    double step_seconds; /* the least that one of them took, with the work around it */
};

struct newton {
    struct pl_stepper base;
    const struct pl_stepper *finer;
    struct pl_stepper *matrices; /* applies the table, and owns it */
    struct pl_step_table *table;
    struct pl_probe probe; /* what all intervals share */
    double setup_steps;
    struct interval *intervals;
};

struct work {
    struct pl_combs *combs;
    void *of_matrices;
    double *states; /* two */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    pl_stepper_close(((const struct newton *)base)->matrices, work->of_matrices);
    pl_combs_destroy(work->combs);
    free(work->states);
    free(work);
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct newton *newton = (const struct newton *)base;
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL || !pl_stepper_open(newton->matrices, &work->of_matrices, error)) {
        free(work);
        return false;
    }
    work->states = pl_states_create(&base->space, 2, error);
    work->combs = pl_combs_create(newton->finer, 1, error);
    if (work->states == NULL || work->combs == NULL) {
        close_work(base, work);
        return false;
    }
    *opaque = work;
    return true;
}

/* An interval that has no Jacobian passes no correction on. */
static bool advance(const struct pl_stepper *base, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct newton *newton = (const struct newton *)base;
    for (size_t n = first; n < first + count; n++) {
        if (newton->table->steps[n].block == NULL) {
            pl_state_clear(&base->space, to);
            return true;
        }
    }
    return newton->matrices->methods->advance(newton->matrices, ((struct work *)work)->of_matrices,
                                              first, count, from, to, error);
}

/* Whether the Jacobian that the interval has explains how its end has moved with its start, which
 * takes no fine step to find out. A dense one takes so few probes that it is kept only if exact. */
static bool still_serves(const struct newton *newton, struct work *work, size_t n,
                         const double *from, const double *to)
{
    const struct pl_space *space = &newton->base.space;
    const double *probed = newton->intervals[n].states;
    if (probed == NULL) {
        return false;
    }
    double *change = work->states;
    double *predicted = change + space->length;
    pl_state_clear(space, change);
    const double size = sqrt(space->distance_squared(space, to, change));
    pl_state_copy(space, from, change);
    space->add(space, -1, probed, change);
    struct pl_error ignored;
    advance(&newton->base, work, n, 1, change, predicted, &ignored);
    space->add(space, 1, probed + space->length, predicted);
    const double ratio = newton->finer->space.grid.dimensions > 0 ? stale_ratio : 0;
    return sqrt(space->distance_squared(space, predicted, to)) <=
           ratio * sqrt(space->distance_squared(space, from, probed)) + rounding * size;
}

static bool keep(const struct newton *newton, size_t n, const struct pl_probe *probe,
                 struct pl_matrix *rows, struct pl_error *error)
{
    const struct pl_space *space = &newton->base.space;
    struct interval *interval = &newton->intervals[n];
    if (interval->states == NULL) {
        interval->states = pl_states_create(space, 2, error);
    }
    /* Most of a square window is empty. */
    for (size_t j = 0; space->grid.dimensions > 1 && j < rows->count; j++) {
        pl_window_trim(&rows->windows[j], space->grid.components, probe->tolerance / 4);
    }
    if (interval->states == NULL || !pl_matrix_store(rows, 1, &newton->table->steps[n], error)) {
        return false;
    }
    pl_state_copy(space, probe->base, interval->states);
    pl_state_copy(space, probe->stepped, interval->states + space->length);
    const struct pl_shape box = pl_matrix_box(rows);
    interval->points = pl_shape_size(&box);
    return true;
}

static bool renew(const struct pl_stepper *base, void *opaque, size_t n, const double *from,
                  const double *to, struct pl_error *error)
{
    const struct newton *newton = (const struct newton *)base;
    struct work *work = opaque;
    struct interval *interval = &newton->intervals[n];
    if (!isfinite(pl_largest(to, base->space.length)) || still_serves(newton, work, n, from, to)) {
        return true;
    }
    struct pl_probe probe = newton->probe;
    probe.first = n * probe.count;
    probe.base = from;
    probe.stepped = to;
    probe.height = pl_difference_height(&base->space, from);
    probe.width = interval->width > 0 ? interval->width : probe.width;
    const double start = pl_seconds();
    const size_t steps_before = pl_combs_steps(work->combs);
    struct pl_matrix *rows = pl_combs_probe(work->combs, &probe, error);
    const size_t steps = pl_combs_steps(work->combs) - steps_before;
    interval->steps += steps;
    if (rows == NULL) {
        return pl_combs_refused(work->combs); /* then the last Jacobian has to serve */
    }
    const bool ok = keep(newton, n, &probe, rows, error);
    interval->width = pl_combs_width(work->combs);
    const double seconds = (pl_seconds() - start) / (double)steps;
    if (interval->step_seconds == 0 || seconds < interval->step_seconds) {
        interval->step_seconds = seconds;
    }
    return ok;
}

static void destroy(struct pl_stepper *base)
{
    struct newton *newton = (struct newton *)base;
    for (size_t n = 0; newton->intervals != NULL && n < newton->table->count; n++) {
        free(newton->intervals[n].states);
    }
    free(newton->intervals);
    pl_stepper_destroy(newton->matrices);
    free(newton);
}

static double largest_on_ranks(struct pl_ranks *ranks, size_t value)
{
    return (double)(ranks == NULL ? value : SIZE_MAX - ranks->minimum(ranks, SIZE_MAX - value));
}

static void count_probes(const struct pl_stepper *psi, struct pl_ranks *ranks,
                         struct pl_probing *probing)
{
    const struct newton *newton = (const struct newton *)psi;
    double steps = 0;
    size_t most_steps = 0;
    size_t width = 0;
    double step_seconds = NAN;
    for (size_t n = 0; n < newton->table->count; n++) {
        const struct interval *interval = &newton->intervals[n];
        steps += (double)interval->steps;
        most_steps = pl_most(most_steps, interval->steps);
        width = pl_most(width, interval->points);
        if (interval->step_seconds > 0) {
            step_seconds = fmin(step_seconds, interval->step_seconds);
        }
    }
    if (ranks != NULL) {
        ranks->sum(ranks, &steps, 1);
    }
    probing->fine_steps = newton->setup_steps + steps;
    probing->seconds = steps * fmax(step_seconds, 0);
    probing->busiest_seconds = largest_on_ranks(ranks, most_steps) * fmax(step_seconds, 0);
    const size_t components = psi->space.grid.components;
    probing->entries[1] = largest_on_ranks(ranks, width * components);
}

/* The width that an explicit step of two points to each side needs. */
static size_t usual_width(const struct pl_coarse_request *request)
{
    return 4 * request->timeline->m[0] + 1;
}

/* Each interval has its matrix, the two states of its probe, and one for damping. */
static double bytes_for(const struct pl_coarse_request *request, size_t width, size_t ranks)
{
    const struct pl_grid *grid = &pl_discretization_space(request->fine)->grid;
    const size_t points = pl_window_points(grid, width);
    return pl_step_table_bytes(request->timeline, 1,
                               pl_matrix_bytes(grid, points * grid->components + 3), ranks) +
           (double)pl_threads_wanted(request->method->threads) * pl_combs_bytes(grid, points);
}

static double bytes(const struct pl_coarse_request *request, size_t ranks)
{
    /* A flow on a plane shares its CFL number between the axes. */
    const size_t axes = pl_most(pl_discretization_space(request->fine)->grid.dimensions, 1);
    struct pl_error reason;
    return request->options->strategy->validate(request, &reason)
               ? bytes_for(request, usual_width(request) / axes, ranks)
               : 0;
}

/* From the initial value and the first interval, alike on every rank. */
static bool find_widths(struct newton *newton, const struct pl_coarse_request *request,
                        struct pl_error *error)
{
    const struct pl_space *space = &newton->base.space;
    const double cfl = pl_discretization_problem(request->fine)->cfl;
    double *initial = pl_states_create(space, 1, error);
    if (initial == NULL) {
        return false;
    }
    bool ok = pl_discretization_initial_state(request->fine, space, initial, error);
    newton->probe.base = initial;
    newton->probe.widest =
        (size_t)fmin((double)usual_width(request) * fmax(1, cfl), (double)space->size);
    ok = ok && pl_find_reach(newton->finer, &newton->probe, &newton->setup_steps, error);
    newton->probe.base = NULL;
    free(initial);
    const double needed = bytes_for(request, newton->probe.width, pl_ranks_count(request->ranks));
    PL_REQUIRE_KEY(!ok || needed <= pl_memory_limit(), error, "coarse",
                   "coarse: newton needs %.0f MiB, which is more than there is: m steps couple %zu "
                   "grid points, and each interval has its own Jacobian; lower nx or nt, or use "
                   "coarse: rediscretize",
                   needed / 0x1p20, pl_window_points(&space->grid, newton->probe.width));
    return ok;
}

static struct pl_stepper *coarsen(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {.open = open_work,
                                                      .close = close_work,
                                                      .advance = advance,
                                                      .destroy = destroy,
                                                      .renew = renew};
    const struct pl_coarse_request *request = step->request;
    struct newton *newton = pl_allocate(1, sizeof *newton, error);
    if (newton == NULL) {
        return NULL;
    }
    const double threads = (double)pl_threads_wanted(request->method->threads);
    *newton = (struct newton){
        {&methods, finer->space, {.linearity = PL_LINEAR}},
        finer,
        .table = pl_step_table_create(request->timeline, step->level, error),
        .probe = {.count = request->timeline->m[0], .bytes = pl_memory_limit() / (2 * threads)}};
    if (newton->table != NULL) {
        newton->matrices = pl_matrix_stepper(newton->table, &newton->base, error);
    }
    if (newton->matrices != NULL) {
        newton->intervals = pl_allocate(newton->table->count + 1, sizeof *newton->intervals, error);
    }
    if (newton->intervals == NULL ||
        (finer->space.grid.dimensions > 0 && newton->table->count > 0 &&
         !find_widths(newton, request, error))) {
        destroy(&newton->base);
        return NULL;
    }
    return &newton->base;
}

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    const size_t values = pl_discretization_space(request->fine)->size;
    PL_REQUIRE_KEY(request->timeline->levels == 2, error, "levels",
                   "coarse: newton works on two levels, not %zu; set levels: 2",
                   request->timeline->levels);
    PL_REQUIRE_KEY(
        pl_discretization_space(request->fine)->grid.dimensions > 0 || values <= MOST_DENSE_VALUES,
        error, "coarse",
        "coarse: newton takes at most %d values in a state that is not on the grid, and "
        "that of '%s' has %zu: its Jacobian is dense, and each value costs a traversal in "
        "every cycle; declare the plugin's `components`, or use coarse: rediscretize",
        MOST_DENSE_VALUES, pl_scheme_name(pl_discretization_scheme(request->fine)), values);
    PL_REQUIRE_KEY(
        !pl_discretization_problem(request->fine)->time_periodic, error, "time_periodic",
        "coarse: newton solves initial-value problems; for time_periodic use coarse: auto");
    PL_REQUIRE_KEY(request->method->guess != PL_GUESS_NESTED, error, "guess",
                   "guess: nested steps with Psi, and coarse: newton has none until there is an "
                   "iterate; use guess: coarse-grid");
    return true;
}

const struct pl_strategy pl_newton = {
    .name = "newton",
    .is_recommended = true,
    .follows_iterate = true,
    .validate = validate,
    .coarsen = coarsen,
    .bytes = bytes,
    .count_probes = count_probes,
};
