# pintlab tune. It times trials, so these tests hold it only to what no timing can change.
# shellcheck shell=bash source=tests/support/lib.sh
. "$SRCDIR/tests/support/lib.sh"

# run_tuned ERROR: runs ./out, which must converge within that of sequential stepping at every
# C-point.
run_tuned() {
    mv out tuned.yaml
    exits 0 pintlab run tuned.yaml threads=2 track_error=true --fresh --no-plots -o results
    lacks err warning
    equal "$(cells results/results.csv status)" converged
    holds "$(cells results/results.csv error_vs_sequential) <= $1"
    holds "$(cells results/runs/*/history.csv error | tail -n 1) <= $1"
}

test_a_constant_speed_needs_no_cycle() {
    exits 0 pintlab tune scheme=ssprk3-u3 nx=64 nt=2^18 --cores 16
    contains out '# Forecast: '
    contains out 'needs 0 cycles'
    lacks out '~'
    run_tuned 1e-8
    equal "$(cells results/results.csv levels),$(cells results/results.csv iterations)" 2,0
}

# The first intervals of these mislead. tests/tune/promise.c has many smaller ones.
test_a_problem_that_changes_later_is_tried_in_full() {
    local keys
    while read -r keys; do
        # shellcheck disable=SC2086
        exits 0 pintlab tune $keys --error 1e-10
        run_tuned 1e-10
    done <<'END'
scheme=heat nx=32 nt=2^14 diffusion=1 final_time=100 option.frequency=0
scheme=conservation-law nx=64 nt=2^13 cfl=0.01 --cores 16
scheme=burgers nx=64 nt=2048 --cores 256
scheme=ssprk3-u3 nx=256 nt=2^12 speed=sin(pi*x)*t/30 final_time=30 form=conservative --cores 64
END
}

test_without_time_for_the_whole_run_it_steps_sequentially_and_says_why() {
    local keys reason
    while IFS='|' read -r keys reason; do
        # shellcheck disable=SC2086
        exits 0 pintlab tune nx=32 nt=2^16 $keys --cores 64 --trial-seconds 0
        contains out 'levels: 1'
        contains out "$reason"
        contains out 'raise --trial-seconds'
    done <<'END'
scheme=burgers|nonlinear
scheme=heun-u2 speed=cos(t)|changes with time
scheme=sdirk2-u2 time_map=s^2|uneven
scheme=heun-u2 source=sin(t)|A source
scheme=heun-u2 reaction=-0.005|may grow
END
    exits 0 pintlab tune nx=32 nt=2^16 scheme=heun-u2 'source=sin(t)' --cores 64 --trial-seconds 100
    contains out 'A trial of the whole run met the error'
    exits 0 pintlab tune nx=32 nt=2^16 scheme=heun-u2 --cores 64 --trial-seconds 0
    contains out 'the first intervals speak for the rest'
    run_tuned 1e-8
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
    exits 2 pintlab tune scheme=heat option.frequency=m
    contains err 'option.frequency follows from m'
    exits 2 pintlab tune scheme=heun-u2 --trial-seconds -1
    contains err '--trial-seconds needs a number'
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
