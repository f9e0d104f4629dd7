/* A stencil applied to a range of rows of a periodic state in the lane layout.
 *
 * Row r of a lane is the grid point lane * rows + r modulo nx, for any r, so the range may reach
 * past both ends of the state. Rows that are stored whole go to the kernel as they are; the
 * others are first gathered into a small buffer. */
#ifndef PINTLAB_OPERATOR_KERNELS_ROW_STENCIL_H
#define PINTLAB_OPERATOR_KERNELS_ROW_STENCIL_H

#include "operator/circulant/stencil.h"
#include "operator/kernels/kernels.h"

struct pl_row_stencil {
    const struct pl_kernels *kernels;
    struct pl_stencil stencil;
    ptrdiff_t whole;       /* rows 0 ... whole - 1 have no padding */
    ptrdiff_t first_input; /* the lowest row that is read */
    ptrdiff_t skipped;     /* the whole rows among those read, which `indices` leaves out */
    size_t *indices;       /* where each value of the other rows is stored */
};

/* For output rows within first ... end - 1. Copies the stencil. */
bool pl_row_stencil_make(const struct pl_kernels *kernels, const struct pl_stencil *stencil,
                         const struct pl_space *space, ptrdiff_t first, ptrdiff_t end,
                         struct pl_row_stencil *result, struct pl_error *error);
void pl_row_stencil_free(struct pl_row_stencil *rows);

/* The doubles that `buffer` must hold; a multiple of the alignment. */
size_t pl_row_stencil_buffer(const struct pl_row_stencil *rows);

/* Writes the rows first ... end - 1 of the product to `out`, from its start. */
void pl_row_stencil_apply(const struct pl_row_stencil *rows, const double *state, ptrdiff_t first,
                          ptrdiff_t end, double *buffer, struct pl_output out);

/* The same where each value has weights of its own, as the kernel apply_diagonals takes them, from
 * those of row `first` on. NULL stands for the stencil's. */
void pl_row_stencil_apply_varying(const struct pl_row_stencil *rows, const double *weights,
                                  const double *state, ptrdiff_t first, ptrdiff_t end,
                                  double *buffer, struct pl_output out);

#endif
