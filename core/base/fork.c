#include "base/fork.h"

#include <omp.h>
#include <pthread.h>

static void end_idle_threads(void)
{
#if __GNUC__ >= 9 /* older ones lack it, and clang's runtime sees to forks itself */
    (void)omp_pause_resource_all(omp_pause_soft);
#endif
}

static void watch_for_forks(void)
{
    (void)pthread_atfork(end_idle_threads, NULL, NULL);
}

void pl_threads_survive_forks(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, watch_for_forks);
}
