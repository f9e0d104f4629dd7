/* What an experiment means. A key that a run does not use shows as "-". */
#include "experiment/experiments.h"

#include "coarse/spectral/pattern.h"

#include <stdlib.h>

#define EULER "scheme: custom\ntableau: {a: [[0]], b: [1]}\nstencil: {-1: -1, 0: 1}\n"

static const struct {
    const char *text, *keys, *runs;
} cases[] = {
    /* Defaults */
    {HEUN, "nx nt cfl speed diffusion reaction initial boundary time_periodic",
     "256 256 0.4 1 0 0 sin(pi*x)^4 periodic false"},
    {HEUN, "m levels relaxation relaxation_weight cycle guess seed tolerance absolute_tolerance",
     "2 2 FCF 1 V random 0 1e-10 0"},
    {HEUN, "max_iterations coarse target_bound threads save timeout label inflow tableau",
     "50 auto 0.02 - none - - - -"},
    {"scheme: [burgers, heat]", "coarse coarse_scheme", "rediscretize burgers; rediscretize heat"},
    {"scheme: heat", "initial", "-"},
    /* Order */
    {HEUN "m: [2, 4]\nnx: [8, 16]", "m nx", "2 8; 2 16; 4 8; 4 16"},
    {HEUN "nx: [8, 16]\ncases: [{m: [2, 4]}, {nx: 32}]\nseed: [1, 2]", "nx m seed",
     "8 2 1; 8 2 2; 8 4 1; 8 4 2; 16 2 1; 16 2 2; 16 4 1; 16 4 2; 32 2 1; 32 2 2"},
    {HEUN "m: [2, 4]\ncases: [{nx: 8}, {m: 8}]|M=3|seed=[1,2]", "nx m seed",
     "8 3 1; 8 3 2; 256 3 1; 256 3 2"},
    {"|scheme=heun-u2|cases=[{m: 4}, {m: 8}]", "m", "4; 8"},
    /* Expressions */
    {HEUN "nt: 2*nx + m\nnx: m^4\nm: [2, 3]", "nx nt", "16 34; 81 165"},
    {HEUN "nx: 64\nnt: 32\ncfl: 0.25\nspeed: -2", "final_time", "0.125"},
    {HEUN "nx: 64\nfinal_time: 1\nnt: final_time/(dx/4)", "nt cfl", "128 0.25"},
    {HEUN "nx: 64\ncfl: 0.25\nreaction: 1/dt", "reaction", "128"},
    {HEUN "cfl: 0.1\ncases: [{cfl: ~, final_time: 0.5}]", "cfl", "0.25"},
    {HEUN "speed: 0\ndiffusion: 1e-3\nfinal_time: 1", "cfl final_time", "- 1"},
    {"scheme: euler-u1\ncfl: round(50*cfl_max)/100", "cfl", "0.5"},
    {"scheme: beuler-u1\ncfl: min(cfl_max, 4)", "cfl", "4"},
    {HEUN "nx: 0.7*10*10\nnt: 0.1*3*10", "nx nt", "70 3"},
    {HEUN "speed: -2\nboundary: inflow\ninflow: SIN(speed*T)\ninitial: x/nx", "inflow initial",
     "sin((-2)*t) x/256"},
    /* Levels */
    {HEUN "m: [[16, 4], [4, 4], 3]\nnt: 64*m\nlevels: max", "m nt levels",
     "[16, 4] 1024 4; 4 256 4; 3 192 5"},
    {HEUN "nt: 8\nlevels: [1, 9]", "levels", "1; 4"},
    /* Strategies */
    {HEUN "coarse: [rediscretize, linear-fit]\nweight: abs_lambda**(10*m)", "weight pattern",
     "- -; abs_lambda^(10*m) fine"},
    {HEUN "coarse: ideal\nweight: nonsense(\nwidth: -1\ncoarse_file: none", "coarse", "ideal"},
    {HEUN "coarse: truncate\npattern: [characteristic, {explicit: [0, -m, -1]}]\nwidth: m + 1",
     "pattern width", "characteristic 3; {explicit: [-2, -1, 0]} -"},
    {HEUN "coarse: nonlinear-fit\npattern: {implicit: [0,-1], explicit: [0]}", "pattern",
     "{explicit: [0], implicit: [-1, 0]}"},
    {HEUN "coarse: rediscretize\ncoarse_scheme: [THETA, heun_u2]\noption.theta: 1",
     "coarse_scheme option.theta", "theta 1; heun-u2 -"},
    /* Schemes */
    {"scheme: [theta, heun-u2]\nOption.Theta: 3/4\ncfl: 0.1", "option.theta option.upwind",
     "0.75 2; - -"},
    {"scheme: theta\noption.upwind: 1\ncfl: option.theta + option.upwind", "cfl", "1.5"},
    {"scheme: Custom\ncfl: 0.4\ntableau: {A: [[0,0],[1,0]], b: [1/2, 5d-1], c: [0, 1]}\n"
     "stencil: {1: 0, 0: 1, -1.0: -1}",
     "scheme tableau stencil", "custom {a: [[0, 0], [1, 0]], b: [0.5, 0.5]} {-1: -1, 0: 1}"},
    {EULER "cfl: round(cfl_max)/2\ncoarse: rediscretize\ncoarse_scheme: custom", "cfl", "0.5"},
    /* As people write them */
    {HEUN "nt: [64,128, 256]", "nt", "64; 128; 256"},
    {HEUN "nt: [16,128,32,256]", "nt", "16; 128; 32; 256"},
    {HEUN "timeout: 10*60", "timeout", "600"},
    {HEUN "T: &end 2\nfinal_time: *end", "final_time", "2"},
    {HEUN "nx: 8\ncfl: 0.25\nspeed: 1+m*X**2/2", "speed final_time coarse",
     "1 + 2*x^2/2 0.25 auto"},
    {HEUN "speed: [1+1, 2+t]\nform: Conservative", "speed form",
     "2 conservative; 2 + t conservative"},
    {HEUN "source: [1-1, m*t]", "source", "0; 2*t"},
    {"SCHEME: Heun_U2\nCoarse: LINEAR_FIT\nrelaxation: fcfcf\ncycle: f\nMax-Iterations: 5",
     "scheme coarse relaxation cycle max_iterations", "heun-u2 linear-fit FCFCF F 5"},
    {HEUN "nx: [2**5, 1e3, 48.0, '16', +010]\ncfl: 5d-1", "nx cfl",
     "32 0.5; 1000 0.5; 48 0.5; 16 0.5; 10 0.5"},
    {HEUN "reaction: 1\ntime_periodic: [Yes, OFF, True]", "time_periodic initial",
     "true -; false sin(pi*x)^4; true -"},
    {"base: &b {scheme: heun-u2, m: 4}\ncases:\n- *b\n- {<<: *b, m: 8}", "scheme m",
     "heun-u2 4; heun-u2 8"},
    {HEUN "nx: [8,16, 32]\nspeed: [-1,1]|nx=8", "speed", "-1; 1"},
    {HEUN "label:\ntimeout: [None, 1.5]\nthreads: 3", "label timeout threads", "- - 3; - 1.5 3"},
};

