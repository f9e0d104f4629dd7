#include "analysis/diagonal.h"

#include "base/memory.h"
#include "base/random.h"
#include "operator/kernels/spaces.h"

#include <math.h>
#include <stdlib.h>

struct diagonal {
    struct pl_stepper base;
    size_t count;
    uint32_t stream; /* sets its random numbers apart from those of other samples */
    double mean;     /* of the first coefficient of a random state */
    double values[]; /* `count` real parts, imaginary parts and random amplitudes */
};

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)work, (void)first, (void)error;
    const struct diagonal *self = (const struct diagonal *)stepper;
    const size_t modes = self->count;
    const double *real = self->values;
    const double *imaginary = real + modes;
    for (size_t n = 0; n < count; n++, from = to) {
#pragma omp simd
        for (size_t i = 0; i < modes; i++) {
            const double x = from[i];
            const double y = from[modes + i];
            to[i] = real[i] * x - imaginary[i] * y;
            to[modes + i] = real[i] * y + imaginary[i] * x;
        }
    }
    return true;
}

/* Uniform numbers in [0, 1) are white noise of variance 1/12 plus a mean of 1/2, which lies in mode
 * 0. The stepper is found from `space`, as the solver passes the stepper's own space and no copy.
 */
static void draw(const struct pl_space *space, uint64_t seed, size_t n, double *x)
{
    const struct diagonal *self =
        (const struct diagonal *)((const char *)space - offsetof(struct pl_stepper, space));
    const double *amplitudes = self->values + 2 * self->count;
    const uint64_t key = pl_random_key(seed, n);
    for (size_t i = 0; i < self->count; i++) {
        const uint32_t j = self->stream + 2 * (uint32_t)i;
        x[i] = amplitudes[i] * (pl_random_uniform(key, j) - 0.5);
        x[self->count + i] = amplitudes[i] * (pl_random_uniform(key, j + 1) - 0.5);
    }
    x[0] += self->mean;
    pl_state_clear_padding(space, x);
}

struct pl_stepper *pl_diagonal_stepper(const double complex *spectrum, const struct pl_grid *grid,
                                       const struct pl_sample *sample, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {.advance = advance};
    const size_t count = sample->count;
    struct diagonal *self = pl_allocate(1, sizeof *self + 3 * count * sizeof(double), error);
    if (self == NULL) {
        return NULL;
    }
    self->base = (struct pl_stepper){&methods,
                                     pl_space_natural(pl_grid_none(2 * count)),
                                     {.linearity = PL_LINEAR, .autonomous = true}};
    self->base.space.random = draw;
    self->count = count;
    self->stream = 2 * (uint32_t)sample->bins[0].first;
    self->mean = sample->bins[0].first == 0 ? sqrt((double)pl_grid_points(grid)) / 2 : 0;
    for (size_t i = 0; i < count; i++) {
        self->values[i] = creal(spectrum[sample->bins[i].mode]);
        self->values[count + i] = cimag(spectrum[sample->bins[i].mode]);
        self->values[2 * count + i] = sqrt(sample->bins[i].multiplicity / 2);
    }
    return &self->base;
}
