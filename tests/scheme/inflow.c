/* Steppers on the bounded domain. */
#include "fixtures.h"

static const struct {
    const char *name;
    double cfl;
} schemes[] = {{"heun-u2", 0.5},      {"ssprk3-u3", 1.625},     {"rk4-u4", 1.044},
               {"sdirk3-u3", 1},      {"sdirk3-u3", 20},        {"sdirk2-u2", 5},
               {"lax-wendroff", 0.9}, {"semi-lagrangian", 70.3}};

/* The solution is t - speed x, which both boundaries reproduce. Some grids are narrower than Phi.
 */
START_TEST(straight_lines_are_exact_on_any_grid)
{
    struct pl_scheme *scheme = load(schemes[_i].name);
    for (size_t nx = 3; nx < 40; nx += 1 + nx / 4) {
        const bool forward = nx % 2 == 0;
        const struct pl_problem terms = {.speed = forward ? 1 : -1,
                                         .boundary = PL_BOUNDARY_INFLOW,
                                         .initial = forward ? "-x" : "x",
                                         .inflow = "t + 1"};
        const struct pl_problem problem = on_grid(terms, nx, 5, schemes[_i].cfl);
        ck_assert_double_lt(final_error(scheme, &problem), 1e-9);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(rough_data_leave_the_domain_at_the_largest_cfl)
{
    struct pl_scheme *scheme = load(schemes[_i].name);
    const struct pl_problem terms = {.boundary = PL_BOUNDARY_INFLOW, .initial = "sin(1e5*x*x)"};
    const struct pl_problem problem = on_grid(terms, 50, 3000, schemes[_i].cfl);
    ck_assert_double_lt(final_error(scheme, &problem), 1e-10);
    pl_scheme_destroy(scheme);
}
END_TEST

enum { NX = 16 };

/* Phi(u) = Phi_error(u) + Phi(0), however the steps are split. */
START_TEST(the_error_stepper_is_the_linear_part)
{
    struct pl_error error;
    struct pl_scheme *scheme = load("sdirk3-u3");
    const struct pl_problem terms = {
        .speed = _i ? -1 : 1, .boundary = PL_BOUNDARY_INFLOW, .inflow = "cos(t)"};
    const struct pl_problem problem = on_grid(terms, NX, 100, 1);
    struct pl_discretization *d = discretize(scheme, &problem);
    const struct pl_space *space = pl_discretization_space(d);
    struct pl_stepper *phi = pl_discretization_stepper(d, space, 1, 2, PL_ROLE_SOLUTION, &error);
    struct pl_stepper *linear = pl_discretization_stepper(d, space, 1, 2, PL_ROLE_ERROR, &error);
    const struct pl_traits foretold = pl_discretization_traits(d);
    ck_assert(foretold.linearity == PL_AFFINE && foretold.autonomous && foretold.has_ends);
    ck_assert(phi->space.grid.dimensions == 1 && phi->space.grid.components == 1);
    ck_assert(phi->traits.linearity == PL_AFFINE && linear->traits.linearity == PL_LINEAR);
    ck_assert(phi->traits.has_ends && phi->traits.autonomous && phi->traits.circulant != NULL);
    _Alignas(64) double u[5][NX] = {{0}};
    take(phi, 4, 3, u[0], u[1]);
    ASSERT_OK(pl_discretization_initial(d, u[0], &error), error);
    take(linear, 4, 3, u[0], u[2]);
    take(phi->traits.linear_part, 0, 3, u[0], u[3]);
    ck_assert_double_eq(distance(u[2], u[3], NX), 0);
    take(phi, 4, 3, u[0], u[3]);
    for (size_t j = 0; j < NX; j++) {
        ck_assert_double_eq_tol(u[3][j], u[1][j] + u[2][j], 1e-13);
    }
    ck_assert(_i == 1 || u[3][0] == cos(14 * problem.dt));
    take(phi, 4, 1, u[0], u[1]);
    take(phi, 5, 2, u[1], u[4]);
    ck_assert_double_eq(distance(u[3], u[4], NX), 0);
    pl_stepper_destroy(phi);
    pl_stepper_destroy(linear);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

/* The equations of all rows, with ghosts that are zero upstream and cubic downstream. The grids are
 * longer and shorter than the reach of the ends' corrections. */
START_TEST(a_step_solves_its_equations_up_to_the_ends)
{
    enum { MOST = 700, MARGIN = 12 };
    struct pl_error error;
    struct pl_scheme *scheme = load(_i < 2 ? "sdirk3-u3" : "ssprk3-u3");
    for (size_t nx = 7; nx <= MOST; nx *= 10) {
        const bool forward = _i % 2 == 0;
        struct pl_problem problem =
            on_grid((struct pl_problem){.boundary = PL_BOUNDARY_INFLOW}, nx, 1, 1.5);
        struct pl_operator phi = phi_of(scheme, &problem, 1);
        problem.speed = forward ? 1 : -1;
        problem.initial = "sin(1e5*x*x)";
        struct pl_discretization *d = discretize(scheme, &problem);
        double *states[2] = {calloc(nx, sizeof(double)), final_values(d)};
        ASSERT_OK(pl_discretization_initial(d, states[0], &error), error);
        double lines[2][MOST + 2 * MARGIN] = {{0}};
        const size_t n = nx - forward;
        for (size_t s = 0; s < 2; s++) {
            double *u = lines[s] + MARGIN;
            for (size_t i = 0; i < n + MARGIN; i++) {
                u[i] = i < n ? states[s][forward ? i + 1 : n - 1 - i]
                             : 4 * u[i - 1] - 6 * u[i - 2] + 4 * u[i - 3] - u[i - 4];
            }
            free(states[s]);
        }
        double worst = 0;
        for (size_t i = 0; i < n; i++) {
            double residual = 0;
            for (size_t k = 0; k <= 2 * (size_t)MARGIN; k++) {
                const ptrdiff_t offset = (ptrdiff_t)k - MARGIN;
                residual += pl_stencil_at(&phi.explicit_part, offset) * lines[0][i + k] -
                            pl_stencil_at(&phi.implicit_part, offset) * lines[1][i + k];
            }
            worst = fmax(worst, distance(&residual, &(double){0}, 1));
        }
        ck_assert_double_lt(worst, 1e-13);
        pl_operator_free(&phi);
        pl_discretization_destroy(d);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(a_fitted_operator_is_cut_off)
{
    struct pl_error error;
    struct pl_scheme *scheme = load("heun-u2");
    const struct pl_problem problem =
        on_grid((struct pl_problem){.speed = -1, .boundary = PL_BOUNDARY_INFLOW}, NX, 1, 1);
    struct pl_discretization *d = discretize(scheme, &problem);
    /* With S the shift to u_{j+1}, (1 - S/2)^-1 (S^-2 + 3 S) has the weights below. */
    struct pl_operator op = {.explicit_part = {PL_LINE_SHAPE(-2, 4), (double[]){1, 0, 0, 3}},
                             .implicit_part = {PL_LINE_SHAPE(0, 2), (double[]){1, _i ? -0.5 : 0}}};
    struct pl_stepper *psi = pl_discretization_fitted_stepper(d, &op, &error);
    ck_assert(psi->traits.linearity == PL_LINEAR && psi->traits.has_ends);
    ck_assert_double_eq(pl_stencil_at(&psi->traits.circulant->explicit_part, 1), 3);
    const double ratio = -op.implicit_part.weights[1];
    for (int j = 0; j < NX; j++) {
        double u[NX] = {0};
        u[j] = 1;
        ASSERT_OK(pl_stepper_run(psi, 1, u, &error), error);
        for (int i = 0; i < NX; i++) {
            const int k = j - i;
            const double weight =
                (k >= -2 ? pow(ratio, k + 2) : 0) + (k >= 1 ? 3 * pow(ratio, k - 1) : 0);
            ck_assert_double_eq_tol(u[i], weight, 1e-14);
        }
    }
    pl_stepper_destroy(psi);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

/* Written on the offsets 0 and 1, it could not be solved downstream as it stands. */
static int box(struct pintlab_context *context, double c, struct pintlab_stencil *explicit_part,
               struct pintlab_stencil *implicit_part)
{
    (void)context;
    *explicit_part = (struct pintlab_stencil){.count = 2, .weights = {1 + c, 1 - c}};
    *implicit_part = (struct pintlab_stencil){.count = 2, .weights = {1 - c, 1 + c}};
    return PINTLAB_SUCCESS;
}

START_TEST(an_implicit_part_may_sit_at_any_offset)
{
    struct pl_scheme *scheme = adopt(
        &(struct pintlab_plugin){.abi = PINTLAB_ABI, .name = "box", .default_cfl = 2, .phi = box});
    const struct pl_problem terms = {
        .boundary = PL_BOUNDARY_INFLOW, .initial = "sin(x)", .inflow = "sin(-1 - t)"};
    ck_assert_double_eq_tol(observed_order(scheme, terms), 2, 0.1);
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("inflow")
{
    tcase_add_loop_test(tests, straight_lines_are_exact_on_any_grid, 0, COUNT(schemes));
    tcase_add_loop_test(tests, rough_data_leave_the_domain_at_the_largest_cfl, 0, COUNT(schemes));
    tcase_add_loop_test(tests, the_error_stepper_is_the_linear_part, 0, 2);
    tcase_add_loop_test(tests, a_step_solves_its_equations_up_to_the_ends, 0, 4);
    tcase_add_loop_test(tests, a_fitted_operator_is_cut_off, 0, 2);
    tcase_add_test(tests, an_implicit_part_may_sit_at_any_offset);
}
