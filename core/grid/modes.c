#include "grid/modes.h"

#include <math.h>
#include <stdio.h>

static double angle_of(ptrdiff_t wave_number, size_t size)
{
    return 2 * M_PI * (double)wave_number / (double)size;
}

ptrdiff_t pl_mode_wave_number(const struct pl_grid *grid, size_t k, size_t axis)
{
    size_t listed = pl_modes_along_x(grid);
    for (size_t a = 1; a <= axis; a++) {
        k /= listed;
        listed = grid->axes[a].size;
    }
    const ptrdiff_t number = (ptrdiff_t)(k < listed ? k : k % listed);
    const ptrdiff_t size = (ptrdiff_t)grid->axes[axis].size;
    return 2 * number <= size ? number : number - size;
}

double pl_mode_theta(const struct pl_grid *grid, size_t k, size_t axis)
{
    return angle_of(pl_mode_wave_number(grid, k, axis), grid->axes[axis].size);
}

double pl_mode_wavelength(const struct pl_grid *grid, size_t k)
{
    const double length = (double)grid->axes[0].size;
    double periods = 0; /* in that length */
    for (size_t a = 0; a < grid->dimensions; a++) {
        periods = hypot(periods, (double)pl_mode_wave_number(grid, k, a) *
                                     (length / (double)grid->axes[a].size));
    }
    return length / periods;
}

double pl_mode_multiplicity(const struct pl_grid *grid, size_t k)
{
    const size_t number = (size_t)pl_mode_wave_number(grid, k, 0);
    return number == 0 || 2 * number == grid->axes[0].size ? 1 : 2;
}

double complex pl_mode_wave(const struct pl_grid *grid, size_t k, struct pl_offset offset)
{
    double angle = 0;
    for (size_t a = 0; a < grid->dimensions; a++) {
        const size_t size = grid->axes[a].size;
        const ptrdiff_t product =
            (ptrdiff_t)pl_wrap(offset.along[a], size) * pl_mode_wave_number(grid, k, a);
        angle += angle_of((ptrdiff_t)pl_wrap(product, size), size); /* whole turns drop exactly */
    }
    return cos(angle) + I * sin(angle);
}

struct pl_theta_text pl_theta_text(const struct pl_grid *grid, size_t k, int digits)
{
    struct pl_theta_text result;
    const double x = pl_mode_theta(grid, k, 0);
    if (grid->dimensions > 1) {
        snprintf(result.text, sizeof result.text, "(%.*g, %.*g)", digits, x, digits,
                 pl_mode_theta(grid, k, 1));
    } else {
        snprintf(result.text, sizeof result.text, "%.*g", digits, x);
    }
    return result;
}
