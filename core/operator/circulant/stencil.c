#include "operator/circulant/stencil.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool pl_stencil_make(ptrdiff_t first, size_t count, const double *weights,
                     struct pl_stencil *result, struct pl_error *error)
{
    double *copy = pl_allocate(count, sizeof *copy, error);
    if (copy == NULL) {
        *result = (struct pl_stencil){0};
        return false;
    }
    if (weights != NULL) {
        memcpy(copy, weights, count * sizeof *copy);
    }
    *result = (struct pl_stencil){PL_LINE_SHAPE(first, count), copy};
    return true;
}

bool pl_stencil_copy(const struct pl_stencil *stencil, struct pl_stencil *result,
                     struct pl_error *error)
{
    return pl_stencil_make(stencil->shape.first[0], stencil->shape.count[0], stencil->weights,
                           result, error);
}

void pl_stencil_free(struct pl_stencil *stencil)
{
    free(stencil->weights);
    *stencil = (struct pl_stencil){0};
}

static ptrdiff_t end_of(const struct pl_stencil *stencil)
{
    return stencil->shape.first[0] + (ptrdiff_t)stencil->shape.count[0];
}

bool pl_stencil_combine(double a, const struct pl_stencil *x, double b, const struct pl_stencil *y,
                        struct pl_stencil *result, struct pl_error *error)
{
    const ptrdiff_t first =
        x->shape.first[0] < y->shape.first[0] ? x->shape.first[0] : y->shape.first[0];
    const ptrdiff_t end = end_of(x) > end_of(y) ? end_of(x) : end_of(y);
    if (!pl_stencil_make(first, (size_t)(end - first), NULL, result, error)) {
        return false;
    }
    for (ptrdiff_t k = first; k < end; k++) {
        result->weights[k - first] = a * pl_stencil_at(x, k) + b * pl_stencil_at(y, k);
    }
    return true;
}

bool pl_stencil_multiply(const struct pl_stencil *x, const struct pl_stencil *y,
                         struct pl_stencil *result, struct pl_error *error)
{
    const size_t count = x->shape.count[0] > 0 && y->shape.count[0] > 0
                             ? x->shape.count[0] + y->shape.count[0] - 1
                             : 0;
    if (!pl_stencil_make(x->shape.first[0] + y->shape.first[0], count, NULL, result, error)) {
        return false;
    }
    for (size_t i = 0; i < x->shape.count[0]; i++) {
        for (size_t k = 0; k < y->shape.count[0]; k++) {
            result->weights[i + k] += x->weights[i] * y->weights[k];
        }
    }
    return true;
}

size_t pl_wrap(ptrdiff_t offset, size_t nx)
{
    const ptrdiff_t remainder = offset % (ptrdiff_t)nx;
    return (size_t)(remainder < 0 ? remainder + (ptrdiff_t)nx : remainder);
}

bool pl_stencil_fold(const struct pl_stencil *stencil, size_t nx, struct pl_stencil *result,
                     struct pl_error *error)
{
    const ptrdiff_t half = (ptrdiff_t)(nx / 2);
    const ptrdiff_t first = (ptrdiff_t)pl_wrap(stencil->shape.first[0] + half, nx) - half;
    if (!pl_stencil_make(first, stencil->shape.count[0] < nx ? stencil->shape.count[0] : nx, NULL,
                         result, error)) {
        return false;
    }
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        result->weights[k % nx] += stencil->weights[k];
    }
    return true;
}

void pl_stencil_trim(struct pl_stencil *stencil)
{
    while (stencil->shape.count[0] > 1 && stencil->weights[stencil->shape.count[0] - 1] == 0) {
        stencil->shape.count[0]--;
    }
    size_t zeros = 0;
    while (zeros + 1 < stencil->shape.count[0] && stencil->weights[zeros] == 0) {
        zeros++;
    }
    if (zeros > 0) {
        stencil->shape.first[0] += (ptrdiff_t)zeros;
        stencil->shape.count[0] -= zeros;
        memmove(stencil->weights, stencil->weights + zeros,
                stencil->shape.count[0] * sizeof(double));
    }
}

void pl_stencil_mirror(struct pl_stencil *stencil)
{
    stencil->shape.first[0] = 1 - end_of(stencil);
    for (size_t k = 0; k < stencil->shape.count[0] / 2; k++) {
        const double weight = stencil->weights[k];
        stencil->weights[k] = stencil->weights[stencil->shape.count[0] - 1 - k];
        stencil->weights[stencil->shape.count[0] - 1 - k] = weight;
    }
}

double pl_stencil_at(const struct pl_stencil *stencil, ptrdiff_t offset)
{
    const bool inside = offset >= stencil->shape.first[0] && offset < end_of(stencil);
    return inside ? stencil->weights[offset - stencil->shape.first[0]] : 0;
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
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        const double angle = (double)(stencil->shape.first[0] + (ptrdiff_t)k) * theta;
        sum += stencil->weights[k] * (cos(angle) + I * sin(angle));
    }
    return sum;
}

double pl_stencil_moment(const struct pl_stencil *stencil, unsigned power)
{
    double sum = 0;
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        sum += stencil->weights[k] * pow((double)(stencil->shape.first[0] + (ptrdiff_t)k), power);
    }
    return sum;
}

double pl_weights_size(const struct pl_stencil *stencil)
{
    double sum = 0;
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        sum += fabs(stencil->weights[k]);
    }
    return sum;
}
