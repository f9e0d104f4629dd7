# pintlab tune. It times trials, so these tests hold it only to what no timing can change.
# shellcheck shell=bash source=tests/support/lib.sh
. "$SRCDIR/tests/support/lib.sh"

# run_tuned ERROR: runs ./out, which must converge within that of sequential stepping.
run_tuned() {
    mv out tuned.yaml
    exits 0 pintlab run tuned.yaml threads=2 --fresh --no-plots -o results
    lacks err warning
    equal "$(cells results/results.csv status)" converged
    holds "$(cells results/results.csv error_vs_sequential) <= $1"
}

test_a_constant_speed_needs_no_cycle() {
    exits 0 pintlab tune scheme=ssprk3-u3 nx=64 nt=2^18 --cores 16
    contains out '# Forecast: '
    contains out 'needs 0 cycles'
    lacks out '~'
    run_tuned 1e-8
    equal "$(cells results/results.csv levels),$(cells results/results.csv iterations)" 2,0
}

test_the_error_is_met_whatever_is_chosen() {
    for keys in 'speed=1+sin(pi*x)/2' 'boundary=inflow inflow=sin(t)' 'source=sin(pi*x) reaction=-0.1'; do
        # shellcheck disable=SC2086
        exits 0 pintlab tune scheme=heun-u2 nx=64 nt=2^13 $keys --cores 64 --error 1e-5
        run_tuned 1e-5
    done
}

# The solution grows 30,000-fold, and so does the rounding in the residuals.
test_a_growing_solution_gets_a_tolerance_above_its_rounding() {
    exits 0 pintlab tune scheme=heun-u2 nx=256 nt=2^15 reaction=-0.1 --cores 64 --error 1e-3
    local cycles
    cycles=$(sed -n 's/.* needs \([0-9]*\) cycle.*/\1/p' out)
    run_tuned 1e-3
    holds "$(cells results/results.csv iterations) <= ${cycles:-0}"
    equal "$(cells results/results.csv caveat)" ''
}

test_a_nonlinear_plugin_is_tuned_too() {
    exits 0 pintlab tune scheme=burgers nx=32 nt=256 --cores 1000 --error 1e-6
    run_tuned 1e-6
}

test_sequential_stepping_is_chosen_where_nothing_else_can_win() {
    exits 0 pintlab tune scheme=heun-u2 nx=32 --cores 1
    contains out 'Sequential stepping is fastest on 1 core.'
    run_tuned 0
    equal "$(cells results/results.csv levels)" 1
    exits 0 pintlab tune scheme=heun-u2 nx=32 nt=2^20 cfl=2 --cores 8
    contains out 'The scheme is unstable'
    exits 0 pintlab tune scheme=heun-u2 nx=32 nt=2^20 --cores 8 --error 1e-30
    contains out 'levels: 1'
}

test_the_solver_s_keys_are_replaced_and_the_problem_s_kept() {
    printf 'scheme: heun-u2\nnx: 32\nnt: 4*nx\nm: [2, 4]\ncoarse: [auto, ideal]\n' >sweep.yaml
    exits 0 pintlab tune sweep.yaml 'levels=[2, 3]' 'initial=cos(pi*x)' --cores 1
    contains out 'initial: "cos(pi*x)"'
    run_tuned 0
    equal "$(cells results/results.csv nt)" 128
    exits 0 pintlab tune scheme=heun-u2 nx=64 nt=2^16 stop=jump space_coarsening=2 --cores 16
    lacks out jump
    lacks out space_coarsening
    run_tuned 1e-8
}

test_bad_input_is_refused_by_name() {
    exits 2 pintlab tune scheme=heun-u2 'nx=[32, 64]'
    contains err 'give nx one value'
    exits 2 pintlab tune scheme=heun-u2 'nt=64*m'
    contains err 'nt follows from m'
    exits 2 pintlab tune scheme=heun-u2 time_periodic=true reaction=1
    contains err time_periodic
    exits 2 pintlab tune scheme=heun-u2 --cores 1.5
    contains err '--cores needs a whole number'
    exits 2 pintlab tune scheme=heun-u2 --error 0
    contains err '--error needs a number above 0'
    exits 2 pintlab tune scheme=heun-u2 nxx=3
    contains err "did you mean 'nx'"
    equal "$(cat out)" ''
}

test_the_totals_count_the_set_up() {
    exits 0 pintlab run scheme=heun-u2 nx=32 --no-plots -o results
    for name in setup_seconds solve_seconds total_seconds sequential_seconds net_speedup; do
        declare "$name=$(cells results/results.csv "$name")"
    done
    # shellcheck disable=SC2154
    holds "(($setup_seconds + $solve_seconds) / $total_seconds - 1)^2 < 1e-5 &&
           ($sequential_seconds / $total_seconds / $net_speedup - 1)^2 < 1e-5"
}

run_tests
