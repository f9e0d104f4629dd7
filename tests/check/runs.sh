# Each way to give a scheme, through the solver.
. "$SRCDIR/tests/check/lib.sh"

# residuals KEY=VALUE...: the history of one run.
residuals() {
    rm -rf one
    exits 0 pintlab run -o one "$@"
    cells one/runs/*/history.csv residual
}

all_converged() { equal "$(cells "$1/results.csv" status | sort -u)" converged; }
largest() {
    rows "$1" "$2" | all_finite
    rows "$1" "$2" | sort -g | tail -1
}

test_custom_has_the_history_of_the_built_in_scheme() {
    for extra in coarse=auto diffusion=1e-4 boundary=inflow; do
        residuals scheme=heun-u2 cfl=0.4 nx=64 m=4 $extra >built-in
        residuals scheme=custom 'tableau={a: [[0, 0], [1, 0]], b: [1/2, 1/2]}' \
            'stencil={-2: 1/2, -1: -2, 0: 3/2}' cfl=0.4 nx=64 m=4 $extra >custom
        holds "$(wc -l <custom) > 2"
        cmp built-in custom
    done
}

# To 8 digits, or else to the rounding of the first residual.
test_a_stepping_plugin_has_the_history_of_the_described_one() {
    build tests/check/heun-step.c heun-step
    for keys in 'coarse=rediscretize cfl=0.2' 'coarse=rediscretize cfl=0.4' 'coarse=auto m=8' \
        'coarse=auto m=4 levels=3 speed=-1'; do
        residuals scheme=heun-u2 nx=128 max_iterations=12 $keys >described
        residuals scheme=./heun-step.so nx=128 max_iterations=12 $keys >stepping
        equal "$(wc -l <stepping)" "$(wc -l <described)"
        cat described stepping | all_finite
        paste described stepping | awk 'NR == 1 { first = $1 }
            ($1 - $2) ^ 2 > (1e-8 * $1 + 1e-15 * first) ^ 2 { print; exit 1 }' || fail "$keys"
    done
    exits 0 pintlab analyze -o analysis scheme=./heun-step.so nx=128 m=8
    holds "$(cells analysis/results.csv bound) <= 0.02"
}

test_fits_on_other_plugins_are_refused() {
    exits 2 pintlab run scheme=burgers coarse=truncate
    contains err 'not declared linear and shift-invariant'
    exits 2 pintlab analyze scheme=variable-speed
    contains err 'not declared shift-invariant'
}

test_burgers_converges_to_its_sequential_solution() {
    for keys in levels=2 levels=3 'levels=3 cycle=F'; do
        for threads in 1 3; do
            residuals scheme=burgers nx=64 nt=256 m=4 threads=$threads $keys >$threads
            all_converged one
            holds "$(largest one error_vs_sequential) < 1e-8"
        done
        cmp 1 3
    done
}

test_a_failed_step_fails_its_run() {
    build tests/check/heun-step.c late 's/(void)t;/if (t > 0.1) return pintlab_fail(context, "too late");/'
    exits 1 pintlab run -o results scheme=./late.so nx=64 'nt=[4, 64]' threads=1
    equal "$(cells results/results.csv status | xargs)" 'converged failed'
    contains results/results.csv 't = 0.1125 on level 0: too late'
}

test_bad_options_of_shipped_plugins_are_refused_before_any_run() {
    while read -r scheme keys words; do
        exits 2 pintlab run -o results scheme="$scheme" "$keys"
        contains err "$words"
        [ ! -e results ]
    done <<'END'
conservation-law option.flux=[burgers,Burgers] no flux 'Burgers'
conservation-law option.order=[1,2] use 1 or 3
shallow-water option.depth=[1,0] option.depth must be
shallow-water option.width=-1 option.width at least 0
acoustics option.impedance=0 the impedance must be positive
acoustics option.slowness=0.5 the slowness at least 1
theta option.theta=2 from 0 to 1
theta option.upwind=1.5 a whole number
burgers nx=[2,1] an nx of 2 or more
END
}

# Of 64 steps, the last of s^2 is 127/64 times the mean, and the first of sqrt(s) is 8 times.
test_the_conservation_law_holds_every_step_to_its_limit() {
    local run=(pintlab run -o results --no-plots scheme=conservation-law nx=64 nt=64 levels=1)
    exits 1 "${run[@]}" option.flux=buckley-leverett cfl=0.8
    contains results/results.csv 'at most 1.6/2.332'
    lacks results/results.csv 'time_map makes'
    exits 1 "${run[@]}" 'time_map=sqrt(s)' cfl=0.4
    contains results/results.csv 'not 3.2; take shorter steps. time_map makes this step 8 times'
    exits 0 "${run[@]}" 'time_map=sqrt(s)' cfl=0.2
    exits 0 "${run[@]}" time_map=s^2 option.order=1 cfl=0.503
    exits 1 "${run[@]}" time_map=s^2 option.order=1 cfl=0.505
    contains results/results.csv 'time_map makes this step 1.98 times'
}

test_the_coarse_grid_guess_keeps_to_the_least_nx() {
    for keys in scheme=burgers 'scheme=euler-u1 boundary=inflow'; do
        exits 0 pintlab run -o results --no-plots $keys 'nx=[2, 3, 4]' nt=16 guess=coarse-grid
        all_converged results
        holds "$(largest results error_vs_sequential) < 1e-9"
        lacks results/results.csv "own grid" # since nt can be halved alone
    done
}

test_a_crash_of_the_coarse_scheme_names_its_row() {
    build tests/check/heun-step.c early 's/^PINTLAB_PLUGIN = {/\
static size_t size(struct pintlab_context *c) { if (c->nx == 16) abort(); return c->nx; }\
& .state_size = size,/'
    exits 2 pintlab run scheme=heun-u2 coarse=rediscretize coarse_scheme=./early.so 'nx=[8, 16, 32]'
    contains err 'while row 2 was checked, crashed'
}

# with_exact NAME FORMULA: waves.c with an exact solution, in which p starts from that f(x). At
# cfl 1 and without force, its step is exact: p = (f(x - t) + f(x + t)) / 2.
with_exact() {
    build tests/check/waves.c "$1" "s/^PINTLAB_PLUGIN = {/#define F(x) $2\\
static int exact(struct pintlab_context *c, double t, double *u) {\\
    for (size_t j = 0; j < c->nx; j++) { double y = -1 + j * c->dx;\\
        u[2 * j] = (F(y - t) + F(y + t)) \/ 2; u[2 * j + 1] = (F(y - t) - F(y + t)) \/ 2; }\\
    return 0; }\\
& .exact = exact,/"
}

test_a_system_reads_the_key_initial() {
    local run=(pintlab run -o results --no-plots nx=16 nt=6 cfl=1 option.force=0 levels=1)
    with_exact reading 'pintlab_initial(c, x)'
    exits 0 "${run[@]}" scheme=./reading.so 'initial=2+cos(pi*x)'
    holds "$(cells results/results.csv error_vs_exact) < 1e-14"
    with_exact fixed 'pow(sin(M_PI * (x)), 4)'
    exits 0 "${run[@]}" scheme=./fixed.so
    holds "$(cells results/results.csv error_vs_exact) < 1e-14"
    exits 0 "${run[@]}" scheme=./fixed.so 'initial=2+cos(pi*x)'
    equal "$(cells results/results.csv error_vs_exact)" ''
    for scheme in acoustics lorenz; do
        exits 2 pintlab run scheme=$scheme initial=x
        contains err 'does not call pintlab_initial'
    done
}

test_auto_with_inflow() {
    exits 0 pintlab run -o results 'scheme=[heun-u2, ssprk3-u3, sdirk3-u3]' 'speed=[1, -1]' \
        nx=500 nt=1000 m=8 boundary=inflow 'inflow=sin(pi*t)^4'
    all_converged results
    holds "$(largest results iterations) <= 7"
    holds "$(largest results error_vs_sequential) < 1e-8"
}

test_rational_fits_with_inflow() {
    exits 0 pintlab run -o results scheme=sdirk3-u3 coarse=nonlinear-fit nx=128 nt=1024 m=4 levels=3 \
        boundary=inflow
    all_converged results
}

test_the_experiments_converge() {
    for name in burgers variable-speed heat inflow; do
        exits 0 pintlab run "$SRCDIR/experiments/$name.yaml" nx=32 -o $name
        all_converged $name
    done
}

run_tests
