/* Runge-Kutta steps on the periodic square. */
#include "fixtures.h"

#include "formula/expression.h"
#include "operator/kernels/kernels.h"
#include "scheme/ways/way.h"

#include <string.h>

static struct pl_error error;

static const char *const explicit_schemes[] = {"euler-u1", "heun-u2", "ssprk3-u3", "rk4-u4"};

/* Those of tests/reference/plane_steps.py, and then some with mixed signs and kinds. */
static const struct pl_problem flows[] = {
    {.speed = 1, .speed_y = 0.6},
    {.speed_formula = "1+sin(pi*y)/2", .speed_y_formula = "cos(pi*x)/2"},
    {.speed_formula = "sin(pi*x)*cos(pi*y)", .speed_y_formula = "-cos(pi*x)*sin(pi*y)"},
    {.speed_formula = "sin(pi*y)^2*cos(2*pi*t/3.4)",
     .speed_y_formula = "-cos(pi*x)^2*cos(2*pi*t/3.4)"},
    {.speed = -0.7, .speed_y_formula = "sin(pi*(x+y)-3*t)"},
    {.speed_formula = "cos(pi*x)*(t-0.01)", .speed_y = -0.4},
    {.speed_y = -1}};

static struct pl_problem on_square(struct pl_problem terms, size_t nx, size_t ny, size_t nt,
                                   double dt)
{
    terms.speed = terms.speed_formula != NULL ? 1 : terms.speed;
    terms.speed_y = terms.speed_y_formula != NULL ? 1 : terms.speed_y;
    terms.grid = pl_grid_make(2, (size_t[]){nx, ny}, 1);
    terms.nt = nt;
    terms.dt = dt;
    terms.cfl = dt * (fabs(terms.speed) * (double)nx + fabs(terms.speed_y) * (double)ny) / 2;
    terms.initial = terms.initial != NULL ? terms.initial : "exp(sin(pi*x)+cos(pi*(x-y)))";
    return terms;
}

static double *solve(const char *name, const struct pl_problem *problem)
{
    struct pl_scheme *scheme = load(name);
    struct pl_discretization *d = discretize(scheme, problem);
    double *values = final_values(d);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
    return values;
}

/* A formula at time t on the problem's square, or else the constant. Released with free(). */
static double *sample(const struct pl_problem *problem, const char *text, double constant, double t)
{
    static const char *const names[] = {"x", "y", "t"};
    const struct pl_axis *axes = problem->grid.axes;
    struct pl_expression *formula = pl_expression_create(text ? text : "0", names, 3, &error);
    double *values = calloc(pl_grid_points(&problem->grid), sizeof *values);
    ASSERT_OK(formula != NULL && values != NULL, error);
    for (size_t i = 0; i < pl_grid_points(&problem->grid); i++) {
        const double point[] = {pl_axis_position(&axes[0], i % axes[0].size),
                                pl_axis_position(&axes[1], i / axes[0].size), t};
        values[i] = text != NULL ? pl_expression_evaluate(formula, point) : constant;
    }
    pl_expression_destroy(formula);
    return values;
}

/* Each case in the advective form, in the conservative one, and with the other terms. The values
 * are those of tests/reference/plane_steps.py. */
