/* A Psi that is merely cut off at an end misses Phi^m there by as much as its weights, for every
 * wave that passes, and the cycles can diverge however well it fits on the periodic grid. */
#include "coarse/probed/ends.h"

#include "base/memory.h"
#include "coarse/probed/power.h"
#include "mgrit/parallel/team.h"
#include "operator/circulant/circulant.h"

#include <math.h>
#include <stdlib.h>

enum { FIRST_WIDTH = 48, TRIALS = 2 };

/* A row that loses more at an end is replaced, with this accuracy. */
struct tolerances {
    double largest_loss, accuracy;
};

/* A window that reaches out to tiny weights was made for a tight target, and its ends must match.
 */
static struct tolerances tolerances_for(const struct pl_operator *psi)
{
    const struct pl_stencil *window = &psi->explicit_part;
    const double outermost =
        fmax(fabs(window->weights[0]), fabs(window->weights[window->shape.count[0] - 1]));
    return pl_operator_is_explicit(psi) && outermost < 1e-8
               ? (struct tolerances){fmax(outermost, 1e-13), fmax(outermost / 100, 1e-14)}
               : (struct tolerances){1e-4, 1e-10};
}

/* An index is where a state stores a value. */
struct entry {
    size_t index;
    double weight;
};

struct row {
    size_t index, count;
};

struct stepper {
    struct pl_stepper base;
    struct pl_stepper *cut_off;
    size_t row_count;
    struct row *rows;
    struct entry *entries; /* row after row */
};

struct work {
    void *of_cut_off;
    double *spare;
};

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->spare = pl_states_create(&base->space, 1, error);
    if (work->spare == NULL ||
        !pl_stepper_open(((const struct stepper *)base)->cut_off, &work->of_cut_off, error)) {
        free(work->spare);
        free(work);
        return false;
    }
    *opaque = work;
    return true;
}

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    pl_stepper_close(((const struct stepper *)base)->cut_off, work->of_cut_off);
    free(work->spare);
    free(work);
}

static void apply_rows(const struct stepper *stepper, const double *from, double *to)
{
    const struct entry *entry = stepper->entries;
    for (const struct row *row = stepper->rows; row < stepper->rows + stepper->row_count; row++) {
        double sum = 0;
        for (const struct entry *end = entry + row->count; entry < end; entry++) {
            sum += entry->weight * from[entry->index];
        }
        to[row->index] = sum;
    }
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    const struct pl_stepper *cut_off = stepper->cut_off;
    const struct work *work = opaque;
    for (size_t i = 0; i < count; i++) {
        double *next = (count - i) % 2 == 1 ? to : work->spare;
        if (!cut_off->methods->advance(cut_off, work->of_cut_off, first + i, 1, from, next,
                                       error)) {
            return false;
        }
        apply_rows(stepper, from, next);
        from = next;
    }
    return true;
}

static void destroy(struct pl_stepper *base)
{
    struct stepper *stepper = (struct stepper *)base;
    pl_stepper_destroy(stepper->cut_off);
    free(stepper->rows);
    free(stepper->entries);
    free(stepper);
}

/* Raises `loss` to what the ends change in each row of `count` steps, as random vectors show it. */
static bool find_losses(const struct pl_stepper *cut_off, size_t count, double *loss,
                        struct pl_error *error)
{
    const struct pl_space *space = &cut_off->space;
    struct pl_stepper *periodic = pl_circulant_stepper(cut_off->traits.circulant, space, error);
    double *whole = periodic != NULL ? pl_states_create(space, 2, error) : NULL;
    bool ok = whole != NULL;
    for (size_t trial = 0; ok && trial < TRIALS; trial++) {
        double *cut = whole + space->length;
        space->random(space, 0, trial, cut);
        pl_state_unpack(space, cut, whole);
        pl_state_copy(space, whole, cut);
        ok = pl_stepper_run(periodic, count, whole, error) &&
             pl_stepper_run(cut_off, count, cut, error);
        for (size_t j = 0; j < space->size; j++) {
            loss[j] = fmax(loss[j], fabs(whole[j] - cut[j]));
        }
    }
    free(whole);
    pl_stepper_destroy(periodic);
    return ok;
}