/* The experiment as resolved must mean the same. */
START_TEST(an_experiment_has_these_runs)
{
    struct pl_error error;
    struct pl_sweep *sweep = valid_sweep(cases[_i].text);
    assert_runs(sweep, cases[_i].keys, cases[_i].runs);
    char *yaml = pl_sweep_yaml(sweep, &error);
    pl_sweep_destroy(sweep);
    sweep = valid_sweep(yaml);
    assert_runs(sweep, cases[_i].keys, cases[_i].runs);
    pl_sweep_destroy(sweep);
    free(yaml);
}
END_TEST

START_TEST(settings_hold_the_values)
{
    struct pl_error error;
    struct pl_sweep *sweep = valid_sweep(
        HEUN "nx: 32\nnt: 64\ncfl: 0.25\nspeed: -2\nboundary: inflow\nm: [[4, 2]]\nlevels: 3\n"
             "relaxation: FCFCF\ncycle: F\nguess: nested\nseed: 7\nthreads: 2\nsave: all\n"
             "timeout: 9\nlabel: a b\ncoarse: truncate\npattern: {explicit: [2, 0]}");
    struct pl_settings *s = pl_sweep_settings(sweep, 0, &error);
    ck_assert(s->problem.grid.axes[0].size == 32 && s->problem.nt == 64 &&
              s->problem.dt == 0.25 / 32);
    ck_assert(s->problem.boundary == PL_BOUNDARY_INFLOW && s->problem.speed == -2);
    ck_assert(s->timeline.levels == 3 && s->timeline.steps[1] == 16 && s->timeline.steps[2] == 8);
    ck_assert(s->method.relaxations[0].c_relaxations == 2 && s->method.cycle == PL_CYCLE_F);
    ck_assert(s->method.guess == PL_GUESS_NESTED && s->method.seed == 7 && s->method.threads == 2);
    ck_assert(s->save == PL_SAVE_ALL && s->timeout == 9 && strcmp(s->label, "a b") == 0);
    const struct pl_pattern *pattern = s->coarse.values[0].object;
    ck_assert(pattern->kind == PL_PATTERN_OFFSETS);
    ck_assert(pattern->explicit_offsets.values[1].along[0] == 2 && s->file_count == 0);
    ck_assert_str_eq(s->identity[PL_KEY_SCHEME], "heun-u2");
    ck_assert_str_eq(s->messages.joined, "");
    ck_assert_ptr_null(pl_settings_text(s, "iterations"));
    pl_settings_destroy(s);
    pl_sweep_destroy(sweep);
}
END_TEST

