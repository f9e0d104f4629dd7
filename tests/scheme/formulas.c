/* Explicit steps with a speed or a source, against Butcher's definition in plain loops. The grids
 * reach over several tiles, and the formulas take each form that a sampler can give them. */
#include "fixtures.h"

#include "formula/expression.h"

enum { MOST_POINTS = 16000, MOST_STAGES = 6, STEPS = 3 };

static struct pl_error error;

/* `text` may be NULL, which stands for the constant. */
static void sample(const char *text, double constant, const struct pl_axis *axis, double t,
                   double *values)
{
    struct pl_expression *formula =
        pl_expression_create(text != NULL ? text : "0", (const char *[]){"x", "t"}, 2, &error);
    for (size_t j = 0; j < axis->size; j++) {
        const double point[] = {pl_axis_position(axis, j), t};
        values[j] = text != NULL ? pl_expression_evaluate(formula, point) : constant;
    }
    pl_expression_destroy(formula);
}

/* For a stencil of order 1 or 2, whose diffusion has three points. */
static void find_slope(const struct pintlab_stencil *stencil, const struct pl_problem *problem,
                       double t, const double *u, double *slope)
{
    static double a[MOST_POINTS];
    const struct pl_axis *axis = &problem->grid.axes[0];
    const size_t nx = axis->size;
    const double dx = axis->spacing;
    sample(problem->speed_formula, problem->speed, axis, t, a);
    sample(problem->source, 0, axis, t, slope);
    const double alpha = pl_largest(a, nx);
    for (size_t j = 0; j < nx; j++) {
        const double second = u[(j + 1) % nx] - 2 * u[j] + u[(j + nx - 1) % nx];
        slope[j] += problem->diffusion * second / (dx * dx) - problem->reaction * u[j];
        for (size_t k = 0; k < stencil->count; k++) {
            const ptrdiff_t offset = stencil->first_offset + (ptrdiff_t)k;
            const size_t p = pl_wrap((ptrdiff_t)j + offset, nx);
            const size_t m = pl_wrap((ptrdiff_t)j - offset, nx);
            const double plus = problem->conservative ? (a[p] + alpha) / 2 : fmax(a[j], 0);
            const double minus = problem->conservative ? (a[m] - alpha) / 2 : fmin(a[j], 0);
            slope[j] -= stencil->weights[k] * (plus * u[p] - minus * u[m]) / dx;
        }
    }
}

static void plain_step(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                       double t, double dt, double *u)
{
    static double slopes[MOST_STAGES][MOST_POINTS], y[MOST_POINTS];
    const struct pintlab_tableau *tableau = &plugin->tableau;
    const size_t nx = pl_grid_points(&problem->grid);
    for (size_t i = 0; i <= tableau->stages; i++) {
        const double *row = i < tableau->stages ? tableau->a[i] : tableau->b;
        double time = t;
        memcpy(y, u, nx * sizeof *y);
        for (size_t k = 0; k < i; k++) {
            time += row[k] * dt;
            for (size_t j = 0; j < nx; j++) {
                y[j] += dt * row[k] * slopes[k][j];
            }
        }
        if (i < tableau->stages) {
            find_slope(&plugin->derivative, problem, time, y, slopes[i]);
        }
    }
    memcpy(u, y, nx * sizeof *u);
}

/* Some entries are 0 or tiny, so that a slope cannot be recovered from the next stage's value. */
static struct pintlab_tableau explicit_tableau(uint64_t *seed)
{
    struct pintlab_tableau tableau = {.stages = test_between(seed, 1, MOST_STAGES)};
    for (size_t i = 0; i < tableau.stages; i++) {
        tableau.b[i] = 1 / (double)tableau.stages;
        for (size_t j = 0; j < i; j++) {
            const double scale = (const double[]){0, 1e-9, 1, 1, 1}[test_between(seed, 0, 4)];
            tableau.a[i][j] = scale * (test_uniform(seed) - 0.3);
        }
    }
    return tableau;
}

START_TEST(an_explicit_step_is_that_of_its_tableau)
{
    static const char *const speeds[] = {NULL,
                                         "0.3 + sin(pi*x)",
                                         "cos(3*t + 2)",
                                         "(x + 0.2)*cos(3*t + 2)",
                                         "0.3 + sin(pi*(x - 9*t))",
                                         "cos(3*x*(t + 1))"};
    /* The factor in t of the last one overflows after t = 0, though the formula does not. */
    static const char *const sources[] = {
        NULL,       "x*x",
        "9*t",      "1 + cos(x - 9*t)",
        "exp(x*t)", "1e-154*x*(1 + 1e200*t)*1e-154*(1 + 1e120*t)*1e-10"};
    static const struct pintlab_stencil stencils[] = {
        {.first_offset = -1, .count = 2, .weights = {-1, 1}},
        {.first_offset = -2, .count = 3, .weights = {0.5, -2, 1.5}},
        {.first_offset = -7, .count = 9, .weights = {-0.1, 0, 0, 0, 0, 0, 0, -0.2, 0.3}}};
    static double u[MOST_POINTS];
    uint64_t seed = 11 + (uint64_t)_i;
    setenv("PINTLAB_SIMD", (const char *[]){"avx512", "avx2", "generic"}[_i], 1);
    for (size_t trial = 0; trial < 4 * COUNT(speeds) * COUNT(sources); trial++) {
        struct pintlab_plugin plugin = {.abi = PINTLAB_ABI, .name = "random", .default_cfl = 1};
        plugin.tableau = explicit_tableau(&seed);
        plugin.derivative = stencils[test_between(&seed, 0, 2)];
        const size_t nx = test_between(&seed, 1, test_uniform(&seed) < 0.1 ? MOST_POINTS : 70);
        struct pl_problem problem = {.speed = test_uniform(&seed) < 0.5 ? -1.5 : 2,
                                     .speed_formula = speeds[trial % COUNT(speeds)],
                                     .source = sources[trial / COUNT(speeds) % COUNT(sources)],
                                     .reaction = 0.4,
                                     .initial = "sin(99*x)"};
        problem.conservative = test_uniform(&seed) < 0.5;
        problem.diffusion = test_uniform(&seed) < 0.5 ? 0.1 / (double)nx : 0;
        problem = on_grid(problem, nx, STEPS, 0.3);
        const double times[STEPS + 1] = {0, 0.5 * problem.dt, 2 * problem.dt, 3 * problem.dt};
        problem.times = test_uniform(&seed) < 0.3 ? times : NULL;

        sample(problem.initial, 0, &problem.grid.axes[0], 0, u);
        for (size_t n = 0; n < STEPS; n++) {
            plain_step(&plugin, &problem, pl_problem_time(&problem, 1, n),
                       pl_problem_step(&problem, 1, n), u);
        }
        struct pl_scheme *scheme = adopt(&plugin);
        struct pl_discretization *d = discretize(scheme, &problem);
        double *values = final_values(d);
        ck_assert_msg(distance(values, u, nx) < 1e-13, "trial %zu is off by %g", trial,
                      distance(values, u, nx));
        free(values);
        pl_discretization_destroy(d);
        pl_scheme_destroy(scheme);
    }
    unsetenv("PINTLAB_SIMD");
}
END_TEST

TEST_SUITE("formulas")
{
    tcase_add_loop_test(tests, an_explicit_step_is_that_of_its_tableau, 0, 3);
}
