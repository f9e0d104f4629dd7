/* The keys that differ from level to level: relaxation, and space_coarsening. */
#include "solver/fixture.h"

#include "solver/object.h"

#include <math.h>
#include <unistd.h>

START_TEST(each_level_has_its_relaxation_and_the_last_repeats)
{
    struct pintlab_solver *solver =
        solved_with("scheme=heun-u2 nx=8 nt=64 levels=5 relaxation=[[fcfcf, F, FCF, FCF]] "
                    "relaxation_weight=[[1.3, 1/2, 0.5]] threads=1");
    const struct pl_relaxation expected[] = {{2, 1.3}, {0, 0.5}, {1, 0.5}, {1, 0.5}};
    for (size_t l = 0; l < COUNT(expected); l++) {
        const struct pl_relaxation found = pl_method_relaxation(&solver->settings->method, l);
        ck_assert_uint_eq(found.c_relaxations, expected[l].c_relaxations);
        ck_assert_double_eq(found.weight, expected[l].weight);
    }
    ck_assert_str_eq(pintlab_result(solver, "relaxation"), "[FCFCF, F, FCF]");
    ck_assert_str_eq(pintlab_result(solver, "relaxation_weight"), "[1.3, 0.5]");
    set_keys(solver, "nx=32 nt=256 relaxation=[[F, F]] relaxation_weight=[[1, 1]]");
    ASSERT_DONE(solver, pintlab_build(solver));
    ck_assert_str_eq(pintlab_result(solver, "relaxation"), "F");
    ck_assert_str_eq(pintlab_result(solver, "relaxation_weight"), "1");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(the_prediction_follows_each_levels_relaxation)
{
    static const char *const keys[] = {"relaxation=F", "relaxation=[[F, FCFCF]]"};
    double cycles[2];
    for (size_t i = 0; i < COUNT(keys); i++) {
        struct pintlab_solver *solver = solver_with(
            "scheme=beuler-u1 nx=32 nt=512 diffusion=0.1 levels=6 coarse=rediscretize threads=1");
        set_keys(solver, keys[i]);
        ASSERT_DONE(solver, pintlab_solve(solver));
        ASSERT_DONE(solver, pintlab_analyze(solver));
        cycles[i] = pintlab_result_number(solver, "iterations");
        ck_assert_double_eq_tol(pintlab_result_number(solver, "predicted_iterations"), cycles[i],
                                1.5);
        pintlab_destroy(solver);
    }
    ck_assert_double_gt(cycles[0], cycles[1] + 3);
}
END_TEST

/* euler-u1 at speed 1, for each component. */
static int upwind(struct pintlab_context *context, double t, double dt, const double *u,
                  double *next)
{
    (void)t;
    const size_t points = context->points;
    for (size_t j = 0; j < points; j++) {
        const double before = u[(j + points - points / context->nx) % points];
        next[j] = u[j] - dt / context->dx * (u[j] - before);
    }
    return PINTLAB_SUCCESS;
}

/* The hat function of coarse point j, at fine point i. */
static double hat(const struct pintlab_context *context, size_t fine_nx, size_t i, size_t j)
{
    const double x = 2 * (double)i / (double)fine_nx;
    return fmax(0, 1 - fabs(remainder(x - (double)j * context->dx, 2)) / context->dx);
}

static int by_hats(struct pintlab_context *context, size_t fine_nx, const double *coarse,
                   double *fine)
{
    const size_t components = context->points / context->nx;
    memset(fine, 0, fine_nx * components * sizeof *fine);
    for (size_t i = 0; i < fine_nx * components; i++) {
        for (size_t j = 0; j < context->nx; j++) {
            fine[i] +=
                hat(context, fine_nx, i / components, j) * coarse[j * components + i % components];
        }
    }
    return PINTLAB_SUCCESS;
}

static int by_transpose(struct pintlab_context *context, size_t fine_nx, const double *fine,
                        double *coarse)
{
    const size_t components = context->points / context->nx;
    memset(coarse, 0, context->points * sizeof *coarse);
    for (size_t i = 0; i < fine_nx * components; i++) {
        for (size_t j = 0; j < context->nx; j++) {
            coarse[j * components + i % components] += hat(context, fine_nx, i / components, j) *
                                                       fine[i] * (double)context->nx /
                                                       (double)fine_nx;
        }
    }
    return PINTLAB_SUCCESS;
}

static int ones(struct pintlab_context *context, double *u)
{
    for (size_t j = 0; j < context->points; j++) {
        u[j] = 1;
    }
    return PINTLAB_SUCCESS;
}

/* With NULL for the plugin, the scheme is euler-u1. */
static struct pintlab_solver *coarsened(const struct pintlab_plugin *plugin, const char *keys)
{
    struct pintlab_solver *solver = solver_with(
        "nx=30 nt=67 cfl=0.2 coarse=rediscretize max_iterations=3 tolerance=0 threads=1");
    ASSERT_DONE(solver, plugin != NULL ? pintlab_set_scheme(solver, plugin)
                                       : pintlab_set(solver, "scheme", "euler-u1"));
    set_keys(solver, keys);
    ASSERT_DONE(solver, pintlab_solve(solver));
    return solver;
}

static void assert_same_history(struct pintlab_solver *one, struct pintlab_solver *other)
{
    size_t count;
    const double *expected = pintlab_history(one, &count);
    ck_assert_uint_eq(count, 4);
    const double *found = pintlab_history(other, &count);
    ck_assert_uint_eq(count, 4);
    for (size_t k = 0; k < count; k++) {
        ck_assert_double_eq_tol(found[k] / expected[k], 1, 1e-10);
    }
    pintlab_destroy(one);
    pintlab_destroy(other);
}

static const char *const hierarchies[] = {
    "space_coarsening=2",
    "space_coarsening=3 m=4 relaxation=F",
    "space_coarsening=[[2, 1, 3]] levels=4 cycle=F relaxation_weight=0.9",
    "space_coarsening=[[1, 5]] levels=3 m=[[2, 3]]",
};

/* The tuned scheme solves for the error, in states of its own layout; the plugin takes FAS. */
START_TEST(the_transfers_are_the_hat_functions_and_their_transpose)
{
    const char *keys = hierarchies[_i];
    struct pintlab_plugin own = {PINTLAB_ABI, "upwind", .step = upwind, .restriction = by_transpose,
                                 .interpolation = by_hats};
    struct pintlab_plugin plain = {PINTLAB_ABI, "upwind", .step = upwind};
    assert_same_history(coarsened(&own, keys), coarsened(NULL, keys));
    assert_same_history(coarsened(&plain, "space_coarsening=[[2, 3]] levels=3 guess=nested"),
                        coarsened(NULL, "space_coarsening=[[2, 3]] levels=3 guess=nested"));
    own.components = plain.components = 2;
    own.initial = plain.initial = ones;
    assert_same_history(coarsened(&own, keys), coarsened(&plain, keys));
}
END_TEST

START_TEST(a_saved_initial_value_is_restricted_by_the_plugins_own_transfer)
{
    const struct pintlab_plugin own = {PINTLAB_ABI, "upwind", .step = upwind,
                                       .restriction = by_transpose, .interpolation = by_hats};
    double values[30];
    for (size_t j = 0; j < COUNT(values); j++) {
        values[j] = sin((double)j / 5);
    }
    char keys[] =
        "space_coarsening=[[2, 3]] levels=3 guess=nested initial_file=/tmp/pintlab-XXXXXX";
    char *path = strchr(keys, '/');
    save_states(path, 1, COUNT(values), values);
    assert_same_history(coarsened(&own, keys), coarsened(NULL, keys));
    unlink(path);
}
END_TEST

START_TEST(coarser_grids_lead_to_the_sequential_solution)
{
    static const char *const keys[] = {
        "scheme=sdirk2-u2 diffusion=0.05 source=cos(t)*sin(pi*x) guess=nested",
        "scheme=sdirk2-u2 diffusion=0.05 speed=1+sin(pi*x+t)/2 coarse_scheme=beuler-u1",
        "scheme=heat diffusion=1 option.left=1 guess=nested"};
    struct pintlab_solver *solver =
        solver_with("nx=36 nt=256 cfl=1 levels=3 space_coarsening=2 coarse=rediscretize threads=1");
    set_keys(solver, keys[_i]);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "");
    ck_assert_double_lt(pintlab_result_number(solver, "error_vs_sequential"), 1e-8);
    pintlab_destroy(solver);
}
END_TEST

