#!/bin/bash
# The shipped experiments against the paper, an independent model, and their own predictions.
# make check runs the small sizes; `make check TESTS=tests/cli/methods.sh TEST_FULL=1` runs all.
. "$SRCDIR/tests/support/lib.sh"

# Scheme, relaxation, m and coarse; then for nx = 2^6, 2^8, 2^10 and 2^12 the cycles in tables 1
# and 2 of the paper and, for the nonlinear fit, those of an independent NumPy model.
paper='
heun-u2   FCF 2 linear-fit     11  11  11  11
heun-u2   FCF 2 nonlinear-fit   9   9   9   9    8  8  8  8
ssprk3-u3 FCF 2 linear-fit     13  15  15  15
ssprk3-u3 FCF 2 nonlinear-fit  11  11  11  11    9 10 10 10
sdirk3-u3 F   2 rediscretize   20  31  35  36
sdirk3-u3 F   2 nonlinear-fit   5   5   5   5    2  2  2  2
sdirk3-u3 F   4 rediscretize   16 DNC DNC DNC
sdirk3-u3 F   4 nonlinear-fit   4   6   6   6    3  3  3  3
sdirk3-u3 FCF 2 rediscretize   14  24  31  32
sdirk3-u3 FCF 2 nonlinear-fit   5   5   5   5    2  2  2  2
sdirk3-u3 FCF 4 rediscretize    9  32 DNC DNC
sdirk3-u3 FCF 4 nonlinear-fit   5   5   5   5    3  3  3  3'

# Scheme and CFL number; then for m = 2, 4, 16, 64 and 256 that model's narrowest windows.
widths='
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

# rows FOLDER COLUMN...: those columns of its results, apart by spaces, and - for an empty cell.
rows() {
    local folder=$1 name
    shift
    for name; do cells "$folder/results.csv" "$name" | sed 's/^$/-/' >"column.$name"; done
    paste -d ' ' "${@/#/column.}"
}

test_paper_tables() {
    local sizes=('nx=[2^6, 2^8]') expected=24 table
    [ -z "$TEST_FULL" ] || { sizes=(); expected=48; }
    for table in explicit implicit; do
        sweep run "paper-$table" "$table" "${sizes[@]}"
        rows "$table" scheme relaxation m coarse nx status iterations >>measured
    done
    equal "$(wc -l <measured)" "$expected"
    echo "$paper" | awk '
        NR == FNR { for (i = 5; i <= NF; i++) known[$1, $2, $3, $4, i - 5] = $i; next }
        {
            size = int(log($5) / log(4) - 2.5)
            paper = known[$1, $2, $3, $4, size]
            model = known[$1, $2, $3, $4, size + 4]
            if (paper == "DNC") good = $6 == "max-iterations"
            else if (paper == "" || $6 != "converged") good = 0
            else if ($4 != "nonlinear-fit") good = $7 >= paper - 1 && $7 <= paper + 1
            else good = $7 <= paper + 0 && $7 <= model + ($1 != "sdirk3-u3")
            if (!good) { print $0 " against " paper; bad = 1 }
        }
        END { exit bad }' - measured
}

test_auto_is_as_narrow_as_the_model() {
    sweep run coarsening results
    rows results scheme cfl m status iterations coarse_nonzeros bound >measured
    equal "$(wc -l <measured)" 40
    echo "$widths" | awk '
        BEGIN { split("2 4 16 64 256", factors) }
        NR == FNR { for (i = 3; i <= NF; i++) known[$1, $2, factors[i - 2]] = $i; next }
        $4 != "converged" || $5 > 5 || $6 > 1.25 * known[$1, $2, $3] + 2 || $7 > 0.02 {
            print; bad = 1
        }
        END { exit bad }' - measured
}

test_v_cycles_on_all_levels() {
    local sizes=(nx=256 nt=2^10)
    [ -z "$TEST_FULL" ] || sizes=('nx=[256, 1024]' 'nt=[2^10, 2^11, 2^12, 2^13, 2^14]')
    sweep run levels results levels=max "${sizes[@]}"
    rows results scheme nx nt status iterations |
        awk '$4 != "converged" || $5 > 7 { print; bad = 1 } END { exit bad || NR < 7 }'
}

test_predictions_are_within_a_cycle() {
    local names=(first-order weights time-periodic advection-diffusion) name
    [ -z "$TEST_FULL" ] || names+=(paper-explicit paper-implicit coarsening levels estimates)
    for name in "${names[@]}"; do
        sweep run "$name" "$name"
        sweep analyze "$name" "$name.analyzed"
        rows "$name" status iterations run >measured
        rows "$name.analyzed" predicted_iterations | paste -d ' ' measured - | awk -v name="$name" '
            $1 != "converged" { next }
            { count++ }
            $4 == "-" || ($4 - $2) ^ 2 > 1 { print name, $0; bad = 1 }
            END { exit bad || !count }'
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
