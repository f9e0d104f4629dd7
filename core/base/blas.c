#include "base/blas.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <omp.h>
#include <pthread.h>
#include <string.h>

/* A BLAS library's thread count belongs to the whole process: the first hold lowers it, and the
 * last release restores it. */
static struct library {
    const char *getter, *setter;
    int (*get)(void);
    void (*set)(int); /* NULL where there is nothing to set */
    int hosts_threads;
} libraries[] = {
    {.getter = "openblas_get_num_threads", .setter = "openblas_set_num_threads"},
    {.getter = "MKL_Get_Max_Threads", .setter = "MKL_Set_Num_Threads"},
    {.getter = "flexiblas_get_num_threads", .setter = "flexiblas_set_num_threads"},
};

static pthread_mutex_t counting = PTHREAD_MUTEX_INITIALIZER;
static size_t holds;

static void look_up(const char *name, void *function_pointer)
{
    void *symbol = dlsym(RTLD_DEFAULT, name);
    memcpy(function_pointer, &symbol, sizeof symbol);
}

static void find_libraries(void)
{
    for (size_t i = 0; i < PL_COUNT(libraries); i++) {
        look_up(libraries[i].getter, &libraries[i].get);
        if (libraries[i].get != NULL) {
            look_up(libraries[i].setter, &libraries[i].set);
        }
    }
    /* An OpenMP build of OpenBLAS reads OpenMP's count at each call, in place of its own. */
    enum { OPENBLAS_WITH_OPENMP = 2 };
    int (*openblas_build)(void) = NULL;
    look_up("openblas_get_parallel", &openblas_build);
    if (openblas_build != NULL && openblas_build() == OPENBLAS_WITH_OPENMP) {
        libraries[0].set = NULL;
    }
}

struct pl_blas_hold pl_blas_hold(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, find_libraries);
    const struct pl_blas_hold hold = {omp_get_max_threads()};
    (void)pthread_mutex_lock(&counting);
    for (size_t i = 0; holds == 0 && i < PL_COUNT(libraries); i++) {
        if (libraries[i].set != NULL) {
            libraries[i].hosts_threads = libraries[i].get();
            libraries[i].set(1);
        }
    }
    holds++;
    (void)pthread_mutex_unlock(&counting);
    omp_set_num_threads(1);
    return hold;
}

void pl_blas_release(struct pl_blas_hold hold)
{
    (void)pthread_mutex_lock(&counting);
    holds--;
    for (size_t i = 0; holds == 0 && i < PL_COUNT(libraries); i++) {
        if (libraries[i].set != NULL) {
            libraries[i].set(libraries[i].hosts_threads);
        }
    }
    (void)pthread_mutex_unlock(&counting);
    omp_set_num_threads(hold.openmp_threads);
}