START_TEST(states_are_those_of_the_model)
{
    static const struct {
        const char *scheme;
        size_t flow;
        double dt;
    } cases[] = {
        {"euler-u1", 0, 0.5 / 13.6}, {"euler-u1", 1, 0.5 / 18},  {"euler-u1", 2, 0.5 / 10},
        {"euler-u1", 3, 0.5 / 16},   {"heun-u2", 2, 0.3 / 10},   {"ssprk3-u3", 0, 0.9 / 13.6},
        {"ssprk3-u3", 1, 0.9 / 18},  {"ssprk3-u3", 2, 0.9 / 10}, {"ssprk3-u3", 3, 0.9 / 16},
        {"rk4-u4", 1, 0.6 / 18},     {"sdirk3-u3", 0, 3 / 13.6}};
    static const double states[][3] = {
        {4.270895718860371, 1.411392954735239, 3.5933293954284764},
        {4.270895718860371, 1.411392954735239, 3.5933293954284764},
        {3.048106976870992, 1.458752245280355, 2.70137649525592},
        {2.230374983043501, 0.9225696898115567, 2.073948517746956},
        {2.1572765862413785, 0.8620529839443398, 2.139529077916991},
        {1.7961728205234295, 0.789945426893622, 1.5576253858823983},
        {2.7182818284590446, 0.9251535779360588, 1.71675890856046},
        {1.3166465651133077, 0.8878931912574064, 2.0561994464103264},
        {1.5592724859954006, 0.937837805492567, 1.0913667246362124},
        {1.5457130585295726, 0.8742049026277349, 3.530699931280253},
        {1.6106641176191072, 0.8187980958104137, 3.0858516827590634},
        {1.4190488135973323, 0.753047527157746, 2.595607026210665},
        {2.7182818284590446, 0.814178955243538, 2.0377134388671},
        {1.955657846475724, 0.7504113610893481, 2.4341164033370264},
        {2.04611521950423, 0.7462530538826864, 1.5769057965942306},
        {1.5783445819326678, 4.644060830301136, 0.7266550893956139},
        {1.5783445819326678, 4.644060830301136, 0.7266550893956139},
        {1.2689611556882388, 3.31229265650053, 0.9768397916833214},
        {1.1589087828967621, 1.0018474819282788, 0.26475473119013215},
        {1.1423134454460768, 0.9508831861090914, 0.2649095979639676},
        {0.4612738181982528, 1.024840800405771, 0.1212441675944381},
        {2.7182818284590446, 0.7688173499766215, 2.1496427716068403},
        {0.8994813247811922, 1.085546893872049, 2.8931455339994474},
        {0.49754098545780173, 1.5283293644867897, 1.4151709857037624},
        {1.1525611362304844, 0.7040381927632003, 3.0705690772925736},
        {1.149193715842169, 0.7931487439765853, 3.085288700416863},
        {0.909069875010999, 0.7269735160581435, 1.6956528760730554},
        {1.9397404475561624, 1.0064458673694958, 1.2090828844697485},
        {1.9351342803244285, 0.9915550976776356, 1.2012832771173108},
        {1.4287539296396523, 0.8798182329705346, 0.8264494545293364},
        {0.18978615006947253, 0.8758068699619522, 0.24525438976286545},
        {0.18978615006947253, 0.8758068699619522, 0.24525438976286545},
        {0.4274222812939863, 0.3480975731687333, 0.320033735883618},
    };
    for (size_t i = 0; i < COUNT(states); i++) {
        struct pl_problem problem =
            on_square(flows[cases[i / 3].flow], 20, 12, 15, cases[i / 3].dt);
        problem.conservative = i % 3 == 1;
        if (i % 3 == 2) {
            problem.diffusion = 0.01;
            problem.reaction = 0.3;
            problem.source = "sin(pi*(x+y)-t)";
        }
        double *u = solve(cases[i / 3].scheme, &problem);
        const double difference =
            distance((double[]){u[0], u[3 * 20 + 7], u[11 * 20 + 18]}, states[i], 3);
        ck_assert_msg(difference < 1e-12, "row %zu is off by %g", i, difference);
        free(u);
    }
}
END_TEST

/* The index of the point that lies k points from point i along an axis. */
static size_t neighbour(const struct pl_grid *grid, size_t i, size_t axis, ptrdiff_t k)
{
    const size_t nx = grid->axes[0].size;
    size_t place[] = {i % nx, i / nx};
    place[axis] = pl_wrap((ptrdiff_t)place[axis] + k, grid->axes[axis].size);
    return place[1] * nx + place[0];
}

/* u' by the formulas of doc/variable-speed.md. Released with free(). */
static double *slope_by_loops(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                              double t, const double *u)
{
    const struct pl_grid *grid = &problem->grid;
    const struct pintlab_stencil *d = &method->derivative;
    double *slope = sample(problem, problem->source, 0, t);
    for (size_t axis = 0; axis < 2; axis++) {
        double *a = sample(problem, pl_problem_speed_formula(problem, axis),
                           pl_problem_speed(problem, axis), t);
        const double alpha = pl_largest(a, pl_grid_points(grid)), h = grid->axes[axis].spacing;
        for (size_t i = 0; i < pl_grid_points(grid); i++) {
            for (size_t k = 0; k < d->count; k++) {
                const size_t p = neighbour(grid, i, axis, d->first_offset + (ptrdiff_t)k);
                const size_t m = neighbour(grid, i, axis, -d->first_offset - (ptrdiff_t)k);
                const double plus = problem->conservative ? (a[p] + alpha) / 2 : fmax(a[i], 0);
                const double minus = problem->conservative ? (a[m] - alpha) / 2 : fmin(a[i], 0);
                slope[i] -= d->weights[k] * (plus * u[p] - minus * u[m]) / h;
            }
            const double sides = u[neighbour(grid, i, axis, -1)] + u[neighbour(grid, i, axis, 1)];
            slope[i] += problem->diffusion * (sides - 2 * u[i]) / (h * h);
            slope[i] -= axis == 0 ? problem->reaction * u[i] : 0;
        }
        free(a);
    }
    return slope;
}

