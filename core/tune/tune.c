#include "tune/tune.h"

#include "base/memory.h"
#include "solver/trial.h"
#include "tune/search.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What tune has found out. */
struct findings {
    double sequential_seconds;
    const char *difference; /* as from what_differs */
    struct pl_selection selection;
};

/* `other` is the same sweep with another m. A value that is not a number cannot name m. */
static bool is_free_of_m(struct pl_sweep *sweep, struct pl_sweep *other, const char *key,
                         struct pl_error *error)
{
    struct pl_error not_a_number;
    char *value = pl_sweep_value(sweep, key, &not_a_number);
    char *other_value = pl_sweep_value(other, key, &not_a_number);
    const bool is_same = value == NULL || (other_value != NULL && strcmp(value, other_value) == 0);
    free(value);
    free(other_value);
    return is_same ||
           PL_FAIL(error, "%s follows from m, which tune chooses; give it a number", key);
}

static bool can_tune(const struct pl_tune_request *request, const struct pl_choice_run *problem,
                     struct pl_error *error)
{
    const struct pl_settings *settings = problem->settings;
    PL_REQUIRE(
        !settings->problem.time_periodic, error,
        "tune compares with sequential stepping, which cannot solve a time_periodic problem");
    struct pl_sweep *other = pl_choice_sweep(request, &(struct pl_choice){.m = 4}, 0, error);
    bool ok = other != NULL;
    for (size_t id = 0; ok && id < PL_KEY_M; id++) { /* the problem's keys come before m */
        ok = pl_key_at(id)->kind != PL_KIND_NUMBER ||
             is_free_of_m(problem->sweep, other, pl_key_at(id)->name, error);
    }
    for (size_t i = 0; ok && i < settings->problem.option_count; i++) {
        ok = is_free_of_m(problem->sweep, other, settings->option_keys[i], error);
    }
    pl_sweep_destroy(other);
    return ok;
}

/* Why later intervals may differ from the first; NULL if the step is linear and always the same. */
static const char *what_differs(const struct pl_discretization *fine)
{
    const struct pl_traits traits = pl_discretization_traits(fine);
    if (traits.linearity == PL_NONLINEAR) {
        return "The step is nonlinear";
    }
    if (pl_discretization_problem(fine)->times != NULL) {
        return "The steps are uneven";
    }
    if (!traits.autonomous) {
        return "The step changes with time";
    }
    return traits.linearity == PL_AFFINE ? "A source or a boundary adds to the solution" : NULL;
}

static bool find_best(const struct pl_tune_request *request, const struct pl_settings *settings,
                      struct findings *findings, struct pl_error *error)
{
    struct pl_discretization *fine =
        pl_discretization_create(settings->scheme, &settings->problem, error);
    if (fine == NULL) {
        return false;
    }
    findings->difference = what_differs(fine);
    const bool is_uniform = findings->difference == NULL;
    const double shortest_trial = PL_DISTANCE_STEPS * findings->sequential_seconds;
    bool ok = true;
    if (!is_uniform && shortest_trial > request->trial_seconds) {
        findings->selection.lacking_seconds = shortest_trial;
    } else {
        struct pl_candidates candidates;
        ok = pl_tune_search(request, fine, &candidates, error) &&
             pl_candidates_check(request, is_uniform, &candidates, &findings->selection, error);
    }
    pl_discretization_destroy(fine);
    return ok;
}

static char *describe_parallel(const struct pl_tune_request *request,
                               const struct pl_candidate *best, struct pl_error *error)
{
    const struct pl_forecast *forecast = &best->forecast;
    return pl_format(
        error,
        "# Forecast: %.3g s on %zu cores, against %.3g s for sequential stepping: "
        "net_speedup %.3g.\n"
        "# The set-up takes %.2g s of that, and the nested guess needs %zu cycle%s.\n# %s\n%s"
        "# For the answer alone, add compare=false: a run then skips sequential stepping.\n",
        forecast->seconds, request->cores, forecast->sequential_seconds,
        1 / pl_candidate_ratio(best), forecast->setup_seconds, forecast->cycles,
        forecast->cycles == 1 ? "" : "s",
        best->assurance == PL_BY_WHOLE_RUN
            ? "A trial of the whole run met the error at every time point."
            : "The step is linear and always the same, so the first intervals speak for the rest.",
        request->cores > request->own_cores
            ? "# This machine has fewer cores, so that is a model, and `threads` is left out.\n"
            : "");
}

