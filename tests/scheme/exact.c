/* Exact solutions, against closed forms. */
#include "fixtures.h"

#include "scheme/data.h"

enum { NX = 25 };

static void assert_solution(const struct pl_problem *problem, double t,
                            double (*formula)(double x, double t), double tolerance)
{
    struct pl_error error;
    double values[NX];
    ASSERT_OK(pl_exact_solution(problem, t, values, &error), error);
    for (size_t j = 0; j < NX; j++) {
        ck_assert_double_eq_tol(values[j], formula(pl_problem_x(problem, j), t), tolerance);
    }
}

/* The second mode is too fine for the grid. */
static double waves(double x, double t)
{
    const double y = M_PI * (x + 3 * t);
    const double rate = 1e-4 * M_PI * M_PI * t;
    return exp(-0.5 * t) * (cos(y) * exp(-rate) + sin(26 * y) * exp(-26 * 26 * rate));
}

START_TEST(each_mode_decays_at_its_own_rate)
{
    const struct pl_problem problem = {.nx = NX,
                                       .speed = -3,
                                       .diffusion = 1e-4,
                                       .reaction = 0.5,
                                       .initial = "cos(pi*x) + sin(26*pi*x)"};
    assert_solution(&problem, 1.3, waves, 1e-12);
}
END_TEST

static double smoothed_box(double x, double t)
{
    const double width = sqrt(4 * 0.01 * t);
    double sum = 0;
    for (int lap = -2; lap <= 2; lap++) {
        const double y = x - t + 2 * lap;
        sum += (erf((y + 0.3) / width) - erf((y - 0.3) / width)) / 2;
    }
    return sum;
}

START_TEST(a_jump_diffuses_into_an_error_function)
{
    const struct pl_problem problem = {
        .nx = NX, .speed = 1, .diffusion = 0.01, .initial = "abs(x) < 0.3"};
    assert_solution(&problem, 0.9, smoothed_box, 2e-5);
}
END_TEST

static double sawtooth(double x, double t)
{
    return fmod(x - t + 101, 2) - 1;
}

START_TEST(the_initial_value_is_extended_periodically)
{
    struct pl_problem problem = {.nx = NX, .speed = 1, .initial = "x"};
    assert_solution(&problem, 6.5, sawtooth, 1e-13);
    problem.diffusion = 1e-20;
    assert_solution(&problem, 6.5, sawtooth, 1e-6);
}
END_TEST

static double front(double x, double t)
{
    return x > 1 - t ? t - (1 - x) : 7;
}

START_TEST(inflow_replaces_the_initial_value_behind_its_front)
{
    const struct pl_problem problem = {
        .nx = NX, .speed = -1, .initial = "7", .boundary = PL_BOUNDARY_INFLOW, .inflow = "t"};
    assert_solution(&problem, 0.7, front, 1e-14);
}
END_TEST

START_TEST(values_that_are_not_finite_name_their_key)
{
    struct pl_error error;
    double values[NX];
    struct pl_problem problem = {.nx = NX, .speed = 1, .initial = "sqrt(x)"};
    ck_assert(!pl_exact_solution(&problem, 0, values, &error));
    ASSERT_CONTAINS(error.message, "'initial' is not finite at x = -1");
    problem = (struct pl_problem){
        .nx = NX, .speed = 1, .boundary = PL_BOUNDARY_INFLOW, .inflow = "1/(t - 1)"};
    ck_assert(!pl_exact_solution(&problem, 1, values, &error));
    ck_assert_str_eq(error.key, "inflow");
}
END_TEST

TEST_SUITE("exact")
{
    tcase_add_test(tests, each_mode_decays_at_its_own_rate);
    tcase_add_test(tests, a_jump_diffuses_into_an_error_function);
    tcase_add_test(tests, the_initial_value_is_extended_periodically);
    tcase_add_test(tests, inflow_replaces_the_initial_value_behind_its_front);
    tcase_add_test(tests, values_that_are_not_finite_name_their_key);
}
