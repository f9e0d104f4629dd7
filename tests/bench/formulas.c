/* Steps with a speed or a source in x and t, against the loops of hand.c. Each figure is the median
 * of runs that alternate on one thread, by that thread's processor time. */
#include "bench/bench.h"

#include "base/memory.h"
#include "scheme/discretization.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NX = 4096, STEPS = 256, RUNS = 31 };

static struct pl_error error;

static const struct {
    const char *name;
    struct pl_problem terms;
} cases[] = {[BENCH_PRODUCT] = {"product", {.speed_formula = "cos(2*pi*x)*cos(2*pi*t)"}},
             [BENCH_SOURCE] = {"source", {.source = "cos(2*pi*x)*cos(2*pi*t)"}},
             [BENCH_WAVE] = {"wave", {.speed_formula = "1+sin(pi*(x-t))/2"}}};

/* As bench_by_hand, with any scheme. */
static double by_pintlab(const struct pl_scheme *scheme, enum bench_case which, size_t steps,
                         double *u)
{
    struct pl_problem problem = cases[which].terms;
    problem.grid = pl_grid_line(NX, 1);
    problem.nt = steps;
    problem.speed = 1;
    problem.cfl = 0.5;
    problem.dt = 1.0 / NX;
    problem.initial = "1+cos(2*pi*x)";
    struct pl_discretization *d = pl_discretization_create(scheme, &problem, &error);
    BENCH_REQUIRE(d != NULL, error.message);
    const struct pl_space *space = pl_discretization_space(d);
    struct pl_stepper *stepper =
        pl_discretization_stepper(d, space, 0, 1, PL_ROLE_SOLUTION, &error);
    double *from = pl_states_create(space, 2, &error);
    void *work = NULL;
    BENCH_REQUIRE(stepper != NULL && from != NULL && pl_stepper_open(stepper, &work, &error) &&
                      pl_discretization_initial_state(d, space, from, &error),
                  error.message);
    double *to = from + space->length;
    const double start = bench_thread_seconds();
    BENCH_REQUIRE(stepper->methods->advance(stepper, work, 0, steps, from, to, &error),
                  error.message);
    const double seconds = bench_thread_seconds() - start;
    pl_state_unpack(space, to, u);
    free(from);
    pl_stepper_close(stepper, work);
    pl_stepper_destroy(stepper);
    pl_discretization_destroy(d);
    return seconds;
}

static void against_hand(const struct pl_scheme *scheme, enum bench_case which)
{
    static double ours[NX], theirs[NX];
    double own[RUNS], hand[RUNS], ratios[RUNS];
    for (size_t run = 0; run < RUNS; run++) {
        own[run] = by_pintlab(scheme, which, STEPS, ours) / STEPS / NX;
        hand[run] = bench_by_hand(which, NX, STEPS, theirs) / STEPS / NX;
        ratios[run] = own[run] / hand[run];
    }
    for (size_t j = 0; j < NX; j++) {
        BENCH_REQUIRE(fabs(ours[j] - theirs[j]) < 1e-11, "the hand loop has another solution");
    }
    printf("  SSP-RK3, %-7s %5.2f ns a point and step, by hand %.2f: %.2f times as long\n",
           cases[which].name, 1e9 * bench_quantile(own, RUNS, 0.5),
           1e9 * bench_quantile(hand, RUNS, 0.5), bench_quantile(ratios, RUNS, 0.5));
}

static void implicit_step(const struct pl_scheme *scheme, enum bench_case which)
{
    enum { FEW_STEPS = 32 };
    static double u[NX];
    double own[RUNS];
    for (size_t run = 0; run < RUNS; run++) {
        own[run] = by_pintlab(scheme, which, FEW_STEPS, u) / FEW_STEPS / NX;
    }
    printf("  SDIRK3,  %-7s %5.2f ns a point and step\n", cases[which].name,
           1e9 * bench_quantile(own, RUNS, 0.5));
}

/* By the clock on the wall, as the solver reports them. */
static void learnt_psi(void)
{
    enum { FEW_RUNS = 3 };
    double setups[FEW_RUNS], sequentials[FEW_RUNS];
    for (size_t run = 0; run < FEW_RUNS; run++) {
        struct pintlab_solver *solver =
            bench_solver("speed=cos(2*pi*x)*cos(2*pi*t) cfl=0.8 nt=1024 m=32", 1);
        bench_solve(solver);
        BENCH_REQUIRE(pintlab_compare(solver) == PINTLAB_OK, pintlab_error(solver));
        setups[run] = pintlab_result_number(solver, "setup_seconds");
        sequentials[run] = pintlab_result_number(solver, "sequential_seconds");
        pintlab_destroy(solver);
    }
    const double setup = bench_quantile(setups, FEW_RUNS, 0.5);
    printf("  a learnt Psi for product, nt = 1024, m = 32: set-up %.2f s, %.0f times the "
           "sequential stepping\n",
           setup, setup / bench_quantile(sequentials, FEW_RUNS, 0.5));
}

void bench_formulas(void)
{
    struct pl_scheme *ssprk3 = pl_scheme_load("ssprk3-u3", &error);
    struct pl_scheme *sdirk3 = pl_scheme_load("sdirk3-u3", &error);
    BENCH_REQUIRE(ssprk3 != NULL && sdirk3 != NULL, error.message);
    printf("formulas in x and t, nx = %d, on one core\n", NX);
    for (enum bench_case which = BENCH_PRODUCT; which <= BENCH_WAVE; which++) {
        against_hand(ssprk3, which);
    }
    for (enum bench_case which = BENCH_PRODUCT; which <= BENCH_WAVE; which++) {
        implicit_step(sdirk3, which);
    }
    learnt_psi();
    pl_scheme_destroy(ssprk3);
    pl_scheme_destroy(sdirk3);
}
