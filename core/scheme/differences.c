#include "scheme/differences.h"

#include "base/minmax.h"

#include <math.h>

/* sum k^power w_k, and in `size` the sum of its terms' moduli. */
static double moment(ptrdiff_t first, size_t count, const double *weights, size_t power,
                     double *size)
{
    double sum = 0;
    *size = 0;
    for (size_t k = 0; k < count; k++) {
        const double offset = (double)(first + (ptrdiff_t)k);
        const double term = weights[k] * pow(offset, (double)power);
        sum += term;
        *size += fabs(term);
    }
    return sum;
}

static double moment_of(const struct pintlab_stencil *stencil, size_t power, double *size)
{
    return moment(stencil->first_offset, stencil->count, stencil->weights, power, size);
}

size_t pl_derivative_order(const struct pintlab_stencil *derivative)
{
    size_t power = 0;
    for (; power <= derivative->count; power++) {
        double size = 0;
        const double defect = moment_of(derivative, power, &size) - (power == 1);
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
    const double sum = moment_of(derivative, 0, &size);
    PL_REQUIRE_KEY(fabs(sum) <= tolerance * size, error, "stencil",
                   "the stencil's weights sum to %.9g; they must sum to 0, as a constant has no "
                   "slope%s",
                   sum, fabs(sum) < 1e-3 * size ? rounded : "");
    const double slope = moment_of(derivative, 1, &size);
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

double pl_lagrange_weight(size_t nodes, size_t l, double position)
{
    double weight = 1;
    for (size_t m = 0; m < nodes; m++) {
        weight *= m == l ? 1 : (position - (double)m) / ((double)l - (double)m);
    }
    return weight;
}

size_t pl_extrapolation_nodes(size_t order)
{
    return (order > 0 ? order : 3) + 1;
}

/* Long waves take the Taylor series of the sum of w_k cos(k theta). */
double pl_symbol_real_part(const struct pl_stencil *stencil, double theta)
{
    const size_t reach = pl_most(pl_stencil_reach_before(stencil), pl_stencil_reach_after(stencil));
    if ((double)reach * theta > 1) {
        const double real = creal(pl_stencil_symbol(stencil, theta));
        return fabs(real) < 1e-14 * pl_weights_size(stencil) ? 0 : real;
    }
    double sum = 0;
    double factor = 1;
    for (size_t power = 0; power <= 30; power += 2) {
        double size = 0;
        const double value = moment(stencil->shape.first[0], stencil->shape.count[0],
                                    stencil->weights, power, &size);
        sum += fabs(value) <= 1e-9 * size ? 0 : factor * value;
        factor *= -theta * theta / (double)((power + 1) * (power + 2));
    }
    return sum;
}
