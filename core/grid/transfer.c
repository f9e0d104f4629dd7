#include "grid/transfer.h"

void pl_linear_interpolation(size_t from_nx, size_t to_nx, size_t components, bool has_ends,
                             const double *from, double *to)
{
    const double spacing = 1 / (double)to_nx;
    size_t j = 0, rest = 0; /* the point at hand lies at j + rest / to_nx */
    for (size_t k = 0; k < to_nx; k++, rest += from_nx) {
        for (; rest >= to_nx; rest -= to_nx) {
            j++;
        }
        const double *left = from + j * components;
        const double *right = j + 1 < from_nx ? left + components : has_ends ? left : from;
        const double s = (double)rest * spacing;
        for (size_t c = 0; c < components; c++) {
            *to++ = (1 - s) * left[c] + s * right[c];
        }
    }
}

void pl_full_weighting(size_t nx, size_t factor, size_t components, const double *fine,
                       double *coarse)
{
    const double spacing = 1 / (double)factor;
    const size_t cell = factor * components;
    for (size_t j = 0; j < nx; j++) {
        const double *after = fine + j * cell;
        const double *before = fine + (j > 0 ? j - 1 : nx - 1) * cell;
        for (size_t c = 0; c < components; c++) {
            double sum = 0;
            for (size_t k = 0; k < factor; k++) {
                const double s = (double)k * spacing;
                sum += (1 - s) * after[k * components + c] + s * before[k * components + c];
            }
            *coarse++ = spacing * sum;
        }
    }
}
