/* Each rule describes a fault of an older release. It marks a run as outdated unless the record
 * shows that the fix leaves the run's results as they are. */
#include "store/legacy/outdated.h"

#include "base/memory.h"
#include "diagnosis/caveats.h"
#include "formula/expression.h"
#include "store/files/file.h"
#include "store/record.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool key_is(const struct pl_lines *record, const char *name, const char *text)
{
    return strcmp(pl_record_key_text(record, name), text) == 0;
}

/* An older release may lack the key. */
static bool key_departs(const struct pl_lines *record, const char *name, const char *usual)
{
    return !key_is(record, name, "") && !key_is(record, name, usual);
}

static bool has_result(const struct pl_lines *record, enum pl_column column)
{
    return *pl_lines_text(record, pl_columns[column].name) != '\0';
}

static bool has_caveat(const struct pl_lines *record, enum pl_caveat caveat)
{
    return pl_caveat_listed(pl_lines_text(record, pl_columns[PL_COLUMN_CAVEAT].name), caveat);
}

static bool speed_varies_in(const struct pl_lines *record, const char *variable)
{
    return pl_expression_names(pl_record_key_text(record, "speed"), variable);
}

/* The tolerance was relative to the guess, even to one that is worse than zero. */
static bool loosened_tolerance(const struct pl_lines *record)
{
    return key_is(record, "guess", "nested");
}

/* Cycles went on after the residual had fallen to rounding. The signs are a tiny error or residual,
 * or enough cycles to make every time point exact. */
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
    return key_is(record, "boundary", "inflow") &&
           (pl_record_has_status(record, PL_STATUS_ANALYZED) ||
            !pl_names_have((struct pl_names){PL_COUNT(not_fitted), not_fitted},
                           pl_record_key_text(record, "coarse")));
}

/* In a time-periodic problem, weak damping makes the error far larger than the residual. Neither a
 * learnt Psi nor the comparison with sequential stepping allowed for that. Only problems without a
 * source that were solved by modes were right. */
static bool neglected_weak_damping(const struct pl_lines *record, struct pl_plugin_facts plugins)
{
    const double period =
        pl_record_key(record, "final_time") -
        (key_is(record, "start_time", "") ? 0 : pl_record_key(record, "start_time"));
    return key_is(record, "time_periodic", "true") &&
           !pl_record_has_status(record, PL_STATUS_ANALYZED) &&
           !(pl_record_key(record, "reaction") * period >= 1) &&
           (key_departs(record, "source", "0") || !has_result(record, PL_COLUMN_BOUND) ||
            plugins.has_own_step || speed_varies_in(record, "x") || speed_varies_in(record, "t") ||
            key_is(record, "boundary", "inflow") || key_departs(record, "time_map", "s"));
}

/* Sums and products of x, t, sines and cosines, with powers below 10 and division by numbers: such
 * a formula has no jump, kink or pulse. */
static bool is_plainly_smooth(const char *formula)
{
    static const char *const names[] = {"x", "t", "pi", "sin", "cos"};
    for (const char *at = formula; *at != '\0';) {
        char *end = NULL;
        if (isalpha((unsigned char)*at)) {
            char name[8] = "";
            int length = 0;
            if (sscanf(at, "%7[a-z]%n", name, &length) != 1 ||
                !pl_names_have((struct pl_names){PL_COUNT(names), names}, name)) {
                return false;
            }
            at += length;
        } else if (*at == '^' || *at == '/' || isdigit((unsigned char)*at)) {
            const char *digits = at + !isdigit((unsigned char)*at);
            const double number = strtod(digits, &end);
            if (end == digits ||
                (*at == '^' && !(number >= 0 && number < 10 && number == floor(number)))) {
                return false;
            }
            at = end;
        } else if (strchr("+-*() ", *at++) == NULL) {
            return false;
        }
    }
    return true;
}

/* The exact solution passed over a pulse, or took the wrong side of a jump in the speed. */
static bool missed_feature(const struct pl_lines *record)
{
    return has_result(record, PL_COLUMN_ERROR_VS_EXACT) &&
           !(is_plainly_smooth(pl_record_key_text(record, "speed")) &&
             is_plainly_smooth(pl_record_key_text(record, "source")));
}

/* With uneven steps, the CFL limit was not held to each step's own length and speed. */
static bool misjudged_uneven_steps(const struct pl_lines *record)
{
    return key_departs(record, "time_map", "s") &&
           (speed_varies_in(record, "t") || key_is(record, "scheme", "conservation-law"));
}