static char *describe_untried(const struct pl_tune_request *request,
                              const struct findings *findings, struct pl_error *error)
{
    const struct pl_selection *selection = &findings->selection;
    char obstacle[PL_MESSAGE_SIZE] = "";
    if (selection->failures > 0) {
        pl_message_add(obstacle, "Of the solves that were tried on the whole run, %zu failed.",
                       selection->failures);
    }
    if (isinf(selection->lacking_seconds)) {
        pl_message_add(obstacle, "A trial of the whole run does not fit in this machine's memory.");
    } else {
        pl_message_add(
            obstacle,
            "No time was left for a trial of the whole run, which takes at least %.2g s; "
            "raise --trial-seconds from %g.",
            selection->lacking_seconds, request->trial_seconds);
    }
    return pl_format(error,
                     "# Forecast: %.3g s, by sequential stepping: no faster solve could be "
                     "checked.\n# %s, so the first intervals cannot speak for the rest.\n"
                     "# %s\n",
                     findings->sequential_seconds,
                     findings->difference != NULL ? findings->difference
                                                  : "Errors may grow, or Psi may not be accurate",
                     obstacle);
}

static char *describe_sequential(const struct pl_tune_request *request,
                                 const struct pl_settings *settings,
                                 const struct findings *findings, struct pl_error *error)
{
    const struct pl_candidate *best = &findings->selection.best;
    char reason[PL_MESSAGE_SIZE] = "";
    if (findings->selection.lacking_seconds > 0) {
        return describe_untried(request, findings, error);
    }
    if (settings->is_over_cfl_limit) {
        pl_message_add(reason, "The scheme is unstable, so no other solve could be trusted.");
    } else if (isfinite(best->forecast.seconds)) {
        pl_message_add(reason, "The best parallel solve that was found takes %.3g times as long.",
                       pl_candidate_ratio(best));
    } else if (request->cores > 1) {
        pl_message_add(reason, "No parallel solve was found that reaches this error sooner.");
    } else {
        pl_message_add(reason, "A parallel solve takes every step too.");
    }
    return pl_format(
        error, "# Forecast: %.3g s. Sequential stepping is fastest on %zu core%s.\n# %s\n",
        findings->sequential_seconds, request->cores, request->cores == 1 ? "" : "s", reason);
}

/* Removes the lines "key: ~", which say no more than leaving the key out. */
static void drop_nulls(char *text)
{
    char *kept = text;
    for (const char *line = text; *line != '\0';) {
        const size_t length = strcspn(line, "\n") + 1;
        const size_t name = strspn(line, "abcdefghijklmnopqrstuvwxyz_");
        if (strncmp(line + name, ": ~\n", 4) != 0) {
            kept = (char *)memmove(kept, line, length) + length;
        }
        line += length;
    }
    *kept = '\0';
}

/* Frees the comment, which is NULL after a failure. */
static char *write_file(const struct pl_tune_request *request, const struct pl_sweep *sweep,
                        char *comment, struct pl_error *error)
{
    char *keys = comment != NULL ? pl_sweep_yaml(sweep, error) : NULL;
    if (keys != NULL) {
        drop_nulls(keys);
    }
    char *text = keys != NULL
                     ? pl_format(error, "# Tuned to come within %g of sequential stepping.\n%s%s",
                                 request->error, comment, keys)
                     : NULL;
    free(keys);
    free(comment);
    return text;
}

static char *write_parallel(const struct pl_tune_request *request, const struct pl_candidate *best,
                            struct pl_error *error)
{
    struct pl_choice choice = best->choice;
    choice.tolerance = best->forecast.tolerance;
    const size_t threads = request->cores <= request->own_cores ? request->cores : 0;
    struct pl_choice_run run;
    char *text =
        pl_choice_open(request, &choice, threads, &run, error)
            ? write_file(request, run.sweep, describe_parallel(request, best, error), error)
            : NULL;
    pl_choice_close(&run);
    return text;
}

/* `problem` steps sequentially. */
static char *tune(const struct pl_tune_request *request, const struct pl_choice_run *problem,
                  struct pl_error *error)
{
    const struct pl_settings *settings = problem->settings;
    struct pl_forecast sequential;
    if (!pl_forecast(settings, (struct pl_forecast_request){.cores = 1}, &sequential, error)) {
        return NULL;
    }
    struct findings findings = {sequential.seconds, .selection.best.forecast = pl_no_forecast};
    if (request->cores > 1 && !settings->is_over_cfl_limit &&
        !find_best(request, settings, &findings, error)) {
        return NULL;
    }
    if (pl_candidate_ratio(&findings.selection.best) < PL_USEFUL_RATIO) {
        return write_parallel(request, &findings.selection.best, error);
    }
    return write_file(request, problem->sweep,
                      describe_sequential(request, settings, &findings, error), error);
}

char *pl_tune(const struct pl_tune_request *request, struct pl_error *error)
{
    struct pl_choice_run problem;
    const bool ok = pl_choice_open(request, &(struct pl_choice){.m = 2}, 0, &problem, error) &&
                    can_tune(request, &problem, error);
    char *text = ok ? tune(request, &problem, error) : NULL;
    pl_choice_close(&problem);
    return text;
}
