/* Coarse steppers whose steps differ: a toy that keeps one factor for each. */
#include "mgrit/model.h"
#include "support/support.h"
#include "support/thread_ranks.h"

#include "base/memory.h"
#include "mgrit/parallel/partition.h"
#include "mgrit/step_table.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

struct toy_step {
    _Alignas(PL_ALIGNMENT) double factor;
    pthread_t maker;
};

struct toy {
    struct pl_stepper base;
    const struct pl_stepper *finer;
    size_t m;
    struct pl_step_table *table;
};

static double fine_factor(size_t n)
{
    return 1 + 0.2 * sin((double)n);
}

static const struct toy_step *step_of(const struct pl_stepper *stepper, size_t n)
{
    const struct pl_step_table *table = ((const struct toy *)stepper)->table;
    return table != NULL ? table->steps[n].block : NULL;
}

static double factor_of(const struct pl_stepper *stepper, size_t n)
{
    return ((const struct toy *)stepper)->finer == NULL ? fine_factor(n)
                                                        : step_of(stepper, n)->factor;
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)work;
    for (size_t n = first; n < first + count; n++, from = to) {
        const struct toy_step *step = step_of(stepper, n);
        PL_REQUIRE(step == NULL || pthread_equal(step->maker, pthread_self()), error,
                   "step %zu was made by another thread", n);
        const double factor = factor_of(stepper, n);
        for (size_t j = 0; j < stepper->space.size; j++) {
            to[j] = factor * from[j];
        }
    }
    return true;
}

static bool keep(struct pl_step_data *data, double factor, struct pl_error *error)
{
    struct toy_step *step = pl_allocate(1, sizeof *step, error);
    if (step != NULL) {
        *step = (struct toy_step){factor, pthread_self()};
        free(data->block);
        *data = (struct pl_step_data){step, sizeof *step};
    }
    return step != NULL;
}

static bool multiply_finer_steps(void *context, size_t first, size_t end,
                                 struct pl_step_data *steps, struct pl_error *error)
{
    const struct toy *toy = context;
    bool ok = true;
    for (size_t n = first; ok && n < end; n++) {
        double factor = 1;
        for (size_t k = n * toy->m; k < (n + 1) * toy->m; k++) {
            factor *= factor_of(toy->finer, k);
        }
        ok = keep(&steps[n], factor, error);
    }
    return ok;
}

/* The derivative of the model's m steps, by the chain rule. */
static bool linearize(const struct pl_stepper *stepper, void *work, size_t n, const double *from,
                      const double *to, struct pl_error *error)
{
    (void)work;
    const struct toy *toy = (const struct toy *)stepper;
    const struct model_stepper *fine = (const struct model_stepper *)toy->finer;
    double u = from[0];
    double derivative = 1;
    for (size_t k = n * toy->m; k < (n + 1) * toy->m; k++) {
        derivative *= fine->factor + fine->bend * cos(u);
        u = model_step(fine, k, u);
    }
    PL_REQUIRE(u == to[0], error, "step %zu was renewed from states that do not match", n);
    return keep(&toy->table->steps[n], derivative, error);
}

static struct job {
    const struct model *model;
    struct pl_method method;
    bool renews;
    size_t iterations;
    double residuals[8];
    size_t made[MOST_THREAD_RANKS][PL_MAX_LEVELS]; /* the steps that each rank holds */
} job;

static size_t steps_held(const struct pl_step_table *table)
{
    size_t held = 0;
    for (size_t n = 0; table != NULL && n < table->count; n++) {
        held += table->steps[n].block != NULL;
    }
    return held;
}

static void solve(struct pl_ranks *ranks)
{
    static const struct pl_stepper_methods fixed = {.advance = advance};
    static const struct pl_stepper_methods renewed = {.advance = advance, .renew = linearize};
    struct pl_error error;
    struct pl_system system = job.model->system;
    const struct pl_timeline *timeline = &system.timeline;
    const struct pl_stepper base = {.methods = job.renews ? &renewed : &fixed,
                                    .space = system.steppers[0]->space,
                                    .traits = {.linearity = PL_LINEAR}};
    struct toy toys[PL_MAX_LEVELS] = {{.base = base}};
    system.steppers[0] = job.renews ? system.steppers[0] : &toys[0].base;
    for (size_t l = 1; l < timeline->levels; l++) {
        toys[l] = (struct toy){base, system.steppers[l - 1], timeline->m[l - 1],
                               pl_step_table_create(timeline, l, &error)};
        system.steppers[l] = &toys[l].base;
        ASSERT_OK(toys[l].table != NULL, error);
        ASSERT_OK(job.renews ||
                      pl_step_table_fill(toys[l].table, timeline, &job.method, &base.space, ranks,
                                         multiply_finer_steps, &toys[l], &error),
                  error);
    }
    struct pl_mgrit *mgrit = pl_mgrit_solve(&system, &job.method, ranks, &error);
    ASSERT_OK(mgrit != NULL, error);
    const struct pl_history *history = pl_mgrit_history(mgrit);
    ck_assert_int_eq(history->outcome, PL_CONVERGED);
    if (pl_ranks_rank(ranks) == 0) {
        job.iterations = history->iterations;
        memcpy(job.residuals, history->residuals, (history->iterations + 1) * sizeof(double));
    }
    pl_mgrit_destroy(mgrit);
    for (size_t l = 1; l < timeline->levels; l++) {
        job.made[pl_ranks_rank(ranks)][l] = steps_held(toys[l].table);
        pl_step_table_destroy(toys[l].table);
    }
}

