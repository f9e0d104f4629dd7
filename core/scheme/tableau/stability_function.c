/* A Runge-Kutta step multiplies the solution of u' = (z / dt) u by R(z) = P(z) / Q(z), where
 * P = det(I - z A + z 1 b^T) and Q = det(I - z A). */
#include "scheme/tableau/runge_kutta.h"

#include <math.h>
#include <string.h>

enum { MOST = PINTLAB_MAX_STAGES };
_Static_assert(MOST <= (int)PL_MAX_DEGREE, "R has the degree of the number of stages");

/* det(I - z A) by the Faddeev-LeVerrier recurrence: with M_1 = I, q_k = -trace(A M_k) / k and
 * M_{k+1} = A M_k + q_k I. It gives exact zeros for an explicit method. */
static void denominator(const struct pintlab_tableau *tableau, long double *q)
{
    const size_t s = tableau->stages;
    long double product[MOST][MOST] = {{0}};
    q[0] = 1;
    for (size_t k = 1; k <= s; k++) {
        long double m[MOST][MOST];
        memcpy(m, product, sizeof m);
        for (size_t i = 0; i < s; i++) {
            m[i][i] += q[k - 1];
        }
        q[k] = 0;
        for (size_t i = 0; i < s; i++) {
            for (size_t j = 0; j < s; j++) {
                product[i][j] = 0;
                for (size_t l = 0; l < s; l++) {
                    product[i][j] += tableau->a[i][l] * m[l][j];
                }
            }
            q[k] -= product[i][i] / (long double)k;
        }
    }
}

/* P = Q R up to degree s, with the series R = 1 + sum of z^k b^T A^(k-1) 1. */
static void numerator(const struct pintlab_tableau *tableau, const long double *q, long double *p)
{
    const size_t s = tableau->stages;
    long double row[MOST]; /* b^T A^(k-1) */
    for (size_t j = 0; j < s; j++) {
        row[j] = tableau->b[j];
    }
    memcpy(p, q, (s + 1) * sizeof *p);
    for (size_t k = 1; k <= s; k++) {
        long double term = 0;
        long double next[MOST] = {0};
        for (size_t i = 0; i < s; i++) {
            term += row[i];
            for (size_t j = 0; j < s; j++) {
                next[j] += row[i] * tableau->a[i][j];
            }
        }
        memcpy(row, next, sizeof row);
        for (size_t i = k; i <= s; i++) {
            p[i] += term * q[i - k];
        }
    }
}

/* The ratio of neighbouring coefficients is about a reciprocal root, which is of the size of the
 * tableau's entries or else zero. Returns the degree plus one. */
static size_t round_off(const long double *exact, size_t stages, double *coefficients)
{
    size_t count = 1;
    coefficients[0] = 1;
    for (size_t k = 1; k <= stages; k++) {
        if (fabsl(exact[k]) > 1e-12 * fabs(coefficients[count - 1])) {
            coefficients[k] = (double)exact[k];
            count = k + 1;
        }
    }
    return count;
}

struct pl_rational pl_stability_function(const struct pintlab_tableau *tableau)
{
    long double p[MOST + 1];
    long double q[MOST + 1];
    denominator(tableau, q);
    numerator(tableau, q, p);
    struct pl_rational r = {0};
    r.p_count = round_off(p, tableau->stages, r.p);
    r.q_count = round_off(q, tableau->stages, r.q);
    return r;
}
