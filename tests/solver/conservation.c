/* The shipped nonlinear plugins against mathematics, by sequential stepping. */
#include "solver/fixture.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double pi = 3.14159265358979323846;

static double x_at(size_t j, size_t nx)
{
    return -1 + 2 * (double)j / (double)nx;
}

/* The state at the final time, released with free(). */
static double *final_state(const char *keys, size_t nx, size_t nt)
{
    char all[256];
    snprintf(all, sizeof all, "%s nx=%zu nt=%zu levels=1 guess=nested threads=1", keys, nx, nt);
    struct pintlab_solver *solver = solver_with(all);
    ASSERT_DONE(solver, pintlab_solve(solver));
    double *u = calloc(pintlab_points(solver), sizeof *u);
    ASSERT_DONE(solver, pintlab_solution(solver, nt, u));
    pintlab_destroy(solver);
    return u;
}

static double burgers_slope(double u)
{
    return u;
}

static double buckley_leverett_slope(double u)
{
    return 8 * u * (1 - u) / pow(4 * u * u + (1 - u) * (1 - u), 2);
}

static const struct {
    const char *name;
    double (*slope)(double u);
} fluxes[] = {{"burgers", burgers_slope}, {"buckley-leverett", buckley_leverett_slope}};

/* Before characteristics cross, u = u0(x - f'(u) t), and that is a contraction. */
static double smooth_error(size_t flux, int order, size_t nx)
{
    const double t = 0.05;
    char keys[160];
    snprintf(keys, sizeof keys,
             "scheme=conservation-law option.flux=%s option.order=%d initial=0.5+sin(pi*x)/4 "
             "final_time=%g",
             fluxes[flux].name, order, t);
    double *u = final_state(keys, nx, nx / 8);
    double error = 0;
    for (size_t j = 0; j < nx; j++) {
        double exact = 0.5;
        for (int i = 0; i < 60; i++) {
            exact = 0.5 + sin(pi * (x_at(j, nx) - fluxes[flux].slope(exact) * t)) / 4;
        }
        error = test_max(error, fabs(u[j] - exact));
    }
    free(u);
    return error;
}

START_TEST(the_schemes_show_their_orders_in_the_max_norm)
{
    for (int order = 1; order <= 3; order += 2) {
        const double ratio =
            smooth_error((size_t)_i, order, 512) / smooth_error((size_t)_i, order, 1024);
        ck_assert_double_eq_tol(log2(ratio), order, 0.15);
    }
}
END_TEST

/* Where the values last fall through `level`, by linear interpolation. */
static double last_fall(const double *u, size_t stride, size_t nx, double level)
{
    double x = NAN;
    for (size_t j = 0; j + 1 < nx; j++) {
        const double here = u[j * stride];
        const double next = u[(j + 1) * stride];
        if (here >= level && next < level) {
            x = x_at(j, nx) + 2 / (double)nx * (here - level) / (here - next);
        }
    }
    return x;
}

static double mass_of(const double *u, size_t stride, size_t nx)
{
    double sum = 0;
    for (size_t j = 0; j < nx; j++) {
        sum += u[j * stride];
    }
    return 2 * sum / (double)nx;
}

/* A jump from h down to 0 moves at f(h)/h. For Burgers h = 1. Buckley-Leverett's follows a
 * rarefaction, at the h with f'(h) = f(h)/h, which is 1/sqrt(5); its speed is the golden ratio. */
START_TEST(weno3_keeps_its_mass_and_puts_a_shock_where_rankine_hugoniot_does)
{
    enum { NX = 512, INSIDE = 127 };
    const double heights[] = {1, 1 / sqrt(5)};
    const double speeds[] = {0.5, (1 + sqrt(5)) / 2};
    const double cells[] = {1, 2}; /* the rarefaction takes a few steps to form */
    const double dx = 2.0 / NX;
    char keys[160];
    snprintf(keys, sizeof keys,
             "scheme=conservation-law option.flux=%s initial=x>-0.5&&x<0 final_time=0.4",
             fluxes[_i].name);
    double *u = final_state(keys, NX, 320);
    ck_assert_double_eq_tol(mass_of(u, 1, NX), INSIDE * dx, 1e-13);
    ck_assert_double_eq_tol(last_fall(u, 1, NX, heights[_i] / 2), -dx / 2 + 0.4 * speeds[_i],
                            cells[_i] * dx);
    free(u);
}
END_TEST

/* Stoker's solution: the middle depth h is where the rarefaction's velocity 2 (1 - sqrt(h)) is that
 * behind a bore into still water of depth d. The bore moves at h u / (h - d). */
START_TEST(a_dam_breaks_as_stoker_says)
{
    enum { NX = 512 };
    const double d = 0.5;
    double h = d;
    for (int i = 1; i < 50; i++) {
        const double trial = h + ldexp(1 - d, -i);
        h = (trial - d) * sqrt((trial + d) / (2 * trial * d)) < 2 * (1 - sqrt(trial)) ? trial : h;
    }
    const double discharge = h * 2 * (1 - sqrt(h));
    double *u = final_state("scheme=shallow-water option.width=0 final_time=0.3", NX, 128);
    ck_assert_double_eq_tol(mass_of(u, 2, NX), 1 + d, 1e-13);
    const double *at_dam = u + 2 * (size_t)(3 * NX / 4);
    ck_assert_double_eq_tol(at_dam[0], h, 1e-3);
    ck_assert_double_eq_tol(at_dam[1], discharge, 1e-3);
    ck_assert_double_eq_tol(last_fall(u, 2, NX, (h + d) / 2), 0.5 + 0.3 * discharge / (h - d),
                            2.0 / NX);
    free(u);
}
END_TEST

/* For rho = 10 the solution spirals into x = y = +-sqrt(beta (rho - 1)), z = rho - 1. */
START_TEST(lorenz_finds_its_fixed_point)
{
    double *u = final_state("scheme=lorenz option.rho=10 final_time=50", 16, 2000);
    ck_assert_double_eq_tol(fabs(u[0]), sqrt(24), 1e-9);
    ck_assert_double_eq_tol(u[1], u[0], 1e-9);
    ck_assert_double_eq_tol(u[2], 9, 1e-9);
    free(u);
}
END_TEST

TEST_SUITE("conservation")
{
    tcase_add_loop_test(tests, the_schemes_show_their_orders_in_the_max_norm, 0, 2);
    tcase_add_loop_test(tests, weno3_keeps_its_mass_and_puts_a_shock_where_rankine_hugoniot_does, 0,
                        2);
    tcase_add_test(tests, a_dam_breaks_as_stoker_says);
    tcase_add_test(tests, lorenz_finds_its_fixed_point);
}
