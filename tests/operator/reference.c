#include "operator/reference.h"

#include "base/memory.h"
#include "operator/circulant/methods.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DENSE_POINTS = 1 << 13 };

struct reference_stepper {
    struct pl_stepper base;
    struct pl_stencil explicit_part;
    double *factors; /* NULL for an explicit operator */
    lapack_int *pivots;
};

static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    *work = pl_states_create(&stepper->space, 2, error);
    return *work != NULL;
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)first;
    const struct reference_stepper *self = (const struct reference_stepper *)stepper;
    const struct pl_stencil *stencil = &self->explicit_part;
    const size_t nx = stepper->space.size;
    const lapack_int n = (lapack_int)nx;
    double *u = work;
    double *next = u + nx;
    pl_state_unpack(&stepper->space, from, u);
    for (size_t step = 0; step < count; step++) {
        for (size_t j = 0; j < nx; j++) {
            next[j] = 0;
            for (size_t k = 0; k < stencil->shape.count[0]; k++) {
                next[j] += stencil->weights[k] *
                           u[pl_wrap((ptrdiff_t)(j + k) + stencil->shape.first[0], nx)];
            }
        }
        PL_REQUIRE(self->factors == NULL ||
                       LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, self->factors, n,
                                           self->pivots, next, n) == 0,
                   error, "LAPACK could not solve with the implicit part");
        memcpy(u, next, nx * sizeof *u);
    }
    pl_state_pack(&stepper->space, u, to);
    return true;
}

static void destroy(struct pl_stepper *stepper)
{
    struct reference_stepper *self = (struct reference_stepper *)stepper;
    pl_stencil_free(&self->explicit_part);
    free(self->factors);
    free(self->pivots);
    free(self);
}

static bool factor(struct reference_stepper *self, const struct pl_stencil *stencil,
                   struct pl_error *error)
{
    const size_t nx = self->base.space.size;
    PL_REQUIRE(nx <= MAX_DENSE_POINTS, error, "a dense solve on %zu points is too large", nx);
    self->factors = pl_allocate(nx * nx, sizeof *self->factors, error);
    self->pivots = pl_allocate(nx, sizeof *self->pivots, error);
    if (self->factors == NULL || self->pivots == NULL) {
        return false;
    }
    for (size_t j = 0; j < nx; j++) {
        for (size_t k = 0; k < stencil->shape.count[0]; k++) {
            const size_t column = pl_wrap((ptrdiff_t)(j + k) + stencil->shape.first[0], nx);
            self->factors[column * nx + j] += stencil->weights[k];
        }
    }
    const lapack_int n = (lapack_int)nx;
    PL_REQUIRE(LAPACKE_dgetrf(LAPACK_COL_MAJOR, n, n, self->factors, n, self->pivots) == 0, error,
               "the implicit part is singular");
    return true;
}

struct pl_stepper *reference_stepper(const struct pl_operator *op, const struct pl_space *space,
                                     struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = pl_stepper_free_work, .advance = advance, .destroy = destroy};
    struct reference_stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    self->base = pl_linear_stepper(&methods, space);
    if (!pl_stencil_copy(&op->explicit_part, &self->explicit_part, error) ||
        (!pl_operator_is_explicit(op) && !factor(self, &op->implicit_part, error))) {
        destroy(&self->base);
        return NULL;
    }
    return &self->base;
}
