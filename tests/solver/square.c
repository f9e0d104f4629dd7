/* Runs on the periodic square: the keys, a constant velocity, and the stability limit. */
#include "solver/fixture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VALUES = 20 * 12, TEXT = 512 };

static struct pintlab_solver *solved(const char *keys, const char *more)
{
    struct pintlab_solver *solver = solver_with(keys);
    set_keys(solver, more);
    ASSERT_DONE(solver, pintlab_solve(solver));
    return solver;
}

static void take_final_state(struct pintlab_solver *solver, double *u)
{
    ASSERT_DONE(solver, pintlab_solution(solver, pintlab_steps(solver), u));
    pintlab_destroy(solver);
}

static double result_of(const char *keys, const char *column)
{
    struct pintlab_solver *solver = solved_with(keys);
    const double value = pintlab_result_number(solver, column);
    pintlab_destroy(solver);
    return value;
}

#define ALL_TERMS "diffusion=0.01 reaction=0.3 source=sin(pi*(x+y)-t)"

/* dt, and u at (j, k) = (0, 0), (7, 3) and (18, 11), from an independent implementation. */
static const struct {
    const char *keys;
    double dt, u[3];
} states[] = {
    {"scheme=euler-u1 cfl=0.5",
     0.03676470588235294,
     {4.270895718860371, 1.411392954735239, 3.5933293954284764}},
    {"scheme=euler-u1 cfl=0.5 form=conservative",
     0.03676470588235294,
     {4.270895718860371, 1.411392954735239, 3.5933293954284764}},
    {"scheme=euler-u1 cfl=0.5 " ALL_TERMS,
     0.03676470588235294,
     {3.048106976870992, 1.458752245280355, 2.70137649525592}},
    {"scheme=ssprk3-u3 cfl=0.9 " ALL_TERMS,
     0.0661764705882353,
     {1.2689611556882388, 3.31229265650053, 0.9768397916833214}},
    {"scheme=ssprk3-u3 cfl=0.9",
     0.0661764705882353,
     {1.5783445819326678, 4.644060830301136, 0.7266550893956139}},
    {"scheme=ssprk3-u3 cfl=0.9 form=conservative",
     0.0661764705882353,
     {1.5783445819326678, 4.644060830301136, 0.7266550893956139}},
    {"scheme=sdirk3-u3 cfl=3",
     0.22058823529411764,
     {0.18978615006947253, 0.8758068699619522, 0.24525438976286545}},
    {"scheme=sdirk3-u3 cfl=3 form=conservative",
     0.22058823529411764,
     {0.18978615006947253, 0.8758068699619522, 0.24525438976286545}},
    {"scheme=sdirk3-u3 cfl=3 " ALL_TERMS,
     0.22058823529411764,
     {0.4274222812939863, 0.3480975731687333, 0.320033735883618}},
};

START_TEST(final_states_are_the_models)
{
    struct pintlab_solver *solver =
        solved("nx=20 ny=12 nt=15 speed_y=0.6 levels=1 initial=exp(sin(pi*x)+cos(pi*(x-y)))",
               states[_i].keys);
    ck_assert_double_eq_tol(pintlab_result_number(solver, "final_time"), 15 * states[_i].dt, 1e-14);
    double u[MOST_VALUES];
    take_final_state(solver, u);
    const size_t places[] = {0, 3 * 20 + 7, 11 * 20 + 18};
    for (size_t i = 0; i < COUNT(places); i++) {
        ck_assert_double_eq_tol(u[places[i]], states[_i].u[i], 1e-12);
    }
}
END_TEST

/* '#' stands for the one variable that the data depend on. The tableaus are Gauss's and the
 * trapezoidal rule. */
static const char *const one_way[] = {
    "scheme=rk4-u4 diffusion=0.02 reaction=-0.4",
    "scheme=ssprk3-u3 source=exp(sin(pi*#-3*t)) time_map=s^2",
    "scheme=sdirk2-u2 diffusion=3 reaction=0.5",
    "scheme=beuler-u1 diffusion=1 source=cos(pi*#)+1",
    "scheme=sdirk3-u3 diffusion=0.1 source=sin(pi*#)*cos(t)+t^2",
    "scheme=sdirk3-u3 source=exp(sin(pi*#-3*t)) time_map=s^2",
    "scheme=sdirk2-u2 diffusion=0.3 time_map=s^1.5",
    "scheme=custom stencil={-1: -0.5, 1: 0.5} diffusion=0.2 source=exp(cos(pi*#+t)) "
    "tableau={a: [[1/4, 1/4-sqrt(3)/6], [1/4+sqrt(3)/6, 1/4]], b: [1/2, 1/2]}",
    "scheme=custom stencil={-1: -1, 0: 1} diffusion=0.2 source=t*sin(pi*#) time_map=s^2 "
    "tableau={a: [[0, 0], [1/2, 1/2]], b: [1/2, 1/2]}",
};

