/* Whatever tune prints converges, and comes within its error of sequential stepping at every time
 * point. Timings decide which candidate that is, so candidates are also forced on it. */
#include "solver/fixture.h"
#include "solver/solver.h"
#include "tune/search.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { TEXT_SIZE = 400, FORCED_CHOICES = 4 };

/* %g is a seeded number in [1/2, 1). The first intervals of most of them mislead. */
static const char *const problems[] = {
    "scheme: ssprk3-u3\ncfl: %g\n",
    "scheme: sdirk2-u2\ncfl: 2*%g\ndiffusion: 0.01\n",
    "scheme: heun-u2\ncfl: 0.3\nspeed: 1+%g*sin(pi*x)/2\n",
    "scheme: heun-u2\ncfl: 0.3\nreaction: -%g/2\n",
    "scheme: ssprk3-u3\ncfl: 0.5\nspeed: %g*sin(pi*x)\nform: conservative\n",
    "scheme: ssprk3-u3\nfinal_time: 20\nspeed: %g*sin(pi*x)*t/20\nform: conservative\n",
    "scheme: ssprk3-u3\nfinal_time: 20\ninitial: 0\nsource: 1e4*%g*sin(pi*x)*(t>10)\n",
    "scheme: heun-u2\nfinal_time: 10\nboundary: inflow\ninflow: exp(%g*t)\n",
    "scheme: sdirk2-u2\nfinal_time: 10*%g\ndiffusion: 0.05\ntime_map: s^3\n",
    "scheme: heat\ndiffusion: 1\nfinal_time: 10*%g\noption.frequency: 0\n",
    "scheme: heat\ndiffusion: 0.1\nfinal_time: 10\noption.frequency: %g\n",
    "scheme: burgers\ncfl: %g/20\n",
    "scheme: conservation-law\ncfl: %g/30\n",
    "scheme: lorenz\nfinal_time: 4*%g\n",
    "scheme: acoustics\ncfl: %g/2\n",
};

/* `text` holds the problem, which the request borrows. */
static struct pl_tune_request seeded_request(size_t kind, uint64_t *seed, char *text)
{
    const char *number = strstr(problems[kind], "%g");
    const double value = 0.5 + test_uniform(seed) / 2;
    const size_t nx = 4 * test_between(seed, 4, 8);
    const size_t nt = test_between(seed, 700, 1100);
    snprintf(text, TEXT_SIZE, "%.*s%.3f%snx: %zu\nnt: %zu\n", (int)(number - problems[kind]),
             problems[kind], value, number + 2, nx, nt);
    return (struct pl_tune_request){.source = {.bytes = text, .size = strlen(text)},
                                    .cores = 256,
                                    .own_cores = 1,
                                    .error = pow(10, -(double)test_between(seed, 3, 10)),
                                    .trial_seconds = INFINITY};
}

struct solution {
    size_t points;
    double *values; /* of all time points */
};

static int keep(void *context, size_t n, const double *values)
{
    const struct solution *solution = context;
    memcpy(solution->values + n * solution->points, values, solution->points * sizeof *values);
    return 0;
}

static double *all_values(struct pintlab_solver *solver)
{
    ASSERT_DONE(solver, pintlab_solve(solver));
    const size_t nt = pintlab_steps(solver);
    struct solution solution = {pintlab_points(solver), NULL};
    solution.values = calloc((nt + 1) * solution.points, sizeof(double));
    ASSERT_DONE(solver, pintlab_read_solution(solver, 0, nt, keep, &solution));
    return solution.values;
}

/* Runs the file, and returns its cycles. */
static double assert_promise_kept(const struct pl_tune_request *request, const char *file)
{
    char sequential[TEXT_SIZE + 20];
    snprintf(sequential, sizeof sequential, "%slevels: 1\n", request->source.bytes);
    const struct share tuned = share_of(NULL, file, NULL);
    const struct share stepped = share_of(NULL, sequential, NULL);
    double *values = all_values(tuned.solver);
    double *expected = all_values(stepped.solver);
    const size_t count = (pintlab_steps(tuned.solver) + 1) * pintlab_points(tuned.solver);
    size_t i = 0;
    while (i < count && fabs(values[i] - expected[i]) <= request->error) {
        i++;
    }
    ck_assert_msg(i == count, "off by %g, over %g:\n%s", i < count ? values[i] - expected[i] : 0,
                  request->error, file);
    ck_assert_msg(strcmp(pintlab_result(tuned.solver, "status"), "converged") == 0, "%s", file);
    const double cycles = strtod(pintlab_result(tuned.solver, "iterations"), NULL);
    free(values);
    free(expected);
    release(tuned);
    release(stepped);
    return cycles;
}

