/* CFL limits. */
#include "fixtures.h"

#include "operator/circulant/spectrum.h"

/* Those with six digits are from the NumPy model in tests/reference. */
static const struct {
    const char *name;
    double limit;
} limits[] = {{"euler-u1", 1},
              {"heun-u2", 0.5},
              {"ssprk3-u3", 1.62589},
              {"rk4-u4", 1.04449},
              {"lax-wendroff", 1},
              {"beuler-u1", INFINITY},
              {"sdirk2-u2", INFINITY},
              {"sdirk3-u3", INFINITY},
              {"theta", INFINITY},
              {"burgers", INFINITY},
              {"semi-lagrangian", INFINITY}};

START_TEST(pure_advection)
{
    struct pl_scheme *scheme = load(limits[_i].name);
    struct pl_problem problem = on_grid((struct pl_problem){.speed = -2}, 7, 1, 1);
    const double limit = limit_of(scheme, &problem);
    if (limits[_i].limit > 1 && isfinite(limits[_i].limit)) {
        ck_assert_double_eq_tol(limit, limits[_i].limit, 6e-6);
    } else {
        ck_assert_double_eq(limit, limits[_i].limit);
    }
    problem.speed = 0;
    ck_assert_double_nan(limit_of(scheme, &problem));
    pl_scheme_destroy(scheme);
}
END_TEST

/* Forward Euler's worst mode is theta = pi: dt (2 |a| / dx + 4 nu / dx^2 + r) <= 2. */
START_TEST(with_diffusion_and_reaction)
{
    struct pl_scheme *scheme = load("euler-u1");
    struct pl_problem problem = {
        .grid = pl_grid_line(100, 1), .speed = -2, .diffusion = 3, .reaction = 40};
    ck_assert_double_eq_tol(limit_of(scheme, &problem), 2 / (2 + 300 + 0.4), 1e-11);
    problem.reaction = -40;
    ck_assert_double_eq_tol(limit_of(scheme, &problem), 2.0 / 302, 1e-11);
    pl_scheme_destroy(scheme);
}
END_TEST

static double largest_mode(const struct pl_scheme *scheme, struct pl_problem terms, double cfl)
{
    struct pl_error error;
    const struct pl_problem problem = on_grid(terms, terms.grid.axes[0].size, 1, cfl);
    struct pl_operator phi = phi_of(scheme, &problem, 1);
    double complex *lambda = pl_operator_spectrum(&phi, &problem.grid, &error);
    ASSERT_OK(lambda != NULL, error);
    double largest = 0;
    for (size_t k = 0; k <= problem.grid.axes[0].size / 2; k++) {
        largest = test_max(largest, cabs(lambda[k]));
    }
    free(lambda);
    pl_operator_free(&phi);
    return largest;
}

START_TEST(the_spectrum_leaves_the_disc_at_the_limit)
{
    uint64_t seed = (uint64_t)_i * 100;
    struct pl_scheme *scheme = load(limits[_i % 4].name);
    const struct pl_problem terms = {.grid = pl_grid_line(4096, 1),
                                     .speed = test_uniform(&seed) + 0.5,
                                     .diffusion = pow(10, -2 - 4 * test_uniform(&seed)),
                                     .reaction = 100 * test_uniform(&seed)};
    const double limit = limit_of(scheme, &terms);
    ck_assert_double_le(largest_mode(scheme, terms, limit), 1 + 1e-8);
    ck_assert_double_gt(largest_mode(scheme, terms, limit * 1.0001), 1);
    pl_scheme_destroy(scheme);
}
END_TEST

/* With central differences the limit is the stability region's extent on the imaginary axis. Heun
 * with third-order upwinding first fails as theta -> 0, where c^4 / 4 = c / 6. With less
 * damping than that, the longest waves grow at every CFL number. */
