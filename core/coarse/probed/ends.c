/* A Psi that is merely cut off at an end misses Phi^m there by as much as its weights, for every
 * wave that passes, and the cycles can diverge however well it fits on the periodic grid. */
#include "coarse/probed/ends.h"

#include "base/memory.h"
#include "coarse/probed/combs.h"
#include "mgrit/parallel/team.h"
#include "operator/circulant/circulant.h"
#include "scheme/inflow/inflow.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_WIDTH = 48, TRIALS = 2 };

/* A row that the cutting changes by more than `largest_loss` is replaced, by one of this accuracy.
 */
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

/* Copies into `ends` the rows of `ideal` whose loss is too large. */
static bool keep_rows(struct pl_matrix *ideal, const double *loss, struct tolerances tolerances,
                      struct pl_matrix *ends, struct pl_error *error)
{
    *ends = (struct pl_matrix){.space = ideal->space, .layout = PL_WINDOWS};
    size_t count = 0;
    for (size_t j = 0; j < ideal->count; j++) {
        if (loss[j] > tolerances.largest_loss) {
            pl_window_trim(&ideal->windows[j], 1, tolerances.accuracy);
            ends->capacity += pl_shape_size(&ideal->windows[j].shape);
            count++;
        }
    }
    ends->windows = pl_allocate(count, sizeof *ends->windows, error);
    ends->points = pl_allocate(count, sizeof *ends->points, error);
    double *weights = ends->weights = pl_allocate(ends->capacity, sizeof *weights, error);
    if (ends->windows == NULL || ends->points == NULL || weights == NULL) {
        return false;
    }
    for (size_t j = 0; j < ideal->count; j++) {
        const struct pl_window *window = &ideal->windows[j];
        if (loss[j] > tolerances.largest_loss) {
            memcpy(weights, window->weights, pl_shape_size(&window->shape) * sizeof *weights);
            ends->windows[ends->count] = (struct pl_window){window->shape, weights};
            ends->points[ends->count++] = j;
            weights += pl_shape_size(&window->shape);
        }
    }
    return true;
}

bool pl_mend_ends(struct pl_stepper *psi, const struct pl_stepper *finer,
                  const struct pl_coarsening_step *step, struct pl_error *error)
{
    const struct pl_coarse_request *request = step->request;
    if (!request->options->strategy->cuts_off || !psi->traits.has_ends ||
        request->timeline->steps[step->level] == 0) {
        return true;
    }
    const struct tolerances tolerances = tolerances_for(psi->traits.circulant);
    const struct pl_stepper *linear = pl_linear_part(finer);
    const size_t threads = pl_team_size(request->method->threads);
    const struct pl_probe probe = {.count = request->timeline->m[step->level - 1],
                                   .height = 1,
                                   .tolerance = tolerances.accuracy,
                                   .width = FIRST_WIDTH,
                                   .bytes = pl_memory_limit() / 2};
    double *loss = pl_allocate(finer->space.size, sizeof *loss, error);
    struct pl_combs *combs =
        loss != NULL && find_losses(psi, 1, loss, error) &&
                (tolerances.largest_loss > 1e-8 || find_losses(linear, probe.count, loss, error))
            ? pl_combs_create(linear, threads, error)
            : NULL;
    struct pl_matrix *ideal = combs != NULL ? pl_combs_probe(combs, &probe, error) : NULL;
    const bool ok =
        ideal != NULL && keep_rows(ideal, loss, tolerances, pl_bounded_rows(psi), error);
    if (ok && step->level == 1) {
        step->hierarchy->probing.fine_steps += (double)pl_combs_steps(combs);
    }
    pl_combs_destroy(combs);
    free(loss);
    return ok;
}

double pl_ends_bytes(const struct pl_coarse_request *request)
{
    const struct pl_problem *problem = pl_discretization_problem(request->fine);
    struct pl_error reason;
    return request->timeline->levels > 1 && request->options->strategy->cuts_off &&
                   problem->boundary == PL_BOUNDARY_INFLOW &&
                   pl_discretization_is_circulant(request->fine, &reason)
               ? pl_combs_bytes(&problem->grid, 2 * (size_t)FIRST_WIDTH)
               : 0;
}
