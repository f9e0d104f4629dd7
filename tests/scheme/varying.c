/* Steps with a speed in x and t, or a source. */
#include "fixtures.h"

#include "formula/expression.h"
#include "problem/speed.h"
#include "scheme/cfl_limit.h"

#include <lapacke.h>

static struct pl_error error;

/* `terms` at this CFL number, which refers to the largest speed at the start. */
static struct pl_problem varying(struct pl_problem terms, size_t nx, size_t nt, double cfl)
{
    if (terms.speed_formula != NULL) {
        const struct pl_grid grid = pl_grid_line(nx, 1);
        ASSERT_OK(pl_largest_speed(terms.speed_formula, &grid, 0, &terms.speed, &error), error);
    }
    return on_grid(terms, nx, nt, cfl);
}

static double *final_of(const struct pl_scheme *scheme, const struct pl_problem *problem)
{
    struct pl_discretization *d = discretize(scheme, problem);
    double *values = final_values(d);
    pl_discretization_destroy(d);
    return values;
}

/* The values at j = 5, 20 and 37 after 40 steps on 48 points, from tests/reference/. */
static const double states[8][3] = {
    {0.3338258481243973, 0.939562799005102, -0.01592044730919713},
    {0.6588468779502705, 0.633719909560525, -0.008391574360460792},
    {0.20327541278420938, -0.004328821093240482, 0.7762033528095137},
    {0.12233225794406159, -0.12222325777522045, 0.5873194667176107},
    {0.03488999895550942, 0.576937187929829, 0.623056756345143},
    {0.11039911274147896, 0.42168658727498387, 0.23288832286555922},
    {0.0532952638952494, 0.1565583277275204, 0.6212541583050993},
    {0.24166455970175868, 0.08999691874393695, 0.3574434229275725}};

START_TEST(the_states_are_those_of_the_model)
{
    struct pl_scheme *scheme = load(_i < 4 ? "heun-u2" : "ssprk3-u3");
    const struct pl_problem terms = {.speed_formula =
                                         _i % 4 < 2 ? "1+sin(pi*x)/2" : "cos(2*pi*x)*cos(2*pi*t)",
                                     .conservative = _i % 2 == 1};
    const struct pl_problem problem = varying(terms, 48, 40, _i < 4 ? 0.4 : 0.8);
    double *u = final_of(scheme, &problem);
    ck_assert_double_lt(distance((double[]){u[5], u[20], u[37]}, states[_i], 3), 1e-12);
    free(u);
    pl_scheme_destroy(scheme);
}
END_TEST

/* The definition, with dense matrices, for a third-order stencil and fourth-order diffusion. */
enum { MOST_POINTS = 30, MOST_STAGES = 4, MOST = MOST_POINTS * MOST_STAGES };

static const struct pintlab_stencil third = {
    .first_offset = -2, .count = 4, .weights = {1.0 / 6, -1, 0.5, 1.0 / 3}};

static double formula_at(const char *text, double x, double t)
{
    struct pl_expression *formula =
        pl_expression_create(text, (const char *[]){"x", "t"}, 2, &error);
    const double value = pl_expression_evaluate(formula, (double[]){x, t});
    pl_expression_destroy(formula);
    return value;
}

static double dense_speed(const struct pl_problem *problem, size_t j, double t)
{
    const double x = pl_axis_position(&problem->grid.axes[0], j);
    return problem->speed_formula == NULL                 ? problem->speed
           : pl_formula_is_steady(problem->speed_formula) ? 0.3 + sin(M_PI * x)
                                                          : 0.3 + sin(M_PI * x) * cos(3 * t + x);
}

