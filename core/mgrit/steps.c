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

/* The full approximation scheme's right-hand side, g_i = w_i - Psi(u_{i-1}), in place of w. */
static void subtract_coarse_step(struct pl_level *level, size_t i, const double *before)
{
    double *stepped = level->thread->scratch[0];
    pl_step(level->coarser, level->first_c + i - 1, 1, before, stepped);
    level->space->add(level->space, -1, stepped, w_at(level, i));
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
    coarse->start = level->start;
    coarse->is_error = pl_solves_for_error(coarse->stepper);
    if (coarse->is_error) {
        if (coarse->stepper->methods->renew != NULL) {
            pl_f_relax(level, NULL);
            pl_visit_predecessors(level, renew_coarse_step);
        }
        pl_f_relax_to_residual(level);
        coarse->start = zero;
    } else {
        pl_f_relax(level, NULL);
        pl_visit_predecessors(level, subtract_coarse_step);
    }
    coarse->g = level->w;
    /* The coarse guess: no error, or the fine iterate by injection. */
    for (size_t i = 0; i < coarse->count; i++) {
        const size_t fine = (coarse->first_c + i) * coarse->m - level->first_c;
        pl_state_copy(coarse->space, coarse->is_error ? zero : u_at(level, fine), u_at(coarse, i));
    }
    level->is_relaxed = coarse->is_relaxed = false;
}

void pl_restrict_problem(struct pl_level *level)
{
    struct pl_level *coarse = level->coarser;
    coarse->start = level->start;
    /* A linear coarse step lacks the source, which is what the steps make of u = 0. */
    const bool has_source = level->stepper->traits.linearity == PL_AFFINE || level->g != NULL;
    if (has_source && pl_solves_for_error(coarse->stepper)) {
        level->start = level->thread->zero;
        pl_f_relax(level, NULL);
        level->start = coarse->start;
        coarse->g = level->w;
    }
}

static void correct_c_point(struct pl_level *coarse, size_t n, const double *x)
{
    const struct pl_level *level = coarse->finer;
    double *u = u_at(level, n - level->first_c);
    if (coarse->is_error) {
        level->space->add(level->space, 1, x, u);
    } else {
        pl_state_copy(level->space, x, u);
    }
}

void pl_correct(struct pl_level *level)
{
    pl_f_relax_visiting(level->coarser, correct_c_point);
    level->is_relaxed = false;
}

void pl_solve_and_correct(struct pl_level *level)
{
    pl_find_periodic_start(level->coarser);
    pl_correct(level); /* the coarsest level is one long F-interval */
}

double pl_scaled_square(const struct pl_level *level, const double *x, const double *y)
{
    const double scale = level->thread->scale;
    if (scale == 1) {
        return level->space->distance_squared(level->space, x, y);
    }
    double sum = 0;
    for (size_t j = 0; j < level->space->length; j++) {
        const double difference = scale * (x[j] - y[j]);
        sum += difference * difference;
    }
    return sum;
}

static void measure_c_point(struct pl_level *level, size_t i)
{
    level->squares[i] = pl_scaled_square(level, w_at(level, i), u_at(level, i));
}

void pl_measure_iterate(struct pl_level *level)
{
    for (size_t i = 0; i < level->count; i++) {
        level->squares[i] = pl_scaled_square(level, u_at(level, i), level->thread->zero);
    }
}

void pl_measure_residual(struct pl_level *level)
{
    pl_f_relax(level, measure_c_point);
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
