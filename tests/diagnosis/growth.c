/* The caveat `unstable` for a solution that grows as the equation cannot. */
#include "solver/fixture.h"

#include "diagnosis/caveats.h"

#include <stdio.h>

#define CENTRAL                                                                                    \
    "scheme=custom tableau={a: [[0, 0], [0.5, 0.5]], b: [0.5, 0.5]} stencil={-1: -0.5, 1: 0.5} "
#define WAVE " initial=cos(pi*x)+sin(pi*x)"

static bool is_unstable(const char *keys)
{
    struct pintlab_solver *solver = solver_with("nx=64 levels=1 threads=1");
    set_keys(solver, keys);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    const bool result = pl_caveat_listed(pintlab_result(solver, "caveat"), PL_CAVEAT_UNSTABLE);
    pintlab_destroy(solver);
    return result;
}

/* Each with the keys that the message offers as a cure. */
static const char *const spurious[][2] = {
    {CENTRAL "speed=sign(x) nt=1024 levels=2 m=8" WAVE, "stencil={-1: -1, 0: 1}"},
    {CENTRAL "speed=sign(x) nt=1024 reaction=-0.01" WAVE, "diffusion=0.02"},
    {CENTRAL "speed=sign(x) nt=2048 initial=0 source=cos(pi*x)+sin(pi*x)", "diffusion=0.02"},
    {CENTRAL "speed=sign(x) nt=2048 form=conservative" WAVE, "stencil={-1: -1, 0: 1}"},
    /* The flow turns back, which undoes the growth by the final time. */
    {CENTRAL "speed=sign(x)*cos(pi*t/32) nt=1024 final_time=32 levels=2 m=8" WAVE,
     "diffusion=0.02"},
    /* diffusion dt/dx^2 = 0.64 is over Euler's 1/2, which no CFL number shows. */
    {"scheme=euler-u1 speed=1+sin(pi*x)/2 diffusion=1 nt=160 final_time=0.1", "nt=640"},
    /* Where the flow stops at the outflow end, the extrapolation there brings mass in. */
    {"scheme=ssprk3-u3 boundary=inflow form=conservative speed=1-x nt=1000", "speed=1.2-x"},
};

START_TEST(growth_that_the_equation_lacks_is_marked)
{
    char cured[512];
    snprintf(cured, sizeof cured, "%s %s", spurious[_i][0], spurious[_i][1]);
    ck_assert(is_unstable(spurious[_i][0]));
    ck_assert(!is_unstable(cured));
}
END_TEST

static const char *const genuine[] = {
    "scheme=ssprk3-u3 speed=1+sin(pi*x)/2 reaction=-2 nt=400",
    /* Backward Euler doubles u in each step, where the equation has e^(1/2). */
    "scheme=beuler-u1 speed=1+sin(pi*x)/2 reaction=-1 nt=100 final_time=50",
    /* All the mass ends in a point or two. */
    "scheme=euler-u1 speed=-sin(pi*x) form=conservative initial=1 nx=256 nt=2000",
    "scheme=sdirk3-u3 speed=1+sin(pi*x)/2 initial=0 source=1 nt=1000",
    /* Only a stage sees this source, and no time point. */
    "scheme=rk4-u4 speed=x/1000 initial=0 source=abs(t-3.5)<0.1 nt=8 final_time=8",
    "scheme=ssprk3-u3 boundary=inflow initial=0 inflow=exp(t) nt=400",
    "scheme=ssprk3-u3 boundary=inflow initial=0 inflow=1 speed=1.001+x nt=2000 final_time=20",
    /* The flow slows down 100-fold, and u piles up by as much. */
    "scheme=euler-u1 boundary=inflow initial=0 inflow=1 speed=0.01+(x<0) form=conservative nt=4000",
    "scheme=sdirk3-u3 speed=sign(x) initial=sign(sin(9*x)) nt=20",
    /* Dispersion spreads a spike over the grid. */
    (CENTRAL "speed=1+sin(pi*x)/100 form=conservative initial=abs(x)<1e-3 nx=512 nt=512"),
    "scheme=sdirk2-u2 speed=1+sin(pi*x)/2 initial=0",
};

START_TEST(growth_of_the_equation_is_not)
{
    ck_assert(!is_unstable(genuine[_i]));
}
END_TEST

TEST_SUITE("growth")
{
    tcase_add_loop_test(tests, growth_that_the_equation_lacks_is_marked, 0, COUNT(spurious));
    tcase_add_loop_test(tests, growth_of_the_equation_is_not, 0, COUNT(genuine));
}
