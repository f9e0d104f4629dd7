/* The stepper that transforms, multiplies each mode, and transforms back. */
#include "operator/circulant/circulant.h"

#include "base/memory.h"
#include "operator/circulant/fft.h"
#include "operator/circulant/methods.h"
#include "operator/circulant/spectrum.h"

#include <stdlib.h>

struct spectral_stepper {
    struct pl_stepper base;
    struct pl_fft_pair *ffts;
    double complex factors[]; /* the spectrum over the number of points */
};

/* The values in the natural layout, then their modes. */
static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    const struct pl_space *space = &stepper->space;
    *work = pl_allocate(space->length + 2 * pl_mode_count(&space->grid), sizeof(double), error);
    return *work != NULL;
}

static double complex *modes_in(const struct pl_stepper *stepper, void *work)
{
    return (double complex *)((double *)work + stepper->space.length);
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)first, (void)error;
    const struct spectral_stepper *self = (const struct spectral_stepper *)stepper;
    const size_t mode_count = pl_mode_count(&stepper->space.grid);
    double complex *modes = modes_in(stepper, work);
    double *parts = (double *)modes; /* C's complex product checks for infinities, slowly */
    const double *factors = (const double *)self->factors;
    pl_state_unpack(&stepper->space, from, work);
    for (size_t step = 0; step < count; step++) {
        pl_fft_pair_run(self->ffts, PL_FFT_FORWARD, work, modes);
        for (size_t k = 0; k < 2 * mode_count; k += 2) {
            const double real = parts[k] * factors[k] - parts[k + 1] * factors[k + 1];
            parts[k + 1] = parts[k] * factors[k + 1] + parts[k + 1] * factors[k];
            parts[k] = real;
        }
        pl_fft_pair_run(self->ffts, PL_FFT_BACKWARD, work, modes);
    }
    pl_state_pack(&stepper->space, work, to);
    return true;
}

static void destroy(struct pl_stepper *stepper)
{
    struct spectral_stepper *self = (struct spectral_stepper *)stepper;
    pl_fft_pair_destroy(self->ffts);
    free(self);
}

struct pl_stepper *pl_spectral_stepper(const double complex *spectrum, const struct pl_space *space,
                                       struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {
        .open = open_work, .close = pl_stepper_free_work, .advance = advance, .destroy = destroy};
    const struct pl_grid *grid = &space->grid;
    struct spectral_stepper *self =
        pl_allocate(1, sizeof *self + pl_mode_count(grid) * sizeof *self->factors, error);
    if (self == NULL) {
        return NULL;
    }
    self->base = pl_linear_stepper(&methods, space);
    for (size_t k = 0; k < pl_mode_count(grid); k++) {
        self->factors[k] = spectrum[k] / (double)pl_grid_points(grid);
    }
    self->ffts = pl_fft_pair_create(grid, error);
    if (self->ffts == NULL) {
        destroy(&self->base);
        return NULL;
    }
    return &self->base;
}
