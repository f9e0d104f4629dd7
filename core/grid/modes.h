/* The Fourier modes e^{i theta . j} of a periodic grid, numbered as FFTW's real-to-complex
 * transform stores them. The wave number along x varies fastest and runs over 0 ... nx/2; the modes
 * that this leaves out are conjugates of listed ones. Mode 0 is the constant. */
#ifndef PINTLAB_GRID_MODES_H
#define PINTLAB_GRID_MODES_H

#include "grid/shape.h"

#include <complex.h>

/* How many consecutive modes differ only in their wave number along x. */
static inline size_t pl_modes_along_x(const struct pl_grid *grid)
{
    return grid->axes[0].size / 2 + 1;
}

static inline size_t pl_mode_count(const struct pl_grid *grid)
{
    size_t count = pl_modes_along_x(grid);
    for (size_t a = 1; a < grid->dimensions; a++) {
        count *= grid->axes[a].size;
    }
    return count;
}

/* Mode k's periods along an axis of n points: above -n/2, and at most n/2. */
ptrdiff_t pl_mode_wave_number(const struct pl_grid *grid, size_t k, size_t axis);

/* 2 pi / n times the wave number. */
double pl_mode_theta(const struct pl_grid *grid, size_t k, size_t axis);

/* The distance between the crests of mode k > 0, in cells. */
double pl_mode_wavelength(const struct pl_grid *grid, size_t k);

/* 2 if the list leaves out mode k's conjugate, else 1. The sum over the list is the grid's points.
 */
double pl_mode_multiplicity(const struct pl_grid *grid, size_t k);

/* e^{i theta . offset}, as accurate for a far offset as for a near one. */
double complex pl_mode_wave(const struct pl_grid *grid, size_t k, struct pl_offset offset);

/* Mode k's theta for a message: "1.571", or "(1.571, -0.7854)" in two dimensions. */
struct pl_theta_text {
    char text[32 * PL_MAX_DIMENSIONS];
};
struct pl_theta_text pl_theta_text(const struct pl_grid *grid, size_t k, int digits);

#endif
