#include "scheme/differences.h"

#include <math.h>

/* sum k^power w_k, and in `size` the sum of its terms' moduli. */
static double moment(const struct pintlab_stencil *stencil, size_t power, double *size)
{
    double sum = 0;
    *size = 0;
    for (size_t k = 0; k < stencil->count; k++) {
        const double offset = (double)(stencil->first_offset + (ptrdiff_t)k);
        const double term = stencil->weights[k] * pow(offset, (double)power);
        sum += term;
        *size += fabs(term);
    }
    return sum;
}

size_t pl_derivative_order(const struct pintlab_stencil *derivative)
{
    size_t power = 0;
    for (; power <= derivative->count; power++) {
        double size = 0;
        const double defect = moment(derivative, power, &size) - (power == 1);
        if (!(fabs(defect) <= 1e-9 * size)) {
            break;
        }
    }
    return power > 0 ? power - 1 : 0;
}

bool pl_derivative_is_consistent(const struct pintlab_stencil *derivative, double tolerance,
                                 struct pl_error *error)
{
    double size = 0;
    const char *rounded = " (if they are rounded, write them as fractions)";
    const double sum = moment(derivative, 0, &size);
    PL_REQUIRE_KEY(fabs(sum) <= tolerance * size, error, "stencil",
                   "the stencil's weights sum to %.9g; they must sum to 0, as a constant has no "
                   "slope%s",
                   sum, fabs(sum) < 1e-3 * size ? rounded : "");
    const double slope = moment(derivative, 1, &size);
    PL_REQUIRE_KEY(fabs(slope - 1) <= tolerance * size, error, "stencil",
                   "the stencil approximates %.9g times dx u_x; sign and scale its weights so that "
                   "offset times weight sums to 1, as in {-1: -1, 0: 1}%s",
                   slope, fabs(slope - 1) < 1e-3 * size ? rounded : "");
    return true;
}

/* On the offsets -n ... n, of order 2n: w_k = 2 (-1)^(k+1) n!^2 / (k^2 (n-k)! (n+k)!). */
bool pl_second_derivative(size_t order, struct pl_stencil *result, struct pl_error *error)
{
    const size_t n = order > 2 ? (order + 1) / 2 : 1;
    if (!pl_stencil_make(-(ptrdiff_t)n, 2 * n + 1, NULL, result, error)) {
        return false;
    }
    double *weights = result->weights;
    double factor = -2;
    for (size_t k = 1; k <= n; k++) {
        factor *= -(double)(n - k + 1) / (double)(n + k);
        weights[n - k] = weights[n + k] = factor / (double)(k * k);
        weights[n] -= 2 * weights[n + k];
    }
    return true;
}
