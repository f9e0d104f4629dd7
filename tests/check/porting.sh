# The problem of doc/porting.md, as it stands there.
. "$SRCDIR/tests/support/lib.sh"

run_the_page() {
    manual_block porting.md c 1 >rod.c
    manual_block porting.md yaml 1 >rod.yaml
    manual_block porting.md sh 1 >page.sh
    exits 0 env PKG_CONFIG_PATH="$BUILDDIR" bash -e page.sh
    lacks err 'warning:'
}

# The page's table is from PyMGRIT's tests/mpi/results/spatial_coarsening.
test_it_has_the_residuals_of_pymgrit() {
    run_the_page
    equal "$(cells rod/results.csv iterations)" 7
    cells rod/runs/*/history.csv residual | tail -n +2 >ours
    sed -n 's/^| [1-7] | \(.*e-[0-9]\) |$/\1/p' "$SRCDIR/doc/porting.md" >theirs
    equal "$(wc -l <theirs)" 7
    paste ours theirs | while read -r ours theirs; do
        holds "($ours / $theirs - 1)^2 < 1e-7^2"
    done
    exits 0 pintlab run rod.yaml 'threads=[1, 3]' -o threads
    for history in threads/runs/*/history.csv; do
        cmp "$history" rod/runs/*/history.csv
    done
}

test_its_failures_are_named() {
    run_the_page
    exits 1 pintlab run rod.yaml levels=2 space_coarsening=4 -o four
    contains four/results.csv "failed in restriction: the factors of space_coarsening must be"
    sed '/^    \.interpolation/d' rod.c >half.c
    cc -shared -fPIC -I"$SRCDIR/core/include" -o half.so half.c -lm
    exits 2 pintlab run rod.yaml scheme=./half.so
    contains err "only one of .restriction and .interpolation"
    sed '/^    \.restriction/d' half.c >none.c
    cc -shared -fPIC -I"$SRCDIR/core/include" -o none.so none.c -lm
    exits 2 pintlab run rod.yaml scheme=./none.so
    contains err "not on the periodic grid; give the plugin a .restriction"
}

test_the_history_has_the_error_and_the_jump() {
    run_the_page
    exits 0 pintlab run rod.yaml stop=jump track_error=true -o more
    equal "$(head -n 1 more/runs/*/history.csv)" iteration,residual,error,jump
    equal "$(cells more/runs/*/history.csv jump | head -n 1)" ""
    holds "$(cells more/runs/*/history.csv jump | tail -n 1) <= 1e-7"
    holds "$(cells more/runs/*/history.csv jump | tail -n 2 | head -n 1) > 1e-7"
    holds "$(cells more/runs/*/history.csv error | tail -n 1) >= $(cells more/results.csv error_vs_sequential)"
}

run_tests