/* Solves alone and then on threads and ranks, with the same bits. */
static void solve_everywhere(size_t ranks)
{
    const size_t threads = job.method.threads;
    job.method.threads = 1;
    solve(NULL);
    const struct job alone = job;
    job.method.threads = threads;
    if (ranks > 1) {
        on_thread_ranks(ranks, solve);
    } else {
        solve(NULL);
    }
    ck_assert_uint_eq(job.iterations, alone.iterations);
    ck_assert_mem_eq(job.residuals, alone.residuals, (alone.iterations + 1) * sizeof(double));
}

/* Each level's step is the product of the finer level's, so one cycle is exact. */
START_TEST(steps_that_straddle_slabs_and_ranks_are_made_where_they_are_taken)
{
    uint64_t seed = 30;
    for (size_t trial = 0; trial < 40; trial++) {
        const size_t ranks = test_between(&seed, 1, MOST_THREAD_RANKS);
        struct model *model = model_create(MODEL_AFFINE, 3, test_between(&seed, 30, 200),
                                           test_between(&seed, 2, 5), PL_ALL_LEVELS);
        job = (struct job){.model = model, .method = model_random_method(&seed)};
        job.method.guess = PL_GUESS_RANDOM;
        solve_everywhere(ranks);
        ck_assert_uint_eq(job.iterations, 1);
        const struct pl_timeline *timeline = &model->system.timeline;
        for (size_t l = 1; l < timeline->levels; l++) {
            const double beside = pl_step_table_bytes(timeline, l, 0, ranks);
            for (size_t rank = 0; rank < ranks; rank++) {
                ck_assert_double_le(beside + (double)job.made[rank][l],
                                    pl_step_table_bytes(timeline, l, 1, ranks));
            }
        }
        free(model);
    }
}
END_TEST

START_TEST(so_are_those_of_slabs_dealt_in_turn)
{
    struct model *model = model_create(MODEL_AFFINE, 2048, 901, 2, 3);
    job = (struct job){
        .model = model,
        .method = {1, {{1, 1}}, .tolerance = 1e-13, .max_iterations = 1, .threads = 2}};
    ck_assert_uint_gt(
        pl_partition_make(&model->system.timeline, &job.method, 2048, false, 0, 1).slabs, 2);
    solve_everywhere(1);
    free(model);
}
END_TEST

/* With the derivative at the iterate as the coarse step, a cycle is a step of Newton's method. */
START_TEST(a_renewed_step_converges_quadratically)
{
    for (size_t ranks = 1; ranks <= 3; ranks++) {
        struct model *model = model_create(MODEL_NONLINEAR, 1, 200, 4, 2);
        job = (struct job){
            .model = model,
            .method = {1, {{ranks % 2, 1}}, .tolerance = 1e-13, .max_iterations = 5, .threads = 3},
            .renews = true};
        solve_everywhere(ranks);
        for (size_t k = 1; k < job.iterations; k++) {
            ck_assert_double_le(job.residuals[k + 1], pow(job.residuals[k], 2) + 1e-14);
        }
        size_t held = 0;
        for (size_t rank = 0; rank < ranks; rank++) {
            held += job.made[rank][1];
        }
        ck_assert_uint_eq(held, model->system.timeline.steps[1]);
        free(model);
    }
}
END_TEST

TEST_SUITE("step tables")
{
    tcase_add_test(tests, steps_that_straddle_slabs_and_ranks_are_made_where_they_are_taken);
    tcase_add_test(tests, so_are_those_of_slabs_dealt_in_turn);
    tcase_add_test(tests, a_renewed_step_converges_quadratically);
}
