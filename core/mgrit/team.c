#include "mgrit/team.h"

#include <omp.h>

/* Returns the size of the team, which runs the task only if it is whole. */
static size_t fork_team(size_t count, pl_thread_task *task, void *context)
{
    const int dynamic = omp_get_dynamic();
    omp_set_dynamic(0);
    size_t granted = 0;
#pragma omp parallel num_threads((int)count) reduction(+ : granted)
    {
        granted++;
        if (task != NULL && (size_t)omp_get_num_threads() == count) {
            task(context, (size_t)omp_get_thread_num());
        }
    }
    omp_set_dynamic(dynamic);
    return granted;
}

size_t pl_team_size(size_t wanted)
{
    return fork_team(wanted, NULL, NULL);
}

bool pl_team_run(const struct pl_thread *threads, size_t count, pl_thread_task *task, void *context,
                 struct pl_error *error)
{
    const size_t granted = fork_team(count, task, context);
    PL_REQUIRE(granted == count, error, "OpenMP gave %zu threads to a solve that began with %zu",
               granted, count);
    const struct pl_thread *failed = NULL;
    for (const struct pl_thread *thread = threads; thread < threads + count; thread++) {
        if (thread->worker.failed &&
            (failed == NULL || thread->failed_slab < failed->failed_slab)) {
            failed = thread;
            *error = thread->worker.error;
        }
    }
    return failed == NULL;
}
