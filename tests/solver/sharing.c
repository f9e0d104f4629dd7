/* What a sweep adds: the cache of operators, and the memory that a run needs. */
#include "solver/fixture.h"

#include "experiment/sweep/sweep.h"
#include "solver/solver.h"

#include <stdlib.h>

static struct pl_error error;

static struct pl_sweep *sweep_of(const char *yaml)
{
    const struct pl_sweep_source source = {.bytes = yaml, .size = strlen(yaml)};
    struct pl_sweep *sweep = pl_sweep_create(&source, &error);
    ASSERT_OK(sweep != NULL, error);
    return sweep;
}

START_TEST(a_run_is_the_same_with_a_cached_psi)
{
    struct pl_sweep *sweep = sweep_of("{scheme: sdirk3-u3, nx: 32, coarse: truncate, levels: 3}");
    struct pl_settings *settings = pl_sweep_settings(sweep, 0, &error);
    struct pl_cache *cache = &(struct pl_cache){0};
    struct pintlab_solver *solvers[2];
    for (size_t i = 0; i < 2; i++) {
        solvers[i] = pl_solver_create(settings, NULL, cache, &error);
        ASSERT_DONE(solvers[i], pintlab_solve(solvers[i]));
    }
    ASSERT_CONTAINS(pintlab_result(solvers[1], "message"), "explicit Psi");
    ck_assert_str_eq(pintlab_result(solvers[0], "message"), pintlab_result(solvers[1], "message"));
    ck_assert_str_eq(pintlab_result(solvers[0], "residual_ratio"),
                     pintlab_result(solvers[1], "residual_ratio"));
    pintlab_destroy(solvers[0]);
    pintlab_destroy(solvers[1]);
    pl_cache_empty(cache);
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

/* The C-points of this run are 4096 states of 32 KiB: 128 MiB. */
START_TEST(the_need_is_between_once_and_twice_the_c_points)
{
    struct pl_sweep *sweep =
        sweep_of("{scheme: ssprk3-u3, nx: 4096, nt: 65536, m: 16, threads: 2}");
    struct pl_settings *settings = pl_sweep_settings(sweep, 0, &error);
    struct pl_discretization *fine =
        pl_discretization_create(settings->scheme, &settings->problem, &error);
    ASSERT_OK(fine != NULL, error);
    const double alone = pl_solver_bytes(settings, fine, true, 1);
    const double each_of_four = pl_solver_bytes(settings, fine, true, 4);
    const double analysis = pl_solver_bytes(settings, fine, false, 1);
    pl_discretization_destroy(fine);
    ck_assert(alone > 128 * 0x1p20 && alone < (2 * 128 + 48) * 0x1p20);
    ck_assert(each_of_four > 32 * 0x1p20 && each_of_four < (2 * 32 + 48) * 0x1p20);
    ck_assert(analysis > 0 && analysis < 48 * 0x1p20);
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

/* 2^29 C-points of 512 KiB are 256 TiB. */
START_TEST(a_run_that_cannot_fit_is_refused_with_its_need)
{
    struct pintlab_solver *solver = solver_with("scheme=heun-u2 nx=2^16 nt=2^30 coarse=truncate");
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_FAILED, "TiB of memory");
    ck_assert_double_ge(strtod(strstr(pintlab_error(solver), "needs ") + strlen("needs "), NULL),
                        256);
    ck_assert_str_eq(pintlab_result(solver, "setup_seconds"), "");
    ASSERT_DONE(solver, pintlab_build(solver));
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_FAILED, "TiB of memory");
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("sharing")
{
    tcase_add_test(tests, a_run_is_the_same_with_a_cached_psi);
    tcase_add_test(tests, the_need_is_between_once_and_twice_the_c_points);
    tcase_add_test(tests, a_run_that_cannot_fit_is_refused_with_its_need);
}
