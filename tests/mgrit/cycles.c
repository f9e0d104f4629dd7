#include "mgrit/textbook.h"
#include "support/support.h"

#include "mgrit/parallel/partition.h"

#include <math.h>
#include <stdlib.h>

static struct pl_error error;

/* Compares the solution too, from time point `first` on. */
static void assert_textbook_history(const struct model *model, const struct pl_method *method,
                                    size_t first)
{
    const size_t nt = model->system.timeline.steps[0];
    struct pl_mgrit *mgrit = model_solve(model, method);
    const struct pl_history *history = pl_mgrit_history(mgrit);
    struct textbook book = {.model = model, .method = method};
    for (size_t k = 0; k <= history->iterations; k++) {
        const double expected = k == 0 ? textbook_guess(&book) : textbook_iterate(&book);
        ck_assert_msg(fabs(history->residuals[k] - expected) < 1e-12,
                      "nt = %zu, cycle %zu: %g, not %g", nt, k, history->residuals[k], expected);
    }
    double solution[TEXTBOOK_STEPS + 1];
    ASSERT_OK(pl_mgrit_read(mgrit, first, nt, 1, model_keep_first_point, solution, &error), error);
    for (size_t n = first; n <= nt; n++) {
        ck_assert_double_eq_tol(solution[n], book.u[0][n], 1e-12);
    }
    pl_mgrit_destroy(mgrit);
}

START_TEST(every_cycle_is_the_textbooks)
{
    uint64_t seed = 10;
    for (size_t trial = 0; trial < 300; trial++) {
        const enum model_kind kind = (enum model_kind)(trial % 3);
        const size_t m = test_between(&seed, 2, 7);
        const size_t nt = test_between(&seed, kind == MODEL_PERIODIC ? m : 1, trial % 2 ? 20 : 200);
        struct model *model = model_create(kind, 1, nt, m, test_between(&seed, 0, 4));
        const struct pl_method method = model_random_method(&seed);
        assert_textbook_history(model, &method, trial % 4 == 0 ? nt / 2 : 0);
        free(model);
    }
}
END_TEST

/* The coarse levels are linear, or have a source too and take FAS. */
START_TEST(a_forced_periodic_problem_is_the_textbooks)
{
    uint64_t seed = 14;
    for (size_t trial = 0; trial < 100; trial++) {
        const size_t m = test_between(&seed, 2, 7);
        const size_t nt = test_between(&seed, m, 100);
        struct model *model = model_create(MODEL_PERIODIC, 1, nt, m, test_between(&seed, 0, 4));
        for (size_t l = 0; l < (trial % 2 ? model->system.timeline.levels : 1); l++) {
            model->steppers[l].source = 0.3;
            model->steppers[l].base.traits.linearity = PL_AFFINE;
        }
        const struct pl_method method = model_random_method(&seed);
        assert_textbook_history(model, &method, 0);
        free(model);
    }
}
END_TEST

static void assert_equal_bits(const struct model *model, struct pl_method method)
{
    static const size_t threads[] = {2, 3, 7};
    method.threads = 1;
    struct pl_mgrit *alone = model_solve(model, &method);
    const struct pl_history *expected = pl_mgrit_history(alone);
    for (size_t t = 0; t < COUNT(threads); t++) {
        method.threads = threads[t];
        struct pl_mgrit *team = model_solve(model, &method);
        ck_assert_uint_eq(pl_mgrit_history(team)->iterations, expected->iterations);
        ck_assert_mem_eq(pl_mgrit_history(team)->residuals, expected->residuals,
                         (expected->iterations + 1) * sizeof(double));
        pl_mgrit_destroy(team);
    }
    pl_mgrit_destroy(alone);
}

START_TEST(bits_do_not_depend_on_the_threads)
{
    uint64_t seed = 11;
    for (size_t trial = 0; trial < 30; trial++) {
        struct model *model = model_create((enum model_kind)(trial % 3), 9,
                                           test_between(&seed, 3, 300), 3, trial % 5);
        assert_equal_bits(model, model_random_method(&seed));
        free(model);
    }
}
END_TEST

