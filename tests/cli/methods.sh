#!/bin/bash
# The shipped experiments against the paper, the NumPy model, and their own predictions.
# make check runs the small sizes; `make check TESTS=tests/cli/methods.sh TEST_FULL=1` runs all.
. "$SRCDIR/tests/support/lib.sh"

# Scheme, relaxation, m and coarse; then the cycles in tables 1 and 2 of the paper, at these nx.
paper_sizes=(64 256 1024 4096)
paper_cycles='
heun-u2   FCF 2 linear-fit     11  11  11  11
heun-u2   FCF 2 nonlinear-fit   9   9   9   9
ssprk3-u3 FCF 2 linear-fit     13  15  15  15
ssprk3-u3 FCF 2 nonlinear-fit  11  11  11  11
sdirk3-u3 F   2 rediscretize   20  31  35  36
sdirk3-u3 F   2 nonlinear-fit   5   5   5   5
sdirk3-u3 F   4 rediscretize   16 DNC DNC DNC
sdirk3-u3 F   4 nonlinear-fit   4   6   6   6
sdirk3-u3 FCF 2 rediscretize   14  24  31  32
sdirk3-u3 FCF 2 nonlinear-fit   5   5   5   5
sdirk3-u3 FCF 4 rediscretize    9  32 DNC DNC
sdirk3-u3 FCF 4 nonlinear-fit   5   5   5   5'

# From the NumPy model in tests/reference: its cycles with the nonlinear fit, at the same nx.
model_cycles='
heun-u2   FCF 2   8  8  8  8
ssprk3-u3 FCF 2   9 10 10 10
sdirk3-u3 F   2   2  2  2  2
sdirk3-u3 F   4   3  3  3  3
sdirk3-u3 FCF 2   2  2  2  2
sdirk3-u3 FCF 4   3  3  3  3'

# Scheme and CFL number; then that model's narrowest windows, at these m.
width_factors=(2 4 16 64 256)
model_widths='
euler-u1  0.85  3  4  7 12 20
heun-u2   0.4   8 10 16 24 52
ssprk3-u3 1.4  13 13 16 24 30
rk4-u4    0.85 15 13 17 20 26
beuler-u1 1    11 14 25 44 77
sdirk2-u2 1    10 12 20 32 66
sdirk3-u3 1    11 13 15 19 24
sdirk3-u3 4    24 27 35 46 65'

# sweep COMMAND EXPERIMENT FOLDER [key=value ...]
sweep() {
    exits 0 pintlab "$1" "$SRCDIR/experiments/$2.yaml" -o "$3" --quiet --no-plots threads=1 \
        "${@:4}"
}

# look_up TABLE ROW HEADING HEADINGS...: in the row that starts with these words, the number under
# that heading.
look_up() {
    local row headings=("${@:4}") i
    read -ra row < <(tr -s ' ' <<<"$1" | sed -n "s/^$2 //p") || fail "no row '$2'"
    for i in "${!headings[@]}"; do
        [ "${headings[i]}" != "$3" ] || { echo "${row[i]}" && return; }
    done
    fail "no column '$3'"
}

test_paper_tables() {
    local sizes=('nx=[2^6, 2^8]') expected=24 table
    local scheme relaxation m coarse nx status cycles run paper most
    [ -z "$TEST_FULL" ] || { sizes=(); expected=48; }
    for table in explicit implicit; do
        sweep run "paper-$table" "$table" "${sizes[@]}"
        rows "$table" scheme relaxation m coarse nx status iterations >>measured
    done
    equal "$(wc -l <measured)" "$expected"
    while read -r scheme relaxation m coarse nx status cycles; do
        run="$scheme $relaxation $m $coarse"
        paper=$(look_up "$paper_cycles" "$run" "$nx" "${paper_sizes[@]}")
        if [ "$paper" = DNC ]; then
            equal "$run $nx $status" "$run $nx max-iterations"
        elif [ "$coarse" != nonlinear-fit ]; then
            # Psi is the paper's, but the random guess is another. Where a residual lands close to
            # the tolerance, that moves the count by one.
            converged_within "$run $nx" "$status" "$cycles" $((paper - 1)) $((paper + 1))
        else
            # This fit has many minima, and a better one is no fault: there is no least count. It
            # must do as well as the paper's and the model's. An explicit scheme gains only about a
            # digit in a cycle, so that there the guess can cost one cycle more than the model's.
            most=$(look_up "$model_cycles" "$scheme $relaxation $m" "$nx" "${paper_sizes[@]}")
            [ "$scheme" = sdirk3-u3 ] || most=$((most + 1))
            converged_within "$run $nx" "$status" "$cycles" 0 $((most < paper ? most : paper))
        fi
    done <measured
}

