/* Takes the first row that applies of each table, and words the cures that it chose. */
#include "diagnosis/examination.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The code and summary of each cause. */
static const struct pl_message cause_names[PL_CAUSE_COUNT] = {
    [PL_CAUSE_UNSTABLE_PHI] = {.code = "unstable-phi", .summary = "Phi itself is unstable."},
    [PL_CAUSE_GUESS_NOT_FINITE] =
        {.code = "guess-not-finite",
         .summary = "Fine steps from the guess give values that are not finite."},
    [PL_CAUSE_GROWING_EQUATION] = {.code = "growing-equation",
                                   .summary =
                                       "The equation itself grows, and errors grow with it."},
    [PL_CAUSE_TOLERANCE_BELOW_ROUNDING] = {.code = "tolerance-below-rounding",
                                           .summary =
                                               "The tolerance asks for a residual below rounding."},
    [PL_CAUSE_TOO_FEW_CYCLES] = {.code = "too-few-cycles",
                                 .summary =
                                     "The cycles end at max_iterations, before they converge."},
    [PL_CAUSE_DAMPED] = {.code = "damped",
                         .summary = "The guess is too far from the solution for Newton's method."},
    [PL_CAUSE_FINE_STEP] = {.code = "fine-step",
                            .summary = "The fine step fails even with one level."},
    [PL_CAUSE_UNSTABLE_PSI] = {.code = "unstable-psi",
                               .summary = "Psi is unstable, which harms convergence."},
    [PL_CAUSE_POOR_FIT] = {.code = "poor-fit",
                           .summary =
                               "Psi matches some modes of Phi^m poorly, which harms convergence."},
    [PL_CAUSE_FEW_INTERVALS] = {.code = "few-intervals",
                                .summary = "There are too few intervals to show a rate."},
    [PL_CAUSE_BOUNDARY] =
        {.code = "boundary",
         .summary = "Psi matches Phi^m on the periodic grid, but the boundaries harm convergence."},
    [PL_CAUSE_UNKNOWN] = {.code = "poor-convergence",
                          .summary = "Convergence is slow or unreliable."},
};

static const struct pl_message inaccuracy_names[PL_INACCURACY_COUNT] = {
    [PL_INACCURACY_UNSTABLE_PHI] =
        {.code = "inaccurate-unstable-phi",
         .summary = "An unstable Phi takes it far from the sequential solution."},
    [PL_INACCURACY_SMALL_PART] =
        {.code = "inaccurate-small-part",
         .summary = "A small part of the state is far from the sequential solution."},
    [PL_INACCURACY_WEAK_DAMPING] = {.code = "inaccurate-weak-damping",
                                    .summary =
                                        "Weak damping leaves it far from the sequential solution."},
    [PL_INACCURACY_OWN_STEP] =
        {.code = "inaccurate-own-step",
         .summary = "It is further from the sequential solution than the residual explains."},
    [PL_INACCURACY_LARGE_GUESS] =
        {.code = "inaccurate-large-guess",
         .summary =
             "It is far from the sequential solution, since the random guess is far larger."},
    [PL_INACCURACY_RESIDUAL] = {.code = "inaccurate-residual",
                                .summary = "It is far from the sequential solution."},
};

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

/* Adds the examination's text under that name, with the cures whose bits are set. */
static void report(const struct pl_examination *exam, struct pl_message name, unsigned cures,
                   struct pl_messages *messages)
{
    const struct pl_evidence *run = exam->run;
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
    char choices[PL_MESSAGE_SIZE] = "";
    for (unsigned cure = 0; cure < PL_CURE_COUNT; cure++) {
        const size_t used = strlen(choices);
        if ((cures >> cure & 1) != 0) {
            snprintf(choices + used, sizeof choices - used, "%s\n", texts[cure]);
        }
    }
    name.choices = choices;
    pl_messages_add(messages, name, "%s", exam->message);
}

bool pl_diagnose(const struct pl_evidence *evidence, struct pl_diagnosis *result,
                 struct pl_messages *messages, struct pl_error *error)
{
    char message[PL_MESSAGE_SIZE] = "";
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
    report(&exam, cause_names[result->cause], result->cures, messages);
    return true;
}

void pl_diagnose_inaccuracy(const struct pl_evidence *evidence, struct pl_diagnosis *result,
                            struct pl_messages *messages)
{
    char message[PL_MESSAGE_SIZE] = "";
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
    report(&exam, inaccuracy_names[result->inaccuracy], result->cures & ~offered, messages);
}
