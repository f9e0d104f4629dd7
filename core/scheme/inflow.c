#include "scheme/inflow.h"

#include "base/memory.h"
#include "scheme/bounded.h"
#include "scheme/data.h"
#include "stencil/circulant.h"

#include <stdlib.h>
#include <string.h>

/* The operator's value i is i + 1 cells downstream of the inflow end. For a positive speed that end
 * is the grid point j = 0, which holds the inflow value; for a negative one it is x = 1. */
struct stepper {
    struct pl_stepper base;
    const struct pl_problem *problem;
    size_t stride;
    struct pl_bounded_operator bounded; /* an affine stepper shares that of its linear part */
};

struct work {
    struct pl_expression *inflow;
    double *memory;
    double *rows[2]; /* value 0 of two rows with room for ghosts */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    (void)base;
    struct work *work = opaque;
    pl_expression_destroy(work->inflow);
    free(work->memory);
    free(work);
}

/* Both rows are aligned alike, so that the bits from LAPACK do not depend on which is in use. */
static size_t aligned(size_t count)
{
    const size_t unit = PL_ALIGNMENT / sizeof(double);
    return (count + unit - 1) / unit * unit;
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    const size_t margin = aligned(stepper->bounded.before + 1);
    const size_t length = margin + aligned(stepper->bounded.n + stepper->bounded.after);
    struct work *work = pl_allocate(1, sizeof *work, error);
    if (work == NULL) {
        return false;
    }
    work->memory = pl_allocate(length, 2 * sizeof(double), error);
    const bool has_inflow = base->traits.linearity == PL_AFFINE;
    work->inflow = has_inflow ? pl_inflow_create(stepper->problem, error) : NULL;
    if (work->memory == NULL || (has_inflow && work->inflow == NULL)) {
        close_work(base, work);
        return false;
    }
    work->rows[0] = work->memory + margin;
    work->rows[1] = work->rows[0] + length;
    *opaque = work;
    return true;
}

/* The ghosts upstream at a time point. Without inflow they stay zero. */
static bool fill_ghosts(const struct stepper *stepper, struct work *work, size_t point, double *row,
                        struct pl_error *error)
{
    const struct pl_problem *problem = stepper->problem;
    const double t = pl_problem_time(problem, stepper->stride, point);
    bool ok = true;
    for (size_t g = 0; ok && work->inflow != NULL && (g == 0 || g < stepper->bounded.before); g++) {
        ok = pl_inflow_at(work->inflow, problem, -(double)g * pl_problem_dx(problem), t,
                          row - 1 - g, error);
    }
    return ok;
}

static void copy_row(const double *from, double *to, size_t n, bool reversed)
{
    if (!reversed) {
        memcpy(to, from, n * sizeof *to);
    }
    for (size_t i = 0; reversed && i < n; i++) {
        to[i] = from[n - 1 - i];
    }
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    struct work *work = opaque;
    const bool reversed = stepper->problem->speed < 0;
    const size_t n = stepper->bounded.n;
    const size_t held = base->space.points - n;
    copy_row(from + held, work->rows[0], n, reversed);
    bool ok = fill_ghosts(stepper, work, first, work->rows[0], error);
    for (size_t i = 0; ok && i < count; i++) {
        double *next = work->rows[1 - i % 2];
        ok = fill_ghosts(stepper, work, first + i + 1, next, error);
        pl_bounded_step(&stepper->bounded, work->rows[i % 2], next);
    }
    copy_row(work->rows[count % 2] - held, to, held + n, reversed);
    return ok;
}

static void destroy(struct pl_stepper *base)
{
    if (base->traits.linear_part == NULL) {
        pl_bounded_free(&((struct stepper *)base)->bounded);
    }
    free(base);
}

struct pl_stepper *pl_bounded_stepper(const struct pl_operator *op,
                                      const struct pl_problem *problem, size_t nodes,
                                      const struct pl_space *space, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct stepper *stepper = pl_allocate(1, sizeof *stepper, error);
    struct pl_operator downstream;
    if (stepper == NULL ||
        !pl_operator_make(&op->explicit_part, &op->implicit_part, &downstream, error)) {
        free(stepper);
        return NULL;
    }
    if (problem->speed < 0) {
        pl_stencil_mirror(&downstream.explicit_part);
        pl_stencil_mirror(&downstream.implicit_part);
    }
    const struct pl_traits traits = {.linearity = PL_LINEAR, .autonomous = true, .has_ends = true};
    *stepper = (struct stepper){.base = {&methods, *space, traits}, .problem = problem};
    if (!pl_bounded_make(downstream, problem->nx - (problem->speed > 0), nodes, &stepper->bounded,
                         error)) {
        destroy(&stepper->base);
        return NULL;
    }
    return &stepper->base;
}

struct pl_stepper *pl_inflow_stepper(struct pl_stepper *bounded, size_t stride,
                                     struct pl_error *error)
{
    struct stepper *stepper = bounded != NULL ? pl_allocate(1, sizeof *stepper, error) : NULL;
    if (stepper == NULL) {
        pl_stepper_destroy(bounded);
        return NULL;
    }
    *stepper = *(const struct stepper *)bounded;
    stepper->stride = stride;
    stepper->base.traits = (struct pl_traits){
        .linearity = PL_AFFINE, .autonomous = true, .has_ends = true, .linear_part = bounded};
    return pl_stepper_with_circulant(&stepper->base, bounded->traits.circulant, error);
}
