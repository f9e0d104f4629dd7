/* The position of a characteristic, with those of its neighbours.
 *
 * In the conservative form u changes as the volume between neighbouring characteristics does. So
 * four neighbours along each axis are followed too, which unlike the divergence of the velocity
 * stays right across a jump. Their distances mean nothing while a jump lies among them. */
#ifndef PINTLAB_PROBLEM_BUNDLE_H
#define PINTLAB_PROBLEM_BUNDLE_H

#include "grid/grid.h"

enum { PL_NEIGHBOURS = 4, PL_MAX_MEMBERS = 1 + PL_NEIGHBOURS * PL_MAX_DIMENSIONS };

/* Where the neighbours are placed along an axis, in gaps; and the weights of their distances from
 * the characteristic that give the first and the fourth derivative. */
struct pl_placement {
    double offsets[PL_NEIGHBOURS], first[PL_NEIGHBOURS], fourth[PL_NEIGHBOURS];
};

struct pl_placement pl_placement_make(bool is_one_sided);

struct pl_bundle {
    size_t dimensions;
    const struct pl_placement *placement; /* NULL if there are no neighbours */
    double gaps[PL_MAX_DIMENSIONS];       /* a negative one mirrors the placement */
    /* By axis and member. Member 0 is the characteristic; the neighbours along each axis follow. */
    double x[PL_MAX_DIMENSIONS][PL_MAX_MEMBERS];
};

static inline size_t pl_bundle_members(const struct pl_bundle *bundle)
{
    return bundle->placement != NULL ? 1 + PL_NEIGHBOURS * bundle->dimensions : 1;
}

/* Puts the neighbours at `scale` times their offsets from the characteristic. */
void pl_bundle_place(struct pl_bundle *bundle, double scale);

/* The volume between the neighbours over that as placed, or 1 without neighbours. */
double pl_bundle_volume(const struct pl_bundle *bundle);

/* The distance of the neighbours that were placed along an axis, over that as placed. */
double pl_bundle_stretch(const struct pl_bundle *bundle, size_t axis);

/* The fourth derivative of `x` over those neighbours, times the cube of their gap, in the
 * Euclidean norm. It is small unless a jump or a kink lies among them. */
double pl_bundle_roughness(const struct pl_bundle *bundle, size_t axis);

/* Whether the neighbours' positions are a smooth function of where they were placed. */
bool pl_bundle_is_reliable(const struct pl_bundle *bundle);

#endif
