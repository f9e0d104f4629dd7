#include "base/blas.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <omp.h>
#include <pthread.h>
#include <string.h>

static void limit_threads(void)
{
    static const char *const setters[] = {"openblas_set_num_threads", "MKL_Set_Num_Threads",
                                          "flexiblas_set_num_threads"};
    const int threads = omp_get_max_threads(); /* an OpenMP build of OpenBLAS resets this */
    for (size_t i = 0; i < PL_COUNT(setters); i++) {
        void *symbol = dlsym(RTLD_DEFAULT, setters[i]);
        if (symbol != NULL) {
            void (*set_threads)(int) = NULL;
            memcpy(&set_threads, &symbol, sizeof set_threads);
            set_threads(1);
        }
    }
    omp_set_num_threads(threads);
}

void pl_blas_use_one_thread(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, limit_threads);
}