/* Level 1 cannot see the mode theta = pi, so F-relaxation alone never steps through time. */
START_TEST(a_coarser_grid_makes_no_point_exact)
{
    struct pintlab_solver *solver = coarsened(NULL, "space_coarsening=2 nt=8 relaxation=F");
    ck_assert(isinf(pl_mgrit_history(solver->run.mgrit)->exact_cycles));
    set_keys(solver, "relaxation=FCF max_iterations=9 tolerance=1e-13");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_double_eq(pl_mgrit_history(solver->run.mgrit)->exact_cycles, 4);
    ck_assert_str_eq(pintlab_result(solver, "iterations"), "4");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(what_cannot_be_done_is_refused_by_name)
{
    static const char *const cases[][2] = {
        {"relaxation=[[FCF, FC]]", "unknown relaxation 'FC'"},
        {"relaxation_weight=[[1, 0]]", "relaxation_weight"},
        {"space_coarsening=2 coarse=ideal", "coarse: ideal keeps nx on every level"},
        {"space_coarsening=2 levels=4", "2 does not divide the nx of level 2, which is 3"},
        {"space_coarsening=2 boundary=inflow", "no transfers for an inflow boundary"},
        {"space_coarsening=2 time_periodic=true reaction=1", "does not serve time_periodic"},
        {"track_error=true time_periodic=true reaction=1", "track_error compares"},
        {"space_coarsening=2", "does not apply: space_coarsening mixes the modes"},
        {"stop=jump", "not what stop: jump measures"},
        {"time_periodic=true boundary=inflow nt=64", "it needs boundary: periodic"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct pintlab_solver *solver = solver_with("scheme=beuler-u1 nx=12 coarse=rediscretize");
        set_keys(solver, cases[i][0]);
        ASSERT_CODE(solver, pintlab_analyze(solver), PINTLAB_BAD_INPUT, cases[i][1]);
        pintlab_destroy(solver);
    }
}
END_TEST

TEST_SUITE("levels")
{
    tcase_add_test(tests, each_level_has_its_relaxation_and_the_last_repeats);
    tcase_add_test(tests, the_prediction_follows_each_levels_relaxation);
    tcase_add_loop_test(tests, the_transfers_are_the_hat_functions_and_their_transpose, 0,
                        COUNT(hierarchies));
    tcase_add_test(tests, a_saved_initial_value_is_restricted_by_the_plugins_own_transfer);
    tcase_add_loop_test(tests, coarser_grids_lead_to_the_sequential_solution, 0, 3);
    tcase_add_test(tests, a_coarser_grid_makes_no_point_exact);
    tcase_add_test(tests, what_cannot_be_done_is_refused_by_name);
}
