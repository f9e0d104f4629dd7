/* Solves split over ranks, which are threads here. A send ends only once it has been received, the
 * strictest that MPI allows, so any order of calls that could hang there hangs here. */
#include "mgrit/model.h"
#include "support/support.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>

enum { MOST_RANKS = 6, MOST_LEVELS = 8, MOST_STEPS = 120 };

struct outgoing {
    const double *state;
    size_t to;
    sem_t posted, taken;
};

struct rank {
    struct pl_ranks base;
    struct job *job;
    struct outgoing out[MOST_LEVELS];
    struct {
        double *state;
        size_t from, length;
    } in[MOST_LEVELS];
    const void *offered; /* to a collective call */
    struct pl_mgrit *mgrit;
    struct pl_error error;
    bool ok;
};

struct job {
    const struct model *model;
    struct pl_method method;
    struct rank ranks[MOST_RANKS];
    pthread_barrier_t barrier;
    double solution[MOST_STEPS + 1];
};

static void start_send(struct pl_ranks *ranks, size_t level, size_t to, const double *state,
                       size_t length)
{
    (void)length;
    struct outgoing *out = &((struct rank *)ranks)->out[level];
    out->state = state;
    out->to = to;
    sem_post(&out->posted);
}

static void finish_send(struct pl_ranks *ranks, size_t level)
{
    sem_wait(&((struct rank *)ranks)->out[level].taken);
}

static void start_receive(struct pl_ranks *ranks, size_t level, size_t from, double *state,
                          size_t length)
{
    struct rank *self = (struct rank *)ranks;
    self->in[level].state = state;
    self->in[level].from = from;
    self->in[level].length = length;
}

static void finish_receive(struct pl_ranks *ranks, size_t level)
{
    struct rank *self = (struct rank *)ranks;
    struct outgoing *out = &self->job->ranks[self->in[level].from].out[level];
    sem_wait(&out->posted);
    ck_assert_uint_eq(out->to, ranks->rank);
    memcpy(self->in[level].state, out->state, self->in[level].length * sizeof(double));
    sem_post(&out->taken);
}

/* Between these two, each rank may read what the others offer. */
static const struct rank *offer(struct pl_ranks *ranks, const void *data)
{
    struct rank *self = (struct rank *)ranks;
    self->offered = data;
    pthread_barrier_wait(&self->job->barrier);
    return self->job->ranks;
}

static void withdraw(struct pl_ranks *ranks)
{
    pthread_barrier_wait(&((struct rank *)ranks)->job->barrier);
}

static void broadcast(struct pl_ranks *ranks, size_t root, void *data, size_t bytes)
{
    const struct rank *all = offer(ranks, data);
    if (ranks->rank != root) {
        memcpy(data, all[root].offered, bytes);
    }
    withdraw(ranks);
}

static void sum(struct pl_ranks *ranks, double *values, size_t count)
{
    double own[MOST_STEPS + 1];
    const struct rank *all = offer(ranks, memcpy(own, values, count * sizeof *own));
    for (size_t r = 0; r < ranks->count; r++) {
        for (size_t i = 0; i < count && r != ranks->rank; i++) {
            values[i] += ((const double *)all[r].offered)[i];
        }
    }
    withdraw(ranks);
}

static size_t minimum(struct pl_ranks *ranks, size_t value)
{
    const struct rank *all = offer(ranks, &value);
    size_t least = value;
    for (size_t r = 0; r < ranks->count; r++) {
        const size_t other = *(const size_t *)all[r].offered;
        least = other < least ? other : least;
    }
    withdraw(ranks);
    return least;
}

static void *solve_on_rank(void *argument)
{
    struct rank *self = argument;
    struct job *job = self->job;
    self->mgrit = pl_mgrit_create(&job->model->system, &job->method, &self->base, &self->error);
    self->ok = self->mgrit != NULL;
    while (self->ok && pl_mgrit_history(self->mgrit)->outcome == PL_ITERATING) {
        self->ok = pl_mgrit_iterate(self->mgrit, &self->error);
    }
    self->ok = self->ok && pl_mgrit_read(self->mgrit, 0, job->model->system.grid.steps[0],
                                         self->base.rank == 0 ? model_keep_first_point : NULL,
                                         job->solution, &self->error);
    return NULL;
}

static void run_job(struct job *job, size_t count)
{
    pthread_t threads[MOST_RANKS];
    pthread_barrier_init(&job->barrier, NULL, (unsigned)count);
    for (size_t r = 0; r < count; r++) {
        struct rank *rank = &job->ranks[r];
        rank->base = (struct pl_ranks){r,           count,         true,           start_send,
                                       finish_send, start_receive, finish_receive, broadcast,
                                       sum,         minimum};
        rank->job = job;
        for (size_t l = 0; l < MOST_LEVELS; l++) {
            sem_init(&rank->out[l].posted, 0, 0);
            sem_init(&rank->out[l].taken, 0, 0);
        }
    }
    for (size_t r = 0; r < count; r++) {
        ck_assert_int_eq(pthread_create(&threads[r], NULL, solve_on_rank, &job->ranks[r]), 0);
    }
    for (size_t r = 0; r < count; r++) {
        pthread_join(threads[r], NULL);
    }
    pthread_barrier_destroy(&job->barrier);
}

START_TEST(ranks_give_the_bits_of_one_process)
{
    uint64_t seed = 20;
    for (size_t trial = 0; trial < 120; trial++) {
        const enum model_kind kind = (enum model_kind)(trial % 3);
        const size_t m = test_between(&seed, 2, 5);
        const size_t nt =
            test_between(&seed, kind == MODEL_PERIODIC ? m : 1, trial % 2 ? 12 : MOST_STEPS);
        const size_t count = test_between(&seed, 2, MOST_RANKS);
        struct model *model = model_create(kind, 3, nt, m, test_between(&seed, 0, 4));
        struct job job = {model, .method = model_random_method(&seed)};
        run_job(&job, count);
        struct pl_error error;
        double solution[MOST_STEPS + 1];
        struct pl_mgrit *alone = model_solve(model, &job.method);
        ASSERT_OK(pl_mgrit_read(alone, 0, nt, model_keep_first_point, solution, &error), error);
        ck_assert_mem_eq(job.solution, solution, (nt + 1) * sizeof *solution);
        const struct pl_history *expected = pl_mgrit_history(alone);
        for (struct rank *rank = job.ranks; rank < job.ranks + count; rank++) {
            ASSERT_OK(rank->ok, rank->error);
            ck_assert_mem_eq(pl_mgrit_history(rank->mgrit)->residuals, expected->residuals,
                             (expected->iterations + 1) * sizeof(double));
            pl_mgrit_destroy(rank->mgrit);
        }
        pl_mgrit_destroy(alone);
        free(model);
    }
}
END_TEST

START_TEST(a_failure_on_one_rank_reaches_all)
{
    struct model *model = model_create(MODEL_NONLINEAR, 3, 90, 3, 3);
    model->steppers[1].failing_step = 30;
    struct job job = {model, .method = {1, 1, .max_iterations = 5, .threads = 2}};
    run_job(&job, 4);
    for (struct rank *rank = job.ranks; rank < job.ranks + 4; rank++) {
        ck_assert(!rank->ok);
        ck_assert_str_eq(rank->error.message, "step 30 failed");
        pl_mgrit_destroy(rank->mgrit);
    }
    free(model);
}
END_TEST

TEST_SUITE("ranks")
{
    tcase_add_test(tests, ranks_give_the_bits_of_one_process);
    tcase_add_test(tests, a_failure_on_one_rank_reaches_all);
}
