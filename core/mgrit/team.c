#include "mgrit/team.h"

#include <omp.h>

struct job {
    size_t count, first_failure;
    pl_task *task;
    void *context;
    struct pl_error *error;
};

static void run_own_tasks(struct job *job, size_t threads)
{
    struct pl_error error;
    for (size_t i = (size_t)omp_get_thread_num(); i < job->count; i += threads) {
        if (!job->task(job->context, i, &error)) {
#pragma omp critical(pl_team_failure)
            if (i < job->first_failure) {
                job->first_failure = i;
                *job->error = error;
            }
        }
    }
}

/* Returns the size of the team, which does the job only if it is whole. */
static size_t fork_team(size_t threads, struct job *job)
{
    const int dynamic = omp_get_dynamic();
    omp_set_dynamic(0);
    size_t granted = 0;
#pragma omp parallel num_threads((int)threads) reduction(+ : granted)
    {
        granted++;
        if ((size_t)omp_get_num_threads() == threads) {
            run_own_tasks(job, threads);
        }
    }
    omp_set_dynamic(dynamic);
    return granted;
}

size_t pl_threads_wanted(size_t threads)
{
    return threads > 0 ? threads : (size_t)omp_get_max_threads();
}

size_t pl_team_size(size_t wanted)
{
    return fork_team(pl_threads_wanted(wanted), &(struct job){0});
}

bool pl_team_run(size_t threads, size_t count, pl_task *task, void *context, struct pl_error *error)
{
    struct job job = {count, count, task, context, error};
    const size_t granted = fork_team(threads, &job);
    PL_REQUIRE(granted == threads, error, "OpenMP gave %zu threads to a solve that began with %zu",
               granted, threads);
    return job.first_failure == count;
}
