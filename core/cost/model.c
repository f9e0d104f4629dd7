/* Counts the operations on the longest path through each pass of mgrit/cycle.c. */
#include "cost/cost.h"

#include <math.h>

struct model {
    const struct pl_system *system;
    const struct pl_method *method;
    const struct pl_costs *costs;
    double cores;
};

/* The intervals of level l that the busiest core has. */
static double share(const struct model *model, size_t l)
{
    return ceil((double)model->system->timeline.steps[l + 1] / model->cores);
}

/* The seconds of consecutive steps of level l, with the transfers between the cores that own
 * them. */
static double chain(const struct model *model, size_t l, size_t steps)
{
    const double fraction = (double)steps / fmax(1, (double)model->system->timeline.steps[l]);
    const double hops = fmin((double)steps, ceil(fraction * (model->cores - 1)));
    return hops * (model->costs->latency + model->costs->transfer);
}

/* One F-relaxation of level l, with `extra` seconds for each step. */
static double traversal(const struct model *model, size_t l, double extra)
{
    const size_t m = model->system->timeline.m[l];
    return share(model, l) * (double)m * (model->costs->step[l] + extra) + chain(model, l, m);
}

static double coarsest_solve(const struct model *model, size_t l)
{
    const size_t steps = model->system->timeline.steps[l];
    const double rounds = model->system->periodic_solve != NULL ? 2 : 1;
    return rounds * ((double)steps * (model->costs->step[l] + 2 * model->costs->algebra) +
                     chain(model, l, steps));
}

/* The relaxation and restriction of one visit to level l, which has a right-hand side if l > 0. */
static double descent(const struct model *model, size_t l)
{
    const struct pl_costs *costs = model->costs;
    const double traversals = (double)pl_method_relaxation(model->method, l).c_relaxations + 1;
    const bool is_fas = !pl_solves_for_error(model->system->steppers[l + 1]);
    const double restriction = costs->algebra + (is_fas ? costs->step[l + 1] : 0);
    return traversals * traversal(model, l, l > 0 ? costs->algebra : 0) +
           share(model, l) * restriction;
}

/* Passing level l's iterate up, after its cycles. */
static double ascent(const struct model *model, size_t l)
{
    return traversal(model, l, 2 * model->costs->algebra);
}

/* A cycle, or all of a nested guess but its traversal of level 0. */
static double coarse_levels(const struct model *model, bool nested)
{
    const size_t coarsest = model->system->timeline.levels - 1;
    const bool is_f = !nested && model->method->cycle == PL_CYCLE_F;
    double seconds = 0;
    for (size_t l = 1; l < coarsest; l++) {
        const double visits = is_f ? (double)l + 1 : nested ? (double)l : 1;
        seconds += visits * descent(model, l) + (is_f ? visits - 1 : visits) * ascent(model, l);
    }
    return seconds + (is_f || nested ? (double)coarsest : 1) * coarsest_solve(model, coarsest);
}

/* Handing an affine problem's source down to linear coarse levels, for a nested guess. */
static double sources(const struct model *model)
{
    const struct pl_stepper *const *steppers = model->system->steppers;
    double seconds = 0;
    for (size_t l = 0;
         steppers[0]->traits.linearity == PL_AFFINE && l + 1 < model->system->timeline.levels &&
         pl_solves_for_error(steppers[l + 1]);
         l++) {
        seconds += traversal(model, l, l > 0 ? model->costs->algebra : 0);
    }
    return seconds;
}

/* The squared residuals, and their sum over a tree of cores. */
static double norm(const struct model *model)
{
    return share(model, 0) * model->costs->algebra +
           2 * ceil(log2(model->cores)) * model->costs->latency;
}

static double first_iterate(const struct model *model)
{
    const struct pl_costs *costs = model->costs;
    switch (model->method->guess) {
    case PL_GUESS_NESTED:
        return sources(model) + coarse_levels(model, true) + norm(model);
    case PL_GUESS_COARSE_GRID:
        return share(model, 0) * costs->algebra + norm(model); /* the rest is the coarser grid's */
    case PL_GUESS_SEQUENTIAL:
        return (double)model->system->timeline.steps[0] * costs->step[0] +
               traversal(model, 0, costs->algebra);
    default:
        return traversal(model, 0,
                         (model->method->guess == PL_GUESS_RANDOM ? costs->guess : 0) +
                             costs->algebra);
    }
}

/* The seconds of probing and damping. The busiest core takes its share of the probes, and the most
 * expensive interval is among them. */
static double probes_and_damping(const struct model *model, const struct pl_work *work)
{
    const double mean = work->probe_seconds / (double)model->system->timeline.steps[1];
    return (share(model, 0) - 1) * mean + work->busiest_seconds +
           (double)work->damping_traversals * (traversal(model, 0, 0) + norm(model));
}

/* Solving or stepping a coarser grid, whose operations cost by the size of its states. */
static double coarse_grid(const struct model *model, const struct pl_work *work)
{
    struct pl_system system = *model->system;
    struct pl_costs costs = *model->costs;
    system.timeline = work->timeline;
    for (size_t l = 0; l < system.timeline.levels; l++) {
        costs.step[l] *= work->size;
    }
    costs.algebra *= work->size;
    costs.transfer *= work->size;
    costs.serial_setup = work->setup_seconds;
    costs.parallel_setup = 0;
    costs.work = work;
    const struct model coarser = {&system, model->method, &costs, model->cores};
    const double interpolation = system.timeline.levels > 1 ? traversal(&coarser, 0, 0) : 0;
    return interpolation +
           pl_model_seconds(&system, model->method, &costs, work->iterations, (size_t)model->cores);
}

double pl_model_seconds(const struct pl_system *system, const struct pl_method *method,
                        const struct pl_costs *costs, size_t iterations, size_t cores)
{
    if (system->timeline.levels == 1 || system->timeline.steps[1] == 0) {
        return (double)system->timeline.steps[0] * costs->step[0];
    }
    const struct model model = {system, method, costs, (double)cores};
    const struct pl_work *work = costs->work;
    const double beside =
        (work != NULL ? probes_and_damping(&model, work) : 0) +
        (work != NULL && work->guess != NULL ? coarse_grid(&model, work->guess) : 0);
    /* A cycle's last traversal of level 0 serves as the next cycle's first, so the solve has only
     * one more. */
    const double cycle = descent(&model, 0) + coarse_levels(&model, false) + norm(&model);
    const double setup = costs->serial_setup + costs->parallel_setup / model.cores;
    return setup + first_iterate(&model) + traversal(&model, 0, 0) + (double)iterations * cycle +
           beside;
}

double pl_break_even_cores(const struct pl_system *system, const struct pl_method *method,
                           const struct pl_costs *costs, size_t iterations)
{
    const double sequential = (double)system->timeline.steps[0] * costs->step[0];
    const size_t intervals = system->timeline.levels > 1 ? system->timeline.steps[1] : 0;
    /* Among core counts that give the busiest core the same number of intervals, only the least is
     * tried. */
    for (size_t cores = 1;;) {
        if (pl_model_seconds(system, method, costs, iterations, cores) <= sequential) {
            return (double)cores;
        }
        const size_t busiest = (intervals + cores - 1) / cores;
        if (busiest <= 1) {
            return INFINITY;
        }
        cores = (intervals + busiest - 2) / (busiest - 1);
    }
}
