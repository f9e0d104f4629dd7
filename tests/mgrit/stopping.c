/* Each way that a solve can end. */
#include "mgrit/model.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>

static struct pl_error error;
static const struct pl_method fcf = {
    1, {{1, 1}}, .tolerance = 1e-10, .max_iterations = 50, .threads = 3};

static struct pl_history ending(double coarse_factor, struct pl_method method)
{
    struct model *model = model_create(MODEL_AFFINE, 3, 400, 2, 2);
    model->steppers[1].factor = coarse_factor;
    struct pl_mgrit *mgrit = model_solve(model, &method);
    const struct pl_history history = *pl_mgrit_history(mgrit);
    pl_mgrit_destroy(mgrit);
    free(model);
    return history;
}

START_TEST(outcomes)
{
    const double ideal = 1 / (1.1 * 1.1);
    ck_assert_uint_eq(ending(ideal, fcf).iterations, 1);
    ck_assert_int_eq(ending(ideal, fcf).outcome, PL_CONVERGED);
    ck_assert_int_eq(ending(4, fcf).outcome, PL_DIVERGED); /* 4^200 is finite, but over 1e100 */
    ck_assert_int_eq(ending(NAN, fcf).outcome, PL_DIVERGED);
    struct pl_method method = fcf;
    method.max_iterations = 2;
    ck_assert_int_eq(ending(0, method).outcome, PL_MAX_ITERATIONS);
    ck_assert_uint_eq(ending(0, method).iterations, 2);
    method.absolute_tolerance = 1e3;
    ck_assert_int_eq(ending(0, method).outcome, PL_CONVERGED);
    ck_assert_uint_eq(ending(0, method).iterations, 0);
}
END_TEST

/* Psi = 1.2 makes the nested guess grow. The zero guess has the residual Phi(u_0), and then the
 * source of each step. */
START_TEST(the_goal_is_no_looser_than_the_zero_guess_gives)
{
    struct model *model = model_create(_i == 0 ? MODEL_AFFINE : MODEL_NONLINEAR, 1, 400, 2, 2);
    model->steppers[1].factor = 1.2;
    double square = pow(model_step(&model->steppers[0], 0, model->initial[0]), 2);
    for (size_t n = 1; n < 400; n++) {
        square += pow(model_step(&model->steppers[0], n, 0), 2);
    }
    struct pl_method method = fcf;
    method.guess = PL_GUESS_NESTED;
    struct pl_mgrit *mgrit = pl_mgrit_create(&model->system, &method, NULL, &error);
    ASSERT_OK(mgrit != NULL, error);
    ck_assert_double_gt(pl_mgrit_history(mgrit)->residuals[0], 1e10);
    ck_assert_double_eq_tol(pl_mgrit_history(mgrit)->goal / sqrt(square), 1e-10, 1e-22);
    pl_mgrit_destroy(mgrit);
    free(model);
}
END_TEST

START_TEST(the_earliest_failed_step_is_reported)
{
    struct model *model = model_create(MODEL_NONLINEAR, 3, 90, 3, 2);
    model->steppers[0].failing_step = 41;
    ck_assert_ptr_null(pl_mgrit_create(&model->system, &fcf, NULL, &error));
    ck_assert_str_eq(error.message, "step 41 failed");
    model->steppers[0].failing_step = 0;
    model->steppers[1].failing_step = 1;
    struct pl_mgrit *mgrit = pl_mgrit_create(&model->system, &fcf, NULL, &error);
    ASSERT_OK(mgrit != NULL, error);
    ck_assert(!pl_mgrit_iterate(mgrit, &error));
    ASSERT_CONTAINS(error.message, "failed");
    pl_mgrit_destroy(mgrit);
    free(model);
}
END_TEST

START_TEST(solves_inside_a_callers_parallel_region)
{
    const size_t expected = ending(0.8, fcf).iterations;
    size_t sum = 0;
#pragma omp parallel for num_threads(2) reduction(+ : sum)
    for (int i = 0; i < 2; i++) {
        sum += ending(0.8, fcf).iterations;
    }
    ck_assert_uint_eq(sum, 2 * expected);
}
END_TEST

START_TEST(storage_is_two_states_a_c_point)
{
    const struct pl_timeline timeline =
        pl_timeline_make(65536, &(struct pl_coarsening){2, 1, {16}});
    ck_assert_double_eq_tol(pl_mgrit_bytes(&timeline, &fcf, 4096, 1) / 0x1p20, 256 + 2, 2);
    ck_assert_double_eq_tol(pl_mgrit_bytes(&timeline, &fcf, 4096, 4) / 0x1p20, 64 + 2, 2);
}
END_TEST

TEST_SUITE("stopping")
{
    tcase_add_test(tests, outcomes);
    tcase_add_loop_test(tests, the_goal_is_no_looser_than_the_zero_guess_gives, 0, 2);
    tcase_add_test(tests, the_earliest_failed_step_is_reported);
    tcase_add_test(tests, solves_inside_a_callers_parallel_region);
    tcase_add_test(tests, storage_is_two_states_a_c_point);
}
