# The cycles of coarse: newton on problems with shocks. TEST_FULL=1 adds the larger grids, which
# take a few minutes.
. "$SRCDIR/tests/support/lib.sh"

# solves CYCLES KEY=VALUE...: in at most so many, to the sequential solution.
solves() {
    exits 0 pintlab run -o results --no-plots coarse=newton guess=coarse-grid m=8 'nt=2.5*nx' \
        threads=1 "${@:2}"
    local cycles error
    cycles=$(cells results/results.csv iterations)
    error=$(cells results/results.csv error_vs_sequential)
    echo "${*:2}: $cycles cycles, error $error, $(cells results/results.csv probe_sweeps) sweeps"
    equal "$(cells results/results.csv status)" converged
    holds "$cycles <= $1 && $error <= 1e-8"
}

is_wanted() { [ "$1" = 128 ] || [ -n "${TEST_FULL:-}" ]; }

# The counts are those of a NumPy model at nx = 128, 512 and 2048. It has a fresh Jacobian in each
# cycle, from combs 32 apart. Buckley-Leverett's |f'| reaches 2.332 on [0, 1].
test_conservation_laws_take_at_most_two_cycles_more_than_the_model() {
    local flux cfl order initial counts count nx
    while read -r flux cfl order initial counts; do
        nx=128
        for count in $counts; do
            ! is_wanted $nx || solves $((count + 2)) scheme=conservation-law "option.flux=$flux" \
                "cfl=$cfl" "option.order=$order" "initial=$initial" nx=$nx
            nx=$((4 * nx))
        done
    done <<'ROWS'
burgers 0.8 1 sin(pi*x)^4 4 4 4
burgers 0.8 1 x>-0.5&&x<0 4 4 5
buckley-leverett 0.8/2.332 1 sin(pi*x)^4 5 6 6
buckley-leverett 0.8/2.332 1 x>-0.5&&x<0 5 6 7
burgers 0.8 3 sin(pi*x)^4 4 4
burgers 0.8 3 x>-0.5&&x<0 4 4
buckley-leverett 0.8/2.332 3 sin(pi*x)^4 5 6
buckley-leverett 0.8/2.332 3 x>-0.5&&x<0 5 6
ROWS
}

test_implicit_burgers() {
    for nx in 128 512; do
        ! is_wanted $nx || solves 8 scheme=burgers cfl=0.8 nx=$nx
    done
}

test_a_dam_break() {
    for nx in 128 256 512 1024; do
        ! is_wanted $nx || solves 10 scheme=shallow-water option.width=0 nx=$nx
    done
}

run_tests
