/* A system's parts are its components. The state of any other plugin's step may be an ODE's values
 * or a function on a grid, and only the sizes of its values can tell which. */
#include "solver/parts.h"

#include "base/memory.h"
#include "base/random.h"

#include <math.h>
#include <pintlab/plugin.h>
#include <stdlib.h>

enum {
    FEW_VALUES = 16, /* a state of at most so many values is taken for an ODE's */
    DECADES = 16,    /* a larger state's values are grouped over so many powers of 10 */
    GAP_DECADES = 3  /* so many empty powers of 10 separate two groups */
};

static size_t decade_of(double size, double largest)
{
    return size > 0 ? (size_t)fmin(log10(largest / size), DECADES) : DECADES;
}

/* The values of a function on a grid fill the range from its peak down to its tails. So values are
 * grouped by size, a group ends only at a gap, and each value's scale is the largest size in its
 * group. */
static void scale_by_groups(const struct pl_deviation *deviation, double largest, double *scales)
{
    double group_size[DECADES + 1] = {0};
    for (size_t j = 0; j < deviation->count; j++) {
        double *size = &group_size[decade_of(deviation->sizes[j], largest)];
        *size = fmax(*size, deviation->sizes[j]);
    }
    for (size_t d = 1, occupied = 0; d < DECADES; d++) {
        if (group_size[d] > 0) {
            group_size[d] = d - occupied > GAP_DECADES ? group_size[d] : group_size[occupied];
            occupied = d;
        }
    }
    group_size[DECADES] = largest;
    for (size_t j = 0; j < deviation->count; j++) {
        scales[j] = group_size[decade_of(deviation->sizes[j], largest)];
    }
}

static void scale_by_components(const struct pl_deviation *deviation, size_t components,
                                double *scales)
{
    for (size_t j = 0; j < deviation->count; j++) {
        scales[j % components] = fmax(scales[j % components], deviation->sizes[j]);
    }
    for (size_t j = components; j < deviation->count; j++) {
        scales[j] = scales[j % components];
    }
}

/* A part that is only the rounding of larger ones, such as the momentum of a lake at rest, has no
 * size of its own. It shows in that a step changes it by more than its size, once every value is
 * perturbed in its eighth digit. `changes` gets those changes. */
static bool perturb_step(const struct pl_stepper *phi, const struct pl_deviation *deviation,
                         size_t n, double *changes, struct pl_error *error)
{
    const struct pl_space *space = &phi->space;
    double *states = pl_states_create(space, 3, error);
    void *work = NULL;
    bool ok = states != NULL && pl_stepper_open(phi, &work, error);
    if (ok) {
        double *plain = states + space->length;
        double *perturbed = plain + space->length;
        pl_state_pack(space, deviation->peak, states);
        ok = phi->methods->advance(phi, work, n, 1, states, plain, error);
        for (size_t i = 0; i < space->length; i++) {
            states[i] *= 1 - 1e-8 * pl_random_uniform(pl_random_key(0, 0), (uint32_t)i);
        }
        struct pl_error refusal; /* a step that refuses such a state leaves no part its own size */
        if (ok && phi->methods->advance(phi, work, n, 1, states, perturbed, &refusal)) {
            space->add(space, -1, plain, perturbed);
            pl_state_unpack(space, perturbed, changes);
        } else {
            for (size_t j = 0; j < space->size; j++) {
                changes[j] = INFINITY;
            }
        }
        pl_stepper_close(phi, work);
    }
    free(states);
    return ok;
}

/* A part is the values j with the same j % parts. */
static void find_worst(const struct pl_deviation *deviation, size_t parts, const double *scales,
                       const double *changes, struct pl_part_error *worst)
{
    for (size_t part = 0; part < parts; part++) {
        double error = 0;
        bool has_own_size = scales[part] < worst->whole_size && scales[part] > 0;
        for (size_t j = part; j < deviation->count; j += parts) {
            error = fmax(error, deviation->errors[j]);
            has_own_size = has_own_size && fabs(changes[j]) < scales[part];
        }
        if (has_own_size && error / scales[part] > worst->error / worst->size) {
            worst->part = parts < deviation->count ? PL_PART_COMPONENT : PL_PART_VALUE;
            worst->index = part;
            worst->error = error;
            worst->size = scales[part];
        }
    }
}

bool pl_worst_part(const struct pintlab_solver *solver, const struct pl_deviation *deviation,
                   struct pl_part_error *result, struct pl_error *error)
{
    const struct pl_stepper *phi = solver->run.system.steppers[0];
    const size_t count = deviation->count;
    const double largest = result->whole_size;
    if (pl_scheme_descriptor(solver->settings->scheme)->step == NULL || result->error == 0 ||
        largest == 0 || !isfinite(largest)) {
        return true;
    }
    double *scales = pl_allocate(2 * count, sizeof *scales, error);
    if (scales == NULL) {
        return false;
    }
    const size_t parts = phi->space.grid.components > 1 ? phi->space.grid.components : count;
    if (parts < count || count <= FEW_VALUES) {
        scale_by_components(deviation, parts, scales);
    } else {
        scale_by_groups(deviation, largest, scales);
    }
    double *changes = scales + count;
    struct pl_part_error unperturbed = *result;
    find_worst(deviation, parts, scales, changes, &unperturbed);
    const size_t n = pl_least(deviation->peak_point, pintlab_steps(solver) - 1);
    const bool ok =
        unperturbed.part == PL_PART_WHOLE || perturb_step(phi, deviation, n, changes, error);
    find_worst(deviation, parts, scales, changes, result);
    free(scales);
    return ok;
}
