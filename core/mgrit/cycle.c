#include "mgrit/cycle.h"

#include "mgrit/steps.h"

static bool is_coarsest(const struct pl_level *level)
{
    return level->coarser == NULL;
}

static void cycle(struct pl_level *level, enum pl_cycle kind)
{
    for (size_t k = 0; k < level->relaxation.c_relaxations; k++) {
        pl_fc_relax(level);
    }
    pl_restrict(level);
    if (is_coarsest(level->coarser)) {
        pl_solve_and_correct(level);
    } else {
        cycle(level->coarser, kind);
        if (kind == PL_CYCLE_F) {
            cycle(level->coarser, PL_CYCLE_V);
        }
        pl_correct(level);
    }
}

void pl_iterate(struct pl_level *finest)
{
    if (is_coarsest(finest)) {
        pl_solve_alone(finest);
    } else {
        cycle(finest, finest->thread->method->cycle);
        pl_measure_residual(finest);
    }
}

/* The nested guess: solves the problem itself on the coarser level, and takes this level's C-points
 * from that solution. */
static void nest(struct pl_level *level)
{
    pl_restrict_problem(level);
    if (is_coarsest(level->coarser)) {
        pl_solve_and_correct(level);
    } else {
        nest(level->coarser);
        cycle(level->coarser, PL_CYCLE_V);
        pl_correct(level);
    }
}

void pl_guess_nested(struct pl_level *finest)
{
    if (is_coarsest(finest)) {
        pl_solve_alone(finest);
    } else {
        nest(finest);
        pl_measure_residual_shared(finest);
    }
}

size_t pl_pass_traversals(size_t levels, const struct pl_method *method)
{
    /* A visit relaxes, restricts (in two traversals with FAS or a renewal) and corrects. An F-cycle
     * visits level l l + 1 times; a nested guess visits it l times, and corrects once more. */
    const bool revisits = method->cycle == PL_CYCLE_F || method->guess == PL_GUESS_NESTED;
    size_t traversals = 2;
    for (size_t l = 0; l + 1 < levels; l++) {
        traversals += (revisits ? l + 1 : 1) * (pl_method_relaxation(method, l).c_relaxations + 3);
    }
    return traversals;
}
