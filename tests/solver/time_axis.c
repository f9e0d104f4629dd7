/* start_time, time_map, and the guesses sequential, plugin and file. */
#include "solver/fixture.h"

#include "mgrit/textbook.h"
#include "support/thread_ranks.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

/* Backward Euler for u' = -reaction u + force cos t, at each grid point. */
static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    const double source = pintlab_option_number(context, "force") * cos(t + dt);
    for (size_t j = 0; j < context->points; j++) {
        next[j] = (u[j] + dt * source) / (1 + context->dt * context->reaction);
    }
    return PINTLAB_SUCCESS;
}

/* Without a force. */
static int exact(struct pintlab_context *context, double t, double *u)
{
    for (size_t j = 0; j < context->points; j++) {
        u[j] = exp(-context->reaction * (t - context->start_time));
    }
    return PINTLAB_SUCCESS;
}

static int guess(struct pintlab_context *context, double t, double *u)
{
    for (size_t j = 0; j < context->points; j++) {
        u[j] = t;
    }
    return t < 10 ? PINTLAB_SUCCESS : pintlab_fail(context, "it is too late to guess");
}

static const struct pintlab_plugin decay = {.abi = PINTLAB_ABI,
                                            .name = "decay",
                                            .flags = PINTLAB_USES_REACTION | PINTLAB_UNEVEN_STEPS |
                                                     PINTLAB_USES_START_TIME,
                                            .options = {{.name = "force"}},
                                            .step = step,
                                            .exact = exact,
                                            .guess = guess};

/* Keys that name no scheme get the plugin. */
static struct pintlab_solver *solver_of(const struct pintlab_plugin *plugin, const char *keys)
{
    struct pintlab_solver *solver = pintlab_create();
    ASSERT_DONE(solver, pintlab_set_scheme(solver, plugin));
    set_keys(solver, keys);
    return solver;
}

static double result_of(const struct pintlab_plugin *plugin, const char *keys, const char *more,
                        const char *column)
{
    struct pintlab_solver *solver = solver_of(plugin, keys);
    set_keys(solver, more);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    const double result = pintlab_result_number(solver, column);
    pintlab_destroy(solver);
    return result;
}

/* A constant state only decays, by the scheme's stability function of z = -reaction dt. */
START_TEST(uneven_steps_give_the_textbooks_history)
{
    enum { NT = 38, LEVELS = 3 };
    static const char *const schemes[] = {"option.force=0", "scheme=beuler-u1", "scheme=heun-u2",
                                          "scheme=lax-wendroff"};
    struct model *model = model_create(MODEL_AFFINE, 1, NT, 3, LEVELS);
    double factors[LEVELS][NT];
    for (size_t l = 0; l < LEVELS; l++) {
        const double ds = (double)model->system.timeline.stride[l] / NT;
        for (size_t n = 0; n < model->system.timeline.steps[l]; n++) {
            const double z = -2 * (pow((double)(n + 1) * ds, 2) - pow((double)n * ds, 2));
            factors[l][n] = _i < 2 ? 1 / (1 - z) : _i == 2 ? 1 + z + z * z / 2 : exp(z);
        }
        model->steppers[l].factors = factors[l];
        model->steppers[l].source = 0;
    }
    const struct pl_method method = {
        .relaxation_count = 1, .relaxations = {{1, 1}}, .guess = PL_GUESS_ZERO};
    static struct textbook book;
    book = (struct textbook){.model = model, .method = &method};

    struct pintlab_solver *solver = solver_of(
        &decay, "nx=4 initial=1 speed=1e-3 reaction=2 start_time=3 final_time=4 nt=38 "
                "time_map=s^2 m=[[3,2]] levels=3 coarse=rediscretize guess=zero tolerance=0 "
                "max_iterations=3");
    set_keys(solver, schemes[_i]);
    ASSERT_DONE(solver, pintlab_solve(solver));
    size_t count;
    const double *history = pintlab_history(solver, &count);
    ck_assert_uint_ge(count, _i < 3 ? 4 : 2); /* with exp(z), Psi is exact */
    for (size_t k = 0; k < count; k++) {
        const double expected = k == 0 ? textbook_guess(&book) : textbook_iterate(&book);
        ck_assert_double_eq_tol(history[k], 2 * expected, 1e-14); /* 2 = sqrt(nx) */
    }
    pintlab_destroy(solver);
    free(model);
}
END_TEST