static void step_by_loops(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                          double t, double dt, double *u)
{
    const struct pintlab_tableau *tableau = &method->tableau;
    const size_t points = pl_grid_points(&problem->grid);
    double *slopes[PINTLAB_MAX_STAGES];
    double *stage = sample(problem, NULL, 0, 0);
    for (size_t s = 0; s < tableau->stages; s++) {
        double node = 0;
        memcpy(stage, u, points * sizeof *u);
        for (size_t r = 0; r < s; r++) {
            node += tableau->a[s][r];
            for (size_t i = 0; i < points; i++) {
                stage[i] += dt * tableau->a[s][r] * slopes[r][i];
            }
        }
        slopes[s] = slope_by_loops(method, problem, t + node * dt, stage);
    }
    for (size_t s = 0; s < tableau->stages; s++) {
        for (size_t i = 0; i < points; i++) {
            u[i] += dt * tableau->b[s] * slopes[s][i];
        }
        free(slopes[s]);
    }
    free(stage);
}

/* Its diffusion has three points. Some entries of the tableau are zero. */
static struct pl_runge_kutta random_method(uint64_t *seed)
{
    struct pl_runge_kutta method = {.tableau.stages = test_between(seed, 1, 4), .order = 2};
    for (size_t s = 0; s < method.tableau.stages; s++) {
        method.tableau.b[s] = test_uniform(seed);
        for (size_t r = 0; r < s; r++) {
            method.tableau.a[s][r] = fmax(0, test_uniform(seed) - 0.3);
        }
    }
    method.derivative.count = test_between(seed, 2, 7);
    method.derivative.first_offset = -(ptrdiff_t)test_between(seed, 1, method.derivative.count - 1);
    for (size_t k = 0; k < method.derivative.count; k++) {
        method.derivative.weights[k] = test_uniform(seed) - 0.5;
    }
    return method;
}