static void dense_operator(const struct pl_problem *problem, double t, double l[][MOST_POINTS])
{
    static const double second[] = {-1.0 / 12, 4.0 / 3, -2.5, 4.0 / 3, -1.0 / 12};
    const size_t nx = problem->grid.axes[0].size;
    const double dx = problem->grid.axes[0].spacing;
    double alpha = 0;
    for (size_t j = 0; j < nx; j++) {
        alpha = fmax(alpha, fabs(dense_speed(problem, j, t)));
        memset(l[j], 0, sizeof l[j]);
    }
    for (size_t j = 0; j < nx; j++) {
        const double a = dense_speed(problem, j, t);
        l[j][j] -= problem->reaction;
        for (ptrdiff_t k = -2; k <= 2; k++) {
            const size_t right = pl_wrap((ptrdiff_t)j + k, nx);
            const size_t left = pl_wrap((ptrdiff_t)j - k, nx);
            const double w = third.weights[k + 2] / dx;
            const bool split = problem->conservative;
            l[j][right] -= w * (split ? (dense_speed(problem, right, t) + alpha) / 2 : fmax(a, 0));
            l[j][left] += w * (split ? (dense_speed(problem, left, t) - alpha) / 2 : fmin(a, 0));
            l[j][right] += problem->diffusion * second[k + 2] / (dx * dx);
        }
    }
}

static void dense_step(const struct pintlab_tableau *tableau, const struct pl_problem *problem,
                       double t, double *u)
{
    static double matrix[MOST][MOST];
    double slopes[MOST] = {0};
    const size_t nx = problem->grid.axes[0].size;
    const size_t size = nx * tableau->stages;
    for (size_t i = 0; i < tableau->stages; i++) {
        double time = t;
        for (size_t j = 0; j < tableau->stages; j++) {
            time += tableau->a[i][j] * problem->dt;
        }
        double l[MOST_POINTS][MOST_POINTS];
        dense_operator(problem, time, l);
        for (size_t j = 0, row = i * nx; j < nx; j++, row++) {
            slopes[row] = problem->source != NULL
                              ? cos(pl_axis_position(&problem->grid.axes[0], j) - 2 * time)
                              : 0;
            for (size_t k = 0; k < size; k++) {
                slopes[row] += k < nx ? l[j][k] * u[k] : 0;
                matrix[row][k] = (row == k) - problem->dt * tableau->a[i][k / nx] * l[j][k % nx];
            }
        }
    }
    lapack_int pivots[MOST];
    ck_assert_int_eq(
        LAPACKE_dgesv(LAPACK_ROW_MAJOR, (lapack_int)size, 1, matrix[0], MOST, pivots, slopes, 1),
        0);
    for (size_t k = 0; k < size; k++) {
        u[k % nx] += problem->dt * tableau->b[k / nx] * slopes[k];
    }
}

/* Explicit, diagonally implicit, full, or with zeros anywhere. */
static struct pintlab_tableau random_tableau(uint64_t *seed, size_t kind)
{
    struct pintlab_tableau tableau = {.stages = test_between(seed, 1, MOST_STAGES)};
    for (size_t i = 0; i < tableau.stages; i++) {
        tableau.b[i] = 1 / (double)tableau.stages;
        for (size_t j = 0; j < tableau.stages; j++) {
            const bool is_used = kind == 3 ? test_uniform(seed) < 0.5 : kind == 2 || j < i + kind;
            tableau.a[i][j] = !is_used ? 0 : i == j ? 0.5 : 0.3 * test_uniform(seed);
        }
    }
    return tableau;
}

START_TEST(any_tableau_steps_as_the_dense_definition)
{
    static const char *const speeds[] = {"0.3 + sin(pi*x)", "0.3 + sin(pi*x)*cos(3*t + x)", NULL};
    uint64_t seed = 7;
    for (size_t trial = 0; trial < 96; trial++) {
        const struct pintlab_tableau tableau = random_tableau(&seed, trial % 4);
        struct pl_scheme *scheme = adopt(&(struct pintlab_plugin){.abi = PINTLAB_ABI,
                                                                  .name = "random",
                                                                  .default_cfl = 1,
                                                                  .tableau = tableau,
                                                                  .derivative = third});
        const struct pl_problem terms = {
            .speed = trial % 2 == 0 ? -1.5 : 2,
            .speed_formula = speeds[trial % 3],
            .conservative = test_uniform(&seed) < 0.5,
            .diffusion = test_uniform(&seed) < 0.5 ? 0.01 : 0,
            .reaction = test_uniform(&seed) - 0.3,
            .source = trial % 3 == 2 || test_uniform(&seed) < 0.5 ? "cos(x - 2*t)" : NULL,
            .initial = "exp(x)"};
        const struct pl_problem problem =
            varying(terms, test_between(&seed, 1, MOST_POINTS), 3, 0.3);
        double expected[MOST_POINTS];
        for (size_t j = 0; j < problem.grid.axes[0].size; j++) {
            expected[j] = exp(pl_axis_position(&problem.grid.axes[0], j));
        }
        for (size_t n = 0; n < problem.nt; n++) {
            dense_step(&tableau, &problem, (double)n * problem.dt, expected);
        }
        double *u = final_of(scheme, &problem);
        ck_assert_msg(distance(u, expected, problem.grid.axes[0].size) < 1e-12,
                      "trial %zu is off by %g", trial,
                      distance(u, expected, problem.grid.axes[0].size));
        free(u);
        pl_scheme_destroy(scheme);
    }
}
END_TEST

