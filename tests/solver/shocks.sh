# The cycles of coarse: newton on problems with shocks, against doc/newton.md and the NumPy model.
# TEST_FULL=1 adds the larger grids, which take a minute.
. "$SRCDIR/tests/support/lib.sh"

# Flux, CFL number, order and initial value; the least and the most cycles in the manual; then those
# of tests/reference/newton.py at nx = 128, 512 and 2048. Buckley-Leverett's |f'| reaches 2.332.
model_cycles='
burgers          0.8       1 sin(pi*x)^4   4 6   4 4 4
burgers          0.8       1 x>-0.5&&x<0   4 6   4 5 5
buckley-leverett 0.8/2.332 1 sin(pi*x)^4   6 8   6 6 6
buckley-leverett 0.8/2.332 1 x>-0.5&&x<0   6 8   6 6 7
burgers          0.8       3 sin(pi*x)^4   4 6   4 4
burgers          0.8       3 x>-0.5&&x<0   4 6   4 4
buckley-leverett 0.8/2.332 3 sin(pi*x)^4   5 6   6 7
buckley-leverett 0.8/2.332 3 x>-0.5&&x<0   5 6   6 7'

# solves LEAST MOST KEY=VALUE...: in so many cycles, to the sequential solution.
solves() {
    local status cycles error sweeps
    exits 0 pintlab run -o results --no-plots coarse=newton guess=coarse-grid m=8 'nt=2.5*nx' \
        threads=1 "${@:3}"
    read -r status cycles error sweeps < <(
        rows results status iterations error_vs_sequential probe_sweeps)
    echo "${*:3}: $cycles cycles, error $error, $sweeps sweeps"
    converged_within "${*:3}" "$status" "$cycles" "$1" "$2"
    holds "$error <= 1e-8"
}

is_wanted() { [ "$1" = 128 ] || [ -n "${TEST_FULL:-}" ]; }

# The model has the exact Jacobian in each cycle. pintlab's is cut to a band and kept while it
# serves, which may cost two cycles.
test_conservation_laws() {
    local flux cfl order initial least most counts count nx
    while read -r flux cfl order initial least most counts; do
        nx=128
        for count in $counts; do
            ! is_wanted $nx || solves "$least" $((count + 2 < most ? count + 2 : most)) nx=$nx \
                scheme=conservation-law "option.flux=$flux" "cfl=$cfl" "option.order=$order" \
                "initial=$initial"
            nx=$((4 * nx))
        done
    done < <(sed 1d <<<"$model_cycles")
}

test_implicit_burgers() {
    for nx in 128 512; do
        ! is_wanted $nx || solves 5 5 scheme=burgers cfl=0.8 nx=$nx
    done
}

test_a_dam_break() {
    for nx in 128 256 512 1024; do
        ! is_wanted $nx || solves 4 5 scheme=shallow-water option.width=0 nx=$nx
    done
}

run_tests
