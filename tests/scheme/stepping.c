/* Plugins with a step of their own. */
#include "fixtures.h"

#include "operator/kernels/spaces.h"

struct record {
    size_t setups, teardowns, level;
    double t, dt, fails_from;
};

static int setup(struct pintlab_context *context)
{
    struct record *record = context->user_data;
    if (strcmp(pintlab_option_text(context, "mood"), "good") != 0) {
        return pintlab_fail(context, "not today");
    }
    record->setups++;
    record->level = context->level;
    return PINTLAB_SUCCESS;
}

static void teardown(struct pintlab_context *context)
{
    ((struct record *)context->user_data)->teardowns++;
}

/* Linear interpolation at the departure point. */
static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    struct record *record = context->user_data;
    record->t = t;
    record->dt = dt;
    const size_t n = context->points;
    const double cfl = dt / context->dx;
    const size_t back = n - (size_t)cfl % n;
    for (size_t j = 0; j < n; j++) {
        next[j] = (1 - fmod(cfl, 1)) * u[(j + back) % n] + fmod(cfl, 1) * u[(j + back - 1) % n];
    }
    return t >= record->fails_from ? pintlab_fail(context, "out of %s", "luck") : PINTLAB_SUCCESS;
}

static struct pintlab_plugin plugin_with(struct record *record)
{
    return (struct pintlab_plugin){.abi = PINTLAB_ABI,
                                   .name = "mine",
                                   .user_data = record,
                                   .options = {{.name = "mood", .default_text = "good"}},
                                   .step = step,
                                   .setup = setup,
                                   .teardown = teardown};
}

