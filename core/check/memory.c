/* A step writes all of `next`, and touches nothing outside its arrays. */
#include "check/trial.h"

#include <math.h>

/* Values that no computation gives, and that differ from array to array. */
static double mark(enum pl_array array)
{
    return 1.2345678e77 * (array + 1);
}

/* Counted from the array's start: the i-th place before it, or after it. */
static ptrdiff_t outside(const struct pl_trial *trial, enum pl_array array, size_t i)
{
    return i % 2 == 0 ? (ptrdiff_t)(trial->lengths[array] + i / 2) : -1 - (ptrdiff_t)(i / 2);
}

static void fill_margins(struct pl_trial *trial, double scale)
{
    for (enum pl_array array = PL_U; array <= PL_SCRATCH; array++) {
        for (size_t i = 0; i < 2 * trial->margin; i++) {
            trial->arrays[array][outside(trial, array, i)] = scale * mark(array);
        }
    }
}

static bool margins_are_intact(const struct pl_trial *trial, double scale, const char *callback,
                               struct pl_error *finding)
{
    static const char *const names[] = {[PL_U] = "u", [PL_NEXT] = "next", [PL_SCRATCH] = "scratch"};
    for (enum pl_array array = PL_U; array <= PL_SCRATCH; array++) {
        for (size_t i = 0; i < 2 * trial->margin; i++) {
            const ptrdiff_t j = outside(trial, array, i);
            PL_REQUIRE(trial->arrays[array][j] == scale * mark(array), finding,
                       "%s writes %s[%td], outside the %zu values that it has; %s", callback,
                       names[array], j, trial->lengths[array],
                       array == PL_SCRATCH ? "raise .scratch_states, or mend the index"
                                           : "keep the index below context->points");
        }
    }
    return true;
}

/* Scales a mark down to the size of a solution, so that a step which reads it does not fail. */
static const double small_scale = 1e-78;

static bool callbacks_stay_inside(struct pl_trial *trial, struct pl_error *finding)
{
    const struct pintlab_plugin *plugin = trial->stepping.plugin;
    struct pintlab_context *context = &trial->context.shown;
    fill_margins(trial, small_scale);
    if (plugin->initial != NULL) {
        (void)plugin->initial(context,
                              trial->arrays[PL_U]); /* pl_trial_seed has checked its status */
    }
    if (!margins_are_intact(trial, small_scale, "initial", finding)) {
        return false;
    }
    if (plugin->guess != NULL && !(pl_stepping_guess(&trial->stepping, &trial->context, context->dt,
                                                     trial->arrays[PL_U], finding) &&
                                   margins_are_intact(trial, small_scale, "guess", finding))) {
        return false;
    }
    const int status = plugin->exact != NULL
                           ? plugin->exact(context, context->dt, trial->arrays[PL_U])
                           : PINTLAB_UNKNOWN;
    return (status == PINTLAB_UNKNOWN ||
            pl_context_check(&trial->context, status, "exact", finding)) &&
           margins_are_intact(trial, small_scale, "exact", finding);
}

static bool step_writes_next(struct pl_trial *trial, struct pl_error *finding)
{
    fill_margins(trial, small_scale);
    pl_trial_fill(trial, PL_NEXT, mark(PL_NEXT));
    pl_trial_copy(trial, PL_U, PL_SPARE);
    if (!pl_trial_step(trial, 0, finding) ||
        !margins_are_intact(trial, small_scale, "step", finding)) {
        return false;
    }
    PL_REQUIRE(pl_trial_same_bits(trial, PL_U, PL_SPARE), finding,
               "step changes u; write only to next and context->scratch");
    for (size_t j = 0; j < trial->points; j++) {
        const double value = trial->arrays[PL_NEXT][j];
        PL_REQUIRE(isfinite(value), finding,
                   "one step from the initial value makes next[%zu] NaN or infinite; look for a "
                   "division by zero or a value that was never set",
                   j);
        PL_REQUIRE(fabs(value) < 1e-9 * mark(PL_NEXT), finding,
                   "step does not set next[%zu], or reads it first; next arrives with no meaning, "
                   "so set every value, boundaries too",
                   j);
    }
    return true;
}

/* With other margins, the step that was just taken must come out the same. */
static bool step_reads_inside(struct pl_trial *trial, struct pl_error *finding)
{
    pl_trial_copy(trial, PL_NEXT, PL_SPARE);
    if (!pl_trial_step(trial, 0, finding)) {
        return false;
    }
    if (!pl_trial_same_bits(trial, PL_NEXT, PL_SPARE)) {
        return true; /* it does not repeat anyway, which the next check reports */
    }
    fill_margins(trial, -small_scale);
    if (!pl_trial_step(trial, 0, finding)) {
        return false;
    }
    PL_REQUIRE(pl_trial_same_bits(trial, PL_NEXT, PL_SPARE), finding,
               "step reads outside its arrays; wrap the indices, as in u[(j + nx - 1) %% nx]");
    return true;
}

static bool test(struct pl_trial trials[2], struct pl_error *finding)
{
    return step_writes_next(trials, finding) && step_reads_inside(trials, finding) &&
           callbacks_stay_inside(trials, finding);
}

enum pl_check_result pl_check_memory(const struct pl_subject *subject, struct pl_error *finding)
{
    return pl_trials_run(subject, test, "it sets all of next, and stays inside its arrays",
                         finding);
}