/* States large enough for short slabs; 7 threads have one slab each, and fewer have several. */
START_TEST(nor_on_slabs_dealt_in_turn)
{
    uint64_t seed = 12;
    for (size_t trial = 0; trial < 8; trial++) {
        struct model *model = model_create(MODEL_AFFINE, 2048, 901, 2, 2 + trial % 2);
        model->steppers[0].source = 0;
        for (size_t l = 1; trial % 4 < 2 && l < model->system.timeline.levels; l++) {
            model->steppers[l].base.traits.linearity = PL_NONLINEAR;
        }
        struct pl_method method = model_random_method(&seed);
        method.max_iterations = 2;
        method.threads = 2;
        ck_assert_uint_gt(
            pl_partition_make(&model->system.timeline, &method, 2048, false, 0, 1).slabs, 2);
        assert_equal_bits(model, method);
        free(model);
    }
}
END_TEST

START_TEST(any_psi_is_exact_once_relaxation_has_crossed_the_axis)
{
    for (size_t c_relaxations = 0; c_relaxations < 3; c_relaxations++) {
        struct model *model = model_create(MODEL_AFFINE, 5, 4 * 12 + 3, 4, 2);
        model->steppers[1].factor = -0.9;
        const struct pl_method method = {
            1, {{c_relaxations, 1}}, .tolerance = 1e-10, .max_iterations = 50};
        struct pl_mgrit *mgrit = model_solve(model, &method);
        ck_assert_int_eq(pl_mgrit_history(mgrit)->outcome, PL_CONVERGED);
        ck_assert_uint_eq(pl_mgrit_history(mgrit)->iterations, 12 / (c_relaxations + 1));
        pl_mgrit_destroy(mgrit);
        free(model);
    }
}
END_TEST

/* The textbook always takes the full approximation scheme, so it is the judge of any mixture. */
START_TEST(each_level_picks_the_error_equation_or_fas)
{
    uint64_t seed = 13;
    for (size_t trial = 0; trial < 64; trial++) {
        struct model *model = model_create(MODEL_NONLINEAR, 1, 100, 3, 4);
        for (size_t l = 1; l < 4; l++) {
            if (trial >> (l - 1) & 1) {
                model->steppers[l].bend = model->steppers[l].source = 0;
                model->steppers[l].base.traits.linearity = PL_LINEAR;
            } else if (model->steppers[l - 1].bend == 0) {
                model->steppers[l].bend = 0; /* FAS on the error equals FAS on u only if affine */
            }
        }
        struct pl_method method = model_random_method(&seed);
        method.guess = PL_GUESS_RANDOM;
        assert_textbook_history(model, &method, 0);
        free(model);
    }
}
END_TEST

static const struct pl_stepper_methods *plain_methods;
static atomic_size_t intervals_done;

/* The second of 20 intervals of 3 steps waits for all but the first, which its slab takes last. */
static bool advance_late(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                         const double *from, double *to, struct pl_error *failure)
{
    pl_wait_until(&intervals_done, first == 3 ? 18 : 0);
    atomic_fetch_add(&intervals_done, 1);
    return plain_methods->advance(stepper, work, first, count, from, to, failure);
}

START_TEST(a_thread_that_is_held_up_gets_help_with_the_nested_guess)
{
    struct model *model = model_create(MODEL_NONLINEAR, 1, 60, 3, 2);
    plain_methods = model->steppers[0].base.methods;
    const struct pl_stepper_methods late = {.advance = advance_late};
    model->steppers[0].base.methods = &late;
    const struct pl_method method = {
        1, {{1, 1}}, .guess = PL_GUESS_NESTED, .max_iterations = 2, .threads = 2};
    assert_textbook_history(model, &method, 0);
    free(model);
}
END_TEST

TEST_SUITE("cycles")
{
    tcase_add_test(tests, every_cycle_is_the_textbooks);
    tcase_add_test(tests, a_forced_periodic_problem_is_the_textbooks);
    tcase_add_test(tests, each_level_picks_the_error_equation_or_fas);
    tcase_add_test(tests, bits_do_not_depend_on_the_threads);
    tcase_add_test(tests, nor_on_slabs_dealt_in_turn);
    tcase_add_test(tests, a_thread_that_is_held_up_gets_help_with_the_nested_guess);
    tcase_add_test(tests, any_psi_is_exact_once_relaxation_has_crossed_the_axis);
}
