/* compare: false, against the same run with its check. */
#include "solver/fixture.h"

static const char *const runs[] = {
    "scheme=ssprk3-u3 nx=32 m=4",
    "scheme=sdirk2-u2 nx=32 m=4 speed=1+sin(pi*x)/2 source=cos(t) levels=3",
    "scheme=heun-u2 nx=32 m=4 time_periodic=true reaction=1 source=sin(pi*x)",
    "scheme=acoustics nx=32 m=4 coarse=auto",
};

START_TEST(the_solve_is_the_same_and_the_checks_are_left_out)
{
    static const char *const left_out[] = {"error_vs_sequential",
                                           "error_vs_exact",
                                           "error_vs_exact_l2",
                                           "sequential_seconds",
                                           "speedup",
                                           "net_speedup",
                                           "break_even_cores",
                                           "bound",
                                           "exact_norm",
                                           "lfa"};
    struct pintlab_solver *checked = solved_with(runs[_i]);
    struct pintlab_solver *fast = solver_with(runs[_i]);
    set_keys(fast, "compare=false");
    ASSERT_DONE(fast, pintlab_solve(fast));
    ASSERT_DONE(fast, pintlab_compare(fast));
    size_t count;
    size_t fast_count;
    const double *history = pintlab_history(checked, &count);
    const double *fast_history = pintlab_history(fast, &fast_count);
    ck_assert_uint_eq(fast_count, count);
    ck_assert_mem_eq(fast_history, history, count * sizeof *history);
    ck_assert_str_ne(pintlab_result(checked, "error_vs_sequential"), "");
    for (size_t i = 0; i < COUNT(left_out); i++) {
        ck_assert_str_eq(pintlab_result(fast, left_out[i]), "");
    }
    pintlab_modes(fast, "theta", &count);
    ck_assert_uint_eq(count, 0);
    ASSERT_CONTAINS(pintlab_result(fast, "message"), "not checked");
    pintlab_destroy(checked);
    pintlab_destroy(fast);
}
END_TEST

START_TEST(the_cfl_limit_and_the_analysis_remain)
{
    struct pintlab_solver *solver = solved_with("scheme=heun-u2 nx=64 cfl=0.51 compare=false");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "unstable");
    ASSERT_DONE(solver, pintlab_analyze(solver));
    ck_assert_str_ne(pintlab_result(solver, "bound"), "");
    set_keys(solver, "track_error=true");
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_BAD_INPUT, "compare: false");
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("unchecked")
{
    tcase_add_loop_test(tests, the_solve_is_the_same_and_the_checks_are_left_out, 0, COUNT(runs));
    tcase_add_test(tests, the_cfl_limit_and_the_analysis_remain);
}
