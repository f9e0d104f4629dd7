#include "coarse/trial.h"

#include "base/memory.h"
#include "mgrit/mgrit.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static struct trial *PL_PRINTF(1, 0) resolve(const char *format, va_list arguments)
{
    struct pl_error error = {0};
    char keys[1024];
    vsnprintf(keys, sizeof keys, format, arguments);
    char text[sizeof keys + 32];
    snprintf(text, sizeof text, "{%s%s}", strstr(keys, "threads") ? "" : "threads: 1, ", keys);
    struct trial *trial = pl_allocate(1, sizeof *trial, &error);
    ASSERT_OK(trial != NULL, error);
    trial->sweep =
        pl_sweep_create(&(struct pl_sweep_source){.bytes = text, .size = strlen(text)}, &error);
    ASSERT_OK(trial->sweep != NULL, error);
    trial->settings = pl_sweep_settings(trial->sweep, 0, &error);
    ASSERT_OK(trial->settings != NULL, error);
    trial->fine =
        pl_discretization_create(trial->settings->scheme, &trial->settings->problem, &error);
    ASSERT_OK(trial->fine != NULL, error);
    trial->request = pl_settings_request(trial->settings, trial->fine);
    return trial;
}

struct trial *trial_open(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct trial *trial = resolve(format, arguments);
    va_end(arguments);
    return trial;
}

void trial_build(struct trial *trial)
{
    struct pl_error error = {0};
    ASSERT_OK(pl_coarse_validate(&trial->request, &error), error);
    trial->hierarchy = pl_hierarchy_create(&trial->request, NULL, &error);
    ASSERT_OK(trial->hierarchy != NULL, error);
    trial->operators = trial->hierarchy->operators;
    trial->analysis = pl_coarse_analysis(&trial->request, &trial->operators);
    trial->initial =
        pl_allocate(pl_grid_values(trial->analysis.grid), sizeof *trial->initial, &error);
    ASSERT_OK(trial->initial != NULL &&
                  pl_discretization_initial(trial->fine, trial->initial, &error),
              error);
}

struct trial *trial_create(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct trial *trial = resolve(format, arguments);
    va_end(arguments);
    trial_build(trial);
    return trial;
}

void trial_destroy(struct trial *trial)
{
    free(trial->initial);
    pl_hierarchy_destroy(trial->hierarchy);
    pl_discretization_destroy(trial->fine);
    pl_settings_destroy(trial->settings);
    pl_sweep_destroy(trial->sweep);
    free(trial);
}

size_t trial_solve(struct trial *trial)
{
    struct pl_error error = {0};
    struct pl_system system = trial->hierarchy->system;
    system.initial = trial->initial;
    struct pl_mgrit *mgrit =
        pl_mgrit_solve(&system, trial->request.method, trial->request.ranks, &error);
    ASSERT_OK(mgrit != NULL, error);
    const struct pl_history *history = pl_mgrit_history(mgrit);
    ck_assert_uint_le(history->iterations, TRIAL_MAX_CYCLES);
    trial->ending = pl_ending_of(history);
    memcpy(trial->residuals, history->residuals, (history->iterations + 1) * sizeof(double));
    pl_mgrit_destroy(mgrit);
    return trial->ending.outcome == PL_CONVERGED ? trial->ending.iterations : SIZE_MAX;
}

size_t trial_cycles(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct trial *trial = resolve(format, arguments);
    va_end(arguments);
    trial_build(trial);
    const size_t cycles = trial_solve(trial);
    trial_destroy(trial);
    return cycles;
}

double trial_bound(const struct trial *trial)
{
    struct pl_error error = {0};
    struct pl_estimates estimates;
    ASSERT_OK(pl_estimates_make(&trial->analysis, &estimates, &error), error);
    const double bound = estimates.bound;
    pl_estimates_free(&estimates);
    return bound;
}

void trial_refused(struct trial *trial, const char *key, const char *words)
{
    struct pl_error error = {0};
    ck_assert_msg(!pl_coarse_validate(&trial->request, &error), "not refused: %s", words);
    ASSERT_CONTAINS(error.message, words);
    ck_assert_pstr_eq(error.key, key);
    trial_destroy(trial);
}

static bool stencils_equal(const struct pl_stencil *a, const struct pl_stencil *b)
{
    bool equal = a->shape.first[0] == b->shape.first[0] && a->shape.count[0] == b->shape.count[0];
    for (size_t k = 0; equal && k < a->shape.count[0]; k++) {
        equal = a->weights[k] == b->weights[k];
    }
    return equal;
}

bool operators_equal(const struct pl_operator *a, const struct pl_operator *b)
{
    return stencils_equal(&a->explicit_part, &b->explicit_part) &&
           stencils_equal(&a->implicit_part, &b->implicit_part);
}
