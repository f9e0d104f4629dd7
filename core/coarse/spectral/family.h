/* The strategies that make a circulant Psi from the spectrum of the level above. */
#ifndef PINTLAB_COARSE_SPECTRAL_FAMILY_H
#define PINTLAB_COARSE_SPECTRAL_FAMILY_H

#include "coarse/spectral/target.h"
#include "coarse/strategy.h"

/* The `method` of such a strategy. */
struct pl_spectral_method {
    bool (*make_psi)(const struct pl_target *target, struct pl_operator *psi,
                     struct pl_error *error);
    /* Whether Psi depends on more of the target's cycle than m. Runs share a Psi if they agree in
     * that, in the finer operators and in the strategy's keys. */
    bool reads_cycle;
};

/* Psi below a stepper that has a circulant operator: as a matrix, released with free(), and as a
 * stepper. */
struct pl_operator *pl_spectral_operator(const struct pl_stepper *finer,
                                         const struct pl_coarsening_step *step,
                                         struct pl_error *error);
struct pl_stepper *pl_spectral_coarsen(const struct pl_stepper *finer,
                                       const struct pl_coarsening_step *step,
                                       struct pl_error *error);

/* The `bytes` of such a strategy, without those of a fit's matrix. */
double pl_spectral_bytes(const struct pl_coarse_request *request, size_t ranks);

#endif
