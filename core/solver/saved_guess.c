/* guess: file, as a stepper whose step onto a time point gives the file's state there. */
#include "solver/object.h"

#include "base/memory.h"

struct saved_guess {
    struct pl_stepper base;
    const double *values;
};

static bool advance(const struct pl_stepper *base, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)work, (void)from, (void)error;
    const double *values = ((const struct saved_guess *)base)->values;
    pl_state_pack(&base->space, values + (first + count) * base->space.size, to);
    return true;
}

struct pl_stepper *pl_saved_guess(const struct pl_saved_states *states,
                                  const struct pl_space *space, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {.advance = advance};
    struct saved_guess *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    *self = (struct saved_guess){{.methods = &methods, .space = *space}, states->values};
    return &self->base;
}
