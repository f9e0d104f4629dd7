#include "mgrit/sweep.h"

/* One sweep. With `visit`, it stops at each F-point and stores nothing. */
struct sweep {
    struct pl_level *level;
    const double *start; /* time point 0; NULL if that comes around from the last slab */
    bool wraps;          /* whether the last slab gives to the first */
    pl_point_action *visit;
    pl_c_point_action *then;
};

static void advance(struct pl_worker *worker, const struct pl_stepper *stepper, size_t work,
                    size_t first, size_t count, const double *from, double *to)
{
    worker->failed =
        worker->failed || !stepper->methods->advance(stepper, worker->work[work], first, count,
                                                     from, to, &worker->error);
}

void pl_step(const struct pl_level *level, size_t first, size_t count, const double *from,
             double *to)
{
    if (count == 0) {
        pl_state_copy(level->worker->space, from, to);
    } else {
        advance(level->worker, level->worker->system->steppers[level->index], level->index, first,
                count, from, to);
    }
}

/* pl_step, then plus a x unless x is NULL. */
static void step_adding(const struct pl_level *level, size_t first, size_t count,
                        const double *from, double a, const double *x, double *to)
{
    const struct pl_worker *worker = level->worker;
    const struct pl_stepper *stepper = worker->system->steppers[level->index];
    if (x != NULL && stepper->methods->advance_adding != NULL) {
        stepper->methods->advance_adding(stepper, worker->work[level->index], count, from, a, x,
                                         to);
        return;
    }
    pl_step(level, first, count, from, to);
    if (x != NULL) {
        worker->space->add(worker->space, a, x, to);
    }
}

/* From x at time point `first` to time point `last`, into `out`; a visit needs no `out`. */
static void march(const struct sweep *sweep, size_t first, size_t last, const double *x,
                  double *out)
{
    struct pl_level *level = sweep->level;
    if (out != NULL && (first == last || (level->g == NULL && sweep->visit == NULL))) {
        pl_step(level, first, last - first, x, out);
        return;
    }
    for (size_t n = first + 1; n <= last; n++) {
        double *next = n == last && out != NULL ? out : level->worker->scratch[n % 2];
        const size_t offset = (n - level->begin - 1) * level->worker->space->length;
        step_adding(level, n - 1, 1, x, 1, level->g != NULL ? level->g + offset : NULL, next);
        if (sweep->visit != NULL) {
            sweep->visit(level, n, next);
        }
        x = next;
    }
}

static void subtract_iterate(struct pl_level *level, size_t i)
{
    const struct pl_space *space = level->worker->space;
    space->add(space, -1, pl_level_state(level, level->u, i), pl_level_state(level, level->w, i));
}

/* From x at time point `first` to C-point i. */
static void cross_interval(const struct sweep *sweep, size_t first, const double *x, size_t i)
{
    struct pl_level *level = sweep->level;
    const size_t c_point = (level->first_c + i) * level->m;
    const double *u = pl_level_state(level, level->u, i);
    double *w = pl_level_state(level, level->w, i);
    if (sweep->visit != NULL) {
        march(sweep, first, c_point - 1, x, NULL);
        sweep->visit(level, c_point, u);
    } else if (sweep->then == subtract_iterate && level->g == NULL) {
        step_adding(level, first, c_point - first, x, -1, u, w);
    } else {
        march(sweep, first, c_point, x, w);
        if (sweep->then != NULL) {
            sweep->then(level, i);
        }
    }
}

static bool is_last(const struct pl_level *level)
{
    return level->end == level->worker->system->grid.steps[level->index];
}

static bool takes(const struct sweep *sweep)
{
    return sweep->level->begin > 0 || sweep->start == NULL;
}

static bool gives(const struct sweep *sweep)
{
    return !is_last(sweep->level) || sweep->wraps;
}

static void open_sweep(const struct sweep *sweep)
{
    if (takes(sweep)) {
        pl_link_expect(sweep->level->left);
    }
}

static const double *take(const struct sweep *sweep)
{
    return takes(sweep) ? pl_link_receive(sweep->level->left) : sweep->start;
}

