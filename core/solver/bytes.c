/* The memory that a run needs, known before it starts. */
#include "solver/object.h"

#include "base/memory.h"

/* Beside the solver's levels, in states: the initial, final, sequential and exact values, the
 * spectra and estimates of the modes, and the columns of a fit of usual width. */
enum { SIDE_STATES = 32 };

/* The program and its libraries. */
static const double program_bytes = 16 * 0x1p20;

static double needed_bytes(const struct pl_settings *settings, size_t points, bool solve,
                           size_t ranks)
{
    return program_bytes + SIDE_STATES * (double)points * sizeof(double) +
           (solve ? pl_mgrit_bytes(&settings->grid, &settings->method, points, ranks) : 0);
}

bool pl_solver_bytes(const struct pl_settings *settings, bool solve, size_t ranks, double *bytes,
                     struct pl_error *error)
{
    struct pl_discretization *fine =
        pl_discretization_create(settings->scheme, &settings->problem, error);
    if (fine == NULL) {
        return false;
    }
    *bytes = needed_bytes(settings, pl_discretization_space(fine)->points, solve, ranks);
    pl_discretization_destroy(fine);
    return true;
}

bool pl_memory_suffices(const struct pl_settings *settings, size_t points, bool solve, size_t ranks,
                        struct pl_error *error)
{
    const double needed = needed_bytes(settings, points, solve, ranks);
    if (needed < 2 * program_bytes) {
        return true; /* finding the limit would take longer than many such runs do */
    }
    const double limit = pl_memory_limit();
    PL_REQUIRE(needed <= limit, error,
               "this run needs %.0f MiB of memory%s, and %.0f MiB is all there is; %s",
               needed / 0x1p20, ranks > 1 ? " on each rank" : "", limit / 0x1p20,
               solve ? "lower nx or nt, raise m, or spread it over more nodes with MPI"
                     : "lower nx");
    return true;
}
