#include "scheme/inflow/inflow.h"

#include "base/memory.h"
#include "operator/circulant/circulant.h"
#include "problem/data.h"
#include "scheme/inflow/bounded.h"

#include <stdlib.h>

struct stepper {
    struct pl_stepper base;
    const struct pl_problem *problem;
    size_t stride;
    /* An affine stepper shares these with its linear part. */
    struct pl_stepper *periodic;
    struct pl_bounded_operator bounded;
    struct pl_matrix rows;
};

struct work {
    struct pl_expression *inflow;
    void *periodic;
    struct pl_bounded_work ends;
    _Alignas(PL_ALIGNMENT) double spare[]; /* a state, and then the arrays of `ends` */
};

static void close_work(const struct pl_stepper *base, void *opaque)
{
    struct work *work = opaque;
    pl_stepper_close(((const struct stepper *)base)->periodic, work->periodic);
    pl_expression_destroy(work->inflow);
    free(work);
}

static bool open_work(const struct pl_stepper *base, void **opaque, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    const size_t margin = stepper->bounded.before + 1;
    const size_t length = margin + stepper->bounded.n + stepper->bounded.after;
    struct work *work =
        pl_allocate(1, sizeof *work + (base->space.length + 3 * length) * sizeof(double), error);
    if (work == NULL || !pl_stepper_open(stepper->periodic, &work->periodic, error)) {
        free(work);
        return false;
    }
    double *u = work->spare + base->space.length + margin;
    const bool has_inflow = base->traits.linearity == PL_AFFINE;
    work->ends = (struct pl_bounded_work){u, u + length, u + 2 * length, has_inflow};
    work->inflow = has_inflow ? pl_inflow_create(stepper->problem, error) : NULL;
    if (has_inflow && work->inflow == NULL) {
        close_work(base, work);
        return false;
    }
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
        ok = pl_inflow_at(work->inflow, problem, -(double)g * problem->grid.axes[0].spacing, t,
                          row - 1 - g, error);
    }
    return ok;
}

static bool advance(const struct pl_stepper *base, void *opaque, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct stepper *stepper = (const struct stepper *)base;
    const struct pl_stepper *periodic = stepper->periodic;
    struct work *work = opaque;
    struct pl_bounded_work ends = work->ends;
    bool ok = fill_ghosts(stepper, work, first, ends.u, error);
    for (size_t i = 0; ok && i < count; i++) {
        double *next = (count - i) % 2 == 1 ? to : work->spare;
        ok = fill_ghosts(stepper, work, first + i + 1, ends.next, error) &&
             periodic->methods->advance(periodic, work->periodic, first + i, 1, from, next, error);
        pl_bounded_mend(&stepper->bounded, from, next, ends);
        if (stepper->problem->speed > 0) {
            next[0] = ends.next[-1];
        }
        if (stepper->rows.count > 0) {
            pl_matrix_apply(&stepper->rows, from, (struct pl_output){.rows = next}, NULL);
        }
        from = next;
        ends = (struct pl_bounded_work){ends.next, ends.u, ends.change, ends.has_ghosts};
    }
    return ok;
}

static void destroy(struct pl_stepper *base)
{
    struct stepper *stepper = (struct stepper *)base;
    if (base->traits.linear_part == NULL) {
        pl_stepper_destroy(stepper->periodic);
        pl_bounded_free(&stepper->bounded);
        pl_matrix_free(&stepper->rows);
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
    struct pl_operator parts;
    if (stepper == NULL ||
        !pl_operator_make(&op->explicit_part, &op->implicit_part, &parts, error)) {
        free(stepper);
        return NULL;
    }
    const struct pl_traits traits = {.linearity = PL_LINEAR, .autonomous = true, .has_ends = true};
    *stepper = (struct stepper){.base = {&methods, *space, traits}, .problem = problem};
    if (pl_bounded_make(parts, space, problem->speed < 0, nodes, &stepper->bounded, error)) {
        stepper->periodic = pl_circulant_stepper(op, space, error);
    }
    if (stepper->periodic == NULL) {
        destroy(&stepper->base);
        return NULL;
    }
    return &stepper->base;
}

struct pl_matrix *pl_bounded_rows(struct pl_stepper *bounded)
{
    return &((struct stepper *)bounded)->rows;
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
