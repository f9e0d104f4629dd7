/* Runs whose plain figures would mislead, against the caveats that they must carry. */
#include "solver/fixture.h"

#include "diagnosis/caveats.h"

#include <math.h>

static double number(const struct pintlab_solver *solver, const char *column)
{
    return pintlab_result_number(solver, column);
}

static double last_residual(const struct pintlab_solver *solver)
{
    size_t count;
    return pintlab_history(solver, &count)[count - 1];
}

static const struct {
    const char *keys, *caveat;
} runs[] = {
    {"scheme=heun-u2 nx=64", ""},
    {"scheme=heun-u2 nx=64 levels=1", ""},
    /* With FCF, nt/2m cycles make any Psi exact. */
    {"scheme=ssprk3-u3 coarse=rediscretize m=8", "stepped-through"},
    {"scheme=ssprk3-u3 coarse=rediscretize m=64", "stepped-through"},
    {"scheme=sdirk3-u3 nx=64 m=8 coarse=rediscretize", "stepped-through"},
    {"scheme=sdirk3-u3 nx=64 m=8 coarse=rediscretize levels=3 relaxation=F", "stepped-through"},
    {"scheme=lax-wendroff coarse=rediscretize guess=nested m=8", "stepped-through"},
    /* A Psi that needs no more cycles than that anyway. */
    {"scheme=heun-u2 nx=64 m=4", ""},
    {"scheme=heun-u2 nx=64 m=16 coarse=ideal", ""},
    /* A weighted C-relaxation makes no point exact, so that takes nt/m = 32 cycles. */
    {"scheme=beuler-u1 nx=64 cfl=1 coarse=rediscretize relaxation_weight=1.3", ""},
    {"scheme=sdirk3-u3 guess=nested", "rounding"},
    {"scheme=sdirk3-u3 nx=64 nt=256 m=4 reaction=-3", "rounding"},
    {"scheme=sdirk3-u3 nx=64 guess=zero tolerance=1e-20 initial=1e-200*sin(pi*x)", "rounding"},
    {"scheme=heun-u2 nx=32 cfl=0.2 diffusion=1", "rounding unstable"},
    {"scheme=heun-u2 nx=64 cfl=0.51", "unstable"},
    /* No CFL number tells of this one: diffusion dt/dx^2 = 0.51 is over Euler's 1/2. */
    {"scheme=euler-u1 nx=32 nt=64 speed=0 diffusion=1 final_time=0.51*64/16^2", "unstable"},
    {"scheme=beuler-u1 nx=64 reaction=-1", ""},
    {"scheme=heun-u2 nx=64 initial=1e-12*sin(pi*x)", "inaccurate"},
    /* The error has died out by the final time. */
    {"scheme=beuler-u1 nx=32 nt=512 cfl=1 reaction=2 initial=1e-9*sin(pi*x) coarse=rediscretize",
     "inaccurate"},
    /* The solution is 0 at the start and tiny at the end, but not in between. */
    {"scheme=beuler-u1 nx=32 nt=256 cfl=1 boundary=inflow initial=0 inflow=t<1?sin(pi*t):0", ""},
    {"scheme=heun-u2 nx=64 initial=0", ""},
    {"scheme=heun-u2 nx=64 tolerance=1e-5", ""},
};

START_TEST(a_run_has_its_caveats)
{
    struct pintlab_solver *solver = solved_with(runs[_i].keys);
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), runs[_i].caveat);
    if (pl_caveat_listed(runs[_i].caveat, PL_CAVEAT_STEPPED_THROUGH)) {
        ck_assert_str_eq(pintlab_result(solver, "convergence_factor"), "");
    }
    pintlab_destroy(solver);
}
END_TEST

