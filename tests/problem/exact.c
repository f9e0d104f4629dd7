/* Exact solutions, against closed forms. */
#include "scheme/fixtures.h"

#include "problem/coefficient.h"
#include "problem/data.h"

#include <stdio.h>

enum { NX = 25 };

static void assert_solution(const struct pl_problem *problem, double t,
                            double (*formula)(double x, double t), double tolerance)
{
    struct pl_error error;
    double values[NX];
    bool known = false;
    ASSERT_OK(pl_exact_solution(problem, t, 1, values, &known, &error), error);
    ck_assert(known);
    for (size_t j = 0; j < NX; j++) {
        ck_assert_double_eq_tol(values[j], formula(pl_axis_position(&problem->grid.axes[0], j), t),
                                tolerance);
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
    const struct pl_problem problem = {.grid = pl_grid_line(NX, 1),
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
        .grid = pl_grid_line(NX, 1), .speed = 1, .diffusion = 0.01, .initial = "abs(x) < 0.3"};
    assert_solution(&problem, 0.9, smoothed_box, 2e-5);
}
END_TEST

static double sawtooth(double x, double t)
{
    return fmod(x - t + 101, 2) - 1;
}

START_TEST(the_initial_value_is_extended_periodically)
{
    struct pl_problem problem = {.grid = pl_grid_line(NX, 1), .speed = 1, .initial = "x"};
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
    const struct pl_problem problem = {.grid = pl_grid_line(NX, 1),
                                       .dt = 0.1,
                                       .speed = -1,
                                       .initial = "7",
                                       .boundary = PL_BOUNDARY_INFLOW,
                                       .inflow = "t"};
    assert_solution(&problem, 0.7, front, 1e-14);
}
END_TEST

/* Each jump of the data falls on a grid point or a time point. */
START_TEST(an_exact_shift_has_no_error)
{
    struct pl_scheme *scheme = load(_i < 4 ? "euler-u1" : "semi-lagrangian");
    const struct pl_problem terms = {.speed = _i % 2 == 0 ? 1 : -0.3,
                                     .initial = "(abs(x) < 0.5) + x",
                                     .boundary =
                                         _i % 4 < 2 ? PL_BOUNDARY_PERIODIC : PL_BOUNDARY_INFLOW,
                                     .inflow = "5 + floor(50*t)"};
    for (size_t nt = 10; nt < 400; nt += 17) {
        const struct pl_problem problem = on_grid(terms, 100, nt, _i < 4 ? 1 : 3);
        ck_assert_double_eq(final_error(scheme, &problem), 0);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

/* For a = -sin(pi x) / pi, tan(pi x / 2) decays as exp(-t) along a characteristic. */
static double converging(double x, double t)
{
    return cos(2 * atan(tan(M_PI * x / 2) * exp(t)));
}

static double piling_up(double x, double t)
{
    const double y = M_PI * x / 2;
    return converging(x, t) / (exp(-t) * cos(y) * cos(y) + exp(t) * sin(y) * sin(y));
}

START_TEST(characteristics_carry_values_or_mass)
{
    struct pl_problem problem = {.grid = pl_grid_line(NX, 1),
                                 .dt = 0.1,
                                 .speed_formula = "-sin(pi*x)/pi",
                                 .initial = "cos(pi*x)"};
    assert_solution(&problem, 3, converging, 1e-11);
    problem.conservative = true;
    assert_solution(&problem, 3, piling_up, 1e-9);
}
END_TEST

/* With a = 1 for |x| < 1/2 and 2 beyond, the flux a u is carried. This holds until t = 1/4. */
static double layered(double x, double t)
{
    const double flux = x > t - 0.5 && x < 0.5 + 2 * t ? 1 : 2;
    return flux / (fabs(x) < 0.5 ? 1 : 2);
}

START_TEST(mass_crosses_a_jump_of_the_speed)
{
    const struct pl_problem problem = {.grid = pl_grid_line(NX, 1),
                                       .dt = 0.1,
                                       .speed_formula = "abs(x) < 0.5 ? 1 : 2",
                                       .conservative = true,
                                       .initial = "1"};
    assert_solution(&problem, 0.2, layered, 1e-6);
}
END_TEST

/* The values on the problem's own grid, at its final time, must be those of the formula. */
static void assert_final(const struct pl_problem *problem, const char *formula, double tolerance)
{
    struct pl_error error;
    double values[256];
    bool known = false;
    const double t = pl_problem_time(problem, 1, problem->nt);
    struct pl_coefficient *expected = pl_coefficient_create("expected", formula, NULL, &error);
    ASSERT_OK(expected != NULL && pl_exact_solution(problem, t, 1, values, &known, &error), error);
    ck_assert(known);
    for (size_t j = 0; j < problem->grid.axes[0].size; j++) {
        ck_assert_double_eq_tol(
            values[j],
            pl_coefficient_value(expected, pl_axis_position(&problem->grid.axes[0], j), t),
            tolerance);
    }
    pl_coefficient_destroy(expected);
}

/* With a constant flux a u nothing changes. Characteristics begin or end on a jump or a kink of the
 * speed, or just beside one. */
static const struct {
    const char *speed;
    enum pl_boundary boundary;
} layers[] = {
    {"1 + (abs(x) < 0.4)", PL_BOUNDARY_PERIODIC},
    {"1 + (abs(x) < 0.5)", PL_BOUNDARY_PERIODIC},
    {"-1 - 9*(abs(x) <= 0.5)", PL_BOUNDARY_PERIODIC},
    {"1 + (abs(x) < 0.5001)", PL_BOUNDARY_PERIODIC},
    {"2 + x", PL_BOUNDARY_PERIODIC},
    {"1 + abs(x)", PL_BOUNDARY_PERIODIC},
    {"1 + (abs(x) < 0.5)", PL_BOUNDARY_INFLOW},
};

START_TEST(a_steady_flux_stays_steady)
{
    char initial[64];
    snprintf(initial, sizeof initial, "1/(%s)", layers[_i].speed);
    const struct pl_problem problem = {.grid = pl_grid_line(16, 1),
                                       .nt = 32,
                                       .dt = 1.0 / 32,
                                       .speed_formula = layers[_i].speed,
                                       .conservative = true,
                                       .initial = initial,
                                       .boundary = layers[_i].boundary,
                                       .inflow = "1"};
    assert_final(&problem, initial, 1e-5);
}
END_TEST

/* A lap takes 1 + 1/ratio. */
START_TEST(a_lap_through_a_fast_layer_restores_the_values)
{
    const double ratio = 2 + 4 * _i;
    char speed[64];
    snprintf(speed, sizeof speed, "abs(x) < 0.5 ? %g : 1", ratio);
    const struct pl_problem problem = {.grid = pl_grid_line(NX, 1),
                                       .nt = 10,
                                       .dt = (1 + 1 / ratio) / 10,
                                       .speed_formula = speed,
                                       .initial = "sin(pi*x)"};
    assert_final(&problem, problem.initial, 1e-9);
}
END_TEST

/* A lap takes 3/2, and the source balances the flux and the reaction of a steady solution. Each
 * jump of the speed lies just beside a grid point. */
START_TEST(a_source_keeps_a_solution_steady_over_whole_laps)
{
    const struct pl_problem problem = {
        .grid = pl_grid_line(8, 1),
        .nt = 10,
        .dt = (const double[]){0.15, 0.45, 0.73}[_i],
        .speed_formula = "1 + (abs(x - 1e-4) < 0.5)",
        .conservative = true,
        .reaction = 1,
        .source = "pi*cos(pi*x) + (2 + sin(pi*x))/(1 + (abs(x - 1e-4) < 0.5))",
        .initial = "(2 + sin(pi*x))/(1 + (abs(x - 1e-4) < 0.5))"};
    assert_final(&problem, problem.initial, 1e-4);
}
END_TEST

/* Pulses of one to five steps, at scattered times, on top of a smooth source. */
START_TEST(a_pulse_adds_its_integral)
{
    const size_t nt = (size_t)16 << (_i % 12);
    const double width = (1 + 4 * fmod(_i * M_SQRT2, 1)) / (double)nt;
    const double begin = fmod(_i * M_E, 1) * (1 - width);
    char source[128];
    snprintf(source, sizeof source, "cos(3*t) + (t > %.17g)*(t < %.17g)/%.17g", begin,
             begin + width, width);
    const struct pl_problem problem = {.grid = pl_grid_line(1, 1),
                                       .nt = nt,
                                       .dt = 1 / (double)nt,
                                       .source = source,
                                       .initial = "0"};
    assert_final(&problem, "1 + sin(3)/3", 1e-9);
}
END_TEST

/* Short, narrow or low pulses of the source or the speed, in a run until t = 100. */
static const struct {
    const char *speed, *source, *solution;
} pulses[] = {
    {NULL, "(t > 50.15)*(t < 50.65)/0.5", "sin(pi*x) + 1"},
    {NULL, "(t > 50.15)*(t < 50.157)*1e6", "sin(pi*x) + 7000"},
    {NULL, "cos(t) + (t > 71.3)*(t < 71.31)*1e-4", "sin(pi*x) + sin(t) + 1e-6"},
    {NULL, "cos(pi*x)*exp(-((t - 33.3)/0.01)^2)", "sin(pi*x) + cos(pi*x)*sqrt(pi)/100"},
    {"30*(t > 50.15)*(t < 50.16)", NULL, "sin(pi*(x - 0.3))"},
    {"0.02", "abs(x - 0.3) < 0.001", "sin(pi*x) + 0.1"},
    {"t/2500", "t/50*(abs(x - 0.3) < 0.001)", "sin(pi*x) + 0.1"},
    {NULL, "cos(t) + (t > 71.3)*(t < 71.31)*cos(pi*x)", "sin(pi*x) + sin(t) + cos(pi*x)/100"},
    {"t/2500", "t/50*(abs(x - 0.3 + 1e-30*t) < 0.001)", "sin(pi*x) + 0.1"},
    {NULL, "100*(abs(t - 71.3 - x) < 0.005)", "sin(pi*x) + 1"},
    {"1.998/100 + (abs(x - 0.3) < 0.002)*1.998/100", NULL, "sin(pi*x)"},
};

START_TEST(no_pulse_is_missed)
{
    const bool is_in_plane = _i == 6 || _i == 8; /* a formula in x and t needs a finer grid in x */
    const struct pl_problem problem = {.grid = pl_grid_line(is_in_plane ? 256 : 4, 1),
                                       .nt = is_in_plane ? 4 : 1 << 14,
                                       .dt = is_in_plane ? 25 : 100.0 / (1 << 14),
                                       .speed_formula = pulses[_i].speed,
                                       .source = pulses[_i].source,
                                       .initial = "sin(pi*x)"};
    assert_final(&problem, pulses[_i].solution, _i == 1 ? 1e-6 : 2e-8);
}
END_TEST

/* The steps of t = s^6 or t = 1 - (1 - s)^6 resolve a pulse at their short end. */
START_TEST(uneven_steps_resolve_a_shorter_pulse)
{
    enum { NT = 200 };
    double times[NT + 1];
    for (size_t n = 0; n <= NT; n++) {
        times[n] = _i == 0 ? pow((double)n / NT, 6) : 1 - pow(1 - (double)n / NT, 6);
    }
    const struct pl_problem problem = {.grid = pl_grid_line(4, 1),
                                       .nt = NT,
                                       .dt = 1.0 / NT,
                                       .times = times,
                                       .source = _i == 0 ? "1 + 1e6*(abs(t - 2e-6) < 5e-7)"
                                                         : "1 + 1e6*(abs(1 - t - 2e-6) < 5e-7)",
                                       .initial = "0"};
    assert_final(&problem, "2", 1e-8);
}
END_TEST

/* Jumps crowd both sides of a grid point, or the source has a pole between two. */
START_TEST(a_solution_in_doubt_is_not_known)
{
    struct pl_error error;
    double values[4];
    bool known = true;
    const struct pl_problem problem = {
        .grid = pl_grid_line(4, 1),
        .nt = 8,
        .dt = 0.1,
        .speed_formula = _i == 0 ? "1 + (abs(x) < 1e-6) + (abs(x) < 1.5e-5)" : "1",
        .source = _i == 0 ? NULL : "1/(x - 0.25)",
        .conservative = true};
    ASSERT_OK(pl_exact_solution(&problem, 0.8, 1, values, &known, &error), error);
    ck_assert(!known);
}
END_TEST

static double travelling(double x, double t)
{
    return sin(2 * x - t);
}

START_TEST(a_source_gathers_from_the_start_or_the_inflow)
{
    const struct pl_problem problem = {
        .grid = pl_grid_line(NX, 1),
        .dt = 0.1,
        .speed_formula = _i == 0 ? "1 + x*x*t" : "-1 - x*x*t",
        .conservative = _i == 1,
        .reaction = 0.5,
        .source = _i == 0 ? "(1 + 2*x*x*t)*cos(2*x - t) + sin(2*x - t)/2"
                          : "(-3 - 2*x*x*t)*cos(2*x - t) + (0.5 - 2*x*t)*sin(2*x - t)",
        .initial = "sin(2*x)",
        .boundary = PL_BOUNDARY_INFLOW,
        .inflow = _i == 0 ? "sin(-2 - t)" : "sin(2 - t)"};
    assert_solution(&problem, 0.9, travelling, 1e-10);
}
END_TEST

START_TEST(with_diffusion_a_varying_speed_has_no_known_solution)
{
    struct pl_error error;
    double values[NX];
    bool known = true;
    const struct pl_problem problem = {
        .grid = pl_grid_line(NX, 1), .speed_formula = "x", .diffusion = 1};
    ASSERT_OK(pl_exact_solution(&problem, 1, 1, values, &known, &error), error);
    ck_assert(!known);
}
END_TEST

START_TEST(values_that_are_not_finite_name_their_key)
{
    struct pl_error error;
    double values[NX];
    struct pl_problem problem = {.grid = pl_grid_line(NX, 1), .speed = 1, .initial = "sqrt(x)"};
    bool known = false;
    ck_assert(!pl_exact_solution(&problem, 0, 1, values, &known, &error));
    ASSERT_CONTAINS(error.message, "'initial' is not finite at x = -1");
    problem = (struct pl_problem){.grid = pl_grid_line(NX, 1),
                                  .dt = 0.1,
                                  .speed = 1,
                                  .boundary = PL_BOUNDARY_INFLOW,
                                  .inflow = "1/(t - 1)"};
    ck_assert(!pl_exact_solution(&problem, 1, 1, values, &known, &error));
    ck_assert_str_eq(error.key, "inflow");
}
END_TEST

TEST_SUITE("exact")
{
    tcase_add_test(tests, each_mode_decays_at_its_own_rate);
    tcase_add_test(tests, a_jump_diffuses_into_an_error_function);
    tcase_add_test(tests, the_initial_value_is_extended_periodically);
    tcase_add_test(tests, inflow_replaces_the_initial_value_behind_its_front);
    tcase_add_loop_test(tests, an_exact_shift_has_no_error, 0, 8);
    tcase_add_test(tests, characteristics_carry_values_or_mass);
    tcase_add_test(tests, mass_crosses_a_jump_of_the_speed);
    tcase_add_loop_test(tests, a_steady_flux_stays_steady, 0, COUNT(layers));
    tcase_add_loop_test(tests, a_lap_through_a_fast_layer_restores_the_values, 0, 3);
    tcase_add_loop_test(tests, a_source_keeps_a_solution_steady_over_whole_laps, 0, 3);
    tcase_add_loop_test(tests, a_pulse_adds_its_integral, 0, 36);
    tcase_add_loop_test(tests, no_pulse_is_missed, 0, COUNT(pulses));
    tcase_add_loop_test(tests, uneven_steps_resolve_a_shorter_pulse, 0, 2);
    tcase_add_loop_test(tests, a_solution_in_doubt_is_not_known, 0, 2);
    tcase_add_loop_test(tests, a_source_gathers_from_the_start_or_the_inflow, 0, 2);
    tcase_add_test(tests, with_diffusion_a_varying_speed_has_no_known_solution);
    tcase_add_test(tests, values_that_are_not_finite_name_their_key);
}
