/* F takes a state once around the period. Its derivative M at the state s is applied as the
 * difference M v = (F(s + h v) - F(s)) / h, and GMRES inverts I - M. */
#include "coarse/periodic.h"

#include "base/memory.h"
#include "stepper/gmres.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_NEWTON_STEPS = 40 };

/* Of GMRES, where the size of its result matters and its last digits do not. */
static const double rough_tolerance = 1e-6;

struct solve {
    struct pl_stepper base;
    const struct pl_system *system;
    bool is_affine;         /* F is, so a difference of any length is exact */
    double *start, *around; /* s and F(s) */
    double scale;           /* the norm of a typical state */
};

struct work {
    const struct solve *solve;
    void *levels[PL_MAX_LEVELS];
    size_t opened;
    struct pl_gmres *gmres;
    double *states; /* two, between which F steps */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    const struct solve *self = (const struct solve *)base;
    struct work *work = opaque;
    for (size_t l = 0; l < work->opened; l++) {
        pl_stepper_close(self->system->steppers[l], work->levels[l]);
    }
    free(work->gmres);
    free(work->states);
    free(work);
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct solve *self = (const struct solve *)base;
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->solve = self;
    work->gmres = pl_gmres_create(&base->space, error);
    work->states = pl_states_create(&base->space, 2, error);
    bool ok = work->gmres != NULL && work->states != NULL;
    while (ok && work->opened < self->system->timeline.levels) {
        ok = pl_stepper_open(self->system->steppers[work->opened], &work->levels[work->opened],
                             error);
        work->opened += ok;
    }
    if (!ok) {
        close_work(base, work);
    }
    *opaque = ok ? work : NULL;
    return ok;
}

/* The steps that level l takes on the way around: they are its last. */
static size_t steps_around(const struct pl_timeline *timeline, size_t l)
{
    return l + 1 == timeline->levels ? timeline->steps[l] : timeline->steps[l] % timeline->m[l];
}

/* F(s + h v), into `result`. */
static bool go_around(const struct work *work, double h, const double *v, double *result,
                      struct pl_error *error)
{
    const struct pl_system *system = work->solve->system;
    const struct pl_space *space = &work->solve->base.space;
    double *x = work->states;
    double *next = x + space->length;
    pl_state_copy(space, work->solve->start, x);
    space->add(space, h, v, x);
    for (size_t l = system->timeline.levels; l-- > 0;) {
        const struct pl_stepper *stepper = system->steppers[l];
        const size_t count = steps_around(&system->timeline, l);
        if (count == 0) {
            continue;
        }
        if (!stepper->methods->advance(stepper, work->levels[l], system->timeline.steps[l] - count,
                                       count, x, next, error)) {
            return false;
        }
        pl_state_copy(space, next, x);
    }
    pl_state_copy(space, x, result);
    return true;
}

/* (I - M) v, for a v of norm 1. */
static bool apply(void *context, const double *v, double *product, struct pl_error *error)
{
    const struct work *work = context;
    const struct solve *self = work->solve;
    const double h = self->is_affine ? self->scale : sqrt(DBL_EPSILON) * self->scale;
    if (!go_around(work, h, v, product, error)) {
        return false;
    }
    for (size_t j = 0; j < self->base.space.length; j++) {
        product[j] = v[j] - (product[j] - self->around[j]) / h;
    }
    return true;
}

/* As accurately as the differences allow. The cycles make up for what is left. */
static bool invert(struct work *work, const double *b, double *x, double *left,
                   struct pl_error *error)
{
    return pl_gmres_solve(work->gmres, apply, work, work->solve->is_affine ? 1e-13 : 1e-7, b, x,
                          left, error);
}

static bool advance(const struct pl_stepper *base, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)base, (void)first, (void)count;
    double left;
    return invert(work, from, to, &left, error);
}

static void destroy(struct pl_stepper *base)
{
    free(((struct solve *)base)->start);
    free(base);
}

/* Makes `around` and `scale` follow `start`, and gives F(s) - s. */
static bool linearize(struct solve *self, const struct work *work, double *defect,
                      struct pl_error *error)
{
    const struct pl_space *space = &self->base.space;
    if (!go_around(work, 0, self->start, self->around, error)) {
        return false;
    }
    const double size = fmax(pl_state_norm(space, self->start), pl_state_norm(space, self->around));
    self->scale = size > 0 ? size : 1;
    pl_state_copy(space, self->around, defect);
    space->add(space, -1, self->start, defect);
    return true;
}

/* Newton's method for F(s) = s. Where a step of it does not help, s goes once around instead,
 * which brings it nearer to a solution that attracts. `states` are three. */
