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
    const size_t count = pl_shape_size(&op->explicit_part.shape) +
                         pl_shape_size(&op->implicit_part.shape) + pl_shape_size(&op->z.shape);
    struct pl_operator *clone = pl_allocate(1, sizeof *clone + count * sizeof(double), error);
    if (clone == NULL) {
        return NULL;
    }
    *clone = *op;
    struct pl_stencil *const stencils[] = {&clone->explicit_part, &clone->implicit_part, &clone->z};
    double *weights = (double *)(clone + 1);
    for (size_t i = 0; i < PL_COUNT(stencils); i++) {
        if (pl_shape_size(&stencils[i]->shape) > 0) {
            memcpy(weights, stencils[i]->weights,
                   pl_shape_size(&stencils[i]->shape) * sizeof *weights);
        }
        stencils[i]->weights = weights;
        weights += pl_shape_size(&stencils[i]->shape);
    }
    return clone;
}

void pl_operator_free(struct pl_operator *op)
{
    pl_stencil_free(&op->explicit_part);
    pl_stencil_free(&op->implicit_part);
    pl_stencil_free(&op->z);
}

/* Offsets that reach the same point of the periodic grid are one entry, the sum of their weights.
 */
static double folded_weight(const struct pl_stencil *stencil, const struct pl_grid *grid,
                            struct pl_offset first)
{
    const struct pl_shape *shape = &stencil->shape;
    struct pl_shape laps = {0};
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        laps.count[a] = (shape->count[a] - 1) / grid->axes[a].size + 1;
    }
    double sum = 0;
    for (size_t i = 0; i < pl_shape_size(&laps); i++) {
        struct pl_offset offset = pl_shape_offset(&laps, i);
        for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
            offset.along[a] = first.along[a] + offset.along[a] * (ptrdiff_t)grid->axes[a].size;
        }
        sum += pl_stencil_weight(stencil, offset);
    }
    return sum;
}

static size_t entries(const struct pl_stencil *stencil, const struct pl_grid *grid,
                      bool with_diagonal)
{
    const struct pl_shape first_lap = pl_shape_clipped(stencil->shape, grid);
    size_t count = 0;
    for (size_t i = 0; i < pl_shape_size(&first_lap); i++) {
        const struct pl_offset offset = pl_shape_offset(&first_lap, i);
        count += folded_weight(stencil, grid, offset) != 0 &&
                 (with_diagonal || pl_grid_wrap(grid, offset) != 0);
    }
    return count;
}

bool pl_operator_is_explicit(const struct pl_operator *op)
{
    const struct pl_stencil *part = &op->implicit_part;
    size_t nonzeros = 0;
    for (size_t i = 0; i < pl_shape_size(&part->shape); i++) {
        nonzeros += part->weights[i] != 0;
    }
    return nonzeros == 1 && pl_stencil_at(part, 0) == 1;
}

/* Smooth modes have Q near 1, so entries of this size would cost them four digits or more. */
bool pl_operator_is_stiff(const struct pl_operator *op)
{
    return pl_shape_size(&op->z.shape) > 0 && pl_weights_size(&op->implicit_part) >= 1e4;
}

size_t pl_operator_nonzeros(const struct pl_operator *op, const struct pl_grid *grid)
{
    return pl_least(entries(&op->explicit_part, grid, true) +
                        entries(&op->implicit_part, grid, false),
                    pl_grid_points(grid));
}