static void step_one_way(const char *keys, char variable, const char *grid, double *u)
{
    char text[TEXT];
    snprintf(text, sizeof text, "%s initial=exp(sin(pi*#)) nt=12 final_time=0.3 levels=1", keys);
    for (char *mark = strchr(text, '#'); mark != NULL; mark = strchr(mark, '#')) {
        *mark = variable;
    }
    take_final_state(solved(text, grid), u);
}

START_TEST(data_that_vary_along_one_axis_give_the_solution_on_a_line)
{
    static const char *const grids[][3] = {
        {"nx=20 speed=0.8", "nx=20 ny=7 speed=0.8 speed_y=-0.3",
         "nx=7 ny=20 speed=0.3 speed_y=0.8"},
        {"nx=20 speed=-1", "nx=20 ny=7 speed=-1 speed_y=0.3", "nx=7 ny=20 speed=0 speed_y=-1"}};
    for (size_t g = 0; g < COUNT(grids); g++) {
        double line[MOST_VALUES], along_x[MOST_VALUES], along_y[MOST_VALUES];
        step_one_way(one_way[_i], 'x', grids[g][0], line);
        step_one_way(one_way[_i], 'x', grids[g][1], along_x);
        step_one_way(one_way[_i], 'y', grids[g][2], along_y);
        for (size_t j = 0; j < (size_t)20 * 7; j++) {
            ck_assert_double_eq_tol(along_x[j], line[j % 20], 1e-12);
            ck_assert_double_eq_tol(along_y[j], line[j / 7], 1e-12);
        }
    }
}
END_TEST

/* It is e^(-0.3 t - 5 pi^2 0.02 t) sin(pi (x + t) - 2 pi (y - 0.4 t)). */
START_TEST(the_errors_are_taken_against_the_exact_solution)
{
    struct pintlab_solver *solver = solved_with(
        "scheme=sdirk2-u2 nx=20 ny=12 nt=4 final_time=0.7 speed=-1 speed_y=0.4 levels=1 "
        "diffusion=0.02 reaction=0.3 initial=sin(pi*x-2*pi*y)");
    const double largest = pintlab_result_number(solver, "error_vs_exact");
    const double l2 = pintlab_result_number(solver, "error_vs_exact_l2");
    double u[MOST_VALUES], most = 0, squares = 0;
    take_final_state(solver, u);
    for (size_t k = 0; k < 12; k++) {
        for (size_t j = 0; j < 20; j++) {
            const double x = -1 + (double)j / 10 + 0.7, y = -1 + (double)k / 6 - 0.4 * 0.7;
            const double error =
                u[k * 20 + j] - exp(-(0.3 + 0.1 * M_PI * M_PI) * 0.7) * sin(M_PI * (x - 2 * y));
            most = fmax(most, fabs(error));
            squares += error * error / 60;
        }
    }
    ck_assert_double_eq_tol(largest, most, 1e-13);
    ck_assert_double_eq_tol(l2, sqrt(squares), 1e-13);
}
END_TEST

START_TEST(an_implicit_scheme_keeps_its_order_with_a_source)
{
    double errors[2];
    for (size_t i = 0; i < 2; i++) {
        char keys[TEXT];
        snprintf(keys, sizeof keys,
                 "scheme=sdirk3-u3 nx=%d ny=nx*3/4 nt=nx/2 final_time=0.5 speed_y=-0.5 levels=1 "
                 "initial=sin(pi*(x+y)) source=cos(pi*x-t)*sin(pi*y) time_map=(s+s^2)/2",
                 24 << i);
        errors[i] = result_of(keys, "error_vs_exact");
    }
    ck_assert_double_eq_tol(log2(errors[0] / errors[1]), 3, 0.15);
}
END_TEST

/* Forward Euler is stable up to dt (|a|/dx + |b|/dy + 2 diffusion (1/dx^2 + 1/dy^2)) = 1 with the
 * upwind stencil, which the mode (pi, pi) sets. With the central one and enough speed, the longest
 * waves along the flow set dt (a^2 + b^2) = 2 diffusion. */
static const struct {
    const char *keys;
    double limit;
} limits[] = {
    {"scheme=euler-u1", 1},
    {"scheme=euler-u1 diffusion=0.05", 13 / (13 + 0.1 * (100 + 36))},
    {"scheme=euler-u1 diffusion=0.05 speed=0", 3 / (3 + 0.1 * (100 + 36))},
    {"scheme=custom tableau={a: [[0]], b: [1]} stencil={-1: -0.5, 1: 0.5} diffusion=0.002",
     13 * 0.004 / 1.25},
};

