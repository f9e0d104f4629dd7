/* Steps on one core. A trial lasts about a millisecond and other load only slows it, so each
 * figure is the 5th percentile of the trials' times, the peak's too. */
#include "bench/bench.h"

#include "base/clock.h"
#include "base/memory.h"
#include "operator/circulant/circulant.h"
#include "operator/circulant/spectrum.h"
#include "operator/kernels/kernels.h"
#include "operator/kernels/spaces.h"
#include "scheme/discretization.h"

#include <stdio.h>
#include <stdlib.h>

enum { TRIALS = 200, POINTS_A_TRIAL = 1 << 21, STEPS_A_CALL = 16 };

static const double quick = 0.05;
static struct pl_error error;

struct subject {
    struct pl_stepper *stepper;
    size_t steps; /* in one call */
    void *work;
    double *states;
    double seconds[TRIALS]; /* for one step of one point */
};

static void prepare(struct subject *subject, struct pl_stepper *stepper, size_t steps)
{
    BENCH_REQUIRE(stepper != NULL && pl_stepper_open(stepper, &subject->work, &error),
                  error.message);
    subject->stepper = stepper;
    subject->steps = steps;
    subject->states = pl_states_create(&stepper->space, 2, &error);
    BENCH_REQUIRE(subject->states != NULL, error.message);
    stepper->space.random(&stepper->space, 0, 0, subject->states);
}

static void try(struct subject *subject, size_t trial)
{
    const struct pl_stepper *stepper = subject->stepper;
    const double start = pl_seconds();
    size_t points = 0;
    for (; points < POINTS_A_TRIAL && (points == 0 || pl_seconds() - start < 1e-3);
         points += subject->steps * stepper->space.size) {
        BENCH_REQUIRE(stepper->methods->advance(stepper, subject->work, 0, subject->steps,
                                                subject->states,
                                                subject->states + stepper->space.length, &error),
                      error.message);
    }
    subject->seconds[trial] = (pl_seconds() - start) / (double)points;
}

static double finish(struct subject *subject)
{
    pl_stepper_close(subject->stepper, subject->work);
    pl_stepper_destroy(subject->stepper);
    free(subject->states);
    return bench_quantile(subject->seconds, TRIALS, quick);
}

static struct pl_operator phi_of(const char *keys)
{
    struct pintlab_solver *solver = bench_solver(keys, 1);
    struct pl_operator phi = {0};
    struct pl_stencil *parts[] = {&phi.explicit_part, &phi.implicit_part};
    for (enum pintlab_part part = PINTLAB_EXPLICIT_PART; part <= PINTLAB_IMPLICIT_PART; part++) {
        ptrdiff_t first = 0;
        size_t count = 0;
        const double *weights = pintlab_operator(solver, 0, part, &first, &count);
        BENCH_REQUIRE(pl_stencil_make(first, count, weights, parts[part], &error), error.message);
    }
    pintlab_destroy(solver);
    return phi;
}

static void stencil_kernel(const struct pl_operator *phi)
{
    static const size_t sizes[] = {4096, 1000, 4099, 1 << 20, 1 << 20};
    static struct subject subjects[PL_COUNT(sizes)];
    for (size_t s = 0; s < PL_COUNT(sizes); s++) {
        const struct pl_space space = pl_space_lanes(pl_grid_line(sizes[s], 1));
        prepare(&subjects[s], pl_circulant_stepper(phi, &space, &error),
                s + 1 < PL_COUNT(sizes) ? STEPS_A_CALL : 1);
    }
    double peaks[TRIALS];
    for (size_t trial = 0; trial < TRIALS; trial++) {
        peaks[trial] = bench_peak(pl_kernels_at(0)->lanes);
        for (size_t s = 0; s < PL_COUNT(sizes); s++) {
            try(&subjects[s], trial);
        }
    }
    const double peak = bench_quantile(peaks, TRIALS, 1 - quick);
    printf("%s: peak %.1f GFLOP/s on one core\n", pl_instruction_set(), peak / 1e9);
    double first = 0;
    for (size_t s = 0; s < PL_COUNT(sizes); s++) {
        const double seconds = finish(&subjects[s]);
        first = s == 0 ? seconds : first;
        printf("  %zu-point stencil, nx = %7zu, %2zu steps a call: %3.0f%% of peak, %.2f times the "
               "cost of a point at 4096\n",
               phi->explicit_part.shape.count[0], sizes[s], subjects[s].steps,
               100 * 2 * (double)phi->explicit_part.shape.count[0] / seconds / peak,
               seconds / first);
    }
}

