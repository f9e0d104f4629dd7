#include "problem/bundle.h"

#include <math.h>

/* The weights come from the Lagrange polynomials through the characteristic and its neighbours.
 * Symmetric or round offsets would let a kink's terms in the fourth derivative cancel. */
struct pl_placement pl_placement_make(bool is_one_sided)
{
    struct pl_placement placement = {
        .offsets = {is_one_sided ? 4.1231056 : -1, 1.0471976, 2.2360680, M_PI}};
    for (size_t i = 0; i < PL_NEIGHBOURS; i++) {
        const double own = placement.offsets[i];
        placement.first[i] = 1 / own;
        placement.fourth[i] = 24 / own;
        for (size_t k = 0; k < PL_NEIGHBOURS; k++) {
            const double other = placement.offsets[k];
            placement.first[i] *= k != i ? other / (other - own) : 1;
            placement.fourth[i] /= k != i ? own - other : 1;
        }
    }
    return placement;
}

void pl_bundle_place(struct pl_bundle *bundle, double scale)
{
    for (size_t a = 0; a < bundle->dimensions; a++) {
        for (size_t i = 0; i + 1 < pl_bundle_members(bundle); i++) {
            const double offset =
                i / PL_NEIGHBOURS == a ? bundle->placement->offsets[i % PL_NEIGHBOURS] : 0;
            bundle->x[a][1 + i] = bundle->x[a][0] + scale * offset * bundle->gaps[a];
        }
    }
}

/* The weighted sum of the distances in coordinate a of the neighbours along `axis`, in gaps. */
static double weigh(const struct pl_bundle *bundle, const double *weights, size_t a, size_t axis)
{
    double sum = 0;
    for (size_t i = 0; i < PL_NEIGHBOURS; i++) {
        sum += weights[i] * (bundle->x[a][1 + PL_NEIGHBOURS * axis + i] - bundle->x[a][0]);
    }
    return sum / bundle->gaps[axis];
}

static double norm(const struct pl_bundle *bundle, const double *weights, size_t axis)
{
    double sum = 0;
    for (size_t a = 0; a < bundle->dimensions; a++) {
        const double part = weigh(bundle, weights, a, axis);
        sum += part * part;
    }
    return sqrt(sum);
}

/* The determinant of the flow's Jacobian. */
double pl_bundle_volume(const struct pl_bundle *bundle)
{
    _Static_assert(PL_MAX_DIMENSIONS == 2, "the determinant is written out");
    if (bundle->placement == NULL) {
        return 1;
    }
    const double *first = bundle->placement->first;
    return bundle->dimensions == 1 ? weigh(bundle, first, 0, 0)
                                   : weigh(bundle, first, 0, 0) * weigh(bundle, first, 1, 1) -
                                         weigh(bundle, first, 0, 1) * weigh(bundle, first, 1, 0);
}

double pl_bundle_stretch(const struct pl_bundle *bundle, size_t axis)
{
    return norm(bundle, bundle->placement->first, axis);
}

double pl_bundle_roughness(const struct pl_bundle *bundle, size_t axis)
{
    return norm(bundle, bundle->placement->fourth, axis);
}

bool pl_bundle_is_reliable(const struct pl_bundle *bundle)
{
    bool is_reliable = pl_bundle_volume(bundle) > 0;
    for (size_t a = 0; bundle->placement != NULL && a < bundle->dimensions; a++) {
        is_reliable &= pl_bundle_roughness(bundle, a) < 1e-5 * pl_bundle_stretch(bundle, a);
    }
    return is_reliable;
}
