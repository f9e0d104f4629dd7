/* Predictions against real solves. */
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

TEST_SUITE("predictions")
{
    tcase_add_loop_test(tests, prediction_is_within_a_cycle, 0, COUNT(runs));
    tcase_add_test(tests, batches_add_up);
}