static void implicit_step(const struct pl_operator *phi)
{
    static struct subject tuned;
    static struct subject spectral;
    const struct pl_space space = pl_space_lanes(pl_grid_line(4096, 1));
    double complex *spectrum = pl_operator_spectrum(phi, &space.grid, &error);
    BENCH_REQUIRE(spectrum != NULL, error.message);
    prepare(&tuned, pl_circulant_stepper(phi, &space, &error), STEPS_A_CALL);
    prepare(&spectral, pl_spectral_stepper(spectrum, &space, &error), STEPS_A_CALL);
    free(spectrum);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        try(&tuned, trial);
        try(&spectral, trial);
    }
    const double own = 4096e6 * finish(&tuned);
    const double fftw = 4096e6 * finish(&spectral);
    printf("  SDIRK3 step, nx = 4096: %.1f us, by FFTW %.1f us: %.1f times as fast\n", own, fftw,
           fftw / own);
}

/* Each against the scheme's periodic step at a constant speed, which comes first. */
static void other_problems(const char *name)
{
    static const char *const labels[] = {"constant speed", "inflow", "speed in x",
                                         "speed in x, conservative", "speed in x and t"};
    struct pl_problem problems[] = {
        {.speed = 1},
        {.speed = 1, .boundary = PL_BOUNDARY_INFLOW, .inflow = "sin(t)"},
        {.speed = 1.5, .speed_formula = "1 + sin(pi*x)/2"},
        {.speed = 1.5, .speed_formula = "1 + sin(pi*x)/2", .conservative = true},
        {.speed = 1, .speed_formula = "cos(2*pi*x)*cos(2*pi*t)"}};
    static struct subject subjects[PL_COUNT(problems)];
    struct pl_scheme *scheme = pl_scheme_load(name, &error);
    BENCH_REQUIRE(scheme != NULL, error.message);
    for (size_t s = 0; s < PL_COUNT(problems); s++) {
        struct pl_problem *problem = &problems[s];
        problem->nt = 4096;
        problem->grid = pl_grid_line(problem->nt, 1);
        problem->cfl = 1.4;
        problem->dt = problem->cfl * problem->grid.axes[0].spacing / problem->speed;
        struct pl_discretization *d = pl_discretization_create(scheme, problem, &error);
        BENCH_REQUIRE(d != NULL, error.message);
        prepare(&subjects[s],
                pl_discretization_stepper(d, pl_discretization_space(d), 0, 1, PL_ROLE_SOLUTION,
                                          &error),
                STEPS_A_CALL);
        pl_discretization_destroy(d);
    }
    for (size_t trial = 0; trial < TRIALS; trial++) {
        for (size_t s = 0; s < PL_COUNT(problems); s++) {
            try(&subjects[s], trial);
        }
    }
    double first = 0;
    for (size_t s = 0; s < PL_COUNT(problems); s++) {
        const double seconds = finish(&subjects[s]);
        first = s == 0 ? seconds : first;
        printf("  %s step, nx = 4096, %-25s %6.1f us, %6.2f times the first\n", name, labels[s],
               4096e6 * seconds, seconds / first);
    }
    pl_scheme_destroy(scheme);
}

void bench_kernels(void)
{
    printf("%s: steps beyond the periodic grid and a constant speed\n", pl_instruction_set());
    other_problems("ssprk3-u3");
    other_problems("sdirk3-u3");
    struct pl_operator explicit_phi = phi_of("levels=1");
    struct pl_operator implicit_phi = phi_of("levels=1 scheme=sdirk3-u3 cfl=1");
    while (true) {
        stencil_kernel(&explicit_phi);
        implicit_step(&implicit_phi);
        if (pl_kernels_at(1) == NULL) {
            break;
        }
        setenv("PINTLAB_SIMD", pl_kernels_at(1)->name, 1);
    }
    pl_operator_free(&explicit_phi);
    pl_operator_free(&implicit_phi);
}
