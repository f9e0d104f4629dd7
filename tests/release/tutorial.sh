# Follows doc/tutorial.md, and holds what it says of the results.
. "$SRCDIR/tests/support/lib.sh"

test_the_tutorial_works_as_written() {
    local typeset=yes
    script_of tutorial.md >page.sh
    if ! command -v pdflatex >/dev/null || ! command -v gnuplot >/dev/null; then
        echo "pdflatex or gnuplot is missing: the paper is not typeset"
        sed -i '/^pdflatex /d' page.sh
        typeset=
    fi
    exits 0 bash -e page.sh </dev/null
    cd study
    for study in cfl order time; do
        holds "$(wc -l <$study.yaml) <= 15"
        [ -s "results/$study/plots/$study.dat" ] || fail "$study has no plot"
    done
    [ -s results/width/plots/width.dat ] || fail "the second report has no plot"
    paste <(cells results/cfl/results.csv coarse) <(cells results/cfl/results.csv iterations) >cycles
    equal "$(awk '$1 == "auto" && $2 ~ /^[1-5]$/' cycles | wc -l)" 15
    cells results/order/results.csv 'order(error_vs_exact)' | sed -n '4~4p' >orders
    equal "$(LC_ALL=C xargs printf '%.0f ' <orders)" "1 2 3 4 "
    [ -z "$typeset" ] || { [ -s paper.pdf ] && lacks paper.log Overfull; }
}

run_tests
