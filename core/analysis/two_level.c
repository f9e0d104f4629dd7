/* With S the shift by one C-point, w the relaxation's weight and nu its C-relaxations, a cycle
 * multiplies a mode's error on the C-points by
 *     (lambda^m - mu) S (I - mu S)^-1 ((1 - w) I + w lambda^m S)^nu. */
#include "analysis/two_level.h"

#include "analysis/bidiagonal.h"
#include "operator/circulant/spectrum.h"

#include <math.h>

struct pl_two_level pl_two_level_make(const struct pl_analysis *analysis, size_t level)
{
    const struct pl_relaxation relaxation = pl_method_relaxation(analysis->method, level);
    const size_t steps = analysis->timeline->steps[level];
    const size_t periods = pl_least(pl_most(analysis->periods, 1), SIZE_MAX / pl_most(steps, 1));
    return (struct pl_two_level){
        .m = analysis->timeline->m[level],
        .steps = steps * periods,
        .c_relaxations = relaxation.c_relaxations,
        .relaxation_weight = relaxation.c_relaxations > 0 ? relaxation.weight : 1,
        .time_periodic = analysis->time_periodic,
    };
}

static size_t intervals_of(const struct pl_two_level *cycle)
{
    return cycle->steps / cycle->m;
}

double pl_damping(const struct pl_two_level *cycle, double abs_ideal)
{
    const double w = cycle->relaxation_weight;
    double damping = 1;
    for (size_t i = 0; i < cycle->c_relaxations; i++) {
        damping *= fabs(1 - w) + fabs(w) * abs_ideal;
    }
    return damping;
}

double pl_horizon(const struct pl_two_level *cycle)
{
    if (cycle->time_periodic) {
        return INFINITY;
    }
    /* Each unweighted C-relaxation makes one more C-point exact. */
    const size_t exact = cycle->relaxation_weight == 1 ? cycle->c_relaxations : 0;
    return fmax((double)intervals_of(cycle) - (double)exact, 0);
}

double pl_geometric_sum(double a, double terms)
{
    if (a == 1 || terms <= 1) {
        return terms;
    }
    return isinf(a) ? a : expm1(terms * log1p(a - 1)) / (a - 1);
}

/* |ideal - mu| damping gain, where a zero outweighs an overflow. */
static double estimate(const struct pl_two_level *cycle, double complex ideal, double complex mu,
                       double gain)
{
    const double misfit = cabs(ideal - mu) * pl_damping(cycle, cabs(ideal));
    if (misfit == 0 || gain == 0) {
        return 0;
    }
    return isnan(misfit) ? INFINITY : misfit * gain;
}

double pl_bound(const struct pl_two_level *cycle, double complex ideal, double complex mu)
{
    return estimate(cycle, ideal, mu, pl_geometric_sum(cabs(mu), pl_horizon(cycle)));
}

double pl_excess_growth(const struct pl_two_level *cycle, double abs_ideal, double abs_mu)
{
    const double ratio = abs_mu / fmax(abs_ideal, 1);
    return ratio > 1 ? pow(ratio, (double)intervals_of(cycle)) : 1;
}

double pl_exact_norm(const struct pl_two_level *cycle, double complex ideal, double complex mu)
{
    if (cycle->relaxation_weight != 1 || (cycle->time_periodic && cycle->steps % cycle->m != 0)) {
        return NAN;
    }
    if (!cycle->time_periodic) {
        return estimate(cycle, ideal, mu, pl_bidiagonal_inverse_norm(cabs(mu), pl_horizon(cycle)));
    }
    /* S is cyclic: the paper's symbol, at the time frequency that is nearest to mu. */
    const double spacing = 2 * M_PI / (double)intervals_of(cycle);
    const double frequency = spacing * round(carg(mu) / spacing);
    return estimate(cycle, ideal, mu, 1 / cabs(cexp(I * frequency) - mu));
}

double pl_lfa(const struct pl_two_level *cycle, double complex lambda, double complex mu)
{
    const double gap = 1 - cabs(mu);
    if (cycle->relaxation_weight != 1 || !(gap > PL_MODULUS_ROUNDING)) {
        return NAN;
    }
    const double abs_lambda = cabs(lambda);
    const double interpolation = sqrt(pl_geometric_sum(abs_lambda * abs_lambda, (double)cycle->m));
    return estimate(cycle, pl_complex_power(lambda, cycle->m), mu, interpolation / gap);
}