/* The limits are those of the stability regions: 1/2 for Heun, 1.62589 for SSP-RK3. */
START_TEST(runs_carry_their_warnings)
{
    static const char *const expected[] = {
        "", "cfl = 0.51 is over the stability limit of heun-u2, 0.5.",
        "cfl = 2 is over the stability limit of ssprk3-u3, 1.62589.",
        "nt = 4 has room for only 3 of the 5 levels."};
    struct pl_sweep *sweep = valid_sweep(
        HEUN "cases: [{cfl: [0.5, 0.51]}, {scheme: ssprk3-u3, cfl: 2}, {nt: 4, levels: 5}]\n"
             "inflow: t\nweight: 1/(1 - abs_lambda + 1e-6)^2");
    for (size_t i = 0; i < COUNT(expected); i++) {
        struct pl_error error;
        struct pl_settings *settings = pl_sweep_settings(sweep, i, &error);
        ck_assert_str_eq(settings->messages.joined, expected[i]);
        pl_settings_destroy(settings);
    }
    ck_assert_str_eq(pl_sweep_warnings(sweep), "No run uses the key inflow.");
    pl_sweep_destroy(sweep);
}
END_TEST

START_TEST(a_million_runs_are_there_on_demand)
{
#define TEN ": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]\n"
    static const char text[] =
        HEUN "nx" TEN "nt" TEN "speed" TEN "seed" TEN "threads" TEN "label" TEN;
    struct pl_error error;
    struct pl_sweep *sweep =
        pl_sweep_create(&(struct pl_sweep_source){.bytes = text, .size = strlen(text)}, &error);
    ck_assert_uint_eq(pl_sweep_count(sweep), PL_MAX_RUNS);
    struct pl_settings *s = pl_sweep_settings(sweep, 876543, &error);
    ck_assert(s->problem.grid.axes[0].size == 9 && s->problem.nt == 8 && s->problem.speed == 7);
    ck_assert(s->method.seed == 6 && s->method.threads == 5 && strcmp(s->label, "4") == 0);
    pl_settings_destroy(s);
    pl_sweep_destroy(sweep);
}
END_TEST

