#include "mgrit/parallel/team.h"

#include "base/control_group.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>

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

/* Returns the number of threads that OpenMP started. They run the tasks only if there are as many
 * as were asked for. */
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

/* The whole cores that the control group grants. Threads beyond them would be stopped in turn. */
static double quota;

static void read_quota(void)
{
    quota = fmax(1, floor(pl_control_group_cpus("")));
}

static size_t within_quota(int cores)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, read_quota);
    return (size_t)fmin(cores, quota);
}

size_t pl_cores_available(void)
{
    return within_quota(omp_get_num_procs());
}

/* OpenMP's default is the number of cores, so any other number was set by the program. */
size_t pl_threads_wanted(size_t threads)
{
    if (threads > 0) {
        return threads;
    }
    const int openmp = omp_get_max_threads();
    const char *variable = getenv("OMP_NUM_THREADS");
    const bool chosen = (variable != NULL && *variable != '\0') || openmp != omp_get_num_procs();
    return chosen ? (size_t)openmp : within_quota(openmp);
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
