/* For an interval, the combs give the rows of Phi^m and the fit narrows them. Each interval finds
 * its width alone, from a first try that is the same on all threads and ranks. */
#include "coarse/probed/probed.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "coarse/probed/combs.h"
#include "coarse/probed/matrices.h"
#include "coarse/probed/narrow.h"
#include "mgrit/mgrit.h"
#include "mgrit/parallel/team.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SAMPLES = 4,    /* intervals that are learnt first, to find the combs' width */
    STEPS_A_SAMPLE = 32, /* keeps their cost small */
};

/* By the grid's dimensions: the combs' first width for m steps and for one, and the most entries
 * in a row of a Psi that counts as narrow. */
static const struct {
    size_t first_width, step_width;
    double most_narrow_entries;
} usual[PL_MAX_DIMENSIONS + 1] = {[1] = {24, 24, 100}, [2] = {16, 8, 600}};

/* What learning an interval found and took. Doubles, since the ranks add them up. */
struct outcome {
    double width, estimate, steps;
};

struct learning {
    const struct pl_coarsening_step *step;
    const struct pl_stepper *finer; /* its linear part, if it has one */
    struct pl_two_level cycle;
    double target;
    struct pl_probe probe;    /* but for `first` */
    struct outcome *outcomes; /* for each step of the table */
};

/* The entries in a row once the matrix is packed. */
static double entries_of(const struct pl_matrix *rows)
{
    const struct pl_shape box = pl_matrix_box(rows);
    return (double)(pl_shape_size(&box) * rows->space.grid.components);
}

/* Keeps the first component of some rows, for a plot. */
static bool show_rows(const struct pl_matrix *rows, double tolerance, struct pl_stencil *stencils,
                      size_t *points, struct pl_error *error)
{
    const struct pl_grid *grid = &rows->space.grid;
    const size_t block = grid->components * grid->components;
    bool ok = true;
    for (size_t i = 0; ok && i < PL_SHOWN_ROWS; i++) {
        points[i] = pl_spread_point(grid, i, PL_SHOWN_ROWS);
        struct pl_window window = rows->windows[points[i]];
        const size_t bytes = pl_shape_size(&window.shape) * block * sizeof(double);
        double *copy = pl_allocate(1, bytes, error); /* trimming moves the weights */
        if (copy == NULL) {
            return false;
        }
        window.weights = memcpy(copy, window.weights, bytes);
        pl_window_trim(&window, grid->components, tolerance);
        window.shape.first[0] -= (ptrdiff_t)(points[i] % grid->axes[0].size);
        window.shape.first[1] -= (ptrdiff_t)(points[i] / grid->axes[0].size);
        ok = pl_stencil_shaped(&window.shape, NULL, &stencils[i], error);
        for (size_t k = 0; ok && k < pl_shape_size(&window.shape); k++) {
            stencils[i].weights[k] = window.weights[k * block];
        }
        free(copy);
    }
    return ok;
}

/* Learns step n. `shown`, unless NULL, takes some of its rows, and `data`, unless NULL, Psi. */
static bool learn(const struct learning *learning, struct pl_combs *combs, size_t threads, size_t n,
                  struct pl_shown_rows *shown, struct pl_step_data *data, size_t *reach,
                  struct outcome *outcome, struct pl_error *error)
{
    const size_t m = learning->cycle.m;
    const size_t steps_before = pl_combs_steps(combs);
    struct pl_probe probe = learning->probe;
    probe.first = n * m;
    probe.count = m;
    struct pl_matrix *rows = pl_combs_probe(combs, &probe, error);
    struct pl_narrowing narrowing;
    if (rows == NULL ||
        (shown != NULL &&
         !show_rows(rows, learning->probe.tolerance, shown->ideal, shown->points, error)) ||
        !pl_narrow(rows, &learning->cycle, learning->target, threads, &narrowing, error) ||
        (shown != NULL && !show_rows(rows, 0, shown->psi, shown->points, error))) {
        return false;
    }
    *reach = narrowing.reach;
    *outcome = (struct outcome){entries_of(rows),
                                pl_combs_overflowed(combs) ? INFINITY : narrowing.estimate,
                                (double)(pl_combs_steps(combs) - steps_before)};
    return data == NULL || pl_matrix_store(rows, threads, data, error);
}

static bool learn_slab(void *context, size_t first, size_t end, struct pl_step_data *steps,
                       struct pl_error *error)
{
    const struct learning *learning = context;
    struct pl_combs *combs = pl_combs_create(learning->finer, 1, error);
    bool ok = combs != NULL;
    for (size_t n = first, reach = 0; ok && n < end; n++) {
        ok = learn(learning, combs, 1, n, NULL, &steps[n], &reach, &learning->outcomes[n], error);
    }
    pl_combs_destroy(combs);
    return ok;
}