static bool keep_rows(struct stepper *stepper, struct pl_rows *ideal, const double *loss,
                      struct tolerances tolerances, struct pl_error *error)
{
    const double largest_loss = tolerances.largest_loss;
    const struct pl_space *space = &stepper->base.space;
    size_t entries = 0;
    for (size_t j = 0; j < ideal->nx; j++) {
        if (loss[j] > largest_loss) {
            pl_window_trim(&ideal->windows[j], 1, tolerances.accuracy);
            entries += ideal->windows[j].count;
            stepper->row_count++;
        }
    }
    struct row *row = stepper->rows = pl_allocate(stepper->row_count, sizeof *row, error);
    struct entry *entry = stepper->entries = pl_allocate(entries, sizeof *entry, error);
    if (row == NULL || entry == NULL) {
        return false;
    }
    for (size_t j = 0; j < ideal->nx; j++) {
        const struct pl_window *window = &ideal->windows[j];
        if (loss[j] > largest_loss) {
            *row++ = (struct row){pl_space_index(space, j), window->count};
            for (size_t k = 0; k < window->count; k++) {
                const size_t column = pl_wrap(window->start + (ptrdiff_t)k, ideal->nx);
                *entry++ = (struct entry){pl_space_index(space, column), window->weights[k]};
            }
        }
    }
    return true;
}

static bool learn_rows(struct stepper *stepper, const struct pl_stepper *finer,
                       const struct pl_coarsening_step *step, struct pl_error *error)
{
    const struct pl_coarse_request *request = step->request;
    const struct tolerances tolerances = tolerances_for(stepper->cut_off->traits.circulant);
    const struct pl_stepper *linear = pl_linear_part(finer);
    const size_t threads = pl_team_size(request->method->threads);
    const struct pl_probe probe = {.count = request->timeline->m[step->level - 1],
                                   .height = 1,
                                   .tolerance = tolerances.accuracy,
                                   .width = FIRST_WIDTH,
                                   .bytes = pl_memory_limit() / 2};
    double *loss = pl_allocate(finer->space.size, sizeof *loss, error);
    struct pl_combs *combs =
        loss != NULL && find_losses(stepper->cut_off, 1, loss, error) &&
                (tolerances.largest_loss > 1e-8 || find_losses(linear, probe.count, loss, error))
            ? pl_combs_create(linear, threads, error)
            : NULL;
    struct pl_power power = {0};
    struct pl_rows *ideal =
        combs != NULL ? pl_power_probe(&power, combs, linear, threads, &probe, error) : NULL;
    const bool ok = ideal != NULL && keep_rows(stepper, ideal, loss, tolerances, error);
    if (ok && step->level == 1) {
        step->hierarchy->probing.fine_steps += (double)pl_combs_steps(combs);
    }
    pl_power_free(&power);
    pl_combs_destroy(combs);
    free(loss);
    return ok;
}

struct pl_stepper *pl_fitted_stepper(const struct pl_operator *psi, const struct pl_stepper *finer,
                                     const struct pl_coarsening_step *step, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct pl_stepper *cut_off = pl_discretization_fitted_stepper(step->request->fine, psi, error);
    if (cut_off == NULL || !finer->traits.has_ends ||
        step->request->timeline->steps[step->level] == 0) {
        return cut_off;
    }
    struct stepper *stepper = pl_allocate(1, sizeof *stepper, error);
    if (stepper == NULL) {
        pl_stepper_destroy(cut_off);
        return NULL;
    }
    *stepper = (struct stepper){{&methods, cut_off->space, cut_off->traits}, .cut_off = cut_off};
    stepper->base.traits.circulant = NULL; /* that one is the cut-off stepper's own */
    if (!learn_rows(stepper, finer, step, error)) {
        destroy(&stepper->base);
        return NULL;
    }
    return pl_stepper_with_circulant(&stepper->base, psi, error);
}

double pl_ends_bytes(const struct pl_coarse_request *request, size_t ranks)
{
    (void)ranks;
    const struct pl_problem *problem = pl_discretization_problem(request->fine);
    return problem->boundary == PL_BOUNDARY_INFLOW
               ? pl_combs_bytes(problem->grid.axes[0].size, 1, 2 * (size_t)FIRST_WIDTH)
               : 0;
}
