#include "store/legacy/old_caveats.h"

#include "analysis/ending.h"
#include "solver/columns.h"
#include "store/layout.h"
#include "store/numbers.h"
#include "store/record.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool pl_record_lacks_caveats(const struct pl_lines *record)
{
    return pl_lines_names(record, pl_columns[PL_COLUMN_CAVEAT].name).count == 0;
}

/* Whether the record's message has these words. Release 1.0.0 stored some facts only there, in
 * words that cannot change. */
static bool says(const struct pl_lines *record, const char *words)
{
    return strstr(pl_lines_text(record, pl_columns[PL_COLUMN_MESSAGE].name), words) != NULL;
}

static double exact_cycles(const struct pl_lines *record)
{
    const double intervals = floor(pl_record_key(record, "nt") / pl_record_key(record, "m"));
    if (!(intervals >= 0 && intervals < 0x1p53 && pl_record_key(record, "levels") > 1) ||
        strcmp(pl_record_key_text(record, "time_periodic"), "true") == 0) {
        return INFINITY;
    }
    const struct pl_relaxation relaxation = {strlen(pl_record_key_text(record, "relaxation")) / 2,
                                             pl_record_key(record, "relaxation_weight")};
    return pl_exact_cycles((size_t)intervals, relaxation);
}

/* Whether the run converged only because its cycles had passed nearly all of time. An analysis has
 * no history, so a poor bound decides there. */
static bool stepped_through(const char *folder, const struct pl_lines *record, double exact)
{
    struct pl_error ignored;
    struct pl_numbers rows = {0};
    if (!pl_record_has_status(record, PL_STATUS_CONVERGED) ||
        !pl_numbers_read(folder, PL_HISTORY_FILE, 2, &rows, &ignored) || rows.rows == 0) {
        free(rows.values);
        return pl_record_result(record, PL_COLUMN_BOUND) >= 0.1;
    }
    for (size_t i = 0; i < rows.rows; i++) {
        rows.values[i] = rows.values[2 * i + 1];
    }
    const struct pl_history history = {
        .outcome = PL_CONVERGED,
        .iterations = rows.rows - 1,
        .residuals = rows.values,
        .goal = fmax(pl_record_key(record, "tolerance") * rows.values[0],
                     pl_record_key(record, "absolute_tolerance")),
        .exact_cycles = exact,
    };
    const bool result = pl_ending_of(&history).stepped_through;
    free(rows.values);
    return result;
}

/* The record lacks the solution's size, so the size of the data times the equation's growth stands
 * in for it. With one level, any difference from sequential stepping shows a faulty step. */
static bool is_inaccurate(const struct pl_lines *record)
{
    const double error = pl_record_result(record, PL_COLUMN_ERROR_VS_SEQUENTIAL);
    if (!(error > 0) || pl_record_key(record, "levels") == 1) {
        return error > 0;
    }
    const double time = pl_record_key(record, "final_time");
    const double size =
        pl_record_data_size(record) * fmax(exp(-pl_record_key(record, "reaction") * time), 1);
    return isinf(error) ||
           (!isnan(size) && pl_is_inaccurate(error, size, pl_record_key(record, "tolerance"),
                                             pl_record_key(record, "absolute_tolerance")));
}

struct pl_old_caveats pl_old_caveats(const char *folder, const struct pl_lines *record)
{
    const bool converged = pl_record_has_status(record, PL_STATUS_CONVERGED);
    const double cycles =
        pl_record_result(record, converged ? PL_COLUMN_ITERATIONS : PL_COLUMN_PREDICTED_ITERATIONS);
    const double exact = exact_cycles(record);
    const bool unstable =
        says(record, "stability limit") ||
        (says(record, "Phi itself is unstable") && pl_record_key(record, "reaction") >= 0);
    const bool applies[PL_CAVEAT_COUNT] = {
        [PL_CAVEAT_STEPPED_THROUGH] =
            pl_nearly_exact(cycles, exact) && stepped_through(folder, record, exact),
        [PL_CAVEAT_ROUNDING] = says(record, "residual has fallen to rounding") &&
                               pl_record_key(record, "tolerance") > 0,
        [PL_CAVEAT_UNSTABLE] = unstable,
        [PL_CAVEAT_INACCURATE] = converged && !unstable && is_inaccurate(record),
    };
    struct pl_old_caveats result = {.has_rate =
                                        !applies[PL_CAVEAT_STEPPED_THROUGH] && !(cycles >= exact)};
    for (enum pl_caveat caveat = 0; caveat < PL_CAVEAT_COUNT; caveat++) {
        if (applies[caveat]) {
            pl_caveats_add(&result.caveats, caveat);
        }
    }
    return result;
}
