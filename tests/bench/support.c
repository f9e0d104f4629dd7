#include "bench/bench.h"

#include "base/minmax.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void bench_fail(const char *message)
{
    fprintf(stderr, "bench: %s\n", message);
    exit(EXIT_FAILURE);
}

double bench_thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double bench_quantile(double *values, size_t count, double q)
{
    qsort(values, count, sizeof *values, pl_rising);
    return values[(size_t)(q * (double)(count - 1))];
}

struct pintlab_solver *bench_solver(const char *keys, size_t threads)
{
    struct pintlab_solver *solver = pintlab_create();
    BENCH_REQUIRE(solver != NULL, "out of memory");
    char text[256];
    snprintf(text, sizeof text, "scheme=ssprk3-u3 cfl=1.4 nx=4096 threads=%zu %s", threads, keys);
    char *rest = text;
    for (char *value = strsep(&rest, " "); value != NULL; value = strsep(&rest, " ")) {
        const char *key = strsep(&value, "=");
        BENCH_REQUIRE(pintlab_set(solver, key, value) == PINTLAB_OK, pintlab_error(solver));
    }
    BENCH_REQUIRE(pintlab_build(solver) == PINTLAB_OK, pintlab_error(solver));
    return solver;
}

double bench_solve(struct pintlab_solver *solver)
{
    BENCH_REQUIRE(pintlab_solve(solver) == PINTLAB_OK, pintlab_error(solver));
    return pintlab_result_number(solver, "solve_seconds");
}
