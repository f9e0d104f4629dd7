/* Departure points, against flows that are known in closed form. */
#include "problem/characteristics.h"

#include "scheme/fixtures.h"

#include <stdlib.h>

static struct pl_departure *departures_of(const struct pl_problem *problem,
                                          const char *const *velocity, size_t threads)
{
    struct pl_error error;
    struct pl_departure *departures = calloc(pl_grid_points(&problem->grid), sizeof *departures);
    bool known = false;
    ASSERT_OK(pl_find_departures(problem, velocity, pl_problem_time(problem, 1, problem->nt),
                                 threads, departures, &known, &error),
              error);
    ck_assert(known);
    return departures;
}

/* From t = 0 until t = 1. */
static struct pl_problem on_plane(size_t nx, size_t ny)
{
    return (struct pl_problem){
        .grid = pl_grid_make(2, (size_t[]){nx, ny}, 1), .nt = 16, .dt = 1.0 / 16};
}

static double position(const struct pl_problem *problem, size_t point, size_t axis)
{
    const struct pl_axis *axes = problem->grid.axes;
    return pl_axis_position(&axes[axis], axis == 0 ? point % axes[0].size : point / axes[0].size);
}

static void assert_place(double found, double expected)
{
    ck_assert_double_eq_tol(remainder(found - expected, 2), 0, 1e-10);
}

/* With y' = 3t^2 and x' = 9t^2 cos(pi y), x - 3 sin(pi y) / pi stays constant. The flow keeps
 * areas, and the source is e^(-t/2) times the derivative of sin(pi x) along it. */
START_TEST(a_moving_shear_carries_points_and_gathers_a_source)
{
    struct pl_problem problem = on_plane(7, 11);
    problem.conservative = _i == 1;
    problem.reaction = 0.5;
    problem.source = "exp(-t/2)*pi*cos(pi*x)*9*t^2*cos(pi*y)";
    struct pl_departure *from =
        departures_of(&problem, (const char *[]){"9*t^2*cos(pi*y)", "3*t^2"}, 2);
    for (size_t j = 0; j < pl_grid_points(&problem.grid); j++) {
        const double x = position(&problem, j, 0), y = position(&problem, j, 1);
        const double x0 = x - 6 * sin(M_PI * y) / M_PI;
        assert_place(from[j].x[0], x0);
        assert_place(from[j].x[1], y - 1);
        ck_assert_double_eq_tol(from[j].weight, exp(-0.5), 1e-8);
        ck_assert_double_eq_tol(from[j].gain, exp(-0.5) * (sin(M_PI * x) - sin(M_PI * x0)), 1e-8);
    }
    free(from);
}
END_TEST

/* Each circle within the radius 0.9 turns at its own rate, and all beyond it rests. */
START_TEST(a_vortex_turns_each_circle)
{
    struct pl_problem problem = on_plane(9, 8);
    problem.conservative = _i == 1;
    struct pl_departure *from = departures_of(
        &problem,
        (const char *[]){"-20*y*max(0.81 - x^2 - y^2, 0)^6", "20*x*max(0.81 - x^2 - y^2, 0)^6"}, 1);
    for (size_t j = 0; j < pl_grid_points(&problem.grid); j++) {
        const double x = position(&problem, j, 0), y = position(&problem, j, 1);
        const double angle = 20 * pow(fmax(0.81 - x * x - y * y, 0), 6);
        assert_place(from[j].x[0], x * cos(angle) + y * sin(angle));
        assert_place(from[j].x[1], y * cos(angle) - x * sin(angle));
        ck_assert_double_eq_tol(from[j].weight, 1, 1e-8);
    }
    free(from);
}
END_TEST

/* For s' = -r sin(pi s) / pi, tan(pi s / 2) decays as exp(-r t). This is ds(0) / ds(1). */
static double compression(double s, double r)
{
    return 1 / (exp(-r) * pow(cos(M_PI * s / 2), 2) + exp(r) * pow(sin(M_PI * s / 2), 2));
}

/* The flow has that form in s = x + y with r = 3, and in s = x - y with r = -1. */
START_TEST(mass_piles_up_as_areas_shrink)
{
    struct pl_problem problem = on_plane(5, 6);
    problem.conservative = true;
    struct pl_departure *from =
        departures_of(&problem,
                      (const char *[]){"(-3*sin(pi*(x + y)) + sin(pi*(x - y)))/(2*pi)",
                                       "(-3*sin(pi*(x + y)) - sin(pi*(x - y)))/(2*pi)"},
                      1);
    for (size_t j = 0; j < pl_grid_points(&problem.grid); j++) {
        const double x = position(&problem, j, 0), y = position(&problem, j, 1);
        const double expected = compression(x + y, 3) * compression(x - y, -1);
        ck_assert_double_eq_tol(from[j].weight / expected, 1, 1e-8);
    }
    free(from);
}
END_TEST