/* The entries in a row of Phi, as far as they matter. */
static bool count_fine_entries(const struct learning *learning, struct pl_combs *combs,
                               struct pl_error *error)
{
    struct pl_probe probe = learning->probe;
    probe.count = 1;
    probe.width = usual[learning->finer->space.grid.dimensions].step_width;
    struct pl_matrix *rows = pl_combs_probe(combs, &probe, error);
    if (rows == NULL) {
        return false;
    }
    for (size_t j = 0; j < rows->count; j++) {
        pl_window_trim(&rows->windows[j], rows->space.grid.components, learning->probe.tolerance);
    }
    learning->step->hierarchy->probing.entries[0] = entries_of(rows);
    return true;
}

static bool check_memory(const struct learning *learning, double entries, struct pl_error *error)
{
    const struct pl_coarse_request *request = learning->step->request;
    const size_t values = learning->finer->space.size;
    const size_t ranks = pl_ranks_count(request->ranks);
    const double psi =
        pl_step_table_bytes(request->timeline, 1,
                            pl_matrix_bytes(&learning->finer->space.grid, (size_t)entries), ranks);
    const double all = psi + pl_mgrit_bytes(request->timeline, request->method, values, ranks);
    const double limit = pl_memory_limit();
    const struct pl_grid *grid = &learning->finer->space.grid;
    const double scale = 0.9 * sqrt(limit / all); /* with room for the combs */
    PL_REQUIRE_KEY(
        all <= limit || grid->dimensions < 2, error, "nx",
        "the scheme depends on time, so each interval has its own Psi, of %.0f entries a "
        "row; the run needs %.0f MiB of memory, and there is %.0f MiB; about nx = %.0f "
        "and ny = %.0f would fit, or lower nt, or use coarse: rediscretize",
        entries, all / 0x1p20, limit / 0x1p20, floor(scale * (double)grid->axes[0].size),
        floor(scale * (double)grid->axes[1].size));
    PL_REQUIRE_KEY(
        all <= limit, error, "nx",
        "the scheme depends on time, so each interval has its own Psi, of %.0f entries a "
        "row; with these %.0f MiB the run needs %.0f MiB of memory, and there is %.0f "
        "MiB; lower nx or nt, raise m, or share it among more nodes with MPI",
        entries, psi / 0x1p20, all / 0x1p20, limit / 0x1p20);
    return true;
}

/* Every rank learns the same few intervals, with all its threads: the one Psi of an autonomous
 * stepper, or else samples of level 1 that set the combs' first width. */
static bool learn_samples(struct learning *learning, struct pl_step_table *table, size_t threads,
                          struct pl_error *error)
{
    struct pl_probing *probing = &learning->step->hierarchy->probing;
    const bool is_first = table->level == 1;
    const bool autonomous = learning->finer->traits.autonomous;
    const size_t samples =
        autonomous ? 1 : pl_least(MOST_SAMPLES, 1 + table->count / STEPS_A_SAMPLE);
    struct pl_combs *combs = pl_combs_create(learning->finer, threads, error);
    bool ok = combs != NULL && (!is_first || count_fine_entries(learning, combs, error));
    size_t widest = 0;
    struct outcome outcome = {0};
    for (size_t i = 0; ok && i < samples; i++) {
        size_t reach = 0;
        const size_t n = i > 0 ? i * (table->count - 1) / (samples - 1) : 0;
        ok = learn(learning, combs, threads, n, is_first && i == 0 ? &probing->shown : NULL,
                   autonomous ? table->steps : NULL, &reach, &outcome, error) &&
             (autonomous || check_memory(learning, outcome.width, error));
        widest = pl_most(widest, reach);
        learning->probe.width = widest + widest / 16 + 2;
    }
    if (ok) {
        probing->fine_steps += is_first ? (double)pl_combs_steps(combs) : 0;
    }
    if (ok && autonomous) {
        *learning->outcomes = (struct outcome){outcome.width, outcome.estimate, .steps = 0};
    }
    pl_combs_destroy(combs);
    return ok;
}

