#include "operator/circulant/stencil.h"

#include "base/memory.h"
#include "base/minmax.h"

#include <string.h>

double complex pl_polynomial(const double *coefficients, size_t count, double complex z)
{
    double complex sum = 0;
    for (size_t k = count; k > 0; k--) {
        sum = sum * z + coefficients[k - 1];
    }
    return sum;
}

bool pl_operator_make(const struct pl_stencil *explicit_part,
                      const struct pl_stencil *implicit_part, struct pl_operator *result,
                      struct pl_error *error)
{
    double one = 1;
    const struct pl_stencil identity = {PL_LINE_SHAPE(0, 1), &one};
    *result = (struct pl_operator){0};
    if (pl_stencil_copy(explicit_part, &result->explicit_part, error) &&
        pl_stencil_copy(implicit_part ? implicit_part : &identity, &result->implicit_part, error)) {
        return true;
    }
    pl_operator_free(result);
    return false;
}

/* By Horner's rule. */
static bool polynomial_of_stencil(const double *coefficients, size_t count,
                                  const struct pl_stencil *z, struct pl_stencil *result,
                                  struct pl_error *error)
{
    double one = 1;
    const struct pl_stencil identity = {PL_LINE_SHAPE(0, 1), &one};
    bool ok = pl_stencil_make(0, 1, &coefficients[count - 1], result, error);
    for (size_t k = count - 1; ok && k > 0; k--) {
        struct pl_stencil product;
        ok = pl_stencil_multiply(result, z, &product, error);
        pl_stencil_free(result);
        ok = ok && pl_stencil_combine(1, &product, coefficients[k - 1], &identity, result, error);
        pl_stencil_free(&product);
    }
    return ok;
}

bool pl_operator_rational(const struct pl_rational *r, const struct pl_stencil *z,
                          struct pl_operator *result, struct pl_error *error)
{
    *result = (struct pl_operator){.r = *r};
    if (polynomial_of_stencil(r->p, r->p_count, z, &result->explicit_part, error) &&
        polynomial_of_stencil(r->q, r->q_count, z, &result->implicit_part, error) &&
        pl_stencil_copy(z, &result->z, error)) {
        return true;
    }
    pl_operator_free(result);
    return false;
}

struct pl_operator *pl_operator_clone(const struct pl_operator *op, struct pl_error *error)
{
    const size_t count =
        op->explicit_part.shape.count[0] + op->implicit_part.shape.count[0] + op->z.shape.count[0];
    struct pl_operator *clone = pl_allocate(1, sizeof *clone + count * sizeof(double), error);
    if (clone == NULL) {
        return NULL;
    }
    *clone = *op;
    struct pl_stencil *const stencils[] = {&clone->explicit_part, &clone->implicit_part, &clone->z};
    double *weights = (double *)(clone + 1);
    for (size_t i = 0; i < PL_COUNT(stencils); i++) {
        if (stencils[i]->shape.count[0] > 0) {
            memcpy(weights, stencils[i]->weights, stencils[i]->shape.count[0] * sizeof *weights);
        }
        stencils[i]->weights = weights;
        weights += stencils[i]->shape.count[0];
    }
    return clone;
}

void pl_operator_free(struct pl_operator *op)
{
    pl_stencil_free(&op->explicit_part);
    pl_stencil_free(&op->implicit_part);
    pl_stencil_free(&op->z);
}

/* Offsets that differ by nx are one entry. */
static size_t entries(const struct pl_stencil *stencil, size_t nx, bool with_diagonal)
{
    size_t count = 0;
    for (size_t k = 0; k < stencil->shape.count[0] && k < nx; k++) {
        double sum = 0;
        for (size_t i = k; i < stencil->shape.count[0]; i += nx) {
            sum += stencil->weights[i];
        }
        count +=
            sum != 0 && (with_diagonal || pl_wrap(stencil->shape.first[0] + (ptrdiff_t)k, nx) != 0);
    }
    return count;
}

bool pl_operator_is_explicit(const struct pl_operator *op)
{
    const struct pl_stencil *part = &op->implicit_part;
    return entries(part, part->shape.count[0], true) == 1 && pl_stencil_at(part, 0) == 1;
}

/* Smooth modes have Q near 1, so entries of this size would cost them four digits or more. */
bool pl_operator_is_stiff(const struct pl_operator *op)
{
    return op->z.shape.count[0] > 0 && pl_weights_size(&op->implicit_part) >= 1e4;
}

size_t pl_operator_nonzeros(const struct pl_operator *op, size_t nx)
{
    return pl_least(entries(&op->explicit_part, nx, true) + entries(&op->implicit_part, nx, false),
                    nx);
}
