/* The memory that a run needs, known before it starts. */
#include "solver/object.h"

#include "base/memory.h"
#include "coarse/strategy.h"

#include <math.h>
#include <stdio.h>

/* Beside the solver's levels, in states: the initial, final, sequential and exact values, the
 * spectra and estimates of the modes, and the columns of a fit of usual width. */
enum { SIDE_STATES = 32 };

/* The program and its libraries. */
static const double program_bytes = 16 * 0x1p20;

double pl_solver_bytes(const struct pl_settings *settings, const struct pl_discretization *fine,
                       bool solve, size_t ranks)
{
    const size_t size = pl_discretization_space(fine)->size;
    const struct pl_coarse_request request = pl_settings_request(settings, fine);
    return program_bytes + SIDE_STATES * (double)size * sizeof(double) +
           pl_coarse_bytes(&request, ranks) +
           (solve ? pl_mgrit_bytes(&settings->timeline, &settings->method, size, ranks) : 0);
}

struct pl_number_text pl_bytes_text(double bytes)
{
    static const char *const units[] = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB", "ZiB"};
    size_t unit = 0;
    double amount = bytes / 1024;
    while (amount >= 1024 && unit + 1 < PL_COUNT(units)) {
        amount /= 1024;
        unit++;
    }
    struct pl_number_text result;
    snprintf(result.text, sizeof result.text, "%.1f %s", amount, units[unit]);
    return result;
}

bool pl_solver_fits(const struct pl_settings *settings, double bytes, double limit,
                    struct pl_error *error)
{
    const struct pl_grid *grid = &settings->problem.grid;
    if (grid->dimensions > 1 && limit > program_bytes) {
        /* All but the program grows like the grid's points. */
        const double scale = 0.98 * sqrt((limit - program_bytes) / (bytes - program_bytes));
        const double of_cycles =
            pl_mgrit_bytes(&settings->timeline, &settings->method, pl_grid_values(grid), 1);
        const bool is_psi =
            settings->timeline.levels > 1 && settings->coarse.strategy->bytes != NULL &&
            bytes > 4 * (of_cycles + SIDE_STATES * (double)pl_grid_values(grid) * sizeof(double));
        PL_REQUIRE_KEY(
            bytes <= limit, error, "nx",
            "a run with nx = %zu, ny = %zu and nt = %zu needs %s of memory, and there is %s; "
            "nx = %.0f and ny = %.0f would fit, or %s",
            grid->axes[0].size, grid->axes[1].size, settings->problem.nt, pl_bytes_text(bytes).text,
            pl_bytes_text(limit).text, floor(scale * (double)grid->axes[0].size),
            floor(scale * (double)grid->axes[1].size),
            is_psi ? "use coarse: rediscretize, since most of that is for learning and keeping Psi"
                   : "lower nt, raise m, or share it among more nodes with MPI");
    }
    PL_REQUIRE_KEY(bytes <= limit, error, "nx",
                   "a run with nx = %zu and nt = %zu needs %s of memory, and there is %s; lower nx "
                   "or nt, raise m, or share it among more nodes with MPI",
                   settings->problem.grid.axes[0].size, settings->problem.nt,
                   pl_bytes_text(bytes).text, pl_bytes_text(limit).text);
    return true;
}
