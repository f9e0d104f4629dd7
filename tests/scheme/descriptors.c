/* What is accepted as a scheme, and what goes with which problem. */
#include "fixtures.h"

static const struct pintlab_plugin euler = {
    .abi = PINTLAB_ABI,
    .name = "euler",
    .tableau = {.stages = 1, .b = {1}},
    .derivative = {.first_offset = -1, .count = 2, .weights = {-1, 1}}};

static void assert_rejected(const struct pintlab_plugin *plugin, const char *words)
{
    struct pl_error error;
    ck_assert_ptr_null(pl_scheme_adopt(plugin, &error));
    ASSERT_CONTAINS(error.message, words);
}

#define ASSERT_SLIP(field, value, words)                                                           \
    do {                                                                                           \
        struct pintlab_plugin plugin = euler;                                                      \
        plugin.options[0].name = "a";                                                              \
        plugin.field = value;                                                                      \
        assert_rejected(&plugin, words);                                                           \
    } while (0)

START_TEST(each_slip_has_its_message)
{
    ASSERT_SLIP(abi.version, 0, "add .abi = PINTLAB_ABI");
    ASSERT_SLIP(abi.version, 2, "built for ABI version 2");
    ASSERT_SLIP(abi.size, 8, "a size of 8 bytes");
    ASSERT_SLIP(name, NULL, "has no name");
    ASSERT_SLIP(order, SIZE_MAX, ".order is");
    ASSERT_SLIP(default_cfl, NAN, ".default_cfl is NaN");
    ASSERT_SLIP(cfl_limit, NAN, ".cfl_limit is NaN");
    ASSERT_SLIP(tableau.stages, 17, "17 stages");
    ASSERT_SLIP(tableau.a[0][0], NAN, "a[0][0] is NaN");
    ASSERT_SLIP(tableau.b[0], INFINITY, "b[0] is NaN or infinite");
    ASSERT_SLIP(derivative.count, 0, "the stencil is empty");
    ASSERT_SLIP(derivative.count, 129, "spans 129 points");
    ASSERT_SLIP(derivative.first_offset, PTRDIFF_MIN, "keep it within 2^30");
    ASSERT_SLIP(derivative.weights[0], NAN, "NaN or infinite at the offset -1");
    ASSERT_SLIP(scratch_states, 1, "belong to a plugin with a .step");
    ASSERT_SLIP(components, 2, "belong to a plugin with a .step");
    ASSERT_SLIP(components, SIZE_MAX, ".components is");
    ASSERT_SLIP(options[1].name, "A", "declared twice");
    ASSERT_SLIP(options[1].name, "a b", "cannot be typed");
    ASSERT_SLIP(options[0].default_value, NAN, "default of the option 'a'");
    ASSERT_SLIP(flags, PINTLAB_OFF_GRID | PINTLAB_SHIFT_INVARIANT, "need a state on the grid");
    ASSERT_SLIP(flags, 1 << 20, "later release");
    ASSERT_SLIP(tableau.reserved[3], 1, "later release");
    ASSERT_SLIP(options[0].reserved[0], 1, "later release");
    assert_rejected(&(struct pintlab_plugin){.abi = PINTLAB_ABI, .name = "none"}, "no method");
}
END_TEST

START_TEST(descriptors_of_other_sizes_load)
{
    struct {
        struct pintlab_plugin plugin;
        uint64_t novelty;
    } later = {euler, 0};
    later.plugin.abi.size = sizeof later;
    pl_scheme_destroy(adopt(&later.plugin));
    later.novelty = 1;
    assert_rejected(&later.plugin, "later release");

    struct pintlab_plugin earlier = euler;
    earlier.abi.size = offsetof(struct pintlab_plugin, scratch_states);
    earlier.scratch_states = 99; /* past its end, so not read */
    pl_scheme_destroy(adopt(&earlier));
}
END_TEST

/* Plugins that are already built depend on these. */
START_TEST(the_layout_is_frozen)
{
    if (sizeof(void *) == 8) {
        ck_assert_uint_eq(offsetof(struct pintlab_plugin, options), 8 * 8UL);
        ck_assert_uint_eq(offsetof(struct pintlab_plugin, tableau), 8 * (8 + 16 * 8UL));
        ck_assert_uint_eq(offsetof(struct pintlab_plugin, describe), 8 * (136 + 277 + 134UL));
        ck_assert_uint_eq(offsetof(struct pintlab_plugin, teardown), 8 * (547 + 8UL));
        ck_assert_uint_eq(offsetof(struct pintlab_context, initial), 8 * 16UL);
    }
}
END_TEST

/* The descriptor of release 1.0, and after it whatever else the plugin's file holds. */
struct first_release {
    uint32_t version, size;
    const char *name, *description;
    size_t order;
    double default_cfl, cfl_limit;
    uint64_t flags;
    void *user_data;
    struct {
        const char *name;
        double default_value;
        const char *default_text, *help;
        uint64_t reserved[4];
    } options[16];
    size_t stages;
    double a[16][16], b[16];
    uint64_t tableau_reserved[4];
    ptrdiff_t first_offset;
    size_t count;
    double weights[128];
    uint64_t stencil_reserved[4];
    void (*describe)(void), (*phi)(void);
    int (*step)(struct pintlab_context *context, double t, double dt, const double *u,
                double *next);
    size_t scratch_states;
    void (*state_size)(void), (*initial)(void), (*exact)(void), (*setup)(void), (*teardown)(void);
    size_t beyond[4];
};

