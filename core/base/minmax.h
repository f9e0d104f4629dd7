/* The least and the most of numbers, and comparisons for qsort. */
#ifndef PINTLAB_BASE_MINMAX_H
#define PINTLAB_BASE_MINMAX_H

#include <stddef.h>

static inline size_t pl_least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t pl_most(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline ptrdiff_t pl_clamp(ptrdiff_t value, ptrdiff_t low, ptrdiff_t high)
{
    return value < low ? low : value > high ? high : value;
}

/* -1, 0 or 1, as qsort wants it. */
static inline int pl_compare_sizes(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

/* For qsort on doubles that are not NaN. */
static inline int pl_rising(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

#endif
