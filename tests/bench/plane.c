/* Explicit steps in 2-D, against the loops of hand_plane.c. Each figure is the median of runs that
 * alternate on one thread, by that thread's processor time. */
#include "bench/bench.h"

#include "base/memory.h"
#include "scheme/discretization.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_RUNS = 15 };

static struct pl_error error;

static const struct {
    const char *name;
    struct pl_problem terms;
} flows[] = {[BENCH_UNIFORM] = {"uniform", {.speed = 0.6, .speed_y = 0.4}},
             [BENCH_STEADY] = {"steady",
                               {.speed = 1,
                                .speed_y = 1,
                                .speed_formula = "sin(pi*x)*cos(pi*y)",
                                .speed_y_formula = "-cos(pi*x)*sin(pi*y)"}},
             [BENCH_UNSTEADY] = {"unsteady",
                                 {.speed = 1,
                                  .speed_y = 1,
                                  .speed_formula = "sin(pi*x)*cos(pi*y)*cos(t)",
                                  .speed_y_formula = "-cos(pi*x)*sin(pi*y)*cos(t)"}}};

static void against_hand(const struct pl_scheme *scheme, enum bench_flow flow, size_t size,
                         size_t steps, size_t runs)
{
    struct pl_problem problem = flows[flow].terms;
    problem.grid = pl_grid_make(2, (size_t[]){size, size}, 1);
    problem.nt = steps;
    problem.cfl = 1;
    problem.dt = 2 / (double)size;
    problem.initial = "2+sin(pi*(x+y))";
    struct pl_discretization *d = pl_discretization_create(scheme, &problem, &error);
    BENCH_REQUIRE(d != NULL, error.message);
    const struct pl_space *space = pl_discretization_space(d);
    struct pl_stepper *stepper =
        pl_discretization_stepper(d, space, 0, 1, PL_ROLE_SOLUTION, &error);
    double *from = pl_states_create(space, 3, &error);
    void *work = NULL;
    BENCH_REQUIRE(stepper != NULL && from != NULL && pl_stepper_open(stepper, &work, &error) &&
                      pl_discretization_initial_state(d, space, from, &error),
                  error.message);
    double *to = from + space->length, *theirs = to + space->length;
    double own[MOST_RUNS], hand[MOST_RUNS], ratios[MOST_RUNS];
    for (size_t run = 0; run < runs; run++) {
        const double start = bench_thread_seconds();
        BENCH_REQUIRE(stepper->methods->advance(stepper, work, 0, steps, from, to, &error),
                      error.message);
        own[run] = bench_thread_seconds() - start;
        hand[run] = bench_plane_by_hand(flow, size, steps, theirs);
        ratios[run] = hand[run] / own[run];
    }
    for (size_t j = 0; j < space->size; j++) {
        BENCH_REQUIRE(fabs(to[pl_space_index(space, j)] - theirs[j]) < 1e-11,
                      "the hand loop has another solution");
    }
    const double scale = 1e9 / (double)(steps * space->size);
    printf("  %4zu x %-4zu %-8s %5.2f ns a point and step, by hand %.2f: %.2f times as fast\n",
           size, size, flows[flow].name, scale * bench_quantile(own, runs, 0.5),
           scale * bench_quantile(hand, runs, 0.5), bench_quantile(ratios, runs, 0.5));
    free(from);
    pl_stepper_close(stepper, work);
    pl_stepper_destroy(stepper);
    pl_discretization_destroy(d);
}

void bench_plane(void)
{
    struct pl_scheme *scheme = pl_scheme_load("ssprk3-u3", &error);
    BENCH_REQUIRE(scheme != NULL, error.message);
    printf("SSP-RK3 in 2-D, on one core\n");
    for (enum bench_flow flow = BENCH_UNIFORM; flow <= BENCH_UNSTEADY; flow++) {
        against_hand(scheme, flow, 256, 64, MOST_RUNS);
    }
    for (enum bench_flow flow = BENCH_UNIFORM; flow <= BENCH_UNSTEADY; flow++) {
        against_hand(scheme, flow, 2048, 12, 3);
    }
    pl_scheme_destroy(scheme);
}
