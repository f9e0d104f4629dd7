/* Stencils and the circulant operators made of them. */
#ifndef PINTLAB_OPERATOR_CIRCULANT_STENCIL_H
#define PINTLAB_OPERATOR_CIRCULANT_STENCIL_H

#include "base/error.h"
#include "grid/shape.h"

#include <complex.h>
#include <stddef.h>

/* (S u)_j is the sum of weights[i] u_{j + offset i of the shape}. Upwind offsets are negative.
 * All zero is the empty stencil, which may be freed. */
struct pl_stencil {
    struct pl_shape shape;
    double *weights;
};

/* A function that makes a stencil or operator overwrites `result`; the caller frees it. */

/* With a copy of `weights`, or zeros for NULL. The second makes a stencil along x. */
bool pl_stencil_shaped(const struct pl_shape *shape, const double *weights,
                       struct pl_stencil *result, struct pl_error *error);
bool pl_stencil_make(ptrdiff_t first, size_t count, const double *weights,
                     struct pl_stencil *result, struct pl_error *error);
bool pl_stencil_copy(const struct pl_stencil *stencil, struct pl_stencil *result,
                     struct pl_error *error);
void pl_stencil_free(struct pl_stencil *stencil);

/* a x + b y */
bool pl_stencil_combine(double a, const struct pl_stencil *x, double b, const struct pl_stencil *y,
                        struct pl_stencil *result, struct pl_error *error);
bool pl_stencil_multiply(const struct pl_stencil *x, const struct pl_stencil *y,
                         struct pl_stencil *result, struct pl_error *error);
/* The same matrix on a periodic grid, with at most n offsets along an axis of n points. They
 * start within n/2 of 0. */
bool pl_stencil_fold(const struct pl_stencil *stencil, const struct pl_grid *grid,
                     struct pl_stencil *result, struct pl_error *error);

/* Shrinks the shape to the entries that are not 0, but keeps one entry. */
void pl_stencil_trim(struct pl_stencil *stencil);
/* Offset k becomes -k. */
void pl_stencil_mirror(struct pl_stencil *stencil);

/* The weight at an offset; 0 outside the stencil. */
double pl_stencil_weight(const struct pl_stencil *stencil, struct pl_offset offset);
/* The sum of the weights' moduli: a bound on the eigenvalues. */
double pl_weights_size(const struct pl_stencil *stencil);

/* The next five look along x. In the formulas, c is the weight at an offset whose x part is k. */

/* The weight at the offset (k, 0). */
double pl_stencil_at(const struct pl_stencil *stencil, ptrdiff_t k);
/* How far it reads to the left and to the right of its own point. */
size_t pl_stencil_reach_before(const struct pl_stencil *stencil);
size_t pl_stencil_reach_after(const struct pl_stencil *stencil);
/* The eigenvalue at theta: the sum of c e^{i k theta}. */
double complex pl_stencil_symbol(const struct pl_stencil *stencil, double theta);
/* The sum of c k^power. */
double pl_stencil_moment(const struct pl_stencil *stencil, unsigned power);

enum { PL_MAX_DEGREE = 16 };

/* R(z) = P(z) / Q(z), by the coefficients of z^0, z^1, ... */
struct pl_rational {
    size_t p_count, q_count; /* the degrees, plus one */
    double p[PL_MAX_DEGREE + 1], q[PL_MAX_DEGREE + 1];
};

/* The sum of coefficients[k] z^k. */
double complex pl_polynomial(const double *coefficients, size_t count, double complex z);

/* implicit_part^-1 explicit_part. An explicit operator has the implicit part {0: 1}.
 *
 * Unless `z` is empty, the parts are P(Z) and Q(Z) multiplied out, and the spectrum comes from
 * R(Z): the entries of a stiff Q(Z) are so large that their sum loses the smooth modes. */
struct pl_operator {
    struct pl_stencil explicit_part, implicit_part;
    struct pl_stencil z;
    struct pl_rational r;
};

/* With copies of the parts; NULL for `implicit_part` makes an explicit operator. */
bool pl_operator_make(const struct pl_stencil *explicit_part,
                      const struct pl_stencil *implicit_part, struct pl_operator *result,
                      struct pl_error *error);
bool pl_operator_rational(const struct pl_rational *r, const struct pl_stencil *z,
                          struct pl_operator *result, struct pl_error *error);
/* A copy in one block, which is released with free() and not with pl_operator_free. */
struct pl_operator *pl_operator_clone(const struct pl_operator *op, struct pl_error *error);
void pl_operator_free(struct pl_operator *op);
bool pl_operator_is_explicit(const struct pl_operator *op);
/* Whether it must be applied as R(Z), as its parts have lost too many digits. */
bool pl_operator_is_stiff(const struct pl_operator *op);
/* Entries in a row on a periodic grid: the explicit part's, and the implicit part's beyond its
 * diagonal. At most the grid's points. */
size_t pl_operator_nonzeros(const struct pl_operator *op, const struct pl_grid *grid);

#endif
