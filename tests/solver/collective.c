/* One run on several ranks: the same results, and the same code on all whatever befalls one. */
#include "solver/fixture.h"
#include "support/thread_ranks.h"

#include "solver/solver.h"

#include <stdio.h>

enum { THREAD_RANKS = 3 };

static const char fitted[] =
    "{scheme: sdirk3-u3, nx: 24, nt: 101, m: 3, levels: 3, coarse: nonlinear-fit, threads: 1}";

static void match_one_process(struct pl_ranks *ranks, const char *yaml)
{
    const struct share shares[] = {share_of(ranks, yaml, NULL), share_of(NULL, yaml, NULL)};
    for (size_t i = 0; i < COUNT(shares); i++) {
        ASSERT_DONE(shares[i].solver, pintlab_solve(shares[i].solver));
        ASSERT_DONE(shares[i].solver, pintlab_compare(shares[i].solver));
        ASSERT_DONE(shares[i].solver, pintlab_analyze(shares[i].solver));
    }
    ck_assert_double_eq(pintlab_result_number(shares[0].solver, "ranks"), THREAD_RANKS);
    for (size_t c = 0; c < PL_COLUMN_COUNT; c++) {
        const char *name = pl_columns[c].name;
        if (pl_columns[c].kind != PL_CELL_TIMED && c != PL_COLUMN_RANKS &&
            (ranks->rank == 0 || c == PL_COLUMN_RESIDUAL_RATIO)) {
            ck_assert_str_eq(pintlab_result(shares[0].solver, name),
                             pintlab_result(shares[1].solver, name));
        }
    }
    release(shares[0]);
    release(shares[1]);
}

/* The last three have passes of their own: a scaled norm, the rounding floor, the zero guess's
 * residual, the comparison at every time point, and an analysis that solves. */
static void match_on_each_path(struct pl_ranks *ranks)
{
    match_one_process(ranks, fitted);
    match_one_process(ranks, "{scheme: heun-u2, nx: 64, guess: nested, initial: 1e-200*sin(pi*x), "
                             "threads: 1}");
    match_one_process(ranks, "{scheme: heun-u2, nx: 24, m: 4, guess: nested, coarse: rediscretize, "
                             "boundary: inflow, inflow: sin(t), threads: 1}");
    match_one_process(ranks, "{scheme: heun-u2, nx: 32, initial: 1e-12*x, threads: 1}");
}

START_TEST(ranks_give_the_record_of_one_process)
{
    on_thread_ranks(THREAD_RANKS, match_on_each_path);
}
END_TEST

/* Grids that are solved and stepped for the guess, odd sizes, and damping after failed steps. */
static const char *const nonlinear[] = {
    "scheme: conservation-law, option.order: 1, nx: 45, nt: 301, m: 2, guess: coarse-grid",
    "scheme: shallow-water, nx: 36, nt: 90, m: 4, guess: coarse-grid",
    "scheme: lorenz, final_time: 4, nt: 256, m: 8",
};

static void match_newton(struct pl_ranks *ranks)
{
    for (size_t i = 0; i < COUNT(nonlinear); i++) {
        struct share shares[2];
        const double *histories[2];
        size_t counts[2];
        for (size_t s = 0; s < 2; s++) {
            char yaml[200];
            snprintf(yaml, sizeof yaml, "{%s, coarse: newton, threads: %d}", nonlinear[i],
                     s == 0 && ranks == NULL ? 3 : 1);
            shares[s] = share_of(s == 0 ? ranks : NULL, yaml, NULL);
            ASSERT_DONE(shares[s].solver, pintlab_solve(shares[s].solver));
            histories[s] = pintlab_history(shares[s].solver, &counts[s]);
        }
        ck_assert_uint_eq(counts[0], counts[1]);
        ck_assert_mem_eq(histories[0], histories[1], counts[0] * sizeof(double));
        ck_assert_str_eq(pintlab_result(shares[0].solver, "probe_sweeps"),
                         pintlab_result(shares[1].solver, "probe_sweeps"));
        release(shares[0]);
        release(shares[1]);
    }
}

START_TEST(newton_has_equal_bits_on_threads_and_ranks)
{
    match_newton(NULL);
    on_thread_ranks(2, match_newton);
    on_thread_ranks(THREAD_RANKS, match_newton);
}
END_TEST

/* The second is large enough for threads to be dealt several slabs. */
static const char *const split_alike[] = {
    "scheme: sdirk2-u2, nx: 24, nt: 101, levels: 4, relaxation: [[FCF, F, FCFCF]], "
    "relaxation_weight: [[1.2, 0.9]], stop: jump, track_error: true",
    "scheme: heun-u2, nx: 2052, nt: 901, cfl: 0.4, levels: 3, space_coarsening: 2, "
    "coarse: rediscretize, stop: jump",
    "scheme: burgers, nx: 36, nt: 101, cfl: 0.2, m: [[3, 2]], levels: 4, cycle: F, guess: nested, "
    "space_coarsening: [[3, 1, 2]]",
    "scheme: burgers, nx: 12, nt: 5, cfl: 0.2, levels: 3, space_coarsening: 2",
    "scheme: heat, nx: 12, nt: 47, diffusion: 1, m: 3, levels: 3, time_periodic: true",
    "scheme: heat, nx: 12, nt: 47, diffusion: 1e-3, coarse: auto, time_periodic: true",
    "scheme: heat, nx: 12, nt: 7, diffusion: 1, levels: 3, time_periodic: true, guess: nested",
    "scheme: heun-u2, nx: 24, nt: 47, m: 3, levels: 3, reaction: 3, speed: 1+sin(pi*x+t)/2, "
    "source: cos(t), time_periodic: true, guess: nested",
    "scheme: ssprk3-u3, nx: 12, ny: 10, nt: 47, speed_y: -0.5, m: 4, coarse: ideal",
    "scheme: sdirk2-u2, nx: 12, ny: 8, nt: 47, speed_y: 2, diffusion: 0.1, levels: 3, time_map: "
    "s^2, "
    "source: sin(pi*(x+y)-t), space_coarsening: 2, coarse: rediscretize, guess: coarse-grid",
};
static size_t split_case;

