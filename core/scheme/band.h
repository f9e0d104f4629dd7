/* A band matrix that is filled, and then destroyed by solving with it once. Unlike LAPACK's, this
 * solver takes no lock, so a stepper may use it within a step. */
#ifndef PINTLAB_SCHEME_BAND_H
#define PINTLAB_SCHEME_BAND_H

#include <stdbool.h>
#include <stddef.h>

struct pl_band {
    size_t n;
    size_t reach;    /* the most that an entry lies off the diagonal */
    double *entries; /* n rows of pl_band_width */
};

/* Exchanges of rows fill another `reach` diagonals above the band. */
static inline size_t pl_band_width(const struct pl_band *band)
{
    return 3 * band->reach + 1;
}

static inline double *pl_band_at(const struct pl_band *band, size_t row, size_t column)
{
    return &band->entries[row * pl_band_width(band) + band->reach + column - row];
}

/* x = A^-1 x, by Gaussian elimination with partial pivoting. False if a pivot is at most `tiny`. */
bool pl_band_solve(const struct pl_band *band, double tiny, double *x);

#endif
