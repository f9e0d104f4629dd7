/* The matrix is Toeplitz, so its singular vectors are sines and its singular values are
 * |e^{i phi} - a| at the roots of sin((n + 1) phi) = a sin(n phi). The least root is real up to
 * a = 1 + 1/n, and imaginary beyond. Newton's method approaches either from one side. */
#include "analysis/bidiagonal.h"

#include <math.h>

enum { MAX_NEWTON_STEPS = 60 };

/* Below this n phi, the root is 0 to rounding. */
static const double least_angle = 1e-5;

static double sigma_squared(double a, double phi)
{
    const double half = sin(phi / 2);
    return (1 - a) * (1 - a) + 4 * a * half * half;
}

/* Solves n phi + arg(e^{i phi} - a) = pi. */
static double from_real_root(double a, double n)
{
    double phi = M_PI / (n + 1);
    for (int i = 0; i < MAX_NEWTON_STEPS && n * phi > least_angle; i++) {
        const double half = sin(phi / 2);
        const double versine = 2 * half * half; /* 1 - cos(phi), without cancellation */
        const double value = n * phi - atan2(sin(phi), (a - 1) + versine);
        const double slope = n + ((1 - a) + a * versine) / sigma_squared(a, phi);
        const double step = value / slope;
        phi -= step;
        if (n * fabs(step) < 1e-8) {
            break;
        }
    }
    return 1 / sqrt(sigma_squared(a, phi));
}

/* Solves cosh(phi) + sinh(phi) coth(n phi) = a; then sigma = sinh(phi) / sinh(n phi). */
static double from_imaginary_root(double a, double n)
{
    double phi = log1p(a - 1);
    for (int i = 0; i < MAX_NEWTON_STEPS && n * phi > least_angle; i++) {
        const double q = 1 / expm1(2 * n * phi); /* (coth(n phi) - 1) / 2 */
        if (q < 1e-18) {
            break;
        }
        const double value = expm1(phi) + 2 * q * sinh(phi) - (a - 1);
        const double slope = exp(phi) + 2 * q * cosh(phi) - 4 * n * q * (1 + q) * sinh(phi);
        const double step = value / slope;
        phi -= step;
        if (n * fabs(step) < 1e-8) {
            break;
        }
    }
    return exp((n - 1) * phi) * expm1(-2 * n * phi) / expm1(-2 * phi);
}

double pl_bidiagonal_inverse_norm(double a, double n)
{
    if (n <= 1) {
        return n;
    }
    return n * (a - 1) <= 1 ? from_real_root(a, n) : from_imaginary_root(a, n);
}
