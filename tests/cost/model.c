#include "support/support.h"

#include "cost/cost.h"
#include "mgrit/mgrit.h"
#include "operator/kernels/spaces.h"

#include <math.h>

enum { LEVELS = 4 };

/* Counts its steps, and does nothing else. */
struct counter {
    struct pl_stepper base;
    size_t *steps;
};

static bool count_steps(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                        const double *from, double *to, struct pl_error *error)
{
    (void)work, (void)first, (void)error;
    *((const struct counter *)stepper)->steps += count;
    pl_state_copy(&stepper->space, from, to);
    return true;
}

static struct pl_system system_of(size_t nt, size_t m, size_t levels)
{
    static const struct pl_stepper linear = {.traits = {.linearity = PL_LINEAR}};
    return (struct pl_system){.timeline =
                                  pl_timeline_make(nt, &(struct pl_coarsening){levels, 1, {m}}),
                              .steppers = {&linear, &linear}};
}

/* With a unit cost on one level alone, the model's time is its count of that level's steps. The
 * solver takes m - 1 of the m steps of an interval that the model gives to an ascent. */
START_TEST(the_model_counts_the_solvers_steps)
{
    static const struct pl_stepper_methods methods = {.advance = count_steps};
    struct pl_error error;
    const struct pl_method method = {2,
                                     {{(size_t)_i % 3, 1}, {(size_t)_i / 4, 1}},
                                     (enum pl_cycle)(_i % 2),
                                     _i < 6 ? PL_GUESS_RANDOM : PL_GUESS_NESTED,
                                     .threads = 1};
    struct pl_system system = system_of(1 << 13, 16, LEVELS);
    system.initial = (double[]){1};
    size_t steps[LEVELS] = {0};
    struct counter counters[LEVELS];
    for (size_t l = 0; l < LEVELS; l++) {
        counters[l] = (struct counter){
            {.methods = &methods, .space = pl_space_natural(pl_grid_line(1, 1))}, &steps[l]};
        counters[l].base.traits.linearity = l == 0 && _i % 2 ? PL_AFFINE : PL_LINEAR;
        system.steppers[l] = &counters[l].base;
    }
    struct pl_mgrit *mgrit = pl_mgrit_create(&system, &method, NULL, &error);
    ASSERT_OK(mgrit != NULL && pl_mgrit_iterate(mgrit, &error) && pl_mgrit_iterate(mgrit, &error),
              error);
    pl_mgrit_destroy(mgrit);
    for (size_t l = 0; l < LEVELS; l++) {
        struct pl_costs costs = {0};
        costs.step[l] = 1;
        const double counted = pl_model_seconds(&system, &method, &costs, 2, 1);
        ck_assert_double_ge(counted, (double)steps[l]);
        ck_assert_double_le(counted,
                            (double)steps[l] * (l == 0 || l == LEVELS - 1 ? 1 : 1 + 1.0 / 31));
    }
}
END_TEST

/* With a unit cost for a fine step, and none for anything else. The half grid's solve takes its
 * first traversal, two in its cycle and one to interpolate, on states of half the size. */
START_TEST(the_model_counts_probes_damping_and_coarser_grids)
{
    const struct pl_method method = {1, {{1, 1}}, .guess = PL_GUESS_COARSE_GRID};
    const struct pl_system system = system_of(1024, 8, 2);
    struct pl_work stepped = {.timeline = system_of(256, 8, 1).timeline, .size = 0.5};
    struct pl_work half = {
        .iterations = 1, .guess = &stepped, .timeline = system_of(512, 8, 2).timeline, .size = 0.5};
    const struct pl_work work = {.damping_traversals = 1,
                                 .probe_steps = 20 * 1024,
                                 .probe_seconds = 20 * 1024,
                                 .busiest_seconds = 200,
                                 .guess = &half};
    const struct pl_costs costs = {.step = {1}, .work = &work};
    const double guess_steps = 4 * 512 / 2.0 + 256 / 4.0;
    ck_assert_double_eq(pl_work_steps(&work, &method), 20 * 1024 + guess_steps);
    /* On a core for each interval, 3 cycles and the damping are 8 traversals of 8 steps. */
    ck_assert_double_eq(pl_model_seconds(&system, &method, &costs, 3, 128),
                        8 * 8 + 200 + 4 * 8 / 2.0 + 256 / 4.0);
}
END_TEST

/* Two levels, FCF, k cycles: T / T_seq = (2k + 2) / P + k c_1 / (m c_0). */
START_TEST(break_even_follows_the_two_level_formula)
{
    const struct pl_method fcf = {.relaxation_count = 1, .relaxations = {{1, 1}}};
    const struct pl_costs costs = {.step = {1, 2}};
    const struct pl_system wide = system_of((size_t)20 * 24 * 1000, 20, 2);
    ck_assert_double_eq(pl_break_even_cores(&wide, &fcf, &costs, 5), 24);
    ck_assert(isinf(pl_break_even_cores(&wide, &fcf, &costs, 10)));
    /* A quarter of the time for a serial set-up, and 8 sweeps for a parallel one. */
    const double sweep = (double)wide.timeline.steps[0];
    const struct pl_costs with_setup = {
        .step = {1, 2}, .serial_setup = sweep / 4, .parallel_setup = 8 * sweep};
    ck_assert_double_eq(pl_break_even_cores(&wide, &fcf, &with_setup, 5), 80);
    const struct pl_system sequential = system_of(100, 2, 1);
    ck_assert_double_eq(pl_break_even_cores(&sequential, &fcf, &costs, 1), 1);
}
END_TEST

/* One cycle on 4 cores: 4 sweeps with a hop each, 3 hops in the coarse solve, and a tree of depth
 * 2 up and down. */
START_TEST(messages_lie_on_the_longest_path)
{
    const struct pl_system system = system_of(64, 2, 2);
    const struct pl_method fcf = {.relaxation_count = 1, .relaxations = {{1, 1}}};
    ck_assert_double_eq(pl_model_seconds(&system, &fcf, &(struct pl_costs){.transfer = 1}, 1, 4),
                        7);
    ck_assert_double_eq(pl_model_seconds(&system, &fcf, &(struct pl_costs){.latency = 1}, 1, 4),
                        11);
    ck_assert_double_eq(pl_model_seconds(&system, &fcf, &(struct pl_costs){.latency = 1}, 1, 1), 0);
}
END_TEST

TEST_SUITE("cost model")
{
    tcase_add_loop_test(tests, the_model_counts_the_solvers_steps, 0, 12);
    tcase_add_test(tests, the_model_counts_probes_damping_and_coarser_grids);
    tcase_add_test(tests, break_even_follows_the_two_level_formula);
    tcase_add_test(tests, messages_lie_on_the_longest_path);
}