START_TEST(cfl_max_covers_the_modes_of_all_directions)
{
    struct pintlab_solver *solver =
        solved("nx=20 ny=12 nt=2 speed_y=-0.5 levels=1 cfl=cfl_max", limits[_i].keys);
    ck_assert_double_eq_tol(pintlab_result_number(solver, "cfl") / limits[_i].limit, 1, 1e-6);
    pintlab_destroy(solver);
}
END_TEST

/* The cellular flow has |a| + |b| <= 1, but each of the two reaches 1. So Euler's method multiplies
 * the mode (pi, pi) by 1 - 4 cfl in the conservative form, whose limit is half the advective one.
 */
START_TEST(the_conservative_limit_has_the_largest_speed_along_each_axis)
{
    static const char flow[] = "scheme=euler-u1 nx=16 ny=16 nt=400 levels=1 form=conservative "
                               "speed=sin(pi*x)*cos(pi*y) speed_y=-cos(pi*x)*sin(pi*y)";
    static const struct {
        const char *keys, *caveat;
    } cases[] = {
        {"cfl=cfl_max", ""},
        {"cfl=0.51 compare=false", "unstable"},
        {"cfl=0.4 compare=false speed=sin(pi*x)*cos(pi*y)*(1+t/40) "
         "speed_y=-cos(pi*x)*sin(pi*y)*(1+t/40)",
         "unstable"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct pintlab_solver *solver = solved(flow, cases[i].keys);
        ASSERT_DONE(solver, pintlab_compare(solver));
        ck_assert_str_eq(pintlab_result(solver, "caveat"), cases[i].caveat);
        if (i == 0) {
            ck_assert_double_eq_tol(pintlab_result_number(solver, "cfl"), 0.5, 1e-6);
        }
        pintlab_destroy(solver);
    }
}
END_TEST

START_TEST(a_mode_along_y_is_found_unstable)
{
    static const char *const cfls[] = {"cfl=0.95", "cfl=1.2"};
    for (size_t i = 0; i < COUNT(cfls); i++) {
        struct pintlab_solver *solver =
            solved("scheme=euler-u1 nx=6 ny=20 nt=200 speed=0 speed_y=1 levels=1", cfls[i]);
        ASSERT_DONE(solver, pintlab_compare(solver));
        ck_assert_str_eq(pintlab_result(solver, "caveat"), i == 1 ? "unstable" : "");
        pintlab_destroy(solver);
    }
}
END_TEST

/* |a|/dx + |b|/dy is 10 cos(pi y)^2 + 6 (1 + t) sin(pi y)^2. At the start that is at most 10, where
 * the two maxima add up to 16. By t = 2 it reaches 18, at y = -1/2. */
START_TEST(the_cfl_number_is_that_of_one_place_and_is_followed_in_time)
{
    struct pintlab_solver *solver =
        solved_with("scheme=euler-u1 nx=20 ny=12 nt=25 cfl=0.8 levels=1 speed=cos(pi*y)^2 "
                    "speed_y=-(1+t)*sin(pi*y)^2");
    ck_assert_double_eq_tol(pintlab_result_number(solver, "final_time"), 2, 1e-14);
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "y = -0.5, t = 2 the CFL number is 1.44");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "unstable");
    pintlab_destroy(solver);
}
END_TEST

/* Neither run has a spectrum to judge by. The first steps too far for its diffusion. The second
 * piles its mass up at y = 0, as the equation does. */
START_TEST(growth_is_held_against_what_the_equation_allows)
{
    struct pintlab_solver *solver = solved_with(
        "scheme=heun-u2 nx=6 ny=20 nt=60 final_time=3 levels=1 speed=0 diffusion=1 time_map=s^2");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "unstable");
    pintlab_destroy(solver);
    solver = solved_with("scheme=ssprk3-u3 nx=2 ny=120 nt=400 cfl=0.8 levels=1 speed=0 "
                         "speed_y=-sin(pi*y) form=conservative initial=1");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "");
    double u[MOST_VALUES];
    take_final_state(solver, u);
    ck_assert_double_gt(u[MOST_VALUES / 2], 12);
}
END_TEST

static const char *const methods[] = {
    "levels=3 cycle=F guess=nested",        "guess=coarse-grid nx=19 nt=37",
    "guess=zero relaxation=F coarse=ideal", "levels=3 space_coarsening=2 time_map=s^1.2",
    "time_periodic=true reaction=2",
};