static bool find_start(struct solve *self, struct work *work, double *states, bool *found,
                       struct pl_error *error)
{
    const struct pl_space *space = &self->base.space;
    double *defect = states;
    double *step = defect + space->length;
    double *fallback = step + space->length;
    bool ok = linearize(self, work, defect, error);
    const double first_scale = self->scale;
    double norm = pl_state_norm(space, defect);
    for (size_t k = 0; ok && k < MOST_NEWTON_STEPS && norm > 1e-14 * self->scale; k++) {
        const double before = norm;
        double left;
        pl_state_copy(space, self->around, fallback);
        if (!invert(work, defect, step, &left, error)) {
            return false;
        }
        space->add(space, 1, step, self->start);
        struct pl_error ignored; /* a step may refuse a state that is far off */
        if (!linearize(self, work, defect, &ignored) || !(pl_state_norm(space, defect) < before)) {
            pl_state_copy(space, fallback, self->start);
            ok = linearize(self, work, defect, error);
        }
        norm = pl_state_norm(space, defect);
        if (norm <= 1e-11 * self->scale && norm > before / 2) {
            break; /* at the rounding of the steps */
        }
        if (self->scale <= DBL_EPSILON * first_scale) { /* it tends to zero, which sets no scale */
            pl_state_clear(space, self->start);
            ok = ok && linearize(self, work, defect, error);
            norm = pl_state_norm(space, defect);
        }
    }
    *found = norm <= 1e-11 * self->scale;
    return ok;
}

/* I - M is singular where something is conserved. A random state has a part of all such things.
 * Leaves that state and (I - M)^-1 of it in `states`. */
static bool is_single(const struct solve *self, struct work *work, double *states, bool *result,
                      struct pl_error *error)
{
    const struct pl_space *space = &self->base.space;
    double *x = states + space->length;
    double left = NAN;
    space->random(space, 0, 1, states);
    const bool ok = invert(work, states, x, &left, error);
    const double most = self->is_affine ? 1e9 : 1e5; /* that the differences can tell from 1/0 */
    *result = left <= 1e-3 && pl_state_norm(space, x) <= most * pl_state_norm(space, states);
    return ok;
}

/* After is_single: a second step of inverse iteration. */
static bool count_periods(struct work *work, double *states, double *periods,
                          struct pl_error *error)
{
    const struct pl_space *space = &work->solve->base.space;
    const double *x = states + space->length;
    double left;
    const bool ok =
        pl_gmres_solve(work->gmres, apply, work, rough_tolerance, x, states, &left, error);
    *periods = pl_state_norm(space, states) / pl_state_norm(space, x);
    return ok;
}

static bool prepare(struct solve *self, double *states, double *periods, struct pl_error *error)
{
    void *work = NULL;
    if (!open_work(&self->base, &work, error)) {
        return false;
    }
    /* A linear coarsest level needs no start, and an affine F no particular one for its M. */
    const struct pl_system *system = self->system;
    const bool is_linear = pl_solves_for_error(system->steppers[system->timeline.levels - 1]);
    bool found = true;
    bool single = true;
    const bool ok =
        (self->is_affine ? linearize(self, work, states, error)
                         : find_start(self, work, states, &found, error)) &&
        is_single(self, work, states, &single, error) &&
        (periods == NULL || !single || count_periods(work, states, periods, error)) &&
        (!self->is_affine || is_linear || !single || find_start(self, work, states, &found, error));
    close_work(&self->base, work);
    PL_REQUIRE_KEY(!ok || (found && single), error, "time_periodic",
                   "time_periodic: %s on the coarsest level. Its step must be stable, and damp "
                   "every state well within a period; add damping such as a reaction, or lower m "
                   "or levels",
                   single ? "Newton's method finds no periodic solution"
                          : "there is no single periodic solution that GMRES can find");
    return ok;
}

static struct solve *create(const struct pl_system *system, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    const struct pl_space *space = &system->steppers[0]->space;
    struct solve *self = pl_allocate(1, sizeof *self, error);
    double *states = self != NULL ? pl_states_create(space, 2, error) : NULL;
    if (states == NULL) {
        free(self);
        return NULL;
    }
    *self = (struct solve){{.methods = &methods, .space = *space},
                           system,
                           .is_affine = true,
                           .start = states,
                           .around = states + space->length};
    for (size_t l = 0; l < system->timeline.levels; l++) {
        self->is_affine &= system->steppers[l]->traits.linearity != PL_NONLINEAR;
    }
    return self;
}

struct pl_stepper *pl_periodic_solve_by_stepping(const struct pl_system *system,
                                                 const struct pl_discretization *fine,
                                                 const double **start, double *periods,
                                                 struct pl_error *error)
{
    struct solve *self = create(system, error);
    if (self == NULL) {
        return NULL;
    }
    const struct pl_space *space = &self->base.space;
    *start = self->start;
    double *states = pl_states_create(space, 3, error);
    const bool ok =
        states != NULL &&
        (self->is_affine || pl_discretization_initial_state(fine, space, self->start, error)) &&
        prepare(self, states, periods, error);
    free(states);
    if (!ok) {
        destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

bool pl_periodic_newton_step(const struct pl_system *system, double *values, struct pl_error *error)
{
    const struct pl_space *space = &system->steppers[0]->space;
    struct solve *self = create(system, error);
    double *defect = self != NULL ? pl_states_create(space, 2, error) : NULL;
    void *work = NULL;
    bool ok = defect != NULL && open_work(&self->base, &work, error);
    if (ok) {
        double *step = defect + space->length;
        double left;
        pl_state_pack(space, values, self->start);
        ok = linearize(self, work, defect, error) &&
             pl_gmres_solve(((struct work *)work)->gmres, apply, work, rough_tolerance, defect,
                            step, &left, error);
        space->add(space, 1, step, self->start);
        pl_state_unpack(space, self->start, values);
        close_work(&self->base, work);
    }
    free(defect);
    pl_stepper_destroy(self != NULL ? &self->base : NULL);
    return ok;
}
