#include "check/trial.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK = 256 /* values; whole ones keep the arrays aligned */, NT = 1024 };

/* For steps of 2^level dt. Close it even where this fails. */
static bool open_trial(struct pl_trial *trial, const struct pl_subject *subject, size_t level,
                       struct pl_error *error)
{
    *trial = (struct pl_trial){.problem = pl_subject_problem(subject, 4 * subject->nx, NT)};
    const struct pintlab_plugin *plugin = pl_scheme_descriptor(subject->scheme);
    if (!pl_problem_context(&trial->problem, plugin, level, (size_t)1 << level, &trial->context,
                            error) ||
        !pl_stepping_make(plugin, &trial->problem, &trial->stepping, error)) {
        return false;
    }
    const size_t states = plugin->scratch_states;
    trial->points = trial->stepping.points;
    trial->margin = (trial->points / BLOCK + 4) * BLOCK;
    for (size_t i = 0; i < PL_ARRAYS; i++) {
        trial->lengths[i] = (i == PL_SCRATCH ? states : 1) * trial->points;
        double *memory = pl_allocate(trial->lengths[i] + 2 * trial->margin, sizeof(double), error);
        if (memory == NULL) {
            return false;
        }
        trial->arrays[i] = memory + trial->margin;
    }
    trial->context.shown.scratch = trial->arrays[PL_SCRATCH];
    return pl_context_set_up(&trial->context, trial->points, error);
}

static void close_trial(struct pl_trial *trial)
{
    pl_context_close(&trial->context);
    for (size_t i = 0; i < PL_ARRAYS; i++) {
        free(trial->arrays[i] != NULL ? trial->arrays[i] - trial->margin : NULL);
    }
}

bool pl_trial_seed(struct pl_trial *trial, uint64_t seed, struct pl_error *error)
{
    double *u = trial->arrays[PL_U];
    const bool ok = pl_stepping_initial(&trial->stepping, u, error);
    for (size_t j = 0; ok && j < trial->points; j++) {
        u[j] += 0.01 * pl_random_uniform(pl_random_key(seed, 0), (uint32_t)j);
    }
    return ok;
}

bool pl_trial_step(struct pl_trial *trial, double t, struct pl_error *error)
{
    return pl_context_step(&trial->context, t, trial->arrays[PL_U], trial->arrays[PL_NEXT], error);
}

bool pl_trial_restart(struct pl_trial *trial, double dt, struct pl_error *error)
{
    const size_t level = trial->context.shown.level;
    pl_context_close(&trial->context);
    const bool ok = pl_problem_context(&trial->problem, trial->stepping.plugin, level, 1,
                                       &trial->context, error);
    trial->context.shown.dt = dt;
    trial->context.shown.scratch = trial->arrays[PL_SCRATCH];
    return ok && pl_context_set_up(&trial->context, trial->points, error);
}

void pl_trial_fill(struct pl_trial *trial, enum pl_array array, double value)
{
    for (size_t j = 0; j < trial->lengths[array]; j++) {
        trial->arrays[array][j] = value;
    }
}

void pl_trial_copy(struct pl_trial *trial, enum pl_array from, enum pl_array to)
{
    memcpy(trial->arrays[to], trial->arrays[from], trial->points * sizeof(double));
}

bool pl_trial_same_bits(const struct pl_trial *trial, enum pl_array a, enum pl_array b)
{
    return memcmp(trial->arrays[a], trial->arrays[b], trial->points * sizeof(double)) == 0;
}

static bool passes(const struct pl_subject *subject, pl_trial_test *test, struct pl_error *finding)
{
    struct pl_trial trials[2];
    size_t opened = 0;
    bool ok = true;
    for (; ok && opened < 2; opened++) {
        ok = open_trial(&trials[opened], subject, opened, finding) &&
             pl_trial_seed(&trials[opened], opened, finding);
    }
    ok = ok && test(trials, finding);
    while (opened > 0) {
        close_trial(&trials[--opened]);
    }
    return ok;
}

enum pl_check_result pl_trials_run(const struct pl_subject *subject, pl_trial_test *test,
                                   const char *success, struct pl_error *finding)
{
    if (!pl_scheme_is_stepping(subject->scheme)) {
        return PL_RESULT(PL_SKIPPED, finding, "pintlab takes its steps");
    }
    struct pl_subject full;
    const bool ok = passes(subject, test, finding) &&
                    (!pl_subject_add_terms(subject, &full) || passes(&full, test, finding));
    return ok ? PL_RESULT(PL_PASSED, finding, "%s", success) : PL_FAILED;
}
