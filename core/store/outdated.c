/* The results of the first release that a fix may have changed. Its records have no line `id`. A
 * rule holds wherever the record cannot show that the fix leaves the run as it is. */
#include "store/record.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* NaN for an empty one, so that no comparison holds. Of a list such as m's, the first entry. */
static double number(const char *text)
{
    return *text != '\0' ? strtod(text + (*text == '['), NULL) : NAN;
}

static double result(const struct pl_lines *record, enum pl_column column)
{
    return number(pl_lines_text(record, pl_columns[column].name));
}

static bool has_status(const struct pl_lines *record, enum pl_status status)
{
    return strcmp(pl_lines_text(record, pl_columns[PL_COLUMN_STATUS].name),
                  pl_status_names[status]) == 0;
}

static const char *key_text(const struct pl_lines *record, const char *name)
{
    for (const struct pl_line *line = record->lines; line < record->lines + record->count; line++) {
        if (strcmp(line->tag, "key") == 0 && strcmp(pl_names_at(line->fields, 0), name) == 0) {
            return pl_names_at(line->fields, 1);
        }
    }
    return "";
}

static double key(const struct pl_lines *record, const char *name)
{
    return number(key_text(record, name));
}

/* The tolerance was relative to the guess, even to one that is worse than zero. */
static bool loosened_tolerance(const struct pl_lines *record)
{
    return strcmp(key_text(record, "guess"), "nested") == 0;
}

/* Cycles went on at the rounding floor: the answer was there, or they had passed all of time. */
static bool stalled_at_rounding(const struct pl_lines *record)
{
    return has_status(record, PL_STATUS_MAX_ITERATIONS) && key(record, "tolerance") > 0 &&
           (result(record, PL_COLUMN_ERROR_VS_SEQUENTIAL) < 1e-8 ||
            result(record, PL_COLUMN_RESIDUAL_RATIO) < 1e-10 ||
            2 * result(record, PL_COLUMN_ITERATIONS) * key(record, "m") >= key(record, "nt"));
}

/* The squares in the residual's norm underflowed or overflowed. */
static bool lost_residual(const struct pl_lines *record)
{
    const double error = result(record, PL_COLUMN_ERROR_VS_SEQUENTIAL);
    return result(record, PL_COLUMN_ITERATIONS) == 0 ||
           isinf(result(record, PL_COLUMN_RESIDUAL_RATIO)) || (error > 0 && error < 1e-140);
}

/* Rounding put a grid point of the exact solution on the wrong side of a jump, which the default
 * initial value does not have. */
static bool missed_jump(const struct pl_lines *record)
{
    const char *initial = key_text(record, "initial");
    const double cells = key(record, "cfl") * key(record, "nt");
    return result(record, PL_COLUMN_ERROR_VS_EXACT) > 0 &&
           (strpbrk(initial, "<>") != NULL ||
            (*initial != '\0' && strcmp(initial, "sin(pi*x)^4") != 0 &&
             fabs(cells - round(cells)) < 1e-6));
}

static bool overcounted_nonzeros(const struct pl_lines *record)
{
    return result(record, PL_COLUMN_COARSE_NONZEROS) > key(record, "nx");
}

/* The prediction left out the inflow, and a fitted Psi was merely cut off at the ends. */
static bool neglected_inflow(const struct pl_lines *record)
{
    static const char *const not_fitted[] = {"", "rediscretize", "ideal", "file"};
    return strcmp(key_text(record, "boundary"), "inflow") == 0 &&
           (has_status(record, PL_STATUS_ANALYZED) ||
            !pl_names_have((struct pl_names){PL_COUNT(not_fitted), not_fitted},
                           key_text(record, "coarse")));
}

bool pl_record_is_outdated(const struct pl_lines *record)
{
    return *pl_lines_text(record, PL_ID_LINE) == '\0' &&
           (loosened_tolerance(record) || stalled_at_rounding(record) || lost_residual(record) ||
            missed_jump(record) || overcounted_nonzeros(record) || neglected_inflow(record));
}
