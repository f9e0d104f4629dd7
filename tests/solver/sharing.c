/* What a sweep adds: the cache of operators, and the memory that a run needs. */
#include "solver/fixture.h"

#include "experiment/sweep.h"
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

START_TEST(the_least_recently_used_makes_way)
{
    struct pl_packet packet = {.bytes = sizeof packet};
    struct pl_cache *cache = pl_cache_create(2 * sizeof packet + 200, &error);
    pl_cache_add(cache, "a", &packet);
    packet.seconds = 2;
    pl_cache_add(cache, "b", &packet);
    ck_assert_double_eq(pl_cache_find(cache, "b")->seconds, 2);
    ck_assert_double_eq(pl_cache_find(cache, "a")->seconds, 0);
    pl_cache_add(cache, "c", &packet);
    ck_assert_ptr_null(pl_cache_find(cache, "b"));

    struct pl_packet *huge = calloc(3, sizeof packet);
    ck_assert_ptr_nonnull(huge);
    huge->bytes = 3 * sizeof packet;
    pl_cache_add(cache, "huge", huge);
    free(huge);
    ck_assert_ptr_null(pl_cache_find(cache, "huge"));
    ck_assert_ptr_nonnull(pl_cache_find(cache, "a"));
    ck_assert_ptr_nonnull(pl_cache_find(cache, "c"));
    pl_cache_destroy(cache);
}
END_TEST

/* Builds one run with the cache, and leaves there a mark that no fit would: a warning. Returns
 * whether the run already had that mark. */
static bool came_from_cache(struct pl_sweep *sweep, size_t index, struct pl_cache *cache)
{
    struct pl_settings *settings = pl_sweep_settings(sweep, index, &error);
    ASSERT_OK(settings != NULL, error);
    struct pintlab_solver *solver = pl_solver_create(settings, NULL, cache, &error);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    const bool marked = strstr(pintlab_result(solver, "message"), "Marked.") != NULL;
    ck_assert(marked == (pintlab_result_number(solver, "setup_seconds") >= 1e6));

    struct pl_operators operators = *pl_solver_operators(solver);
    pl_message_add(operators.message, "Marked.");
    struct pl_packet *packet = pl_packet_create(&operators, 1e6, &error);
    struct pl_discretization *fine =
        pl_discretization_create(settings->scheme, &settings->problem, &error);
    const struct pl_coarse_request request = pl_settings_request(settings, fine);
    char *signature = pl_operators_signature(&request, &error);
    ck_assert_ptr_nonnull(pl_cache_find(cache, signature));
    pl_cache_add(cache, signature, packet);

    free(signature);
    free(packet);
    pl_discretization_destroy(fine);
    pintlab_destroy(solver);
    pl_settings_destroy(settings);
    return marked;
}

START_TEST(only_runs_that_share_psi_find_it_built)
{
    struct pl_sweep *sweep = sweep_of("{scheme: sdirk3-u3, nx: 32, coarse: nonlinear-fit,"
                                      " seed: [1, 2], cfl: [1, 1.5]}");
    struct pl_cache *cache = pl_cache_create(PL_CACHE_BYTES, &error);
    for (size_t index = 0; index < 4; index++) {
        ck_assert(came_from_cache(sweep, index, cache) == (index >= 2));
    }
    pl_cache_destroy(cache);
    pl_sweep_destroy(sweep);
}
END_TEST

/* The C-points of this run are 4096 states of 32 KiB: 128 MiB. */
START_TEST(the_need_is_between_once_and_twice_the_c_points)
{
    struct pl_sweep *sweep =
        sweep_of("{scheme: ssprk3-u3, nx: 4096, nt: 65536, m: 16, threads: 2}");
    struct pl_settings *settings = pl_sweep_settings(sweep, 0, &error);
    double alone = 0;
    double each_of_four = 0;
    double analysis = 0;
    ASSERT_OK(pl_solver_bytes(settings, true, 1, &alone, &error) &&
                  pl_solver_bytes(settings, true, 4, &each_of_four, &error) &&
                  pl_solver_bytes(settings, false, 1, &analysis, &error),
              error);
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
    tcase_add_test(tests, the_least_recently_used_makes_way);
    tcase_add_test(tests, only_runs_that_share_psi_find_it_built);
    tcase_add_test(tests, the_need_is_between_once_and_twice_the_c_points);
    tcase_add_test(tests, a_run_that_cannot_fit_is_refused_with_its_need);
}