static int halve(struct pintlab_context *context, double t, double dt, const double *u,
                 double *next)
{
    (void)t, (void)dt;
    for (size_t j = 0; j < context->points; j++) {
        next[j] = u[j] / 2;
    }
    return PINTLAB_SUCCESS;
}

START_TEST(a_descriptor_of_the_first_release_works)
{
    const union {
        struct first_release old;
        struct pintlab_plugin plugin;
    } built = {{.version = 1,
                .size = offsetof(struct first_release, beyond),
                .name = "old",
                .flags = 1,
                .step = halve,
                .beyond = {7, 7, 7, 7}}};
    struct pl_scheme *scheme = adopt(&built.plugin);
    const struct pl_problem problem = on_grid((struct pl_problem){.initial = "8"}, 5, 3, 1);
    struct pl_discretization *d = discretize(scheme, &problem);
    ck_assert_uint_eq(pl_discretization_space(d)->size, 5);
    double *values = final_values(d);
    ck_assert_double_eq(values[4], 1);
    free(values);
    pl_discretization_destroy(d);
    pl_scheme_destroy(scheme);
}
END_TEST

static void assert_custom_rejected(double b, double upwind, double here, const char *key,
                                   const char *words)
{
    struct pl_error error;
    const struct pl_tableau tableau = {1, (const double[]){0}, &b};
    const struct pl_stencil stencil = {PL_LINE_SHAPE(-1, 2), (double[]){upwind, here}};
    ck_assert_ptr_null(pl_scheme_custom(&tableau, &stencil, &error));
    ASSERT_CONTAINS(error.message, words);
    ck_assert_str_eq(error.key, key);
}

START_TEST(an_inconsistent_custom_scheme_is_refused)
{
    assert_custom_rejected(0.5, -1, 1, "tableau", "sums to 0.5");
    assert_custom_rejected(NAN, -1, 1, "tableau", "NaN");
    assert_custom_rejected(1, -1, 2, "stencil", "sum to 1; they must sum to 0");
    assert_custom_rejected(1, 1, -1, "stencil", "approximates -1 times");
}
END_TEST

START_TEST(nothing_is_silently_left_out)
{
    const struct {
        const char *scheme;
        struct pl_problem problem;
        const char *key, *words;
    } cases[] = {
        {"heun-u2", {.grid = pl_grid_line(8, 1), .diffusion = -1}, "diffusion", "ill-posed"},
        {"lax-wendroff", {.grid = pl_grid_line(8, 1), .diffusion = 1}, "diffusion", "would ignore"},
        {"burgers", {.grid = pl_grid_line(8, 1), .reaction = 1}, "reaction", "would ignore"},
        {"burgers",
         {.grid = pl_grid_line(8, 1), .boundary = PL_BOUNDARY_INFLOW},
         "boundary",
         "its own boundaries"},
        {"heun-u2",
         {.grid = pl_grid_line(8, 1), .boundary = PL_BOUNDARY_INFLOW},
         "boundary",
         "speed 0"},
        {"heun-u2",
         {.grid = pl_grid_line(8, 1), .speed = 1, .diffusion = 1, .boundary = PL_BOUNDARY_INFLOW},
         "boundary",
         "outflow end"},
        {"heun-u2",
         {.grid = pl_grid_line(8, 1), .speed = 1, .boundary = PL_BOUNDARY_INFLOW, .inflow = "x"},
         "inflow",
         "'x'"},
        {"heun-u2", {.grid = pl_grid_line(8, 1), .initial = "t"}, "initial", "'t'"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct pl_scheme *scheme = load(cases[i].scheme);
        assert_refused(scheme, &cases[i].problem, cases[i].key, cases[i].words);
        pl_scheme_destroy(scheme);
    }
}
END_TEST

START_TEST(names_are_read_as_people_type_them)
{
    struct pl_scheme *scheme = load("SSPRK3_U3");
    ck_assert_str_eq(pl_scheme_name(scheme), "ssprk3-u3");
    pl_scheme_destroy(load(pl_scheme_path(scheme)));
    pl_scheme_destroy(scheme);
    static const char *const slips[][2] = {
        {"huen-u2", "did you mean 'heun-u2'?"}, {"costum", "did you mean 'custom'?"},
        {"mine.so", "as in './mine.so'"},       {"weno", "PINTLAB_PLUGIN_PATH"},
        {"./absent.so", "no such file"},        {"./", "not a regular file"}};
    for (size_t i = 0; i < COUNT(slips); i++) {
        struct pl_error error;
        ck_assert_ptr_null(pl_scheme_load(slips[i][0], &error));
        ASSERT_CONTAINS(error.message, slips[i][1]);
        ck_assert_str_eq(error.key, "scheme");
    }
}
END_TEST

TEST_SUITE("descriptors")
{
    tcase_add_test(tests, each_slip_has_its_message);
    tcase_add_test(tests, descriptors_of_other_sizes_load);
    tcase_add_test(tests, the_layout_is_frozen);
    tcase_add_test(tests, a_descriptor_of_the_first_release_works);
    tcase_add_test(tests, an_inconsistent_custom_scheme_is_refused);
    tcase_add_test(tests, nothing_is_silently_left_out);
    tcase_add_test(tests, names_are_read_as_people_type_them);
}
