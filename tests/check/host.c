/* A program that loads libpintlab as Python does, and uses OpenMP, FFTW and a BLAS itself. It
 * stands in for OpenBLAS, and watches the library's calls of LAPACK and FFTW. Usage: host LIBRARY
 * CASE */
#include <pintlab/pintlab.h>

#include <dlfcn.h>
#include <fftw3.h>
#include <lapacke.h>
#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXPECT(condition) expect(condition, #condition)
#define FROM(handle, function) ((__typeof__(function) *)dlsym(handle, #function))

static void *library;

static void expect(int condition, const char *text)
{
    if (!condition) {
        fprintf(stderr, "not true: %s\n", text);
        _exit(1);
    }
}

static int blas_threads = 4;
static int blas_build = 1; /* 1 has a thread count of its own, and 2 reads OpenMP's */
static atomic_int lapack_calls;

int openblas_get_num_threads(void)
{
    return blas_threads;
}

void openblas_set_num_threads(int threads)
{
    blas_threads = threads;
}

int openblas_get_parallel(void)
{
    return blas_build;
}

static void enter_lapack(void)
{
    lapack_calls++;
    EXPECT((blas_build == 2 ? omp_get_max_threads() : blas_threads) == 1);
}

lapack_int LAPACKE_dgeqrf(int matrix_layout, lapack_int m, lapack_int n, double *a, lapack_int lda,
                          double *tau)
{
    enter_lapack();
    return FROM(library, LAPACKE_dgeqrf)(matrix_layout, m, n, a, lda, tau);
}

lapack_int LAPACKE_dgelsy(int matrix_layout, lapack_int m, lapack_int n, lapack_int nrhs, double *a,
                          lapack_int lda, double *b, lapack_int ldb, lapack_int *jpvt, double rcond,
                          lapack_int *rank)
{
    enter_lapack();
    return FROM(library, LAPACKE_dgelsy)(matrix_layout, m, n, nrhs, a, lda, b, ldb, jpvt, rcond,
                                         rank);
}

/* It lingers, so that a second thread which takes no lock is sure to meet the first. */
void fftw_destroy_plan(fftw_plan p)
{
    static atomic_int inside;
    EXPECT(inside++ == 0);
    usleep(2000);
    FROM(RTLD_NEXT, fftw_destroy_plan)(p);
    inside--;
}

static struct pintlab_solver *solved(const char *scheme, const char *coarse)
{
    const char *keys[][2] = {
        {"scheme", scheme}, {"coarse", coarse}, {"nx", "64"}, {"threads", "2"}};
    struct pintlab_solver *solver = FROM(library, pintlab_create)();
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        EXPECT(FROM(library, pintlab_set)(solver, keys[i][0], keys[i][1]) == PINTLAB_OK);
    }
    expect(FROM(library, pintlab_solve)(solver) == PINTLAB_OK,
           FROM(library, pintlab_error)(solver));
    return solver;
}

/* Returns the residual after one cycle. */
static double solve(const char *scheme, const char *coarse)
{
    size_t count = 0;
    struct pintlab_solver *solver = solved(scheme, coarse);
    const double residual = FROM(library, pintlab_history)(solver, &count)[1];
    FROM(library, pintlab_destroy)(solver);
    return residual;
}

static void solve_and_fork(void)
{
    const double residual = solve("heun-u2", "auto");
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(solve("heun-u2", "auto") != residual);
    }
    int status = 1;
    EXPECT(waitpid(child, &status, 0) == child && status == 0);
    EXPECT(solve("heun-u2", "auto") == residual);
}

static void plan(int n, unsigned flags)
{
    double *values = fftw_alloc_real((size_t)n);
    fftw_complex *modes = fftw_alloc_complex((size_t)n);
    fftw_destroy_plan(fftw_plan_dft_r2c_1d(n, values, modes, flags));
    fftw_free(values);
    fftw_free(modes);
}

static void unload(void)
{
    (void)solve("heun-u2", "auto");
    EXPECT(dlclose(library) == 0);
    plan(48, FFTW_ESTIMATE);
}

static void *solve_on_thread(void *unused)
{
    (void)solve("heun-u2", "auto");
    return unused;
}

static void solve_at_once(void)
{
    pthread_t other;
    EXPECT(pthread_create(&other, NULL, solve_on_thread, NULL) == 0);
    (void)solve_on_thread(NULL);
    EXPECT(pthread_join(other, NULL) == 0);
    EXPECT(blas_threads == 4);
}

static void keep_thread_counts(void)
{
    omp_set_num_threads(3);
    EXPECT(FROM(library, fftw_init_threads)() != 0);
    FROM(library, fftw_plan_with_nthreads)(5);
    (void)solve("heun-u2", "auto");
    (void)solve("sdirk3-u3", "nonlinear-fit");
    EXPECT(lapack_calls >= 2);
    EXPECT(blas_threads == 4);
    EXPECT(omp_get_max_threads() == 3);
    EXPECT(FROM(library, fftw_planner_nthreads)() == 5);
}

static void keep_thread_counts_with_openmp_blas(void)
{
    blas_build = 2;
    keep_thread_counts();
}

/* The folders a and b hold euler-u1 and heun-u2, both as p.so. */
static void change_folder(void)
{
    EXPECT(chdir("a") == 0);
    struct pintlab_solver *first = solved("./p.so", "auto");
    EXPECT(chdir("../b") == 0);
    EXPECT(solve("./p.so", "auto") == solve("heun-u2", "auto"));
    FROM(library, pintlab_destroy)(first);
    EXPECT(solve("./p.so", "auto") == solve("heun-u2", "auto"));
    EXPECT(chdir("../a") == 0);
    EXPECT(solve("./p.so", "auto") == solve("euler-u1", "auto"));
}

static void load_again(void)
{
    const double first = solve("./p.so", "auto");
    EXPECT(solve("./p.so", "auto") == first);
}

int main(int argc, char **argv)
{
    const struct {
        const char *name;
        void (*run)(void);
    } cases[] = {{"fork", solve_and_fork},
                 {"unload", unload},
                 {"concurrent", solve_at_once},
                 {"counts", keep_thread_counts},
                 {"openmp-blas", keep_thread_counts_with_openmp_blas},
                 {"chdir", change_folder},
                 {"again", load_again}};
    EXPECT(argc == 3);
    library = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    EXPECT(library != NULL);
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        if (strcmp(argv[2], cases[i].name) == 0) {
            cases[i].run();
            return 0;
        }
    }
    return 2;
}
