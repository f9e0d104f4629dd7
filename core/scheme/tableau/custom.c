/* `scheme: custom`: a descriptor made from a tableau and a stencil that were typed in. */
#include "scheme/scheme.h"

#include "base/minmax.h"
#include "scheme/differences.h"
#include "scheme/tableau/runge_kutta.h"

#include <math.h>
#include <string.h>

/* Loose enough for coefficients that are published with few digits. */
static const double typing_tolerance = 1e-4;

static bool copy_tableau(const struct pl_tableau *typed, struct pintlab_tableau *tableau,
                         struct pl_error *error)
{
    const size_t stages = typed->stages;
    tableau->stages = stages;
    double sum = 0;
    for (size_t i = 0; i < stages && stages <= PINTLAB_MAX_STAGES; i++) {
        memcpy(tableau->a[i], typed->a + i * stages, stages * sizeof(double));
        tableau->b[i] = typed->b[i];
        sum += typed->b[i];
    }
    if (!pl_tableau_validate(tableau, error)) {
        return false;
    }
    PL_REQUIRE_KEY(fabs(sum - 1) <= typing_tolerance, error, "tableau",
                   "the tableau's b sums to %.9g; it must sum to 1 for the method to converge",
                   sum);
    return true;
}

static bool copy_stencil(const struct pl_stencil *typed, struct pintlab_stencil *stencil,
                         struct pl_error *error)
{
    stencil->first_offset = typed->shape.first[0];
    stencil->count = typed->shape.count[0];
    for (size_t k = 0; k < typed->shape.count[0] && k < PINTLAB_MAX_WEIGHTS; k++) {
        stencil->weights[k] = typed->weights[k];
    }
    return pl_weights_validate(stencil, "the stencil", error) &&
           pl_derivative_is_consistent(stencil, typing_tolerance, error);
}

struct pl_scheme *pl_scheme_custom(const struct pl_tableau *tableau,
                                   const struct pl_stencil *derivative, struct pl_error *error)
{
    struct pintlab_plugin plugin = {.abi = PINTLAB_ABI, .name = "custom"};
    struct pl_tableau_order exact;
    struct pl_tableau_order intended;
    if (!copy_tableau(tableau, &plugin.tableau, error) ||
        !copy_stencil(derivative, &plugin.derivative, error) ||
        !pl_tableau_order(&plugin.tableau, PL_ORDER_TOLERANCE, &exact, error) ||
        !pl_tableau_order(&plugin.tableau, typing_tolerance, &intended, error)) {
        return NULL;
    }
    const size_t stencil_order = pl_derivative_order(&plugin.derivative);
    plugin.order = pl_least(exact.order, stencil_order);
    char note[PL_NOTE_SIZE];
    const bool is_rounded = intended.order > exact.order || stencil_order == 0;
    snprintf(note, sizeof note, "The tableau has order %zu%s, and the stencil order %zu.%s",
             exact.order, exact.order == PL_HIGHEST_ORDER ? " or more" : "", stencil_order,
             is_rounded
                 ? " Rounded entries lower an order: write them as fractions, or with 16 digits."
                 : "");
    return pl_scheme_adopt_with_note(&plugin, note, error);
}