/* All but `inaccurate` are known without solving. */
START_TEST(the_analysis_agrees)
{
    struct pintlab_solver *solved = solved_with(runs[_i].keys);
    struct pintlab_solver *analyzed = solver_with(runs[_i].keys);
    ASSERT_DONE(analyzed, pintlab_analyze(analyzed));
    const bool is_inaccurate = pl_caveat_listed(runs[_i].caveat, PL_CAVEAT_INACCURATE);
    ck_assert_str_eq(pintlab_result(analyzed, "caveat"), is_inaccurate ? "" : runs[_i].caveat);
    ck_assert_double_le(
        fabs(number(analyzed, "predicted_iterations") - number(solved, "iterations")), 1);
    pintlab_destroy(solved);
    pintlab_destroy(analyzed);
}
END_TEST

START_TEST(a_guess_worse_than_zero_does_not_loosen_the_tolerance)
{
    struct pintlab_solver *solver = solved_with("scheme=lax-wendroff m=8 guess=zero");
    size_t count;
    const double zero_residual = pintlab_history(solver, &count)[0];
    set_keys(solver, "coarse=rediscretize guess=nested");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_double_gt(pintlab_history(solver, &count)[0], 1e30);
    ck_assert_double_le(last_residual(solver), 1e-10 * zero_residual);
    ck_assert_double_lt(number(solver, "error_vs_sequential"), 1e-9);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_solve_stops_at_the_rounding_floor_unless_the_tolerance_is_0)
{
    struct pintlab_solver *solver = solved_with("scheme=sdirk3-u3 guess=nested max_iterations=9");
    ck_assert_double_le(number(solver, "iterations"), 4);
    ck_assert_double_lt(number(solver, "error_vs_sequential"), 1e-13);
    set_keys(solver, "tolerance=0");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "max-iterations");
    ck_assert_double_eq(number(solver, "iterations"), 9);
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "");
    pintlab_destroy(solver);
}
END_TEST

static const struct {
    const char *initial;
    double amplitude;
} scales[] = {
    {"2^-565*sin(pi*x)", 0x1p-565}, {"2^-900*sin(pi*x)", 0x1p-900}, {"2^565*sin(pi*x)", 0x1p565}};

/* A power of 2 changes no digit of a linear solve, only the order in which a norm is summed. */
START_TEST(the_size_of_the_data_does_not_matter)
{
    struct pintlab_solver *unit = solved_with("scheme=heun-u2 nx=64 guess=zero initial=sin(pi*x)");
    struct pintlab_solver *scaled = solver_with("scheme=heun-u2 nx=64 guess=zero");
    ASSERT_DONE(scaled, pintlab_set(scaled, "initial", scales[_i].initial));
    ASSERT_DONE(scaled, pintlab_solve(scaled));
    ASSERT_DONE(scaled, pintlab_compare(scaled));
    ASSERT_DONE(scaled, pintlab_analyze(scaled));
    ck_assert_double_eq(number(scaled, "iterations"), number(unit, "iterations"));
    ck_assert_double_eq(number(scaled, "predicted_iterations"), number(unit, "iterations"));
    ck_assert_double_eq_tol(last_residual(scaled) / scales[_i].amplitude / last_residual(unit), 1,
                            1e-12);
    ck_assert_str_eq(pintlab_result(scaled, "caveat"), "");
    pintlab_destroy(unit);
    pintlab_destroy(scaled);
}
END_TEST

static size_t two_values(struct pintlab_context *context)
{
    (void)context;
    return 2;
}

static int at_rest(struct pintlab_context *context, double *u)
{
    (void)context;
    u[0] = 1;
    u[1] = 0;
    return PINTLAB_SUCCESS;
}

/* Newmark's average acceleration for x'' = -3600 x. */
static int newmark(struct pintlab_context *context, double t, double dt, const double *u,
                   double *next)
{
    (void)context, (void)t;
    const double k = 3600;
    next[0] = (u[0] + dt * u[1] - dt * dt / 4 * k * u[0]) / (1 + k * dt * dt / 4);
    next[1] = u[1] - dt / 2 * k * (u[0] + next[0]);
    return PINTLAB_SUCCESS;
}