START_TEST(what_is_printed_keeps_the_promise)
{
    uint64_t seed = 100 + (uint64_t)_i;
    char text[TEXT_SIZE];
    const struct pl_tune_request request = seeded_request((size_t)_i, &seed, text);
    struct pl_error error;
    char *file = pl_tune(&request, &error);
    ASSERT_OK(file != NULL, error);
    const double cycles = assert_promise_kept(&request, file);
    const char *forecast = strstr(file, "guess needs ");
    ck_assert_msg(forecast == NULL || strtod(forecast + strlen("guess needs "), NULL) == cycles,
                  "%g cycles:\n%s", cycles, file);
    free(file);
}
END_TEST

static struct pl_candidate seeded_candidate(double error, uint64_t *seed)
{
    extern const struct pl_strategy pl_rediscretize, pl_auto, pl_ideal;
    static const struct pl_strategy *const strategies[] = {&pl_rediscretize, &pl_auto, &pl_ideal};
    const size_t strategy = test_between(seed, 0, 2);
    const double target = strategy == 1 ? fmin(error * pow(100, test_uniform(seed)), 0.01) : 0;
    struct pl_candidate candidate = {.factor = strategy == 2 ? 1e-6 : target,
                                     .is_exact = strategy == 2};
    candidate.choice = (struct pl_choice){.strategy = strategies[strategy], .target = target};
    candidate.choice.m = (size_t)1 << test_between(seed, 1, 4);
    candidate.choice.deeper_m = test_between(seed, 0, 3) == 0 ? 4 : 0;
    candidate.choice.relaxes_c = test_between(seed, 0, 1) == 1;
    /* As if timings had made it look a hundred times faster than stepping. */
    candidate.forecast = (struct pl_forecast){
        .seconds = 1, .sequential_seconds = 100, .cycle_seconds = 5, .trial_seconds = 1};
    return candidate;
}

/* Offers the one candidate. If it is accepted, runs it and says so. */
static bool is_accepted(const struct pl_tune_request *request, bool is_uniform,
                        struct pl_candidate candidate)
{
    struct pl_candidates candidates = {1, {candidate}};
    struct pl_selection selection;
    struct pl_error error;
    ASSERT_OK(pl_candidates_check(request, is_uniform, &candidates, &selection, &error), error);
    struct pl_candidate *best = &selection.best;
    if (best->assurance == PL_UNCHECKED || isinf(best->forecast.seconds)) {
        return false;
    }
    best->choice.tolerance = best->forecast.tolerance;
    struct pl_choice_run run;
    ASSERT_OK(pl_choice_open(request, &best->choice, 2, &run, &error), error);
    char *file = pl_sweep_yaml(run.sweep, &error);
    const double cycles = assert_promise_kept(request, file);
    ck_assert(best->assurance != PL_BY_WHOLE_RUN || cycles == (double)best->forecast.cycles);
    free(file);
    pl_choice_close(&run);
    return true;
}

START_TEST(any_candidate_that_passes_the_whole_trial_keeps_the_promise)
{
    uint64_t seed = 7;
    size_t accepted = 0;
    for (size_t i = 0; i < FORCED_CHOICES * COUNT(problems); i++) {
        char text[TEXT_SIZE];
        const struct pl_tune_request request = seeded_request(i % COUNT(problems), &seed, text);
        accepted += is_accepted(&request, false, seeded_candidate(request.error, &seed));
    }
    ck_assert_uint_ge(accepted, COUNT(problems));
}
END_TEST

/* The first five problems are linear and the same at every time; the last two of those grow. */
START_TEST(the_first_intervals_are_trusted_only_where_nothing_grows)
{
    uint64_t seed = 11;
    size_t accepted[5] = {0};
    for (size_t i = 0; i < FORCED_CHOICES * COUNT(accepted); i++) {
        const size_t kind = i % COUNT(accepted);
        char text[TEXT_SIZE];
        struct pl_tune_request request = seeded_request(kind, &seed, text);
        request.trial_seconds = 0;
        struct pl_candidate candidate;
        do {
            candidate = seeded_candidate(request.error, &seed);
        } while (candidate.factor == 0 || (candidate.is_exact && kind != 0 && kind != 3));
        accepted[kind] += is_accepted(&request, true, candidate);
    }
    ck_assert(accepted[0] > 0 && accepted[1] > 0 && accepted[2] > 0);
    ck_assert_uint_eq(accepted[3] + accepted[4], 0);
}
END_TEST

START_TEST(looser_targets_rise_to_a_hundredth_and_end_there)
{
    const double first = pow(10, -_i);
    double target = first;
    for (double next = pl_looser_target(first, target); next > 0;) {
        ck_assert_double_ge(next, 9 * target);
        target = next;
        next = pl_looser_target(first, target);
    }
    ck_assert_double_eq_tol(target, 0.01, 1e-15);
}
END_TEST

TEST_SUITE("promise")
{
    tcase_add_loop_test(tests, what_is_printed_keeps_the_promise, 0, COUNT(problems));
    tcase_add_test(tests, any_candidate_that_passes_the_whole_trial_keeps_the_promise);
    tcase_add_test(tests, the_first_intervals_are_trusted_only_where_nothing_grows);
    tcase_add_loop_test(tests, looser_targets_rise_to_a_hundredth_and_end_there, 2, 16);
}
