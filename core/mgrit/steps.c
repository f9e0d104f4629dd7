#include "mgrit/steps.h"

#include "mgrit/sweep.h"

static const struct pl_space *space_of(const struct pl_level *level)
{
    return level->worker->space;
}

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
    const struct pl_space *space = space_of(level);
    double *residual = level->worker->scratch[0];
    pl_state_copy(space, w_at(level, i), residual);
    space->add(space, -1, u_at(level, i), residual);
    space->add(space, level->worker->method->relaxation_weight - 1, residual, w_at(level, i));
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
    pl_f_relax(level, level->worker->method->relaxation_weight == 1 ? NULL : weigh);
    take_w_as_iterate(level);
}

/* The full approximation scheme's right-hand side, g_i = w_i - Psi(u_{i-1}), in place of w. */
static void subtract_coarse_step(struct pl_level *level, size_t i, const double *before)
{
    double *stepped = level->worker->scratch[0];
    pl_step(level->coarser, level->first_c + i - 1, 1, before, stepped);
    space_of(level)->add(space_of(level), -1, stepped, w_at(level, i));
}

void pl_restrict(struct pl_level *level)
{
    struct pl_level *coarse = level->coarser;
    coarse->is_solution = level->worker->system->nonlinear;
    if (coarse->is_solution) {
        pl_f_relax(level, NULL);
        pl_visit_predecessors(level, subtract_coarse_step);
    } else {
        pl_f_relax_to_residual(level);
    }
    coarse->g = level->w;
    /* The coarse guess: the fine iterate by injection, or no error. */
    for (size_t i = 0; i < coarse->count; i++) {
        const size_t fine = (coarse->first_c + i) * coarse->m - level->first_c;
        pl_state_copy(space_of(level),
                      coarse->is_solution ? u_at(level, fine) : level->worker->zero,
                      u_at(coarse, i));
    }
    level->is_relaxed = coarse->is_relaxed = false;
}

static void correct_c_point(struct pl_level *coarse, size_t n, const double *x)
{
    double *u = u_at(coarse->finer, n - coarse->finer->first_c);
    if (coarse->is_solution) {
        pl_state_copy(space_of(coarse), x, u);
    } else {
        space_of(coarse)->add(space_of(coarse), 1, x, u);
    }
}

void pl_correct(struct pl_level *level)
{
    pl_f_relax_visiting(level->coarser, correct_c_point);
    level->is_relaxed = false;
}

void pl_solve_and_correct(struct pl_level *level)
{
    pl_close_cycle(level->coarser);
    pl_correct(level); /* the coarsest level is one long F-interval */
}

static void measure_c_point(struct pl_level *level, size_t i)
{
    level->squares[i] =
        space_of(level)->distance_squared(space_of(level), w_at(level, i), u_at(level, i));
}

void pl_measure_residual(struct pl_level *level)
{
    pl_f_relax(level, measure_c_point);
}

void pl_solve_alone(struct pl_level *level)
{
    pl_close_cycle(level);
    pl_f_relax(level, NULL); /* its one C-point is the final time */
    for (size_t i = 0; i < level->count; i++) {
        pl_state_copy(space_of(level), w_at(level, i), u_at(level, i));
    }
    pl_measure_residual(level);
}
