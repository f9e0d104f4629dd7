#include "operator/kernels/passes.h"

#include "base/memory.h"

/* The passes take turns in the spare state and in `last.rows`, and the last one has `last`.
 * Its addend may be far from the cache, so the pass before fetches that. */
static void take_passes(const struct pl_passes *self, double *work, size_t count,
                        const double *from, struct pl_output last)
{
    const struct pl_space *space = &self->base.space;
    for (size_t passes = (count + self->depth - 1) / self->depth; passes > 0; passes--) {
        const struct pl_output out = {.rows = passes % 2 == 1 ? last.rows : work,
                                      .fused.upcoming = passes == 2 ? last.fused.addend : NULL};
        const size_t steps = self->depth == 1 ? 1 : count / passes;
        self->pass(self, steps, from, passes == 1 ? last : out, work + space->length);
        count -= steps;
        from = out.rows;
    }
    pl_state_clear_padding(space, last.rows);
}

bool pl_passes_advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                       const double *from, double *to, struct pl_error *error)
{
    (void)first, (void)error;
    take_passes((const struct pl_passes *)stepper, work, count, from,
                (struct pl_output){.rows = to});
    return true;
}

double pl_passes_advance_fused(const struct pl_stepper *stepper, void *work, size_t count,
                               const double *from, struct pl_fused fused, double *to)
{
    const struct pl_space *space = &stepper->space;
    _Alignas(PL_ALIGNMENT) double squares[PL_CHAINS * (PL_ALIGNMENT / sizeof(double))] = {0};
    struct pl_output last = {to, .fused = fused, .squares = squares};
    /* The kernels fill the last lane's padding too, which must not count in a distance. */
    const bool is_padded = space->rows * space->lanes > space->size;
    last.fused.other = is_padded ? NULL : fused.other;
    take_passes((const struct pl_passes *)stepper, work, count, from, last);
    if (fused.total != NULL) {
        pl_state_clear_padding(space, fused.total);
    }
    return fused.other == NULL ? 0
           : is_padded         ? space->distance_squared(space, to, fused.other)
                               : space->kernels->sum_squares(squares);
}