static struct share solved_share(struct pl_ranks *ranks, int threads)
{
    char yaml[512];
    snprintf(yaml, sizeof yaml, "{%s, max_iterations: 3, threads: %d}", split_alike[split_case],
             threads);
    const struct share share = share_of(ranks, yaml, NULL);
    ASSERT_DONE(share.solver, pintlab_solve(share.solver));
    return share;
}

static struct share unsplit;

static void assert_unsplit_history(struct share share)
{
    static const char *const columns[] = {"residual", "error", "jump"};
    for (size_t c = 0; c < COUNT(columns); c++) {
        size_t count;
        size_t expected_count;
        const double *values = pintlab_history_column(share.solver, columns[c], &count);
        const double *expected =
            pintlab_history_column(unsplit.solver, columns[c], &expected_count);
        ck_assert(count == expected_count && (c > 0 || count > 1));
        ck_assert(count == 0 || memcmp(values, expected, count * sizeof *values) == 0);
    }
    release(share);
}

static void split_over_ranks(struct pl_ranks *ranks)
{
    assert_unsplit_history(solved_share(ranks, 1));
}

START_TEST(histories_have_equal_bits_on_threads_and_ranks)
{
    split_case = (size_t)_i;
    unsplit = solved_share(NULL, 1);
    assert_unsplit_history(solved_share(NULL, 3));
    on_thread_ranks(THREAD_RANKS, split_over_ranks);
    release(unsplit);
}
END_TEST

static int stop_monitoring(void *context, size_t iteration, double residual)
{
    (void)context, (void)residual;
    return iteration == 1;
}

static int stop_reading(void *context, size_t n, const double *values)
{
    (void)context, (void)values;
    return n == 50;
}

static void stop_from_one_rank(struct pl_ranks *ranks)
{
    const struct share share = share_of(ranks, fitted, NULL);
    struct pintlab_solver *solver = share.solver;
    pintlab_set_monitor(solver, ranks->rank == 2 ? stop_monitoring : NULL, NULL);
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_STOPPED, "iteration 1");
    ASSERT_CODE(solver,
                pintlab_read_solution(solver, 0, 101, ranks->rank == 0 ? stop_reading : NULL, NULL),
                PINTLAB_STOPPED, "time point 50");
    release(share);
}

START_TEST(one_rank_stops_them_all)
{
    on_thread_ranks(THREAD_RANKS, stop_from_one_rank);
}
END_TEST

static int no_values(struct pintlab_context *context, double t, double *u)
{
    u[0] = t;
    return pintlab_fail(context, "there is no formula");
}

static int no_initial(struct pintlab_context *context, double *u)
{
    return no_values(context, 0, u);
}

static void fail_on_one_rank(struct pl_ranks *ranks)
{
    static const char yaml[] = "{nt: 32, final_time: 2, m: 4, threads: 1}";
    struct decay decay;
    decay_describe(&decay);
    decay.plugin.initial = ranks->rank == 1 ? no_initial : decay.plugin.initial;
    struct share share = share_of(ranks, yaml, &decay.plugin);
    ASSERT_CODE(share.solver, pintlab_solve(share.solver), PINTLAB_FAILED, "no formula");
    release(share);

    decay_describe(&decay);
    decay.plugin.exact = no_values; /* which only rank 0 calls */
    share = share_of(ranks, yaml, &decay.plugin);
    ASSERT_DONE(share.solver, pintlab_solve(share.solver));
    ASSERT_CODE(share.solver, pintlab_compare(share.solver), PINTLAB_FAILED, "no formula");
    decay.fails_after = 1.9; /* in the last rank's slab */
    ASSERT_CODE(share.solver, pintlab_solve(share.solver), PINTLAB_FAILED, "fuel");
    ck_assert_str_eq(pintlab_result(share.solver, "status"), "failed");
    release(share);
}

START_TEST(a_failure_on_one_rank_reaches_all)
{
    on_thread_ranks(THREAD_RANKS, fail_on_one_rank);
}
END_TEST

TEST_SUITE("collective")
{
    tcase_add_test(tests, ranks_give_the_record_of_one_process);
    tcase_add_test(tests, newton_has_equal_bits_on_threads_and_ranks);
    tcase_add_loop_test(tests, histories_have_equal_bits_on_threads_and_ranks, 0,
                        COUNT(split_alike));
    tcase_add_test(tests, one_rank_stops_them_all);
    tcase_add_test(tests, a_failure_on_one_rank_reaches_all);
}
