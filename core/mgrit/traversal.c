#include "mgrit/traversal.h"

/* One traversal. With `visit`, it stops at each F-point and stores nothing. */
struct traversal {
    struct pl_level *level;
    const double *start; /* time point 0; NULL if that comes around from the last slab */
    bool wraps;          /* whether the last slab gives to the first */
    pl_point_action *visit;
    pl_c_point_action *then;
    atomic_size_t *next_shared; /* where other threads take inner intervals too; or NULL */
};

/* From x at time point `first` to time point `last`, into `out`; a visit needs no `out`. */
static void march(const struct traversal *traversal, size_t first, size_t last, const double *x,
                  double *out)
{
    struct pl_level *level = traversal->level;
    if (out != NULL && (first == last || (level->g == NULL && traversal->visit == NULL))) {
        pl_step(level, first, last - first, x, out);
        return;
    }
    for (size_t n = first + 1; n <= last; n++) {
        double *next = n == last && out != NULL ? out : level->thread->scratch[n % 2];
        const size_t offset = (n - level->begin - 1) * level->space->length;
        const bool adds = traversal->visit == pl_add_to_finer;
        const struct pl_fused fused = {1, level->g != NULL ? level->g + offset : NULL,
                                       .total = adds ? pl_level_finer_iterate(level, n) : NULL};
        pl_step_fused(level, n - 1, 1, x, fused, next);
        if (traversal->visit != NULL && !adds) {
            traversal->visit(level, n, next);
        }
        x = next;
    }
}

/* From x at time point `first` to C-point i. */
static void cross_interval(const struct traversal *traversal, size_t first, const double *x,
                           size_t i)
{
    struct pl_level *level = traversal->level;
    const size_t c_point = (level->first_c + i) * level->m;
    const double *u = pl_level_state(level, level->u, i);
    double *w = pl_level_state(level, level->w, i);
    /* Two of a cycle's traversals prefetch the u and w of the thread's next slab while they
     * compute. */
    const struct pl_level *next = level->next;
    const bool fetches = next != NULL && i < next->count;
    if (traversal->visit != NULL) {
        march(traversal, first, c_point - 1, x, NULL);
        traversal->visit(level, c_point, u);
    } else if (traversal->then == pl_subtract_iterate && level->g == NULL) {
        const struct pl_fused fused = {
            -1, u, .upcoming = fetches ? pl_level_state(next, next->u, i) : NULL};
        pl_step_fused(level, first, c_point - first, x, fused, w);
    } else if (traversal->then == pl_measure_c_point) {
        const struct pl_fused fused = {
            .other = u, .upcoming = fetches ? pl_level_state(next, next->w, i) : NULL};
        level->squares[i] = pl_step_fused(level, first, c_point - first, x, fused, w);
    } else {
        march(traversal, first, c_point, x, w);
        if (traversal->then != NULL) {
            traversal->then(level, i);
        }
    }
}

static bool is_last(const struct pl_level *level)
{
    return level->end == level->thread->system->timeline.steps[level->index];
}

static bool takes(const struct traversal *traversal)
{
    return traversal->level->begin > 0 || traversal->start == NULL;
}

static bool gives(const struct traversal *traversal)
{
    return !is_last(traversal->level) || traversal->wraps;
}

static void open_traversal(const struct traversal *traversal)
{
    if (takes(traversal)) {
        pl_link_expect(traversal->level->left);
    }
}

static const double *take(const struct traversal *traversal)
{
    return takes(traversal) ? pl_link_receive(traversal->level->left) : traversal->start;
}

/* On a periodic axis, steps from this level's last time point to the end of the period, through the
 * finer levels' steps that coarsening left over. Where a coarser level solves for the error, g
 * holds the source of those steps already, so their result from zero is subtracted. */
static void step_to_period(const struct pl_level *level, double *x)
{
    struct pl_thread *thread = level->thread;
    bool is_linear = false;
    for (const struct pl_level *finer = level->finer; finer != NULL; finer = finer->finer) {
        const size_t steps = thread->system->timeline.steps[finer->index];
        const size_t rest = steps % finer->m;
        is_linear |= pl_solves_for_error(finer->coarser->stepper);
        pl_state_copy(finer->space, x, thread->scratch[0]);
        pl_step(finer, steps - rest, rest, thread->scratch[0], x);
        if (is_linear && finer->stepper->traits.linearity != PL_LINEAR) {
            pl_step(finer, steps - rest, rest, thread->zero, thread->scratch[0]);
            finer->space->add(finer->space, -1, thread->scratch[0], x);
        }
    }
}

/* Steps x from time point `first` to the slab's end, and sends it to the next slab. */
static void give(const struct traversal *traversal, size_t first, const double *x)
{
    const struct pl_level *level = traversal->level;
    if (!gives(traversal)) {
        if (traversal->visit != NULL) {
            march(traversal, first, level->end, x, NULL);
        }
        return;
    }
    double *outbox = pl_link_outbox(level->right);
    march(traversal, first, level->end, x, outbox);
    if (is_last(level)) {
        step_to_period(level, outbox);
    }
    pl_link_send(level->right);
}

static void close_traversal(const struct traversal *traversal)
{
    if (gives(traversal)) {
        pl_link_flush(traversal->level->right);
    }
}

static size_t next_interval(const struct traversal *traversal, size_t i)
{
    return traversal->next_shared != NULL ? atomic_fetch_add(traversal->next_shared, 1) : i + 1;
}

