#include "scheme/band.h"

#include "base/minmax.h"

#include <math.h>

static void swap(double *x, double *y)
{
    const double kept = *x;
    *x = *y;
    *y = kept;
}

/* Clears column k below the diagonal. */
static bool eliminate(const struct pl_band *band, size_t k, double tiny, double *x)
{
    const size_t end = pl_least(k + band->reach + 1, band->n);
    const size_t count = pl_least(2 * band->reach + 1, band->n - k);
    size_t pivot = k;
    for (size_t i = k + 1; i < end; i++) {
        pivot = fabs(*pl_band_at(band, i, k)) > fabs(*pl_band_at(band, pivot, k)) ? i : pivot;
    }
    double *top = pl_band_at(band, k, k);
    for (size_t j = 0; pivot != k && j < count; j++) {
        swap(top + j, pl_band_at(band, pivot, k + j));
    }
    swap(&x[k], &x[pivot]);
    if (fabs(top[0]) <= tiny) {
        return false;
    }
    for (size_t i = k + 1; i < end; i++) {
        double *row = pl_band_at(band, i, k);
        const double multiple = row[0] / top[0];
        if (fabs(multiple) > 1e-50) { /* smaller ones would decay into slow subnormal numbers */
            for (size_t j = 1; j < count; j++) {
                row[j] -= multiple * top[j];
            }
            x[i] -= multiple * x[k];
        }
    }
    return true;
}

bool pl_band_solve(const struct pl_band *band, double tiny, double *x)
{
    for (size_t k = 0; k < band->n; k++) {
        if (!eliminate(band, k, tiny, x)) {
            return false;
        }
    }
    for (size_t k = band->n; k-- > 0;) {
        const double *row = pl_band_at(band, k, k);
        double sum = x[k];
        for (size_t j = pl_least(2 * band->reach, band->n - k - 1); j > 0; j--) {
            sum -= row[j] * x[k + j];
        }
        x[k] = sum / row[0];
    }
    return true;
}