# The model tries every width, on all modes. `auto` bisects, although a wider window is not always
# better, fits on a sample of the modes, and also wants Psi to be stable. It may therefore be a
# quarter wider, and 2 points for the narrowest windows. The bound is target_bound's default, for
# which the manual promises 5 cycles on these runs.
test_auto_is_as_narrow_as_the_model() {
    local scheme cfl m status cycles width bound narrowest
    sweep run coarsening results
    rows results scheme cfl m status iterations coarse_nonzeros bound >measured
    equal "$(wc -l <measured)" 40
    while read -r scheme cfl m status cycles width bound; do
        narrowest=$(look_up "$model_widths" "$scheme $cfl" "$m" "${width_factors[@]}")
        converged_within "$scheme $cfl $m" "$status" "$cycles" 0 5
        (holds "$width <= 1.25 * $narrowest + 2 && $bound <= 0.02") || fail "for $scheme $cfl $m"
    done <measured
}

# At the experiment's own sizes, doc/gallery.md promises at most 5 cycles, and at most 2 more than on
# two levels.
test_more_levels_cost_what_the_gallery_says() {
    local sizes=(nt=2^10) scheme nt levels status cycles most
    [ -z "$TEST_FULL" ] || sizes=()
    sweep run levels results "${sizes[@]}"
    rows results scheme nt levels status iterations | sort -k1,2 -k3,3n >measured # two levels come first
    holds "$(wc -l <measured) >= 21"
    while read -r scheme nt levels status cycles; do
        converged_within "$scheme $nt $levels" "$status" "$cycles" 1 5
        if [ "$levels" = 2 ]; then most=$((cycles + 2)); fi
        converged_within "$scheme $nt $levels" "$status" "$cycles" 1 "$most"
    done <measured
}

# On other grids: the 5 cycles of two levels, and those 2 more.
test_v_cycles_on_all_levels() {
    local sizes=(nx=256 nt=2^10) scheme nx nt status cycles
    [ -z "$TEST_FULL" ] || sizes=('nx=[256, 1024]' 'nt=[2^10, 2^11, 2^12, 2^13, 2^14]')
    sweep run levels results levels=max "${sizes[@]}"
    rows results scheme nx nt status iterations >measured
    holds "$(wc -l <measured) >= 7"
    while read -r scheme nx nt status cycles; do
        converged_within "$scheme $nx $nt" "$status" "$cycles" 0 7
    done <measured
}

# The prediction samples the modes and has noise of its own for the guess, so it differs from the
# run as one seed does from another: by a cycle.
test_predictions_are_within_a_cycle() {
    local names=(first-order weights time-periodic advection-diffusion) name
    local status cycles run predicted
    [ -z "$TEST_FULL" ] || names+=(paper-explicit paper-implicit coarsening levels estimates)
    for name in "${names[@]}"; do
        sweep run "$name" "$name"
        sweep analyze "$name" "$name.analyzed"
        rows "$name" status iterations run >measured
        rows "$name.analyzed" predicted_iterations | paste -d ' ' measured - >both
        grep '^converged ' both >converged || fail "no run of $name converged"
        while read -r status cycles run predicted; do
            [ "$predicted" != - ] || fail "$name $run: no prediction"
            converged_within "$name $run" "$status" "$cycles" $((predicted - 1)) $((predicted + 1))
        done <converged
    done
}

test_a_stored_operator_repeats_its_run() {
    local keys=(scheme=sdirk3-u3 nx=50 nt=200 m=3 levels=3 --quiet --no-plots)
    exits 0 pintlab run "${keys[@]}" coarse=nonlinear-fit -o fitted
    exits 0 pintlab run "${keys[@]}" coarse=file "coarse_file=$(echo fitted/runs/*/operator.yaml)" \
        -o read
    equal "$(cat read/runs/*/history.csv)" "$(cat fitted/runs/*/history.csv)"
    equal "$(rows read status)" converged
}

run_tests
