#include "tune/tune.h"

#include "base/memory.h"
#include "tune/search.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double least_gain = 0.9; /* the forecast's own error is larger than a smaller one */

/* The problem, with sequential stepping. */
struct problem {
    struct pl_sweep *sweep;
    struct pl_settings *settings;
};

static bool open_problem(const struct pl_tune_request *request, size_t m, struct problem *problem,
                         struct pl_error *error)
{
    problem->sweep = pl_choice_sweep(request, &(struct pl_choice){.m = m}, 0, error);
    problem->settings = problem->sweep != NULL ? pl_sweep_settings(problem->sweep, 0, error) : NULL;
    return problem->settings != NULL;
}

static void close_problem(struct problem *problem)
{
    pl_settings_destroy(problem->settings);
    pl_sweep_destroy(problem->sweep);
}

/* `other` has another m. The problem's keys come before it. */
static bool can_tune(const struct pl_settings *settings, const struct pl_settings *other,
                     struct pl_error *error)
{
    PL_REQUIRE(
        !settings->problem.time_periodic, error,
        "tune compares with sequential stepping, which cannot solve a time_periodic problem");
    for (size_t id = 0; id < PL_KEY_M; id++) {
        PL_REQUIRE(strcmp(settings->text[id], other->text[id]) == 0, error,
                   "%s follows from m, which tune chooses; give it a number", pl_key_at(id)->name);
    }
    return true;
}

/* Downwards, to two digits. */
static double rounded(double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.1e", 0.95 * value);
    return strtod(text, NULL);
}

static char *describe_parallel(const struct pl_tune_request *request,
                               const struct pl_candidate *best, struct pl_error *error)
{
    const struct pl_forecast *forecast = &best->forecast;
    return pl_format(
        error,
        "# Forecast: %.3g s on %zu cores, against %.3g s for sequential stepping: "
        "net_speedup %.3g.\n"
        "# The set-up takes %.2g s of that, and the nested guess needs %zu cycle%s.\n%s",
        forecast->seconds, request->cores, forecast->sequential_seconds,
        1 / pl_candidate_ratio(best), forecast->setup_seconds, forecast->cycles,
        forecast->cycles == 1 ? "" : "s",
        request->cores > request->own_cores
            ? "# This machine has fewer cores, so that is a model, and `threads` is left out.\n"
            : "");
}

static char *describe_sequential(const struct pl_tune_request *request,
                                 const struct pl_settings *settings, double seconds,
                                 const struct pl_candidate *best, struct pl_error *error)
{
    char reason[PL_MESSAGE_SIZE] = "";
    if (settings->is_over_cfl_limit) {
        pl_message_add(reason, "The scheme is unstable, so no other solve could be trusted.");
    } else if (isfinite(best->forecast.seconds)) {
        pl_message_add(reason, "The best parallel solve that was found takes %.3g times as long.",
                       pl_candidate_ratio(best));
    } else if (request->cores > 1) {
        pl_message_add(reason, "No parallel solve was found that reaches this error.");
    } else {
        pl_message_add(reason, "A parallel solve takes every step too.");
    }
    return pl_format(error,
                     "# Forecast: %.3g s. Sequential stepping is fastest on %zu core%s.\n# %s\n",
                     seconds, request->cores, request->cores == 1 ? "" : "s", reason);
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

static char *write_choice(const struct pl_tune_request *request, const struct pl_choice *choice,
                          const char *comment, struct pl_error *error)
{
    const size_t threads =
        choice->strategy != NULL && request->cores <= request->own_cores ? request->cores : 0;
    struct pl_sweep *sweep =
        comment != NULL ? pl_choice_sweep(request, choice, threads, error) : NULL;
    char *keys = sweep != NULL ? pl_sweep_yaml(sweep, error) : NULL;
    if (keys != NULL) {
        drop_nulls(keys);
    }
    char *text = keys != NULL
                     ? pl_format(error, "# Tuned to come within %g of sequential stepping.\n%s%s",
                                 request->error, comment, keys)
                     : NULL;
    free(keys);
    pl_sweep_destroy(sweep);
    return text;
}

static char *tune(const struct pl_tune_request *request, const struct pl_settings *settings,
                  struct pl_error *error)
{
    struct pl_forecast sequential;
    struct pl_candidate best = {.forecast = pl_no_forecast};
    if (!pl_forecast(settings, (struct pl_forecast_request){.cores = 1}, &sequential, error) ||
        (request->cores > 1 && !settings->is_over_cfl_limit &&
         !pl_tune_search(request, settings, &best, error))) {
        return NULL;
    }
    const bool is_parallel = pl_candidate_ratio(&best) < least_gain;
    char *comment = is_parallel
                        ? describe_parallel(request, &best, error)
                        : describe_sequential(request, settings, sequential.seconds, &best, error);
    best.choice.tolerance = rounded(best.choice.tolerance);
    char *text = write_choice(request, is_parallel ? &best.choice : &(struct pl_choice){.m = 2},
                              comment, error);
    free(comment);
    return text;
}

char *pl_tune(const struct pl_tune_request *request, struct pl_error *error)
{
    struct problem problem = {0};
    struct problem other = {0};
    const bool ok = open_problem(request, 2, &problem, error) &&
                    open_problem(request, 4, &other, error) &&
                    can_tune(problem.settings, other.settings, error);
    close_problem(&other);
    char *text = ok ? tune(request, problem.settings, error) : NULL;
    close_problem(&problem);
    return text;
}
