/* Each mistake, and how its message starts. */
#include "experiment/experiments.h"

#define AT "sweep.yaml:"
#define CUSTOM "scheme: custom\ncfl: 0.5\n"
#define UPWIND "stencil: {-1: -1, 0: 1}\n"
#define EULER "tableau: {a: [[0]], b: [1]}\n"
#define FIT HEUN "coarse: linear-fit\n"

static const char *const cases[][2] = {
    /* Keys and shape */
    {HEUN "relaxtion: F", AT "2:1: unknown key 'relaxtion'; did you mean 'relaxation'?"},
    {HEUN "relaxtion: &r F\ncycle: *r", AT "2:1: unknown key 'relaxtion'"},
    {HEUN "cases:\n- {mm: 2}", AT "3:4: unknown key 'mm'; did you mean 'm'?"},
    {HEUN "option: {theta: 1}", AT "2:1: unknown key 'option'; did you mean 'option.NAME'?"},
    {HEUN "|nz=1", "nz=1: unknown key 'nz'; did you mean 'nx'?"},
    {HEUN "nx=3: 4", AT "2:1: unknown key 'nx=3'; write 'key: value'"},
    {HEUN "nx: 8\nNX: 16", AT "3:1: the key 'NX' is given twice, first on line 2"},
    {HEUN "|nx=8|NX=16", "NX=16: the key 'NX' is given twice"},
    {HEUN "|title=a|title=b", "title=b: the key 'title' is given twice"},
    {"nx: 8", AT "1:1: the key 'scheme' is missing"},
    {"scheme=heun-u2", AT "1:1: an experiment is a mapping"},
    {HEUN "nx: []", AT "2:5: nx is an empty list"},
    {HEUN "cases: []", AT "2:8: cases is an empty list"},
    {HEUN "m: [[]]", AT "2:5: m is an empty list"},
    {HEUN "cfl:\nm: 2", AT "2:1: cfl has no value"},
    {HEUN "nx: [[8, 16]]", AT "2:6: nx takes one value here, not a list"},
    {HEUN "nx: {8: 16}", AT "2:5: nx takes one value, not a mapping"},
    {HEUN "title: [a, b]", AT "2:8: title takes one value"},
    {HEUN "cases: {m: 2}", AT "2:8: cases must be a list"},
    {HEUN "cases: [2]", AT "2:9: each of the cases must be a mapping"},
    {HEUN "cases: [{title: a}]", AT "2:10: title belongs to the whole experiment"},
    {HEUN "dt: 0.001", AT "2:1: unknown key 'dt'; set the time step by final_time"},
    {HEUN "|T=1", "T=1: unknown key 'T'; the time at the end is final_time"},
    {HEUN "t_end: 1", AT "2:1: unknown key 't_end'; the time at the end is final_time"},
    {HEUN "dx: 0.1", AT "2:1: unknown key 'dx'; the spacing is 2/nx"},
    {HEUN "cf: 4", AT "2:1: unknown key 'cf'; the coarsening factor is m"},
    {HEUN "nu: 0.1", AT "2:1: unknown key 'nu'; the coefficient of u_xx is diffusion"},
    {HEUN "kx: 2", AT "2:1: unknown key 'kx'; use scheme, nx"},
    /* Names */
    {"scheme: heun-u3", AT "1:9: unknown scheme 'heun-u3'; did you mean 'heun-u2'?"},
    {HEUN "coarse: linear", AT "2:9: unknown coarse strategy 'linear'; did you mean 'linear-fit'?"},
    {HEUN "coarse: rediscretize\ncoarse_scheme: beuler", AT "3:16: coarse_scheme: unknown scheme"},
    {HEUN "coarse: rediscretize\ncoarse_scheme: custom", AT "3:16: coarse_scheme must be a plugin"},
    {HEUN "cycle: W", AT "2:8: unknown cycle 'W'; use V or F"},
    {HEUN "relaxation: FC", AT "2:13: unknown relaxation 'FC'; use F (Parareal), FCF"},
    {"scheme: theta\noption.thta: 1",
     AT "2:1: no scheme of this experiment has option.thta; did you mean 'theta'?"},
    {HEUN "option.a: 1", AT "2:1: no scheme of this experiment has option.a; remove it"},
    {"scheme: theta\noption.theta: 3", AT "2:15: the plugin 'theta' failed"},
    /* Numbers */
    {HEUN "m: 1", AT "2:4: m must be at least 2, not 1"},
    {HEUN "m: [[4, 1]]", AT "2:9: m must be at least 2, not 1"},
    {HEUN "nt: 10.5", AT "2:5: nt must be a whole number, not 10.5"},
    {HEUN "nx: [8, 9]\nnt: nx/2",
     AT "3:5: nt must be a whole number, not nx/2 = 4.5; use round(...), floor(...) or ceil(...) "
        "(in the run with nx=9)"},
    {HEUN "nx: 1e30", AT "2:5: nx must be at most 1073741824"},
    {HEUN "cfl: 0/0", AT "2:6: cfl: '0/0' is not a number (NaN)"},
    {HEUN "cfl: -1", AT "2:6: cfl must be above 0, not -1"},
    {"scheme: beuler-u1\ncfl: cfl_max/2", AT "2:6: cfl: 'cfl_max/2' is infinite"},
    {"scheme: heat\nspeed: 0\nfinal_time: cfl_max", AT "3:13: final_time: cfl_max is not known"},
    {HEUN "cfl: 1e-320", AT "2:6: cfl, final_time and speed give dt = "},
    {HEUN "cfl: 0.4\nfinal_time: 1", AT "3:13: cfl and final_time both set dt"},
    {HEUN "speed: 0", AT "2:8: with speed 0, cfl cannot set dt; give final_time"},
    {HEUN "nx: 1\nboundary: inflow", AT "2:5: an inflow boundary needs an nx"},
    {HEUN "|timeout=00:10:00", "timeout=00:10:00: timeout is a number of seconds"},
    {HEUN "timeout: 1-12:00", AT "2:10: timeout is a number of seconds"},
    {HEUN "timeout: 10m", AT "2:10: timeout is a number of seconds"},
    {HEUN "timeout: 1.5 hours", AT "2:10: timeout is a number of seconds"},
    {HEUN "m: 2:2:8", AT "2:4: m: cannot read '2:2:8': a number has no ':'; a list is"},
    {HEUN "nt: 16 384", AT "2:5: nt: cannot read '16 384': an operator or a comma is missing"},
    /* Commas */
    {HEUN "|nt=[16,384, 32,768]", "nt=[16,384, 32,768]: nt: '16,384' may be one number or two"},
    {HEUN "nt: [8192, 16,384]", AT "2:12: nt: '16,384' may be one number or two"},
    {HEUN "nt: [512, 16,777,216]", AT "2:11: nt: '16,777' may be one number or two"},
    {HEUN "nt: [16,384,\n  32,768]", AT "2:6: nt: '16,384' may be one number or two"},
    {HEUN "cases: [{nt: 16,384}]",
     AT "2:14: nt: '16,384' has a comma; write 16.384, or leave it out"},
    {HEUN "cfl: 0,5", AT "2:6: cfl: cannot read '0,5': it has a comma"},
    {HEUN "|cfl=0,5", "cfl=0,5: cfl: cannot read '0,5': it has a comma"},
    {HEUN "cases: [{cfl: 0,5, m: 2}]", AT "2:15: cfl: '0,5' has a comma; write 0.5"},
    {HEUN "cfl: [0,5]", AT "2:7: cfl must be above 0, not 0; a decimal is written as in 0.5"},
    {HEUN "cfl: [1,2, 1,4]", AT "2:7: cfl: '1,2' may be one number or two"},
    {HEUN "cfl: [1.2, 1,4]", AT "2:12: cfl: '1,4' may be one number or two"},
    {HEUN "diffusion: [0,01]", AT "2:13: diffusion: '0,01' may be one number or two"},
    {HEUN "nx: [1,024]", AT "2:6: nx: '1,024' may be one number or two"},
    {HEUN "speed: [2 -1]", AT "2:9: speed: '2 -1' looks like two values"},
    {HEUN "speed:\n  -1\n  -2", AT "3:3: speed: '-1 -2' looks like two values"},
    {HEUN "nx: [max(8, 16)]", AT "2:6: 'max(8' lacks its ')'"},
    /* Variables */
    {HEUN "nx: nt\nnt: nx", AT "3:5: keys define each other: nx -> nt -> nx"},
    {HEUN "nx: nt", AT "2:5: keys define each other: nx -> nt -> nx"},
    {HEUN "reaction: cfl_max", AT "2:11: keys define each other: reaction -> cfl_max -> reaction"},
    {HEUN "nt: 2*nxx", AT "2:5: nt: unknown variable 'nxx'; did you mean 'nx'?"},
    {HEUN "nx: m\nm: y", AT "3:4: m: unknown variable 'y'"},
    {HEUN "nx: option.n", AT "2:5: nx: unknown variable 'option.n'"},
    {HEUN "nx: scheme", AT "2:5: nx: scheme is not a number in this run"},
    {HEUN "levels: MAX\nnt: 2^levels", AT "3:5: nt: levels is not a number in this run"},
    {HEUN "initial: sin(t)", AT "2:10: initial: unknown variable 't'; use x, pi"},
    {HEUN "speed: 1 + z", AT "2:8: speed: unknown variable 'z'; use x, t, pi"},
    {HEUN "time_map: y", AT "2:11: time_map: unknown variable 'y'; use s, pi"},
    {HEUN "speed: 1 + y", AT "2:8: speed: unknown variable 'y'; give ny"},
    {HEUN "ny: 8\nspeed_y: 1 + z", AT "3:10: speed_y: unknown variable 'z'; use x, y, t, pi"},
    {HEUN "speed: 1/x", AT "2:8: speed: "},
    {HEUN "speed: sin(t)", AT "2:8: with speed 0 at the start, cfl cannot set dt"},
    {HEUN "speed: sin(pi*t)\nstart_time: 1",
     AT "2:8: with speed 0 at the start, cfl cannot set dt"},
    {HEUN "speed: sin(pi*t)^2*(2+x)\nstart_time: 1e5",
     AT "2:8: with speed 0 at the start, cfl cannot set dt"},
    {HEUN "speed: cos(pi*(t+0.5))", AT "2:8: with speed 0 at the start, cfl cannot set dt"},
    {HEUN "speed: exp(-100*(t-1)^2)", AT "2:8: with speed 0 at the start, cfl cannot set dt"},
    {HEUN "speed: sin(16*pi*x)\nnx: 32", AT "2:8: with speed 0 at the start, cfl cannot set dt"},
    {HEUN "speed: 2 + x\nsource: speed", AT "3:9: source: speed is not a number in this run"},
    {HEUN "speed: 2 + x*dt", AT "2:8: keys define each other: speed -> dt -> speed"},
    {HEUN "initial: max(x)", AT "2:10: initial: "},
    {FIT "weight: abs_lamda", AT "3:9: weight: unknown variable 'abs_lamda'; did you mean 'abs_l"},
    /* Coarse steppers */
    {FIT "weight: -1", AT "3:9: the weight is negative"},
    {FIT "weight: sqrt(-1)", AT "3:9: the weight is NaN"},
    {FIT "pattern: characteristic", AT "3:10: pattern: characteristic needs a width"},
    {FIT "pattern: [-1, 0]", AT "3:11: pattern takes its offsets as in {explicit"},
    {FIT "pattern: {implicit: [0]}", AT "3:10: pattern needs its explicit offsets"},
    {FIT "pattern: {explicit: [1, 0, 1]}", AT "3:21: pattern: the offset 1 is given twice"},
    {FIT "pattern: {explicit: [0.5]}", AT "3:22: an offset of pattern must be a whole number"},
    {FIT "pattern: {explicit: [0, 1e9]}", AT "3:21: pattern is too wide"},
    {HEUN "coarse: file", AT "2:9: coarse: file needs coarse_file"},
    {HEUN "coarse: file\ncoarse_file: no.yaml", AT "3:14: coarse_file: cannot open 'no.yaml'"},
    {HEUN "coarse: file\ncoarse_file: .", AT "3:14: coarse_file: '.' is not a file"},
    {"scheme: burgers\ncoarse: auto", AT "2:9: coarse: auto needs a linear or affine step"},
    {HEUN "time_periodic: true", AT "2:16: time_periodic needs damping of every mode"},
    /* Custom schemes */
    {CUSTOM UPWIND, AT "1:9: scheme: custom needs a tableau"},
    {CUSTOM EULER, AT "1:9: scheme: custom needs a stencil"},
    {CUSTOM UPWIND "tableau: {a: [[0]]}", AT "4:10: tableau needs both a and b"},
    {CUSTOM UPWIND "tableau: {a: [[0], [1, 0]], b: [1, 0]}", AT "4:15: tableau: a has 2 rows"},
    {CUSTOM UPWIND "tableau: {a: [[0]], b: [1], c: [1]}", AT "4:33: tableau: this entry of c"},
    {CUSTOM UPWIND "tableau: {a: [[cfl_max]], b: [1]}", AT "4:10: tableau and stencil cannot name"},
    {CUSTOM EULER "stencil: [-1, 1]", AT "4:11: stencil must map offsets to coefficients"},
    {CUSTOM EULER "stencil: {0: 1, 0.0: 1}", AT "4:17: the key '0.0' is given twice"},
    {CUSTOM EULER "stencil: {0: 1, 1e8: 1}", AT "4:17: stencil is too wide"},
    {CUSTOM EULER "stencil: {0: 0}", AT "4:10: "},
    /* Tables */
    {HEUN "table: {row: nx}", AT "2:9: unknown key 'row'; did you mean 'rows'?"},
    {HEUN "table: {value: iteration}",
     AT "2:16: table: 'iteration' is neither a key nor a result; did you mean 'iterations'?"},
    {HEUN "table: {value: cycles}",
     AT "2:16: table: 'cycles' is neither a key nor a result; did you mean 'iterations'?"},
    {HEUN "table: {rows: option.a}", AT "2:15: table: 'option.a' is neither a key nor a result"},
    {HEUN "table: {rows: nx, columns: NX}", AT "2:28: table: 'nx' is given twice"},
};