/* The intervals that begin at one of the slab's own C-points. */
static void cross_inner_intervals(const struct traversal *traversal)
{
    const struct pl_level *level = traversal->level;
    for (size_t i = next_interval(traversal, 0); i < level->count;
         i = next_interval(traversal, i)) {
        cross_interval(traversal, (level->first_c + i - 1) * level->m,
                       pl_level_state(level, level->u, i - 1), i);
    }
}

/* The right neighbour is served first and the left one needed last, so that the states travel
 * during the inner intervals. */
static void run(const struct traversal *traversal)
{
    struct pl_level *level = traversal->level;
    if (level->left == NULL) {
        return;
    }
    open_traversal(traversal);
    if (level->count == 0) {
        give(traversal, level->begin, take(traversal));
    } else {
        const size_t last = level->count - 1;
        give(traversal, (level->first_c + last) * level->m, pl_level_state(level, level->u, last));
        cross_inner_intervals(traversal);
        cross_interval(traversal, level->begin, take(traversal), 0);
    }
    close_traversal(traversal);
}

static struct traversal traversal_of(struct pl_level *level)
{
    const struct pl_thread *thread = level->thread;
    if (thread->system->periodic_solve == NULL) {
        return (struct traversal){level, .start = level->start};
    }
    if (level->coarser == NULL) {
        return (struct traversal){level, .start = thread->periodic_start};
    }
    return (struct traversal){level, .wraps = true};
}

void pl_f_relax(struct pl_level *level, pl_c_point_action *then)
{
    if (level->is_relaxed) {
        for (size_t i = 0; then != NULL && i < level->count; i++) {
            then(level, i);
        }
        return;
    }
    struct traversal traversal = traversal_of(level);
    traversal.then = then;
    run(&traversal);
    level->is_relaxed = true;
}

void pl_f_relax_shared(struct pl_level *level, pl_c_point_action *then)
{
    struct traversal traversal = traversal_of(level);
    traversal.then = then;
    traversal.next_shared = &level->next_shared;
    atomic_store(&level->next_shared, 1);
    run(&traversal);
    level->is_relaxed = true;
}

void pl_f_relax_help(struct pl_thread *thread, struct pl_level *other, pl_c_point_action *then)
{
    pl_wait_until(&other->next_shared, 1);
    struct pl_level borrowed = {.thread = thread,
                                .m = other->m,
                                .stepper = other->stepper,
                                .space = other->space,
                                .first_c = other->first_c,
                                .count = other->count,
                                .u = other->u,
                                .w = other->w,
                                .squares = other->squares};
    cross_inner_intervals(
        &(struct traversal){&borrowed, .then = then, .next_shared = &other->next_shared});
}

void pl_f_relax_visiting(struct pl_level *level, pl_point_action *visit)
{
    struct traversal traversal = traversal_of(level);
    traversal.visit = visit;
    run(&traversal);
}

void pl_step_through(struct pl_level *level)
{
    if (level->left == NULL) {
        return;
    }
    const struct traversal traversal = traversal_of(level);
    open_traversal(&traversal);
    const double *x = take(&traversal);
    size_t n = level->begin;
    for (size_t i = 0; i < level->count; i++) {
        const size_t c_point = (level->first_c + i) * level->m;
        march(&traversal, n, c_point, x, pl_level_state(level, level->u, i));
        x = pl_level_state(level, level->u, i);
        n = c_point;
    }
    give(&traversal, n, x);
    close_traversal(&traversal);
    level->is_relaxed = false;
}

void pl_visit_predecessors(struct pl_level *level, pl_point_action *visit)
{
    struct pl_level *coarse = level->coarser; /* whose time points are these C-points */
    if (coarse->left == NULL) {
        return;
    }
    const bool wraps = level->thread->system->periodic_solve != NULL;
    const struct traversal traversal = {coarse, wraps ? NULL : coarse->start, .wraps = wraps};
    open_traversal(&traversal);
    if (level->count == 0) {
        give(&traversal, coarse->end, take(&traversal));
    } else {
        give(&traversal, coarse->end, pl_level_restricted(level, level->count - 1));
        for (size_t i = 1; i < level->count; i++) {
            visit(level, i, pl_level_restricted(level, i - 1));
        }
        const double *before = take(&traversal);
        if (wraps && coarse->begin == 0) {
            pl_state_copy(coarse->space, before, level->thread->periodic_start);
        }
        visit(level, 0, before);
    }
    close_traversal(&traversal);
}

/* Once around from s gives y, and then x_0 = s + (I - M)^-1 (y - s). That is exact for affine
 * steps, and else a Newton step from the iterate's own time point 0. A linear level has s = 0. */
void pl_find_periodic_start(struct pl_level *level)
{
    struct pl_thread *thread = level->thread;
    const struct pl_system *system = thread->system;
    if (system->periodic_solve == NULL || level->left == NULL) {
        return;
    }
    double *start = thread->periodic_start;
    if (pl_solves_for_error(level->stepper)) {
        pl_state_clear(level->space, start);
    }
    const struct traversal traversal = {level, .start = start, .wraps = true};
    open_traversal(&traversal);
    if (level->begin == 0) {
        pl_link_expect(level->left);
    }
    give(&traversal, level->begin, take(&traversal));
    close_traversal(&traversal);
    if (level->begin == 0) {
        double *defect = thread->scratch[0];
        pl_state_copy(level->space, pl_link_receive(level->left), defect);
        level->space->add(level->space, -1, start, defect);
        pl_advance(thread, system->periodic_solve, system->timeline.levels, 0, 1, defect,
                   thread->scratch[1]);
        level->space->add(level->space, 1, thread->scratch[1], start);
    }
}
