#include "operator/circulant/fft.h"

#include "base/memory.h"
#include "grid/modes.h"

#include <pthread.h>

/* A plan's last bits may depend on its thread count, so that depends on the length alone. */
enum { LONG_TRANSFORM = 1 << 18, LONG_TRANSFORM_THREADS = 4 };

/* The thread count is set by a call of its own, and a host that links fftw3_omp gets that
 * library's lock of the planner, which is empty. */
static pthread_mutex_t planning = PTHREAD_MUTEX_INITIALIZER;
static bool has_threads;

static void start_fftw(void)
{
    has_threads = fftw_init_threads() != 0;
    fftw_make_planner_thread_safe();
}

void pl_fft_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, start_fftw);
}

/* FFTW reuses what a plugin or the host has measured, even for an estimate, unless the new plan has
 * a restriction that theirs lacked. The first restriction leaves the plan as it is, but admits no
 * prime factor above 2^16. */
static fftw_plan estimate(enum pl_fft_direction direction, const struct pl_grid *grid,
                          double *values, double complex *modes)
{
    static const unsigned restrictions[] = {FFTW_CONSERVE_MEMORY, FFTW_NO_SIMD};
    const int count = (int)grid->dimensions;
    fftw_iodim64 axes[PL_MAX_DIMENSIONS]; /* FFTW halves the last, so that is x */
    ptrdiff_t value_stride = 1, mode_stride = 1;
    for (size_t a = 0; a < grid->dimensions; a++) {
        const ptrdiff_t size = (ptrdiff_t)grid->axes[a].size;
        axes[grid->dimensions - 1 - a] = direction == PL_FFT_FORWARD
                                             ? (fftw_iodim64){size, value_stride, mode_stride}
                                             : (fftw_iodim64){size, mode_stride, value_stride};
        value_stride *= size;
        mode_stride *= a == 0 ? (ptrdiff_t)pl_modes_along_x(grid) : size;
    }
    fftw_plan result = NULL;
    for (size_t i = 0; result == NULL && i < PL_COUNT(restrictions); i++) {
        const unsigned flags = FFTW_ESTIMATE | restrictions[i];
        result = direction == PL_FFT_FORWARD
                     ? fftw_plan_guru64_dft_r2c(count, axes, 0, NULL, values, modes, flags)
                     : fftw_plan_guru64_dft_c2r(count, axes, 0, NULL, modes, values, flags);
    }
    return result;
}

static fftw_plan plan(enum pl_fft_direction direction, const struct pl_grid *grid, double *values,
                      double complex *modes, int threads, struct pl_error *error)
{
    pl_fft_start();
    if (!has_threads) {
        pl_error_set(error, NULL, "FFTW could not start its threads library");
        return NULL;
    }
    (void)pthread_mutex_lock(&planning);
    const int callers_threads = fftw_planner_nthreads();
    fftw_plan_with_nthreads(threads);
    fftw_plan result = estimate(direction, grid, values, modes);
    fftw_plan_with_nthreads(callers_threads);
    (void)pthread_mutex_unlock(&planning);
    if (result == NULL) {
        pl_error_set(error, NULL, "FFTW could not plan a transform of %zu points",
                     pl_grid_points(grid));
    }
    return result;
}

fftw_plan pl_fft_plan(enum pl_fft_direction direction, const struct pl_grid *grid, double *values,
                      double complex *modes, struct pl_error *error)
{
    return plan(direction, grid, values, modes, 1, error);
}

void pl_fft_destroy(fftw_plan plan)
{
    if (plan != NULL) {
        (void)pthread_mutex_lock(&planning);
        fftw_destroy_plan(plan);
        (void)pthread_mutex_unlock(&planning);
    }
}

static void run_jobs_in_turn(void *(*work)(char *), char *jobs, size_t size, int count, void *data)
{
    (void)data;
    for (size_t job = 0; job < (size_t)count; job++) {
        work(jobs + job * size);
    }
}

/* FFTW's pool of threads does not survive a fork, and a child would wait for it forever. */
static void abandon_pool(void)
{
    fftw_threads_set_callback(run_jobs_in_turn, NULL);
}

static void watch_for_forks(void)
{
    (void)pthread_atfork(NULL, NULL, abandon_pool);
}

bool pl_fft(enum pl_fft_direction direction, const struct pl_grid *grid, double *values,
            double complex *modes, struct pl_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    const int threads = pl_grid_points(grid) >= LONG_TRANSFORM ? LONG_TRANSFORM_THREADS : 1;
    if (threads > 1) {
        (void)pthread_once(&once, watch_for_forks);
    }
    fftw_plan transform = plan(direction, grid, values, modes, threads, error);
    if (transform == NULL) {
        return false;
    }
    fftw_execute(transform);
    pl_fft_destroy(transform);
    return true;
}
