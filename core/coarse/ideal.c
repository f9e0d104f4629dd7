/* Psi = Phi^m: one cycle is exact, and the coarse level is as dear as the fine one. */
#include "coarse/strategy.h"

#include "base/memory.h"

#include <stdlib.h>

enum { MAX_PRODUCT_WIDTH = 4096 }; /* multiplying out costs its square */

/* Unlike a transform, this leaves no rounding outside the product's offsets. */
static bool multiply_out(const struct pl_stencil *factor, size_t m, struct pl_stencil *result,
                         struct pl_error *error)
{
    bool ok = pl_stencil_copy(factor, result, error);
    for (size_t i = 1; ok && i < m; i++) {
        struct pl_stencil power = *result;
        ok = pl_stencil_multiply(&power, factor, result, error);
        pl_stencil_free(&power);
    }
    return ok;
}

static bool build(const struct pl_target *target, struct pl_operator *psi, struct pl_error *error)
{
    const struct pl_stencil *factor = &target->above->explicit_part;
    const size_t m = target->cycle.m;
    const bool sparse = pl_operator_is_explicit(target->above) &&
                        m <= MAX_PRODUCT_WIDTH / factor->count &&
                        (factor->count - 1) * m < target->nx;
    struct pl_stencil power = {0};
    const bool ok = (sparse ? multiply_out(factor, m, &power, error)
                            : pl_target_entries(target, &power, error)) &&
                    pl_operator_make(&power, NULL, psi, error);
    pl_stencil_free(&power);
    return ok;
}

/* One step is `stride` steps of the fine stepper. */
struct repeater {
    struct pl_stepper base;
    struct pl_stepper *fine;
    size_t stride;
};

static const struct repeater *repeater_of(const struct pl_stepper *stepper)
{
    return (const struct repeater *)stepper;
}

static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    return pl_stepper_open(repeater_of(stepper)->fine, work, error);
}

static void close_work(const struct pl_stepper *stepper, void *work)
{
    pl_stepper_close(repeater_of(stepper)->fine, work);
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct repeater *self = repeater_of(stepper);
    return self->fine->methods->advance(self->fine, work, first * self->stride,
                                        count * self->stride, from, to, error);
}

static void destroy(struct pl_stepper *stepper)
{
    pl_stepper_destroy(repeater_of(stepper)->fine);
    free(stepper);
}

static struct pl_stepper *stepper(const struct pl_stepper_request *request, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct pl_stepper *fine = pl_discretization_stepper(request->discretization, request->space, 0,
                                                        1, request->role, error);
    struct repeater *self = fine ? pl_allocate(1, sizeof *self, error) : NULL;
    if (self == NULL) {
        pl_stepper_destroy(fine);
        return NULL;
    }
    *self =
        (struct repeater){{.methods = &methods, .space = *request->space}, fine, request->stride};
    return &self->base;
}

const struct pl_strategy pl_ideal = {
    .name = "ideal",
    .cure = "coarse: auto",
    .source = PL_FROM_SPECTRUM,
    .build = build,
    .stepper = stepper,
};
