/* Orders of accuracy against the exact solution, in the maximum norm. */
#include "fixtures.h"

static const struct {
    const char *name;
    double order;
    bool has_tableau;
} schemes[] = {{"heun-u2", 2, true},         {"ssprk3-u3", 3, true}, {"sdirk3-u3", 3, true},
               {"euler-u1", 1, true},        {"rk4-u4", 4, true},    {"beuler-u1", 1, true},
               {"sdirk2-u2", 2, true},       {"theta", 2, true},     {"lax-wendroff", 2, false},
               {"semi-lagrangian", 3, false}};

static void assert_order(const struct pl_scheme *scheme, struct pl_problem terms, double order)
{
    const double seen = observed_order(scheme, terms);
    ck_assert_msg(fabs(seen - order) < 0.2, "%s at speed %g has order %g, not %g",
                  pl_scheme_name(scheme), terms.speed, seen, order);
}

START_TEST(periodic_problems)
{
    struct pl_scheme *scheme = load(schemes[_i].name);
    assert_order(scheme, (struct pl_problem){.speed = 1}, schemes[_i].order);
    const struct pl_problem terms = {.speed = -1.5,
                                     .diffusion = schemes[_i].has_tableau ? 1e-4 : 0,
                                     .reaction = 0.7,
                                     .initial = "exp(sin(pi*x))"};
    assert_order(scheme, terms, schemes[_i].order);
    pl_scheme_destroy(scheme);
}
END_TEST

/* The wave sin(4 (x - speed t) + 1) exp(-reaction t), which is not periodic, and has neither a
 * zero slope nor a zero curvature at the ends. */
START_TEST(inflow_problems)
{
    struct pl_scheme *scheme = load(schemes[_i].name);
    struct pl_problem terms = {.speed = 1,
                               .boundary = PL_BOUNDARY_INFLOW,
                               .initial = "sin(4*x + 1)",
                               .inflow = "sin(-3 - 4*t)"};
    assert_order(scheme, terms, schemes[_i].order);
    terms.speed = -2;
    terms.reaction = 0.5;
    terms.inflow = "sin(5 + 8*t) * exp(-t/2)";
    assert_order(scheme, terms, schemes[_i].order);
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(diffusion_dominates)
{
    struct pl_scheme *scheme = load("sdirk3-u3");
    assert_order(scheme, (struct pl_problem){.diffusion = 0.05}, 3);
    pl_scheme_destroy(scheme);
}
END_TEST

/* Here Phi_I has entries near 1e15, which would leave nothing of the smooth modes. */
START_TEST(a_stiff_step_keeps_its_accuracy)
{
    struct pl_scheme *scheme = load("sdirk3-u3");
    const struct pl_problem problem = {.grid = pl_grid_line(16384, 1),
                                       .nt = 100,
                                       .dt = 1e-3,
                                       .diffusion = 1,
                                       .initial = "1 + sin(pi*x)"};
    ck_assert_double_lt(final_error(scheme, &problem), 1e-7);
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(radau_with_fifth_order_upwinding_has_order_3)
{
    struct pl_error error;
    const struct pl_tableau radau = {2, (const double[]){5.0 / 12, -1.0 / 12, 0.75, 0.25},
                                     (const double[]){0.75, 0.25}};
    const struct pl_stencil upwind = {PL_LINE_SHAPE(-3, 6),
                                      (double[]){-1.0 / 30, 0.25, -1, 1.0 / 3, 0.5, -0.05}};
    struct pl_scheme *scheme = pl_scheme_custom(&radau, &upwind, &error);
    ASSERT_OK(scheme != NULL, error);
    assert_order(scheme, (struct pl_problem){0}, 3);
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(stepping_plugins)
{
    const struct pl_option ends[] = {{"left", "1"}, {"right", "-2"}};
    const struct {
        const char *name;
        double order;
        struct pl_problem terms;
    } cases[] = {
        {"burgers", 1, {.speed = -1, .initial = "0.1 + 0.2*sin(pi*x)"}},
        {"variable-speed", 3, {.speed = -1}},
        {"heat", 2, {.diffusion = 1, .reaction = 2, .option_count = 2, .options = ends}},
    };
    struct pl_scheme *scheme = load(cases[_i].name);
    assert_order(scheme, cases[_i].terms, cases[_i].order);
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("orders")
{
    tcase_add_loop_test(tests, periodic_problems, 0, COUNT(schemes));
    tcase_add_loop_test(tests, inflow_problems, 0, COUNT(schemes));
    tcase_add_test(tests, diffusion_dominates);
    tcase_add_test(tests, a_stiff_step_keeps_its_accuracy);
    tcase_add_test(tests, radau_with_fifth_order_upwinding_has_order_3);
    tcase_add_loop_test(tests, stepping_plugins, 0, 3);
}
