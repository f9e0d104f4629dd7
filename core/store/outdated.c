/* The results of the first release that a fix may have changed. Its records have no line `id`. A
 * rule holds wherever the record cannot show that the fix leaves the run as it is. */
#include "store/record.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* The tolerance was relative to the guess, even to one that is worse than zero. */
static bool loosened_tolerance(const struct pl_lines *record)
{
    return strcmp(pl_record_key_text(record, "guess"), "nested") == 0;
}

/* Cycles went on at the rounding floor: the answer was there, or they had passed all of time. */
static bool stalled_at_rounding(const struct pl_lines *record)
{
    return pl_record_has_status(record, PL_STATUS_MAX_ITERATIONS) &&
           pl_record_key(record, "tolerance") > 0 &&
           (pl_record_result(record, PL_COLUMN_ERROR_VS_SEQUENTIAL) < 1e-8 ||
            pl_record_result(record, PL_COLUMN_RESIDUAL_RATIO) < 1e-10 ||
            2 * pl_record_result(record, PL_COLUMN_ITERATIONS) * pl_record_key(record, "m") >=
                pl_record_key(record, "nt"));
}

/* The squares in the residual's norm underflowed or overflowed. */
static bool lost_residual(const struct pl_lines *record)
{
    const double error = pl_record_result(record, PL_COLUMN_ERROR_VS_SEQUENTIAL);
    return pl_record_result(record, PL_COLUMN_ITERATIONS) == 0 ||
           isinf(pl_record_result(record, PL_COLUMN_RESIDUAL_RATIO)) ||
           (error > 0 && error < 1e-140);
}

/* Rounding put a grid point of the exact solution on the wrong side of a jump, which the default
 * initial value does not have. */
static bool missed_jump(const struct pl_lines *record)
{
    const char *initial = pl_record_key_text(record, "initial");
    const double cells = pl_record_key(record, "cfl") * pl_record_key(record, "nt");
    return pl_record_result(record, PL_COLUMN_ERROR_VS_EXACT) > 0 &&
           (strpbrk(initial, "<>") != NULL ||
            (*initial != '\0' && strcmp(initial, "sin(pi*x)^4") != 0 &&
             fabs(cells - round(cells)) < 1e-6));
}

static bool overcounted_nonzeros(const struct pl_lines *record)
{
    return pl_record_result(record, PL_COLUMN_COARSE_NONZEROS) > pl_record_key(record, "nx");
}

/* The prediction left out the inflow, and a fitted Psi was merely cut off at the ends. */
static bool neglected_inflow(const struct pl_lines *record)
{
    static const char *const not_fitted[] = {"", "rediscretize", "ideal", "file"};
    return strcmp(pl_record_key_text(record, "boundary"), "inflow") == 0 &&
           (pl_record_has_status(record, PL_STATUS_ANALYZED) ||
            !pl_names_have((struct pl_names){PL_COUNT(not_fitted), not_fitted},
                           pl_record_key_text(record, "coarse")));
}

bool pl_record_is_outdated(const struct pl_lines *record)
{
    return *pl_lines_text(record, PL_ID_LINE) == '\0' &&
           (loosened_tolerance(record) || stalled_at_rounding(record) || lost_residual(record) ||
            missed_jump(record) || overcounted_nonzeros(record) || neglected_inflow(record));
}
