/* Over random keys: a run that has converged with no caveat is the sequential solution.
 * TEST_SEEDS=10000 tries more of them. */
#include "solver/fixture.h"

#include "diagnosis/caveats.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_POINTS = 48, MOST_STEPS = 200, SEEDS = 160, BATCHES = 4 };

#define ONE_OF(seed, ...)                                                                          \
    one_of(seed, (const char *const[]){__VA_ARGS__}, COUNT(((const char *const[]){__VA_ARGS__})))

static const char *one_of(uint64_t *seed, const char *const *choices, size_t count)
{
    return choices[test_between(seed, 0, count - 1)];
}

struct draw {
    char problem[512], method[512];
    bool is_tame; /* its data have size 1, and the equation does not grow */
};

static void add(char *keys, const char *more)
{
    snprintf(keys + strlen(keys), 512 - strlen(keys), "%s%s", *more != '\0' ? " " : "", more);
}

static void draw_problem(uint64_t *seed, struct draw *draw)
{
    const size_t nx = test_between(seed, 8, MOST_POINTS);
    const size_t nt = test_between(seed, 1, MOST_STEPS);
    snprintf(draw->problem, sizeof draw->problem, "threads=1 nx=%zu nt=%zu", nx, nt);
    if (test_uniform(seed) < 0.15) {
        add(draw->problem,
            ONE_OF(seed, "scheme=burgers", "scheme=variable-speed", "scheme=heat diffusion=1"));
        draw->is_tame = true;
        return;
    }
    const bool is_explicit = test_uniform(seed) < 0.6;
    add(draw->problem, is_explicit ? ONE_OF(seed, "scheme=euler-u1", "scheme=heun-u2",
                                            "scheme=ssprk3-u3", "scheme=rk4-u4")
                                   : ONE_OF(seed, "scheme=beuler-u1", "scheme=sdirk2-u2",
                                            "scheme=sdirk3-u3", "scheme=theta"));
    add(draw->problem, is_explicit ? ONE_OF(seed, "cfl=0.1", "cfl=0.45", "cfl=0.9", "cfl=1.8")
                                   : ONE_OF(seed, "cfl=0.5", "cfl=1", "cfl=4", "cfl=20"));
    add(draw->problem,
        ONE_OF(seed, "", "", "speed=-1", "diffusion=0.01", "diffusion=1", "boundary=inflow",
               "boundary=inflow inflow=sin(3*t)", "speed=1+sin(pi*x)/2", "source=cos(pi*x-t)"));
    const char *growth = ONE_OF(seed, "", "", "", "", "reaction=-0.3", "reaction=-3");
    add(draw->problem, *growth != '\0' ? growth : ONE_OF(seed, "", "", "reaction=2"));
    const char *size = ONE_OF(seed, "", "", "", "", "initial=1e-5*cos(pi*x)", "initial=1e-12*x",
                              "initial=1e-170*sin(pi*x)", "initial=1e9*x", "initial=1e170*x");
    add(draw->problem, *size != '\0' ? size : ONE_OF(seed, "", "initial=abs(x)<0.5"));
    draw->is_tame = *growth == '\0' && *size == '\0';
}

static struct draw draw_run(uint64_t seed)
{
    struct draw draw;
    draw_problem(&seed, &draw);
    snprintf(draw.method, sizeof draw.method, "m=%s", ONE_OF(&seed, "2", "2", "3", "4", "8", "16"));
    add(draw.method, ONE_OF(&seed, "levels=2", "levels=2", "levels=3", "levels=max cycle=F"));
    add(draw.method, ONE_OF(&seed, "", "", "relaxation=F", "relaxation=FCFCF",
                            "relaxation_weight=1.3", "relaxation_weight=0.7"));
    add(draw.method, ONE_OF(&seed, "guess=random", "guess=zero", "guess=nested"));
    add(draw.method, ONE_OF(&seed, "", "", "coarse=rediscretize", "coarse=rediscretize",
                            "coarse=ideal", "coarse=truncate", "coarse=linear-fit"));
    return draw;
}

struct comparison {
    size_t points;
    bool is_kept;
    double size, error;
    double sequential[MOST_STEPS + 1][MOST_POINTS];
};

static int keep_or_compare(void *context, size_t n, const double *values)
{
    struct comparison *comparison = context;
    for (size_t j = 0; j < comparison->points; j++) {
        if (!comparison->is_kept) {
            comparison->sequential[n][j] = values[j];
            comparison->size = fmax(comparison->size, fabs(values[j]));
        }
        const double error = fabs(values[j] - comparison->sequential[n][j]);
        comparison->error = fmax(comparison->error, isnan(error) ? INFINITY : error);
    }
    return 0;
}

/* The largest difference at any time, over the sequential solution's largest value. */
static double relative_error(struct pintlab_solver *solver, const char *problem)
{
    static struct comparison comparison;
    comparison = (struct comparison){.points = pintlab_points(solver)};
    struct pintlab_solver *sequential = solver_with(problem);
    set_keys(sequential, "levels=1 guess=nested");
    ASSERT_DONE(sequential, pintlab_solve(sequential));
    const size_t nt = pintlab_steps(solver);
    ASSERT_DONE(sequential, pintlab_read_solution(sequential, 0, nt, keep_or_compare, &comparison));
    comparison.is_kept = true;
    ASSERT_DONE(solver, pintlab_read_solution(solver, 0, nt, keep_or_compare, &comparison));
    pintlab_destroy(sequential);
    return comparison.error / comparison.size;
}

/* Whether the run claimed to be right. */
static bool check_run(const struct draw *draw)
{
    struct pintlab_solver *solver = solver_with(draw->problem);
    set_keys(solver, draw->method);
    const bool converged = pintlab_solve(solver) == PINTLAB_OK &&
                           strcmp(pintlab_result(solver, "status"), "converged") == 0;
    if (converged) {
        ASSERT_DONE(solver, pintlab_compare(solver));
    }
    const char *caveat = pintlab_result(solver, "caveat");
    const bool is_claimed = converged && caveat[0] == '\0';
    const bool is_tame =
        converged && draw->is_tame && !pl_caveat_listed(caveat, PL_CAVEAT_UNSTABLE);
    if (is_claimed || is_tame) {
        const double error = relative_error(solver, draw->problem);
        ck_assert_msg(error <= 1e-6 && !pl_caveat_listed(caveat, PL_CAVEAT_INACCURATE),
                      "%s %s: off by %g, caveat '%s'", draw->problem, draw->method, error, caveat);
    }
    pintlab_destroy(solver);
    return is_claimed;
}

START_TEST(converged_without_a_caveat_is_right)
{
    const char *asked = getenv("TEST_SEEDS");
    const uint64_t seeds = asked != NULL ? strtoull(asked, NULL, 10) : SEEDS;
    uint64_t claimed = 0;
    for (uint64_t seed = (uint64_t)_i; seed < seeds; seed += BATCHES) {
        const struct draw draw = draw_run(seed);
        claimed += check_run(&draw);
    }
    ck_assert_uint_gt(claimed, seeds / BATCHES / 10); /* a caveat on everything would pass too */
}
END_TEST

TEST_SUITE("trust")
{
    tcase_add_loop_test(tests, converged_without_a_caveat_is_right, 0, BATCHES);
}