START_TEST(cycles_reach_the_sequential_solution)
{
    struct pintlab_solver *solver =
        solved("scheme=sdirk2-u2 nx=20 ny=12 nt=64 final_time=1 speed_y=-0.5 diffusion=0.5 m=2 "
               "coarse=rediscretize source=cos(pi*(x-2*y))*cos(2*pi*t)",
               methods[_i]);
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "");
    ck_assert_double_lt(pintlab_result_number(solver, "error_vs_sequential"), 1e-8);
    pintlab_destroy(solver);
}
END_TEST

/* The grid is large enough for its transforms to be cut in parts, and these are uneven. */
START_TEST(threads_share_a_step_with_equal_bits)
{
    enum { NX = 210, NY = 165 };
    double *u = calloc((size_t)3 * NX * NY, sizeof *u);
    for (size_t i = 0; i < 3; i++) {
        char more[TEXT];
        snprintf(more, sizeof more, "threads=%zu %s", i + 1, _i == 0 ? "" : "source=1e-30*y");
        take_final_state(solved("scheme=beuler-u1 nx=210 ny=165 nt=2 final_time=0.2 speed=0 "
                                "diffusion=1 levels=1 initial=sin(pi*(x-2*y))",
                                more),
                         u + i * NX * NY);
        ck_assert_mem_eq(u, u + i * NX * NY, (size_t)NX * NY * sizeof *u);
    }
    const double rate = pow(NX * sin(M_PI / NX), 2) + pow(NY * sin(2 * M_PI / NY), 2);
    double error = 0;
    for (size_t k = 0; k < NY; k++) {
        for (size_t j = 0; j < NX; j++) {
            const double wave = sin(M_PI * (2.0 * (double)j / NX - 4.0 * (double)k / NY + 1));
            error = fmax(error, fabs(u[k * NX + j] - wave / pow(1 + 0.1 * rate, 2)));
        }
    }
    ck_assert_double_lt(error, 1e-12);
    free(u);
}
END_TEST

static const struct {
    const char *keys, *words;
} refusals[] = {
    {"scheme=sdirk2-u2 ny=8 speed_y=sin(pi*x)", "give 'speed_y' a number"},
    {"scheme=sdirk2-u2 ny=8 speed=1+t", "give 'speed' a number"},
    {"scheme=heun-u2 ny=8 boundary=inflow", "'boundary: inflow' serves one dimension"},
    {"scheme=lax-wendroff ny=8", "gives Phi directly"},
    {"scheme=heun-u2 speed_y=1", "give ny"},
    {"scheme=heun-u2 initial=sin(pi*y)", "unknown variable 'y'; give ny"},
    {"scheme=heun-u2 final_time=dy", "unknown variable 'dy'; give ny"},
    {"scheme=heun-u2 ny=8 speed=0", "with speed 0"},
    {"scheme=heun-u2 ny=8 initial=1/y", "not finite at x = -1, y = 0"},
    {"scheme=sdirk2-u2 ny=8 source=1/y", "not finite at x = -1, y = 0"},
    {"scheme=heun-u2 ny=6 space_coarsening=4 coarse=rediscretize", "divide the ny"},
    {"scheme=heun-u2 ny=2^28", "at most 2^30 points"},
};

START_TEST(what_is_not_served_is_refused_by_name)
{
    struct pintlab_solver *solver = solver_with("nx=8");
    set_keys(solver, refusals[_i].keys);
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_BAD_INPUT, refusals[_i].words);
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("square")
{
    tcase_add_loop_test(tests, final_states_are_the_models, 0, COUNT(states));
    tcase_add_loop_test(tests, data_that_vary_along_one_axis_give_the_solution_on_a_line, 0,
                        COUNT(one_way));
    tcase_add_test(tests, the_errors_are_taken_against_the_exact_solution);
    tcase_add_test(tests, an_implicit_scheme_keeps_its_order_with_a_source);
    tcase_add_loop_test(tests, cfl_max_covers_the_modes_of_all_directions, 0, COUNT(limits));
    tcase_add_test(tests, the_conservative_limit_has_the_largest_speed_along_each_axis);
    tcase_add_test(tests, a_mode_along_y_is_found_unstable);
    tcase_add_test(tests, the_cfl_number_is_that_of_one_place_and_is_followed_in_time);
    tcase_add_test(tests, growth_is_held_against_what_the_equation_allows);
    tcase_add_loop_test(tests, cycles_reach_the_sequential_solution, 0, COUNT(methods));
    tcase_add_loop_test(tests, threads_share_a_step_with_equal_bits, 0, 2);
    tcase_add_loop_test(tests, what_is_not_served_is_refused_by_name, 0, COUNT(refusals));
}
