#include "operator/circulant/stencil.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool pl_stencil_shaped(const struct pl_shape *shape, const double *weights,
                       struct pl_stencil *result, struct pl_error *error)
{
    const size_t count = pl_shape_size(shape);
    double *copy = pl_allocate(count, sizeof *copy, error);
    if (copy == NULL) {
        *result = (struct pl_stencil){0};
        return false;
    }
    if (weights != NULL) {
        memcpy(copy, weights, count * sizeof *copy);
    }
    *result = (struct pl_stencil){*shape, copy};
    return true;
}

bool pl_stencil_make(ptrdiff_t first, size_t count, const double *weights,
                     struct pl_stencil *result, struct pl_error *error)
{
    return pl_stencil_shaped(&(struct pl_shape)PL_LINE_SHAPE(first, count), weights, result, error);
}

bool pl_stencil_copy(const struct pl_stencil *stencil, struct pl_stencil *result,
                     struct pl_error *error)
{
    return pl_stencil_shaped(&stencil->shape, stencil->weights, result, error);
}

void pl_stencil_free(struct pl_stencil *stencil)
{
    free(stencil->weights);
    *stencil = (struct pl_stencil){0};
}

bool pl_stencil_combine(double a, const struct pl_stencil *x, double b, const struct pl_stencil *y,
                        struct pl_stencil *result, struct pl_error *error)
{
    struct pl_shape shape = x->shape;
    const size_t size = pl_shape_size(&y->shape);
    if (size > 0) {
        shape = pl_shape_including(shape, pl_shape_offset(&y->shape, 0));
        shape = pl_shape_including(shape, pl_shape_offset(&y->shape, size - 1));
    }
    if (!pl_stencil_shaped(&shape, NULL, result, error)) {
        return false;
    }
    for (size_t i = 0; i < pl_shape_size(&shape); i++) {
        const struct pl_offset offset = pl_shape_offset(&shape, i);
        result->weights[i] = a * pl_stencil_weight(x, offset) + b * pl_stencil_weight(y, offset);
    }
    return true;
}

bool pl_stencil_multiply(const struct pl_stencil *x, const struct pl_stencil *y,
                         struct pl_stencil *result, struct pl_error *error)
{
    const size_t x_size = pl_shape_size(&x->shape), y_size = pl_shape_size(&y->shape);
    struct pl_shape shape = {0};
    for (size_t a = 0; x_size > 0 && y_size > 0 && a < PL_MAX_DIMENSIONS; a++) {
        shape.first[a] = x->shape.first[a] + y->shape.first[a];
        shape.count[a] = x->shape.count[a] + y->shape.count[a] - 1;
    }
    if (!pl_stencil_shaped(&shape, NULL, result, error)) {
        return false;
    }
    const size_t width = y->shape.count[0];
    for (size_t i = 0; i < x_size; i++) {
        for (size_t row = 0; row < y_size; row += width) {
            const struct pl_offset start =
                pl_offset_add(pl_shape_offset(&x->shape, i), 1, pl_shape_offset(&y->shape, row));
            double *sums = result->weights + pl_shape_index(&shape, start);
            for (size_t k = 0; k < width; k++) {
                sums[k] += x->weights[i] * y->weights[row + k];
            }
        }
    }
    return true;
}

bool pl_stencil_fold(const struct pl_stencil *stencil, const struct pl_grid *grid,
                     struct pl_stencil *result, struct pl_error *error)
{
    struct pl_shape shape = pl_shape_clipped(stencil->shape, grid);
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        const size_t size = grid->axes[a].size;
        const ptrdiff_t half = (ptrdiff_t)(size / 2);
        shape.first[a] = (ptrdiff_t)pl_wrap(stencil->shape.first[a] + half, size) - half;
    }
    if (!pl_stencil_shaped(&shape, NULL, result, error)) {
        return false;
    }
    for (size_t i = 0; i < pl_shape_size(&stencil->shape); i++) {
        struct pl_offset offset = pl_shape_offset(&stencil->shape, i);
        for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
            offset.along[a] = shape.first[a] + (ptrdiff_t)pl_wrap(offset.along[a] - shape.first[a],
                                                                  grid->axes[a].size);
        }
        result->weights[pl_shape_index(&shape, offset)] += stencil->weights[i];
    }
    return true;
}

void pl_stencil_trim(struct pl_stencil *stencil)
{
    const size_t size = pl_shape_size(&stencil->shape);
    struct pl_shape kept = {0};
    for (size_t i = 0; i < size; i++) {
        if (stencil->weights[i] != 0) {
            kept = pl_shape_including(kept, pl_shape_offset(&stencil->shape, i));
        }
    }
    if (size > 0 && pl_shape_size(&kept) == 0) {
        kept = pl_shape_including(kept, pl_shape_offset(&stencil->shape, 0));
    }
    for (size_t i = 0; i < pl_shape_size(&kept); i++) { /* no weight moves to a later place */
        stencil->weights[i] = pl_stencil_weight(stencil, pl_shape_offset(&kept, i));
    }
    stencil->shape = kept;
}

void pl_stencil_mirror(struct pl_stencil *stencil)
{
    const size_t size = pl_shape_size(&stencil->shape);
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        stencil->shape.first[a] = 1 - stencil->shape.first[a] - (ptrdiff_t)stencil->shape.count[a];
    }
    for (size_t i = 0; i < size / 2; i++) {
        const double weight = stencil->weights[i];
        stencil->weights[i] = stencil->weights[size - 1 - i];
        stencil->weights[size - 1 - i] = weight;
    }
}

double pl_stencil_weight(const struct pl_stencil *stencil, struct pl_offset offset)
{
    const size_t i = pl_shape_index(&stencil->shape, offset);
    return i < pl_shape_size(&stencil->shape) ? stencil->weights[i] : 0;
}

double pl_stencil_at(const struct pl_stencil *stencil, ptrdiff_t k)
{
    return pl_stencil_weight(stencil, (struct pl_offset){{k}});
}

size_t pl_stencil_reach_before(const struct pl_stencil *stencil)
{
    return stencil->shape.first[0] < 0 ? (size_t)-stencil->shape.first[0] : 0;
}

size_t pl_stencil_reach_after(const struct pl_stencil *stencil)
{
    const ptrdiff_t last = stencil->shape.first[0] + (ptrdiff_t)stencil->shape.count[0] - 1;
    return last > 0 ? (size_t)last : 0;
}

double complex pl_stencil_symbol(const struct pl_stencil *stencil, double theta)
{
    double complex sum = 0;
    for (size_t k = 0; k < pl_shape_size(&stencil->shape); k++) {
        const double angle = (double)pl_shape_offset(&stencil->shape, k).along[0] * theta;
        sum += stencil->weights[k] * (cos(angle) + I * sin(angle));
    }
    return sum;
}

double pl_stencil_moment(const struct pl_stencil *stencil, unsigned power)
{
    double sum = 0;
    for (size_t k = 0; k < pl_shape_size(&stencil->shape); k++) {
        sum +=
            stencil->weights[k] * pow((double)pl_shape_offset(&stencil->shape, k).along[0], power);
    }
    return sum;
}

double pl_weights_size(const struct pl_stencil *stencil)
{
    double sum = 0;
    for (size_t k = 0; k < pl_shape_size(&stencil->shape); k++) {
        sum += fabs(stencil->weights[k]);
    }
    return sum;
}
