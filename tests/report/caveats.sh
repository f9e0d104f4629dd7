# A run with a caveat is marked and explained wherever it appears. With m = 8, FCF-relaxation has
# stepped through 64 steps after 4 cycles; the ideal Psi needs one, and has no caveat.
. "$SRCDIR/tests/report/common.sh"

note='stepped-through: it ended only because'

test_every_table_and_plot_marks_and_explains_it() {
    PINTLAB_GNUPLOT=gnuplot sweep scheme=sdirk3-u3 nx=64 m=8 'coarse=[ideal, rediscretize]' \
        'table={columns: coarse, value: iterations}'
    shows '1 4†'
    contains out "† $note"
    contains r/table.tex '1 & 4$^\dagger$'
    grep -F "$note" r/table.tex >note
    lacks note pintlabalone
    compiles
    contains r/report.html '>4†</a>'
    contains r/report.html '1 with a caveat'
    contains r/report.html "† $note"
    grep '^<details id="run-2"' r/report.html >run
    contains run "$note"
    for name in iterations-coarse residuals "$(id 2)-modes"; do
        contains "r/plots/$name.svg" "† $note"
        holds "$(grep -c '†' "r/plots/$name.svg") >= 2"
    done
    equal "$(grep -c "$(id 2) \"†\"" r/plots/residuals.dat)" 1
    lacks "r/plots/$(id 1)-modes.svg" †
}

test_a_single_run_and_a_derived_column_have_it_too() {
    sweep scheme=sdirk3-u3 nx=64 m=8 coarse=rediscretize
    shows 'iterations 4†'
    shows 'caveat stepped-through'
    sweep scheme=sdirk3-u3 nx=64 m=8 coarse=rediscretize 'seed=[1, 2]' \
        'derived={twice: 2*iterations, steps: nt/m}' 'table={value: [twice, steps]}'
    shows '1 8† 8'
}

run_tests
