/* Solves split over ranks. */
#include "mgrit/model.h"
#include "support/support.h"
#include "support/thread_ranks.h"

#include <stdlib.h>

enum { MOST_STEPS = 120 };

static struct job {
    const struct model *model;
    struct pl_method method;
    struct rank {
        struct pl_mgrit *mgrit;
        struct pl_error error;
        bool ok;
    } ranks[MOST_THREAD_RANKS];
    double solution[MOST_STEPS + 1];
} job;

static void solve_on_rank(struct pl_ranks *ranks)
{
    struct rank *self = &job.ranks[ranks->rank];
    self->mgrit = pl_mgrit_create(&job.model->system, &job.method, ranks, &self->error);
    self->ok = self->mgrit != NULL;
    while (self->ok && pl_mgrit_history(self->mgrit)->outcome == PL_ITERATING) {
        self->ok = pl_mgrit_iterate(self->mgrit, &self->error);
    }
    self->ok = self->ok && pl_mgrit_read(self->mgrit, 0, job.model->system.timeline.steps[0], 1,
                                         ranks->rank == 0 ? model_keep_first_point : NULL,
                                         job.solution, &self->error);
}

START_TEST(ranks_give_the_bits_of_one_process)
{
    uint64_t seed = 20;
    for (size_t trial = 0; trial < 120; trial++) {
        const enum model_kind kind = (enum model_kind)(trial % 3);
        const size_t m = test_between(&seed, 2, 5);
        const size_t nt =
            test_between(&seed, kind == MODEL_PERIODIC ? m : 1, trial % 2 ? 12 : MOST_STEPS);
        const size_t count = test_between(&seed, 2, MOST_THREAD_RANKS);
        struct model *model = model_create(kind, 3, nt, m, test_between(&seed, 0, 4));
        job = (struct job){model, .method = model_random_method(&seed)};
        on_thread_ranks(count, solve_on_rank);
        struct pl_error error;
        double solution[MOST_STEPS + 1];
        struct pl_mgrit *alone = model_solve(model, &job.method);
        ASSERT_OK(pl_mgrit_read(alone, 0, nt, 1, model_keep_first_point, solution, &error), error);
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
    job = (struct job){model, .method = {1, {{1, 1}}, .max_iterations = 5, .threads = 2}};
    on_thread_ranks(4, solve_on_rank);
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