/* Its solution is u = sin(pi x - t), for a = sign (1.5 + sin(pi x + t) / 2). The variants are the
 * bits 1 for the conservative form, 2 for inflow, and 4 for a negative speed. */
static struct pl_problem manufactured(int variant, char *source, size_t size)
{
    const bool conservative = (variant & 1) != 0;
    const bool negative = (variant & 4) != 0;
    const bool inflow = (variant & 2) != 0;
    snprintf(source, size,
             "-cos(pi*x - t) + (%d)*pi*((1.5 + sin(pi*x + t)/2)*cos(pi*x - t)"
             " + %d*cos(pi*x + t)/2*sin(pi*x - t)) + sin(pi*x - t)/4",
             negative ? -1 : 1, conservative);
    return (struct pl_problem){.speed_formula =
                                   negative ? "-1.5 - sin(pi*x + t)/2" : "1.5 + sin(pi*x + t)/2",
                               .conservative = conservative,
                               .reaction = 0.25,
                               .source = source,
                               .initial = "sin(pi*x)",
                               .boundary = inflow ? PL_BOUNDARY_INFLOW : PL_BOUNDARY_PERIODIC,
                               .inflow = "sin(t)"};
}

static double manufactured_error(const struct pl_scheme *scheme, const struct pl_problem *problem)
{
    double *u = final_of(scheme, problem);
    double largest = 0;
    for (size_t j = 0; j < problem->grid.axes[0].size; j++) {
        const double exact = sin(M_PI * pl_axis_position(&problem->grid.axes[0], j) -
                                 (double)problem->nt * problem->dt);
        largest = fmax(largest, distance(&u[j], &exact, 1));
    }
    free(u);
    return largest;
}

static const struct {
    const char *name;
    double cfl, order;
} methods[] = {{"heun-u2", 0.4, 2}, {"ssprk3-u3", 1.3, 3}, {"sdirk3-u3", 4, 3}, {"rk4-u4", 0.9, 4}};

START_TEST(the_orders_hold_for_a_manufactured_solution)
{
    struct pl_scheme *scheme = load(methods[_i / 8].name);
    char source[200];
    const struct pl_problem terms = manufactured(_i % 8, source, sizeof source);
    const double cfl = methods[_i / 8].cfl;
    const size_t nt = (size_t)(64 / cfl);
    const struct pl_problem coarse = varying(terms, 128, nt, cfl);
    const struct pl_problem fine = varying(terms, 256, 2 * nt, cfl);
    const double order =
        log2(manufactured_error(scheme, &coarse) / manufactured_error(scheme, &fine));
    ck_assert_double_eq_tol(order, methods[_i / 8].order, 0.25);
    pl_scheme_destroy(scheme);
}
END_TEST

static const char *const speeds[] = {"1 + sin(pi*x)/2", "-sin(pi*x)/pi", "-sin(pi*(x - t))^2",
                                     "cos(2*pi*x)*cos(2*pi*t)"};

