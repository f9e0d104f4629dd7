#include "mgrit/steps.h"

#include "mgrit/traversal.h"

static double *u_at(const struct pl_level *level, size_t i)
{
    return pl_level_state(level, level->u, i);
}

static double *w_at(const struct pl_level *level, size_t i)
{
    return pl_level_state(level, level->w, i);
}

/* u + weight (w - u) = w + (weight - 1) (w - u), in place of w */
static void weigh(struct pl_level *level, size_t i)
{
    const struct pl_space *space = level->space;
    double *residual = level->thread->scratch[0];
    pl_state_copy(space, w_at(level, i), residual);
    space->add(space, -1, u_at(level, i), residual);
    space->add(space, level->relaxation.weight - 1, residual, w_at(level, i));
}

static void take_w_as_iterate(struct pl_level *level)
{
    double *old = level->u;
    level->u = level->w;
    level->w = old;
    level->is_relaxed = false;
}

void pl_fc_relax(struct pl_level *level)
{
    pl_f_relax(level, level->relaxation.weight == 1 ? NULL : weigh);
    take_w_as_iterate(level);
}

/* Where the coarser level has another space: R of each of the level's `states`, one after another
 * in `to`, which may be `states`. */
static void restrict_states(struct pl_level *level, double *states, double *to)
{
    struct pl_thread *thread = level->thread;
    const struct pl_level *coarse = level->coarser;
    const struct pl_transfer *transfer = coarse->stepper->traits.transfer;
    for (size_t i = 0; transfer != NULL && !thread->failed && i < level->count; i++) {
        thread->failed = !transfer->restrict_state(coarse->stepper, thread->work[coarse->index],
                                                   pl_level_state(level, states, i),
                                                   pl_level_state(coarse, to, i), &thread->error);
    }
}

static const double *coarse_start(const struct pl_level *level)
{
    const struct pl_transfer *transfer = level->coarser->stepper->traits.transfer;
    return transfer != NULL ? transfer->start : level->start;
}

/* The full approximation scheme's right-hand side, g_i = R w_i - Psi(R u_{i-1}), in place of R w.
 */
static void subtract_coarse_step(struct pl_level *level, size_t i, const double *before)
{
    const struct pl_level *coarse = level->coarser;
    double *stepped = level->thread->scratch[0];
    pl_step(coarse, level->first_c + i - 1, 1, before, stepped);
    coarse->space->add(coarse->space, -1, stepped, pl_level_state(coarse, level->w, i));
}

/* Renews the coarse step onto C-point i, while w still holds the finer steps' result. */
static void renew_coarse_step(struct pl_level *level, size_t i, const double *before)
{
    struct pl_thread *thread = level->thread;
    const struct pl_level *coarse = level->coarser;
    thread->failed = thread->failed ||
                     !coarse->stepper->methods->renew(coarse->stepper, thread->work[coarse->index],
                                                      level->first_c + i - 1, before,
                                                      w_at(level, i), &thread->error);
}

void pl_restrict(struct pl_level *level)
{
    struct pl_level *coarse = level->coarser;
    const double *zero = level->thread->zero;
    coarse->start = coarse_start(level);
    coarse->is_error = pl_solves_for_error(coarse->stepper);
    if (coarse->is_error) {
        if (coarse->stepper->methods->renew != NULL) {
            pl_f_relax(level, NULL);
            pl_visit_predecessors(level, renew_coarse_step);
        }
        pl_f_relax(level, pl_subtract_iterate);
        restrict_states(level, level->w, level->w);
        coarse->start = zero;
    } else {
        pl_f_relax(level, NULL);
        restrict_states(level, level->w, level->w);
        restrict_states(level, level->u, level->restricted);
        pl_visit_predecessors(level, subtract_coarse_step);
    }
    coarse->g = level->w;
    /* The coarse guess: no error, or the fine iterate by injection. */
    for (size_t i = 0; i < coarse->count; i++) {
        const size_t fine = (coarse->first_c + i) * coarse->m - level->first_c;
        pl_state_copy(coarse->space, coarse->is_error ? zero : pl_level_restricted(level, fine),
                      u_at(coarse, i));
    }
    level->is_relaxed = coarse->is_relaxed = false;
}

void pl_restrict_problem(struct pl_level *level)
{
    struct pl_level *coarse = level->coarser;
    const double *start = level->start;
    coarse->start = coarse_start(level);
    /* A linear coarse step has no source, so the source goes into the coarse right-hand side. It is
     * the result of the fine steps from u = 0. */
    const bool has_source = level->stepper->traits.linearity == PL_AFFINE || level->g != NULL;
    if (has_source && pl_solves_for_error(coarse->stepper)) {
        level->start = level->thread->zero;
        pl_f_relax(level, NULL);
        level->start = start;
        restrict_states(level, level->w, level->w);
        coarse->g = level->w;
    }
}

/* u += P e, where the error e is x, or else x - R u. */
static void correct_by_interpolation(struct pl_level *coarse, size_t n, const double *x)
{
    struct pl_thread *thread = coarse->thread;
    const struct pl_level *level = coarse->finer;
    const size_t i = n - level->first_c;
    if (!coarse->is_error) {
        coarse->space->add(coarse->space, -1, x, pl_level_restricted(level, i));
        x = pl_level_restricted(level, i);
    }
    thread->failed =
        thread->failed || !coarse->stepper->traits.transfer->add_interpolated(
                              coarse->stepper, thread->work[coarse->index],
                              coarse->is_error ? 1 : -1, x, u_at(level, i), &thread->error);
}

static void replace_finer(struct pl_level *coarse, size_t n, const double *x)
{
    pl_state_copy(coarse->space, x, pl_level_finer_iterate(coarse, n));
}

void pl_correct(struct pl_level *level)
{
    pl_f_relax_visiting(level->coarser, level->restricted != NULL  ? correct_by_interpolation
                                        : level->coarser->is_error ? pl_add_to_finer
                                                                   : replace_finer);
    level->is_relaxed = false;
}

void pl_solve_and_correct(struct pl_level *level)
{
    pl_find_periodic_start(level->coarser);
    pl_correct(level); /* the coarsest level is one long F-interval */
}

void pl_measure_iterate(struct pl_level *level)
{
    for (size_t i = 0; i < level->count; i++) {
        level->squares[i] = pl_scaled_square(level, u_at(level, i), level->thread->zero);
    }
}

void pl_keep_iterate(struct pl_level *level)
{
    for (size_t i = 0; i < level->count; i++) {
        pl_state_copy(level->space, u_at(level, i), pl_level_state(level, level->previous, i));
    }
    pl_measure_iterate(level);
}

void pl_measure_jump(struct pl_level *level)
{
    for (size_t i = 0; i < level->count; i++) {
        level->squares[i] =
            pl_scaled_square(level, u_at(level, i), pl_level_state(level, level->previous, i));
    }
}

void pl_measure_residual(struct pl_level *level)
{
    pl_f_relax(level, pl_measure_c_point);
}

void pl_measure_residual_shared(struct pl_level *level)
{
    pl_f_relax_shared(level, pl_measure_c_point);
}

void pl_solve_alone(struct pl_level *level)
{
    pl_find_periodic_start(level);
    pl_f_relax(level, NULL); /* its one C-point is the final time */
    for (size_t i = 0; i < level->count; i++) {
        pl_state_copy(level->space, w_at(level, i), u_at(level, i));
    }
    pl_measure_residual(level);
}
