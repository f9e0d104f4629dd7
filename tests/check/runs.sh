# Each way to give a scheme, through the solver.
. "$SRCDIR/tests/check/lib.sh"

# residuals KEY=VALUE...: the history of one run.
residuals() {
    rm -rf one
    exits 0 pintlab run -o one "$@"
    cells one/runs/*/history.csv residual
}

all_converged() { equal "$(cells "$1/results.csv" status | sort -u)" converged; }
largest() { cells "$1/results.csv" "$2" | sort -g | tail -1; }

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
