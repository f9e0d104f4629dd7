/* Phi_E and Phi_I from tableaux. */
#include "fixtures.h"

#include "operator/circulant/spectrum.h"
#include "scheme/differences.h"
#include "scheme/tableau/runge_kutta.h"

struct row {
    ptrdiff_t first;
    size_t count;
    double weights[10];
};

/* The paper's schemes, from the NumPy model in tests/reference. */
static const struct {
    const char *scheme;
    double cfl;
    struct row explicit_part, implicit_part;
} models[] = {
    {"heun-u2", 0.4, {-4, 5, {0.02, -0.16, 0.24, 0.32, 0.58}}, {0, 1, {1}}},
    {"ssprk3-u3",
     1.4,
     {-6,
      10,
      {-0.00211728395061728, 0.0381111111111111, -0.2205, 0.34662962962963, 0.319277777777778,
       0.338333333333333, 0.266425925925926, -0.101888888888889, 0.0326666666666667,
       -0.0169382716049383}},
     {0, 1, {1}}},
    {"sdirk3-u3",
     1,
     {-4,
      7,
      {-0.0066016858558257, 0.0792202302699084, -0.226004211857117, -0.0963456171389546,
       1.25282507010007, 0.0233129579052173, -0.0264067434233028}},
     {-6,
      10,
      {0.000383359991294583, -0.0069004798433025, 0.0606847543624566, -0.311888101803561,
       0.989819384327012, -1.77970949750055, 1.34847053308869, 0.61894566623704, 0.0771275012105663,
       0.00306687993035667}}},
};

static void assert_row(struct pl_stencil *stencil, const struct row *row, double speed)
{
    if (speed < 0) {
        pl_stencil_mirror(stencil);
    }
    ck_assert_int_eq(stencil->shape.first[0], row->first);
    ck_assert_uint_eq(stencil->shape.count[0], row->count);
    ck_assert_double_lt(distance(stencil->weights, row->weights, row->count), 1e-14);
}

