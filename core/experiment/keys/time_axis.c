/* The keys that place the time points: cfl, final_time, start_time and time_map. */
#include "experiment/keys/resolver.h"

#include "base/number.h"
#include "formula/expression.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_UNEVEN_STEPS = 1 << 26 }; /* whose times are kept */

/* Fills in the nt + 1 fractions map(n / nt), and tells whether they are those of even steps. */
static bool sample_map(const char *formula, size_t nt, double *fractions, bool *is_even,
                       struct pl_error *error)
{
    struct pl_expression *map =
        pl_expression_create(formula, pl_key_at(PL_KEY_TIME_MAP)->words, 1, error);
    if (map == NULL) {
        return false;
    }
    *is_even = true;
    for (size_t n = 0; n <= nt; n++) {
        const double s = (double)n / (double)nt;
        fractions[n] = pl_expression_evaluate(map, &s);
        *is_even = *is_even && fabs(fractions[n] - s) <= 4 * DBL_EPSILON * s;
    }
    pl_expression_destroy(map);
    PL_REQUIRE_KEY(
        fabs(fractions[0]) <= 1e-12 && fabs(fractions[nt] - 1) <= 1e-12, error, "time_map",
        "time_map goes from %.15g at s = 0 to %.15g at s = 1; it must rise from 0 to 1, as s^2 "
        "does",
        fractions[0], fractions[nt]);
    return true;
}

static bool map_times(struct pl_resolver *resolver, const char *formula, double final_time)
{
    struct pl_problem *problem = &resolver->settings->problem;
    struct pl_error *error = resolver->error;
    const size_t nt = problem->nt;
    PL_REQUIRE_KEY(nt <= MOST_UNEVEN_STEPS, error, "time_map",
                   "time_map serves at most 2^26 steps; cut the run in parts, with start_time and "
                   "initial_file");
    double *times = pl_arena_allocate(&resolver->settings->arena, nt + 1, sizeof *times, error);
    bool is_even = false;
    if (times == NULL || !sample_map(formula, nt, times, &is_even, error)) {
        return false;
    }
    const double start = problem->start_time;
    times[0] = start;
    for (size_t n = 1; n <= nt; n++) {
        times[n] = n < nt ? start + (final_time - start) * times[n] : final_time;
        PL_REQUIRE_KEY(times[n] > times[n - 1], error, "time_map",
                       "time_map gives t = %.9g at s = %g, after t = %.9g; it must rise at every "
                       "step",
                       times[n], (double)n / (double)nt, times[n - 1]);
    }
    problem->times = is_even ? NULL : times;
    return true;
}

bool pl_resolve_time_axis(struct pl_resolver *resolver)
{
    struct pl_problem *problem = &resolver->settings->problem;
    double final_time;
    const char *map;
    if (!pl_resolve_real(resolver, PL_KEY_START_TIME, &problem->start_time) ||
        !pl_resolve_quantity(resolver, PL_DT, &problem->dt) ||
        !pl_resolve_real(resolver, PL_KEY_FINAL_TIME, &final_time) ||
        ((problem->speed != 0 || problem->speed_y != 0) &&
         !pl_resolve_real(resolver, PL_KEY_CFL, &problem->cfl)) ||
        !pl_resolve_formula(resolver, PL_KEY_TIME_MAP, &map)) {
        return false;
    }
    if (!isnormal(problem->dt) || !isfinite(final_time) || !isfinite(problem->cfl)) {
        pl_error_set(resolver->error, "cfl",
                     "cfl, final_time and speed give dt = %s, which is too extreme; rescale them",
                     pl_number_format(problem->dt).text);
        return pl_resolver_blame(resolver, PL_KEY_SPEED);
    }
    PL_REQUIRE_AT(problem->dt > 4 * DBL_EPSILON * fabs(problem->start_time),
                  resolver->given[PL_KEY_START_TIME], resolver->error,
                  "steps of dt = %g are lost in the rounding of start_time; count time from a "
                  "nearer origin",
                  problem->dt);
    return strcmp(map, pl_key_at(PL_KEY_TIME_MAP)->default_value) == 0 ||
           map_times(resolver, map, final_time) || pl_resolver_blame(resolver, PL_KEY_TIME_MAP);
}