/* An instability that no spectrum shows got no caveat. Its sign is an error larger than the data.
 * Without an exact solution, only the shipped schemes are known to be stable. */
static bool missed_growth(const struct pl_lines *record, struct pl_plugin_facts plugins)
{
    if (!(speed_varies_in(record, "x") || speed_varies_in(record, "t") ||
          key_is(record, "boundary", "inflow")) ||
        plugins.has_own_step || has_caveat(record, PL_CAVEAT_UNSTABLE) ||
        key_is(record, "time_periodic", "true") ||
        pl_record_has_status(record, PL_STATUS_ANALYZED)) {
        return false;
    }
    return has_result(record, PL_COLUMN_ERROR_VS_EXACT)
               ? !(pl_record_result(record, PL_COLUMN_ERROR_VS_EXACT) <=
                   pl_record_data_size(record))
               : plugins.is_users || key_is(record, "scheme", "custom");
}

/* The error in a small value of an ODE, or a small component of a system, was judged by the
 * largest. Release 1.0.0 has no state_size, and no key `initial` for a state off the grid. */
static bool missed_small_part(const struct pl_lines *record, struct pl_plugin_facts plugins)
{
    const bool has_parts =
        has_result(record, PL_COLUMN_STATE_SIZE)
            ? pl_record_result(record, PL_COLUMN_STATE_SIZE) != pl_record_key(record, "nx")
            : plugins.is_users && plugins.has_own_step && key_is(record, "initial", "");
    return has_parts && pl_record_has_status(record, PL_STATUS_CONVERGED) &&
           pl_record_result(record, PL_COLUMN_ERROR_VS_SEQUENTIAL) > 0 &&
           !has_caveat(record, PL_CAVEAT_INACCURATE);
}

/* Whether a plugin's file holds the text $ORIGIN. A file that cannot be read counts as holding
 * it. */
static bool names_origin(const char *path)
{
    struct pl_error ignored;
    size_t size = 0;
    char *bytes = pl_file_read(path[0] == '/' ? "" : ".", path, &size, &ignored);
    const bool found = bytes == NULL || memmem(bytes, size, "$ORIGIN", 7) != NULL ||
                       memmem(bytes, size, "${ORIGIN}", 9) != NULL;
    free(bytes);
    return found;
}

struct pl_plugin_facts pl_plugin_facts_of(const struct pl_settings *settings,
                                          struct pl_plugin_memo *memo)
{
    struct pl_plugin_facts facts = {.has_own_step =
                                        pl_scheme_descriptor(settings->scheme)->step != NULL};
    for (size_t i = 0; i < settings->file_count; i++) {
        const bool is_fine = strcmp(settings->file_keys[i], "scheme") == 0;
        if (is_fine || strcmp(settings->file_keys[i], "coarse_scheme") == 0) {
            if (memo->hashes[i] != settings->file_hashes[i]) {
                memo->hashes[i] = settings->file_hashes[i];
                memo->names_origin[i] = names_origin(settings->files[i]);
            }
            facts.is_users = facts.is_users || is_fine;
            facts.names_origin = facts.names_origin || memo->names_origin[i];
        }
    }
    return facts;
}

/* With initial_file, pintlab_initial gave the default formula. Of the shipped plugins, only
 * conservation-law reads it while it steps. */
static bool ignored_initial_file(const struct pl_lines *record, struct pl_plugin_facts plugins)
{
    return !key_is(record, "initial_file", "") && ((plugins.is_users && plugins.has_own_step) ||
                                                   key_is(record, "scheme", "conservation-law"));
}

static bool stored_up_to(const struct pl_lines *record, const char *release)
{
    return strverscmp(pl_lines_text(record, "version"), release) <= 0;
}

bool pl_record_is_outdated(const struct pl_lines *record, struct pl_plugin_facts plugins)
{
    if (stored_up_to(record, "1.0.0") &&
        (loosened_tolerance(record) || stalled_at_rounding(record) || lost_residual(record) ||
         missed_jump(record) || overcounted_nonzeros(record) || neglected_inflow(record))) {
        return true;
    }
    /* Only 1.1.0 loaded such a plugin twice, so that its libraries used the idle copy's variables.
     */
    const bool loaded_twice = plugins.names_origin && !stored_up_to(record, "1.0.0");
    return stored_up_to(record, "1.1.0") &&
           (loaded_twice || neglected_weak_damping(record, plugins) || missed_feature(record) ||
            misjudged_uneven_steps(record) || missed_growth(record, plugins) ||
            missed_small_part(record, plugins) || ignored_initial_file(record, plugins));
}