/* Also as a stride of 2 at half the CFL number, and mirrored. */
START_TEST(the_papers_schemes_match_the_model)
{
    struct pl_scheme *scheme = load(models[_i].scheme);
    for (size_t stride = 1; stride <= 2; stride++) {
        const struct pl_problem terms = {.speed = stride == 1 ? 1 : -3};
        const struct pl_problem problem = on_grid(terms, 64, 64, models[_i].cfl / (double)stride);
        struct pl_operator phi = phi_of(scheme, &problem, stride);
        assert_row(&phi.explicit_part, &models[_i].explicit_part, terms.speed);
        assert_row(&phi.implicit_part, &models[_i].implicit_part, terms.speed);
        pl_operator_free(&phi);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

/* Collocation methods have Pade approximants of exp as stability functions. Lobatto IIIA has a
 * singular A, so both its polynomials lose a degree. */
START_TEST(implicit_tableaux_give_pade_approximants)
{
    const double r = sqrt(3) / 6;
    const struct {
        struct pintlab_tableau tableau;
        size_t p_count;
        double p[3], q[3];
    } cases[] = {
        {{.stages = 2, .a = {{0.25, 0.25 - r}, {0.25 + r, 0.25}}, .b = {0.5, 0.5}},
         3,
         {1, 0.5, 1.0 / 12},
         {1, -0.5, 1.0 / 12}},
        {{.stages = 2, .a = {{5.0 / 12, -1.0 / 12}, {0.75, 0.25}}, .b = {0.75, 0.25}},
         2,
         {1, 1.0 / 3},
         {1, -2.0 / 3, 1.0 / 6}},
        {{.stages = 3,
          .a = {{0}, {5.0 / 24, 1.0 / 3, -1.0 / 24}, {1.0 / 6, 2.0 / 3, 1.0 / 6}},
          .b = {1.0 / 6, 2.0 / 3, 1.0 / 6}},
         3,
         {1, 0.5, 1.0 / 12},
         {1, -0.5, 1.0 / 12}},
    };
    const struct pl_rational found = pl_stability_function(&cases[_i].tableau);
    ck_assert_uint_eq(found.p_count, cases[_i].p_count);
    ck_assert_uint_eq(found.q_count, 3);
    ck_assert_double_lt(distance(found.p, cases[_i].p, 3), 1e-15);
    ck_assert_double_lt(distance(found.q, cases[_i].q, 3), 1e-15);
}
END_TEST

/* Sixteen Euler steps in one have R = (1 + z/16)^16, whose last coefficient is 5e-20. */
START_TEST(small_coefficients_are_not_taken_for_rounding)
{
    struct pintlab_tableau tableau = {.stages = 16};
    for (size_t i = 0; i < 16; i++) {
        tableau.b[i] = 1.0 / 16;
        for (size_t j = 0; j < i; j++) {
            tableau.a[i][j] = 1.0 / 16;
        }
    }
    const struct pl_rational found = pl_stability_function(&tableau);
    ck_assert_uint_eq(found.q_count, 1);
    ck_assert_uint_eq(found.p_count, 17);
    ck_assert_double_eq(found.p[16], 0x1p-64);
}
END_TEST

START_TEST(second_derivatives_are_the_classical_ones)
{
    static const struct row rows[] = {
        {-1, 3, {1, -2, 1}},
        {-2, 5, {-1.0 / 12, 4.0 / 3, -2.5, 4.0 / 3, -1.0 / 12}},
        {-3, 7, {1.0 / 90, -0.15, 1.5, -49.0 / 18, 1.5, -0.15, 1.0 / 90}}};
    struct pl_error error;
    struct pl_stencil stencil;
    ASSERT_OK(pl_second_derivative((size_t)_i, &stencil, &error), error);
    assert_row(&stencil, &rows[(_i - 1) / 2], 1);
    pl_stencil_free(&stencil);
}
END_TEST

/* At theta = 1/2 and first-order differences, (1 + c D / 2) u' = (1 - c D / 2) u. */
START_TEST(options_reach_describe)
{
    struct pl_scheme *scheme = load("theta");
    struct pl_option options[] = {{"UPWIND", "1"}, {"of-another-scheme", "x"}};
    const struct pl_problem problem =
        on_grid((struct pl_problem){.option_count = 2, .options = options}, 16, 16, 0.5);
    struct pl_operator phi = phi_of(scheme, &problem, 1);
    assert_row(&phi.explicit_part, &(struct row){-1, 2, {0.25, 0.75}}, 1);
    assert_row(&phi.implicit_part, &(struct row){-1, 2, {-0.25, 1.25}}, 1);
    pl_operator_free(&phi);

    ck_assert_uint_eq(pl_scheme_option_count(scheme), 2);
    ck_assert_str_eq(pl_scheme_option(scheme, 0).default_value, "0.5");
    options[0].value = "2.5";
    assert_refused(scheme, &problem, "scheme", "option.upwind is 2.5; give a whole number");
    options[0].value = "two";
    assert_refused(scheme, &problem, NULL, "give a number");
    pl_scheme_destroy(scheme);
}
END_TEST

/* Backward Euler on u' = u / dt divides by zero. */
START_TEST(singular_and_overflowing_steps_are_errors)
{
    struct pl_error error;
    struct pl_scheme *scheme = load("beuler-u1");
    struct pl_problem problem = on_grid((struct pl_problem){.reaction = -8}, 16, 16, 1);
    struct pl_operator phi = phi_of(scheme, &problem, 1);
    ck_assert_ptr_null(pl_operator_spectrum(&phi, &problem.grid, &error));
    ASSERT_CONTAINS(error.message, "singular for the mode theta = 0");
    pl_operator_free(&phi);
    pl_scheme_destroy(scheme);

    scheme = load("rk4-u4");
    problem = on_grid((struct pl_problem){0}, 16, 16, 1e100);
    assert_refused(scheme, &problem, "scheme", "not finite");
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("operators")
{
    tcase_add_loop_test(tests, the_papers_schemes_match_the_model, 0, COUNT(models));
    tcase_add_loop_test(tests, implicit_tableaux_give_pade_approximants, 0, 3);
    tcase_add_test(tests, small_coefficients_are_not_taken_for_rounding);
    tcase_add_loop_test(tests, second_derivatives_are_the_classical_ones, 1, 7);
    tcase_add_test(tests, options_reach_describe);
    tcase_add_test(tests, singular_and_overflowing_steps_are_errors);
}
