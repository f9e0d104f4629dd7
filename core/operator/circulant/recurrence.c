/* The stepper of an implicit operator: its explicit stencil, then a forward and a backward
 * recurrence. Each lane starts them early enough, in its neighbour's segment, for the unknown
 * starting values to have died out. */
#include "operator/circulant/methods.h"

#include "base/memory.h"
#include "operator/kernels/row_stencil.h"

#include <stdlib.h>

struct recurrence_stepper {
    struct pl_stepper base;
    struct pl_row_stencil rows; /* the explicit part over the factors' scale and shift */
    struct pl_recurrence forward, backward;
};

/* The gathering buffer, then a state with its warm-up rows at both ends. */
static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    const struct recurrence_stepper *self = (const struct recurrence_stepper *)stepper;
    const size_t rows = self->forward.warm_up + stepper->space.rows + self->backward.warm_up;
    *work = pl_allocate(pl_row_stencil_buffer(&self->rows) + rows * stepper->space.lanes,
                        sizeof(double), error);
    return *work != NULL;
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)first, (void)error;
    const struct recurrence_stepper *self = (const struct recurrence_stepper *)stepper;
    const struct pl_kernels *kernels = self->rows.kernels;
    const size_t rows = stepper->space.rows;
    const size_t end = rows + self->backward.warm_up;
    const size_t last = (rows - 1) * kernels->lanes;
    double *buffer = work;
    double *extended = buffer + pl_row_stencil_buffer(&self->rows);
    double *y = extended + self->forward.warm_up * kernels->lanes;
    for (size_t step = 0; step < count; step++) {
        pl_row_stencil_apply(&self->rows, step == 0 ? from : to, -(ptrdiff_t)self->forward.warm_up,
                             (ptrdiff_t)end, buffer, (struct pl_output){.rows = extended});
        kernels->recur(&self->forward, 1, y, y, end);
        kernels->recur(&self->backward, -1, y + last, to + last, rows);
    }
    pl_state_clear_padding(&stepper->space, to);
    return true;
}

static void destroy(struct pl_stepper *stepper)
{
    pl_row_stencil_free(&((struct recurrence_stepper *)stepper)->rows);
    free(stepper);
}

struct pl_stepper *pl_recurrence_stepper(const struct pl_kernels *kernels,
                                         const struct pl_stencil *explicit_part,
                                         const struct pl_factors *implicit_part,
                                         const struct pl_space *space, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = pl_stepper_free_work, .advance = advance, .destroy = destroy};
    struct recurrence_stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    self->base = pl_linear_stepper(&methods, space);
    self->forward = implicit_part->forward;
    self->backward = implicit_part->backward;
    struct pl_stencil shifted = *explicit_part;
    shifted.shape.first[0] -= implicit_part->shift;
    if (!pl_row_stencil_make(kernels, &shifted, space, -(ptrdiff_t)self->forward.warm_up,
                             (ptrdiff_t)(space->rows + self->backward.warm_up), &self->rows,
                             error)) {
        free(self);
        return NULL;
    }
    for (size_t k = 0; k < shifted.shape.count[0]; k++) {
        self->rows.stencil.weights[k] /= implicit_part->scale;
    }
    return &self->base;
}
