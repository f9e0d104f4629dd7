/* Takes the first row that applies of each table, and words the cures that it chose. */
#include "diagnosis/examination.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static size_t first_of(pl_examination_row *const *table, size_t count,
                       const struct pl_examination *exam)
{
    for (size_t row = 1; row < count; row++) {
        if (table[row](exam)) {
            return row;
        }
    }
    return 0;
}

/* "Try a, b, or c." */
static void add_cures(const struct pl_evidence *run, unsigned cures, char *message)
{
    char other_strategy[64];
    snprintf(other_strategy, sizeof other_strategy, "coarse: %s%s",
             run->other_strategy != NULL ? run->other_strategy : "",
             run->other_needs_guess ? " with guess: coarse-grid" : "");
    const char *const texts[PL_CURE_COUNT] = {
        [PL_CURE_MORE_CYCLES] = "a larger max_iterations",
        [PL_CURE_NO_WEIGHT] = "relaxation_weight: 1",
        [PL_CURE_OTHER_STRATEGY] = other_strategy,
        [PL_CURE_STRATEGY_KEYS] = run->strategy_cure,
        [PL_CURE_SMALLER_M] = "a smaller m",
        [PL_CURE_FEWER_LEVELS] = "fewer levels",
        [PL_CURE_SMALLER_STEP] = isfinite(run->cfl_limit) ? "a smaller cfl" : "a smaller time step",
        [PL_CURE_IMPLICIT_COARSE_SCHEME] = "an implicit coarse_scheme",
        [PL_CURE_IMPLICIT_SCHEME] = "an implicit scheme",
        [PL_CURE_OTHER_SCHEME] = "another scheme",
        [PL_CURE_LONGER_TIME] = "a larger nt",
        [PL_CURE_ABSOLUTE_TOLERANCE] = "an absolute_tolerance above rounding",
        [PL_CURE_SMALLER_TOLERANCE] = "a smaller tolerance",
        [PL_CURE_MORE_DAMPING] = "more damping, such as a larger reaction",
        [PL_CURE_NESTED_GUESS] = "guess: nested",
        [PL_CURE_COARSE_GRID_GUESS] = "guess: coarse-grid",
        [PL_CURE_SHORTER_TIME] = "a shorter final_time",
        [PL_CURE_ZERO_GUESS] = "guess: zero",
        [PL_CURE_OTHER_UNITS] = "units in which all values have like sizes",
        [PL_CURE_PLUGIN_CHECK] = "'pintlab plugin check' on the plugin",
    };
    char list[PL_MESSAGE_SIZE] = "";
    for (unsigned cure = 0; cures >> cure != 0; cure++) {
        const size_t used = strlen(list);
        const char *separator = used == 0 ? "" : cures >> cure == 1 ? ", or " : ", ";
        if ((cures >> cure & 1) != 0) {
            snprintf(list + used, sizeof list - used, "%s%s", separator, texts[cure]);
        }
    }
    if (cures != 0) {
        pl_message_add(message, "Try %s.", list);
    }
}

bool pl_diagnose(const struct pl_evidence *evidence, struct pl_diagnosis *result, char *message,
                 struct pl_error *error)
{
    struct pl_examination exam = {.run = evidence, .result = result, .message = message};
    *result = (struct pl_diagnosis){0};
    result->symptom = (enum pl_symptom)first_of(pl_symptoms, PL_SYMPTOM_COUNT, &exam);
    if (result->symptom == PL_SYMPTOM_NONE) {
        return true;
    }
    if (evidence->estimates->count > 0 &&
        !pl_spectra_make(&evidence->analysis, &exam.spectra, error)) {
        return false;
    }
    result->cause = (enum pl_cause)first_of(pl_causes, PL_CAUSE_COUNT, &exam);
    pl_spectra_free(&exam.spectra);
    add_cures(evidence, result->cures, message);
    return true;
}

void pl_diagnose_inaccuracy(const struct pl_evidence *evidence, struct pl_diagnosis *result,
                            char *message)
{
    const struct pl_examination exam = {.run = evidence, .result = result, .message = message};
    const unsigned offered = result->cures;
    const struct pl_part_error *worst = &evidence->worst;
    if (worst->part == PL_PART_WHOLE) {
        pl_message_add(message,
                       "It is %.2g from the sequential solution, whose largest value is %.2g.",
                       worst->error, worst->size);
    } else {
        pl_message_add(message,
                       "%s %zu of the state is %.2g from the sequential solution, in which it is "
                       "at most %.2g.",
                       worst->part == PL_PART_VALUE ? "Value" : "Component", worst->index,
                       worst->error, worst->size);
    }
    result->inaccuracy = (enum pl_inaccuracy)first_of(pl_inaccuracies, PL_INACCURACY_COUNT, &exam);
    add_cures(evidence, result->cures & ~offered, message);
}
