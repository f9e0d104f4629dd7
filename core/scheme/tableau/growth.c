#include "scheme/tableau/growth.h"

#include "base/minmax.h"

#include <math.h>

/* Adds sign times the coefficient of y^(2 power) in |C(iy)|^2, and to `size` its terms' moduli. */
static void add_square(const double *c, size_t count, size_t power, double sign, double *sum,
                       double *size)
{
    for (size_t j = 0; j < count && j <= 2 * power; j++) {
        const size_t k = 2 * power - j;
        const double term = k < count ? sign * c[j] * c[k] : 0;
        *sum += (j + power) % 2 == 0 ? term : -term;
        *size += fabs(term);
    }
}

/* The order conditions make the first coefficients zero, but for the tableau's rounding. */
struct pl_growth pl_growth_make(const struct pl_rational *r)
{
    struct pl_growth growth = {.r = *r, .count = pl_most(r->p_count, r->q_count)};
    for (size_t power = 0; power < growth.count; power++) {
        double sum = 0;
        double size = 0;
        add_square(r->p, r->p_count, power, 1, &sum, &size);
        add_square(r->q, r->q_count, power, -1, &sum, &size);
        growth.on_axis[power] = fabs(sum) <= 1e-9 * size ? 0 : sum;
    }
    return growth;
}

/* |C(x + iy)|^2 - |C(iy)|^2, from C(x + iy) - C(iy), which Horner's rule gives with no subtraction.
 * Adds its terms' moduli to `size`. */
static double off_axis(const double *c, size_t count, double x, double y, double *size)
{
    double complex value = 0;
    double complex change = 0;
    for (size_t k = count; k > 0; k--) {
        change = change * (x + I * y) + value * x;
        value = value * (I * y) + c[k - 1];
    }
    const double cross = 2 * creal(conj(value) * change);
    const double square = creal(conj(change) * change);
    *size += fabs(cross) + square;
    return cross + square;
}

bool pl_growth_at(const struct pl_growth *growth, double x, double y)
{
    double sum = 0;
    double size = 0;
    for (size_t power = growth->count; power > 0; power--) {
        sum = sum * y * y + growth->on_axis[power - 1];
        size = size * y * y + fabs(growth->on_axis[power - 1]);
    }
    sum += off_axis(growth->r.p, growth->r.p_count, x, y, &size) -
           off_axis(growth->r.q, growth->r.q_count, x, y, &size);
    return !(sum <= 1e-14 * size);
}
