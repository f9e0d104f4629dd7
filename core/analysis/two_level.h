/* Estimates for one Fourier mode under a two-level cycle. `ideal` is lambda^m. */
#ifndef PINTLAB_ANALYSIS_TWO_LEVEL_H
#define PINTLAB_ANALYSIS_TWO_LEVEL_H

#include "analysis/analysis.h"

/* A modulus this close to 1 cannot be told from 1 in a computed spectrum. */
#define PL_MODULUS_ROUNDING 1e-13

struct pl_two_level {
    size_t m, steps; /* `steps`: the finer level's, over the time that an error lasts */
    size_t c_relaxations;
    double relaxation_weight;
    bool time_periodic;
};

/* The cycle between `level` and the next coarser one. Does not read the operators. */
struct pl_two_level pl_two_level_make(const struct pl_analysis *analysis, size_t level);

/* The bound is |ideal - mu| pl_damping pl_geometric_sum(|mu|, pl_horizon). */
double pl_damping(const struct pl_two_level *cycle, double abs_ideal);
double pl_horizon(const struct pl_two_level *cycle); /* N; INFINITY if time-periodic */
double pl_geometric_sum(double a, double terms);     /* 1 + a + ... + a^(terms - 1) */

/* On the C-points. The exact norm is NaN where no formula is known. */
double pl_bound(const struct pl_two_level *cycle, double complex ideal, double complex mu);
double pl_exact_norm(const struct pl_two_level *cycle, double complex ideal, double complex mu);

/* How much Psi makes a mode grow over all the C-points, beyond what the ideal stepper does. The
 * estimates overlook this where relaxation wipes the mode out, but rounding brings it back. */
double pl_excess_growth(const struct pl_two_level *cycle, double abs_ideal, double abs_mu);

/* On all points. NaN unless |mu| < 1 and the relaxation is unweighted. */
double pl_lfa(const struct pl_two_level *cycle, double complex lambda, double complex mu);

#endif
