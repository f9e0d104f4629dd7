#include "stepper/stepper.h"

#include <stdlib.h>

bool pl_stepper_open(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    *work = NULL;
    return stepper->methods->open == NULL || stepper->methods->open(stepper, work, error);
}

void pl_stepper_close(const struct pl_stepper *stepper, void *work)
{
    if (stepper->methods->close != NULL) {
        stepper->methods->close(stepper, work);
    }
}

void pl_stepper_free_work(const struct pl_stepper *stepper, void *work)
{
    (void)stepper;
    free(work);
}

void pl_stepper_destroy(struct pl_stepper *stepper)
{
    if (stepper != NULL) {
        const struct pl_traits traits = stepper->traits;
        if (stepper->methods->destroy != NULL) {
            stepper->methods->destroy(stepper);
        } else {
            free(stepper);
        }
        pl_stepper_destroy(traits.linear_part);
        free(traits.circulant);
    }
}

bool pl_stepper_run(const struct pl_stepper *stepper, size_t count, double *values,
                    struct pl_error *error)
{
    if (count == 0) {
        return true;
    }
    const struct pl_space *space = &stepper->space;
    double *from = pl_states_create(space, 2, error);
    void *work = NULL;
    bool ok = from != NULL && pl_stepper_open(stepper, &work, error);
    if (ok) {
        double *to = from + space->length;
        pl_state_pack(space, values, from);
        ok = stepper->methods->advance(stepper, work, 0, count, from, to, error);
        pl_state_unpack(space, to, values);
        pl_stepper_close(stepper, work);
    }
    free(from);
    return ok;
}
