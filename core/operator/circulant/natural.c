/* A stepper in the lane layout, made to serve levels whose states are in the natural layout. */
#include "operator/circulant/methods.h"

#include "base/memory.h"

#include <stdlib.h>

struct natural_stepper {
    struct pl_stepper base;
    struct pl_stepper *inner;
};

struct natural_work {
    void *inner;
    _Alignas(PL_ALIGNMENT) double states[]; /* two, in the inner stepper's space */
};

static const struct pl_stepper *inner_of(const struct pl_stepper *stepper)
{
    return ((const struct natural_stepper *)stepper)->inner;
}

static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    const struct pl_stepper *inner = inner_of(stepper);
    struct natural_work *own =
        pl_allocate(1, sizeof *own + 2 * inner->space.length * sizeof(double), error);
    if (own == NULL || !pl_stepper_open(inner, &own->inner, error)) {
        free(own);
        return false;
    }
    *work = own;
    return true;
}

static void close_work(const struct pl_stepper *stepper, void *work)
{
    pl_stepper_close(inner_of(stepper), ((struct natural_work *)work)->inner);
    free(work);
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    const struct pl_stepper *inner = inner_of(stepper);
    struct natural_work *own = work;
    double *result = own->states + inner->space.length;
    pl_state_pack(&inner->space, from, own->states);
    const bool ok =
        inner->methods->advance(inner, own->inner, first, count, own->states, result, error);
    pl_state_unpack(&inner->space, result, to);
    return ok;
}

static void destroy(struct pl_stepper *stepper)
{
    pl_stepper_destroy(((struct natural_stepper *)stepper)->inner);
    free(stepper);
}

struct pl_stepper *pl_natural_stepper(struct pl_stepper *inner, const struct pl_space *space,
                                      struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = close_work, .advance = advance, .destroy = destroy};
    struct natural_stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        pl_stepper_destroy(inner);
        return NULL;
    }
    *self = (struct natural_stepper){pl_linear_stepper(&methods, space), inner};
    return &self->base;
}
