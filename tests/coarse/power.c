/* Phi^m by squaring, against m steps. */
#include "support/support.h"

#include "coarse/probed/combs.h"
#include "scheme/discretization.h"

#include <math.h>

enum { NX = 700 };

static const struct {
    const char *scheme, *speed;
    size_t nx, m;
    enum pl_boundary boundary;
    bool is_squared;
} cases[] = {
    {"ssprk3-u3", "1 + sin(pi*x)/2", NX, 256, PL_BOUNDARY_PERIODIC, true},
    {"heun-u2", "sin(pi*x)", NX - 1, 203, PL_BOUNDARY_PERIODIC, true},
    {"sdirk3-u3", "2 + x*x", NX, 64, PL_BOUNDARY_PERIODIC, true},
    {"ssprk3-u3", NULL, NX, 100, PL_BOUNDARY_INFLOW, true},
    {"ssprk3-u3", "1 + sin(pi*x)/2", 40, 256, PL_BOUNDARY_PERIODIC,
     false}, /* Phi^m fills the grid */
};

static void apply_rows(const struct pl_matrix *rows, const double *u, double *product)
{
    for (size_t j = 0; j < rows->count; j++) {
        const struct pl_window *row = &rows->windows[j];
        product[j] = 0;
        for (size_t k = 0; k < row->shape.count[0]; k++) {
            product[j] +=
                row->weights[k] * u[pl_wrap(row->shape.first[0] + (ptrdiff_t)k, rows->count)];
        }
    }
}

START_TEST(the_rows_are_those_of_the_steps_on_any_threads)
{
    struct pl_error error;
    const size_t nx = cases[_i].nx;
    const struct pl_problem problem = {.grid = pl_grid_line(nx, 1),
                                       .nt = 1000,
                                       .dt = 0.8 / (double)nx,
                                       .cfl = 0.4,
                                       .speed = 1,
                                       .speed_formula = cases[_i].speed,
                                       .boundary = cases[_i].boundary};
    struct pl_scheme *scheme = pl_scheme_load(cases[_i].scheme, &error);
    struct pl_discretization *d = pl_discretization_create(scheme, &problem, &error);
    struct pl_stepper *phi =
        pl_discretization_stepper(d, pl_discretization_space(d), 0, 1, PL_ROLE_ERROR, &error);
    const struct pl_probe probe = {
        .count = cases[_i].m, .height = 1, .tolerance = 1e-11, .width = 24, .bytes = 1e9};
    uint64_t seed = 5;
    double u[NX];
    double products[2][NX] = {{0}};
    for (size_t j = 0; j < nx; j++) {
        u[j] = test_uniform(&seed);
    }
    for (size_t i = 0; i < 2; i++) {
        struct pl_combs *combs = pl_combs_create(phi, 1 + 2 * i, &error);
        const struct pl_matrix *rows = pl_combs_probe(combs, &probe, &error);
        ASSERT_OK(rows != NULL, error);
        ck_assert((pl_combs_steps(combs) < probe.width * probe.count) == cases[_i].is_squared);
        apply_rows(rows, u, products[i]);
        pl_combs_destroy(combs);
    }
    ASSERT_OK(pl_stepper_run(phi, probe.count, u, &error), error);
    ck_assert_mem_eq(products[0], products[1], nx * sizeof(double));
    for (size_t j = 0; j < nx; j++) {
        ck_assert_double_eq_tol(products[0][j], u[j], 2 * probe.tolerance);
    }
    pl_stepper_destroy(phi);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("power")
{
    tcase_add_loop_test(tests, the_rows_are_those_of_the_steps_on_any_threads, 0, COUNT(cases));
}
