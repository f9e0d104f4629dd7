/* Predictions and diagnoses against real solves. */
#include "coarse/trial.h"

#include <stdlib.h>

static struct pl_ending predict(const struct trial *trial)
{
    struct pl_error error = {0};
    struct pl_ending ending;
    ASSERT_OK(pl_predict(&trial->analysis, trial->initial, &ending, &error), error);
    return ending;
}

static const char *const runs[] = {
    "scheme: sdirk3-u3, cfl: 1, nx: 512, nt: 256, coarse: rediscretize, relaxation: F",
    "scheme: sdirk3-u3, cfl: 1, nx: 64, m: 4, coarse: rediscretize",
    "scheme: sdirk3-u3, cfl: 1, nx: 32, nt: 1024, m: 4, coarse: rediscretize",
    "scheme: heun-u2, nx: 1001, nt: 500, coarse: linear-fit, weight: abs_lambda^40",
    "scheme: heun-u2, nx: 32, nt: 2048, coarse: rediscretize",
    "scheme: ssprk3-u3, nx: 600, nt: 1000, m: 4, levels: max, cycle: F, target_bound: 0.3",
    "scheme: beuler-u1, nx: 400, nt: 515, m: 4, levels: 3, coarse: rediscretize",
    "scheme: beuler-u1, nx: 400, coarse: rediscretize, relaxation: FCFCF, relaxation_weight: 1.2",
    "scheme: beuler-u1, nx: 512, coarse: rediscretize, guess: zero, tolerance: 1e-8",
    "scheme: beuler-u1, nx: 512, coarse: rediscretize, guess: zero, initial: abs(x) < 0.3",
    "scheme: beuler-u1, nx: 512, levels: 3, coarse: rediscretize, guess: nested, tolerance: 1e-6",
    "scheme: sdirk2-u2, nx: 512, coarse: rediscretize, tolerance: 0, absolute_tolerance: 1e-3",
    "scheme: sdirk3-u3, nx: 400, nt: 203, coarse: rediscretize, reaction: 3, time_periodic: true",
    "scheme: heun-u2, nx: 64, guess: zero, initial: 0",
    "scheme: heun-u2, nx: 1, levels: 1",
    "scheme: heun-u2, nx: 16, nt: 3, m: 4",
};

START_TEST(prediction_is_within_a_cycle)
{
    struct trial *trial = trial_create("%s", runs[_i]);
    const struct pl_ending predicted = predict(trial);
    trial_solve(trial);
    ck_assert_int_eq(predicted.outcome, trial->ending.outcome);
    ck_assert_int_le(labs((long)predicted.iterations - (long)trial->ending.iterations), 1);
    trial_destroy(trial);
}
END_TEST

/* So many C-points make several batches. The rate does not depend on nt once all modes decay. */
START_TEST(batches_add_up)
{
    static const char keys[] =
        "scheme: beuler-u1, nx: 64, coarse: rediscretize, reaction: 4, tolerance: 1e-4";
    struct trial *trial = trial_create("%s, nt: 2^19", keys);
    ck_assert_uint_eq(predict(trial).iterations, trial_cycles("%s, nt: 2^11", keys));
    trial_destroy(trial);
}
END_TEST

static const struct {
    const char *keys, *words[2];
} diagnoses[] = {
    /* Euler's step at the CFL number 1.5 has 1 - 2 * 1.5 at theta = pi. */
    {"scheme: euler-u1, cfl: 0.75, nt: 1024, coarse: rediscretize",
     {"Psi on level 1 is unstable: |mu| = 2 for the mode theta = 3.142 (wavelength 2 cells)",
      "coarse_scheme"}},
    {"scheme: euler-u1, cfl: 0.4, nt: 2048, levels: 3, coarse: rediscretize",
     {"diverges", "level 2 is unstable: |mu| = 2.2"}},
    {"scheme: euler-u1, cfl: 1.5, nt: 1024", {"Phi itself is unstable: |lambda| = 2", "cfl"}},
    {"scheme: sdirk3-u3, cfl: 1, nt: 1024, m: 4, coarse: rediscretize",
     {"No convergence in 50 cycles", "at the wrong speed. Try coarse: auto"}},
    {"scheme: sdirk3-u3, cfl: 1, nt: 128, m: 4, coarse: rediscretize",
     {"16 cycles step through all of time", "The worst is the mode theta"}},
    {"scheme: beuler-u1, cfl: 1, nt: 1024, m: 4, coarse: rediscretize",
     {"Convergence is poor", "damps it too much"}},
    {"scheme: ssprk3-u3, nt: 1024, m: 16, coarse: linear-fit", {"unstable", "a larger width"}},
    {"scheme: heun-u2, max_iterations: 2", {"No convergence in 2 cycles", "raise max_iterations"}},
    {"scheme: heat, diffusion: 1, max_iterations: 1", {"not circulant", "a smaller m"}},
    /* The midpoint rule with central differences damps no wave that the outflow end reflects. */
    {"scheme: custom, tableau: {a: [[0.5]], b: [1]}, stencil: {-1: -0.5, 1: 0.5}, cfl: 1, nt: 256, "
     "m: 4, boundary: inflow",
     {"cycles that the bound allows", "periodic boundaries"}},
    {"scheme: heun-u2", {"", ""}},
};

START_TEST(diagnosis_names_cause_and_cure)
{
    struct pl_error error = {0};
    struct trial *trial = trial_create("nx: 64, %s", diagnoses[_i].keys);
    struct pl_estimates estimates;
    char message[PL_MESSAGE_SIZE] = "";
    trial_solve(trial);
    ASSERT_OK(pl_estimates_make(&trial->analysis, &estimates, &error) &&
                  pl_diagnose(&trial->analysis, &estimates, trial->settings->text[PL_KEY_COARSE],
                              trial->ending, message, &error),
              error);
    ASSERT_CONTAINS(message, diagnoses[_i].words[0]);
    ASSERT_CONTAINS(message, diagnoses[_i].words[1]);
    ck_assert_int_eq(message[0] == '\0', diagnoses[_i].words[0][0] == '\0');
    pl_estimates_free(&estimates);
    trial_destroy(trial);
}
END_TEST

TEST_SUITE("predictions")
{
    tcase_add_loop_test(tests, prediction_is_within_a_cycle, 0, COUNT(runs));
    tcase_add_test(tests, batches_add_up);
    tcase_add_loop_test(tests, diagnosis_names_cause_and_cure, 0, COUNT(diagnoses));
}