/* 13 cycles step through its 25 intervals. */
START_TEST(rounding_that_growth_has_amplified_ends_a_solve)
{
    const struct pintlab_plugin plugin = {.abi = PINTLAB_ABI,
                                          "newmark",
                                          .step = newmark,
                                          .state_size = two_values,
                                          .initial = at_rest};
    struct pintlab_solver *solver = solver_with("final_time=10 nt=50 max_iterations=500");
    ASSERT_DONE(solver, pintlab_set_scheme(solver, &plugin));
    ASSERT_DONE(solver, pintlab_set(solver, "tolerance", "1e-12"));
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_double_le(number(solver, "iterations"), 2 * 13);
    ck_assert_str_eq(pintlab_result(solver, "status"), "max-iterations");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "stepped-through rounding");
    ck_assert_int_eq(diagnosis_of(solver).symptom, PL_SYMPTOM_AMPLIFIED_ROUNDING);
    /* An ODE has none of these. */
    static const char *const words[] = {"cfl", "nx", "circulant", "mode"};
    for (size_t i = 0; i < COUNT(words); i++) {
        ck_assert_ptr_null(strstr(pintlab_result(solver, "message"), words[i]));
    }
    pintlab_destroy(solver);
}
END_TEST

static int adding_step(struct pintlab_context *context, double t, double dt, const double *u,
                       double *next)
{
    (void)t, (void)dt;
    for (size_t j = 0; j < context->nx; j++) {
        next[j] += (u[j] + u[(j + context->nx - 1) % context->nx]) / 2;
    }
    return PINTLAB_SUCCESS;
}

START_TEST(a_step_that_adds_to_its_output_is_inaccurate)
{
    const struct pintlab_plugin plugin = {
        .abi = PINTLAB_ABI, "adding", .default_cfl = 0.5, .step = adding_step};
    struct pintlab_solver *solver = solver_with("nx=32 levels=1");
    ASSERT_DONE(solver, pintlab_set_scheme(solver, &plugin));
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "inaccurate");
    ck_assert_int_eq(diagnosis_of(solver).inaccuracy, PL_INACCURACY_OWN_STEP);
    ck_assert_uint_eq(diagnosis_of(solver).cures, 1U << PL_CURE_PLUGIN_CHECK);
    const size_t length = strlen(pintlab_result(solver, "message"));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_uint_eq(strlen(pintlab_result(solver, "message")), length);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_cell_lists_its_words_in_order_and_once)
{
    struct pl_caveats caveats = {""};
    for (size_t i = 0; i < 2 * (size_t)PL_CAVEAT_COUNT; i++) {
        const enum pl_caveat caveat = (enum pl_caveat)(PL_CAVEAT_COUNT - 1 - i % PL_CAVEAT_COUNT);
        ck_assert(pl_caveat_listed(caveats.text, caveat) == (i >= PL_CAVEAT_COUNT));
        ck_assert_str_ne(pl_caveat_explanation(caveat), "");
        pl_caveats_add(&caveats, caveat);
    }
    ck_assert_str_eq(caveats.text, "stepped-through rounding unstable inaccurate");
    ck_assert(!pl_caveat_listed("roundings of-rounding", PL_CAVEAT_ROUNDING));
}
END_TEST

TEST_SUITE("caveats")
{
    tcase_add_loop_test(tests, a_run_has_its_caveats, 0, COUNT(runs));
    tcase_add_loop_test(tests, the_analysis_agrees, 0, COUNT(runs));
    tcase_add_test(tests, a_guess_worse_than_zero_does_not_loosen_the_tolerance);
    tcase_add_test(tests, a_solve_stops_at_the_rounding_floor_unless_the_tolerance_is_0);
    tcase_add_loop_test(tests, the_size_of_the_data_does_not_matter, 0, COUNT(scales));
    tcase_add_test(tests, rounding_that_growth_has_amplified_ends_a_solve);
    tcase_add_test(tests, a_step_that_adds_to_its_output_is_inaccurate);
    tcase_add_test(tests, a_cell_lists_its_words_in_order_and_once);
}