static const struct {
    const char *keys;
    double order;
} moving[] = {
    {"scheme=ssprk3-u3 speed=-1 diffusion=1e-4 reaction=1", 3},
    {"scheme=sdirk3-u3 speed=1+sin(pi*x+t)/4 source=sin(pi*x)*t", 3},
    {"scheme=heun-u2 boundary=inflow inflow=sin(pi*(t+0.25))", 2},
    {"scheme=lax-wendroff speed=-1 reaction=1", 2},
    {"scheme=lax-wendroff boundary=inflow inflow=sin(pi*(t+0.25))", 2},
    {"reaction=1 initial=1", 1},
};

/* The inflow joins the initial value only at the start time. */
START_TEST(schemes_keep_their_order)
{
    static const char *const maps[] = {"time_map=s", "time_map=(s+s^2)/2"};
    for (size_t i = 0; i < COUNT(maps); i++) {
        double errors[2];
        for (size_t fine = 0; fine < 2; fine++) {
            struct pintlab_solver *solver = solver_of(
                &decay, "start_time=-0.25 final_time=0.25 nt=nx levels=1 initial=sin(pi*x) nx=64");
            set_keys(solver, moving[_i].keys);
            set_keys(solver, maps[i]);
            set_keys(solver, fine ? "nx=128" : "nx=64");
            ASSERT_DONE(solver, pintlab_solve(solver));
            ASSERT_DONE(solver, pintlab_compare(solver));
            errors[fine] = pintlab_result_number(solver, "error_vs_exact");
            pintlab_destroy(solver);
        }
        ck_assert_double_eq_tol(log2(errors[0] / errors[1]), moving[_i].order, 0.25);
    }
}
END_TEST

START_TEST(the_keys_follow_from_each_other)
{
    const char *keys = "scheme=euler-u1 nx=16 nt=8 start_time=2 levels=1";
    ck_assert_double_eq(result_of(&decay, keys, "cfl=0.5", "final_time"), 2.5);
    ck_assert_double_eq(result_of(&decay, keys, "final_time=start_time+1", "cfl"), 1);
    ck_assert_double_eq(result_of(&decay, keys, "final_time=2.25 speed=t", "cfl"), 0.5);
    ck_assert_double_eq(result_of(&decay, keys, "start_time=-1 final_time=0", "cfl"), 1);

    struct pintlab_solver *solver = solved_with("scheme=euler-u1 nx=8 nt=4 cfl=0.8 time_map=s^2");
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "cfl = 1.4 in the longest step is over");
    ASSERT_CODE(solver, pintlab_analyze(solver), PINTLAB_BAD_INPUT, "'time_map'");
    set_keys(solver, "time_map=s^1");
    ASSERT_DONE(solver, pintlab_analyze(solver));
    pintlab_destroy(solver);
}
END_TEST

START_TEST(an_exact_solution_must_know_of_the_start)
{
    struct pintlab_plugin unaware = decay;
    unaware.flags = PINTLAB_USES_REACTION;
    const char *keys = "nx=1 nt=8 final_time=2 initial=1";
    ck_assert_double_lt(result_of(&unaware, keys, "start_time=0", "error_vs_exact"), 1e-9);
    ck_assert_double_nan(result_of(&unaware, keys, "start_time=1", "error_vs_exact"));
}
END_TEST

START_TEST(what_cannot_be_is_refused_by_name)
{
    static const char *const cases[][2] = {
        {"start_time=2 final_time=1", "must be after start_time = 2"},
        {"final_time=0", "must be after start_time = 0"},
        {"start_time=1e20", "lost in the rounding of start_time"},
        {"time_map=2*s", "to 2 at s = 1"},
        {"time_map=log(s)+1", "must rise from 0 to 1"},
        {"time_map=s*(2*s-1)", "must rise at every step"},
        {"time_map=t", "'t'"},
        {"time_map=s^2 nt=2^27", "at most 2^26 steps"},
        {"time_map=s^2 scheme=heat", "PINTLAB_UNEVEN_STEPS"},
        {"time_map=s^2 coarse=rediscretize coarse_scheme=heat", "PINTLAB_UNEVEN_STEPS"},
        {"time_map=s^2 coarse=linear-fit", "'time_map' makes the steps uneven"},
        {"guess=plugin", "which 'heun-u2' lacks"},
        {"guess=file", "needs guess_file"},
        {"guess=sequential time_periodic=true reaction=1", "time_periodic has none"},
        {"initial=x initial_file=u.npy", "both give the initial value"},
        {"initial_file=/absent.npy", "cannot open '/absent.npy'"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct pintlab_solver *solver = solver_with("scheme=heun-u2 nx=8");
        set_keys(solver, cases[i][0]);
        ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_BAD_INPUT, cases[i][1]);
        pintlab_destroy(solver);
    }
}
END_TEST

