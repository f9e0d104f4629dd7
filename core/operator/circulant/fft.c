#include "operator/circulant/fft.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "grid/modes.h"
#include "stepper/step_threads.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdlib.h>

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

enum kind { REAL_TO_COMPLEX, COMPLEX_TO_REAL, FORWARD_IN_PLACE, BACKWARD_IN_PLACE };

/* `batch.n` transforms of `rank` axes each. Its arrays start at these places of the whole ones. */
struct transform {
    enum kind kind;
    int rank;
    fftw_iodim64 axes[PL_MAX_DIMENSIONS], batch;
    size_t first_value, first_mode;
    fftw_plan plan;
};

/* An axis of the grid as FFTW takes it: its size, and its strides in the input and the output. */
static fftw_iodim64 axis_of(enum kind kind, const struct pl_grid *grid, size_t axis, size_t size)
{
    const ptrdiff_t values = axis == 0 ? 1 : (ptrdiff_t)grid->axes[0].size;
    const ptrdiff_t modes = axis == 0 ? 1 : (ptrdiff_t)pl_modes_along_x(grid);
    return (fftw_iodim64){(ptrdiff_t)size, kind == REAL_TO_COMPLEX ? values : modes,
                          kind == COMPLEX_TO_REAL ? values : modes};
}

static enum kind real_kind(enum pl_fft_direction direction)
{
    return direction == PL_FFT_FORWARD ? REAL_TO_COMPLEX : COMPLEX_TO_REAL;
}

static struct transform whole(enum pl_fft_direction direction, const struct pl_grid *grid)
{
    struct transform t = {real_kind(direction), (int)grid->dimensions, .batch.n = 1};
    for (size_t a = 0; a < grid->dimensions; a++) { /* FFTW halves the last, so that is x */
        t.axes[grid->dimensions - 1 - a] = axis_of(t.kind, grid, a, grid->axes[a].size);
    }
    return t;
}

/* FFTW reuses what a plugin or the host has measured, even for an estimate, unless the new plan has
 * a restriction that theirs lacked. The first restriction leaves the plan as it is, but admits no
 * prime factor above 2^16. */
static fftw_plan estimate(const struct transform *t, double *values, double complex *modes)
{
    static const unsigned restrictions[] = {FFTW_CONSERVE_MEMORY, FFTW_NO_SIMD};
    const int batches = t->batch.n > 1;
    fftw_plan result = NULL;
    for (size_t i = 0; result == NULL && i < PL_COUNT(restrictions); i++) {
        const unsigned flags = FFTW_ESTIMATE | restrictions[i];
        if (t->kind == REAL_TO_COMPLEX) {
            result = fftw_plan_guru64_dft_r2c(t->rank, t->axes, batches, &t->batch, values, modes,
                                              flags);
        } else if (t->kind == COMPLEX_TO_REAL) {
            result = fftw_plan_guru64_dft_c2r(t->rank, t->axes, batches, &t->batch, modes, values,
                                              flags);
        } else {
            const int sign = t->kind == FORWARD_IN_PLACE ? FFTW_FORWARD : FFTW_BACKWARD;
            result = fftw_plan_guru64_dft(t->rank, t->axes, batches, &t->batch, modes, modes, sign,
                                          flags);
        }
    }
    return result;
}

/* It leaves the arrays alone. */
static bool plan(struct transform *t, const struct pl_grid *grid, double *values,
                 double complex *modes, int threads, struct pl_error *error)
{
    pl_fft_start();
    PL_REQUIRE(has_threads, error, "FFTW could not start its threads library");
    (void)pthread_mutex_lock(&planning);
    const int callers_threads = fftw_planner_nthreads();
    fftw_plan_with_nthreads(threads);
    t->plan = estimate(t, values + t->first_value, modes + t->first_mode);
    fftw_plan_with_nthreads(callers_threads);
    (void)pthread_mutex_unlock(&planning);
    PL_REQUIRE(t->plan != NULL, error, "FFTW could not plan a transform of %zu points",
               pl_grid_points(grid));
    return true;
}

static void execute(const struct transform *t, double *values, double complex *modes)
{
    if (t->kind == REAL_TO_COMPLEX) {
        fftw_execute_dft_r2c(t->plan, values + t->first_value, modes + t->first_mode);
    } else if (t->kind == COMPLEX_TO_REAL) {
        fftw_execute_dft_c2r(t->plan, modes + t->first_mode, values + t->first_value);
    } else {
        fftw_execute_dft(t->plan, modes + t->first_mode, modes + t->first_mode);
    }
}

static void destroy_plan(fftw_plan plan)
{
    if (plan != NULL) {
        (void)pthread_mutex_lock(&planning);
        fftw_destroy_plan(plan);
        (void)pthread_mutex_unlock(&planning);
    }
}

