/* Whole solves, timed by solve_seconds. Each figure is a median. */
#include "bench/bench.h"

#include "base/clock.h"
#include "operator/kernels/kernels.h"

#include <math.h>
#include <stdio.h>

enum { TRIALS = 11, PEAK_TRIALS = 40 };

/* Both cores at once. */
static double peak_of_two(void)
{
    double peak = 0;
#pragma omp parallel num_threads(2) reduction(+ : peak)
    {
        double own[PEAK_TRIALS];
        for (size_t trial = 0; trial < PEAK_TRIALS; trial++) {
            own[trial] = bench_peak(pl_kernels_at(0)->lanes);
        }
        peak += bench_quantile(own, PEAK_TRIALS, 0.5);
    }
    return peak;
}

static void run_case(const char *name, const char *keys)
{
    struct pintlab_solver *one = bench_solver(keys, 1);
    struct pintlab_solver *two = bench_solver(keys, 2);
    double alone[TRIALS];
    double together[TRIALS];
    double sequential[TRIALS];
    double cores[TRIALS];
    double peaks[TRIALS];
    for (size_t trial = 0; trial < TRIALS; trial++) {
        alone[trial] = bench_solve(one);
        peaks[trial] = peak_of_two();
        together[trial] = bench_solve(two);
        BENCH_REQUIRE(pintlab_compare(two) == PINTLAB_OK, "sequential stepping failed");
        sequential[trial] = pintlab_result_number(two, "sequential_seconds");
        cores[trial] = pintlab_result_number(two, "break_even_cores");
        cores[trial] = isnan(cores[trial]) ? INFINITY : cores[trial];
    }
    const double k = pintlab_result_number(two, "iterations");
    const double coarse =
        pintlab_result_number(two, "coarse_nonzeros") / pintlab_result_number(two, "m");
    const double flops =
        2 * (double)(pintlab_points(two) * pintlab_steps(two)) * ((2 * k + 2) * 10 + k * coarse);
    const double seconds = bench_quantile(together, TRIALS, 0.5);
    const double peak = bench_quantile(peaks, TRIALS, 0.5);
    printf("case %s: %.0f cycles, %.3f s on 2 threads, %.0f%% of the peak of %.0f GFLOP/s\n", name,
           k, seconds, 100 * flops / seconds / peak, peak / 1e9);
    printf("  %.2f times as fast as 1 thread, %.2f times as fast as sequential stepping; breaks "
           "even on %.0f cores\n",
           bench_quantile(alone, TRIALS, 0.5) / seconds,
           bench_quantile(sequential, TRIALS, 0.5) / seconds, bench_quantile(cores, TRIALS, 0.5));
    pintlab_destroy(one);
    pintlab_destroy(two);
}

static int keep_time(void *context, size_t iteration, double residual)
{
    (void)residual;
    ((double *)context)[iteration > 0] = pl_seconds();
    return 0;
}

/* The seconds of a cycle, from the monitor's calls, leaving out the guess. */
static double cycle_seconds(struct pintlab_solver *solver)
{
    double times[2] = {0};
    pintlab_set_monitor(solver, keep_time, times);
    bench_solve(solver);
    pintlab_set_monitor(solver, NULL, NULL);
    return (times[1] - times[0]) / pintlab_result_number(solver, "iterations");
}

static void scale(const char *name, const char *small_keys, const char *large_keys)
{
    struct pintlab_solver *small = bench_solver(small_keys, 2);
    struct pintlab_solver *large = bench_solver(large_keys, 2);
    double ratios[TRIALS];
    for (size_t trial = 0; trial < TRIALS; trial++) {
        ratios[trial] = cycle_seconds(large) / cycle_seconds(small);
    }
    printf("ten times %s: %.1f times the time for a cycle\n", name,
           bench_quantile(ratios, TRIALS, 0.5));
    pintlab_destroy(small);
    pintlab_destroy(large);
}

void bench_solves(void)
{
    run_case("A", BENCH_CASE_A);
    run_case("B", BENCH_CASE_B);
    scale("nt (8192 to 81920)", "nt=8192 m=16", "nt=81920 m=16");
    scale("nx (4096 to 40960)", "nt=8192 m=16", "nt=8192 m=16 nx=40960");
}
