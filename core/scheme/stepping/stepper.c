/* A plugin's own step as a stepper. */
#include "scheme/stepping/stepping.h"

#include "base/memory.h"

#include <stdlib.h>

struct stepper {
    struct pl_stepper base;
    struct pl_stepping stepping;
    size_t level, stride;
};

/* The plugin sees only these states: in the natural layout, and aligned alike on every thread. */
struct work {
    struct pl_context context;
    double *states[3]; /* the last only for a Jacobian */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    (void)base;
    struct work *work = opaque;
    pl_context_close(&work->context);
    free(work->states[0]);
    free(work->states[1]);
    free(work->states[2]);
    free(work);
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    const struct pl_stepping *stepping = &stepper->stepping;
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->states[0] = pl_allocate(stepping->points, sizeof(double), error);
    work->states[1] = pl_allocate(stepping->points, sizeof(double), error);
    work->states[2] = pl_allocate(stepping->plugin->jacobian != NULL ? stepping->points : 1,
                                  sizeof(double), error);
    if (!pl_problem_context(stepping->problem, stepping->plugin, stepper->level, stepper->stride,
                            &work->context, error) ||
        work->states[0] == NULL || work->states[1] == NULL || work->states[2] == NULL ||
        !pl_context_set_up(&work->context, stepping->points, error)) {
        close_work(base, work);
        return false;
    }
    *opaque = work;
    return true;
}

/* Shows the plugin the length of the step from point n, and returns the time there. */
static double begin_step(const struct stepper *stepper, struct work *work, size_t n)
{
    work->context.shown.dt = pl_problem_step(stepper->stepping.problem, stepper->stride, n);
    return pl_problem_time(stepper->stepping.problem, stepper->stride, n);
}

/* The key `cfl` sets the mean step, so it does not explain why a longer one has failed. */
static void note_long_step(const struct stepper *stepper, double dt, struct pl_error *error)
{
    const struct pl_problem *problem = stepper->stepping.problem;
    if (stepper->level == 0 && problem->times != NULL && dt > problem->dt) {
        pl_error_set(error, "time_map",
                     "%s. time_map makes this step %.3g times as long as the mean step, to which "
                     "cfl refers",
                     error->message, dt / problem->dt);
    }
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    struct work *work = opaque;
    pl_state_unpack(&base->space, from, work->states[0]);
    for (size_t i = 0; i < count; i++) {
        const double t = begin_step(stepper, work, first + i);
        if (!pl_context_step(&work->context, t, work->states[i % 2], work->states[1 - i % 2],
                             error)) {
            note_long_step(stepper, work->context.shown.dt, error);
            return false;
        }
    }
    pl_state_pack(&base->space, work->states[count % 2], to);
    return true;
}

static bool differentiate(const struct pl_stepper *base, void *opaque, size_t n, const double *u,
                          double *v, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    struct work *work = opaque;
    pl_state_unpack(&base->space, u, work->states[0]);
    pl_state_unpack(&base->space, v, work->states[1]);
    const double t = begin_step(stepper, work, n);
    const bool ok = pl_context_jacobian(&work->context, t, work->states[0], work->states[1],
                                        work->states[2], error);
    pl_state_pack(&base->space, work->states[2], v);
    return ok;
}

struct pl_stepper *pl_stepping_stepper(const struct pl_stepping *stepping,
                                       const struct pl_space *space, size_t level, size_t stride,
                                       struct pl_error *error)
{
    static const struct pl_stepper_methods plain = {
        .open = open_work, .close = close_work, .advance = advance};
    static const struct pl_stepper_methods with_jacobian = {
        .open = open_work, .close = close_work, .advance = advance, .differentiate = differentiate};
    struct stepper *stepper = pl_allocate(1, sizeof *stepper, error);
    if (stepper == NULL) {
        return NULL;
    }
    *stepper = (struct stepper){{stepping->plugin->jacobian != NULL ? &with_jacobian : &plain,
                                 *space, pl_stepping_traits(stepping)},
                                *stepping,
                                level,
                                stride};
    return &stepper->base;
}

static bool give_guess(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                       const double *from, double *to, struct pl_error *error)
{
    (void)from;
    const struct pl_stepping *stepping = &((const struct stepper *)base)->stepping;
    struct work *work = opaque;
    const double t = pl_problem_time(stepping->problem, 1, first + count);
    const bool ok = pl_stepping_guess(stepping, &work->context, t, work->states[0], error);
    pl_state_pack(&base->space, work->states[0], to);
    return ok;
}

struct pl_stepper *pl_stepping_guesser(const struct pl_stepping *stepping,
                                       const struct pl_space *space, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = give_guess};
    struct pl_stepper *stepper = pl_stepping_stepper(stepping, space, 0, 1, error);
    if (stepper != NULL) {
        *stepper = (struct pl_stepper){.methods = &methods, .space = *space};
    }
    return stepper;
}
