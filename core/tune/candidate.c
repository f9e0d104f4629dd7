/* Timings put the candidates in order, and decide whether one beats sequential stepping. No timing
 * has a say in whether it meets the error. */
#include "tune/candidate.h"

#include "base/clock.h"
#include "base/minmax.h"
#include "solver/trial.h"

#include <math.h>

enum { MOST_FINAL_FORECASTS = 3 }; /* each builds its Psi again */

/* The problem is valid, so a failure means that the choice does not suit it. */
static bool open_here(const struct pl_tune_request *request, const struct pl_choice *choice,
                      struct pl_choice_run *run)
{
    struct pl_error refusal;
    return pl_choice_open(request, choice, pl_least(request->cores, request->own_cores), run,
                          &refusal);
}

bool pl_candidate_forecast(const struct pl_tune_request *request, struct pl_candidate *candidate,
                           bool is_final, struct pl_error *error)
{
    const struct pl_forecast_request wanted = {request->cores, request->error, candidate->factor,
                                               candidate->is_exact, is_final};
    struct pl_choice_run run;
    candidate->forecast = pl_no_forecast;
    const bool ok = !open_here(request, &candidate->choice, &run) ||
                    pl_forecast(run.settings, wanted, &candidate->forecast, error);
    pl_choice_close(&run);
    return ok;
}

static bool is_for_this_machine(const struct pl_tune_request *request)
{
    return request->cores <= request->own_cores;
}

static struct pl_whole_trial try_whole_run(const struct pl_tune_request *request,
                                           const struct pl_candidate *candidate, double deadline)
{
    const struct pl_forecast *forecast = &candidate->forecast;
    if (!(pl_seconds() + forecast->trial_seconds <= deadline)) {
        return (struct pl_whole_trial){.outcome = PL_TRIAL_OUT_OF_TIME};
    }
    const double spare_seconds = forecast->sequential_seconds - forecast->seconds;
    const size_t spare_cycles = (size_t)fmin(spare_seconds / forecast->cycle_seconds, 1e6);
    const struct pl_whole_trial_request wanted = {.error = request->error,
                                                  .is_exact = candidate->is_exact,
                                                  .most_cycles = forecast->cycles + spare_cycles,
                                                  .is_timed = is_for_this_machine(request),
                                                  .deadline = deadline};
    struct pl_choice_run run;
    const struct pl_whole_trial trial = open_here(request, &candidate->choice, &run)
                                            ? pl_try_whole_run(run.settings, wanted)
                                            : (struct pl_whole_trial){.outcome = PL_TRIAL_FAILED};
    pl_choice_close(&run);
    return trial;
}

/* Puts what the trial found in place of what was forecast. */
static void accept_trial(const struct pl_tune_request *request, struct pl_candidate *candidate,
                         struct pl_whole_trial trial)
{
    struct pl_forecast *forecast = &candidate->forecast;
    const double more_cycles = (double)trial.cycles - (double)forecast->cycles;
    forecast->seconds = is_for_this_machine(request)
                            ? trial.seconds
                            : forecast->seconds + more_cycles * forecast->cycle_seconds;
    if (trial.sequential_seconds > 0) {
        forecast->sequential_seconds = trial.sequential_seconds;
    }
    forecast->cycles = trial.cycles;
    forecast->tolerance = trial.tolerance;
    candidate->assurance = PL_BY_WHOLE_RUN;
}

/* The cost model misses most for a small m, whose states stream through memory. So where it was too
 * hopeful by some factor, it is at least that for the same strategy at a smaller m. */
static void correct_others(struct pl_candidates *candidates, const struct pl_choice *tried,
                           double factor)
{
    for (size_t i = 0; factor > 1 && i < candidates->count; i++) {
        struct pl_candidate *each = &candidates->all[i];
        if (each->assurance == PL_UNCHECKED && each->choice.strategy == tried->strategy &&
            each->choice.m <= tried->m) {
            each->forecast.seconds *= factor;
        }
    }
}

/* NULL if there is none. */
static struct pl_candidate *fastest(struct pl_candidates *candidates)
{
    struct pl_candidate *best = NULL;
    for (size_t i = 0; i < candidates->count; i++) {
        struct pl_candidate *each = &candidates->all[i];
        best = best == NULL || pl_candidate_ratio(each) < pl_candidate_ratio(best) ? each : best;
    }
    return best;
}

bool pl_candidates_check(const struct pl_tune_request *request, bool is_uniform,
                         struct pl_candidates *candidates, struct pl_selection *selection,
                         struct pl_error *error)
{
    const double deadline = pl_seconds() + request->trial_seconds;
    size_t final_forecasts = 0;
    bool has_tried = false; /* then a mere forecast may not displace what was measured */
    *selection = (struct pl_selection){.best.forecast = pl_no_forecast};
    struct pl_candidate *best = fastest(candidates);
    while (best != NULL && best->assurance == PL_UNCHECKED &&
           pl_candidate_ratio(best) < PL_USEFUL_RATIO) {
        const struct pl_whole_trial trial = try_whole_run(request, best, deadline);
        const bool lacks_time = trial.outcome == PL_TRIAL_OUT_OF_TIME;
        if (lacks_time && (selection->lacking_seconds == 0 ||
                           best->forecast.trial_seconds < selection->lacking_seconds)) {
            selection->lacking_seconds = best->forecast.trial_seconds;
        }
        selection->failures += trial.outcome == PL_TRIAL_FAILED;
        if (trial.outcome == PL_TRIAL_PASSED) {
            const double hoped = pl_candidate_ratio(best);
            accept_trial(request, best, trial);
            correct_others(candidates, &best->choice, pl_candidate_ratio(best) / hoped);
            has_tried = true;
        } else if (lacks_time && !has_tried && is_uniform && best->factor > 0 &&
                   final_forecasts++ < MOST_FINAL_FORECASTS) {
            best->assurance = PL_BY_FIRST_INTERVALS;
            if (!pl_candidate_forecast(request, best, true, error)) {
                return false;
            }
        } else {
            best->forecast = pl_no_forecast;
        }
        best = fastest(candidates);
    }
    selection->best = best != NULL ? *best : selection->best;
    return true;
}