START_TEST(other_pairs)
{
    const struct pintlab_stencil central = {
        .first_offset = -1, .count = 3, .weights = {-0.5, 0, 0.5}};
    const struct pintlab_stencil third = {
        .first_offset = -2, .count = 4, .weights = {1.0 / 6, -1, 0.5, 1.0 / 3}};
    const struct pintlab_stencil fifth = {
        .first_offset = -3, .count = 6, .weights = {-1.0 / 30, 0.25, -1, 1.0 / 3, 0.5, -0.05}};
    const struct pintlab_tableau heun = {.stages = 2, .a = {{0}, {1}}, .b = {0.5, 0.5}};
    const struct {
        struct pintlab_tableau tableau;
        struct pintlab_stencil derivative;
        double limit;
    } cases[] = {
        {{.stages = 1, .b = {1}}, central, 0},
        {heun, central, 0},
        {{.stages = 3, .a = {{0}, {0.5}, {-1, 2}}, .b = {1.0 / 6, 2.0 / 3, 1.0 / 6}},
         central,
         sqrt(3)},
        {{.stages = 1, .a = {{0.5}}, .b = {1}}, central, INFINITY},
        {heun, third, cbrt(2.0 / 3)},
        {{.stages = 1, .b = {1}}, third, 0},
        {heun, fifth, 0},
    };
    struct pl_scheme *scheme = adopt(&(struct pintlab_plugin){.abi = PINTLAB_ABI,
                                                              .name = "pair",
                                                              .tableau = cases[_i].tableau,
                                                              .derivative = cases[_i].derivative});
    const struct pl_problem problem = pl_scheme_default_problem(scheme, 64, 64);
    const double limit = limit_of(scheme, &problem);
    ck_assert_msg(limit == cases[_i].limit || fabs(limit / cases[_i].limit - 1) < 1e-9, "%g",
                  limit);
    ck_assert(limit == 0 || problem.cfl < limit);
    pl_scheme_destroy(scheme);
}
END_TEST

static int central_euler(struct pintlab_context *context, double c,
                         struct pintlab_stencil *explicit_part,
                         struct pintlab_stencil *implicit_part)
{
    (void)implicit_part;
    const double d = context->diffusion * context->dt / (context->dx * context->dx);
    *explicit_part = (struct pintlab_stencil){
        .first_offset = -1, .count = 3, .weights = {d + c / 2, 1 - 2 * d, d - c / 2}};
    return PINTLAB_SUCCESS;
}

/* Euler with central differences needs a^2 dt <= 2 nu. With reaction alone its worst mode is
 * theta = pi / 2, where (1 - r dt)^2 + c^2 <= 1. The scheme is described, or gives Phi. */
START_TEST(weak_damping_gives_a_small_limit)
{
    const struct pintlab_plugin plugins[] = {
        {.abi = PINTLAB_ABI,
         .name = "described",
         .tableau = {.stages = 1, .b = {1}},
         .derivative = {.first_offset = -1, .count = 3, .weights = {-0.5, 0, 0.5}}},
        {.abi = PINTLAB_ABI,
         .name = "direct",
         .flags = PINTLAB_USES_DIFFUSION,
         .phi = central_euler}};
    struct pl_scheme *scheme = adopt(&plugins[_i]);
    struct pl_problem problem = {.grid = pl_grid_line(64, 1), .speed = 1};
    ck_assert_double_eq(limit_of(scheme, &problem), 0);
    for (int power = 3; power <= (_i == 0 ? 15 : 5); power++) {
        problem.diffusion = pow(10, -power);
        ck_assert_double_eq_tol(limit_of(scheme, &problem) / (64 * problem.diffusion), 1,
                                _i == 0 ? 1e-10 : 1e-6);
    }
    problem = (struct pl_problem){.grid = pl_grid_line(64, 1), .speed = 1, .reaction = 0.032};
    ck_assert_double_eq_tol(limit_of(scheme, &problem), 0.002, 1e-8);
    pl_scheme_destroy(scheme);
}
END_TEST

static int central_heun(struct pintlab_context *context, double c,
                        struct pintlab_stencil *explicit_part,
                        struct pintlab_stencil *implicit_part)
{
    (void)context, (void)implicit_part;
    *explicit_part =
        (struct pintlab_stencil){.first_offset = -2,
                                 .count = 5,
                                 .weights = {c * c / 8, c / 2, 1 - c * c / 4, -c / 2, c * c / 8}};
    return PINTLAB_SUCCESS;
}

/* |lambda|^2 = 1 + (c sin theta)^4 / 4 */
START_TEST(growth_that_hides_in_rounding_is_no_limit)
{
    struct pl_scheme *scheme =
        adopt(&(struct pintlab_plugin){.abi = PINTLAB_ABI, .name = "heun", .phi = central_heun});
    ck_assert_double_eq(
        limit_of(scheme, &(struct pl_problem){.grid = pl_grid_line(64, 1), .speed = 1}), 0);
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("limits")
{
    tcase_add_loop_test(tests, pure_advection, 0, COUNT(limits));
    tcase_add_test(tests, with_diffusion_and_reaction);
    tcase_add_loop_test(tests, the_spectrum_leaves_the_disc_at_the_limit, 0, 16);
    tcase_add_loop_test(tests, other_pairs, 0, 7);
    tcase_add_loop_test(tests, weak_damping_gives_a_small_limit, 0, 2);
    tcase_add_test(tests, growth_that_hides_in_rounding_is_no_limit);
}