/* Grids from less than a stencil's reach to several tiles, with uneven steps on a coarse level. */
START_TEST(any_explicit_step_is_that_of_plain_loops)
{
    static const size_t sizes[][2] = {{1, 5},  {2, 1},   {3, 3},   {7, 2},
                                      {17, 9}, {259, 3}, {4, 131}, {261, 66}};
    static const char *const sources[] = {NULL, "x*y+t", "sin(x*t+y)"};
    static const double times[] = {0, 0.001, 0.003, 0.004, 0.007, 0.008, 0.012};
    const size_t *size = sizes[_i];
    struct pl_scheme *scheme = load("heun-u2");
    uint64_t seed = (uint64_t)_i + 1;
    for (size_t trial = 0; trial < (size[0] * size[1] > 1000 ? 3 : 3 * COUNT(flows)); trial++) {
        const struct pl_runge_kutta method = random_method(&seed);
        struct pl_problem problem =
            on_square(flows[(trial + 2) % COUNT(flows)], size[0], size[1], 6, 0.002);
        problem.times = times;
        problem.conservative = test_uniform(&seed) < 0.5;
        problem.diffusion = test_uniform(&seed) < 0.5 ? 0.001 : 0;
        problem.reaction = 0.3;
        problem.source = sources[trial % COUNT(sources)];
        const struct pl_kernels *kernels = pl_kernels_at(test_between(&seed, 0, 2));
        const struct pl_space space =
            pl_kernels_space(kernels != NULL ? kernels : pl_kernels_at(0), problem.grid, 1);
        const struct pl_step_request request = {
            pl_scheme_descriptor(scheme),       &problem, &method, .space = &space, .stride = 2,
            .is_forced = problem.source != NULL};
        struct pl_stepper *stepper = pl_way_stepper(&request, &error);
        double *ours = sample(&problem, problem.initial, 0, 0);
        double *theirs = sample(&problem, problem.initial, 0, 0);
        ASSERT_OK(stepper != NULL && pl_stepper_run(stepper, 3, ours, &error), error);
        for (size_t n = 0; n < 6; n += 2) {
            step_by_loops(&method, &problem, times[n], times[n + 2] - times[n], theirs);
        }
        ck_assert_double_lt(distance(ours, theirs, space.size),
                            1e-12 * pl_largest(theirs, space.size));
        free(ours);
        free(theirs);
        pl_stepper_destroy(stepper);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

/* The grid is large enough for several steps on each tile. */
START_TEST(bits_do_not_depend_on_how_steps_are_split)
{
    enum { NT = 7 };
    struct pl_problem problem = on_square(flows[3], 523, 505, NT, 0.001);
    problem.conservative = _i == 0;
    problem.source = "x*y*t";
    struct pl_scheme *scheme = load(_i == 0 ? "euler-u1" : "ssprk3-u3");
    struct pl_discretization *d = discretize(scheme, &problem);
    const struct pl_space *space = pl_discretization_space(d);
    struct pl_stepper *phi = pl_discretization_stepper(d, space, 0, 1, PL_ROLE_SOLUTION, &error);
    double *states = pl_states_create(space, 3, &error);
    ASSERT_OK(states != NULL && pl_discretization_initial_state(d, space, states, &error), error);
    double *at_once = states + 2 * space->length;
    take(phi, 0, NT, states, at_once);
    for (size_t n = 0; n < NT; n++) {
        take(phi, n, 1, states + n % 2 * space->length, states + (n + 1) % 2 * space->length);
    }
    ck_assert(distance(states + NT % 2 * space->length, at_once, space->size) == 0);
    free(states);
    pl_stepper_destroy(phi);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

/* With a = 1 + sin(pi y) cos(t) / 2 and b = 1 + cos(pi x) / 2, whose divergence is 0, the source
 * makes sin(pi (x + y) - t) the solution in both forms. */
static double manufactured_error(const char *scheme, bool conservative, size_t n)
{
    struct pl_problem problem = on_square(
        (struct pl_problem){.speed_formula = "1+sin(pi*y)*cos(t)/2",
                            .speed_y_formula = "1+cos(pi*x)/2",
                            .source = "cos(pi*(x+y)-t)*(pi*(2+sin(pi*y)*cos(t)/2+cos(pi*x)/2)-1)",
                            .initial = "sin(pi*(x+y))",
                            .conservative = conservative},
        n, 3 * n / 4, n / 2, 0.2 / (double)n);
    double *u = solve(scheme, &problem), *exact = sample(&problem, "sin(pi*(x+y)-t)", 0, 0.1);
    const double result = distance(u, exact, pl_grid_points(&problem.grid));
    free(u);
    free(exact);
    return result;
}

START_TEST(schemes_keep_their_orders)
{
    const char *scheme = explicit_schemes[_i / 2];
    const int order = 1 + _i / 2;
    const double ratio =
        manufactured_error(scheme, _i % 2 == 1, 32) / manufactured_error(scheme, _i % 2 == 1, 64);
    ck_assert_double_eq_tol(log2(ratio), order, 0.15);
}
END_TEST

static double mean(double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
    }
    free(values);
    return sum / (double)count;
}

START_TEST(only_the_conservative_form_keeps_the_mass)
{
    struct pl_problem problem = on_square(flows[4], 21, 18, 40, 0.01);
    const size_t points = pl_grid_points(&problem.grid);
    const double mass = mean(sample(&problem, problem.initial, 0, 0), points);
    ck_assert_double_gt(fabs(mean(solve(explicit_schemes[_i], &problem), points) - mass), 1e-4);
    problem.conservative = true;
    ck_assert_double_eq_tol(mean(solve(explicit_schemes[_i], &problem), points), mass, 1e-13);
}
END_TEST

/* A constant flow across the data changes nothing. */
START_TEST(data_along_one_axis_give_the_solution_on_a_line)
{
    enum { ALONG = 37, ACROSS = 6, NT = 20 };
    const char *scheme = explicit_schemes[_i / 2];
    const struct pl_problem line = on_grid((struct pl_problem){.speed_formula = "cos(pi*x-t)",
                                                               .source = "sin(pi*x)*t",
                                                               .initial = "exp(sin(pi*x))",
                                                               .diffusion = 0.002,
                                                               .conservative = _i % 2 == 1},
                                           ALONG, NT, 0.3);
    struct pl_problem in_x = line, in_y = line;
    in_x.speed_y = in_y.speed = 0.3;
    in_y.speed_formula = NULL;
    in_y.speed_y_formula = "cos(pi*y-t)";
    in_y.source = "sin(pi*y)*t";
    in_y.initial = "exp(sin(pi*y))";
    in_x = on_square(in_x, ALONG, ACROSS, NT, line.dt);
    in_y = on_square(in_y, ACROSS, ALONG, NT, line.dt);
    double *u = solve(scheme, &line), *along_x = solve(scheme, &in_x),
           *along_y = solve(scheme, &in_y);
    for (size_t i = 0; i < (size_t)ALONG * ACROSS; i++) {
        ck_assert_double_eq_tol(along_x[i], u[i % ALONG], 1e-13);
        ck_assert_double_eq_tol(along_y[i], u[i / ACROSS], 1e-13);
    }
    free(u);
    free(along_x);
    free(along_y);
}
END_TEST

TEST_SUITE("tiles")
{
    tcase_add_test(tests, states_are_those_of_the_model);
    tcase_add_loop_test(tests, any_explicit_step_is_that_of_plain_loops, 0, 8);
    tcase_add_loop_test(tests, bits_do_not_depend_on_how_steps_are_split, 0, 2);
    tcase_add_loop_test(tests, schemes_keep_their_orders, 0, 2 * COUNT(explicit_schemes));
    tcase_add_loop_test(tests, only_the_conservative_form_keeps_the_mass, 0,
                        COUNT(explicit_schemes));
    tcase_add_loop_test(tests, data_along_one_axis_give_the_solution_on_a_line, 0,
                        2 * COUNT(explicit_schemes));
}