START_TEST(the_conservative_form_keeps_its_mass)
{
    struct pl_scheme *scheme = load(methods[_i / 4].name);
    const struct pl_problem terms = {
        .speed_formula = speeds[_i % 4], .conservative = true, .diffusion = 1e-4};
    const struct pl_problem problem = varying(terms, 100, 200, methods[_i / 4].cfl);
    double *u = final_of(scheme, &problem);
    double mean = 0;
    for (size_t j = 0; j < problem.grid.axes[0].size; j++) {
        mean += u[j] / (double)problem.grid.axes[0].size;
    }
    /* That of sin(pi x)^4. A step rounds terms of the size of its CFL number. */
    ck_assert_double_eq_tol(mean, 3.0 / 8, (double)problem.nt * (1 + problem.cfl) * 0x1p-52);
    free(u);
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(rough_data_leave_the_domain_at_the_largest_cfl)
{
    static const char *const leaving[] = {"1 + x/2", "x/2 - 1", "1 - x/2", "1 + 0*x"};
    struct pl_scheme *scheme = load(methods[_i / 8].name);
    const struct pl_problem terms = {.speed_formula = leaving[_i % 4],
                                     .conservative = _i % 8 >= 4,
                                     .boundary = PL_BOUNDARY_INFLOW,
                                     .initial = "sin(1e5*x*x)"};
    struct pl_problem problem = varying(terms, 30, 1500, 1);
    problem = varying(terms, 30, 1500, fmin(limit_of(scheme, &problem), 20));
    double *u = final_of(scheme, &problem);
    ck_assert_double_lt(distance(u, (double[30]){0}, 30), 1e-10);
    free(u);
    pl_scheme_destroy(scheme);
}
END_TEST

/* The speed is not finite upstream of the end, and is 0 there at the start. */
START_TEST(an_end_that_is_not_resolved_takes_the_inflow_itself)
{
    struct pl_scheme *scheme = load("ssprk3-u3");
    struct pl_problem problem = varying((struct pl_problem){.speed_formula = "t + sqrt(x + 1)",
                                                            .boundary = PL_BOUNDARY_INFLOW,
                                                            .initial = "0",
                                                            .inflow = "1"},
                                        20, 600, 0.1);
    double *u = final_of(scheme, &problem);
    for (size_t j = 0; j < problem.grid.axes[0].size; j++) {
        ck_assert_double_eq_tol(u[j], 1, 1e-8);
    }
    free(u);
    pl_scheme_destroy(scheme);
}
END_TEST

/* With a = 2 t, the solution is u = t^2 - x - 1. */
START_TEST(the_flow_may_start_from_rest)
{
    struct pl_scheme *scheme = load("ssprk3-u3");
    const struct pl_problem problem = {.grid = pl_grid_line(50, 1),
                                       .nt = 100,
                                       .dt = 0.01,
                                       .speed_formula = "2*t",
                                       .boundary = PL_BOUNDARY_INFLOW,
                                       .initial = "-x - 1",
                                       .inflow = "t^2"};
    /* The end is of first order in the first steps, in which the flow covers a few cells. */
    ck_assert_double_lt(final_error(scheme, &problem), problem.grid.axes[0].spacing / 2);
    pl_scheme_destroy(scheme);
}
END_TEST

/* With |dt L| = 1e9, stages would round u by up to 1e-7. Only the source goes through them. */
START_TEST(a_stiff_step_with_a_source_keeps_its_linear_part)
{
    struct pl_scheme *scheme = load("beuler-u1");
    const struct pl_problem problem = {.grid = pl_grid_line(1 << 15, 1),
                                       .nt = 2,
                                       .dt = 1,
                                       .diffusion = 1,
                                       .source = "1e-9",
                                       .initial = "1"};
    double *u = final_of(scheme, &problem);
    ck_assert_double_eq_tol(u[77], 1 + 2e-9, 1e-14);
    free(u);
    pl_scheme_destroy(scheme);
}
END_TEST

/* Phi(u) = A u + Phi(0), whatever the workspace did before and however the steps are split. */
START_TEST(the_traits_are_true)
{
    static const char *const formulas[] = {NULL, "2 + x*x", "2 + sin(x + t)"};
    struct pl_scheme *scheme = load(_i < 6 ? "ssprk3-u3" : "sdirk3-u3");
    const struct pl_problem terms = {.speed_formula = formulas[_i % 3],
                                     .source = "x*t",
                                     .boundary = _i % 2 ? PL_BOUNDARY_INFLOW : PL_BOUNDARY_PERIODIC,
                                     .inflow = "cos(t)"};
    const struct pl_problem problem = varying(terms, 21, 100, 0.4);
    struct pl_discretization *d = discretize(scheme, &problem);
    const struct pl_space *space = pl_discretization_space(d);
    struct pl_stepper *phi = pl_discretization_stepper(d, space, 1, 2, PL_ROLE_SOLUTION, &error);
    const struct pl_stepper *linear = phi->traits.linear_part;
    ck_assert(phi->traits.linearity == PL_AFFINE && linear->traits.linearity == PL_LINEAR);
    for (const struct pl_stepper *s = phi; s != NULL; s = s->traits.linear_part) {
        ck_assert(s->traits.autonomous == (_i % 3 < 2) && s->traits.has_ends == (_i % 2 == 1));
        ck_assert((s->traits.circulant != NULL) == (_i % 3 == 0));
    }
    _Alignas(64) double u[6][24] = {{0}};
    void *work = NULL;
    ASSERT_OK(pl_stepper_open(phi, &work, &error), error);
    ASSERT_OK(phi->methods->advance(phi, work, 4, 3, u[0], u[1], &error), error);
    space->random(space, 1, 0, u[0]);
    take(linear, linear->traits.autonomous ? 0 : 4, 3, u[0], u[2]);
    space->add(space, 1, u[1], u[2]);
    take(phi, 4, 3, u[0], u[3]);
    ck_assert_double_lt(distance(u[2], u[3], space->length), 1e-13);
    ASSERT_OK(phi->methods->advance(phi, work, 4, 1, u[1], u[5], &error) &&
                  phi->methods->advance(phi, work, 4, 1, u[0], u[4], &error) &&
                  phi->methods->advance(phi, work, 5, 2, u[4], u[5], &error),
              error);
    ck_assert_double_eq(distance(u[3], u[5], space->length), 0);
    pl_stepper_close(phi, work);
    pl_stepper_destroy(phi);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(sampling_gives_the_whole_formula)
{
    static const char *const formulas[] = {
        "-cos(2*pi*x)^2*cos (2*pi*T)", "x < (t/2) ? max(x, (1)) : atan2(sin(X), exp(t))", "x*t",
        "(x)+(t)*(x)-(t)/(2)+(x)*(x)+(t)*(t)+sin((x)+(t))+(x+(x))", "2^-(x)^(t*(2 - 1))^2*0 + (1)"};
    const struct pl_grid grid = pl_grid_line(9, 1);
    struct pl_coefficient *field = pl_coefficient_create("speed", formulas[_i], &grid, &error);
    double values[9];
    ASSERT_OK(field != NULL && pl_coefficient_sample(field, _i == 4 ? 2 : 0.7, values, &error),
              error);
    for (size_t j = 0; j < pl_grid_points(&grid); j++) {
        ck_assert_double_eq_tol(
            values[j],
            formula_at(formulas[_i], pl_axis_position(&grid.axes[0], j), _i == 4 ? 2 : 0.7), 1e-14);
    }
    pl_coefficient_destroy(field);
}
END_TEST

START_TEST(what_cannot_be_served_is_refused_by_name)
{
    const enum pl_boundary inflow = PL_BOUNDARY_INFLOW;
    const struct {
        const char *scheme, *key, *words;
        struct pl_problem terms;
    } cases[] = {
        {"lax-wendroff", "speed", "a 'speed' in x or t", {.speed_formula = "x"}},
        {"lax-wendroff", "form", "'form: conservative'", {.conservative = true}},
        {"burgers", "source", "a 'source'", {.source = "1"}},
        {"heun-u2", "speed", "not finite at x = -1, t = 0.75", {.speed_formula = "sqrt(0.6 - t)"}},
        {"heun-u2", "source", "not finite at x = 0.5, t = 0", {.source = "1/(x - 0.5)"}},
        {"heun-u2",
         "speed",
         "leaves at the inflow end x = -1 at t = 0.75",
         {.speed_formula = "0.6 - t", .boundary = inflow}},
        {"heun-u2",
         "speed",
         "enters at the outflow end x = 1 at t = 0",
         {.speed_formula = "-x", .boundary = inflow}},
        {"heun-u2", "boundary", "nothing flows in", {.speed_formula = "x", .boundary = inflow}},
        {"heun-u2",
         "boundary",
         "nothing flows in",
         {.speed_formula = "sin(pi*x)", .boundary = inflow}},
    };
    struct pl_scheme *scheme = load(cases[_i].scheme);
    const struct pl_problem problem = on_grid(cases[_i].terms, 8, 4, 1);
    assert_refused(scheme, &problem, cases[_i].key, cases[_i].words);
    pl_scheme_destroy(scheme);
}
END_TEST

/* The faults lie between the time points, where only a stage meets them. */
START_TEST(a_step_fails_with_the_place_and_the_time)
{
    const struct {
        const char *scheme, *words;
        struct pl_problem terms;
    } cases[] = {
        {"ssprk3-u3",
         "'speed' is not finite at x = -1, t = 0.375",
         {.speed_formula = "1 + 0/(t - 0.375)"}},
        {"ssprk3-u3",
         "leaves at the inflow end x = -1 at t = 0.375",
         {.speed_formula = "t == 0.375 ? -1 : 1", .boundary = PL_BOUNDARY_INFLOW}},
        {"beuler-u1",
         "from t = 0 with dt = 0.25 is singular",
         {.speed_formula = "2 + x", .reaction = -4}},
    };
    struct pl_scheme *scheme = load(cases[_i].scheme);
    const struct pl_problem problem = on_grid(cases[_i].terms, 8, 4, 1);
    struct pl_discretization *d = discretize(scheme, &problem);
    struct pl_stepper *phi =
        pl_discretization_stepper(d, pl_discretization_space(d), 0, 1, PL_ROLE_SOLUTION, &error);
    ck_assert(phi != NULL && !pl_stepper_run(phi, 4, (double[8]){0}, &error));
    ASSERT_CONTAINS(error.message, cases[_i].words);
    pl_stepper_destroy(phi);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

/* The speed trebles at x = 1/2, t = 1/2. The larger run is only sampled. */
START_TEST(the_largest_cfl_number_is_found)
{
    struct pl_scheme *scheme = load("heun-u2");
    const size_t nx = _i == 0 ? 16 : 4096;
    const struct pl_problem problem = on_grid(
        (struct pl_problem){.speed_formula = "1 + (1 + sin(pi*x))*sin(pi*t)"}, nx, 2 * nx, 0.25);
    struct pl_cfl_peak peak;
    ASSERT_OK(pl_cfl_peak(pl_scheme_descriptor(scheme), &problem, &peak, &error), error);
    ck_assert_double_eq_tol(peak.cfl, 0.75, 1e-4);
    ck_assert_double_eq(peak.limit, 0.5);
    ck_assert_double_lt(hypot(peak.x[0] - 0.5, peak.t - 0.5), 0.01);
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("varying")
{
    tcase_add_loop_test(tests, the_states_are_those_of_the_model, 0, COUNT(states));
    tcase_add_test(tests, any_tableau_steps_as_the_dense_definition);
    tcase_add_loop_test(tests, the_orders_hold_for_a_manufactured_solution, 0, 8 * COUNT(methods));
    tcase_add_loop_test(tests, the_conservative_form_keeps_its_mass, 0, 4 * COUNT(methods));
    tcase_add_loop_test(tests, rough_data_leave_the_domain_at_the_largest_cfl, 0,
                        8 * COUNT(methods));
    tcase_add_test(tests, an_end_that_is_not_resolved_takes_the_inflow_itself);
    tcase_add_test(tests, the_flow_may_start_from_rest);
    tcase_add_test(tests, a_stiff_step_with_a_source_keeps_its_linear_part);
    tcase_add_loop_test(tests, the_traits_are_true, 0, 12);
    tcase_add_loop_test(tests, sampling_gives_the_whole_formula, 0, 5);
    tcase_add_loop_test(tests, what_cannot_be_served_is_refused_by_name, 0, 9);
    tcase_add_loop_test(tests, a_step_fails_with_the_place_and_the_time, 0, 3);
    tcase_add_loop_test(tests, the_largest_cfl_number_is_found, 0, 2);
}
