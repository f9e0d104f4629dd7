/* The cost model against solves on 1 and 2 threads, and its forecast for a cluster. */
#include "bench/bench.h"

#include "base/memory.h"
#include "cost/cost.h"
#include "experiment/settings.h"
#include "solver/object.h"

#include <stdio.h>

enum { TRIALS = 7 };

/* An assumed network, not a measured one. */
static const double latency = 2e-6, bytes_a_second = 1e10;

static struct pl_costs costs_of(const struct pintlab_solver *solver)
{
    struct pl_error error;
    struct pl_costs costs;
    BENCH_REQUIRE(pl_costs_measure(&solver->run.system, 0.01, &costs, &error), error.message);
    return costs;
}

static double model_seconds(const struct pintlab_solver *solver, const struct pl_costs *costs,
                            size_t cores)
{
    return pl_model_seconds(&solver->run.system, &solver->settings->method, costs,
                            (size_t)pintlab_result_number(solver, "iterations"), cores);
}

static void check(const char *keys)
{
    printf("  %-52s", keys);
    for (size_t threads = 1; threads <= 2; threads++) {
        struct pintlab_solver *solver = bench_solver(keys, threads);
        double ratios[TRIALS];
        for (size_t trial = 0; trial < TRIALS; trial++) {
            const double measured = bench_solve(solver);
            const struct pl_costs costs = costs_of(solver);
            ratios[trial] = measured / model_seconds(solver, &costs, threads);
        }
        printf(" %.2f", bench_quantile(ratios, TRIALS, 0.5));
        pintlab_destroy(solver);
    }
    printf("\n");
}

static void forecast(const char *keys)
{
    struct pintlab_solver *solver = bench_solver(keys, 2);
    bench_solve(solver);
    struct pl_costs costs = costs_of(solver);
    costs.latency = latency;
    costs.transfer = (double)(pintlab_points(solver) * sizeof(double)) / bytes_a_second;
    printf("  %-40s %.0f cycles:", keys, pintlab_result_number(solver, "iterations"));
    for (size_t cores = 4; cores <= 4096; cores *= 4) {
        printf(" %5.1f", (double)pintlab_steps(solver) * costs.step[0] /
                             model_seconds(solver, &costs, cores));
    }
    printf("\n");
    pintlab_destroy(solver);
}

void bench_model(void)
{
    printf("measured time over the model's, on 1 and 2 threads\n");
    check(BENCH_CASE_A);
    check(BENCH_CASE_B);
    check("nt=16384 m=4 levels=max");
    check("nt=16384 m=16 levels=3 cycle=F guess=nested");
    printf("the model's speed-up over sequential stepping on 4, 16, ... 4096 ranks, with a latency "
           "of %g us and %g GB/s\n",
           latency * 1e6, bytes_a_second / 1e9);
    forecast("nt=2^18 m=256");
    forecast("nt=2^18 m=[[64,4]] levels=max");
}