START_TEST(the_sequential_guess_is_the_solution_and_stays_so)
{
    static const char *const cases[] = {
        "scheme=sdirk3-u3 levels=3", "scheme=burgers levels=3",
        "scheme=heun-u2 boundary=inflow inflow=sin(t) time_map=s^1.1", "scheme=heun-u2 levels=1",
        "scheme=heun-u2 m=64"};
    struct pintlab_solver *solver = solver_with("nx=16 nt=50 m=3 guess=sequential threads=2");
    set_keys(solver, cases[_i]);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_double_eq(pintlab_result_number(solver, "iterations"), 0);
    ck_assert_double_eq(pintlab_result_number(solver, "error_vs_sequential"), 0);
    ASSERT_CODE(solver, pintlab_analyze(solver), PINTLAB_BAD_INPUT, "guess: sequential");

    set_keys(solver, "tolerance=0 max_iterations=1");
    ASSERT_DONE(solver, pintlab_solve(solver));
    size_t count;
    const double *history = pintlab_history(solver, &count);
    ck_assert_uint_eq(count, 2);
    ck_assert_double_eq(history[0], 0);
    ck_assert_double_lt(history[1], 1e-14);
    ck_assert_str_ne(pintlab_result(solver, "status"), "diverged");
    pintlab_destroy(solver);
}
END_TEST

/* With u' = 0 and u(0) = 0, the guess u = t leaves dt at each of the nx nt values. */
START_TEST(a_plugin_gives_its_guess)
{
    struct pintlab_solver *solver =
        solver_of(&decay, "nx=5 nt=20 final_time=2 m=3 initial=0 guess=plugin");
    ASSERT_DONE(solver, pintlab_solve(solver));
    size_t count;
    ck_assert_double_eq_tol(pintlab_history(solver, &count)[0], 0.1 * sqrt(100), 1e-14);
    set_keys(solver, "final_time=20");
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_FAILED, "failed in guess: it is too late");
    pintlab_destroy(solver);
}
END_TEST

static char states_path[] = "/tmp/pintlab-states-XXXXXX";

static void solve_into(struct pl_ranks *ranks, const char *keys, int threads, double history[4])
{
    char yaml[512];
    snprintf(yaml, sizeof yaml,
             "{nx: 12, nt: 40, m: 3, levels: 3, start_time: 1, final_time: 2, tolerance: 0, "
             "max_iterations: 3, threads: %d, initial_file: %s, guess_file: %s, %s}",
             threads, states_path, states_path, keys);
    const struct share share = share_of(ranks, yaml, &decay);
    struct pintlab_solver *solver = share.solver;
    ASSERT_DONE(solver, pintlab_solve(solver));
    size_t count;
    const double *residuals = pintlab_history(solver, &count);
    ck_assert_uint_ge(count, 2);
    memcpy(history, residuals, count * sizeof *history);
    release(share);
}

/* Against one thread of one process: three ranks, or else three threads. */
static void match_bits(struct pl_ranks *ranks)
{
    static const char *const cases[] = {
        "scheme: sdirk3-u3, time_map: s^2, guess: file",
        "scheme: lax-wendroff, time_map: s^2, boundary: inflow, inflow: t, coarse: rediscretize",
        "reaction: 1, option.force: 1, time_map: s^2, guess: plugin",
        "reaction: 1, option.force: 1, guess: sequential",
        "scheme: sdirk3-u3, time_map: s^2, guess: coarse-grid",
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        double histories[2][4] = {{0}};
        solve_into(NULL, cases[i], 1, histories[0]);
        solve_into(ranks, cases[i], ranks != NULL ? 1 : 3, histories[1]);
        for (size_t k = 0; k < 4; k++) {
            ck_assert_double_eq(histories[0][k], histories[1][k]);
        }
    }
}

START_TEST(threads_and_ranks_change_no_bit)
{
    double values[41 * 12];
    for (size_t i = 0; i < COUNT(values); i++) {
        values[i] = sin((double)i);
    }
    save_states(states_path, 41, 12, values);
    match_bits(NULL);
    on_thread_ranks(3, match_bits);
    unlink(states_path);
}
END_TEST

TEST_SUITE("time axis")
{
    tcase_add_loop_test(tests, uneven_steps_give_the_textbooks_history, 0, 4);
    tcase_add_loop_test(tests, schemes_keep_their_order, 0, COUNT(moving));
    tcase_add_test(tests, the_keys_follow_from_each_other);
    tcase_add_test(tests, an_exact_solution_must_know_of_the_start);
    tcase_add_test(tests, what_cannot_be_is_refused_by_name);
    tcase_add_loop_test(tests, the_sequential_guess_is_the_solution_and_stays_so, 0, 5);
    tcase_add_test(tests, a_plugin_gives_its_guess);
    tcase_add_test(tests, threads_and_ranks_change_no_bit);
}
