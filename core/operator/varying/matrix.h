/* A square matrix on states whose rows differ: each grid point has a window of weights.
 *
 * Code that makes or changes a matrix row by row uses the layout PL_WINDOWS. Each of the two others
 * is what a kernel needs. */
#ifndef PINTLAB_OPERATOR_VARYING_MATRIX_H
#define PINTLAB_OPERATOR_VARYING_MATRIX_H

#include "operator/kernels/row_stencil.h"
#include "operator/varying/window.h"

enum pl_layout {
    PL_WINDOWS, /* each window has its own shape, and points to its weights */
    /* Windows of one size that lie anywhere, for apply_windows. Each line of a row's window is
     * stored as its first column and then its weights. Columns count values in the natural layout,
     * but with each line of the grid followed by its start again, so that no window wraps. */
    PL_PACKED,
    /* All windows have the same offsets from their own points, and the weights lie in lanes as a
     * state does, for apply_diagonals. That is several times as fast. One component only. */
    PL_DIAGONALS,
};

struct pl_matrix {
    struct pl_space space;
    enum pl_layout layout;
    double *weights;

    /* PL_WINDOWS */
    size_t count;
    struct pl_window *windows;
    size_t *points;  /* the grid point of each window; NULL if every point has one, in order */
    size_t capacity; /* of `weights`, in doubles */

    struct pl_shape shape;           /* of all windows, in the other layouts */
    struct pl_row_stencil gathering; /* PL_DIAGONALS: fetches values from neighbouring lanes */
};

void pl_matrix_free(struct pl_matrix *matrix); /* takes one that is all zero */

/* The most grid points in a window. */
size_t pl_matrix_width(const struct pl_matrix *matrix);

/* The counts of the least box into which each window fits. */
struct pl_shape pl_matrix_box(const struct pl_matrix *matrix);

/* M from, into `out`, which is another state, except that PL_PACKED also works in place. Only
 * PL_DIAGONALS does out.fused. PL_WINDOWS takes one component on a line, and leaves a point that
 * has no window as it is. Allocates nothing: `work` holds pl_matrix_work_length doubles, which is
 * none for PL_WINDOWS. */
void pl_matrix_apply(const struct pl_matrix *matrix, const double *from, struct pl_output out,
                     double *work);
size_t pl_matrix_work_length(const struct pl_matrix *matrix);

/* For PL_WINDOWS with one component. Leaves out the zeros at the ends of each new row. */
bool pl_matrix_transpose(struct pl_matrix *matrix, struct pl_error *error);

/* Copies a matrix of PL_WINDOWS, with a window for every point, into one block of *bytes that holds
 * no pointers, so that it can be sent to another rank. It is released with free(). */
void *pl_matrix_pack(const struct pl_matrix *matrix, size_t threads, size_t *bytes,
                     struct pl_error *error);

/* The matrix in such a block, which it borrows. */
struct pl_matrix pl_matrix_packed(const struct pl_space *space, void *block);

/* About the bytes of a block whose rows have this many entries, in square windows. */
double pl_matrix_bytes(const struct pl_grid *grid, size_t entries);

/* PL_DIAGONALS with these offsets, which must include 0, for a space with its kernels' lanes. It
 * has no weights yet: pl_diagonals_create gives it zeros. Those of the padding must stay zero. */
bool pl_diagonals_make(const struct pl_space *space, struct pl_shape offsets,
                       struct pl_matrix *matrix, struct pl_error *error);
double *pl_diagonals_create(const struct pl_matrix *matrix, struct pl_error *error);

/* Where the weight of row j at this offset is stored. Those of a row are space.lanes apart. */
static inline size_t pl_diagonals_index(const struct pl_matrix *matrix, size_t j, ptrdiff_t offset)
{
    const struct pl_space *space = &matrix->space;
    const size_t k = (size_t)(offset - matrix->shape.first[0]);
    return (j % space->rows * matrix->shape.count[0] + k) * space->lanes + j / space->rows;
}

/* M += value I */
void pl_diagonals_add_identity(const struct pl_matrix *matrix, double value);

#endif