/* From x at time point `first` to the slab's end, and on to the next slab. */
static void give(const struct sweep *sweep, size_t first, const double *x)
{
    const struct pl_level *level = sweep->level;
    struct pl_worker *worker = level->worker;
    if (!gives(sweep)) {
        if (sweep->visit != NULL) {
            march(sweep, first, level->end, x, NULL);
        }
        return;
    }
    double *outbox = pl_link_outbox(level->right);
    march(sweep, first, level->end, x, outbox);
    /* The way around to time 0 leads through the steps that coarsening left over. */
    for (const struct pl_level *finer = level->finer; is_last(level) && finer != NULL;
         finer = finer->finer) {
        const size_t steps = worker->system->grid.steps[finer->index];
        const size_t rest = steps % finer->m;
        pl_state_copy(worker->space, outbox, worker->scratch[0]);
        pl_step(finer, steps - rest, rest, worker->scratch[0], outbox);
    }
    pl_link_send(level->right);
}

static void close_sweep(const struct sweep *sweep)
{
    if (gives(sweep)) {
        pl_link_flush(sweep->level->right);
    }
}

/* The right neighbour is served first and the left one needed last, so that the states travel
 * during the inner intervals. */
static void run(const struct sweep *sweep)
{
    struct pl_level *level = sweep->level;
    if (level->left == NULL) {
        return;
    }
    open_sweep(sweep);
    if (level->count == 0) {
        give(sweep, level->begin, take(sweep));
    } else {
        const size_t last = level->count - 1;
        give(sweep, (level->first_c + last) * level->m, pl_level_state(level, level->u, last));
        for (size_t i = 1; i <= last; i++) {
            cross_interval(sweep, (level->first_c + i - 1) * level->m,
                           pl_level_state(level, level->u, i - 1), i);
        }
        cross_interval(sweep, level->begin, take(sweep), 0);
    }
    close_sweep(sweep);
}

static struct sweep sweep_of(struct pl_level *level)
{
    const struct pl_worker *worker = level->worker;
    if (worker->system->closure == NULL) {
        return (struct sweep){level, .start = level->is_solution ? worker->initial : worker->zero};
    }
    if (level->coarser == NULL) {
        return (struct sweep){level, .start = worker->start};
    }
    return (struct sweep){level, .wraps = true};
}

void pl_f_relax(struct pl_level *level, pl_c_point_action *then)
{
    if (level->is_relaxed) {
        for (size_t i = 0; then != NULL && i < level->count; i++) {
            then(level, i);
        }
        return;
    }
    struct sweep sweep = sweep_of(level);
    sweep.then = then;
    run(&sweep);
    level->is_relaxed = true;
}

void pl_f_relax_to_residual(struct pl_level *level)
{
    pl_f_relax(level, subtract_iterate);
    level->is_relaxed = false;
}

void pl_f_relax_visiting(struct pl_level *level, pl_point_action *visit)
{
    struct sweep sweep = sweep_of(level);
    sweep.visit = visit;
    run(&sweep);
}

void pl_visit_predecessors(struct pl_level *level, pl_point_action *visit)
{
    struct pl_level *coarse = level->coarser; /* whose time points are these C-points */
    if (coarse->left == NULL) {
        return;
    }
    const struct sweep sweep = sweep_of(coarse);
    open_sweep(&sweep);
    if (level->count == 0) {
        give(&sweep, coarse->end, take(&sweep));
    } else {
        give(&sweep, coarse->end, pl_level_state(level, level->u, level->count - 1));
        for (size_t i = 1; i < level->count; i++) {
            visit(level, i, pl_level_state(level, level->u, i - 1));
        }
        visit(level, 0, take(&sweep));
    }
    close_sweep(&sweep);
}

/* Once around from zero gives y. Then x_0 = M x_0 + y, so x_0 = (I - M)^-1 y. */
void pl_close_cycle(struct pl_level *level)
{
    struct pl_worker *worker = level->worker;
    const struct pl_system *system = worker->system;
    if (system->closure == NULL || level->left == NULL) {
        return;
    }
    const struct sweep sweep = {level, .start = worker->zero, .wraps = true};
    open_sweep(&sweep);
    if (level->begin == 0) {
        pl_link_expect(level->left);
    }
    give(&sweep, level->begin, take(&sweep));
    close_sweep(&sweep);
    if (level->begin == 0) {
        advance(worker, system->closure, system->grid.levels, 0, 1, pl_link_receive(level->left),
                worker->start);
    }
}
