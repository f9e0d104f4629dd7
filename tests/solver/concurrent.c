/* Solvers on several threads of the caller. */
#include "solver/fixture.h"

#include <pthread.h>

/* Between them they load plugins, parse expressions, plan FFTs and call LAPACK and cminpack. */
static const char *const cases[] = {
    "scheme=sdirk3-u3 nx=96 m=4 coarse=nonlinear-fit threads=2",
    "scheme=heun-u2 nx=100 coarse=linear-fit weight=abs_lambda^40 threads=1",
    "scheme=ssprk3-u3 nx=127 m=4 levels=max threads=2",
    "scheme=sdirk3-u3 nx=60 m=3 coarse=ideal initial=exp(-9*x^2) threads=1",
};

enum { ROUNDS = 5 };

struct outcome {
    double history[64], predicted, error;
};

struct job {
    const char *keys;
    pthread_barrier_t *start;
    struct outcome outcomes[ROUNDS];
};

static void work_through(const char *keys, struct outcome *outcome)
{
    struct pintlab_solver *solver = solved_with(keys);
    ASSERT_DONE(solver, pintlab_analyze(solver));
    size_t count;
    const double *history = pintlab_history(solver, &count);
    memcpy(outcome->history, history, count * sizeof *history);
    outcome->predicted = pintlab_result_number(solver, "predicted_iterations");
    outcome->error = pintlab_result_number(solver, "error_vs_exact");
    pintlab_destroy(solver);
}

static void *run_job(void *argument)
{
    struct job *job = argument;
    for (size_t round = 0; round < ROUNDS; round++) {
        pthread_barrier_wait(job->start);
        work_through(job->keys, &job->outcomes[round]);
    }
    return NULL;
}

static void match_alone(const char *keys, const struct outcome *outcomes, size_t count)
{
    struct outcome alone = {0};
    work_through(keys, &alone);
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < COUNT(alone.history); k++) {
            ck_assert_double_eq(outcomes[i].history[k], alone.history[k]);
        }
        ck_assert_double_eq(outcomes[i].predicted, alone.predicted);
        ck_assert_double_eq(outcomes[i].error, alone.error);
    }
}

/* The threads go first, so that they also meet in whatever is set up on first use. */
START_TEST(solvers_at_once_give_the_bits_of_each_alone)
{
    pthread_barrier_t start;
    pthread_t threads[COUNT(cases)];
    struct job jobs[COUNT(cases)];
    ck_assert_int_eq(pthread_barrier_init(&start, NULL, COUNT(cases)), 0);
    for (size_t i = 0; i < COUNT(cases); i++) {
        jobs[i] = (struct job){.keys = cases[i], .start = &start};
        ck_assert_int_eq(pthread_create(&threads[i], NULL, run_job, &jobs[i]), 0);
    }
    for (size_t i = 0; i < COUNT(cases); i++) {
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    }
    pthread_barrier_destroy(&start);
    for (size_t i = 0; i < COUNT(cases); i++) {
        match_alone(cases[i], jobs[i].outcomes, ROUNDS);
    }
}
END_TEST

/* There OpenMP grants a solver one thread, however many it asks for. */
START_TEST(solvers_work_inside_the_callers_parallel_region)
{
    struct outcome outcomes[COUNT(cases)] = {0};
#pragma omp parallel for num_threads(2)
    for (size_t i = 0; i < COUNT(cases); i++) {
        work_through(cases[i], &outcomes[i]);
    }
    for (size_t i = 0; i < COUNT(cases); i++) {
        match_alone(cases[i], &outcomes[i], 1);
    }
}
END_TEST

TEST_SUITE("concurrent")
{
    tcase_add_test(tests, solvers_at_once_give_the_bits_of_each_alone);
    tcase_add_test(tests, solvers_work_inside_the_callers_parallel_region);
}