/* Upwind Euler is stable up to cfl 1. Here dt = dx/2, and the run ends at t = 2. */
START_TEST(a_speed_may_outgrow_the_limit)
{
    struct pl_error error;
    struct pl_sweep *sweep =
        valid_sweep("scheme: euler-u1\nnx: 8\nnt: 16\nfinal_time: 2\nspeed: [1 + t/4, 1 + t, 2*t]");
    for (size_t i = 0; i < 3; i++) {
        struct pl_settings *settings = pl_sweep_settings(sweep, i, &error);
        ck_assert(settings->is_over_cfl_limit == (i > 0));
        if (i > 0) {
            ASSERT_CONTAINS(settings->messages.joined,
                            "outgrows the stability limit of euler-u1, 1:");
        }
        pl_settings_destroy(settings);
    }
    pl_sweep_destroy(sweep);
}
END_TEST

/* Upwind Euler needs (|a|/dx + 2 diffusion/dx^2) dt <= 1. The mean step is dx/2, and with s^2 the
 * steps grow from almost 0 to almost dx. */
static const struct {
    const char *keys, *warning;
} uneven[] = {
    {"time_map: s^2\nspeed: 0.5 + 1.3*t", "t = 1 the CFL number is 1.78594."}, /* 1.8 * 127/128 */
    {"time_map: s^2\nspeed: 0.5 + 0.5*t", NULL},
    {"time_map: s^2\nspeed: 1.5 - t", NULL},
    {"time_map: s*(2 - s)\nspeed: 0.5 + 2*t^8", NULL},
    {"time_map: s*(2 - s)\nspeed: 1.5 - t", "cfl = 1.48828 in the first step"}, /* 1.5 * 127/128 */
    {"time_map: s^2\nspeed: 0.01 + (t < 0.1)\ndiffusion: 0.02", "outgrows the stability limit"},
    {"time_map: s^2\nspeed: 0.01 + (t < 0.1)\ndiffusion: 0.01", NULL},
};

START_TEST(each_step_is_judged_by_its_own_speed_and_length)
{
    struct pl_error error;
    char text[256];
    snprintf(text, sizeof text, "scheme: euler-u1\nnx: 64\nnt: 64\nfinal_time: 1\n%s",
             uneven[_i].keys);
    struct pl_sweep *sweep = valid_sweep(text);
    struct pl_settings *settings = pl_sweep_settings(sweep, 0, &error);
    ck_assert(settings->is_over_cfl_limit == (uneven[_i].warning != NULL));
    if (uneven[_i].warning != NULL) {
        ASSERT_CONTAINS(settings->messages.joined, uneven[_i].warning);
    }
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

/* A slow speed is not rounding. On the huge grids the largest lies at the last point, beside a jump
 * or on a kink, and is not among the samples. */
static const struct {
    const char *keys;
    double largest;
} speeds[] = {
    {"nx: 8\nspeed: 1e-20*(2 + sin(t))", 2e-20},
    {"nx: 2^28\nspeed: 1 + x", 2 - 0x1p-27},
    {"nx: 2^28\nspeed: (x < 0.5)*(1 + x)", 1.5 - 0x1p-27},
    {"nx: 2^30\nspeed: abs(x - 3/536870912) - 2", 2},
};

START_TEST(cfl_refers_to_the_largest_speed_on_the_grid)
{
    struct pl_error error;
    char text[256];
    snprintf(text, sizeof text, "scheme: euler-u1\nnt: 8\n%s", speeds[_i].keys);
    struct pl_sweep *sweep =
        pl_sweep_create(&(struct pl_sweep_source){.bytes = text, .size = strlen(text)}, &error);
    struct pl_settings *settings = pl_sweep_settings(sweep, 0, &error);
    ASSERT_OK(settings != NULL, error);
    ck_assert_double_eq(settings->problem.speed, speeds[_i].largest);
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

TEST_SUITE("runs")
{
    tcase_add_loop_test(tests, an_experiment_has_these_runs, 0, COUNT(cases));
    tcase_add_test(tests, settings_hold_the_values);
    tcase_add_test(tests, runs_carry_their_warnings);
    tcase_add_test(tests, a_million_runs_are_there_on_demand);
    tcase_add_test(tests, a_speed_may_outgrow_the_limit);
    tcase_add_loop_test(tests, each_step_is_judged_by_its_own_speed_and_length, 0, COUNT(uneven));
    tcase_add_loop_test(tests, cfl_refers_to_the_largest_speed_on_the_grid, 0, COUNT(speeds));
}