START_TEST(a_mistake_has_its_place_and_cure)
{
    struct pl_error error;
    ck_assert_msg(try_sweep(cases[_i][0], &error) == NULL, "accepted: %s", cases[_i][0]);
    ck_assert_msg(strncmp(error.message, cases[_i][1], strlen(cases[_i][1])) == 0,
                  "'%s' does not start with '%s'", error.message, cases[_i][1]);
}
END_TEST

static bool refuse_second(void *context, size_t index, const struct pl_settings *settings,
                          const struct pl_discretization *fine, bool *check_coarse,
                          struct pl_error *error)
{
    ck_assert_uint_eq(pl_discretization_space(fine)->size, settings->problem.grid.axes[0].size);
    ck_assert_uint_eq(settings->problem.grid.axes[0].size, (size_t)8 << index);
    ck_assert(*check_coarse);
    *check_coarse = false;
    ++*(size_t *)context;
    return index != 1 || PL_FAIL_KEY(error, "nx", "too big");
}

START_TEST(a_visitor_may_refuse_a_run)
{
    struct pl_error error;
    struct pl_sweep *sweep = valid_sweep(HEUN "nx: [8, 16, 32]");
    size_t visits = 0;
    ck_assert(!pl_sweep_validate(sweep, refuse_second, &visits, &error));
    ck_assert_uint_eq(visits, 2);
    ck_assert_str_eq(error.message, AT "2:9: too big (in the run with nx=16)");
    pl_sweep_destroy(sweep);
}
END_TEST

TEST_SUITE("errors")
{
    tcase_add_loop_test(tests, a_mistake_has_its_place_and_cure, 0, COUNT(cases));
    tcase_add_test(tests, a_visitor_may_refuse_a_run);
}
