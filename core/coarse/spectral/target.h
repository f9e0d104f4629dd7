/* What one level's Psi should resemble: the stepper of the level above, to the power m. */
#ifndef PINTLAB_COARSE_SPECTRAL_TARGET_H
#define PINTLAB_COARSE_SPECTRAL_TARGET_H

#include "analysis/two_level.h"
#include "base/messages.h"
#include "coarse/coarse.h"

struct pl_target {
    const struct pl_coarse_request *request;
    size_t level; /* of Psi; at least 1 */
    const struct pl_grid *grid;
    const struct pl_operator *phi, *above; /* of level 0, and of level - 1 */
    struct pl_two_level cycle;
    double complex *lambda, *ideal;      /* the spectrum of the level above, and its m-th power */
    double departure[PL_MAX_DIMENSIONS]; /* the offset from which one step of Psi fetches a value */
    struct pl_messages *messages;        /* takes warnings */
};

/* Borrows the operators, and leaves `messages` to the caller. */
bool pl_target_make(const struct pl_coarse_request *request, size_t level,
                    const struct pl_operator *phi, const struct pl_operator *above,
                    struct pl_target *result, struct pl_error *error);
void pl_target_free(struct pl_target *target);

/* The offsets that are centred on the departure point: `width` along each of the grid's axes, or
 * all that the axis has. */
struct pl_shape pl_target_window(const struct pl_target *target, size_t width);

/* The entries of the ideal operator, on the widest window around the departure point. */
bool pl_target_entries(const struct pl_target *target, struct pl_stencil *result,
                       struct pl_error *error);

/* The offsets of the `count` largest entries of the ideal operator, from the largest down; at most
 * the grid's points. Of entries that are 0 but for rounding, the nearest to the departure point
 * come first. Released with free(). */
struct pl_offset *pl_target_largest(const struct pl_target *target, size_t count,
                                    struct pl_error *error);

/* A mode's bound. Where Psi is unstable it is at least the mode's growth, and so misses any target.
 */
double pl_stable_bound(const struct pl_target *target, double complex ideal, double complex mu);

/* How well a Psi does on all modes. */
struct pl_quality {
    double bound;          /* the largest pl_stable_bound */
    double sum_of_squares; /* of the modes' plain bounds */
};
bool pl_target_judge(const struct pl_target *target, const struct pl_operator *psi,
                     struct pl_quality *result, struct pl_error *error);

#endif