/* In the lane layout, as when it is the coarse scheme of a described one. */
START_TEST(a_level_gets_its_own_dt_and_times)
{
    struct pl_error error;
    struct record record = {.fails_from = 1.4};
    const struct pintlab_plugin plugin = plugin_with(&record);
    struct pl_scheme *scheme = adopt(&plugin);
    const struct pl_problem problem = on_grid((struct pl_problem){0}, 512, 1000, 0.5);
    struct pl_discretization *d = discretize(scheme, &problem);
    ck_assert_uint_eq(record.setups, 0);
    const struct pl_space space = pl_space_lanes(pl_grid_line(512, 1));
    struct pl_stepper *stepper =
        pl_discretization_stepper(d, &space, 2, 6, PL_ROLE_SOLUTION, &error);
    ck_assert(stepper->traits.linearity == PL_NONLINEAR && stepper->traits.circulant == NULL);
    double values[512] = {1};
    ASSERT_OK(pl_stepper_run(stepper, 50, values, &error), error);
    ck_assert_double_eq(values[150], 1);
    ck_assert_double_eq(record.dt, 6 * problem.dt);
    ck_assert_double_eq(record.t, 49 * 6 * problem.dt);
    ck_assert_uint_eq(record.level, 2);
    ck_assert(!pl_stepper_run(stepper, 200, values, &error));
    ck_assert_str_eq(
        error.message,
        "the plugin 'mine' failed in its step from t = 1.40625 on level 2: out of luck");
    ck_assert(record.setups == 2 && record.teardowns == 2);

    struct pl_operator phi;
    ck_assert(!pl_discretization_operator(d, 1, &phi, &error));
    ASSERT_CONTAINS(error.message, "not declared linear and shift-invariant");
    pl_stepper_destroy(stepper);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

/* The departure point is more than a lap away. */
START_TEST(an_impulse_gives_the_stencil)
{
    struct record record = {.fails_from = INFINITY};
    struct pintlab_plugin plugin = plugin_with(&record);
    plugin.flags = PINTLAB_LINEAR | PINTLAB_SHIFT_INVARIANT;
    struct pl_scheme *scheme = adopt(&plugin);
    const struct pl_problem problem = on_grid((struct pl_problem){0}, 16, 100, 0.75);
    struct pl_error error;
    struct pl_discretization *d = discretize(scheme, &problem);
    struct pl_stepper *stepper =
        pl_discretization_stepper(d, pl_discretization_space(d), 1, 35, PL_ROLE_ERROR, &error);
    ASSERT_OK(stepper != NULL, error);
    ck_assert(stepper->traits.linearity == PL_LINEAR && stepper->traits.autonomous);
    const struct pl_operator phi = *stepper->traits.circulant;
    ck_assert(pl_operator_is_explicit(&phi));
    ck_assert_int_eq(phi.explicit_part.shape.first[0], -27);
    ck_assert_uint_eq(phi.explicit_part.shape.count[0], 2);
    ck_assert_double_eq(distance(phi.explicit_part.weights, (double[]){0.25, 0.75}, 2), 0);
    pl_stepper_destroy(stepper);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

static size_t two(struct pintlab_context *context)
{
    (void)context;
    return 2;
}

static int half_filled(struct pintlab_context *context, double *u)
{
    u[0] = pintlab_initial(context, 0);
    return PINTLAB_SUCCESS;
}

static int undeclared(struct pintlab_context *context, double *u)
{
    u[0] = u[1] = pintlab_option_number(context, "mood");
    return PINTLAB_SUCCESS;
}

static int wordless(struct pintlab_context *context, double *u)
{
    u[0] = context->dt;
    return -7;
}

START_TEST(faults_in_callbacks_are_named)
{
    static const struct {
        int (*initial)(struct pintlab_context *, double *);
        const char *mood, *words;
    } cases[] = {{half_filled, "good", "leaves u[1] unset"},
                 {undeclared, "good", "asks for the number option 'mood'"},
                 {wordless, "good", "returned -7"},
                 {wordless, "bad", "failed in setup: not today"}};
    struct pl_error error;
    struct record record = {0};
    struct pintlab_plugin plugin = plugin_with(&record);
    plugin.state_size = two;
    plugin.initial = cases[_i].initial;
    struct pl_scheme *scheme = adopt(&plugin);
    const struct pl_option mood = {"mood", cases[_i].mood};
    struct pl_problem problem = {.grid = pl_grid_line(8, 1), .option_count = 1, .options = &mood};
    struct pl_discretization *d = discretize(scheme, &problem);
    double values[2];
    ck_assert(!pl_discretization_initial(d, values, &error));
    ASSERT_CONTAINS(error.message, cases[_i].words);
    ck_assert_uint_eq(record.setups, record.teardowns);
    pl_discretization_destroy(d);
    problem.initial = "x";
    assert_refused(scheme, &problem, "scheme", cases[_i].words);
    pl_scheme_destroy(scheme);
}
END_TEST

static bool has_exact(const char *name, const struct pl_problem *problem, double t)
{
    struct pl_error error;
    struct pl_scheme *scheme = load(name);
    struct pl_discretization *d = discretize(scheme, problem);
    double values[8];
    bool known = false;
    ASSERT_OK(pl_discretization_exact(d, t, 1, values, &known, &error), error);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
    return known;
}

/* From sin(pi x), Burgers' equation forms its shock at t = 1/pi = 0.318. */
START_TEST(no_exact_solution_is_claimed_falsely)
{
    const struct pl_problem problem = on_grid((struct pl_problem){.initial = "sin(pi*x)"}, 8, 8, 1);
    ck_assert(has_exact("burgers", &problem, 0.31));
    ck_assert(!has_exact("burgers", &problem, 0.32));
    ck_assert(!has_exact("heat", &problem, 0.1));
}
END_TEST

/* A box of height 1 on (-1/2, 0) keeps its mass, and its shock moves at speed 1/2. */
START_TEST(burgers_moves_shocks_at_the_right_speed)
{
    struct pl_scheme *scheme = load("burgers");
    const struct pl_problem problem =
        on_grid((struct pl_problem){.initial = "abs(x + 0.2525) < 0.25"}, 400, 60, 2);
    struct pl_discretization *d = discretize(scheme, &problem);
    double *u = final_values(d);
    double mass = 0;
    for (size_t j = 0; j < 400; j++) {
        mass += u[j] / 200;
    }
    ck_assert_double_eq_tol(mass, 0.5, 1e-13);
    ck_assert(u[258] > 0.6 && u[262] < 0.4);
    free(u);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

static int shifted(struct pintlab_context *context, double t, double *u)
{
    for (size_t j = 0; j < context->nx; j++) {
        u[j] = pintlab_initial(context, -1 + (double)j * context->dx - t);
    }
    return PINTLAB_SUCCESS;
}

START_TEST(an_exact_shift_of_a_jump_has_no_error)
{
    struct record record = {.fails_from = INFINITY};
    struct pintlab_plugin plugin = plugin_with(&record);
    plugin.exact = shifted;
    struct pl_scheme *scheme = adopt(&plugin);
    for (size_t nt = 1; nt < 300; nt += 9) {
        const struct pl_problem problem =
            on_grid((struct pl_problem){.initial = "abs(x)<0.5"}, 100, nt, 1);
        ck_assert_double_eq(final_error(scheme, &problem), 0);
    }
    pl_scheme_destroy(scheme);
}
END_TEST

START_TEST(flags_and_components_reach_the_traits)
{
    const struct {
        uint64_t flags;
        size_t components;
        size_t (*state_size)(struct pintlab_context *context);
        size_t points, dimensions, grid_components;
        struct pl_traits traits;
    } cases[] = {
        {0, 0, NULL, 8, 1, 1, {0}},
        {PINTLAB_AFFINE, 3, NULL, 24, 1, 3, {.linearity = PL_AFFINE}},
        {PINTLAB_AFFINE | PINTLAB_LINEAR, 1, two, 2, 0, 2, {.linearity = PL_LINEAR}},
        {PINTLAB_TIME_INVARIANT, 0, two, 2, 0, 2, {.autonomous = true}},
        {PINTLAB_LINEAR | PINTLAB_SHIFT_INVARIANT,
         2,
         NULL,
         16,
         1,
         2,
         {.linearity = PL_LINEAR, .autonomous = true}},
    };
    struct pl_error error;
    struct pintlab_plugin plugin = {
        .abi = PINTLAB_ABI, .name = "mine", .step = step, .initial = half_filled};
    const struct pl_problem problem = on_grid((struct pl_problem){0}, 8, 8, 1);
    for (size_t i = 0; i < COUNT(cases); i++) {
        plugin.flags = cases[i].flags;
        plugin.components = cases[i].components;
        plugin.state_size = cases[i].state_size;
        struct pl_scheme *scheme = adopt(&plugin);
        struct pl_discretization *d = discretize(scheme, &problem);
        struct pl_stepper *phi = pl_discretization_stepper(d, pl_discretization_space(d), 0, 1,
                                                           PL_ROLE_SOLUTION, &error);
        ASSERT_OK(phi != NULL, error);
        ck_assert_uint_eq(phi->space.size, cases[i].points);
        ck_assert_int_eq(phi->traits.linearity, cases[i].traits.linearity);
        ck_assert_int_eq(phi->traits.autonomous, cases[i].traits.autonomous);
        ck_assert_uint_eq(phi->space.grid.components, cases[i].grid_components);
        ck_assert_ptr_null(phi->traits.circulant);
        ck_assert_uint_eq(phi->space.grid.dimensions, cases[i].dimensions);
        pl_stepper_destroy(phi);
        pl_discretization_destroy(d);
        pl_scheme_destroy(scheme);
    }
    plugin.state_size = two;
    struct pl_scheme *scheme = adopt(&plugin);
    assert_refused(scheme, &problem, "scheme", "not nx times its 2 components");
    pl_scheme_destroy(scheme);
}
END_TEST

TEST_SUITE("stepping")
{
    tcase_add_test(tests, a_level_gets_its_own_dt_and_times);
    tcase_add_test(tests, an_exact_shift_of_a_jump_has_no_error);
    tcase_add_test(tests, flags_and_components_reach_the_traits);
    tcase_add_test(tests, an_impulse_gives_the_stencil);
    tcase_add_loop_test(tests, faults_in_callbacks_are_named, 0, 4);
    tcase_add_test(tests, no_exact_solution_is_claimed_falsely);
    tcase_add_test(tests, burgers_moves_shocks_at_the_right_speed);
}