/* Every point crosses, once, a strip in which it is pushed sideways by 0.1. */
START_TEST(a_thin_strip_is_found_along_either_axis)
{
    const size_t across = (size_t)_i, along = 1 - across;
    const struct pl_problem problem = on_plane(3, 4);
    const char *velocity[2];
    velocity[across] = "2";
    velocity[along] = across == 0 ? "100*(abs(x - 0.3) < 0.001)" : "100*(abs(y - 0.3) < 0.001)";
    struct pl_departure *from = departures_of(&problem, velocity, 1);
    for (size_t j = 0; j < pl_grid_points(&problem.grid); j++) {
        assert_place(from[j].x[along], position(&problem, j, along) - 0.1);
    }
    free(from);
}
END_TEST

/* The coarser grid's points are among the finer one's, in other blocks and at other places. Both
 * grids are sampled for roughness at the same points. */
START_TEST(the_bits_depend_on_neither_threads_nor_blocks)
{
    struct pl_problem problem = {.grid = pl_grid_line(256, 1),
                                 .nt = 256,
                                 .dt = 1.0 / 256,
                                 .conservative = true,
                                 .reaction = 0.1,
                                 .source = "cos(3*t) + (t > 0.7)"};
    const char *const velocity[] = {"1 + sin(pi*x)/2 + (x > 0.5)"};
    struct pl_departure *one = departures_of(&problem, velocity, 1);
    struct pl_departure *other = departures_of(&problem, velocity, 3);
    for (size_t j = 0; j < 256; j++) {
        ck_assert(one[j].x[0] == other[j].x[0] && one[j].weight == other[j].weight &&
                  one[j].gain == other[j].gain);
    }
    free(one);
    free(other);
    problem.source = NULL;
    one = departures_of(&problem, velocity, 1);
    problem.grid = pl_grid_line(4, 1);
    other = departures_of(&problem, velocity, 1);
    for (size_t j = 0; j < 4; j++) {
        ck_assert(one[64 * j].x[0] == other[j].x[0] && one[64 * j].weight == other[j].weight);
    }
    free(one);
    free(other);
}
END_TEST

/* For a = 1 / (1 + cos(pi x) / 2), this grows by 1 in a unit of time. */
static double clock_at(double x)
{
    return x + sin(M_PI * x) / (2 * M_PI);
}

/* There are too many revolutions to follow. In either form, the source keeps the solution
 * 2 + sin(pi x) or (2 + sin(pi x)) / a steady. */
START_TEST(whole_revolutions_are_added_up)
{
    const bool conservative = _i % 2 == 1;
    const double sign = _i < 2 ? 1 : -1, reaction = _i % 3 == 0 ? 0 : 1e-6, elapsed = 200000.7;
    char source[160];
    snprintf(source, sizeof source, "(%g*pi*cos(pi*x)/(1 + cos(pi*x)/2) + %g*(2 + sin(pi*x)))*%s",
             sign, reaction, conservative ? "(1 + cos(pi*x)/2)" : "1");
    const struct pl_problem problem = {.grid = pl_grid_line(70, 1),
                                       .nt = 1,
                                       .start_time = -5,
                                       .dt = elapsed,
                                       .conservative = conservative,
                                       .reaction = reaction,
                                       .source = source};
    struct pl_departure *from = departures_of(
        &problem, (const char *[]){sign > 0 ? "1/(1 + cos(pi*x)/2)" : "-1/(1 + cos(pi*x)/2)"}, 2);
    for (size_t j = 0; j < 70; j++) {
        const double x[] = {from[j].x[0], position(&problem, j, 0)};
        double u[2];
        for (size_t i = 0; i < 2; i++) {
            u[i] = (2 + sin(M_PI * x[i])) * (conservative ? 1 + cos(M_PI * x[i]) / 2 : 1);
        }
        ck_assert_double_eq_tol(remainder(clock_at(x[1]) - clock_at(x[0]) - sign * elapsed, 2), 0,
                                1e-7);
        ck_assert_double_eq_tol(from[j].weight * u[0] + from[j].gain, u[1], 1e-9 * elapsed / 2);
    }
    free(from);
}
END_TEST

/* Going back, each point comes ever nearer to a zero of the speed, and none goes round. */
START_TEST(a_speed_with_a_zero_has_no_revolutions)
{
    const struct pl_problem problem = {.grid = pl_grid_line(5, 1), .nt = 30, .dt = 1};
    struct pl_departure *from =
        departures_of(&problem, (const char *[]){_i == 0 ? "x > -1 ? 1 + x : 1" : "0.5 + x"}, 1);
    for (size_t j = 0; j < 5; j++) {
        assert_place(from[j].x[0], _i == 0 ? -1 : -0.5);
    }
    free(from);
}
END_TEST

TEST_SUITE("characteristics")
{
    tcase_add_loop_test(tests, a_moving_shear_carries_points_and_gathers_a_source, 0, 2);
    tcase_add_loop_test(tests, a_vortex_turns_each_circle, 0, 2);
    tcase_add_test(tests, mass_piles_up_as_areas_shrink);
    tcase_add_loop_test(tests, a_thin_strip_is_found_along_either_axis, 0, 2);
    tcase_add_test(tests, the_bits_depend_on_neither_threads_nor_blocks);
    tcase_add_loop_test(tests, whole_revolutions_are_added_up, 0, 4);
    tcase_add_loop_test(tests, a_speed_with_a_zero_has_no_revolutions, 0, 2);
}
