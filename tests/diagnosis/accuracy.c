/* The caveat `inaccurate` where the final state as a whole would not show an error. */
#include "solver/fixture.h"

#include <math.h>

static const char *caveat_of(const struct pintlab_plugin *plugin, const char *keys,
                             struct pl_diagnosis *diagnosis, double *final)
{
    static char caveat[64];
    struct pintlab_solver *solver = solver_with(keys);
    ASSERT_DONE(solver, pintlab_set_scheme(solver, plugin));
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ASSERT_DONE(solver, pintlab_solution(solver, pintlab_steps(solver), final));
    snprintf(caveat, sizeof caveat, "%s", pintlab_result(solver, "caveat"));
    *diagnosis = diagnosis_of(solver);
    pintlab_destroy(solver);
    return caveat;
}

/* Backward Euler for u' = -u/100 at the even values, and u' = -u at the odd ones. */
static int two_rates(struct pintlab_context *context, double t, double dt, const double *u,
                     double *next)
{
    (void)t;
    for (size_t j = 0; j < context->points; j++) {
        next[j] = u[j] / (1 + (j % 2 == 0 ? 0.01 : 1) * dt);
    }
    return PINTLAB_SUCCESS;
}

static int two_sizes(struct pintlab_context *context, double *u)
{
    const double *sizes = context->user_data;
    for (size_t j = 0; j < context->points; j++) {
        u[j] = sizes[j % 2];
    }
    return PINTLAB_SUCCESS;
}

static const struct {
    const char *keys;
    size_t components;
} states[] = {{"nx=2 final_time=1 nt=1024 m=8", 1},
              {"nx=100 final_time=1 nt=1024 m=8", 1},
              {"nx=50 final_time=1 nt=1024 m=8", 2}};

START_TEST(a_small_part_is_judged_by_its_own_size)
{
    double sizes[] = {1e5, 1e-9};
    const struct pintlab_plugin plugin = {.abi = PINTLAB_ABI,
                                          .name = "two-rates",
                                          .user_data = sizes,
                                          .step = two_rates,
                                          .initial = two_sizes,
                                          .components = states[_i].components};
    const double decay = pow(1 + 1.0 / 1024, -1024);
    struct pl_diagnosis diagnosis;
    double final[100];
    ck_assert_str_eq(caveat_of(&plugin, states[_i].keys, &diagnosis, final), "inaccurate");
    ck_assert_double_gt(fabs(final[1] / (1e-9 * decay) - 1), 1e-6);
    ck_assert_int_eq(diagnosis.inaccuracy, PL_INACCURACY_SMALL_PART);
    ck_assert_uint_eq(diagnosis.cures, 1U << PL_CURE_OTHER_UNITS);

    sizes[0] = sizes[1] = 1;
    ck_assert_str_eq(caveat_of(&plugin, states[_i].keys, &diagnosis, final), "");
    ck_assert_double_eq_tol(final[1], decay, 1e-8);
}
END_TEST

/* Forward Euler for the heat equation, stable for steps of up to 1/4. */
static int smoothing(struct pintlab_context *context, double t, double dt, const double *u,
                     double *next)
{
    (void)t;
    const size_t n = context->points;
    for (size_t j = 0; j < n; j++) {
        next[j] = u[j] + dt * (u[(j + n - 1) % n] - 2 * u[j] + u[(j + 1) % n]);
    }
    return PINTLAB_SUCCESS;
}

static const char *const fields[] = {
    "nx=8 initial=sin(pi*x) nt=256 final_time=8 m=4", /* whose zeros are rounding */
    "nx=64 initial=sin(pi*x) nt=256 final_time=8 m=4",
    "nx=64 initial=exp(-400*x^2) nt=256 final_time=1 m=4",
    "nx=100 initial=abs(x)<0.1 nt=256 final_time=1 m=4",
};

START_TEST(the_zeros_and_tails_of_a_field_have_no_size_of_their_own)
{
    const struct pintlab_plugin plugin = {.abi = PINTLAB_ABI, "smoothing", .step = smoothing};
    struct pl_diagnosis diagnosis;
    double final[100];
    ck_assert_str_eq(caveat_of(&plugin, fields[_i], &diagnosis, final), "");
}
END_TEST

/* u' = u (1 - u), by Euler's method. */
static int logistic(struct pintlab_context *context, double t, double dt, const double *u,
                    double *next)
{
    (void)context, (void)t;
    next[0] = u[0] + dt * u[0] * (1 - u[0]);
    return PINTLAB_SUCCESS;
}

/* The guess rises from 1e-12 too late, with a residual under 1e-12, and ends at the same 1. */
static int late_start(struct pintlab_context *context, double t, double *u)
{
    u[0] = 1e-14;
    for (long n = 0; n < lround(t / context->dt); n++) {
        logistic(context, 0, context->dt, u, u);
    }
    return PINTLAB_SUCCESS;
}

START_TEST(an_error_that_dies_out_is_seen)
{
    const struct pintlab_plugin plugin = {
        .abi = PINTLAB_ABI, "logistic", .step = logistic, .guess = late_start};
    struct pl_diagnosis diagnosis;
    double final;
    ck_assert_str_eq(caveat_of(&plugin,
                               "nx=1 initial=1e-12 nt=1000 final_time=100 m=4 guess=plugin "
                               "absolute_tolerance=1e-11",
                               &diagnosis, &final),
                     "inaccurate");
    ck_assert_double_eq_tol(final, 1, 1e-14);
}
END_TEST

TEST_SUITE("accuracy")
{
    tcase_add_loop_test(tests, a_small_part_is_judged_by_its_own_size, 0, COUNT(states));
    tcase_add_loop_test(tests, the_zeros_and_tails_of_a_field_have_no_size_of_their_own, 0,
                        COUNT(fields));
    tcase_add_test(tests, an_error_that_dies_out_is_seen);
}
