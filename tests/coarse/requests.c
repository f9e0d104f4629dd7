/* What is refused, what is read from a file, and which requests share their operators. */
#include "coarse/trial.h"

#include "coarse/strategy.h"

#include <stdlib.h>

static const struct {
    const char *keys, *key, *words;
} refusals[] = {
    {"scheme: burgers, coarse: auto", "coarse", "needs a linear or affine step"},
    {"scheme: heun-u2, speed: 2 + x, coarse: truncate", "coarse", "needs a circulant Phi"},
    {"scheme: heat, coarse: nonlinear-fit", "coarse", "needs a circulant Phi"},
    {"scheme: heun-u2, coarse: linear-fit, weight: 1 - theta", "weight", "negative"},
    {"scheme: heun-u2, coarse: linear-fit, weight: sqrt(theta - 1)", "weight", "NaN"},
    {"scheme: heun-u2, coarse: linear-fit, weight: 1/theta", "weight", "infinite"},
    {"scheme: heun-u2, coarse: linear-fit, weight: 0*theta", "weight", "0 for every mode"},
    {"scheme: heun-u2, coarse: truncate, pattern: {explicit: [0], implicit: [-1, 0]}", "pattern",
     "explicit Psi"},
    {"scheme: heun-u2, nx: 4096, coarse: nonlinear-fit, pattern: characteristic, width: 300",
     "width", "at most 256"},
    {"scheme: heun-u2, time_periodic: true", "time_periodic", "theta = 0 is undamped"},
    {"scheme: heun-u2, time_periodic: true, diffusion: 1e-4", "time_periodic", "reaction"},
    {"scheme: heun-u2, time_periodic: true, reaction: 1, cfl: 0.7", "time_periodic", "lower cfl"},
    {"scheme: heun-u2, time_periodic: true, reaction: 1, nt: 3, m: 4", "time_periodic", "lower m"},
    {"scheme: heun-u2, boundary: inflow, coarse: rediscretize, coarse_scheme: burgers",
     "coarse_scheme", "does not suit"},
};

START_TEST(bad_requests_are_refused_with_the_reason)
{
    trial_refused(trial_open("%s", refusals[_i].keys), refusals[_i].key, refusals[_i].words);
}
END_TEST

START_TEST(truncating_an_implicit_pattern_warns)
{
    struct trial *trial = trial_create("scheme: sdirk3-u3, nx: 32, coarse: truncate");
    ASSERT_CONTAINS(trial->hierarchy->messages.joined, "explicit Psi");
    ck_assert(pl_operator_is_explicit(&trial->operators.levels[1]));
    trial_destroy(trial);
}
END_TEST

static struct trial *with_file(const char *keys, const struct pl_operator *operators, size_t count)
{
    struct trial *trial = trial_open("scheme: sdirk3-u3, nx: 48, %s", keys);
    static struct pl_operators file;
    file.count = count + 1;
    for (size_t i = 0; i < count; i++) {
        file.levels[i + 1] = operators[i];
    }
    trial->settings->coarse = (struct pl_coarse_options){&pl_file, .values = {{.object = &file}}};
    return trial;
}

START_TEST(a_files_operators_repeat_their_run)
{
    struct trial *fit = trial_create("scheme: sdirk3-u3, nx: 48, levels: 3, coarse: nonlinear-fit");
    struct trial *file = with_file("levels: 3", &fit->operators.levels[1], 2);
    trial_build(file);
    ck_assert_uint_eq(trial_solve(file), trial_solve(fit));
    ck_assert_mem_eq(file->residuals, fit->residuals, sizeof fit->residuals);
    trial_destroy(file);
    trial_refused(with_file("levels: 4", &fit->operators.levels[1], 2), "coarse_file", "levels: 3");
    trial_destroy(fit);
}
END_TEST

START_TEST(a_files_bad_operators_are_refused)
{
    double weights[] = {1, 1};
    const struct pl_stencil one = {PL_LINE_SHAPE(0, 1), weights};
    const struct pl_operator singular = {.explicit_part = one,
                                         .implicit_part = {PL_LINE_SHAPE(-1, 2), weights}};
    trial_refused(with_file("m: 2", &singular, 1), "coarse_file", "singular");
    trial_refused(with_file("m: 2", NULL, 0), "coarse_file", "needs coarse_file");

    struct pl_error error = {0};
    const struct pl_operator identity = {.explicit_part = one, .implicit_part = one};
    struct trial *trial = with_file("time_periodic: true, reaction: 1", &identity, 1);
    ck_assert_ptr_null(pl_hierarchy_create(&trial->request, NULL, &error));
    ASSERT_CONTAINS(error.message, "no time-periodic solution");
    trial_destroy(trial);
}
END_TEST