/* A large transform in two dimensions takes two passes, along the rows and along the columns, each
 * in PARTS parts. The parts do not depend on the threads that share them, as those of FFTW's own
 * threads would. Any other transform is one pass of one part. */
enum { SHARED_POINTS = 1 << 15, PARTS = 16 };

struct pl_fft_pair {
    size_t passes, parts;
    struct transform transforms[2][2][PARTS]; /* by direction, pass and part */
};

static struct transform part_of(enum pl_fft_direction direction, const struct pl_grid *grid,
                                size_t pass, size_t part)
{
    const size_t axis = direction == PL_FFT_FORWARD ? pass : 1 - pass;
    const size_t lines = axis == 0 ? grid->axes[1].size : pl_modes_along_x(grid);
    const size_t first = lines * part / PARTS, count = lines * (part + 1) / PARTS - first;
    const enum kind in_place = direction == PL_FFT_FORWARD ? FORWARD_IN_PLACE : BACKWARD_IN_PLACE;
    const enum kind kind = axis == 0 ? real_kind(direction) : in_place;
    return (struct transform){kind,
                              .rank = 1,
                              .axes = {axis_of(kind, grid, axis, grid->axes[axis].size)},
                              .batch = axis_of(kind, grid, 1 - axis, count),
                              .first_value = axis == 0 ? first * grid->axes[0].size : 0,
                              .first_mode = axis == 0 ? first * pl_modes_along_x(grid) : first};
}

static bool plan_direction(struct pl_fft_pair *pair, enum pl_fft_direction direction,
                           const struct pl_grid *grid, double *values, double complex *modes,
                           struct pl_error *error)
{
    bool ok = true;
    for (size_t pass = 0; pass < pair->passes; pass++) {
        for (size_t part = 0; ok && part < pair->parts; part++) {
            struct transform *t = &pair->transforms[direction][pass][part];
            *t = pair->parts > 1 ? part_of(direction, grid, pass, part) : whole(direction, grid);
            ok = plan(t, grid, values, modes, 1, error);
        }
    }
    return ok;
}

struct pl_fft_pair *pl_fft_pair_create(const struct pl_grid *grid, struct pl_error *error)
{
    struct pl_fft_pair *pair = pl_allocate(1, sizeof *pair, error);
    if (pair == NULL) {
        return NULL;
    }
    const bool is_shared = pl_grid_points(grid) >= SHARED_POINTS && grid->axes[1].size >= PARTS &&
                           pl_modes_along_x(grid) >= PARTS;
    pair->passes = is_shared ? 2 : 1;
    pair->parts = is_shared ? PARTS : 1;
    double *values = pl_allocate_unset(pl_grid_points(grid), sizeof *values, error);
    double complex *modes = pl_allocate_unset(pl_mode_count(grid), sizeof *modes, error);
    const bool ok = values != NULL && modes != NULL &&
                    plan_direction(pair, PL_FFT_FORWARD, grid, values, modes, error) &&
                    plan_direction(pair, PL_FFT_BACKWARD, grid, values, modes, error);
    free(values);
    free(modes);
    if (!ok) {
        pl_fft_pair_destroy(pair);
        return NULL;
    }
    return pair;
}

void pl_fft_pair_destroy(struct pl_fft_pair *pair)
{
    for (size_t pass = 0; pair != NULL && pass < pair->passes; pass++) {
        for (size_t part = 0; part < pair->parts; part++) {
            destroy_plan(pair->transforms[PL_FFT_FORWARD][pass][part].plan);
            destroy_plan(pair->transforms[PL_FFT_BACKWARD][pass][part].plan);
        }
    }
    free(pair);
}

void pl_fft_pair_run(const struct pl_fft_pair *pair, enum pl_fft_direction direction,
                     double *values, double complex *modes)
{
    const size_t threads = pair->parts > 1 ? pl_least(pl_step_threads(), PARTS) : 1;
    for (size_t pass = 0; pass < pair->passes; pass++) {
        const struct transform *parts = pair->transforms[direction][pass];
        if (threads > 1) {
#pragma omp parallel for num_threads((int)threads) schedule(static)
            for (size_t part = 0; part < PARTS; part++) {
                execute(&parts[part], values, modes);
            }
        } else {
            for (size_t part = 0; part < pair->parts; part++) {
                execute(&parts[part], values, modes);
            }
        }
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
    struct transform t = whole(direction, grid);
    if (!plan(&t, grid, values, modes, threads, error)) {
        return false;
    }
    fftw_execute(t.plan);
    destroy_plan(t.plan);
    return true;
}
