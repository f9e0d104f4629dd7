/* stop: jump and track_error, against the iterates that a monitor reads. */
#include "solver/fixture.h"

#include <math.h>

enum { STEPS = 66, M = 4, MOST_CYCLES = 50 };

struct watch {
    struct pintlab_solver *solver;
    double before[STEPS + 1][2];
    double jumps[MOST_CYCLES + 1], errors[MOST_CYCLES + 1];
};

static int watch_c_points(void *context, size_t k, double residual)
{
    (void)residual;
    struct watch *watch = context;
    for (size_t n = M; n <= STEPS; n += M) {
        double u[2];
        ASSERT_DONE(watch->solver, pintlab_solution(watch->solver, n, u));
        for (size_t j = 0; j < 2; j++) {
            const double sequential = (double)(j + 1) * pow(1 + 2.0 / STEPS, -(double)n);
            watch->errors[k] = test_max(watch->errors[k], fabs(u[j] - sequential));
            watch->jumps[k] = hypot(watch->jumps[k], u[j] - watch->before[n][j]);
            watch->before[n][j] = u[j];
        }
    }
    return 0;
}

START_TEST(jumps_and_errors_are_those_of_the_c_points)
{
    static const char *const keys[] = {"tolerance=1e-7", "tolerance=1e-7 guess=nested levels=3",
                                       "tolerance=0 absolute_tolerance=1e-6 guess=zero"};
    struct decay decay;
    struct watch watch = {.solver = decay_solver(&decay)};
    struct pintlab_solver *solver = watch.solver;
    set_keys(solver, "nt=66 relaxation=F stop=jump track_error=true threads=2");
    set_keys(solver, keys[_i]);
    pintlab_set_monitor(solver, watch_c_points, &watch);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    size_t count;
    const double *errors = pintlab_history_column(solver, "error", &count);
    const double *jumps = pintlab_history_column(solver, "jump", &count);
    ck_assert_uint_gt(count, 3);
    ck_assert(isnan(jumps[0]));
    const double goal = _i == 2 ? 1e-6 : 1e-7 * watch.jumps[1];
    for (size_t k = 0; k < count; k++) {
        ck_assert_double_eq_tol(errors[k], watch.errors[k], 1e-14);
        ck_assert(k == 0 || fabs(jumps[k] - watch.jumps[k]) < 1e-14);
        ck_assert(k == 0 || (watch.jumps[k] <= goal) == (k + 1 == count));
    }
    set_keys(solver, "stop=residual track_error=false");
    pintlab_set_monitor(solver, NULL, NULL);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_ptr_null(pintlab_history_column(solver, "error", &count));
    ck_assert_ptr_null(pintlab_history_column(solver, "jump", &count));
    ck_assert_uint_eq(count, 0);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_huge_first_jump_does_not_loosen_the_tolerance)
{
    struct pintlab_solver *solver =
        solved_with("scheme=euler-u1 nx=16 nt=64 cfl=0.9 coarse=rediscretize stop=jump "
                    "tolerance=1e-3 threads=1");
    size_t count;
    const double *jumps = pintlab_history_column(solver, "jump", &count);
    ck_assert_double_gt(jumps[1], 1e9);
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_double_lt(pintlab_result_number(solver, "error_vs_sequential"), 0.1);
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("jumps")
{
    tcase_add_loop_test(tests, jumps_and_errors_are_those_of_the_c_points, 0, 3);
    tcase_add_test(tests, a_huge_first_jump_does_not_loosen_the_tolerance);
}
