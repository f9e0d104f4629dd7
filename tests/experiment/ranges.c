/* The expected values are those of Python's range, and of NumPy's functions of these names. */
#include "experiment/experiments.h"

#include <stdlib.h>

#define AT "sweep.yaml:"

static const char *const lists[][3] = {
    {HEUN "seed: range(3)", "seed", "0; 1; 2"},
    {HEUN "m: range(2, 5)", "m", "2; 3; 4"},
    {HEUN "m: Range (8,1,-3)", "m", "8; 5; 2"},
    {HEUN "m: range(4, 5)", "m", "4"},
    {HEUN "|nx=2^range(3, 8, 2)", "nx", "8; 32; 128"},
    {HEUN "speed: range(-2, 0)^2", "speed", "4; 1"},
    {HEUN "nx: 16\nnt: nx*range(1, min(3, 4))", "nt", "16; 32"},
    {HEUN "cfl: linspace(0.1, 0.5, 5)", "cfl", "0.1; 0.2; 0.3; 0.4; 0.5"},
    {HEUN "reaction: linspace(-0.3, 0.1, 5)", "reaction", "-0.3; -0.2; -0.1; 0; 0.1"},
    {HEUN "reaction: linspace(0, 1, 4)", "reaction",
     "0; 0.3333333333333333; 0.6666666666666666; 1"},
    {HEUN "cfl: linspace(0.25, 9, 1)", "cfl", "0.25"},
    {HEUN "tolerance: logspace(-12, -4, 3)", "tolerance", "1e-12; 1e-8; 0.0001"},
    {HEUN "tolerance: logspace(0, 1, 3)", "tolerance", "1; 3.1622776601683795; 10"},
    {HEUN "nt: geomspace(1, 1024, 6)", "nt", "1; 4; 16; 64; 256; 1024"},
    {HEUN "speed: geomspace(-100, -0.01, 5)", "speed", "-100; -10; -1; -0.1; -0.01"},
    /* Ends that name keys */
    {HEUN "nx: 8\nnt: linspace(nx, 3*nx, 3)", "nt", "8; 16; 24"},
    {HEUN "nx: 8\nnt: 2*geomspace(nx - 4, 2*nx, 3)", "nt", "8; 16; 32"},
    {HEUN "m: 2\nnt: logspace(m - 1, m + 1, 3)", "nt", "10; 100; 1000"},
    /* Several in one value go in step, and keys cross */
    {HEUN "nt: range(1, 4)*logspace(0, 2, 3)", "nt", "1; 20; 300"},
    {HEUN "seed: range(2)\nm: range(2, 4)", "seed m", "0 2; 0 3; 1 2; 1 3"},
    /* Wherever a list may stand */
    {HEUN "cases: [{m: 'range(2, 4)'}, {m: 8}]", "m", "2; 3; 8"},
    {HEUN "m: ['2^range(3, 0, -1)', 4]\nlevels: 4", "m", "[8, 4, 2]; 4"},
    {HEUN "coarse: truncate\npattern:\n  explicit: range(-2, 1)", "pattern",
     "{explicit: [-2, -1, 0]}"},
    {HEUN "initial: sin(range(1, 3)*pi*x)", "initial", "sin(1*pi*x); sin(2*pi*x)"},
    {"scheme: theta\noption.theta: linspace(0.5, 1, 3)", "option.theta", "0.5; 0.75; 1"},
    {HEUN "label: range(3)", "label", "range(3)"},
};

START_TEST(a_range_is_a_list)
{
    struct pl_error error;
    struct pl_sweep *sweep = valid_sweep(lists[_i][0]);
    assert_runs(sweep, lists[_i][1], lists[_i][2]);
    char *yaml = pl_sweep_yaml(sweep, &error);
    struct pl_sweep *again = valid_sweep(yaml);
    assert_runs(again, lists[_i][1], lists[_i][2]);
    free(yaml);
    pl_sweep_destroy(again);
    pl_sweep_destroy(sweep);
}
END_TEST

START_TEST(headings_keep_the_keys_that_a_value_names)
{
    struct pl_error error;
    struct pl_sweep *sweep = valid_sweep(HEUN "cfl: cfl_max*linspace(0.1, 0.9, 5)");
    struct pl_settings *settings = pl_sweep_settings(sweep, 1, &error);
    ck_assert_str_eq(settings->heading[PL_KEY_CFL], "cfl_max*0.3");
    ck_assert_double_eq(settings->problem.cfl, settings->cfl_limit * 0.3);
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

static const char *const mistakes[][2] = {
    {HEUN "m: range(5, 2)", AT "2:4: m: the range is empty"},
    {HEUN "m: range(2, 5, 0)", "the step of a range cannot be 0"},
    {HEUN "cfl: range(0.1, 0.5, 0.1)", "range takes whole numbers, not 0.1; for others, use lin"},
    {HEUN "cfl: linspace(0.1, 0.5, 0.1)", "the number of values must be whole"},
    {HEUN "cfl: linspace(0.1, 0.5)", "write linspace(a, b, n)"},
    {HEUN "cfl: linspace(0.1, 0.5, 0)", "linspace needs at least 1 value"},
    {HEUN "m: range(2, 8, 2, (1))", "write range(start, stop) or"},
    {HEUN "m: range(2, 8, (2),)", "write range(start, stop) or"},
    {HEUN "m: range(2, 8", "range lacks its ')'"},
    {HEUN "m: range()", "it is empty"},
    {HEUN "m: range(2, nx)", "the length of range(...) must follow from numbers alone"},
    {HEUN "m: range(2, range(3, 5))", "a range cannot stand within range(...)"},
    {HEUN "m: range(2, 4)*range(1, 4)", "these have 2 and 3 values"},
    {HEUN "speed: geomspace(-1, 1, 3)", "the ends of geomspace must have one sign"},
    {HEUN "cfl: linspace(0.1, y, 3)", "unknown variable 'y'"},
    {HEUN "cfl: linspace(0.1, 1/0, 3)", "the ends of linspace must be finite"},
    {HEUN "tolerance: logspace(1, 400, 2)", "logspace takes the exponents of 10"},
    {HEUN "seed: range(1e12)", "range has too many values"},
    {HEUN "m: range(0, 4)", AT "2:4: m must be at least 2, not 0 (in the run with m=0)"},
    {HEUN "nx: [8, 'range(9, 11)']", "nx takes one value here, not a list"},
    {HEUN "cases: [{m: range(2, 4)}]", "put a value that has a comma in quotes"},
    {HEUN "m: 2:2:8", "or range(1, 4)"},
};

START_TEST(a_mistake_in_a_range_is_named)
{
    struct pl_error error;
    ck_assert_ptr_null(try_sweep(mistakes[_i][0], &error));
    ASSERT_CONTAINS(error.message, mistakes[_i][1]);
}
END_TEST

TEST_SUITE("ranges")
{
    tcase_add_loop_test(tests, a_range_is_a_list, 0, COUNT(lists));
    tcase_add_test(tests, headings_keep_the_keys_that_a_value_names);
    tcase_add_loop_test(tests, a_mistake_in_a_range_is_named, 0, COUNT(mistakes));
}