static void report(const struct learning *learning, size_t matrices)
{
    const size_t level = learning->step->level;
    struct pl_hierarchy *hierarchy = learning->step->hierarchy;
    struct pl_probing *probing = &hierarchy->probing;
    const struct pl_grid *grid = &learning->finer->space.grid;
    double estimate = 0;
    for (size_t n = 0; n < matrices; n++) {
        probing->entries[level] = fmax(probing->entries[level], learning->outcomes[n].width);
        estimate = fmax(estimate, learning->outcomes[n].estimate);
        probing->fine_steps += level == 1 ? learning->outcomes[n].steps : 0;
    }
    probing->estimate = level == 1 ? estimate : probing->estimate;
    const double entries = probing->entries[level];
    if (isinf(estimate)) {
        pl_warn_of_overflow(&hierarchy->messages, level, learning->cycle.m);
    } else if (estimate > learning->target) {
        pl_messages_add(
            &hierarchy->messages,
            (struct pl_message){.code = "bound-missed", .summary = "No window meets target_bound."},
            "No window meets target_bound = %g on level %zu, since rounding leaves "
            "more; Psi has %.0f points and the bound %.3g.",
            learning->target, level, entries, estimate);
    } else if (level == 1 && entries > usual[grid->dimensions].most_narrow_entries) {
        const double bytes = pl_matrix_bytes(grid, (size_t)entries);
        pl_messages_add(&hierarchy->messages,
                        (struct pl_message){.code = "wide-psi",
                                            .summary = "No narrow Psi exists.",
                                            .cure = "A smaller m narrows it, and where diffusion "
                                                    "is the cause coarse: rediscretize does well."},
                        "No narrow Psi exists: its rows have %.0f entries, which is %.3g "
                        "multiply-adds a value for each fine step, and it takes %.3g MiB.",
                        entries, entries / (double)learning->cycle.m,
                        bytes * (double)matrices / 0x1p20);
    }
}

/* Collective. */
static bool learn_level(struct learning *learning, struct pl_step_table *table,
                        struct pl_error *error)
{
    const struct pl_coarse_request *request = learning->step->request;
    const bool autonomous = learning->finer->traits.autonomous;
    const size_t matrices = autonomous ? 1 : table->count;
    const size_t threads = pl_team_size(request->method->threads);
    learning->probe.bytes = pl_memory_limit() / (autonomous ? 2 : 2 * (double)threads);
    learning->outcomes = pl_allocate(matrices, sizeof *learning->outcomes, error);
    bool ok = learning->outcomes != NULL && (!(autonomous || table->level == 1) ||
                                             learn_samples(learning, table, threads, error));
    ok = pl_ranks_agree(request->ranks, ok, error) &&
         (autonomous ||
          pl_step_table_fill(table, request->timeline, request->method, &learning->finer->space,
                             request->ranks, learn_slab, learning, error));
    if (ok && !autonomous && request->ranks != NULL) {
        request->ranks->sum(request->ranks, (double *)learning->outcomes,
                            matrices * sizeof(struct outcome) / sizeof(double));
    }
    if (ok) {
        report(learning, matrices);
    }
    free(learning->outcomes);
    return ok;
}

struct pl_stepper *pl_probed_coarsen(const struct pl_stepper *finer,
                                     const struct pl_coarsening_step *step, double target,
                                     struct pl_error *error)
{
    const struct pl_coarse_request *request = step->request;
    const struct pl_analysis analysis = {
        .timeline = request->timeline, .method = request->method, .periods = request->periods};
    struct learning learning = {.step = step,
                                .finer = pl_linear_part(finer),
                                .cycle = pl_two_level_make(&analysis, step->level - 1),
                                .target = target};
    /* Below level 1, the m steps of a fitted Psi spread about twice as far as one. */
    const struct pl_grid *grid = &finer->space.grid;
    const double points =
        step->hierarchy->probing.entries[step->level - 1] / (double)grid->components;
    const double above = grid->dimensions > 1 ? sqrt(points) : points;
    learning.probe = (struct pl_probe){
        .height = 1,
        .tolerance = pl_narrow_tolerance(grid, &learning.cycle, target),
        .width = pl_most(usual[grid->dimensions].first_width, (size_t)(2.5 * above))};
    struct pl_step_table *table = pl_step_table_create(request->timeline, step->level, error);
    if (!pl_ranks_agree(request->ranks, table != NULL, error) || table == NULL ||
        (table->count > 0 && !learn_level(&learning, table, error))) {
        pl_step_table_destroy(table);
        return NULL;
    }
    return pl_matrix_stepper(table, learning.finer, error);
}

double pl_probed_bytes(const struct pl_coarse_request *request, size_t ranks)
{
    const struct pl_traits traits = pl_discretization_traits(request->fine);
    const struct pl_timeline *timeline = request->timeline;
    const struct pl_grid *grid = &pl_discretization_space(request->fine)->grid;
    double bytes = 0;
    size_t width = 0;
    for (size_t level = 1; level < timeline->levels; level++) {
        /* As measured for advection; a system's waves also move apart. */
        const size_t stride = timeline->stride[level];
        width = (grid->dimensions > 1 ? 4 : 10) + (size_t)(2.5 * sqrt((double)stride)) +
                (grid->components > 1 ? 2 * stride : 0);
        const double matrix =
            pl_matrix_bytes(grid, pl_window_points(grid, width) * grid->components);
        bytes += traits.autonomous ? matrix : pl_step_table_bytes(timeline, level, matrix, ranks);
    }
    const size_t at_once = traits.autonomous ? 1 : pl_threads_wanted(request->method->threads);
    return bytes + (double)at_once * pl_combs_bytes(grid, pl_window_points(grid, 2 * width));
}