static const struct {
    const char *common, *one, *other;
    bool shared;
} pairs[] = {
    {"coarse: auto", "seed: 1, tolerance: 1e-3", "seed: 2, guess: zero, cycle: F", true},
    {"coarse: linear-fit", "nt: 100, relaxation: F", "nt: 200", true},
    {"coarse: auto", "nt: 100", "nt: 200", false},
    {"coarse: auto", "relaxation: F", "relaxation: FCF", false},
    {"coarse: auto", "relaxation_weight: 1", "relaxation_weight: 1.3", false},
    {"coarse: auto", "target_bound: 0.1", "target_bound: 0.2", false},
    {"coarse: auto, reaction: 1", "time_periodic: true", "time_periodic: false", false},
    {"coarse: auto, reaction: 1, time_periodic: true", "nt: 100", "nt: 200", false},
    {"coarse: ideal", "m: 2", "m: 3", false},
    {"coarse: ideal", "levels: 2", "levels: 3", false},
    {"coarse: ideal", "levels: 3", "levels: 2", true},
    {"coarse: ideal", "cfl: 0.3", "cfl: 0.30000000000001", false},
    {"coarse: ideal", "speed: 1", "speed: -1", false},
    {"coarse: ideal", "nx: 64", "nx: 65", false},
    {"coarse: linear-fit", "weight: abs_lambda^2", "weight: abs_lambda^3", false},
    {"coarse: truncate, pattern: characteristic", "width: 4", "width: 5", false},
    {"coarse: truncate", "pattern: {explicit: [-1, 0]}", "pattern: {explicit: [-2, 0]}", false},
    {"nx: 32", "coarse: truncate", "coarse: ideal", false},
};

START_TEST(runs_share_psi_only_where_it_is_the_same)
{
    struct pl_error error = {0};
    struct pl_cache *cache = &(struct pl_cache){0};
    struct trial *trials[2];
    size_t used[2];
    for (size_t i = 0; i < 2; i++) {
        trials[i] = trial_create("scheme: heun-u2, %s, %s", pairs[_i].common,
                                 i == 0 ? pairs[_i].one : pairs[_i].other);
        struct pl_hierarchy *cached = pl_hierarchy_create(&trials[i]->request, cache, &error);
        ASSERT_OK(cached != NULL, error);
        for (size_t l = 0; l < cached->operators.count; l++) {
            ck_assert(
                operators_equal(&cached->operators.levels[l], &trials[i]->operators.levels[l]));
        }
        used[i] = cache->bytes;
        pl_hierarchy_destroy(cached);
    }
    ck_assert_int_eq(used[1] == used[0], pairs[_i].shared);
    trial_destroy(trials[0]);
    trial_destroy(trials[1]);
    pl_cache_empty(cache);
}
END_TEST

START_TEST(a_cache_keeps_to_its_capacity)
{
    enum { WIDTH = 2 * PL_CACHE_BYTES / 5 / sizeof(double) };
    static double weights[3 * WIDTH];
    struct pl_operator psi = {.explicit_part = {PL_LINE_SHAPE(0, WIDTH), weights},
                              .implicit_part = {PL_LINE_SHAPE(0, 1), weights}};
    struct pl_cache *cache = &(struct pl_cache){0};
    pl_cache_add(cache, &(struct pl_fitted){.identity = 1, .psi = &psi, .seconds = 10});
    pl_cache_add(cache, &(struct pl_fitted){.identity = 2, .psi = &psi, .seconds = 20});
    ck_assert_double_eq(pl_cache_find(cache, 2)->seconds, 20);
    ck_assert_double_eq(pl_cache_find(cache, 1)->seconds, 10);
    pl_cache_add(cache, &(struct pl_fitted){.identity = 3, .psi = &psi});
    ck_assert_ptr_null(pl_cache_find(cache, 2));

    psi.explicit_part.shape.count[0] = COUNT(weights);
    pl_cache_add(cache, &(struct pl_fitted){.identity = 4, .psi = &psi});
    ck_assert_ptr_null(pl_cache_find(cache, 4));
    ck_assert_uint_le(cache->bytes, PL_CACHE_BYTES);
    ck_assert_ptr_nonnull(pl_cache_find(cache, 3));
    pl_cache_empty(cache);
}
END_TEST

TEST_SUITE("requests")
{
    tcase_add_loop_test(tests, bad_requests_are_refused_with_the_reason, 0, COUNT(refusals));
    tcase_add_test(tests, truncating_an_implicit_pattern_warns);
    tcase_add_test(tests, a_files_operators_repeat_their_run);
    tcase_add_test(tests, a_files_bad_operators_are_refused);
    tcase_add_loop_test(tests, runs_share_psi_only_where_it_is_the_same, 0, COUNT(pairs));
    tcase_add_test(tests, a_cache_keeps_to_its_capacity);
}
